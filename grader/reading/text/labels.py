"""One cell's text, taken apart into words, symbols, a unit and a trial number."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Literal, NamedTuple

from grader.reading.text.numbers import narrowed
from grader.reading.text.units import StatedUnit, looks_like_a_unit, split_factor, split_unit, unit_places
from grader.reading.text.values import COLLECTED, TIMED
from grader.reading.text.vocabulary import (
    COUNTED,
    FILLERS,
    GREEK,
    KINDS,
    LENGTHS,
    MINOR,
    OPPOSITES,
    SYNONYMS,
    THEMSELVES,
    THERMOCOUPLE,
    TRIAL_WORDS,
    Vocabulary,
)
from reference.units import may_be_a_unit

_LONGEST = 160  # characters; anything longer is prose
_LOOK_ALIKES = str.maketrans("∆△ϵɛ€єЄ∈ϑƞƐТ−–—~∗·⋅×∑Σ", "ΔΔεεεεεεtηεT----****  ")
_ENUMERATION = re.compile(r"^\s*(?:\(?(?:\d{1,2}|[ivx]{1,3})[.)]|\(?[a-f]\)|[•*>-]+)\s+")
ORDINALS = {"first": 1, "second": 2, "third": 3, "fourth": 4, "fifth": 5}
_ROMAN = {"I": 1, "II": 2, "III": 3, "IV": 4, "V": 5, "VI": 6}
_TRIAL_WORD = f"(?i:{'|'.join(TRIAL_WORDS)})"
_TRIAL = re.compile(
    rf"(?<![A-Za-z]){_TRIAL_WORD}[\s._#:=-]*(?i:no\b|number\b)?[\s.#:=-]*(\d{{1,3}}(?![\d.]\d)|(?:I{{1,3}}|IV|VI?)$)"
    rf"|\b(?i:(\d)(?:st|nd|rd|th)|({'|'.join(ORDINALS)}))\s+(?:{_TRIAL_WORD}|heating|setting)\b"
)
_TOKEN = re.compile(r"(?P<number>\d+(?:\.\d+)?)|(?P<letters>[^\W\d_]+|∞)|(?P<operator>[-+/^√*])|%")
_POINT = re.compile(
    r"(?:t|tc|temperature|point|position)(?: no| number)? (\d{1,2})(?: base| root| tip| top| bottom)?"
)
_TIMES_SIGN = re.compile(r"(?<=\S)(?<!\bat)\s[xX]\s(?=[^\W\d])")
_MEAN_OF_A_RANGE = re.compile(
    r"(?i)(?:average|avg|mean)\W*(?:of\W*)?t_?\d+\s*(?:-|to|\.{2,})\s*t?_?\d+"
    r"|(?:average|avg|mean)\W*(?:of\W*)?t_?\d+(?:\s*(?:,|&|and)\s*t_?\d+)+"
    r"|[(\[]t_?\d+(?:\s*\+\s*(?:t_?\d+|\.+))+[)\]]\s*/\s*\d+"
)
_QUOTED = re.compile(r"(?<!\w)['‘’](\w{1,6})['’]")
# `At 80 V` and `Low power` name a trial, and `Table A.4` a source. None of them is a quantity.
_SETTING = re.compile(
    r"(?i)(?:(?:at|for|@)\s*)?\d+\s*(?:v|w|volts?|watts?)(?:\s+(?:setting|run|test|case|input))?"
    r"|(?:low|med(?:ium)?|mid|high)(?:e[rs]t?)?\.?\s+(?:power|voltage|flow|heat|speed|load|input|setting)"
    r"|(?:from\s+)?table\s*[a-z]?[-.]?\d[-.\d]*"
)
LISTS_UNITS = re.compile(r"[^,;=]{1,40} in [^,;]{1,12}[,;][^,;=]{1,40} in \S")
"""`Q in W, T in °C` is a note, and heads nothing."""
_AT_A_DISTANCE = re.compile(r"(?i)(?:\bat|@)\s*[\d.]+\s*[cm]?m\b")  # `h at 3 cm` is not h3
_WHERE_IT_IS = re.compile(r"(?<=[Ttθϑ]\d) ?\((?:at )?(?:x ?= ?)?[\d.]+ ?(?:[cm]?m)?(?<![1-9])\)")
"""The brackets of `T2 (x = 25 mm)` hold neither its unit nor its value."""
_HOW = re.compile(r"(?i)(\(measured) (?:with|using|by|on) [^()]*")
"""What a length was measured with says nothing of what it is."""
_ID_OR_OD = re.compile(r"\b(?:[IO]\.?D|[io]\.d|od)\b(?!\W*(?i:dia|no\b|num))")
_IN_AT_THE_END = re.compile(r"\b[Ii]n(?=\s*[(\[]\s*[a-z]{2,}\s)")  # `Hot in (from geyser)`
_ARGUMENT = re.compile(r"^((?i:ln|lg|log(?:_?10|₁₀|_?e)?|sqrt|cos|tan)|sin|√) ?\((\w+)\)")
"""The brackets of `log(K)` hold no unit."""
_WORKING = re.compile(r"[Δ∆π√×*+]|\w\(")
_HUMPS = re.compile(r"(?<=[a-z]{2})(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})")
_PHRASES = {tuple(spelling.split("_")): word for spelling, word in SYNONYMS.items() if "_" in spelling}
_PHRASE_STARTS = {phrase[0] for phrase in _PHRASES}
_NOT_SAMPLES = frozenset({*KINDS, *LENGTHS, *OPPOSITES, *THERMOCOUPLE}) - {"theoretical"}  # but Std 1 is one
_LONGEST_PHRASE = max(map(len, _PHRASES))


class Token(NamedTuple):
    text: str
    word: str
    """The usual form of a word; anything else in lower case."""
    kind: Literal["word", "unknown", "symbol", "number", "operator"]


@dataclass(frozen=True)
class Label:
    """A cell of text that is not a number: a heading, a title, a unit or a note."""

    text: str
    sides: tuple[tuple[Token, ...], ...] = ()
    """Each name that it gives: `t_f = t_8` has two. Working after an equals sign is left out."""
    unit: StatedUnit | None = None
    power: int = 0
    """Of ten, where the label scales its numbers."""
    trial: int | None = None
    is_serial: bool = False
    """The trial number is only that of a row, which may as well count the lines of a list."""
    point: int | None = None
    """Set where it stands for a thermocouple's number."""
    is_known: bool = False
    """Whether it may name a quantity of the course."""
    is_aside: bool = False
    """It stands near a row without being that row's label."""
    experiments: tuple[str, ...] = ()
    """Those that it names."""
    is_title: bool = False
    """It names them and says little else."""
    variant: str | None = None
    """The one that it names, if that has the same quantities as another. Its name is then not in `sides`."""
    unit_readings: tuple["Label", ...] = ()
    """What it says if a part that could be a symbol is its unit: `Load (N)`, `Viscosity, P`, `ms`."""
    strange: str = ""
    """Text that is set apart as a unit would be, and is no word or symbol of the course."""
    is_strange: bool = False
    """The whole of it is such text."""
    count: tuple[str, int] | None = None
    """The name and number of `Std 2` or `Flask B`, where the course has nothing that is so counted."""

    def __hash__(self) -> int:
        return hash(self.text)

    @cached_property
    def words(self) -> frozenset[str]:
        return frozenset(token.word for side in self.sides for token in side) - FILLERS

    @cached_property
    def is_symbol(self) -> bool:
        tokens = self.sides[0] if len(self.sides) == 1 and self.is_known and not self.unit else ()
        return 0 < len(tokens) < 3 and all(token.kind in ("symbol", "number") for token in tokens)

    @cached_property
    def is_formula(self) -> bool:
        """True of `Q / (A ΔT)`, and not of `k = Q / (A ΔT)`."""
        tokens = self.sides[0] if self.sides else ()
        symbols = sum(token.kind == "symbol" for token in tokens)
        is_arithmetic = any(token.kind == "operator" for token in tokens) or (
            "×" in self.text and not self.power
        )
        return symbols > 3 or is_arithmetic

    @cached_property
    def is_a_unit(self) -> bool:
        """Or a power of ten, with nothing else said."""
        return bool(self.unit or self.power) and (not self.sides or looks_like_a_unit(self.text))

    @cached_property
    def may_be_only_a_unit(self) -> bool:
        """True of `N`, `N·m` and `kPa`, and of a word that nobody knows, such as `ksc`."""
        if self.is_strange and ("/" in self.text or " " not in self.text):
            return True
        return self.is_a_unit or any(not reading.sides for reading in self.unit_readings)

    @cached_property
    def without_numbers(self) -> "Label":
        sides = (tuple(token for token in side if token.kind != "number") for side in self.sides)
        return replace(self, sides=tuple(filter(None, sides)), point=None)

    @cached_property
    def says_position(self) -> bool:
        return "position" in self.words or self.words == {"x"}

    @cached_property
    def says_mean(self) -> bool:
        """True for `Average` and `Mean value`, which name no quantity themselves."""
        return (
            not self.is_aside and "mean" in self.words and self.words <= {"mean", "trial", "overall", "final"}
        )


