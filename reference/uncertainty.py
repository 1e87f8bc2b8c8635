"""How far the instruments' resolution can move each final result.

Each reading is taken as uncertain by half its resolution, and the effects are added in quadrature
(Kline and McClintock, 1953).
"""

import math
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from reference.engine import Setup, Solution, evaluate
from reference.experiment import Method
from reference.formulas import NO_VALUE
from reference.series import Series, Value


class Spread(NamedTuple):
    plus_minus: float
    dominant: str
    """The reading or group that contributes most."""


def uncertainties(setup: Setup, solution: Solution, resolutions: Mapping[str, float]) -> dict[str, Spread]:
    experiment, values = setup.experiment, solution.values
    finals = [
        name for name in solution.methods if experiment.steps[name].final and isinstance(values[name], float)
    ]
    variances: dict[str, dict[str, float]] = {name: {} for name in finals}
    needed = _needed(solution, finals)
    for source in (name for name in (*experiment.readings, *experiment.groups) if name in needed):
        chain = _resting_on(source, solution, needed)
        resolution = resolutions[
            experiment.groups[source].members[0] if source in experiment.groups else source
        ]
        for nudged in _nudges(values.get(source), resolution / 2):
            for name, change in _effects(chain, values, source, nudged).items():
                if name in variances:
                    variances[name][source] = variances[name].get(source, 0) + change**2
    return {
        name: Spread(math.sqrt(sum(parts.values())), max(parts, key=parts.__getitem__))
        for name, parts in variances.items()
        if any(parts.values())
    }


def _needed(solution: Solution, finals: list[str]) -> set[str]:
    needed = set(finals)
    for name, method in reversed(solution.methods.items()):
        if name in needed:
            needed.update(method.names)
    return needed


def _resting_on(source: str, solution: Solution, needed: set[str]) -> dict[str, Method]:
    moved, chain = {source}, {}
    for name, method in solution.methods.items():
        if name in needed and not moved.isdisjoint(method.names):
            moved.add(name)
            chain[name] = method
    return chain


def _nudges(value: Value | None, by: float) -> Iterator[Value]:
    if by and isinstance(value, Series):
        yield from (
            Series((*value[:n], x + by, *value[n + 1 :])) for n, x in enumerate(value) if not math.isnan(x)
        )
    elif by and value is not None:
        yield value + by


def _effects(
    chain: Mapping[str, Method], values: dict[str, Value], source: str, nudged: Value
) -> dict[str, float]:
    moved = {**values, source: nudged}
    effects = {}
    try:
        for name, method in chain.items():
            moved[name] = after = evaluate(method, moved)
            if isinstance(after, float) and isinstance(before := values[name], float):
                effects[name] = after - before
    except NO_VALUE:
        pass
    return effects
