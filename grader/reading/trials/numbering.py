"""Which trial each number belongs to, where its own table does not settle that."""

from collections import Counter
from collections.abc import Hashable
from dataclasses import replace

from grader.reading.layout.fields import Field, is_called_theoretical
from grader.reading.layout.page import is_even
from grader.reading.naming.candidates import Choices
from grader.reading.naming.groups import group_of
from grader.reading.naming.heading_scores import SURE
from grader.reading.naming.matcher import Matcher
from grader.reading.trials.repeated_readings import Terms, is_series, role_of, steady_runs

_TEMPERATURE = {"t", "temperature", "air", "water", "k", "c"}


def arrange_trials(choices: Choices, matcher: Matcher) -> tuple[list[Field], list[str]]:
    """The fields with their trials settled, and remarks on any that were reduced to one value."""
    fields = _with_subscripts_as_trials(choices, matcher)
    terms = {
        field.heading: found[0].term
        for field, found in choices.items()
        if found and found[0].score >= SURE - 0.1
    }
    fields, remarks = steady_runs(_without_tables_from_books(fields, terms), terms, matcher)
    readings = [terms[field.heading].id for field in fields if role_of(field, terms) == "reading"]
    if len(set(readings)) < len(readings):
        fields = _number_repeats(fields, terms, matcher)
    if len({field.table_key for field in fields if field.trials}) > 1 or any(
        field.is_counted for field in fields
    ):
        # Until the series is found, any long table may be it.
        lacks_its_series = "time" in matcher.experiment.readings and not any(one.times for one in fields)
        fields = _align(fields if lacks_its_series else _without_lookups(fields, terms), terms)
    return fields, remarks


def _with_subscripts_as_trials(choices: Choices, matcher: Matcher) -> list[Field]:
    """k1 and k2 are k in trials 1 and 2, where those are all the trials and k1 is nothing else."""
    families: dict[str, dict[Field, Field]] = {}
    for field, found in choices.items():
        if found or field.trials or field.trial or not field.heading.labels:
            continue
        first, *others = field.heading.labels
        if len(numbers := [word for word in first.words if word.isdecimal()]) == 1:
            heading = field.heading._replace(labels=(first.without_numbers, *others))
            for score, term in matcher.candidates(heading)[:1]:
                if score >= SURE and getattr(term.quantity, "final", False):
                    renamed = replace(field, heading=heading, trials=(int(numbers[0]),))
                    families.setdefault(term.id, {})[field] = renamed
    trials = (
        sorted({trial for field in choices if choices[field] for trial in field.trials}) if families else []
    )
    moved = {
        field: renamed
        for family in families.values()
        if sorted(one.trials[0] for one in family.values()) == trials
        for field, renamed in family.items()
    }
    return [moved.get(field, field) for field in choices]


def _without_tables_from_books(fields: list[Field], terms: Terms) -> list[Field]:
    """Properties against round temperatures, or one result for silver, copper and so on, are from a book."""
    tables: dict[Hashable, list[Field]] = {}
    for field in fields:
        tables.setdefault(field.table_key, []).append(field)
    copied: set[Field] = set()
    for table, own in tables.items():
        others = [terms[one.heading] for one in fields if one.table_key != table and role_of(one, terms)]
        for start, field in enumerate(own):
            rest = [one for one in own[start:] if one.is_counted or not one.trials]
            is_of_working = all(role_of(one, terms) != "reading" for one in rest[1:])
            if _is_an_index(field) and is_of_working and sum(term.role == "reading" for term in others) > 1:
                copied.update(rest)
        named = [one for one in own if role_of(one, terms)]
        is_a_list = all(one.has_named_rows or not (one.trials or one.trial or one.points) for one in named)
        if (
            is_a_list
            and sum(len(one.values) for one in named) > 2
            and len({one.heading_at for one in named}) == 1
        ):
            copied.update(
                one for one in named if role_of(one, terms) == "step" and terms[one.heading] in others
            )
    return [replace(field, is_background=True) if field in copied else field for field in fields]


def _is_an_index(field: Field) -> bool:
    numbers = field.numbers
    is_round = len(numbers) > 1 and is_even(numbers) and all(number % 5 == 0 for number in numbers)
    return is_round and not field.times and bool(field.heading.words) and field.heading.words <= _TEMPERATURE


def _without_lookups(fields: list[Field], terms: Terms) -> list[Field]:
    """A table with too many rows, and no readings, is copied from a book or made for a graph."""
    readings = [field for field in fields if role_of(field, terms) == "reading"]
    trials = len(
        {
            trial
            for field in readings
            for trial in (not (field.times or field.points) and field.trials) or [field.trial or 1]
        }
    )
    own = {field.table_key for field in readings}

    def is_lookup(field: Field) -> bool:
        table = field.table_key
        if not field.is_counted or field.times or table in own or not trials:
            return False
        return len(field.values) > trials + 1

    return [replace(field, is_background=True) if is_lookup(field) else field for field in fields]


def _number_repeats(fields: list[Field], terms: Terms, matcher: Matcher) -> list[Field]:
    """The same form filled in again, on another sheet or further down, holds further trials."""

    def key(field: Field) -> Hashable:
        start = field.times[0].number if field.times and field.times[0] and is_series(field, terms) else None
        return (
            terms[field.heading].id,
            field.heading.labels[:1],
            is_called_theoretical(field.heading),
            group_of(field, matcher),
            field.trial,
            start,
            field.trials[:1],
        )

    readings = [field for field in fields if role_of(field, terms) == "reading" and not field.is_clock]
    versions: dict[Hashable, list[Field]] = {}
    for field in readings:
        versions.setdefault(key(field), []).append(field)
    repeated = [found for found in versions.values() if len({tuple(field.numbers) for field in found}) > 1]
    is_a_run = (
        any(is_series(found[0], terms) for found in repeated) and len(repeated) == 1 and len(versions) < 8
    )
    if 2 * len(repeated) <= len(versions) and not is_a_run:
        return fields
    sheets = list(dict.fromkeys(field.sheet for field in max(repeated, key=len)))
    by_sheet = len(sheets) == len(max(repeated, key=len))
    counted = [field for field in fields if role_of(field, terms) in ("reading", "step")]
    total, seen = Counter(map(key, counted)), Counter[Hashable]()
    runs = {field: sheets.index(field.sheet) for field in fields if by_sheet and field.sheet in sheets}
    for field in counted if not by_sheet else ():
        if total[key(field)] > 1 and seen[key(field)] < len(max(repeated, key=len)):
            runs[field] = seen[key(field)]
        seen[key(field)] += 1
    return _renumbered(fields, runs, terms)


def _renumbered(fields: list[Field], runs: dict[Field, int], terms: Terms) -> list[Field]:
    def own(field: Field) -> tuple[int, ...]:
        return field.trials if field.trials and not is_series(field, terms) else ()

    held: dict[int, set[int]] = {run: set() for run in sorted(runs.values())}
    for field, run in runs.items():
        held[run].update(own(field) if role_of(field, terms) in ("reading", "step") else ())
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
        if role_of(field, terms) in ("reading", "step") and not is_series(field, terms):
            tables.setdefault(field.table_key, set()).update(field.trials)
            read.update(field.trials if role_of(field, terms) == "reading" else ())
    moves = {
        table: dict(zip(sorted(trials), sorted(read), strict=True))
        for table, trials in tables.items()
        if len(trials) == len(read) and trials != read
    }
    return [
        replace(field, trials=tuple(move.get(trial, trial) for trial in field.trials))
        if (move := moves.get(field.table_key))
        else field
        for field in fields
    ]
