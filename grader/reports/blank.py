"""The blank workbook that an instructor hands out."""

import io
import math
import re
from collections.abc import Mapping, Sequence
from itertools import count
from typing import Any

import xlsxwriter

from grader.reports.console import printable
from grader.reports.form import Filled, Form, Row, Written, forms
from grader.reports.wording import sentence
from grader.results import Student
from reference.notation import listing
from rubrics import Course

FORMAT = 1

_LONGEST_SHEET_NAME = 31
_FIRST_VALUE = 3
"""The column after those for the label, the symbol and the unit."""
_WIDTHS = (42, 9, 11)
_VALUE_WIDTH = 11
_FEWEST_VALUES = 6
_MOST_TIMES_ACROSS = 8
_GRAPH_ROWS = 15
_COMMENT_ROWS = 6

_INK, _MUTED, _ACCENT, _RULE = "#1F2428", "#59626B", "#1D4E73", "#DCDAD3"
_BASE = {"font_name": "Calibri", "font_size": 11, "font_color": _INK, "valign": "vcenter"}
_RULED = {"bottom": 1, "bottom_color": _RULE}
_INPUT = {"bg_color": "#FFF9E5", "border": 1, "border_color": "#C9B26B"}
_HEADING = {"bold": True, "font_color": "#FFFFFF", "bg_color": _ACCENT, "text_wrap": True}
_STYLES: dict[str, dict[str, Any]] = {
    "title": {"font_name": "Cambria", "font_size": 18, "bold": True, "font_color": _ACCENT},
    "aim": {"font_name": "Cambria", "font_size": 12, "text_wrap": True, "valign": "top"},
    "section": {"font_name": "Cambria", "font_size": 13, "bold": True, "font_color": _ACCENT},
    "note": {"font_size": 9, "font_color": _MUTED, "italic": True},
    "aside": {"font_size": 9, "font_color": _MUTED, "italic": True, "indent": 1},
    "first heading": _HEADING,
    "heading": {**_HEADING, "align": "center"},
    "label": {**_RULED, "text_wrap": True},
    "symbol": {**_RULED, "align": "center", "font_name": "Cambria", "italic": True},
    "subscript": {"font_name": "Cambria", "font_script": 2},
    "unit": {**_RULED, "align": "center", "font_color": _MUTED},
    "given": {**_RULED, "align": "center"},
    "input": {**_INPUT, "align": "center"},
    "name": {**_INPUT, "num_format": "@"},
    "comment": {**_INPUT, "text_wrap": True, "valign": "top"},
    "frame": {"border": 4, "border_color": _MUTED, "font_color": _MUTED, "italic": True, "valign": "top"},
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
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True}) as book:
        book.set_custom_property("heatlab-grader format", FORMAT)
        styles = {name: book.add_format(_BASE | style) for name, style in _STYLES.items()}
        for rubric in rubrics:
            sheets = forms(rubric, filled.get(rubric.experiment.id, Filled()))
            for form in sheets:
                suffix = f" trial {form.trials[0]}" if len(sheets) > 1 else ""
                name = _sheet_name(rubric.experiment.id, suffix, [s.name for s in book.worksheets()])
                _Page(book.add_worksheet(name), styles, form).draw(student or Student("", ""))
    return stream.getvalue()


def _sheet_name(experiment: str, suffix: str, taken: list[str]) -> str:
    words = experiment.replace("_", " ").capitalize()
    endings = (suffix + (f" ({n})" if n > 1 else "") for n in count(1))
    names = (words[: _LONGEST_SHEET_NAME - len(ending)].strip() + ending for ending in endings)
    return next(name for name in names if name not in [*taken, "History"])  # Excel reserves that name.


