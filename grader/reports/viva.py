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


def render_student(result: Result, course: Course) -> str:
    """One student's part of the sheet."""
    template = environment().get_template("viva_student.html")
    return template.render(student=result.student, vivas=vivas(result, course))


def render_viva(parts: Iterable[str]) -> str:
    """A page to print, from what `render_student` gives for each student."""
    return environment().get_template("viva.html").render(parts=parts)
