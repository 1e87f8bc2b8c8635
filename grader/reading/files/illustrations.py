"""What a sheet shows besides its cells: pasted pictures, charts and comments, for a person to look at."""

import posixpath
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple
from xml.etree.ElementTree import Element

from grader.reading.files import ods, xlsx
from grader.reading.files.archive import Archive, Link, attribute, local_name
from grader.reading.files.formulas import from_open_reference, position_of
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


class Series(NamedTuple):
    name: str
    """Text, or a reference to the cell that holds it."""
    x: str
    """A range such as `'Pin fin'!$B$7:$B$11`, or empty."""
    y: str


class Chart(NamedTuple):
    sheet: str
    position: Position | None
    title: str
    axis_titles: tuple[str, ...]
    series: tuple[Series, ...]


class Comment(NamedTuple):
    sheet: str
    position: Position
    text: str


Illustration = Picture | Chart | Comment


@dataclass(frozen=True)
class Illustrations:
    pictures: tuple[Picture | PdfPage, ...] = ()
    charts: tuple[Chart, ...] = ()
    comments: tuple[Comment, ...] = ()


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
            yield from _picture(archive, part, "", None)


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
            yield from _picture(archive, part, "", None)
        elif part.startswith("word/charts/chart"):
            yield from (_xlsx_chart(chart, "", None) for chart, _ in archive.find(part, "chart"))


def _picture(archive: Archive, part: str, sheet: str, position: Position | None) -> Iterator[Picture]:
    data = archive.read(part) if part in archive else b""
    for signature, media_type in _MEDIA_TYPES.items():
        if data.startswith(signature):
            yield Picture(sheet, position, media_type, data)


def _drawing(archive: Archive, part: str, links: dict[str, Link], sheet: str) -> Iterator[Illustration]:
    for anchor, _ in archive.find(part, "twoCellAnchor", "oneCellAnchor", "absoluteAnchor"):
        row, column = anchor.findtext("{*}from/{*}row"), anchor.findtext("{*}from/{*}col")
        position = (int(row) + 1, int(column) + 1) if row and column else None
        for image in anchor.iterfind(".//{*}blip"):
            if link := links.get(attribute(image, "embed")):
                yield from _picture(archive, link.part, sheet, position)
        for frame in anchor.iterfind(".//{*}chart"):
            if (link := links.get(attribute(frame, "id"))) and link.part in archive:
                for chart, _ in archive.find(link.part, "chart"):
                    yield _xlsx_chart(chart, sheet, position)


def _xlsx_chart(chart: Element, sheet: str, position: Position | None) -> Chart:
    def words(title: Element) -> str:
        return "".join(each.text or "" for each in title.iter() if local_name(each) in ("t", "v"))

    def source(series: Element, *roles: str) -> str:
        texts = (series.findtext(f"{{*}}{role}//{{*}}{leaf}") for role in roles for leaf in "fv")
        return next(filter(None, texts), "")

    return Chart(
        sheet,
        position,
        "".join(map(words, chart.iterfind("{*}title"))),
        tuple(map(words, chart.iterfind("{*}plotArea/*/{*}title"))),
        tuple(
            Series(source(series, "tx"), source(series, "xVal", "cat"), source(series, "yVal", "val"))
            for series in chart.iterfind(".//{*}ser")
        ),
    )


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
                yield from _picture(archive, part, sheet, position)
            elif f"{part}/content.xml" in archive:
                for chart, _ in archive.find(f"{part}/content.xml", "chart"):
                    yield _ods_chart(chart, sheet, position)


def _ods_chart(chart: Element, sheet: str, position: Position | None) -> Chart:
    def cells(element: Element | None, name: str = "cell-range-address") -> str:
        return "" if element is None else from_open_reference(attribute(element, name)) or ""

    x = cells(chart.find(".//{*}categories"))
    series = []
    for each in chart.iterfind(".//{*}series"):
        x = cells(each.find("{*}domain")) or x  # a series with no x values of its own shares the last
        series.append(Series(cells(each, "label-cell-address"), x, cells(each, "values-cell-range-address")))
    return Chart(
        sheet,
        position,
        "".join(map(ods.paragraphs, chart.iterfind(".//{*}chart/{*}title"))),
        tuple(map(ods.paragraphs, chart.iterfind(".//{*}axis/{*}title"))),
        tuple(series),
    )
