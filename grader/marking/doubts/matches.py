"""Doubts about what a field was taken for."""

import math
import re
from collections.abc import Iterator
from dataclasses import replace

from grader.marking.agreement import Check
from grader.marking.digits import before_rounding
from grader.marking.doubts.asking import Doubt, Weight, ask
from grader.marking.ways import SMALL_LIBERTIES
from grader.reading.fitting.fits import ABSURD, TIE, Fit
from grader.reading.fitting.proposals import REGROUPED
from grader.reading.fitting.sizes import possible_sizes, says_its_kind
from grader.reading.layout.fields import Field, Heading
from grader.reading.naming.candidates import candidates_for
from grader.reading.naming.heading_scores import GUESS, ITS_OWN_NAME, SURE, TOLD
from grader.reading.naming.heading_units import strange_unit
from grader.reading.naming.matches import Match, match
from grader.reading.naming.scales import is_as_usual, log_distance
from grader.reading.naming.terms import Term
from grader.results import Question
from reference.experiment import Step

_CLOSE_CALL = 0.12  # between the scores of two headings
_ONE_VALUE = 1.3  # a handbook's range that is narrower than this ratio gives "the" value
_TELLS_APART = re.compile(r"\d+|[a-e]'?|i+|alt\w*|method|option|version|new|old|other")


def of_its_unit(fit: Fit, one: Match) -> Iterator[Doubt]:
    """A unit that is not known, or a unit or a number that has two meanings."""
    unit, term, about = one.unit, one.term, {one.term.id}
    if one.doubt:
        yield Doubt(replace(ask(fit, one.field, "", term), text=one.doubt), about, Weight.PICKED)
    said = ""
    if not unit and (text := strange_unit(one.field, term)):
        read_as = f"in {term.quantity.unit.text}" if term.quantity.unit.text else "as plain numbers"
        said = f"was read {read_as}, since “{text}” is not known"
    elif unit and unit.measure and term.liquid not in ("", unit.measure):
        said = f"is in {unit.text}, but should be a column of {term.liquid}"
    elif unit and unit.or_times != 1 and term.role != "step":
        said = f"is in {unit.text}, which has two meanings"
    if said and not is_as_usual(one) and not fit.agrees(one):
        yield Doubt(ask(fit, one.field, f"{said}. Check its unit.", term), about, Weight.FIRM)
    for value in (value for value in one.field.values if value.other is not None):
        said = f"could be {value.number:g} or {value.other:g}. It was read as {value.number:g}."
        yield Doubt(Question(text=f"{one.entry(value).cell} {said}"), about, Weight.FIRM)


def of_its_heading(fit: Fit, one: Match) -> Iterator[Doubt]:
    """A heading that fits its quantity poorly, or fits another as well."""
    term, said = one.term, f"was read as the {one.term.quantity.label}"
    others = [other.term for own, other in fit.ties if own.field.origin == one.field.origin]
    if one in fit.misfits and one.score < ITS_OWN_NAME:
        likeliest = candidates_for(one.field, fit.context.matcher)[:1]
        others += [other for score, other in likeliest if score > one.score + _CLOSE_CALL]
    for other in (other for other in others if other.id != term.id and not fit.agrees(one)):
        text = f"{said}, but it may be the {other.quantity.label}."
        yield Doubt(ask(fit, one.field, text, term, other), {term.id, other.id}, Weight.FIRM)
    is_used_so = fit.is_referred_to(one) and bool(one.field.heading.labels)
    is_used_so = is_used_so and (not one.why or says_its_kind(one))
    is_a_guess = one.score < GUESS or one.field.is_nameless or term.id.endswith("′")
    if one.why == REGROUPED:
        text = "The thermocouples were grouped to fit their means. Check the rig."
        yield Doubt(Question(text=text), {term.id}, Weight.ALWAYS)
    elif term.role == "constant":
        if one.score < GUESS and not (is_as_usual(one) or is_used_so):
            yield Doubt(ask(fit, one.field, f"{said}. Check that it is.", term), {term.id}, Weight.PICKED)
    elif (
        (one.score < SURE or is_a_guess) and not is_used_so and (term.role == "reading" or one in fit.misfits)
    ):
        weight = Weight.FIRM if is_a_guess and not fit.agrees(one) else Weight.SLIGHT
        steps = fit.context.matcher.experiment.steps.values()
        means = [step.id for step in steps if is_a_guess and term.group in step.methods[0].needs]
        yield Doubt(ask(fit, one.field, f"{said}. Check that it is.", term), {term.id, *means}, weight)


def of_rivals(fit: Fit, check: Check, one: Match) -> Iterator[Doubt]:
    """Other numbers, for the same trials, that have as good a claim to be this quantity."""
    term = one.term
    is_scored = check.rubric.points.get(term.id) or check.rubric.average_points.get(term.id)
    is_scored = is_scored or (term.role == "constant" and not is_as_usual(one))
    spare = [*fit.unused, *(copy.field for copy in fit.matches if copy.is_copy and copy.term is not term)]
    for field in (field for field in spare if field.may_matter and any(field.numbers)):
        rival = match(field, term, 0)
        is_like = len(field.values) == len(one.field.values) or term.role != "step"
        if not (
            is_like and field.is_mean == one.field.is_mean and one.overlaps(rival) and differ(one, rival)
        ):
            continue
        is_twin = one.score < GUESS and term.role == "step" and _are_headed_alike(field, one.field)
        claim = _claim(fit, field, term) if field in fit.unused else 0
        if (is_twin or claim > max(min(one.score, 1) - _CLOSE_CALL, GUESS)) and fit.could_be(field, term):
            text = f"and {one.field} both seem to give the {term.quantity.label}. The second was used."
            is_picked = is_twin or claim > one.score - TIE
            is_hedged = (
                is_scored and is_picked and check.share(rival) != 1
            ) or field.heading == one.field.heading
            yield Doubt(ask(fit, field, text, term), {term.id}, Weight.PICKED if is_hedged else Weight.FIRM)


