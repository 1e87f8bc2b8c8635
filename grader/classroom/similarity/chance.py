"""How unlikely it is that two students who measured for themselves agree on a reading.

Readings go together: whoever has the same T1 is likely to have nearly the same T2. So each reading counts
only for the scatter that is left once the readings before it are known, as the class itself shows it.
"""

import math
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

_PRIOR_ROWS = 3
"""A class too small to show its scatter is taken to have this many more rows, one digit apart."""
_DECIMALS = range(5)
_GRAINS = (1, 5, 10)
"""Some instruments show halves or whole degrees where the rest of the class has tenths."""
_NEAR_FRACTION = 0.015
"""Readings further apart than this share of their size are not near, however few digits that is."""

WINDOWS = (0, 1, 3)
"""How many digits apart two readings may be: equal, nudged, and near."""


class Chance:
    """For one table of readings. A surprise is −ln of a probability, so that surprises add."""

    def __init__(self, rows: Floats) -> None:
        ordered = rows[np.lexsort(rows.T[::-1])]
        self._distinct = ordered[np.append(True, (ordered[1:] != ordered[:-1]).any(axis=1))]
        size = np.maximum(np.abs(_medians(self._distinct)), 1e-12)
        self.digit = _last_digit(self._distinct, size)
        """By column, the last digit shown: 0.1 for a thermocouple."""
        self.windows: Floats = np.minimum(
            np.array(WINDOWS)[:, None], np.floor(_NEAR_FRACTION * size / self.digit)
        )
        """By window and column, in digits."""

    @cached_property
    def surprises(self) -> Floats:
        """By grain, window and column: the surprise at two readings that are within the window.

        Most tables have no rows near enough to need it.
        """
        counted = np.round(self._distinct / self.digit)
        reach = np.maximum(self.windows + 0.5, np.array(_GRAINS)[:, None, None] / 2)
        # The difference of two readings is normal, with √2 times their scatter.
        likely = np.vectorize(math.erf)(reach / (2 * _scatter(counted)))
        # A dial that the class sets to 80, 100 or 120 V agrees far more often than its scatter suggests.
        return np.asarray(-np.log(np.maximum(likely, _agreement(counted))))

    def grain_of(self, rows: Floats) -> NDArray[np.intp]:
        """For each row, the coarsest of the grains that nearly all its readings are multiples of."""
        multiples = np.round(rows / self.digit) % np.array(_GRAINS)[:, None, None] == 0
        return np.asarray((multiples.mean(axis=2) >= 0.6).sum(axis=0) - 1)


def _medians(rows: Floats) -> Floats:
    """By column. On a class's few rows, `np.median` takes several times as long as sorting them."""
    ordered = np.sort(rows, axis=0)
    return np.asarray((ordered[(len(rows) - 1) // 2] + ordered[len(rows) // 2]) / 2)


def _last_digit(rows: Floats, size: Floats) -> Floats:
    """A reading that was converted to SI has no last digit, and is given one of about 1%."""
    digit = size / 100
    for decimals in reversed(_DECIMALS):
        scaled = rows * 10.0**decimals
        nearest = np.rint(scaled)
        whole = (np.abs(scaled - nearest) < 1e-6) & ((nearest != 0) | (rows == 0))
        digit[whole.sum(axis=0) / len(rows) >= 0.8] = 10.0**-decimals
    return digit


def _scatter(rows: Floats) -> Floats:
    """Each column's standard deviation about its regression on the columns before it.

    That is the diagonal of the covariance's Cholesky factor. The oddest rows are left out first: one
    mistyped reading would widen the scatter, and make every coincidence look rarer than it is.
    """
    middle = _medians(rows)
    reach = 6 * np.maximum(_medians(np.abs(rows - middle)), 1)
    kept = np.clip(rows - middle, -np.minimum(reach, 1e4), np.minimum(reach, 1e4))
    for _ in range(3):
        centred = kept - kept.mean(axis=0)
        prior = _PRIOR_ROWS * np.eye(rows.shape[1])
        factor = np.linalg.cholesky((centred.T @ centred + prior) / (len(kept) + _PRIOR_ROWS))
        oddness = np.square(np.linalg.solve(factor, centred.T)).sum(axis=0)
        kept = kept[np.argsort(oddness)[: math.ceil(0.93 * len(kept))]]
    return np.asarray(np.diag(factor), dtype=np.float64)


def _agreement(rows: Floats) -> Floats:
    """By column, the share of pairs that agree, not counting one: that may be the pair in question."""
    ordered, places = np.sort(rows, axis=0), np.arange(len(rows))[:, None]
    starts = np.where(np.diff(ordered, axis=0, prepend=np.nan) != 0, places, 0)
    agreeing = (places - np.maximum.accumulate(starts, axis=0)).sum(axis=0)
    return np.asarray(np.maximum(agreeing - 1, 0) / max(math.comb(len(rows), 2), 1))