def plain_label(words: str) -> Label:
    """A label that no cell holds, from words that are in their usual form."""
    return Label(words, (tuple(Token(word, word, "word") for word in words.split()),))


def parse_label(text: str, vocabulary: Vocabulary) -> Label:
    text = narrowed(text)
    if len(text) > _LONGEST or _SETTING.fullmatch(text) or LISTS_UNITS.match(text):
        return Label(text)
    plain, trial = _split_trial(_ENUMERATION.sub("", _without_latex(" ".join(text.split()))))
    plain = COLLECTED.sub(" ", plain) if "time" in plain.lower() else TIMED.sub("collected", plain)
    plain, power = split_factor(_ARGUMENT.sub(r"\1 \2", _WHERE_IT_IS.sub("", _HOW.sub(r"\1", plain))))
    sides, unit = [], None
    for index, side in enumerate(re.split(r"[=≈]", plain)):
        if index and re.match(r"\s*[-+.]?\d", side):
            unit = unit or (split_unit(side)[1] if side.rstrip().endswith((")", "]")) else None)
            continue
        rest, stated = split_unit(side)
        tokens = tokenise(rest, vocabulary)
        is_working = index and any(token.kind == "operator" for token in tokens)
        if stated and (stated.certain or not is_working):
            unit = unit or stated
        if tokens and not is_working:
            sides.append(tokens)
    point = _POINT.fullmatch(" ".join(token.word for token in sides[0])) if len(sides) == 1 else None
    known = is_known(sides, vocabulary) or (unit is not None and SYNONYMS.get(unit.text.lower()) in KINDS)
    label = Label(
        text,
        tuple(sides),
        unit,
        power,
        trial,
        point=int(point[1]) if point else None,
        is_known=known,
        count=None if point else _count(text, vocabulary),
    )
    is_settled = unit and unit.certain and plain.endswith((f"({unit.text})", f"[{unit.text}]"))
    return _with_unit_places(label, plain, vocabulary) if sides and not is_settled else label


