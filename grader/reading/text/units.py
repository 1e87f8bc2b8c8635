"""Finding the unit in a heading: `k (W/mK)`, `Flow rate lpm`, `Q/W`, `Gr × 10⁸`."""

import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from reference.units import NUMBER, parse_unit

_BRACKETS = re.compile(r"[(\[{]((?:[^()\[\]{}]|\([^()]*\))*)[)\]}]")
_BEFORE_A_UNIT = re.compile(
    r"\s*,\s*(?:in\s+(?![\s/]))?|\s+in\s+(?![\s/])|\s*/\s*|\s+[-–:]\s+|\s+|_|(?<=\w)(?=[°℃℉˚º])"
)
_FACTOR = re.compile(
    r"(?:(?:[×*·]|(?<![A-Za-z])[xX])\s*)?(?<![\w.])(?:10\s*(?:\^|\*\*)\s*[({]?\s*([-−–+]?\d{1,2})[)}]?"
    r"|10([⁻⁺]?[¹²³⁴⁵⁶⁷⁸⁹][⁰¹²³⁴⁵⁶⁷⁸⁹]?)|1[eE]([-+]?\d{1,2}))(?:\s*[×*])?"
)
# No symbol or ordinary word looks like these.
_PLAINLY_A_UNIT = re.compile(
    r"(?i)\S\s*/\s*\S|[°℃℉˚º⁰%²³⁻^]|\w[\s.·]\w+-[1-4]\b|\w-[1-4][^\W\d]|\bdeg|\bper\b|\bsq|^[0o]\s?C$"
    r"|(?:m|^in\.?)\s*(?:of\s+)?(?:hg|h2o|wc)$|m of \w+$"
    r"|^(?:mm[23]?|cm[s23]?|dm|v[ad]c|mtrs?|kgs?|kw|gms?|cc|lp[mhs]|[gc][pf]m|secs?|mins)\b"
    r"|^(?:watt(?!m)|volt(?!m)|amp|kelvin|cel[sc]|centi|fahr|milli|kilo|met[er]{2}|second|minute|lit[er]{2}|gram|inch)"
    r"|(?-i:[kMGμµ]\s?[ΩΩ]|^[kMG](?:Pa|N|J|Hz|VA|Wh)\b|^[MG]W$|^[pnμµ]F$)|ohm|^(?:kgf|rpm|hz)\b"
    r"|^(?:[cm]m4|(?-i:[NΩ])[·.-][cm]?m)$"
)
_ONE_UNIT = re.compile(
    r"(?:m|k)?[AVWJwv]|[KCFСcksghLl]|m[lL23]?|M[23]?|IN|[mKs]-1|min|hr|in|ft|lbs?|k?Pa(?:\W?s)?|bar|psi|[0o]F|-+|–"
)
_QUOTIENT = re.compile(r"(k?g|m[23]?|m?[Ll]|k?[WJ])_(?:per_)?(s|sec|min|hr?|m[23]|(?:m2?|kg)_?[KC])")
_AT_A_PLACE = re.compile(r"(?i)(?:\bat|@)\s*[\d.]+$")  # the cm of `h at 3 cm` is not the unit of h
_IN = re.compile(r"^in (?!(?i:of |hg$|h2o$|wc$))")  # but `in Hg` is inches
_A_SIZE = re.compile(r"(?i)\b(?:radius|dia\w*|[io]d|length|thickness|height|spacing)\b")
_SYMBOL_OVER_UNIT = re.compile(
    r"(?:^|\s)(?:(?!V/(?:K|°C|m)$)[AhHV]\w{0,4}"  # an area, a head, a coefficient, a voltage or a volume
    r"|m_?\w?(?=\s*/\s*k?g)|k_?\w{0,2}(?=\s*/\s*W\W)|[Cc]_?p"  # a mass, a conductivity, a specific heat
    r"|t(?=\s*/\s*(?:s|sec|min)$)"  # a time
    r"|(?:Ch|CH|ch|[Kk])\d\d?"  # a logger's channel
    r"|[Ll]_?\w?(?=\s*/\s*[cm]m$| / m$))\s*/([^=]+)$"  # a length
    r"|(?i:length|thickness).*\s[Ll]/(m)$"  # L/m is otherwise litres a minute
)
"""`Area A / m2` is not in amperes per square metre, nor `Mass m / g` in metres per gram."""
_SYMBOL_FIRST = re.compile(
    r"[^\W\d]{1,2}\s*/(?:[^/]*[-⁻][1-4¹²³⁴]|\s*\([^()]*/)"  # k/W m⁻¹ K⁻¹ and V/(L/min)
    r"|(?:[^\W\d]{1,2}|[^\W\dmK]\d)\s+(?![\s/]|[^\s/]+[-⁻]|[CF]$|(?i:of\s|(?:hg|h[2₂]o|wc)$))"  # m kg/s
    r"|\w{1,4}\s+(?:in|[-–])\s+\S"  # A in °C
)
"""These could be multiplied out as units, but nobody means that."""
_AFTER_A_BRACKETED_SYMBOL = re.compile(
    r"(?:^|\s)\((?![cm]m|m[2²3³])\w{1,5}\)[\s,:/–-]+(?:in\s+)?(?![LAhk]$)([^\s(\[,:/–-].*)$"
)
_UNITS_AFTER = {"m2": re.compile(r"(?i:area|section)|(?<!\w)A_?\w?$"), "min": re.compile(r"(?i:time)|^t$")}
"""What shows that m2 is no second mass, and min no minimum."""
_A_SYMBOL_LAST = re.compile(r"(?:\)|\s[^\W\d])$")
_IN_OR_MIN = re.compile(r"(?i)m?in\.?")
_LONGEST = 24


