"""What formatting adds to a value: a percentage, a date, a time, a unit, a scale or a raised power."""

import math
import re
from datetime import datetime, timedelta
from enum import Enum

from grader.reading.grid import Cell, Look


class Shown(Enum):
    NUMBER = "number"
    PERCENT = "percent"
    TIME = "time"
    DATE = "date"
    DATE_1904 = "date, counted from 1904 as old Macs did"


# The formats that a workbook uses by number without spelling them out: ECMA-376 part 1, 18.8.30.
_BUILT_IN = (
    dict.fromkeys([9, 10], Shown.PERCENT)
    | dict.fromkeys([14, 15, 16, 17, 22, 27, 28, 29, 30, 31, 36, 50, 51, 54, 57, 58], Shown.DATE)
    | dict.fromkeys([18, 19, 20, 21, 32, 33, 45, 46, 47], Shown.TIME)
)
_LITERALS = re.compile(r'"[^"]*"|[\\_*].|\[(?![hms]+\])[^\[\]]*\]|general|am/pm')
_FIRST_SECTION = re.compile(r'(?:"[^"]*"|\\.|[^;])*')
_AFTER_THE_DIGITS = re.compile(r'[^"]*?(?:[0#?]|(?i:general))(,*)((?:"[^"]*"|[\\_*].|[^"\\0#?%,])*)')
_LONGEST_CODE = 255  # Excel's own limit
_SECONDS_A_DAY = 86_400
_RAISED = str.maketrans("0123456789+-−–", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁻")
_LAST_DAY = 2_950_000  # late in the year 9976, so that either epoch stays within datetime's range


def shown_by(number: int, code: str | None, from_1904: bool = False) -> Shown:
    """How Excel's format of this number shows a value. `code` is the workbook's spelling of it, if any."""
    shown = _shown_by_code(code[:_LONGEST_CODE]) if code else _BUILT_IN.get(number, Shown.NUMBER)
    return Shown.DATE_1904 if shown is Shown.DATE and from_1904 else shown


def look_of(code: str | None, is_struck: bool) -> Look:
    """What Excel's number format and font add. `0.00," kW"` shows 1500 as 1.50 kW."""
    found = _AFTER_THE_DIGITS.fullmatch(_FIRST_SECTION.findall((code or "")[:_LONGEST_CODE])[0])
    commas, text = found.groups() if found and code and _shown_by_code(code) is Shown.NUMBER else ("", "")
    unit = re.sub(r'[_*].|["\\]', "", text).strip()
    return Look("struck out" * is_struck, unit, 1000.0 ** -len(commas))


def _shown_by_code(code: str) -> Shown:
    symbols = _LITERALS.sub("", code.lower()).partition(";")[0]
    if "%" in symbols:
        return Shown.PERCENT
    if re.search(r"[0#?]", re.sub(r"s\]?[.,]0+", "s", symbols)):
        return Shown.NUMBER
    if "d" in symbols or "y" in symbols:
        return Shown.DATE
    return Shown.TIME if re.search("[hms]", symbols) else Shown.NUMBER


def number_cell(value: float, shown: Shown, formula: str | None = None) -> Cell:
    if not math.isfinite(value):
        return Cell("#NUM!", formula, error=True)
    if shown is Shown.NUMBER:
        return Cell(value, formula)
    if shown is Shown.PERCENT:
        return Cell(value, formula, percent=True)
    if not 0 <= value < _LAST_DAY:
        return Cell(value, formula)
    if shown is Shown.TIME:
        return Cell(clock(value * _SECONDS_A_DAY), formula)
    epoch = datetime(1904, 1, 1) if shown is Shown.DATE_1904 else datetime(1899, 12, 30)
    moment = epoch + timedelta(seconds=round(value * _SECONDS_A_DAY))
    return Cell(moment.isoformat(" ").removesuffix(" 00:00:00"), formula)


def clock(seconds: float) -> str:
    """`00:01:30`, with milliseconds only if there are any."""
    minutes, milliseconds = divmod(round(seconds * 1000), 60_000)
    hours, minutes = divmod(minutes, 60)
    return f"{hours:02}:{minutes:02}:{milliseconds / 1000:06.3f}".rstrip("0").rstrip(".")


def days_on_clock(text: str) -> float | None:
    """The number behind a time that `clock` wrote, or None for any other text."""
    match = re.fullmatch(r"(\d{2,8}):(\d\d):(\d\d(?:\.\d+)?)", text)
    return (int(match[1]) * 3600 + int(match[2]) * 60 + float(match[3])) / _SECONDS_A_DAY if match else None


def superscript(text: str) -> str:
    """Raised text, in characters that say so: m² and 10⁻⁸. A raised o is a degree sign."""
    return "°" if text in ("o", "O") else text.translate(_RAISED)
