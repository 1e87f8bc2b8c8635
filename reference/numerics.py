"""Interpolation, roots and Bessel functions in plain Python, since the students' page cannot carry scipy."""

import math
from bisect import bisect
from collections.abc import Callable, Sequence

_MOST_STEPS = 200
_LARGEST_FOR_BESSEL = 700


def interpolate(xs: Sequence[float], ys: Sequence[float], x: float) -> float:
    """On the straight line between the two points that `x` lies between. `xs` rise."""
    high = min(max(bisect(xs, x), 1), len(xs) - 1)
    share = (x - xs[high - 1]) / (xs[high] - xs[high - 1])
    return ys[high - 1] + share * (ys[high] - ys[high - 1])


def root(function: Callable[[float], float], low: float, high: float) -> float:
    """Where `function` passes through zero, by Ridders' method. A ValueError if it does not."""
    at_low, at_high = function(low), function(high)
    if not at_low * at_high <= 0:
        raise ValueError("it has the same sign at both ends")
    negligible = 1e-9 * min(abs(at_low), abs(at_high))
    if not negligible:
        return high if at_low else low
    for _ in range(_MOST_STEPS):
        at_middle = function(middle := (low + high) / 2)
        step = (middle - low) * at_middle / math.sqrt(at_middle**2 - at_low * at_high)
        at_next = function(x := middle + (step if at_low > 0 else -step))
        if abs(at_next) <= negligible:
            return x
        if at_middle * at_next < 0:
            low, at_low, high, at_high = middle, at_middle, x, at_next
        elif at_low * at_next < 0:
            high, at_high = x, at_next
        else:
            low, at_low = x, at_next
    raise ValueError("it jumps across zero, as tan does")


def bessel_j(order: int, x: float) -> float:
    """J₀ or J₁, from Bessel's integral. The midpoint rule is exact to rounding for a periodic function."""
    return _mean_over_half_a_turn(lambda angle: math.cos(order * angle - x * math.sin(angle)), x)


def bessel_i(order: int, x: float) -> float:
    """I₀ or I₁, in the same way."""
    return _mean_over_half_a_turn(lambda angle: math.exp(x * math.cos(angle)) * math.cos(order * angle), x)


def bessel_k(order: int, x: float) -> float:
    """K₀ or K₁, as the integral of exp(−x cosh t) cosh(nt) from zero until it has died away."""
    if math.isnan(x):
        return x
    step = math.acosh(1 + 40 / x) / 100
    points = (step * (n + 0.5) for n in range(100))
    return step * sum(math.exp(-x * math.cosh(t)) * math.cosh(order * t) for t in points)


def _mean_over_half_a_turn(function: Callable[[float], float], x: float) -> float:
    if math.isnan(x):
        return x
    if abs(x) > _LARGEST_FOR_BESSEL:
        raise ValueError("too large for a Bessel function")
    count = 7 + math.ceil(abs(x))
    return sum([function(math.pi * (n + 0.5) / count) for n in range(count)]) / count
