"""The examiner's sheet of viva questions and answers. It is for staff only."""

from collections.abc import Iterable
from typing import NamedTuple

from grader.marking.viva import Asked, viva
from grader.reports.pages import environment
from grader.results import ExperimentResult, Result
from rubrics import Course, Rubric


class Viva(NamedTuple):
    """One student's questions on one experiment."""

    work: ExperimentResult
    rubric: Rubric
    questions: list[Asked]


def vivas(result: Result, course: Course) -> dict[str, Viva]:
    """By experiment, for each that has any questions."""
    who = result.student.id or result.student.name
    rubrics = ((work, course.rubrics[work.id]) for work in result.experiments if work.id in course.rubrics)
    found = (Viva(work, rubric, viva(work, rubric, who)) for work, rubric in rubrics)
    return {one.work.id: one for one in found if one.questions}


def render_viva(results: Iterable[Result], course: Course, basis: str = "") -> str:
    """A page to print, with every student's questions. `basis` is kept at its top, unseen."""
    students = ((result.student, vivas(result, course)) for result in results)
    return environment().get_template("viva.html").render(students=students, basis=basis)
