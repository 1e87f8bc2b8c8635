"""Turning the criteria that are ticked for an item into its points and its comment."""

from dataclasses import replace
from functools import reduce

from grader.classroom.criteria import Criteria, points_by
from grader.classroom.ledger.decisions import Decisions, joined, places_of
from grader.results import Result


def with_criteria(decisions: Decisions, result: Result, criteria: Criteria) -> Decisions:
    """Points that were typed have the last word."""
    works, settled = {work.id: work for work in result.experiments}, dict(decisions)
    for target, decision in decisions.items():
        work = works.get(target.experiment)
        if work and decision.criteria and (places := places_of(work, target)):
            ticked = [criteria[id] for id in decision.criteria]
            points = points_by(ticked, sum(work.items[place].out_of for place in places))
            settled[target] = replace(
                decision,
                points=points if decision.points is None else decision.points,
                comment=reduce(joined, [*(one.comment for one in ticked), decision.comment], ""),
            )
    return settled
