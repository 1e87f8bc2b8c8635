"""Reading one experiment from the parts of a workbook that hold it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import chain, islice

from grader.reading.fitting.assignment import assign
from grader.reading.fitting.doubts import doubts, grave_doubts
from grader.reading.fitting.drafts import Draft
from grader.reading.fitting.regrouping import by_their_means
from grader.reading.fitting.second_thoughts import better_choices, rescaled
from grader.reading.fitting.spacing import spacing_from_positions
from grader.reading.grid import Position, address, area
from grader.reading.layout.fields import Field, Heading
from grader.reading.layout.page import Page
from grader.reading.layout.sections import Section
from grader.reading.naming.candidates import Choices, candidates_for, has_the_shape
from grader.reading.naming.groups import mean_of_neighbours, on_another_rig
from grader.reading.naming.matcher import Candidate, Matcher
from grader.reading.naming.matches import Match
from grader.reading.naming.options import stated_options
from grader.reading.naming.profiles import spread_out
from grader.reading.naming.scales import settle_scales
from grader.reading.submission import Attempt, Pointer
from grader.reading.trials.assembling import with_stand_ins
from grader.reading.trials.conversions import in_two_units
from grader.reading.trials.numbering import arrange_trials
from grader.results import Placement

Pointed = Mapping[tuple[str, Position], Pointer]
"""What a person has said that the numbers under some headings are."""

_A_PERSON_SAYS_SO = 3.0
_MOST_PROBLEMS = 12  # by then a person has to look at the whole sheet anyway


def read_attempt(
    sections: Sequence[Section], covers: Sequence[Page], matcher: Matcher, pointed: Pointed
) -> tuple[Attempt | None, list[Placement]]:
    """The attempt, or None for a form that has not been filled in, and how each number was used.

    `covers` are the sheets that hold no experiment, but may describe the rig.
    """
    found = [_in_unit(one, pointed.get(_heading_cell(one))) for part in sections for one in part.fields]
    ignored = [one for one in found if (told := pointed.get(_heading_cell(one))) and not told.quantity]
    choices, remarks = _choices([field for field in found if field not in ignored], matcher, pointed)
    pages = dict.fromkeys(section.page for section in sections)
    options = stated_options(pages, matcher)

    matches = _matched(choices, matcher)
    if not any(one.term.role != "constant" and one.term.id != "time" for one in matches):
        return None, []
    draft = Draft(matches, choices, matcher, options)
    draft = _revised(draft, _unless_told(better_choices(draft, [*pages, *covers]), pointed))
    regrouped, of_groups = by_their_means(draft)
    draft = _revised(draft, regrouped)
    if (matches := [rescaled(draft, one) for one in draft.matches]) != draft.matches:
        draft = Draft(matches, draft.choices, matcher, options)
    remarks += [*draft.attempt.remarks, *(one.remark for one in matches if one.remark)]
    grave = list(islice(grave_doubts(draft), _MOST_PROBLEMS))
    attempt = replace(
        draft.attempt,
        problems=tuple(dict.fromkeys(islice(chain(grave, of_groups, doubts(draft)), _MOST_PROBLEMS))),
        may_be_misread=bool(grave),
        remarks=tuple(dict.fromkeys(remarks)),
    )
    return attempt, list(_placements(matches, [*draft.unused, *ignored], matcher.experiment.id))


def placement(
    field: Field, experiment: str | None = None, read_as: str | None = None, unit: str = ""
) -> Placement:
    ends = field.values[0].at, field.values[-1].at
    return _placement(_heading_cell(field), field.heading, ends, experiment, read_as, unit)


@lru_cache(maxsize=5000)
def _placement(
    heading_cell: tuple[str, Position],
    heading: Heading,
    ends: tuple[Position, Position],
    experiment: str | None,
    read_as: str | None,
    unit: str,
) -> Placement:
    return Placement(
        cells=area(heading_cell[0], *ends),
        heading=heading.text,
        heading_cell=address(*heading_cell),
        experiment=experiment,
        read_as=read_as,
        unit=unit,
    )


def _heading_cell(field: Field) -> tuple[str, Position]:
    """The cell by which a person points to a field. Numbers with no heading go by their own first cell."""
    return field.sheet, field.heading_at or field.values[0].at


def _in_unit(field: Field, told: Pointer | None) -> Field:
    if not (told and told.unit):
        return field
    labels = tuple(replace(label, unit=None, power=0, unit_readings=()) for label in field.heading.labels)
    values = tuple(value._replace(unit="") for value in field.values)
    return replace(field, heading=Heading(labels, typed_unit=told.unit), values=values)


def _choices(fields: list[Field], matcher: Matcher, pointed: Pointed) -> tuple[Choices, list[str]]:
    by_heading = {field: candidates_for(field, matcher) for field in fields}
    fields, remarks = arrange_trials(by_heading, matcher)
    fields, known = spread_out(fields, matcher)
    choices: dict[Field, list[Candidate]] = {}
    for before, field in zip([None, *fields], fields, strict=False):
        own = by_heading[field] if field in by_heading else candidates_for(field, matcher)
        if (told := pointed.get(_heading_cell(field))) and (term := matcher.by_id.get(told.quantity or "")):
            found = [Candidate(_A_PERSON_SAYS_SO, term)]
        elif field in known:
            found = known[field]
        elif before and before.table == field.table:
            found = mean_of_neighbours(field, before, choices[before], matcher) or on_another_rig(
                field, own, matcher
            )
        else:
            found = on_another_rig(field, own, matcher)
        choices[field] = (
            own if found is own else [one for one in found if has_the_shape(field, one.term, matcher)]
        )
    return choices | dict(in_two_units(choices, matcher)), remarks


def _revised(draft: Draft, changes: Choices) -> Draft:
    if not changes:
        return draft
    choices = {**draft.choices, **changes}
    return Draft(_matched(choices, draft.matcher), choices, draft.matcher, draft.attempt.options)


def _unless_told(revised: Choices, pointed: Pointed) -> Choices:
    """A person may confirm or dismiss a size in a note, which is no field until the results call for it."""
    kept = dict(revised)
    for field, found in revised.items():
        if (cell := _heading_cell(field)) in pointed:
            kept[field] = [
                Candidate(_A_PERSON_SAYS_SO, one.term) for one in found[:1] if pointed[cell].quantity
            ]
    return kept


def _matched(choices: Choices, matcher: Matcher) -> list[Match]:
    matches = assign(choices)
    matches += spacing_from_positions(matches, choices, matcher)
    return settle_scales(with_stand_ins(matches, matcher))


def _placements(matches: list[Match], unused: list[Field], experiment: str) -> Iterator[Placement]:
    for one in matches:
        unit = one.unit_of(one.field.values[0])
        yield placement(one.field, experiment, one.term.id, unit.text if unit else "")
    yield from (placement(field, experiment) for field in unused)
