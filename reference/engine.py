"""Working an experiment through: a rig and one trial's readings in, every step out."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from itertools import dropwhile
from typing import NamedTuple, TypeVar

from reference.experiment import Experiment, Method, Step
from reference.formulas import NO_VALUE, Values
from reference.notation import listing
from reference.properties import OutsideTableError
from reference.quantities import Quantity
from reference.series import GAP, Series, Value
from reference.units import ZERO_CELSIUS

T = TypeVar("T")


@dataclass(frozen=True, eq=False)
class Setup:
    """An experiment as one lab runs it. Each mapping holds only what differs from the declaration."""

    experiment: Experiment
    rig: Mapping[str, Value | str] = field(default_factory=dict)
    """Constants, and the choice for each option."""
    members: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    accepted: Mapping[str, Mapping[str, bool]] = field(default_factory=dict)
    """By step, whether each method is accepted."""
    preferred: Mapping[str, str] = field(default_factory=dict)
    """By step, the method to try first."""

    @cached_property
    def options(self) -> dict[str, str]:
        return {
            name: str(self.rig.get(name) or option.default or next(iter(option.choices)))
            for name, option in self.experiment.options.items()
        }

    @cached_property
    def constants(self) -> dict[str, Value]:
        chosen: dict[str, Value] = {}
        for name, choice in self.options.items():
            chosen |= self.experiment.options[name].choices[choice]
        chosen |= {name: value for name, value in self.rig.items() if not isinstance(value, str)}
        values: dict[str, Value] = {}
        for name, constant in self.experiment.rig.items():
            values[name] = chosen.get(name, values[constant.same_as] if constant.same_as else constant.value)
        return values

    @cached_property
    def groups(self) -> dict[str, tuple[str, ...]]:
        """A reading that has been moved to one group leaves the group that the manual has it in."""
        moved = {member for members in self.members.values() for member in members}
        return {
            name: self.members.get(name) or tuple(member for member in group.members if member not in moved)
            for name, group in self.experiment.groups.items()
        }

    @cached_property
    def measured(self) -> dict[str, Quantity]:
        """What each reading is. An extra thermocouple is measured like the rest of its group."""
        groups = self.experiment.groups
        extra = {member: groups[name] for name, members in self.groups.items() for member in members}
        return {**extra, **self.experiment.readings}

    @cached_property
    def methods(self) -> dict[str, tuple[Method, ...]]:
        """Each step's accepted methods. The first whose inputs are all there gives the expected value."""
        rulings = tuple((name, tuple(methods.items())) for name, methods in self.accepted.items())
        return _accepted(self.experiment, tuple(self.options.items()), rulings, tuple(self.preferred.items()))

    def rests_on_the_rig(self, step: str) -> bool:
        """Whether a step takes no reading, so that no trial can change it."""
        rig, steps = self.experiment.rig, self.experiment.steps
        return all(name in rig or name in steps for name in self.experiment.sources(step))

    def needs_one_value(self, step: str) -> bool:
        """Whether a step need not be written for each trial."""
        return self.experiment.steps[step].once or self.rests_on_the_rig(step)

    @cached_property
    def beyond_the_rig(self) -> frozenset[str]:
        """The steps that need, say, a seventh thermocouple or position where the rig has five."""
        sizes = {name: len(value) for name, value in self.constants.items() if isinstance(value, Series)}
        sizes |= {name: len(members) for name, members in self.groups.items() if members}

        def overreaches(method: Method, ops: tuple[str, ...]) -> bool:
            return any(op in ops and place > sizes.get(name, place) for op, name, place in _places(method))

        beyond: set[str] = set()
        steps = self.experiment.steps
        for name in _from_first_place(self.experiment):
            # The first few of a shorter group are still a group, unless the step is about the last of them.
            is_about_one = any(overreaches(method, ("item",)) for method in steps[name].methods)
            if all(
                method.needs & beyond or (is_about_one and overreaches(method, ("item", "upto")))
                for method in self.methods[name]
            ):
                beyond.add(name)
        return frozenset(beyond)


def _places(method: Method) -> list[tuple[str, str, float]]:
    """Each `item` and `upto` in it, with the list that it looks into and how far."""
    return [
        (part.op, part.args[0].name, part.args[1].number)
        for part in method.formula.walk()
        if part.op in ("item", "upto")
    ]


@lru_cache(maxsize=256)
def _from_first_place(experiment: Experiment) -> list[str]:
    """The steps from the first that picks from a list. Most experiments have none."""
    steps = experiment.steps
    return list(dropwhile(lambda name: not any(map(_places, steps[name].methods)), steps))


_Pairs = tuple[tuple[str, T], ...]
"""A mapping that can be the key of a cache."""


@lru_cache(maxsize=256)
def _accepted(
    experiment: Experiment, options: _Pairs[str], rulings: _Pairs[_Pairs[bool]], preferred: _Pairs[str]
) -> dict[str, tuple[Method, ...]]:
    accepted = {}
    for name, step in experiment.steps.items():
        standard, *others = step.methods
        called_for = [m for m in others if m.when and m.when.items() <= set(options)]
        usual = [*(called_for or [standard]), *(m for m in others if m.accepted and not m.when)]
        ruled = dict(dict(rulings).get(name, ()))
        methods = [m for m in dict.fromkeys([*usual, *step.methods]) if ruled.get(m.name, m in usual)]
        accepted[name] = tuple(sorted(methods, key=lambda method: (name, method.name) not in preferred))
    return accepted


