"""A student's sheets as tables to look at, with the marked cells picked out."""

import zlib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from grader.reading.files import Comment
from grader.reading.grid import Cell, Position, Sheet, column_letters, locate
from grader.results import Verdict
from reference.notation import figures

_MOST_ROWS = 400
_MOST_COLUMNS = 80
_LONGEST_TEXT = 2_000
_LETTERS_IN_A_COLUMN = 7


class Shown(NamedTuple):
    reference: str
    text: str = ""
    formula: str = ""
    is_number: bool = False
    verdict: Verdict | None = None
    has_comment: bool = False
    rows: int = 1
    columns: int = 1


@dataclass(frozen=True)
class SheetView:
    """Empty rows and columns are left out, so a stray cell in the far corner costs one more of each."""

    file: int
    """Its file's place in the hand-in."""
    sheet: Sheet
    verdicts: Mapping[str, Verdict]
    """By address."""
    comments: Sequence[Comment]
    room: int
    """The most cells to draw, empty ones included."""

    @cached_property
    def _all_rows(self) -> list[int]:
        return sorted({row for row, _ in self.sheet.cells})

    @cached_property
    def _all_columns(self) -> list[int]:
        return sorted({column for _, column in self.sheet.cells})

    @property
    def _drawn(self) -> tuple[list[int], list[int]]:
        columns = self._all_columns[:_MOST_COLUMNS]
        return self._all_rows[: min(_MOST_ROWS, self.room // len(columns))], columns

    @property
    def is_cut(self) -> bool:
        return self._drawn != (self._all_rows, self._all_columns)

    @property
    def letters(self) -> list[str]:
        return [column_letters(column) for column in self._drawn[1]]

    @property
    def notes(self) -> list[tuple[str, str]]:
        """Each comment with its cell."""
        return [(_reference(comment.position), comment.text) for comment in self.comments]

    def anchor(self, reference: str) -> str:
        return cell_anchor(self.file, self.sheet.place(locate(reference)[1]))

    def rows(self) -> Iterator[tuple[int, list[Shown]]]:
        rows, columns = self._drawn
        merged = {(span.top, span.left): span for span in self.sheet.merged}
        commented = {comment.position for comment in self.comments}
        covered: set[Position] = set()
        for down, row in enumerate(rows):
            shown = []
            for across, column in enumerate(columns):
                if (row, column) in covered:
                    continue
                free = self._free_beside(row, columns[across:], covered)
                height, width = 1, min(free, _columns_wanted(self.sheet.cells.get((row, column))))
                if span := merged.get((row, column)):
                    width = sum(each <= span.right for each in columns[across : across + free])
                    below = [each for each in rows[down + 1 :] if each <= span.bottom]
                    height += self._free_below(below, columns[across : across + width])
                covered |= {
                    (r, c) for r in rows[down : down + height] for c in columns[across : across + width]
                }
                cell = self._shown((row, column))
                shown.append(
                    cell._replace(rows=height, columns=width, has_comment=(row, column) in commented)
                )
            yield row, shown

    def _free_beside(self, row: int, columns: list[int], covered: set[Position]) -> int:
        """How many of the columns the first can spread over without hiding a value."""
        taken = (
            n for n, c in enumerate(columns) if n and ((row, c) in self.sheet.cells or (row, c) in covered)
        )
        return next(taken, len(columns))

    def _free_below(self, rows: list[int], columns: list[int]) -> int:
        taken = (n for n, row in enumerate(rows) if any((row, c) in self.sheet.cells for c in columns))
        return next(taken, len(rows))

    def _shown(self, position: Position) -> Shown:
        cell = self.sheet.cells.get(position)
        if cell is None:
            return Shown(_reference(position))
        verdict = self.verdicts.get(self.sheet.place(position))
        return Shown(
            _reference(position), _text(cell), cell.formula or "", not isinstance(cell.value, str), verdict
        )


def cell_anchor(file: int, cell: str) -> str:
    """The id in the page of an address such as `Lagged pipe!U7`, or of a place in a typed report."""
    sheet, _, reference = cell.rpartition("!")
    sheet, reference = (sheet, reference) if reference.isalnum() else (cell, "")
    return f"cell-{file}-{zlib.crc32(sheet.encode(errors='replace')):08x}-{reference}"


def _reference(position: Position) -> str:
    return f"{column_letters(position[1])}{position[0]}"


def _text(cell: Cell) -> str:
    if isinstance(cell.value, str):
        return cell.value[:_LONGEST_TEXT] + "…" * (len(cell.value) > _LONGEST_TEXT)
    return f"{figures(cell.value * 100, 6)}%" if cell.percent else figures(cell.value, 6)


def _columns_wanted(cell: Cell | None) -> int:
    """Long text runs on over the empty cells beside it, as in a spreadsheet."""
    return 1 + len(cell.value) // _LETTERS_IN_A_COLUMN if cell and isinstance(cell.value, str) else 1
