"""Colours, notes and a summary sheet in an ods file (OASIS OpenDocument 1.3, part 3)."""

from collections.abc import Collection, Iterator, Sequence
from xml.dom.minidom import Element

from grader.reading.grid import Position
from grader.reports.annotating.markings import (
    AUTHOR,
    COLOURS,
    WIDTHS,
    Marking,
    Markings,
    Row,
    key,
    students_part,
    summary_name,
)
from grader.reports.annotating.package import Package, add, children, copy_of, drop, text_in

_ODF = "urn:oasis:names:tc:opendocument:xmlns:{}:1.0"
_NAMESPACES = {
    **{prefix: _ODF.format(prefix) for prefix in ("office", "table", "text", "style")},
    "fo": _ODF.format("xsl-fo-compatible"),
    "svg": _ODF.format("svg-compatible"),
    "dc": "http://purl.org/dc/elements/1.1/",
}
_ROWS, _COLUMNS = "table:number-rows-repeated", "table:number-columns-repeated"
_GROUPS = tuple(f"table-{name}" for name in ("rows", "row-group", "header-rows"))
_GROUPS += tuple(name.replace("row", "column") for name in _GROUPS)
_AFTER_THE_TABLES = (
    "named-expressions",
    "database-ranges",
    "data-pilot-tables",
    "consolidation",
    "dde-links",
)
_FONT_SIZES = {"title": "14pt", "heading": "10pt", "plain": "10pt"}


def annotate_ods(
    package: Package, marked: Markings, rows: Sequence[Row], old_summaries: Collection[str]
) -> bytes:
    content = package.edit("content.xml")
    for prefix, namespace in _NAMESPACES.items():
        if not content.hasAttribute(f"xmlns:{prefix}"):
            content.setAttribute(f"xmlns:{prefix}", namespace)
    if content.prefix != "office":
        raise ValueError("the document does not use the customary prefixes")
    found = children(content, "automatic-styles")
    styles = _Styles(found[0] if found else add(content, "automatic-styles", before=("body",)))
    book = children(children(content, "body")[0], "spreadsheet")[0]
    tables = {table.getAttribute("table:name"): table for table in children(book, "table")}
    for name in tables.keys() & set(old_summaries):
        drop(tables.pop(name))
    for name, table in tables.items():
        _unmark(table, styles, was_returned=bool(old_summaries))
        for position, marking in marked.get(name, {}).items():
            _mark(table, position, marking, styles)
    summary = add(book, "table:table", {"table:name": summary_name(tables)}, before=_AFTER_THE_TABLES)
    _write_summary(summary, [*rows, *key()] if marked else rows, styles)
    return package.to_bytes()


class _Styles:
    def __init__(self, automatic: Element) -> None:
        self._automatic = automatic
        self._named = {style.getAttribute("style:name"): style for style in children(automatic, "style")}

    def coloured(self, original: str, colour: str) -> str:
        name = f"feedback-{original}-{colour}"
        if name not in self._named:
            # An automatic style cannot be a parent, so it is copied. A common one can only be a parent.
            if original in self._named:
                style = self._named[name] = copy_of(self._named[original])
                style.setAttribute("style:name", name)
                self._automatic.appendChild(style)
            else:
                style = self._new(name, "table-cell")
                style.setAttribute("style:parent-style-name", original)
            found = children(style, "table-cell-properties")
            later = ("paragraph-properties", "text-properties", "map")
            properties = found[0] if found else add(style, "table-cell-properties", before=later)
            properties.setAttribute("fo:background-color", f"#{colour}" if colour else "transparent")
        return name

    def is_ours(self, name: str) -> bool:
        looks = children(self._named[name], "table-cell-properties") if name in self._named else []
        return any(each.getAttribute("fo:background-color")[1:].upper() in COLOURS.values() for each in looks)

    def of(self, row: Row) -> str:
        name = f"feedback-{row.style}"
        if name not in self._named:
            style = self._new(name, "table-cell")
            add(style, "table-cell-properties", {"fo:wrap-option": "wrap", "style:vertical-align": "top"})
            weight = "normal" if row.style == "plain" else "bold"
            add(style, "text-properties", {"fo:font-size": _FONT_SIZES[row.style], "fo:font-weight": weight})
        return self.coloured(name, row.colour) if row.colour else name

    def column(self, characters: int) -> str:
        name = f"feedback-column-{characters}"
        if name not in self._named:
            width = f"{2 * characters}mm"
            add(self._new(name, "table-column"), "table-column-properties", {"style:column-width": width})
        return name

    def _new(self, name: str, family: str) -> Element:
        self._named[name] = add(self._automatic, "style:style", {"style:name": name, "style:family": family})
        return self._named[name]


