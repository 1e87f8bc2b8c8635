"""What an experiment's blank sheet asks for, and what is already written in it."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from grader.reports.wording import sentence
from reference.experiment import Constant, Experiment, Option, Reading, Step
from reference.notation import figures, listing
from reference.quantities import Quantity
from reference.series import Series
from rubrics import Rubric

Written = float | str | None
Entered = Written | Sequence[float | None]

_USUAL_TRIALS = 5
_NOT_WRITTEN = re.compile(r"(?i)graph|viva|oral|(?:sample.?)?calculation")


@dataclass(frozen=True, kw_only=True)
class Filled:
    """What a student has entered for one experiment, by id. Numbers are in each quantity's declared unit."""

    trials: Sequence[Mapping[str, Entered]] = ()
    """Readings and steps. A time series, and its `time`, is a sequence with None for a gap."""
    averages: Mapping[str, Written] = field(default_factory=dict)
    rig: Mapping[str, Entered] = field(default_factory=dict)
    """Constants, and the choice for an option. What the rubric fixes stays as the rubric has it."""


@dataclass(frozen=True, kw_only=True)
class Row:
    id: str
    label: str
    symbol: str = ""
    unit: str = ""
    values: tuple[Written, ...]
    to_fill: bool = True
    choices: tuple[str, ...] = ()
    note: str = ""
    averaged: bool = False
    average: Written = None


@dataclass(frozen=True, kw_only=True)
class Form:
    """One sheet."""

    rubric: Rubric
    trials: tuple[int, ...]
    rig: tuple[Row, ...]
    readings: tuple[Row, ...]
    series: tuple[Row, ...]
    """The times first."""
    results: tuple[Row, ...]


def forms(rubric: Rubric, filled: Filled) -> list[Form]:
    """One form with a column for each trial; or, since a time series fills a table, a form for each trial."""
    count = max(rubric.settings.trials, len(filled.trials))
    if any(reading.series for reading in rubric.experiment.readings.values()):
        return [_form(rubric, filled, (n,), averaged=n == count) for n in range(1, count + 1)]
    return [_form(rubric, filled, tuple(range(1, max(count, _USUAL_TRIALS) + 1)), averaged=True)]


def written_answers(rubric: Rubric) -> list[str]:
    """The labels of the items that a person marks and that have no other place on the sheet."""
    return [
        marks.label or name.replace("_", " ")
        for name, marks in rubric.settings.manual.items()
        if not (rubric.graphs.get(name) or _NOT_WRITTEN.match(name))
    ]


def _form(rubric: Rubric, filled: Filled, numbers: tuple[int, ...], averaged: bool) -> Form:
    trials = [filled.trials[n - 1] if n <= len(filled.trials) else {} for n in numbers]
    entered = {name for trial in filled.trials for name, value in trial.items() if value is not None}
    either_or = _either_or(rubric.experiment)
    readings = _readings(rubric, {*entered, *either_or})
    steps = [
        step
        for name, step in rubric.experiment.steps.items()
        if name in {*entered, *filled.averages}
        or (step.asked and name not in rubric.setup.beyond_the_rig)
        or rubric.points[name]
        or rubric.average_points[name]
    ]

    def row(quantity: Quantity, averaged: bool = False) -> Row:
        written = _row(rubric, quantity, [_several(trial.get(quantity.id))[0] for trial in trials])
        note = either_or.get(quantity.id, "")
        return replace(written, note=note, averaged=averaged, average=filled.averages.get(quantity.id))

    def result(step: Step) -> Row:
        is_once = numbers[-1] > 1 and rubric.setup.needs_one_value(step.id)
        return replace(row(step, has_average(step)), note="Once will do" * is_once)

    def has_average(step: Step) -> bool:
        wanted = step.average and numbers[-1] > 1
        return averaged and bool(wanted or rubric.average_points[step.id] or step.id in filled.averages)

    timed: list[Reading | Step] = [*readings, *steps]
    return Form(
        rubric=rubric,
        trials=numbers,
        rig=(
            *(_constant(rubric, constant, filled) for constant in rubric.experiment.rig.values()),
            *(_option(rubric, option, filled) for option in rubric.experiment.options.values()),
        ),
        readings=tuple(row(reading) for reading in readings if not reading.series),
        series=_series(rubric, [quantity for quantity in timed if quantity.series], trials[0]),
        results=tuple(result(step) for step in steps if not step.series),
    )


def _row(rubric: Rubric, quantity: Quantity, values: Sequence[Written]) -> Row:
    label = sentence(quantity.label)
    for name, members in rubric.setup.groups.items():
        group = rubric.experiment.groups[name].label
        if quantity.id in members and group.lower() not in label.lower():
            label = f"{label} ({group})"
    return Row(
        id=quantity.id, label=label, symbol=quantity.symbol, unit=quantity.unit.text, values=tuple(values)
    )


def _several(entered: Entered) -> tuple[Written, ...]:
    return (
        (entered,) if entered is None or isinstance(entered, str | int | float) else tuple(entered) or (None,)
    )


