"""A student's report, or an instructor's worked solution, as one HTML page that needs nothing beside it."""

from markupsafe import Markup, escape

from grader.reports import wording
from grader.reports.notations import MATHML
from grader.reports.outline import placements, sections
from grader.reports.pages import environment
from grader.reports.typesetting import typeset
from grader.reports.working import Line
from grader.results import Result
from reference.formulas import named
from rubrics import Course


def render_html(result: Result, course: Course) -> str:
    """The whole page. It shows no more than `result` holds: see `grader.marking.disclosure`."""
    return environment().get_template("report.html").render(result=result, body=render_body(result, course))


def render_body(result: Result, course: Course) -> Markup:
    """The report as an <article>, for another page that extends base.html to include."""
    return Markup(_render("report_body.html", result, course))


def render_solution(result: Result, course: Course) -> str:
    """A page with every trial worked through and plotted, and no marks."""
    return _render("solution.html", result, course)


def _render(template: str, result: Result, course: Course) -> str:
    page = environment().get_template(template)
    return page.render(
        result=result,
        sections=sections(result, course),
        placements=placements(result, course),
        wording=wording,
        equation=_equation,
    )


def _equation(line: Line) -> Markup:
    """Each side is a <math> of its own: browsers cannot break one, but can wrap between them."""
    equals = '<math displaystyle="true"><mo form="infix">=</mo>{}</math>'
    sides = "".join(equals.format(typeset(side, MATHML)) for side in line.sides)
    if line.result:
        sides += equals.format(f'<mtext class="result">{escape(line.result)}</mtext>')
    name = typeset(named(line.symbol), MATHML)
    return Markup(f'<math displaystyle="true">{name}</math><div class="sides">{sides}</div>')
