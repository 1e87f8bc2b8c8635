"""A sheet as values and labels, which can be turned on its side."""

import re
from bisect import bisect_left
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from grader.reading.grid import Position, Sheet
from grader.reading.text.labels import Label
from grader.reading.text.numbers import decimal_mark, is_blank
from grader.reading.text.values import (
    Statement,
    Value,
    may_hold_a_number,
    number_value,
    statements,
    text_value,
)

_LARGEST_MERGE = 400  # cells; anything larger is a box for a graph or for comments
_DITTO = re.compile(r'["”〃]|\'\'|,,|-do-|ditto|same', re.IGNORECASE)


@dataclass(frozen=True, eq=False)
class Page:
    name: str
    values: dict[Position, Value]
    labels: dict[Position, Label]
    merged: dict[Position, Position]
    """For each further cell of a merge, or ditto mark, the cell whose content it shares."""
    statements: dict[Position, tuple[Statement, ...]]
    parse: Callable[[str], Label]
    is_turned: bool = False

    def label(self, at: Position) -> Label | None:
        return self.labels.get(self.merged.get(at, at))

    def place(self, at: Position) -> Position:
        """Where on the sheet the content of this cell is written."""
        row, column = self.merged.get(at, at)
        return (column, row) if self.is_turned else (row, column)

    def find(self, test: Callable[[Label], object]) -> list[tuple[Position, Label]]:
        """The labels that pass a test, each with its cell."""
        return [(at, label) for at, label in self.labels.items() if test(label)]

    def turned(self) -> "Page":
        """The page with rows for columns, so that one search finds tables that run either way."""
        return Page(
            self.name,
            {(column, row): value for (row, column), value in self.values.items()},
            {(column, row): label for (row, column), label in self.labels.items()},
            {(column, row): anchor[::-1] for (row, column), anchor in self.merged.items()},
            {},
            self.parse,
            not self.is_turned,
        )

    def labels_left_of(self, at: Position) -> Iterator[tuple[int, Label]]:
        """Each with its column, the nearest first."""
        columns = self._labelled_columns.get(at[0], [])
        for index in range(bisect_left(columns, at[1]) - 1, -1, -1):
            if label := self.label((at[0], columns[index])):
                yield columns[index], label

    @cached_property
    def used_rows(self) -> set[int]:
        return {row for row, _ in (*self.values, *self.labels)}

    @cached_property
    def _labelled_columns(self) -> dict[int, list[int]]:
        columns: dict[int, list[int]] = {}
        for row, column in sorted([*self.labels, *self.merged]):
            columns.setdefault(row, []).append(column)
        return columns


def read_page(sheet: Sheet, parse: Callable[[str], Label], left_out: Collection[Position]) -> Page:
    numeric = {at: text for at, text in sheet.texts.items() if may_hold_a_number(text) and at not in left_out}
    mark = decimal_mark(numeric.values())
    page = Page(sheet.name, {}, {}, dict(_merges(sheet, left_out)), {}, parse)
    equals_signs = []
    for at, cell in sheet.cells.items():
        content = cell.value
        if at in left_out:
            continue
        if not isinstance(content, str):
            page.values[at] = number_value(at, content, cell)
            continue
        text = content.strip()
        if text[:1] == "=":
            equals_signs.append(at)
        if (cell.formula or cell.error or at in numeric) and (value := text_value(at, cell, mark)):
            page.values[at] = value
        elif _is_a_label(text):
            page.labels[at] = parse(text)
            if at in numeric and (stated := tuple(statements(at, text, mark))):
                page.statements[at] = stated
        elif _DITTO.fullmatch(text):
            page.merged[at] = page.merged.get(above := (at[0] - 1, at[1]), above)
    aside = {at: cell.look.aside for at, cell in sheet.cells.items() if cell.look.aside and at in page.values}
    page.values.update({at: page.values[at]._replace(aside=how) for at, how in aside.items()})
    _carry_labels_down(page, equals_signs)
    return page


def _is_a_label(text: str) -> bool:
    return not (is_blank(text) or text in ("=", ":", ":-", "→") or _DITTO.fullmatch(text))


def _merges(sheet: Sheet, left_out: Collection[Position]) -> Iterator[tuple[Position, Position]]:
    for top, left, bottom, right in sheet.merged:
        is_filled = (top, left) in sheet.cells and (top, left) not in left_out
        if is_filled and (bottom - top + 1) * (right - left + 1) <= _LARGEST_MERGE:
            cells = [(row, column) for row in range(top, bottom + 1) for column in range(left, right + 1)]
            yield from ((at, (top, left)) for at in cells[1:] if at not in sheet.cells)


def _carry_labels_down(page: Page, equals_signs: list[Position]) -> None:
    """Working that goes on in a line such as `= 31.2 W` belongs to the `Q = V I` above it."""
    starts: dict[int, Position] = {}
    leftmost = dict(sorted(page.labels, reverse=True)) if equals_signs else {}
    for row, column in sorted(equals_signs):
        if column == 1 or leftmost.get(row, column) < column:
            continue
        start = starts.get(row - 1) or (row - 1, leftmost.get(row - 1, 0))
        if start in page.labels and start[1] < column and start not in page.statements:
            starts[row] = start
            before = (row, column - 1 if (row, column) in page.values else column)
            if before not in page.values and before not in page.labels:
                page.merged[before] = start


def is_even(numbers: list[float]) -> bool:
    """Whether most steps are of one size, as the times of a series are."""
    steps = [after - before for before, after in pairwise(numbers)]
    return is_rising(numbers) and 2 * max(map(steps.count, steps[:3])) > len(steps)


def is_rising(numbers: Sequence[float | None]) -> bool:
    """Whether the numbers could be the times of a series: a repeated one is forgiven."""
    steps = [after - before for before, after in pairwise(n for n in numbers if n is not None)]
    return len(steps) >= 1 and sum(step > 0 for step in steps) >= 0.8 * len(steps)
