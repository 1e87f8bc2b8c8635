"""Numbers, symbols and formulas as plain text, for messages and the terminal."""

import math
import re
from collections.abc import Callable, Iterable
from functools import lru_cache

from reference.formulas import Formula
from reference.properties import PROPERTIES

_SUPERSCRIPT = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_SUBSCRIPT = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_BINDING = {"if": 0, "or": 1, "and": 1, "<": 2, "<=": 2, ">": 2, ">=": 2, "+": 3, "-": 3, "kelvin": 3}
_BINDING |= {"*": 4, "/": 4, "neg": 4, "^": 6}
_TIGHTEST = 7
_SIGNS = {"-": " − ", "*": "·", "/": "/", "<=": " ≤ ", ">=": " ≥ "}


def figures(value: float, digits: int = 4) -> str:
    """A number to so many significant figures, without needless zeros: `0.08062`, `5.67×10⁻⁸`."""
    if value == 0 or not math.isfinite(value):
        return f"{abs(value):g}"
    if 1e-4 <= abs(value) < 1e5 and "e" not in (plain := f"{value:.{digits}g}"):
        return plain if value > 0 else "−" + plain[1:]
    mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
    if -4 <= int(exponent) < 6:
        return f"{float(mantissa + 'e' + exponent):.12g}".replace("-", "−")
    return f"{float(mantissa):.12g}×10{str(int(exponent)).translate(_SUPERSCRIPT)}".replace("-", "−")


def with_unit(value: float, unit: str, digits: int = 4) -> str:
    return f"{figures(value, digits)}{'' if unit in ('', '%') else ' '}{unit}"


@lru_cache(maxsize=1024)
def plain_symbol(symbol: str) -> str:
    """`r_4` as r₄. Unicode lacks most subscript letters, so `h_exp` stays as it is."""
    return re.sub(r"_(\d+)\b", lambda match: match[1].translate(_SUBSCRIPT), symbol)


def listing(words: Iterable[object], conjunction: str = "and") -> str:
    """`a, b and c`"""
    *others, last = [str(word) for word in words]
    return f"{', '.join(others)} {conjunction} {last}" if others else last


def write(formula: Formula, symbol: Callable[[str], str] = str) -> str:
    """A formula on one line, with `symbol` giving the text for each name."""

    def part(index: int, binding: int = 0) -> str:
        argument = formula.args[index]
        text = write(argument, symbol)
        compound = argument.op == "name" and "/" in text and binding > _BINDING["+"] + 1
        return f"({text})" if compound or _BINDING.get(argument.op, _TIGHTEST) < binding else text

    op = formula.op
    if op in ("unknown", "table"):
        return formula.name
    if not formula.args:
        return symbol(formula.name) if op == "name" else "π" if op == "pi" else figures(formula.number, 6)
    if op == "^":
        exponent = part(1, _TIGHTEST)
        return part(0, _TIGHTEST) + (
            exponent.translate(_SUPERSCRIPT) if exponent.isdigit() else f"^{exponent}"
        )
    if op in _FORMS:
        return _FORMS[op].format(*(part(n, _INNER.get(op, 0)) for n in range(len(formula.args))))
    if op in _BINDING:
        later = _BINDING[op] + (op in ("-", "/"))
        parts = (part(n, later if n else _BINDING[op]) for n in range(len(formula.args)))
        return _SIGNS.get(op, f" {op} ").join(parts)
    inside = ", ".join(part(n) for n in range(len(formula.args)))
    if op in PROPERTIES:
        fluid, name = op.replace("_cp", "_specific heat").split("_", 1)
        return f"({name.replace('_', ' ')} of {fluid} at {inside})"
    return f"[{inside}]" if op == "list" else f"{op.replace('log10', 'log₁₀')}({inside})"


_FORMS = {
    "if": "{1} if {0}, else {2}",
    "neg": "−{0}",
    "not": "not {0}",
    "abs": "|{0}|",
    "sqrt": "√({0})",
    "kelvin": "{0} + 273.15",
    "lookup": "({0} at {1})",
    "root": "(the x from {1} to {2} that makes {0} zero)",
}
_INNER = {"neg": _BINDING["*"]}
