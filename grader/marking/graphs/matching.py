"""How much of a wanted line one series of a chart shows. Only the numbers decide; the titles break ties."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product
from statistics import fmean
from typing import Literal

from grader.marking.digits import before_rounding
from grader.marking.graphs.axes import Scale, is_a_difference, scales
from grader.marking.graphs.wanted import Slack, Version
from grader.reading.files.drawn import Drawn, Point
from reference.experiment import Plot

_SAMPLE = 8
_NO_SLACK = Slack(0.0, 0.0)
_UNEVEN = 0.01
"""The share of the axis by which a point has to be out of place for it to matter."""

Places = Literal["right", "reversed", "other"]


@dataclass(frozen=True)
class Match:
    version: Version
    series: Drawn
    """Turned, if it was swapped, so that its x is the plot's."""
    found: int
    """How many of the version's points it has."""
    x: Scale | None
    y: Scale
    places: Places = "right"
    """`other` if it has the right y values, in order, at x values that are not the plot's."""
    is_swapped: bool = False
    is_exact: bool = False
    """Its points agree but for rounding. That tells the axes apart where x and y are nearly equal."""

    @property
    def is_whole(self) -> bool:
        return self.found == len(self.version.points)

    @property
    def merit(self) -> tuple[float | bool, ...]:
        return (
            self.found / len(self.version.points),
            self.places == "right",
            self.is_exact,
            not self.is_swapped,
            not self.series.is_even,
            self.y.is_stated + bool(self.x and self.x.is_stated),
            bool(self.series.x_title) + bool(self.series.y_title),
            not self.version.is_carried,
        )


def best_match(chart: Sequence[Drawn], versions: Sequence[Version], plot: Plot) -> Match | None:
    """The series of a chart that is nearest to any version of a line."""
    matches = [
        match for series in chart for version in versions for match in _either_way(series, version, plot)
    ]
    if not any(match.is_whole and match.places == "right" for match in matches):
        matches += [
            m for one in _pooled(chart) for version in versions for m in _either_way(one, version, plot)
        ]
    return max(matches, key=lambda match: match.merit, default=None)


def is_evenly_spaced(xs: Sequence[float]) -> bool:
    step, span = (xs[-1] - xs[0]) / max(len(xs) - 1, 1), max(xs) - min(xs)
    return all(abs(x - xs[0] - n * step) <= _UNEVEN * span for n, x in enumerate(xs))


def _pooled(chart: Sequence[Drawn]) -> Iterator[Drawn]:
    """A line may be drawn a layer at a time, or through every thermocouple in place of their means."""
    at: dict[float, list[float]] = defaultdict(list)
    for series in chart:
        for x, y in () if series.is_numbered else series.points:
            at[x].append(y)
    if at:
        first = next(series for series in chart if not series.is_numbered)
        if chart[1:]:
            yield first._replace(points=[(x, y) for x, ys in at.items() for y in dict.fromkeys(ys)])
        if any(ys[1:] for ys in at.values()):
            yield first._replace(points=[(x, fmean(ys)) for x, ys in at.items()])


def _either_way(series: Drawn, version: Version, plot: Plot) -> Iterator[Match]:
    yield from _matches(series, version, plot)
    for match in _matches(series.turned(), version, plot):
        if match.places == "right" or (match.is_whole and match.found > 2):
            yield replace(match, is_swapped=True)


