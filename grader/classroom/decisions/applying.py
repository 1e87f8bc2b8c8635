"""Laying a person's overrides over one result. The automatic marks stay beside the final ones."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from grader.classroom.overrides import Override
from grader.classroom.tables import heading_key, plain_number
from grader.results import ExperimentResult, Item, Result
from reference.errors import unknown
from reference.notation import listing
from rubrics import Course


class _Unmatched(Exception):
    """The override is about something that the result does not have."""


@dataclass
class Applied:
    result: Result
    faults: dict[int, str] = field(default_factory=dict)
    """Why an override did nothing, by its place in the list."""
    remarks: dict[int, str] = field(default_factory=dict)
    """What was done that may not have been meant."""


def apply_overrides(result: Result, overrides: Sequence[Override], course: Course) -> Applied:
    """A trial's row has the last word over its step's, and an experiment's over both. Then the later row."""
    draft = _Draft(result, course)
    applied = Applied(result)
    for place, override in sorted(enumerate(overrides), key=lambda pair: _turn(pair[1], result)):
        try:
            if remark := draft.apply(override):
                applied.remarks[place] = remark
        except _Unmatched as reason:
            applied.faults[place] = str(reason)
    applied.result = draft.finished()
    return applied


def full_worth(work: ExperimentResult) -> float:
    """What points for the whole experiment end up out of: they stand for its manual items too."""
    return work.out_of + sum(item.out_of for item in work.items if item.verdict == "pending")


def _turn(override: Override, result: Result) -> tuple[bool, bool, bool]:
    steps = {item.step.casefold() for work in result.experiments for item in work.items}
    is_cell = bool(override.step) and override.step.casefold() not in steps
    return not override.step, override.trial is not None or is_cell, override.points is None


class _Draft:
    """A result while overrides are laid over it."""

    def __init__(self, result: Result, course: Course) -> None:
        self._result, self._course = result, course
        self._works = {work.id: work for work in result.experiments}
        self._scored: set[str] = set()
        self._reviewed: set[str] = set()

    def apply(self, override: Override) -> str:
        """Gives a remark, or nothing."""
        override, remark = replace(override, experiment=self._id_of(override.experiment)), ""
        if override.step:
            remark = self._to_items(override)
        elif override.trial is not None:
            raise _Unmatched("it has a trial but no step")
        elif override.points is not None or override.comment:
            remark = self._to_experiment(override)
        if override.reviewed:
            self._reviewed.add(self._work_for(override).id if override.experiment else "")
        return remark

    def finished(self) -> Result:
        works = self._works.values()
        cleared = {problem for work in works for problem in self._settled(work)}
        problems = tuple(problem for problem in self._result.problems if problem not in cleared)
        if works and ("" in self._reviewed or self._works.keys() <= self._reviewed | self._scored):
            problems = ()
        return replace(
            self._result,
            experiments=tuple(
                replace(w, problems=tuple(p for p in w.problems if p not in cleared)) for w in works
            ),
            score=round(sum(work.score for work in works), 6),
            out_of=round(sum(work.out_of for work in works), 6),
            problems=problems,
            status=("needs_review" if problems else "graded") if works else self._result.status,
        )

    def _id_of(self, written: str) -> str:
        """A person may well write `Lagged pipe`, or the title that the report has."""
        known = self._course.experiments
        fitting = [
            id
            for id, each in known.items()
            if heading_key(written) in (heading_key(id), heading_key(each.title))
        ]
        return fitting[0] if written and written not in known and len(fitting) == 1 else written

    def _settled(self, work: ExperimentResult) -> tuple[str, ...]:
        """A doubt is settled by a review, by a score, or by points for all that it left unchecked."""
        if {"", work.id} & (self._reviewed | self._scored):
            return work.problems
        unchecked = [item for item in work.items if item.verdict == "not_checkable" and item.note]
        decided = {item.note for item in unchecked if item.automatic_points is not None}
        decided -= {item.note for item in unchecked if item.automatic_points is None and item.out_of}
        return tuple(problem for problem in work.problems if problem.endswith(tuple(decided)))

    def _work_for(self, override: Override) -> ExperimentResult:
        if override.experiment:
            if override.experiment not in self._works:
                raise _Unmatched(unknown("experiment", override.experiment, self._works))
            return self._works[override.experiment]
        fitting = [w for w in self._works.values() if override.step and _places(w, override.step)]
        fitting = fitting or list(self._works.values())
        if len(fitting) == 1 or (fitting and not override.step and override.points is None):
            return fitting[0]
        raise _Unmatched(f"name the experiment: {', '.join(self._works or self._course.experiments)}")

    def _to_experiment(self, override: Override) -> str:
        name, remark = override.experiment, ""
        if name in self._course.experiments and name not in self._works and override.points is not None:
            title, total = self._course.experiments[name].title, self._course.rubrics[name].total
            self._works[name] = ExperimentResult(id=name, title=title, score=0.0, out_of=total)
            remark = f"the work has no {name}, so the row adds it" if self._result.experiments else ""
        work = self._work_for(override)
        if override.points is not None:
            self._scored.add(work.id)
            worth = full_worth(work)
            if unmarked := [i.label or i.step for i in work.items if i.verdict == "pending" and i.out_of]:
                remark = (
                    f"its points will be out of {plain_number(worth)}, "
                    f"and replace any that you give for the {listing(unmarked)}"
                )
            work = _rescored(work, override.points, work.out_of)
            remark = _excess(override.points, worth) or remark
        self._works[work.id] = replace(work, comment=_added(work.comment, override.comment))
        return remark

    def _to_items(self, override: Override) -> str:
        work = self._work_for(override)
        places, items = _chosen(work, override), list(work.items)
        first = next((place for place in places if items[place].verdict == "wrong"), places[0])
        items[first] = replace(items[first], comment=_added(items[first].comment, override.comment))
        if override.points is None:
            self._works[work.id] = replace(work, items=tuple(items))
            return ""
        worth = sum(items[place].out_of for place in places)
        out_of = work.out_of + sum(items[p].out_of for p in places if items[p].verdict == "pending")
        for place in places:
            share = items[place].out_of / worth if worth else 1 / len(places)
            items[place] = _marked(items[place], override.points * share)
        score = sum(item.points for item in items)
        self._works[work.id] = replace(_rescored(work, score, out_of), items=tuple(items))
        return _excess(override.points, worth)


