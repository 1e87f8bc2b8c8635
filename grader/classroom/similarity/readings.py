"""A result's readings as flat rows of named numbers."""

import json
from itertools import pairwise

from grader.results import Numbers, Result

Readings = dict[str, list[dict[str, float]]]
"""By experiment, a row for each trial."""

_MOST_TRIALS = 12
_SERIES_POINTS = 48
"""Taken from all of a trial's time series together. Neighbouring points tell little that is new."""


def readings_of(result: Result) -> bytes:
    """`Readings` as JSON."""
    rows = {
        work.id: [_row(trial.readings) for trial in work.trials[:_MOST_TRIALS]] for work in result.experiments
    }
    return json.dumps(rows, sort_keys=True).encode()


def _row(readings: dict[str, Numbers]) -> dict[str, float]:
    row = {name: value for name, value in readings.items() if not isinstance(value, tuple)}
    series = {name: v for name, v in readings.items() if isinstance(v, tuple) and not _is_clock(v)}
    for name, values in series.items():
        stride = max(1, round(len(values) * len(series) / _SERIES_POINTS))
        row |= {f"{name}[{n + 1}]": v for n, v in enumerate(values) if v is not None and n % stride == 0}
    return {name: value for name, value in row.items() if abs(value) < 1e12}


def _is_clock(values: tuple[float | None, ...]) -> bool:
    """Times that the manual lays down are the same for everyone."""
    gaps = [b - a for a, b in pairwise(value for value in values if value is not None)]
    return bool(gaps) and gaps[0] >= 1 and gaps.count(gaps[0]) >= 0.8 * len(gaps)
