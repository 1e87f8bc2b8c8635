"""The points of the plots that an experiment asks for."""

from collections.abc import Iterator, Mapping
from functools import lru_cache
from typing import NamedTuple

from reference.experiment import Experiment, Line, Plot
from reference.formulas import NO_VALUE, Formula, Values
from reference.series import Series, Value, paired

_CURVE_POINTS = 17


class Trace(NamedTuple):
    line: Line
    trial: int | None
    """None for a line that has one point from each trial."""
    points: list[tuple[float, float]]
    """In the units of the plot's axes."""
    measured: bool
    """True if it shows readings alone, and so gives no answer away."""


def traces(experiment: Experiment, plot: Plot, trials: Mapping[int, Values]) -> list[Trace]:
    """What can be drawn from each trial's solved values. A line that they cannot give is left out."""
    drawn = []
    for line in plot.lines:
        measured = _is_measured(line, experiment)
        found = {
            number: [(plot.x.outside(x), plot.y.outside(y)) for x, y in points]
            for number, values in trials.items()
            if (points := _points(line, values))
        }
        if found and not experiment.columns.keys().isdisjoint(line.x.names):
            drawn.append(Trace(line, None, next(iter(found.values())), measured))
        elif found and all(len(points) == 1 for points in found.values()):
            drawn.append(Trace(line, None, sorted(points[0] for points in found.values()), measured))
        else:
            drawn += [Trace(line, number, points, measured) for number, points in found.items()]
    return drawn


@lru_cache(maxsize=256)
def _is_measured(line: Line, experiment: Experiment) -> bool:
    is_calculated = any(name in experiment.steps for name in line.x.names + line.y.names)
    is_plain = line.y.ops <= {"name", "list", "number"}
    return line.style != "curve" and is_plain and not is_calculated


def _points(line: Line, values: Values) -> list[tuple[float, float]]:
    try:
        x = line.x.evaluate(values)
        if line.style == "curve":
            start, end = min(x.present()), max(x.present())
            along = [start + (end - start) * n / (_CURVE_POINTS - 1) for n in range(_CURVE_POINTS)]
            return list(_curve(line.y, along, dict(values)))
        y = line.y.evaluate(values)
        return paired(x, y) if isinstance(x, Series) else [(x, float(y))]
    except (KeyError, *NO_VALUE):
        return []


def _curve(formula: Formula, along: list[float], values: dict[str, Value]) -> Iterator[tuple[float, float]]:
    for x in along:
        values["x"] = x
        yield x, formula.evaluate(values)
