"""A PDF page's letters, put together into lines. Distances are in ems: multiples of the letters' size."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import groupby, pairwise
from typing import Any, NamedTuple

from grader.reading.files.documents.scripts import fraction, lowered, raised

_SPACE = 0.14
_COLUMN_GAP = 0.65
"""A space is a third of an em or less, unless the line is justified."""
_SMALLER = 0.9  # a script, beside its line's letters
_BESIDE_A_FRACTION = re.compile(r"[=≈+−×·⋅()\[\]]|\(cid:")
_ENDS_IN_A_RESULT = re.compile(r"=\s*[-−]?\d[^\s,;]*(?: [x×] 10\S+)?(?: [^\s,;]+)?$")
_MOST_FRACTIONS = 200


class Piece(NamedTuple):
    """A letter, or a stretch of text with no wide gap in it."""

    text: str
    left: float
    right: float
    base: float
    """How far down the page its baseline is."""
    size: float

    @property
    def middle(self) -> float:
        return (self.left + self.right) / 2

    @property
    def height(self) -> float:
        """How far down the page the middle of a small letter is."""
        return self.base - self.size / 4


class Rule(NamedTuple):
    """A line drawn across the page."""

    left: float
    right: float
    height: float


Line = list[Piece]


def letters_of(chars: Iterable[Mapping[str, Any]], page_top: float) -> list[Piece]:
    """pdfplumber's upright characters. One that is printed twice, to look bold, is taken once."""
    once = {
        (char["text"], round(char["x0"]), round(char["top"])): char for char in chars if char["upright"]
    }.values()
    return [Piece(c["text"], c["x0"], c["x1"], page_top - c["matrix"][5], c["size"]) for c in once]


def lines_of(letters: Sequence[Piece]) -> list[Line]:
    """From the top down, each cut at its wide gaps."""
    rows: list[list[Piece]] = []
    for letter in sorted(letters, key=lambda letter: (-round(letter.size), letter.base)):
        row = min(rows, key=lambda row: _distance(letter, row), default=None)
        if row is None or _distance(letter, row) > 1:
            rows.append(row := [])
        row.append(letter)
    lines = (list(_pieces(row)) for row in sorted(rows, key=lambda row: row[0].base))
    return [line for line in lines if line]


def text_of(letters: Sequence[Piece]) -> str:
    return " ".join(piece.text for line in lines_of(letters) for piece in line)


def _distance(letter: Piece, row: list[Piece]) -> float:
    """More than 1 where the letter is neither on the row's baseline nor a script of one of its letters."""
    drop = (letter.base - row[0].base) / row[0].size
    if abs(drop) < 0.12 or not -0.65 < drop < 0.4:
        return abs(drop) / 0.3
    may_be_a_script = letter.size < _SMALLER * row[0].size and any(
        -2 * one.size < letter.left - one.right < 4 * one.size for one in row
    )
    return abs(drop) if may_be_a_script else abs(drop) / 0.3


def _pieces(row: list[Piece]) -> Iterator[Piece]:
    """The first letter of the row is one of its largest."""
    base, size = row[0].base, row[0].size
    spaces = {round(letter.left) for letter in row if not letter.text.strip()}
    letters = sorted((letter for letter in row if letter.text.strip()), key=lambda letter: letter.left)
    runs: list[list[Piece]] = []
    for letter in letters:
        end = max(one.right for one in runs[-1][-4:]) if runs else 0
        # A space that was typed may be stretched far in a justified line.
        if not runs or letter.left - end > size * _COLUMN_GAP * (1.5 if round(end) in spaces else 1):
            runs.append([letter])
        else:
            runs[-1].append(letter._replace(text=" " * (letter.left - end > size * _SPACE) + letter.text))
    for run in runs:
        yield Piece(_with_scripts(run, base, size), run[0].left, max(one.right for one in run), base, size)


def _with_scripts(run: list[Piece], base: float, size: float) -> str:
    def is_a_script(letter: Piece) -> bool:
        return letter.size < _SMALLER * size and abs(letter.base - base) > 0.05 * size

    text = ""
    for are_scripts, group in groupby(run, is_a_script):
        letters = list(group)
        below = "".join(one.text for one in letters if not are_scripts or one.base > base)
        above = "".join(one.text for one in letters if are_scripts and one.base < base)
        text += lowered(below) + raised(above) if are_scripts and text else below + above
    return text


def with_fractions(letters: list[Piece], rules: Iterable[Rule]) -> list[Piece]:
    """With each built-up fraction as one piece on its line, the innermost first."""
    for rule in sorted(rules, key=lambda rule: rule.right - rule.left)[:_MOST_FRACTIONS]:
        level = [
            one for one in letters if abs(one.height - rule.height) < 0.2 * one.size and one.text.strip()
        ]
        beside = [
            one for one in level if min(abs(rule.left - one.right), abs(one.left - rule.right)) < one.size
        ]
        sign = next((one for one in beside if _BESIDE_A_FRACTION.match(one.text)), None)
        is_in_an_equation = any(one.text in "=≈" for one in level)
        if not (sign and is_in_an_equation) or any(rule.left < one.middle < rule.right for one in level):
            continue
        near = [one for one in letters if rule.left < one.middle < rule.right]
        above = [one for one in near if 0 < rule.height - one.height < 1.3 * sign.size]
        below = [one for one in near if 0 < one.height - rule.height < 1.3 * sign.size]
        if above and below:
            whole = Piece(fraction(text_of(above), text_of(below)), *rule[:2], sign.base, sign.size)
            used = {*above, *below}
            letters = [*(one for one in letters if one not in used), whole]
    return letters


def as_paragraphs(lines: Sequence[Line], margin: float) -> Iterator[str]:
    """A line runs on into the next if that one's first word would not have fitted before the right margin."""
    text = ""
    for before, line in pairwise([[], *lines]):
        is_a_row = len(line) > 1 and any(b.left - a.right > 2 * a.size for a, b in pairwise(line))
        own = ("\t" if is_a_row else " ").join(piece.text for piece in line)
        if before and not is_a_row and _runs_on(before, line[0], margin):
            text += f" {own}"
        else:
            yield text
            text = own
    yield text


def _runs_on(before: Line, start: Piece, margin: float) -> bool:
    last, word = before[-1], start.text.split()[0]
    is_full = last.right + (len(word) + 1) * 0.55 * last.size > margin
    is_next = start.base - last.base < 2.4 * last.size and abs(start.size - last.size) < 0.5
    # A line of working may end at the margin by chance, and the next then starts a statement of its own.
    is_finished = _ENDS_IN_A_RESULT.search(last.text) and re.match(r"\D+=", start.text)
    return is_full and is_next and not is_finished and not re.match(r"\(?\d{1,2}[.)] |•", start.text)
