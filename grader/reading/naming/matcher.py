"""Which quantities of one experiment a heading may name, and how well."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cached_property, lru_cache
from typing import NamedTuple

from grader.reading.layout.fields import Heading
from grader.reading.naming.functions import Applied, applied_in, argument_of, is_named_so
from grader.reading.naming.heading_scores import (
    ITS_OWN_NAME,
    POSSIBLE,
    SURE,
    TOLD,
    Known,
    likeness,
    spellings,
)
from grader.reading.naming.heading_units import unit_allows
from grader.reading.naming.terms import Term, family_terms, single_terms, with_short_names
from grader.reading.text.labels import Label, parse_label, tokenise
from grader.reading.text.units import unit_places
from grader.reading.text.vocabulary import KINDS, MEASURED_IN, THERMOCOUPLE, TITLE_WORDS, Vocabulary
from reference.experiment import Experiment
from reference.units import parse_unit
from rubrics import Rubric

_NAMES_A_GROUP = 0.7
_IF_THE_NUMBERS_AGREE = 0.6
_SLOPE = re.compile(r"(?i)\s*(?:slope|gradient)\b")


class Candidate(NamedTuple):
    score: float
    term: Term


class Matcher:
    def __init__(self, rubric: Rubric, vocabulary: Vocabulary) -> None:
        self.rubric, self.experiment, self.vocabulary = rubric, rubric.experiment, vocabulary
        self.terms = with_short_names(list(single_terms(rubric, vocabulary)))
        self.by_id = {term.id: term for term in reversed(self.terms)}
        self.homes = {member: name for name, members in rubric.setup.groups.items() for member in members}
        """The group that the manual or the rubric has each thermocouple in."""
        self.averaged = {name: members for name, members in rubric.setup.groups.items() if len(members) > 1}
        """The groups that have more than one thermocouple."""
        self.candidates = lru_cache(maxsize=5000)(self._candidates)
        self.group_named = lru_cache(maxsize=5000)(self._group_named)
        about = " ".join([self.experiment.title, *self.experiment.names])
        self.subject = frozenset(token.word for token in tokenise(about, vocabulary))
        """The words of its title and its other names."""
        self._known = Known(
            words=frozenset().union(*(term.words for term in self.terms)),
            symbols=frozenset(symbol.casefold() for term in self.terms for symbol in term.symbols),
            letters=frozenset(
                one.symbol for one in self.experiment.readings.values() if len(one.symbol) == 1
            ),
            setting=(TITLE_WORDS | self.subject) - KINDS - {"in"},
            alone_in_their_unit=frozenset(_alone_in_their_unit(self.experiment)),
        )
        self._by_sign: dict[str, list[Term]] = {}
        for term in self.terms:
            for sign in {*term.words, *term.stems, *map(str.casefold, term.symbols)}:
                self._by_sign.setdefault(sign, []).append(term)
        self._own_headings = {
            _plain(heading): name
            for name, headings in rubric.settings.headings.items()
            for heading in headings
        }

    def families(self, heading: Heading) -> list[Candidate]:
        """For numbers that run over the thermocouples: whole families of quantities, and lists."""
        lists = [term for term in self.terms if term.is_list]
        return self._ranked(heading, [*self.runs, *lists])

    def mean_of(self, group: str) -> Term | None:
        """The step that averages a group."""
        steps = self.experiment.steps.values()
        means = (step for step in steps if step.methods[0].formula.names == (group,) and step.in_celsius)
        return next((self.by_id[step.id] for step in means), None)

    def _groups(self, label: Label) -> list[Candidate]:
        found = self.candidates(Heading((label,))) if label.sides else []
        return [one for one in found if one.term.role == "group"]

    def _group_named(self, labels: tuple[Label, ...]) -> str | None:
        """The group that the first of these labels to name one clearly names."""
        for label in labels:
            found = self._groups(label) or self._groups(_description(label))
            is_clear = len(found) == 1 or (len(found) > 1 and found[1].score < found[0].score - 0.05)
            if is_clear and found[0].score >= _NAMES_A_GROUP:
                return found[0].term.id
        return None

    @cached_property
    def spacing(self) -> Term | None:
        """The constant by which a formula spaces the thermocouples out, if there is one."""
        formulas = (step.methods[0].formula for step in self.experiment.steps.values())
        names = (part.args[0].name for formula in formulas for part in formula.walk() if part.op == "spaced")
        return next((self.by_id[name] for name in names if name in self.experiment.rig), None)

    @cached_property
    def runs(self) -> list[Term]:
        """A term for each run of numbered quantities, such as T1 to T7."""
        return list(family_terms(self.experiment, self.vocabulary))

    def _candidates(self, heading: Heading) -> list[Candidate]:
        for label in heading.labels:
            if term := self._listed(label):
                return [Candidate(TOLD, term)]
        found = self._by_likeness(heading) or self._by_kind(heading) or self._as_a_slope(heading)
        applied = applied_in(heading.labels[0].text) if heading.labels else None
        if applied is None:
            return found
        # `1/s` and `m²` may be no more than the unit of what is named above them.
        if heading.labels[0].sides:
            found = [one for one in found if is_named_so(one.term, applied)]
        elif found:
            return found
        steps = [step for step in self._worked_out_as(applied) if all(one.term is not step for one in found)]
        return sorted(
            [*found, *(Candidate(ITS_OWN_NAME, step) for step in steps)], key=lambda one: -one.score
        )

    def _worked_out_as(self, applied: Applied) -> list[Term]:
        """The steps whose formulas are just this function of this quantity."""
        found = self._by_likeness(Heading((parse_label(applied.argument, self.vocabulary),)))
        names = {term.id for score, term in found if score >= max(SURE, found[0].score - 0.05)}
        # The θ of `sin θ` may be in radians by then.
        names |= {
            name for name, step in self.experiment.steps.items() if step.methods[0].formula.name in names
        }
        return [term for term in self.terms if argument_of(term, applied) in names]

    def _by_kind(self, heading: Heading) -> list[Candidate]:
        """`Voltage (V)` is the one reading that is in volts, whatever the experiment calls it."""
        words = heading.words - {"experimental"}
        if len(words) != 1 or (kind := min(words)) not in MEASURED_IN:
            return []
        unit = parse_unit(MEASURED_IN[kind])
        readings = self.experiment.readings.values()
        terms = [self.by_id[one.id] for one in readings if unit and one.unit.dimension == unit.dimension]
        return [Candidate(SURE, terms[0])] if len(terms) == 1 and unit_allows(heading, terms[0]) else []

    def _as_a_slope(self, heading: Heading) -> list[Candidate]:
        """`Gradient of T² against L` may be any step that is just the slope of a line."""
        if not (heading.labels and _SLOPE.match(heading.labels[0].text)):
            return []
        steps = self.experiment.steps.values()
        slopes = [self.by_id[step.id] for step in steps if step.methods[0].formula.op == "slope"]
        return [Candidate(_IF_THE_NUMBERS_AGREE, term) for term in slopes if unit_allows(heading, term)]

    def _by_likeness(self, heading: Heading) -> list[Candidate]:
        labels = [*heading.labels, *heading.hints]
        signs = {sign for label in labels for sign in (*label.words, *spellings(label))}
        signs |= {sign[0] for sign in signs if len(sign) <= 3}
        near = {term for sign in signs for term in self._by_sign.get(sign, ())}
        near.update(self.by_id[name] for name in self._known.alone_in_their_unit)
        is_bare_unit = not any(label.words for label in heading.labels)
        return self._ranked(heading, [term for term in self.terms if term in near or is_bare_unit])

    def _listed(self, label: Label) -> Term | None:
        """The quantity that the rubric lists this heading under, with or without a unit of it."""
        if not self._own_headings:
            return None
        if name := self._own_headings.get(_plain(label.text)):
            return self.by_id.get(name)
        for place in unit_places(label.text):
            if term := self.by_id.get(self._own_headings.get(_plain(place.rest), "")):
                unit = term.quantity.unit_from(place.text)
                if unit and unit.dimension == term.quantity.unit.dimension:
                    return term
        return None

    def _ranked(self, heading: Heading, terms: Iterable[Term]) -> list[Candidate]:
        found = [Candidate(likeness(heading, term, self._known), term) for term in terms]
        return sorted((one for one in found if one.score >= POSSIBLE), key=lambda one: -one.score)


def _alone_in_their_unit(experiment: Experiment) -> Iterator[str]:
    dimensions = Counter(quantity.unit.dimension for quantity in experiment.declared.values())
    return (name for name, reading in experiment.readings.items() if dimensions[reading.unit.dimension] == 1)


def _plain(text: str) -> str:
    return " ".join(text.casefold().split()).rstrip(":= ")


def _description(label: Label) -> Label:
    """`T4 (outer pipe)` without the T4."""
    sides = []
    for side in label.sides:
        starts = [
            i for i in range(len(side) - 1) if side[i].word in THERMOCOUPLE and side[i + 1].kind == "number"
        ]
        sides.append(side[: starts[0]] + side[starts[0] + 2 :] if starts else side)
    return replace(label, sides=tuple(filter(None, sides)))
