"""Gathering a page's numbers into fields: from its tables, from statements, and those with no heading."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from operator import attrgetter

from grader.reading.grid import Position, Span
from grader.reading.layout.fields import Field, Heading, heading_of
from grader.reading.layout.outlines import Blank, Outline, is_a_contrast, is_a_time, outlines_of
from grader.reading.layout.page import Page, is_even, is_rising
from grader.reading.layout.row_roles import evidence_of
from grader.reading.layout.tables import Column, Table
from grader.reading.text.labels import Label
from grader.reading.text.units import StatedUnit
from reference.units import parse_unit

_IN_FAHRENHEIT = re.compile(
    r"(?i)\b(?:all\s+(?:the\s+)?temp\w*|temp\w*s\s+are)\b.*(?:(?:[°º˚]|deg\w*\.?|\bin)\s*F\b|℉|fahrenheit)"
)
_FAHRENHEIT = Label("°F", unit=StatedUnit("°F", True))
_LONGEST_NOTE = 200


def find_fields(page: Page, parse: Callable[[str], Label]) -> list[Field]:
    """Every number on the page is in exactly one field."""
    fields = [field for outline in outlines_of(page) for field in _table_fields(page, outline)]
    fields += _unheaded(page, {value.at for field in fields for value in field.values})
    fields += _stated(page, parse)
    if page.find(_says_all_in_fahrenheit):
        fields = [
            replace(one, heading=one.heading._replace(hints=(*one.heading.hints, _FAHRENHEIT)))
            for one in fields
        ]
    return sorted(fields, key=attrgetter("table.top", "table.left"))


def _says_all_in_fahrenheit(label: Label) -> bool:
    """°C is assumed anyway, and the size of a temperature shows kelvin."""
    return bool(_IN_FAHRENHEIT.search(label.text[:_LONGEST_NOTE]))


def _table_fields(page: Page, outline: Outline) -> list[Field]:
    table, fields = outline.table, list[Field]()
    clocks = [one for one, is_so_headed in outline.long_columns.items() if _is_clock(one, is_so_headed, page)]
    timers = list(_timers(table, clocks)) if clocks else []
    for blank in outline.blanks(evidence_of(table, page.values, has_clock=bool(clocks))):
        field = _filled(blank, table, page)
        timer = timers[blank.column] if timers else None
        if timer and not field.is_mean and len(field.values) == len(blank.rows):
            times = tuple(page.values[timer.cells[row]] if row in timer.cells else None for row in blank.rows)
            field = replace(field, times=times, is_clock=timer is table.columns[blank.column])
        if len(field.values) > 1 and not (field.is_mean or field.heading.typed_unit or _says_mean(field)):
            fields.append(field)
        else:
            fields += _reconsidered(field, table, blank, page)
    return fields


def _filled(blank: Blank, table: Table, page: Page) -> Field:
    values, heading = tuple(map(page.values.__getitem__, blank.cells)), blank.heading
    if page.has_typed_units:
        column = table.columns[blank.column]
        heading = heading_of(blank.labels, column.hints, column.unit, values)
    return Field(
        page.name,
        heading,
        blank.heading_at,
        values,
        table.span,
        blank.trials,
        blank.points,
        blank.trial,
        blank.is_mean,
        blank.variant,
        blank.is_counted,
        is_background=blank.is_total,
    )


def _timers(table: Table, clocks: list[Column]) -> Iterator[Column | None]:
    """For each column, the nearest clock before it, or else one that has just its rows."""
    clock = None
    for column in table.columns:
        clock = column if column in clocks else clock
        yield clock or next((one for one in clocks if one.cells.keys() == column.cells.keys()), None)


def _reconsidered(field: Field, table: Table, blank: Blank, page: Page) -> Iterable[Field]:
    """A field that only happens to lie in a table, or that takes its meaning from the column before."""
    index, row = blank.column, blank.rows[0]
    column = table.columns[index]
    if len(column.cells) == 1 and row == table.rows[0].number and (table.is_turned or len(table.rows) > 1):
        field = _as_a_line_of_its_own(field, column)
    if field.is_mean and index < 2 < len(table.columns):
        field = _as_some_other_mean(field, column, table, row, page)
    if index and _says_mean(field) and len(set(field.numbers)) == 1 and not field.points:
        field = _as_mean_of(field, table.columns[index - 1])
    return _parted_by_unit(field) if field.heading.typed_unit else [field]


def _as_a_line_of_its_own(field: Field, column: Column) -> Field:
    """`Area | 0.02` has its number under whatever the line above has there, which is no heading."""
    own = [written.label for written in column.headings]
    others = tuple(label for label in field.heading.labels if label not in own)
    if (
        not column.is_known
        or (is_a_contrast(column) and not (column.unit or own[0].unit))
        or not (others or field.points)
    ):
        return field
    heading = heading_of(own, (*others, *column.hints), column.unit, field.values)
    return replace(field, heading=heading, points=())


def _as_some_other_mean(field: Field, column: Column, table: Table, row: int, page: Page) -> Field:
    """`Average | 0.25` at the left of the sheet, which only happens to be under the first column."""
    is_alone = sum(row in other.cells for other in table.columns) == 1
    above = [
        number for other, at in column.cells.items() if other != row and (number := page.values[at].number)
    ]
    means = [
        written
        for one in table.rows
        if one.number == row
        for written in one.labels
        if written.label.says_mean
    ]
    if (
        not (is_alone and means and above and field.numbers)
        or min(above) * 0.9 <= field.numbers[0] <= max(above) * 1.1
    ):
        return field
    heading = heading_of([means[0].label], (), column.unit, field.values)
    return replace(field, heading=heading, heading_at=means[0].at, is_mean=False)


def _parted_by_unit(field: Field) -> Iterator[Field]:
    """`Heater | 60 V | 0.5 A` is two things and not two trials."""
    units = [parse_unit(value.unit) for value in field.values[:4] if value.unit] if field.is_counted else []
    if len(field.values) == len({unit.dimension for unit in units if unit}) > 1:
        for index, value in enumerate(field.values):
            heading = Heading(hints=field.heading.labels, typed_unit=value.unit)
            yield replace(field.only([index]), heading=heading, trials=())
    else:
        yield field


def _is_clock(column: Column, is_so_headed: bool, page: Page) -> bool:
    values = list(map(page.values.__getitem__, column.cells.values()))
    if is_so_headed or values[0].is_clock or (values[1].unit and is_a_time(values[1].unit)):
        return is_rising([value.number for value in values])
    is_bare_t = len(values) > 5 and not column.unit and [one.label.text for one in column.headings] == ["t"]
    return is_bare_t and is_even([value.number or 0 for value in values])


def _says_mean(field: Field) -> bool:
    labels = field.heading.labels
    return len(labels) == 1 and labels[0].says_mean


def _as_mean_of(field: Field, before: Column) -> Field:
    """`Average` with one number beside a column of several is that column's average."""
    if len(before.cells) < 2 or not before.is_known or before.headings[0].label.point:
        return field
    labels = tuple(written.label for written in before.headings)
    heading = field.heading._replace(labels=labels, unit=field.heading.unit or before.unit)
    return replace(field.only([0]), heading=heading, trials=(), is_mean=True)


