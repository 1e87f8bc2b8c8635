"""Which trial each number belongs to, where its own table does not settle that."""

from collections import Counter
from collections.abc import Hashable
from dataclasses import replace
from statistics import fmean

from grader.reading.choices import Choices
from grader.reading.fields import Field, Heading
from grader.reading.glossary import Glossary
from grader.reading.groups import group_of
from grader.reading.likeness import SURE
from grader.reading.page import is_even
from grader.reading.terms import Term

Terms = dict[Heading, Term]
"""What each heading most likely names."""

_FEWEST_LOGGED = 4
_MOST_TRIALS = 15  # a longer table of readings alone is a logger's, with or without its times
_STEADY = 0.02  # of the reading


def arrange_trials(choices: Choices, glossary: Glossary) -> tuple[list[Field], list[str]]:
    """The fields with their trials settled, and remarks on any that were reduced to one value."""
    fields = list(choices)
    terms = {
        field.heading: found[0].term
        for field, found in choices.items()
        if found and found[0].score >= SURE - 0.1
    }
    remarks: list[str] = []
    if any(field.times or field.is_mean or len(field.values) >= _MOST_TRIALS for field in fields):
        fields, remarks = _steady_runs(fields, terms, glossary)
    readings = [terms[field.heading].id for field in fields if _role(field, terms) == "reading"]
    if len(set(readings)) < len(readings):
        fields = _number_repeats(fields, terms, glossary)
    if len({(field.sheet, field.table) for field in fields if field.trials}) > 1 or any(
        field.is_counted for field in fields
    ):
        fields = _align(_without_lookups(fields, terms), terms)
    return fields, remarks


def _role(field: Field, terms: Terms) -> str | None:
    term = terms.get(field.heading)
    return term.role if term and not field.is_mean and not field.is_background else None


def _is_series(field: Field, terms: Terms) -> bool:
    return field.heading in terms and terms[field.heading].is_series


def _steady_runs(fields: list[Field], terms: Terms, glossary: Glossary) -> tuple[list[Field], list[str]]:
    """Readings that were taken again and again for one set of results stand for one trial."""
    most_results = max((len(field.values) for field in fields if _role(field, terms) == "step"), default=0)
    means = {(field.table, field.heading): field for field in fields if field.is_mean}
    has_series = "time" in glossary.experiment.readings
    reduced: dict[Field, Field | None] = {}
    for field in fields:
        if _role(field, terms) != "reading" or _is_series(field, terms) or len(field.numbers) < 2:
            continue
        is_long = len(field.values) >= (_FEWEST_LOGGED if field.times else _MOST_TRIALS)
        mean = means.get((field.table, field.heading))
        if (
            (field.times and has_series)
            or (is_long and 2 * most_results < len(field.values))
            or (mean and most_results < 2)
        ):
            reduced[field] = None if field.is_clock else _one_value(field, mean)
            reduced |= {mean: None} if mean else {}
    if not reduced:
        return fields, []
    tables = {(field.sheet, field.table) for field in reduced}
    summed_up = {
        terms[field.heading].id
        for field in fields
        if _role(field, terms) == "reading"
        and (field.sheet, field.table) not in tables
        and field.trial is None
    }
    kept = []
    for field in fields:
        new = reduced.get(field, field)
        is_spare = field in reduced and terms[field.heading].id in summed_up
        if (
            new
            and not is_spare
            and not (field.is_clock and not has_series and (field.sheet, field.table) in tables)
        ):
            kept.append(replace(new, is_mean=False) if (new.sheet, new.table) in tables else new)
    first = next(iter(reduced))
    return kept, [f"The readings in {first.cells} and beside it are one run. Their steady values were used."]


def _one_value(field: Field, mean: Field | None) -> Field:
    """The student's own mean, or else the mean of a steady run, or the end of one that was still settling."""
    last = [value for value in field.values if value.number is not None][-1]
    numbers = field.numbers
    if mean:
        last = mean.values[0]
    elif max(numbers) - min(numbers) <= _STEADY * abs(numbers[-1]):
        last = last._replace(number=float(f"{fmean(numbers):.6g}"), formula=None)
    return replace(field, values=(last,), trials=(), times=())


