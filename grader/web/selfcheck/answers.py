"""What a student is told about a file. The server and the one-file page both ask here, so they agree."""

from pathlib import PureWindowsPath

from markupsafe import Markup

from grader.marking.disclosure import disclose
from grader.marking.files import mark_file, unreadable
from grader.reports import environment, render_body
from grader.reports.console import printable
from rubrics import Course


def answer(course: Course, data: bytes, name: str, experiment: str | None, is_sure: bool = False) -> Markup:
    """The report on a file, with no more in it than the rubrics disclose.

    If the file seems to hold another experiment than the chosen one, the answer is a question about that
    instead, until the student `is_sure`.
    """
    name = _plain_name(name)
    if experiment and not is_sure:
        found = mark_file(data, name, course).experiments
        # Students give a course's own variant the title of the experiment that it comes from.
        if found and course.original(experiment) not in {course.original(work.id) for work in found}:
            question = environment("grader.web.selfcheck").get_template("question.html")
            return Markup(question.render(name=name, chosen=course.experiments[experiment], found=found))
    return render_body(disclose(mark_file(data, name, course, experiment), course), course)


def refusal(course: Course, name: str, reason: str) -> Markup:
    """The report on a file that could not be checked."""
    return render_body(unreadable(_plain_name(name), reason), course)


def _plain_name(name: str) -> str:
    """Some browsers send the whole path, with either kind of slash."""
    return printable(PureWindowsPath(name).name)[-120:] or "workbook"
