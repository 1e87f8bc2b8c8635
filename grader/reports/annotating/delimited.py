"""Feedback as further rows of a csv. The student's own bytes stay as they are, in their own encoding."""

from collections.abc import Sequence

from grader.reading.files.decoding import decode
from grader.reading.workbooks import FEEDBACK_HEADING
from grader.reports.annotating.markings import Row
from grader.reports.console import for_console

_UNICODE = ("utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be")


def annotate_delimited(data: bytes, rows: Sequence[Row]) -> bytes:
    text = decode(data)
    same = (name for name in _UNICODE if data.decode(name, "replace").removeprefix("\ufeff") == text)
    # Every code page agrees on ASCII, and Excel takes a file with nothing else in it for a code page.
    encoding = next(same, "ascii")
    data = _without_summary(data, encoding)
    encoding = "ascii" if encoding == "utf-8" and data.isascii() else encoding
    lines = ["", *(_field(for_console(_line(row), encoding)) for row in rows if row.style != "heading")]
    newline = "\n" if "\n" in text and "\r\n" not in text else "\r\n"
    return data + "".join(newline + line for line in lines).encode(encoding) + newline.encode(encoding)


def _without_summary(data: bytes, encoding: str) -> bytes:
    """The file up to the line on which the summary of an earlier return starts."""
    start = data.find(FEEDBACK_HEADING.encode(encoding))
    line_end = data.rfind("\n".encode(encoding), 0, max(start, 0))
    if start < 0 or line_end < 0:
        return data
    own = data[:line_end]
    while ending := next(
        (e for e in ("\r".encode(encoding), "\n".encode(encoding)) if own.endswith(e)), None
    ):
        own = own.removesuffix(ending)
    return own


def _line(row: Row) -> str:
    if len(row.texts) <= 1:
        return "".join(row.texts)
    subject, cell, yours, expected, verdict, points, note = row.texts
    parts = [
        cell,
        yours and f"yours {yours}",
        expected and f"expected {expected}",
        points and f"points {points}",
    ]
    return f"{verdict}: {'; '.join(filter(None, [subject, *parts]))}. {note}"


def _field(text: str) -> str:
    """One quoted field, which suits any separator, and which a spreadsheet will not run as a formula."""
    text = " ".join(text.split())
    guard = "'" if text.startswith(tuple("=+-@＝＋－＠")) else ""
    return '"' + guard + text.replace('"', '""') + '"' if text else ""
