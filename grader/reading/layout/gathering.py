"""Gathering a page's numbers into fields: from its tables, from statements, and those with no heading."""

import re
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import replace
from operator import attrgetter

from grader.reading.grid import Position, Span
from grader.reading.layout.fields import Field, Heading, heading_of
from grader.reading.layout.overlaps import find_tables
from grader.reading.layout.page import Page, is_even, is_rising
from grader.reading.layout.row_roles import Role, roles_of
from grader.reading.layout.tables import Column, Table
from grader.reading.text.labels import LISTS_UNITS, Label
from grader.reading.text.units import StatedUnit
from grader.reading.text.vocabulary import MINOR, OPPOSITES
from reference.units import TIME, parse_unit

_IN_FAHRENHEIT = re.compile(
    r"(?i)\b(?:all\s+(?:the\s+)?temp\w*|temp\w*s\s+are)\b(?:(?!°\s?C|[Cc]elsius|\bnot\b).)*"
    r"(?:(?:[°º˚]|deg\w*\.?|\bin)\s*F\b|℉|fahrenheit)"
)
_FAHRENHEIT = Label("°F", unit=StatedUnit("°F", True))
_LONGEST_NOTE = 200


def find_fields(page: Page) -> list[Field]:
    """Every number on the page is in exactly one field."""
    fields = [field for table in find_tables(page) for field in _table_fields(page, table)]
    fields += _unheaded(page, {value.at for field in fields for value in field.values})
    fields += _stated(page)
    if page.find(_says_all_in_fahrenheit):
        fields = [
            replace(one, heading=one.heading._replace(hints=(*one.heading.hints, _FAHRENHEIT)))
            for one in fields
        ]
    if units := dict(_units_in_notes(page)):
        fields = [_with_unit(field, units.get(field.heading.words)) for field in fields]
    return sorted(fields, key=attrgetter("table.top", "table.left"))


def _units_in_notes(page: Page) -> Iterator[tuple[frozenset[str], Label]]:
    """The words of each quantity in a note such as `Q in kW, flow in L/min`, with its unit."""
    for _, note in page.find(lambda label: LISTS_UNITS.match(label.text)):
        for name, unit in re.findall(r"([^,;]+?)\s+(?:is |are )?in\s+([^,;]+)", note.text[:_LONGEST_NOTE]):
            if parse_unit(unit := unit.strip(" .)")) and (words := page.parse(name).words):
                yield words, Label(unit, unit=StatedUnit(unit, True))


def _with_unit(field: Field, unit: Label | None) -> Field:
    has_one = field.heading.unit or any(one.unit and one.unit.certain for one in field.heading.labels)
    return replace(field, heading=field.heading._replace(unit=unit)) if unit and not has_one else field


def _says_all_in_fahrenheit(label: Label) -> bool:
    """°C is assumed anyway, and the size of a temperature shows kelvin."""
    return bool(_IN_FAHRENHEIT.search(label.text[:_LONGEST_NOTE]))


def _table_fields(page: Page, table: Table) -> Iterator[Field]:
    clocks = [column for column in table.columns if _is_clock(column, page)]
    roles = roles_of(table, page.values, has_clock=bool(clocks))
    for index, (column, timer) in enumerate(zip(table.columns, _timers(table, clocks), strict=True)):
        # The rows of one stream, one variant or the means make a field each.
        alike: dict[Hashable, list[int]] = {}
        for row in filter(roles.__contains__, column.cells):
            role = roles[row]
            alike.setdefault(
                (role.qualifier and role.qualifier.label, role.is_mean, role.variant), []
            ).append(row)
        for rows in alike.values():
            field = _field(page, table, column, {row: roles[row] for row in rows})
            if timer and not field.is_mean and len(field.values) == len(rows):
                times = tuple(page.values[timer.cells[row]] if row in timer.cells else None for row in rows)
                field = replace(field, times=times, is_clock=timer is column)
            if len(field.values) > 1 and not (field.is_mean or field.heading.typed_unit or _says_mean(field)):
                yield field
            else:
                yield from _reconsidered(field, table, index, rows[0], page)