def _unheaded(page: Page, taken: set[Position]) -> Iterator[Field]:
    left = page.values.keys() - taken
    for row, column in sorted(at for at in left if (at[0] - 1, at[1]) not in left):
        last = row
        while (last + 1, column) in left:
            last += 1
        values = tuple(page.values[at, column] for at in range(row, last + 1))
        trials = tuple(range(1, len(values) + 1)) if last > row else ()
        span = Span(row, column, last, column)
        heading = heading_of((), (), None, values)
        yield Field(
            sheet=page.name, heading=heading, heading_at=None, values=values, table=span, trials=trials
        )


def _stated(page: Page, parse: Callable[[str], Label]) -> Iterator[Field]:
    for at, statements in page.statements.items():
        beside = [label for label in [page.labels.get((at[0], at[1] - 1))] if label]
        # A label to the left describes it, unless the two are headings side by side.
        if (at[0], at[1] - 1) in page.statements or _heads_numbers(page, (at[0], at[1] - 1)):
            beside = []
        unit = _unit_beside(page, at)
        for name, values in statements:
            labels = [parse(name), *beside]
            yield Field(
                sheet=page.name,
                heading=heading_of(labels, (), unit, values),
                heading_at=at,
                values=values,
                table=Span(*at, *at),
                trials=tuple(range(1, len(values) + 1)) if len(values) > 1 else (),
                is_counted=True,
                trial=next((label.trial for label in labels if label.trial), None),
                variant=next((label.variant for label in labels if label.variant), None),
            )


def _heads_numbers(page: Page, at: Position) -> bool:
    """At once, or after a row of units."""
    row, column = at
    below = page.labels.get((row + 1, column))
    return (row + 1 + bool(below and below.is_a_unit), column) in page.values


def _unit_beside(page: Page, at: Position) -> Label | None:
    """In the cell after a statement. One that could be a symbol must have no numbers of its own."""
    row, column = at[0], at[1] + 1
    label = page.labels.get((row, column))
    if not (label and label.may_be_only_a_unit):
        return None
    has_numbers = (row, column + 1) in page.values or (row + 1, column) in page.values
    return None if label.sides and has_numbers else label
