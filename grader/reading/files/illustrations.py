"""What a sheet shows besides its cells: pasted pictures, charts and comments, for a person to look at."""

import posixpath
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple
from xml.etree.ElementTree import Element

from grader.reading.files import charts, ods, xlsx
from grader.reading.files.archive import Archive, Link, attribute, local_name
from grader.reading.files.charts import Chart
from grader.reading.files.formulas import position_of
from grader.reading.grid import Position


class Picture(NamedTuple):
    sheet: str
    """Empty if the file does not say, as for a picture placed inside a cell."""
    position: Position | None
    """The cell under its top left corner. None if it is not tied to a cell."""
    media_type: str
    """Told by the content: image/png, image/jpeg, image/gif, image/webp or image/bmp."""
    data: bytes


class PdfPage(NamedTuple):
    """A picture of a whole page, which is drawn only when it is asked for."""

    pdf: bytes
    number: int
    sheet: str = ""
    position: None = None
    media_type: str = "image/jpeg"

    @property
    def data(self) -> bytes:
        from grader.reading.files.documents.pdf import draw_page

        return draw_page(self.pdf, self.number)


class Comment(NamedTuple):
    sheet: str
    position: Position
    text: str


class Unshown(NamedTuple):
    """A drawing in a form that cannot be shown, such as EMF, or one that is damaged."""

    sheet: str


Illustration = Picture | Chart | Comment | Unshown


@dataclass(frozen=True)
class Illustrations:
    pictures: tuple[Picture | PdfPage, ...] = ()
    charts: tuple[Chart, ...] = ()
    comments: tuple[Comment, ...] = ()
    unshown: tuple[str, ...] = ()
    """The sheet of each drawing that cannot be shown."""


# Raster formats only: an SVG can carry a script, and browsers do not show EMF.
_MEDIA_TYPES = {
    b"\x89PNG": "image/png",
    b"\xff\xd8\xff": "image/jpeg",
    b"GIF8": "image/gif",
    b"RIFF": "image/webp",
    b"BM": "image/bmp",
}


def in_xlsx(archive: Archive) -> Iterator[Illustration]:
    placed = set()
    for tab in xlsx.read_contents(archive).tabs:
        for kind, part in archive.links(tab.part).values():
            if kind == "drawing" and part in archive:
                links = archive.links(part)
                placed |= {link.part.lower() for link in links.values()}
                yield from _drawing(archive, part, links, tab.name)
            elif kind == "comments" and part in archive:
                for comment, _ in archive.find(part, "comment"):
                    text = "".join(map(xlsx.joined_text, comment.iterfind("{*}text")))
                    yield Comment(
                        tab.name, position_of(comment.attrib["ref"].partition(":")[0]), text.strip()
                    )
    for part in archive:
        if part.startswith("xl/media/") and part not in placed:
            yield _picture(archive, part, "", None)


def in_ods(archive: Archive) -> Iterator[Illustration]:
    for table, found in groupby(archive.find("content.xml", "shapes", "table-row"), ods.table_of):
        sheet = "" if table is None else attribute(table, "name")
        on_the_page: list[Element] = []
        for cell, span in ods.placed_cells(_rows((element for element, _ in found), on_the_page)):
            yield from _frames(archive, cell, sheet, (span.top, span.left))
            for comment in cell.iterfind("{*}annotation"):
                yield Comment(sheet, (span.top, span.left), ods.paragraphs(comment).strip())
        for shapes in on_the_page:
            yield from _frames(archive, shapes, sheet, None)


def in_word(archive: Archive) -> Iterator[Illustration]:
    for part in archive:
        if part.startswith("word/media/"):
            yield _picture(archive, part, "", None)
        elif part.startswith("word/charts/chart"):
            yield from (charts.from_xlsx(chart, "", None) for chart, _ in archive.find(part, "chart"))


def _picture(archive: Archive, part: str, sheet: str, position: Position | None) -> Picture | Unshown:
    data = archive.read(part) if part in archive else b""
    kinds = (media_type for signature, media_type in _MEDIA_TYPES.items() if data.startswith(signature))
    return next((Picture(sheet, position, media_type, data) for media_type in kinds), Unshown(sheet))


def _drawing(archive: Archive, part: str, links: dict[str, Link], sheet: str) -> Iterator[Illustration]:
    for anchor, _ in archive.find(part, "twoCellAnchor", "oneCellAnchor", "absoluteAnchor"):
        row, column = anchor.findtext("{*}from/{*}row"), anchor.findtext("{*}from/{*}col")
        position = (int(row) + 1, int(column) + 1) if row and column else None
        for image in anchor.iterfind(".//{*}blip"):
            if link := links.get(attribute(image, "embed")):
                yield _picture(archive, link.part, sheet, position)
        for frame in anchor.iterfind(".//{*}chart"):
            if (link := links.get(attribute(frame, "id"))) and link.part in archive:
                for chart, _ in archive.find(link.part, "chart"):
                    yield charts.from_xlsx(chart, sheet, position)
        if any(local_name(each) in ("cxnSp", "custGeom", "contentPart") for each in anchor.iter()):
            yield Unshown(sheet)  # Lines or ink, with which a graph can be drawn by hand.


def _rows(elements: Iterator[Element], others: list[Element]) -> Iterator[Element]:
    for element in elements:
        if local_name(element) == "table-row":
            yield element
        else:
            others.append(element)


def _frames(
    archive: Archive, holder: Element, sheet: str, position: Position | None
) -> Iterator[Illustration]:
    for frame in holder.iterfind(".//{*}frame"):
        # The first child is the thing itself, and any others are previews of it.
        for content in frame[:1]:
            part = posixpath.normpath(attribute(content, "href"))
            if local_name(content) == "image":
                yield _picture(archive, part, sheet, position)
            elif f"{part}/content.xml" in archive:
                for chart, _ in archive.find(f"{part}/content.xml", "chart"):
                    yield charts.from_ods(chart, sheet, position)
