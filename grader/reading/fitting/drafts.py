"""An attempt as it has been read so far, with what it lacks and what is left over."""

from collections.abc import Iterator, Mapping
from functools import cached_property
from itertools import product

from grader.reading.fitting.sizes import Sizes
from grader.reading.layout.fields import Field
from grader.reading.naming.candidates import Choices
from grader.reading.naming.heading_scores import POSSIBLE
from grader.reading.naming.heading_units import unit_allows
from grader.reading.naming.matcher import Matcher
from grader.reading.naming.matches import Match, match
from grader.reading.naming.scales import settle_scales
from grader.reading.naming.terms import Term
from grader.reading.text.values import TRENDLINE
from grader.reading.text.vocabulary import ASIDES
from grader.reading.trials.assembling import sort_into_attempt
from reference.experiment import Step

GUESS = 0.65
"""A heading that scores less is believed only if the numbers agree."""
CLOSE_CALL = 0.12
TIE = 0.045

Gaps = dict[Term, list[int | None]]
"""For each step, the trials that lack it. None is for a value that may be any trial's, or their average."""

_NEVER_ASKED_FOR = ASIDES - {"error", "difference"}
_SMALL_COUNTS = [[number] for number in range(13)]


class Draft:
    def __init__(
        self, matches: list[Match], choices: Choices, matcher: Matcher, options: Mapping[str, str]
    ) -> None:
        self.matches, self.choices, self.matcher, self.rubric = matches, choices, matcher, matcher.rubric
        self.attempt = sort_into_attempt(matches, matcher, options)
        self.taken = {one.term.id for one in matches}
        used = {one.field.origin for one in matches}
        self.unused = [field for field in choices if field.origin not in used]

    @cached_property
    def sizes(self) -> Sizes:
        return Sizes(self.attempt, self.rubric.setup)

    @cached_property
    def absent(self) -> list[Term]:
        """What is asked for and appears in no trial, and the readings that it needs."""
        attempt, rubric = self.attempt, self.rubric
        shown = {name for trial in attempt.trials for name in (*trial.readings, *trial.steps, *trial.series)}
        lone = {*attempt.stated, *attempt.averages}
        shown |= {name for name in lone if len(attempt.trials) == 1 or rubric.setup.needs_one_value(name)}
        averaged = shown if len(attempt.trials) == 1 else lone
        steps = [
            name
            for name, points in rubric.points.items()
            if (points and name not in shown) or (rubric.average_points[name] and name not in averaged)
        ]
        needed = set(self._needed_readings()) - shown
        readings = [
            name for name, one in rubric.experiment.readings.items() if name in needed and not one.optional
        ]
        return [self.matcher.by_id[name] for name in (*steps, *readings)]

    @cached_property
    def gaps(self) -> Gaps:
        attempt, rubric = self.attempt, self.rubric
        gaps: Gaps = {}
        for name, points in rubric.points.items():
            lacking: list[int | None] = [trial.number for trial in attempt.trials if name not in trial.steps]
            is_in_trials = len(lacking) < len(attempt.trials)
            stands_alone = name in attempt.stated or name in attempt.averages
            if (is_in_trials or stands_alone) and (
                len(attempt.trials) == 1 or rubric.setup.needs_one_value(name)
            ):
                continue
            lacking = lacking if points else []
            if rubric.average_points[name] and not stands_alone:
                lacking.append(None)
            if lacking:
                gaps[self.matcher.by_id[name]] = lacking
        return gaps

    @cached_property
    def stray_sizes(self) -> list[Match]:
        """Unused lone numbers, each with a constant that its words or else its unit would allow it to be."""
        lone = [field for field in self.unused if len(field.numbers) == 1 and not field.is_mean]
        rig = [term for term in self.matcher.terms if term.role == "constant"] if lone else []
        offered = [
            match(field, term, POSSIBLE)
            for field, term in product(lone, rig)
            if term.id not in self.taken and not term.is_list and self.could_be(field, term)
        ]
        by_words = list(filter(says_its_kind, offered))
        said = {one.field for one in by_words}
        by_unit = [one for one in offered if one.unit and one.field not in said and may_matter(one.field)]
        return settle_scales([*by_words, *by_unit])

    def is_asked(self, term: Term) -> bool:
        return bool(self.rubric.points.get(term.id) or self.rubric.average_points.get(term.id))

    def is_wanted(self, term: Term) -> bool:
        """The rubric gives it points, or the manual's table has a column for it."""
        return self.is_asked(term) or getattr(term.quantity, "asked", False)

    def is_borne_out(self, sizes: Sizes) -> bool:
        """Whether every result that is asked for has the size that `sizes` gives it."""
        steps = (one for one in self.matches if self.is_wanted(one.term) and sizes.knows(one.term.id))
        return all(map(sizes.bear_out, steps))

    def misfits(self, sizes: Sizes) -> list[Match]:
        """The steps on the sheet that do not have the size that `sizes` gives them."""
        return [one for one in self.matches if sizes.knows(one.term.id) and not sizes.bear_out(one)]

    def could_be(self, field: Field, term: Term) -> bool:
        """Whether its unit and its shape allow a field to be what is absent."""
        lacks_only_its_average = any(term.id in trial.steps for trial in self.attempt.trials)
        if lacks_only_its_average and len(field.values) > 1:
            return False
        if TRENDLINE in field.heading.words and not _is_from_a_line(term):
            return False
        return unit_allows(field.heading, term)

    def _needed_readings(self) -> Iterator[str]:
        experiment, groups = self.rubric.experiment, {**self.rubric.setup.groups, **self.attempt.groups}
        for step, points in self.rubric.points.items():
            if points and not self.sizes.knows(step):
                yield from experiment.sources(step)
        for members in groups.values():
            yield from members
        yield from (name for name, reading in experiment.readings.items() if reading.series)


def _is_from_a_line(term: Term) -> bool:
    methods = term.quantity.methods if isinstance(term.quantity, Step) else ()
    return any(not method.formula.ops.isdisjoint(("slope", "chord", "tangent")) for method in methods)


def says_its_kind(one: Match) -> bool:
    """Whether the heading calls it a diameter, a mass or whatever else the quantity is."""
    return any(one.term.kind in label.words for label in one.field.heading.labels)


def counts_the_rows(field: Field) -> bool:
    is_bare_count = not field.heading.labels and field.numbers in _SMALL_COUNTS
    return is_bare_count or field.numbers == list(range(1, len(field.values) + 1))


def may_matter(field: Field) -> bool:
    """False for numbers that only count the rows, and for those that their heading sets aside."""
    is_aside = any(not label.words.isdisjoint(_NEVER_ASKED_FOR) for label in field.heading.labels)
    return not (counts_the_rows(field) or is_aside or field.is_background)
