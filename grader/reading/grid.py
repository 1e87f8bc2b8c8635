"""A spreadsheet as plain cells, whatever format it came in."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache, cached_property
from typing import NamedTuple

Position = tuple[int, int]
"""Row and column, each counted from 1."""


class Look(NamedTuple):
    """What a cell's formatting tells a reader, beyond its value."""

    aside: str = ""
    """`hidden` or `struck out`, if it is."""
    unit: str = ""
    """The text that its number format puts after the number."""
    scale: float = 1.0
    """0.001 where the number format shows thousands."""


PLAIN = Look()


class Cell(NamedTuple):
    value: float | str
    """A number, or text. A date, a time or a truth value is text; an error is its code, such as #DIV/0!."""
    formula: str | None = None
    """In Excel's A1 notation with the leading =, where the format keeps formulas."""
    error: bool = False
    percent: bool = False
    """Shown as a percentage: a value of 0.125 appears as 12.5%."""
    look: Look = PLAIN


class Span(NamedTuple):
    top: int
    left: int
    bottom: int
    right: int


@dataclass(frozen=True)
class Sheet:
    name: str
    cells: Mapping[Position, Cell]
    """Only the cells that hold something."""
    merged: tuple[Span, ...] = ()
    hidden: bool = False
    places: Mapping[int, str] = field(default_factory=dict)
    """For a typed report, where each row is in it: `page 3, table 2, row 4`."""

    def place(self, first: Position, last: Position | None = None) -> str:
        """What a person calls a cell, or a run of them: its address, or its place in a typed report."""
        last, row = last or first, self.places.get(first[0])
        if not row:
            return area(self.name, first, last)
        if row.endswith("”"):  # a line of text
            return row
        rows = row if last[0] == first[0] else f"{row} to {self.places[last[0]].rpartition(' ')[2]}"
        return f"{rows}, column {first[1]}" + f" to {last[1]}" * (last[1] != first[1])

    @cached_property
    def texts(self) -> dict[Position, str]:
        return {at: cell.value for at, cell in self.cells.items() if isinstance(cell.value, str)}


@dataclass(frozen=True)
class Book:
    sheets: tuple[Sheet, ...]
    keeps_formulas: bool = True
    """False for a format in which a typed number and a calculated one look alike, such as CSV."""
    problems: tuple[str, ...] = ()
    """Doubts about the file that a person should settle."""
    pictures: tuple[str, ...] = ()
    """Where a typed report has pictures, any of which may be a table."""

    @property
    def is_a_report(self) -> bool:
        return any(sheet.places for sheet in self.sheets)


@cache
def column_letters(column: int) -> str:
    letters = ""
    while column:
        column, digit = divmod(column - 1, 26)
        letters = chr(ord("A") + digit) + letters
    return letters


def address(sheet: str, position: Position) -> str:
    """A cell's name as results and messages give it: `Lagged pipe!U7`."""
    return f"{sheet}!{column_letters(position[1])}{position[0]}"


def area(sheet: str, first: Position, last: Position) -> str:
    """As `address`, for a run of cells: `Lagged pipe!U7:U9`."""
    return address(sheet, first) + (f":{column_letters(last[1])}{last[0]}" if last != first else "")


def locate(cell: str) -> tuple[str, Position]:
    """The sheet and position that an `address` names. The sheet is empty if it names none."""
    sheet, _, reference = cell.rpartition("!")
    match = re.fullmatch(r"\$?([A-Z]{1,3})\$?(\d{1,7})", reference.upper())
    if not match:
        raise ValueError(f"{cell} is not the address of a cell")
    column = 0
    for letter in match[1]:
        column = column * 26 + ord(letter) - ord("A") + 1
    return sheet, (int(match[2]), column)
