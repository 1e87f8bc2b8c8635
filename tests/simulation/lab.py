"""An experiment as a student knows it: what to read, and the working to follow.

A formula is a Python expression over the readings, the rig, earlier steps and `Habits.names`.
"""

import math
import random
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache

AVERAGE = "average_"


@dataclass(frozen=True)
class Step:
    id: str
    heading: str
    formula: str
    relative: float = 0.01
    absolute: float = 0.0
    asked: bool = True
    """The manual's own tables have a place for it."""
    temperature: bool = False
    """Written to so many decimals, not to so many figures."""

    @property
    def is_average(self):
        return self.id.startswith(AVERAGE)

    @property
    def inputs(self):
        return compiled(self.formula).co_names


@cache
def compiled(formula):
    return compile(formula, formula, "eval")


def temperature(id, heading, formula, absolute=0.3, asked=True):
    return Step(id, heading, formula, 0.0, absolute, asked, temperature=True)


def working(id, heading, formula, relative=0.01):
    """A step that the manual's tables leave out."""
    return Step(id, heading, formula, relative, asked=False)


def average(id, heading, relative=0.01, absolute=0.0, asked=True):
    """The mean of a step over the trials. In its formula a step stands for the whole column."""
    return Step(AVERAGE + id, f"Average {heading}", f"mean(*{id})", relative, absolute, asked)


@dataclass(frozen=True)
class Method:
    """Another way that is right too."""

    name: str
    formulas: dict[str, str] = field(default_factory=dict)
    headings: dict[str, str] = field(default_factory=dict)
    hidden: tuple[str, ...] = ()


def method(name, /, **formulas):
    return Method(name, formulas)


@dataclass(frozen=True)
class Readings:
    """What one student noted at the bench, in the units of the headings."""

    trials: list[dict[str, float]]
    series: dict[str, list[float]] = field(default_factory=dict)
    rig: dict[str, float] = field(default_factory=dict)
    """Constants that differ from bench to bench, in SI."""
    stated: dict[str, float | str] = field(default_factory=dict)
    """Lines for the top of the sheet that tell the marker of those constants."""


@dataclass(frozen=True, kw_only=True)
class Lab:
    id: str
    title: str
    tab: str
    measure: Callable[["Bench"], Readings]
    readings: dict[str, str]
    """Headings by id, as are `series` and `optional`."""
    steps: tuple[Step, ...]
    rig: dict[str, float] = field(default_factory=dict)
    series: dict[str, str] = field(default_factory=dict)
    optional: tuple[str, ...] = ()
    """Readings that a student writes down only if their method uses them."""
    choices: tuple[tuple[Method, ...], ...] = ()
    """A student follows at most one method from each choice."""


def numbered(letter, first, last):
    return [f"{letter}{number}" for number in range(first, last + 1)]


def celsius(*ids):
    return {id: f"{id} (°C)" for id in ids}


def mean_of(letter, first, last):
    return f"mean({', '.join(numbered(letter, first, last))})"


HEATER = {"V": "V (V)", "I": "I (A)"}
HEAT_INPUT = Step("Q", "Q (W)", "V * I")


class Bench:
    """One student's afternoon: the room, the heater and the instruments' scatter and resolution."""

    def __init__(self, seed, trials=None):
        self.random = random.Random(seed)
        self.between = self.random.uniform
        self.trials = trials or self.random.randint(2, 4)
        self.room = self.between(22, 35)
        self.ohms = self.between(90, 180)
        self.decimals = 1

    def may_show_whole_degrees(self):
        if self.random.random() < 0.15:
            self.decimals = None

    def settings(self, low, high):
        """A value for each trial, turned up each time."""
        stride = (high - low) / self.trials
        return [low + stride * (trial + self.between(0.1, 0.9)) for trial in range(self.trials)]

    def about(self, value, spread):
        return value * self.between(1 - spread, 1 + spread)

    def heater(self, watts, volts="V", amperes="I"):
        voltage = round(math.sqrt(watts * self.ohms))
        return {volts: voltage, amperes: round(self.about(watts / voltage, 0.01), 2)}

    def read(self, celsius, scatter=0.2):
        return round(celsius + self.between(-scatter, scatter), self.decimals)

    def thermocouples(self, ids, temperatures, scatter=0.2):
        return {id: self.read(celsius, scatter) for id, celsius in zip(ids, temperatures, strict=True)}
