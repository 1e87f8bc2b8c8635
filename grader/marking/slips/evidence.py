"""How strongly a written number speaks for one explanation of it.

Some change to a formula comes close to almost any number, so a match is weighed by how unlikely it is to
be chance: the more digits and trials agree, and the further the number is from the right one, the better.
Weights are natural logarithms of odds.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from grader.marking.marks import Mark
from grader.marking.ways import SMALL_LIBERTIES, Written
from grader.marking.working import Working
from reference.properties import PROPERTIES
from reference.series import Value

PER_COST = 1.6
"""The weight that each unit of a slip's rarity takes away."""
BELIEVABLE = 1.5
EACH_FURTHER_TRIAL = (3.2, 1.8)
OTHER_TRIAL_IS_RIGHT = -4.0
"""A student who has a formula wrong has it wrong in every trial, unless it is the easiest of slips."""
OTHER_TRIAL_DISAGREES = -3.0
_BYPASSED = 0.02
"""The most that a looked-up number blurs a slip that gives the written digits exactly."""
_FINEST = 5e-4


@dataclass(frozen=True, eq=False)
class Clue:
    """A written value for the step being explained."""

    mark: Mark
    trials: tuple[Working, ...]
    """Its own trial; or all of them, for one result that stands for them all."""

    @property
    def working(self) -> Working:
        return self.trials[0]

    @cached_property
    def written(self) -> Written:
        number = self.mark.entry.number if self.mark.entry else None
        return Written(self.mark.step, number or 0.0, self.mark.unit).facing(self.mark.expected or 0)

    @cached_property
    def right(self) -> float | None:
        """What the student's own earlier values should have given."""
        right = mean_of([trial.follow(self.mark.step)[0] for trial in self.trials])
        return right if not right or is_comparable(right) else None

    @cached_property
    def _leeway(self) -> tuple[float, float]:
        """How far earlier rounding, and looked-up numbers, may have moved it, as shares of the value."""
        way = next(iter(self.working.ways(self.mark.step)), None)
        if not way or not way.value:
            return 0.01, 0.0
        below, above, spread = (each / abs(way.value) for each in way.leeway)
        step = self.mark.step
        tolerance = self.working.tolerances[step.id].relative
        if step.estimate and not step.asked:
            spread = max(spread, tolerance)
        elif way.method and not way.method.formula.ops.isdisjoint(PROPERTIES):
            spread = max(spread, tolerance / 2)
        return min(max(below, above), 0.1), spread

    @cached_property
    def _digits(self) -> tuple[float, float]:
        return self.written.unrounded()

    @cached_property
    def _slack(self) -> float:
        """The share of a value by which it may miss the digits."""
        step, (rounding, spread) = self.mark.step, self._leeway
        return max(rounding + (0.0 if step.in_celsius or step.difference else SMALL_LIBERTIES), spread)

    @cached_property
    def coarseness(self) -> float:
        """The share of the value by which its own rounding, and that of earlier steps, may have moved it."""
        return (self._digits[1] - self._digits[0]) / abs(self.written.value) / 3 + self._leeway[0]

    def misfit(self, value: float | None) -> float | None:
        """How far `value` is from the written number, as a share of it; None if too far to be it."""
        if value is None:
            return None
        mine = self.written.value
        if self.mark.step.either_sign and value * mine < 0:
            value = -value
        (low, high), slack = self._digits, abs(value) * self._slack
        return (value - mine) / abs(mine) if mine and low - slack <= value <= high + slack else None

    def weight(self, misfit: float = 0.0) -> float:
        mine, (rounding, spread) = self.written.value, self._leeway
        digits = (self._digits[1] - self._digits[0]) / abs(mine) / 3
        # A slip may bypass the chart or the handbook. One that gives the very digits needs no such leeway.
        spread = min(spread, _BYPASSED) if abs(misfit) <= max(digits, _FINEST) else spread
        window = 2 * max(abs(misfit), digits, rounding / 2, spread / 2.5, _FINEST)
        return -math.log(window * self._chance(mine))

    def _chance(self, mine: float) -> float:
        """How thickly stray numbers lie here, per unit of ln(written/right). Most are near the right one."""
        if not self.right or mine * self.right < 0:
            return 0.03
        distance = abs(math.log(mine / self.right))
        return max(1.5 * math.exp(-2.2 * distance), 0.03)


def is_comparable(value: float | None) -> bool:
    """Neither zero nor so extreme that a ratio with it would overflow. No slip is sought in those."""
    return value is not None and 1e-60 < abs(value) < 1e60


def mean_of(values: Sequence[Value | None]) -> float | None:
    numbers = [value for value in values if isinstance(value, float)]
    return sum(numbers) / len(numbers) if len(numbers) == len(values) else None


def drifts(misfits: dict[Clue, float]) -> bool:
    """Whether it misses the trials by amounts that differ more than their rounding could make them."""
    ranges = [(misfit - clue.coarseness, misfit + clue.coarseness) for clue, misfit in misfits.items()]
    return max(low for low, _ in ranges) > min(high for _, high in ranges)


def weigh(misfits: dict[Clue, float], as_one: bool) -> float:
    """The weight of all the trials that one explanation fits; `as_one` if they would agree without it."""
    best = max(clue.weight(misfit) for clue, misfit in misfits.items())
    # A handbook shifts every trial alike, so trials that miss by different amounts agree less well.
    scatter = max(misfits.values()) - min(misfits.values())
    # A step that rests on the rig alone is the same in every trial, and its copies add nothing.
    trials = 1 if as_one else len({(clue.written.value, clue.right) for clue in misfits})
    return best + sum(EACH_FURTHER_TRIAL[: trials - 1]) - math.log1p(scatter / 0.01)
