"""Finding the thermocouple that disagrees with its neighbours."""

import math
from statistics import fmean, median

from grader.marking.digits import swaps
from reference.experiment import Group
from reference.functions import slope
from reference.notation import with_unit
from reference.series import GAP, Series, paired

_FEWEST_FOR_A_LINE = 5


def odd_thermocouple(group: Group, members: tuple[str, ...], readings: Series) -> str | None:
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
            return f"{text} It may be {with_unit(group.outside(meant), group.unit.text)}, mistyped."
    return f"{text} It may be loose, or miscopied."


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
