"""Second thoughts: numbers settle what the headings leave open, and what stays open goes to a person."""

from collections.abc import Iterator
from functools import cached_property

from grader.reading.choices import Choices
from grader.reading.fields import Field
from grader.reading.glossary import Candidate, Glossary
from grader.reading.groups import thermocouple_number
from grader.reading.likeness import POSSIBLE, SURE, stated_unit
from grader.reading.matches import Match, match
from grader.reading.scales import is_ambiguous, log_distance, meanings
from grader.reading.sizes import Sizes
from grader.reading.submission import Attempt
from grader.reading.terms import Term
from grader.reading.vocabulary import ASIDES
from reference.notation import listing, plain_symbol

_CLOSE_CALL = 0.12
_OPEN = 0.25
_TIE = 0.045
_GUESS = 0.65
_ROUGHLY = 1.0  # within a factor of e
_NEVER_ASKED_FOR = ASIDES - {"error", "difference"}
_SMALL_COUNTS = [[number] for number in range(13)]
_MOST_NAMED = 4


class Review:
    """One attempt as it has been read so far."""

    def __init__(self, attempt: Attempt, matches: list[Match], choices: Choices, glossary: Glossary) -> None:
        self._attempt, self._matches, self._choices, self._glossary = attempt, matches, choices, glossary
        self._rubric = glossary.rubric
        self._taken = {one.term.id for one in matches}
        self._used = {one.field.origin for one in matches}
        self.unused = [field for field in choices if field.origin not in self._used]

    @cached_property
    def sizes(self) -> Sizes:
        return Sizes(self._attempt, self._rubric.setup)

    def better_choices(self) -> Choices:
        """The fields whose numbers change what they are taken for."""
        weighed = {
            field: self._weigh(field, found) for field, found in self._choices.items() if self._is_open(found)
        }
        for field in self.unused:
            if terms := self._recognised_by_numbers(field):
                weighed[field] = [
                    Candidate(_GUESS if _is_bare_mean(field) else POSSIBLE, term) for term in terms
                ]
        return {field: found for field, found in weighed.items() if found != self._choices[field]}

    def rescaled(self, one: Match) -> Match:
        if one.term.role != "step" or not (one.power or is_ambiguous(one)):
            return one
        nearest = min(meanings(one), key=self.sizes.distance)
        return nearest if self.sizes.distance(nearest) < 3 * _ROUGHLY else one

    def problems(self) -> Iterator[str]:
        for one in self._matches:
            yield from filter(None, [one.problem, _of_digits(one), self._of_heading(one)])
        yield from filter(None, map(self._of_rival, self.unused))
        strays = [
            field
            for field in self.unused
            if self._could_be_wanted(field) and (field.trials or not self._choices[field])
        ]
        wanted = [
            term
            for term in (self._absent if strays else [])
            if any(self._could_be(field, term) for field in strays)
        ]
        if wanted:
            strays = [field for field in strays if any(self._could_be(field, term) for term in wanted)]
            yield (
                f"{_some(strays)} could not be read as anything, and the sheet seems to lack "
                f"{_some([plain_symbol(term.quantity.symbol) for term in wanted])}. Check "
                "whether they are the same."
            )
        extra = [field for field in self.unused if not self._choices[field] and thermocouple_number(field)]
        if extra and not wanted and not self._all_borne_out():
            yield (
                f"{_some(extra)}: no heading says where on the rig this thermocouple is, so it was not used."
            )

    @cached_property
    def _absent(self) -> list[Term]:
        """What is asked for and appears in no trial, and the readings that it needs."""
        attempt, rubric = self._attempt, self._rubric
        shown = {name for trial in attempt.trials for name in (*trial.readings, *trial.steps, *trial.series)}
        lone = {*attempt.stated, *attempt.averages}
        names = [
            name
            for name, step in rubric.experiment.steps.items()
            if (
                rubric.points[name]
                and name not in shown
                and not (name in lone and (step.once or len(attempt.trials) == 1))
            )
            or (rubric.average_points[name] and name not in lone)
        ]
        names += [
            name for name, one in rubric.experiment.readings.items() if not one.optional and name not in shown
        ]
        needed = set(self._needed_readings(shown))
        return [
            self._glossary.by_id[name] for name in names if name in rubric.experiment.steps or name in needed
        ]

    def _needed_readings(self, shown: set[str]) -> Iterator[str]:
        experiment, groups = self._rubric.experiment, {**self._rubric.setup.groups, **self._attempt.groups}
        for step in (
            step for step, points in self._rubric.points.items() if points and not self.sizes.knows(step)
        ):
            for source in experiment.sources(step):
                yield from groups.get(source, (source,))
        for members in groups.values():
            yield from members
        yield from (name for name, reading in experiment.readings.items() if reading.series)

    def _is_open(self, found: list[Candidate]) -> bool:
        """Whether the heading leaves a doubt that a step's size could settle."""
        if not found or found[0].term.role != "step":
            return False
        best, *others = found
        wanted = [term for _, term in others if term.id not in self._taken and self._is_asked(term)]
        return best.score < SURE or any(
            score > best.score - (_OPEN if term in wanted else _CLOSE_CALL) for score, term in others
        )

    def _weigh(self, field: Field, found: list[Candidate]) -> list[Candidate]:
        weighed = []
        for score, term in found:
            if term.role != "step" or term.is_series:
                weighed.append(Candidate(score, term))
                continue
            one = self.rescaled(match(field, term, score))
            is_close = score > found[0].score - _CLOSE_CALL
            if self.sizes.bear_out(one):
                weighed.append(Candidate(score + _OPEN, term))
            elif score >= SURE or self._is_asked(term):
                weighed.append(
                    Candidate(score + _TIE * (is_close and self.sizes.distance(one) < _ROUGHLY), term)
                )
        return sorted(weighed, key=lambda one: -one.score)

    def _recognised_by_numbers(self, field: Field) -> list[Term]:
        if (
            not (field.is_mean or self._could_be_wanted(field))
            or thermocouple_number(field)
            or len(field.values) > 20
        ):
            return []
        steps = [term for term in self._absent if term.role == "step" and self._could_be(field, term)]
        if _is_bare_mean(field):
            declared = self._rubric.experiment.steps
            names = [name for name, step in declared.items() if step.average or step.once]
            steps = [self._glossary.by_id[name] for name in names if name not in self._attempt.averages]
            steps = [term for term in steps if self._could_be(field, term)]
            if len(names) == len(steps) == 1:
                return steps
        if not field.trials and len(self._attempt.trials) > 1:
            steps = [term for term in steps if getattr(term.quantity, "average", False) or field.trial]
        return [term for term in steps if self.sizes.bear_out(self.rescaled(match(field, term, POSSIBLE)))]

    def _could_be(self, field: Field, term: Term) -> bool:
        """Whether its unit and its shape allow a field to be what is absent."""
        unit = stated_unit(field.heading, term)
        lacks_only_its_average = any(term.id in trial.steps for trial in self._attempt.trials)
        if lacks_only_its_average and len(field.values) > 1:
            return False
        return unit is None or unit.dimension == term.quantity.unit.dimension

    def _could_be_wanted(self, field: Field) -> bool:
        is_counter = field.numbers == list(range(1, len(field.values) + 1))
        is_counter = is_counter or (not field.heading.labels and field.numbers in _SMALL_COUNTS)
        is_aside = any(not label.words.isdisjoint(_NEVER_ASKED_FOR) for label in field.heading.labels)
        return not (is_counter or is_aside or field.is_background or (field.is_mean and field.heading.labels))

    def _is_asked(self, term: Term) -> bool:
        return bool(self._rubric.points.get(term.id) or self._rubric.average_points.get(term.id))

    def _all_borne_out(self) -> bool:
        steps = [one for one in self._matches if one.term.role == "step" and self._is_asked(one.term)]
        return all(map(self.sizes.bear_out, steps))

    def _of_heading(self, one: Match) -> str | None:
        """A doubt about a heading that fits two quantities, or none well."""
        if one.is_copy:
            return None
        found = self._choices.get(one.field, [])
        if one.score >= _GUESS and len(found) < 2:
            return None
        said = f"{one.field} was read as the {one.term.quantity.label}"
        if one.term.role == "constant":
            return f"{said}. Check that it is." if one.score < _GUESS and not _is_as_usual(one) else None
        close = [term for score, term in found if score > one.score - _TIE and term.id not in self._taken]
        rivals = [term for term in close if term in self._absent]
        if (rivals or one.score < _GUESS) and (one.term.role != "step" or not self.sizes.bear_out(one)):
            if rivals:
                return f"{said}, but it may be the {rivals[0].quantity.label}."
            return f"{said}. Check that it is." if one.term.role == "step" else None
        return None

    def _of_rival(self, field: Field) -> str | None:
        """A doubt about a field that lost to another with as good a heading and other numbers."""
        if not self._choices[field] or field.is_mean:
            return None
        score, term = self._choices[field][0]
        holder = next((one for one in self._matches if one.term.id == term.id and not one.is_copy), None)
        matters = term.role != "step" or self._is_asked(term)
        if holder and matters and score > holder.score - _CLOSE_CALL:
            return (
                f"{holder.field} and {field} both seem to give the {term.quantity.label}. The first was used."
            )
        return None


def _is_bare_mean(field: Field) -> bool:
    return len(field.values) == 1 and any(label.says_mean for label in field.heading.labels[:1])


def _is_as_usual(one: Match) -> bool:
    usual = getattr(one.term.quantity, "value", 0.0)
    return (
        log_distance(one.amount(one.field.values[0]), usual[0] if isinstance(usual, tuple) else usual) < 0.005
    )


def _of_digits(one: Match) -> str | None:
    value = next((value for value in one.field.values if value.other is not None), None)
    if value is None:
        return None
    return (
        f"{one.entry(value).cell} could be {value.number:g} or {value.other:g}. It was "
        f"read as {value.number:g}."
    )


def _some(things: list[Field] | list[str]) -> str:
    more = [f"{len(things) - _MOST_NAMED} more"] if len(things) > _MOST_NAMED else []
    return listing([*things[:_MOST_NAMED], *more])
