"""How well a heading names a quantity: its symbol, its words and its unit for, whatever else it says against.

A declared symbol alone scores 1. The weights are set so that one plain contradiction (another number, the
opposite word, another kind of thing) outweighs any one sign in favour.
"""

from functools import lru_cache
from typing import NamedTuple

from grader.reading.layout.fields import Heading
from grader.reading.naming.heading_units import stated_unit, with_its_unit
from grader.reading.naming.terms import Term, bodies_in, compact, numbered
from grader.reading.text.labels import Label, Token
from grader.reading.text.vocabulary import (
    ASIDES,
    FILLERS,
    KINDS,
    LENGTHS,
    MINOR,
    OPPOSITES,
    SYNONYMS,
    THERMOCOUPLE,
)
from reference.units import NUMBER, Unit, combine

# What a score means.
BY_NUMBERS = 0.3
"""No heading speaks for it, only its numbers."""
POSSIBLE = 0.5
GUESS = 0.65
"""A heading that scores less is believed only if the numbers agree."""
SURE = 0.8
ITS_OWN_NAME = 0.9
TOLD = 2.0
"""No heading scores so much, unless a rubric or a person says what it names."""

_LONGEST_SYMBOL = 5  # tokens
_ENOUGH_OF_A_PHRASE = 0.7
_FURTHER_UP = 0.4  # how much a group heading counts against a quantity, beside the column's own
_BY_LETTER_ALONE = 0.75
_BY_UNIT_ALONE = 0.8
_CONTRADICTION = 0.75
_FOR_A_FITTING_UNIT = 0.15


class Known(NamedTuple):
    """What the experiment as a whole has a use for."""

    words: frozenset[str]
    symbols: frozenset[str]
    letters: frozenset[str]
    """The readings' symbols that are one letter, in their own case."""
    setting: frozenset[str]
    """The words of its title, which may be said of anything in it."""
    alone_in_their_unit: frozenset[str]
    """The readings that are all that is measured in volts, in amperes and so on."""


class _Spelling(NamedTuple):
    text: str
    side: int
    start: int
    end: int


class _Signs(NamedTuple):
    """What speaks for a quantity, against which the rest of a label is weighed."""

    spelling: _Spelling | None
    unit: str | None
    spelt_out: bool
    """One of its names is there in words."""
    is_specific: bool
    """That name is more than one word, so a further word only adds detail."""


@lru_cache(maxsize=5000)
def spellings(label: Label) -> dict[str, list[_Spelling]]:
    """Each run of tokens that could be one symbol, by its lower case."""
    found: dict[str, list[_Spelling]] = {}
    for index, side in enumerate(label.sides):
        for start, first in enumerate(side):
            if (first.kind == "symbol" and (first.word != "a" or len(side) == 1)) or len(side) == 1:
                for end in range(start + 1, min(start + _LONGEST_SYMBOL, len(side)) + 1):
                    for text in {compact(side[start:end]), "".join(token.text for token in side[start:end])}:
                        found.setdefault(text.casefold(), []).append(_Spelling(text, index, start, end))
    return found


def likeness(heading: Heading, term: Term, known: Known) -> float:
    if (reread := with_its_unit(heading, term)) is None:
        return _likeness(heading, term, known, stated_unit(heading, term))
    # What may be a symbol is too weak a sign to name a quantity: `Mass of water (mw)` is no heat in mW.
    score = _likeness(reread, term, known, None)
    return score and score + _FOR_A_FITTING_UNIT


