"""Workbooks with charts, made as a student's spreadsheet would save them."""

import io
from pathlib import Path

import openpyxl
from openpyxl import chart as charts
from openpyxl.chart import Reference
from openpyxl.drawing.image import Image

from tests.marking.sheets import rows

RADII = [28, 37.5, 53, 62.5]
# The means of three thermocouples at each radius. k = Q ln(62.5/28) / (2π × 0.5 × (TA − TD)).
FIRST, SECOND = [67.07, 54.23, 38.8, 31.93], [100.9, 78.8, 49.67, 37.23]
THERMOCOUPLES = [
    [64.8, 69.2, 67.2, 53.9, 54.0, 54.8, 39.3, 39.3, 37.8, 32.4, 32.2, 31.2],
    [101.0, 101.7, 100.0, 79.2, 77.6, 79.6, 49.8, 50.3, 48.9, 36.5, 37.5, 37.7],
]
LAGGED_PIPE = {
    "V (V)": [46, 62],
    "I (A)": [0.35, 0.46],
    **{f"T{n} (°C)": pair for n, pair in enumerate(zip(*THERMOCOUPLES, strict=True), 1)},
    "Q (W)": [16.1, 28.52],
    **{f"T{name} (°C)": [a, b] for name, a, b in zip("ABCD", FIRST, SECOND, strict=True)},
    "k (W/mK)": [0.1171, 0.1145],
}


def lagged_pipe(changes=None, student="Student 001", below=()):
    above = [["Name", student], ["L (m)", 0.5]]
    below = [["Average k (W/mK)", 0.1158], *below]
    return workbook(rows("Heat transfer through lagged pipe", LAGGED_PIPE | (changes or {}), above, below))


def workbook(lines):
    book = openpyxl.Workbook()
    for line in lines:
        book.active.append(line)
    return book


def plot(book, *series, x="Radius (mm)", y="Temperature (°C)", kind="scatter"):
    """Each series is its x values, or None, and its y values. They go on a sheet of their own."""
    sheet = book.create_sheet("Chart data")
    chart = {"scatter": charts.ScatterChart, "line": charts.LineChart, "bar": charts.BarChart}[kind]()
    chart.x_axis.title, chart.y_axis.title = x, y
    chart.x_axis.delete = chart.y_axis.delete = False

    def column(number, values):
        for row, value in enumerate(values or (), 1):
            sheet.cell(row, number, value)
        return values and Reference(sheet, number, 1, number, len(values))

    for place, (xs, ys) in enumerate(series):
        across, up = column(2 * place + 1, xs), column(2 * place + 2, ys)
        chart.series.append(
            charts.Series(up, across or up if kind == "scatter" else None, title=f"Line {place}")
        )
        if not across:
            chart.series[-1].xVal = None
        elif kind != "scatter":
            chart.set_categories(across)
    book.worksheets[0].add_chart(chart, "B14")
    return chart


class Photo(Image):
    """openpyxl's own needs Pillow."""

    format, width, height = "png", 400, 300

    def __init__(self):
        self.anchor = "B14"

    def _data(self):
        return (Path(__file__).parents[2] / "docs" / "report.png").read_bytes()


def saved(book):
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()
