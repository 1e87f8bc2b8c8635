"""Readings that cannot be right: impossible ones, and those that disagree with their neighbours."""

import math
from collections.abc import Iterator
from statistics import fmean, median
from typing import NamedTuple

from grader.marking.digits import swaps
from grader.reading.amounts import entry_value
from grader.reading.submission import Attempt, Entry
from reference.engine import Setup
from reference.experiment import Group, Reading
from reference.functions import slope
from reference.notation import plain_symbol, with_unit
from reference.series import GAP, Series, paired

_FEWEST_FOR_A_LINE = 5
_JUMP = 15.0  # K, from both its neighbours in time


class Odd(NamedTuple):
    reading: str
    message: str
    cell: str = ""


def odd_readings(attempt: Attempt, setup: Setup) -> Iterator[Odd]:
    """Those that are no numbers, are far outside the usual range, or leap out of a series."""
    for trial in attempt.trials:
        for name, entries in (
            {name: (one,) for name, one in trial.readings.items()} | dict(trial.series)
        ).items():
            reading = setup.experiment.readings.get(name.rstrip("′"))  # T7′ is one more beside T7
            if reading and (odd := next(_faults(reading, list(filter(None, entries))), None)):
                yield odd


def _faults(reading: Reading, entries: list[Entry]) -> Iterator[Odd]:
    values = [entry_value(reading, entry) for entry in entries]
    for index, (entry, value) in enumerate(zip(entries, values, strict=True)):
        if entry.number is None:
            said = f"shows {entry.error}, which is not a number."
        elif not _is_possible(reading, value):
            said = f"is {with_unit(reading.outside(value), reading.unit.text)}, which no such rig gives."
        elif reading.is_temperature and _leaps(values, index):
            said = f"is {with_unit(entry.number, reading.unit.text)}, far from the readings round it."
        else:
            continue
        yield Odd(
            reading.id, f"The {reading.label}, {plain_symbol(reading.symbol)}, {said} Check it.", entry.cell
        )


def _is_possible(reading: Reading, value: float) -> bool:
    """The usual range has a margin. A zero is left to the marking, since it may be a trial at no load."""
    if not reading.usual or not value:
        return True
    low, high = reading.usual
    if reading.is_temperature or low <= 0:
        return low - (high - low) / 10 <= value <= high + (high - low) / 10
    return low / 3 <= value <= high * 3


def _leaps(values: list[float], index: int) -> bool:
    """Whether it lies far outside its two neighbours, or at an end, is ten times its neighbour or a tenth."""
    value, near = values[index], [*values[max(index - 1, 0) : index], *values[index + 1 : index + 2]]
    if len(values) < 4:
        return False
    if len(near) == 2:
        return not min(near) - _JUMP <= value <= max(near) + _JUMP and abs(near[0] - near[1]) < _JUMP * 2
    return abs(value - near[0]) > _JUMP and any(abs(value * by - near[0]) < _JUMP for by in (10, 0.1))


def odd_thermocouple(group: Group, members: tuple[str, ...], readings: Series) -> Odd | None:
    present, spread = readings.present(), group.spread or math.inf
    bends = (abs(a - 2 * b + c) for a, b, c in zip(present, present[1:], present[2:], strict=False))
    if len(present) < 3 or max(bends) <= spread:
        return None
    # The odd one is the one without which the others agree best.
    taken = [index for index, value in enumerate(readings) if not math.isnan(value)]
    scatter, likely, index = min((*_without(readings, index), index) for index in taken)
    value = readings[index]
    if abs(value - likely) <= max(spread, 4 * scatter):
        return None
    text = (
        f"{members[index]} reads {with_unit(group.outside(value), group.unit.text)}, far from its neighbours."
    )
    for meant in (value / 10, value * 10, *swaps(value)):
        if abs(meant - likely) <= spread / 2:
            said = f"{text} It may be {with_unit(group.outside(meant), group.unit.text)}, mistyped."
            return Odd(members[index], said)
    return Odd(members[index], f"{text} It may be loose, or miscopied.")


def _without(readings: Series, index: int) -> tuple[float, float]:
    """How far the other readings scatter, and what they suggest for this one."""
    others = Series(GAP if n == index else value for n, value in enumerate(readings))
    places = Series(map(float, range(len(readings))))
    points = paired(places, others)
    if len(points) + 1 < _FEWEST_FOR_A_LINE:
        middle = median(others.present())
        return fmean(abs(y - middle) for _, y in points), middle
    rise = slope(others, places)
    start = fmean(y - rise * x for x, y in points)
    return fmean(abs(y - start - rise * x) for x, y in points), start + rise * index
