"""Sheets as the files that a student hands in. The same sheets always give the same bytes."""

import csv
import io
from datetime import datetime

import xlsxwriter

from tests.simulation.sheet import Formula, Heading

HEADING_STYLE = {
    "bold": True,
    "bottom": 1,
    "bg_color": "#EEF2F6",
    "text_wrap": True,
    "align": "right",
    "valign": "bottom",
}


def as_xlsx(*sheets, calculated=True):
    """Without `calculated`, each formula's saved value is 0, as when no spreadsheet has opened the file."""
    data = io.BytesIO()
    with xlsxwriter.Workbook(data, {"in_memory": True}) as book:
        book.set_properties({"created": datetime(2026, 1, 1)})
        title, heading = book.add_format({"bold": True, "font_size": 13}), book.add_format(HEADING_STYLE)
        for sheet in sheets:
            page = book.add_worksheet(sheet.tab)
            _set_widths(page, sheet.rows)
            for row, values in enumerate(sheet.rows):
                for column, value in enumerate(values):
                    if isinstance(value, Formula):
                        page.write_formula(row, column, value.text, None, value.value if calculated else 0)
                    else:
                        style = heading if isinstance(value, Heading) else title if row == 0 else None
                        page.write(row, column, value, style)
    return data.getvalue()


def _set_widths(page, rows):
    page.set_landscape()
    page.fit_to_pages(1, 0)
    labels = [row[0] for row in rows if len(row) > 1]
    page.set_column(0, 0, max(len(str(label)) for label in labels) + 2)
    page.set_column(1, max(map(len, rows)), 12)


def as_csv(sheet):
    """In UTF-8 with a byte order mark, as Excel saves it."""
    text = io.StringIO()
    csv.writer(text).writerows([_plain(value) for value in row] for row in sheet.rows)
    return text.getvalue().encode("utf-8-sig")


def _plain(value):
    value = value.value if isinstance(value, Formula) else value
    return value if isinstance(value, str) else f"{value:.12g}"
