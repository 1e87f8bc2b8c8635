"""How the parts of an xlsx file name one another (ECMA-376 part 2, Open Packaging Conventions)."""

import posixpath
from itertools import count
from xml.dom.minidom import Element

from grader.reports.annotating.package import Package, add, children

MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
RELATIONSHIPS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
CONTENT_TYPES = "[Content_Types].xml"

_NO_LINKS = '<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships"/>'
_TYPES = {
    "worksheet": "application/vnd.openxmlformats-officedocument.spreadsheetml.worksheet+xml",
    "comments": "application/vnd.openxmlformats-officedocument.spreadsheetml.comments+xml",
    "vmlDrawing": "application/vnd.openxmlformats-officedocument.vmlDrawing",
}


def linked(package: Package, source: str, kind: str) -> str | None:
    """The part of this kind that `source` had in the student's file."""
    return next((link.part for link in package.archive.links(source).values() if link.kind == kind), None)


def link(package: Package, source: str, kind: str, part: str) -> str:
    """Declare a new part, and return the id by which `source` knows it."""
    folder, name = posixpath.split(source)
    links = package.edit(posixpath.join(folder, "_rels", f"{name}.rels"), _NO_LINKS)
    taken = {other.getAttribute("Id") for other in children(links)}
    identity = next(f"rId{n}" for n in count(1) if f"rId{n}" not in taken)
    target = posixpath.relpath(f"/{part}", f"/{folder}")
    add(links, "Relationship", {"Id": identity, "Type": f"{RELATIONSHIPS}/{kind}", "Target": target})
    add(package.edit(CONTENT_TYPES), "Override", {"PartName": f"/{part}", "ContentType": _TYPES[kind]})
    return identity


def reference(identity: str) -> dict[str, object]:
    """The attributes by which an element uses a link."""
    return {"xmlns:r": RELATIONSHIPS, "r:id": identity}


def referred(element: Element) -> str:
    return element.getAttributeNS(RELATIONSHIPS, "id")
