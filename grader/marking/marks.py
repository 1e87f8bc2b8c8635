"""The marker's own notes on each value, which the stages of marking fill in one after another."""

from dataclasses import dataclass, field

from grader.reading.submission import Entry
from grader.results import Slip, Verdict
from reference.experiment import Step
from reference.units import Unit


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
    is_common: bool = False
    """The slip is so common that it outweighs an innocent explanation, such as a different rig."""
    formula: str | None = None

    @property
    def is_right(self) -> bool:
        return self.verdict in ("correct", "carried")

    @property
    def faults(self) -> frozenset[str]:
        """The wrong steps that anything worked out from this value inherits."""
        return frozenset([self.step.id]) if self.number_is_wrong else self.carried_from
