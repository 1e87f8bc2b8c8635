"""A student's report, or an instructor's worked solution, as one HTML page that needs nothing beside it."""

from markupsafe import Markup

from grader.reports.outline import placements, sections
from grader.reports.pages import environment
from grader.results import Result
from rubrics import Course


def render_html(result: Result, course: Course) -> str:
    """The whole page. It shows no more than `result` holds: see `grader.marking.disclosure`."""
    return _render("report.html", result, course)


def render_body(result: Result, course: Course) -> Markup:
    """The report as an <article>, for another page that extends base.html to include."""
    return Markup(_render("report_body.html", result, course))


def render_solution(result: Result, course: Course) -> str:
    """A page with every trial worked through and plotted, and no marks."""
    return _render("solution.html", result, course)


def _render(template: str, result: Result, course: Course) -> str:
    page = environment().get_template(template)
    return page.render(
        result=result, sections=sections(result, course), placements=placements(result, course)
    )
