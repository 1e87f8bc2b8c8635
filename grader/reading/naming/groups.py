"""Which group each thermocouple is in. A rig may have more or fewer than the manual's, or renumber them."""

from collections import Counter
from collections.abc import Hashable, Iterator
from dataclasses import replace
from functools import lru_cache
from itertools import pairwise

from grader.reading.layout.fields import Field, Heading
from grader.reading.naming.heading_scores import SURE
from grader.reading.naming.matcher import Candidate, Matcher
from grader.reading.naming.matches import Match
from grader.reading.naming.terms import Term, numbered
from grader.reading.text.labels import Label
from grader.reading.text.vocabulary import LENGTHS, PLACES, THERMOCOUPLE

Known = dict[Field, list[Candidate]]
"""Fields whose place on the sheet, more than their own heading, says what they are."""

_LETTERS = frozenset("ABCDEFGH")


def thermocouple_number(field: Field) -> int | None:
    return number_in(field.heading.labels)


@lru_cache(maxsize=5000)
def number_in(labels: tuple[Label, ...]) -> int | None:
    for side in (side for label in labels[:2] for side in label.sides):
        for letter, number in pairwise(side):
            if letter.word in THERMOCOUPLE and number.word.isdecimal():
                return int(number.word)
    return None


def group_of(field: Field, matcher: Matcher, with_hints: bool = True) -> str | None:
    """The group that the headings of a thermocouple put it in."""
    return matcher.group_named(field.heading.labels + field.heading.hints * with_hints)


def whole_groups(fields: list[Field], matcher: Matcher) -> dict[Field, Known]:
    """Thermocouples that have no number of the manual's: Ts1 to Ts5, or several under one heading."""
    # If `Wall 1` cannot be the manual's thermocouple 1, then neither is `Wall 2` its thermocouple 2.
    counted_off = _counted_off(tuple([field.heading for field in fields]), matcher)
    if not counted_off and _each_stands_alone(fields):
        return {}
    found: dict[str, list[Field]] = {}
    numbers = Counter(
        (thermocouple_number(field), field.trial, field.trials[:1], field.is_mean) for field in fields
    )
    headings = Counter(map(_place_of_heading, fields))
    split: dict[Field, Known] = {}
    for field in fields:
        number = thermocouple_number(field)
        is_repeated = number and numbers[number, field.trial, field.trials[:1], False] > 1
        if field.points or field.is_mean or not field.heading.labels:
            continue
        if is_repeated and _is_one_of_a_group(field, matcher):
            group = group_of(field, matcher)
        elif not number and (
            (counted_off and _uncounted(field.heading) in counted_off)
            or headings[_place_of_heading(field)] > 1
        ):
            group = _group_meant(field, matcher)
        else:
            group = None
            if not number and field.is_counted:
                split |= _listed(field, fields, matcher)
        if group:
            found.setdefault(group, []).append(field)
    if counted_off and not found:
        found = _in_the_manuals_order(fields, matcher)
    restarts = len(found) > 1 or not any(
        thermocouple_number(field) for one in found.values() for field in one
    )
    for group, members in found.items() if restarts else ():
        split |= _as_members(group, members, matcher)
    return split


def _each_stands_alone(fields: list[Field]) -> bool:
    """True of most sheets: no two fields share a heading or a number, and none may be a list."""
    headings = [field.heading.labels for field in fields if not field.is_mean]
    names = {number_in(labels) or labels for labels in headings}
    return len(names) == len(headings) and not any(one.is_counted and one.values[1:] for one in fields)


def _place_of_heading(field: Field) -> Hashable:
    """The same for the columns that one merged heading spans."""
    return field.sheet, field.heading_at, field.heading.labels, field.trials[:1], field.is_mean


def _in_the_manuals_order(fields: list[Field], matcher: Matcher) -> dict[str, list[Field]]:
    """`A1 A2 A3 B1 B2 B3`, in blocks of just the sizes that the groups have."""
    blocks: dict[frozenset[str], list[Field]] = {}
    for field in fields:
        is_known = field.is_mean or any(one.score >= SURE for one in matcher.candidates(field.heading))
        if not is_known and (words := _uncounted(field.heading)) is not None:
            blocks.setdefault(words, []).append(field)
    groups = matcher.averaged
    if len(groups) < 2 or list(map(len, blocks.values())) != list(map(len, groups.values())):
        return {}
    return dict(zip(groups, blocks.values(), strict=True))


def rows_of_groups(fields: list[Field], matcher: Matcher) -> dict[Field, Known]:
    """For each trial, a table with a row for each radius, and its thermocouples and their mean along it."""
    count = len(matcher.experiment.groups)
    radii = [
        one for one in fields if len(one.values) == count > 1 and one.heading.words in ({"radius"}, {"r"})
    ]
    if not radii or sum(map(bool, map(thermocouple_number, fields))) > count * len(radii):
        return {}
    split: dict[Field, Known] = {}
    for number, column in enumerate(radii, start=1):
        split |= _beside_radii(column, column.trial or number if radii[1:] else None, fields, matcher)
    return split


