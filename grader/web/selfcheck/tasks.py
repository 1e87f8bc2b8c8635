"""What a worker process does for the student's page. No result leaves it before it has been disclosed."""

from pathlib import Path

from markupsafe import Markup

from grader.classroom.tasks import course_in
from grader.marking.disclosure import disclose
from grader.marking.files import mark_file
from grader.reports import Filled, blank_workbook, render_body
from grader.results import Result, Student


def prepare(rubrics: Path | None) -> None:
    course_in(rubrics)


def report_on_file(rubrics: Path | None, data: bytes, name: str, experiment: str | None) -> Markup:
    return render_body(_mark(rubrics, data, name, experiment), course_in(rubrics))


def workbook(rubrics: Path | None, experiment: str, student: Student, filled: Filled) -> bytes:
    return blank_workbook(course_in(rubrics), student=student, filled={experiment: filled})


def mark_typed(rubrics: Path | None, experiment: str, student: Student, filled: Filled) -> Result:
    """Marks the very workbook that the student would download, so that the two cannot disagree."""
    return _mark(rubrics, workbook(rubrics, experiment, student, filled), f"{experiment}.xlsx", experiment)


def _mark(rubrics: Path | None, data: bytes, name: str, experiment: str | None) -> Result:
    course = course_in(rubrics)
    return disclose(mark_file(data, name, course, experiment), course)
