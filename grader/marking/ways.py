"""A way to reach a value, and how far rounding and looked-up numbers could honestly move it."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from statistics import fmean
from typing import NamedTuple

from grader.marking.digits import before_rounding, working_place
from grader.marking.marks import Mark
from reference.engine import evaluate
from reference.experiment import Method, Step
from reference.formulas import NO_VALUE, Values
from reference.quantities import Tolerance
from reference.series import Value
from reference.units import TEMPERATURE, Unit

SMALL_LIBERTIES = 0.0035
"""What π = 3.14, 273 for 273.15 and water's cp from 4178 to 4200 can add to any rounding."""
_NOTHING = 1e-12
_CAN_CANCEL = ("+", "-", "ln", "log10")
"""Only a difference of near numbers lets rounding move a value by as much as a half."""


class Leeway(NamedTuple):
    below: float = 0.0
    above: float = 0.0
    """How far rounding in the earlier steps could have moved the value each way."""
    spread: float = 0.0
    """How far numbers that were looked up or read off a graph, and not shown, could have."""


NO_LEEWAY = Leeway()
NO_FAULTS = frozenset[str]()


@dataclass(eq=False, slots=True)
class Way:
    value: float
    faults: frozenset[str] = NO_FAULTS
    """The wrong steps that it rests on."""
    own: Leeway = NO_LEEWAY
    """Leeway that does not come from `inputs`."""
    method: Method | None = None
    inputs: Mapping[str, "Way"] = field(default_factory=dict)
    values: Values = field(default_factory=dict)
    """Everything that the method's formula names."""
    choices: Mapping[str, str] = field(default_factory=dict)
    """By step, the methods other than the first that it takes."""
    _leeway: Leeway | None = None

    @property
    def leeway(self) -> Leeway:
        if self._leeway is None:
            self._leeway = self._add_up()
        return self._leeway

    def _add_up(self) -> Leeway:
        """First-order: each input's leeway is scaled by this value's sensitivity to it."""
        if not self.inputs:
            return self.own
        below, above, spread = self.own
        for name, way in self.inputs.items():
            lower, higher, looked_up = way.leeway
            if size := max(lower, higher, looked_up):
                slope = self._moved(name, size) / size
                if slope > 0:
                    below, above = below + slope * lower, above + slope * higher
                else:
                    below, above = below - slope * higher, above - slope * lower
                spread = math.hypot(spread, slope * looked_up)
        return Leeway(below, above, spread)

    def _moved(self, name: str, by: float) -> float:
        """The rise in value over the last `by` of an input. Below is the steeper side of a divisor."""
        if not self.method:
            return 0.0
        try:
            moved = evaluate(self.method, {**self.values, name: self.inputs[name].value - by})
        except NO_VALUE:
            return 0.0
        return self.value - moved if isinstance(moved, float) else 0.0


class Unshown(Way):
    """Working that the sheet does not show, which may itself have been rounded."""

    __slots__ = ("_step", "_tolerance", "_way")

    def __init__(self, way: Way, step: Step, tolerance: Tolerance | None) -> None:
        """`tolerance` is for a number that the student looked up or read off a graph."""
        super().__init__(way.value, way.faults, way.own, way.method, way.inputs, way.values, way.choices)
        self._way = way
        self._step = step
        self._tolerance = tolerance

    def _add_up(self) -> Leeway:
        below, above, spread = self._way.leeway
        toward, away = self._rounding(self._step, is_exact=below + above < 1e-9 * abs(self.value))
        below, above = (below + toward, above + away) if self.value > 0 else (below + away, above + toward)
        if self._tolerance and not (self.method and self.method.to):
            spread = max(spread, self._tolerance.around(self.value))
        return Leeway(below, above, spread)

    def _rounding(self, step: Step, is_exact: bool) -> tuple[float, float]:
        """How far cutting it short moves it toward zero, and rounding it moves it away."""
        unit = working_place(step, self.value)
        if not unit or step.is_constant:
            return 0.0, 0.0
        if not is_exact:
            return unit, unit / 2
        rest = (abs(self.value) / unit + 1e-9) % 1 * unit
        return rest, unit - rest if rest >= unit / 2 * (1 - 1e-6) else 0.0


