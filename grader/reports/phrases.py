"""Text, symbols and verdicts as HTML. Everything here is escaped, and free of control characters."""

import re
from functools import lru_cache

from markupsafe import escape

from grader.reports.console import printable
from grader.reports.wording import VERDICTS

BADGES = {
    name: f'<span class="verdict {name}"><span aria-hidden="true">{sign}</span> {word}</span>'
    for name, (sign, word) in VERDICTS.items()
}

_has_markup = re.compile("[&<>'\"]").search


def text(words: str) -> str:
    return str(escape(printable(words))) if _has_markup(words) or not words.isprintable() else words


@lru_cache(maxsize=2048)
def symbol(written: str) -> str:
    """`h_exp` with a real subscript."""
    lowered = re.sub(r"_([^/]+)", r"<sub>\1</sub>", text(written))
    return f"<var>{lowered}</var>" if written else ""


def prose(message: str, symbols: tuple[str, ...]) -> str:
    """A message in which these symbols, and nothing else with an underscore, get real subscripts."""
    return _subscripted(message, symbols) if "_" in message and symbols else text(message)


@lru_cache(maxsize=512)
def _subscripted(message: str, symbols: tuple[str, ...]) -> str:
    return _finder(symbols).sub(lambda found: symbol(found[0]), text(message))


@lru_cache(maxsize=64)
def _finder(symbols: tuple[str, ...]) -> re.Pattern[str]:
    return re.compile(rf"(?<!\w)(?:{'|'.join(map(re.escape, symbols))})(?![A-Za-z0-9_!])")
