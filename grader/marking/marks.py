"""The marker's own notes on each value, which the stages of marking fill in one after another."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field

from grader.reading.submission import Entry
from grader.results import Slip, Verdict
from reference.experiment import Step
from reference.units import Unit

WITHHELD = "It does not fit the sheet as it was read, which a person must check first."


@dataclass(eq=False, slots=True)
class Mark:
    step: Step
    trial: int | None
    verdict: Verdict
    unit: Unit
    """The unit that the entry's number was taken to be in."""
    entry: Entry | None = None
    value: float | None = None
    """The entry's number, in the engine's units."""
    expected: float | None = None
    """From the readings alone."""
    number_is_wrong: bool = False
    """A mark can also be wrong for its unit label alone; later steps then use a right number."""
    carried_from: frozenset[str] = frozenset()
    """The wrong steps that a carried value comes from."""
    methods: dict[str, str] = field(default_factory=dict)
    """By step, the accepted methods other than the first that give this value."""
    note: str = ""
    slip: Slip | None = None
    pays_once: bool = False
    """The slip is one misunderstanding, which a later step that repeats it does not pay for again."""
    rarity: float = math.inf
    """Of its slip: 1 for one that every class makes, 4 for one that a marker seldom sees."""
    formula: str | None = None

    @property
    def is_right(self) -> bool:
        return self.verdict in ("correct", "carried")

    @property
    def faults(self) -> frozenset[str]:
        """The wrong steps that anything worked out from this value inherits."""
        return frozenset([self.step.id]) if self.number_is_wrong else self.carried_from


def withhold(marks: Iterable[Mark]) -> None:
    """Take back each "wrong" among these marks, until a person has answered a question."""
    for mark in (mark for mark in marks if mark.verdict == "wrong"):
        mark.verdict, mark.slip, mark.number_is_wrong, mark.note = "not_checkable", None, False, WITHHELD
