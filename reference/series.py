"""Several numbers that a formula treats as one: a group of thermocouples, or readings against time."""

import math
import operator
from collections.abc import Callable
from itertools import filterfalse, repeat
from typing import Any

GAP = math.nan
"""Stands for a reading that was not taken, so that the others keep their places."""


def _elementwise(operation: Callable[[float, float], float], reflected: bool = False) -> Any:
    def apply(series: "Series", other: "float | Series") -> "Series":
        others = other if isinstance(other, Series) else repeat(other)
        return Series(map(operation, others, series) if reflected else map(operation, series, others))

    return apply


class Series(tuple[float, ...]):
    """Arithmetic acts on each member."""

    __slots__ = ()
    __add__ = __radd__ = _elementwise(operator.add)
    __mul__ = __rmul__ = _elementwise(operator.mul)
    __sub__ = _elementwise(operator.sub)
    __rsub__ = _elementwise(operator.sub, reflected=True)
    __truediv__ = _elementwise(operator.truediv)
    __rtruediv__ = _elementwise(operator.truediv, reflected=True)

    def present(self) -> list[float]:
        return list(filterfalse(math.isnan, self))


Value = float | Series


def paired(x: Series, y: Series) -> list[tuple[float, float]]:
    """The points at which both have a value."""
    return [(a, b) for a, b in zip(x, y, strict=False) if not math.isnan(a + b)]
