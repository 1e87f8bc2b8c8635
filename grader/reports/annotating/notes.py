"""Notes on the cells of an xlsx sheet. Excel shows one only if a VML drawing also has a box for it."""

import math
import re
from collections.abc import Mapping
from xml.dom.minidom import Element

from grader.reading.grid import Position, column_letters, locate
from grader.reports.annotating.links import MAIN, link, linked, reference, referred
from grader.reports.annotating.markings import AUTHOR, students_part
from grader.reports.annotating.package import Package, add, children, drop, text_in

_AFTER_THE_DRAWING = (
    *("legacyDrawingHF", "drawingHF", "picture", "oleObjects", "controls", "webPublishItems"),
    *("tableParts", "extLst"),
)
_NO_COMMENTS = f'<comments xmlns="{MAIN}"><authors/><commentList/></comments>'
_NAMESPACES = (
    'xmlns:v="urn:schemas-microsoft-com:vml" xmlns:o="urn:schemas-microsoft-com:office:office" '
    'xmlns:x="urn:schemas-microsoft-com:office:excel"'
)
_NOTE_TYPE = (
    '<v:shapetype {namespaces} id="_x0000_t202" coordsize="21600,21600" o:spt="202" '
    'path="m,l,21600r21600,l21600,xe"><v:stroke joinstyle="miter"/>'
    '<v:path gradientshapeok="t" o:connecttype="rect"/></v:shapetype>'
)
_BOX = (
    '<v:shape {namespaces} id="_x0000_s{id}" type="#_x0000_t202" fillcolor="#ffffe1" o:insetmode="auto" '
    'style="position:absolute;width:240pt;height:{height}pt;visibility:hidden">'
    '<v:fill color2="#ffffe1"/><v:path o:connecttype="none"/><v:textbox/>'
    '<x:ClientData ObjectType="Note"><x:MoveWithCells/><x:SizeWithCells/>'
    "<x:Anchor>{left}, 15, {row}, 10, {right}, 15, {bottom}, 4</x:Anchor><x:AutoFill>False</x:AutoFill>"
    "<x:Row>{row}</x:Row><x:Column>{column}</x:Column></x:ClientData></v:shape>"
)
_SHAPE = re.compile(rb"<(\w+):shape\s.*?</\1:shape>", re.DOTALL)
# Shape ids come in blocks of 1,024 to a sheet. Excel counts its own blocks up from 1.
_FIRST_BLOCK = 500


def add_notes(
    package: Package, part: str, sheet: Element, number: int, notes: Mapping[Position, str]
) -> None:
    """Put `notes` on the sheet with this `number`. A comment that a cell already has keeps its text."""
    name = linked(package, part, "comments")
    if not name:
        name = package.unused_name("xl/comments{}.xml")
        link(package, part, "comments", name)
    comments = package.edit(name, _NO_COMMENTS)
    authors, listed = children(comments, "authors")[0], children(comments, "commentList")[0]
    author = len(children(authors))
    add(authors, "author", text=AUTHOR)
    own = {comment.getAttribute("ref"): comment for comment in children(listed, "comment")}
    boxes = {}
    for (row, column), note in notes.items():
        cell = f"{column_letters(column)}{row}"
        if cell in own:
            _append(children(own[cell], "text")[0], f"\n\n{AUTHOR}: {note}")
        else:
            _append(add(add(listed, "comment", {"ref": cell, "authorId": author}), "text"), note)
            boxes[row, column] = note
    _draw_boxes(package, part, sheet, _FIRST_BLOCK + number, boxes)


def remove_notes(package: Package, part: str, was_returned: bool) -> None:
    """Take off a sheet what an earlier return wrote in its notes."""
    if not (name := linked(package, part, "comments")):
        return
    comments, gone = package.edit(name), set()
    authors = dict(enumerate(map(text_in, children(children(comments, "authors")[0]))))
    for comment in children(children(comments, "commentList")[0], "comment"):
        text, author = (
            children(comment, "text")[0],
            authors.get(int(comment.getAttribute("authorId") or 0), ""),
        )
        own = students_part(text_in(text), author, was_returned)
        if own != text_in(text) and not own.strip():
            drop(comment)
            gone.add(locate(comment.getAttribute("ref"))[1])
        elif own != text_in(text):
            for run in children(text):
                drop(run)
            add(text, "t", {"xml:space": "preserve"}, own.rstrip())

    def kept(box: re.Match[bytes]) -> bytes:
        place = re.search(rb"(?s):Row>\s*(\d+)\s*<.*?:Column>\s*(\d+)\s*<", box[0])
        return b"" if place and (int(place[1]) + 1, int(place[2]) + 1) in gone else box[0]

    for each in package.archive.links(part).values() if gone else ():
        if each.kind == "vmlDrawing":
            package.write(each.part, _SHAPE.sub(kept, package.read(each.part)))


def _append(text: Element, note: str) -> None:
    """Text is either plain or in runs, so what is plain becomes a run first."""
    for plain in children(text, "t"):
        add(text, "r", before=("r", "rPh", "phoneticPr")).appendChild(plain)
    add(add(text, "r", before=("rPh", "phoneticPr")), "t", {"xml:space": "preserve"}, note)


def _draw_boxes(
    package: Package, part: str, sheet: Element, block: int, notes: Mapping[Position, str]
) -> None:
    if drawings := children(sheet, "legacyDrawing"):
        name = package.archive.links(part)[referred(drawings[0])].part
        vml = package.read(name)
    else:
        name = package.unused_name("xl/drawings/vmlDrawing{}.vml")
        add(
            sheet,
            "legacyDrawing",
            reference(link(package, part, "vmlDrawing", name)),
            before=_AFTER_THE_DRAWING,
        )
        layout = f'<o:shapelayout v:ext="edit"><o:idmap v:ext="edit" data="{block}"/></o:shapelayout>'
        vml = f"<xml {_NAMESPACES}>{layout}</xml>".encode()
    first = max(map(int, re.findall(rb"_x0000_s(\d{1,9})", vml)), default=1024 * block) + 1
    shapes = "" if b'"_x0000_t202"' in vml else _NOTE_TYPE.format(namespaces=_NAMESPACES)
    shapes += "".join(_box(n, position, note) for n, (position, note) in enumerate(notes.items(), first))
    # Excel's own VML is not always well-formed XML, so it is extended as text.
    end = vml.rindex(b"</xml>")
    package.write(name, vml[:end] + shapes.encode() + vml[end:])


def _box(identity: int, position: Position, note: str) -> str:
    row, column = position[0] - 1, position[1] - 1
    lines = 2 + math.ceil(len(note) / 40)
    corners = {"left": column + 1, "right": column + 5, "bottom": row + lines}
    return _BOX.format(
        namespaces=_NAMESPACES, id=identity, height=15 * lines, row=row, column=column, **corners
    )