def _claim(fit: Fit, field: Field, term: Term) -> float:
    """How well its heading names a quantity, leaving aside any number in it: `k method 2` names k."""
    found = candidates_for(field, fit.context.matcher)
    if not (found or term.quantity.is_temperature):
        labels = tuple(label.without_numbers for label in field.heading.labels)
        found = candidates_for(
            replace(field, heading=field.heading._replace(labels=labels)), fit.context.matcher
        )
    is_its_likeliest = found and found[0].term.id == term.id and not field.is_second_hand
    return found[0].score if is_its_likeliest else 0.0


def _are_headed_alike(first: Field, second: Field) -> bool:
    """`k method 1` and `k method 2`, `Answer A` and `Answer B`, or no heading at all."""
    own, other = (field.heading.words for field in (first, second))
    return all(map(_TELLS_APART.fullmatch, own ^ other))


def differ(first: Match, second: Match) -> bool:
    own, other = first.typical(), second.typical()
    return own is not None and other is not None and abs(own - other) > 0.006 * abs(own)


def of_the_handbook(fit: Fit, check: Check, one: Match) -> Iterator[Doubt]:
    """The handbook's own number, with no working, which passes only because the tolerance is wide."""
    step, numbers = one.term.quantity, set(one.field.numbers)
    if not (isinstance(step, Step) and step.handbook and len(numbers) == 1) or one.field.has_formulas:
        return
    is_the_books = (
        step.handbook.low <= (one.typical() or 0) <= step.handbook.high < _ONE_VALUE * step.handbook.low
    )
    is_bare = not any(
        other.term.role == "step" and other.term.id in step.methods[0].needs for other in fit.used
    )
    if is_the_books and is_bare and check.share(one):
        low, high = before_rounding(min(numbers), False)
        if check.distance(one) > SMALL_LIBERTIES + (high - low) / (high + low):
            text = "is what handbooks give, and the sheet does not show how the readings lead to it."
            yield Doubt(ask(fit, one.field, text, one.term), {step.id}, Weight.PICKED)


def of_absurd_values(fit: Fit, check: Check) -> Iterator[Doubt]:
    """A value that is nowhere near its step, for no reason that can be found, may be something else."""
    wrong = [mark for mark in check.judged.marks if mark.number_is_wrong]
    for one in (one for one in fit.misfits if one.score < TOLD and check.share(one) == 0):
        known = [label for label in one.field.heading.labels if label.is_known]
        # Our own template gives both the words and the symbol, and each of them names the step.
        named = [{term.id for _, term in fit.context.matcher.candidates(Heading((each,)))} for each in known]
        is_clear = one.score >= SURE and (len(known) < 2 or sum(one.term.id in ids for ids in named) > 1)
        is_faulted = any(mark in wrong for mark in check.marks_for(one))
        if is_faulted and not is_clear and ABSURD < check.distance(one) < math.inf:
            text = f"was read as the {one.term.quantity.label}, but is nowhere near it. Check that it is."
            yield Doubt(ask(fit, one.field, text, one.term), {one.term.id}, Weight.SLIGHT)


def of_absurd_constants(fit: Fit, check: Check) -> Iterator[Doubt]:
    """The air's k from a data book may have been taken for the fin's."""
    usual, used = check.rubric.setup.constants, check.judged.setup.constants
    for one in (one for one in fit.used if one.term.role == "constant" and one.score < TOLD):
        own, manuals = used[one.term.id], usual[one.term.id]
        if isinstance(own, float) and isinstance(manuals, float) and log_distance(own, manuals) > ABSURD:
            text = f"was read as the {one.term.quantity.label}, but is far from the usual. Check that it is."
            yield Doubt(ask(fit, one.field, text, one.term), {one.term.id}, Weight.FIRM)


def of_formulas(fit: Fit) -> Iterator[Doubt]:
    """Formulas that contradict the reading: they use cells that were not read, or work a reading out."""
    uses = fit.context.formulas.uses
    worked = [one for one in fit.misfits if one.field.has_formulas]
    usual = {size.field for size in possible_sizes(fit) if is_as_usual(size)} if worked else set()
    spares = [field for field in fit.unused if field.may_matter and field not in usual]
    for one in worked:
        for field in [spare for spare in spares if uses(one.field, spare)][:1]:
            text = f"was not used, but the formula in {one.field.cells} rests on it. Check what it is."
            yield Doubt(ask(fit, field, text), {one.term.id}, Weight.SLIGHT)
    for reading in (one for one in fit.used if one.term.role == "reading" and one.field.has_formulas):
        for one in (
            one for one in fit.misfits if one.field is not reading.field and uses(reading.field, one.field)
        ):
            text = (
                f"was read as the {one.term.quantity.label}, but {reading.field.cells} is worked out from it."
            )
            yield Doubt(ask(fit, one.field, text, one.term, reading.term), {one.term.id}, Weight.FIRM)


def of_moved_thermocouples(fit: Fit, check: Check) -> Iterator[Doubt]:
    """A heading may seem to put a thermocouple in another group than the manual does."""
    usual, used = check.rubric.setup.groups, check.judged.setup.groups
    means = [mean.id for mean in map(fit.context.matcher.mean_of, usual) if mean]
    for one in fit.used:
        home = fit.context.matcher.homes.get(one.term.id)
        if home and one.term.id not in used.get(home, ()):
            text = (
                "was taken out of the manual's group, because of its heading. Check where it is on the rig."
            )
            yield Doubt(ask(fit, one.field, text), {*usual[home], *means}, Weight.FIRM)
