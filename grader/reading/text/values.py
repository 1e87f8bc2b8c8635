"""Telling a sheet's numbers from its text."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from grader.reading.files.calculation import NOT_CALCULATED
from grader.reading.grid import Cell, Position
from grader.reading.text.numbers import narrowed, parse_number
from grader.reading.text.units import looks_like_a_unit
from reference.units import is_spelt_as_a_unit

_A_NUMBER = re.compile(r"(?<![^\W\d])(?<![_\d])\d")
_CLOCK = re.compile(r"(?:\d{4}-\d\d-\d\d[ T])?(?:(\d{1,2}):)?(\d{1,3}):([0-5]\d(?:\.\d+)?)\s?([AaPp][Mm])?")
_MINUTES_AND_SECONDS = re.compile(r"(\d{1,3})\s*(?:min|m|')\s*(\d{1,2})\s*(?:sec|s|\")")
_SIXTIETHS = r"([0-5]?\d(?:[.,]\d+)?)"
_ANGLE = re.compile(
    rf"([-−])?(\d{{1,3}})\s*(?:[°º˚]|deg)\s*{_SIXTIETHS}\s*['′’](?:\s*{_SIXTIETHS}\s*(?:[\"″”]|['′’]{{2}}))?"
)
_AFTER = re.compile(r"(?i)after\s*(\d{1,4})\s*(min|sec|s)(?:ute|ond)?s?\.?")
_STATEMENT = re.compile(
    r"\s*(?:\d{1,2}[.)]\s+)?[(\[$\\%∴Σ]*\s*[^\W\d_].*?(?:[=≈:]|\bis\b|\s[-–]\s)", re.DOTALL
)
_BETWEEN_STATEMENTS = re.compile(r"\s*(?:[;|\n]|,\s|\s{3,}|\sand\s)\s*(?=[^\W\d_][^=:;,\n]*(?:[=:]|\bis \d))")
_FULL_STOP = re.compile(r"((?:[=:]|\bis)\s*[-−]?\d[\d.,]*(?: ?[^\s=:.]{1,8})?)\.\s+(?=[A-Z])")
_AFTERTHOUGHT = re.compile(r"^([^=]*(?:=|\bis\b).*\d[^()]{0,12}?)\s+\(([^()=]*[a-z]{3} [^()=]*)\)\.?$")
"""`k = 0.118 W/mK (the book says 0.038)`"""
_MEAN_OF_TRIALS = re.compile(r"(?i)^\s*(?:average|avg|mean)\b[^=:,]*,")
_EQUALS = re.compile(
    r"[=≈:]|\b(?:is|was)\b(?:\s+(?:found|\w+ed)(?:\s+out)?\s+(?:to be|as)\b|\s+equal to\b)?"
    r"|\b(?:comes|came|works|turns)(?: out)?(?: to be| as| to)?\b|\s[-–]\s"
)
_PUT_IN = re.compile(r"\d[.,]\d.*[-−+×x*/]|[-−+×x*/].*\d[.,]\d|[×x*] ?10")
_BEFORE_A_SIZE = re.compile(
    r"(?i)^(?!.*(?:[=:@]|\bat\b))(.*\b(?:dia\w*|[io]\.?d|bore|length|radius|thickness|mass|weight)\b\D{0,25}?)"
    r"\s+(?=[\d.,]+\s*(?:[cm]?m|k?g|gm)\W?$)"
)
"""`Orifice dia 20 mm` needs no equals sign."""
_A_METER = re.compile(
    r"(?i)^((?:variac|voltage|voltmeter|current|ammeter|room|ambient)(?: temp\w*)?(?: \(T\d+\))?)"
    r"\s+(?=[\d.,]+\s*(?:V|m?A|°C)$)"
)
"""Nor does `Ammeter 0.5 A`."""
_VOLTS_AND_AMPS = re.compile(
    r"(?i)^[^=\d]*(\d[\d.]* ?(?:V|volts?))\s*(?:[,;/&]|and)?\s*(\d[\d.]* ?(?:A|amps?))\W*$"
)
"""`Heater: 45 V, 0.3 A`"""
_SO_THICK = re.compile(
    r"(?i)(?<=[^\W\d])\s(?:(?:is|are|was|were)\s+)?(\d[\d.,]*\s*[cm]?m)\s+(?:in\s+)?"
    r"(thick|long|high|tall|apart|dia)(?:ness|meter|\.)?(?=\s*(?:[,;.]|and\b|$))"
)
"""`each plate is 12 mm thick`"""
_NOUNS = {"thick": "thickness", "long": "length", "high": "height", "tall": "height", "apart": "spacing"}
COLLECTED = re.compile(
    r"(?i)(?<![\w.])(\d+(?:\.\d+)?|one)\s*(ml|cc|l|lt|ltrs?|lit|lit(?:re|er)s?)\b\.?(?!\s*/)(?:\s+of)?"
)
"""The jar in a heading such as `Time for 500 mL`."""
TIMED = re.compile(r"(?i)collected\s+(?:in|for|per)\s+(\d+|one|a)?\s*(min|sec|s)(?:ute|ond)?s?\b\.?")
"""The time in a heading such as `Water collected in 1 min`."""
_RISE = re.compile(
    r"(?i)\btime\b\D*?\b(?:(rise|fall)\s+(?:of|by)\s+)?"
    r"(\d{1,4}(?:\.\d+)?)\s*([cm]?m)\b(?(1)|\s+(?:of\s+)?(rise|fall))"
)
"""The change of level in a heading such as `Time for 10 cm rise`."""
_COEFFICIENT = r"\d[\d.,]*(?:[eE][-+]?\d+)?"
_TRENDLINE = re.compile(
    rf"=\s*(?:[-−]?{_COEFFICIENT}\s*(?=[-−+]))?\+?\s*(?P<slope>[-−]?\s*{_COEFFICIENT})\s*[*·]?\s*"
    rf"(?:x|[^\W\deE](?=\s*[-−+]))(?:\s*[-−+]\s*{_COEFFICIENT})?(?=[\s,;(]*(?:$|[Rr]\^?[²2]))"
)
"""`y = 2330x + 0.005`, as a chart shows it."""
TRENDLINE = "trendline"
"""What its slope is called. That is no step's name, since the chart's axes may be in any unit or order."""
_NO_NUMBERS = ("0C", "0c", "0F", "+273", "+273.15")
"""A 0 typed for the degree sign, and a note of how kelvin is found."""
_LONGEST = 600


class Value(NamedTuple):
    """A cell that holds a number, or should."""

    at: Position
    number: float | None
    unit: str = ""
    formula: str | None = None
    error: str | None = None
    other: float | None = None
    """The second meaning of an ambiguous number such as 1,250."""
    is_clock: bool = False
    """Written with colons. The number counts its last part: 1:30 is 90."""
    strange: str = ""
    """What is typed after it, if that is no known unit."""
    aside: str = ""
    """`hidden` or `struck out`, if its cell is."""


class Statement(NamedTuple):
    """A name and its value in one cell: `L = 0.7 m`. A list has several values."""

    name: str
    values: tuple[Value, ...]


@lru_cache(maxsize=20_000)
def may_hold_a_number(text: str) -> bool:
    """A quick test that most headings fail, T1 and W/m2K among them."""
    return bool(_A_NUMBER.search(text)) or "one" in text.lower() or bool(TIMED.search(text))


def number_value(at: Position, number: float, cell: Cell) -> Value:
    """The value in a cell that holds a number, as its format shows it."""
    if cell.percent:
        return Value(at, float(f"{number * 100:.12g}"), "%", cell.formula)
    _, unit, scale = cell.look
    shown = _typed(at, f"{number * scale:.15f} {unit}", ".") if unit else None
    if shown and not shown.strange:
        return shown._replace(formula=cell.formula)
    return Value(at, number, "", cell.formula, other=None if scale == 1 else number * scale)


def text_value(at: Position, cell: Cell, decimal_mark: str | None) -> Value | None:
    """The value in a cell of text, or None if it holds a heading, a note or a statement."""
    content = str(cell.value)
    if cell.error or (cell.formula and content == NOT_CALCULATED):
        return Value(at, None, "", cell.formula, content)
    if clock := _CLOCK.fullmatch(content.strip()):
        parts = [float(part) for part in clock.groups()[:3] if part]
        parts[0] = parts[0] % 12 + 12 * (clock[4].lower() == "pm") if clock[4] else parts[0]
        return Value(at, sum(part * 60**place for place, part in enumerate(reversed(parts))), is_clock=True)
    if spelt := _MINUTES_AND_SECONDS.fullmatch(content.strip()):
        return Value(at, 60.0 * int(spelt[1]) + int(spelt[2]), "s")
    if later := _AFTER.fullmatch(content.strip()):
        return Value(at, float(later[1]), later[2].lower())
    is_text = _STATEMENT.match(content) or content.strip().replace("+ ", "+") in _NO_NUMBERS
    value = None if is_text else _typed(at, content, decimal_mark)
    return value._replace(formula=cell.formula) if value else None


def statements(at: Position, text: str, decimal_mark: str | None) -> Iterator[Statement]:
    if len(text) <= _LONGEST and "time" in text.lower() and (jar := COLLECTED.search(text)):
        volume = Value(at, 1.0 if jar[1].isalpha() else float(jar[1]), jar[2])
        yield Statement("volume of water collected", (volume,))
    elif len(text) <= _LONGEST and (timed := TIMED.search(text)):
        count = float(timed[1]) if timed[1] and timed[1].isdecimal() else 1.0
        yield Statement("time to collect the water", (Value(at, count, timed[2].lower()),))
    elif len(text) <= _LONGEST and (rise := _RISE.search(text)):
        yield Statement(rise[1] or rise[4], (Value(at, float(rise[2]), rise[3]),))
    if len(text) > _LONGEST or not any(map(str.isdecimal, text)):
        return
    if (line := _TRENDLINE.search(text)) and (slope := _typed(at, line["slope"], decimal_mark)):
        yield Statement(TRENDLINE, (slope,))
        return
    if supply := _VOLTS_AND_AMPS.search(text):
        for name, written in zip("VI", supply.groups(), strict=True):
            yield from (Statement(name, (value,)) for value in [_typed(at, written, decimal_mark)] if value)
        return
    text = _SO_THICK.sub(lambda so: f" {_NOUNS.get(so[2].lower(), 'diameter')} = {so[1]}", text)
    if not _EQUALS.search(text):
        text = _A_METER.sub(r"\1 = ", _BEFORE_A_SIZE.sub(r"\1 = ", text))
    text = _FULL_STOP.sub(r"\1; ", _MEAN_OF_TRIALS.sub("mean", text))
    for part in _BETWEEN_STATEMENTS.split(_AFTERTHOUGHT.sub(_without_afterthought, text)):
        *names, answer = _sides(part)
        values = [_typed(at, item, decimal_mark) for item in re.split(r",\s+|;|\sand\s", answer)]
        if values[0] and not any(values[1:]):
            del values[1:]  # `A = 400 cm², as measured`
        if names and all(values):
            unit = values[-1].unit if values[-1] else ""
            listed = tuple(value._replace(unit=value.unit or unit) for value in values if value)
            yield Statement("=".join(names), listed)


def _without_afterthought(found: re.Match[str]) -> str:
    return "mean " * bool(re.match(r"(?i)average|avg|mean", found[2])) + found[1]


def _sides(statement: str) -> list[str]:
    """Its names and then its answer, without the step between them in which the numbers are put in."""
    first, *others = re.split("[=≈]", statement)
    formulas = [side for side in others[:-1] if not _PUT_IN.search(side)]
    return [*_EQUALS.split(first), *formulas, *(one for last in others[-1:] for one in _EQUALS.split(last))]


def _typed(at: Position, text: str, decimal_mark: str | None) -> Value | None:
    if angle := _ANGLE.fullmatch(text.strip()):
        degrees, minutes, seconds = (float((part or "0").replace(",", ".")) for part in angle.groups()[1:])
        return Value(at, round(degrees + minutes / 60 + seconds / 3600, 6) * (-1 if angle[1] else 1), "°")
    number = parse_number(text, decimal_mark)
    if number is None:
        return None
    unit = re.sub(r"^[(\[](.*)[)\]]$", r"\1", narrowed(number.unit))
    if unit and not _is_a_unit(unit):
        unit = re.sub(r"\s*\([^/]*\)$", "", unit)
    if unit and not _is_a_unit(unit):
        # `2 Results` is a heading, but `72.4 (steady)` is a reading.
        if number.value.is_integer() and "(" not in number.unit and "/" not in unit:
            return None
        return Value(at, number.value, other=number.other, strange=unit)
    return Value(at, number.value, unit, other=number.other)


def _is_a_unit(text: str) -> bool:
    """After a number, N and T are no symbols."""
    return looks_like_a_unit(text) or is_spelt_as_a_unit(text)