class Gap(NamedTuple):
    """Why a step has no value."""

    absent: tuple[str, ...] = ()
    """The readings that it lacks."""
    impossible: str = ""
    at_zero: bool = False
    """What is impossible is to divide by a zero, or the like, as in a trial at no load."""

    def __str__(self) -> str:
        if self.impossible:
            return self.impossible
        if self == BEYOND_THE_RIG:
            return "This rig has too few measuring points to give it."
        if len(self.absent) == 1:
            return f"The reading {self.absent[0]} is missing."
        return f"The readings {listing(self.absent)} are missing."


BEYOND_THE_RIG = Gap()


@dataclass(frozen=True)
class Solution:
    values: dict[str, Value]
    """The constants, readings and groups, and each step that has a value."""
    methods: dict[str, Method]
    """How each step was worked out. A step that was given is not here."""
    gaps: dict[str, Gap]
    """The steps that the readings cannot give, even if given instead, and any impossible reading."""


def starting_values(setup: Setup, readings: Values) -> dict[str, Value]:
    """The constants, the readings, and each group that has a member among them."""
    values = {**setup.constants, **readings}
    for name, members in setup.groups.items():
        if not readings.keys().isdisjoint(members):
            found = [readings.get(member, GAP) for member in members]
            # Of thermocouples read against time, a group holds the last, steady readings.
            values[name] = Series([(v.present() or [GAP])[-1] if isinstance(v, Series) else v for v in found])
    return values


def evaluate(method: Method, values: Values) -> Value:
    """What `method` gives: the middle of its range, if it has one. Raises one of `NO_VALUE` if nothing."""
    value: Value = method.formula.evaluate(values)
    if method.to:
        value = (value + method.to.evaluate(values)) / 2
    if isinstance(value, float) and not math.isfinite(value):
        raise ValueError("not a finite number")
    return value


def work_out(setup: Setup, readings: Values, given: Values | None = None) -> Solution:
    """Solve one trial. A step in `given` takes that value only if the readings cannot give one."""
    solution = Solution(starting_values(setup, readings), {}, {})
    _set_aside_impossible(setup, solution)
    for name, step in setup.experiment.steps.items():
        if gap := _work_step(setup, step, solution):
            solution.gaps[name] = gap
            if given and name in given:
                solution.values[name] = given[name]
    return solution


def _set_aside_impossible(setup: Setup, solution: Solution) -> None:
    for name, reading in setup.experiment.readings.items():
        value = solution.values.get(name) if reading.is_temperature else None
        if isinstance(value, float) and value < -ZERO_CELSIUS * reading.in_celsius:
            for spoilt in (name, *(group for group, members in setup.groups.items() if name in members)):
                solution.gaps[spoilt] = Gap(impossible=f"The reading {name} is below absolute zero.")
                solution.values.pop(spoilt, None)


def _work_step(setup: Setup, step: Step, solution: Solution) -> Gap | None:
    values = solution.values
    if step.id in setup.beyond_the_rig:
        return BEYOND_THE_RIG
    for method in setup.methods[step.id]:
        if values.keys() >= method.needs:
            try:
                for test, otherwise in step.requires:
                    if all(name in values for name in test.names) and not test.evaluate(values):
                        return Gap(impossible=otherwise)
                values[step.id] = evaluate(method, values)
            except NO_VALUE as error:
                at_zero = isinstance(error, ZeroDivisionError) or any(values[n] == 0 for n in method.names)
                covered = f" {error}" if isinstance(error, OutsideTableError) else ""
                return Gap(impossible=_no_value(setup, step, solution) + covered, at_zero=at_zero)
            solution.methods[step.id] = method
            return None
    gaps = [_gap(setup, method, solution) for method in setup.methods[step.id]]
    optional = {name for name, reading in setup.experiment.readings.items() if reading.optional}
    # With one stream's flow given, it is the other's that is missing, and not a flow for both.
    is_begun = not optional.isdisjoint(values)
    return min(gaps, key=lambda gap: not (is_begun or optional.isdisjoint(gap.absent)))


def _gap(setup: Setup, method: Method, solution: Solution) -> Gap:
    absent: list[str] = []
    for name in method.names:
        if name not in solution.values:
            lacking = column.of if (column := setup.experiment.columns.get(name)) else name
            gap = solution.gaps.get(lacking) or Gap(_readings_behind(setup, lacking, solution))
            if gap.impossible:
                return gap
            absent += gap.absent
    return Gap(tuple(dict.fromkeys(absent)))


def _readings_behind(setup: Setup, name: str, solution: Solution) -> tuple[str, ...]:
    """A step that follows from a given one has no gap of its own, and yet makes no column."""
    sources = setup.experiment.sources(name) if name in setup.experiment.steps else ()
    behind = [absent for one in sources if one in solution.gaps for absent in solution.gaps[one].absent]
    return tuple(behind) or setup.groups.get(name) or (name,)


def _no_value(setup: Setup, step: Step, solution: Solution) -> str:
    if not step.methods[0].needs.isdisjoint(setup.experiment.columns):
        return f"The {step.label} needs two or more trials with different readings."
    taken = {*setup.experiment.readings, *setup.groups} & solution.values.keys()
    sources = [name for name in setup.experiment.sources(step.id) if name in taken]
    readings = [member for name in sources for member in setup.groups.get(name, (name,))]
    return f"These readings give no {step.label}: check {listing(readings or ['the rig'])}."
