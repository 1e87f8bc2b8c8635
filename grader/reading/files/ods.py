"""OpenDocument spreadsheets, as LibreOffice writes them (ODF 1.3 part 3, section 9)."""

import re
from collections.abc import Collection, Iterator
from itertools import groupby
from typing import NamedTuple
from xml.etree.ElementTree import Element

from grader.reading.files.archive import Archive, Found, attribute, local_name
from grader.reading.files.draft import Draft, DraftSheet
from grader.reading.files.formatting import Shown, clock, number_cell, superscript
from grader.reading.files.formulas import from_open_formula, from_open_reference
from grader.reading.files.limits import RefusedError
from grader.reading.files.refusals import PASSWORD
from grader.reading.grid import PLAIN, Cell, Look, Position, Span

_ODF = "{urn:oasis:names:tc:opendocument:xmlns:%s:1.0}"
TABLE, _OFFICE, _TEXT, _STYLE = (_ODF % name for name in ("table", "office", "text", "style"))
_EXTENDED_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"
_PARTS = ("style", "table-column", "table-row", "named-range", "named-expression")
_DISPLAYED = re.compile(r"[-−]?([\d.,]+)\s*([^\d\s.,Ee].*)")
_TABLE_DEPTH = 3  # document-content, body, spreadsheet, table
_DURATION = re.compile(r"(-?)P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")
_ERROR = re.compile(r"#[A-Z/0]+[!?]?|Err:\d{3}")
_RAISED = re.compile(r"super|[1-9]")
_SPACING = {_TEXT + "s": " ", _TEXT + "tab": "\t", _TEXT + "line-break": "\n"}
_MERGES = frozenset([TABLE + "number-columns-spanned", TABLE + "number-rows-spanned"])
_SAYS_SOMETHING = _MERGES | {_OFFICE + "value-type", TABLE + "formula"}


class Placed(NamedTuple):
    """A cell that is not empty. Runs of equal cells are saved once, so it may stand for a whole block."""

    element: Element
    span: Span


class _Styles(NamedTuple):
    """The names of those for hidden sheets, for superscripts and for text that is struck out."""

    hidden: set[str]
    raised: set[str]
    struck: set[str]


def is_ods(archive: Archive) -> bool:
    if "mimetype" in archive:
        return b"opendocument.spreadsheet" in archive.read("mimetype")
    return "content.xml" in archive and "META-INF/manifest.xml" in archive


def read_ods(archive: Archive) -> Draft:
    if "META-INF/manifest.xml" in archive and b"encryption-data" in archive.read("META-INF/manifest.xml"):
        raise RefusedError(PASSWORD)
    draft = Draft()
    styles = _Styles(set(), set(), set())

    def rows() -> Iterator[Found]:
        # Styles come before the tables and names among them, so one pass serves for all.
        for found in archive.find("content.xml", *_PARTS):
            if found.element.tag == _STYLE + "style":
                draft.tally.add(cells=1)
                _note_style(found.element, styles)
            elif local_name(found.element) in ("table-column", "table-row"):
                yield found
            else:
                _define(draft, found)

    for table, found in groupby(rows(), table_of):
        if table is not None:
            is_hidden = table.get(TABLE + "style-name") in styles.hidden
            sheet = draft.add_sheet(table.get(TABLE + "name", ""), is_hidden)
            _read_sheet(draft, sheet, placed_cells(_noting_hidden(draft, sheet, found)), styles)
    return draft


def table_of(found: Found) -> Element | None:
    """The sheet that an element is in."""
    table = found.ancestors[_TABLE_DEPTH] if len(found.ancestors) > _TABLE_DEPTH else None
    return table if table is not None and table.tag == TABLE + "table" else None


def placed_cells(rows: Iterator[Element]) -> Iterator[Placed]:
    top = 1
    for row in rows:
        height = _count(row, "number-rows-repeated")
        left = 1
        for cell in row:
            width = _count(cell, "number-columns-repeated")
            if len(cell) or not _SAYS_SOMETHING.isdisjoint(cell.keys()):
                yield Placed(cell, Span(top, left, top + height - 1, left + width - 1))
            left += width
        top += height


def paragraphs(element: Element, raised: Collection[str] = ()) -> str:
    """The text directly in a cell or a comment. `raised` names the styles of superscripts."""
    return "\n".join(_text(paragraph, raised) for paragraph in element.iterfind(_TEXT + "p"))


def _text(element: Element, raised: Collection[str]) -> str:
    if element.tag in _SPACING:
        return _SPACING[element.tag]
    text = (element.text or "") + "".join(_text(child, raised) + (child.tail or "") for child in element)
    return superscript(text) if element.get(_TEXT + "style-name", "") in raised else text


def _count(element: Element, name: str) -> int:
    return max(1, int(element.get(TABLE + name, 1)))


