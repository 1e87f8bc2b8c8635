"""How each piece of an equation is spelt in MathML, in Typst and in plain text."""

import json
import re
from collections.abc import Callable
from dataclasses import dataclass
from html import escape

from reference.notation import plain_symbol

_RAISED = str.maketrans("−0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


@dataclass(frozen=True, eq=False, kw_only=True)
class Notation:
    """Each string is a pattern for `str.format`."""

    symbol: Callable[[str], str]
    words: Callable[[str], str]
    power: Callable[[str, str], str]
    brackets: Callable[[str], str]
    number: str = "{}"
    sign: str
    negative: str
    row: str = "{}"
    beside: str
    """Between two symbols that are multiplied."""
    space: str
    comma: str
    bars: str
    root: str
    function: str
    fraction: str | None = None
    """None where everything has to stay on one line."""


def _mathml_symbol(symbol: str) -> str:
    if symbol.count("/") == 1:
        return "<mfrac>{}{}</mfrac>".format(*map(_mathml_symbol, symbol.split("/")))
    base, _, subscript = symbol.partition("_")
    # In ΔT or mL each letter is a symbol. Re and LMTD are names, and stay upright.
    letters = base if re.fullmatch(r"[Δa-z][A-Z]|[Δd][a-z]", base) else [base]
    upright = ' mathvariant="normal"'
    marked = "".join(f"<mi{upright * (letter == 'Δ')}>{escape(letter)}</mi>" for letter in letters)
    marked = f"<mrow>{marked}</mrow>" if len(letters) > 1 else marked
    return f"<msub>{marked}<mtext>{escape(subscript)}</mtext></msub>" if subscript else marked


def _mathml_brackets(inside: str) -> str:
    # Browsers pad a bracket that may stretch, so it may only where it has to.
    sign = "<mo>" if "<mfrac>" in inside else '<mo stretchy="false">'
    return f"<mrow>{sign}(</mo>{inside}{sign})</mo></mrow>"


def _quoted(text: str) -> str:
    """A Typst string. Text that is free of control characters is escaped as in JSON."""
    return json.dumps(text, ensure_ascii=False)


def _typst_symbol(symbol: str) -> str:
    if symbol.count("/") == 1:
        return "frac({}, {})".format(*map(_typst_symbol, symbol.split("/")))
    base, _, subscript = symbol.partition("_")
    slanted = re.fullmatch(r".|[Δa-z][A-Z]|[Δd][a-z]", base) and base.isalpha()
    marked = " ".join(base) if slanted else f"upright({_quoted(base)})"
    return f"attach({marked}, b: upright({_quoted(subscript)}))" if subscript else marked


MATHML = Notation(
    symbol=_mathml_symbol,
    words=lambda text: f"<mtext>{escape(text)}</mtext>",
    power="<msup>{}{}</msup>".format,
    number="<mn>{}</mn>",
    sign="<mo>{}</mo>",
    negative="<mrow><mo>−</mo>{}</mrow>",
    row="<mrow>{}</mrow>",
    beside='<mspace width=".17em"/>',
    space='<mspace width=".3em"/>',
    comma="<mo>,</mo>",
    brackets=_mathml_brackets,
    bars="<mrow><mo>|</mo>{}<mo>|</mo></mrow>",
    root="<msqrt>{}</msqrt>",
    function="<mrow>{}{}</mrow>",
    fraction="<mfrac>{}{}</mfrac>",
)
TYPST = Notation(
    symbol=_typst_symbol,
    words=_quoted,
    power="attach({}, tr: {})".format,
    number='"{}"',
    sign=' class("binary", "{}") ',
    negative="- {}",
    beside=" thin ",
    space=" space ",
    comma=" \\, ",
    brackets="lr(({}))".format,
    bars="abs({})",
    root="sqrt({})",
    function="{} #h(0pt) {}",
    fraction="frac(display({}), display({}))",
)
TEXT = Notation(
    symbol=plain_symbol,
    words=str,
    power=lambda base, exponent: (
        base + (exponent.translate(_RAISED) if re.fullmatch(r"−?\d+", exponent) else f"^{exponent}")
    ),
    sign=" {} ",
    negative="−{}",
    beside="·",
    space=" ",
    comma=", ",
    brackets="({})".format,
    bars="|{}|",
    root="√({})",
    function="{}{}",
)