def _count(text: str, vocabulary: Vocabulary) -> tuple[str, int] | None:
    found = COUNTED.fullmatch(text.strip())
    if not found:
        return None
    name = found["name"].strip(" .-_#").casefold()
    words = {token.word for token in tokenise(name, vocabulary)}
    if name in vocabulary.parts or not words.isdisjoint(_NOT_SAMPLES):
        return None
    return name, int(found["number"]) if found["number"] else ord(found["letter"]) - ord("A") + 1


def _with_unit_places(label: Label, plain: str, vocabulary: Vocabulary) -> Label:
    """The label with whatever else in it may be a unit, known or not."""
    name, *working = re.split(r"[=≈]", plain)
    is_a_symbol = name.replace("/", "").strip().casefold() in vocabulary.symbols  # dT/dx
    in_name = list(unit_places(name))
    in_working = [place for side in working[-1:] for place in unit_places(side) if place.is_set_apart]
    readings, strange = [], []
    for place in [*in_name, *in_working]:
        if label.unit and label.unit.text == place.text:
            continue
        if may_be_a_unit(place.text):
            first = tokenise(place.rest, vocabulary) if place in in_name else label.sides[0]
            sides = tuple(filter(None, (first, *label.sides[1:])))
            readings.append(replace(label, sides=sides, unit=StatedUnit(place.text, True)))
        if (place.is_set_apart or not place.rest) and not is_a_symbol and _is_strange(place.text, vocabulary):
            strange.append(place)
    return replace(
        label,
        unit_readings=tuple(readings),
        strange=next((place.text for place in strange if place.rest), ""),
        is_strange=("/" in name or not label.is_known) and any(not place.rest for place in strange),
    )


