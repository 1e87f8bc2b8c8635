"""Subscripts, powers and fractions as one line of plain text."""

import re

_RAISED = str.maketrans("0123456789-−–+", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁻⁻⁺")
_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_ONE_TERM = re.compile(r"[\w.]+")


def raised(text: str) -> str:
    """10⁻⁸, Re^0.8 or Ra^(1/3). A raised letter o is a degree sign."""
    power, space = text.strip(), " " * text.endswith(" ")
    if re.fullmatch(r"[-−–+]?\d*", power):
        return power.translate(_RAISED) + space
    if power in ("o", "O", "∘", "◦", "°"):
        return "°" + space
    is_no_power = power in ("st", "nd", "rd", "th") or not any(map(str.isalnum, power))
    return (power if is_no_power else f"^{_bracketed(power)}") + space


def lowered(text: str) -> str:
    """T₁ or h_exp."""
    index, space = text.strip(), " " * text.endswith(" ")
    return (index.translate(_LOWERED) if index.isdecimal() or not index else f"_{index}") + space


def fraction(numerator: str, denominator: str) -> str:
    return f"{_bracketed(numerator.strip())}/{_bracketed(denominator.strip())}"


def _bracketed(text: str) -> str:
    return text if _ONE_TERM.fullmatch(text) else f"({text})"
