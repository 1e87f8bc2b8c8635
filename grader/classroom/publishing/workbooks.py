"""Writing tables as the sheets of a workbook, in which text is always text."""

import io
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import DEFAULT_FONT, Alignment, Border, Font, NamedStyle, PatternFill, Side
from openpyxl.utils import get_column_letter

from grader.errors import GraderError
from grader.reports.spreadsheets import free_name, put

Value = str | float | None

_WIDEST = 60


@dataclass(frozen=True)
class Tab:
    name: str
    rows: Sequence[Sequence[Value]]
    """The first holds the headings. The first two columns say who each row is about."""


def workbook_bytes(tabs: Iterable[Tab]) -> bytes:
    book, stream = Workbook(write_only=True), io.BytesIO()
    for style in _styles():
        book.add_named_style(style)
    try:
        for tab in tabs:
            _write(book.create_sheet(free_name(tab.name, book.sheetnames)), tab.rows)
        book.save(stream)
    except OSError as error:  # The sheets are put together in the temporary folder.
        raise GraderError(f"A workbook cannot be made, perhaps because the disk is full. {error}") from error
    return stream.getvalue()


def _styles() -> list[NamedStyle]:
    heading: dict[str, Any] = {
        "font": Font(name="Calibri", size=11, bold=True),
        "border": Border(bottom=Side("thin")),
        "fill": PatternFill("solid", fgColor="EEF2F6"),
    }
    # A number stands under its heading, and clear of the filter's button.
    beside_button = Alignment(horizontal="right", indent=2)
    return [
        NamedStyle("Heading of text", **heading),
        NamedStyle("Heading of numbers", alignment=beside_button, **heading),
        # A text format keeps an id's leading zeros even when the cell is edited.
        NamedStyle("Id", font=DEFAULT_FONT, number_format="@"),
        NamedStyle("Number", font=DEFAULT_FONT, alignment=beside_button),
    ]


def _write(sheet: Any, rows: Sequence[Sequence[Value]]) -> None:
    def cell(value: Value, style: str) -> Any:
        written = put(WriteOnlyCell(sheet), value)
        written.style = style
        return written

    headings, *body = rows
    styles = []
    for place, (heading, *values) in enumerate(zip(*rows, strict=True), start=1):
        # With room for the filter's button.
        width = max(8, len(str(heading)) + 5, *(len(text) + 3 for text in values if isinstance(text, str)))
        sheet.column_dimensions[get_column_letter(place)].width = min(width, _WIDEST)
        has_numbers = any(isinstance(value, int | float) for value in values)
        styles.append("Number" if has_numbers else "Id" if place == 1 else "Normal")
    sheet.freeze_panes = "C2"
    sheet.auto_filter.ref = f"A1:{get_column_letter(len(headings))}{len(rows)}"
    sheet.page_setup.orientation, sheet.page_setup.fitToHeight = "landscape", 0
    sheet.sheet_properties.pageSetUpPr.fitToPage = True
    sheet.print_title_rows = "1:1"
    sheet.append(
        cell(heading, "Heading of numbers" if style == "Number" else "Heading of text")
        for heading, style in zip(headings, styles, strict=True)
    )
    # A row is written out as it is appended, so one cell can serve its whole column.
    columns = [cell(None, style) for style in styles]
    for row in body:
        sheet.append(
            None if one in (None, "") else put(to, one) for to, one in zip(columns, row, strict=True)
        )