def _is_strange(text: str, vocabulary: Vocabulary) -> bool:
    letters = (token.text for token in tokenise(text, vocabulary) if token.kind in ("unknown", "symbol"))
    return not _WORKING.search(text) and any(
        len(one) > 1 and one.casefold() not in vocabulary.symbols for one in letters
    )


@lru_cache(maxsize=5000)
def tokenise(text: str, vocabulary: Vocabulary) -> tuple[Token, ...]:
    text = re.sub(r"(?<=\S)[²³⁴]", lambda power: f"^{power[0]}", text.translate(_LOOK_ALIKES))
    text = unicodedata.normalize("NFKC", text).replace("ṁ", "m")
    text = _TIMES_SIGN.sub("*", re.sub(r"['’]s\b", "", text))
    text = _AT_A_DISTANCE.sub(" at ", _QUOTED.sub(r" \1 ", text))
    text = re.sub(r"(?<=\b[A-Za-z])(\d*)['’′](?!\w)", r"\1 theoretical", text)
    text = _ID_OR_OD.sub(r"\g<0> diameter ", text)
    text = _IN_AT_THE_END.sub("inlet", text)
    tokens: list[Token] = []
    if mean := _MEAN_OF_A_RANGE.search(text):
        tokens.append(
            range_token(
                *sorted(map(int, re.findall(r"(?<=[Tt\s.-])\d+", mean[0].replace("_", "").split("/")[0])))
            )
        )
        text = text.replace(mean[0], " ")
    for match in _TOKEN.finditer(text):
        if match["letters"]:
            tokens += _letters(match[0], vocabulary)
        elif match["number"]:
            tokens.append(Token(match[0], match[0].lstrip("0") or "0", "number"))
        elif match["operator"]:
            tokens.append(Token(match[0], match[0], "operator"))
        else:
            tokens.append(Token("%", "percentage", "word"))
    tokens = [Token(t.text, "at", "word") if _is_preposition(tokens, i) else t for i, t in enumerate(tokens)]
    return tuple(_with_phrases([token for i, token in enumerate(tokens) if not _is_punctuation(tokens, i)]))


def range_token(*numbers: int) -> Token:
    """The one word for `mean of T1 to T3` and `(T1 + T2 + T3)/3`."""
    word = f"mean:{numbers[0]}-{numbers[-1]}" if numbers else "mean"
    return Token(word, word, "word")


def _without_latex(text: str) -> str:
    if "\\" not in text and "$" not in text:
        return text
    text = re.sub(r"\^?\{?\\circ\}?|\\degree", "°", text)
    text = re.sub(r"\\frac\{([^{}]*)\}\{([^{}]*)\}", r"\1/\2", text)
    text = re.sub(r"\\(?:bar|overline)\{([^{}]*)\}", r"mean \1", text)
    text = re.sub(r"\\([A-Za-z]+)", lambda name: GREEK.get(name[1].lower(), "×" * (name[1] == "times")), text)
    return re.sub(r"[${}]|\\\W?", "", text)


def _split_trial(text: str) -> tuple[str, int | None]:
    match = _TRIAL.search(text)
    # `Thermocouple reading 1` counts thermocouples.
    is_qualified = match and not re.search(r"(?i)(?:^|\b(?:for|of)|[-:(])\s*$", text[: match.start()])
    if not match or (is_qualified and re.match(r"(?i)reading|measurement", match[0])):
        return text, None
    number = match[1] or match[2] or match[3].lower()
    trial = _ROMAN.get(number) or ORDINALS.get(number) or int(number)
    return re.sub(r"\(\s*\)", "", f"{text[: match.start()]} {text[match.end() :]}"), trial


