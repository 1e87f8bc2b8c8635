"""What a person has decided about one hand-in, however their rows of overrides.csv spell it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple

from grader.classroom.overrides import Override
from grader.classroom.tables import heading_key, plain_number
from grader.results import ExperimentResult, Item, Result
from reference.errors import unknown
from rubrics import Course, Rubric


class Target(NamedTuple):
    """What a decision is about. With nothing given, the whole hand-in."""

    experiment: str = ""
    step: str = ""
    """A step or a manual item; blank for the whole experiment."""
    trial: int | Literal["average"] | None = None
    """None for all of the step's trials."""


@dataclass(frozen=True, kw_only=True)
class Decision:
    points: float | None = None
    comment: str = ""
    reviewed: bool = False
    """The doubts about the experiment, or about the whole hand-in, are settled."""
    belongs_to: str = ""
    days_late: int | None = None
    criteria: tuple[str, ...] = ()
    made_on: str = ""
    """The fingerprint of the work that the person saw, if the work has changed since."""

    def followed_by(self, later: "Decision") -> "Decision":
        """The later points stand, and the comments add up."""
        return Decision(
            points=self.points if later.points is None else later.points,
            comment=joined(self.comment, later.comment),
            reviewed=self.reviewed or later.reviewed,
            belongs_to=later.belongs_to or self.belongs_to,
            days_late=self.days_late if later.days_late is None else later.days_late,
            criteria=later.criteria or self.criteria,
            made_on=later.made_on or self.made_on,
        )


Decisions = Mapping[Target, Decision]


class Reading(NamedTuple):
    """How one row was understood."""

    targets: tuple[Target, ...]
    fault: str = ""
    """Why it does nothing. Its target is then as it was written."""
    remark: str = ""
    """What it does that may not have been meant."""


@dataclass
class Said:
    decisions: dict[Target, Decision] = field(default_factory=dict)
    readings: list[Reading] = field(default_factory=list)
    """One for each row."""


class _Unmatched(Exception):
    """The row is about something that the result does not have."""


def read_decisions(rows: Sequence[tuple[Override, str]], result: Result, course: Course) -> Said:
    """Each row comes with the `made_on` of its decision."""
    rows = [
        (replace(row, experiment=experiment_id(row.experiment, course)), made_on) for row, made_on in rows
    ]
    scored = [row.experiment for row, _ in rows if row.points is not None and not (row.step or row.trial)]
    works, said = with_added(result, scored, course), Said()
    for row, made_on in rows:
        parts, fault, remark = [], "", ""
        if row.points is not None or row.comment or row.criteria:
            try:
                shares, remark = _shares(row, _work_for(row, works, result, course), result)
            except _Unmatched as reason:
                shares, fault = {Target(row.experiment, row.step, row.trial): 1.0}, str(reason)
            for target, share in shares.items():
                points = None if row.points is None else row.points * share
                decision = Decision(
                    points=points, comment=row.comment, criteria=row.criteria, made_on=made_on
                )
                parts.append((target, decision))
        if row.reviewed:
            parts.append((Target(row.experiment), Decision(reviewed=True, made_on=made_on)))
            if row.experiment and row.experiment not in works:
                fault = unknown("experiment", row.experiment, works)
        if row.belongs_to or row.days_late is not None:
            parts.append((Target(), Decision(belongs_to=row.belongs_to, days_late=row.days_late)))
        for target, decision in parts:
            said.decisions[target] = said.decisions.get(target, Decision()).followed_by(decision)
        said.readings.append(Reading(tuple(target for target, _ in parts), fault, remark))
    return said


def with_added(result: Result, scored: Sequence[str], course: Course) -> dict[str, ExperimentResult]:
    """The result's experiments by id, and an empty one for each other that a person has `scored`."""
    works = {work.id: work for work in result.experiments}
    for name in (name for name in course.rubrics if name in scored and name not in works):
        rubric = course.rubrics[name]
        works[name] = ExperimentResult(id=name, title=rubric.experiment.title, score=0, out_of=worth(rubric))
    return works


def worth(rubric: Rubric) -> float:
    """What an experiment is out of once its manual items are marked."""
    return rubric.total + sum(item.points for item in rubric.settings.manual.values())


def places_of(work: ExperimentResult, target: Target) -> list[int]:
    """Where a step's or a trial's items stand in `work.items`."""
    places = [place for place, item in enumerate(work.items) if item.step == target.step]
    return _in_trial(work, places, target.trial)


