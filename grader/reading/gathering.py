"""Gathering a page's numbers into fields: from its tables, from statements, and those with no heading."""

import re
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from grader.reading.claims import find_tables
from grader.reading.fields import Field, Heading, heading_of
from grader.reading.grid import Position, Span
from grader.reading.headings import Written
from grader.reading.labels import Label
from grader.reading.page import Page, is_even, is_rising
from grader.reading.rows import Role, roles_of
from grader.reading.stated_units import StatedUnit
from grader.reading.tables import Column, Table
from grader.reading.vocabulary import MINOR, OPPOSITES
from reference.units import TIME, parse_unit

_IN_FAHRENHEIT = re.compile(
    r"(?i)\b(?:all\s+(?:the\s+)?temp\w*|temp\w*s\s+are)\b.*(?:(?:[°º˚]|deg\w*\.?|\bin)\s*F\b|℉|fahrenheit)"
)
_FAHRENHEIT = Label("°F", unit=StatedUnit("°F", True))
_LONGEST_NOTE = 200


def find_fields(page: Page, parse: Callable[[str], Label]) -> list[Field]:
    """Every number on the page is in exactly one field."""
    fields = [field for table in find_tables(page) for field in _table_fields(page.name, table)]
    fields += _unheaded(page, {value.at for field in fields for value in field.values})
    fields += _stated(page, parse)
    if any(map(_says_all_in_fahrenheit, page.labels.values())):
        fields = [
            replace(one, heading=one.heading._replace(hints=(*one.heading.hints, _FAHRENHEIT)))
            for one in fields
        ]
    return sorted(fields, key=lambda field: field.table[:2])


@lru_cache(maxsize=20_000)
def _says_all_in_fahrenheit(label: Label) -> bool:
    """°C is assumed anyway, and the size of a temperature shows kelvin."""
    return bool(_IN_FAHRENHEIT.search(label.text[:_LONGEST_NOTE]))


def _table_fields(sheet: str, table: Table) -> Iterator[Field]:
    columns = table.columns
    clocks = [column for column in columns if len(column.values) > 2 and _is_clock(column)]
    roles = roles_of(table, has_clock=bool(clocks))
    parts = {rows: _parts(rows, roles) for rows in {tuple(column.values) for column in columns}}
    clock = timer = None
    for index, column in enumerate(columns):
        if clocks:
            clock = column if column in clocks else clock
            timer = clock or next((one for one in clocks if one.values.keys() == column.values.keys()), None)
        for part in parts[tuple(column.values)]:
            field = _field(sheet, table.span, column, part)
            if timer and not field.is_mean and len(field.values) == len(part.rows):
                field = replace(
                    field, times=tuple(map(timer.values.get, part.rows)), is_clock=column is timer
                )
            yield from _reconsidered(field, table, index, part.rows[0])


def _reconsidered(field: Field, table: Table, index: int, row: int) -> Iterable[Field]:
    """A field that only happens to lie in a table, or that takes its meaning from the column before."""
    column = table.columns[index]
    if len(column.values) == 1 and row == table.rows[0].number and (table.is_turned or len(table.rows) > 1):
        field = _as_a_line_of_its_own(field, column)
    if field.is_mean and index < 2 < len(table.columns):
        field = _as_some_other_mean(field, column, table, row)
    if index and _is_bare_mean(field):
        field = _as_mean_of(field, table.columns[index - 1])
    return _parted_by_unit(field) if field.heading.typed_unit else [field]


class _Part(NamedTuple):
    """Rows that are trials of one thing, or points along one."""

    rows: tuple[int, ...]
    role: Role
    """That of the first."""
    trials: tuple[int, ...]
    points: tuple[int, ...]


def _parts(rows: Iterable[int], roles: Mapping[int, Role]) -> list[_Part]:
    alike: dict[Hashable, list[int]] = {}
    for row in filter(roles.__contains__, rows):
        role = roles[row]
        alike.setdefault((role.qualifier and role.qualifier.label, role.is_mean, role.variant), []).append(
            row
        )
    parts = []
    for found in alike.values():
        role = roles[found[0]]
        trials = tuple(trial for row in found if (trial := roles[row].trial) is not None and not role.is_mean)
        points = tuple(point for row in found if (point := roles[row].point) and not role.qualifier)
        parts.append(
            _Part(tuple(found), role, *(one if len(one) == len(found) else () for one in (trials, points)))
        )
    return parts


