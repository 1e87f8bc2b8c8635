"""Excel's xlsx and xlsm, transitional or strict (ECMA-376 part 1, section 18). Macros are never opened.

The XML is read here because no library gives values, formulas, errors and formats in one quick, sparse pass.
"""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple
from xml.etree.ElementTree import Element

from grader.reading.files import limits
from grader.reading.files.archive import Archive, attribute, local_name
from grader.reading.files.draft import Draft, DraftSheet
from grader.reading.files.formatting import Shown, look_of, number_cell, shown_by, superscript
from grader.reading.files.formulas import filled, position_of, span_of
from grader.reading.grid import PLAIN, Cell, Look, Position, Span, address

_ORDINARY = Shown.NUMBER, PLAIN
_TRUE = ("1", "true")
_ESCAPE = re.compile(r"_x(00[0-9A-Fa-f]{2})_")
_FUTURE_PREFIX = re.compile(r"_xl(?:fn|ws|pm)\.")


class Tab(NamedTuple):
    name: str
    part: str
    kind: str
    """`worksheet`, or another kind such as `chartsheet`."""
    hidden: bool


@dataclass
class Contents:
    """What the workbook part lists."""

    tabs: list[Tab] = field(default_factory=list)
    parts: dict[str, str] = field(default_factory=dict)
    """By kind, such as `styles`."""
    names: list[Element] = field(default_factory=list)
    from_1904: bool = False
    asks_to_be_calculated: bool = False


def is_xlsx(archive: Archive) -> bool:
    part = _workbook_part(archive).lower()
    return part.endswith(".xml") and not part.startswith(("word/", "ppt/"))


def _workbook_part(archive: Archive) -> str:
    """The main part of any Office file, or "" for another kind of zip."""
    parts = [link.part for link in archive.links("").values() if link.kind == "officeDocument"]
    return next((part for part in (*parts, "xl/workbook.xml") if part in archive), "")


def read_contents(archive: Archive) -> Contents:
    part = _workbook_part(archive)
    links = archive.links(part)
    contents = Contents(parts={link.kind: link.part for link in links.values() if link.part in archive})
    tally = limits.Tally()
    for element, _ in archive.find(part, "sheet", "definedName", "workbookPr", "calcPr"):
        if local_name(element) == "sheet":
            tally.add(sheets=1)
            # A module of macros is listed as a sheet, with no part.
            if identifier := attribute(element, "id"):
                link = links[identifier]
                hidden = element.get("state", "visible") != "visible"
                contents.tabs.append(Tab(_unescaped(element.get("name", "")), link.part, link.kind, hidden))
        elif local_name(element) == "definedName":
            tally.add(cells=1)
            contents.names.append(element)
        elif element.get("date1904") in _TRUE:
            contents.from_1904 = True
        elif element.get("fullCalcOnLoad") in _TRUE:
            contents.asks_to_be_calculated = True
    return contents


def read_xlsx(archive: Archive) -> Draft:
    contents = read_contents(archive)
    strings = _shared_strings(archive, contents)
    styles = _styles(archive, contents)
    draft = Draft(asks_to_be_calculated=contents.asks_to_be_calculated)
    for tab in contents.tabs:
        if tab.kind == "worksheet":
            reader = _SheetReader(draft, draft.add_sheet(tab.name, tab.hidden), strings, styles)
            reader.read(archive, tab.part)
    scopes = {str(index): tab.name for index, tab in enumerate(contents.tabs)}
    for name in contents.names:
        draft.define(scopes.get(name.get("localSheetId", ""), ""), name.get("name", ""), name.text or "")
    return draft


def joined_text(element: Element) -> str:
    """Plain or rich text. A raised run is marked, since 10⁵ run together would read as 105.

    A run that is struck out is left out.
    """
    return _unescaped("".join(_runs(element)))


def _runs(element: Element) -> Iterator[str]:
    for child in element:
        if child.tag.endswith("}t"):
            yield child.text or ""
        elif child.tag.endswith("}r"):
            text = "" if _is_struck(child.find("{*}rPr")) else child.findtext("{*}t", "")
            is_raised = child.find("{*}rPr/{*}vertAlign[@val='superscript']") is not None
            yield superscript(text) if is_raised else text


def _is_struck(font: Element | None) -> bool:
    strike = None if font is None else font.find("{*}strike")
    return strike is not None and strike.get("val", "1") in _TRUE


def _unescaped(text: str) -> str:
    return _ESCAPE.sub(lambda match: chr(int(match[1], 16)), text) if "_x" in text else text


def _shared_strings(archive: Archive, contents: Contents) -> list[str]:
    strings = []
    tally = limits.Tally()
    if part := contents.parts.get("sharedStrings"):
        for item, _ in archive.find(part, "si"):
            strings.append(joined_text(item))
            tally.add(cells=1, characters=len(strings[-1]))
    return strings


def _styles(archive: Archive, contents: Contents) -> dict[str | None, tuple[Shown, Look]]:
    """The styles that add something to a value, by the index that a cell gives."""
    codes: dict[str, str] = {}
    formats: list[tuple[str, int]] = []
    struck_fonts: list[bool] = []
    tally = limits.Tally()
    if part := contents.parts.get("styles"):
        for element, ancestors in archive.find(part, "numFmt", "font", "xf"):
            tally.add(cells=1)
            if local_name(ancestors[-1]) == "numFmts":
                codes[element.get("numFmtId", "")] = element.get("formatCode", "")
            elif local_name(ancestors[-1]) == "fonts":
                struck_fonts.append(_is_struck(element))
            elif local_name(ancestors[-1]) == "cellXfs":
                formats.append((element.get("numFmtId", "0"), int(element.get("fontId", 0))))
    styles = [
        (
            shown_by(int(number), codes.get(number), contents.from_1904),
            look_of(codes.get(number), any(struck_fonts[font : font + 1])),
        )
        for number, font in formats
    ]
    return {str(index): style for index, style in enumerate(styles) if style != _ORDINARY}


