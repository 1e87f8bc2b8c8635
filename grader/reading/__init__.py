"""From a student's file to a submission that knows the cell of every value.

Each stage takes what the one before it made:

- `files` opens any format as a grid of cells.
- `page` and `relabelling` tell values from labels, `tables` finds where headings meet numbers, and
  `gathering` makes a field of each run of numbers, with all that is written about it. None of them knows one
  experiment from another.
- `sections` divides a sheet among its titles, and `recognition` says which experiment each part holds.
- `attempts` reads one experiment: `likeness` weighs each heading against each quantity, `assignment` pairs
  them off, and `sorting` makes trials of them. The numbers then settle what is still open: `second_thoughts`
  for headings, `other_rigs` for sizes and `regrouping` for thermocouples. Last, `doubts` says what a person
  should check.
"""

from collections.abc import Sequence

from grader.reading.files import open_book
from grader.reading.submission import Pointer, Submission
from grader.reading.workbooks import read_book
from rubrics import Course

__all__ = ["read", "read_book"]


def read(
    data: bytes, name: str, course: Course, experiment: str | None = None, pointers: Sequence[Pointer] = ()
) -> Submission:
    """What the file called `name` holds of the course's experiments, or of `experiment` alone.

    Raises `UnreadableError`, with the reason, if it holds none.
    """
    return read_book(open_book(data, name), name, course, experiment, pointers)
