"""Each run of numbers on a sheet with all that is written about it, before anyone knows the experiment."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from statistics import mode
from typing import NamedTuple

from grader.reading.grid import Position, Span, address, column_letters
from grader.reading.labels import Label
from grader.reading.page import Page, is_even, is_rising
from grader.reading.rows import Kept, Role, roles_of
from grader.reading.tables import Column, Table, find_tables
from grader.reading.values import Value
from grader.reading.vocabulary import MINOR, OPPOSITES
from reference.units import TIME, parse_unit


class Heading(NamedTuple):
    labels: tuple[Label, ...] = ()
    """The nearest first."""
    hints: tuple[Label, ...] = ()
    """Text that may or may not be meant for it."""
    unit: Label | None = None
    """A unit in a cell of its own."""
    typed_unit: str = ""
    """A unit typed after the numbers."""

    @property
    def text(self) -> str:
        labels = [*reversed(self.labels), *filter(None, [self.unit])]
        return " / ".join(" ".join(label.text.split())[:80] for label in labels)


@dataclass(frozen=True, eq=False, kw_only=True)
class Field:
    """A column, a row or a lone number."""

    sheet: str
    heading: Heading
    heading_at: Position | None
    values: tuple[Value, ...]
    table: Span
    trials: tuple[int, ...] = ()
    """One for each value. Empty for a value that stands alone."""
    points: tuple[int, ...] = ()
    """One for each value, where they run over the thermocouples and not over the trials."""
    times: tuple[Value | None, ...] = ()
    """One for each value, where its table has a column of times."""
    is_clock: bool = False
    """This is that column."""
    trial: int | None = None
    """The trial that a heading, a caption or the sheet's name says it all belongs to."""
    is_mean: bool = False
    """It is in a row or column of averages."""
    variant: str | None = None
    """The experiment that its row or heading names."""
    is_counted: bool = False
    """Nothing on the sheet calls its values trials: they were only counted."""
    is_background: bool = False
    """It is no reading and no result: a line of the apparatus's specification, say."""

    @property
    def cells(self) -> str:
        first, last = self.values[0].at, self.values[-1].at
        return address(self.sheet, first) + (f":{column_letters(last[1])}{last[0]}" if last != first else "")

    @cached_property
    def numbers(self) -> list[float]:
        return [value.number for value in self.values if value.number is not None]

    def __str__(self) -> str:
        return f"{self.cells} (“{self.heading.text}”)" if self.heading.text else self.cells

    @property
    def origin(self) -> tuple[str, Position]:
        """Its first cell, by which it is known however it is renumbered or rescaled."""
        return self.sheet, self.values[0].at

    def only(self, indexes: Iterable[int]) -> "Field":
        kept = list(indexes)
        return replace(
            self,
            values=tuple(self.values[index] for index in kept),
            trials=self.trials and tuple(self.trials[index] for index in kept),
            points=self.points and tuple(self.points[index] for index in kept),
            times=self.times and tuple(self.times[index] for index in kept),
        )


def find_fields(page: Page, parse: Callable[[str], Label]) -> list[Field]:
    """Every number on the page is in exactly one field."""
    tables = sorted(find_tables(page), key=_strength, reverse=True)
    taken: set[Position] = set()
    kept: dict[Column, dict[int, Value]] = {}
    for known in (True, False):
        for column in (column for table in tables for column in table.columns if column.is_known == known):
            kept[column] = {row: value for row, value in column.values.items() if value.at not in taken}
            taken.update(value.at for value in column.values.values())
    fields = [field for table in tables for field in _table_fields(page.name, table, kept)]
    fields += _unheaded(page, {value.at for field in fields for value in field.values})
    fields += _stated(page, parse)
    return sorted(fields, key=lambda field: field.table[:2])


def _strength(table: Table) -> tuple[int, int, int]:
    """How well its headings account for its numbers. On a tie the turned table wins, being listed first."""
    known = [column for column in table.columns if column.is_known]
    full = [column for column in known if len(column.values) > 1] or known
    is_profile = all(column.headings[0].label.point for column in full)
    if is_profile and any(written.label.is_known for row in table.rows for written in row.labels):
        known = []
    numbered = sum(any(written.label.trial is not None for written in row.labels) for row in table.rows)
    return sum(len(column.values) for column in known), len(known), numbered


def _table_fields(sheet: str, table: Table, kept: Kept) -> Iterator[Field]:
    columns = [column for column in table.columns if kept[column]]
    if not columns:
        return
    rows, across = zip(*(value.at for column in columns for value in kept[column].values()), strict=True)
    span = Span(min(rows), min(across), max(rows), max(across))
    clocks = [column for column in columns if _is_clock(column)]
    roles = roles_of(table, kept, has_clock=bool(clocks))
    clock = None
    for before, column in zip([None, *columns], columns, strict=False):
        clock = column if column in clocks else clock
        timer = clock or next((one for one in clocks if one.values.keys() == column.values.keys()), None)
        for part in _parts(kept[column], roles):
            field = _field(
                sheet, span, column, [roles[row] for row in part], [kept[column][row] for row in part]
            )
            if timer and not field.is_mean and len(field.values) == len(part):
                field = replace(field, times=tuple(map(timer.values.get, part)), is_clock=column is timer)
            if column.values.keys() == {table.rows[0].number} and (table.is_turned or len(table.rows) > 1):
                field = _as_a_line_of_its_own(field, column)
            if field.is_mean and column in columns[:2] and len(columns) > 2:
                field = _as_some_other_mean(field, column, table, part[0])
            yield from _parted_by_unit(
                _as_mean_of(field, before) if before and _is_bare_mean(field) else field
            )


