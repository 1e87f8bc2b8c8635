"""A chart that a student made in the spreadsheet, drawn again from the cells that it refers to."""

from grader.marking.graphs.matching import is_evenly_spaced
from grader.reading.files import Chart
from grader.reading.files.drawn import drawn
from grader.reading.grid import Book
from grader.reports.charts import draw
from reference.experiment import Line, Plot
from reference.formulas import named
from reference.plots import Trace
from reference.quantities import Quantity
from reference.units import NUMBER, Unit

_MOST_SERIES = 12


def redrawn(chart: Chart, book: Book) -> str | None:
    """An SVG of its points, joined, and spaced as the spreadsheet spaces them. None if it has no numbers."""
    if not (series := drawn(chart, book)):
        return None
    traces = []
    for number, one in enumerate(series[:_MOST_SERIES], start=1):
        is_misplaced = one.is_even and not is_evenly_spaced([x for x, _ in one.points])
        points = [(float(n), y) for n, (_, y) in enumerate(one.points, 1)] if is_misplaced else one.points
        line = Line(one.name[:50] or f"series {number}", named("x"), named("y"), "joined")
        traces.append(Trace(line, None, points, True))
    titles = series[0].x_title, series[0].y_title
    x, y = (Quantity(id="", label=title[:60], symbol="", unit=Unit("", NUMBER)) for title in titles)
    return draw(Plot("", chart.title, x, y, tuple(trace.line for trace in traces)), traces)
