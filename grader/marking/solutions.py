"""A trial's numbers on their way from the engine into a result, and back."""

from collections.abc import Mapping
from contextlib import suppress

from grader.results import ExperimentResult, Numbers
from reference.columns import columns_from, down_the_trials
from reference.engine import Setup, Solution, evaluate, work_out
from reference.formulas import NO_VALUE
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


def own_values(
    result: ExperimentResult, rubric: Rubric, solved: Mapping[int, Solution]
) -> dict[int, dict[str, Value]]:
    """By trial, the values that the student wrote, with the other steps worked out from those."""
    experiment = rubric.experiment
    written = {(item.step, item.trial): item for item in result.items}
    own = {trial: dict(solution.values) for trial, solution in solved.items()}
    for trial, values in own.items():
        for name, step in experiment.steps.items():
            item, method = written.get((name, trial)), solved[trial].methods.get(name)
            if item and item.submitted is not None and not step.series:
                values[name] = step.inside(item.submitted, step.unit_from(item.unit))
            elif method:
                with suppress(KeyError, *NO_VALUE):
                    values[name] = evaluate(method, values)
    columns = {name: down_the_trials(one.of, [*own.values()]) for name, one in experiment.columns.items()}
    return {trial: values | columns for trial, values in own.items()}