class Shown(Way):
    """A value on the sheet. Later steps may have used it as it stands, or from before it was rounded."""

    __slots__ = ("_exact", "_mark", "_written")

    def __init__(self, mark: Mark, written: "Written", exact: Value | None) -> None:
        """`exact` is what the student's own earlier values give."""
        super().__init__(written.value, mark.faults)
        self._mark = mark
        self._written = written
        self._exact = exact

    def _add_up(self) -> Leeway:
        mark, value, exact = self._mark, self.value, self._exact
        low, high = self._written.unrounded()
        if mark.is_right and isinstance(exact, float) and low <= exact <= high and not mark.step.estimate:
            return Leeway(value - exact, 0.0) if exact < value else Leeway(0.0, exact - value)
        # A given value is used as it stands, and a spreadsheet shows 72.0 °C as 72.
        is_short = mark.verdict == "not_checkable" or mark.step.unit.dimension == TEMPERATURE
        most = working_place(mark.step, value) if is_short else math.inf
        return Leeway(min(value - low, most), min(high - value, most))


class Mean(Way):
    """The mean of one way in each trial."""

    __slots__ = ("_ways",)

    def __init__(self, ways: Sequence[Way]) -> None:
        # Dividing first keeps the sum of absurdly large values from overflowing.
        value = math.fsum([way.value / len(ways) for way in ways])
        super().__init__(value, NO_FAULTS.union(*[way.faults for way in ways]))
        self._ways = ways

    def _add_up(self) -> Leeway:
        return Leeway(*map(fmean, zip(*[way.leeway for way in self._ways], strict=True)))


class Written:
    """A number on the sheet, in one of the units that it may be in."""

    __slots__ = ("number", "step", "unit", "value")

    def __init__(self, step: Step, number: float, unit: Unit) -> None:
        self.step = step
        self.number = number
        self.unit = unit
        self.value = step.inside(number, unit)

    def facing(self, target: float) -> "Written":
        """With the sign of `target`, if the step may have either."""
        flip = self.step.either_sign and self.number * target < 0
        return Written(self.step, -self.number, self.unit) if flip else self

    def unrounded(self) -> tuple[float, float]:
        """The range of values that this may have been rounded from."""
        low, high = before_rounding(self.number, self.unit.dimension == TEMPERATURE)
        return self.step.inside(low, self.unit), self.step.inside(high, self.unit)

    def is_near(self, target: float, tolerance: Tolerance) -> bool:
        value = -self.value if self.step.either_sign and self.number * target < 0 else self.value
        miss, size = abs(value - target), abs(target)
        # Exactly on the limit passes, and so does 0 for what arithmetic leaves of it.
        return miss <= tolerance.around(target) + size * _NOTHING * 1e3 or miss + size < _NOTHING

    def fits(self, way: Way, tolerance: Tolerance) -> bool:
        """Whether `way` gives this number, within the tolerance or else through honest rounding."""
        if self.is_near(way.value, tolerance):
            return True
        if (
            way.method
            and way.method.formula.ops.isdisjoint(_CAN_CANCEL)
            and not 0.5 * abs(way.value) < abs(self.value) < 2 * abs(way.value)
        ):
            return False
        below, above, spread = way.leeway
        size, allowed = abs(way.value), tolerance.around(way.value)
        if way.method and way.method.to:
            # The range is the tolerance; only the arithmetic within it needs any more.
            spread, allowed = spread + min(allowed, 0.02 * size), 0.0
        liberty = (
            0.0 if self.step.in_celsius or self.step.difference else min(allowed, SMALL_LIBERTIES * size)
        )
        # A tolerance wider than arithmetic needs is there for the handbook, and rounding comes on top of it.
        handbook = 0.0 if self.step.is_temperature else allowed - 0.01 * size
        low = way.value - max(below + liberty, spread, handbook)
        high = way.value + max(above + liberty, spread, handbook)
        least, most = self.facing(way.value).unrounded()
        return (
            least <= high + size * _NOTHING
            and most >= low - size * _NOTHING
            and bool(self.number or low <= 0 <= high)
        )