def _readings(rubric: Rubric, wanted: set[str]) -> list[Reading]:
    """The declared readings, with the thermocouples that the rubric adds and without those that it drops."""
    experiment, groups = rubric.experiment, rubric.setup.groups
    used = {name for step in experiment.steps.values() for method in step.methods for name in method.names}
    used |= {member for members in groups.values() for member in members}
    dropped = {member for group in experiment.groups.values() for member in group.members} - used
    readings = [
        reading
        for name, reading in experiment.readings.items()
        if name in wanted or not (reading.optional or name in dropped)
    ]
    for name, members in groups.items():
        like = experiment.readings[experiment.groups[name].members[0]]
        readings += [_added(member, like) for member in members if member not in experiment.readings]
    return readings


def _either_or(experiment: Experiment) -> dict[str, str]:
    """A note for each reading that a student may give in place of another, such as a flow for each stream.

    These are the optional readings of a step's usual formula, and those of the method that does without them.
    """
    optional = {name for name, reading in experiment.readings.items() if reading.optional}
    usual = _readings_behind(experiment, (name for name, step in experiment.steps.items() if step.asked))
    notes: dict[str, str] = {}
    for step in experiment.steps.values():
        first, *others = step.methods
        if not (asked := first.needs & optional & usual):
            continue
        notes |= dict.fromkeys(asked, "If you measured it")
        for method in others:
            needs = _readings_behind(experiment, method.names)
            if method.accepted and method.label and not needs & optional:
                notes |= dict.fromkeys(asked, f"Leave empty if {method.label}")
                notes |= dict.fromkeys(needs - usual, f"Only if {method.label}")
    return notes


def _readings_behind(experiment: Experiment, names: Iterable[str]) -> set[str]:
    """The readings that these quantities come from, when every step follows its usual formula."""
    found, waiting = set(), set(names)
    while waiting:
        found.add(name := waiting.pop())
        if name in experiment.steps:
            waiting |= experiment.steps[name].methods[0].needs - found
        elif name in experiment.columns:
            waiting |= {experiment.columns[name].of} - found
    return found & experiment.readings.keys()


def _added(name: str, like: Reading) -> Reading:
    label = f"{like.label.rstrip('0123456789 ')} {name[1:]}"
    return Reading(id=name, label=label, symbol=f"{name[0]}_{name[1:]}", unit=like.unit, series=like.series)


def _series(
    rubric: Rubric, quantities: list[Reading | Step], trial: Mapping[str, Entered]
) -> tuple[Row, ...]:
    columns = {quantity.id: _several(trial.get(quantity.id)) for quantity in quantities}
    if clock := rubric.experiment.readings.get("time"):
        columns["time"] = _several(trial.get("time") or [clock.outside(t) for t in rubric.experiment.times])
    length = max(map(len, columns.values()), default=0)
    return tuple(
        _row(rubric, quantity, [*columns[quantity.id], *[None] * length][:length])
        for quantity in sorted(quantities, key=lambda quantity: quantity.id != "time")
    )


def _constant(rubric: Rubric, constant: Constant, filled: Filled) -> Row:
    value = rubric.setup.constants[constant.id]
    usual = tuple(
        float(f"{constant.outside(x):.12g}") for x in (value if isinstance(value, Series) else [value])
    )
    if constant.id not in rubric.setup.rig:
        if filled.rig.get(constant.id) is not None:
            return _row(rubric, constant, _several(filled.rig[constant.id]))
        if note := _why_open(rubric, constant, filled):
            # A value printed here would be read back as one that the student had stated.
            return replace(_row(rubric, constant, [None] * len(usual)), note=note)
    return replace(_row(rubric, constant, usual), to_fill=False)


def _why_open(rubric: Rubric, constant: Constant, filled: Filled) -> str:
    """What to tell the student about a constant that only they can supply; nothing if it is known."""
    for name, option in rubric.experiment.options.items():
        values = {choice: sets[constant.id] for choice, sets in option.choices.items() if constant.id in sets}
        if values and name in rubric.setup.rig:
            return ""
        if values and (not option.default or name in filled.rig):
            known = [
                f"{figures(constant.outside(value))} for {choice}"
                for choice, value in values.items()
                if not isinstance(value, Series)
            ]
            return f"If left empty, {listing(known, 'or')}" if known else f"Follows from the {option.label}"
    if constant.same_as:
        other = rubric.experiment.rig[constant.same_as]
        return "" if other.id in rubric.setup.rig else f"If left empty, the same as the {other.label}"
    return "Measure this on your rig" if constant.assumed_within else ""


def _option(rubric: Rubric, option: Option, filled: Filled) -> Row:
    label = sentence(option.label)
    if option.id in rubric.setup.rig:
        return Row(id=option.id, label=label, values=(rubric.setup.options[option.id],), to_fill=False)
    choice = _several(filled.rig.get(option.id))[0] or option.default
    return Row(
        id=option.id, label=label, values=(choice,), to_fill=not option.default, choices=tuple(option.choices)
    )
