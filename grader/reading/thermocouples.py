"""Numbered quantities: tables with a row for each thermocouple, and rigs that group theirs differently."""

import itertools
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from grader.reading.fields import Field, Heading
from grader.reading.glossary import Candidate, Glossary
from grader.reading.labels import Label, Token
from grader.reading.likeness import SURE
from grader.reading.matches import Match
from grader.reading.terms import Term, numbered
from grader.reading.vocabulary import THERMOCOUPLE

Known = dict[Field, list[Candidate]]

_TEMPERATURE = Label("temperature", ((Token("temperature", "temperature", "word"),),))


def spread_out(fields: list[Field], glossary: Glossary) -> tuple[list[Field], Known]:
    """Split each field that runs over the thermocouples into one for each, and say what each then is."""
    known: Known = {}
    kept: list[Field] = []
    lists = _numbered_lists(fields, glossary)
    for field in fields:
        pieces = lists.get(field)
        if pieces is None:
            pieces = _profile(field, glossary) if field.points else _whole_group(field, glossary)
        known |= pieces or {}
        kept += [field] if pieces is None else pieces
    return kept, known


def _profile(field: Field, glossary: Glossary) -> Known | None:
    found = glossary.families(field.heading)
    if not any(label.words for label in field.heading.labels):
        found = glossary.families(field.heading._replace(labels=(_TEMPERATURE, *field.heading.labels)))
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
    pieces: Known = {}
    for index, point in enumerate(points):
        piece = replace(field.only([index]), points=(), trials=())
        pieces[piece] = [Candidate(score, glossary.by_id[numbers[point]])] if point in numbers else []
    return pieces


def _as_list(field: Field, term: Term) -> Field:
    """A list of positions leaves out the base's own, which is zero."""
    length = len(getattr(term.quantity, "value", ()))
    is_one_over = len(field.values) == length + 1 and field.values[0].number == 0
    return replace(field.only(range(is_one_over, len(field.values))), points=())


def _numbered_lists(fields: list[Field], glossary: Glossary) -> dict[Field, Known]:
    """L1, L2 ... L7, each with one number, as the list of positions."""
    families: dict[tuple[Term, str], dict[int, Field]] = {}
    for field in fields:
        if len(set(field.numbers)) == 1 and not glossary.candidates(field.heading):
            number, rest = _without_number(field.heading)
            found = [one.term for one in glossary.families(rest) if not one.term.members] if number else []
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


def _without_number(heading: Heading) -> tuple[int | None, Heading]:
    tokens = [token for label in heading.labels for side in label.sides for token in side]
    numbers = {token.word for token in tokens if token.word.isdecimal()}
    if len(numbers) != 1 or not any(token.word in ("l", "x", "position") for token in tokens):
        return None, heading
    labels = tuple(_keeping(label, lambda token: token.kind != "number") for label in heading.labels)
    return int(numbers.pop()), heading._replace(labels=labels)


def _keeping(label: Label, is_wanted: Callable[[Token], bool]) -> Label:
    sides = (tuple(filter(is_wanted, side)) for side in label.sides)
    return replace(label, sides=tuple(filter(None, sides)))


def _whole_group(field: Field, glossary: Glossary) -> Known | None:
    """`Inner temperatures = 71.2, 72.5, 72.3`"""
    if len(field.values) < 2 or field.values[0].at != field.values[-1].at or not field.heading.labels:
        return None
    groups = glossary.groups(field.heading.labels[0])
    members = glossary.rubric.setup.groups[groups[0].term.id] if groups else ()
    if len(members) != len(field.values):
        return None
    return {
        replace(field.only([index]), trials=()): [Candidate(SURE, glossary.by_id[name])]
        for index, name in enumerate(members)
    }


def group_of(field: Field, glossary: Glossary, with_hints: bool = True) -> str | None:
    """The group that the headings of a thermocouple put it in."""
    for label in [*field.heading.labels, *(field.heading.hints if with_hints else ())]:
        if name := glossary.group_named(label):
            return name
    return None


def on_another_rig(field: Field, found: list[Candidate], glossary: Glossary) -> list[Candidate]:
    """Where a thermocouple's description disagrees with its number in the manual, the description holds."""
    number = thermocouple_number(field)
    if number is None or (found and found[0].term.role != "reading"):
        return found
    groups = glossary.rubric.setup.groups
    grouped = {member for members in groups.values() for member in members}
    group = group_of(field, glossary, with_hints=not found)
    if group is None:
        described = [one for one in found if one.term.role == "reading" and one.term.id not in grouped]
        return described or found
    if found and found[0].term.id in grouped:
        return found
    model = glossary.by_id[glossary.experiment.groups[group].members[0]]
    stem = (numbered(model.id) or ("T", 0))[0]
    name = f"{stem}{number}" + "′" * (f"{stem}{number}" in glossary.by_id)
    return [Candidate(SURE, replace(model, id=name))]


def thermocouple_number(field: Field) -> int | None:
    for side in (side for label in field.heading.labels[:2] for side in label.sides):
        for letter, number in itertools.pairwise(side):
            if letter.word in THERMOCOUPLE and number.word.isdecimal():
                return int(number.word)
    return None


def regrouped(matches: list[Match], glossary: Glossary) -> dict[str, tuple[str, ...]]:
    """The groups whose headings give them other members than the manual does."""
    usual = glossary.rubric.setup.groups
    home = {member: name for name, members in usual.items() for member in members}
    known = {*home, *glossary.experiment.readings}
    fields = {
        one.term.id: one.field
        for one in reversed(matches)
        if one.term.role == "reading" and (one.term.id in home or one.term.id not in known)
    }
    order = sorted(fields, key=lambda name: fields[name].values[0].at)
    # An unmerged heading spans the columns to its right only if the first group's starts where that does.
    with_hints = bool(order) and group_of(fields[order[0]], glossary, with_hints=False) is not None
    places = {name: group_of(fields[name], glossary, with_hints) or home.get(name) for name in order}
    changed = {
        group
        for name, place in places.items()
        if place != home.get(name)
        for group in (place, home.get(name))
    }
    members = {
        group: tuple(_in_order(name for name in places if places[name] == group))
        for group in usual
        if group in changed
    }
    return {group: names for group, names in members.items() if names}


def _in_order(names: Iterable[str]) -> Iterator[str]:
    yield from sorted(names, key=lambda name: (numbered(name.rstrip("′")) or (name, 0))[1])
