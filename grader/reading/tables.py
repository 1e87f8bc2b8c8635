"""Finding the tables on a page whose headings are along the top. Turning the page finds the others."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import takewhile
from typing import NamedTuple

from grader.reading.grid import Position
from grader.reading.labels import Label
from grader.reading.page import Page
from grader.reading.stated_units import looks_like_a_unit
from grader.reading.values import Value

_REACH = 8  # cells from a heading to its first value, and blank rows within a table
_DEEPEST_HEADING = 4


class Written(NamedTuple):
    label: Label
    at: Position
    """On the sheet, however the page is turned."""


class Row(NamedTuple):
    number: int
    labels: tuple[Written, ...]
    """What is written at its start or on a line of its own above it: `Trial 2`, `Average`, `Counter flow`."""


@dataclass(frozen=True, eq=False)
class Column:
    headings: tuple[Written, ...]
    """The nearest first."""
    hints: tuple[Label, ...]
    """Text that may or may not be meant for it: a caption, or an unmerged heading to its left."""
    unit: Label | None
    """From a row of units, or written after its last value."""
    values: dict[int, Value]
    """By row."""
    is_known: bool
    """Whether a heading may name a quantity."""


@dataclass(frozen=True, eq=False)
class Table:
    columns: tuple[Column, ...]
    rows: tuple[Row, ...]
    is_turned: bool


class _Start(NamedTuple):
    """Where a heading meets its numbers."""

    column: int
    heading_row: int
    first_row: int


def find_tables(page: Page) -> list[Table]:
    """Those that run either way. Some claim the same numbers, and the turned ones are listed first."""
    views = [(view, list(_starts(view))) for view in (page.turned(), page)]
    views.sort(key=lambda one: -sum(_is_known(one[0], start) for start in one[1]))
    tables: list[Table] = []
    settled: set[Position] = set()
    for view, starts in views:
        starts = [start for start in starts if view.values[start.first_row, start.column].at not in settled]
        for table in _tables(view, starts):
            tables.append(table)
            # With no quantity named at the start of a row, these numbers cannot be read the other way.
            if sum(column.is_known for column in table.columns) > 1 and not any(
                written.label.is_known for row in table.rows for written in row.labels
            ):
                settled.update(value.at for column in table.columns for value in column.values.values())
    return sorted(tables, key=lambda table: not table.is_turned)


def _is_known(page: Page, start: _Start) -> bool:
    label = page.label((start.heading_row, start.column))
    return label is not None and (label.is_known or label.unit is not None)


def _tables(page: Page, all_starts: list[_Start]) -> Iterator[Table]:
    inside: set[Position] = set()
    for starts in sorted(_side_by_side(page, all_starts), key=lambda starts: starts[0].first_row):
        if all((start.first_row, start.column) in inside for start in starts):
            continue
        columns = [start.column for start in starts]
        boundary = max(start.heading_row for start in starts)
        rows = tuple(_with_distant_labels(page, list(_rows(page, columns, boundary)), columns[0]))
        if rows:
            table = Table(tuple(_columns(page, starts, rows)), rows, page.is_turned)
            for number, column in zip(columns, table.columns, strict=True):
                inside.update([(row, number) for row in column.values] if column.is_known else ())
            yield table


def _starts(page: Page) -> Iterator[_Start]:
    values = page.values
    for row, column in [at for at in values if (at[0] - 1, at[1]) not in values]:
        for above in range(row - 1, max(row - 1 - _REACH, 0), -1):
            if (above, column) in values:
                break
            if page.label((above, column)):
                if above == row - 1 or not _heads_numbers(page, (above, column), (0, 1)):
                    yield _Start(column, above, row)
                break


def _heads_numbers(page: Page, at: Position, towards: Position) -> bool:
    """Whether a label is the last of a line of headings whose own numbers lie in that direction."""
    line = [at, (at[0] - towards[1], at[1] - towards[0])]
    return all(page.label(one) and (one[0] + towards[0], one[1] + towards[1]) in page.values for one in line)


def _side_by_side(page: Page, starts: list[_Start]) -> list[list[_Start]]:
    """The starts whose headings stand on one line, with no more than a spacer or a column of text between."""
    runs: list[list[_Start]] = []
    open_at: dict[int, list[list[_Start]]] = {}
    for start in sorted(starts):
        near = (run for row in range(start.heading_row, start.first_row) for run in open_at.get(row, ()))
        run = next((run for run in near if _continues(page, run[-1], start)), None)
        if run is None:
            runs.append(run := [])
        for row in range(run[-1].heading_row, run[-1].first_row) if run else ():
            open_at[row] = [other for other in open_at[row] if other is not run]
        run.append(start)
        for row in range(start.heading_row, start.first_row):
            open_at[row] = [*open_at.get(row, ())[-2:], run]
    return runs


def _continues(page: Page, last: _Start, start: _Start) -> bool:
    if start.column == last.column + 1:
        return True
    between = range(last.column + 1, start.column)
    if last.column == start.column or len(between) > _REACH:
        return False
    if between and (
        abs(last.first_row - start.first_row) > 1 or _is_lone(page, last) != _is_lone(page, start)
    ):
        return False
    top, first = min(last.heading_row, start.heading_row), min(last.first_row, start.first_row)
    texts = [label for column in between if (label := page.label((first, column)))]
    headed = [
        any(page.label((row, column)) for row in range(max(top - 3, 1), first + 1)) for column in between
    ]
    spacers = headed.count(False)
    starts_anew = any(label.trial is not None or label.point is not None for label in texts)
    return not starts_anew and (spacers == 0 or (spacers == 1 and not texts))


def _is_lone(page: Page, start: _Start) -> bool:
    return not any((start.first_row + step, start.column) in page.values for step in (1, 2))


def _rows(page: Page, columns: list[int], boundary: int) -> Iterator[Row]:
    row = last = boundary
    above: list[Written] = []
    while (row := row + 1) <= last + _REACH:
        if row not in page.used_rows:
            continue
        filled = [column for column in columns if (row, column) in page.values]
        texts = [(row, column) for column in columns if (row, column) in page.labels]
        labels = _row_labels(page, row, columns, filled[0] if filled else columns[0])
        if not filled:
            if last > boundary and _is_heading_row(page, texts, len(columns), row - last > 1):
                return
            if any(written.label.trial is not None for written in labels) and not texts:
                last = row if last > boundary else last
            above += [*labels, *(Written(page.labels[at], page.place(at)) for at in texts)]
            continue
        shared = (
            sum(page.merged.get((row, column)) in page.values for column in columns) if page.merged else 0
        )
        is_sparse = len(filled) == 1 or 2 * (len(filled) + shared) <= len(columns)
        if last > boundary and _starts_something_else(labels, is_sparse, row - last > 1, len(filled)):
            return
        yield Row(row, (*labels, *(_as_aside(written) for written in above if written.label.variant)))
        last, above = row, []


def _as_aside(written: Written) -> Written:
    """Text on a line of its own may name an experiment, but numbers no row and names no quantity."""
    return written._replace(
        label=replace(written.label, is_known=False, trial=None, point=None, is_aside=True)
    )


def _is_heading_row(page: Page, texts: list[Position], width: int, after_gap: bool) -> bool:
    labels = [page.labels[at] for at in texts]
    heads_numbers = any(
        (row + 1, column) in page.values and not label.variant and (after_gap or label.is_known)
        for (row, column), label in zip(texts, labels, strict=True)
    )
    is_full = bool(labels) and 2 * len(labels) >= width
    return heads_numbers or is_full or sum(label.is_known or label.trial is not None for label in labels) > 1


def _starts_something_else(labels: list[Written], is_sparse: bool, after_gap: bool, count: int) -> bool:
    """Whether a row with numbers is a line such as `k = 0.13`, and so no part of the table above it."""
    named = [written.label for written in labels if written.label.is_known]
    if any(written.label.says_mean for written in labels) and not named:
        return False
    if count > 1 and any("mean" in label.words for label in named):
        return False
    is_numbered = any(written.label.trial is not None for written in labels)
    if is_numbered and not (named and count == 1):
        return False
    return (bool(named) and (is_sparse or after_gap)) or (is_sparse and after_gap)


def _row_labels(page: Page, row: int, columns: list[int], first_filled: int) -> list[Written]:
    """The text just before a row's first number, and any in the table's columns of text."""
    found: list[Written] = []
    edge = columns[0]
    for column, label in page.labels_left_of((row, first_filled)):
        gap = range(column + 1, edge)
        if len(gap) > (0 if found and edge < columns[0] else 2) or any((row, c) in page.values for c in gap):
            break
        if gap and _heads_numbers(page, (row, column), (1, 0)):
            break
        found.append(Written(label, page.place((row, column))))
        edge = min(edge, column)
        if len(found) == _DEEPEST_HEADING:
            break
    asides = [
        _as_aside(Written(label, page.place((row, column))))
        for column, label in takewhile(
            lambda one: one[0] > first_filled, page.labels_left_of((row, columns[-1] + 2))
        )
        if label.variant
    ]
    return [*found, *asides]


def _with_distant_labels(page: Page, rows: list[Row], left: int) -> list[Row]:
    """A table that carries on from one beside it shares that one's `Trial 1`, `Trial 2`, `Average`."""
    if len(rows) < 2 or len(rows) > 50 or any(not written.label.is_aside for written in rows[0].labels):
        return rows
    distant = [_distant_label(page, row.number, left) for row in rows]
    if not all(distant) or _distant_label(page, rows[0].number - 1, left):
        return rows
    return [row._replace(labels=(*row.labels, *labels)) for row, labels in zip(rows, distant, strict=True)]


