"""Which experiment each part of a workbook holds. A title proposes, and the headings must bear it out."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

from grader.reading.layout.fields import Heading
from grader.reading.layout.sections import Section
from grader.reading.naming.course_names import CourseNames
from grader.reading.naming.groups import number_in
from grader.reading.naming.heading_scores import SURE
from grader.reading.naming.matcher import Candidate, Matcher
from grader.reading.naming.terms import numbered
from grader.reading.text.labels import Label
from grader.reading.text.vocabulary import TITLE_WORDS
from grader.results import Pointer
from reference.catalogue import Listing, shipped
from rubrics.course import TO_OFFER

_CLEAR_LEAD = 0.5
_ITS_OWN = 0.8
_CONSTANT = 0.6
_ABSENT_READING = 0.3
_LEFT_OVER = 0.4  # T1 to T7 fit most experiments, so the headings that fit nothing must tell too


class Fit(NamedTuple):
    score: float
    readings: frozenset[str]
    quantities: int
    share: float
    """Of the section's columns that it accounts for."""
    found: frozenset[str]
    """Its readings and steps that have a heading there."""


class Recognised(NamedTuple):
    experiments: dict[Section, list[str]]
    """Usually one. Constants above the titles of two experiments belong to both."""
    problems: list[str]
    untitled: dict[str, list[str]]
    """For each experiment that only its headings suggest, all those that they suggest."""


def recognise(
    sections: Sequence[Section],
    course_names: CourseNames,
    mentions: Iterable[Label],
    pointers: Sequence[Pointer],
    only: str | None,
) -> Recognised:
    """`only` is the one experiment that is wanted from the whole file, if any is."""
    told = {
        pointer.sheet: pointer.experiment
        for pointer in pointers
        if not (pointer.heading_cell or pointer.value)
    }
    implied = {pointer.sheet: pointer.experiment for pointer in pointers if pointer.quantity}
    foreign = _not_offered([one for one in sections if one.page.name not in told | implied], course_names)
    if only and not any(only in title.experiments for one in sections for title in one.titles):
        foreign = {}  # A person has said what the file holds.
    sections = [section for section in sections if section not in foreign]
    judge = _Judge(sections, course_names, only)
    judge.found.problems.extend(
        dict.fromkeys(
            f"{section.page.name}: its title names “{listing.title}”, which this course does not offer, "
            f"so it was not marked. {TO_OFFER.format(listing.id)}"
            for section, listing in foreign.items()
        )
    )
    for section in sections:
        if section.page.name in told:
            judge.found.experiments[section] = [judge.as_told(section, told[section.page.name])]
        elif name := judge.by_title(section):
            judge.found.experiments[section] = [name]
        elif section.page.name in implied:
            judge.found.experiments[section] = [implied[section.page.name]]
    is_decided = len(judge.found.experiments) == len(sections)
    mentioned = set() if is_decided else {name for label in mentions for name in label.experiments}
    for decide in (lambda section: judge.by_headings(section, mentioned), judge.by_neighbours):
        for section in sections:
            if section not in judge.found.experiments and (names := decide(section)):
                judge.found.experiments[section] = names
    return judge.narrowed(only) if only else judge.found


def _not_offered(sections: Sequence[Section], names: CourseNames) -> dict[Section, Listing]:
    """The sections under the title of an experiment of the library that the course has not taken."""
    course, found = names.course, dict[Section, Listing]()

    def fit(section: Section, name: str) -> Fit:
        return _fit(_headed(section), names.matcher(name))

    def ends_it(title: Label, listing: Listing, section: Section) -> bool:
        """Whether a later title starts other work. `Fin material` does so only over new readings."""
        if not title.is_title or title.variant:
            return False
        if not listing.extends or listing.extends not in title.experiments:
            return True
        earlier = [one for one in found if one.page is section.page]
        has_readings = [len(fit(one, listing.extends).readings) > 2 for one in (section, *earlier)]
        return has_readings[0] and any(has_readings[1:])

    for section in sections:
        titled = ((n, names.not_offered(title.text)) for n, title in enumerate(section.titles))
        place, name = next(((n, name) for n, name in titled if name), (0, ""))
        if name and not any(ends_it(one, course.not_taken[name], section) for one in section.titles[:place]):
            found[section] = course.not_taken[name]
    ours = {(one.page, listing) for one, listing in found.items() if _is_the_courses(one, listing, names)}
    return {one: listing for one, listing in found.items() if (one.page, listing) not in ours}


