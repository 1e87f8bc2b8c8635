"""The ways in which a sheet may name each quantity of an experiment, taken from its declaration."""

import itertools
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import takewhile
from math import isclose
from typing import Literal

from grader.reading.text.labels import Token, range_token, tokenise
from grader.reading.text.vocabulary import BODIES, FILLERS, KINDS, LENGTHS, MINOR, STEMS, Vocabulary
from reference.experiment import Constant, Experiment, Group, Reading, Step
from reference.known_units import DENSITIES
from reference.notation import write
from reference.quantities import Quantity
from reference.units import DENSITY, LENGTH, TEMPERATURE
from rubrics import Rubric

Role = Literal["reading", "step", "constant", "group"]

_NUMBERED = re.compile(r"([A-Za-z]+)(\d{1,2})")
_OTHER_SHAPE = {"radius": "diameter", "diameter": "radius", "r": "d", "d": "r", "R": "D", "D": "R"}
_ALIAS = 0.9
_BY_CUSTOM = 0.85  # Qth, for a theoretical Q
_LIQUIDS = frozenset({*DENSITIES, "air"})


@dataclass(frozen=True, eq=False, kw_only=True)
class Term:
    id: str
    role: Role
    quantity: Quantity
    symbols: Mapping[str, float]
    """Each spelling without its spaces and marks, and how sure a sign it is."""
    phrases: tuple[frozenset[str], ...]
    words: frozenset[str]
    """All that may be said of it."""
    kind: str | None
    """The word for what it is, such as temperature, for which its letter or its unit may stand."""
    stems: frozenset[str]
    """The letters that its symbols start with."""
    bodies: frozenset[tuple[str, str]]
    """What it is part of, where there are two: (in, pipe)."""
    factor: float = 1.0
    """0.5 for a diameter that stands for a radius."""
    group: str | None = None
    """Of a thermocouple that a sheet puts in this group, whatever the manual does."""
    members: tuple[str, ...] = ()
    """Set where it stands for several numbered quantities at once."""
    is_series: bool = False
    is_list: bool = False
    """A constant with several values, such as the thermocouples' positions."""
    liquid: str = ""
    """What it is the height of, if it is a manometer's reading or a head."""

    def has_symbol(self, text: str) -> bool:
        return any(text.casefold() == symbol.casefold() for symbol in self.symbols)


def numbered(name: str) -> tuple[str, int] | None:
    """T12 as its letter and its number."""
    match = _NUMBERED.fullmatch(name)
    return (match[1], int(match[2])) if match else None


def compact(tokens: Iterable[Token]) -> str:
    return "".join(
        token.text if token.kind != "word" else token.word for token in tokens if token.text != "*"
    )


def bodies_in(tokens: tuple[Token, ...]) -> Iterator[tuple[str, str]]:
    for first, second in itertools.pairwise(tokens):
        if first.word in ("in", "out") and second.word in BODIES:
            yield first.word, second.word


def single_terms(rubric: Rubric, vocabulary: Vocabulary) -> Iterator[Term]:
    experiment = rubric.experiment
    group_words = _group_words(experiment, vocabulary)
    aliases = list(_aliases(experiment, vocabulary))
    grouped = {member for members in rubric.setup.groups.values() for member in members}
    for quantity in [*experiment.declared.values(), *_extra_readings(rubric)]:
        names = [quantity.label, *quantity.names, *rubric.settings.headings.get(quantity.id, ())]
        if isinstance(quantity, Step) and len(list((formula := quantity.methods[0].formula).walk())) == 3:
            names += [write(formula)] if len(formula.names) == 2 and formula.op in "*-" else []
        term = _term(quantity, [quantity.symbol, quantity.id], names, vocabulary)
        if quantity.id in grouped:
            # A rig may put any thermocouple in any group.
            term = replace(term, words=term.words | group_words)
        elif isinstance(quantity, Step):
            sources = [
                experiment.groups[n] for n in experiment.sources(quantity.id) if n in experiment.groups
            ]
            term = _with_group(term, sources, vocabulary)
        yield _with_other_names(_with_its_liquid(term, rubric), aliases)
        if isinstance(quantity, Constant) and quantity.shape:
            yield _other_shape(quantity, names, vocabulary)


