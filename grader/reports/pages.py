"""The Jinja environment that every page shares, so that they all look alike and all escape their text."""

import re
from functools import cache, lru_cache

from jinja2 import ChoiceLoader, Environment, PackageLoader, StrictUndefined
from markupsafe import Markup, escape

from grader.reports import wording
from grader.reports.console import printable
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
        "counted": wording.counted,
        "figures": figures,
        "points": wording.points,
        "prose": _prose,
        "sentence": wording.sentence,
        "symbol": _symbol,
        "with_unit": with_unit,
    }
    pages.globals["VERDICTS"] = wording.VERDICTS
    return pages


def _printable(value: object) -> object:
    return printable(value) if type(value) is str and not value.isprintable() else value


@lru_cache(maxsize=2048)
def _symbol(text: str) -> Markup:
    """`h_exp` with a real subscript."""
    lowered = re.sub(r"_([^/]+)", r"<sub>\1</sub>", str(escape(text)))
    return Markup(f"<var>{lowered}</var>" if text else "")


def _prose(text: str, symbols: tuple[str, ...]) -> str:
    """A message in which these symbols, and nothing else with an underscore, get real subscripts."""
    if "_" not in text or not symbols:
        return text
    return Markup(_finder(symbols).sub(lambda found: _symbol(found[0]), escape(printable(text))))


@lru_cache(maxsize=64)
def _finder(symbols: tuple[str, ...]) -> re.Pattern[str]:
    return re.compile(rf"(?<!\w)(?:{'|'.join(map(re.escape, symbols))})(?![A-Za-z0-9_!])")
