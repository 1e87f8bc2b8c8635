"""Arithmetic as people type it: `17.55 x ln(62.5/28) / (2 x 3.14 x 0.5 x 49.34)`.

It becomes one of the engine's formulas, with a name for each number. Nothing in it is run as Python.
"""

import math
import re
import unicodedata
from collections.abc import Callable
from contextlib import suppress
from itertools import product
from typing import NamedTuple

from reference.formulas import PI, Formula, apply, named, number

_LONGEST = 300
_DEEPEST = 20
_MOST_DIGITS = 30
_RAISED = re.compile("[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+(?:[.·˙][⁰¹²³⁴⁵⁶⁷⁸⁹]+)?")
_PLAIN = str.maketrans("×xX·⋅∗÷⁄−–—[]{}", "******//---()()")
_DIGITS = r"(?:\d+(?:[.,]\d+)*\.?|\.\d+)"
_POWER = r"[eE](?P<e>[-+]?\d{1,2})\b|\s*\*\s*10\s*\^\s*(?P<ten>[-+]?\d{1,2}(?![\d.])|\([-+]?\d{1,2}\))"
_TOKEN = re.compile(rf"\s*(?:(?P<digits>{_DIGITS})(?:{_POWER})?|(?P<other>log_?10|log_?e|[a-zA-Z]+|\S))")
_THOUSANDS = re.compile(r"[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?")
_FUNCTIONS = {"loge": "ln", "log_e": "ln", "log_10": "log10", "√": "sqrt"} | {
    name: name for name in ("ln", "log10", "sqrt", "exp", "tanh", "cosh", "sinh", "abs")
}


class Typed(NamedTuple):
    text: str
    value: float
    last_place: float
    """What one in its last digit is worth."""


class Sum(NamedTuple):
    formula: Formula
    numbers: dict[str, Typed]
    """By their names in the formula."""

    def value(self, **changed: float) -> float:
        """Raises one of `NO_VALUE` if it has none."""
        value = float(
            self.formula.evaluate({name: one.value for name, one in self.numbers.items()} | changed)
        )
        if not math.isfinite(value):
            raise ValueError("not a finite number")
        return value


class _Habits(NamedTuple):
    """The ways in which the same text can be meant. The first of each is the usual one."""

    log: str
    divides_by_the_rest: bool
    """`a / b x c` is a / (b × c), as it was on paper."""
    comma_is_decimal: bool


def meanings(text: str) -> list[Sum]:
    """Each thing that the text may mean, the usual one first. None of them if it is more than arithmetic."""
    if len(text) > _LONGEST:
        return []
    text = _RAISED.sub(
        lambda raised: f"^({unicodedata.normalize('NFKC', re.sub('[·˙]', '.', raised[0]))})", text
    )
    text = unicodedata.normalize("NFKC", text).replace("**", "^").replace("exp", "e\0p")
    text = text.translate(_PLAIN).replace("e\0p", "exp").strip()
    found: list[Sum] = []
    for habits in product(("log10", "ln"), (False, True), (False, True)):
        with suppress(ValueError):
            if (one := _Parser(text, _Habits(*habits)).whole()) not in found:
                found.append(one)
        if not found and habits[2]:
            break
    return found


class _Parser:
    def __init__(self, text: str, habits: _Habits) -> None:
        self.habits = habits
        self.numbers: dict[str, Typed] = {}
        self.tokens = [self._token(match) for match in _TOKEN.finditer(text)][::-1]
        self.depth = 0

    def whole(self) -> Sum:
        formula = self._terms()
        if self.tokens:
            raise ValueError("something follows the sum")
        return Sum(formula, self.numbers)

    def _token(self, match: re.Match[str]) -> str:
        if not (digits := match["digits"]):
            return match["other"].lower()
        is_grouped = _THOUSANDS.fullmatch(digits) and not self.habits.comma_is_decimal
        if len(digits) > _MOST_DIGITS:
            raise ValueError("too many digits")
        digits = digits.replace(",", "" if is_grouped else ".")
        scale = 10.0 ** int((match["e"] or match["ten"] or "0").strip("()"))
        name, decimals = f"#{len(self.numbers)}", len(digits.partition(".")[2])
        text = match[0].strip().replace("*", "×")
        self.numbers[name] = Typed(text, float(digits) * scale, scale / 10.0**decimals)
        return name

    def _next(self) -> str:
        return self.tokens[-1] if self.tokens else ""

    def _took(self, *wanted: str) -> str:
        return self.tokens.pop() if self._next() in wanted else ""

    def _terms(self) -> Formula:
        left = self._factors()
        while sign := self._took("+", "-"):
            left = apply(sign, left, self._factors())
        return left

    def _factors(self, is_a_divisor: bool = False) -> Formula:
        left = self._side_by_side()
        while sign := self._took("*") or self._took(*"/" * (not is_a_divisor)):
            is_the_rest = sign == "/" and self.habits.divides_by_the_rest
            left = apply(sign, left, self._factors(True) if is_the_rest else self._side_by_side())
        return left

    def _side_by_side(self) -> Formula:
        """`2π(0.5)`. Two numbers with only a space between them are not multiplied: they may be one."""
        left = self._power()
        while self._next() in ("(", "π", "pi", "log", *_FUNCTIONS) or (
            self._next() in self.numbers and left.op != "name"
        ):
            left = apply("*", left, self._power())
        return left

    def _power(self) -> Formula:
        if sign := self._took("-", "+"):
            operand = self._within(self._power)
            return apply("neg", operand) if sign == "-" else operand
        base = self._atom()
        return apply("^", base, self._within(self._power)) if self._took("^") else base

    def _atom(self) -> Formula:
        token = self.tokens.pop() if self.tokens else ""
        if token in self.numbers:
            return named(token)
        if token in ("π", "pi", "e"):
            return number(math.e) if token == "e" else PI
        if token == "log" or token in _FUNCTIONS:
            return apply(_FUNCTIONS.get(token, self.habits.log), self._within(self._atom))
        inside = self._within(self._terms) if token == "(" else None
        if inside is None or not self._took(")"):
            raise ValueError(f"'{token}' is not arithmetic")
        return inside

    def _within(self, parse: Callable[[], Formula]) -> Formula:
        self.depth += 1
        if self.depth > _DEEPEST:
            raise ValueError("too many brackets")
        inside = parse()
        self.depth -= 1
        return inside
