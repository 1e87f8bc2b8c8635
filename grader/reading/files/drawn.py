"""What a chart shows when its file is opened: its references followed to their cells."""

import math
import re
from itertools import zip_longest
from typing import NamedTuple

from grader.reading.files import limits
from grader.reading.files.charts import Axis, Chart, Saved, Series
from grader.reading.files.formulas import TERM, sheet_of, span_of
from grader.reading.grid import Book, Sheet

Point = tuple[float, float]
_Value = float | str | None

_LABEL = re.compile(r"\s*(?:\w{1,3}\s*=\s*)?([-+]?\d+(?:[.,]\d+)?)\s*([^\d\s].*)?")
_PLACEHOLDERS = ("axis title", "x-title", "y-title", "horizontal axis title", "vertical axis title")


class Drawn(NamedTuple):
    """One series of a chart."""

    name: str
    points: list[Point]
    x_title: str
    y_title: str
    x_ticks: str = ""
    """Any words in the labels along the axis, which may give its unit."""
    y_ticks: str = ""
    is_even: bool = False
    """Its points stand at equal steps, whatever their x values."""
    is_numbered: bool = False
    """It has no numbers for x, so its points count 1, 2, 3."""
    sheets: frozenset[str] = frozenset()
    """Those that hold its numbers."""

    def turned(self) -> "Drawn":
        """With its axes exchanged."""
        return self._replace(
            points=[(y, x) for x, y in self.points],
            x_title=self.y_title,
            y_title=self.x_title,
            x_ticks=self.y_ticks,
            y_ticks=self.x_ticks,
        )


def drawn(chart: Chart, book: Book) -> list[Drawn] | None:
    """The series that have points. None if some of its numbers cannot be found, or are past the limits."""
    if len(chart.series) > limits.CHART_SERIES:
        return None
    cells = _Cells({sheet.name.casefold(): sheet for sheet in book.sheets}, chart.draws_hidden_cells)
    try:
        return [one for series in chart.series if (one := _drawn(series, cells)).points]
    except (LookupError, ValueError):
        return None


class _Cells(NamedTuple):
    sheets: dict[str, Sheet]
    with_hidden: bool

    def values(self, reference: str, saved: Saved = ()) -> list[_Value]:
        """What a list of ranges holds, or else what was saved of it. LookupError if neither is known."""
        areas = self.areas(reference)
        if reference and not (areas or saved) and "#REF!" not in reference:
            raise LookupError(reference)
        values = (
            [v for sheet, area in areas for v in self._in(sheet, area)] if areas else [*map(_typed, saved)]
        )
        if len(values) > limits.CHART_POINTS:
            raise LookupError(reference)
        return values

    def areas(self, reference: str) -> list[tuple[Sheet, str]]:
        """None of them, if any is a defined name or is in another file."""
        terms = [(self.sheets.get(sheet_of(t, "").casefold()), t["area"]) for t in TERM.finditer(reference)]
        found = [(sheet, area) for sheet, area in terms if sheet and area]
        return found if len(found) == len(terms) <= limits.CHART_SERIES else []

    def text(self, text_or_reference: str) -> str:
        values = self.values(text_or_reference) if self.areas(text_or_reference) else [text_or_reference]
        return " ".join(" ".join(str(value) for value in values if value).strip('"').split())[:200]

    def _in(self, sheet: Sheet, area: str) -> list[_Value]:
        top, left, bottom, right = span_of(area)
        width = right - left + 1
        if width * (bottom - top + 1) > limits.CHART_POINTS:  # such as a whole column
            bottom = max([top, *(r for r, c in sheet.cells if r <= bottom and left <= c <= right)])
        count = min(width * (bottom - top + 1), limits.CHART_POINTS + 1)
        cells = (sheet.cells.get((top + n // width, left + n % width)) for n in range(count))
        return [
            cell.value
            if cell and not cell.error and (self.with_hidden or cell.look.aside != "hidden")
            else None
            for cell in cells
        ]


def _typed(text: str) -> _Value:
    try:
        return number if math.isfinite(number := float(text)) else None
    except ValueError:
        return text or None


def _drawn(series: Series, cells: _Cells) -> Drawn:
    xs, ys = cells.values(series.x, series.saved_x), cells.values(series.y, series.saved_y)
    pairs = [(n, x, y) for n, (x, y) in enumerate(zip_longest(xs, ys), 1) if isinstance(y, int | float)]
    labels = [_LABEL.fullmatch(x) for _, x, _ in pairs if isinstance(x, str)]
    # One word among the x values makes a spreadsheet number the points instead.
    is_numbered = not all(labels) or all(x is None for _, x, _ in pairs)
    points = [(n if is_numbered else _number(x), y) for n, x, y in pairs if is_numbered or x is not None]
    one = Drawn(
        name=cells.text(series.name),
        points=[(float(x), float(y)) for x, y in points if _is_plottable(x) and _is_plottable(y)],
        x_title=_title(series.x_axis, cells),
        y_title=_title(series.y_axis, cells),
        x_ticks=next((label[2] for label in labels if label and label[2]), _suffix(series.x_axis)),
        y_ticks=_suffix(series.y_axis),
        is_even=is_numbered or bool(labels) or not series.is_scatter,
        is_numbered=is_numbered,
        sheets=frozenset(sheet.name for sheet, _ in cells.areas(series.y)),
    )
    return one.turned() if series.is_sideways else one


def _is_plottable(number: float) -> bool:
    """Neither so large nor so small that arithmetic on it would overflow."""
    return not number or 1e-100 < abs(number) < 1e100


def _number(label: _Value) -> float:
    match = _LABEL.fullmatch(label) if isinstance(label, str) else None
    return float(match[1].replace(",", ".") if match else label or 0)


def _title(axis: Axis, cells: _Cells) -> str:
    title = cells.text(axis.title)
    return "" if title.casefold() in _PLACEHOLDERS else title


def _suffix(axis: Axis) -> str:
    return " ".join(re.findall(r'"([^"]*)"', axis.number_format)).strip()
