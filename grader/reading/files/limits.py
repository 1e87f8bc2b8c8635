"""How much a file may ask of the grader. Each limit is far above real lab work; docs/files.md lists them."""

from dataclasses import dataclass

MEGABYTE = 1_000_000

FILE_BYTES = 50 * MEGABYTE
"""Leaves room for pasted photographs."""
UNPACKED_BYTES = 200 * MEGABYTE
"""Leaves room for a sheet whose 1,048,576 rows are all formatted."""
ARCHIVE_ENTRIES = 10_000
XML_TAGS = 6_000_000
ROW_BYTES = 8 * MEGABYTE
"""One row or one text, which has to be held in memory whole."""

SHEETS = 200
CELLS = 500_000
"""Cells that hold something, and merged ranges, in all sheets together."""
XLS_GRID_CELLS = 20_000_000
"""An xls row is stored up to its last cell, with the empty ones before it."""
CHARACTERS = 20_000_000
"""Text and formulas, in all cells together."""
FORMULA_CHARACTERS = 8_192
"""Excel's own limit."""
ILLUSTRATIONS = 1_000
"""Pictures, charts and comments. Any more are left out, and the file is still graded."""
CHARTS = 60
CHART_SERIES = 40
CHART_POINTS = 2_000
"""In one series."""
ALL_CHART_POINTS = 20_000
"""A chart past any of these four is left for a person, and the file is still graded."""

# These apply only to formulas that have no saved value, and so have to be calculated here.
FORMULAS = 20_000
FORMULA_DEPTH = 64
"""Brackets within brackets. Excel allows 64 levels of functions."""
FORMULA_OPERATORS = 250
RANGE_CELLS = 100_000
RANGE_COLUMNS = 1_000
"""The ranges of one formula, leaving out the empty end of a range such as A:A."""
CELLS_REFERRED_TO = 1_000_000
"""By all the formulas together."""
CALCULATION_SECONDS = 5
"""Of processor time, so that a busy machine refuses nothing that an idle one would read."""

PAGES = 60
"""Of a typed report."""
PDF_PAGE_BYTES = 3 * MEGABYTE
"""Of text and drawing on one page, unpacked. Photographs do not count."""
PDF_SECONDS = 20
"""Of processor time."""

SECONDS_PER_FILE = 60
"""After this long, whoever runs the grading of a file gives up on it."""
REMEDY = "Copy the lab's tables into a new workbook and hand that in."
SHORTER_REPORT = "Hand in one experiment's report without its appendices, or the workbook."


class RefusedError(Exception):
    """The reason that a file cannot be read. `open_book` adds the file's name."""


def past_limit(what: str, remedy: str = REMEDY) -> RefusedError:
    return RefusedError(f"The file {what}, which is past the grader's limit. {remedy}")


@dataclass
class Tally:
    """What one file has used so far. Counting as it is read stops a small file that expands without end."""

    sheets: int = 0
    cells: int = 0
    characters: int = 0

    def add(self, *, sheets: int = 0, cells: int = 0, characters: int = 0) -> None:
        self.sheets += sheets
        self.cells += cells
        self.characters += characters
        if self.sheets > SHEETS:
            raise past_limit(f"has more than {SHEETS} sheets")
        if self.cells > CELLS:
            raise past_limit(f"has more than {CELLS:,} filled cells")
        if self.characters > CHARACTERS:
            raise past_limit(f"has more than {CHARACTERS:,} characters of text and formulas")
