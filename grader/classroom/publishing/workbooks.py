"""Writing tables as the sheets of a workbook, in which text is always text."""

import io
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

import xlsxwriter
from xlsxwriter.exceptions import FileCreateError

from grader.errors import GraderError

Value = str | float | None

_LONGEST_TAB = 31
_WIDEST = 60


@dataclass(frozen=True)
class Tab:
    name: str
    rows: Sequence[Sequence[Value]]
    """The first holds the headings. The first two columns say who each row is about."""


class _Formats(NamedTuple):
    heading: object
    heading_of_numbers: object
    id: object
    number: object


def workbook_bytes(tabs: Iterable[Tab]) -> bytes:
    try:
        return _workbook_bytes(tabs)
    except (OSError, FileCreateError) as error:  # The sheets are put together in the temporary folder.
        raise GraderError(f"A workbook cannot be made, perhaps because the disk is full. {error}") from error


def _workbook_bytes(tabs: Iterable[Tab]) -> bytes:
    stream = io.BytesIO()
    with (
        TemporaryDirectory(ignore_cleanup_errors=True) as scratch,
        xlsxwriter.Workbook(stream, {"constant_memory": True, "tmpdir": scratch}) as book,
    ):
        heading = {"bold": True, "bottom": 1, "bg_color": "#EEF2F6", "valign": "bottom"}
        # A number stands under its heading, and clear of the filter's button.
        beside_button = {"align": "right", "indent": 2}
        # A text format keeps an id's leading zeros even when the cell is edited.
        looks = heading, heading | beside_button, {"num_format": "@"}, beside_button
        formats = _Formats(*map(book.add_format, looks))
        for tab in tabs:
            _write(book.add_worksheet(_free_name(tab.name, book.sheetnames)), tab.rows, formats)
    return stream.getvalue()


def _write(sheet: Any, rows: Sequence[Sequence[Value]], formats: _Formats) -> None:
    widths = [len(str(name)) + 4 for name in rows[0]]  # With room for the filter's button.
    numeric = {column for row in rows for column, value in enumerate(row) if isinstance(value, int | float)}
    for column, name in enumerate(rows[0]):
        look = formats.heading_of_numbers if column in numeric else formats.heading
        sheet.write_string(0, column, _literal(str(name)), look)
    for row, values in enumerate(rows[1:], start=1):
        for column, value in enumerate(values):
            if isinstance(value, int | float):
                sheet.write_number(row, column, value, formats.number)
            elif value:
                sheet.write_string(row, column, _literal(value), None if column else formats.id)
                widths[column] = max(widths[column], len(value) + 2)
    for column, width in enumerate(widths):
        sheet.set_column(column, column, min(max(width, 8), _WIDEST))
    sheet.freeze_panes(1, 2)
    sheet.autofilter(0, 0, len(rows) - 1, len(widths) - 1)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
    sheet.repeat_rows(0)


def _literal(value: str) -> str:
    """XlsxWriter copies a string of the form <r>…</r> into the file as markup."""
    return f" {value}" if value.startswith("<r>") else value


def _free_name(name: str, taken: Iterable[str]) -> str:
    used = {other.casefold() for other in (*taken, "History")}
    name = re.sub(r"[\[\]:*?/\\']", " ", name)
    candidates = (name[:_LONGEST_TAB], *(f"{name[: _LONGEST_TAB - 4]} {n}" for n in range(2, len(used) + 3)))
    return next(candidate for candidate in candidates if candidate.casefold() not in used)
