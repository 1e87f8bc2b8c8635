"""Marking again where the first verdicts show how the student worked: which trials, readings and methods."""

from collections.abc import Callable
from dataclasses import replace

from grader.marking.odd_readings import odd_thermocouple
from grader.marking.verdicts import Judged
from grader.reading.files.formulas import TERM
from grader.reading.submission import Attempt, Trial
from reference.engine import Setup
from reference.notation import listing
from reference.series import Series
from rubrics import Rubric


def without_unworked_trials(attempt: Attempt, rubric: Rubric) -> Attempt:
    """A trial that has readings and no working was set aside, unless most of the trials are like that."""
    steps, setup = rubric.experiment.steps, rubric.setup

    def is_worked(trial: Trial) -> bool:
        own = (entry for name, entry in trial.steps.items() if not setup.needs_one_value(name))
        return (
            any(own)
            or any(steps[name].once for name in trial.steps)
            or not steps.keys().isdisjoint(trial.series)
        )

    # A reading of zero is a trial at no load, which has nothing to work out.
    unworked = [
        trial
        for trial in attempt.trials
        if not is_worked(trial) and all(entry.number for entry in trial.readings.values())
    ]
    # A line across the trials uses the readings of them all.
    is_each_asked = any(not setup.needs_one_value(name) for trial in attempt.trials for name in trial.steps)
    if (
        not (unworked and is_each_asked)
        or 2 * len(unworked) > len(attempt.trials)
        or rubric.experiment.columns
    ):
        return attempt
    which = f"Trial{'s' * (len(unworked) > 1)} {listing(trial.number for trial in unworked)}"
    remark = f"{which}: there are readings but no working, so they were taken as set aside."
    kept = tuple(trial for trial in attempt.trials if trial not in unworked)
    return replace(attempt, trials=kept, remarks=(*attempt.remarks, remark))


def without_faulty_thermocouples(attempt: Attempt, judged: Judged) -> Attempt:
    """The attempt without each thermocouple that is far from its neighbours, where its mean seems wrong."""
    setup, trials, remarks = judged.setup, [], []
    for trial, working in zip(attempt.trials, judged.trials, strict=True):
        wrong = [name for name, mark in working.marks.items() if mark.number_is_wrong]
        behind = {name for step in wrong for name in setup.experiment.sources(step)}
        for name in (name for name in setup.groups if name in behind):
            readings, members = working.solution.values.get(name), setup.groups[name]
            group = setup.experiment.groups[name]
            if isinstance(readings, Series) and (odd := odd_thermocouple(group, members, readings)):
                trial = replace(trial, readings={n: e for n, e in trial.readings.items() if n != odd.reading})
                remarks.append(f"Trial {trial.number}: {odd.message} You were right to leave it out.")
        trials.append(trial)
    return (
        replace(attempt, trials=tuple(trials), remarks=(*attempt.remarks, *remarks)) if remarks else attempt
    )


def by_one_method(judged: Judged, judge: Callable[[Setup], Judged]) -> Judged:
    """A slip in some trials is in all of them, if the others pass only by a method that it resembles."""
    for step in {mark.step: None for mark in judged.marks if mark.trial and mark.pays_once}:
        marks = [mark for mark in judged.marks if mark.step is step and mark.trial and mark.entry]
        passed = [set(mark.methods.items()) for mark in marks if mark.is_right]
        formulas = {_shape(mark.entry.formula) for mark in marks if mark.entry}
        if not (passed and all(passed) and len(formulas) == 1):
            continue
        setup = judged.setup
        for name, method in set.union(*passed):
            rulings = {**setup.accepted.get(name, {}), method: False}
            others = [one for one in setup.methods[name] if one.name != method]
            setup = replace(setup, accepted={**setup.accepted, name: rulings}) if others else setup
        again = judge(setup)
        slips = {mark.slip and mark.slip.key for mark in again.marks if mark.step is step and mark.trial}
        if len(slips) == 1 and all(
            mark.pays_once for mark in again.marks if mark.step is step and mark.trial
        ):
            judged = again
    return judged


def _shape(formula: str | None) -> str:
    """A formula without its addresses, so that the copies that were filled down look alike."""
    return TERM.sub(lambda term: "" if term["area"] else term[0], formula or "")
