"""What grading one file gives. `Result.to_json` is a line of results.jsonl."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache
from typing import Literal

from pydantic import TypeAdapter

FORMAT = 1

Verdict = Literal["correct", "carried", "wrong", "missing", "not_checkable", "pending"]
Status = Literal["graded", "needs_review", "unreadable"]
Feedback = Literal["verdicts", "hints", "solution"]
Fault = Literal["data", "swapped", "points", "spacing", "titles", "units"]
Numbers = float | tuple[float | None, ...]


@dataclass(frozen=True, kw_only=True)
class Slip:
    """The mistake that gives a wrong value."""

    kind: str
    message: str
    """What was done, what it should be, and how far it moved the result."""
    cause: str = ""
    """The part of the message that holds for any student with this slip."""
    hint: str = ""
    """Where to look, with no expected value."""
    key: str = ""
    """The same for the same mistake in any trial, step or student's work on one experiment."""


@dataclass(frozen=True, kw_only=True)
class Item:
    """One marked value, or one thing for a person to mark. Numbers are in `unit`, the sheet's own."""

    step: str
    trial: int | None
    """None for an average, and for an item that belongs to no trial."""
    cell: str | None = None
    submitted: float | None = None
    expected: float | None = None
    """From the readings alone."""
    unit: str = ""
    wrong_unit: str = ""
    """The sheet's own label, if it cannot be a unit of this quantity. `unit` is then the usual one."""
    verdict: Verdict
    points: float = 0.0
    out_of: float = 0.0
    slip: Slip | None = None
    label: str = ""
    """In words: `average thermal conductivity`."""
    symbol: str = ""
    """With an underscore before a subscript, `h_exp`. Empty if the item is not a number."""
    note: str = ""
    """Why it is carried or cannot be checked, or a remark that costs nothing. Holds no expected value."""
    carried_from: tuple[str, ...] = ()
    """The wrong steps that a carried value comes from."""
    formula: str | None = None
    """The cell's own formula, with quantities in place of addresses."""
    manual: bool = False
    """For a person to mark. It counts toward no score while its verdict is `pending`."""
    automatic_points: float | None = None
    """What the item earned before a person changed `points`; None if nobody has."""
    comment: str = ""
    """A person's words to the student."""
    plots: tuple[str, ...] = ()
    """The ids of the plots that it is the mark for."""
    suggested: float | None = None
    """The points that the check of its graphs would give."""


_IN_BRIEF = {
    "right": "right",
    "faulty": "not right",
    "absent": "no chart",
    "picture": "to be looked at",
    "data": "other data",
    "swapped": "axes swapped",
    "points": "points left out",
    "spacing": "drawn evenly",
    "titles": "an axis without a title",
    "units": "an axis without its unit",
}


@dataclass(frozen=True, kw_only=True)
class Graph:
    """What the file shows of one of the experiment's plots."""

    plot: str
    status: Literal["right", "faulty", "absent", "picture"]
    """`picture` stands for anything that only a person can check."""
    faults: tuple[Fault, ...] = ()
    message: str
    hint: str = ""
    """The message, with no expected value."""
    title: str = ""
    charts: tuple[int, ...] = ()
    """The places, among the file's charts, of those that were taken for it."""

    @property
    def summary(self) -> str:
        """A few words, which are the same for every graph with these faults."""
        return ", ".join(_IN_BRIEF[word] for word in self.faults or (self.status,))


@dataclass(frozen=True, kw_only=True)
class Sample:
    """One line of a sample calculation."""

    cell: str
    text: str
    step: str = ""
    """The one that it works out, if its name says."""
    trial: int | None = None
    """The one whose numbers it has."""
    status: Literal["agrees", "faulty", "unchecked"]
    faults: tuple[str, ...] = ()
    """`numbers` that are not the student's, and `arithmetic` that does not give the answer."""
    message: str
    hint: str = ""
    """The message, with no expected value."""


@dataclass(frozen=True, kw_only=True)
class TrialData:
    """A trial's numbers in SI, with temperatures on the scale that the experiment declares."""

    number: int
    readings: dict[str, Numbers]
    """A time series is a tuple, with None for a gap."""
    given: dict[str, float] = field(default_factory=dict)
    """Steps that were written down without their readings."""


@dataclass(frozen=True, kw_only=True)
class Uncertainty:
    """How far the instruments' resolution can move a final result. Numbers are in `unit`."""

    step: str
    trial: int
    value: float
    plus_minus: float
    unit: str
    dominant: str
    """The reading, or group of readings, that contributes most."""


