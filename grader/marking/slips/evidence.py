"""How strongly a written number speaks for one explanation of it.

Some change to a formula comes close to almost any number, so a match is weighed by how unlikely it is to
be chance: the more digits and trials agree, and the further the number is from the right one, the better.
Weights are natural logarithms of odds.
"""

import math
from dataclasses import dataclass
from functools import cached_property

from grader.marking.marks import Mark
from grader.marking.ways import SMALL_LIBERTIES, Written
from grader.marking.working import Working

PER_COST = 1.6
"""The weight that each unit of a slip's rarity takes away."""
BELIEVABLE = 1.5
EACH_FURTHER_TRIAL = (3.2, 1.8)
OTHER_TRIAL_IS_RIGHT = -2.5
"""A student who has a formula wrong has it wrong in every trial."""
OTHER_TRIAL_DISAGREES = -1.5
_FINEST = 5e-4


@dataclass(frozen=True, eq=False)
class Clue:
    """One trial's written value for the step being explained."""

    mark: Mark
    working: Working

    @cached_property
    def written(self) -> Written:
        return self.working.written[self.mark.step.id]

    @cached_property
    def right(self) -> float | None:
        """What the student's own earlier values should have given."""
        value, _ = self.working.follow(self.mark.step)
        return value if isinstance(value, float) else None

    @cached_property
    def _leeway(self) -> tuple[float, float]:
        """How far earlier rounding, and looked-up numbers, may have moved it, as shares of the value."""
        way = next(self.working.ways(self.mark.step), None)
        if not way or not way.value:
            return 0.01, 0.0
        below, above, spread = (each / abs(way.value) for each in way.leeway)
        tolerance = self.working.tolerances[self.mark.step.id].relative
        return min(max(below, above), 0.1), max(
            spread, tolerance
        ) if spread or self.mark.step.estimate else 0.0

    @cached_property
    def _digits(self) -> tuple[float, float]:
        return self.written.unrounded()

    def misfit(self, value: float | None) -> float | None:
        """How far `value` is from the written number, as a share of it; None if too far to be it."""
        if value is None:
            return None
        mine = self.written.value
        if self.mark.step.either_sign and value * mine < 0:
            value = -value
        rounding, spread = self._leeway
        slack = abs(value) * max(rounding + SMALL_LIBERTIES, spread)
        if not mine or not self._digits[0] - slack <= value <= self._digits[1] + slack:
            return None
        return (value - mine) / abs(mine)

    def weight(self, misfit: float = 0.0) -> float:
        mine, (rounding, spread) = self.written.value, self._leeway
        digits = (self._digits[1] - self._digits[0]) / abs(mine) / 3
        window = 2 * max(abs(misfit), digits, rounding / 3, spread / 4, _FINEST)
        return -math.log(window * self._chance(mine))

    def _chance(self, mine: float) -> float:
        """How thickly stray numbers lie here, per unit of ln(written/right). Most are near the right one."""
        if not self.right or mine * self.right < 0:
            return 0.03
        distance = abs(math.log(mine / self.right))
        return max(0.6 * math.exp(-2.5 * max(distance - 0.6, 0)), 0.03)


def weigh(misfits: dict[Clue, float]) -> float:
    """The weight of all the trials that one explanation fits."""
    best = max(clue.weight(misfit) for clue, misfit in misfits.items())
    # A handbook shifts every trial alike, so trials that miss by different amounts agree less well.
    scatter = max(misfits.values()) - min(misfits.values())
    return best + sum(EACH_FURTHER_TRIAL[: len(misfits) - 1]) - math.log1p(scatter / 0.01)