class StatedUnit(NamedTuple):
    text: str
    certain: bool
    """False where it may be a symbol instead: the K of `Conductivity K`."""


class UnitPlace(NamedTuple):
    """Text that may be a unit, a symbol or a note. Only the quantity can tell: the N of `Load (N)`."""

    rest: str
    text: str
    is_set_apart: bool
    """By brackets, a comma, a slash or `in`, or by a symbol before it."""


def looks_like_a_unit(text: str) -> bool:
    return _certainty(text.strip()) is not None


def split_factor(text: str) -> tuple[str, int]:
    """The text without any power of ten that scales its numbers, and that power."""
    match = _FACTOR.search(re.sub(r"(?<=[×*xX])(?=10)", " ", text)) if "1" in text else None
    if not match:
        return text, 0
    power = unicodedata.normalize("NFKC", match[1] or match[2] or match[3])
    rest = f"{match.string[: match.start()]} {match.string[match.end() :]}"
    return re.sub(r"[(\[]\s*[)\]]", "", rest), int(re.sub("[−–]", "-", power))


def split_unit(text: str) -> tuple[str, StatedUnit | None]:
    """The text without its unit, and the unit. One that is not certain stays in the text too."""
    text = text.strip(" :=.,")
    after = _SYMBOL_OVER_UNIT.search(text) or _AFTER_A_BRACKETED_SYMBOL.search(text)
    if after and "=" not in text and looks_like_a_unit(ending := after[1] or after[2]):
        start = text.removesuffix(ending).rstrip(" ,:/–-").removesuffix(" in")
        return start, StatedUnit(ending.strip(), True)
    bare = _IN.sub("", text)
    if (whole := _certainty(bare)) is not None and not _SYMBOL_FIRST.match(text):
        return ("" if whole else text), StatedUnit(bare, whole)
    for match in reversed(list(_BRACKETS.finditer(text))):
        inside = match[1].strip()
        if inside in ("in", "in.") and _A_SIZE.search(text):
            return f"{text[: match.start()]} {text[match.end() :]}", StatedUnit("in", True)
        if inside == "in":
            return text, StatedUnit(inside, False)
        symbol, _, unit = _IN.sub("", inside).partition(", ")
        symbol, unit = (symbol, unit) if unit else ("", symbol)
        if looks_like_a_unit(unit) and not text[: match.start()].endswith("/"):
            return f"{text[: match.start()]} {symbol} {text[match.end() :]}", StatedUnit(unit, True)
    return _split_ending(text)


