"""What the digits of a written number say about the number that the student had."""

import math
from functools import lru_cache

from reference.quantities import Quantity
from reference.units import TEMPERATURE

_WORKING_FIGURES = 3
_WORKING_DEGREES = 0.1


def significant(number: float) -> str:
    """The digits that count: `2430` and `0.0243` both give `243`."""
    return f"{abs(number):.11e}".split("e")[0].replace(".", "").rstrip("0")


def place(number: float, figures: int) -> float:
    """The size of one unit in the last of so many significant figures."""
    return 10.0 ** (math.floor(math.log10(abs(number)) + 1e-12) - figures + 1) if number else 0.0


@lru_cache(maxsize=4096)
def before_rounding(number: float, is_degrees: bool) -> tuple[float, float]:
    """The range of numbers that are rounded, or cut short, to `number` with two figures or more.

    A spreadsheet drops the zero of 0.20, so one figure counts as two, but is not also taken as cut short.
    """
    figures = len(significant(number))
    unit = place(number, max(figures, 2))
    if is_degrees:
        unit = min(unit, 1.0) if abs(number) >= 1 else place(number, figures) or _WORKING_DEGREES
    half = unit / 2 * (1 + 1e-6)  # In floating point, 108.6 − 58.45 is a shade under 50.15.
    away = unit * (1 - 1e-6) if figures > 1 or (is_degrees and abs(number) < 1) else half
    return (number - half, number + away) if number >= 0 else (number - away, number + half)


def is_coarse(number: float, is_degrees: bool) -> bool:
    """Whether it has fewer digits than working should keep."""
    return number == round(number) if is_degrees else len(significant(number)) < _WORKING_FIGURES


def working_place(quantity: Quantity, value: float) -> float:
    """The last place that working is expected to keep: the third figure, or a tenth of a degree."""
    return _WORKING_DEGREES if quantity.unit.dimension == TEMPERATURE else place(value, _WORKING_FIGURES)


def swaps(number: float, figures: int = 0) -> list[float]:
    """The numbers that swapping two neighbouring digits makes of `number`, written to so many figures."""
    digits = significant(number).ljust(figures, "0")
    unit = math.copysign(place(number, len(digits)), number)
    swapped = {digits[:n] + digits[n + 1] + digits[n] + digits[n + 2 :] for n in range(len(digits) - 1)}
    return sorted(int(other) * unit for other in swapped - {digits})
