"""One way to read an experiment's fields, and the score by which it is compared with other ways."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Protocol

from grader.reading.fitting.assignment import Offers, assign
from grader.reading.fitting.spacing import spacing_from_positions
from grader.reading.grid import Position
from grader.reading.layout.fields import Field
from grader.reading.layout.formulas import Formulas
from grader.reading.layout.page import Page
from grader.reading.naming.heading_scores import GUESS, ITS_OWN_NAME
from grader.reading.naming.heading_units import unit_allows
from grader.reading.naming.matcher import Matcher
from grader.reading.naming.matches import Match
from grader.reading.naming.scales import is_ambiguous, settle_scales
from grader.reading.naming.terms import Term
from grader.reading.submission import Attempt
from grader.reading.text.values import TRENDLINE
from grader.reading.trials.assembling import assemble, with_stand_ins
from reference.experiment import Step

# The weights of the score. They are on the scale of a heading's, where a quantity's own symbol scores 1.
_UNUSED = 0.6
"""What a field is worth if it is left out, so a match has to bring more than this."""
_AGREES, _DISAGREES = 0.15, -0.28
"""Together they let the numbers decide between headings that are 0.43 apart, and no further."""
_REFERRED_TO = 0.3
_MISSING_STEP, _ABSENT_READING = 0.5, 0.35
_A_READING = 0.25
"""For each that the manual asks for, since a table has its readings before it has optional working."""
_GUESSED_IN_VAIN = 2.0
"""Some size mends some result by chance, so a guessed one has to mend all that rest on it."""
_PER_DISTANCE = 0.012
"""For each factor of e by which a value misses, so that the nearer of two wrong readings wins."""
_LOOSE = 0.04
"""The most that a right value loses for being right only within a wide tolerance."""
_UNSETTLED = 0.01
"""So that 1,250 is settled as the number that is right, if one is, and is otherwise left in doubt."""
TIE = 0.045
ABSURD = math.log(50)
"""A value that is further than this from its step is more likely to be something else."""
_EXACTLY, _NEARLY = 0.003, 0.1  # as logarithms of a ratio


class Agreement(Protocol):
    """What the marker makes of an attempt. The reader has no test of agreement of its own."""

    @property
    def missing(self) -> Mapping[str, Sequence[int | None]]:
        """For each step that would lose points by being absent, the trials that lack it."""

    @property
    def absent_readings(self) -> Sequence[str]: ...

    def share(self, one: Match) -> float | None:
        """The share of its numbers that would be right as this step, or None if none can be checked."""

    def distance(self, one: Match) -> float:
        """The logarithm of the ratio between its numbers and the step's, where they are nearest."""


@dataclass(frozen=True)
class Context:
    """What is the same for every way to read one experiment."""

    matcher: Matcher
    options: Mapping[str, str]
    pages: Sequence[Page]
    """Its own sheets, and those that hold no experiment but may describe the rig."""
    formulas: Formulas
    check: Callable[[Attempt], Agreement]
    remarks: tuple[str, ...] = ()
    dismissed: frozenset[tuple[str, Position]] = frozenset()
    """The cells that a person has spoken for, in which no sizes are to be looked for."""


