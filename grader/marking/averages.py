"""Judging the values that sum up all the trials."""

import math
from collections.abc import Iterator, Mapping
from itertools import chain, combinations, takewhile
from statistics import fmean

from grader.marking.marks import Mark
from grader.marking.verdicts import decide, judge_error, readings_of, take
from grader.marking.ways import Mean, Way, Written
from grader.marking.working import Working
from grader.reading.submission import Entry
from reference.engine import work_out
from reference.experiment import Step
from reference.notation import plain_symbol
from reference.series import Value

_MOST_TO_CHOOSE_FROM = 6
"""Among more trials than this, the mean of some few would come close to any number."""


def judge_overall(
    step: Step, entry: Entry | None, trials: list[Working], earlier: Mapping[str, Way]
) -> tuple[Mark, Written | None]:
    """`earlier` has the values that the sheet gives for all the trials in the steps before this."""
    trials = [trial for trial in trials if not (step.id in trial.idle and step.id in trial.solution.gaps)]
    truths = _truths(step, trials)
    mark = Mark(step, None, "wrong", step.unit, entry, expected=fmean(truths) if truths else None)
    gaps = [trial.solution.gaps[step.id] for trial in trials if step.id in trial.solution.gaps]
    if entry is None:
        mark.verdict, mark.note = "missing", f"The average of {plain_symbol(step.symbol)} is missing."
        return mark, None
    if len(gaps) == len(trials):
        mark.verdict, mark.expected = "not_checkable", None
        mark.note = str(gaps[0]) if gaps else "It has no trials."
        return mark, None if entry.number is None else take(mark, readings_of(step, entry)[0])
    if entry.number is None:
        judge_error(mark, entry)
        return mark, None
    meanings = readings_of(step, entry, mark.expected)
    column = next((trial.written[step.id].unit for trial in trials if step.id in trial.written), None)
    if column and not entry.unit:
        meanings.insert(0, Written(step, entry.number, column))
    written = decide(
        mark, meanings, _ways(step, trials, earlier), trials[0].tolerances[step.id], mark.expected
    )
    if mark.number_is_wrong and gaps and len(truths) < len(trials):
        mark.verdict, mark.number_is_wrong, mark.note = "not_checkable", False, str(gaps[0])
    return mark, written


def _truths(step: Step, trials: list[Working]) -> list[float]:
    return [value for trial in trials if isinstance(value := trial.solution.values.get(step.id), float)]


def _ways(step: Step, trials: list[Working], earlier: Mapping[str, Way]) -> Iterator[Way]:
    yield from _means(step, trials)
    loaded = [trial for trial in trials if step.id not in trial.idle]
    if len(loaded) < len(trials):
        yield from _means(step, loaded)
    if step.once:
        yield from chain.from_iterable(trial.sources(step.id) for trial in loaded)
        yield from _of_the_closest(step, loaded)
        yield from _from_mean_readings(step, loaded, earlier)
        return
    # An average worked out from an earlier average carries that one's mistake.
    behind = trials[0].setup.experiment.sources(step.id)
    if slipped := {name for name, way in earlier.items() if name in way.faults and name in behind}:
        yield from (way for way in _from_mean_readings(step, loaded, earlier) if way.faults & slipped)


def _means(step: Step, trials: list[Working]) -> Iterator[Way]:
    yield Way(fmean(_truths(step, trials)))
    shown = [trial for trial in trials if step.id in trial.written]
    own = [trial.as_written(step.id) for trial in shown]
    if any(way.value for way in own):
        mean = Mean(own)
        yield mean
        # Whatever sign or scale each trial was taken to have, the student averaged the numbers as written.
        entries = [trial.marks[step.id].entry for trial in shown]
        numbers = [entry.number or 0.0 for entry in entries if entry]
        value = step.inside(fmean(numbers), shown[0].written[step.id].unit)
        if not math.isclose(value, mean.value):
            yield Way(value, mean.faults, mean.leeway)
    possible = [sources for trial in trials if (sources := trial.sources(step.id))]
    for index in range(max(map(len, possible), default=0)):
        yield Mean([sources[min(index, len(sources) - 1)] for sources in possible])


def _of_the_closest(step: Step, trials: list[Working]) -> Iterator[Way]:
    """The mean of the trials that agree, such as concordant titres, without the highest or the lowest."""
    own = [sources[0] for trial in trials if (sources := trial.sources(step.id))]
    own.sort(key=lambda way: way.value)
    for first, last in combinations(range(len(own)), 2) if len(own) <= _MOST_TO_CHOOSE_FROM else ():
        yield Mean(own[first : last + 1])


def _from_mean_readings(step: Step, trials: list[Working], earlier: Mapping[str, Way]) -> list[Way]:
    """Working once through, with the averaging done at the readings or at any step on the way."""
    taken: dict[str, list[Value]] = {}
    for name, value in chain.from_iterable(trial.readings.items() for trial in trials):
        taken.setdefault(name, []).append(value)
    readings = {name: sum(values, 0.0) / len(values) for name, values in taken.items()}
    setup = trials[0].setup
    working = Working(0, setup, trials[0].tolerances, readings, work_out(setup, readings))
    for name in takewhile(lambda name: name != step.id, setup.experiment.steps):
        working.unshown(setup.experiment.steps[name])
        if name in earlier:
            working.offer(name, earlier[name])
        if own := [trial.as_written(name) for trial in trials if name in trial.written]:
            working.offer(name, Mean(own))
    return working.ways(step)
