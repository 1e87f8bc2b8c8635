"""The text of formulas: the references in them, filling down, and OpenDocument's notation."""

import re
from collections.abc import Callable
from functools import lru_cache

from grader.reading.grid import Position, Span, column_letters

LAST_ROW = 1_048_576
LAST_COLUMN = 16_384

_STRING = r'"[^"]*"'
_SHEET = r"(?:'(?:[^']|''){1,100}'|[\w.]+)"
_CELL = r"\$?[A-Za-z]{1,3}\$?[0-9]{1,7}"
_AREA = rf"{_CELL}(?::{_CELL})?|\$?[A-Za-z]{{1,3}}:\$?[A-Za-z]{{1,3}}|\$?[0-9]{{1,7}}:\$?[0-9]{{1,7}}"
TERM = re.compile(
    rf"{_STRING}|\[[^\[\]]*\]|#[A-Z/0]+[!?]?|(?<![\w.$])(?:(?P<sheet>{_SHEET})!)?"
    rf"(?:(?P<area>{_AREA})(?![\w.(!\[])|(?P<function>[\w.]+)\s*\(|(?P<name>[^\W\d][\w.]*))"
)
"""A reference, a function or a name. Strings and errors match too, so that nothing is found inside them."""

_CALL_TOKEN = re.compile(rf"{_STRING}|'[^']*'|\{{[^{{}}]*\}}|(?:[A-Za-z][\w.]*\s*)?\(|[\w.]+|.", re.DOTALL)
_CORNER = re.compile(r"(?:(\$?)([A-Za-z]+))?(?:(\$?)([0-9]+))?")
_OPEN_FORMULA = re.compile(rf"{_STRING}|\[(?P<reference>[^\[\]]*)\]|[;|]|COM\.MICROSOFT\.")
_OPEN_CORNER = re.compile(rf"\$?({_SHEET})?\.([$A-Za-z0-9]+)(?::|$)")


def column_number(letters: str) -> int:
    if not re.fullmatch("[A-Za-z]{1,3}", letters):
        raise ValueError(f"{letters} is not a column")
    number = 0
    for letter in letters.upper():
        number = number * 26 + ord(letter) - ord("A") + 1
    return number


@lru_cache(maxsize=4096)
def position_of(reference: str) -> Position:
    letters = reference.rstrip("0123456789")
    return int(reference[len(letters) :]), column_number(letters)


def span_of(area: str) -> Span:
    """The corners of `B2`, `B2:D9`, `B:D` or `2:9`."""
    corners = [_corner(corner) for corner in area.split(":")]
    rows = [int(row) for _, _, _, row in corners if row] or [1, LAST_ROW]
    columns = [column_number(letters) for _, letters, _, _ in corners if letters] or [1, LAST_COLUMN]
    return Span(min(rows), min(columns), max(rows), max(columns))


def sheet_of(term: re.Match[str], default: str) -> str:
    """The sheet that a TERM names, without its quotes."""
    name: str = term["sheet"] or default
    return name[1:-1].replace("''", "'") if name.startswith("'") else name


def filled(formula: str, down: int, across: int) -> str:
    """The formula as it becomes when copied to another cell."""

    def move(term: re.Match[str]) -> str:
        if not term["area"]:
            return term[0]
        corners = [_moved(corner, down, across) for corner in term["area"].split(":")]
        return term[0].removesuffix(term["area"]) + ("#REF!" if "" in corners else ":".join(corners))

    return TERM.sub(move, formula)


def with_calls_rewritten(formula: str, rewrite: Callable[[str, list[str]], str | None]) -> str:
    """The formula with each call replaced by what `rewrite` makes of its name and arguments, if anything.

    The innermost calls are rewritten first.
    """
    open_calls: list[tuple[str, list[str]]] = [("", [""])]
    for token in _CALL_TOKEN.findall(formula):
        if token.endswith("(") and token[0] not in "\"'":
            open_calls.append((token[:-1].strip(), [""]))
        elif token == "," and open_calls[1:]:
            open_calls[-1][1].append("")
        else:
            if token == ")" and open_calls[1:]:
                name, arguments = open_calls.pop()
                token = rewrite(name.upper(), arguments) or f"{name}({','.join(arguments)})"
            open_calls[-1][1][-1] += token
    return formula if open_calls[1:] else open_calls[0][1][0]


def from_open_formula(formula: str) -> str:
    """`of:=SUM([.A1:.A3];[$Rig.B2])` becomes `=SUM(A1:A3,Rig!B2)`."""

    def translate(match: re.Match[str]) -> str:
        if match["reference"] is not None:
            return from_open_reference(match["reference"]) or match[0]
        return {";": ",", "|": ";", "COM.MICROSOFT.": ""}.get(match[0], match[0])

    return "=" + _OPEN_FORMULA.sub(translate, re.sub(r"^(?:\w+:)?=?", "", formula))


def from_open_reference(reference: str) -> str | None:
    """`$Rig.B2:.B4` becomes `Rig!B2:B4`. None for a reference to another file or across sheets."""
    if "#REF!" in reference:
        return "#REF!"
    first = _OPEN_CORNER.match(reference)
    if not first:
        return None
    start = f"{first[1]}!{first[2]}" if first[1] else first[2]
    if first.end() == len(reference):
        return start
    last = _OPEN_CORNER.fullmatch(reference, first.end())
    return f"{start}:{last[2]}" if last and last[1] in (None, first[1]) else None


def _corner(corner: str) -> tuple[str, ...]:
    match = _CORNER.fullmatch(corner)
    if not match:
        raise ValueError(f"{corner} is not a cell")
    return match.groups("")


def _moved(corner: str, down: int, across: int) -> str:
    """Empty if the corner leaves the sheet."""
    fixed_column, letters, fixed_row, digits = _corner(corner)
    column = column_number(letters) + (0 if fixed_column else across) if letters else 1
    row = int(digits) + (0 if fixed_row else down) if digits else 1
    if not (1 <= row <= LAST_ROW and 1 <= column <= LAST_COLUMN):
        return ""
    return (fixed_column + column_letters(column) if letters else "") + (
        f"{fixed_row}{row}" if digits else ""
    )