def _inside(parent: Element, *names: str) -> Iterator[Element]:
    for child in children(parent, *names, *_GROUPS):
        yield from _inside(child, *names) if child.localName in _GROUPS else (child,)


def _alone(elements: Iterator[Element], repeated: str, number: int) -> Element:
    """The row, column or cell with this number, split from any like ones that it was stored with."""
    for element in elements:
        count = int(element.getAttribute(repeated) or 1)
        if number <= count:
            return _split(element, repeated, number - 1, count - number) if count > 1 else element
        number -= count
    raise LookupError(number)


def _split(element: Element, repeated: str, before: int, after: int) -> Element:
    parent = element.parentNode
    assert isinstance(parent, Element)
    runs = [copy_of(element) for _ in range(3)]
    for run, count in zip(runs, (before, 1, after), strict=True):
        if count:
            run.setAttribute(repeated, str(count))
            parent.insertBefore(run, element)
    parent.removeChild(element)
    return runs[1]


def _unmark(table: Element, styles: _Styles, was_returned: bool) -> None:
    """Take off the colours and notes of an earlier return."""
    for cell in (cell for row in _inside(table, "table-row") for cell in children(row)):
        if was_returned and styles.is_ours(style := cell.getAttribute("table:style-name")):
            cell.setAttribute("table:style-name", styles.coloured(style, ""))
        for comment in children(cell, "annotation"):
            author, lines = "".join(map(text_in, children(comment, "creator"))), children(comment, "p")
            ours = [line for line in lines if text_in(line).startswith(f"{AUTHOR}: ")]
            if lines and not students_part(text_in(lines[0]) or " ", author, was_returned):
                drop(comment)
            for line in ours:
                drop(line)


def _mark(table: Element, position: Position, marking: Marking, styles: _Styles) -> None:
    row = _alone(_inside(table, "table-row"), _ROWS, position[0])
    cell = _alone(_inside(row, "table-cell", "covered-table-cell"), _COLUMNS, position[1])
    own = cell.getAttribute("table:style-name") or _default_style(table, row, position[1])
    cell.setAttribute("table:style-name", styles.coloured(own, marking.colour))
    if not marking.note:
        return
    if comments := children(cell, "annotation"):
        add(comments[0], "text:p", text=f"{AUTHOR}: {marking.note}")
    else:
        size: dict[str, object] = {"svg:width": "8cm", "svg:height": "3cm"}
        comment = add(cell, "office:annotation", size, before=("detective", "p", "frame"))
        add(comment, "dc:creator", text=AUTHOR)
        add(comment, "text:p", text=marking.note)


def _default_style(table: Element, row: Element, number: int) -> str:
    default = "table:default-cell-style-name"
    for column in _inside(table, "table-column"):
        number -= int(column.getAttribute(_COLUMNS) or 1)
        if number <= 0:
            return row.getAttribute(default) or column.getAttribute(default) or "Default"
    return row.getAttribute(default) or "Default"


def _write_summary(table: Element, rows: Sequence[Row], styles: _Styles) -> None:
    for width in WIDTHS:
        add(table, "table-column", {"table:style-name": styles.column(width)})
    for row in rows:
        line = add(table, "table-row")
        for text in row.texts or ("",):
            cell = add(
                line, "table-cell", {"table:style-name": styles.of(row), "office:value-type": "string"}
            )
            add(cell, "text:p", text=text)
        if len(row.texts) == 1:
            cell.setAttribute("table:number-columns-spanned", str(len(WIDTHS)))
            add(line, "covered-table-cell", {_COLUMNS: len(WIDTHS) - 1})
