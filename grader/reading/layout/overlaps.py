"""Settling which table each number belongs to, where tables that run both ways claim it."""

from dataclasses import replace

from grader.reading.grid import Position, Span
from grader.reading.layout.page import Page
from grader.reading.layout.tables import Column, Table, possible_tables


def find_tables(page: Page) -> list[Table]:
    """The page's tables, no two of which share a number."""
    tables = sorted(possible_tables(page), key=_strength, reverse=True)
    taken: set[Position] = set()
    kept: dict[Column, Column] = {}
    for known in (True, False):
        for column in (column for table in tables for column in table.columns if column.is_known == known):
            own = {row: at for row, at in column.cells.items() if at not in taken}
            kept[column] = replace(column, cells=own)
            taken.update(own.values())
    trimmed = [(table, tuple(kept[one] for one in table.columns if kept[one].cells)) for table in tables]
    return [replace(table, columns=columns, span=_span(columns)) for table, columns in trimmed if columns]


def _span(columns: tuple[Column, ...]) -> Span:
    rows, across = zip(*[at for column in columns for at in column.cells.values()], strict=True)
    return Span(min(rows), min(across), max(rows), max(across))


def _strength(table: Table) -> tuple[int, int, int]:
    """How well its headings account for its numbers. On a tie the turned table wins, being listed first."""
    known = [column for column in table.columns if column.is_known]
    full = [column for column in known if len(column.cells) > 1] or known
    is_profile = all(column.headings[0].label.point for column in full)
    if is_profile and any(written.label.is_known for row in table.rows for written in row.labels):
        known = []
    numbered = sum(any(written.label.trial is not None for written in row.labels) for row in table.rows)
    return sum(len(column.cells) for column in known), len(known), numbered
