"""A spreadsheet's charts, as they are saved (ECMA-376 part 1, section 21.2; ODF 1.3 part 3, section 11)."""

import re
from typing import NamedTuple
from xml.etree.ElementTree import Element

from grader.reading.files import limits, ods
from grader.reading.files.archive import attribute, local_name
from grader.reading.files.formulas import from_open_reference, span_of
from grader.reading.grid import Position

Saved = tuple[str, ...]
"""The chart's own copy of some values, as text. It is all there is if they came from another file."""

_OPEN_RANGE = re.compile(r"(?:'[^']*'|\S)+")
_OWN_TABLE = "local-table"


class Axis(NamedTuple):
    title: str = ""
    """Text, or a reference to the cell that holds it."""
    number_format: str = ""


class Series(NamedTuple):
    name: str
    """Text, or a reference to the cell that holds it."""
    x: str
    """A range such as `'Pin fin'!$B$7:$B$11`, or empty."""
    y: str
    saved_x: Saved = ()
    saved_y: Saved = ()
    x_axis: Axis = Axis()
    y_axis: Axis = Axis()
    is_scatter: bool = True
    """False where the x values are only labels, as in a line chart."""
    is_sideways: bool = False
    """True for bars that lie across."""


class Chart(NamedTuple):
    sheet: str
    position: Position | None
    title: str
    axis_titles: tuple[str, ...]
    series: tuple[Series, ...]
    draws_hidden_cells: bool = True


def from_xlsx(chart: Element, sheet: str, position: Position | None) -> Chart:
    axes = {_value(axis, "axId"): axis for axis in chart.iterfind("{*}plotArea/*") if axis.tag.endswith("Ax")}
    series: list[Series] = []
    for group in chart.iterfind("{*}plotArea/*[{*}ser]"):
        # A group names its x axis first. A second x axis is seldom shown, and the first then serves.
        x, y, *_ = [*(axes.get(each.get("val", "")) for each in group.iterfind("{*}axId")), None, None]
        x_axis = _axis(x) if _axis(x).title or not series else series[0].x_axis
        by_date = x is not None and local_name(x) == "dateAx"
        series += [
            Series(
                each.findtext("{*}tx//{*}f") or each.findtext("{*}tx//{*}v", ""),
                _reference(each, "xVal", "cat"),
                _reference(each, "yVal", "val"),
                _saved(each, "xVal", "cat"),
                _saved(each, "yVal", "val"),
                x_axis,
                _axis(y),
                is_scatter=by_date or local_name(group) in ("scatterChart", "bubbleChart"),
                is_sideways=_value(group, "barDir") == "bar",
            )
            for each in group.iterfind("{*}ser")
        ]
    titles = tuple(map(_words, chart.iterfind("{*}plotArea/*/{*}title")))
    draws_hidden = _value(chart, "plotVisOnly") not in ("1", "true")
    return Chart(sheet, position, _words(chart.find("{*}title")), titles, tuple(series), draws_hidden)


def _value(element: Element, name: str) -> str:
    return next((child.get("val", "") for child in element.iterfind(f"{{*}}{name}")), "")


def _words(title: Element | None) -> str:
    if title is None:
        return ""
    lines = (
        "".join(run.text or "" for run in line.iterfind(".//{*}t")) for line in title.iterfind(".//{*}p")
    )
    return " ".join(lines).strip() or title.findtext(".//{*}v") or title.findtext(".//{*}f", "")


def _axis(axis: Element | None) -> Axis:
    if axis is None:
        return Axis()
    codes = (each.get("formatCode", "") for each in axis.iterfind("{*}numFmt"))
    return Axis(_words(axis.find("{*}title")), next(codes, ""))


def _reference(series: Element, *roles: str) -> str:
    return next(filter(None, (series.findtext(f"{{*}}{role}/*/{{*}}f") for role in roles)), "")


def _saved(series: Element, *roles: str) -> Saved:
    points = (point for role in roles for point in series.iterfind(f"{{*}}{role}//{{*}}pt"))
    values = {int(point.get("idx", n)): point.findtext("{*}v", "") for n, point in enumerate(points)}
    count = min(max(values, default=-1), limits.CHART_POINTS) + 1
    return tuple(values.get(n, "") for n in range(count))


def from_ods(chart: Element, sheet: str, position: Position | None) -> Chart:
    axes = {
        attribute(axis, "name") or f"primary-{attribute(axis, 'dimension')}": Axis(
            " ".join(map(ods.paragraphs, axis.iterfind("{*}title")))
        )
        for axis in chart.iterfind(".//{*}axis")
    }
    kind = next((attribute(each, "class") for each in chart.iterfind(".//{*}chart")), "")
    table = [
        [attribute(c, "value") or ods.paragraphs(c) for c in row] for row in chart.iterfind(".//{*}table-row")
    ]
    x = _ranges(chart.find(".//{*}categories"))
    series = []
    for each in chart.iterfind(".//{*}series"):
        x = _ranges(each.find("{*}domain")) or x  # a series with no x values of its own shares the last
        y = _ranges(each, "values-cell-range-address")
        series.append(
            Series(
                _in_a_sheet(_ranges(each, "label-cell-address")),
                _in_a_sheet(x),
                _in_a_sheet(y),
                _in_its_table(x, table),
                _in_its_table(y, table),
                axes.get("primary-x", Axis()),
                axes.get(attribute(each, "attached-axis") or "primary-y", Axis()),
                is_scatter=(attribute(each, "class") or kind).endswith(("scatter", "bubble")),
            )
        )
    title = "".join(map(ods.paragraphs, chart.iterfind(".//{*}chart/{*}title")))
    return Chart(sheet, position, title, tuple(a.title for a in axes.values() if a.title), tuple(series))


def _ranges(element: Element | None, name: str = "cell-range-address") -> list[str]:
    return [] if element is None else _OPEN_RANGE.findall(attribute(element, name))


def _in_a_sheet(ranges: list[str]) -> str:
    return ",".join(from_open_reference(each) or each for each in ranges if not each.startswith(_OWN_TABLE))


def _in_its_table(ranges: list[str], table: list[list[str]]) -> Saved:
    """A chart that was pasted from another file keeps its numbers in a table of its own."""
    own = (each.replace(_OWN_TABLE, "").replace(".", "") for each in ranges if each.startswith(_OWN_TABLE))
    return tuple(
        text
        for top, left, bottom, right in map(span_of, own)
        for row in table[top - 1 : bottom]
        for text in row[left - 1 : right]
    )