def unit_places(text: str) -> Iterator[UnitPlace]:
    """Each part of the text that stands where a unit might, the longest first."""
    text = text.strip(" :=.,")
    for start, ending, is_set_apart in _endings(text):
        if 0 < len(ending) <= _LONGEST and not _IN_OR_MIN.fullmatch(ending):
            yield UnitPlace(start, ending, is_set_apart)


def _endings(text: str) -> Iterator[tuple[str, str, bool]]:
    yield "", _IN.sub("", text), False
    for match in reversed(list(_BRACKETS.finditer(text))):
        symbol, _, unit = _IN.sub("", match[1].strip()).rpartition(", ")
        yield f"{text[: match.start()]} {symbol} {text[match.end() :]}", unit, True
    for match in _BEFORE_A_UNIT.finditer(text, max(len(text) - _LONGEST, 1)):
        start, ending = text[: match.start()], text[match.end() :]
        is_subscript = match[0] == "_" and (len(start) == 1 or start[-2].isspace())
        is_whole = start.count("(") == start.count(")") and ending[:1] not in "([{"
        if is_whole and not is_subscript and not _AT_A_PLACE.search(start):
            is_set_apart = match[0].strip() in (",", "in", ", in", "/") or bool(_A_SYMBOL_LAST.search(start))
            yield start, _without_underscores(ending), is_set_apart


def _split_ending(text: str) -> tuple[str, StatedUnit | None]:
    for match in _BEFORE_A_UNIT.finditer(text, max(len(text) - _LONGEST, 1)):
        start, ending = text[: match.start()], _without_underscores(text[match.end() :])
        certain = _certainty(ending)
        is_subscript = match[0] == "_" and (len(start) == 1 or start[-2].isspace())
        if ending == "in" and "," in match[0] and _A_SIZE.search(start):
            return start, StatedUnit(ending, True)
        if certain is None or is_subscript or re.match(r"in\s*(?:/|$)|1 /", ending):
            continue
        if _AT_A_PLACE.search(start):
            continue
        if match[0].strip() not in ("", "_", "-", "–") or not _SYMBOL_FIRST.match(ending):
            is_expected = ending in _UNITS_AFTER and bool(_UNITS_AFTER[ending].search(start))
            certain = certain or " in " in match[0] or match[0] == " / " or is_expected
            return (start if certain else text), StatedUnit(ending, certain)
    return text, StatedUnit("%", True) if "%" in text else None


def _without_underscores(text: str) -> str:
    """A unit as the name of a variable spells it: `kg_per_s`, `W_m2K`, `deg_C`."""
    if "_" not in text:
        return text
    if quotient := _QUOTIENT.fullmatch(text):
        return f"{quotient[1]}/{quotient[2].replace('_', '')}"
    return text.replace("_per_", "/").replace("deg_", "deg")


def _certainty(text: str) -> bool | None:
    """True for a unit, False for what may be a unit or a symbol, None for anything else."""
    if _ONE_UNIT.fullmatch(text):
        return text[0] in "-–"
    if re.match(r"\w+\s*[(\[,]", text):
        return None
    if not _PLAINLY_A_UNIT.search(text):
        return True if text.lower() in ("dimensionless", "unitless", "no unit", "no units") else None
    careless = re.sub(r"(?<![a-jl-z])[wj]|k(?![gwjp])|c$", lambda letter: letter[0].upper(), text.lower())
    unit = parse_unit(text) or parse_unit(careless)
    return True if unit and (unit.dimension != NUMBER or unit.scale != 1) else None
