"""A trial's numbers on their way from the engine into a result, and back."""

from grader.results import ExperimentResult, Numbers
from reference.columns import columns_from
from reference.engine import Setup, Solution, work_out
from reference.series import GAP, Series, Value
from rubrics import Rubric


def stored(value: Value) -> Numbers:
    """A value as JSON can hold it."""
    return tuple(None if x != x else x for x in value) if isinstance(value, Series) else value


def _restored(numbers: Numbers) -> Value:
    return Series(GAP if x is None else x for x in numbers) if isinstance(numbers, tuple) else numbers


def solutions(result: ExperimentResult, rubric: Rubric) -> dict[int, Solution]:
    """Each trial solved on the rig, and by the accepted methods, that the marking used."""
    rig = {name: value if isinstance(value, str) else _restored(value) for name, value in result.rig.items()}
    setup = Setup(rubric.experiment, rig, result.groups, rubric.setup.accepted, result.methods)
    readings = [{name: _restored(x) for name, x in trial.readings.items()} for trial in result.trials]
    columns = columns_from(setup, readings)
    return {
        trial.number: work_out(setup, taken | columns, trial.given)
        for trial, taken in zip(result.trials, readings, strict=True)
    }
