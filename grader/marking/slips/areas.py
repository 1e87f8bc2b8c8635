"""One area for another: a round body's section, πd²/4, and its surface, πdL, are easily confused."""

from collections.abc import Iterator
from typing import NamedTuple

from grader.marking.slips.edits import Context, Edit, factors, fraction, products
from reference.experiment import Constant
from reference.formulas import PI, Formula, apply, named, number
from reference.units import LENGTH


class _Area(NamedTuple):
    name: str
    above: list[Formula]
    below: list[Formula]


def edits(formula: Formula, context: Context) -> Iterator[Edit]:
    if "pi" not in formula.ops:
        return
    rig = context.experiment.rig.values()
    lengths = [c for c in rig if c.unit.dimension == LENGTH and not c.shape and isinstance(c.value, float)]
    confusions = [each for constant in rig if constant.shape for each in _confusions(constant, lengths)]
    for old in dict.fromkeys(products(formula)):
        for needed, used, cost in confusions:
            if new := _exchanged(old, needed, used):
                had, should = (context.write(fraction(area.above, area.below)) for area in (used, needed))
                say = f"You used the {used.name}, {had}, where the formula needs the {needed.name}, {should}."
                yield Edit(old, new, "method", cost, f"{used.name} for {needed.name}", say)


def _confusions(width: Constant, lengths: list[Constant]) -> Iterator[tuple[_Area, _Area, float]]:
    across, is_radius = named(width.id), width.shape == "radius"
    around = [number(2), PI, across] if is_radius else [PI, across]
    section = _Area("cross-section", [PI, apply("^", across, number(2))], [] if is_radius else [number(4)])
    yield section, _Area("area of both faces", [number(2), *section.above], section.below), 2.4
    yield section, _Area("perimeter", around, []), 2.6
    for length in lengths:
        surface = _Area("curved surface", [*around, named(length.id)], [])
        yield section, surface, 1.7
        yield surface, section, 1.7


def _exchanged(product: Formula, needed: _Area, used: _Area) -> Formula | None:
    above, below = factors(product)
    for top, bottom in ((above, below), (below, above)):
        if set(needed.above) <= set(top) and set(needed.below) <= set(bottom):
            new_top = [factor for factor in top if factor not in needed.above] + used.above
            new_bottom = [factor for factor in bottom if factor not in needed.below] + used.below
            return fraction(new_top, new_bottom) if top is above else fraction(new_bottom, new_top)
    return None
