"""A student's report as one HTML page that needs nothing beside it."""

from markupsafe import Markup

from grader.marking.findings import findings
from grader.reports import wording
from grader.reports.pages import environment
from grader.results import Result
from rubrics import Course


def render_html(result: Result, course: Course) -> str:
    """The whole page. It shows no more than `result` holds: see `grader.marking.disclosure`."""
    return environment().get_template("report.html").render(result=result, body=render_body(result, course))


def render_body(result: Result, course: Course) -> Markup:
    """The report as an <article>, for another page that extends base.html to include."""
    template = environment().get_template("report_body.html")
    return Markup(template.render(result=result, findings=findings, wording=wording))