def _beside_radii(
    radii: Field, trial: int | None, fields: list[Field], matcher: Matcher
) -> dict[Field, Known]:
    groups = list(matcher.experiment.groups)
    beside = [one for one in fields if one.table_key == radii.table_key and len(one.values) == len(groups)]
    members = {group: members_of(group, matcher) for group in groups}
    split: dict[Field, Known] = {}
    for field in beside:
        if all(
            word in ("mean", *THERMOCOUPLE, "a'", *"bcd") or word.isdecimal() for word in field.heading.words
        ):
            terms = [
                matcher.mean_of(group) if "mean" in field.heading.words else next(members[group], None)
                for group in groups
            ]
            pieces = [
                replace(field.only([row]), trials=(), trial=trial, is_background=False)
                for row in range(len(groups))
            ]
            split[field] = {
                piece: [Candidate(SURE, term)] if term else []
                for piece, term in zip(pieces, terms, strict=True)
            }
    return split


def _is_one_of_a_group(field: Field, matcher: Matcher) -> bool:
    return all(one.term.role != "step" for one in matcher.candidates(field.heading)[:2])


@lru_cache(maxsize=200)
def _counted_off(headings: tuple[Heading, ...], matcher: Matcher) -> set[frozenset[str]]:
    """What is common to headings such as `Ts3`, `Wall B` or `Outer, top`, which name no one quantity each."""
    counting = {
        heading: words
        for heading in headings
        if not number_in(heading.labels) and (words := _uncounted(heading)) is not None
    }
    # A reading is contested by any other heading, and anything else only by its own fellows.
    claims = {
        heading: (term.id, None if term.role == "reading" else counting.get(heading))
        for heading in headings
        for _, term in matcher.candidates(heading)[:1]
    }
    wordings: dict[Hashable, set[frozenset[str]]] = {}
    for heading, claim in claims.items():
        wordings.setdefault(claim, set()).add(heading.words | _place_in(heading))
    return {words for one, words in counting.items() if one not in claims or len(wordings[claims[one]]) > 1}


def _uncounted(heading: Heading) -> frozenset[str] | None:
    """The words that `Wall 1` shares with `Wall 2`. None for a heading that counts nothing."""
    if not heading.labels:
        return None
    rest = _without_count(first := heading.labels[0])
    return rest.words if rest is not first or _place_in(heading) else None


def _place_in(heading: Heading) -> frozenset[str]:
    """The `top` or `side` that has a cell of its own, under the name of a group."""
    said = (label.words for label in (*heading.labels, *heading.hints[:1]))
    return next((words for words in said if words and words <= PLACES | {"side"}), frozenset())


def _without_count(label: Label) -> Label:
    sides = []
    for side in label.sides:
        is_lettered = len(side) > 1 and side[-1].text in _LETTERS and side[-2].kind == "word"
        kept = side[:-1] if is_lettered else side
        # `Mid radius` is a place too.
        places = () if label.words.isdisjoint(PLACES) else PLACES | LENGTHS
        sides.append(tuple(token for token in kept if token.kind != "number" and token.word not in places))
    is_unchanged = tuple(sides) == label.sides
    return label if is_unchanged else replace(label, sides=tuple(filter(None, sides)), point=None)


def _group_meant(field: Field, matcher: Matcher) -> str | None:
    """The group that a heading names, by its own name or by that of its mean."""
    first, *others = field.heading.labels
    found = matcher.candidates(field.heading)
    # The B of `Face B` and the 1 of `r1` are part of a group's name, and the B of `Wall B` is not.
    if not (found and found[0].term.role == "group" and found[0].score >= SURE):
        found = matcher.candidates(field.heading._replace(labels=(_without_count(first), *others)))
    is_a_mean = "mean" in first.words or any(label.says_mean for label in others)
    if is_a_mean or not found or found[0].score < SURE - 0.1:
        return None
    # `Ts` may be that mean in kelvin before it is that mean.
    terms = [term for score, term in found if score > found[0].score - 0.15]
    terms = terms if found[0].term.quantity.is_temperature and found[0].term.role == "step" else terms[:1]
    groups = matcher.experiment.groups
    return next((n for term in terms for n in groups if term.id == n or term is matcher.mean_of(n)), None)


