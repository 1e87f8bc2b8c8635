"""The Jinja environment that every page shares, so that they all look alike and all escape their text."""

from functools import cache

from jinja2 import ChoiceLoader, Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from grader.reports import phrases, wording
from grader.reports.console import printable
from grader.reports.notations import MATHML
from grader.reports.typesetting import typeset
from reference.formulas import Formula, named
from reference.notation import figures, with_unit


@cache
def environment(*packages: str) -> Environment:
    """Templates from the `templates` folder of each of `packages`, and then from this package's.

    A page extends `base.html`, and may import the macros of `marks.html`.
    """
    pages = Environment(
        loader=ChoiceLoader([PackageLoader(package) for package in (*packages, "grader.reports")]),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
        finalize=_printable,
    )
    pages.filters |= {
        "badge": lambda verdict: Markup(phrases.BADGES[verdict]),
        "counted": wording.counted,
        "figures": figures,
        "mathml": _mathml,
        "points": wording.points,
        "prose": lambda text, symbols: Markup(phrases.prose(text, symbols)),
        "sentence": wording.sentence,
        "symbol": lambda text: Markup(phrases.symbol(text)),
        "with_unit": with_unit,
    }
    pages.globals |= {"VERDICTS": wording.VERDICTS, "wording": wording}
    return pages


def _mathml(formula: Formula | str) -> Markup:
    """A formula, or one symbol."""
    return Markup(typeset(named(formula) if isinstance(formula, str) else formula, MATHML))


def _printable(value: object) -> object:
    return printable(value) if type(value) is str and not value.isprintable() else value
