"""Colours, notes and a summary sheet in an xlsx or xlsm file (ECMA-376 part 1, SpreadsheetML)."""

import re
from collections.abc import Collection, Mapping, Sequence
from xml.dom.minidom import Element

from grader.reading.grid import Position, column_letters
from grader.reports.annotating.links import MAIN, content_type, link, linked, reference, referred, unlink
from grader.reports.annotating.markings import COLOURS, WIDTHS, Marking, Markings, Row, key, summary_name
from grader.reports.annotating.notes import add_notes, remove_notes
from grader.reports.annotating.package import Package, add, children, copy_of, drop, parse, root
from grader.reports.annotating.threads import reply_to_threads

_CELLS = re.compile(rb"(<(?:\w+:)?sheetData(?:\s[^>]*)?(?<!/)>)(.*)(</(?:\w+:)?sheetData>)", re.DOTALL)
_CELL = re.compile(rb"""(<(?:\w+:)?c)(?=[^<>]*?\sr=["']([A-Z]+\d+)["'])(\s[^<>]*)""")
_STYLE = re.compile(rb"""\ss=["'](\d+)["']""")
_FONT_SIZES = {"title": 14, "heading": 11, "plain": 11}
_TALLEST_ROW = 409


def suffix_of(package: Package) -> str:
    """The extension that Excel demands for this workbook part. Other parts' types have no bearing on it."""
    kind = content_type(package, _workbook_part(package)).lower()
    return f".xl{'t' if '.template.' in kind else 's'}{'m' if 'macroenabled' in kind else 'x'}"


def annotate_xlsx(
    package: Package, marked: Markings, rows: Sequence[Row], old_summaries: Collection[str] = ()
) -> bytes:
    part = _workbook_part(package)
    workbook, parts = package.edit(part), package.archive.links(part)
    if workbook.namespaceURI != MAIN:
        raise ValueError("a Strict workbook cannot take the VML that notes need")
    was_returned = bool(old_summaries)
    styles = _Styles(package.edit(linked(package, part, "styles") or "xl/styles.xml"), was_returned)
    sheets = children(workbook, "sheets")[0]
    for sheet in children(sheets):
        if sheet.getAttribute("name") in old_summaries:
            _remove_sheet(package, part, sheet)
    for number, sheet in enumerate(children(sheets)):
        cells, own = marked.get(sheet.getAttribute("name"), {}), parts[referred(sheet)].part
        notes = {position: mark.note for position, mark in cells.items() if mark.note}
        remove_notes(package, own, was_returned)
        reply_to_threads(package, part, own, notes)
        if cells or (styles.ours and _CELLS.search(package.read(own))):
            _mark_sheet(package, own, number, cells, styles)
    added = package.unused_name("xl/worksheets/sheet{}.xml")
    _write_summary(
        package.edit(added, f'<worksheet xmlns="{MAIN}"/>'), [*rows, *key()] if marked else rows, styles
    )
    # It goes last, because print areas and local names refer to sheets by their position.
    name = summary_name([sheet.getAttribute("name") for sheet in children(sheets)])
    identity = max(int(sheet.getAttribute("sheetId")) for sheet in children(sheets)) + 1
    add(
        sheets,
        "sheet",
        {"name": name, "sheetId": identity, **reference(link(package, part, "worksheet", added))},
    )
    _open_at_last_sheet(package, workbook, [parts[referred(sheet)].part for sheet in children(sheets)[:-1]])
    return package.to_bytes()


def _workbook_part(package: Package) -> str:
    return linked(package, "", "officeDocument") or "xl/workbook.xml"


def _remove_sheet(package: Package, part: str, sheet: Element) -> None:
    """A name that belongs to one sheet knows it by its position, so those of later sheets move up."""
    workbook = package.edit(part)
    position = children(children(workbook, "sheets")[0]).index(sheet)
    for names in children(workbook, "definedNames"):
        for name in children(names):
            local = int(name.getAttribute("localSheetId") or -1)
            if local == position:
                drop(name)
            elif local > position:
                name.setAttribute("localSheetId", str(local - 1))
        if not children(names):
            drop(names)
    unlink(package, part, referred(sheet))
    drop(sheet)


