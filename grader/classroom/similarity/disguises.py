"""Seeing through a light disguise: a few readings changed, all of them nudged, or all shifted or scaled."""

import math
from collections.abc import Iterator
from functools import cache

import numpy as np
from numpy.typing import NDArray

from grader.classroom.similarity.chance import WINDOWS, Chance, Floats

Flags = NDArray[np.bool_]

_LEAST_ALIKE = 0.6
"""The share of the readings that a disguise must explain."""
_SLACK = 0.25
"""In digits: room for floating point."""
_GAPS_AT_ONCE = 500_000
_PAIRS_AT_ONCE = 2048


def disguised(rows: Floats, chance: Chance, needed: float) -> Iterator[tuple[int, int]]:
    """The pairs of rows whose likeness has the surprise that is needed."""
    counted, block = rows / chance.digit, max(_GAPS_AT_ONCE // rows.size, 1)
    low_bytes = np.ascontiguousarray((np.round(counted) % 256).astype(np.uint8).T)
    for start in range(0, len(rows), block):
        first, second = np.nonzero(np.triu(_worth_weighing(low_bytes[:, start:], block, chance), k=1))
        for part in range(0, len(first), _PAIRS_AT_ONCE):
            a, b = (places[part : part + _PAIRS_AT_ONCE] + start for places in (first, second))
            surprises = chance.surprises[np.maximum(chance.grain_of(rows[a]), chance.grain_of(rows[b]))]
            alike = _surprise(counted[a], counted[b], chance.windows, surprises) >= needed
            yield from zip(a[alike].tolist(), b[alike].tolist(), strict=True)


def evidence_for(a: Floats, b: Floats, names: tuple[str, ...], chance: Chance) -> str:
    """What two rows have in common, in words."""
    first, second = a[None] / chance.digit, b[None] / chance.digit
    gaps, count = (second - first)[0], len(names)
    differing = np.flatnonzero(np.abs(gaps) >= _SLACK)
    if not len(differing):
        return f"all {count} readings are identical"
    same = f"{count - len(differing)} of {count} readings are identical"
    most = max(3, 0.75 * len(differing))
    shifted, scaled = np.flatnonzero(_shifted(first, second)), np.flatnonzero(_scaled(first, second))
    near = np.flatnonzero(np.abs(gaps[differing]) < chance.windows[-1, differing] + _SLACK)
    if len(shifted) >= most:
        return f"{len(shifted)} of {count} readings differ by the same {(b - a)[shifted[0]]:+.4g}; {same}"
    if len(scaled) >= most and len(scaled) > len(near):
        ratio = np.median(b[scaled] / a[scaled])
        return f"{len(scaled)} of {count} readings are in the same ratio, {ratio:.3f}; {same}"
    examples = ", ".join(f"{names[n]} is {a[n]:.6g} and {b[n]:.6g}" for n in differing[:3])
    close = f" and {len(near)} more are within {WINDOWS[-1]} in the last digit" if len(near) > 2 else ""
    return f"{same}{close} ({examples})"


def _worth_weighing(columns: NDArray[np.uint8], block: int, chance: Chance) -> Flags:
    """A sieve over a block of rows against all: many readings are near, or differ as the one before does.

    This is the only quadratic step, so it works on single bytes. They wrap, which lets a few more through.
    """
    windows = chance.windows[-1].astype(np.uint8)[:, None, None]
    gaps = columns[:, None, :] - columns[:, :block, None]
    near = (gaps + windows <= 2 * windows).sum(axis=0, dtype=np.uint16)
    parallel = (np.diff(gaps, axis=0, prepend=np.uint8(0)) + np.uint8(1) <= 2).sum(axis=0, dtype=np.uint16)
    count = len(columns)
    return np.asarray((near >= math.ceil(_LEAST_ALIKE * count)) | (parallel >= math.ceil(0.45 * count)))


def _surprise(a: Floats, b: Floats, windows: Floats, surprises: Floats) -> Floats:
    """For each pair of rows, in digits, the surprise under the disguise that explains it best."""
    apart = np.abs(b - a)
    found = [_weighed(apart < windows[n] + _SLACK, surprises[:, n]) for n in range(len(WINDOWS))]
    for moved, worth in ((_shifted(a, b), surprises[:, 0]), (_scaled(a, b), surprises[:, 1])):
        # The shift or the factor is free to be anything, so the reading that fixes it tells nothing.
        cost = (moved * worth).max(axis=1) + _ways(a.shape[1])[(apart < _SLACK).sum(axis=1)] / 2
        found.append(_weighed(moved | (apart < _SLACK), worth) - cost)
    return np.asarray(np.max(found, axis=0))


def _shifted(a: Floats, b: Floats) -> Flags:
    changed = np.abs(b - a) >= _SLACK
    return changed & (np.abs(b - a - _median(b - a, changed)) < _SLACK)


def _scaled(a: Floats, b: Floats) -> Flags:
    changed = (np.abs(b - a) >= _SLACK) & (a != 0)
    factor = _median(b / np.where(changed, a, 1), changed)
    return np.asarray(changed & (np.abs(b - factor * a) < 1))


def _median(values: Floats, among: Flags) -> Floats:
    ordered = np.sort(np.where(among, values, 1e30), axis=1)
    return np.take_along_axis(ordered, np.maximum(among.sum(axis=1, keepdims=True) - 1, 0) // 2, axis=1)


def _weighed(alike: Flags, surprises: Floats) -> Floats:
    """The surprise of the readings that agree, less that of having picked them out."""
    count, columns = alike.sum(axis=1), alike.shape[1]
    total = (alike * surprises).sum(axis=1) - _ways(columns)[count]
    return np.where(count >= _LEAST_ALIKE * columns, total, -np.inf)


@cache
def _ways(columns: int) -> Floats:
    """By count, ln of the number of ways to choose that many readings."""
    return np.array([math.log(math.comb(columns, count)) for count in range(columns + 1)])
