"""What a formula refers to, checked against the limits before the engine sees any of it."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate
from typing import NamedTuple

from grader.reading.files import limits
from grader.reading.files.draft import Draft, DraftSheet
from grader.reading.files.engine import FUNCTIONS, CannotCalculateError
from grader.reading.files.formulas import TERM, sheet_of, span_of, with_calls_rewritten
from grader.reading.files.limits import RefusedError, past_limit
from grader.reading.grid import Position, Span, column_letters

SAVE_THE_VALUES = "Open it and save it again, in Excel or LibreOffice, and hand that in."

_NAMES_WITHIN_NAMES = 8
_QUOTED = re.compile(r""""[^"]*"|'[^']*'""")
_OPERATOR = re.compile(r"[-+*/^&%<>=,;]")
_JOINS_TEXT = re.compile(r"&|CONCATENATE", re.IGNORECASE)


class Range(NamedTuple):
    sheet: DraftSheet
    span: Span

    @property
    def height(self) -> int:
        return self.span.bottom - self.span.top + 1

    @property
    def width(self) -> int:
        return self.span.right - self.span.left + 1

    def rows(self) -> Iterator[list[Position]]:
        for row in range(self.span.top, self.span.bottom + 1):
            yield [(row, column) for column in range(self.span.left, self.span.right + 1)]


Pieces = list[str | Range]
"""A formula cut at its references."""


def too_much(what: str) -> RefusedError:
    return past_limit(f"was saved without the results of its formulas, and {what}", SAVE_THE_VALUES)


@dataclass
class Resolver:
    draft: Draft
    cells_referred_to: int = 0

    def pieces(self, formula: str, sheet: DraftSheet, cell: str) -> Pieces:
        """`cell` is the formula's address, for messages."""
        formula = self._without_names(formula, sheet, cell)
        _check_size(formula, cell)
        formula = with_calls_rewritten(formula, _with_whole_sum_range)
        pieces = self._trimmed(list(self._cut(formula, sheet)))
        text = _QUOTED.sub("", "".join(piece for piece in pieces if isinstance(piece, str)))
        ranges = [piece for piece in pieces if isinstance(piece, Range)]
        if ":" in text or "!" in re.sub(r"#[A-Z/0]+!", "", text):
            raise CannotCalculateError("it refers to cells in a way that the grader cannot follow")
        if _JOINS_TEXT.search(text) and any(each.height * each.width > 1 for each in ranges):
            raise CannotCalculateError("it joins text to a range")
        _check_ranges(ranges, text, cell)
        self._count(sum(each.height * each.width for each in ranges))
        return pieces

    def _without_names(self, formula: str, sheet: DraftSheet, cell: str) -> str:
        length = len(formula)

        def meaning(term: re.Match[str]) -> str:
            nonlocal length
            name = (term["name"] or "").lower()
            found = self.draft.names.get((sheet_of(term, sheet.name), name)) or self.draft.names.get(
                ("", name)
            )
            if not name or not found:
                return term[0]
            length += len(found)
            _check_length(length, cell)
            return f"({found})"

        _check_length(length, cell)
        for _ in range(_NAMES_WITHIN_NAMES if self.draft.names else 0):
            formula, before = TERM.sub(meaning, formula), formula
            if formula == before:
                break
        return formula

    def _cut(self, formula: str, sheet: DraftSheet) -> Iterator[str | Range]:
        end = 0
        for term in TERM.finditer(formula):
            if term["area"]:
                yield formula[end : term.start()]
                yield Range(self._sheet(sheet_of(term, sheet.name)), span_of(term["area"]))
                end = term.end()
            elif term[0].startswith("["):
                raise CannotCalculateError("it refers to another file, or to a table by name")
            elif term["function"] and term["function"].upper() not in FUNCTIONS:
                raise CannotCalculateError(f"the grader does not calculate {term['function'][:40]}( )")
            elif term["name"] and term["name"].upper() not in ("TRUE", "FALSE"):
                raise CannotCalculateError(f"the name {term['name'][:40]} is not defined")
        yield formula[end:]

    def _sheet(self, name: str) -> DraftSheet:
        for sheet in self.draft.sheets:
            if sheet.name.lower() == name.lower():
                return sheet
        raise CannotCalculateError("it refers to a sheet that is not in this file")

    def _trimmed(self, pieces: Pieces) -> Pieces:
        """End ranges such as A:A at their last filled cell, all alike so that x and y still pair up."""
        height = width = 1
        for sheet, span in filter(None, map(_if_open_ended, pieces)):
            self._count(len(sheet.cells))
            for row, column in sheet.cells:
                if span.top <= row <= span.bottom and span.left <= column <= span.right:
                    height, width = max(height, row - span.top + 1), max(width, column - span.left + 1)
        return [
            _clipped(large, height, width) if (large := _if_open_ended(piece)) else piece for piece in pieces
        ]

    def _count(self, cells: int) -> None:
        self.cells_referred_to += cells
        if self.cells_referred_to > limits.CELLS_REFERRED_TO:
            raise too_much(f"they refer to more than {limits.CELLS_REFERRED_TO:,} cells")


