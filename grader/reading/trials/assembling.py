"""Putting matched fields together as an attempt: its trials, its averages and its rig."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import chain

from grader.reading.naming.groups import regrouped
from grader.reading.naming.matcher import Matcher
from grader.reading.naming.matches import Match
from grader.reading.submission import Attempt, Entry, Trial
from grader.reading.trials.conversions import is_in
from grader.reading.trials.series import join_series
from reference.experiment import Experiment, Step
from reference.units import ZERO_CELSIUS

STANDS_IN = "it restates this, which is not on the sheet"

_ByTrial = dict[str, dict[int | None, Entry]]

_FROM_EMPTY_CELLS = (None, 0, 273, ZERO_CELSIUS)


def assemble(matches: list[Match], matcher: Matcher, options: Mapping[str, str]) -> Attempt:
    experiment = matcher.experiment
    matches = [one for one in matches if not one.is_copy]
    timed = [one for one in matches if one.term.is_series]
    plain = [
        one for one in matches if not one.term.is_series and not one.field.is_mean and not one.is_average
    ]
    series, remarks = join_series(timed, experiment)
    readings, steps = (
        _by_trial(one for one in plain if one.term.role == role) for role in ("reading", "step")
    )
    numbers = {trial for trial in chain(*readings.values(), series) if trial}
    numbers |= _worked_without_readings(steps, numbers, experiment)
    stated = {name: found[None] for name, found in steps.items() if None in found}
    for name, found in steps.items():
        if experiment.steps[name].is_constant and len(found) == 1:
            stated[name] = found.pop(next(iter(found)))
    trials = [
        Trial(
            number,
            # A reading that stands alone serves in every trial, unless the trials have their own.
            {name: entry for name, found in readings.items() if (entry := _serving(found, number))},
            {name: found[number] for name, found in steps.items() if number in found},
            series.get(number) or (series.get(None, {}) if number == min(numbers, default=1) else {}),
        )
        for number in sorted(numbers) or [1]
    ]
    return Attempt(
        experiment.id,
        tuple(trials),
        averages={
            one.term.id: one.entry(one.field.values[0])
            for one in reversed(matches)
            if one.term.role == "step" and (one.is_average or one.field.is_mean)
        },
        stated=stated,
        rig={
            one.term.id: _constant(one)
            for one in matches
            if one.term.role == "constant" and one.field.numbers
        },
        options=options,
        groups=regrouped(plain + timed, matcher),
        remarks=(*remarks, *(one.remark for one in matches if one.remark)),
    )


def _by_trial(matches: Iterator[Match]) -> _ByTrial:
    found: _ByTrial = {}
    for one in matches:
        entries = found.setdefault(one.term.id, {})
        for trial, entry in zip(one.field.trials or [one.field.trial], one.entries(), strict=False):
            entries.setdefault(trial, entry)
    return found


def _worked_without_readings(steps: _ByTrial, read: set[int], experiment: Experiment) -> set[int]:
    """Beside trials that have readings, another needs a result of its own.

    The formulas in a form's unused rows still show something, and a table of properties has rows too.
    """
    return {
        trial
        for name, entries in steps.items()
        for trial in entries.keys() - read
        if trial
        and (not read or (experiment.steps[name].asked and entries[trial].number not in _FROM_EMPTY_CELLS))
    }


def _serving(entries: dict[int | None, Entry], trial: int) -> Entry | None:
    return entries.get(trial) or (entries.get(None) if len(entries) == 1 else None)


def _constant(one: Match) -> tuple[Entry, ...]:
    is_list = one.term.is_list
    values = [value for value in one.field.values if value.number is not None]
    return tuple(map(one.entry, values if is_list else values[:1]))


def with_stand_ins(matches: list[Match], matcher: Matcher) -> list[Match]:
    """Second uses of a field: `t_f = t_8` is a reading and a step, and a radius gives the diameter."""
    present = {one.term.id for one in matches}
    groups = {**matcher.rubric.setup.groups, **regrouped(matches, matcher)}
    found = list(matches)
    for step, restated in _restatements(matcher.experiment):
        name, members = step.id, groups.get(restated, (restated,))
        source = matcher.by_id.get(members[0]) if len(members) == 1 else None
        if source is None or (name in present) == (source.id in present):
            continue
        for one in (one for one in matches if not one.is_average):
            if one.term.id == name and source.role == "constant":
                found[found.index(one)] = replace(one, term=replace(source, factor=2.0))
            elif one.term.id == name and (source.role == "reading" or matcher.rubric.points[source.id]):
                unit = one.unit or (None if step.in_celsius else step.unit)
                found.append(replace(one, term=source, unit=unit, why=STANDS_IN))
            elif one.term.id == source.id and step.asked and _shows(one, step):
                found.append(replace(one, term=matcher.by_id[name], is_copy=False))
    return found


def _restatements(experiment: Experiment) -> list[tuple[Step, str]]:
    """Each step that may only restate one quantity (in kelvin, as its mean, halved), and that one."""
    found = []
    for step in experiment.steps.values():
        formula = step.methods[0].formula
        if formula.op == "/" and formula.args[0].name in experiment.rig and formula.args[1].number == 2:
            formula = formula.args[0]
        while formula.op in ("kelvin", "mean"):
            formula = formula.args[0]
        found += [(step, formula.name)] if formula.op == "name" else []
    return found


def _shows(one: Match, step: Step) -> bool:
    """Whether a reading is in the step's unit, or its heading says more than a thermocouple's number."""
    if not step.is_temperature:
        return one.term.role == "reading" and is_in(one, step.unit) and not is_in(one, one.term.quantity.unit)
    if not step.in_celsius:
        return one.unit is not None and not one.unit.zero
    return any(label.point is None and label.is_known for label in one.field.heading.labels[:1])
