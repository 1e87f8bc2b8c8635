"""Each run of numbers on a sheet with all that is written about it, before anyone knows the experiment."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from statistics import mode
from typing import NamedTuple

from grader.reading.grid import Position, Span, area
from grader.reading.text.labels import Label, plain_label
from grader.reading.text.values import Value
from grader.reading.text.vocabulary import ASIDES

_NEVER_ASKED_FOR = ASIDES - {"error", "difference"}
_A_REFERENCE = re.compile(r"=\+?(?:[^!]+!)?\$?[A-Z]+\$?\d+")
_HEADS = [
    (re.compile(spellings, re.IGNORECASE), replace(plain_label(f"{fluid} head"), text=""))
    for fluid, spellings in (("mercury", "hg|mercury"), ("water", "h[2₂]o|wc|water"), ("air", "air"))
]
"""A height in `cm of water` says what it is the height of."""


class Heading(NamedTuple):
    labels: tuple[Label, ...] = ()
    """The nearest first."""
    hints: tuple[Label, ...] = ()
    """Text that may or may not be meant for it."""
    unit: Label | None = None
    """A unit in a cell of its own."""
    typed_unit: str = ""
    """A unit typed after the numbers."""

    @property
    def text(self) -> str:
        labels = [*reversed(self.labels), *filter(None, [self.unit])]
        return " / ".join(" ".join(label.text.split())[:80] for label in labels if label.text)

    @property
    def words(self) -> frozenset[str]:
        """Those of its nearest label."""
        return self.labels[0].words if self.labels else frozenset()


@dataclass(frozen=True, eq=False)
class Field:
    """A column, a row or a lone number, with its heading."""

    sheet: str
    heading: Heading
    heading_at: Position | None
    values: tuple[Value, ...]
    table: Span
    trials: tuple[int, ...] = ()
    """One for each value. Empty for a value that stands alone."""
    points: tuple[int, ...] = ()
    """One for each value, where they run over the thermocouples and not over the trials."""
    trial: int | None = None
    """The trial that a heading, a caption or the sheet's name says it all belongs to."""
    is_mean: bool = False
    """It is in a row or column of averages."""
    variant: str | None = None
    """The experiment that its row or heading names."""
    is_counted: bool = False
    """Nothing on the sheet calls its values trials: they were only counted."""
    has_named_rows: bool = False
    """They were counted, and each row has a name that means nothing to us: `cork`, `brick`."""
    times: tuple[Value | None, ...] = ()
    """One for each value, where its table has a column of times."""
    is_clock: bool = False
    """This is that column."""
    is_background: bool = False
    """It is no reading and no result: a line of the apparatus's specification, say."""

    @property
    def cells(self) -> str:
        return area(self.sheet, self.values[0].at, self.values[-1].at)

    @property
    def numbers(self) -> list[float]:
        return [value.number for value in self.values if value.number is not None]

    def __str__(self) -> str:
        return f"{self.cells} (“{self.heading.text}”)" if self.heading.text else self.cells

    @property
    def origin(self) -> tuple[str, Position]:
        """Its first cell, by which it is known however it is renumbered or rescaled."""
        return self.sheet, self.values[0].at

    @property
    def heading_cell(self) -> tuple[str, Position]:
        """The cell by which a person points to it. Numbers with no heading go by their own first cell."""
        return self.sheet, self.heading_at or self.values[0].at

    @property
    def counts_the_rows(self) -> bool:
        is_bare_count = not self.heading.labels and self.numbers in [[n] for n in range(13)]
        return is_bare_count or self.numbers == list(range(1, len(self.values) + 1))

    @property
    def is_nameless(self) -> bool:
        """Whether its own label is a word that nobody knows, whatever stands over its group."""
        return any(
            token.kind == "unknown" and not label.is_known
            for label in self.heading.labels[:1]
            for side in label.sides
            for token in side
        )

    @property
    def has_formulas(self) -> bool:
        return any(value.formula for value in self.values[:3])

    @property
    def is_second_hand(self) -> bool:
        """Whether it is hidden or struck out, or only shows other cells again, as a graph's table does."""
        return all(value.aside or _A_REFERENCE.fullmatch(value.formula or "") for value in self.values)

    @property
    def may_matter(self) -> bool:
        """False for numbers that only count the rows, and for those that are called a limit, a date or so."""
        is_aside = any(not label.words.isdisjoint(_NEVER_ASKED_FOR) for label in self.heading.labels)
        return not (self.counts_the_rows or is_aside or self.is_background)

    @property
    def table_key(self) -> tuple[str, Span]:
        """What tells its table from every other in the file."""
        return self.sheet, self.table

    def only(self, indexes: Iterable[int]) -> "Field":
        kept = list(indexes)
        return replace(
            self,
            values=tuple(self.values[index] for index in kept),
            trials=self.trials and tuple(self.trials[index] for index in kept),
            points=self.points and tuple(self.points[index] for index in kept),
            times=self.times and tuple(self.times[index] for index in kept),
        )


def is_called_theoretical(heading: Heading) -> bool:
    labels = heading.labels + heading.hints
    return any(not label.words.isdisjoint(("theoretical", "calculated")) for label in labels)


def heading_of(
    labels: Sequence[Label], hints: tuple[Label, ...], unit: Label | None, values: Sequence[Value]
) -> Heading:
    """The heading that these labels make, with the one that says most about the numbers first."""
    typed = mode([value.unit for value in values if value.unit] or [""])
    own = [label for label in labels if label.sides or label.unit or label.power or label.unit_readings]
    if any(label.is_known and not label.is_formula and label.words - {"experimental"} for label in own):
        formulas = [label for label in own if label.is_formula]
        unit = unit or next((label for label in formulas if label.may_be_only_a_unit), None)  # N·m
        hints = (*formulas, *hints)
        own = [label for label in own if not label.is_formula]
    if len(own) > 1 and own[1].is_symbol and not own[0].is_symbol and own[0].sides:
        own[:2] = own[1], own[0]
    # Further up there may be a title or a student's name, which says nothing against a column.
    kept = [label for i, label in enumerate(own) if not i or _says_something(label) or not own[0].is_known]
    others = [label for label in own if label not in kept]
    units = " ".join([typed, *(label.unit.text for label in (*labels, unit) if label and label.unit)])
    heads = [head for pattern, head in _HEADS if pattern.search(units)]
    return Heading((*kept, *heads), (*others, *hints), unit, typed)


def _says_something(label: Label) -> bool:
    is_a_unit = label.unit or (label.may_be_only_a_unit and label.unit_readings)
    return bool(label.is_known or is_a_unit or "mean" in label.words)
