"""Writing a new workbook with openpyxl: text that stays text, names that Excel allows, and saving."""

import io
import math
import re
from collections.abc import Iterable
from datetime import datetime
from itertools import count
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from openpyxl import Workbook
from openpyxl.worksheet._writer import WorksheetWriter
from openpyxl.writer.excel import ExcelWriter

from grader.reports.console import printable

_LONGEST_NAME = 31


def put(cell: Any, value: str | float | None) -> Any:
    """Give `cell` its value, and return it. A name beginning with = does not become a formula."""
    if isinstance(value, str) and value:
        # Excel would read _x000A_ as the code of a character.
        cell.value = re.sub(r"_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", printable(value))
        cell.data_type = "s"
    else:
        cell.value = value if isinstance(value, int | float) and math.isfinite(value) else None
    return cell


def free_name(name: str, taken: Iterable[str], suffix: str = "") -> str:
    """The nearest name to `name` and `suffix` that another sheet can have."""
    used = {other.casefold() for other in (*taken, "History")}  # Excel reserves that one.
    name = re.sub(r"[\[\]:*?/\\]|^'|'$", " ", printable(name))
    endings = (suffix + (f" ({n})" if n > 1 else "") for n in count(1))
    names = ((name[: _LONGEST_NAME - len(ending)] or "Sheet") + ending for ending in endings)
    return next(one for one in names if one.casefold() not in used)


def empty_workbook() -> Workbook:
    book = Workbook()
    book.remove(book.worksheets[0])
    return book


def saved(book: Workbook) -> bytes:
    """The same workbook always gives the same bytes, and no part of it touches the disk."""
    if not book.worksheets:
        book.create_sheet()
    book.properties.creator = None
    book.properties.created = book.properties.modified = datetime(2000, 1, 1)
    stream = io.BytesIO()
    _InMemoryWriter(book, _UndatedZip(stream, "w")).save()
    return stream.getvalue()


class _UndatedZip(ZipFile):
    def writestr(self, name: Any, data: Any) -> None:  # type: ignore[override]
        super().writestr(ZipInfo(name), data, ZIP_DEFLATED)


class _InMemoryWriter(ExcelWriter):
    """openpyxl's own puts each sheet in a temporary file, and the self-check keeps no student's work."""

    _archive: ZipFile

    def write_worksheet(self, ws: Any) -> None:
        writer = WorksheetWriter(ws, io.BytesIO())
        writer.write()
        ws._drawing, ws._rels = None, writer._rels  # type: ignore[attr-defined]
        self._archive.writestr(ws.path[1:], writer.read())
        self.manifest.append(ws)
