"""Doubts about which trial some results belong to."""

from collections.abc import Iterator

from grader.marking.agreement import Check
from grader.marking.doubts.asking import Doubt, Weight
from grader.reading.fitting.fits import Fit
from grader.results import Question


def of_lone_working(fit: Fit, check: Check) -> Iterator[Doubt]:
    """One set of results beside several sets of readings may be a sample, or come from the last of a run."""
    attempt, setup = check.attempt, check.judged.setup
    unworked = [trial for trial in attempt.trials if not trial.steps]
    steps = setup.experiment.steps
    lone = [
        e
        for n, e in attempt.stated.items()
        if steps[n].asked and not (steps[n].final or setup.needs_one_value(n))
    ]
    lone += [entry for trial in attempt.trials for entry in trial.steps.values()]
    if lone and check.missing and len(attempt.trials) > 1 and 2 * len(unworked) > len(attempt.trials):
        text = (
            f"There are {len(attempt.trials)} sets of readings but only one set of results or a few, from "
            f"{lone[0].cell} on. Check which readings they come from, and whether the rest were set aside."
        )
        yield Doubt(Question(text=text), set(steps), Weight.FIRM)


def of_crossed_trials(fit: Fit, check: Check) -> Iterator[Doubt]:
    """Results in a table of their own may have been paired with another trial's readings."""
    read = {one.field.table_key for one in fit.used if one.term.role == "reading"}
    apart = {one.term.id for one in fit.used if one.term.role == "step" and one.field.table_key not in read}
    trials = [[mark for name, mark in trial.marks.items() if name in apart] for trial in check.judged.trials]
    astray = [marks for marks in trials if len([m for m in marks if m.number_is_wrong]) > 2]
    astray = [marks for marks in astray if not any(mark.verdict == "correct" for mark in marks)]
    if 0 < len(astray) < len(trials) and (
        first := next((mark.entry for mark in astray[0] if mark.entry), None)
    ):
        text = f"No result from {first.cell} on fits its trial's readings. Check which they belong to."
        yield Doubt(Question(text=text), apart, Weight.FIRM)
