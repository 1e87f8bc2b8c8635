"""Text that is safe to show: free of control characters and, for a console, within its encoding."""

import re
import unicodedata

# Control characters, the marks that reverse the direction of text, and what UTF-8 or XML cannot hold.
_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
_RAISED = re.compile("[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_SPELT = {
    **dict(zip("✓✗○→−–—·×“”‘’⁄", "+xo>---*x\"\"''/", strict=True)),
    "°": "deg",
    "±": "+/-",
    "≤": "<=",
    "≥": ">=",
    "≈": "~",
    "√": "sqrt",
    "∞": "inf",
    "Ω": "ohm",
}


def printable(text: str) -> str:
    return text if text.isprintable() else _UNPRINTABLE.sub("", text)


def for_console(text: str, encoding: str | None) -> str:
    """`text` with what `encoding` lacks spelt out: ε as epsilon, T₁ as T1, 10⁻⁸ as 10^-8."""
    text, encoding = printable(text), encoding or "ascii"
    if _fits(text, encoding):
        return text
    text = _RAISED.sub(lambda run: run[0] if _fits(run[0], encoding) else "^" + _lowered(run[0]), text)
    return re.sub(r"[^\x00-\x7f]", lambda found: _character(found, encoding), text)


def _fits(text: str, encoding: str) -> bool:
    try:
        text.encode(encoding)
    except UnicodeEncodeError:
        return False
    return True


def _lowered(text: str) -> str:
    return unicodedata.normalize("NFKD", text).replace("−", "-")


def _character(found: re.Match[str], encoding: str) -> str:
    character = found[0]
    if _fits(character, encoding):
        return character
    if character in _SPELT:
        return _SPELT[character]
    plain = "".join(part for part in _lowered(character) if not unicodedata.combining(part))
    if plain.isascii():
        return plain
    if greek := re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (\w+)", unicodedata.name(plain[0], "")):
        name = greek[2].replace("LAMDA", "LAMBDA")
        return name.lower() if greek[1] == "SMALL" else name.capitalize()
    return "".join(_SPELT.get(part, part) for part in plain).encode("ascii", "backslashreplace").decode()