def _is_the_courses(section: Section, listing: Listing, names: CourseNames) -> bool:
    """Whether the headings show that a title of the library's only describes an experiment of the course.

    The course may have written that experiment for itself. Or the sheet has a kind of reading that the
    library's lacks, as `Linear conduction` over a rod's water flow has.
    """
    kinds = {quantity.unit.dimension for quantity in shipped(listing.id).declared.values()}
    for name, experiment in names.course.experiments.items():
        fit = _fit(_headed(section), names.matcher(name))
        measured = [*experiment.readings.values(), *(one for one in experiment.steps.values() if one.or_read)]
        shown = {one.unit.dimension for one in measured if one.id in fit.found}
        if fit.share >= _ITS_OWN and fit.quantities >= 3 and (experiment.comes_from != name or shown - kinds):
            return True
    return False


class _Judge:
    def __init__(self, sections: Sequence[Section], course_names: CourseNames, only: str | None) -> None:
        self._sections, self._names, self._only = sections, course_names, only
        self._fits: dict[tuple[Section, str], Fit] = {}
        self.found = Recognised({}, [], {})

    def as_told(self, section: Section, experiment: str) -> str:
        return section.variant if section.variant in self._names.variants(experiment) else experiment

    def by_title(self, section: Section) -> str | None:
        named = self._named(section)
        if not named:
            return None
        best = self._best(section, named)
        fit = self._fit(section, best[0])
        if fit.quantities < 2 or (fit.share < 0.5 and self._is_outdone(section, fit)):
            return None
        rivals = [name for name in self._originals(best) if name in self._names.variants(best[0])]
        if len(rivals) > 1 and not any(title.variant for title in section.titles) and not section.variant:
            return None
        self._compare_with_tab(section, best[0])
        return best[0]

    def by_headings(self, section: Section, mentioned: set[str]) -> list[str]:
        """For readings that have no title, or one that they do not bear out."""
        if len(section.fields) < 2 or self._only:
            return []
        taken = self._taken()
        if any(self._carries_on(section, name) for name in taken):
            return []
        fits = {name: self._fit(section, name) for name in self._names.course.experiments}
        possible = [name for name, fit in fits.items() if len(fit.readings) >= 3 or fit.quantities >= 4]
        if not possible:
            return []
        best = self._best(section, possible)
        expected = [name for name in possible if self._is_expected(name) and fits[name].share >= 0.5]
        if expected and not any(map(self._is_expected, best)) and not set(best) & set(self._named(section)):
            best = self._best(section, expected)
        if fits[best[0]].share < 0.5:
            return []
        if not fits[best[0]].readings and any(fits[name].quantities >= 3 for name in taken):
            return []  # Results alone go with readings that are elsewhere in the file.
        clues = self._best_with_the_rest(section, best), self._alluded_to(section, best)
        for preferred in (self._named(section), taken, expected, mentioned, *clues):
            best = [name for name in best if name in preferred] or best
        best = self._originals(best)
        if len(best) > 1 and not fits[best[0]].readings:
            return []
        if best[0] not in taken and (best[1:] or best[0] not in {*mentioned, *self._named(section)}):
            self.found.untitled[best[0]] = best
        self._doubt_an_untitled_variant(section, best[0])
        return best[:1]

    def by_neighbours(self, section: Section) -> list[str]:
        """For constants and results that go with readings elsewhere."""
        found = self.found.experiments
        here = [one for one in self._sections if one.page is section.page and one in found]
        index = self._sections.index(section)
        before = [one for one in self._sections[:index] if one in found][::-1]
        if section.variant in self._taken():
            return [section.variant]
        if here and not set(before) & set(here):
            first = found[here[0]][0]
            return [name for name in self._taken(here) if name in self._names.variants(first)]
        if here:
            own = [name for name in section.titles[0].experiments if name in self._taken(here)]
            return own[:1] or found[next(one for one in before if one in here)]
        if self._named(section):
            named = self._named(section)
            fitting = [name for name in self._best(section, named) if self._fit(section, name).share > 0.7]
            return (fitting or [name for name in named if name in self._taken()])[:1]
        taken = self._taken([*before, *found])
        if len(taken) < 2:
            return taken
        best = self._best(section, taken)
        if not self._fit(section, best[0]).quantities:
            return [name for name in taken if name in self._names.variants(best[0]) and len(taken) == 2]
        return best[:1]

    def narrowed(self, only: str) -> Recognised:
        """The sections of this experiment, and those of none that could be its."""
        found = self.found.experiments
        own = [section for section in self._sections if only in found.get(section, ())]
        loose = [one for one in self._sections if one not in found and not (own and self._named(one))]
        if not own and not any(self._fit(section, only).quantities > 1 for section in loose):
            own = [section for section in self._sections if len(self._taken()) == 1]
        kept = {*own, *loose}
        return Recognised({section: [only] for section in self._sections if section in kept}, [], {})

    def _named(self, section: Section) -> list[str]:
        """What its titles name, the one to believe first."""
        if section.variant:
            return [section.variant]
        variant = self._variant_over(section)
        titles = [*reversed(section.titles[1:-1]), section.titles[0], section.titles[-1]]
        if len(section.titles) > 2 and self._has_own_readings(section):
            titles.insert(0, section.titles[0])
        named = [name for title in titles for name in title.experiments]
        named += [other for name in named for other in self._names.namesakes(name)]
        if variant:
            rivals = self._names.variants(variant)
            named = [variant if name in rivals else name for name in named]
        return list(dict.fromkeys(named))

    def _variant_over(self, section: Section) -> str | None:
        """A variant's title holds down the sheet, until the original's stands over the readings again."""
        original = self._names.course.original
        for title in section.titles:
            named = (name for name in title.experiments if original(name) != name)
            if variant := title.variant or next(named, None):
                is_past = original(variant) in set(section.titles[0].experiments) - {*title.experiments}
                return None if is_past and self._repeats_readings(section, variant) else variant
        return None

    def _repeats_readings(self, section: Section, name: str) -> bool:
        found = self.found.experiments
        earlier = [one for one in found if one.page is section.page and name in found[one]]
        own = self._fit(section, name).readings
        return any(2 * len(own & self._fit(one, name).readings) > len(own) > 1 for one in earlier)

    def _carries_on(self, section: Section, name: str) -> bool:
        """Whether it holds the results of an experiment that is already found, or more of its series."""
        fit = self._fit(section, name)
        is_timed = "time" in self._names.course.experiments[name].readings
        is_series = is_timed and any(field.is_clock for field in section.fields)
        return fit.share >= 0.9 and (len(fit.readings) < 3 or is_series)

    def _has_own_readings(self, section: Section) -> bool:
        """Whether it starts a new experiment on a sheet that has had one."""
        had_one = any(one.page is section.page for one in self.found.experiments)
        return had_one and any(self._fit(section, name).readings for name in section.titles[0].experiments)

    def _best(self, section: Section, names: Sequence[str]) -> list[str]:
        """Those that fit about as well as any, in the order given."""
        scores = {name: self._fit(section, name).score for name in names}
        return [name for name in names if scores[name] > max(scores.values()) - _CLEAR_LEAD]

    def _is_expected(self, name: str) -> bool:
        course = self._names.course
        return any(one in course.offered for one in (name, *course.own_variants(name)))

    def _originals(self, names: list[str]) -> list[str]:
        """Without the course's variants of any that are there: the marks choose between those."""
        own = {variant for name in names for variant in self._names.course.own_variants(name)}
        return [name for name in names if name not in own]

    def _best_with_the_rest(self, section: Section, names: list[str]) -> list[str]:
        rest = [one for one in self._sections if one not in self.found.experiments and one is not section]
        scores = {name: sum(self._fit(one, name).score for one in rest) for name in names}
        return [name for name in names if scores[name] > max(scores.values()) - _CLEAR_LEAD]

    def _alluded_to(self, section: Section, names: list[str]) -> list[str]:
        """Those with a word of their title in the sheet's name, such as `lagged`."""
        said = section.titles[-1].words - TITLE_WORDS
        return [name for name in names if not said.isdisjoint(self._names.matcher(name).subject)]

    def _is_outdone(self, section: Section, fit: Fit) -> bool:
        others = (self._fit(section, name) for name in self._names.course.experiments)
        return any(other.quantities >= 2 * fit.quantities and other.share > 0.7 for other in others)

    def _taken(self, sections: Iterable[Section] | None = None) -> list[str]:
        found = self.found.experiments
        return list(dict.fromkeys(name for section in sections or found for name in found[section]))

    def _compare_with_tab(self, section: Section, name: str) -> None:
        tab = section.titles[-1].variant
        is_only_title = len({title.variant for title in section.page.labels.values()} - {None}) == 1
        is_rival = tab in self._names.variants(name) and len(self._originals([*{tab, name}])) > 1
        if is_rival and is_only_title and not self._only:
            self.found.problems.append(
                f"{section.page.name}: the sheet's name says {tab} but its title says "
                f"{name}, which was followed."
            )

    def _doubt_an_untitled_variant(self, section: Section, name: str) -> None:
        has_trial = any(field.trial for field in section.fields)
        has_readings = any(
            self._fit(one, name).readings for one, names in self.found.experiments.items() if name in names
        )
        if has_readings and not has_trial and len(self._names.variants(name)) > 1:
            self.found.problems.append(
                f"{section.page.name}: no title names the experiment. It was read as {name}."
            )

    def _fit(self, section: Section, name: str) -> Fit:
        if (section, name) not in self._fits:
            self._fits[section, name] = _fit(_headed(section), self._names.matcher(name))
        return self._fits[section, name]