def _number(saved: str) -> Cell | None:
    try:
        return Cell(number) if math.isfinite(number := float(saved)) else None
    except ValueError:
        return None


@dataclass
class _SheetReader:
    draft: Draft
    sheet: DraftSheet
    strings: list[str]
    styles: dict[str | None, tuple[Shown, Look]]
    shared: dict[str, tuple[str, Position]] = field(default_factory=dict)
    """A formula that was filled down is saved once: its text and its first cell, by its group."""
    arrays: list[Span] = field(default_factory=list)

    def read(self, archive: Archive, part: str) -> None:
        row = 0
        for element, _ in archive.find(part, "col", "row", "mergeCell"):
            if element.tag.endswith("mergeCell"):
                self.draft.merge(self.sheet, span_of(element.attrib["ref"]))
            elif local_name(element) == "col":
                if element.get("hidden") in _TRUE:
                    self.draft.hide_columns(
                        self.sheet, int(element.attrib["min"]), int(element.attrib["max"])
                    )
            # The anchor of a form control has a <row> too, which holds only a number.
            elif len(element) or not element.text or element.text.isspace():
                row = int(element.get("r") or row + 1)
                self._read_row(element, row)
                if len(element) and element.get("hidden") in _TRUE:
                    self.sheet.hidden_rows.add(row)
        for span in self.arrays:
            self.draft.spread(self.sheet, span)

    def _read_row(self, element: Element, row: int) -> None:
        namespace = element.tag.removesuffix("row")
        value_tag = namespace + "v"
        # A cell may leave out its reference, and is then the next after the one before.
        position, plain, characters, cells = (row, 0), 0, 0, self.sheet.cells
        for cell in element:
            reference = cell.get("r")
            position = position_of(reference) if reference else (position[0], position[1] + 1)
            if not len(cell):
                continue
            # Most cells are typed numbers or text, which need none of the care that the others do.
            saved = cell[0].text if len(cell) == 1 and cell[0].tag == value_tag else None
            kind = None if cell.get("s") in self.styles else cell.get("t", "n")
            if saved and kind == "n" and (number := _number(saved)):
                cells[position], plain = number, plain + 1
            elif saved and kind == "s" and (text := self.strings[int(saved)]).strip():
                cells[position], plain, characters = Cell(text), plain + 1, characters + len(text)
            else:
                self._read_cell(cell, position, namespace)
        self.draft.tally.add(cells=plain, characters=characters)

    def _read_cell(self, element: Element, position: Position, namespace: str) -> None:
        saved = element.findtext(namespace + "v")
        written = element.find(namespace + "f")
        formula = None if written is None else self._formula(written, position)
        kind = element.get("t", "n")
        shown, look = self.styles.get(element.get("s"), _ORDINARY)
        if look != PLAIN:
            self.sheet.looks[position] = look
        if kind == "inlineStr":
            text = element.find(namespace + "is")
            cell = Cell(saved or "" if text is None else joined_text(text), formula)
        else:
            cell = self._cell(kind, saved, shown, formula) if saved else Cell("", formula)
        # A formula whose result is the empty text has been calculated, and says so by its type.
        is_empty_text = kind == "str" and saved == "" and not self.draft.asks_to_be_calculated
        if formula and (cell.value == "" or saved in ("0", "0.0")) and not is_empty_text:
            self.sheet.unsaved[position] = shown
        if formula or cell.value != "":
            self.draft.put(self.sheet, position, cell)

    def _cell(self, kind: str, saved: str, shown: Shown, formula: str | None) -> Cell:
        if kind == "n":
            try:
                return number_cell(float(saved), shown, formula)
            except ValueError:
                return Cell(saved, formula)
        if kind == "s":
            return Cell(self.strings[int(saved)], formula)
        if kind == "b":
            return Cell("TRUE" if saved in _TRUE else "FALSE", formula)
        if kind == "d":
            day, _, time = saved.removesuffix("Z").rpartition("T")
            is_time = shown is Shown.TIME or not day
            return Cell(time if is_time else f"{day} {time}".removesuffix(" 00:00:00"), formula)
        return Cell(_unescaped(saved), formula, error=kind == "e")

    def _formula(self, element: Element, position: Position) -> str | None:
        kind = element.get("t")
        group = element.get("si", "")
        if not element.text:
            if kind != "shared":
                return None
            # Without its first cell the formula is lost, and calculating "=" will report that.
            formula, (row, column) = self.shared.get(group, ("=", position))
            return filled(formula, position[0] - row, position[1] - column)
        formula = "=" + element.text.removeprefix("=")
        if "_xl" in formula:
            formula = _FUTURE_PREFIX.sub("", formula)
        if len(formula) > limits.FORMULA_CHARACTERS:
            raise limits.past_limit(
                f"has a formula of more than {limits.FORMULA_CHARACTERS:,} characters in "
                + address(self.sheet.name, position)
            )
        if kind == "shared":
            self.shared[group] = formula, position
        elif kind == "array" and "ref" in element.attrib:
            self.arrays.append(span_of(element.attrib["ref"]))
        return formula
