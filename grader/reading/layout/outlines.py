"""A page's tables cut into fields, before the numbers are filled in.

A class fills in few different forms, so an outline is kept from file to file. It is made from the form alone,
and so cannot carry one student's numbers to the next.
"""

from collections.abc import Hashable, Iterable, Iterator, Mapping
from functools import lru_cache
from typing import NamedTuple

from grader.reading.grid import Position
from grader.reading.layout.fields import Heading, heading_of
from grader.reading.layout.overlaps import find_tables
from grader.reading.layout.page import LARGEST_REMEMBERED, Page
from grader.reading.layout.row_roles import Evidence, Role, roles_of
from grader.reading.layout.tables import Column, Table
from grader.reading.text.labels import Label
from grader.reading.text.values import Value
from grader.reading.text.vocabulary import MINOR, OPPOSITES
from reference.units import TIME, parse_unit


class Blank(NamedTuple):
    """A field of a table, without its numbers."""

    column: int
    """Its index in the table."""
    rows: tuple[int, ...]
    cells: tuple[Position, ...]
    labels: tuple[Label, ...]
    heading: Heading
    """As it is if no unit is typed after the numbers."""
    heading_at: Position | None
    trials: tuple[int, ...]
    points: tuple[int, ...]
    trial: int | None
    is_mean: bool
    variant: str | None
    is_counted: bool
    is_total: bool


class Outline:
    def __init__(self, table: Table) -> None:
        self.table = table
        self.long_columns = {one: _is_headed_as_time(one) for one in table.columns if len(one.cells) > 2}
        """Those long enough to hold the times of a series, and whether their headings say that they do."""
        self._blanks: dict[Evidence, list[Blank]] = {}

    def blanks(self, evidence: Evidence) -> list[Blank]:
        if evidence not in self._blanks:
            self._blanks[evidence] = list(_blanks(self.table, roles_of(self.table, evidence)))
        return self._blanks[evidence]


class _Form(NamedTuple):
    """A page without its numbers."""

    numbers: tuple[Position, ...]
    labels: tuple[tuple[Position, Label], ...]
    merged: tuple[tuple[Position, Position], ...]
    statements: tuple[Position, ...]


def outlines_of(page: Page) -> list[Outline]:
    form = _Form(
        tuple(page.values), tuple(page.labels.items()), tuple(page.merged.items()), tuple(page.statements)
    )
    return _outlines(form) if len(form.numbers) + len(form.labels) > LARGEST_REMEMBERED else _remembered(form)


def _outlines(form: _Form) -> list[Outline]:
    values = {at: Value(at, None) for at in form.numbers}
    page = Page("", values, dict(form.labels), dict(form.merged), dict.fromkeys(form.statements, ()))
    return list(map(Outline, find_tables(page)))


_remembered = lru_cache(maxsize=500)(_outlines)


def _blanks(table: Table, roles: Mapping[int, Role]) -> Iterator[Blank]:
    parts = {rows: _parts(rows, roles) for rows in {tuple(column.cells) for column in table.columns}}
    for index, column in enumerate(table.columns):
        yield from (_blank(index, column, part) for part in parts[tuple(column.cells)])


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
        kind = role.qualifier and role.qualifier.label, role.is_mean, role.variant
        alike.setdefault(kind, []).append(row)
    parts = []
    for found in alike.values():
        role = roles[found[0]]
        trials = tuple(trial for row in found if (trial := roles[row].trial) is not None and not role.is_mean)
        points = tuple(point for row in found if (point := roles[row].point) and not role.qualifier)
        parts.append(
            _Part(tuple(found), role, *(one if len(one) == len(found) else () for one in (trials, points)))
        )
    return parts


def _blank(index: int, column: Column, part: _Part) -> Blank:
    role, cells, written = part.role, tuple(map(column.cells.__getitem__, part.rows)), column.headings
    if role.qualifier:
        place = int(column.is_known and not is_a_contrast(column))
        written = (*written[:place], role.qualifier, *written[place:])
    labels = tuple(one.label for one in written)
    said = labels + column.hints
    is_merged = len(cells) > 1 and cells[0] == cells[-1]
    return Blank(
        column=index,
        rows=part.rows,
        cells=cells[:1] if is_merged else cells,
        labels=labels,
        heading=heading_of(labels, column.hints, column.unit, ()),
        heading_at=next((one.at for one in written if one.label.sides), written[0].at if written else None),
        trials=() if is_merged else part.trials,
        points=() if is_merged else part.points,
        trial=next((one.trial for one in said if one.trial and not one.is_serial), None),
        is_mean=role.is_mean,
        variant=role.variant or next((one.variant for one in said if one.variant), None),
        is_counted=role.is_counted,
        is_total=role.is_total,
    )


def is_a_contrast(column: Column) -> bool:
    """True of `Hot` and `Theoretical`, which leave it to the row to say what the number is."""
    return all(written.label.words - MINOR <= OPPOSITES.keys() for written in column.headings)


def _is_headed_as_time(column: Column) -> bool:
    labels = [*(written.label for written in column.headings[:2]), *filter(None, [column.unit])]
    words = frozenset().union(*(label.words for label in labels))
    in_time = any(is_a_time(label.unit.text) for label in labels if label.unit and label.unit.certain)
    says_time = not words.isdisjoint(("time", "elapsed")) and "temperature" not in words
    return in_time or says_time or words == {"t", "s"}


def is_a_time(unit: str) -> bool:
    return (parsed := parse_unit(unit)) is not None and parsed.dimension == TIME
