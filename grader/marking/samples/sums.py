"""Whether the arithmetic of a line gives the answer that it ends with."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress

from grader.marking.samples.arithmetic import Sum, Typed
from grader.marking.samples.workings import Worked, worked_lines
from grader.reading.grid import Book, Sheet
from grader.reading.workbooks import FEEDBACK_HEADING
from reference.formulas import NO_VALUE

_LIBERTIES = 0.005
"""For rounding along the way, which a line does not show."""


def lines_in(book: Book) -> Iterator[tuple[Sheet, str, Worked]]:
    """Each with its sheet and its place."""
    for sheet in (sheet for sheet in book.sheets if not sheet.hidden):
        yield from ((sheet, sheet.place(at), line) for at, line in worked_lines(sheet, FEEDBACK_HEADING))


def value_of(one: Sum) -> float | None:
    with suppress(*NO_VALUE):
        return one.value()
    return None


def gives(one: Sum, answer: Typed, factor: float = 1.0) -> bool:
    """A calculator keeps more digits than are written down, so each decimal may be out by half its last."""
    try:
        value = one.value()
        rounded = {name: typed for name, typed in one.numbers.items() if _may_be_rounded(typed)}
        moved = sum(abs(one.value(**{n: t.value + t.last_place / 2}) - value) for n, t in rounded.items())
    except NO_VALUE:
        return False
    return abs(abs(value * factor) - abs(answer.value)) <= last_place(answer) + factor * (
        moved + _LIBERTIES * abs(value)
    )


def _may_be_rounded(typed: Typed) -> bool:
    """Not a count, nor a size such as 0.5 that has one or two figures."""
    return abs(typed.value) >= 99.5 * typed.last_place


def last_place(answer: Typed) -> float:
    """The zeros of 1180 may only fill the places after its third figure."""
    third = 10.0 ** (math.floor(math.log10(abs(answer.value))) - 2) if answer.value else 0.0
    return max(answer.last_place, third if answer.text.endswith("0") and answer.last_place == 1 else 0.0)


def as_meant(side: Sequence[Sum], answers: Sequence[Typed]) -> Sum | None:
    """The first meaning of a side that gives the answer."""
    return next((one for one in side for answer in answers if gives(one, answer)), None)


def parts_behind(number: float, lines: Sequence[Worked]) -> list[float]:
    """The value of each part of any line that rightly works out to `number`. They show how it was reached."""
    parts = []
    for line in lines:
        is_its_line = any(abs(answer.value - number) <= last_place(answer) for answer in line.answers)
        if is_its_line and line.sides and (meant := as_meant(line.sides[0], line.answers)):
            parts += [meant._replace(formula=part).value() for part in meant.formula.walk()]
    return parts