def _listed(field: Field, fields: list[Field], matcher: Matcher) -> dict[Field, Known]:
    """`Inner temperatures | 71.2 | 72.5 | 72.3`, where nothing else of the same trial has three values."""
    group = _group_meant(field, matcher) if len(field.values) > 1 and not field.times else None
    if not group or any(map(thermocouple_number, fields)):
        return {}
    near = [one for one in fields if one.heading.labels and (one.trial == field.trial or not field.trial)]
    if not all(_group_meant(one, matcher) for one in near if len(one.values) == len(field.values)):
        return {}
    if not field.trial and any(len(one.values) > 1 and not (one.is_counted or one.times) for one in fields):
        return {}
    pieces = [replace(field.only([index]), trials=()) for index in range(len(field.values))]
    members = zip(pieces, members_of(group, matcher), strict=False)
    split = {field: {piece: [Candidate(SURE, term)] for piece, term in members}}
    # The mean at the end of the row is this trial's, and no average of trials.
    if mean := matcher.mean_of(group):
        ends = [one for one in near if one.is_mean and one.heading_at == field.heading_at]
        split |= {one: {replace(one, is_mean=False): [Candidate(SURE, mean)]} for one in ends}
    return split


def _as_members(group: str, fields: list[Field], matcher: Matcher) -> Iterator[tuple[Field, Known]]:
    by_trial: dict[tuple[int | None, tuple[int, ...]], list[Field]] = {}
    for field in fields:
        by_trial.setdefault((field.trial, field.trials[:1]), []).append(field)
    for members in by_trial.values():
        if len(members) > 1:
            for field, term in zip(members, members_of(group, matcher), strict=False):
                is_extra = term.id not in matcher.by_id
                yield field, {field: [Candidate(SURE - 0.01 * is_extra, term)]}


def members_of(group: str, matcher: Matcher) -> Iterator[Term]:
    """The manual's thermocouples of a group, and then as many more as are wanted."""
    terms = [matcher.by_id[name] for name in matcher.rubric.setup.groups[group]]
    yield from (replace(term, group=group) for term in terms)
    last = matcher.by_id[matcher.experiment.groups[group].members[-1]]
    yield from (replace(last, id=last.id + "′" * primes, group=group) for primes in range(1, 20))


def on_another_rig(field: Field, found: list[Candidate], matcher: Matcher) -> list[Candidate]:
    """Where a thermocouple's description disagrees with its number in the manual, the description holds."""
    number = thermocouple_number(field)
    if (
        number is None
        or field.heading.labels[0].is_formula
        or (len(found) == 1 and _is_just_its_number(field))
        or (found and found[0].term.role != "reading")
    ):
        return found
    grouped = matcher.homes
    group = group_of(field, matcher, with_hints=not found)
    if group is None:
        readings = [
            one
            for one in matcher.candidates(field.heading._replace(hints=()) if found else field.heading)
            if one.term.role == "reading" and one.term.quantity.is_temperature
            if field.times or not one.term.is_series
        ]
        described = [one for one in readings if one.term.id not in grouped and one.score > SURE - 0.1]
        return described or found
    if found and found[0].term.id in grouped:
        return found
    model = matcher.by_id[matcher.experiment.groups[group].members[0]]
    name = f"{(numbered(model.id) or 'T')[0]}{number}"
    return [Candidate(SURE, replace(model, id=name + "′" * (name in matcher.by_id), group=group))]


def _is_just_its_number(field: Field) -> bool:
    return (
        len(field.heading.labels) == 1
        and field.heading.labels[0].point is not None
        and not field.heading.hints
    )


def mean_of_neighbours(
    field: Field, before: Field, found: list[Candidate], matcher: Matcher
) -> list[Candidate]:
    """`T1 | T2 | T3 | Average`: the mean of the group that it follows."""
    words = field.heading.words
    if (
        "mean" not in words
        or not words <= {"mean", *THERMOCOUPLE}
        or not found
        or found[0].term.role != "reading"
    ):
        return []
    group = (
        found[0].term.group
        or group_of(before, matcher, with_hints=False)
        or matcher.homes.get(found[0].term.id)
    )
    mean = matcher.mean_of(group) if group else None
    return [Candidate(SURE, mean)] if mean else []


def regrouped(matches: list[Match], matcher: Matcher) -> dict[str, tuple[str, ...]]:
    """The groups whose headings give them other members than the manual does."""
    usual, home = matcher.rubric.setup.groups, matcher.homes
    members = [
        one for one in matches if one.term.role == "reading" and (one.term.id in home or one.term.group)
    ]
    # An unmerged heading spans the columns to its right only if none is left without one.
    with_hints = bool(members) and group_of(members[0].field, matcher) is not None
    places = {
        one.term.id: one.term.group or group_of(one.field, matcher, with_hints) or home[one.term.id]
        for one in members
    }
    if (
        not {home[name] for name in places if name in home} <= set(places.values())
        and len(set(places.values())) == 1
    ):
        # One heading over them all is a caption, or carelessly wide, and moves none.
        places = {name: home.get(name, place) for name, place in places.items()}
    changed = {
        group
        for name, place in places.items()
        if place != home.get(name)
        for group in (place, home.get(name))
    }
    if not changed:
        return {}
    in_order = sorted(places, key=lambda name: (numbered(name.rstrip("′")) or (name, 0))[1])
    found = {
        group: tuple(name for name in in_order if places[name] == group)
        for group in usual
        if group in changed
    }
    return {group: names for group, names in found.items() if names}
