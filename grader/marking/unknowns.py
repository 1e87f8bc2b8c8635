"""What neither the rubric nor the sheet settles about the rig, and whether the work really fits the rest."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Protocol

from grader.marking.digits import significant
from grader.marking.marks import Mark, withhold
from grader.marking.rig import Rig, amount, is_fixed, looks_like_a_slip, with_value
from grader.marking.verdicts import Judged
from grader.reading.naming.scales import log_distance
from grader.results import Answer, Pointer, Question
from reference.engine import Setup
from reference.experiment import Constant, Option
from reference.notation import plain_symbol
from reference.series import Series, Value
from reference.units import LENGTH


class Judge(Protocol):
    def __call__(self, setup: Setup, with_slips: bool = True) -> Judged: ...


_COMMON = 0.9
"""A slip that is no rarer than this outweighs a constant that would have to be guessed."""
_AS_LIKELY = 1.5
"""One that is no rarer than this is as likely as a rig that differs from the manual's."""
_FAR_FETCHED = 2.45
"""One that is rarer than this is less likely than such a rig."""
_OTHER_RIGS = 3  # times larger or smaller than the manual's
_FITS = 0.003


def settle_unknowns(rig: Rig, judged: Judged, judge: Judge) -> Judged:
    """The marking on the rig that fits best. `rig` gains the remarks and questions that go with it."""
    experiment = rig.setup.experiment
    for option in open_options(rig.setup):
        judged = _choose(option, rig, judged, judge)
    rig.questions += _if_they_hide_a_slip(rig, judged, judge) if rig.replaced else ()
    unset = [
        one for name, one in experiment.rig.items() if not (is_fixed(rig.setup, name) or name in rig.stated)
    ]
    for constant in sorted(unset, key=lambda constant: not constant.assumed_within):
        judged = _fit(constant, rig, judged, judge)
    return judged


def _wrong(judged: Judged, resting_on: str | None = None) -> list[Mark]:
    sources = judged.setup.experiment.sources
    wrong = [mark for mark in judged.marks if mark.number_is_wrong]
    return [mark for mark in wrong if resting_on in (None, *sources(mark.step.id))]


def open_options(setup: Setup) -> list[Option]:
    """Those that have no default, and that neither the rubric nor the sheet settles."""
    found = []
    for name, option in setup.experiment.options.items():
        sets = {constant for constants in option.choices.values() for constant in constants}
        is_settled = option.default or name in setup.rig or (sets and sets <= setup.rig.keys())
        found += [] if is_settled else [option]
    return found


def best_choice(option: Option, first: Judged, judge: Callable[[Setup], Judged]) -> Judged:
    """The marking with the choice that leaves the least wrong. `first` has the option's first choice."""
    others = list(option.choices)[1:] if _wrong(first) else []
    tried = [first, *(judge(with_value(first.setup, option.id, choice)) for choice in others)]
    return min(tried, key=lambda judged: sum(2 - mark.pays_once for mark in _wrong(judged)))


def _choose(option: Option, rig: Rig, first: Judged, judge: Judge) -> Judged:
    best = best_choice(option, first, judge)
    choice = best.setup.options[option.id]
    rig.set(option.id, choice)
    rig.remarks.append(
        f"The sheet does not give the {option.label}. It was taken as {choice}, which fits best."
    )
    if mark := _hidden_slip(best, first):
        text = f"The sheet does not give the {option.label}, and was marked as {choice}."
        rig.questions.append(_ask(rig, option.id, choice, first.setup.options[option.id], text, mark))
    return best


def _if_they_hide_a_slip(rig: Rig, judged: Judged, judge: Judge) -> Iterator[Question]:
    """A question for each constant taken from the sheet, if a slip on the manual's rig gives the results."""
    mark = _hidden_slip(judged, judge(replace(rig.setup, rig={**rig.setup.rig, **rig.replaced})))
    for name, usual in rig.replaced.items():
        if mark and name in rig.setup.experiment.sources(mark.step.id):
            constant = rig.setup.experiment.rig[name]
            own = amount(constant, rig.setup.constants[name])
            text = f"{rig.stated[name]} gives {plain_symbol(constant.symbol)} as {own}, and was believed."
            yield _ask(rig, name, own, amount(constant, usual), text, mark)


def _hidden_slip(judged: Judged, otherwise: Judged) -> Mark | None:
    """A value that is right in the first marking, where the other explains all such by a common slip."""
    right = {(mark.step, mark.trial) for mark in judged.marks if mark.is_right}
    hidden = [mark for mark in _wrong(otherwise) if (mark.step, mark.trial) in right]
    # To use another material's constant is a slip only if the rig is not of that material.
    is_a_slip = all(
        mark.rarity <= _AS_LIKELY and mark.slip and mark.slip.kind != "wrong_input" for mark in hidden
    )
    return hidden[0] if hidden and is_a_slip else None