def with_short_names(terms: list[Term]) -> list[Term]:
    """Where only one result is a heat or a resistance, `Heat` or `Resistance` is enough to name it."""
    asked = [term for term in terms if isinstance(term.quantity, Step) and term.quantity.asked]
    among_asked, among_all = Counter(term.kind for term in asked), Counter(term.kind for term in terms)
    alone = [term for term in terms if (among_asked if term in asked else among_all)[term.kind] == 1]
    return [
        replace(term, phrases=(*term.phrases, frozenset({term.kind, "total"})))
        if term in alone
        and term.kind
        and term.kind not in (*LENGTHS, "temperature")
        and term.role != "constant"
        else term
        for term in terms
    ]


def family_terms(experiment: Experiment, vocabulary: Vocabulary) -> Iterator[Term]:
    """One term for T1 to T7 and one for h1 to h7, as a table with a row per thermocouple heads them."""
    families: dict[tuple[Role, str], list[Quantity]] = {}
    for quantity in [*experiment.readings.values(), *experiment.steps.values()]:
        if parts := numbered(quantity.id):
            families.setdefault((_role(quantity), parts[0]), []).append(quantity)
    for (role, stem), members in families.items():
        first = min(members, key=lambda member: len(member.label))
        names = [re.sub(r"\s*(?:at \w+\s*)?\d+", "", name) for name in (first.label, *first.names)]
        term = _term(first, [stem], names, vocabulary)
        words = _group_words(experiment, vocabulary) | {"experimental"} if role == "reading" else {"position"}
        ids = tuple(sorted((member.id for member in members), key=lambda name: (len(name), name)))
        yield replace(term, words=term.words | words, members=ids)


def _extra_readings(rubric: Rubric) -> Iterator[Reading]:
    """Thermocouples that the rubric's groups add to the manual's."""
    readings = rubric.experiment.readings
    for group, members in rubric.setup.members.items():
        model = readings[rubric.experiment.groups[group].members[0]]
        for name in members:
            if name not in readings:
                yield replace(model, id=name, symbol=name, label=f"thermocouple {name[1:]}", names=())


def _role(quantity: Quantity) -> Role:
    if isinstance(quantity, Group):
        return "group"
    return (
        "reading" if isinstance(quantity, Reading) else "step" if isinstance(quantity, Step) else "constant"
    )


def _term(quantity: Quantity, symbols: list[str], names: list[str], vocabulary: Vocabulary) -> Term:
    spellings = [(tokenise(name, vocabulary), 1.0) for name in symbols]
    spellings += [(tokenise(name, vocabulary), _ALIAS) for name in names]
    spellings = [(tokens, weight) for tokens, weight in spellings if tokens]
    symbolic = [(tokens, weight) for tokens, weight in reversed(spellings) if tokens[0].kind == "symbol"]
    said = [token.word for tokens, _ in spellings[len(symbols) :] for token in tokens]
    kind = next((word for word in said if word in KINDS or word in LENGTHS), None)
    kind = kind or _head_noun(tokenise(quantity.label, vocabulary))
    if quantity.unit.dimension == TEMPERATURE:
        kind = "temperature"
    stems = {tokens[0].word for tokens, _ in symbolic if len(tokens[0].text) == 1}
    stems |= {
        symbol[0].casefold() for symbol in symbols[:1] if len(symbol) == 2 and symbol.isalpha() and kind
    }
    stems |= set(STEMS.get(kind or "", "").split())
    phrases = [
        _phrase(tokens, kind, stems) for tokens, _ in spellings if any(t.kind == "word" for t in tokens)
    ]
    is_theoretical = "theoretical" in said and kind != "temperature"
    shortened = {f"{tokens[0].text[0]}th": _BY_CUSTOM for tokens, _ in symbolic[-1:] if is_theoretical}
    return Term(
        id=quantity.id,
        role=_role(quantity),
        quantity=quantity,
        symbols=shortened
        | {
            spelling: weight
            for tokens, weight in symbolic
            for spelling in (compact(tokens), "".join(token.text for token in tokens))
        },
        phrases=tuple(filter(None, dict.fromkeys(phrases))),
        words=frozenset().union(*phrases, filter(None, [kind])),
        kind=kind,
        stems=frozenset(stems),
        is_series=isinstance(quantity, Reading | Step) and quantity.series,
        is_list=isinstance(quantity, Constant) and isinstance(quantity.value, tuple),
        bodies=frozenset(body for tokens, _ in spellings for body in bodies_in(tokens)),
    )