@dataclass(frozen=True)
class Pointer:
    """A person's word on how to read part of a file."""

    sheet: str
    experiment: str
    heading_cell: str | None = None
    """`D5`. With neither this nor a `value`, the pointer only says which experiment the sheet holds."""
    quantity: str | None = None
    """What the numbers under that heading are; None to leave them unused."""
    unit: str = ""
    """Their unit, in place of whatever the sheet says."""
    value: str = ""
    """What `quantity`, a constant, is on this student's rig: `750 mm`."""
    question: str = ""
    """The same in all the pointers that answer one question, so that they can be taken back together."""


@dataclass(frozen=True)
class Answer:
    label: str
    pointers: tuple[Pointer, ...]
    """What to grade the file again with, if this is the answer."""


@dataclass(frozen=True, kw_only=True)
class Question:
    """What a person has to settle before a mark can stand."""

    text: str
    key: str = ""
    """The same in every file that raises the same question, so that one answer can serve them all."""
    answers: tuple[Answer, ...] = ()
    for_student: str = ""
    """What to say instead where `text` would give an answer away."""
    steps: tuple[str, ...] = ()
    """Those that were called right only until the question is answered."""


@dataclass(frozen=True, kw_only=True)
class ExperimentResult:
    id: str
    score: float
    out_of: float
    remarks: tuple[str, ...] = ()
    """They cost nothing, and hold no expected value."""
    items: tuple[Item, ...] = ()
    title: str = ""
    problems: tuple[str, ...] = ()
    """Why a person should look at this experiment. The file's `problems` include them."""
    questions: tuple[Question, ...] = ()
    """Those of the problems that the rule of evidence raised, with their answers."""
    uncertainties: tuple[Uncertainty, ...] = ()
    rig: dict[str, Numbers | str] = field(default_factory=dict)
    """The constants (SI) and options that the marking used."""
    rig_from_sheet: tuple[str, ...] = ()
    """Constants that the sheet changed from the manual's, as `D = 44 mm (Sheet1!B2)`."""
    groups: dict[str, tuple[str, ...]] = field(default_factory=dict)
    """The thermocouples that each group was taken to have."""
    methods: dict[str, str] = field(default_factory=dict)
    """By step, the accepted method that the student followed where it is not the first."""
    trials: tuple[TrialData, ...] = ()
    feedback: Feedback = "solution"
    """Anything less means that the expected values were taken out, and a report must not work them out."""
    automatic_score: float | None = None
    """The score before a person changed it; None if nobody has."""
    comment: str = ""
    graphs: tuple[Graph, ...] = ()
    """For each plot that the trials allow. There are none for a kind of file that cannot show a chart."""
    samples: tuple[Sample, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Placement:
    """How one column, row or lone cell of a sheet was read."""

    cells: str
    """`Exp 1!D8:D9`"""
    heading: str
    heading_cell: str | None = None
    experiment: str | None = None
    read_as: str | None = None
    """The id of a reading, step or rig constant; None for numbers that were not used."""
    unit: str = ""
    why: str = ""
    """Why it was read so."""


@dataclass(frozen=True)
class Student:
    name: str
    id: str


@dataclass(frozen=True, kw_only=True)
class Result:
    format: int = FORMAT
    file: str
    student: Student
    status: Status
    score: float = 0.0
    out_of: float = 0.0
    problems: tuple[str, ...] = ()
    experiments: tuple[ExperimentResult, ...] = ()
    files: tuple[str, ...] = ()
    fingerprint: str = ""
    """Changes whenever the submitted bytes do."""
    layout: tuple[Placement, ...] = ()

    def items(self) -> Iterator[Item]:
        for experiment in self.experiments:
            yield from experiment.items

    def sheets_of(self, experiment: str) -> tuple[set[str], set[str]]:
        """The sheets that an experiment was read from, and those that hold only other experiments."""
        used = {(one.experiment, one.cells.rpartition("!")[0]) for one in self.layout if one.read_as}
        own = {sheet for id, sheet in used if id == experiment}
        return own, {sheet for _, sheet in used} - own

    @property
    def all_right(self) -> bool:
        """Nothing is wrong, missing or in doubt."""
        faults = ("wrong", "carried", "missing")
        return self.status == "graded" and not any(item.verdict in faults for item in self.items())

    def to_json(self) -> str:
        return as_json(self).decode()

    @staticmethod
    def from_json(line: str | bytes) -> "Result":
        return _adapter().validate_json(line)


def as_json(result: Result) -> bytes:
    return _adapter().dump_json(result)


@cache
def _adapter() -> TypeAdapter[Result]:
    return TypeAdapter(Result)
