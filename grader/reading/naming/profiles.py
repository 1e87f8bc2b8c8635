"""Numbered quantities that are written as one list, or as a table with a row for each thermocouple."""

from collections.abc import Iterable
from dataclasses import replace

from grader.reading.layout.fields import Field, Heading, is_called_theoretical
from grader.reading.naming.groups import Known, rows_of_groups, thermocouple_number, whole_groups
from grader.reading.naming.heading_scores import SURE
from grader.reading.naming.matcher import Candidate, Matcher
from grader.reading.naming.terms import Term, numbered
from grader.reading.text.labels import plain_label

_TEMPERATURE, _THEORETICAL = plain_label("temperature"), plain_label("theoretical temperature")


def spread_out(fields: list[Field], matcher: Matcher) -> tuple[list[Field], Known]:
    """Split each field that runs over the thermocouples into one for each, and say what each then is."""
    known: Known = {}
    kept: list[Field] = []
    split: dict[Field, Known] = {}
    for find in (_numbered_lists, _numbered_from_the_base, whole_groups, rows_of_groups):
        split |= find(fields, matcher)
    for field in fields:
        pieces = _profile(field, matcher) if field.points else split.get(field)
        known |= pieces or {}
        kept += [field] if pieces is None else pieces
    return kept, known


def _profile(field: Field, matcher: Matcher) -> Known | None:
    found = matcher.families(field.heading)
    if not found:
        implied = _THEORETICAL if is_called_theoretical(field.heading) else _TEMPERATURE
        found = matcher.families(field.heading._replace(labels=(*field.heading.labels, implied)))
    if not found:
        return None
    score, family = found[0]
    if not family.members:
        return {_as_list(field, family): [found[0]]}
    numbers = {parts[1]: name for name in family.members if (parts := numbered(name))}
    points: Iterable[int] = field.points
    if family.role == "step" and len(field.values) - len(numbers) in (0, 1):
        # A row for the base or the heater comes first, and has no result of its own.
        points = range(len(numbers) - len(field.values) + 1, len(numbers) + 1)
        points = reversed(points) if field.points[0] > field.points[-1] else points
    pieces: Known = {}
    for index, point in enumerate(points):
        piece = replace(field.only([index]), points=(), trials=(), is_background=point < 1)
        pieces[piece] = [Candidate(score, matcher.by_id[numbers[point]])] if point in numbers else []
    return pieces


def _as_list(field: Field, term: Term) -> Field:
    """A list of positions leaves out the base's own, which is zero."""
    length = len(getattr(term.quantity, "value", ()))
    is_one_over = len(field.values) == length + 1 and field.values[0].number == 0
    return replace(field.only(range(is_one_over, len(field.values))), points=())


def _numbered_lists(fields: list[Field], matcher: Matcher) -> dict[Field, Known]:
    """L1, L2 ... L7, each with one number, as the list of positions."""
    families: dict[tuple[Term, str], dict[int, Field]] = {}
    for field in fields:
        if not matcher.candidates(field.heading) and len(set(field.numbers)) == 1:
            number, rest = _without_number(field.heading)
            found = [one.term for one in matcher.families(rest) if not one.term.members] if number else []
            if found and number:
                families.setdefault((found[0], field.sheet), {})[number] = field
    lists: dict[Field, Known] = {}
    for (term, _), members in families.items():
        if len(members) > 2:
            ordered = [members[number] for number in sorted(members)]
            whole = replace(
                ordered[0], values=tuple(field.values[0] for field in ordered), trials=(), times=()
            )
            lists |= {field: {} for field in ordered} | {
                ordered[0]: {_as_list(whole, term): [Candidate(SURE, term)]}
            }
    return lists


def _numbered_from_the_base(fields: list[Field], matcher: Matcher) -> dict[Field, Known]:
    """Results numbered after their thermocouples, T2 to T5, where the manual has T1 to T4."""
    families: dict[Term, dict[Field, int]] = {}
    for field in fields:
        if is_called_theoretical(field.heading) and (number := thermocouple_number(field)):
            labels = tuple(label.without_numbers for label in field.heading.labels)
            found = matcher.families(field.heading._replace(labels=labels))
            if found and found[0].term.role == "reading":
                found = matcher.families(field.heading._replace(labels=(_THEORETICAL,)))
            if found and found[0].term.role == "step":
                families.setdefault(found[0].term, {})[field] = number
    shifted: dict[Field, Known] = {}
    for family, members in families.items():
        for field, number in members.items() if max(members.values()) == len(family.members) + 1 else ():
            term = matcher.by_id[family.members[number - 2]]
            shifted[field] = (
                {field: [Candidate(1.0, term)]} if number > 1 else {replace(field, is_background=True): []}
            )
    return shifted


def _without_number(heading: Heading) -> tuple[int | None, Heading]:
    words = frozenset().union(*(label.words for label in heading.labels))
    numbers = [word for word in words if word.isdecimal()]
    if len(numbers) != 1 or words.isdisjoint({"l", "x", "position"}):
        return None, heading
    return int(numbers[0]), heading._replace(labels=tuple(label.without_numbers for label in heading.labels))
