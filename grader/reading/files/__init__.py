"""From the bytes of a file to a grid of cells. The format is told by the content, never by the name."""

import csv
import zipfile
import zlib
from contextlib import suppress
from itertools import islice
from xml.etree.ElementTree import ParseError

from grader.errors import UnreadableError
from grader.reading.files import illustrations, limits, refusals
from grader.reading.files.archive import Archive
from grader.reading.files.calculation import calculate_unsaved
from grader.reading.files.decoding import decode
from grader.reading.files.delimited import read_delimited
from grader.reading.files.illustrations import Chart, Comment, Illustration, Illustrations, Picture
from grader.reading.files.limits import RefusedError, past_limit
from grader.reading.files.ods import is_ods, read_ods
from grader.reading.files.xlsx import is_xlsx, read_xlsx
from grader.reading.grid import Book

__all__ = ["Chart", "Comment", "Illustrations", "Picture", "open_book", "pictures"]

_COMPOUND_FILE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
# What a broken zip, broken XML, a missing part, a value out of its range and endless nesting raise.
_DAMAGE = (
    *(zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError),
    *(ParseError, LookupError, ValueError, OverflowError, RecursionError),
)


def open_book(data: bytes, name: str) -> Book:
    """Read an xlsx, xlsm, xls, ods, csv or tsv file. Raises UnreadableError, saying what to do instead."""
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
    """The pasted pictures, charts and comments of an xlsx or ods file.

    Never raises: another kind of file has none, and a damaged one gives those that come before the damage.
    """
    found: list[Illustration] = []
    with suppress(RefusedError, *_DAMAGE):
        if _is_zip(data) and len(data) <= limits.FILE_BYTES:
            archive = Archive(data)
            search = illustrations.in_ods if is_ods(archive) else illustrations.in_xlsx
            found.extend(islice(search(archive), limits.ILLUSTRATIONS))
    return Illustrations(
        tuple(each for each in found if isinstance(each, Picture)),
        tuple(each for each in found if isinstance(each, Chart)),
        tuple(each for each in found if isinstance(each, Comment)),
    )


def _is_zip(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"PK\x05\x06"))  # the second is a zip of nothing


def _read(data: bytes) -> Book:
    if len(data) > limits.FILE_BYTES:
        raise past_limit(f"is larger than {limits.FILE_BYTES // limits.MEGABYTE} MB")
    if _is_zip(data):
        return _read_archive(Archive(data))
    if data.startswith(_COMPOUND_FILE):
        from grader.reading.files.xls import read_xls  # xlrd is slow to import, and xls is rare

        return read_xls(data)
    refusals.check_signature(data)
    text = decode(data)
    refusals.check_text(text)
    try:
        return read_delimited(text)
    except csv.Error as error:
        raise past_limit(f"has a field of more than {csv.field_size_limit():,} characters") from error


def _read_archive(archive: Archive) -> Book:
    if is_xlsx(archive):
        draft = read_xlsx(archive)
    elif is_ods(archive):
        draft = read_ods(archive)
    else:
        raise refusals.other_archive(archive)
    problems = calculate_unsaved(draft)
    return Book(tuple(sheet.finished() for sheet in draft.sheets), problems=problems)
