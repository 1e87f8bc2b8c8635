"""The zip of XML parts that a workbook is, with some parts changed and the rest copied byte for byte."""

import io
import zipfile
from collections.abc import Collection
from itertools import count
from xml.dom import minidom
from xml.dom.minidom import Document, Element

from grader.reading.files.archive import Archive
from grader.reading.files.limits import MEGABYTE, past_limit

# minidom keeps namespace prefixes, which Excel relies on and ElementTree renames, but needs much memory.
_LARGEST_EDITED = 10 * MEGABYTE


class Package:
    def __init__(self, data: bytes) -> None:
        self.archive = Archive(data)
        with zipfile.ZipFile(io.BytesIO(data)) as original:
            self._names = {name.lower(): name for name in original.namelist() if not name.endswith("/")}
        self._changed: dict[str, bytes | Document] = {}

    def __contains__(self, part: str) -> bool:
        return part.lower() in self._names

    def read(self, part: str) -> bytes:
        content = self._changed.get(part.lower()) or self.archive.read(part)
        return content if isinstance(content, bytes) else content.toxml("UTF-8", standalone=True)

    def write(self, part: str, content: bytes | Document) -> None:
        self._names.setdefault(part.lower(), part)
        self._changed[part.lower()] = content

    def remove(self, part: str) -> None:
        self._names.pop(part.lower(), None)
        self._changed.pop(part.lower(), None)

    def edit(self, part: str, if_absent: str = "") -> Element:
        """The root of a part, to change in place."""
        document = self._changed.get(part.lower())
        if not isinstance(document, Document):
            document = parse(self.read(part) if part in self else if_absent.encode())
            self.write(part, document)
        return root(document)

    def unused_name(self, pattern: str) -> str:
        return next(name for name in map(pattern.format, count(1)) if name not in self)

    def to_bytes(self) -> bytes:
        stream = io.BytesIO()
        with zipfile.ZipFile(stream, "w") as archive:
            for name in self._names.values():
                # OpenDocument requires its first entry, the mimetype, to be left uncompressed.
                method = zipfile.ZIP_STORED if name == "mimetype" else zipfile.ZIP_DEFLATED
                archive.writestr(zipfile.ZipInfo(name), self.read(name), method)
        return stream.getvalue()


def parse(xml: bytes) -> Document:
    if len(xml) > _LARGEST_EDITED or b"<!DOCTYPE" in xml.replace(b"\0", b""):
        raise past_limit("has a part that cannot be edited")
    return minidom.parseString(xml)


def root(document: Document) -> Element:
    return next(node for node in document.childNodes if isinstance(node, Element))


def children(parent: Element, *names: str) -> list[Element]:
    """The elements directly inside `parent`: those with these local names, or else all of them."""
    return [n for n in parent.childNodes if isinstance(n, Element) and (not names or n.localName in names)]


def add(
    parent: Element,
    name: str,
    attributes: dict[str, object] | None = None,
    text: str = "",
    before: Collection[str] = (),
) -> Element:
    """A new child, placed ahead of any named in `before`. Without a prefix, it takes its parent's."""
    document = parent.ownerDocument
    assert document is not None
    element = document.createElement(f"{parent.prefix}:{name}" if parent.prefix and ":" not in name else name)
    element.prefix = element.tagName.rpartition(":")[0] or None
    for key, value in (attributes or {}).items():
        element.setAttribute(key, str(value))
    if text:
        element.appendChild(document.createTextNode(text))
    parent.insertBefore(element, next(iter(children(parent, *before)), None) if before else None)
    return element


def drop(element: Element) -> None:
    assert isinstance(element.parentNode, Element)
    element.parentNode.removeChild(element)


def text_in(element: Element) -> str:
    parts = (text_in(n) if isinstance(n, Element) else n.nodeValue or "" for n in element.childNodes)
    return "".join(parts)


def copy_of(element: Element) -> Element:
    copy = element.cloneNode(deep=True)
    assert isinstance(copy, Element)
    return copy
