"""How well the readings fix a least-squares slope, for the instructor's worked solution."""

import math
from collections.abc import Iterator

from reference.formulas import Formula, Values
from reference.notation import figures
from reference.series import paired

_CONFIDENCE = 0.95


def fit_notes(formula: Formula, values: Values) -> Iterator[str]:
    """A sentence for each `slope` in the formula that has points to spare."""
    for part in dict.fromkeys(formula.branch(values).walk()):
        if part.op == "slope":
            y, x = (argument.evaluate(values) for argument in part.args)
            yield from _note(paired(x, y))


def _note(points: list[tuple[float, float]]) -> Iterator[str]:
    is_level = any(len(set(axis)) == 1 for axis in zip(*points, strict=True))
    is_absurd = any(number and not 1e-20 < abs(number) < 1e20 for point in points for number in point)
    if len(points) < 3 or is_level or is_absurd:
        return
    from scipy import stats  # It takes most of a second to import, and few runs come this way.

    line = stats.linregress(*zip(*points, strict=True))
    margin = stats.t.ppf((1 + _CONFIDENCE) / 2, len(points) - 2) * line.stderr
    share = margin / abs(line.slope) if line.slope else math.inf
    known = f"is known to ±{figures(round(100 * share, 2), 2)}%" if share < 1 else "cannot be told from zero"
    yield (
        f"The line through these {len(points)} points has r² = {line.rvalue**2:.4f}, "
        f"and its slope {known} at {_CONFIDENCE:.0%} confidence."
    )