def _headed(section: Section) -> tuple[tuple[Heading, int, bool], ...]:
    """Each field's heading, its number of points and whether it is a column of times."""
    fields = (one for one in section.fields if one.heading.labels or one.points)
    return tuple((one.heading, len(one.points), one.is_clock) for one in fields)


@lru_cache(maxsize=2000)
def _fit(headed: tuple[tuple[Heading, int, bool], ...], matcher: Matcher) -> Fit:
    scores: dict[str, float] = {}
    explained = 0
    for heading, points, is_clock in headed:
        found = matcher.families(heading) if points else matcher.candidates(heading)
        found = found or _in_a_group(heading, matcher)
        explained += bool(found) or _is_counted_off(heading, matcher)
        score, term = next((one for one in found if one.term.id not in scores), (0.0, None))
        if term and term.role != "group" and score >= max(SURE, found[0].score) - 0.1 and not is_clock:
            scores |= dict.fromkeys(term.members[:points] or [term.id], min(score, 1.2))
    experiment = matcher.experiment
    readings = frozenset(scores.keys() & experiment.readings.keys())
    constants = scores.keys() & experiment.rig.keys()
    has_thermocouples = any(
        member in scores for group in experiment.groups.values() for member in group.members
    )
    absent = sum(not one.optional and name not in scores for name, one in experiment.readings.items())
    score = sum(score * (_CONSTANT if name in constants else 1) for name, score in scores.items())
    share = explained / len(headed) if headed else 0.0
    score -= _ABSENT_READING * absent * has_thermocouples + _LEFT_OVER * (len(headed) - explained)
    return Fit(score, readings, len(scores) - len(constants), share, frozenset(scores.keys() - constants))


def _in_a_group(heading: Heading, matcher: Matcher) -> list[Candidate]:
    """`T4 (r2)` is thermocouple 4, in an experiment that has a group at r2."""
    number = number_in(heading.labels)
    group = matcher.group_named(heading.labels) if number else None
    first = numbered(matcher.experiment.groups[group].members[0]) if group else None
    term = matcher.by_id.get(f"{first[0]}{number}") if first else None
    return [Candidate(SURE, term)] if term else []


def _is_counted_off(heading: Heading, matcher: Matcher) -> bool:
    """True of `Ts3`, which is one of the thermocouples whose mean is Ts."""
    if not any(word.isdecimal() for label in heading.labels[:1] for word in label.words):
        return False
    found = matcher.candidates(Heading((heading.labels[0].without_numbers,)))
    return any(score >= SURE and term.quantity.is_temperature for score, term in found)
