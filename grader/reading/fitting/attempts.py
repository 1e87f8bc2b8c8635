"""Reading one experiment from the parts of a workbook that hold it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from grader.reading.fitting.assignment import Offers
from grader.reading.fitting.fits import Context, Fit
from grader.reading.fitting.search import best_fit
from grader.reading.fitting.sizes import possible_sizes
from grader.reading.grid import Position, address
from grader.reading.layout.fields import Field, Heading
from grader.reading.layout.sections import Section
from grader.reading.naming.candidates import candidates_for, has_the_shape
from grader.reading.naming.groups import mean_of_neighbours, on_another_rig
from grader.reading.naming.heading_scores import SURE, TOLD
from grader.reading.naming.matcher import Candidate, Matcher
from grader.reading.naming.matches import Match, match
from grader.reading.naming.profiles import spread_out
from grader.reading.trials.conversions import in_two_units
from grader.reading.trials.numbering import arrange_trials
from grader.reading.trials.set_aside import with_and_without_trials
from grader.results import Placement, Pointer

Pointed = Mapping[tuple[str, Position], Pointer]
"""What a person has said of the numbers under some headings."""

_A_PERSON = "a person said so"
_SECOND_HAND = 0.15
"""What a field loses for being hidden or struck out, or for only repeating another cell by a formula."""


def read_attempt(sections: Sequence[Section], context: Context, pointed: Pointed) -> Fit | None:
    """The best fit, or None for a form that has not been filled in."""
    fields = [_in_unit(one, pointed.get(one.heading_cell)) for part in sections for one in part.fields]
    fields = [one for one in fields if one.heading_cell not in pointed or pointed[one.heading_cell].quantity]
    fits = []
    for kept, remarks in with_and_without_trials(fields, sections, context.matcher) if fields else ():
        offers, more = _offers(kept, context.matcher, pointed)
        first = Fit(offers, replace(context, remarks=(*remarks, *more)))
        if any(one.term.role != "constant" and one.term.id != "time" for one in first.matches):
            fits.append(best_fit(_with_sizes_as_told(first, pointed)))
    return min(fits, key=lambda fit: fit.faults, default=None)


def _in_unit(field: Field, told: Pointer | None) -> Field:
    if not (told and told.unit):
        return field
    labels = tuple(replace(label, unit=None, power=0, unit_readings=()) for label in field.heading.labels)
    values = tuple(value._replace(unit="", strange="", other=None) for value in field.values)
    return replace(field, heading=Heading(labels, typed_unit=told.unit), values=values)


def _offers(fields: list[Field], matcher: Matcher, pointed: Pointed) -> tuple[Offers, list[str]]:
    """What each field may be, going by its heading and its neighbours, and remarks on its trials."""
    fields, remarks = arrange_trials({field: candidates_for(field, matcher) for field in fields}, matcher)
    fields, known = spread_out(fields, matcher)
    choices: dict[Field, list[Candidate]] = {}
    for before, field in zip([None, *fields], fields, strict=False):
        own = candidates_for(field, matcher)
        beside = before and before.table == field.table
        mean = mean_of_neighbours(field, before, choices[before], matcher) if before and beside else []
        found = known[field] if field in known else mean or on_another_rig(field, own, matcher)
        choices[field] = own if found is own else [c for c in found if has_the_shape(field, c.term, matcher)]
    offers = {
        field: [match(field, term, score - _SECOND_HAND * field.is_second_hand) for score, term in found]
        for field, found in (choices | dict(in_two_units(choices, matcher))).items()
    }
    for field in fields if pointed else ():
        term = matcher.by_id.get(getattr(pointed.get(field.heading_cell), "quantity", None) or "")
        if term and (has_the_shape(field, term, matcher) or not (term.is_series or term.role == "group")):
            offers[field] = [match(field, term, TOLD + 1, _A_PERSON)]
    return offers, remarks


def _with_sizes_as_told(fit: Fit, pointed: Pointed) -> Fit:
    """A person may confirm or dismiss a size in a note, which is no field until the search makes it one."""
    fit = Fit(fit.offers, replace(fit.context, dismissed=frozenset(pointed))) if pointed else fit
    sizes = possible_sizes(Fit(fit.offers, replace(fit.context, dismissed=frozenset()))) if pointed else []
    told = {
        one.field.heading_cell: one
        for one in reversed(sizes)
        if getattr(pointed.get(one.field.heading_cell), "quantity", None) == one.term.id
    }
    offers = {one.field: [replace(one, score=TOLD + 1, why=_A_PERSON)] for one in told.values()}
    return Fit({**fit.offers, **offers}, fit.context) if offers else fit


def placements(fit: Fit, sections: Sequence[Section]) -> Iterator[Placement]:
    """How each field was used, and why."""
    experiment = fit.attempt.experiment
    for one in fit.matches:
        unit = one.unit_of(one.field.values[0])
        yield placement(one.field, experiment, one.term.id, unit.text if unit else "", _why(fit, one))
    for field in fit.unused:
        yield placement(field, experiment, why=_why_unused(fit, field))
    seen = {field.heading_cell for field in fit.offers}
    for field in (field for part in sections for field in part.fields if field.heading_cell not in seen):
        is_told = field.heading_cell in fit.context.dismissed
        yield placement(
            field, experiment, why=_A_PERSON if is_told else "it was set aside or read with others"
        )


def placement(
    field: Field, experiment: str | None = None, read_as: str | None = None, unit: str = "", why: str = ""
) -> Placement:
    return Placement(
        cells=field.cells,
        heading=field.heading.text,
        heading_cell=address(*field.heading_cell),
        experiment=experiment,
        read_as=read_as,
        unit=unit,
        why=why or "it belongs to no experiment",
    )


def _why(fit: Fit, one: Match) -> str:
    reasons = [one.why or ("its heading names it" if one.score >= SURE else "its heading is like it")]
    reasons += ["it repeats another field"] * (one.is_copy and not one.why)
    reasons += ["a later formula uses it so"] * fit.is_referred_to(one)
    reasons += ["its numbers agree"] * (not one.why and one.score < SURE and fit.agrees(one))
    return "; ".join(reasons)


def _why_unused(fit: Fit, field: Field) -> str:
    if not field.may_matter:
        return "it is a count, a total or a value for reference"
    names = {term.id for _, term in fit.context.matcher.candidates(field.heading)[:1]}
    holder = next((one for one in fit.used if one.term.id in names), None)
    if holder:
        return f"{holder.field.cells} fits better as {holder.term.id}"
    return (
        "its numbers do not fit its heading" if names else "its heading names no quantity of the experiment"
    )
