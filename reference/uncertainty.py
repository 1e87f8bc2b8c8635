"""How far the instruments' resolution can move each final result.

Each reading is taken as uncertain by half its resolution, and the effects are added in quadrature
(Kline and McClintock, 1953).
"""

import math
from collections.abc import Iterator, Mapping
from functools import lru_cache
from typing import NamedTuple

from reference.engine import Setup, Solution, evaluate
from reference.experiment import Experiment, Method
from reference.formulas import NO_VALUE, apply, named, number
from reference.series import Series, Value

_ONE_BY_ONE = 16
"""Twice this many readings at each end of a series are moved singly, since slopes are taken there."""


class Spread(NamedTuple):
    plus_minus: float
    dominant: str
    """The reading or group that contributes most."""


class _Path(NamedTuple):
    """How one reading or group reaches the final results."""

    source: str
    instrument: str
    """The reading whose resolution it has."""
    is_only_averaged: bool
    steps: tuple[tuple[str, Method], ...]
    finals: tuple[str, ...]


def uncertainties(setup: Setup, solution: Solution, resolutions: Mapping[str, float]) -> dict[str, Spread]:
    values = solution.values
    finals, paths = _paths(setup.experiment, tuple(solution.methods.items()))
    effects: dict[str, dict[str, float]] = {name: {} for name in finals}
    for source, instrument, is_only_averaged, steps, reached in paths:
        for nudged, count in _nudges(values[source], resolutions[instrument] / 2, is_only_averaged):
            moved = values.copy()
            moved[source] = nudged
            _work_again(steps, moved)
            for name in reached:
                if isinstance(change := moved[name] - values[name], float) and change:
                    parts = effects[name]
                    parts[source] = math.hypot(parts.get(source, 0), change * count**0.5)
    return {
        name: Spread(math.hypot(*parts.values()), max(parts, key=parts.__getitem__))
        for name, parts in effects.items()
        if parts and 1e-60 < max(parts.values()) < 1e60
    }


@lru_cache(maxsize=256)
def _paths(experiment: Experiment, methods: tuple[tuple[str, Method], ...]) -> tuple[list[str], list[_Path]]:
    finals = [name for name, _ in methods if experiment.steps[name].final]
    needed = set(finals)
    for name, method in reversed(methods):
        if name in needed:
            needed.update(method.names)
    paths = []
    for source in (name for name in (*experiment.readings, *experiment.groups) if name in needed):
        moved, steps = {source}, []
        for name, method in methods:
            if name in needed and not moved.isdisjoint(method.names):
                moved.add(name)
                steps.append((name, method))
        group = experiment.groups.get(source)
        paths.append(
            _Path(
                source,
                instrument=group.members[0] if group else source,
                is_only_averaged=all(_only_averages(m, source) for _, m in steps if source in m.names),
                steps=tuple(steps),
                finals=tuple(name for name in finals if name in moved),
            )
        )
    return finals, paths


def _only_averages(method: Method, source: str) -> bool:
    return (
        source not in method.formula.replaced(apply("mean", named(source)), number(0)).names and not method.to
    )


def _nudges(value: Value, by: float, is_only_averaged: bool) -> Iterator[tuple[Value, int]]:
    """`value` with one reading moved, and how many of its readings have that same effect.

    In the middle of a long series, neighbours have much the same effect, and are moved together.
    """
    if not by:
        return
    if not isinstance(value, Series):
        yield value + by, 1
    elif is_only_averaged:
        yield value + by / len(value.present()), len(value.present())
    start = 0
    while isinstance(value, Series) and not is_only_averaged and start < len(value):
        end = start + max(min(start, len(value) - start) // _ONE_BY_ONE, 1)
        block = Series(value[start:end])
        if count := len(block.present()):
            yield Series((*value[:start], *(block + by / count), *value[end:])), count
        start = end


def _work_again(steps: tuple[tuple[str, Method], ...], values: dict[str, Value]) -> None:
    for name, method in steps:
        try:
            values[name] = evaluate(method, values)
        except NO_VALUE:
            break