class _Page:
    """Writes one form from the top down. Quantities run down and trials across, to fit upright paper."""

    def __init__(self, sheet: Any, styles: Mapping[str, Any], form: Form) -> None:
        self.sheet = sheet
        self.styles = styles
        self.form = form
        self.row = 0
        self.times_across = bool(form.series) and len(form.series[0].values) <= _MOST_TIMES_ACROSS
        widths = [_FEWEST_VALUES, len(form.trials) + 1, *(len(row.values) for row in form.rig)]
        widths.append(len(form.series[0].values) if self.times_across else len(form.series))
        self.last = _FIRST_VALUE + max(widths) - 1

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
        self._graphs_and_comments()
        self._page_setup()

    def _top(self, student: Student) -> None:
        experiment, fewest = self.form.rubric.experiment, self.form.rubric.settings.trials
        self._line(experiment.title, "title", height=30)
        if experiment.aim:
            self._box(f"Aim: {experiment.aim}", "aim", rows=1)
            self.sheet.set_row(self.row - 1, 4 + 16 * math.ceil(len(experiment.aim) / 115))
        self.row += 1
        for label, text in (("Name", student.name), ("Student ID", student.id)):
            self._put(0, label, "label")
            self.sheet.merge_range(self.row, 1, self.row, _FIRST_VALUE + 1, "", self.styles["name"])
            self._put(1, text, "name")
            self.row += 1
        how = "Fill in the shaded boxes, in the units shown. A result may be a number or a formula."
        if len(self.form.trials) > fewest:
            how += f" Do at least {fewest} trials." if fewest > 1 else " Leave spare trials empty."
        self._line(how, "note")

    def _table(self, title: str, columns: list[str], rows: Sequence[Row]) -> None:
        self._section(title)
        self._headings(0, ["Quantity", "Symbol", "Unit", *columns])
        for row in rows:
            self._quantity(row)

    def _quantity(self, row: Row) -> None:
        self._put(0, row.label, "label")
        self._symbol(row.symbol)
        self._put(2, row.unit or ("–" if row.symbol else ""), "unit")
        values = [*row.values, *[row.average] * row.averaged]
        for column, value in enumerate(values, _FIRST_VALUE):
            self._put(column, value, "input" if row.to_fill else "given")
        if row.note:
            self._put(_FIRST_VALUE + len(values), row.note, "aside")
        if row.choices:
            place = (self.row, _FIRST_VALUE)
            self.sheet.data_validation(*place, *place, {"validate": "list", "source": list(row.choices)})
        self.sheet.set_row(self.row, 5 + 15 * math.ceil(len(row.label) / (_WIDTHS[0] + 2)))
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
        self.sheet.set_row(self.row, 15 * (1 + max(len(row.label.split()) for row in self.form.series)))
        self._headings(_FIRST_VALUE, headings)
        for values in zip(*(row.values for row in self.form.series), strict=True):
            for column, value in enumerate(values, _FIRST_VALUE):
                self._put(column, value, "input")
            self.row += 1

    def _graphs_and_comments(self) -> None:
        rubric = self.form.rubric
        self.sheet.set_h_pagebreaks([self.row + 1] if self.row + _GRAPH_ROWS > 50 else [])
        for plot in rubric.experiment.plots:
            self._section(f"Graph: {plot.title}")
            self._box("Insert your chart here.", "frame", _GRAPH_ROWS)
        self._section("Comments")
        if labels := [marks.label or name for name, marks in rubric.settings.manual.items()]:
            self._line(sentence(f"your instructor will look at your {listing(labels)}."), "note")
        self._box("", "comment", _COMMENT_ROWS)

    def _page_setup(self) -> None:
        sheet = self.sheet
        for column, width in enumerate(_WIDTHS):
            sheet.set_column(column, column, width)
        sheet.set_column(_FIRST_VALUE, self.last, _VALUE_WIDTH)
        sheet.hide_gridlines(2)
        sheet.set_paper(9)  # A4
        sheet.set_margins(left=0.6, right=0.6, top=0.6, bottom=0.75)
        sheet.fit_to_pages(1, 0)
        sheet.print_area(0, 0, self.row - 1, self.last)
        sheet.set_footer(f"&L&8&A&C&8heatlab-grader, format {FORMAT}&R&8Page &P")
        sheet.ignore_errors({"number_stored_as_text": "B1:B10"})

    def _section(self, title: str) -> None:
        self.row += 1
        self._line(title, "section", height=22)

    def _headings(self, first: int, headings: list[str]) -> None:
        for column, heading in enumerate(headings, first):
            self._put(column, heading, "heading" if column else "first heading")
        self.row += 1

    def _line(self, text: str, style: str, height: int = 18) -> None:
        self._put(0, text, style)
        self.sheet.set_row(self.row, height)
        self.row += 1

    def _box(self, text: str, style: str, rows: int) -> None:
        self.sheet.merge_range(self.row, 0, self.row + rows - 1, self.last, "", self.styles[style])
        self._put(0, text, style)
        self.row += rows

    def _symbol(self, symbol: str) -> None:
        if match := re.fullmatch(r"([^_]+)_([^_/]+)", symbol):
            runs = [self.styles["symbol"], match[1], self.styles["subscript"], match[2]]
            self.sheet.write_rich_string(self.row, 1, *runs, self.styles["symbol"])
        else:
            self._put(1, symbol, "symbol")

    def _put(self, column: int, value: Written, style: str) -> None:
        """Text is always written as text, so that a name beginning with = does not become a formula."""
        if isinstance(value, str) and value:
            self.sheet.write_string(self.row, column, printable(value), self.styles[style])
        elif isinstance(value, int | float) and math.isfinite(value):
            self.sheet.write_number(self.row, column, value, self.styles[style])
        else:
            self.sheet.write_blank(self.row, column, None, self.styles[style])
