"""How late a hand-in is, and what that costs. The penalty stands beside the mark, and never changes it."""

import math
from dataclasses import replace
from datetime import datetime, timedelta

from grader.classroom.ledger.decisions import joined
from grader.classroom.records import HandIn
from grader.classroom.tables import plain_number
from grader.results import ExperimentResult, Result
from rubrics import Course, Rubric


def days_overdue(hand_in: HandIn, due: datetime | None, is_flagged: bool) -> int | None:
    """Part of a day counts as one. None if the platform has flagged it as late, and gives no time."""
    if hand_in.submitted and due:
        return max(0, math.ceil((hand_in.submitted - due) / timedelta(days=1)))
    return None if is_flagged else 0


def penalty(score: float, out_of: float, days: int | None, rubric: Rubric) -> float:
    """The points that come off. They never take the mark below 0."""
    rule = rubric.settings.late_penalty
    return round(min(score, out_of * min((days or 0) * rule.per_day, rule.at_most)), 6)


def with_penalties_told(result: Result, days: int, course: Course) -> Result:
    def told(work: ExperimentResult) -> ExperimentResult:
        if not (lost := penalty(work.score, work.out_of, days, course.rubrics[work.id])):
            return work
        said = (
            f"Handed in {days} day{'s' * (days > 1)} late. The course's penalty takes {plain_number(lost)} "
            f"off this mark, which leaves {plain_number(work.score - lost)}."
        )
        return replace(work, comment=joined(work.comment, said))

    return replace(result, experiments=tuple(map(told, result.experiments)))
