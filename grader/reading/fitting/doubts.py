"""What a person should check in the reading of an attempt. Scratch work and notes are no cause for doubt."""

from collections.abc import Iterator

from grader.reading.fitting.drafts import (
    CLOSE_CALL,
    GUESS,
    TIE,
    Draft,
    counts_the_rows,
    may_matter,
    says_its_kind,
)
from grader.reading.fitting.overlooked import left_over, mistaken
from grader.reading.layout.fields import Field
from grader.reading.naming.groups import thermocouple_number
from grader.reading.naming.heading_units import strange_unit
from grader.reading.naming.matches import Match
from grader.reading.naming.scales import is_as_usual, is_near_the_usual
from reference.notation import listing, plain_symbol

_MOST_NAMED = 4


def doubts(draft: Draft) -> Iterator[str]:
    """Those that leave the other values on the sheet fit to be marked."""
    for one in draft.matches:
        yield from filter(None, [one.problem, _of_digits(one), _of_heading(draft, one)])
    # Strays that may be readings are a grave doubt, which is said instead.
    if not (strays := _of_strays(draft, "step")):
        yield from left_over(draft)
    elif not _of_strays(draft, "reading"):
        yield strays


def grave_doubts(draft: Draft) -> Iterator[str]:
    """If one of these is right, the expected values are not, and so a value that misses them may be right."""
    yield from filter(None, (_of_rival(draft, field) for field in draft.unused))
    strays = _of_strays(draft, "reading") or _of_extra_thermocouples(draft)
    yield from filter(None, [strays, _of_stray_size(draft), _of_lone_working(draft)])
    yield from mistaken(draft)
    for one in draft.matches:
        if (doubt := _of_unit(one)) and not one.is_copy and _may_be_the_cause(draft, one):
            yield doubt


def _of_unit(one: Match) -> str | None:
    """A unit that is not known, or whose size is not sure."""
    unit, term = one.unit, one.term
    if not unit:
        text = strange_unit(one.field, term)
        read_as = f"in {term.quantity.unit.text}" if term.quantity.unit.text else "as plain numbers"
        return text and f"{one.field} was read {read_as}, since “{text}” is not known. Check its unit."
    has_two_sizes = unit.or_times != 1
    if has_two_sizes and term.role == "step":
        return None  # Both have been tried.
    if unit.measure and term.liquid not in ("", unit.measure):
        return f"{one.field} is in {unit.text}, but should be a column of {term.liquid}. Check its unit."
    return (
        f"{one.field} is in {unit.text}, which has two meanings. Check its unit." if has_two_sizes else None
    )


def _may_be_the_cause(draft: Draft, one: Match) -> bool:
    """Whether a result misses that would be right if these numbers meant something else."""
    if one.term.role == "step":
        return (draft.sizes.knows(one.term.id) or draft.is_asked(one.term)) and not draft.sizes.bear_out(one)
    return not is_as_usual(one) and not draft.is_borne_out(draft.sizes)


def _of_digits(one: Match) -> str | None:
    for value in one.field.values:
        if value.other is not None:
            meanings = f"{value.number:g} or {value.other:g}"
            return f"{one.entry(value).cell} could be {meanings}. It was read as {value.number:g}."
    return None


def _of_heading(draft: Draft, one: Match) -> str | None:
    """A heading that fits two quantities, or none well, over numbers that do not settle it."""
    found = draft.choices.get(one.field, [])
    if len(found) < 2 and one.score >= GUESS:
        return None
    close = [term for score, term in found if score > one.score - TIE and term.id not in draft.taken]
    rivals = [term for term in close if one.term.role != "constant" and term in draft.absent]
    if one.is_copy or not (rivals or one.score < GUESS):
        return None
    if one.term.role == "step" and draft.sizes.bear_out(one):
        return None
    said = f"{one.field} was read as the {one.term.quantity.label}"
    if rivals:
        return f"{said}, but it may be the {rivals[0].quantity.label}."
    return None if one.term.role == "reading" or is_as_usual(one) else f"{said}. Check that it is."


def _of_rival(draft: Draft, field: Field) -> str | None:
    """A field that lost to another with as good a heading and other numbers."""
    if field.is_mean or counts_the_rows(field):
        return None
    if not draft.choices[field]:
        return _of_namesake(draft, field)
    score, term = draft.choices[field][0]
    holder = next((one for one in draft.matches if one.term.id == term.id and not one.is_copy), None)
    if holder and (term.role != "step" or draft.is_asked(term)) and score > holder.score - CLOSE_CALL:
        return f"{holder.field} and {field} both seem to give the {term.quantity.label}. The first was used."
    return None


def _of_namesake(draft: Draft, field: Field) -> str | None:
    """Other numbers under just the heading that was read elsewhere, as in a second copy of the form."""
    for one in draft.matches if field.heading.labels and may_matter(field) else ():
        if one.term.role == "reading" and one.field.heading == field.heading:
            return f"{field} has the heading of {one.field.cells}, but was not used. Check what it holds."
    return None


def _of_strays(draft: Draft, role: str) -> str | None:
    """Numbers were left over, and a reading or a step that they could be is absent."""
    strays = [
        field
        for field in draft.unused
        if may_matter(field) and not field.is_mean and (field.trials or not draft.choices[field])
    ]
    absent = [term for term in draft.absent if term.role == role] if strays else []
    pairs = [(field, term) for field in strays for term in absent if draft.could_be(field, term)]
    if not pairs:
        return None
    fields = _some([str(field) for field, _ in pairs])
    symbols = _some([plain_symbol(term.quantity.symbol) for _, term in pairs])
    return (
        f"{fields} could not be read, and the sheet seems to lack {symbols}. Check whether they are the same."
    )


def _of_stray_size(draft: Draft) -> str | None:
    """A size under a heading that is not ours, which is none of the manual's, beside results that miss."""
    usual = {one.field for one in draft.stray_sizes if is_as_usual(one)}
    odd = [one for one in draft.stray_sizes if says_its_kind(one) and may_matter(one.field)]
    odd = [one for one in odd if one.field not in usual and is_near_the_usual(one)]
    if not odd or draft.is_borne_out(draft.sizes):
        return None
    return f"{odd[0].field} was not used. Check whether it is the {odd[0].term.quantity.label}."


def _of_extra_thermocouples(draft: Draft) -> str | None:
    extra = [str(field) for field in draft.unused if not draft.choices[field] and thermocouple_number(field)]
    if not extra or draft.is_borne_out(draft.sizes):
        return None
    return f"{_some(extra)}: no heading says where on the rig this thermocouple is, so it was not used."


def _of_lone_working(draft: Draft) -> str | None:
    """One set of results may be a sample of the working, or come from the last row of a run."""
    attempt, steps, setup = draft.attempt, draft.rubric.experiment.steps, draft.rubric.setup
    lone = [
        entry
        for name, entry in attempt.stated.items()
        if steps[name].asked and not (steps[name].final or setup.needs_one_value(name))
    ]
    if not lone or len(attempt.trials) == 1 or any(trial.steps for trial in attempt.trials):
        return None
    return (
        f"There are {len(attempt.trials)} sets of readings but one set of results, which starts at "
        f"{lone[0].cell}. Check which readings it comes from."
    )


def _some(things: list[str]) -> str:
    things = list(dict.fromkeys(things))
    more = [f"{len(things) - _MOST_NAMED} more"] if len(things) > _MOST_NAMED else []
    return listing([*things[:_MOST_NAMED], *more])