def _letters(text: str, vocabulary: Vocabulary) -> Iterator[Token]:
    lower = text.casefold()
    if lower in GREEK:
        yield Token(GREEK[lower], GREEK[lower].casefold(), "symbol")
    elif word := vocabulary.exactly(lower):
        # A and To are symbols, though a and to are words.
        is_symbol = word in FILLERS and len(text) <= 2 and (len(text) == 1 or text[0] == "T")
        yield Token(text, lower + "'" * (text != "a"), "symbol") if is_symbol else Token(text, word, "word")
    elif lower not in THEMSELVES and (parts := _unglued(text, vocabulary)):
        for part in parts:
            yield from _letters(part, vocabulary)
    elif lower not in vocabulary.symbols and (word := vocabulary.nearest(lower)):
        yield Token(text, word, "word")
    else:
        is_symbol = len(text) <= 3 or lower in vocabulary.symbols
        yield Token(text, lower, "symbol" if is_symbol else "unknown")


def _unglued(text: str, vocabulary: Vocabulary) -> list[str]:
    """The parts of Tavg, deltaT or HeatInput."""
    lower = text.casefold()
    if len(humps := _HUMPS.split(text)) > 1:
        return humps
    for name in GREEK:
        if len(name) > 4 and lower.startswith(name) and len(lower) - len(name) <= 4:
            return [name, text[len(name) :]]
    for cut in (1, 2):
        word = vocabulary.exactly(lower[cut:])
        is_symbol = cut == 1 or lower[:cut] in vocabulary.symbols
        if word and word not in FILLERS and is_symbol and (cut == 1 or not vocabulary.nearest(lower)):
            return [text[:cut], text[cut:]]
    return []


def _is_preposition(tokens: list[Token], index: int) -> bool:
    """The `in` of `rise in temperature`, and not that of `water in temp`."""
    if tokens[index].text.lower() != "in" or index == len(tokens) - 1:
        return False
    if index and tokens[index - 1].kind == "symbol":
        return False
    after = tokens[index + 1]
    is_inlet = after.kind in ("symbol", "number") or after.word in ("temperature", "mean")
    return not is_inlet or (index > 0 and tokens[index - 1].word in ("rise", "difference", "change"))


def _is_punctuation(tokens: list[Token], index: int) -> bool:
    """A dash, star or slash is arithmetic only between symbols and numbers, and T-1 is T1."""
    if tokens[index].text not in ("-", "*", "/"):
        return False
    if index in (0, len(tokens) - 1):
        return True
    before, after = tokens[index - 1], tokens[index + 1]
    if tokens[index].text == "-" and after.kind == "number" and len(after.text) <= 2:
        return True
    if index > 1 and tokens[index - 2].kind == "symbol" and before.kind == after.kind == "number":
        return False  # d1/2
    kinds = {before.kind, after.kind}
    return not kinds.isdisjoint({"word", "unknown"}) if tokens[index].text == "-" else "symbol" not in kinds


def _with_phrases(tokens: list[Token]) -> Iterator[Token]:
    index = 0
    while index < len(tokens):
        token, length = tokens[index], 1
        if token.text.casefold() in _PHRASE_STARTS or token.word in _PHRASE_STARTS:
            for count in range(min(_LONGEST_PHRASE, len(tokens) - index), 1, -1):
                run = tokens[index : index + count]
                spellings = (tuple(t.text.casefold() for t in run), tuple(t.word for t in run))
                if word := _PHRASES.get(spellings[0]) or _PHRASES.get(spellings[1]):
                    token, length = Token(" ".join(t.text for t in run), word, "word"), count
                    break
        yield token
        index += length


def is_known(sides: Iterable[tuple[Token, ...]], vocabulary: Vocabulary) -> bool:
    return any(
        token.word not in FILLERS and token.word not in MINOR and token.word != "trial"
        if token.kind == "word"
        else token.kind == "symbol" and token.text.casefold() in vocabulary.symbols
        for side in sides
        for token in side
    )