def _likeness(heading: Heading, term: Term, known: Known, unit: Unit | None) -> float:
    fits = unit is not None and unit.dimension == term.quantity.unit.dimension
    labels = [label for label in heading.labels if label.sides]
    if fits and unit and len(labels) > 1:
        labels = [one for one in labels if one.text.strip() != unit.text or unit.text == term.quantity.symbol]
    symbol, level, spelling = _best_symbol(labels, term)
    covered = _covered(labels, heading.hints, term, fits)
    said_in_part = [phrase for phrase in term.phrases if not phrase.isdisjoint(covered)]
    words = max([_recall(phrase, covered, term.kind) for phrase in said_in_part], default=0.0)
    if not symbol and (not words or _rests_on_the_unit(labels, term)):
        if not (fits and term.id in known.alone_in_their_unit):
            return 0.0
        return _by_unit_alone(heading, labels, term, known, unit.text if unit else None)
    said = frozenset().union(*(label.words for label in [*labels, *heading.hints]))
    if term.role == "step" and not symbol and said.isdisjoint(term.words):
        words = min(words, _BY_LETTER_ALONE)
    spelt_out = words >= SURE and any(not word.isdecimal() for word in said & term.words)
    is_specific = spelt_out and len(said & term.words - MINOR) > 1
    signs = _Signs(None, unit.text if unit and fits else None, spelt_out, is_specific)
    # `Volts` is a heading in its own right, so what stands over it is only a group's.
    is_named_by_unit = any(
        not one.sides and SYNONYMS.get(one.text.lower(), "") == term.kind for one in heading.labels[:1]
    )
    against = 0.0
    for index, label in enumerate(labels):
        doubt = _against(label, term, known, signs._replace(spelling=spelling) if index == level else signs)
        is_contrast = label.words - MINOR <= OPPOSITES.keys() and term.role != "reading"
        is_contrast = is_contrast or any(_is_opposed(word, term) for word in label.words - term.words)
        is_strict = (
            (index == 0 and not is_named_by_unit)
            or is_contrast
            or (term.role == "constant" and label.is_known and level != 0)
        )
        against += doubt if is_strict else min(doubt * _FURTHER_UP, 0.3)
    if spelling and spelling.text in known.letters and spelling.text not in term.symbols:
        against += 0.1  # Where there are both, l is not L.
    detail = 0.02 * len(said & term.words)
    score = max(symbol, words) + 0.2 * min(symbol, words) + detail - against + _for_the_unit(unit, term)
    # Most students write T1 for the manual's t1, so a reading beats a result that differs only in case.
    is_needed = (
        term.role == "reading"
        and spelling is not None
        and spelling.text.casefold() == term.id.casefold()
        and numbered(term.id) is not None
    )
    return score + (0.12 if words else 0.28) * is_needed - 0.1 * (term.factor != 1)


def _by_unit_alone(
    heading: Heading, labels: list[Label], term: Term, known: Known, unit: str | None
) -> float:
    """`E (V)` is the voltage if nothing else is in volts."""
    own = [label for label in labels if label is heading.labels[0]]
    return _BY_UNIT_ALONE - sum(
        _against(label, term, known, _Signs(None, unit, True, False)) for label in own
    )


def _best_symbol(labels: list[Label], term: Term) -> tuple[float, int, _Spelling | None]:
    """The score, label and place of the quantity's symbol: the nearest, and then the longest."""
    for level, label in enumerate(labels):
        found = [
            (spelling.end - spelling.start, _spelling_score(spelling, symbol, weight), spelling)
            for symbol, weight in term.symbols.items()
            for spelling in spellings(label).get(symbol.casefold(), ())
        ]
        if found:
            _, score, spelling = max(found, key=lambda one: (-one[2].side, *one[:2]))
            return score - 0.1 * bool(level), level, spelling
    return 0.0, -1, None


def _spelling_score(spelling: _Spelling, symbol: str, weight: float) -> float:
    # Only the first letter's case means much: t_s is not T_s, but T_S is.
    by_case = 0.1 * (spelling.text[0] != symbol[0]) + 0.02 * (spelling.text != symbol)
    return weight - by_case - 0.05 * spelling.side


def _covered(labels: list[Label], hints: tuple[Label, ...], term: Term, unit_fits: bool) -> dict[str, float]:
    """How surely the heading says each word."""
    covered = {word: 0.85 for label in hints for word in label.words if not word.isdecimal()}
    if term.kind and unit_fits and term.kind not in LENGTHS:
        covered[term.kind] = 0.85
        covered |= {"mass": 0.85, "flow": 0.85} if term.kind in ("mass", "flow") else {}
    for side in (side for label in labels for side in label.sides):
        has_stem = False
        for token in (token for token in side if token.kind == "symbol"):
            if has_stem:
                covered |= {
                    w: 0.7 for w in term.words if w.startswith(token.text.lower()) and w not in covered
                }
            elif term.kind and (initials := _initials(token, term)) is not None:
                covered |= dict.fromkeys(initials, 0.7) | {term.kind: 0.95}
                has_stem = True
    return covered | {word: 1.0 for label in labels for word in label.words}


