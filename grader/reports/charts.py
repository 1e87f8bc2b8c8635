"""A declared plot as a small SVG. Lines differ in marker and dash as well as colour, to survive printing."""

import math
from collections.abc import Callable, Sequence
from html import escape
from typing import NamedTuple

from grader.reports.wording import sentence
from reference.experiment import Line, Plot
from reference.notation import figures
from reference.plots import Trace
from reference.quantities import Quantity

_WIDTH = 400
_LEFT, _RIGHT, _TOP, _BOTTOM = 60, 386, 10, 210
_LEGEND_TOP, _LEGEND_ROW, _LETTER = 268, 18, 6.8
_MOST_TRIALS = 6
_MOST_MARKERS = 60

# Okabe and Ito's palette for colour-blind readers, without its yellow.
_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#000", "#cc79a7", "#e69f00")
_DASHES = ("none", "7 4", "2 3", "9 3 2 3")
_MARKERS = (
    "m-3.6 0a3.6 3.6 0 1 0 7.2 0a3.6 3.6 0 1 0-7.2 0",
    "m-3.2-3.2h6.4v6.4h-6.4z",
    "m0-4.4l4.2 7.4h-8.4z",
    "m0-4.6l4.2 4.6l-4.2 4.6l-4.2-4.6z",
    "m0 4.4l4.2-7.4h-8.4z",
    "m-1.2-4h2.4v2.8h2.8v2.4h-2.8v2.8h-2.4v-2.8h-2.8v-2.4h2.8z",
)

_Point = tuple[float, float]


class _Pen(NamedTuple):
    colour: str
    marker: str = ""
    hollow: bool = False
    dash: str = ""
    """Empty for points that are not joined."""


_Key = tuple[tuple[str, _Pen], ...]
"""Labels, each with the pen that it explains."""


def draw(plot: Plot, traces: Sequence[Trace]) -> str | None:
    """The chart, or None if there is nothing to draw."""
    trials = sorted({trace.trial for trace in traces if trace.trial is not None})[:_MOST_TRIALS]
    kept = [
        trace._replace(points=points)
        for trace in traces
        if trace.trial in (None, *trials)
        and (points := [(x, y) for x, y in trace.points if abs(x) + abs(y) < 1e100])
    ]
    if not kept:
        return None
    xs = ticks([x for trace in kept for x, _ in trace.points])
    ys = ticks([y for trace in kept for _, y in trace.points])
    across, up = _scale(xs, _LEFT, _RIGHT), _scale(ys, _BOTTOM, _TOP)
    pens, keys = _pens(plot, tuple([(trace.line, trace.trial) for trace in kept]))
    marks = "".join(
        _stroke(pen, [(across(x), up(y)) for x, y in trace.points])
        for pen, trace in zip(pens, kept, strict=True)
    )
    legend, height = _legend(keys)
    description = escape(f"{plot.title}: {_titled(plot.y)} against {_titled(plot.x)}")
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {_WIDTH} {height}" role="img" '
        f'aria-label="{description}" font-size="12" fill="#1f2428">'
        f"{_axes(plot, tuple(xs), tuple(ys))}<g stroke-width='1.3'>{marks}{legend}</g></svg>"
    )


def ticks(values: Sequence[float]) -> list[float]:
    """Round numbers, in steps of 1, 2 or 5, that take in all of `values`."""
    low, high = min(values), max(values)
    if high - low <= 1e-4 * abs(high):
        margin = abs(high) / 10 or 1
        low, high = low - margin, high + margin
    rough = max((high - low) / 6, 1e-100)
    power = 10.0 ** math.floor(math.log10(rough))
    step = next(power * n for n in (1, 2, 5, 10) if power * n >= rough * (1 - 1e-9))
    first = math.floor(low / step + 1e-9)
    return [n * step for n in range(first, max(math.ceil(high / step - 1e-9), first + 1) + 1)]


def _scale(marks: Sequence[float], start: float, end: float) -> Callable[[float], float]:
    ratio = (end - start) / (marks[-1] - marks[0])
    return lambda value: start + (value - marks[0]) * ratio


def _titled(axis: Quantity) -> str:
    return f"{axis.label}, {axis.unit.text}" if axis.unit.text else axis.label


