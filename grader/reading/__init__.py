"""From a file, to a grid of cells, to tables, to a submission that knows each value's cell."""
