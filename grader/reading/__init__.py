"""From a student's file to a submission that knows the cell of every value.

`workbooks.read_workbook` runs the stages, and each imports only from those before it:

- `files`: bytes to a grid of cells, with formulas, formats and what is hidden.
- `text`: one cell's text to numbers, units and words.
- `layout`: a grid to tables and fields. It knows no experiment.
- `naming`: a field to the quantities that it may be, with scores.
- `trials`: fields to trials and series.
- `fitting`: proposals to one assignment, by one score.

docs/architecture.md follows one sheet through them.
"""
