"""The functions that a formula may call. Nothing else can be called."""

import math
import operator
from collections.abc import Callable
from functools import lru_cache, partial
from itertools import islice, pairwise
from typing import Any, NamedTuple

from reference.numerics import bessel_i, bessel_j, bessel_k, root
from reference.properties import PROPERTIES, lookup
from reference.series import GAP, Series, Value, paired
from reference.units import ZERO_CELSIUS


class Function(NamedTuple):
    call: Callable[..., Any]
    arguments: int | None
    """None for any number of them."""
    dimension: str
    """How the result's dimension follows from the arguments': a rule in `reference.dimensions`."""


def each(function: Callable[[float], float]) -> Callable[[Any], Value]:
    return lambda value: Series(map(function, value)) if type(value) is Series else function(value)


def _members(values: tuple[Value, ...]) -> list[float]:
    return [x for value in values for x in (value.present() if isinstance(value, Series) else [value])]


def _mean(*values: Value) -> float:
    if len(values) == 1 and isinstance(only := values[0], Series) and not math.isnan(total := sum(only)):
        return total / len(only)
    members = _members(values)
    return sum(members) / len(members)


def slope(y: Series, x: Series) -> float:
    """The least-squares slope of y against x."""
    points = paired(x, y)
    x_mean = sum([a for a, _ in points]) / len(points)
    return sum([(a - x_mean) * b for a, b in points]) / sum([(a - x_mean) ** 2 for a, _ in points])


def _fitted(y: Series, x: Series, at: float) -> float:
    x_mean, y_mean, gradient = _straight_line(y, x)
    return y_mean + gradient * (at - x_mean)


@lru_cache(maxsize=16)
def _straight_line(y: Series, x: Series) -> tuple[float, float, float]:
    """A plot asks for many points of one line."""
    xs, ys = zip(*paired(x, y), strict=True)
    return _mean(*xs), _mean(*ys), slope(y, x)


def _chord(y: Series, x: Series) -> float:
    (x0, y0), *_, (x1, y1) = paired(x, y)
    return (y1 - y0) / (x1 - x0)


def _tangent(y: Series, x: Series) -> float:
    """The slope at the first point of the least-squares parabola, as a ruler laid on a graph finds it."""
    points = paired(x, y)
    if len(points) < 4:
        return _chord(_until(y, x, 0), x)
    u = Series(a - points[0][0] for a, _ in points)
    v = Series(b for _, b in points)
    # Fit the part of u² that a straight line cannot, then take that curvature out of the line's slope.
    straight = slope(u * u, u)
    return slope(v, u) - slope(v, u * u - u * straight) * straight


def _until(y: Series, x: Series, span: float) -> Series:
    """The readings within `span` of the first, and at least two, so that any sampling interval works."""
    start, second = islice((a for a, b in zip(x, y, strict=False) if not math.isnan(a + b)), 2)
    end = max(start + span, second) * (1 + 1e-9)
    return Series(y[: next((n for n, a in enumerate(x) if a > end), len(x))])


def _above(y: Series, x: Series, limit: float) -> Series:
    return Series(b if a > limit else GAP for a, b in zip(x, y, strict=False))


def _item(values: Series, number: float) -> float:
    if math.isnan(value := values[int(number) - 1]):
        raise ValueError("a reading is absent")
    return value


FUNCTIONS: dict[str, Function] = {
    "ln": Function(each(math.log), 1, "number"),
    "log10": Function(each(math.log10), 1, "number"),
    "exp": Function(each(math.exp), 1, "number"),
    **{
        name: Function(each(getattr(math, name)), 1, "number")
        for name in ("sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh")
    },
    **{
        f"{letter}{order}": Function(each(partial(function, order)), 1, "number")
        for letter, function in (("J", bessel_j), ("I", bessel_i), ("K", bessel_k))
        for order in (0, 1)
    },
    "root": Function(root, 3, "solution"),
    "lookup": Function(lambda table, x: each(table.at)(x), 2, "lookup"),
    "sqrt": Function(each(math.sqrt), 1, "root"),
    "abs": Function(each(abs), 1, "same"),
    "kelvin": Function(partial(operator.add, ZERO_CELSIUS), 1, "kelvin"),
    "mean": Function(_mean, None, "same"),
    "sum": Function(lambda *values: sum(_members(values)), None, "same"),
    "min": Function(lambda *values: min(_members(values)), None, "same"),
    "max": Function(lambda *values: max(_members(values)), None, "same"),
    "first": Function(lambda values: values.present()[0], 1, "same"),
    "last": Function(lambda values: values.present()[-1], 1, "same"),
    "item": Function(_item, 2, "first"),
    "upto": Function(lambda values, count: Series(values[: int(count)]), 2, "first"),
    "until": Function(_until, 3, "first"),
    "above": Function(_above, 3, "first"),
    "spaced": Function(lambda gap, values: Series(gap * n for n in range(len(values))), 2, "first"),
    "slope": Function(slope, 2, "slope"),
    "chord": Function(_chord, 2, "slope"),
    "tangent": Function(_tangent, 2, "slope"),
    "fitted": Function(_fitted, 3, "first"),
    "latest_change": Function(lambda values: values.present()[-1] - values.present()[-2], 1, "difference"),
    "equal": Function(lambda a, b: math.isclose(a, b, rel_tol=1e-7), 2, "test"),
    "falling": Function(lambda *values: all(a >= b for a, b in pairwise(_members(values))), None, "test"),
    **{name: Function(each(lookup(name)), 1, "property") for name in PROPERTIES},
}
