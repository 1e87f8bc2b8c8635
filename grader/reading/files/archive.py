"""The zip of XML parts that an xlsx or ods file is, read within the limits."""

import io
import posixpath
import zipfile
from collections.abc import Collection, Iterator
from typing import NamedTuple
from urllib.parse import unquote
from xml.etree.ElementTree import Element, TreeBuilder, XMLParser

from grader.reading.files import limits
from grader.reading.files.limits import MEGABYTE, RefusedError, past_limit

_CHUNK = 256_000
# Entities are declared in a DOCTYPE, and no spreadsheet program writes one. The second form is UTF-16.
_DOCTYPES = (b"<!DOCTYPE", "<!DOCTYPE".encode("utf-16-le")[:-1])


class Found(NamedTuple):
    element: Element
    ancestors: tuple[Element, ...]
    """From the root down. Their attributes can be used; their children are discarded as the parser goes."""


class Link(NamedTuple):
    """A relationship from one part of an xlsx file to another."""

    kind: str
    part: str


class Archive:
    def __init__(self, data: bytes) -> None:
        if data.count(b"PK\x01\x02") > limits.ARCHIVE_ENTRIES:
            raise past_limit(f"has more than {limits.ARCHIVE_ENTRIES:,} parts")
        self._zip = zipfile.ZipFile(io.BytesIO(data))
        self._entries = {_key(entry.filename): entry for entry in self._zip.infolist()}
        self._bytes = 0
        self._tags = 0

    def __contains__(self, part: str) -> bool:
        return _key(part) in self._entries

    def __iter__(self) -> Iterator[str]:
        """The names of the parts, in lower case."""
        return iter(self._entries)

    def read(self, part: str) -> bytes:
        entry = self._entries[_key(part)]
        if entry.flag_bits & 1:
            raise RefusedError(
                "The file is protected by a password. Save a copy without one and hand that in."
            )
        if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise zipfile.BadZipFile("zipfile cannot bound the output of other methods")
        self._bytes += entry.file_size
        if self._bytes > limits.UNPACKED_BYTES:
            raise past_limit(f"unpacks to more than {limits.UNPACKED_BYTES // MEGABYTE} MB")
        with self._zip.open(entry) as stream:
            # Asking for a size keeps an entry that lies about its own from being inflated whole.
            return stream.read(entry.file_size + 1)

    def find(self, part: str, *names: str) -> Iterator[Found]:
        """The outermost elements with these names, in any namespace, in the order of the document."""
        xml = self.read(part)
        self._tags += xml.count(b"<")
        if self._tags > limits.XML_TAGS:
            raise past_limit(f"has more than {limits.XML_TAGS:,} XML tags")
        if any(doctype in xml for doctype in _DOCTYPES):
            raise RefusedError(
                "The file declares XML entities, which no spreadsheet program does. "
                "Copy the lab's tables into a new workbook and hand that in."
            )
        return _stream(xml, names)

    def links(self, part: str) -> dict[str, Link]:
        """The parts that a part refers to, by the id that it uses for each. The package itself is ""."""
        folder, name = posixpath.split(part)
        listing = posixpath.join(folder, "_rels", f"{name}.rels")
        links = {}
        for link, _ in self.find(listing, "Relationship") if listing in self else ():
            if link.get("TargetMode") != "External":
                target = posixpath.join(folder, unquote(link.get("Target", "")).replace("\\", "/"))
                kind = link.get("Type", "").rpartition("/")[2]
                links[link.get("Id", "")] = Link(kind, posixpath.normpath(target).lstrip("/"))
            if len(links) > limits.ARCHIVE_ENTRIES:
                raise past_limit(f"has more than {limits.ARCHIVE_ENTRIES:,} parts")
        return links


def local_name(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def attribute(element: Element, name: str) -> str:
    """An attribute in any namespace, since strict and transitional xlsx files differ in theirs."""
    return next((value for key, value in element.items() if key.endswith("}" + name)), "")


def _key(part: str) -> str:
    return part.replace("\\", "/").lstrip("/").lower()


def _stream(xml: bytes, names: Collection[str]) -> Iterator[Found]:
    # The tree grows under a holder of ours, where it can be pruned between chunks. That keeps memory
    # flat, as iterparse would, without a Python call for every tag.
    builder = TreeBuilder()
    holder = builder.start("holder", {})
    parser = XMLParser(target=builder)
    last_found = 0
    for start in range(0, len(xml), _CHUNK):
        parser.feed(xml[start : start + _CHUNK])
        growing = start + _CHUNK < len(xml)
        if not growing:
            parser.close()
        for found in _harvest(holder, (), names, growing):
            last_found = start
            yield found
        if start - last_found > limits.ROW_BYTES:
            raise past_limit(f"has a row or a text of more than {limits.ROW_BYTES // MEGABYTE} MB")


def _harvest(
    parent: Element, ancestors: tuple[Element, ...], names: Collection[str], growing: bool
) -> Iterator[Found]:
    unfinished = parent[-1] if growing and len(parent) else None
    for child in parent:
        if child.tag.rpartition("}")[2] in names:
            if child is not unfinished:
                yield Found(child, ancestors)
        elif len(child):
            yield from _harvest(child, (*ancestors, child), names, child is unfinished)
    del parent[:-1]
