"""Finding the pairs of hand-ins whose readings are the same, or the same but for a light disguise."""

import json
import math
from array import array
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import combinations, compress

import numpy as np

from grader.classroom.records import Likeness
from grader.classroom.similarity.chance import chance_in
from grader.classroom.similarity.disguises import disguised, evidence_for
from grader.classroom.similarity.readings import Readings

ODDS_AGAINST_CHANCE = 10_000
"""Against any pair at all in the class being so alike by chance."""
ODDS_IF_IDENTICAL = 100
"""Less is asked when every reading of every trial is the same: there is no choice of disguise to pay for."""

_LEAST_READINGS = 4
_LEAST_SURPRISE = 1.0
"""For each reading of identical sheets. A class with few sheets like them understates their scatter."""
_ALL_PAIRS_UP_TO = 12
"""In a larger set of identical readings, each is paired with the first only."""


@dataclass
class _Rows:
    """Rows with the same readings, each a trial or all of a student's trials."""

    owners: list[str] = field(default_factory=list)
    trials: list[int] = field(default_factory=list)
    """0 for all of them."""
    values: "array[float]" = field(default_factory=lambda: array("d"))

    def add(self, owner: str, trial: int, values: Iterable[float]) -> None:
        self.owners.append(owner)
        self.trials.append(trial)
        self.values.extend(values)


def find_alike(readings: Iterable[tuple[str, bytes]]) -> list[Likeness]:
    """`readings` holds each hand-in's key, with what `readings_of` gave."""
    tables: dict[tuple[str, bool, tuple[str, ...]], _Rows] = defaultdict(_Rows)
    sizes: Counter[tuple[str, bool]] = Counter()
    for key, content in readings:
        experiments: Readings = json.loads(content)
        for experiment, trials in experiments.items():
            for number, names, values in _rows_of(trials):
                tables[experiment, bool(number), names].add(key, number, values)
                sizes[experiment, bool(number)] += 1
    found: dict[tuple[str, str, str], str] = {}
    # Whole sheets come first, as their evidence says the most.
    for (experiment, by_trial, names), rows in sorted(tables.items(), key=lambda table: table[0]):
        if len(names) >= _LEAST_READINGS and len(set(rows.owners)) > 1:
            for a, b, evidence in _alike_rows(rows, names, pairs=sizes[experiment, by_trial] ** 2 / 2):
                found.setdefault((experiment, a, b), evidence)
    return [
        Likeness(a=a, b=b, experiment=experiment, evidence=evidence)
        for (experiment, a, b), evidence in sorted(found.items())
    ]


def _rows_of(trials: list[dict[str, float]]) -> Iterator[tuple[int, tuple[str, ...], list[float]]]:
    """All the trials together, in an order that shuffling does not change; then each by itself."""
    ordered = sorted(trials, key=lambda trial: sum(trial.values()))
    yield 0, tuple(name for t in ordered for name in t), [value for t in ordered for value in t.values()]
    for number, trial in enumerate(trials, start=1):
        yield number, tuple(trial), list(trial.values())


def _alike_rows(rows: _Rows, names: tuple[str, ...], pairs: float) -> Iterator[tuple[str, str, str]]:
    values = np.frombuffer(rows.values).reshape(-1, len(names))
    chance = chance_in(values)
    twins: dict[bytes, list[int]] = defaultdict(list)
    for place, row in enumerate(np.round(values / chance.digit, 3)):
        twins[row.tobytes()].append(place)
    sets = list(twins.values())
    needed = math.log(pairs * ODDS_AGAINST_CHANCE)
    distinct = values[[places[0] for places in sets]]
    surprises = chance.surprises[:, 0].sum(axis=1)[chance.grain_of(distinct)]
    if rows.trials[0]:
        telling = surprises >= needed
    else:
        telling = np.maximum(surprises, _LEAST_SURPRISE * len(names)) >= math.log(pairs * ODDS_IF_IDENTICAL)
    matches = [pair for places in compress(sets, telling) for pair in _pairs_among(places)]
    for first, second in disguised(distinct, chance, needed):
        matches += [(a, b) for a in sets[first][:_ALL_PAIRS_UP_TO] for b in sets[second][:_ALL_PAIRS_UP_TO]]
    for a, b in (sorted(match, key=rows.owners.__getitem__) for match in matches):
        if rows.owners[a] != rows.owners[b]:
            where = f"trial {rows.trials[a]} and trial {rows.trials[b]}: " if rows.trials[a] else ""
            yield rows.owners[a], rows.owners[b], where + evidence_for(values[a], values[b], names, chance)


def _pairs_among(places: list[int]) -> Iterable[tuple[int, int]]:
    if len(places) <= _ALL_PAIRS_UP_TO:
        return combinations(places, 2)
    return ((places[0], other) for other in places[1:])
