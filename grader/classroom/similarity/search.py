"""Finding the pairs of hand-ins whose readings are the same, or the same but for a light disguise."""

import json
import math
from array import array
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import combinations, compress
from typing import NamedTuple

import numpy as np

from grader.classroom.records import Likeness
from grader.classroom.similarity.chance import Chance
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


Names = tuple[str, ...]


class _Trial(NamedTuple):
    names: Names
    values: Sequence[float]

    def only(self, wanted: set[str]) -> "_Trial":
        kept = [name in wanted for name in self.names]
        return _Trial(tuple(compress(self.names, kept)), array("d", compress(self.values, kept)))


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
    sheets: dict[str, dict[str, list[_Trial]]] = defaultdict(dict)
    known: dict[Names, Names] = {}
    for key, content in readings:
        experiments: Readings = json.loads(content)
        for experiment, trials in experiments.items():
            sheets[experiment][key] = [
                _Trial(known.setdefault(tuple(trial), tuple(trial)), array("d", trial.values()))
                for trial in trials
            ]
    return [
        Likeness(a=a, b=b, experiment=experiment, evidence=evidence)
        for experiment in sorted(sheets)
        for (a, b), evidence in sorted(_alike_sheets(sheets[experiment]).items())
    ]


def _alike_sheets(sheets: dict[str, list[_Trial]]) -> dict[tuple[str, str], str]:
    """Whole sheets come before single trials, and all their readings before some: that evidence says more."""
    views = [sheets]
    kinds = Counter(trial.names for trials in sheets.values() for trial in trials)
    if common := _common_readings(kinds):
        views.append({key: [trial.only(common) for trial in trials] for key, trials in sheets.items()})
    found: dict[tuple[str, str], str] = {}
    for rows_of, count in ((_whole_sheet, len(sheets)), (_each_trial, kinds.total())):
        for view in views:
            tables: dict[Names, _Rows] = defaultdict(_Rows)
            for key, trials in view.items():
                for number, row in rows_of(trials):
                    tables[row.names].add(key, number, row.values)
            for names, rows in tables.items():
                if len(names) >= _LEAST_READINGS and len(set(rows.owners)) > 1:
                    for a, b, evidence in _alike_rows(rows, names, pairs=count**2 / 2):
                        found.setdefault((a, b), evidence)
    return found


def _common_readings(kinds: Counter[Names]) -> set[str]:
    """What sheets share that do not all have the same readings, since a copy may add or leave out some."""
    ranked = [set(names) for names, _ in kinds.most_common()]
    common: set[str] = set()
    for names in ranked[1:]:
        narrower = (common or ranked[0]) & names
        if len(narrower) >= max(_LEAST_READINGS, len(ranked[0]) / 2):
            common = narrower
    return common


def _whole_sheet(trials: list[_Trial]) -> Iterable[tuple[int, _Trial]]:
    """All the trials as one row, in an order that shuffling them does not change."""
    ordered = sorted(trials, key=lambda trial: sum(trial.values))
    names = tuple(name for trial in ordered for name in trial.names)
    return [(0, _Trial(names, [value for trial in ordered for value in trial.values]))]


def _each_trial(trials: list[_Trial]) -> Iterable[tuple[int, _Trial]]:
    return enumerate(trials, start=1)


def _alike_rows(rows: _Rows, names: Names, pairs: float) -> Iterator[tuple[str, str, str]]:
    values = np.frombuffer(rows.values).reshape(-1, len(names))
    chance = Chance(values)
    twins: dict[bytes, list[int]] = defaultdict(list)
    for place, row in enumerate(np.round(values / chance.digit, 3)):
        twins[row.tobytes()].append(place)
    sets = list(twins.values())
    needed = math.log(pairs * ODDS_AGAINST_CHANCE)
    distinct = values[[places[0] for places in sets]]
    matches: list[tuple[int, int]] = []
    if len(sets) < len(values):
        surprises = chance.surprises[:, 0].sum(axis=1)[chance.grain_of(distinct)]
        if rows.trials[0]:
            telling = surprises >= needed
        else:
            telling = np.maximum(surprises, _LEAST_SURPRISE * len(names)) >= math.log(
                pairs * ODDS_IF_IDENTICAL
            )
        matches += [pair for places in compress(sets, telling) for pair in _pairs_among(places)]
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
