"""Dividing a sheet among the titles and captions that stand over its numbers."""

import re
from bisect import bisect_right
from collections.abc import Container, Iterable
from dataclasses import dataclass, replace
from itertools import islice

from grader.reading.grid import Position, Span
from grader.reading.layout.fields import Field
from grader.reading.layout.headings import Written
from grader.reading.layout.page import Page
from grader.reading.text.labels import Label

_MOST_SIGNS_IN_A_ROW = 20
_SPECIFICATIONS = re.compile(
    r"(?i)\W*(?:\w+\W+){0,2}(?:spec(?:ification)?s?|ratings?)\b|(?:apparatus|equipment)\W*$"
)
_CAPTION = re.compile(
    rf"{_SPECIFICATIONS.pattern}|(?:observation|reading|result|calculation|measurement)s?\b"
)


@dataclass(frozen=True, eq=False)
class Section:
    """The numbers under one title."""

    page: Page
    fields: tuple[Field, ...]
    titles: tuple[Label, ...]
    """Its own title, then those further up the sheet, and last the sheet's name."""
    variant: str | None = None


class Signs:
    """Text that holds for all that is below it, until the next of its kind."""

    def __init__(self, signs: Iterable[tuple[Position, Label]]) -> None:
        self._by_row: dict[int, list[Written]] = {}
        for at, label in sorted(signs, key=lambda sign: sign[0]):
            self._by_row.setdefault(at[0], []).append(Written(label, at))
        self._rows = list(self._by_row)

    def over(self, field: Field) -> Written | None:
        row, column = field.values[0].at
        if not self._rows:
            return None
        end = bisect_right(self._rows, row)
        above = [self._by_row[r][:_MOST_SIGNS_IN_A_ROW] for r in reversed(self._rows[max(end - 20, 0) : end])]
        for signs in above:
            if reached := [sign for sign in signs if sign.at[1] <= field.table.right]:
                own = [sign for sign in reached if sign.at[1] >= field.table.left - 1] or reached
                return next((sign for sign in reversed(own) if sign.at[1] <= column), own[0])
        return above[0][0] if above else None


def divide(page: Page, fields: list[Field], sheet_name: Label) -> list[Section]:
    fields = _with_specifications(page, _with_trials(page, fields, sheet_name))
    headings = {
        field.heading_at
        for field in fields
        if field.heading.labels and field.heading.labels[0].is_known and not _touches_a_title(page, field)
    }
    # `Parallel flow` at the start of a row speaks for that row alone.
    in_tables = {
        row for field in fields if field.variant for row in range(field.table.top, field.table.bottom + 1)
    }
    titles = {
        at: label
        for at, label in page.labels.items()
        if label.is_title and (at not in headings or len(label.words) > 3) and at not in page.statements
        if not (label.variant and at[0] in in_tables)
    }
    signs, first = Signs(titles.items()), min(titles, default=(0, 0))
    parts: dict[tuple[Position, str | None], list[Field]] = {}
    heads_the_sheet = len(titles) == 1 and all(first[0] < field.table.top for field in fields)
    for field in fields:
        sign = None if heads_the_sheet else signs.over(field)
        title_at = first if heads_the_sheet else sign.at if sign else (0, 0)
        parts.setdefault((title_at, field.variant), []).append(field)
    in_order = sorted(titles)[:_MOST_SIGNS_IN_A_ROW]
    return [
        Section(
            page,
            tuple(part),
            (*(titles[one] for one in [at, *reversed(in_order)] if one in titles and one <= at), sheet_name),
            variant,
        )
        for (at, variant), part in sorted(parts.items(), key=lambda item: item[0][0])
    ]


def _touches_a_title(page: Page, field: Field) -> bool:
    """With no blank row after it, a title looks like the upper line of the first column's heading."""
    at, table = field.heading_at, field.table
    if at is None or len(field.heading.labels) < 2 or at[1] != table.left:
        return False
    label = page.labels.get(at)
    if label is None or not label.is_title or label.variant or label is field.heading.labels[0]:
        return False
    beside = ((at[0], column) for column in range(table.left + 1, table.right + 1))
    return not any(place in page.labels or place in page.values for place in beside)


def _with_trials(page: Page, fields: list[Field], sheet_name: Label) -> list[Field]:
    """Give lone values and time series the trial of the caption above them, or of the sheet's name."""
    numbered = {at: label for at, label in page.labels.items() if label.trial and not label.is_serial}
    tables = (
        {field.table for field in fields if len(field.trials) > 1 and not field.times} if numbered else set()
    )
    captions = [(at, label) for at, label in numbered.items() if _is_a_caption(at, label, numbered, tables)]
    if not captions and not sheet_name.trial:
        return fields
    signs = Signs(captions)
    placed = []
    for field in fields:
        if field.trial is None and (not field.trials or field.times or field.is_counted):
            sign = signs.over(field)
            field = replace(field, trial=sign.label.trial if sign else sheet_name.trial)
        placed.append(field)
    return placed


def _is_a_caption(at: Position, label: Label, numbered: Container[Position], tables: set[Span]) -> bool:
    """Whether `Trial 2` speaks for the lines below it, and not for one row, one column or one number."""
    row, column = at
    near = [(row + step, column) for step in (-1, 1)] + [(row, column + step) for step in (-1, 1)]
    if label.sides:
        is_a_heading = label.is_known and any(token.kind == "symbol" for token in label.sides[0])
        return not is_a_heading and not all(place in numbered for place in near[2:])
    return not any(place in numbered for place in near) and not any(
        table.top - 1 <= row <= table.bottom for table in islice(tables, _MOST_SIGNS_IN_A_ROW)
    )


def _starts_a_specification(label: Label) -> bool:
    return bool(_SPECIFICATIONS.match(label.text))


def _with_specifications(page: Page, fields: list[Field]) -> list[Field]:
    if not page.find(_starts_a_specification):
        return fields
    captions = [
        (at, label)
        for at, label in page.labels.items()
        if _CAPTION.match(label.text) and at not in page.statements
    ]
    signs = Signs(captions)
    last_under: dict[Written | None, Field] = {}
    marked = []
    for field in fields:
        sign = signs.over(field)
        before = last_under.get(sign)
        # The list ends at a blank row, or where a table begins.
        is_listed = not field.trials and (
            before is None or (before.is_background and field.table.top <= before.table.bottom + 1)
        )
        is_listed = is_listed and sign is not None and bool(_SPECIFICATIONS.match(sign.label.text))
        marked.append(replace(field, is_background=True) if is_listed else field)
        last_under[sign] = marked[-1]
    return marked
