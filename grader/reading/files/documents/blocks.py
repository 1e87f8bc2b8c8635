"""A report's paragraphs and tables, and how they are set out as one sheet."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from textwrap import shorten

from grader.reading.files.draft import Draft
from grader.reading.grid import Book, Cell, Sheet, Span

SHEET = "Report"
_CAPTION = re.compile(r"(?i)\s*tab(?:le|\.)\s*(?:no\.?\s*)?(\d+(?:\.\d+)?|[IVX]+\b)")
_CONTINUED = re.compile(r"(?i)(?:tab(?:le|\.).*)?\bcont(?:d|inued|\.)(?:\W*(?:on|from) .{0,20}page)?\W*")
_GOES_ON = ("=", "≈")
# A mathematical 𝑇 and the ligature ﬁ, which stand for plain letters. NFKC on all the text would flatten 10⁸.
_STYLED = re.compile("[\U0001d400-\U0001d7ff\u210e\u2126\u212a\ufb00-\ufb06]")
# The Symbol font's Greek letters and signs, which Word keeps in Unicode's private area.
_KEYS, _SIGNS = "abdehlmnpqrsDS\xb4\xb0\xb7\xd6\xa5\xbb=+-", "αβδεηλμνπθρσΔΣ×°•√∞≈=+-"
_SYMBOL_FONT = {0xF000 + ord(key): sign for key, sign in zip(_KEYS, _SIGNS, strict=True)}


@dataclass
class Paragraph:
    text: str
    """Tabs part the cells of its row."""
    page: int | None


@dataclass
class Table:
    cells: dict[Span, str] = field(default_factory=dict)
    """Rows and columns count from 1."""
    pages: list[int | None] = field(default_factory=list)
    """Of each row."""

    @property
    def width(self) -> int:
        return max((span.right for span in self.cells), default=0)

    def row(self, number: int) -> list[str]:
        return [" ".join(text.split()) for span, text in self.cells.items() if span.top == number and text]


Block = Paragraph | Table


def as_book(blocks: Iterable[Block], pictures: Iterable[str]) -> Book:
    """A row for each paragraph, and a blank row above and below each table. `pictures` has their places."""
    draft, places, row, tables = Draft(), dict[int, str](), 0, 0
    sheet, joined = draft.add_sheet(SHEET), _joined(blocks)
    captions = _captions(joined)
    for index, block in enumerate(joined):
        if isinstance(block, Paragraph):
            texts = [_plain(text) for text in re.split(r"\t+| +\| +", block.text.strip())]
            row += 1
            places[row] = _on(block.page, f"the line “{shorten(' '.join(texts)[:200], 40, placeholder='…')}”")
            for column, text in enumerate(texts, start=1):
                draft.put(sheet, (row, column), Cell(text))
            continue
        tables, row = tables + 1, row + 1
        for (top, left, bottom, right), text in block.cells.items():
            draft.put(sheet, (row + top, left), Cell(_plain(text)))
            if (top, left) != (bottom, right):
                draft.merge(sheet, Span(row + top, left, row + bottom, right))
        for number, page in enumerate(block.pages, start=1):
            places[row + number] = _on(page, f"table {captions.get(index, tables)}, row {number}")
        row += len(block.pages) + 1
    whole = Sheet(SHEET, sheet.cells, tuple(sheet.merged), places=places)
    return Book((whole,), keeps_formulas=False, pictures=tuple(dict.fromkeys(pictures)))


def _on(page: int | None, place: str) -> str:
    return f"page {page}, {place}" if page else place


def _plain(text: str) -> str:
    text = _STYLED.sub(lambda styled: unicodedata.normalize("NFKC", styled[0]), text.translate(_SYMBOL_FONT))
    return " ".join(text.replace("\xad", "").split())


def _joined(blocks: Iterable[Block]) -> list[Block]:
    """With working that goes on in a line such as `= 37 W`, and tables that cross a page, made whole."""
    joined: list[Block] = []
    for block in blocks:
        last = joined[-1] if joined else None
        if isinstance(block, Table):
            if not (isinstance(last, Table) and _extend(last, block)):
                joined.append(block)
        elif isinstance(last, Paragraph) and block.text.lstrip().startswith(_GOES_ON):
            last.text = f"{last.text.rstrip()} {block.text.strip()}"
        elif block.text.strip() and not _CONTINUED.fullmatch(block.text[:200]):
            joined.append(block)
    return joined


def _extend(first: Table, second: Table) -> bool:
    """Add the second table's rows to the first if it carries on from it, under the same headings or none."""
    rows = range(1, len(second.pages) + 1)
    repeated = next((row - 1 for row in rows if first.row(row) != second.row(row)), len(rows))
    is_on_a_new_page = first.pages[-1:] != second.pages[:1]
    is_cut_in_its_headings = not any(_has_numbers(first.row(row + 1)) for row in range(len(first.pages)))
    has_own_headings = not _has_numbers(second.row(repeated + 1)) and not is_cut_in_its_headings
    if not is_on_a_new_page or first.width != second.width or has_own_headings:
        return False
    shift = len(first.pages) - repeated
    for (top, left, bottom, right), text in second.cells.items():
        if top > repeated:
            first.cells[Span(top + shift, left, bottom + shift, right)] = text
    first.pages += second.pages[repeated:]
    return True


def _has_numbers(row: list[str]) -> bool:
    return any(re.match(r"[-−+]?\.?\d", text) for text in row)


def _captions(blocks: list[Block]) -> dict[int, str]:
    """The number that each table's caption gives it. A report has its captions all above or all below."""

    def beside(step: int) -> Iterator[tuple[int, str]]:
        for index, block in enumerate(blocks):
            near = blocks[index + step] if 0 <= index + step < len(blocks) else None
            if (
                isinstance(block, Table)
                and isinstance(near, Paragraph)
                and (found := _CAPTION.match(near.text))
            ):
                yield index, found[1]

    return max(dict(beside(-1)), dict(beside(1)), key=len)
