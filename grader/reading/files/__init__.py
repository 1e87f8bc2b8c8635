"""From the bytes of a file to a grid of cells. The format is told by the content, never by the name."""

import csv
import sys
import zipfile
import zlib
from contextlib import suppress
from importlib.util import find_spec
from itertools import islice
from xml.etree.ElementTree import ParseError

from grader.errors import UnreadableError
from grader.reading.files import illustrations, limits, refusals
from grader.reading.files.archive import Archive
from grader.reading.files.calculation import calculate_unsaved
from grader.reading.files.charts import Chart
from grader.reading.files.decoding import decode
from grader.reading.files.delimited import read_delimited
from grader.reading.files.illustrations import Comment, Illustration, Illustrations, PdfPage, Picture, Unshown
from grader.reading.files.limits import RefusedError, past_limit
from grader.reading.files.ods import is_ods, read_ods
from grader.reading.files.xlsx import is_xlsx, read_xlsx
from grader.reading.grid import Book

__all__ = [
    "Chart",
    "Comment",
    "Illustrations",
    "PdfPage",
    "Picture",
    "can_hold_charts",
    "open_book",
    "pictures",
]

_COMPOUND_FILE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
# What a broken zip, broken XML, a missing part, a value out of its range and endless nesting raise.
_DAMAGE = (
    *(zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError),
    *(ParseError, LookupError, ValueError, OverflowError, RecursionError),
)


def open_book(data: bytes, name: str) -> Book:
    """Read a spreadsheet or a typed report. Raises UnreadableError, saying what to do instead."""
    try:
        book = _read(data)
    except RefusedError as refusal:
        raise UnreadableError(name, str(refusal)) from None
    except _DAMAGE as error:
        raise UnreadableError(name, refusals.DAMAGED) from error
    if not any(sheet.cells for sheet in book.sheets):
        raise UnreadableError(name, refusals.ONLY_PICTURES if pictures(data).pictures else refusals.EMPTY)
    return book


def pictures(data: bytes) -> Illustrations:
    """The pictures, charts and comments of an xlsx, ods or docx file, or the pages of a PDF.

    Never raises: another kind of file has none, and a damaged one gives those that come before the damage.
    """
    found: list[Illustration] = []
    with suppress(RefusedError, *_DAMAGE):
        archive = Archive(data) if _is_zip(data) and len(data) <= limits.FILE_BYTES else None
        if archive and (is_xlsx(archive) or is_ods(archive) or _is_word(archive)):
            search = illustrations.in_ods if is_ods(archive) else illustrations.in_xlsx
            search = illustrations.in_word if _is_word(archive) else search
            found.append(Unshown(""))  # For the rest, unless the search comes to its end.
            found.extend(islice(search(archive), limits.ILLUSTRATIONS))
            found = found[len(found) <= limits.ILLUSTRATIONS :]
        elif _is_pdf(data) and len(data) <= limits.FILE_BYTES and find_spec("pdfplumber"):
            from grader.reading.files.documents.pdf import count_pages

            return Illustrations(tuple(PdfPage(data, n) for n in range(min(count_pages(data), limits.PAGES))))
    return Illustrations(
        tuple(each for each in found if isinstance(each, Picture)),
        tuple(each for each in found if isinstance(each, Chart)),
        tuple(each for each in found if isinstance(each, Comment)),
        tuple(each.sheet for each in found if isinstance(each, Unshown)),
    )


def can_hold_charts(data: bytes) -> bool:
    """Whether a file that opens is of a kind whose charts or pictures are read: not xls or csv."""
    return _is_zip(data) or _is_pdf(data)


def _is_zip(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"PK\x05\x06"))  # the second is a zip of nothing


def _is_word(archive: Archive) -> bool:
    return any(part.startswith("word/") for part in archive)


def _is_pdf(data: bytes) -> bool:
    return data[:1024].lstrip().startswith(b"%PDF-")


def _read(data: bytes) -> Book:
    if len(data) > limits.FILE_BYTES:
        raise past_limit(f"is larger than {limits.FILE_BYTES // limits.MEGABYTE} MB")
    if _is_zip(data):
        return _read_archive(Archive(data))
    if data.startswith(_COMPOUND_FILE):
        from grader.reading.files.xls import read_xls  # xlrd is slow to import, and xls is rare

        return read_xls(data)
    if _is_pdf(data):
        if not find_spec("pdfplumber"):
            raise RefusedError(refusals.NO_PDF_HERE if sys.platform == "emscripten" else refusals.NO_EXTRA)
        from grader.reading.files.documents.pdf import read_pdf

        return read_pdf(data)
    refusals.check_signature(data)
    text = decode(data)
    refusals.check_text(text)
    try:
        return read_delimited(text)
    except csv.Error as error:
        raise past_limit(f"has a field of more than {csv.field_size_limit():,} characters") from error


def _read_archive(archive: Archive) -> Book:
    if _is_word(archive):
        from grader.reading.files.documents.word import read_word

        return read_word(archive)
    if is_xlsx(archive):
        draft = read_xlsx(archive)
    elif is_ods(archive):
        draft = read_ods(archive)
    else:
        raise refusals.other_archive(archive)
    problems = calculate_unsaved(draft)
    return Book(tuple(sheet.finished() for sheet in draft.sheets), problems=problems)
