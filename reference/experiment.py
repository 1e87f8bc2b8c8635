"""An experiment, ready to use: its rig, readings and steps, checked and in SI."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

from reference.documents import Document
from reference.formulas import Formula
from reference.quantities import Quantity, Tolerance
from reference.series import Value

STANDARD = "standard"
"""The name of the method that a step's own `formula` gives."""

_HANDBOOK_MARGIN = 1.15


@dataclass(frozen=True, eq=False, kw_only=True)
class Constant(Quantity):
    value: Value
    same_as: str | None = None
    shape: Literal["radius", "diameter"] | None = None
    assumed_within: tuple[float, float] | None = None
    """Set where the manual gives no value: the range in which real rigs lie."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Option:
    """Something about the rig that is a word, not a number, such as the fin's material."""

    id: str
    label: str
    names: tuple[str, ...]
    choices: Mapping[str, Mapping[str, Value]]
    """Each choice, with the constants that it sets."""
    default: str | None


@dataclass(frozen=True, eq=False, kw_only=True)
class Reading(Quantity):
    resolution: float = 0.0
    usual: tuple[float, float] | None = None
    series: bool = False
    optional: bool = False
    limbs: bool = False


@dataclass(frozen=True, eq=False, kw_only=True)
class Group(Quantity):
    """Like readings that a formula takes together, such as the thermocouples on one surface."""

    members: tuple[str, ...]
    spread: float | None = None


@dataclass(frozen=True, eq=False, kw_only=True)
class Column(Quantity):
    """A reading's or a step's values in all the trials, for a line that is fitted across them."""

    of: str


@dataclass(frozen=True, eq=False, kw_only=True)
class Method:
    name: str
    formula: Formula
    to: Formula | None = None
    """Set where any value between `formula` and this is right."""
    label: str = ""
    accepted: bool = True
    kind: str = "method"
    when: Mapping[str, str] = field(default_factory=dict)
    if_shown: bool = False
    remark: str = ""
    names: tuple[str, ...] = field(init=False)
    """The quantities that it uses, in order of appearance."""
    needs: frozenset[str] = field(init=False)

    def __post_init__(self) -> None:
        names = tuple(dict.fromkeys(self.formula.names + (self.to.names if self.to else ())))
        object.__setattr__(self, "names", names)
        object.__setattr__(self, "needs", frozenset(names))


@dataclass(frozen=True)
class Handbook:
    material: str
    low: float
    high: float

    def side_of(self, value: float) -> Literal["below", "above"] | None:
        """None for a value that is in the range, or near enough to it."""
        if value < self.low / _HANDBOOK_MARGIN:
            return "below"
        return "above" if value > self.high * _HANDBOOK_MARGIN else None


@dataclass(frozen=True, eq=False, kw_only=True)
class Step(Quantity):
    """One line of the working. `declaration.StepKeys` says what each flag means."""

    methods: tuple[Method, ...]
    tolerance: Tolerance
    requires: tuple[tuple[Formula, str], ...] = ()
    """Tests that real readings pass, each with what to say when they do not."""
    asked: bool = False
    final: bool = False
    average: bool = False
    once: bool = False
    estimate: bool = False
    or_read: bool = False
    either_sign: bool = False
    or_percent: bool = False
    series: bool = False
    handbook: Handbook | None = None

    @cached_property
    def is_constant(self) -> bool:
        """True for a physical constant such as g."""
        return self.methods[0].formula.op == "number"


@dataclass(frozen=True, eq=False)
class Remark:
    id: str
    say: str
    when: Formula | None
    rank: Mapping[str, Formula]


@dataclass(frozen=True, eq=False)
class Line:
    label: str
    x: Formula
    y: Formula
    style: Literal["points", "joined", "curve"]


@dataclass(frozen=True, eq=False)
class Plot:
    id: str
    title: str
    x: Quantity
    y: Quantity
    lines: tuple[Line, ...]


@dataclass(frozen=True, eq=False, kw_only=True)
class Experiment:
    id: str
    title: str
    aim: str
    names: tuple[str, ...]
    tags: tuple[str, ...]
    extends: str | None
    comes_from: str = ""
    """The experiment of the manual or the library that it is, or else is a variant of. Empty if neither."""
    rig: Mapping[str, Constant]
    options: Mapping[str, Option]
    dropped_options: Mapping[str, Option] = field(default_factory=dict)
    """Inherited ones whose constants it gives itself. A rubric may still choose among them."""
    readings: Mapping[str, Reading]
    times: tuple[float, ...]
    """When the manual reads its time series, in seconds. The series' own times are the reading `time`."""
    groups: Mapping[str, Group]
    steps: Mapping[str, Step]
    """In the order of the working: a step uses only those before it."""
    columns: Mapping[str, Column]
    remarks: Mapping[str, Remark]
    plots: tuple[Plot, ...]
    viva: Document = field(default_factory=lambda: Document({}, {}))
    """Its questions as written, for the rubric to be laid over."""
    doubts: tuple[str, ...]
    """What in its file is allowed but is probably a mistake, each with its line."""

    @cached_property
    def declared(self) -> Mapping[str, Quantity]:
        """Everything that a sheet or a rubric can name."""
        return {**self.rig, **self.readings, **self.groups, **self.steps}

    @cached_property
    def quantities(self) -> Mapping[str, Quantity]:
        """Everything that a formula can name."""
        return {**self.declared, **self.columns}

    @cached_property
    def subscripted(self) -> tuple[str, ...]:
        """The symbols that have a subscript, longest first, for picking them out in a message."""
        symbols = (quantity.symbol for quantity in self.quantities.values())
        return tuple(sorted((symbol for symbol in symbols if "_" in symbol), key=len, reverse=True))

    @cached_property
    def _behind(self) -> Mapping[str, tuple[str, ...]]:
        behind: dict[str, tuple[str, ...]] = {}
        for name, step in self.steps.items():
            used = [other for method in step.methods if method.accepted for other in method.names]
            used += [self.columns[other].of for other in used if other in self.columns]
            behind[name] = tuple(
                dict.fromkeys(each for other in used for each in (*behind.get(other, ()), other))
            )
        return behind

    def sources(self, step: str) -> tuple[str, ...]:
        """Every constant, reading, group, column and earlier step that `step` can rest on."""
        return self._behind[step]
