"""Numbers as people type them: `0,52`, `5.67 × 10⁻⁸`, `72°C`, `60 x 0.52 = 31.2 W`."""

import math
import re
from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple


class Number(NamedTuple):
    value: float
    unit: str = ""
    """What follows the number, as typed. 12.5% has the value 12.5 and the unit %."""
    other: float | None = None
    """The second meaning of an ambiguous number: 1,250 is 1250 or 1.25."""


_LONGEST = 300  # characters; anything longer is prose, and is not worth searching
_CLEAR_MAJORITY = 3  # a few section numbers such as 2.1 must not outvote a table of decimal commas

_DASHES = "−‐‑‒–—﹣－"
_MINUS = rf"\-{_DASHES}"
_SIGN = f"[+＋{_MINUS}]"
_PLAIN = str.maketrans(
    dict.fromkeys(_DASHES + "⁻", "-") | dict(zip("⁰¹²³⁴⁵⁶⁷⁸⁹⁺＋．，٫’", "0123456789++.,.'", strict=True))
)
_SPACING = str.maketrans(
    dict.fromkeys("\u00a0\u2002\u2003\u2007\u2009\u200a\u202f\u3000", " ")
    | dict.fromkeys("\u200b\u200e\u200f\u2060\ufeff", "")
)

_NARROW = {wide: wide - 0xFEE0 for wide in range(0xFF01, 0xFF5F)} | str.maketrans("【】〔〕", "[]()")

_MARK = "[.,．，٫]"
_DIGITS = rf"(?:\d{{1,3}}(?:[ '’]\d{{3}})+(?!\d)(?:{_MARK}\d+)?|\d+(?:{_MARK}\d+)*|{_MARK}\d+)"
_RAISED = (
    rf"(?:\s*(?:\^|\*\*)\s*(?:[({{]\s*{_SIGN}?\s*\d+\s*[)}}]|{_SIGN}?\s*\d+)|[⁻⁺{_MINUS}]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+)"
)
# Pasting from a document flattens 10⁻⁸ to 10-8, which is still clear after a multiplication sign.
_POWER = rf"(?:\.?\s?[eE]{_SIGN}?\d+|\s*(?:[xX×*·⋅∙✕]|\\times)\s*10(?:{_RAISED}|[{_MINUS}]\d+))"
_NUMBER = re.compile(
    rf"(?P<sign>{_SIGN})?\s?(?:10(?!⁰\s?[CF])(?P<bare_power>{_RAISED})|(?P<digits>{_DIGITS})(?P<power>{_POWER})?)(?P<rest>.*)",
    re.DOTALL,
)
_EQUALS = re.compile(r"(?<![<>!])[=＝≈≃≅]")
# `V = 60, I = 0.52` and `V = 60 V I = 0.52 A` state two things; `Q = 60 V x 0.52 A = 31.2 W` states one.
_TWO_STATEMENTS = re.compile(
    r"=[^=]*(?:[;,]|\band\b)\s*[^\W\d][^=()]*=|=\s*[\d.,]+\s*[^\s\d.,=πx×*][^\s=]*\s+[^\W\d]\w*\s*="
)
_ABOUT = re.compile(r"^(?:[~∼]|(?:approx\w*|about|ca)\b\.?)\s*", re.IGNORECASE)
_PLUS_MINUS = rf"\s*(?:±|\+/?[{_MINUS}])\s*\d*{_MARK}?\d+(?:[eE]{_SIGN}?\d+)?"
_INNER_UNCERTAINTY = re.compile(rf"^\(?([^()±]+?){_PLUS_MINUS}\s*(?:\)|(?=[xX×*]))")
_UNCERTAINTY = re.compile(rf"{_PLUS_MINUS}(?:\s*%)?")

_UNIT_START = re.compile(r"[^\W\d_]|[°º˚⁰℃℉%％‰\"″]|[(\[/]\s*\D|\(?1/\D|0\s?[CF]\b")
# The only digits in a unit are small powers (m2, K^-4), the 1 of 1/K and a 0 typed for a degree sign.
_DIGITS_OF_A_UNIT = re.compile(rf"(?<=[^\W\d_]|[)^({_MINUS}])[1-4](?![.,]?[1-9])|\b1(?=/)|0(?=\s?[CFK]\b)")
_NOT_IN_A_UNIT = re.compile(
    r"[\d:;,+|π?<>\t\n]|^(?:st|nd|rd|th|[xX×]|[ap]m)\b"
    r"|^(?i:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)(?i:\b|uary|ruary|ch|il|e\b|y\b|ust|t\b|[a-z]*ber)"
)
_RECIPROCAL = re.compile(
    rf"{_SIGN}?\s?1\s*/|(?:1000|10{_RAISED})\s*/\s*T\b"
)  # `1/V` and `1000/T` are headings
_MOST_WORDS_IN_A_UNIT = 5
_BLANK = re.compile(
    rf"[{_MINUS}_.…/\s]*|(?!(?-i:nA))n\.?\s?/?\s?a\.?|nil|none|null|nan|not applicable", re.IGNORECASE
)


