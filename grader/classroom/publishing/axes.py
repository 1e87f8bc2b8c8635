"""An axis for one result across the class."""

import math
from dataclasses import dataclass

from grader.reports.charts import ticks

_WIDEST_LINEAR_RATIO = 30
_MOST_DECADES_LABELLED = 6


@dataclass(frozen=True)
class Axis:
    ticks: tuple[float, ...]
    """Evenly spaced along it, from end to end."""
    is_logarithmic: bool

    def position(self, value: float) -> float:
        """From 0 to 1. A value beyond an end is put at that end."""
        low, high = self.ticks[0], self.ticks[-1]
        value = min(max(value, low), high)
        if self.is_logarithmic:
            return math.log(value / low) / math.log(high / low)
        return (value - low) / (high - low)


def axis_over(low: float, high: float) -> Axis:
    if low < 1e-30 or high <= _WIDEST_LINEAR_RATIO * low:
        return Axis(tuple(ticks([low, high])), is_logarithmic=False)
    first, last = math.floor(math.log10(low)), math.ceil(math.log10(high))
    stride = math.ceil((last - first) / _MOST_DECADES_LABELLED)
    return Axis(tuple(10.0**power for power in range(first, last + stride, stride)), is_logarithmic=True)