def _distant_label(page: Page, row: int, left: int) -> list[Written]:
    for (column, label), _ in zip(page.labels_left_of((row, left)), range(_REACH), strict=False):
        if label.trial is not None or label.says_mean:
            return [Written(label, page.place((row, column)))]
    return []


def _columns(page: Page, starts: list[_Start], rows: tuple[Row, ...]) -> Iterator[Column]:
    headings, numbers = _Headings(page, starts), [row.number for row in rows]
    for column, _, _ in starts:
        anchors = [(row, page.merged.get((row, column), (row, column))) for row in numbers]
        values = {row: page.values[at] for row, at in anchors if at[1] == column and at in page.values}
        written, hints, unit = headings.over(column)
        unit = unit or (
            _unit_after(page, max(values), rows[-1].number, column) if values and page.is_turned else None
        )
        yield Column(written, hints, unit, values, any(one.label.is_known for one in written))


def _unit_after(page: Page, last_value: int, last_row: int, column: int) -> Label | None:
    for row in range(last_value + 1, last_row + 3):
        if label := page.labels.get((row, column)):
            heads_numbers = (row + 1, column) in page.values and not (label.unit and label.unit.certain)
            return label if _is_unit(label) and not heads_numbers else None
    return None


def _is_unit(label: Label) -> bool:
    return bool(label.unit or label.power) and (not label.sides or looks_like_a_unit(label.text))