def _field(sheet: str, span: Span, column: Column, part: _Part) -> Field:
    role, values = part.role, tuple([column.values[row] for row in part.rows])
    written = column.headings
    if role.qualifier:
        place = int(column.is_known and not _is_a_contrast(column))
        written = (*written[:place], role.qualifier, *written[place:])
    labels, heading_at, trial, variant = _said(written, column.hints)
    is_merged = len(values) > 1 and values[0] is values[-1]
    return Field(
        sheet=sheet,
        heading=heading_of(labels, column.hints, column.unit, values),
        heading_at=heading_at,
        values=values[:1] if is_merged else values,
        table=span,
        trials=() if is_merged else part.trials,
        points=() if is_merged else part.points,
        trial=trial,
        is_mean=role.is_mean,
        is_counted=role.is_counted,
        variant=role.variant or variant,
    )


@lru_cache(maxsize=5000)
def _said(
    written: tuple[Written, ...], hints: tuple[Label, ...]
) -> tuple[tuple[Label, ...], Position | None, int | None, str | None]:
    """A column's labels, the cell of the chief one, and the trial and the experiment that they name."""
    labels = tuple(one.label for one in written)
    return (
        labels,
        next((one.at for one in written if one.label.sides), written[0].at if written else None),
        next((one.trial for one in labels + hints if one.trial and not one.is_serial), None),
        next((one.variant for one in labels + hints if one.variant), None),
    )


def _is_a_contrast(column: Column) -> bool:
    """True of `Hot` and `Theoretical`, which leave it to the row to say what the number is."""
    return all(written.label.words - MINOR <= OPPOSITES.keys() for written in column.headings)


def _as_a_line_of_its_own(field: Field, column: Column) -> Field:
    """`Area | 0.02` has its number under whatever the line above has there, which is no heading."""
    own = [written.label for written in column.headings]
    others = tuple(label for label in field.heading.labels if label not in own)
    if (
        not column.is_known
        or (_is_a_contrast(column) and not (column.unit or own[0].unit))
        or not (others or field.points)
    ):
        return field
    heading = heading_of(own, (*others, *column.hints), column.unit, field.values)
    return replace(field, heading=heading, points=())


def _as_some_other_mean(field: Field, column: Column, table: Table, row: int) -> Field:
    """`Average | 0.25` at the left of the sheet, which only happens to be under the first column."""
    is_alone = sum(row in other.values for other in table.columns) == 1
    above = [value.number for other, value in column.values.items() if other != row and value.number]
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


def _is_clock(column: Column) -> bool:
    values = list(column.values.values())
    if values[0].is_clock or _speaks_of_time(column.headings[:2], column.unit, values[1].unit):
        return is_rising([value.number for value in values])
    is_bare_t = len(values) > 5 and not column.unit and [one.label.text for one in column.headings] == ["t"]
    return is_bare_t and is_even([value.number or 0 for value in values])


@lru_cache(maxsize=5000)
def _speaks_of_time(headings: tuple[Written, ...], unit_cell: Label | None, typed_unit: str) -> bool:
    labels = [*(written.label for written in headings), *filter(None, [unit_cell])]
    units = [label.unit.text for label in labels if label.unit and label.unit.certain] + [typed_unit]
    words = frozenset().union(*(label.words for label in labels))
    in_time = any((unit := parse_unit(text)) and unit.dimension == TIME for text in units)
    says_time = not words.isdisjoint(("time", "elapsed")) and "temperature" not in words
    return in_time or says_time or words == {"t", "s"}


def _is_bare_mean(field: Field) -> bool:
    labels = field.heading.labels
    return len(labels) == 1 and labels[0].says_mean and len(set(field.numbers)) == 1 and not field.points


def _as_mean_of(field: Field, before: Column) -> Field:
    """`Average` with one number beside a column of several is that column's average."""
    if len(before.values) < 2 or not before.is_known or before.headings[0].label.point:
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
        if (at[0], at[1] - 1) in page.statements or (at[0] + 1, at[1] - 1) in page.values:
            beside = []
        after = page.labels.get((at[0], at[1] + 1))
        unit = after if after and after.unit and not after.sides else None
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
