"""An axis of a student's chart: the unit that its title gives, and the units that its numbers may be in."""

import re
from functools import lru_cache
from typing import NamedTuple

from grader.reading.text.units import split_factor, unit_places
from reference.quantities import Quantity
from reference.units import NUMBER, TEMPERATURE, Unit

_OTHER_UNITS = ("°C", "K", "°F", "min", "h", "in", "ft", "L/min", "L/h", "kg/h", "kg/min", "rpm", "deg")
_POWERS = (0, -3, 3, -2, 2, -6, 6)
_ANY_POWER = range(-12, 13)
_A_DIFFERENCE = re.compile(r"(?i)excess|differ|rise|above|over amb|[θΔ∆]|theta|delta|T\w{0,2}\s*[-−–]\s*T")
_A_COUNT = re.compile(r"(?i)\b(?:no|nos|number|index|thermocouples?|tc|sensors?|points?|stations?)\b|#")
_A_DISTANCE = re.compile(r"(?i)distance|height|depth|radius|length")


class Scale(NamedTuple):
    """From the numbers on a student's axis to those on the declared one."""

    factor: float
    offset: float = 0.0
    is_stated: bool = True
    """Whether it is what the title says."""

    def of(self, number: float) -> float:
        return number * self.factor + self.offset


@lru_cache(maxsize=1024)
def stated_units(title: str, ticks: str, axis: Quantity) -> tuple[Unit, ...]:
    """Whatever in the title, or in the labels along the axis, can be read as a unit of this quantity."""
    text = split_factor(title)[0]
    places = [place.text for place in unit_places(text)]
    places += re.findall(r"[(\[{]([^()\[\]{}]*)[)\]}]", text)
    places += re.findall(r"\bin\s+(\S+(?: [CFK]\b)?)", text) + re.findall(
        r"[\s,/](m?in|\S*°\S*)\.?(?:$|\s+[-–(])", text
    )
    units = (axis.unit_from(place.strip()) for place in [*places, ticks] if place.strip())
    return tuple(unit for unit in units if unit and unit.dimension == axis.unit.dimension)


@lru_cache(maxsize=1024)
def scales(title: str, ticks: str, axis: Quantity) -> tuple[Scale, ...]:
    """Those that the title allows come first."""
    has_no_unit = axis.unit.dimension == NUMBER
    stated = [*stated_units(title, ticks, axis), *[axis.unit, Unit("", NUMBER)] * has_no_unit]
    stated += [unit.otherwise() for unit in stated if unit.or_times != 1]
    if power := split_factor(title)[1]:  # People disagree about which way `× 10³` goes.
        stated += [unit.times(10.0**each, "") for unit in stated for each in (power, -power)]
    found = [_scale(unit, axis) for unit in stated]
    if not axis.in_celsius:  # It may be a difference of temperatures.
        found += [scale._replace(offset=0.0) for scale in found]
    others = [unit for text in _OTHER_UNITS if (unit := axis.unit_from(text))]
    if axis.unit.dimension != TEMPERATURE:
        others += [Unit("", axis.unit.dimension, 10.0**n) for n in (_ANY_POWER if power else _POWERS)]
    for unit in (axis.unit, *others):
        if unit.dimension == axis.unit.dimension:
            found.append(_scale(unit, axis)._replace(is_stated=False))
    distinct: dict[str, Scale] = {}
    for scale in found:
        distinct.setdefault(f"{scale.factor:.6g} {scale.offset:.3f}", scale)
    return tuple(distinct.values())


def _scale(unit: Unit, axis: Quantity) -> Scale:
    return Scale(unit.scale / axis.unit.scale, axis.outside(axis.inside(0.0, unit)))


def is_a_difference(title: str) -> bool:
    """Whether it says that the numbers are measured from another, as a fin's excess temperature is."""
    return bool(_A_DIFFERENCE.search(title))


def is_a_count(title: str) -> bool:
    return bool(_A_COUNT.search(title)) and not _A_DISTANCE.search(title)
