"""From a student's file to a submission that knows the cell of every value.

`workbooks.read` runs the stages. Each takes what the one before it made:

- `files` opens any format as a grid of cells.
- `page` and `relabelling` tell values from labels, `tables` finds where headings meet numbers, `outlines`
  cuts the tables into runs, and `gathering` makes a field of each run, with all that is written about it.
  None of them knows one experiment from another.
- `sections` divides a sheet among its titles, and `recognition` says which experiment each part holds.
- `attempts` reads one experiment: `likeness` weighs each heading against each quantity, `assignment` pairs
  them off, and `sorting` makes trials of them. The numbers then settle what is still open: `second_thoughts`
  for headings, `other_rigs` for sizes and `regrouping` for thermocouples. Last, `doubts` says what a person
  should check, and `overlooked` searches the sheet for each step that would be reported missing.
"""