def _initials(token: Token, term: Term) -> list[str] | None:
    """The words that the h of Qh stands for. None if the symbol does not have the quantity's letter."""
    if token.word in term.stems or (
        token.word in THERMOCOUPLE and term.kind == "temperature" and term.role == "reading"
    ):
        return []
    if token.word[0] not in term.stems or len(token.word) > 3:
        return None
    meant = [
        [word for word in term.words & OPPOSITES.keys() if word[0] == letter] for letter in token.word[1:]
    ]
    return [word for words in meant for word in words] if all(meant) else None


def _recall(phrase: frozenset[str], covered: dict[str, float], kind: str | None) -> float:
    """How fully the heading has a name's words. Minor ones matter only if little is left."""
    if (
        kind == "temperature"
        and phrase - MINOR == {kind} != phrase
        and covered.keys().isdisjoint(phrase & MINOR)
    ):
        return 0.0
    minor_weight = 0.25 if phrase - MINOR <= {kind} else 0.08
    found = total = 0.0
    for word in phrase:
        if word not in covered and word not in MINOR and (word.isdecimal() or word in OPPOSITES):
            return 0.0
        weight = minor_weight if word in MINOR else 1.0
        found, total = found + weight * covered.get(word, 0.0), total + weight
    return 0.9 * found / total if found >= _ENOUGH_OF_A_PHRASE * total else 0.0


def _rests_on_the_unit(labels: list[Label], term: Term) -> bool:
    """True where the heading names something, and nothing but its unit points to this quantity."""
    said = frozenset().union(*(label.words for label in labels))
    return (
        bool(said)
        and said.isdisjoint(term.words)
        and all(
            _initials(token, term) is None
            for label in labels
            for token in label.sides[0]
            if token.kind == "symbol"
        )
    )


def _against(label: Label, term: Term, known: Known, signs: _Signs) -> float:
    """The weight of all that the label says which is not true of the quantity. Its best side is taken."""
    spelling, doubts = signs.spelling, []
    for index, side in enumerate(label.sides):
        matched = range(spelling.start, spelling.end) if spelling and spelling.side == index else range(0)
        doubt = _CONTRADICTION * any(_is_other_body(body, term) for body in bodies_in(side))
        for place, token in enumerate(side):
            is_subscript = bool(matched) and place == matched.stop
            is_unit = side[-1].text == signs.unit and place >= len(side) - 1 - (token.text == "/")
            if place in matched or is_unit or token.word in term.stems:
                continue
            if token.word in term.words:
                doubt += _CONTRADICTION * (is_subscript and token.kind == "number" and term.role == "step")
                doubt += 0.4 * _is_about_something_else(side, place, term)
            elif not label.words.isdisjoint(OPPOSITES.get(token.word, ())) and not _is_opposed(
                token.word, term
            ):
                doubt += 0.02  # `hot and cold`
            elif len(side) == 1 and label.unit and not label.unit.certain:
                doubt += 0.45  # another quantity's unit
            elif token.kind == "symbol":
                doubt += _doubt_of_symbol(token, term, known, is_subscript, signs)
            else:
                doubt += _doubt_of_word(token, term, known, is_subscript, signs)
        doubts.append(doubt)
    if spelling:
        return doubts[spelling.side] + 0.5 * sum(doubts[: spelling.side]) * (len(label.sides[0]) > 2)
    return min(doubts[0], *(doubt + 0.1 for doubt in doubts))


