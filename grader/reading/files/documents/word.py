"""A Word document's paragraphs and tables.

Its XML is read directly, within the limits on any archive. python-docx leaves out equations, text boxes,
content controls and tracked insertions, and a report's results are found in all four.
"""

from collections.abc import Iterator
from itertools import groupby
from xml.etree.ElementTree import Element

from grader.reading.files import limits
from grader.reading.files.archive import Archive, attribute, local_name
from grader.reading.files.documents.blocks import Block, Paragraph, Table, as_book
from grader.reading.files.documents.scripts import fraction, lowered, raised
from grader.reading.grid import Book, Span

_SIGNS = {"tab": "\t", "ptab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
# Settings, deleted text, and a text box, which is read as paragraphs of its own.
_NOT_TEXT = ("pPr", "rPr", "del", "moveFrom", "Fallback", "txbxContent")
_WIDEST = 63  # Word's own limit on a table's columns


def read_word(archive: Archive) -> Book:
    parts = (link.part for link in archive.links("").values() if link.kind == "officeDocument")
    part = next(parts, "word/document.xml")
    body = [found.element for found in archive.find(part, "p", "tbl")]
    # Only Word knows where its pages end, and it notes that when it saves.
    reader = _Reader(1 if any(one.find(".//{*}lastRenderedPageBreak") is not None for one in body) else None)
    blocks = [block for element in body for block in reader.blocks(element)]
    margins = [link.part for link in archive.links(part).values() if link.kind in ("header", "footer")]
    # Last, so that a running title stands over nothing. The student's id may be there.
    lines = (_text(found.element) for one in margins if one in archive for found in archive.find(one, "p"))
    texts = [text for line in dict.fromkeys(lines) for text in line.split("\t") if ":" in text]
    return as_book([*blocks, *(Paragraph(text, None) for text in texts)], reader.pictures)


class _Reader:
    def __init__(self, page: int | None) -> None:
        self.page = page
        self.pictures: list[str] = []

    def blocks(self, element: Element) -> Iterator[Block]:
        if local_name(element) == "p":
            self._note(element)
            yield from (Paragraph(line, self.page) for line in _text(element).split("\n"))
            inner = [one for box in _within(element, "txbxContent") for one in _within(box, "p", "tbl")]
        elif _is_a_frame(element):
            inner = [one for cell in _within(element, "tc") for one in _within(cell, "p", "tbl")]
        else:
            yield self._table(element)
            inner = []
        for one in inner:
            yield from self.blocks(one)

    def _note(self, element: Element) -> None:
        """Its pictures, and whether a new page starts in it."""
        if self.page and element.find(".//{*}lastRenderedPageBreak") is not None:
            self.page += 1
            if self.page > limits.PAGES:
                raise limits.past_limit(f"has more than {limits.PAGES} pages", limits.SHORTER_REPORT)
        if list(_within(element, "blip", "imagedata")):
            self.pictures.append(f"page {self.page}" if self.page else "the report")

    def _table(self, element: Element) -> Table:
        table, above = Table(), dict[int, Span]()
        for number, row in enumerate(_within(element, "tr"), start=1):
            self._note(row)
            table.pages.append(self.page)
            column = 1 + int(_setting(row, "trPr", "gridBefore") or 0)
            for cell in _within(row, "tc"):
                right = min(column + int(_setting(cell, "tcPr", "gridSpan") or 1) - 1, _WIDEST)
                span, text = Span(number, column, number, right), " ".join(map(_text, _within(cell, "p")))
                if _setting(cell, "tcPr", "vMerge") in ("", "continue") and above.get(column) in table.cells:
                    span, text = above[column]._replace(bottom=number), table.cells.pop(above[column])
                table.cells[span], above[column], column = text.strip(), span, right + 1
        return table


def _is_a_frame(table: Element) -> bool:
    """Whether it only lays out the page: it has one column, or holds other tables."""
    is_narrow = all(len(list(_within(row, "tc"))) < 2 for row in _within(table, "tr"))
    return is_narrow or table.find(".//{*}tbl") is not None


def _within(element: Element, *names: str) -> Iterator[Element]:
    """The outermost elements of these names, through whatever wraps them."""
    for child in element:
        if local_name(child) in names:
            yield child
        elif local_name(child) not in ("del", "moveFrom", "Fallback"):
            yield from _within(child, *names)


def _setting(element: Element, group: str, name: str) -> str | None:
    found = element.find(f"{{*}}{group}/{{*}}{name}")
    return None if found is None else attribute(found, "val")


def _text(element: Element | None) -> str:
    """Word may cut one superscript into several runs, so neighbours of one kind are taken together."""
    kinds = groupby(() if element is None else element, lambda child: _setting(child, "rPr", "vertAlign"))
    texts = ((kind, "".join(map(_piece, children))) for kind, children in kinds)
    return "".join(
        raised(text) if kind == "superscript" else lowered(text) if kind == "subscript" else text
        for kind, text in texts
    )


def _piece(element: Element) -> str:
    name = local_name(element)
    is_unseen = any(
        _setting(element, "rPr", how) in ("", "1", "true") for how in ("vanish", "strike", "dstrike")
    )
    if name in _NOT_TEXT or is_unseen:
        return ""
    if name == "t":
        return element.text or ""
    if name == "sym":
        return chr(int(attribute(element, "char") or "20", 16))
    return _SIGNS.get(name) or _equation(element, name)


def _equation(element: Element, name: str) -> str:
    def part(name: str) -> str:
        return _text(element.find(f"{{*}}{name}"))

    if name == "f":
        return fraction(part("num"), part("den"))
    if name in ("sSub", "sSup", "sSubSup"):
        return part("e") + lowered(part("sub")) + raised(part("sup"))
    if name == "rad":
        return f"({part('e')})^(1/{part('deg')})" if part("deg") else f"√({part('e')})"
    if name == "d":
        return f"({', '.join(map(_text, element.iterfind('{*}e')))})"
    if name in ("eqArr", "oMathPara"):
        return "\n".join(filter(None, map(_piece, element)))
    return f"{part('fName')} {part('e')}" if name == "func" else _text(element)
