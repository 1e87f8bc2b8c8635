"""Readings that were taken again and again for one set of results, by a logger or by hand."""

from dataclasses import replace
from itertools import groupby
from statistics import fmean

from grader.reading.layout.fields import Field, Heading
from grader.reading.layout.page import is_even
from grader.reading.naming.matcher import Matcher
from grader.reading.naming.terms import Term
from grader.reading.text.values import Value

Terms = dict[Heading, Term]
"""What each heading most likely names."""

_FEWEST_LOGGED = 4
_MOST_TRIALS = 15  # a longer table of readings alone is a logger's, with or without its times
_STEADY = 0.02  # of the reading


def role_of(field: Field, terms: Terms) -> str | None:
    term = terms.get(field.heading)
    return term.role if term and not field.is_mean and not field.is_background else None


def is_series(field: Field, terms: Terms) -> bool:
    return field.heading in terms and terms[field.heading].is_series


def steady_runs(fields: list[Field], terms: Terms, matcher: Matcher) -> tuple[list[Field], list[str]]:
    """The fields with each such run reduced to one value, and a remark if any was."""
    fields = _without_stopwatches(fields, terms, matcher)
    repeated = [field for field in fields if len(set(field.trials)) < len(field.trials)]
    if repeated:
        fields = [_one_for_each_trial(field) if field in repeated else field for field in fields]
    runs = _runs(fields, terms, matcher)
    if runs:
        fields = _reduced(fields, runs, terms)
    said = "The readings in {} and beside it were taken several times. Their steady values were used."
    return fields, [said.format(field.cells) for field in [*repeated, *runs][:1]]


def _without_stopwatches(fields: list[Field], terms: Terms, matcher: Matcher) -> list[Field]:
    """A time that each trial measures is no logger's clock, although it may rise from trial to trial."""
    if "time" in matcher.experiment.readings or not any(field.is_clock for field in fields):
        return fields
    readings = [field for field in fields if role_of(field, terms) == "reading"]
    varied = {
        field.table_key
        for field in readings
        if not (field.is_clock or terms[field.heading].quantity.is_temperature or _is_steady(field.numbers))
    }
    timed = {
        field.table_key
        for field in readings
        if field.is_clock and all(field.numbers) and len(field.values) < _MOST_TRIALS
        if field.table_key in varied or not is_even(field.numbers)
    }
    return [replace(one, times=(), is_clock=False) if one.table_key in timed else one for one in fields]


def _runs(fields: list[Field], terms: Terms, matcher: Matcher) -> list[Field]:
    has_series = "time" in matcher.experiment.readings
    most_results = max((len(field.values) for field in fields if role_of(field, terms) == "step"), default=0)
    if most_results > 1 and not any(field.times or len(field.values) >= _MOST_TRIALS for field in fields):
        return []
    columns = [
        field
        for field in fields
        if len(field.values) > 1 and role_of(field, terms) == "reading" and not is_series(field, terms)
    ]
    settings = [field for field in columns if not terms[field.heading].quantity.is_temperature]
    has_one_setting = bool(settings) and all(
        _is_steady(field.numbers) for field in settings if not field.is_clock
    )
    has_means = any(
        field.is_mean and field.heading == column.heading for field in fields for column in columns[:1]
    )
    if most_results == 1 and (has_one_setting or has_means):
        return columns
    return [
        field
        for field in columns
        if (field.times and has_series)
        or len(field.values) >= max(_FEWEST_LOGGED if field.times else _MOST_TRIALS, 2 * most_results + 1)
    ]


def _reduced(fields: list[Field], runs: list[Field], terms: Terms) -> list[Field]:
    tables = {field.table_key for field in runs}
    inside = [field for field in fields if field.table_key in tables]
    means = {field.heading: field for field in inside if field.is_mean}
    # A student who copies the steady values out of a log has said which they are.
    copied = {
        terms[field.heading].id
        for field in set(fields).difference(inside)
        if role_of(field, terms) == "reading" and field.trial is None
    }
    reduced: dict[Field, Field | None] = {mean: replace(mean, is_mean=False) for mean in means.values()}
    reduced |= {
        field: None for field in inside if field.is_clock and not any(is_series(one, terms) for one in inside)
    }
    for field in runs:
        if field.is_clock or field.heading in means or terms[field.heading].id in copied:
            reduced[field] = None
        else:
            reduced[field] = replace(field, values=(_steady_value(field.values),), trials=(), times=())
    return [kept for field in fields if (kept := reduced.get(field, field))]


def _one_for_each_trial(field: Field) -> Field:
    rows = groupby(zip(field.trials, field.values, strict=True), key=lambda row: row[0])
    values = {trial: _steady_value(tuple(value for _, value in run)) for trial, run in rows}
    return replace(field, values=tuple(values.values()), trials=tuple(values), times=())


def _steady_value(values: tuple[Value, ...]) -> Value:
    """The mean of a steady run, or the end of one that was still settling."""
    read = [value for value in values if value.number is not None]
    numbers = [value.number for value in read if value.number is not None]
    if len(set(numbers)) < 2 or not _is_steady(numbers):
        return (read or values)[-1]
    return read[-1]._replace(number=float(f"{fmean(numbers):.6g}"), formula=None)


def _is_steady(numbers: list[float]) -> bool:
    return not numbers or max(numbers) - min(numbers) <= _STEADY * abs(numbers[-1])