def parse_number(text: str, decimal_mark: str | None = None) -> Number | None:
    """The number in a cell of text, or None if the text is a heading, a date or prose.

    Where the cell holds working, the number is what follows the last equals sign. `decimal_mark` ("." or ",")
    matters only to a number that can be read both ways, such as 1,250.
    """
    match = _match(text)
    if not match:
        return None
    meanings = _meanings(match, decimal_mark)
    values = [float(f"{_plain(match['sign'])}{digits}e{_exponent(match)}") for digits in meanings]
    if not values or not all(map(math.isfinite, values)):
        return None
    return Number(values[0], _unit(match), values[1] if len(values) > 1 else None)


def decimal_mark(texts: Iterable[str]) -> str | None:
    """The decimal mark that a sheet's unambiguous numbers use, or None if they do not say or do not agree."""
    votes = Counter(_mark_shown_by(text) for text in texts if "." in text or "," in text)
    for mark, rival in (".,", ",."):
        if votes[mark] and votes[mark] >= _CLEAR_MAJORITY * votes[rival]:
            return mark
    return None


def is_blank(text: str) -> bool:
    """Whether the text only says that there is no value: nothing, a dash or n/a."""
    return len(text) <= _LONGEST and bool(_BLANK.fullmatch(_tidy(text)))


def narrowed(text: str) -> str:
    """With plain brackets, letters and signs for the fullwidth ones of an East Asian keyboard."""
    return text if text.isascii() else text.translate(_NARROW)


def _tidy(text: str) -> str:
    return text.translate(_SPACING).strip().lstrip("'’‘`").strip()


def _plain(text: str | None) -> str:
    return text.translate(_PLAIN) if text else ""


def _match(text: str) -> re.Match[str] | None:
    if len(text) > _LONGEST or not any(map(str.isdecimal, text)) or _TWO_STATEMENTS.search(text):
        return None
    answer = _ABOUT.sub("", _EQUALS.split(_tidy(text))[-1].strip())
    match = _NUMBER.fullmatch(_INNER_UNCERTAINTY.sub(r"\1", answer))
    if not match or not _could_be_a_unit(_unit(match)):
        return None
    return None if _RECIPROCAL.match(match.string) else match


def _unit(match: re.Match[str]) -> str:
    before, *after = _UNCERTAINTY.split(match["rest"], maxsplit=1)
    return (before.strip() or "".join(after).strip()).removesuffix(".")


def _could_be_a_unit(text: str) -> bool:
    return not text or bool(
        _UNIT_START.match(text)
        and not _NOT_IN_A_UNIT.search(_DIGITS_OF_A_UNIT.sub("", text))
        and text.count("(") == text.count(")")
        and len(re.findall(r"[^\W\d_]+", text)) <= _MOST_WORDS_IN_A_UNIT
    )


def _exponent(match: re.Match[str]) -> str:
    power = _plain(match["power"] or match["bare_power"])
    if match["power"] and not re.match(r"\.?\s?[eE]", power):
        power = power.partition("10")[2]
    return re.sub(r"[^\d-]", "", power) or "0"


def _meanings(match: re.Match[str], decimal_mark: str | None) -> list[str]:
    """The digits as Python writes them, once for each way that they can be read, the likelier first."""
    readings = _readings(match)
    if len(readings) < 2:
        return list(readings.values())
    if decimal_mark in readings:
        return [readings[decimal_mark]]
    # With no sign of decimal commas anywhere, nobody takes 1.250 for a thousand and more.
    return [readings["."], readings[","]] if "," in _plain(match["digits"]) else [readings["."]]


def _readings(match: re.Match[str]) -> dict[str, str]:
    """The digits as Python writes them, by each decimal mark under which they make sense."""
    digits = _plain(match["digits"]) or "1"
    if "." not in digits and "," not in digits:
        return {"": re.sub("[ ']", "", digits)}
    readings = {}
    for mark, separator in (".,", ",."):
        whole, _, fraction = digits.partition(mark)
        # Nobody groups the digits of a mantissa, so 1,250E+03 has a decimal comma.
        if separator in whole and (match["power"] or not _is_grouped(whole, separator)):
            continue
        if not fraction or fraction.isdecimal():
            readings[mark] = re.sub(r"\D", "", whole) + "." + fraction
    return readings


def _is_grouped(whole: str, separator: str) -> bool:
    """In threes (1,250,000), or in the Indian way (12,50,000)."""
    return bool(
        re.fullmatch(r"(?!0)(?:\d{1,3}(?:_\d{3})*|\d{1,2}(?:_\d\d)+)_\d{3}", whole.replace(separator, "_"))
    )


def _mark_shown_by(text: str) -> str | None:
    match = _match(text)
    marks = list(_readings(match)) if match else []
    return marks[0] if len(marks) == 1 else None
