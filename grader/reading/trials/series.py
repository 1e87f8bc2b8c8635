"""Readings against time: blocks joined end to end, in order, on one list of times."""

import itertools
from collections.abc import Iterable
from statistics import median

from grader.reading.naming.matches import Match
from grader.reading.naming.scales import log_distance
from grader.reading.submission import Entry
from reference.experiment import Experiment
from reference.units import TIME, Unit

Columns = dict[str, tuple[Entry | None, ...]]

_SECONDS = Unit("s", TIME)
_TIME_OF_DAY = 3600  # s; a series that starts later than this was timed by the clock on the wall


def join_series(
    matches: Iterable[Match], experiment: Experiment
) -> tuple[dict[int | None, Columns], list[str]]:
    """Each trial's series, under None if the sheet gives no trial, and remarks on how the times were read."""
    matches = list(matches)
    clocks = [one for one in matches if one.term.id == "time"]
    remarks: list[str] = []
    times = {
        (clock.field.sheet, value.at): entry
        for clock in clocks
        for value, entry in zip(
            clock.field.values, _times(clock, clocks[0], experiment, remarks), strict=True
        )
    }
    rows: dict[int | None, dict[float, dict[str, Entry]]] = {}
    for one in matches:
        for value, when in zip(one.field.values, one.field.times, strict=True) if one not in clocks else ():
            time = times.get((one.field.sheet, when.at)) if when else None
            if time and time.number is not None:
                seconds = experiment.readings["time"].inside(time.number, time.unit)
                row = rows.setdefault(one.field.trial, {}).setdefault(seconds, {"time": time})
                row.setdefault(one.term.id, one.entry(value))
    return {trial: _columns([found[key] for key in sorted(found)]) for trial, found in rows.items()}, remarks


def _columns(rows: list[dict[str, Entry]]) -> Columns:
    names = dict.fromkeys(name for row in rows for name in row)
    return {name: tuple(row.get(name) for row in rows) for name in names}


def _past_twelve(before: float, time: float) -> float:
    """A time on a clock that goes from 12:59 to 1:00, counted on from the time before it."""
    half_a_day = 12 * (3600 if before > 24 * 60 else 60)
    return time + half_a_day * (before >= half_a_day and before - time > 0.9 * half_a_day)


def _times(clock: Match, first: Match, experiment: Experiment, remarks: list[str]) -> list[Entry]:
    entries = [clock.entry(value) for value in clock.field.values]
    numbers = clock.field.numbers
    if len(numbers) < 2 or not first.field.numbers:
        return entries
    if clock.field.values[-1].is_clock and len(numbers) == len(entries):
        numbers = list(itertools.accumulate(numbers, _past_twelve))
        entries = [entry._replace(number=number) for entry, number in zip(entries, numbers, strict=True)]
    spacing = median(after - before for before, after in itertools.pairwise(numbers))
    if clock.field.values[-1].is_clock:
        # A spreadsheet takes 0:10 for ten minutes, and a student may mean ten seconds by it.
        usual = experiment.times[1] - experiment.times[0] if len(experiment.times) > 1 else spacing
        scale = min((1, 60, 1 / 60), key=lambda scale: log_distance(spacing * scale, usual))
        start = first.field.numbers[0] if first.field.numbers[0] * scale >= _TIME_OF_DAY else 0
        entries = (
            [
                entry._replace(number=round((entry.number - start) * scale, 3), unit=_SECONDS)
                for entry in entries
                if entry.number is not None
            ]
            if len(numbers) == len(entries)
            else entries
        )
        spacing *= scale
    for index in range(1, len(entries) - 1):
        before, time, after = (entry.number or 0 for entry in entries[index - 1 : index + 2])
        if time == before and after - before == 2 * spacing:
            entries[index] = entries[index]._replace(number=before + spacing)
            remarks.append(
                f"{entries[index].cell} repeats the time {time:g}. It was read as {before + spacing:g}."
            )
        elif before < after and not before <= time <= after:
            remarks.append(
                f"{entries[index].cell} is out of order: the times round it are {before:g} and {after:g}."
            )
    return entries
