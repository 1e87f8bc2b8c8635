"""A field with the quantity that it has been taken for."""

from dataclasses import dataclass
from functools import lru_cache
from statistics import median

from grader.reading.grid import address
from grader.reading.layout.fields import Field, Heading
from grader.reading.naming.heading_units import is_blank, stated_unit
from grader.reading.naming.terms import Term
from grader.reading.submission import Entry
from grader.reading.text.values import Value
from reference.units import Unit

_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


@dataclass(frozen=True, eq=False)
class Match:
    field: Field
    term: Term
    score: float
    unit: Unit | None
    """What the heading states, or what the numbers show it to be."""
    power: int = 0
    """Of ten, by which the numbers are to be multiplied."""
    is_average: bool = False
    is_copy: bool = False
    """It repeats another field, so there is nothing more in it to mark."""
    remark: str = ""
    doubt: str = ""
    """What is unsure about its numbers or its unit."""
    why: str = ""
    """Why it is taken for this quantity, if not for its heading."""

    def overlaps(self, other: "Match") -> bool:
        """Whether the two have a trial in common, or both stand outside the trials."""
        own, theirs = (set(one.trials or [one.trial]) for one in (self.field, other.field))
        is_for_all = self.term.role == "constant" or (self.term.role == "reading" and None in own | theirs)
        return is_for_all or not own.isdisjoint(theirs)

    def entry(self, value: Value) -> Entry:
        return Entry(
            address(self.field.sheet, value.at), value.number, self.unit_of(value), value.formula, value.error
        )

    def entries(self) -> list[Entry]:
        return list(map(self.entry, self.field.values))

    def amount(self, value: Value) -> float | None:
        """As the engine holds it. A unit that does not fit is left out of account."""
        quantity, unit = self.term.quantity, self.unit_of(value)
        fits = unit is not None and unit.dimension == quantity.unit.dimension
        return None if value.number is None else quantity.inside(value.number, unit if fits else None)

    def typical(self) -> float | None:
        amounts = [amount for value in self.field.values[:50] if (amount := self.amount(value)) is not None]
        return median(amounts) if amounts else None

    def unit_of(self, value: Value) -> Unit | None:
        own, unit = self.term.quantity.unit, self.unit
        if not (value.unit or self.power) and self.term.factor == 1:
            return unit
        is_another = value.unit and not (unit and unit.text == value.unit)
        if is_another and (typed := self.term.quantity.unit_from(value.unit)):
            unit = typed if self.term.role == "step" or typed.dimension == own.dimension else unit
        if self.power:
            unit = unit or own
            unit = unit.times(
                10.0**self.power, f"× 10{str(self.power).translate(_RAISED)} {unit.text}".strip()
            )
        if self.term.factor != 1:
            unit = (unit or own).times(self.term.factor, (unit or own).text)
        return unit


def match(field: Field, term: Term, score: float, why: str = "") -> Match:
    return Match(field, term, score, *_scale(field.heading, term), why=why)


@lru_cache(maxsize=20_000)
def _scale(heading: Heading, term: Term) -> tuple[Unit | None, int]:
    """The unit and the power of ten that a heading gives a quantity."""
    # A unit typed in one cell is that cell's; the others keep the heading's.
    unit = stated_unit(heading._replace(typed_unit=""), term) if heading.typed_unit else None
    if not unit or unit.dimension != term.quantity.unit.dimension:
        unit = stated_unit(heading, term)
    if unit and is_blank(unit):
        unit = None
    labels = [*filter(None, [heading.unit]), *heading.labels]
    return unit, next((label.power for label in labels if label.power), 0)
