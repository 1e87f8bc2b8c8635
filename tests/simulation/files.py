"""Sheets as the files that a student hands in. The same sheets always give the same bytes."""

import csv
import io
from datetime import datetime
from decimal import Decimal
from itertools import zip_longest

import xlsxwriter

from tests.simulation.sheet import Formula, Heading

TITLE_STYLE = {"bold": True, "font_size": 13}
HEADING_STYLE = {"bold": True, "bottom": 1, "bg_color": "#EEF2F6", "align": "right"}


def as_xlsx(*sheets, calculated=True):
    """Without `calculated`, each formula's saved value is 0, as when no spreadsheet has opened the file."""
    data = io.BytesIO()
    with xlsxwriter.Workbook(data, {"in_memory": True}) as book:
        book.set_properties({"created": datetime(2026, 1, 1)})
        title, heading = book.add_format(TITLE_STYLE), book.add_format(HEADING_STYLE)
        for sheet in sheets:
            page = book.add_worksheet(sheet.tab)
            _fit(page, sheet.rows)
            for row, values in enumerate(sheet.rows):
                for column, value in enumerate(values):
                    if isinstance(value, Formula):
                        style = book.add_format({"num_format": _four_figures(value.value)})
                        page.write_formula(row, column, value.text, style, value.value if calculated else 0)
                    else:
                        style = heading if isinstance(value, Heading) else title if row == 0 else None
                        page.write(row, column, value, style)
    return data.getvalue()


def _fit(page, rows):
    """Each column is as wide as its text. A line that stands alone may run on."""
    page.set_landscape()
    page.fit_to_pages(1, 0)
    for index, column in enumerate(zip_longest(*(row for row in rows if len(row) > 1))):
        page.set_column(index, index, max([10, *(len(text) + 3 for text in column if isinstance(text, str))]))


def _four_figures(value):
    decimals = 3 - Decimal(value).adjusted()
    return f"{0:.{max(decimals, 0)}f}" if -2 <= decimals <= 7 else "0.000E+00"


def as_csv(sheet):
    """In UTF-8 with a byte order mark, as Excel saves it."""
    text = io.StringIO()
    csv.writer(text).writerows([_plain(value) for value in row] for row in sheet.rows)
    return text.getvalue().encode("utf-8-sig")


def _plain(value):
    value = value.value if isinstance(value, Formula) else value
    return value if isinstance(value, str) else f"{value:.12g}"
