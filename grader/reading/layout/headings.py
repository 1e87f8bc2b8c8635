"""The text over a table's columns: headings several rows deep, a row of units, a caption."""

from typing import NamedTuple

from grader.reading.grid import Position
from grader.reading.layout.page import Page
from grader.reading.text.labels import Label

REACH = 8
"""Cells from a heading to its first value, and blank rows within a table."""
DEEPEST_HEADING = 4


class Written(NamedTuple):
    label: Label
    at: Position
    """On the sheet, however the page is turned."""


def unit_after(page: Page, last_value: int, last_row: int, column: int) -> Label | None:
    for row in range(last_value + 1, last_row + 3):
        if label := page.labels.get((row, column)):
            # In `Volts | 60 | Amps | 0.5`, the word is the next number's name.
            is_a_name = label.is_known and (row + 2, column) not in page.labels
            is_only_a_unit = label.unit and label.unit.certain and not is_a_name
            heads_numbers = (row + 1, column) in page.values and not is_only_a_unit
            may_be_a_unit = label.is_a_unit or (row == last_value + 1 and label.may_be_only_a_unit)
            starts_a_note = row > last_value + 1 and (row + 1, column) in page.labels and not is_only_a_unit
            return label if may_be_a_unit and not (heads_numbers or starts_a_note) else None
    return None


class Headings:
    """The rows of text over a table."""

    def __init__(self, page: Page, lowest: dict[int, int]) -> None:
        """`lowest` gives each column of numbers the row of the text nearest to them."""
        self._page = page
        self._span = range(min(lowest), max(lowest) + 1)
        self._columns = list(lowest)
        self._lowest = lowest
        self._texts: dict[int, dict[int, Label]] = {}
        self._captions: list[Label] = []
        self._gather()
        self._units_row = next(
            (row for row in self._texts if len(self._texts) > 1 and self._are_units(row)), None
        )

    def over(self, column: int) -> tuple[tuple[Written, ...], tuple[Label, ...], Label | None]:
        """A column's own headings, those that may be meant for it, and its unit if units have a row."""
        own: dict[Position, Label] = {}
        hints, unit = [], None
        for row, texts in self._texts.items():
            label = texts.get(column)
            if label and row == self._units_row and label.is_a_unit:
                unit = label
            elif label and not self._ends_something_else(row, column):
                own[self._page.place((row, column))] = label
            elif own and (spilt := self._spilt(row, column)):
                hints.append(spilt)
        written = tuple(Written(label, at) for at, label in own.items())
        return written, (*hints, *self._subtitle(column), *self._captions), unit

    def _subtitle(self, column: int) -> list[Label]:
        """In a list, the last line with a label and no numbers: `Black plate`."""
        if not self._page.is_turned:
            return []
        earlier = range(column - 1, max(self._span[0] - 2, column - 20), -1)
        lines = (other for other in earlier if other not in self._lowest)
        labels = (self._page.label((min(self._texts), other)) for other in lines)
        return [label for label in list(filter(None, labels))[:1] if label.is_known and len(label.words) <= 3]

    def _gather(self) -> None:
        page, top = self._page, min(self._lowest.values())
        bottom = row = max(self._lowest.values())
        while row > 0 and (row >= top or len(self._texts) < DEEPEST_HEADING):
            texts = {column: label for column in self._span if (label := page.label((row, column)))}
            if row < top and 2 * sum((row - 1, c) in page.values and texts[c].is_a_unit for c in texts) > len(
                texts
            ):
                break  # the units of a list to the left
            if row < top and any((row, column) in page.values for column in self._columns):
                # A row of positions may come between the headings and their units.
                if len(self._texts) != 1 or row < top - 1 or not self._are_units(bottom):
                    break
            elif row < top and (not texts or self._is_caption(row, texts)):
                if not page.is_turned:
                    self._captions = self._caption_at(row) or self._caption_at(row - 1)
                # A long label runs on over the empty cells to its right.
                if not page.is_turned or row < bottom - REACH or self._is_another_table(row - 1):
                    break
            elif texts:
                self._texts[row] = texts
            row -= 1

    def _caption_at(self, row: int) -> list[Label]:
        """A caption starts at the table's edge, over its column of trial numbers."""
        places = [(row, self._span[0] - step) for step in (0, 1, 2)]
        found = [at for at in places if self._page.label(at) and (row, at[1] + 1) not in self._page.values]
        return [label for at in found[:1] if (label := self._page.label(at))]

    def _is_another_table(self, row: int) -> bool:
        page = self._page
        if any(page.label((row, column)) and (row, column + 1) in page.values for column in self._span):
            return True
        near = [page.label((above, self._span[0])) for above in (row, row - 1)]
        return all(label and (label.is_known or label.unit) for label in near)

    def _is_caption(self, row: int, texts: dict[int, Label]) -> bool:
        starts_before = self._page.place((row, self._span[0] - 1)) == self._page.place((row, self._span[0]))
        is_a_note = list(texts) == [self._span[0]] and len(self._columns) > 2 and not self._page.is_turned
        is_a_note = is_a_note and (
            self._page.place((row, self._span[0])) in self._page.statements
            or len(texts[self._span[0]].words) > 4
        )
        return is_a_note or (
            starts_before and len(set(texts.values())) == 1 and len(texts) == len(self._span)
        )

    def _are_units(self, row: int) -> bool:
        labels = [label for column in self._columns if (label := self._texts[row].get(column))]
        units = sum(label.is_a_unit for label in labels)
        return units >= 2 and units >= 0.7 * len(labels)

    def _ends_something_else(self, row: int, column: int) -> bool:
        """True of the first unit in `L | 0.5 | m | d | 25`."""
        is_above = row < self._lowest[column]
        return is_above and (row - 1, column) in self._page.values and self._texts[row][column].is_a_unit

    def _spilt(self, row: int, column: int) -> Label | None:
        """The heading to the left, which may be meant to span this column although it is not merged."""
        for left in range(column - 1, max(self._span[0], column - 16) - 1, -1):
            if label := self._texts[row].get(left):
                is_open = (row, left) not in self._page.merged and self._lowest.get(left, 0) > row
                return label if is_open and row != self._units_row else None
        return None
