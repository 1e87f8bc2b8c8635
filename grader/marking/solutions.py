"""A trial's numbers on their way from the sheet to the engine, into a result, and back to the engine."""

from grader.reading.submission import Entry, Trial
from grader.results import ExperimentResult, Numbers
from reference.engine import Setup, Solution, work_out
from reference.quantities import Quantity
from reference.series import GAP, Series, Value
from rubrics import Rubric


def trial_readings(trial: Trial, setup: Setup) -> dict[str, Value]:
    """The readings in the engine's units."""
    known = setup.measured
    readings: dict[str, Value] = {}
    for name, entry in trial.readings.items():
        if name in known and entry.number is not None:
            readings[name] = entry_value(known[name], entry)
    for name, entries in trial.series.items():
        if (
            name in known
            and (series := Series(entry_value(known[name], entry) for entry in entries)).present()
        ):
            readings[name] = series
    return readings


def entry_value(quantity: Quantity, entry: Entry | None) -> float:
    if entry is None or entry.number is None:
        return GAP
    fits = entry.unit and entry.unit.dimension == quantity.unit.dimension
    return quantity.inside(entry.number, entry.unit if fits else None)


def stored(value: Value) -> Numbers:
    """A value as JSON can hold it."""
    return tuple(None if x != x else x for x in value) if isinstance(value, Series) else value


def _restored(numbers: Numbers) -> Value:
    return Series(GAP if x is None else x for x in numbers) if isinstance(numbers, tuple) else numbers


def solutions(result: ExperimentResult, rubric: Rubric) -> dict[int, Solution]:
    """Each trial solved on the rig, and by the accepted methods, that the marking used."""
    rig = {name: value if isinstance(value, str) else _restored(value) for name, value in result.rig.items()}
    setup = Setup(rubric.experiment, rig, result.groups, rubric.setup.accepted, result.methods)
    return {
        trial.number: work_out(setup, {name: _restored(x) for name, x in trial.readings.items()}, trial.given)
        for trial in result.trials
    }
