"""The blank workbook that an instructor hands out."""

import math
import re
import textwrap
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.packaging.custom import IntProperty
from openpyxl.styles import Alignment, Border, Font, NamedStyle, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.cell_range import CellRange
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.page import PageMargins
from openpyxl.worksheet.pagebreak import Break

from grader.reports.console import printable
from grader.reports.form import Filled, Form, Row, Written, forms, written_answers
from grader.reports.spreadsheets import empty_workbook, free_name, put, saved
from grader.reports.wording import sentence
from grader.results import Student
from rubrics import Course

FORMAT = 1

_WIDTHS = (42, 9, 11)
"""Of the columns for the label, the symbol and the unit, in characters."""
_FIRST_VALUE = len(_WIDTHS) + 1
_VALUE_WIDTH = 11
_FEWEST_VALUES = 6
_MOST_TIMES_ACROSS = 8
_GRAPH_ROWS = 16
_ANSWER_ROWS = 5
_CALCULATION_LINES = (6, 14)
"""The fewest and the most."""

_ROW = 18
"""The height of a row, in points, as the next two are."""
_CHARACTER = 5.7
_PAPER = (508, 730)
"""What the margins leave of A4."""

_INK, _MUTED, _ACCENT = "FF1F2428", "FF59626B", "FF1D4E73"
_RULED = Border(bottom=Side("thin", color="FFDCDAD3"))
_THIN, _DOTS = Side("thin", color="FFC9B26B"), Side("dotted", color=_MUTED)
_BOXED = Border(left=_THIN, right=_THIN, top=_THIN, bottom=_THIN)
_DOTTED = Border(left=_DOTS, right=_DOTS, top=_DOTS, bottom=_DOTS)
_SHADE = "FFFFF9E5"
_STYLES: dict[str, dict[str, Any]] = {
    "title": {"name": "Cambria", "size": 18, "bold": True, "color": _ACCENT},
    "aim": {"name": "Cambria", "size": 12, "vertical": "top"},
    "section": {"name": "Cambria", "size": 13, "bold": True, "color": _ACCENT},
    "note": {"size": 9, "color": _MUTED, "italic": True},
    "aside": {"size": 9, "color": _MUTED, "italic": True, "indent": 1},
    "first heading": {"bold": True, "color": "FFFFFFFF", "fill": _ACCENT},
    "heading": {"bold": True, "color": "FFFFFFFF", "fill": _ACCENT, "horizontal": "center"},
    "label": {"border": _RULED},
    "symbol": {"border": _RULED, "horizontal": "center", "name": "Cambria", "italic": True},
    "unit": {"border": _RULED, "horizontal": "center", "color": _MUTED},
    "given": {"border": _RULED, "horizontal": "center"},
    "input": {"border": _BOXED, "fill": _SHADE, "horizontal": "center"},
    # As text, an id keeps its leading zeros, and a line of working may start with =.
    "line": {"border": _BOXED, "fill": _SHADE, "number_format": "@"},
    "answer": {"border": _BOXED, "fill": _SHADE, "vertical": "top"},
    "frame": {"border": _DOTTED, "color": _MUTED, "italic": True, "vertical": "top"},
}


def blank_workbook(
    course: Course,
    experiments: Sequence[str] = (),
    *,
    student: Student | None = None,
    filled: Mapping[str, Filled] | None = None,
) -> bytes:
    """An xlsx with a sheet for each of `experiments`; by default for those `filled`, or else for them all."""
    filled = filled or {}
    rubrics = [course.rubric(name) for name in dict.fromkeys(experiments or filled or course.offered)]
    book: Any = empty_workbook()
    book.custom_doc_props.append(IntProperty("heatlab-grader format", FORMAT))
    for name, look in _STYLES.items():
        book.add_named_style(_style(name, **look))
    for rubric in rubrics:
        sheets = forms(rubric, filled.get(rubric.experiment.id, Filled()))
        for form in sheets:
            suffix = f" trial {form.trials[0]}" if len(sheets) > 1 else ""
            name = free_name(rubric.experiment.id.replace("_", " ").capitalize(), book.sheetnames, suffix)
            _Page(book.create_sheet(name), form).draw(student or Student("", ""))
    return saved(book)


