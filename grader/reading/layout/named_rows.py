"""Trials that go by names of the student's own: `Std 1`, `Std 2`, or `A`, `B`, `C`."""

from itertools import count, takewhile

from grader.reading.grid import Position
from grader.reading.layout.page import Page
from grader.reading.text.labels import Label
from grader.reading.text.vocabulary import MINOR, OPPOSITES

_DOWN, _ACROSS = (1, 0), (0, 1)
_FURTHEST_HEADINGS = 3  # rows up, past a row of units and a blank's
_WIDEST = 12


def number_named_rows(page: Page) -> None:
    """They only count the rows if the quantities are named the other way, over the columns."""
    for first, label in page.find(_starts_a_count):
        for step in (_DOWN, _ACROSS) if page.labels[first] is label else ():
            run = _run(page, first, step)
            headings = _headings(page, first, step) if len(run) > 1 else []
            if _are_quantities(headings, step == _ACROSS) and not _may_be_a_thermocouple(label, headings):
                for number, at in enumerate(run, start=1):
                    page.labels[at] = Label(page.labels[at].text, trial=number, is_serial=True)
                break


def _starts_a_count(label: Label) -> bool:
    return label.count is not None and label.count[1] <= 1 and label.trial is None


def _run(page: Page, first: Position, step: Position) -> list[Position]:
    """The labels that count on from the first, each with numbers beside it."""
    name, start = page.labels[first].count or ("", 0)
    run: list[Position] = []
    for index in count():
        at = first[0] + index * step[0], first[1] + index * step[1]
        label = page.labels.get(at)
        if not (label and label.count == (name, start + index) and _numbers_beside(page, at, step)):
            break
        run.append(at)
    return run


def _numbers_beside(page: Page, at: Position, step: Position) -> list[Position]:
    """A column of text may come between."""
    beside = [(at[0] + n * step[1], at[1] + n * step[0]) for n in range(1, _WIDEST)]
    is_described = step == _DOWN and beside[0] in page.labels
    return list(takewhile(page.values.__contains__, beside[is_described:]))


def _headings(page: Page, first: Position, step: Position) -> list[Label]:
    """The text over the numbers of the first row."""
    return [
        label
        for row, column in _numbers_beside(page, first, step)
        for up in range(1, _FURTHEST_HEADINGS + 1)
        if (label := page.labels.get((row - up * step[0], column - up * step[1])))
    ]


def _are_quantities(headings: list[Label], is_across: bool) -> bool:
    """Not trials or `Hot | Cold`. Names across the top are mostly quantities themselves, so need more."""
    names = [one for one in headings if one.is_known and not one.words - MINOR <= OPPOSITES.keys()]
    return (
        len({one.words for one in names}) > 1
        and not any(one.trial or (one.count and one.count[0]) for one in headings)
        and (not is_across or any(one.unit and one.unit.certain for one in names))
    )


def _may_be_a_thermocouple(label: Label, headings: list[Label]) -> bool:
    """`Ts1` or `P1`, beside a column of temperatures."""
    is_a_symbol = label.count is not None and 0 < len(label.count[0]) <= 2
    return is_a_symbol and any(
        "temperature" in one.words or (one.unit and "°" in one.unit.text) for one in headings
    )