def _fit(constant: Constant, rig: Rig, judged: Judged, judge: Judge) -> Judged:
    """Ask about `constant` if one other plausible value makes right every value that rests on it.

    Meanwhile that value is used if the manual gives none. Otherwise those values are not marked.
    """
    assumed, resting = rig.setup.constants[constant.id], _wrong(judged, constant.id)
    what = f"{constant.label}, {plain_symbol(constant.symbol)}"
    rarest = _COMMON if constant.assumed_within else _FAR_FETCHED
    is_open = resting and all(mark.rarity > rarest for mark in resting)
    # Another size would put every trial out, and not just some.
    if is_open and not any(one.is_right and one.trial for one in judged.marks if one.step is resting[0].step):
        for value in _fitted(constant, assumed, resting, judged, judge):
            refit = judge(with_value(rig.setup, constant.id, value))
            is_close = constant.assumed_within or _fits_closely(resting[0], refit)
            if not is_close or any(mark.trial for mark in _wrong(refit, constant.id)):
                continue
            own, usual = amount(constant, value), amount(constant, assumed)
            text = f"The sheet does not give the {what}. Its results fit {own}, not the assumed {usual}"
            if not constant.assumed_within:
                rig.questions.append(replace(_ask(rig, constant.id, own, usual, f"{text}."), steps=()))
                withhold(resting)
                return judged
            rig.questions.append(_ask(rig, constant.id, own, usual, f"{text}, and were marked so."))
            rig.set(constant.id, value)
            return refit
    if constant.assumed_within:
        rig.remarks.append(f"The sheet does not give the {what}, so {amount(constant, assumed)} was assumed.")
    return judged


def _fitted(
    constant: Constant, assumed: Value, wrong: list[Mark], judged: Judged, judge: Judge
) -> list[float]:
    """The plausible values that give the student's number, taking it to vary as a power of the constant."""
    mark = wrong[0]
    # Some value of some constant gives any one number. Several trials, or a round size, are evidence.
    is_in_several = len({one.value for one in wrong if one.step is mark.step and one.trial}) > 1
    is_a_size = constant.assumed_within or constant.unit.dimension == LENGTH
    if isinstance(assumed, Series) or not assumed or not (is_in_several or is_a_size):
        return []
    probe = judge(with_value(judged.setup, constant.id, assumed * 2), with_slips=False)
    before, after = (_from_own_values(mark, each) for each in (judged, probe))
    if not (before and after and mark.value) or min(mark.value / before, after / before) <= 0:
        return []
    power = math.log2(after / before)
    doublings = math.log2(mark.value / before) / power if power else math.inf
    if abs(doublings) > 10:
        return []
    value = assumed * 2**doublings
    if within := constant.assumed_within:
        return [
            one for one in (float(f"{value:.2g}"), float(f"{value:.3g}")) if within[0] <= one <= within[1]
        ]
    value = float(f"{value:.2g}")
    is_round = is_in_several or significant(value)[1:] in ("", "5")
    is_near = assumed / _OTHER_RIGS <= value <= assumed * _OTHER_RIGS
    return [value] if is_round and is_near and not looks_like_a_slip(constant, value, assumed) else []


def _fits_closely(mark: Mark, judged: Judged) -> bool:
    return log_distance(mark.value, _from_own_values(mark, judged) or 0) < _FITS


def _from_own_values(mark: Mark, judged: Judged) -> float | None:
    values = [trial.follow(mark.step)[0] for trial in judged.trials if mark.trial in (None, trial.number)]
    numbers = [value for value in values if isinstance(value, float)]
    return sum(numbers) / len(numbers) if numbers else None


def _ask(rig: Rig, name: str, used: str, usual: str, text: str, hidden: Mark | None = None) -> Question:
    experiment = rig.setup.experiment
    label = (experiment.options.get(name) or experiment.rig[name]).label
    if hidden and hidden.slip:
        text += f" With {usual}, a common slip gives the same results: “{hidden.slip.cause}”"
    constants = {
        name,
        *(one for sets in getattr(experiment.options.get(name), "choices", {}).values() for one in sets),
    }
    return Question(
        text=f"{experiment.title}: {text} Check the rig, and set `rig: {{{name}: ...}}` in the rubric.",
        key=f"{experiment.id}: {name} as {used}",
        answers=tuple(
            Answer(f"The {label} is {value}", (Pointer("", experiment.id, quantity=name, value=value),))
            for value in (used, usual)
        ),
        for_student=f"Check the {label} on your rig, and give it with your readings.",
        steps=tuple(step for step in experiment.steps if constants & set(experiment.sources(step))),
    )