def target_of(work: ExperimentResult, item: Item) -> Target:
    """The narrowest target that holds this item."""
    has_trials = any(each.step == item.step and each.trial is not None for each in work.items)
    return Target(work.id, item.step, "average" if item.trial is None and has_trials else item.trial)


def joined(comment: str, more: str) -> str:
    return comment if more in comment else f"{comment}\n{more}".strip()


def experiment_id(written: str, course: Course) -> str:
    """A person may well write `Lagged pipe`, or the title that the report has."""
    if not written or written in course.experiments:
        return written
    fitting = [
        id
        for id, each in course.experiments.items()
        if heading_key(written) in (heading_key(id), heading_key(each.title))
    ]
    return fitting[0] if len(fitting) == 1 else written


def _work_for(
    row: Override, works: Mapping[str, ExperimentResult], result: Result, course: Course
) -> ExperimentResult:
    if row.trial is not None and not row.step:
        raise _Unmatched("it has a trial but no step")
    if row.criteria and not row.step:
        raise _Unmatched("it has criteria but no step")
    if row.experiment:
        if row.experiment not in works:
            raise _Unmatched(unknown("experiment", row.experiment, works))
        return works[row.experiment]
    found = result.experiments or tuple(works.values())
    fitting = [work for work in found if row.step and _named(work, row.step)] or found
    if len(fitting) == 1 or (fitting and not row.step and row.points is None):
        return fitting[0]
    raise _Unmatched(f"name the experiment: {', '.join(works or course.experiments)}")


def _shares(row: Override, work: ExperimentResult, result: Result) -> tuple[dict[Target, float], str]:
    """The row's targets, each with its share of the points; and a remark. Only a cell can have several."""
    if not row.step:
        is_added = result.experiments and all(work is not each for each in result.experiments)
        most = work.out_of + sum(item.out_of for item in work.items if item.verdict == "pending")
        remark = f"the work has no {work.id}, so the row adds it" if is_added else ""
        return {Target(work.id): 1.0}, _excess(row.points, most) or remark
    if not (named := _named(work, row.step)):
        raise _Unmatched(unknown("step", row.step, dict.fromkeys(item.step for item in work.items)))
    if not (items := [work.items[place] for place in _in_trial(work, named, row.trial)]):
        which = "average" if row.trial == "average" else f"trial {row.trial}"
        raise _Unmatched(f"{row.step} has no {which} in this work")
    most = sum(item.out_of for item in items)
    if row.trial is None and row.step.casefold() == items[0].step.casefold():
        shares = {Target(work.id, items[0].step): 1.0}
    else:
        shares = {target_of(work, item): item.out_of / most if most else 1 / len(items) for item in items}
    return shares, _excess(row.points, most)


def _named(work: ExperimentResult, step: str) -> list[int]:
    """The items that `step` names: by id, else by cell, else by id in any case, since t1 and T1 may differ.

    Last comes a cell without its sheet, such as U7, unless that could be a thermocouple or a step.
    """
    items = list(enumerate(work.items))
    if exact := [place for place, item in items if item.step == step]:
        return exact
    wanted = step.casefold().replace("'", "").replace("$", "")
    by_case = [(place, item.step) for place, item in items if item.step.casefold() == wanted]
    bare = [
        (place, item.cell) for place, item in items if (item.cell or "").casefold().endswith(f"!{wanted}")
    ]
    is_a_name = by_case or any(wanted == name.casefold() for trial in work.trials for name in trial.readings)
    return (
        [place for place, item in items if item.cell and item.cell.casefold().replace("'", "") == wanted]
        or ([place for place, _ in by_case] if len({name for _, name in by_case}) == 1 else [])
        or ([place for place, _ in bare] if len({cell for _, cell in bare}) == 1 and not is_a_name else [])
    )


def _in_trial(work: ExperimentResult, places: list[int], trial: int | str | None) -> list[int]:
    if trial is None:  # An average has its own points, apart from its step's.
        return [place for place in places if work.items[place].trial is not None] or places
    return [place for place in places if work.items[place].trial == (None if trial == "average" else trial)]


def _excess(points: float | None, most: float) -> str:
    if points is None or points <= most + 0.006:
        return ""
    return f"it gives {plain_number(points)} points for something worth {plain_number(most)}"