def _parts(values: Mapping[int, Value], roles: Mapping[int, Role]) -> Iterable[list[int]]:
    """A column's rows, parted where they are not all trials of one thing."""
    parts: dict[tuple[Label | None, bool, str | None], list[int]] = {}
    for row in filter(roles.__contains__, values):
        role = roles[row]
        parts.setdefault((role.qualifier and role.qualifier.label, role.is_mean, role.variant), []).append(
            row
        )
    return parts.values()


def _field(sheet: str, span: Span, column: Column, roles: list[Role], values: list[Value]) -> Field:
    role = roles[0]
    written = [*column.headings]
    if role.qualifier:
        written.insert(1 if column.is_known and not _is_a_contrast(column) else 0, role.qualifier)
    labels = [one.label for one in written]
    is_merged = len(values) > 1 and len({value.at for value in values}) == 1
    is_numbered = not role.is_mean and not is_merged and all(one.trial is not None for one in roles)
    return Field(
        sheet=sheet,
        heading=_heading(labels, column.hints, column.unit, values),
        heading_at=next((one.at for one in written if one.label.sides), written[0].at if written else None),
        values=tuple(values[:1] if is_merged else values),
        table=span,
        trials=tuple(one.trial or 0 for one in roles) if is_numbered else (),
        points=tuple(one.point or 0 for one in roles)
        if all(one.point for one in roles) and not (is_merged or role.qualifier)
        else (),
        trial=next((one.trial for one in [*labels, *column.hints] if one.trial and not one.is_serial), None),
        is_mean=role.is_mean,
        is_counted=role.is_counted,
        variant=role.variant or next((one.variant for one in [*labels, *column.hints] if one.variant), None),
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
    heading = _heading(own, (*others, *column.hints), column.unit, list(field.values))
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
    heading = _heading([means[0].label], (), column.unit, list(field.values))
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


def _heading(
    labels: list[Label], hints: tuple[Label, ...], unit: Label | None, values: list[Value]
) -> Heading:
    typed = [value.unit for value in values if value.unit]
    return _sorted_heading(tuple(labels), hints, unit, mode(typed) if typed else "")


@lru_cache(maxsize=20_000)
def _sorted_heading(
    labels: tuple[Label, ...], hints: tuple[Label, ...], unit: Label | None, typed: str
) -> Heading:
    own = [label for label in labels if label.sides or label.unit or label.power]
    if any(label.is_known and not label.is_formula and label.words - {"experimental"} for label in own):
        hints = (*(label for label in own if label.is_formula), *hints)
        own = [label for label in own if not label.is_formula]
    if len(own) > 1 and own[1].is_symbol and not own[0].is_symbol and own[0].sides:
        own[:2] = own[1], own[0]
    # Further up there may be a title or a student's name, which says nothing against a column.
    kept = [
        label for i, label in enumerate(own) if not i or label.is_known or label.unit or not own[0].is_known
    ]
    others = [label for label in own if label not in kept]
    return Heading(tuple(kept), (*others, *hints), unit, typed)


def _is_clock(column: Column) -> bool:
    values = list(column.values.values())
    if len(values) < 3:
        return False
    labels = (*(written.label for written in column.headings[:2]), *filter(None, [column.unit]))
    if values[0].is_clock or _speaks_of_time(labels, values[1].unit):
        return is_rising([value.number for value in values])
    is_bare_t = len(values) > 5 and [label.text for label in labels] == ["t"]
    return is_bare_t and is_even([value.number or 0 for value in values])


@lru_cache(maxsize=5000)
def _speaks_of_time(labels: tuple[Label, ...], typed_unit: str) -> bool:
    units = [label.unit.text for label in labels if label.unit and label.unit.certain] + [typed_unit]
    words = frozenset().union(*(label.words for label in labels))
    in_time = any((unit := parse_unit(text)) and unit.dimension == TIME for text in units)
    return in_time or ("time" in words and "temperature" not in words) or words == {"t", "s"}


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
        yield Field(
            sheet=page.name, heading=Heading(), heading_at=None, values=values, table=span, trials=trials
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
                heading=_heading(labels, (), unit, list(values)),
                heading_at=at,
                values=values,
                table=Span(*at, *at),
                trials=tuple(range(1, len(values) + 1)) if len(values) > 1 else (),
                is_counted=True,
                trial=next((label.trial for label in labels if label.trial), None),
                variant=next((label.variant for label in labels if label.variant), None),
            )
