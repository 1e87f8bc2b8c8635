"""A PDF's paragraphs and tables, and its pages as pictures. It needs the extra `documents`."""

import io
import logging
import re
import threading
import time
import zlib
from collections import Counter
from collections.abc import Iterator
from contextlib import closing, contextmanager
from itertools import groupby

import pdfplumber
import pypdfium2
from pdfminer.pdftypes import resolve1
from pdfplumber.page import Page
from pdfplumber.utils.exceptions import MalformedPDFException, PdfminerException

from grader.reading.files import limits, refusals
from grader.reading.files.documents.blocks import Block, Paragraph, Table, as_book
from grader.reading.files.documents.pdf_tables import is_inside, ruled_table, unruled_tables
from grader.reading.files.documents.pdf_text import Line, Rule, as_paragraphs, letters_of, with_fractions
from grader.reading.files.limits import SHORTER_REPORT, RefusedError, past_limit
from grader.reading.grid import Book

logging.getLogger("pdfminer").setLevel(logging.CRITICAL)  # It warns of every font that it finds odd.

_MARGIN = 0.11  # of the page's height, at the top and the bottom
_PAGE_NUMBER = re.compile(r"(?i)\W*(?:page\s*)?\d+(?:\s*(?:of|/)\s*\d+)?\W*")
_A_SCAN, _A_FIGURE = 0.8, 0.02  # of the page's area; a logo is smaller
_MOST_RULES = 2_000  # more are a drawing, and the search for a grid among them is slow
_PICTURE_WIDTH = 1_000
_PDFIUM = threading.Lock()  # It crashes if two threads use it at once.

_Sheet = list[Table | Line]
"""One page, from the top down."""


def read_pdf(data: bytes) -> Book:
    if count_pages(data) > limits.PAGES:
        raise past_limit(f"has more than {limits.PAGES} pages", SHORTER_REPORT)
    try:
        with pdfplumber.open(io.BytesIO(data)) as pdf:
            return _read(pdf.pages)
    except (PdfminerException, MalformedPDFException, TypeError) as error:
        raise RefusedError(refusals.DAMAGED) from error


def count_pages(data: bytes) -> int:
    with _opened(data) as pdf:
        return len(pdf)


def draw_page(data: bytes, number: int) -> bytes:
    """As a JPEG. The first page is number 0."""
    with _opened(data) as pdf:
        width, height = pdf[number].get_size()
        image = pdf[number].render(scale=_PICTURE_WIDTH / max(width, height / 2, 1)).to_pil().convert("RGB")
    image.save(stream := io.BytesIO(), "JPEG", quality=80)
    return stream.getvalue()


@contextmanager
def _opened(data: bytes) -> Iterator[pypdfium2.PdfDocument]:
    try:
        with _PDFIUM, closing(pypdfium2.PdfDocument(data)) as pdf:
            yield pdf
    except pypdfium2.PdfiumError as error:
        raise RefusedError(refusals.PASSWORD if "password" in str(error) else refusals.DAMAGED) from error


def _read(pages: list[Page]) -> Book:
    sheets, pictures, started = [], [], time.process_time()
    for page in pages:
        _refuse_if_too_dense(page)
        areas = [image["width"] * image["height"] / (page.width * page.height) for image in page.images]
        # The text that a scanner guesses at and hides behind the picture is no evidence.
        sheets.append([] if max(areas, default=0) > _A_SCAN else _taken_apart(page))
        pictures += [f"page {page.page_number}"] * (sum(areas) > _A_FIGURE)
        page.close()
        if time.process_time() - started > limits.PDF_SECONDS:
            raise past_limit(f"takes more than {limits.PDF_SECONDS} seconds to read", SHORTER_REPORT)
    if not any(sheets):
        raise RefusedError(refusals.SCAN)
    return as_book(_blocks(pages, sheets), pictures)


def _refuse_if_too_dense(page: Page) -> None:
    """pdfminer unpacks a page's drawing commands whole, however many there are."""
    size = 0
    for stream in map(resolve1, page.page_obj.contents):
        packed = getattr(stream, "rawdata", None) or b""
        try:
            size += len(zlib.decompressobj().decompress(packed, limits.PDF_PAGE_BYTES + 1))
        except zlib.error:
            size += len(packed)
        if size > limits.PDF_PAGE_BYTES:
            most = limits.PDF_PAGE_BYTES // limits.MEGABYTE
            raise past_limit(f"has more than {most} MB of drawing on page {page.page_number}", SHORTER_REPORT)


def _taken_apart(page: Page) -> _Sheet:
    edges = page.edges if len(page.edges) <= _MOST_RULES else []
    rules = [Rule(edge["x0"], edge["x1"], edge["top"]) for edge in edges if edge["orientation"] == "h"]
    letters = with_fractions(letters_of(page.chars, page.height + page.mediabox[1]), rules)
    sheet: _Sheet = []
    for found in sorted(page.find_tables() if edges else [], key=lambda found: found.bbox[1]):
        inside = [letter for letter in letters if is_inside(letter, found.bbox)]
        if table := ruled_table(found.cells, inside, page.page_number):
            above = [letter for letter in letters if letter.height < found.bbox[1]]
            sheet += [*unruled_tables(above, rules, page.page_number), table]
            done = {*above, *inside}
            letters = [letter for letter in letters if letter not in done]
    return [*sheet, *unruled_tables(letters, rules, page.page_number)]


def _blocks(pages: list[Page], sheets: list[_Sheet]) -> Iterator[Block]:
    """A running title is kept once, at the end, where it stands over nothing. Page numbers are left out."""
    margins = [
        {
            index: "\t".join(piece.text for piece in line)
            for index, line in enumerate(sheet)
            if isinstance(line, list) and not _MARGIN < line[0].base / page.height < 1 - _MARGIN
        }
        for page, sheet in zip(pages, sheets, strict=True)
    ]
    seen = Counter(_but_for_numbers(text) for texts in margins for text in set(texts.values()))
    running: dict[str, None] = {}
    for page, sheet, texts in zip(pages, sheets, margins, strict=True):
        left_out = {
            index
            for index, text in texts.items()
            if seen[_but_for_numbers(text)] > 1
            or (_PAGE_NUMBER.fullmatch(text) and index in (0, len(sheet) - 1))
        }
        running |= {one: None for index in sorted(left_out) for one in texts[index].split("\t") if ":" in one}
        kept = [block for index, block in enumerate(sheet) if index not in left_out]
        margin = page.width - min((one[0].left for one in kept if isinstance(one, list)), default=0)
        for _, run in groupby(kept, type):
            blocks = list(run)
            lines = [block for block in blocks if isinstance(block, list)]
            yield from (Paragraph(text, page.page_number) for text in as_paragraphs(lines, margin))
            yield from (block for block in blocks if isinstance(block, Table))
    yield from (Paragraph(text, None) for text in running)


def _but_for_numbers(text: str) -> str:
    """Without the page's number. A line of working keeps its own, since it may be like another page's."""
    return text if "=" in text else re.sub(r"\b\d\d?\b", "", text)
