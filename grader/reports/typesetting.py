"""Laying out an equation. One set of rules serves MathML, Typst and plain text, each through a `Notation`."""

import re
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

from grader.reports.notations import Notation
from reference.formulas import Formula, Values, apply, number
from reference.notation import figures
from reference.units import ZERO_CELSIUS

_PHRASE, _SUM, _PRODUCT, _POWER, _ATOM = range(5)
_SIGNS = {"+": "+", "-": "−"}
_LOWERED_AGAIN = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "−0123456789")
_BLANK = re.compile(r"\0(\d+) (\d)\0")
"""Where a blank was set: its id, and the binding that its place needs."""


class Blank(Formula):
    """The place in a formula for the value of `source`, to so many significant figures."""

    def __init__(self, source: Formula, digits: int) -> None:
        super().__init__("blank", name=repr((source, digits)))
        self.source, self.digits = source, digits


class Substituted(NamedTuple):
    """A formula whose blanks take one trial's values. The formula is laid out once for a whole class."""

    formula: Formula
    values: Values


Side = Formula | Substituted


def typeset(side: Side, notation: Notation) -> str:
    formula, values = side if isinstance(side, Substituted) else (side, {})
    start, blanks = _laid_out(formula, notation)
    parts = [start]
    for blank, binding, after in blanks:
        parts += _number_within(blank.source.evaluate(values), blank.digits, notation, binding), after
    return "".join(parts)


@lru_cache(maxsize=4096)
def _laid_out(formula: Formula, notation: Notation) -> tuple[str, list[tuple[Blank, int, str]]]:
    """The markup up to the first blank, then each blank with its binding and the markup that follows it."""
    blanks = {str(id(part)): part for part in formula.walk() if isinstance(part, Blank)}
    start, *rest = _BLANK.split(_within(formula, notation))
    return start, [(blanks[rest[n]], int(rest[n + 1]), rest[n + 2]) for n in range(0, len(rest), 3)]


def _within(formula: Formula, notation: Notation, binding: int = _PHRASE) -> str:
    """Bracketed if it holds together less tightly than its place needs."""
    if formula.op == "blank":
        return f"\0{id(formula)} {binding}\0"
    if formula.op == "number":
        return _number_within(formula.number, 6, notation, binding)
    text, own = _set(formula, notation)
    return notation.brackets(text) if own < binding else text


def _number_within(value: float, digits: int, notation: Notation, binding: int) -> str:
    if 0.001 < value < 1000:
        return notation.number.format(figures(value, digits))
    text, own = _number(value, digits, notation)
    return notation.brackets(text) if own < binding else text


def _set(formula: Formula, notation: Notation) -> tuple[str, int]:
    """The markup, and how tightly it holds together."""
    op = formula.op
    if op == "name":
        return _symbol(formula.name, notation)
    if op == "pi":
        return _symbol("π", notation)
    if op == "words":
        return notation.words(formula.name), _ATOM
    return _LAYOUTS.get(op, _signed if op in _SIGNS else _function)(formula, notation)


def _symbol(symbol: str, notation: Notation) -> tuple[str, int]:
    return notation.symbol(symbol), _PRODUCT if "/" in symbol else _ATOM


def _number(value: float, digits: int, notation: Notation) -> tuple[str, int]:
    mantissa, _, exponent = figures(abs(value), digits).partition("×10")
    text, binding = notation.number.format(mantissa), _ATOM
    if exponent:
        raised = notation.number.format(exponent.translate(_LOWERED_AGAIN))
        power = notation.power(notation.number.format(10), raised)
        times = notation.sign.format("×") if notation.fraction else "×"
        text, binding = notation.row.format(text + times + power), _PRODUCT
    return (notation.negative.format(text), _SUM) if value < 0 else (text, binding)


def _signed(formula: Formula, notation: Notation) -> tuple[str, int]:
    first, *others = formula.args
    between = notation.sign.format(_SIGNS[formula.op])
    parts = [_within(first, notation, _SUM), *(_within(other, notation, _PRODUCT) for other in others)]
    return notation.row.format(between.join(parts)), _SUM


def _kelvin(formula: Formula, notation: Notation) -> tuple[str, int]:
    return _signed(apply("+", formula.args[0], number(ZERO_CELSIUS)), notation)


def _product(formula: Formula, notation: Notation) -> tuple[str, int]:
    left, right = formula.args
    between = notation.sign.format("×") if _needs_sign(right) else notation.beside
    parts = _within(left, notation, _PRODUCT), _within(right, notation, _PRODUCT)
    return notation.row.format(between.join(parts)), _PRODUCT


def _needs_sign(factor: Formula) -> bool:
    """Symbols stand side by side, as in 2πL. A number, or something made of numbers, takes a ×."""
    if factor.op in ("*", "/", "^"):
        return _needs_sign(factor.args[0])
    return factor.op != "pi" and not _has_symbol(factor)


def _has_symbol(formula: Formula) -> bool:
    return formula.op == "name" or any(map(_has_symbol, formula.args))


def _fraction(formula: Formula, notation: Notation) -> tuple[str, int]:
    above, below = formula.args
    if notation.fraction:
        return notation.fraction.format(_within(above, notation), _within(below, notation)), _PRODUCT
    return f"{_within(above, notation, _PRODUCT)}/{_within(below, notation, _POWER)}", _PRODUCT


def _power(formula: Formula, notation: Notation) -> tuple[str, int]:
    base, exponent = formula.args
    raised = _low(exponent, notation) if notation.fraction else _within(exponent, notation, _ATOM)
    return notation.power(_within(base, notation, _ATOM), raised), _POWER


def _low(formula: Formula, notation: Notation) -> str:
    """A simple ratio keeps to one line in an exponent or between brackets: Ra^(1/4), ln(r₂/r₁)."""
    if formula.op != "/" or any(part.args for part in formula.args):
        return _within(formula, notation)
    above, below = (_within(part, notation, _POWER) for part in formula.args)
    return notation.row.format(above + notation.words("/") + below)


def _listed(formula: Formula, notation: Notation) -> str:
    return notation.row.format(notation.comma.join(_low(part, notation) for part in formula.args))


def _function(formula: Formula, notation: Notation) -> tuple[str, int]:
    name = notation.symbol("log_10") if formula.op == "log10" else notation.words(formula.op)
    return notation.function.format(name, notation.brackets(_listed(formula, notation))), _POWER


def _looked_up(formula: Formula, notation: Notation) -> tuple[str, int]:
    name, at = (_within(part, notation) for part in formula.args)
    return notation.function.format(name, notation.brackets(at)), _POWER


def _phrase(formula: Formula, notation: Notation) -> tuple[str, int]:
    return notation.row.format(notation.space.join(_within(part, notation) for part in formula.args)), _PHRASE


_LAYOUTS: dict[str, Callable[[Formula, Notation], tuple[str, int]]] = {
    "*": _product,
    "/": _fraction,
    "^": _power,
    "kelvin": _kelvin,
    "at": _looked_up,
    "phrase": _phrase,
    "neg": lambda formula, n: (n.negative.format(_within(formula.args[0], n, _PRODUCT)), _SUM),
    "sqrt": lambda formula, n: (n.root.format(_within(formula.args[0], n)), _POWER),
    "abs": lambda formula, n: (n.bars.format(_listed(formula, n)), _ATOM),
    "list": lambda formula, n: (n.brackets(_listed(formula, n)), _ATOM),
}
