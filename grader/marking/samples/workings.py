"""The lines of a sample calculation: `Q = V I = 65 x 0.59 = 38.4 W`."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from grader.marking.samples.arithmetic import Sum, Typed, meanings
from grader.reading.grid import Position, Sheet
from grader.reading.text.numbers import parse_number
from reference.notation import figures

_LONGEST = 600
_MOST_LINES = 300
_BETWEEN = re.compile(r"\s*[;\n]\s*|(?:,|\sand|\s{3,}|\.)\s+(?=[^\W\d][^=≈;(),]{0,40}[=≈])")
_PUT_IN = re.compile(r"(?<![\w^(/.,])(?!273\b|100\b)(?:\d+[.,]\d|[1-9]\d)|(?<=[(/])\d+[.,]\d")
"""A number that no formula in symbols would have twice."""
_ANSWER = re.compile(
    r"\s*[-−–]?\s*[\d.,]*\d(?:[eE][-+]?\d+|\s*[x×X*·]\s*10\s*(?:\^\s*\(?[-−+]?\d+\)?|[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+))?"
)


class Worked(NamedTuple):
    text: str
    name: str
    """All that comes before the first equals sign."""
    sides: tuple[list[Sum], ...]
    """What each side with numbers in it may mean. There are none if the line could not be followed."""
    answers: tuple[Typed, ...]
    """What its last number may mean."""
    unit: str


def worked_lines(sheet: Sheet, until: str) -> Iterator[tuple[Position, Worked]]:
    """Those above any text that starts with `until`. A line goes on into a cell that starts with `=`."""
    if not any("=" in text for text in sheet.texts.values()):
        return
    lines: list[tuple[Position, str]] = []
    last_row = 0
    for at, cell in sorted(sheet.cells.items()):
        text = cell.value if isinstance(cell.value, str) else figures(cell.value, 6)
        if text.startswith(until):
            break
        for part in (
            filter(None, _BETWEEN.split(text[: _LONGEST * 20].strip())) if not cell.look.aside else ()
        ):
            before = lines[-1][1] if lines and at[0] - last_row <= 1 else ""
            goes_on = part.startswith(("=", "≈")) or (before.endswith(("=", "≈")) and at[0] == last_row)
            if before and goes_on and len(before) <= _LONGEST:
                lines[-1] = lines[-1][0], f"{before} {part}"
            else:
                lines.append((at, part))
            last_row = at[0]
    candidates = [(at, text) for at, text in lines if "=" in text and len(text) <= _LONGEST]
    yield from ((at, worked) for at, text in candidates[:_MOST_LINES] if (worked := _worked(text)))


@lru_cache(maxsize=1024)
def _worked(text: str) -> Worked | None:
    """None unless numbers are put in and an answer follows."""
    first, *others = re.split("[=≈]", text)
    # An answer may be given twice, as `= 0.84 = 84 %`.
    while others[1:] and _answers(others[-2]) and not (_sums(others[-2]) or _PUT_IN.findall(others[-2])[1:]):
        others.pop()
    *middle, last = [first.rpartition(":")[2], *others]
    if not (answers := _answers(last)) or _sums(last):
        return None
    sides = tuple(filter(None, map(_sums, middle)))
    if not sides and not any(_PUT_IN.findall(side)[1:] for side in middle[1:]):
        return None
    number = parse_number(last.strip(" ."))
    return Worked(" ".join(text.split()), first.strip(), sides, answers, number.unit if number else "")


def _sums(side: str) -> list[Sum]:
    """A lone number is no sum, even with a sign."""
    return [one for one in meanings(side) if one.numbers and one.formula.ops - {"name", "neg"}]


def _answers(side: str) -> tuple[Typed, ...]:
    match = _ANSWER.match(side)
    if not match or re.match(r"\s*(?:[-−–+*/^×÷(]\s*[\d(]|x\b|\d|[⁰¹²³⁴⁵⁶⁷⁸⁹])", side[match.end() :]):
        return ()
    found = (one for one in meanings(match[0]) if len(one.numbers) == 1)
    return tuple(
        dict.fromkeys(
            Typed(match[0].strip(), one.value(), typed.last_place)
            for one in found
            for typed in one.numbers.values()
        )
    )
