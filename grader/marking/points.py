"""What each mark earns. docs/marking.md gives the rules."""

import re
from collections import Counter
from dataclasses import dataclass

from grader.marking.marks import Mark
from grader.marking.verdicts import Judged
from grader.marking.working import Working
from reference.notation import plain_symbol
from reference.units import NUMBER
from rubrics import Rubric


@dataclass(slots=True)
class Award:
    mark: Mark
    out_of: float
    credit: float = 0.0
    """The share of `out_of` that it earns."""


def award_points(judged: Judged, rubric: Rubric, keeps_formulas: bool) -> list[Award]:
    awards = _shares(judged, rubric)
    credits = {"correct": 1.0, "carried": rubric.settings.carried_credit}
    for award in awards:
        award.credit = credits.get(award.mark.verdict, 0.0)
    if any(award.mark.verdict == "wrong" for award in awards):
        _charge_slips(awards, rubric)
    if rubric.settings.missing_unit_deduction or rubric.settings.typed_result_deduction:
        for award in awards:
            _deduct(award, rubric, keeps_formulas)
    counted = sum(award.out_of for award in awards)
    for award in awards if counted else ():
        award.out_of *= (rubric.total - rubric.settings.table.points) / counted
    return awards


def is_given(mark: Mark, judged: Judged, rubric: Rubric) -> bool:
    """Whether it was written down without its readings, and the rubric or the experiment allows that."""
    is_allowed = mark.step.or_read or mark.step.id in rubric.settings.given
    if mark.verdict != "not_checkable" or not mark.value or not is_allowed:
        return False
    gaps = [
        trial.solution.gaps.get(mark.step.id) for trial in judged.trials if mark.trial in (None, trial.number)
    ]
    return any(gaps) and not any(gap and gap.impossible for gap in gaps)


def different_trials(trials: list[Working]) -> int:
    """One trial that is pasted three times is still one trial."""
    return len({repr(sorted(trial.readings.items())) if trial.readings else trial.number for trial in trials})


def _shares(judged: Judged, rubric: Rubric) -> list[Award]:
    """A step's points go to the values that are needed of it, however few those are."""
    marks, count = needed_marks(judged), different_trials(judged.trials)
    wanted = max(count, rubric.settings.trials)
    in_trials = Counter(mark.step.id for mark in marks if mark.trial)
    averaged = {mark.step.id for mark in marks if not mark.trial}
    awards = []
    for mark in marks:
        name = mark.step.id
        for_trials, for_average = rubric.points[name] * count / wanted, rubric.average_points[name]
        if mark.trial:
            share = (for_trials + for_average * (name not in averaged)) / in_trials[name]
        else:
            share = for_average + for_trials * (name not in in_trials)
        awards.append(Award(mark, 0.0 if is_given(mark, judged, rubric) else share))
    last = max((trial.number for trial in judged.trials), default=0)
    note = f"The rubric asks for {wanted} trials, and this sheet has {count}"
    note += "." if count == len(judged.trials) else " with different readings."
    return awards + [
        Award(Mark(step, last + extra, "missing", step.unit, note=note), rubric.points[name] / wanted)
        for extra in range(1, wanted - count + 1)
        for name, step in rubric.experiment.steps.items()
        if rubric.points[name] and name not in judged.setup.beyond_the_rig
    ]


def needed_marks(judged: Judged) -> list[Mark]:
    """Every value that is written, and each blank that no other value stands in for."""

    def is_stood_in_for(blank: Mark) -> bool:
        written = [mark for mark in judged.marks if mark.step is blank.step and mark.entry]
        if blank.trial:
            return blank.step.once and bool(written)
        # A step's only value is its own average, and need not be written twice.
        return len(written) == 1 and (blank.step.once or len(judged.trials) == 1)

    return [mark for mark in judged.marks if mark.entry or not is_stood_in_for(mark)]


def _charge_slips(awards: list[Award], rubric: Rubric) -> None:
    """Make each mistake cost once: at the first step that has it, or the first scored step that uses it."""
    order = {name: index for index, name in enumerate(rubric.experiment.steps)}
    in_order = sorted(awards, key=lambda award: (order[award.mark.step.id], award.mark.trial is None))
    paid_at: dict[str, tuple[str, bool]] = {}
    charged: list[tuple[Award, Mark]] = []
    for index, award in enumerate(in_order):
        mark = award.mark
        if mark.verdict != "wrong":
            continue
        place = mark.step.id, mark.trial is None
        key = mark.slip.key if mark.slip and mark.pays_once else None
        if key and paid_at.get(key, place) != place:
            award.credit = 1.0
            first = plain_symbol(rubric.experiment.steps[paid_at[key][0]].symbol)
            mark.note = f"The same slip as in {first}, so it costs nothing more."
            continue
        payers = [award] if award.out_of else _first_users(mark, in_order[index + 1 :], rubric)
        if payers and key:
            paid_at[key] = place
        charged += [(payer, mark) for payer in payers if payer is not award]
    for payer, mark in charged:
        payer.credit = 0.0
        said = f" {plain_symbol(mark.step.symbol)} has no points of its own, so its mistake is paid for here."
        if payer.mark.verdict == "carried" and said not in payer.mark.note:
            payer.mark.note += said


def _first_users(wrong: Mark, later: list[Award], rubric: Rubric) -> list[Award]:
    """The first scored value that uses it; or one in each trial, if it was written once for them all."""

    def uses_it(mark: Mark) -> bool:
        if wrong.step.id in mark.carried_from:
            return wrong.step.once or mark.trial in (wrong.trial, None)
        rests_on_it = mark.number_is_wrong and wrong.step.id in rubric.experiment.sources(mark.step.id)
        return rests_on_it and mark.trial in (wrong.trial, None)

    users = [award for award in later if award.out_of and wrong.number_is_wrong and uses_it(award.mark)]
    places = [(award.mark.step, award.mark.trial is None) for award in users]
    return [award for award, place in zip(users, places, strict=True) if place == places[0]]


def lacks_unit(mark: Mark) -> bool:
    has_dimension = mark.step.unit.dimension != NUMBER
    return bool(
        mark.entry and mark.trial and has_dimension and not (mark.entry.unit and mark.entry.unit.text)
    )


def _deduct(award: Award, rubric: Rubric, keeps_formulas: bool) -> None:
    mark, settings = award.mark, rubric.settings
    if not (award.credit and award.out_of and mark.entry):
        return
    is_typed = keeps_formulas and not re.search(
        r"[A-Z$]\d|\d\s*[-+*/^]|\(", (mark.entry.formula or "").upper()
    )
    for applies, share, why in (
        (lacks_unit(mark), settings.missing_unit_deduction, "has no unit"),
        (is_typed, settings.typed_result_deduction, "is typed in, where the rubric asks for a formula"),
    ):
        if share and applies:
            award.credit *= 1 - share
            mark.note = f"{mark.note} It {why}, which costs {share:.0%} of its points.".strip()
