"""Laying a person's decisions over one result. The automatic marks stay beside the final ones."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from grader.classroom.ledger.decisions import Decision, Decisions, Target, joined, places_of, with_added
from grader.classroom.summarising import is_unmarked
from grader.results import ExperimentResult, Item, Result
from rubrics import Course


def apply_decisions(result: Result, decisions: Decisions, course: Course) -> Result:
    """A trial's points have the last word over its step's, and an experiment's over both."""
    works = [_decided(work, decisions) for work in with_added(result, scored(decisions), course).values()]
    accepted = {target.experiment for target, decision in decisions.items() if decision.reviewed}
    accepted.update(scored(decisions))
    if "" in accepted or all(work.id in accepted for work in works):
        settled = {*result.problems, *(problem for work in works for problem in work.problems)}
    else:
        settled = {p for work in works for p in (work.problems if work.id in accepted else _checked(work))}
    return _rebuilt(result, works, settled)


def scored(decisions: Decisions) -> list[str]:
    """The experiments that a person has marked as a whole."""
    return [
        target.experiment
        for target, decision in decisions.items()
        if decision.points is not None and target.experiment and target == Target(target.experiment)
    ]


def with_questions(result: Result, questions: Sequence[tuple[str, str]]) -> Result:
    """The result with more problems, each given after its experiment's id."""
    works = [
        replace(work, problems=(*work.problems, *(text for id, text in questions if id == work.id)))
        for work in result.experiments
    ]
    return _rebuilt(replace(result, problems=(*result.problems, *(text for _, text in questions))), works, ())


def without(result: Result, experiments: Collection[str]) -> Result:
    """The result less some experiments, and less the doubts about them."""
    gone = {problem for work in result.experiments if work.id in experiments for problem in work.problems}
    return _rebuilt(result, [work for work in result.experiments if work.id not in experiments], gone)


def _rebuilt(result: Result, works: Sequence[ExperimentResult], settled: Collection[str]) -> Result:
    if not works:
        return result
    problems = tuple(problem for problem in result.problems if problem not in settled)
    return replace(
        result,
        experiments=tuple(
            replace(work, problems=tuple(p for p in work.problems if p not in settled)) for work in works
        ),
        score=round(sum(work.score for work in works), 6),
        out_of=round(sum(work.out_of for work in works), 6),
        problems=problems,
        status="needs_review" if problems else "graded",
    )


def _checked(work: ExperimentResult) -> list[str]:
    """The doubts that a person has settled by giving points for all that they left unchecked."""
    unchecked = [item for item in work.items if item.verdict == "not_checkable" and item.note]
    decided = {item.note for item in unchecked if item.automatic_points is not None}
    decided -= {item.note for item in unchecked if item.automatic_points is None and item.out_of}
    return [problem for problem in work.problems if problem.endswith(tuple(decided))]


def _decided(work: ExperimentResult, decisions: Decisions) -> ExperimentResult:
    own = {target: each for target, each in decisions.items() if target.experiment == work.id}
    if not own:
        return work
    items, whole = _with_marks(work, own), own.get(Target(work.id), Decision())
    work = replace(work, items=tuple(items), comment=whole.comment)
    score = sum(item.points for item in items)
    if whole.points is not None:  # It stands for the manual items too.
        score = whole.points
        items = [replace(item, automatic_points=0.0) if is_unmarked(item) else item for item in items]
    elif all(item.automatic_points is None for item in items):
        return work
    by_hand = sum(item.out_of for item in items if item.manual and item.automatic_points is not None)
    return replace(
        work,
        items=tuple(items),
        score=round(max(score, 0.0), 3),
        out_of=round(work.out_of + by_hand, 6),
        automatic_score=work.score,
    )


def _with_marks(work: ExperimentResult, decisions: Decisions) -> list[Item]:
    items = list(work.items)
    by_trial = {
        target.step
        for target, decision in decisions.items()
        if isinstance(target.trial, int) and decision.points is not None
    }
    for target in sorted(decisions, key=lambda target: target.trial is not None):
        places, decision = places_of(work, target), decisions[target]
        if not places:
            continue
        first = next((place for place in places if work.items[place].verdict == "wrong"), places[0])
        items[first] = replace(items[first], comment=joined(items[first].comment, decision.comment))
        if decision.points is not None:
            automatic = [work.items[place] for place in places]
            shares = _shared(decision.points, automatic, evenly=target.step in by_trial)
            for place, points in zip(places, shares, strict=True):
                items[place] = _marked(items[place], points, work.items[place].points)
    return items


def _shared(points: float, items: Sequence[Item], evenly: bool) -> list[float]:
    """A step's points among its trials. A higher mark goes to the trials that lost some.

    Where a trial has points of its own, the others get their even share of the step's.
    """
    earned, most = sum(item.points for item in items), sum(item.out_of for item in items)
    if evenly or points >= most or earned < 0:
        return [points * (item.out_of / most if most else 1 / len(items)) for item in items]
    if points < earned:
        return [item.points * points / earned for item in items]
    return [item.points + (item.out_of - item.points) * (points - earned) / (most - earned) for item in items]


def _marked(item: Item, points: float, automatic: float) -> Item:
    item = replace(item, points=round(points, 6), automatic_points=automatic)
    if item.manual:
        return replace(item, verdict="correct" if item.points >= round(item.out_of, 6) else "wrong")
    return item
