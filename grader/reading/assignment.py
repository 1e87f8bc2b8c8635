"""Giving each field to one quantity, the surest first, so that no two fields claim the same value."""

import math
from collections.abc import Hashable, Mapping
from dataclasses import replace
from statistics import fmean, median

from grader.reading.fields import Field
from grader.reading.glossary import Candidate, Glossary
from grader.reading.likeness import SURE
from grader.reading.matches import Match, match
from grader.reading.scales import meanings
from grader.reading.terms import Term
from reference.experiment import Reading, Step

Choices = Mapping[Field, list[Candidate]]

_Claims = dict[Hashable, float | None]
"""A quantity's value in each trial, or as "mean", "lone" or "rig"."""

_SECOND_CHOICE = 0.35  # how far below its best a field may fall when that is taken
_AS_GOOD = 0.13
_SAME = 0.006  # a copy may be rounded to three figures
_SURELY_KELVIN = 250


def candidates_for(field: Field, glossary: Glossary) -> list[Candidate]:
    """What a field may be, going by its heading, its shape and the size of its numbers."""
    found = glossary.candidates(field.heading)
    in_series = _is_in_series(field, glossary)
    if in_series and field.is_clock:
        return [Candidate(1.0, glossary.by_id["time"])]
    if in_series and all(label.words <= {"t", "temperature"} for label in field.heading.labels):
        timed = [term for term in glossary.terms if term.role == "reading" and _is_series(term)]
        found = found or [Candidate(SURE, term) for term in timed if len(timed) == 2]
    found = [one for one in found if one.term.id != "time" and has_the_shape(field, one.term, glossary)]
    found = [one for one in found if not _is_the_books(field, one.term)]
    if len(found) > 1 and field.numbers:
        found = [Candidate(score + _for_the_size(field, term), term) for score, term in found]
        found.sort(key=lambda one: -one.score)
    return [one for one in found if one.score >= found[0].score - _SECOND_CHOICE]


def _is_in_series(field: Field, glossary: Glossary) -> bool:
    return bool(field.times) and len(field.values) > 1 and "time" in glossary.experiment.readings


def _is_series(term: Term) -> bool:
    return isinstance(term.quantity, Reading | Step) and term.quantity.series


def has_the_shape(field: Field, term: Term, glossary: Glossary) -> bool:
    """Whether the field has as many numbers as the quantity needs: a series, a list or one constant."""
    in_series = _is_in_series(field, glossary)
    if term.role == "group" or (field.is_background and term.role != "constant"):
        return False
    if _is_series(term):
        return in_series
    if term.role == "constant":
        is_list = isinstance(getattr(term.quantity, "value", None), tuple)
        return len(set(field.numbers)) > 2 if is_list else len(set(field.numbers)) == 1
    return not in_series or term.role == "reading" or len(set(field.numbers)) == 1


def _is_the_books(field: Field, term: Term) -> bool:
    """A lone 5.67 × 10⁻⁸ is there to compare with, whatever it is called."""
    book = term.quantity.handbook if isinstance(term.quantity, Step) else None
    if book is None or book.low != book.high or field.trials:
        return False
    return any(_agree(meaning.typical(), book.low, 0.002) for meaning in meanings(match(field, term, 0)))


def _for_the_size(field: Field, term: Term) -> float:
    """With no unit to go by, 350 is in kelvin and 77 is not, and a reading is of a usual size."""
    quantity, size = term.quantity, median(field.numbers[:50])
    if match(field, term, 0).unit:
        return 0.0
    if quantity.is_temperature:
        return 0.0 if (size > _SURELY_KELVIN) != quantity.in_celsius or term.role == "reading" else -0.2
    usual = quantity.usual if isinstance(quantity, Reading) else None
    return -0.15 if usual and not usual[0] <= quantity.inside(size) <= usual[1] else 0.0


