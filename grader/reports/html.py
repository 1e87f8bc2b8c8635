"""A student's report, or an instructor's worked solution, as one HTML page that needs nothing beside it."""

import re
from collections.abc import Callable
from functools import lru_cache

from markupsafe import Markup, escape

from grader.reports import wording
from grader.reports.notations import MATHML
from grader.reports.outline import placements, sections
from grader.reports.pages import environment, symbol
from grader.reports.typesetting import typeset
from grader.reports.working import Line
from grader.results import Result
from reference.formulas import named
from rubrics import Course, Rubric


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
        prose=_prose,
    )


def _equation(line: Line) -> Markup:
    """Each side is a <math> of its own: browsers cannot break one, but can wrap between them."""
    equals = '<math displaystyle="true"><mo form="infix">=</mo>{}</math>'
    sides = "".join(equals.format(typeset(side, MATHML)) for side in line.sides)
    if line.result:
        sides += equals.format(f'<mtext class="result">{escape(line.result)}</mtext>')
    name = typeset(named(line.symbol), MATHML)
    return Markup(f'<math displaystyle="true">{name}</math><div class="sides">{sides}</div>')


@lru_cache(maxsize=64)
def _prose(rubric: Rubric | None) -> Callable[[str], Markup]:
    """A function that escapes a message and gives the experiment's own symbols in it real subscripts."""
    quantities = rubric.experiment.quantities.values() if rubric else ()
    known = sorted(
        {quantity.symbol for quantity in quantities if "_" in quantity.symbol}, key=len, reverse=True
    )
    pattern = re.compile(rf"(?<!\w)(?:{'|'.join(map(re.escape, known)) or '(?!)'})(?![A-Za-z0-9_!])")

    def with_subscripts(text: str) -> Markup:
        safe = escape(wording.printable(text))
        return Markup(pattern.sub(lambda match: symbol(match[0]), safe)) if "_" in text else safe

    return with_subscripts
