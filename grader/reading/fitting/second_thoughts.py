"""Letting the numbers settle what the headings leave open. They never overrule a clear heading."""

from collections.abc import Iterable, Iterator

from grader.reading.fitting.drafts import CLOSE_CALL, GUESS, TIE, Draft, counts_the_rows, may_matter
from grader.reading.fitting.other_rigs import doubtful_constants, unrecognised_constants
from grader.reading.layout.fields import Field
from grader.reading.layout.page import Page
from grader.reading.naming.candidates import Choices, Revision
from grader.reading.naming.groups import thermocouple_number
from grader.reading.naming.heading_scores import ITS_OWN_NAME, POSSIBLE, SURE
from grader.reading.naming.heading_units import stated_unit
from grader.reading.naming.matcher import Candidate
from grader.reading.naming.matches import Match, match
from grader.reading.naming.scales import has_two_meanings, meanings
from grader.reading.naming.terms import Term
from grader.reading.trials.conversions import differ_in_unit, is_in

_OPEN = 0.25  # how far a heading may favour one step, and still be taken for another that is lacking
_ROUGHLY = 1.0  # as a logarithm: within a factor of e


def better_choices(draft: Draft, pages: Iterable[Page]) -> Choices:
    """The fields whose numbers change what they are taken for."""
    revised = {
        field: _weighed(draft, field, found)
        for field, found in draft.choices.items()
        if _is_open(draft, field, found)
    }
    dropped = [field for field, found in revised.items() if not found]
    revised.update(_recognised_by_numbers(draft, [*draft.unused, *dropped]))
    revised.update(_not_copies_after_all(draft))
    revised.update(_in_the_unit_of_a_step(draft))
    revised.update(_like_an_unasked_step(draft))
    revised.update(_second_of_a_kind(draft))
    revised.update(_right_one_of_two(draft, revised))
    revised.update(doubtful_constants(draft))
    revised.update(unrecognised_constants(draft, pages))
    return {field: found for field, found in revised.items() if found != draft.choices.get(field)}


def rescaled(draft: Draft, one: Match) -> Match:
    """The match with an ambiguous power of ten, unit or number taken in the sense that fits its step."""
    if one.term.role != "step" or not has_two_meanings(one):
        return one
    nearest = min(meanings(one), key=draft.sizes.distance)
    return nearest if draft.sizes.distance(nearest) < 3 * _ROUGHLY else one


def _is_open(draft: Draft, field: Field, found: list[Candidate]) -> bool:
    if not found or found[0].term.role != "step":
        return False
    best, *others = found
    if best.term.id in draft.taken and _is_a_reading(draft, field):
        return False  # A step that is worked out from it may well be near it.
    is_unclear = best.score < SURE or not (draft.is_asked(best.term) or _is_clear(field, best))
    if is_unclear or not others:
        return is_unclear
    lacking = [
        term
        for score, term in others
        if term.id not in draft.taken and (score > SURE or draft.is_asked(term))
    ]
    is_close = any(score > best.score - (_OPEN if term in lacking else CLOSE_CALL) for score, term in others)
    return is_close or _may_be_a_lacking_reading(draft, found)


def _is_a_reading(draft: Draft, field: Field) -> bool:
    return any(one.field is field and one.term.role == "reading" and not one.is_copy for one in draft.matches)


def _is_clear(field: Field, candidate: Candidate) -> bool:
    """Words alone, with no unit to back them, have to be just the quantity's own."""
    score, term = candidate
    if score >= ITS_OWN_NAME or score < SURE:
        return score >= SURE
    return not term.quantity.unit.text or stated_unit(field.heading, term) is not None


def _may_be_a_lacking_reading(draft: Draft, found: list[Candidate]) -> bool:
    """A column headed `A` is the current, and no area, if nothing else is."""
    return any(term.role == "reading" and term.id not in draft.taken for _, term in found[1:])


def _weighed(draft: Draft, field: Field, found: list[Candidate]) -> list[Candidate]:
    weighed = []
    for score, term in found:
        one = rescaled(draft, match(field, term, score))
        if term.role != "step" or term.is_series:
            weighed.append(Candidate(score, term))
        elif draft.sizes.bear_out(one):
            weighed.append(Candidate(score + _OPEN * (len(found) > 1 or score < SURE), term))
        elif draft.is_asked(term) or (
            _is_clear(field, Candidate(score, term)) and not _may_be_a_lacking_reading(draft, found)
        ):
            is_near = score > found[0].score - CLOSE_CALL and draft.sizes.distance(one) < _ROUGHLY
            weighed.append(Candidate(score + TIE * is_near, term))
    return sorted(weighed, key=lambda one: -one.score)