def _places(work: ExperimentResult, step: str) -> list[int]:
    """By id, else by cell, else by id in any case, since t1 and T1 may be different steps.

    Last comes a cell without its sheet, such as U7, unless that could be a thermocouple or a step.
    """
    wanted = step.casefold().replace("'", "").replace("$", "")
    items = list(enumerate(work.items))
    by_case = [(place, item.step) for place, item in items if item.step.casefold() == wanted]
    bare = [
        (place, item.cell) for place, item in items if (item.cell or "").casefold().endswith(f"!{wanted}")
    ]
    is_a_name = by_case or any(wanted == name.casefold() for trial in work.trials for name in trial.readings)
    return (
        [place for place, item in items if item.step == step]
        or [place for place, item in items if item.cell and item.cell.casefold().replace("'", "") == wanted]
        or ([place for place, _ in by_case] if len({name for _, name in by_case}) == 1 else [])
        or ([place for place, _ in bare] if len({cell for _, cell in bare}) == 1 and not is_a_name else [])
    )


def _chosen(work: ExperimentResult, override: Override) -> list[int]:
    places = _places(work, override.step)
    if not places:
        raise _Unmatched(unknown("step", override.step, dict.fromkeys(item.step for item in work.items)))
    if override.trial is None:
        # An average has its own points, apart from its step's.
        return [place for place in places if work.items[place].trial is not None] or places
    trial = None if override.trial == "average" else override.trial
    if chosen := [place for place in places if work.items[place].trial == trial]:
        return chosen
    raise _Unmatched(
        f"{override.step} has no {'average' if trial is None else f'trial {trial}'} in this work"
    )


def _marked(item: Item, points: float) -> Item:
    automatic = item.points if item.automatic_points is None else item.automatic_points
    item = replace(item, points=round(points, 6), automatic_points=automatic)
    if item.manual or item.verdict == "pending":
        return replace(item, verdict="correct" if item.points >= round(item.out_of, 6) else "wrong")
    return item


def _rescored(work: ExperimentResult, score: float, out_of: float) -> ExperimentResult:
    automatic = work.score if work.automatic_score is None else work.automatic_score
    return replace(work, score=round(max(score, 0.0), 3), out_of=round(out_of, 6), automatic_score=automatic)


def _excess(points: float, worth: float) -> str:
    more = points > worth + 0.006
    return f"it gives {plain_number(points)} points for something worth {plain_number(worth)}" if more else ""


def _added(comment: str, more: str) -> str:
    return comment if more in comment else f"{comment}\n{more}".strip()
