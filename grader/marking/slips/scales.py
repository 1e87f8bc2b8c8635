"""Slips that multiply one quantity by a fixed factor wherever it is used: units, and radius for diameter."""

import math
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from grader.marking.digits import place, swaps
from reference.experiment import Constant, Step
from reference.notation import figures
from reference.quantities import Quantity
from reference.units import AREA, LENGTH, NUMBER, TEMPERATURE, Dimension, Unit, parse_unit


class Scale(NamedTuple):
    factor: float
    kind: str
    cost: float
    key: str
    say: str
    """With {0} for the quantity's symbol."""


# For each SI unit, what students leave a quantity in, and how rare that is.
_OTHER_UNITS: dict[str, dict[str, float]] = {
    "m": {"mm": 1, "cm": 1.6},
    "m²": {"mm²": 1.6, "cm²": 1.8},
    "m³": {"L": 1.2, "mL": 1.8},
    "s": {"min": 1.8},
    "kg": {"g": 1},
    "A": {"mA": 2.4},
    "W": {"kW": 1.6},
    "Pa": {"kPa": 1.4, "bar": 2},
    "m³/s": {"m³/min": 0.9, "L/s": 1.6, "L/min": 1.8, "m³/h": 2.4},
    "kg/s": {"kg/min": 1.4, "g/s": 1.8, "kg/h": 2.2},
    "m/s": {"cm/s": 2.8, "m/min": 2.8},
    "kg/m³": {"g/cm³": 1.6},
    "J/(kg·K)": {"kJ/(kg·K)": 1, "kcal/(kg·K)": 2.4},
    "K/m": {"K/mm": 1.4, "K/cm": 1.8},
    "K/s": {"K/min": 1.6},
    "W/(m·K)": {"mW/(m·K)": 1.7, "kW/(m·K)": 2.6},
    "W/(m²·K)": {"kW/(m²·K)": 1.8},
}


_WELL_KNOWN = {
    ("J/(kg·K)", "water's"): 4186,
    ("J/(kg·K)", "air's"): 1005,
    ("kg/m³", "water's"): 1000,
    ("kg/m³", "mercury's"): 13600,
}


@cache
def _other_units() -> dict[Dimension, tuple[str, dict[Unit, float]]]:
    table = {}
    for si, others in _OTHER_UNITS.items():
        units = {unit: cost for text, cost in others.items() if (unit := parse_unit(text))}
        table[next(iter(units)).dimension] = si, units
    return table


def scales(quantity: Quantity, value: float | None) -> tuple[Scale, ...]:
    """`value` is the rig's, for a constant."""
    return tuple(_scales(quantity, value))


def _scales(quantity: Quantity, value: float | None) -> Iterator[Scale]:
    if quantity.unit.dimension != TEMPERATURE:
        yield from _units(quantity)
        yield from _powers_of_ten(quantity, value)
    if isinstance(quantity, Constant) and quantity.shape:
        other, factor = ("radius", 0.5) if quantity.shape == "diameter" else ("diameter", 2.0)
        say = f"You used the {other} for {{0}}, which is a {quantity.shape}."
        yield Scale(factor, "radius_diameter", 1.2, f"{other} for {quantity.shape}", say)
        verb = "doubled" if factor < 1 else "halved"
        say = f"You treated {{0}} as a {other} and so {verb} it. It is already a {quantity.shape}."
        yield Scale(1 / factor, "radius_diameter", 1.4, f"{quantity.shape} as {other}", say)
    for (unit, whose), known in _WELL_KNOWN.items():
        if value and unit == quantity.unit.text and abs(known / value - 1) > 0.1:
            yield Scale(
                known / value,
                "wrong_input",
                2.3,
                f"{whose} {unit}",
                f"You used {whose} {{0}}, {known:g} {unit}.",
            )
    if value and quantity.unit.dimension == AREA:
        say = "You used the length of a side for the area {0}. It has to be squared."
        yield Scale(value**-0.5, "formula", 2, "side for area", say)
    if value:
        written = quantity.outside(value)
        for typed in swaps(written):
            say = f"You typed {figures(typed, 6)} for {{0}}, which is {figures(written, 6)}."
            yield Scale(typed / written, "transcription", 2.8, f"{quantity.id} as {typed:g}", say)


def _units(quantity: Quantity) -> Iterator[Scale]:
    own = quantity.unit
    si, others = _other_units().get(own.dimension, ("SI units", {}))
    if own.scale != 1 and own.dimension != NUMBER:
        same = [unit for unit in others if abs(unit.scale / own.scale - 1) < 1e-9]
        others = others | {(same or [own])[0]: 1.0}
    for unit, cost in others.items():
        say = f"You left {{0}} in {unit.text}; the formula needs it in {si}."
        if unit.text == "m³/min":
            say = "You left {0} per minute; the formula needs it per second, so divide by 60."
        yield Scale(1 / unit.scale, "unit", cost, f"left in {unit.text}", say)
        if unit.scale in (1e-3, 1e3) or "min" in unit.text:
            say = f"You converted {{0}} from {unit.text} to {si} the wrong way round."
            yield Scale(unit.scale**-2, "unit", cost + 2.2, f"{unit.text} the wrong way", say)
    if own.measure == "angle" and own.dimension == NUMBER:
        say = "You left {0} in degrees; the formula needs it in radians."
        yield Scale(180 / math.pi, "unit", 0.9, "left in degrees", say)
        say = "You took {0} in radians for degrees. Check your calculator's mode."
        yield Scale(math.pi / 180, "unit", 1.6, "radians for degrees", say)
    if own.dimension[2] == -1:
        yield Scale(1 / 60, "unit", 2.6, "per hour", "You divided {0} by 60 once too often.")


def _powers_of_ten(quantity: Quantity, value: float | None) -> Iterator[Scale]:
    is_looked_up = isinstance(quantity, Step) and quantity.estimate and not quantity.asked
    if value and value < 1e-4 and quantity.unit.dimension != LENGTH:
        say = "You left the power of ten off {0}."
        yield Scale(1 / place(value, 1), "unit", 1.6, f"mantissa of {quantity.id}", say)
    converted = quantity.unit.scale != 1 or quantity.unit.dimension == LENGTH
    powers = (
        (1, -1, 2, -2, 3, -3, 5, 6) if is_looked_up else (1, -1, 2, -2, 3, -3) if value or converted else ()
    )
    for power in powers:
        size = f"{10 ** abs(power):,} times too {'large' if power > 0 else 'small'}"
        kind, advice = (
            ("unit", "Check its conversion to SI.")
            if converted or power > 2
            else ("transcription", "Check its power of ten.")
        )
        cost = (2.4 if power in (1, 5, 6) else 2.6 if power == -1 else 3.2) + 0.6 * (not converted)
        yield Scale(
            10.0**power,
            kind,
            cost,
            f"{quantity.unit.text or quantity.id} × 1e{power}",
            f"Your {{0}} is {size}. {advice}",
        )