def _recognised_by_numbers(draft: Draft, unused: list[Field]) -> Iterator[Revision]:
    """An unused field that holds just what is absent is that, whatever its heading."""
    for field in unused:
        if counts_the_rows(field) or field.is_background or thermocouple_number(field) or field.is_clock:
            continue
        is_bare_mean = len(field.values) == 1 and any(label.says_mean for label in field.heading.labels[:1])
        averaged = _averaged_steps(draft)
        terms = (
            [term for term in averaged if term.id not in draft.attempt.averages]
            if is_bare_mean
            else draft.absent
        )
        terms = [term for term in terms if term.role == "step" and draft.could_be(field, term)]
        if not may_matter(field) and len(set(field.numbers)) < 2:
            # A value from the book can be only what the experiment takes from one.
            terms = [term for term in terms if "theoretical" in term.words]
        if is_bare_mean and len(averaged) == len(terms) == 1:
            yield field, [Candidate(GUESS, terms[0])]
            continue
        if not field.trials and not field.trial and len(draft.attempt.trials) > 1:
            terms = [one for one in terms if one in averaged or draft.rubric.setup.needs_one_value(one.id)]
        if fitting := [
            term for term in terms if draft.sizes.bear_out(rescaled(draft, match(field, term, 0)))
        ]:
            yield field, [Candidate(POSSIBLE, term) for term in fitting]


def _not_copies_after_all(draft: Draft) -> Iterator[Revision]:
    """`Ring 1 mean` is close enough to thermocouple 1 to pass for a copy of it."""
    for one in draft.matches:
        if one.is_copy and one.term.role == "reading" and not any(x.point for x in one.field.heading.labels):
            absent = [term for term in draft.absent if term.role == "step" and term.quantity.is_temperature]
            if fitting := _fitting(draft, one.field, absent):
                yield one.field, fitting


def _in_the_unit_of_a_step(draft: Draft) -> Iterator[Revision]:
    """Beside `T1 (°C)`, `T1 (K)` may be a result, unless more were converted than there are such results."""
    spare = [one for one in draft.matches if one.is_copy]
    spare += [match(field, term, score) for field in draft.unused for score, term in draft.choices[field][:1]]
    held = {one.term.id: one for one in draft.matches if not one.is_copy} if spare else {}
    converted = [
        one
        for one in spare
        if one.term.role == "reading" and one.term.id in held and differ_in_unit(one, held[one.term.id])
    ]
    for one in converted:
        steps = [
            term
            for term in draft.matcher.terms
            if draft.is_asked(term)
            and is_in(one, term.quantity.unit)
            and not is_in(held[one.term.id], term.quantity.unit)
        ]
        alike = {other.term.id for other in converted if is_in(other, one.unit or one.term.quantity.unit)}
        fitting = _fitting(draft, one.field, [term for term in steps if term in draft.absent])
        if fitting and len(alike) <= len(steps):
            yield one.field, fitting


def _second_of_a_kind(draft: Draft) -> Iterator[Revision]:
    """`h by formula`, after an `h` that is right, is the other h if that is absent and has its size."""
    first: dict[str, Match] = {}
    for one in draft.matches:
        if one.term.role != "step" or one.field.is_mean:
            continue
        holder = first.setdefault(one.term.id, one)
        if holder.field.heading == one.field.heading or not draft.is_asked(one.term) or one.is_copy:
            continue
        alike = [
            draft.matcher.by_id[name]
            for name, step in draft.rubric.experiment.steps.items()
            if name not in draft.taken and step.unit == one.term.quantity.unit
        ]
        alike = list(filter(draft.is_asked, alike))
        if alike and draft.sizes.bear_out(holder) and not draft.sizes.bear_out(one):
            fitting = _fitting(draft, one.field, alike)
            yield from ((own, fitting) for own in draft.choices if fitting and own.origin == one.field.origin)


def _right_one_of_two(draft: Draft, revised: Choices) -> list[Revision]:
    """Of two columns that both name a step, the one that is right is marked, and a person is told."""
    return [
        (field, [Candidate(holder.score + 2 * TIE, term)])
        for field in draft.unused
        for score, term in revised.get(field, draft.choices[field])[:1]
        if term.role == "step" and draft.is_asked(term)
        for holder in draft.matches
        if holder.term is term and holder.field.table == field.table and holder.field.trials == field.trials
        if score <= holder.score and not (holder.is_copy or draft.sizes.bear_out(holder))
        if draft.sizes.bear_out(match(field, term, score))
    ]


def _like_an_unasked_step(draft: Draft) -> Iterator[Revision]:
    """Nobody asked for the heater's Q, so a `Q` that is the water's, as its heading allows, is no mistake."""
    for one in draft.matches:
        others = [term for _, term in draft.choices.get(one.field, [])[1:] if term.role == "step"]
        if others and one.term.role == "step" and not draft.is_wanted(one.term):
            wanted = [term for term in others if draft.is_wanted(term) or term.id in draft.taken]
            fitting = _fitting(draft, one.field, wanted)
            if fitting and not draft.sizes.bear_out(one):
                yield one.field, fitting[:1]


def _fitting(draft: Draft, field: Field, steps: list[Term]) -> list[Candidate]:
    """Those steps whose sizes the field's numbers have."""
    return [Candidate(POSSIBLE, term) for term in steps if draft.sizes.bear_out(match(field, term, 0))]


def _averaged_steps(draft: Draft) -> list[Term]:
    steps = draft.rubric.experiment.steps
    return [draft.matcher.by_id[name] for name, step in steps.items() if step.average or step.once]
