"""How far the instruments' resolution can move each final result.

Each reading is taken as uncertain by half its resolution, and the effects are added in quadrature
(Kline and McClintock, 1953).
"""

import math
from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

from reference.engine import Setup, Solution, evaluate
from reference.experiment import Experiment, Method
from reference.formulas import NO_VALUE, Values, apply, named, number
from reference.series import Series, Value


class Spread(NamedTuple):
    plus_minus: float
    dominant: str
    """The reading or group that contributes most."""


class _Path(NamedTuple):
    """The steps by which one reading or group reaches the final results."""

    direct: tuple[tuple[str, Method], ...]
    whole: tuple[tuple[str, Method], ...]


def uncertainties(setup: Setup, solution: Solution, resolutions: Mapping[str, float]) -> dict[str, Spread]:
    experiment, values = setup.experiment, solution.values
    finals, paths = _paths(experiment, tuple(solution.methods.items()))
    effects: dict[str, dict[str, float]] = {name: {} for name in finals}
    for source, path in paths.items():
        resolution = resolutions[
            experiment.groups[source].members[0] if source in experiment.groups else source
        ]
        for nudged, count in _nudges(values, source, resolution / 2, path):
            moved = _moved(path.whole, {**values, source: nudged})
            for name, parts in effects.items():
                if isinstance(change := moved[name] - values[name], float) and change:
                    parts[source] = math.hypot(parts.get(source, 0), change * count**0.5)
    return {
        name: Spread(math.hypot(*parts.values()), max(parts, key=parts.__getitem__))
        for name, parts in effects.items()
        if parts and 1e-60 < max(parts.values()) < 1e60
    }


@lru_cache(maxsize=256)
def _paths(
    experiment: Experiment, methods: tuple[tuple[str, Method], ...]
) -> tuple[list[str], dict[str, _Path]]:
    finals = [name for name, _ in methods if experiment.steps[name].final]
    needed = set(finals)
    for name, method in reversed(methods):
        if name in needed:
            needed.update(method.names)
    paths = {}
    for source in (name for name in (*experiment.readings, *experiment.groups) if name in needed):
        moved, whole = {source}, []
        for name, method in methods:
            if name in needed and not moved.isdisjoint(method.names):
                moved.add(name)
                whole.append((name, method))
        paths[source] = _Path(tuple(each for each in whole if source in each[1].names), tuple(whole))
    return finals, paths


def _nudges(values: Values, source: str, by: float, path: _Path) -> list[tuple[Value, int]]:
    """The source with one reading moved, and how many of its readings have that same effect."""
    value = values[source]
    if not by or not isinstance(value, Series):
        return [(value + by, 1)] if by else []
    if all(_only_averages(method, source) for _, method in path.direct):
        count = len(value.present())
        return [(value + by / count, count)]
    return [
        (Series((*value[:n], x + by, *value[n + 1 :])), 1) for n, x in enumerate(value) if not math.isnan(x)
    ]


@lru_cache(maxsize=256)
def _only_averages(method: Method, source: str) -> bool:
    return (
        source not in method.formula.replaced(apply("mean", named(source)), number(0)).names and not method.to
    )


def _moved(steps: tuple[tuple[str, Method], ...], values: dict[str, Value]) -> dict[str, Value]:
    for name, method in steps:
        try:
            values[name] = evaluate(method, values)
        except NO_VALUE:
            break
    return values
