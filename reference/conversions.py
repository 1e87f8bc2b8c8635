"""Finding a manual's factor of 1000 or 60 in a formula, which is one too many since formulas work in SI."""

import math
from collections.abc import Iterator, Mapping

from reference.formulas import NO_VALUE, Formula
from reference.notation import figures
from reference.quantities import Quantity


def doubt_about_conversion(formula: Formula, result: Quantity, quantities: Mapping[str, Quantity]) -> str:
    """What to tell the lecturer, if a number in the formula is just what would convert one of its units."""
    for factor in _factors(formula):
        for quantity in (*(quantities[name] for name in formula.names), result):
            if _converts(factor, quantity.unit.scale):
                return (
                    f"the {figures(factor, 6)} in the formula of {result.id} looks like a conversion for "
                    f"{quantity.id}, which is in {quantity.unit.text}. Units are converted for you, so it "
                    "would make right work wrong. Take it out, or if it belongs, declare it under `rig`."
                )
    return ""


def _factors(formula: Formula) -> Iterator[float]:
    for part in formula.walk():
        for argument in part.args if part.op in ("*", "/") else ():
            try:
                if not argument.names and (factor := float(argument.evaluate({}))) > 0:
                    yield factor
            except NO_VALUE:
                continue


def _converts(factor: float, scale: float) -> bool:
    """Whole or in part: 1000 and 60 each stand in the conversion of L/min."""
    if math.isclose(scale, 1):
        return False
    sizes = [scale**power for power in (1, 2, 3, 4)]
    sizes += [
        part for time in (60, 3600) if _is_a_power_of_ten(scale * time) for part in (time, scale * time)
    ]
    if math.isclose(scale, math.radians(1)):
        sizes.append(180)  # beside π
    return any(size != 1 and math.isclose(abs(math.log(factor)), abs(math.log(size))) for size in sizes)


def _is_a_power_of_ten(number: float) -> bool:
    return math.isclose(math.log10(number), round(math.log10(number)), abs_tol=1e-9)