def _matches(series: Drawn, version: Version, plot: Plot) -> Iterator[Match]:
    xs, ys = zip(*series.points, strict=True)
    wanted_xs, wanted_ys = zip(*version.points, strict=True)
    ups = list(scales(series.y_title, series.y_ticks, plot.y))
    if plot.y.is_temperature and is_a_difference(series.y_title):
        ups += [up._replace(offset=max(wanted_ys) - max(ys) * up.factor) for up in ups]
    is_degrees = plot.y.is_temperature
    if not (ups := [up for up in ups if _overlaps(ys, up, wanted_ys, version.y_slack, is_degrees)]):
        return
    for up, (across, places) in product(ups, _across(series, version, plot)):
        found, used = _count(series.points, across, up, version, plot)
        # Some points agree by chance. Part of a line is a series that has little else.
        if found == len(wanted_xs) or (places == "right" and found > 1 and used >= 0.75 * len(xs)):
            exact = replace(version, x_slack=_NO_SLACK, y_slack=_NO_SLACK)
            is_alike = plot.x.unit.dimension == plot.y.unit.dimension
            is_exact = is_alike and _count(series.points, across, up, exact, plot)[0] == found
            yield Match(version, series, found, across, up, places, is_exact=is_exact)
    for up in ups:
        reach = [_reach(y, up, is_degrees) for y in ys]
        for order in (wanted_ys, wanted_ys[::-1]):
            left = iter(order)
            is_in_order = all(any(_is_near(one, y, version.y_slack) for y in left) for one in reach)
            if is_in_order and len(ys) >= min(3, len(order)):
                yield Match(version, series, len(ys), None, up, "other")


def _across(series: Drawn, version: Version, plot: Plot) -> Iterator[tuple[Scale, Places]]:
    xs, wanted = [x for x, _ in series.points], [x for x, _ in version.points]
    is_a_count = plot.x.unit.text == "" and wanted == [*range(1, len(wanted) + 1)]
    if series.is_numbered and not is_a_count:
        return
    known = list(scales(series.x_title, series.x_ticks, plot.x))
    if version.has_any_length and max(xs) > min(xs) and len(xs) == len(wanted):
        known.append(Scale((max(wanted) - min(wanted)) / (max(xs) - min(xs))))
    for scale in known:
        tried: dict[Scale, Places] = {scale: "right"}
        if version.has_any_origin:
            tried[scale._replace(offset=min(wanted) - min(xs) * scale.factor)] = "right"
            tried[Scale(-scale.factor, min(wanted) + max(xs) * scale.factor, scale.is_stated)] = "reversed"
        for one, places in tried.items():
            if _overlaps(xs, one, wanted, version.x_slack, plot.x.is_temperature):
                yield one, places


def _reach(number: float, scale: Scale, is_degrees: bool) -> tuple[float, float]:
    """The least and the most that a plotted number can stand for, on the declared axis."""
    low, high = sorted(map(scale.of, before_rounding(number, is_degrees) if number else (0.0, 0.0)))
    return low, high


def _is_near(reach: tuple[float, float], wanted: float, slack: Slack) -> bool:
    return reach[0] - slack.around(wanted) <= wanted <= reach[1] + slack.around(wanted)


def _overlaps(
    numbers: Sequence[float], scale: Scale, wanted: Sequence[float], slack: Slack, degrees: bool
) -> bool:
    """Whether the scale brings any of the numbers to the wanted range, and so is worth trying."""
    low, high = min(wanted), max(wanted)
    low, high = low - slack.around(low), high + slack.around(high)
    if max(map(scale.of, (min(numbers), max(numbers)))) < low + (high - low) / 100:
        return False
    sample = (_reach(number, scale, degrees) for number in numbers[:: len(numbers) // _SAMPLE + 1])
    return any(least <= high and most >= low for least, most in sample)


def _count(
    points: Sequence[Point], across: Scale, up: Scale, version: Version, plot: Plot
) -> tuple[int, int]:
    """How many wanted points are among these, and how many of these are wanted. Each stands for one place."""
    plotted = sorted(
        (across.of(x), _reach(x, across, plot.x.is_temperature), _reach(y, up, plot.y.is_temperature))
        for x, y in points
    )
    places, found = [x for x, _, _ in plotted], 0
    used: dict[int, Point] = {}
    for x, y in version.points:
        middle = bisect_left(places, x)
        around = range(max(middle - _SAMPLE * 3, 0), min(middle + _SAMPLE * 3, len(places)))
        for n in sorted(around, key=lambda n: abs(places[n] - x)):
            _, x_reach, y_reach = plotted[n]
            is_free = used.get(n, (x, y)) == (x, y)
            if is_free and _is_near(x_reach, x, version.x_slack) and _is_near(y_reach, y, version.y_slack):
                used[n], found = (x, y), found + 1
                break
    return found, len(used)
