"""From a grid of cells to tables, and from tables to fields. It knows no experiment."""