def assign(choices: Choices) -> list[Match]:
    ledger = _Ledger()
    pairs = [(one, field) for field, found in choices.items() for one in found]
    # Columns go first, so that a lone value can be compared with them.
    pairs.sort(key=lambda pair: (not pair[1].trials, -round(pair[0].score, 3)))
    for (score, term), field in pairs:
        if field not in ledger.matches:
            others = [
                one.term
                for one in choices[field]
                if one.score > min(score - _AS_GOOD, SURE) and one.term is not term
            ]
            ledger.offer(match(field, term, score), may_copy=not any(map(ledger.lacks, others)))
    for field, found in choices.items():
        if found and field not in ledger.matches:
            ledger.offer(match(field, found[0].term, found[0].score), may_copy=True)
    return [ledger.matches[field] for field in choices if field in ledger.matches]


class _Ledger:
    """Which field holds each quantity in each trial."""

    def __init__(self) -> None:
        self.matches: dict[Field, Match] = {}
        self._held: dict[str, _Claims] = {}

    def lacks(self, term: Term) -> bool:
        return term.id not in self._held and term.role != "constant"

    def offer(self, offered: Match, may_copy: bool) -> None:
        held = self._held.get(offered.term.id, {})
        field, claims = offered.field, _claims(offered)
        if offered.term.role == "step" and len(claims) == 1 and not _is_series(offered.term):
            offered, claims = _as_lone_step(offered, claims, held)
        shared = claims.keys() & held.keys()
        if offered.is_copy or not shared:
            self._take(offered, claims, field)
        elif may_copy and all(_agree(claims[slot], held[slot]) for slot in shared):
            self._take(replace(offered, is_copy=shared == claims.keys()), claims, field)
        elif offered.term.role == "step" and _is_column_of_averages(offered) and "mean" not in held:
            first = replace(offered, field=replace(offered.field.only([0]), trials=()), is_average=True)
            self._take(first, _claims(first), field)

    def _take(self, taken: Match, claims: _Claims, field: Field) -> None:
        self.matches[field] = taken
        if not taken.is_copy:
            self._held[taken.term.id] = claims | self._held.get(taken.term.id, {})


def _claims(offered: Match) -> _Claims:
    field = offered.field
    first = offered.amount(field.values[0])
    if offered.term.role == "constant":
        return {"rig": first}
    if _is_series(offered.term):
        start = field.times[0].number if field.times[0] else None
        return {field if field.is_clock else (field.trial, start): offered.typical()}
    if field.is_mean or offered.is_average:
        return {"mean": first}
    if not field.trials:
        return {field.trial or "lone": first}
    return dict(zip(field.trials, map(offered.amount, field.values), strict=True))


def _as_lone_step(
    offered: Match, claims: _Claims, held: Mapping[Hashable, float | None]
) -> tuple[Match, _Claims]:
    """Tell an average from one trial's value, and both from a sample calculation that repeats the table."""
    step, ((slot, amount),) = offered.term.quantity, claims.items()
    assert isinstance(step, Step)
    says_mean = _says_mean(offered.field, step)
    trials = [value for key, value in held.items() if isinstance(key, int) and value is not None]
    average: tuple[Match, _Claims] = replace(offered, is_average=True), {"mean": amount}
    if slot == "mean" or says_mean:
        return average
    if slot != "lone" and slot not in held:
        return offered, claims
    if not (step.average or step.once):
        return replace(offered, is_copy=bool(trials)), claims
    is_sample = any(_agree(amount, value) for value in trials) and not _agree(amount, fmean(trials), 0.02)
    if is_sample or (slot in held and "mean" in held):
        return replace(offered, is_copy=True), claims
    return average if slot in held and slot == "lone" else (_unnumbered(offered), {"lone": amount})


def _unnumbered(offered: Match) -> Match:
    return replace(offered, field=replace(offered.field, trials=(), trial=None))


def _says_mean(field: Field, step: Step) -> bool:
    """True of `Average k` and `k avg`, but not where the step is itself a mean, as of thermocouples."""
    ends = [side[end].word for label in field.heading.labels[:2] for side in label.sides for end in (0, -1)]
    return "mean" in ends and not (step.label.startswith("mean") or step.is_temperature)


def _is_column_of_averages(offered: Match) -> bool:
    field = offered.field
    return len(set(field.numbers)) == 1 and any("mean" in label.words for label in field.heading.labels)


def _agree(first: float | None, second: float | None, tolerance: float = _SAME) -> bool:
    return first == second or (
        first is not None and second is not None and math.isclose(first, second, rel_tol=tolerance)
    )