@dataclass(eq=False)
class Fit:
    offers: Offers
    context: Context
    ties: list[tuple[Match, Match]] = field(default_factory=list)
    """Each match that the search would as soon have made otherwise, with that other match."""

    @cached_property
    def matches(self) -> list[Match]:
        matches, matcher = assign(self.offers), self.context.matcher
        matches += spacing_from_positions(matches, self.offers, matcher)
        return settle_scales(with_stand_ins(matches, matcher))

    @cached_property
    def attempt(self) -> Attempt:
        return assemble(self.matches, self.context.matcher, self.context.options)

    @cached_property
    def agreement(self) -> Agreement:
        return self.context.check(self.attempt)

    @cached_property
    def used(self) -> list[Match]:
        """The matches without the copies."""
        return [one for one in self.matches if not one.is_copy]

    @cached_property
    def unused(self) -> list[Field]:
        used = {one.field.origin for one in self.matches}
        return [field for field in self.offers if field.origin not in used]

    @cached_property
    def misfits(self) -> list[Match]:
        """The steps on the sheet that are not right throughout, or cannot be checked."""
        return [one for one in self.used if one.term.role == "step" and self.agreement.share(one) != 1]

    @cached_property
    def score(self) -> float:
        """Headings, formula references and agreement, less what is left unused and what is absent."""
        count = len(self.attempt.trials)

        def part(one: Match) -> float:
            """A field that gives one trial of three counts for a third of one that gives them all."""
            trials = 0 if one.field.times else len(one.field.trials) or bool(one.field.trial)
            return min(trials / count, 1) or 1

        named = {one.field.origin: self._for_its_heading(one) * part(one) for one in reversed(self.matches)}
        total = sum(named.values())
        total += sum(self._for_its_numbers(one) * part(one) for one in self.used if one.term.role == "step")
        readings = {one.term.quantity for one in self.used if one.term.role == "reading"}
        total += _A_READING * sum(not getattr(reading, "optional", False) for reading in readings)
        total -= _ABSENT_READING * len(self.agreement.absent_readings)
        for trials in self.agreement.missing.values():
            total -= _MISSING_STEP * ((None in trials) + sum(map(bool, trials)) / count)
        guessed = {one.term.id for one in self.used if one.term.role == "constant" and one.score < GUESS}
        unmended = (self.inputs(one.term.id) for one in self.misfits if guessed and not self.agrees(one))
        return total - _GUESSED_IN_VAIN * any(guessed & inputs for inputs in unmended)

    @property
    def faults(self) -> float:
        """How many steps are wrong or missing. Unlike the score, it compares fits of different trials."""
        wrong = sum(1 - (self.agreement.share(one) or 0) for one in self.misfits)
        missing = sum(map(len, self.agreement.missing.values())) / len(self.attempt.trials)
        return round(wrong + missing + len(self.agreement.absent_readings) / 10, 2)

    def _for_its_heading(self, one: Match) -> float:
        if one.is_copy:
            return max(min(one.score, 1) - _UNUSED, 0) * 0.75
        return one.score + _REFERRED_TO * self.is_referred_to(one) - _UNUSED

    def _for_its_numbers(self, one: Match) -> float:
        share, distance = self.agreement.share(one) or 0.0, self.agreement.distance(one)
        far = min(distance, _LOOSE) if share else _PER_DISTANCE * min(distance, 3)
        far += _REFERRED_TO * (ABSURD < distance < math.inf and not self.has_its_own_name(one))
        return share * (_AGREES - _UNSETTLED * is_ambiguous(one)) + (1 - share) * _DISAGREES - far

    def agrees(self, one: Match) -> bool:
        """Whether most of its numbers are right as the step that it is taken for."""
        return one.term.role == "step" and (self.agreement.share(one) or 0) > 0.5

    def has_its_own_name(self, one: Match) -> bool:
        """False where only the heading over its group names it, or only the experiment's title does."""
        is_vague = one.field.is_nameless or one.field.heading.words <= self.context.matcher.subject
        return one.score >= ITS_OWN_NAME and not is_vague

    def is_referred_to(self, one: Match) -> bool:
        """Whether the student's formula for a step that needs this quantity uses these cells."""
        return any(one.term.id in self.inputs(user.term.id) for user in self.users_of(one.field))

    def users_of(self, field: Field) -> Iterator[Match]:
        """The steps whose formulas use the field, directly or through other cells."""
        return (one for one in self._with_formulas if self.context.formulas.uses(one.field, field))

    @cached_property
    def _with_formulas(self) -> list[Match]:
        return [one for one in self.used if one.term.role == "step" and one.field.has_formulas]

    def inputs(self, step: str) -> set[str]:
        """Every constant, reading and earlier step that a step can rest on."""
        matcher = self.context.matcher
        groups = {**matcher.rubric.setup.groups, **self.attempt.groups}
        return {one for name in matcher.experiment.sources(step) for one in groups.get(name, (name,))}

    def could_be(self, field: Field, term: Term) -> bool:
        """Whether its unit and its shape allow a field to be a quantity that is absent."""
        lacks_only_its_average = self.agreement.missing.get(term.id) == [None]
        if lacks_only_its_average and len(field.values) > 1 and not getattr(term.quantity, "once", False):
            return False
        if TRENDLINE in field.heading.words and not _is_from_a_line(term):
            return False
        stated = [one.unit.text for one in field.heading.labels if one.unit and one.unit.certain]
        units = [unit for text in stated if (unit := term.quantity.unit_from(text))]
        is_of_another_kind = units and all(unit.dimension != term.quantity.unit.dimension for unit in units)
        return not is_of_another_kind and unit_allows(field.heading, term)

    def is_surely(self, one: Match) -> bool:
        """Whether its numbers agree with a step more closely than chance would make them.

        One number falls within a wide tolerance often enough, and so does a thermocouple near a mean.
        """
        field, step = one.field, one.term.quantity
        if one.unit and one.unit.zero and step.is_temperature and not step.in_celsius:
            return False  # The step is to put it in kelvin.
        is_suggested = (
            one.unit or field.has_formulas or field.heading.words & {*one.term.words, *one.term.stems}
        )
        if not (len(set(field.numbers)) > 1 or (is_suggested and field.may_matter)):
            has_three_figures = float(f"{(field.numbers or [0])[0]:.2g}") != (field.numbers or [0])[0]
            return has_three_figures and self.agrees(one) and self.agreement.distance(one) < _EXACTLY
        return self.agrees(one) and self.agreement.distance(one) < _NEARLY


def _is_from_a_line(term: Term) -> bool:
    methods = term.quantity.methods if isinstance(term.quantity, Step) else ()
    return any(not method.formula.ops.isdisjoint(("slope", "chord", "tangent")) for method in methods)
