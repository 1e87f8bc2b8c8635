"""Cutting a result down to what the gradebook and the class index need."""

import math
from collections import Counter, defaultdict
from statistics import fmean, median

from grader.classroom.records import Outcome, Summary
from grader.classroom.vault import digest_of
from grader.marking.odd_readings import odd_thermocouple
from grader.results import ExperimentResult, Item, Result, Slip, as_json
from reference.experiment import Step
from reference.notation import plain_symbol
from reference.series import GAP, Series
from rubrics import Course, Rubric

AVERAGE = "average "


def summarise(result: Result, course: Course) -> tuple[Summary, bytes]:
    """The summary, and the whole result as the vault is to keep it."""
    line = as_json(result)
    summary = Summary(
        digest=digest_of(line),
        file=result.file,
        fingerprint=result.fingerprint,
        student=result.student,
        status=result.status,
        score=result.score,
        out_of=result.out_of,
        problems=result.problems,
        outcomes=tuple(_outcome(work, course.rubrics[work.id]) for work in result.experiments),
    )
    return summary, line


def is_unmarked(item: Item) -> bool:
    """Whether it is a manual item whose points nobody has given, alone or in a mark for the experiment."""
    return item.verdict == "pending" and bool(item.out_of) and item.automatic_points is None


def _outcome(work: ExperimentResult, rubric: Rubric) -> Outcome:
    by_trial = {item.step for item in work.items if item.trial is not None}
    columns: dict[str, list[Item]] = defaultdict(list)
    for item in work.items:
        columns[AVERAGE + item.step if item.trial is None and item.step in by_trial else item.step].append(
            item
        )
    finals = [step for step in rubric.experiment.steps.values() if step.final or step.handbook]
    return Outcome(
        experiment=work.id,
        score=work.score,
        out_of=work.out_of,
        automatic_score=work.automatic_score,
        points={
            name: round(sum(item.points for item in items), 4)
            for name, items in columns.items()
            if any(item.verdict != "pending" and (item.out_of or item.points) for item in items)
        },
        slips={
            item.slip.key: _in_general(item, item.slip)
            for item in reversed(work.items)
            if item.slip and item.slip.key and item.slip.kind != "unexplained"
        },
        factors={name: factor for name, items in columns.items() if (factor := _factor(items))},
        findings={
            step.id: value for step in finals if (value := _found(step, columns.get(step.id, []))) is not None
        },
        rig={
            name: used
            for name, usual in rubric.setup.constants.items()
            if (used := work.rig.get(name, usual)) != usual and not isinstance(used, str)
        },
        rig_from_sheet=work.rig_from_sheet,
        problems=work.problems,
        unmarked=tuple(item.label or item.step for item in work.items if is_unmarked(item)),
        comment=work.comment,
        odd_thermocouples=_odd_thermocouples(work, rubric),
    )


def _odd_thermocouples(work: ExperimentResult, rubric: Rubric) -> tuple[str, ...]:
    found: Counter[str] = Counter()
    for name, members in work.groups.items():
        group = rubric.experiment.groups.get(name)
        for trial in work.trials:
            readings = Series(v if isinstance(v := trial.readings.get(m), float) else GAP for m in members)
            if group and group.spread and (odd := odd_thermocouple(group, members, readings)):
                found[odd.reading] += 1
    return tuple(name for name, count in found.items() if 2 * count > len(work.trials))


def _in_general(item: Item, slip: Slip) -> str:
    return f"{plain_symbol(item.symbol) or item.label}: “{slip.cause or slip.message}”"


def _factor(items: list[Item]) -> float | None:
    ratios = [
        item.submitted / item.expected
        for item in items
        if item.verdict == "wrong" and item.trial is not None and item.submitted and item.expected
        if not item.slip or _may_be_the_rig(item.slip)
    ]
    return median(ratios) if ratios and all(abs(ratio) < 1e30 for ratio in ratios) else None


def _may_be_the_rig(slip: Slip) -> bool:
    """Whether a wrong rig in the rubric is as likely as this slip.

    Some pair of slips gives almost any factor, and a class does not make the same two at once.
    """
    is_a_pair = " and " in slip.key
    return slip.kind == "unexplained" or is_a_pair or "not this rig's" in slip.cause


def _found(step: Step, items: list[Item]) -> float | None:
    """What the readings give, as a mean over the trials, so that it shows the rig and not the arithmetic."""
    values = []
    for item in items:
        unit = step.unit_from(item.unit)
        if item.expected is not None and math.isfinite(item.expected) and abs(item.expected) < 1e30:
            fits = unit is not None and unit.dimension == step.unit.dimension
            values.append(step.outside(step.inside(item.expected, unit)) if fits else item.expected)
    return fmean(values) if values else None
