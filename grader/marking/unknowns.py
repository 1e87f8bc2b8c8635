"""What neither the rubric nor the sheet says about the rig, taken from what fits the student's work."""

import math
from collections.abc import Callable

from grader.marking.marks import Mark
from grader.marking.rig import Rig, amount, is_fixed, with_value
from grader.marking.verdicts import Judged
from reference.engine import Setup
from reference.experiment import Constant, Option
from reference.notation import plain_symbol

Judge = Callable[[Setup], Judged]


def settle_unknowns(rig: Rig, judge: Judge) -> Judged:
    judged = judge(rig.setup)
    experiment = rig.setup.experiment
    for name, option in experiment.options.items():
        sets = {constant for constants in option.choices.values() for constant in constants}
        if not option.default and name not in rig.setup.rig and not (sets and sets <= rig.setup.rig.keys()):
            judged = _choose(option, rig, judged, judge)
    for name, constant in experiment.rig.items():
        if constant.assumed_within and not is_fixed(rig.setup, name):
            judged = _fit(constant, rig, judged, judge)
    return judged


def _wrong(judged: Judged) -> list[Mark]:
    return [mark for mark in judged.marks if mark.number_is_wrong]


def _choose(option: Option, rig: Rig, first: Judged, judge: Judge) -> Judged:
    others = list(option.choices)[1:] if _wrong(first) else []
    tried = [first, *(judge(with_value(rig.setup, option.id, choice)) for choice in others)]
    best = min(tried, key=lambda judged: sum(2 - mark.pays_once for mark in _wrong(judged)))
    choice = best.setup.options[option.id]
    rig.set(option.id, choice)
    rig.remarks.append(
        f"The sheet does not give the {option.label}. It was taken as {choice}, which fits best."
    )
    return best


def _fit(constant: Constant, rig: Rig, judged: Judged, judge: Judge) -> Judged:
    """If one other plausible value makes right every value that rests on `constant`, use it and ask."""
    experiment = rig.setup.experiment
    assumed = rig.setup.constants[constant.id]
    what = f"{constant.label}, {plain_symbol(constant.symbol)}"
    resting = [mark for mark in _wrong(judged) if constant.id in experiment.sources(mark.step.id)]
    if resting and isinstance(assumed, float) and not any(mark.is_common for mark in resting):
        for value in _fitted(constant, assumed, resting[0], judged, judge):
            refit = judge(with_value(rig.setup, constant.id, value))
            if not any(
                constant.id in experiment.sources(mark.step.id) for mark in _wrong(refit) if mark.trial
            ):
                rig.set(constant.id, value)
                rig.problems.append(
                    f"{experiment.title}: the sheet does not give the {what}. Its results fit "
                    f"{amount(constant, value)}, not the assumed {amount(constant, assumed)}, and were "
                    f"marked so. Check the rig, and set `rig: {{{constant.id}: ...}}` in the rubric."
                )
                return refit
    rig.remarks.append(f"The sheet does not give the {what}, so {amount(constant, assumed)} was assumed.")
    return judged


def _fitted(constant: Constant, assumed: float, mark: Mark, judged: Judged, judge: Judge) -> list[float]:
    """The plausible values that give the student's number, taking it to vary as a power of the constant."""
    probe = judge(with_value(judged.setup, constant.id, assumed * 2))
    before, after = (_from_own_values(mark, each) for each in (judged, probe))
    if (
        not (before and after and mark.value and constant.assumed_within)
        or min(mark.value / before, after / before) <= 0
    ):
        return []
    power = math.log2(after / before)
    doublings = math.log2(mark.value / before) / power if power else math.inf
    if abs(doublings) > 10:
        return []
    value = assumed * 2**doublings
    low, high = constant.assumed_within
    return [rounded for figures in (2, 3) if low <= (rounded := float(f"{value:.{figures}g}")) <= high]


def _from_own_values(mark: Mark, judged: Judged) -> float | None:
    values = [trial.follow(mark.step)[0] for trial in judged.trials if mark.trial in (None, trial.number)]
    numbers = [value for value in values if isinstance(value, float)]
    return sum(numbers) / len(numbers) if numbers else None
