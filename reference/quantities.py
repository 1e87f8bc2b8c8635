"""A named quantity with its unit, and the conversion between a sheet's numbers and the engine's.

Inside the engine every number is SI. A temperature stays on the scale that it is declared in, °C or K,
so that a formula reads as the manual prints it and `kelvin( )` appears where a student has to add 273.
"""

import math
import re
from dataclasses import dataclass, field
from functools import lru_cache

from reference.known_units import DENSITIES
from reference.series import Series, Value
from reference.units import DENSITY, NUMBER, PRESSURE, TEMPERATURE, ZERO_CELSIUS, Unit, parse_unit

_AMOUNT = re.compile(r"\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)\s*(.*?)\s*")
_PER_TURN = {"angle": 2 * math.pi, "turns": 1.0}


@dataclass(frozen=True)
class Tolerance:
    """A value passes within either part."""

    text: str
    relative: float = 0.0
    absolute: float = 0.0

    def around(self, value: float) -> float:
        allowed = self.relative * abs(value)
        return allowed if allowed > self.absolute else self.absolute


@dataclass(frozen=True, eq=False, kw_only=True)
class Quantity:
    id: str
    label: str
    symbol: str
    names: tuple[str, ...] = ()
    unit: Unit
    difference: bool = False
    is_temperature: bool = field(init=False)
    """True for a temperature, false for a difference of two."""
    in_celsius: bool = field(init=False)

    def __post_init__(self) -> None:
        is_temperature = self.unit.dimension == TEMPERATURE and not self.difference
        object.__setattr__(self, "is_temperature", is_temperature)
        object.__setattr__(self, "in_celsius", is_temperature and self.unit.zero != 0)

    def unit_from(self, text: str) -> Unit | None:
        """The unit that `text` spells when it is written beside this quantity. It may not fit."""
        return _in_terms_of(self.unit, text)

    def inside(self, number: float, unit: Unit | None = None) -> float:
        """The engine's value for `number` written in `unit`, by default this quantity's own."""
        unit = unit or self.unit
        if self.is_temperature:
            return number * unit.scale + (unit.zero - ZERO_CELSIUS if self.in_celsius else unit.zero)
        return number * unit.scale

    def outside(self, value: float, unit: Unit | None = None) -> float:
        """The engine's `value` as a number in `unit`, by default this quantity's own."""
        zero = self.inside(0.0, unit) if self.is_temperature else 0.0
        return (value - zero) / (unit or self.unit).scale

    def amount(self, text: str, *, interval: bool = False) -> float:
        """The value of text such as `900 mm`. An `interval` is a span, so 1 K of it equals 1 °C."""
        number, unit = self._split(text)
        return number * unit.scale if interval else self.inside(number, unit)

    def amounts(self, text: str) -> Value:
        """As `amount`, or a Series for `30, 70, 110 mm`, whose last unit serves for those without one."""
        *others, last = re.split(r",\s+|;", text)
        if not others:
            return self.amount(last)
        unit = self._split(last)[1].text
        bare = r"[-+.\d\s]+"
        return Series(self.amount(f"{p} {unit}" if re.fullmatch(bare, p) else p) for p in [*others, last])

    def tolerance_from(self, text: str) -> Tolerance:
        """Read `2%`, `0.5 K`, `± 0.02` or `3% or 0.3 points`."""
        relative = absolute = 0.0
        for part in (part.strip() for part in text.split(" or ")):
            match = _AMOUNT.fullmatch(re.sub(r"^(±|\+/?-)", "", part))
            if not match or float(match[1]) < 0:
                raise ValueError(f"'{text}' is not a tolerance. Write one such as 2% or 0.5 K.")
            if match[2] == "%":
                relative = float(match[1]) / 100
            elif match[2] in ("point", "points") or (not match[2] and part != match[1]):
                absolute = float(match[1]) * self.unit.scale
            elif match[2]:
                absolute = self.amount(match[0], interval=True)
            elif float(match[1]):
                fixed = f"{part} {self.unit.text}" if self.unit.dimension != NUMBER else f"± {part}"
                raise ValueError(f"the tolerance '{part}' could mean two things. Write {part}% or {fixed}.")
        return Tolerance(text, relative, absolute)

    def _split(self, text: str) -> tuple[float, Unit]:
        match = _AMOUNT.fullmatch(text)
        if not match or not math.isfinite(float(match[1])) or match[2].startswith(","):
            example = f"2.5 {self.unit.text}".strip()
            raise ValueError(f"'{text}' is not a value for {self.id}. Write one such as {example}.")
        if not match[2] and self.unit.dimension != NUMBER:
            raise ValueError(f"{self.id} needs its unit, such as {text} {self.unit.text}.")
        unit = self.unit_from(match[2]) if match[2] else self.unit
        if unit is None or unit.dimension != self.unit.dimension:
            wanted = f"is in {self.unit.text} or the like" if self.unit.text else "has no unit"
            raise ValueError(f"'{match[2]}' is not a unit for {self.id} ({self.label}), which {wanted}.")
        return float(match[1]), unit


@lru_cache(maxsize=20_000)
def _in_terms_of(own: Unit, text: str) -> Unit | None:
    unit = parse_unit(text, own.dimension)
    if unit is None:
        return None
    if unit.dimension != own.dimension:
        return _as_an_equivalent(own, unit) or unit
    if unit.is_milli_or_mega:
        unit = min(unit, unit.otherwise(), key=lambda one: abs(math.log(one.scale / own.scale)))
    if unit.measure == "angle" and unit.scale != 1 and own.dimension == NUMBER and not own.measure:
        return None  # Nobody can say whether the formulas take this bare number in degrees or in radians.
    if unit.measure in _PER_TURN and own.measure in _PER_TURN:
        return unit.times(_PER_TURN[own.measure] / _PER_TURN[unit.measure], unit.text)
    if unit.measure in DENSITIES and own.measure in DENSITIES and unit.measure != own.measure:
        ratio = DENSITIES[unit.measure] / DENSITIES[own.measure]
        # With water over its mercury, a manometer shows 12.6 times its reading and not 13.6 times.
        under_water = (1 - 1 / ratio) if ratio > 1 else 1 / (1 - ratio)
        return unit._replace(scale=unit.scale * ratio, or_times=under_water)
    return unit


def _as_an_equivalent(own: Unit, unit: Unit) -> Unit | None:
    """`mm of Hg` and `kg/cm²` stand for a pressure, and `ppm` for a concentration, so those will do."""
    meant = parse_unit(own.text, unit.dimension) if unit.dimension in (PRESSURE, DENSITY) else None
    if not meant or meant.dimension != unit.dimension:
        return None
    return unit._replace(dimension=own.dimension, scale=unit.scale * own.scale / meant.scale)