def _is_about_something_else(side: tuple[Token, ...], place: int, term: Term) -> bool:
    """`Temperature at r1` has the words of the radius r1 and the number of thermocouple 1, and is neither."""
    token = side[place]
    if term.role == "constant":
        return token.word == next((t.word for t in side if t.word in KINDS | LENGTHS), None) != term.kind
    is_numbered = token.kind == "symbol" and place + 1 < len(side) and side[place + 1].kind == "number"
    return (
        term.role == "reading"
        and is_numbered
        and not any(t.word in THERMOCOUPLE for t in side[place + 1 :])
        and not any(t.kind == "number" for t in side[:place])
    )


def _is_other_body(body: tuple[str, str], term: Term) -> bool:
    return body not in term.bodies and any(body[1] == other[1] for other in term.bodies)


def _is_opposed(word: str, term: Term) -> bool:
    return not term.words.isdisjoint(OPPOSITES.get(word, ()))


def _doubt_of_word(token: Token, term: Term, known: Known, is_subscript: bool, signs: _Signs) -> float:
    word = token.word
    if token.kind == "number":
        # A rig may number its thermocouples otherwise: `Water inlet T9`, `Time for 1 litre`.
        is_described = term.role == "reading" and signs.spelt_out and not any(map(str.isdecimal, term.words))
        # But h1 and h2 are the limbs of a manometer whose reading is h.
        is_one_of_two = is_subscript and not term.quantity.is_temperature
        return (0.4 if is_one_of_two else 0.15) if is_described else 1.0
    if word in FILLERS:
        return 0.0
    if _is_opposed(word, term) or word in ASIDES:
        return 1.0
    if token.kind == "operator":
        return _CONTRADICTION
    if word in KINDS or word in LENGTHS:
        return 0.6
    if word == "mean" and term.role == "reading":
        return 0.15
    if word in ("theoretical", "calculated", "experimental"):
        return _doubt_of_source(word, term)
    if word in OPPOSITES and word in known.words and (is_subscript or word not in MINOR):
        return 0.35
    if word in MINOR or (word in known.setting and (term.role != "constant" or word not in known.words)):
        return 0.02
    if signs.is_specific:
        return 0.2 if word in known.words and term.role != "constant" else 0.08
    if term.role == "constant":
        # An apparatus has many diameters and lengths that are none of ours.
        return 0.2 if signs.spelling and word not in known.words else 0.5
    return 0.3 if word in known.words else 0.12 if signs.spelling else 0.2


def _doubt_of_source(word: str, term: Term) -> float:
    """A reading is not calculated, and the result of an experiment is not the one in the book."""
    if word == "theoretical":
        is_working = (
            term.role == "step"
            and not getattr(term.quantity, "final", False)
            and not term.quantity.is_temperature
        )
        return 0.1 if is_working or term.role == "constant" else 1.2
    is_odd = term.role == "reading" and (word == "calculated" or not term.quantity.is_temperature)
    return 0.3 if is_odd else 0.02


def _doubt_of_symbol(token: Token, term: Term, known: Known, is_subscript: bool, signs: _Signs) -> float:
    text = token.text.casefold()
    if _initials(token, term) is not None or term.has_symbol(text):
        return 0.0
    if text == "t" and not is_subscript:
        return 0.45
    if any(word.startswith(text) for word in term.words) and (is_subscript or text not in known.symbols):
        return 0.08
    if is_subscript:
        return 0.5
    if token.text == "a":
        return 0.05
    return 0.45 if text in known.symbols else 0.1 if signs.spelt_out else 0.25


def _for_the_unit(unit: Unit | None, term: Term) -> float:
    own = term.quantity.unit
    if unit is None:
        return 0.0
    if unit.dimension == own.dimension:
        is_other_scale = term.quantity.is_temperature and bool(unit.zero) != bool(own.zero)
        return -0.1 if is_other_scale and term.role == "step" else _FOR_A_FITTING_UNIT
    if term.role != "step":
        return -1.0 if term.role == "constant" else -0.6
    # W/m²K for W/mK, or J for W, is a slip of the pen; millimetres for W/m²K is another quantity.
    is_near = own.dimension[0] != 0 and (unit.dimension[0], unit.dimension[4]) == own.dimension[::4]
    is_upside_down = own.dimension != NUMBER and combine(own.dimension, unit.dimension) == NUMBER
    return -0.15 if is_near or is_upside_down else -0.45
