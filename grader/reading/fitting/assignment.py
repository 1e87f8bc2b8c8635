"""Giving each field to one quantity, the surest first, so that no two fields claim the same value."""

import math
from collections.abc import Hashable, Mapping
from dataclasses import replace
from itertools import islice
from statistics import fmean

from grader.reading.layout.fields import Field
from grader.reading.naming.heading_scores import SURE
from grader.reading.naming.matches import Match
from grader.reading.text.vocabulary import FILLERS
from grader.reading.trials.conversions import is_conversion, last_place
from reference.experiment import Step

Offers = Mapping[Field, list[Match]]
"""For each field, what it may be, the likeliest first."""
_Slots = dict[Hashable, Match]
"""Which field gives a quantity in each trial, and as its "mean", its "lone" value or the "rig"'s."""

_AS_GOOD = 0.13
_SAME = 0.006  # a copy may be rounded to three figures
_MOST_COMPARED = 50


def assign(offers: Offers) -> list[Match]:
    held: dict[str, _Slots] = {}
    matches: dict[Field, Match] = {}
    pairs = [(one, field) for field, found in offers.items() for one in found]
    # Columns go first, so that a lone value can be compared with them.
    pairs.sort(key=lambda pair: (not pair[1].trials, -round(pair[0].score, 3)))
    last_resorts = [(found[0], field) for field, found in offers.items() if len(found) > 1]
    for index, (one, field) in enumerate(pairs + last_resorts):
        if field in matches:
            continue
        # Numbers that repeat another field's are a copy, unless they could be something still lacking.
        may_copy = index >= len(pairs) or not any(
            other.term.id not in held
            and other.term.role != "constant"
            and other.score > min(one.score - _AS_GOOD, SURE)
            for other in offers[field]
        )
        if placed := _place(one, held.get(one.term.id, {}), may_copy):
            matches[field] = placed
            if not placed.is_copy:
                held[one.term.id] = dict.fromkeys(_slots(placed), placed) | held.get(one.term.id, {})
    return [matches[field] for field in offers if field in matches]


def _place(offered: Match, held: _Slots, may_copy: bool) -> Match | None:
    """The match as it fits among those already made for its quantity, or None if it contradicts one."""
    if offered.term.role == "step" and len(offered.field.trials) < 2 and not offered.term.is_series:
        offered = _as_lone_step(offered, held)
    if not held:
        return offered
    slots = _slots(offered)
    shared = [slot for slot in slots if slot in held]
    if offered.is_copy or not shared:
        return offered
    if may_copy and (
        all(_agree(_amount(offered, slot), _amount(held[slot], slot)) for slot in shared)
        or is_conversion(offered, held[shared[0]])
    ):
        return replace(offered, is_copy=len(shared) == len(slots))
    if offered.term.role == "step" and _is_column_of_averages(offered.field) and "mean" not in held:
        return replace(offered, field=replace(offered.field.only([0]), trials=()), is_average=True)
    return None


def _slots(one: Match) -> tuple[Hashable, ...]:
    field = one.field
    if one.term.role == "constant":
        return ("rig",)
    if one.term.is_series:
        start = field.times[0].number if field.times[0] else None
        return (field if field.is_clock else (field.trial, start),)
    if field.is_mean or one.is_average:
        return ("mean",)
    return field.trials or (field.trial or "lone",)


def _amount(one: Match, slot: Hashable) -> float | None:
    if isinstance(slot, int) and slot in one.field.trials:
        return one.amount(one.field.values[one.field.trials.index(slot)])
    return one.typical()


def _as_lone_step(offered: Match, held: _Slots) -> Match:
    """Tell an average from one trial's value, and both from a sample calculation that repeats the table."""
    step, (slot,) = offered.term.quantity, _slots(offered)
    assert isinstance(step, Step)
    # In a trial that has no other velocity, `Mean velocity` is no average of trials.
    is_the_trials_own = isinstance(slot, int) and slot not in held and not step.average
    if slot == "mean" or (_says_mean(offered.field, step) and not is_the_trials_own):
        return replace(offered, is_average=True)
    if slot != "lone" and slot not in held:
        return offered
    amounts = [
        _amount(holder, trial)
        for trial, holder in islice(held.items(), _MOST_COMPARED)
        if isinstance(trial, int)
    ]
    trials = [amount for amount in amounts if amount is not None]
    if not (step.average or step.once):
        return replace(offered, is_copy=bool(trials))
    own = offered.typical()
    is_sample = any(_agree(own, value) for value in trials) and not _is_rounded_from(offered, fmean(trials))
    is_its_trials = isinstance(slot, int) and trials[1:] and _agree(own, _amount(held[slot], slot))
    if is_sample or is_its_trials or (slot in held and "mean" in held):
        return replace(offered, is_copy=True)
    if slot == "lone":
        return replace(offered, is_average=slot in held)
    # Its trial has a value already, so it can only be one for all the trials, which is less likely.
    return replace(offered, field=replace(offered.field, trials=(), trial=None), score=offered.score / 3)


def _is_rounded_from(one: Match, amount: float) -> bool:
    number = one.field.numbers[0] if one.field.numbers else 0
    return _agree(one.typical(), amount, _SAME + (last_place(number) / 2 / abs(number) if number else 0))


def _says_mean(field: Field, step: Step) -> bool:
    """True of `Average k` and `k avg`, but not where the step is itself a mean, as of thermocouples."""
    sides = (side for label in field.heading.labels[:2] for side in label.sides)
    names = ([one.word for one in side if one.word not in FILLERS] for side in sides)
    ends = [word for words in names for word in words[:1] + words[-1:]]
    return "mean" in ends and not (step.label.startswith("mean") or step.is_temperature)


def _is_column_of_averages(field: Field) -> bool:
    return len(set(field.numbers)) == 1 and any("mean" in label.words for label in field.heading.labels)


def _agree(first: float | None, second: float | None, tolerance: float = _SAME) -> bool:
    return first == second or (
        first is not None and second is not None and math.isclose(first, second, rel_tol=tolerance)
    )
