"""Finding the tables on a page whose headings are along the top. Turning the page finds the others."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import takewhile
from typing import NamedTuple

from grader.reading.grid import Position, Span
from grader.reading.layout.headings import DEEPEST_HEADING, REACH, Headings, Written, unit_after
from grader.reading.layout.page import Page
from grader.reading.text.labels import Label

_NOWHERE = Span(0, 0, 0, 0)


class TableRow(NamedTuple):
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
    cells: dict[int, Position]
    """By row, where on the sheet its numbers are."""
    is_known: bool
    """Whether a heading may name a quantity."""


@dataclass(frozen=True, eq=False)
class Table:
    columns: tuple[Column, ...]
    rows: tuple[TableRow, ...]
    is_turned: bool
    span: Span = _NOWHERE
    """Of its numbers on the sheet, once no other table claims any of them."""

    @cached_property
    def filled_rows(self) -> tuple[TableRow, ...]:
        return tuple(row for row in self.rows if any(row.number in column.cells for column in self.columns))


class _Start(NamedTuple):
    """Where a heading meets its numbers."""

    column: int
    heading_row: int
    first_row: int


def possible_tables(page: Page) -> list[Table]:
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
                settled.update(*(column.cells.values() for column in table.columns))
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
                inside.update([(row, number) for row in column.cells] if column.is_known else ())
            yield table


def _starts(page: Page) -> Iterator[_Start]:
    values = page.values
    for row, column in [at for at in values if (at[0] - 1, at[1]) not in values]:
        for above in range(row - 1, max(row - 1 - REACH, 0), -1):
            if (above, column) in values:
                break
            if label := page.label((above, column)):
                # A title that is merged over a line of `label | number` pairs is not their heading.
                is_over_a_list = label.is_title and (above, column) in page.merged and not label.variant
                if is_over_a_list and page.label((row, column - 1)) and (row + 1, column) not in values:
                    break
                ends_a_number = label.may_be_only_a_unit and (above - 1, column) in values
                if above == row - 1 or not (ends_a_number or _heads_numbers(page, (above, column), (0, 1))):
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
    if last.column == start.column or len(between) > REACH:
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
    # The first of a line of trials may be something else, such as the thermocouples' positions.
    next_ones = [label for column in between if (label := page.label((first + 1, column))) and label.trial]
    starts_anew = any(label.trial is not None or label.point is not None for label in texts + next_ones)
    return not starts_anew and (spacers == 0 or (spacers == 1 and not texts))


def _is_lone(page: Page, start: _Start) -> bool:
    return not any((start.first_row + step, start.column) in page.values for step in (1, 2))


def _rows(page: Page, columns: list[int], boundary: int) -> Iterator[TableRow]:
    row = last = boundary
    above: list[Written] = []
    while (row := row + 1) <= last + REACH:
        if row not in page.used_rows:
            continue
        after_gap = row - last > 1
        filled = [column for column in columns if (row, column) in page.values]
        texts = [(row, column) for column in columns if (row, column) in page.labels]
        labels = _row_labels(page, row, columns, filled[0] if filled else columns[0])
        if not filled:
            if last > boundary and _is_heading_row(page, texts, len(columns), after_gap):
                return
            if any(written.label.trial is not None for written in labels) and not texts:
                last = row if last > boundary else last
            above += [*labels, *(Written(page.labels[at], page.place(at)) for at in texts)]
            continue
        shared = (
            sum(page.merged.get((row, column)) in page.values for column in columns) if page.merged else 0
        )
        is_sparse = len(filled) == 1 or 2 * (len(filled) + shared) <= len(columns)
        # In `Mean h | 7.1 | | Mean Nu | 95`, each number has its own label.
        is_a_list = after_gap and sum(page.label((row, column - 1)) is not None for column in filled) > 1
        is_wider = after_gap and _runs_past(page, row, last, columns[-1])
        # A name where the rows above have a number, as in `slope | -156` under a column of positions.
        is_a_line = any(
            page.labels[at].is_known and "mean" not in page.labels[at].words
            for at in texts[:1]
            if at[1] < filled[0] and (last, at[1]) in page.values
        )
        is_apart = (is_a_list or is_wider or is_a_line) and not any(written.label.trial for written in labels)
        if last > boundary and (
            is_apart or _starts_something_else(labels, is_sparse, after_gap, len(filled))
        ):
            return
        yield TableRow(row, (*labels, *(_as_aside(written) for written in above if written.label.variant)))
        last, above = row, []


def _runs_past(page: Page, row: int, last: int, edge: int) -> bool:
    """Whether a row's numbers carry on beyond the edge at which the last row's stopped."""
    beyond = range(edge, edge + 3)
    return all((row, column) in page.values for column in beyond) and (last, edge + 1) not in page.values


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
    own = labels[0].label if labels else None
    if after_gap and own and own.unit and own.unit.certain and own.trial is None:
        return True  # the first column of a table beside it
    is_numbered = any(written.label.trial is not None for written in labels)
    if is_numbered and not (count == 1 and (named or (after_gap and len(labels) > 1))):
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
        has_its_own_number = found and (row + 1, column) in page.values
        if has_its_own_number or (gap and _heads_numbers(page, (row, column), (1, 0))):
            break
        found.append(Written(label, page.place((row, column))))
        edge = min(edge, column)
        if len(found) == DEEPEST_HEADING:
            break
    asides = [
        _as_aside(Written(label, page.place((row, column))))
        for column, label in takewhile(
            lambda one: one[0] > first_filled, page.labels_left_of((row, columns[-1] + 2))
        )
        if label.variant
    ]
    return [*found, *asides]


def _with_distant_labels(page: Page, rows: list[TableRow], left: int) -> list[TableRow]:
    """A table that carries on from one beside it shares that one's `Trial 1`, `Trial 2`, `Average`."""
    if len(rows) < 2 or len(rows) > 50 or any(not written.label.is_aside for written in rows[0].labels):
        return rows
    distant = [_distant_label(page, row.number, left) for row in rows]
    if not all(distant) or _distant_label(page, rows[0].number - 1, left):
        return rows
    return [row._replace(labels=(*row.labels, *labels)) for row, labels in zip(rows, distant, strict=True)]


def _distant_label(page: Page, row: int, left: int) -> list[Written]:
    for (column, label), _ in zip(page.labels_left_of((row, left)), range(REACH), strict=False):
        if label.trial is not None or label.says_mean:
            return [Written(label, page.place((row, column)))]
    return []


def _columns(page: Page, starts: list[_Start], rows: tuple[TableRow, ...]) -> Iterator[Column]:
    headings = Headings(page, {start.column: start.heading_row for start in starts})
    numbers = [row.number for row in rows]
    for column, _, _ in starts:
        anchors = [(row, page.merged.get((row, column), (row, column))) for row in numbers]
        cells = {row: page.values[at].at for row, at in anchors if at[1] == column and at in page.values}
        written, hints, unit = headings.over(column)
        unit = unit or (
            unit_after(page, max(cells), rows[-1].number, column) if cells and page.is_turned else None
        )
        yield Column(written, hints, unit, cells, any(_may_name_a_quantity(one.label) for one in written))


def _may_name_a_quantity(label: Label) -> bool:
    return label.is_known or (label.unit is not None and label.says_mean)