def _with_whole_sum_range(name: str, arguments: list[str]) -> str | None:
    """Excel takes only the first cell of SUMIF's last range, and gives it the shape of the first range."""
    if name not in ("SUMIF", "AVERAGEIF") or len(arguments) != 3:
        return None
    tested, summed = (TERM.fullmatch(arguments[index].strip()) for index in (0, 2))
    if not (tested and tested["area"] and summed and summed["area"]):
        return None
    shape, (top, left, _, _) = span_of(tested["area"]), span_of(summed["area"])
    bottom, right = top + shape.bottom - shape.top, left + shape.right - shape.left
    cells = f"{column_letters(left)}{top}:{column_letters(right)}{bottom}"
    return f"{name}({arguments[0]},{arguments[1]},{summed[0].removesuffix(summed['area'])}{cells})"


def _if_open_ended(piece: str | Range) -> Range | None:
    if isinstance(piece, str):
        return None
    is_large = piece.height * piece.width > limits.RANGE_CELLS / 10 or piece.width > limits.RANGE_COLUMNS
    return piece if is_large else None


def _clipped(large: Range, height: int, width: int) -> Range:
    top, left, bottom, right = large.span
    return Range(large.sheet, Span(top, left, min(bottom, top + height - 1), min(right, left + width - 1)))


def _check_length(length: int, cell: str) -> None:
    if length > limits.FORMULA_CHARACTERS:
        raise too_much(f"the one in {cell} is longer than {limits.FORMULA_CHARACTERS:,} characters")


def _check_size(formula: str, cell: str) -> None:
    bare = _QUOTED.sub("", formula)
    depths = accumulate(1 if bracket == "(" else -1 for bracket in re.findall("[()]", bare))
    if max(depths, default=0) > limits.FORMULA_DEPTH:
        raise too_much(f"the one in {cell} has brackets more than {limits.FORMULA_DEPTH} deep")
    if len(_OPERATOR.findall(bare, 1)) > limits.FORMULA_OPERATORS:
        raise too_much(f"the one in {cell} has more than {limits.FORMULA_OPERATORS} operators")


def _check_ranges(ranges: list[Range], text: str, cell: str) -> None:
    # A column times a row gives a whole table, and so does a column times a row of constants in braces.
    constants = re.findall(r"\{[^{}]*\}", text)
    height = max([each.height for each in ranges] + [each.count(";") + 1 for each in constants], default=1)
    width = max([each.width for each in ranges] + [each.count(",") + 1 for each in constants], default=1)
    cells = max(height * width, sum(each.height * each.width for each in ranges))
    if cells > limits.RANGE_CELLS or width > limits.RANGE_COLUMNS:
        raise too_much(
            f"the one in {cell} spans more than {limits.RANGE_CELLS:,} cells "
            f"or {limits.RANGE_COLUMNS:,} columns"
        )