def _axes(plot: Plot, xs: tuple[float, ...], ys: tuple[float, ...]) -> str:
    across, up = _scale(xs, _LEFT, _RIGHT), _scale(ys, _BOTTOM, _TOP)
    grid = "".join(f"M{across(x):.1f} {_TOP}V{_BOTTOM}" for x in xs)
    grid += "".join(f"M{_LEFT} {up(y):.1f}H{_RIGHT}" for y in ys)
    below = "".join(f'<text x="{across(x):.1f}" y="{_BOTTOM + 17}">{figures(x, 6)}</text>' for x in xs)
    beside = "".join(f'<text x="{_LEFT - 7}" y="{up(y) + 4:.1f}">{figures(y, 6)}</text>' for y in ys)
    return (
        f'<path d="{grid}" stroke="#e6e4de" fill="none"/>'
        f'<path d="M{_LEFT} {_TOP}V{_BOTTOM}H{_RIGHT}" stroke="#59626b" fill="none"/>'
        f'<g text-anchor="end">{beside}</g><g text-anchor="middle">{below}'
        f'<text x="{(_LEFT + _RIGHT) // 2}" y="{_BOTTOM + 37}">{escape(_titled(plot.x))}</text>'
        f'<text transform="translate(11 {(_TOP + _BOTTOM) // 2})rotate(-90)">'
        f"{escape(_titled(plot.y))}</text></g>"
    )


def _pens(plot: Plot, traces: tuple[tuple[Line, int | None], ...]) -> tuple[list[_Pen], tuple[_Key, ...]]:
    """A pen for each trace, and the legend. With several trials the marker tells them apart, not the line."""
    lines = [line for line in plot.lines if line in dict(traces)]
    trials = sorted({trial for _, trial in traces if trial is not None})
    stroked = [line for line in lines if line.style != "points"]
    marked = [line for line in lines if line.style != "curve"]
    by_trial = len(trials) > 1
    pens, key = [], {}
    for line, trial in traces:
        n = trials.index(trial) if by_trial and trial is not None else lines.index(line)
        pen = _Pen(
            colour=_COLOURS[n % len(_COLOURS)],
            marker=_MARKERS[n % len(_MARKERS)] if line in marked else "",
            hollow=line in marked and marked.index(line) % 2 == 1,
            dash=_DASHES[stroked.index(line) % len(_DASHES)] if line in stroked else "",
        )
        pens.append(pen)
        sample = pen._replace(colour="#59626b", marker=pen.marker and _MARKERS[0])
        key[sentence(line.label)] = sample if by_trial and trial is not None else pen
    of_trials = tuple((f"Trial {trial}", _Pen(_COLOURS[n], _MARKERS[n])) for n, trial in enumerate(trials))
    return pens, (tuple(key.items()), of_trials) if by_trial else (tuple(key.items()),)


def _stroke(pen: _Pen, points: list[_Point], marked_at: str = "") -> str:
    svg, places = "", [f"{x:.1f} {y:.1f}" for x, y in points]
    if pen.dash:
        svg = (
            f'<path d="M{" ".join(places)}" fill="none" stroke="{pen.colour}" stroke-dasharray="{pen.dash}"/>'
        )
    if pen.marker:
        marked = [marked_at] if marked_at else places[:: math.ceil(len(places) / _MOST_MARKERS)]
        path = "".join([f"M{place}{pen.marker}" for place in marked])
        svg += f'<path d="{path}" fill="{"#fff" if pen.hollow else pen.colour}" stroke="{pen.colour}"/>'
    return svg


def _legend(keys: tuple[_Key, ...]) -> tuple[str, int]:
    """The legend beneath the axes, each key starting a row, and the height of the whole chart."""
    parts, y = [], _LEGEND_TOP
    for key in keys:
        x = _LEFT
        for label, pen in key:
            sample = 26 if pen.dash else 10
            width = sample + 5 + round(_LETTER * len(label))
            if x > _LEFT and x + width > _WIDTH:
                x, y = _LEFT, y + _LEGEND_ROW
            parts.append(_stroke(pen, [(x, y - 4), (x + sample, y - 4)], f"{x + sample / 2:.1f} {y - 4:.1f}"))
            parts.append(f'<text x="{x + sample + 5}" y="{y}">{escape(label)}</text>')
            x += width + 14
        y += _LEGEND_ROW
    return "".join(parts), y - _LEGEND_ROW // 2