def _style(
    style: str,
    *,
    border: Border | None = None,
    fill: str = "",
    horizontal: str = "left",
    vertical: str = "center",
    indent: int = 0,
    number_format: str = "General",
    name: str = "Calibri",
    size: int = 11,
    color: str = _INK,
    bold: bool = False,
    italic: bool = False,
) -> NamedStyle:
    return NamedStyle(
        f"Lab {style}",
        font=Font(name=name, size=size, color=color, bold=bold, italic=italic),
        fill=PatternFill("solid", fgColor=fill) if fill else None,
        border=border,
        alignment=Alignment(horizontal, vertical, wrap_text=True, indent=indent),
        number_format=number_format,
    )


class _Page:
    """Writes one form from the top down. Quantities run down and trials across, to fit upright paper."""

    def __init__(self, sheet: Any, form: Form) -> None:
        self.sheet = sheet
        self.form = form
        self.row = 1
        times = len(form.series[0].values) if form.series else 0
        self.times_across = 0 < times <= min(_MOST_TIMES_ACROSS, len(form.series) - 1)
        counts = [_FEWEST_VALUES, len(form.trials) + 1]
        counts += map(_columns_for, (*form.rig, *form.readings, *form.results))
        counts.append(times if self.times_across else len(form.series))
        self.widths = [*_WIDTHS, *[_VALUE_WIDTH] * max(counts)]
        self.last = len(self.widths)
        self.section_rows: list[int] = []

    def draw(self, student: Student) -> None:
        form = self.form
        self._top(student)
        if form.rig:
            self._table("Rig", ["Value"], form.rig)
        trials = [f"Trial {number}" for number in form.trials]
        if form.readings:
            self._table("Readings", trials, form.readings)
        if form.series:
            self._series()
        if form.results:
            self._table("Results", trials + ["Average"] * any(r.averaged for r in form.results), form.results)
        self._rest_of_the_record()
        self._page_setup()

    def _top(self, student: Student) -> None:
        experiment, fewest = self.form.rubric.experiment, self.form.rubric.settings.trials
        self._line(experiment.title, "title")
        if experiment.aim:
            self._line(f"Aim: {experiment.aim}", "aim")
        self.row += 1
        for label, text in (("Name", student.name), ("Student ID", student.id)):
            self._put(1, label, "label")
            self._put(2, text, "line", last=_FIRST_VALUE + 1)
            self.row += 1
        how = "Fill in the shaded boxes, in the units shown. A result may be a number or a formula."
        if len(self.form.trials) > fewest:
            how += f" Do at least {fewest} trials." if fewest > 1 else " Leave spare trials empty."
        self._line(how, "note")

    def _table(self, title: str, columns: list[str], rows: Sequence[Row]) -> None:
        self._section(title)
        self._headings(1, ["Quantity", "Symbol", "Unit", *columns])
        for row in rows:
            self._quantity(row)

    def _quantity(self, row: Row) -> None:
        self._put(1, row.label, "label")
        self._symbol(row.symbol)
        self._put(3, row.unit or ("–" if row.symbol else ""), "unit")
        values = [*row.values, *[row.average] * row.averaged]
        for column, value in enumerate(values, _FIRST_VALUE):
            self._put(column, value, "input" if row.to_fill else "given")
        if row.note:
            self._put(_FIRST_VALUE + len(values), row.note, "aside", last=self.last)
        if row.choices:
            choices = DataValidation("list", f'"{",".join(row.choices)}"', allow_blank=True)
            choices.add(self.sheet.cell(self.row, _FIRST_VALUE))
            self.sheet.add_data_validation(choices)
        self.row += 1

    def _series(self) -> None:
        self._section("Readings against time")
        if self.times_across:
            for row in self.form.series:
                self._quantity(row)
            return
        headings = [
            f"{row.label}\n{row.symbol.replace('_', '')} ({row.unit or '–'})" for row in self.form.series
        ]
        self._headings(_FIRST_VALUE, headings)
        for values in zip(*(row.values for row in self.form.series), strict=True):
            for column, value in enumerate(values, _FIRST_VALUE):
                self._put(column, value, "input")
            self.row += 1

    def _rest_of_the_record(self) -> None:
        """The places for what is not a number."""
        rubric = self.form.rubric
        if self.form.results:
            self._section("Sample calculation")
            how = (
                "For one trial, give each step a line: its symbol, then the numbers put in, then the result."
            )
            self._line(how, "note")
            fewest, most = _CALCULATION_LINES
            for _ in range(min(max(len(self.form.results) + 2, fewest), most)):
                self._line("", "line")
        for plot in rubric.experiment.plots:
            self._section(f"Graph: {plot.title}")
            self._line("Insert your chart here. Give each axis a title and its unit.", "frame", _GRAPH_ROWS)
        for label in written_answers(rubric) or ["comments"]:
            self._section(sentence(label))
            self._line("", "answer", _ANSWER_ROWS)

    def _page_setup(self) -> None:
        sheet = self.sheet
        for column, width in enumerate(self.widths, start=1):
            sheet.column_dimensions[get_column_letter(column)].width = width + 0.7  # With its padding.
        for row in range(1, self.row):
            sheet.row_dimensions[row].height = sheet.row_dimensions[row].height or _ROW
        sheet.sheet_view.showGridLines = False
        sheet.page_setup.paperSize, sheet.page_setup.fitToHeight = sheet.PAPERSIZE_A4, 0
        sheet.sheet_properties.pageSetUpPr.fitToPage = True
        sheet.page_margins = PageMargins(left=0.6, right=0.6, top=0.6, bottom=0.75, footer=0.3)
        sheet.print_area = f"A1:{get_column_letter(self.last)}{self.row - 1}"
        footer = sheet.oddFooter
        texts = ("&A", f"heatlab-grader, format {FORMAT}", "Page &P")
        for part, text in zip((footer.left, footer.center, footer.right), texts, strict=True):
            part.text, part.size = text, 8
        for row in self._page_tops():
            sheet.row_breaks.append(Break(row - 1))

    def _page_tops(self) -> Iterable[int]:
        """The first rows of the sections that would otherwise be split between two pages."""
        width, height = _PAPER
        room = height * sum(self.widths) * _CHARACTER / width  # The sheet is shrunk to the paper's width.
        used = 0.0
        for first, end in zip([1, *self.section_rows], [*self.section_rows, self.row], strict=True):
            needed = sum(self.sheet.row_dimensions[row].height for row in range(first, end))
            if used + needed > room >= needed:
                yield first
                used = 0
            used = (used + needed) % room

    def _section(self, title: str) -> None:
        self.section_rows.append(self.row)
        self.row += 1
        self._line(title, "section")

    def _headings(self, first: int, headings: list[str]) -> None:
        for column, heading in enumerate(headings, first):
            self._put(column, heading, "heading" if column > 1 else "first heading")
        self.row += 1

    def _line(self, text: str, style: str, rows: int = 1) -> None:
        self._put(1, text, style, last=self.last, rows=rows)
        self.row += rows

    def _symbol(self, symbol: str) -> None:
        cell = self._put(2, symbol, "symbol")
        if match := re.fullmatch(r"([^_]+)_([^_/]+)", printable(symbol)):
            upright = InlineFont(rFont="Cambria", sz=11, vertAlign="subscript")
            sloping = InlineFont(rFont="Cambria", sz=11, i=True)
            cell.value = CellRichText(TextBlock(sloping, match[1]), TextBlock(upright, match[2]))

    def _put(self, column: int, value: Written, style: str, *, last: int = 0, rows: int = 1) -> Any:
        """Write a cell, merged as far as column `last`, and make its row high enough for all its text."""
        cell = put(self.sheet.cell(self.row, column), value)
        span = CellRange(None, column, self.row, last or column, self.row + rows - 1)
        for place in span.cells:  # merge_cells would rebuild each one's border, and take five times as long.
            self.sheet.cell(*place).style = f"Lab {style}"
        if last > column:
            self.sheet.merged_cells.add(span)
        if isinstance(value, str) and style != "symbol":
            size = _STYLES[style].get("size", 11)
            letters = int(sum(self.widths[column - 1 : last or column]) * 11.5 / size)
            lines = sum(len(textwrap.wrap(line, letters)) for line in value.splitlines())
            shape = self.sheet.row_dimensions[self.row]
            shape.height = max(shape.height or _ROW, 3 + lines * math.ceil(size * 1.3))
        return cell


def _columns_for(row: Row) -> int:
    """Those of its values, and one or two for its note."""
    return len(row.values) + row.averaged + min(math.ceil(len(row.note) / (_VALUE_WIDTH + 2)), 2)
