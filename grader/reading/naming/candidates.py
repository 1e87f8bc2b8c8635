"""What each field may be, going by its heading, its shape and the size of its numbers."""

import math
from collections.abc import Mapping
from statistics import median

from grader.reading.layout.fields import Field
from grader.reading.layout.page import is_rising
from grader.reading.naming.heading_scores import SURE
from grader.reading.naming.matcher import Candidate, Matcher
from grader.reading.naming.matches import match
from grader.reading.naming.scales import meanings
from grader.reading.naming.terms import Term
from reference.experiment import Reading, Step

Choices = Mapping[Field, list[Candidate]]
"""For each field, the likeliest first."""
Revision = tuple[Field, list[Candidate]]

_SECOND_CHOICE = 0.35  # how far below its best a field may fall when that is taken
_SURELY_KELVIN = 250


def candidates_for(field: Field, matcher: Matcher) -> list[Candidate]:
    found = _with_lone_members(matcher.candidates(field.heading), matcher)
    if _is_in_series(field, matcher):
        if field.is_clock:
            return [Candidate(1.0, matcher.by_id["time"])]
        # Against time, `Disc temp T4` is the disc, whichever thermocouple the manual calls T4.
        if any(term.is_series and score >= SURE for score, term in found):
            found = [one for one in found if one.term.is_series or one.term.role != "reading"]
        found = found or _the_only_series(field, matcher)
    found = [
        one
        for one in found
        if one.term.id != "time"
        and has_the_shape(field, one.term, matcher)
        and not _is_the_books(field, one.term)
    ]
    if len(found) < 2:
        return found
    found = [Candidate(score + _for_the_size(field, term), term) for score, term in found]
    found.sort(key=lambda one: -one.score)
    least = found[0].score - _SECOND_CHOICE
    may_be_read = found[0].term.role == "step"
    return [
        Candidate(score, term)
        for score, term in found
        if score >= least or (may_be_read and term.role == "reading" and score >= SURE)
    ]


def _with_lone_members(found: list[Candidate], matcher: Matcher) -> list[Candidate]:
    """A heading that names a group of one thermocouple, such as `chamber`, names that thermocouple."""
    groups, named = matcher.rubric.setup.groups, {term.id for _, term in found}
    lone = ((score, groups[term.id]) for score, term in found if term.role == "group")
    more = [
        Candidate(score, matcher.by_id[own[0]])
        for score, own in lone
        if len(own) == 1 and own[0] not in named
    ]
    return sorted([*found, *more], key=lambda one: -one.score) if more else found


def _the_only_series(field: Field, matcher: Matcher) -> list[Candidate]:
    """Beside the times, `T` or `Run 1` is the one thing that the experiment reads against time."""
    timed = [
        term for term in matcher.terms if term.role == "reading" and term.is_series and term.id != "time"
    ]
    is_vague = all(label.words <= {"t", "temperature"} for label in field.heading.labels)
    return [Candidate(SURE, timed[0])] if is_vague and len(timed) == 1 else []


def _is_in_series(field: Field, matcher: Matcher) -> bool:
    return bool(field.times) and len(field.values) > 1 and "time" in matcher.experiment.readings


def has_the_shape(field: Field, term: Term, matcher: Matcher) -> bool:
    """Whether the field has as many numbers as the quantity needs: a series, a list or one constant."""
    if term.role == "group" or (field.is_background and term.role != "constant"):
        return False
    if term.is_list:
        is_by_trial = field.trials and not (field.is_counted or field.points or is_rising(field.numbers))
        return len(set(field.numbers)) > 2 and not is_by_trial
    if term.role == "constant":
        return len(set(field.numbers)) == 1
    if not _is_in_series(field, matcher):
        return not term.is_series
    return term.is_series or term.role == "reading" or len(set(field.numbers)) == 1


def _is_the_books(field: Field, term: Term) -> bool:
    """A lone 5.67 × 10⁻⁸ is there to compare with, whatever it is called."""
    book = term.quantity.handbook if isinstance(term.quantity, Step) else None
    if book is None or book.low != book.high or field.trials:
        return False
    amounts = (meaning.typical() or 0 for meaning in meanings(match(field, term, 0)))
    return any(math.isclose(amount, book.low, rel_tol=0.002) for amount in amounts)


def _for_the_size(field: Field, term: Term) -> float:
    """With no unit to go by, 350 is in kelvin and 77 is not, and a reading is of a usual size."""
    if (unit := match(field, term, 0).unit) or not field.numbers:
        # An indicator shows °C, so where a result in kelvin fits the heading as well, it is that.
        is_converted = unit and not unit.zero and term.role == "reading" and term.quantity.in_celsius
        return -0.05 if is_converted else 0.0
    quantity, size = term.quantity, median(field.numbers[:50])
    if quantity.is_temperature:
        return 0.0 if (size > _SURELY_KELVIN) != quantity.in_celsius or term.role == "reading" else -0.2
    usual = quantity.usual if isinstance(quantity, Reading) else None
    return -0.15 if usual and not usual[0] <= quantity.inside(size) <= usual[1] else 0.0