class _Styles:
    """Adds to a workbook's cell formats, and leaves those that it has in their places."""

    def __init__(self, styles: Element, was_returned: bool) -> None:
        self._fonts, self._fills, self._formats = (
            children(styles, n)[0] for n in ("fonts", "fills", "cellXfs")
        )
        self._made: dict[tuple[int | str, str], int] = {}
        fills = {
            str(number)
            for number, fill in enumerate(children(self._fills))
            for pattern in children(fill, "patternFill")
            if any(each.getAttribute("rgb")[2:] in COLOURS.values() for each in children(pattern, "fgColor"))
            if was_returned
        }
        self.ours = {
            n for n, each in enumerate(children(self._formats)) if each.getAttribute("fillId") in fills
        }
        """The formats that an earlier return coloured."""

    def coloured(self, original: int, colour: str) -> int:
        """The format `original` on another background, or with no colour on none."""
        if (original, colour) not in self._made:
            copy = copy_of(children(self._formats)[original])
            copy.setAttribute("fillId", str(self._fill(colour) if colour else 0))
            copy.setAttribute("applyFill", "1")
            self._formats.appendChild(copy)
            self._made[original, colour] = _counted(self._formats)
        return self._made[original, colour]

    def of(self, row: Row) -> int:
        if (row.style, row.colour) not in self._made:
            font = add(self._fonts, "font")
            if row.style != "plain":
                add(font, "b")
            add(font, "sz", {"val": _FONT_SIZES[row.style]})
            add(font, "name", {"val": "Calibri"})
            fill = self._fill(row.colour) if row.colour else 0
            used: dict[str, object] = {
                "numFmtId": 0,
                "fontId": _counted(self._fonts),
                "fillId": fill,
                "borderId": 0,
            }
            made = add(self._formats, "xf", used | {"applyFont": 1, "applyFill": 1, "applyAlignment": 1})
            add(made, "alignment", {"vertical": "top", "wrapText": 1})
            self._made[row.style, row.colour] = _counted(self._formats)
        return self._made[row.style, row.colour]

    def _fill(self, colour: str) -> int:
        # Excel takes the first two fills for "none" and "gray125", whatever they say.
        while len(children(self._fills)) < 2:
            add(add(self._fills, "fill"), "patternFill", {"patternType": "none"})
        pattern = add(add(self._fills, "fill"), "patternFill", {"patternType": "solid"})
        add(pattern, "fgColor", {"rgb": f"FF{colour}"})
        return _counted(self._fills)


def _counted(collection: Element) -> int:
    """Bring a collection's count up to date, and return the index of its last member."""
    count = len(children(collection))
    collection.setAttribute("count", str(count))
    return count - 1


def _mark_sheet(
    package: Package, part: str, number: int, cells: Mapping[Position, Marking], styles: _Styles
) -> None:
    """The cells are edited as text, so that nothing about them changes but the number of their format."""
    colours = {
        f"{column_letters(column)}{row}".encode(): mark.colour for (row, column), mark in cells.items()
    }

    def recoloured(cell: re.Match[bytes]) -> bytes:
        own = int(found[1]) if (found := _STYLE.search(cell[3])) else 0
        if cell[2] not in colours and own not in styles.ours:
            return cell[0]
        style = styles.coloured(own, colours.get(cell[2], ""))
        return b'%s s="%d"%s' % (cell[1], style, _STYLE.sub(b"", cell[3]))

    xml = package.read(part)
    found = _CELLS.search(xml)
    if not found:
        raise ValueError("the sheet has no cells in UTF-8")
    frame = parse(xml[: found.end(1)] + b"CELLS" + xml[found.start(3) :])
    if notes := {position: mark.note for position, mark in cells.items() if mark.note}:
        add_notes(package, part, root(frame), number, notes)
    written = frame.toxml("UTF-8", standalone=True)
    package.write(part, _CELLS.sub(lambda gap: gap[1] + _CELL.sub(recoloured, found[2]) + gap[3], written))


def _write_summary(sheet: Element, rows: Sequence[Row], styles: _Styles) -> None:
    add(add(sheet, "sheetPr"), "pageSetUpPr", {"fitToPage": 1})
    add(add(sheet, "sheetViews"), "sheetView", {"showGridLines": 0, "tabSelected": 1, "workbookViewId": 0})
    columns = add(sheet, "cols")
    for n, width in enumerate(WIDTHS, 1):
        add(columns, "col", {"min": n, "max": n, "width": width, "customWidth": 1})
    data, merged = add(sheet, "sheetData"), add(sheet, "mergeCells")
    for n, row in enumerate(rows, 1):
        height = min(row.lines * (_FONT_SIZES[row.style] + 4) + 3, _TALLEST_ROW)
        line = add(data, "row", {"r": n, "ht": height, "customHeight": 1})
        for column, text in enumerate(row.texts, 1):
            cell = add(
                line, "c", {"r": f"{column_letters(column)}{n}", "s": styles.of(row), "t": "inlineStr"}
            )
            add(add(cell, "is"), "t", text=text)
        if len(row.texts) == 1:
            add(merged, "mergeCell", {"ref": f"A{n}:{column_letters(len(WIDTHS))}{n}"})
    add(sheet, "pageSetup", {"orientation": "landscape", "fitToHeight": 0})


def _open_at_last_sheet(package: Package, workbook: Element, others: list[str]) -> None:
    if not children(workbook, "bookViews"):
        add(add(workbook, "bookViews", before=("sheets",)), "workbookView")
    children(children(workbook, "bookViews")[0])[0].setAttribute("activeTab", str(len(others)))
    # Two selected sheets would be a group, and typing in one would change both.
    selected = re.compile(rb"""(<(?:\w+:)?sheetView\b[^<>]*?)\stabSelected=["'](?:1|true)["']""")
    for part in others:
        package.write(part, selected.sub(rb"\1", package.read(part)))
