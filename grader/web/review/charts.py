"""A chart that a student made in the spreadsheet, drawn again from the cells that it refers to."""

from grader.reading.files import Chart
from grader.reading.files.formulas import TERM, sheet_of, span_of
from grader.reading.grid import Book, Position
from grader.reports.charts import draw
from reference.experiment import Line, Plot
from reference.formulas import named
from reference.plots import Trace
from reference.quantities import Quantity
from reference.units import NUMBER, Unit

_MOST_SERIES = 12
_MOST_POINTS = 2_000


def redrawn(chart: Chart, book: Book) -> str | None:
    """An SVG of its points, joined; None if its cells hold no numbers."""
    traces = []
    for number, series in enumerate(chart.series[:_MOST_SERIES], start=1):
        xs, ys = _values(series.x, book), _values(series.y, book)
        if not any(isinstance(x, float) for x in xs):  # As a spreadsheet does with words on that axis.
            xs = [float(n) for n in range(1, len(ys) + 1)]
        points = [
            (x, y) for x, y in zip(xs, ys, strict=False) if isinstance(x, float) and isinstance(y, float)
        ]
        name = next(iter(_values(series.name, book)), series.name) or f"series {number}"
        traces.append(Trace(Line(str(name)[:50], named("x"), named("y"), "joined"), None, points, True))
    # A lone title could belong to either axis.
    titles = chart.axis_titles if len(chart.axis_titles) == 2 else ("", "")
    x, y = (Quantity(id="", label=title[:60], symbol="", unit=Unit("", NUMBER)) for title in titles)
    return draw(Plot("", chart.title, x, y, tuple(trace.line for trace in traces)), traces)


def _values(reference: str, book: Book) -> list[float | str | None]:
    """What a range, or a list of ranges, holds. Text that names no sheet is no reference."""
    sheets = {sheet.name: sheet for sheet in book.sheets}
    values: list[float | str | None] = []
    for term in TERM.finditer(reference):
        if term["area"] and (sheet := sheets.get(sheet_of(term, ""))):
            cells = (sheet.cells.get(place) for place in _places(term["area"], _MOST_POINTS - len(values)))
            values += [cell.value if cell else None for cell in cells]
    return [float(value) if isinstance(value, int) else value for value in values]


def _places(area: str, most: int) -> list[Position]:
    try:
        top, left, bottom, right = span_of(area)
    except ValueError:
        return []
    width = right - left + 1
    return [(top + n // width, left + n % width) for n in range(min(width * (bottom - top + 1), most))]
