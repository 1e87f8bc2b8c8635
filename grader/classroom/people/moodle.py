"""Moodle's grading worksheet in any language, known by the order of its columns.

mod/assign/gradingtable.php writes: identifier, [full name, other ids], status, [dates], [group], [marker],
grade, maximum grade, [workflow], can be changed, last modified (submission), [online text],
last modified (grade), [feedback comments]. Anonymous marking leaves out the name and the other ids.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from grader.classroom.tables import Table, decimal, heading_key

PARTICIPANT = re.compile(r"[^\W\d][^\d]*?(\d+)")

_STATUS = re.compile(
    r"stat(us|ut|o)|est(ado|atus|at)|stav|tila|durum|статус|状态|狀態|ステータス|상태|الحالة",
)
_DRAFT = re.compile(
    r"(draft|entwurf|brouillon|borrador|esborrany|bozza|rascunho|kladwerk|concept|utkast|kladde|luonnos"
    r"|wersja robocza|taslak|черновик|草稿|下書き|초안|مسودة)\s*([(（-]|$)",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Worksheet:
    """Where each column is; None for one that it lacks."""

    name: int | None
    grade: int | None
    maximum: float | None
    date: int | None
    """Of the grade. The import needs it, to tell whether a grade has changed since the download."""
    about: range
    """The columns between the name and the grade, among which are the status and the team."""
    is_translated: bool


def worksheet_of(table: Table, header: int) -> Worksheet:
    headings = table.rows[header]
    keys = [heading_key(heading) for heading in headings]
    rows = [row for row in range(header + 1, len(table.rows)) if any(table.rows[row])]
    columns = [[table.cell(row, place) for row in rows] for place in range(len(headings))]
    if {"identifier", "grade"} <= set(keys):
        name, maximum, date = (
            keys.index(key) if key in keys else None
            for key in ("fullname", "maximumgrade", "lastmodifiedgrade")
        )
        grade = None if "scale" in keys else keys.index("grade")
        status = range(keys.index("status"), keys.index("status") + 1) if "status" in keys else range(0)
        most = None if maximum is None else _shared_number(columns[maximum])
        return Worksheet(name, grade, most, date, status, is_translated=False)
    maxima = [place for place in range(2, len(headings)) if _shared_number(columns[place])]
    if not maxima:
        return Worksheet(1, None, None, None, range(0), is_translated=True)
    grade = maxima[-1] - 1
    # Statuses repeat, and names do not.
    is_anonymous = grade <= 2 or _STATUS.fullmatch(keys[1]) or 2 * len(set(columns[1])) <= len(rows)
    later = range(len(headings) - 1, grade + 1, -1)
    dates = [place for place in later if re.search(r"[(（]", headings[place])]
    dates += [place for place in later if all(re.search(r"^-$|\d:\d\d", cell) for cell in columns[place])]
    return Worksheet(
        name=None if is_anonymous else 1,
        grade=grade,
        maximum=_shared_number(columns[grade + 1]),
        date=next(iter(dates), len(headings) - 1),
        about=range(1 if is_anonymous else 2, grade),
        is_translated=True,
    )


def is_translated_worksheet(table: Table) -> bool:
    """In any language, every row starts like `Participant 1001`, and has the same maximum grade."""
    rows = [cells for cells in table.rows[1:] if any(cells)]
    starts = {cells[0].rstrip("0123456789") for cells in rows}
    if len(starts) != 1 or min(map(len, rows)) < 6 or not all(PARTICIPANT.fullmatch(r[0]) for r in rows):
        return False
    # A maximum with no decimals could be anything, so the two headings of dates must bear it out.
    has_dates = sum(bool(re.search(r"[(（]", heading)) for heading in table.rows[0]) >= 2
    maximum = r"\d+([.,]\d+)?" if has_dates else r"\d+[.,]\d+"
    columns = (set(column) for column in zip(*rows, strict=False))
    return any(len(cells) == 1 and re.fullmatch(maximum, min(cells)) for cells in columns)


def is_draft(cells: Sequence[str]) -> bool:
    """Whether one of a row's cells is the status of work that has not been submitted."""
    return any(map(_DRAFT.match, cells))


def _shared_number(cells: Sequence[str]) -> float | None:
    return decimal(cells[0]) if len(set(cells)) == 1 else None
