"""What each mark earns. docs/marking.md gives the rules."""

import re
from dataclasses import dataclass

from grader.marking.marks import Mark
from grader.marking.verdicts import Judged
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
    """Whether it was written down without its readings, and the rubric allows that."""
    if mark.verdict != "not_checkable" or not mark.value or mark.step.id not in rubric.settings.given:
        return False
    gaps = [
        trial.solution.gaps.get(mark.step.id) for trial in judged.trials if mark.trial in (None, trial.number)
    ]
    return any(gaps) and not any(gap and gap.impossible for gap in gaps)


def _shares(judged: Judged, rubric: Rubric) -> list[Award]:
    steps = rubric.experiment.steps
    trials = max(len(judged.trials), rubric.settings.trials)
    marks = list(judged.marks)
    # Where the manual prints one result for all the trials, that one value can earn the whole step.
    shown = {mark.step.id for mark in marks if mark.trial and mark.entry}
    once = {mark.step.id for mark in judged.averages if mark.step.once and mark.entry} - shown
    last = max((trial.number for trial in judged.trials), default=0)
    note = f"The rubric asks for {trials} trials, and this sheet has {len(judged.trials)}."
    marks += [
        Mark(steps[name], last + extra, "missing", steps[name].unit, note=note)
        for extra in range(1, trials - len(judged.trials) + 1)
        for name, points in rubric.points.items()
        if points
    ]
    # The one trial's result is its own average, and need not be written twice.
    alone = (
        shown - {mark.step.id for mark in judged.averages if mark.entry} if len(judged.trials) == 1 else set()
    )
    awards = []
    for mark in marks:
        name = mark.step.id
        share = rubric.points[name] / trials
        if name in alone and mark.trial is None:
            continue
        if name in alone and mark.trial == last:
            share += rubric.average_points[name]
        elif mark.trial is None:
            share = rubric.average_points[name] + (share * len(judged.trials) if name in once else 0)
        elif name in once and mark.trial <= last:
            continue
        awards.append(Award(mark, 0.0 if is_given(mark, judged, rubric) else share))
    return awards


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
        payer = award if award.out_of else _first_user(mark, in_order[index + 1 :], rubric)
        if payer and key:
            paid_at[key] = place
        if payer and payer is not award:
            charged.append((payer, mark))
    for payer, mark in charged:
        payer.credit = 0.0
        if payer.mark.verdict == "carried":
            symbol = plain_symbol(mark.step.symbol)
            payer.mark.note += f" {symbol} has no points of its own, so its mistake is paid for here."


def _first_user(wrong: Mark, later: list[Award], rubric: Rubric) -> Award | None:
    for award in later:
        mark = award.mark
        if award.out_of and mark.trial in (wrong.trial, None) and wrong.number_is_wrong:
            if wrong.step.id in mark.carried_from:
                return award
            if mark.number_is_wrong and wrong.step.id in rubric.experiment.sources(mark.step.id):
                return award
    return None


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
