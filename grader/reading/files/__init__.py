"""From the bytes of a file to a grid of cells. The format is told by the content, never by the name."""

import zipfile
import zlib
from xml.etree.ElementTree import ParseError

from grader.errors import UnreadableError
from grader.reading.files import limits, refusals
from grader.reading.files.archive import Archive
from grader.reading.files.decoding import decode
from grader.reading.files.delimited import read_delimited
from grader.reading.files.limits import RefusedError, past_limit
from grader.reading.files.xlsx import read_xlsx, workbook_part
from grader.reading.grid import Book

__all__ = ["open_book"]

_DAMAGE = (zipfile.BadZipFile, zlib.error, ParseError, EOFError, LookupError, ValueError, RuntimeError)


def open_book(data: bytes, name: str) -> Book:
    """Read an xlsx, xlsm, xls, ods, csv or tsv file. Raises UnreadableError, which says what to do instead."""
    try:
        return _read(data)
    except RefusedError as refusal:
        raise UnreadableError(name, str(refusal)) from None
    except _DAMAGE as error:
        raise UnreadableError(name, refusals.DAMAGED) from error


def _read(data: bytes) -> Book:
    if len(data) > limits.FILE_BYTES:
        raise past_limit(f"is larger than {limits.FILE_BYTES // limits.MEGABYTE} MB")
    if data.startswith(b"PK\x03\x04"):
        archive = Archive(data)
        if not workbook_part(archive).endswith("workbook.xml"):
            raise refusals.other_archive(archive)
        return Book(tuple(sheet.finished() for sheet in read_xlsx(archive).sheets))
    refusals.check_signature(data)
    text = decode(data)
    refusals.check_text(text)
    return read_delimited(text)