class _Headings:
    """The rows of text over a table."""

    def __init__(self, page: Page, starts: list[_Start]) -> None:
        self._page = page
        self._span = range(starts[0].column, starts[-1].column + 1)
        self._columns = [start.column for start in starts]
        self._lowest = {start.column: start.heading_row for start in starts}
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
            if label and row == self._units_row and _is_unit(label):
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
        while row > 0 and (row >= top or len(self._texts) < _DEEPEST_HEADING):
            texts = {column: label for column in self._span if (label := page.label((row, column)))}
            if row < top and 2 * sum((row - 1, c) in page.values and _is_unit(texts[c]) for c in texts) > len(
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
                if not page.is_turned or row < bottom - _REACH or self._is_another_table(row - 1):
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
        units = sum(map(_is_unit, labels))
        return units >= 2 and units >= 0.7 * len(labels)

    def _ends_something_else(self, row: int, column: int) -> bool:
        """True of the first unit in `L | 0.5 | m | d | 25`."""
        is_above = row < self._lowest[column]
        return is_above and (row - 1, column) in self._page.values and _is_unit(self._texts[row][column])

    def _spilt(self, row: int, column: int) -> Label | None:
        """The heading to the left, which may be meant to span this column although it is not merged."""
        for left in range(column - 1, max(self._span[0], column - 16) - 1, -1):
            if label := self._texts[row].get(left):
                is_open = (row, left) not in self._page.merged and self._lowest.get(left, 0) > row
                return label if is_open and row != self._units_row else None
        return None
