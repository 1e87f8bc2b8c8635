"""Feedback inside the student's own file, in its own format wherever that can be kept.

openpyxl would drop saved values, charts and shapes, so the parts of the file are patched where they stand.
"""

from contextlib import suppress
from typing import NamedTuple
from xml.parsers.expat import ExpatError
from zipfile import BadZipFile

from grader.errors import UnreadableError
from grader.reading.files import open_book
from grader.reading.files.limits import RefusedError
from grader.reading.files.ods import is_ods
from grader.reading.grid import Book, column_letters
from grader.reports.annotating.delimited import annotate_delimited
from grader.reports.annotating.markings import earlier_summaries, markings, summary
from grader.reports.annotating.ods import annotate_ods
from grader.reports.annotating.package import Package
from grader.reports.annotating.xlsx import annotate_xlsx, suffix_of
from grader.results import Result

# A file may be readable although a part that only patching needs is absent or broken.
_UNPATCHABLE = (BadZipFile, ExpatError, LookupError, RefusedError, SyntaxError, ValueError, RecursionError)


class Annotated(NamedTuple):
    content: bytes
    suffix: str
    """What the content is: .xlsx, .xlsm, .ods or .csv, or one of Excel's templates."""


def annotate(data: bytes, result: Result) -> Annotated:
    """The file `data` with its marked cells coloured, a note on each mistake, and a summary sheet.

    A csv gets the summary as further rows. An xls, or a workbook that cannot be patched, comes back as an
    xlsx of its values. A typed report, or a file that cannot be opened, gives the summary alone.
    A file that was returned before, and has been handed in again, first loses that feedback.
    """
    rows = summary(result)
    try:
        book = open_book(data, result.file)
    except UnreadableError:
        book = None
    if book is None or book.is_a_report:
        return Annotated(annotate_xlsx(Package(_rebuilt(Book(()))), {}, rows), ".xlsx")
    marked, old = markings(result, book), earlier_summaries(book)
    if data.startswith(b"PK\x03\x04"):
        with suppress(*_UNPATCHABLE):
            package = Package(data)
            if is_ods(package.archive):
                return Annotated(annotate_ods(package, marked, rows, old), ".ods")
            return Annotated(annotate_xlsx(package, marked, rows, old), suffix_of(package))
    elif not data.startswith(b"\xd0\xcf\x11\xe0"):
        return Annotated(annotate_delimited(data, rows), ".csv")
    book = Book(tuple(sheet for sheet in book.sheets if sheet.name not in old))
    return Annotated(annotate_xlsx(Package(_rebuilt(book)), marked, rows), ".xlsx")


def _rebuilt(book: Book) -> bytes:
    """Values alone: the student's own file still has the formulas."""
    from grader.reports.spreadsheets import empty_workbook, free_name, put, saved

    workbook = empty_workbook()
    for sheet in book.sheets:
        copy = workbook.create_sheet(free_name(sheet.name, workbook.sheetnames))
        for column in {column for _, column in sheet.cells}:
            copy.column_dimensions[column_letters(column)].width = 13
        for (row, column), cell in sheet.cells.items():
            written = put(copy.cell(row, column), cell.value)
            if cell.percent:
                written.number_format = "0.00%"
    return saved(workbook)
