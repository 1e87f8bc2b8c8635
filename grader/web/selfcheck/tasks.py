"""What a worker process does for the student's page. No result leaves it before it has been disclosed."""

from pathlib import Path

from markupsafe import Markup

from grader.classroom.tasks import course_in
from grader.marking.disclosure import disclose
from grader.marking.files import mark_file
from grader.reports import Filled, blank_workbook
from grader.results import Result, Student
from grader.web.selfcheck.answers import answer


def prepare(rubrics: Path | None) -> None:
    course_in(rubrics)


def answer_on_file(
    rubrics: Path | None, data: bytes, name: str, experiment: str | None, is_sure: bool
) -> Markup:
    return answer(course_in(rubrics), data, name, experiment, is_sure)


def workbook(rubrics: Path | None, experiment: str, student: Student, filled: Filled) -> bytes:
    return blank_workbook(course_in(rubrics), student=student, filled={experiment: filled})


def mark_typed(rubrics: Path | None, experiment: str, student: Student, filled: Filled) -> Result:
    """Marks the very workbook that the student would download, so that the two cannot disagree."""
    course, data = course_in(rubrics), workbook(rubrics, experiment, student, filled)
    name = f"{experiment}.xlsx"
    return disclose(mark_file(data, name, course, experiment, has_charts=False), course)