def _field(page: Page, table: Table, column: Column, roles: dict[int, Role]) -> Field:
    role, written = next(iter(roles.values())), column.headings
    if role.qualifier:
        place = int(column.is_known and not _is_a_contrast(column))
        written = (*written[:place], role.qualifier, *written[place:])
    values = tuple(page.values[column.cells[row]] for row in roles)
    trials = tuple(one.trial for one in roles.values() if one.trial is not None and not role.is_mean)
    points = tuple(one.point for one in roles.values() if one.point and not role.qualifier)
    is_merged = len(values) > 1 and values[0].at == values[-1].at
    labels = tuple(one.label for one in written)
    said = labels + column.hints
    return Field(
        sheet=page.name,
        heading=heading_of(labels, column.hints, column.unit, values),
        heading_at=next((one.at for one in written if one.label.sides), written[0].at if written else None),
        values=values[:1] if is_merged else values,
        table=table.span,
        trials=trials if len(trials) == len(roles) and not is_merged else (),
        points=points if len(points) == len(roles) and not is_merged else (),
        trial=next((one.trial for one in said if one.trial and not one.is_serial), None),
        is_mean=role.is_mean,
        variant=role.variant or next((one.variant for one in said if one.variant), None),
        is_counted=role.is_counted,
        has_named_rows=role.is_counted and all(row.labels for row in table.rows if row.number in roles),
        is_background=role.is_total,
    )


def _is_a_contrast(column: Column) -> bool:
    """True of `Hot` and `Theoretical`, which leave it to the row to say what the number is."""
    return all(written.label.words - MINOR <= OPPOSITES.keys() for written in column.headings)


def _timers(table: Table, clocks: list[Column]) -> Iterator[Column | None]:
    """For each column, the nearest clock before it, or else one that has just its rows."""
    clock = None
    for column in table.columns:
        clock = column if column in clocks else clock
        yield clock or next((one for one in clocks if one.cells.keys() == column.cells.keys()), None)


def _reconsidered(field: Field, table: Table, index: int, row: int, page: Page) -> Iterable[Field]:
    """A field that only happens to lie in a table, or that takes its meaning from the column before."""
    column = table.columns[index]
    if len(column.cells) == 1 and row == table.rows[0].number and (table.is_turned or len(table.rows) > 1):
        field = _as_a_line_of_its_own(field, column)
    if (
        len(field.values) == 1
        and field.heading.typed_unit
        and not table.is_turned
        and not any(one.is_known and not one.is_title for one in field.heading.labels)
    ):
        # `96 V` says what it is, whatever title or name stands over it.
        field = replace(
            field, heading=Heading(typed_unit=field.heading.typed_unit), heading_at=None, trials=()
        )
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
        or (_is_a_contrast(column) and not (column.unit or own[0].unit))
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


def _is_clock(column: Column, page: Page) -> bool:
    if len(column.cells) < 3:
        return False
    values = [page.values[at] for at in column.cells.values()]
    labels = [*(written.label for written in column.headings[:2]), *filter(None, [column.unit])]
    words = frozenset().union(*(label.words for label in labels))
    units = [values[1].unit, *(label.unit.text for label in labels if label.unit and label.unit.certain)]
    is_in_time = any(unit.dimension == TIME for unit in filter(None, map(parse_unit, units)))
    says_time = not words.isdisjoint(("time", "elapsed")) and "temperature" not in words
    is_in_time = is_in_time or any(label.text.lower() in ("min", "mins") for label in labels[:1])
    if is_in_time or says_time or words == {"t", "s"} or values[0].is_clock:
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


def _stated(page: Page) -> Iterator[Field]:
    for at, statements in page.statements.items():
        beside = [label for label in [page.labels.get((at[0], at[1] - 1))] if label]
        # A label to the left describes it, unless the two are headings side by side.
        if (at[0], at[1] - 1) in page.statements or _heads_numbers(page, (at[0], at[1] - 1)):
            beside = []
        unit = _unit_beside(page, at)
        for name, values in statements:
            labels = [page.parse(name), *beside]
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
