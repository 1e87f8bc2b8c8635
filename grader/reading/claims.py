"""Settling which table each number belongs to, where tables that run both ways claim it."""

from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from grader.reading.grid import Position, Span
from grader.reading.labels import Label
from grader.reading.page import Page
from grader.reading.tables import Column, Table, possible_tables
from grader.reading.values import Value

_LARGEST_REMEMBERED = 2000  # cells


class _Form(NamedTuple):
    """A page without its numbers. That is all that decides its tables, and a class has few different ones."""

    numbers: tuple[Position, ...]
    labels: tuple[tuple[Position, Label], ...]
    merged: tuple[tuple[Position, Position], ...]
    statements: tuple[Position, ...]


def find_tables(page: Page) -> list[Table]:
    """The page's tables, no two of which share a number."""
    if len(page.values) + len(page.labels) > _LARGEST_REMEMBERED:
        return _settled(page)
    form = _Form(
        tuple(page.values), tuple(page.labels.items()), tuple(page.merged.items()), tuple(page.statements)
    )
    return [
        Table(tuple([_filled(one, page) for one in table.columns]), table.rows, table.is_turned, table.span)
        for table in _tables_of(form)
    ]


@lru_cache(maxsize=500)
def _tables_of(form: _Form) -> list[Table]:
    blanks = {at: Value(at, None) for at in form.numbers}
    return _settled(
        Page("", blanks, dict(form.labels), dict(form.merged), dict.fromkeys(form.statements, ()))
    )


def _filled(column: Column, page: Page) -> Column:
    values = {row: page.values[blank.at] for row, blank in column.values.items()}
    return Column(column.headings, column.hints, column.unit, values, column.is_known)


def _settled(page: Page) -> list[Table]:
    tables = sorted(possible_tables(page), key=_strength, reverse=True)
    taken: set[Position] = set()
    kept: dict[Column, Column] = {}
    for known in (True, False):
        for column in (column for table in tables for column in table.columns if column.is_known == known):
            own = {row: value for row, value in column.values.items() if value.at not in taken}
            kept[column] = replace(column, values=own)
            taken.update(value.at for value in own.values())
    trimmed = [(table, tuple(kept[one] for one in table.columns if kept[one].values)) for table in tables]
    return [replace(table, columns=columns, span=_span(columns)) for table, columns in trimmed if columns]


def _span(columns: tuple[Column, ...]) -> Span:
    rows, across = zip(*[value.at for column in columns for value in column.values.values()], strict=True)
    return Span(min(rows), min(across), max(rows), max(across))


def _strength(table: Table) -> tuple[int, int, int]:
    """How well its headings account for its numbers. On a tie the turned table wins, being listed first."""
    known = [column for column in table.columns if column.is_known]
    full = [column for column in known if len(column.values) > 1] or known
    is_profile = all(column.headings[0].label.point for column in full)
    if is_profile and any(written.label.is_known for row in table.rows for written in row.labels):
        known = []
    numbered = sum(any(written.label.trial is not None for written in row.labels) for row in table.rows)
    return sum(len(column.values) for column in known), len(known), numbered