def _head_noun(label: tuple[Token, ...]) -> str | None:
    """What a label says that its quantity is: the `head` of `head of air` and of `differential head`."""
    before_of = list(takewhile(lambda token: token.word not in FILLERS, label))
    last = before_of[-1] if before_of else None
    return last.word if last and last.kind == "word" and last.word not in MINOR else None


def _phrase(tokens: tuple[Token, ...], kind: str | None, stems: set[str]) -> frozenset[str]:
    """The words of a name. In T_inner, the T is the word temperature."""
    words = [token.word for token in tokens]
    if kind and words[0] in stems:
        words[0] = kind
    return frozenset(words) - FILLERS


def _group_words(experiment: Experiment, vocabulary: Vocabulary) -> frozenset[str]:
    names = [name for group in experiment.groups.values() for name in (group.label, *group.names)]
    return frozenset(t.word for name in names for t in tokenise(name, vocabulary) if t.kind != "number")


def _with_its_liquid(term: Term, rubric: Rubric) -> Term:
    """If a course fills the manual's mercury manometer with water, its reading is a head of water."""
    if term.quantity.unit.dimension != LENGTH or term.role == "constant":
        return term
    named = term.words & _LIQUIDS
    filling = _manometer_liquid(rubric) if term.role == "reading" and "manometer" in term.words else ""
    liquid = term.quantity.unit.measure or filling or (min(named) if len(named) == 1 else "")
    if not (liquid and named) or liquid in named:
        return replace(term, liquid=liquid)
    phrases = tuple(phrase - named | {liquid} if phrase & named else phrase for phrase in term.phrases)
    return replace(term, liquid=liquid, phrases=phrases, words=term.words - named | {liquid})


def _manometer_liquid(rubric: Rubric) -> str:
    """The one whose density the rig gives to its manometer."""
    for name, constant in rubric.experiment.rig.items():
        value = rubric.setup.constants[name]
        if constant.unit.dimension == DENSITY and "manomet" in constant.label and isinstance(value, float):
            return next((one for one, usual in DENSITIES.items() if isclose(value, usual, rel_tol=0.02)), "")
    return ""


def _with_group(term: Term, groups: list[Group], vocabulary: Vocabulary) -> Term:
    """The mean of a group goes by the group's names too."""
    if len(groups) != 1 or not term.quantity.is_temperature:
        return term
    names = [tokenise(name, vocabulary) for name in (groups[0].label, *groups[0].names)]
    words = [frozenset(token.word for token in name) - FILLERS for name in names]
    assert isinstance(term.quantity, Step)
    is_its_mean = term.quantity.methods[0].formula.names == (groups[0].id,)
    phrases = [phrase | {"mean", *kind} for phrase in words for kind in ([], ["temperature"]) if is_its_mean]
    numbers = [parts[1] for member in groups[0].members if (parts := numbered(member))]
    if is_its_mean and len(numbers) > 1:
        phrases.append(frozenset({range_token(*numbers).word}))
    return replace(term, words=term.words.union(*words, *phrases), phrases=(*term.phrases, *phrases))


def _aliases(
    experiment: Experiment, vocabulary: Vocabulary
) -> Iterator[tuple[frozenset[str], frozenset[str]]]:
    """The words of each group's label, with those of each of its other names."""
    for group in experiment.groups.values():
        label, *names = (
            frozenset(t.word for t in tokenise(n, vocabulary)) - FILLERS for n in (group.label, *group.names)
        )
        yield from ((label, name) for name in names)


def _with_other_names(term: Term, aliases: list[tuple[frozenset[str], frozenset[str]]]) -> Term:
    """If the grey plate is also the test plate, then the grey plate's power is the test plate's."""
    if term.role == "group" or getattr(term.quantity, "estimate", False):
        return term
    more = [phrase - label | name for phrase in term.phrases for label, name in aliases if label < phrase]
    return replace(term, phrases=(*term.phrases, *more), words=term.words.union(*more)) if more else term


def _other_shape(constant: Constant, names: list[str], vocabulary: Vocabulary) -> Term:
    def swapped(name: str) -> str:
        return re.sub(r"radius|diameter|^[rRdD](?=$|[\d_]|[a-z]$)", lambda word: _OTHER_SHAPE[word[0]], name)

    others = [swapped(name) for name in [constant.symbol, *names] if swapped(name) != name]
    term = _term(constant, [], others, vocabulary)
    return replace(term, factor=0.5 if constant.shape == "radius" else 2.0)
