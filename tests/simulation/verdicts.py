"""The verdicts that a fair marker may give, known from where the slip was planted."""

from contextlib import suppress
from dataclasses import replace
from itertools import product

from tests.simulation.working import ImpossibleWork

CORRECT, CARRIED, WRONG = ("correct",), ("carried",), ("wrong",)
NOT_WRONG = CORRECT + CARRIED
UNDECIDED = ()


def fair_verdicts(work, written):
    """By step id and trial, for each value on the sheet."""
    keys = [(step, trial) for trial in (*work.trials, None) for step in work.steps(trial) if work.shows(step)]
    verdicts = {(step.id, trial): CORRECT for step, trial in keys}
    if work.slip is None:
        return verdicts

    slipped, downstream = _reach(work)
    from_readings = _by_every_method(work, lambda step, trial, value: value)
    from_own_values = _by_every_method(
        work, lambda step, trial, value: written[step.id, trial] if (step.id, trial) in verdicts else value
    )
    for step, trial in keys:
        key = step.id, trial
        off = all(_far(step, written[key], values[key]) for values in from_readings)
        if step.id in work.slip.labels:
            verdicts[key] = WRONG
        elif key in slipped:
            own_doing = all(_far(step, written[key], values[key]) for values in from_own_values)
            verdicts[key] = WRONG if off and own_doing else UNDECIDED
        elif key in downstream:
            # After a slip that a marker may pass, what follows from it may be called correct.
            verdicts[key] = CARRIED if off and UNDECIDED not in verdicts.values() else NOT_WRONG
    return verdicts


def _reach(work):
    """The values where the slip first shows, and those that rest on one of them."""
    right = {step.id: step for step in work.right_steps}
    slipped, downstream = set(), set()
    for trial in (*work.trials, None):
        for step in work.steps(trial):
            sources = [
                (id, n) for id in step.inputs if id in right for n in ([trial] if trial else work.trials)
            ]
            inherited = [source for source in sources if source in slipped]
            if step != right[step.id] or any(not work.shows(right[id]) for id, _ in inherited):
                slipped.add((step.id, trial))
            elif inherited or downstream.intersection(sources):
                downstream.add((step.id, trial))
    return slipped, downstream


def _by_every_method(work, pass_on):
    """The values of right work by each combination of accepted methods."""
    results = []
    for methods in product(*((None, *choice) for choice in work.lab.choices)):
        with suppress(ImpossibleWork):
            right = replace(work, slip=None, methods=tuple(filter(None, methods)))
            results.append(right.calculate(pass_on)[0])
    return results


def _far(step, value, right):
    """Beyond twice the tolerance, and beyond what cutting short to three figures could add."""
    cut_short = 0.1 if step.temperature else 0.01 * abs(right)
    return abs(value - right) > 2 * max(step.relative * abs(right), step.absolute) + cut_short
