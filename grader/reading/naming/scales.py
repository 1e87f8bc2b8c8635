"""What the size of a number says about an unstated unit, a heading's power of ten, or 1,250."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from grader.reading.naming.matches import Match
from reference.experiment import Constant, Reading
from reference.units import AREA, ZERO_CELSIUS, Unit, parse_unit

# What an instrument or a drawing may show in place of the declared unit.
_OTHER_UNITS = (
    "mA",
    "m",
    "cm",
    "mm",
    "kg",
    "g",
    "m²",
    "cm²",
    "mm²",
    "kJ/(kg·K)",
    "L",
    "mL",
    "mL/min",
    "m³/s",
    "L/h",
)
_LIKE_THE_MANUALS = math.log(3.1)  # half of a factor of ten, so that only one unit can fit
_ROUNDING = 0.005
_WARMEST_ROOM = 100.0
_KELVIN = parse_unit("K")


def settle_scales(matches: list[Match]) -> list[Match]:
    """For readings and constants, whose usual sizes are declared."""
    bare = [
        one for one in matches if one.term.role == "reading" and one.term.quantity.in_celsius and not one.unit
    ]
    coldest = min((min(one.field.numbers) for one in bare if one.field.numbers), default=0.0)
    in_kelvin = ZERO_CELSIUS < coldest < ZERO_CELSIUS + _WARMEST_ROOM
    remark = "The temperatures have no unit. They were read as kelvin."
    settled = []
    for one in matches:
        is_bare_result = one.term.role == "step" and one.term.quantity.in_celsius and not one.unit
        if in_kelvin and (one in bare or (is_bare_result and (one.typical() or 0) > ZERO_CELSIUS)):
            settled.append(replace(one, unit=_KELVIN, remark=remark))
        elif isinstance(quantity := one.term.quantity, Reading):
            settled.append(_settle_reading(one, quantity))
        elif isinstance(quantity, Constant):
            settled.append(_settle_constant(one, quantity))
        else:
            settled.append(one)
    return settled


def meanings(one: Match) -> list[Match]:
    """`σ × 10⁸` may mean that the numbers were multiplied or that they should be; 1,250 may be 1.25."""
    found = [one, replace(one, power=-one.power)] if one.power else [one]
    if one.unit and one.unit.or_times != 1:
        found += [replace(way, unit=one.unit.otherwise()) for way in found]
    if not is_ambiguous(one):
        return found
    first = tuple(value._replace(other=None) for value in one.field.values)
    second = tuple(
        value._replace(number=value.other or value.number, other=None) for value in one.field.values
    )
    return [
        replace(way, field=replace(way.field, values=values)) for way in found for values in (first, second)
    ]


def has_two_meanings(one: Match) -> bool:
    return bool(one.power or (one.unit and one.unit.or_times != 1)) or is_ambiguous(one)


def is_ambiguous(one: Match) -> bool:
    return any(value.other is not None for value in one.field.values)


def is_plausible(one: Match) -> bool:
    """Whether a reading's numbers lie in the range that its declaration gives, if it gives one."""
    usual, amount = getattr(one.term.quantity, "usual", None), one.typical()
    return not usual or amount is None or usual[0] <= amount <= usual[1]


def is_as_usual(one: Match) -> bool:
    """Whether it is a constant with the manual's own value."""
    return isinstance(constant := one.term.quantity, Constant) and _distance_from(constant, one) < _ROUNDING


def is_near_the_usual(one: Match) -> bool:
    """Whether it is a constant with a value that another rig might have."""
    constant = one.term.quantity
    power = 2 if constant.unit.dimension == AREA else 1
    return isinstance(constant, Constant) and _distance_from(constant, one) < power * _LIKE_THE_MANUALS


def _distance_from(constant: Constant, one: Match) -> float:
    usual = constant.value[0] if isinstance(constant.value, tuple) else constant.value
    return log_distance(one.amount(one.field.values[0]), usual)


def log_distance(amount: float | None, size: float) -> float:
    return (
        abs(math.log(abs(amount / size)))
        if amount and size and 0 < abs(amount / size) < math.inf
        else math.inf
    )


def _settle_reading(one: Match, reading: Reading) -> Match:
    if one.unit and one.unit.dimension != reading.unit.dimension:
        said = f"{one.field} is in {one.unit.text}, which cannot be the unit of the {reading.label}."
        read_as = reading.unit.text or "a plain number"
        one = replace(one, unit=None, doubt=f"{said} It was read as {read_as}.")
    if reading.in_celsius and one.unit == _KELVIN and not is_plausible(one):
        # Nothing in a lab is at 70 K, so the K belongs to something else.
        one = replace(one, unit=None, remark=f"{one.field} is too cold to be in kelvin. It was read as °C.")
    if not reading.usual or ((one.unit or reading.is_temperature) and not has_two_meanings(one)):
        return one
    usual = [meaning for meaning in meanings(one) if is_plausible(meaning)]
    one = usual[0] if len(usual) == 1 else one
    if one.unit or reading.is_temperature or is_plausible(one):
        return one
    fitting = [unit for unit in _other_units(reading.unit) if is_plausible(replace(one, unit=unit))]
    if not fitting:
        return one
    said = f"{one.field} has no unit. From the size of its numbers it was read as {fitting[0].text}."
    return (
        replace(one, unit=fitting[0], remark=said)
        if len(fitting) == 1
        else replace(one, unit=fitting[0], doubt=said)
    )


def _settle_constant(one: Match, constant: Constant) -> Match:
    distance = partial(_distance_from, constant)
    one = min(meanings(one), key=distance)
    if one.unit or distance(one) < _LIKE_THE_MANUALS:
        return one
    nearest = min(
        (replace(one, unit=unit) for unit in _other_units(constant.unit)), key=distance, default=one
    )
    if nearest.unit and distance(nearest) < _LIKE_THE_MANUALS:
        return replace(
            nearest, remark=f"{one.field} has no unit. From its size it was read as {nearest.unit.text}."
        )
    return one


def _other_units(declared: Unit) -> Iterator[Unit]:
    units = filter(None, map(parse_unit, _OTHER_UNITS))
    return (unit for unit in units if unit.dimension == declared.dimension and unit.scale != declared.scale)
