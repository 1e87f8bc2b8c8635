"""Telling a row taken at no load, where some results are zero or 0/0, from impossible readings."""

from collections.abc import Sequence

from reference.engine import Setup, Solution
from reference.experiment import Reading


def idle_steps(setup: Setup, solutions: Sequence[Solution]) -> list[frozenset[str]]:
    """For each trial, the steps that have nothing to work out because it was taken at no load."""
    return [
        _idle(setup, solution, solutions) if zero_readings(setup, solution, solutions) else frozenset()
        for solution in solutions
    ]


def zero_readings(setup: Setup, trial: Solution, trials: Sequence[Solution]) -> list[Reading]:
    """The readings that are zero in this trial but not in all; none, if one of them should never be."""
    zeros = [
        reading
        for name, reading in setup.experiment.readings.items()
        if trial.values.get(name) == 0 and not reading.is_temperature
    ]
    if any(reading.usual and not reading.usual[0] <= 0 <= reading.usual[1] for reading in zeros):
        return []
    return [reading for reading in zeros if any(other.values.get(reading.id) for other in trials)]


def _idle(setup: Setup, trial: Solution, trials: Sequence[Solution]) -> frozenset[str]:
    return frozenset(
        name
        for name in setup.experiment.steps
        if (trial.gaps[name].at_zero if name in trial.gaps else trial.values[name] == 0)
        and 2 * sum(name not in other.gaps and other.values[name] != 0 for other in trials) >= len(trials)
    )
