"""Headings that are a function of a quantity, and so are not that quantity: `log K`, `1/T`, `T²`, `sin θ`."""

import re
from typing import NamedTuple

from grader.reading.naming.terms import Term
from grader.reading.text.units import split_factor, split_unit
from reference.experiment import Step

_SPELLINGS = {
    "ln": r"[Ll]n|LN|(?i:log_?[eₑ]|natural log(?:arithm)?)",
    "log10": r"(?i:log(?:arithm|_?10|₁₀)?)|lg",
    "sinh": r"(?i:sinh)",
    "cosh": r"(?i:cosh)",
    "tanh": r"(?i:tanh)",
    "sin": r"(?i:sine?)",
    "cos": r"(?i:cos(?:ine)?)",
    "tan": r"(?i:tan(?:gent)?)",
    "sqrt": r"(?i:sqrt|square root)",
}
# `sinθ` and `logK` are run together, but `sink` and `TANK` are words, and a log mean is no logarithm.
_THEN = (
    r"(?:\s+(?:of\s+)?|(?=[(\[Α-ω])|(?:(?<=[a-z])|(?<=10|₁₀))(?=[A-Z]))(?!(?i:[-\s]*(?:mean|av)))(?P<of>\S.*)"
)
_FORMS = [
    *((function, re.compile(f"(?:{spelling}){_THEN}")) for function, spelling in _SPELLINGS.items()),
    ("sqrt", re.compile(r"√\s*(?P<of>\S.*)")),
    ("1/", re.compile(r"(?:1?\s*/\s*|(?i:reciprocal|inverse)\s+(?:of\s+)?)(?P<of>\S.*)")),
    ("1/", re.compile(r"(?P<of>\w+)(?:⁻¹|\^\(?-1\)?)")),
    ("1000/", re.compile(r"1000\s*/\s*(?P<of>\S.*)")),
    ("^2", re.compile(r"(?P<of>\w+?)(?:²|\s?\^\s?2|\s+squared)")),
    ("^3", re.compile(r"(?P<of>\w+?)(?:³|\s?\^\s?3|\s+cubed)")),
]
_IN_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_WORDS = {"ln": {"ln", "log"}, "log10": {"ln", "log"}, "^2": {"squared", "square"}}
_LONGEST = 80


class Applied(NamedTuple):
    function: str
    """As a formula has it, or else `1/` or `^2`."""
    argument: str


def applied_in(text: str) -> Applied | None:
    """The function that the whole of a heading is, apart from its unit."""
    name = split_factor(text[:_LONGEST].partition("=")[0])[0].strip()
    # The brackets of `ln(V)` hold no unit.
    for without_unit in (split_unit(name)[0].strip(), name):
        for function, form in _FORMS:
            if found := form.fullmatch(without_unit):
                inner = _IN_BRACKETS.match(found["of"])
                return Applied(function, inner[1] if inner else found["of"])
    return None


def is_named_so(term: Term, applied: Applied) -> bool:
    """Whether the function is part of one of the quantity's own names: `log K`, `logarithmic decrement`."""
    quantity, function = term.quantity, applied.function
    names = (applied_in(name) for name in (quantity.id, quantity.symbol, quantity.label, *quantity.names))
    return (
        any(name and name.function == function for name in names)
        or not term.words.isdisjoint(_WORDS.get(function, {function}))
        or term.has_symbol(function)  # S_in
    )


def argument_of(term: Term, applied: Applied) -> str | None:
    """The quantity that a step is just this function of, if it is."""
    if not isinstance(term.quantity, Step):
        return None
    formula = term.quantity.methods[0].formula
    function, arguments = formula.op, formula.args
    if function == "/" and arguments[0].op == "number":
        function, arguments = f"{arguments[0].number:g}/", arguments[1:]
    elif function == "^" and arguments[1].op == "number":
        function, arguments = f"^{arguments[1].number:g}", arguments[:1]
    if function != applied.function:
        return None
    return (arguments[0].args[0] if arguments[0].op == "kelvin" else arguments[0]).name or None