def _note_style(style: Element, styles: _Styles) -> None:
    name = style.get(_STYLE + "name", "")
    for properties in style:
        if properties.get(TABLE + "display") == "false":
            styles.hidden.add(name)
        if _RAISED.match(properties.get(_STYLE + "text-position", "")):
            styles.raised.add(name)
        if properties.get(_STYLE + "text-line-through-style", "none") != "none":
            styles.struck.add(name)


def _noting_hidden(draft: Draft, sheet: DraftSheet, found: Iterator[Found]) -> Iterator[Element]:
    """Pass on a sheet's rows, and record which of its rows and columns are hidden."""
    row = column = 1
    for element, _ in found:
        is_hidden = element.get(TABLE + "visibility", "visible") != "visible"
        if local_name(element) == "table-column":
            first, column = column, column + _count(element, "number-columns-repeated")
            draft.hide_columns(sheet, first, column - 1 if is_hidden else 0)
        else:
            sheet.hidden_rows.update([row] * is_hidden)
            row += _count(element, "number-rows-repeated")
            yield element


def _look(element: Element, cell: Cell, styles: _Styles) -> Look:
    """The unit and the scale are taken from the number as it is displayed, which is saved too."""
    aside = "struck out" * (element.get(TABLE + "style-name") in styles.struck)
    is_number = element.get(_OFFICE + "value-type") == "float" and isinstance(cell.value, float)
    if not (is_number and cell.value and (shown := _DISPLAYED.fullmatch(paragraphs(element)))):
        return Look(aside)
    displayed = float(re.sub(r"[.,](?=.*[.,])", "", shown[1]).replace(",", ".").strip(".") or 0)
    is_in_thousands = "," not in shown[1] and abs(float(cell.value)) > 100 * displayed > 0
    return Look(aside, shown[2], 0.001 if is_in_thousands else 1.0)


def _define(draft: Draft, found: Found) -> None:
    table = table_of(found)
    cells, expression = attribute(found.element, "cell-range-address"), attribute(found.element, "expression")
    if meaning := from_open_reference(cells) if cells else from_open_formula(expression)[1:]:
        draft.define(
            "" if table is None else attribute(table, "name"), attribute(found.element, "name"), meaning
        )


def _read_sheet(draft: Draft, sheet: DraftSheet, cells: Iterator[Placed], styles: _Styles) -> None:
    arrays = []
    for element, span in cells:
        cell = _cell(element, styles.raised)
        is_merged = not _MERGES.isdisjoint(element.keys())
        if cell == Cell("") and not is_merged:
            continue
        is_unsaved = cell.formula and (cell.value == 0 or (cell.value == "" and not len(element)))
        look = _look(element, cell, styles)
        for position in _positions(span):
            draft.put(sheet, position, cell)
            if look != PLAIN:
                sheet.looks[position] = look
            if is_unsaved:
                sheet.unsaved[position] = Shown.PERCENT if cell.percent else Shown.NUMBER
            if is_merged and (merged := _spanned(element, position, "number"))[2:] != position:
                draft.merge(sheet, merged)
            if TABLE + "number-matrix-rows-spanned" in element.attrib:
                arrays.append(_spanned(element, position, "number-matrix"))
    for array in arrays:
        draft.spread(sheet, array)


def _positions(span: Span) -> Iterator[Position]:
    return (
        (row, column)
        for row in range(span.top, span.bottom + 1)
        for column in range(span.left, span.right + 1)
    )


def _spanned(element: Element, position: Position, prefix: str) -> Span:
    row, column = position
    height, width = _count(element, f"{prefix}-rows-spanned"), _count(element, f"{prefix}-columns-spanned")
    return Span(row, column, row + height - 1, column + width - 1)


def _cell(element: Element, raised: set[str]) -> Cell:
    written = element.get(TABLE + "formula")
    formula = from_open_formula(written) if written else None
    kind = element.get(_OFFICE + "value-type")
    text = paragraphs(element, raised)
    if element.get(_EXTENDED_TYPE) == "error" or (formula and _ERROR.fullmatch(text)):
        return Cell(text or "#VALUE!", formula, error=True)
    if kind in ("float", "currency", "percentage") and (value := element.get(_OFFICE + "value")):
        return number_cell(float(value), Shown.PERCENT if kind == "percentage" else Shown.NUMBER, formula)
    if kind == "time" and (duration := _DURATION.fullmatch(element.get(_OFFICE + "time-value", ""))):
        days, hours, minutes, seconds = (float(part or 0) for part in duration.groups()[1:])
        return Cell(duration[1] + clock(((days * 24 + hours) * 60 + minutes) * 60 + seconds), formula)
    if kind == "date" and (moment := element.get(_OFFICE + "date-value")):
        return Cell(moment.replace("T", " ").removesuffix(" 00:00:00"), formula)
    if kind == "boolean":
        return Cell(element.get(_OFFICE + "boolean-value", text).upper(), formula)
    return Cell(text or element.get(_OFFICE + "string-value", ""), formula)