def _without_lookups(fields: list[Field], terms: Terms) -> list[Field]:
    """A table with too many rows, and no readings, is copied from a book or made for a graph."""
    readings = [field for field in fields if _role(field, terms) == "reading"]
    trials = len(
        {trial for field in readings for trial in (not field.times and field.trials) or [field.trial or 1]}
    )
    own = {(field.sheet, field.table) for field in readings}
    asked = {
        (one.sheet, one.table)
        for one in fields
        if one.heading in terms and getattr(terms[one.heading].quantity, "asked", False)
    }

    def is_lookup(field: Field) -> bool:
        table = field.sheet, field.table
        if not field.is_counted or field.times or table in own or not trials:
            return False
        return len(field.values) > trials + 1 or (table not in asked and _has_an_index(field, fields))

    return [replace(field, is_background=True) if is_lookup(field) else field for field in fields]


def _has_an_index(field: Field, fields: list[Field]) -> bool:
    """Whether its table starts with round numbers at even steps, as a table of properties does."""
    first = next(one for one in fields if one.table == field.table and one.sheet == field.sheet)
    return (
        len(first.numbers) > 1 and is_even(first.numbers) and all(number % 5 == 0 for number in first.numbers)
    )


def _number_repeats(fields: list[Field], terms: Terms, glossary: Glossary) -> list[Field]:
    """The same form filled in again, on another sheet or further down, holds further trials."""

    def key(field: Field) -> Hashable:
        start = field.times[0].number if field.times and field.times[0] and _is_series(field, terms) else None
        return (
            terms[field.heading].id,
            field.heading.labels[:1],
            group_of(field, glossary),
            field.trial,
            start,
            field.trials[:1],
        )

    readings = [field for field in fields if _role(field, terms) == "reading" and not field.is_clock]
    versions: dict[Hashable, list[Field]] = {}
    for field in readings:
        versions.setdefault(key(field), []).append(field)
    repeated = [found for found in versions.values() if len({tuple(field.numbers) for field in found}) > 1]
    is_series = (
        any(_is_series(found[0], terms) for found in repeated) and len(repeated) == 1 and len(versions) < 8
    )
    if 2 * len(repeated) <= len(versions) and not is_series:
        return fields
    sheets = list(dict.fromkeys(field.sheet for field in max(repeated, key=len)))
    by_sheet = len(sheets) == len(max(repeated, key=len))
    counted = [field for field in fields if _role(field, terms) in ("reading", "step")]
    total, seen = Counter(map(key, counted)), Counter[Hashable]()
    runs = {field: sheets.index(field.sheet) for field in fields if by_sheet and field.sheet in sheets}
    for field in counted if not by_sheet else ():
        if total[key(field)] > 1 and seen[key(field)] < len(max(repeated, key=len)):
            runs[field] = seen[key(field)]
        seen[key(field)] += 1
    return _renumbered(fields, runs, terms)


def _renumbered(fields: list[Field], runs: dict[Field, int], terms: Terms) -> list[Field]:
    def own(field: Field) -> tuple[int, ...]:
        return field.trials if field.trials and not _is_series(field, terms) else ()

    held: dict[int, set[int]] = {run: set() for run in sorted(runs.values())}
    for field, run in runs.items():
        held[run].update(own(field) if _role(field, terms) in ("reading", "step") else ())
    pairs = [(run, trial) for run, trials in held.items() for trial in sorted(trials) or [0]]
    numbers = {pair: number for number, pair in enumerate(pairs, start=1)}
    renumbered = []
    for field in fields:
        if field in runs and own(field):
            field = replace(
                field, trials=tuple(numbers.get((runs[field], t), t) for t in field.trials), trial=None
            )
        elif field in runs and len(held[runs[field]]) < 2:
            field = replace(field, trial=numbers[runs[field], min(held[runs[field]], default=0)])
        renumbered.append(field)
    return renumbered


def _align(fields: list[Field], terms: Terms) -> list[Field]:
    """Results numbered 1, 2 go with readings numbered 3, 4, if those are all the trials there are."""
    tables: dict[Hashable, set[int]] = {}
    read: set[int] = set()
    for field in fields:
        if _role(field, terms) in ("reading", "step") and not _is_series(field, terms):
            tables.setdefault((field.sheet, field.table), set()).update(field.trials)
            read.update(field.trials if _role(field, terms) == "reading" else ())
    moves = {
        table: dict(zip(sorted(trials), sorted(read), strict=True))
        for table, trials in tables.items()
        if len(trials) == len(read) and trials != read
    }
    return [
        replace(field, trials=tuple(move.get(trial, trial) for trial in field.trials))
        if (move := moves.get((field.sheet, field.table)))
        else field
        for field in fields
    ]
