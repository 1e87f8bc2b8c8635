"""How the parts of an xlsx file name one another (ECMA-376 part 2, Open Packaging Conventions)."""

import posixpath
from itertools import count
from xml.dom.minidom import Element

from grader.reports.annotating.package import Package, add, children, drop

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
    folder, links = posixpath.dirname(source), package.edit(_links_of(source), _NO_LINKS)
    taken = {other.getAttribute("Id") for other in children(links)}
    identity = next(f"rId{n}" for n in count(1) if f"rId{n}" not in taken)
    target = posixpath.relpath(f"/{part}", f"/{folder}")
    add(links, "Relationship", {"Id": identity, "Type": f"{RELATIONSHIPS}/{kind}", "Target": target})
    add(package.edit(CONTENT_TYPES), "Override", {"PartName": f"/{part}", "ContentType": _TYPES[kind]})
    return identity


def unlink(package: Package, source: str, identity: str) -> None:
    """Remove the part that `source` knows by this id."""
    part = package.archive.links(source)[identity].part
    for element in (*children(package.edit(_links_of(source))), *_overrides(package, part)):
        if element.getAttribute("Id") == identity or element.localName == "Override":
            drop(element)
    package.remove(part)
    package.remove(_links_of(part))


def content_type(package: Package, part: str) -> str:
    """A part's own type, or else that of all parts with its extension."""
    extension = part.rpartition(".")[2].lower()
    defaults = children(package.edit(CONTENT_TYPES), "Default")
    found = _overrides(package, part) or [
        d for d in defaults if d.getAttribute("Extension").lower() == extension
    ]
    return found[0].getAttribute("ContentType") if found else ""


def _overrides(package: Package, part: str) -> list[Element]:
    listed = children(package.edit(CONTENT_TYPES), "Override")
    return [each for each in listed if each.getAttribute("PartName").lower() == f"/{part}".lower()]


def _links_of(source: str) -> str:
    folder, name = posixpath.split(source)
    return posixpath.join(folder, "_rels", f"{name}.rels")


def reference(identity: str) -> dict[str, object]:
    """The attributes by which an element uses a link."""
    return {"xmlns:r": RELATIONSHIPS, "r:id": identity}


def referred(element: Element) -> str:
    return element.getAttributeNS(RELATIONSHIPS, "id")
