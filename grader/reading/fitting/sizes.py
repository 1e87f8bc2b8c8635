"""The size that each step should have. It helps to tell which column is which, and never changes a number."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from statistics import fmean

from grader.reading.amounts import entry_value, trial_readings
from grader.reading.naming.matches import Match
from grader.reading.naming.scales import log_distance
from grader.reading.submission import Attempt, Entry
from reference.columns import columns_from
from reference.engine import Setup, evaluate, work_out
from reference.experiment import Constant, Step
from reference.formulas import NO_VALUE
from reference.series import Series, Value

EXACTLY = 0.005
"""The distance of a number that is right to three figures."""

_TEMPERATURE_MATCH = 0.25  # K; neighbouring thermocouples differ by little more
_MATCH = 0.02


class Sizes:
    """For each trial, what the readings give, and what follows from the student's own earlier values."""

    def __init__(self, attempt: Attempt, setup: Setup) -> None:
        rig = setup.experiment.rig
        stated = {name: _constant_value(rig[name], entries) for name, entries in attempt.rig.items()}
        setup = replace(
            setup, rig={**attempt.options, **stated, **setup.rig}, members={**attempt.groups, **setup.members}
        )
        readings = [trial_readings(trial, setup) for trial in attempt.trials]
        columns = columns_from(setup, readings)
        self._by_trial = {
            trial.number: _work_through(setup, taken | columns, {**attempt.stated, **trial.steps})
            for trial, taken in zip(attempt.trials, readings, strict=True)
        }

    def knows(self, step: str) -> bool:
        return any(step in sizes for sizes in self._by_trial.values())

    def distance(self, one: Match) -> float:
        """The logarithm of the ratio between its numbers and the step's. Infinite if nobody can say."""
        distances = [min(log_distance(amount, size) for size in sizes) for amount, sizes in self._pairs(one)]
        return min(distances, default=math.inf)

    def bear_out(self, one: Match) -> bool:
        """Whether most of its numbers are the step's."""
        step = one.term.quantity
        assert isinstance(step, Step)
        agreeing = [any(_agrees(step, amount, size) for size in sizes) for amount, sizes in self._pairs(one)]
        return 2 * sum(agreeing) > len(agreeing)

    def _pairs(self, one: Match) -> Iterator[tuple[float, list[float]]]:
        field, name = one.field, one.term.id
        for value, trial in zip(field.values[:20], field.trials or [field.trial], strict=False):
            if trial in self._by_trial and not field.is_mean:
                sizes = self._by_trial[trial].get(name, [])
            else:
                each = [found[name] for found in self._by_trial.values() if found.get(name)]
                sizes = [size for found in each for size in found]
                sizes += [fmean(found[end] for found in each) for end in (0, -1) if each]
            if sizes and (amount := one.amount(value)) is not None:
                yield amount, sizes


def _agrees(step: Step, amount: float, size: float) -> bool:
    if step.is_temperature:
        return abs(amount - size) <= _TEMPERATURE_MATCH
    if step.either_sign:
        amount, size = abs(amount), abs(size)
    tolerance = max(_MATCH, step.tolerance.relative, 0.1 * step.estimate)
    as_written = [amount, amount / 100, amount * 100] if step.or_percent else [amount]
    return any(math.isclose(number, size, rel_tol=tolerance) for number in as_written)


def _constant_value(constant: Constant, entries: tuple[Entry, ...]) -> Value:
    amounts = Series(entry_value(constant, entry) for entry in entries)
    return amounts if isinstance(constant.value, Series) else amounts[0]


def _work_through(
    setup: Setup, readings: Mapping[str, Value], steps: Mapping[str, Entry]
) -> dict[str, list[float]]:
    written = {
        name: entry_value(setup.experiment.steps[name], entry)
        for name, entry in steps.items()
        if entry.number is not None
    }
    solution = work_out(setup, readings, written)
    values = solution.values
    sizes = {name: [value] for name in solution.methods if isinstance(value := values.get(name), float)}
    for name, found in sizes.items():
        following = list(_each_way(setup, name, values))
        found += following[::-1]
        values[name] = written.get(name, found[-1])
    return sizes


def _each_way(setup: Setup, step: str, values: Mapping[str, Value]) -> Iterator[float]:
    for method in setup.methods[step]:
        try:
            if isinstance(value := evaluate(method, values), float):
                yield value
        except (KeyError, *NO_VALUE):
            continue
