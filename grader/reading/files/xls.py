"""Excel 97-2003 workbooks, read by xlrd. It gives the saved result of a formula, but not the formula."""

import io
from graphlib import TopologicalSorter
from itertools import pairwise
from typing import Any

import xlrd
import xlrd.compdoc

from grader.reading.files import limits, refusals
from grader.reading.files.draft import Draft
from grader.reading.files.formatting import Shown, look_of, number_cell, shown_by, superscript
from grader.reading.files.limits import RefusedError, past_limit
from grader.reading.grid import PLAIN, Book, Cell, Look, Span, address

_SUPERSCRIPT = 1  # a font's escapement


def read_xls(data: bytes) -> Book:
    try:
        _check_chains(data)
        workbook = xlrd.open_workbook(
            file_contents=data, formatting_info=True, on_demand=True, ragged_rows=True, logfile=io.StringIO()
        )
        draft = _draft(workbook)
    except RefusedError:
        raise
    except Exception as error:  # on a damaged file, xlrd raises whatever its parsing runs into
        if "encrypted" in str(error):
            raise RefusedError(refusals.PASSWORD) from error
        raise refusals.other_compound_file(data) from error
    sheets = tuple(sheet.finished() for sheet in draft.sheets)
    return Book(sheets, keeps_formulas=False, problems=_problems(draft))


def _check_chains(data: bytes) -> None:
    """Raise CycleError if a chain of short sectors leads back to itself: xlrd would follow it for ever."""
    next_sectors = xlrd.compdoc.CompDoc(data, logfile=io.StringIO()).SSAT
    if len(next_sectors) > limits.CELLS:
        raise RefusedError(refusals.DAMAGED)
    TopologicalSorter({sector: [after] for sector, after in enumerate(next_sectors) if after >= 0}).prepare()


def _problems(draft: Draft) -> tuple[str, ...]:
    return tuple(
        f"{address(sheet.name, min(sheet.unsaved))}: this may be a formula saved without its result. "
        "Open the file in Excel or LibreOffice, save it as xlsx, and hand it in again."
        for sheet in draft.sheets
        if sheet.unsaved
    )


def _draft(workbook: Any) -> Draft:
    styles = [_style(workbook, style) for style in workbook.xf_list]
    draft = Draft()
    grid_cells = 0
    for index in range(workbook.nsheets):
        source = workbook.sheet_by_index(index)
        grid_cells += sum(map(source.row_len, range(source.nrows))) + source.nrows
        if grid_cells > limits.XLS_GRID_CELLS:
            raise past_limit(f"has rows that reach across more than {limits.XLS_GRID_CELLS:,} cells")
        sheet = draft.add_sheet(source.name, hidden=bool(source.visibility))
        for row in range(source.nrows):
            for column, kind in enumerate(source.row_types(row)):
                if kind not in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK):
                    shown, look = styles[source.cell_xf_index(row, column)]
                    if look != PLAIN:
                        sheet.looks[row + 1, column + 1] = look
                    cell = _cell(source, row, column, shown)
                    draft.put(sheet, (row + 1, column + 1), cell)
                    if cell.value == "":  # how scripts save a formula's result in this format
                        sheet.unsaved[row + 1, column + 1] = Shown.NUMBER
        for top, bottom, left, right in source.merged_cells:
            draft.merge(sheet, Span(top + 1, left + 1, bottom, right))
        sheet.hidden_rows = {row + 1 for row, about in source.rowinfo_map.items() if about.hidden}
        sheet.hidden_columns = {column + 1 for column, about in source.colinfo_map.items() if about.hidden}
        workbook.unload_sheet(index)
    return draft


def _style(workbook: Any, style: Any) -> tuple[Shown, Look]:
    code = getattr(workbook.format_map.get(style.format_key), "format_str", None)
    is_struck = any(font.struck_out for font in workbook.font_list[style.font_index : style.font_index + 1])
    return shown_by(style.format_key, code, bool(workbook.datemode)), look_of(code, is_struck)


def _cell(source: Any, row: int, column: int, shown: Shown) -> Cell:
    kind, value = source.cell_type(row, column), source.cell_value(row, column)
    if kind == xlrd.XL_CELL_TEXT:
        return Cell(
            _rich_text(value, source.rich_text_runlist_map.get((row, column), []), source.book.font_list)
        )
    if kind == xlrd.XL_CELL_ERROR:
        return Cell(xlrd.error_text_from_code.get(value, "#VALUE!"), error=True)
    if kind == xlrd.XL_CELL_BOOLEAN:
        return Cell("TRUE" if value else "FALSE")
    return number_cell(float(value), shown)


def _rich_text(text: str, runs: list[tuple[int, int]], fonts: list[Any]) -> str:
    """Each run is the offset at which a font takes over."""
    for (start, font), (end, _) in pairwise([*runs, (len(text), 0)]):
        if font < len(fonts) and fonts[font].escapement == _SUPERSCRIPT:
            text = text[:start] + superscript(text[start:end]) + text[end:]
    return text
