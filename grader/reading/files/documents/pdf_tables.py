"""A PDF page's tables: those drawn as a grid, and those that only the places of their words show."""

import re
from collections.abc import Iterator, Sequence

from grader.reading.files.documents.blocks import Table
from grader.reading.files.documents.pdf_text import Line, Piece, Rule, lines_of, text_of
from grader.reading.grid import Span

Box = tuple[float, float, float, float]
"""Left, top, right and bottom."""
_Column = tuple[float, float]

_NUMBER = re.compile(
    r"[-−–+]?\.?\d[\d.,:]*(?:\s?[x×*·]\s?10\S+|[eE][-−+]?\d+)?"
    r"(?: ?± ?[\d.]+)?(?: ?[^\s\d=][^\s=]{0,8})?"  # an uncertainty, and a unit
)
_NUMBERS = re.compile(r"(?:[-−]?\d+(?:[.,]\d+)?(?: |$)){2,}")
_CAPTION = re.compile(r"(?i)tab(?:le|\.)\s*(?:no\.?\s*)?[\dIVX]")
_DEEPEST_HEADING = 8  # lines
_ROW_GAP = 3.2  # ems between baselines


def is_inside(letter: Piece, box: Box) -> bool:
    return box[0] <= letter.middle < box[2] and box[1] <= letter.height < box[3]


def ruled_table(boxes: Sequence[Box], letters: Sequence[Piece], page: int) -> Table | None:
    """None for a frame round some text, and where the rules leave several numbers in one box."""
    lefts, tops = (sorted({round(box[side]) for box in boxes}) for side in (0, 1))
    table = Table(pages=[page] * len(tops))
    for box in sorted(boxes, key=lambda box: (round(box[1]), box[0])):
        left, top, right, bottom = map(round, box)
        span = Span(
            tops.index(top) + 1,
            lefts.index(left) + 1,
            sum(one < bottom - 1 for one in tops),
            sum(one < right - 1 for one in lefts),
        )
        table.cells[span] = text_of([letter for letter in letters if is_inside(letter, box)])
    texts = list(filter(None, table.cells.values()))
    is_a_grid = len(lefts) > 1 and len(texts) > 1 and 4 * sum(map(_holds_several, texts)) < len(texts)
    return table if is_a_grid and 4 * len(texts) > len(boxes) else None


def _holds_several(text: str) -> bool:
    return bool(_NUMBERS.fullmatch(text))


def unruled_tables(letters: Sequence[Piece], rules: Sequence[Rule], page: int) -> Iterator[Table | Line]:
    """The page from the top down, as such tables and the lines between them."""
    lines, done, first = [_with_numbers_apart(line) for line in lines_of(letters)], 0, 0
    while first < len(lines):
        if not _is_a_row(lines[first]):
            first += 1
            continue
        end = _end_of_rows(lines, first)
        columns = _columns(lines[first:end])
        top = _top_of_headings(lines, range(first - 1, done - 1, -1), columns, rules)
        if len(columns) > 1 and (end - first > 1 or top < first or len(columns) > 2):
            yield from lines[done:top]
            yield _table(lines[top:first], lines[first:end], columns, rules, page)
            done = end
        first = end
    yield from lines[done:]


def _with_numbers_apart(line: Line) -> Line:
    """In a crowded table, numbers may be no further apart than words are."""
    pieces = []
    for piece in line:
        words = piece.text.split(" ") if _holds_several(piece.text) and len(line) > 1 else [piece.text]
        step = (piece.right - piece.left) / len(piece.text)
        for word in words:
            right = piece.right if len(words) == 1 else piece.left + len(word) * step
            pieces.append(piece._replace(text=word, right=right))
            piece = piece._replace(left=right + step)
    return pieces


def _is_a_row(line: Line) -> bool:
    numbers = sum(bool(_NUMBER.fullmatch(piece.text)) for piece in line[1:])
    is_working = any("=" in piece.text for piece in line[1:])
    return numbers > 0 and not is_working and (2 * numbers >= len(line) - 1 or len(line) <= 4)


def _end_of_rows(lines: list[Line], first: int) -> int:
    """A line of words between two rows, such as the rest of a long label, does not end them."""
    end = first + 1
    for index in range(first + 1, len(lines)):
        line, columns = lines[index], _columns(lines[first:end])
        is_astride = any(len(_under(piece, columns)) > 1 for piece in line[1:] or line)
        if line[0].base - lines[index - 1][0].base > _ROW_GAP * line[0].size or is_astride or index > end + 2:
            break
        if _is_a_row(line):
            end = index + 1
        elif len(line) > 2 or _CAPTION.match(line[0].text):
            break
    return end


def _columns(rows: Sequence[Line]) -> list[_Column]:
    """The stretches across the page that the fullest rows cover, and those of other rows that lie apart."""
    most, columns = max(map(len, rows)), list[_Column]()
    for piece in (piece for row in sorted(rows, key=len, reverse=True) if _is_a_row(row) for piece in row):
        under = _under(piece, columns)
        if len(under) == 1:
            left, right = columns[under[0]]
            columns[under[0]] = min(left, piece.left), max(right, piece.right)
        elif not under and len(columns) < most + 2:
            columns.append((piece.left, piece.right))
    return sorted(columns)


def _under(piece: Piece, columns: Sequence[_Column]) -> list[int]:
    return [n for n, (left, right) in enumerate(columns) if piece.left < right and left < piece.right]


def _top_of_headings(lines: list[Line], upwards: range, columns: list[_Column], rules: Sequence[Rule]) -> int:
    """The first line of the headings. They end at a caption, at prose, or at the rule over the table."""
    top, (left, right) = upwards.start + 1, (columns[0][0], columns[-1][1])
    across = [rule.height for rule in rules if rule.left <= left + 2 and rule.right >= right - 2]
    for index in upwards[:_DEEPEST_HEADING]:
        line, below = lines[index], lines[index + 1][0]
        is_over_a_rule = index < upwards.start and any(
            line[0].base < height < below.base for height in across
        )
        reach = (1.6 if is_over_a_rule else 5) * line[0].size
        is_under_a_rule = any(0 < line[0].base - height < reach for height in across)
        may_be_prose = is_over_a_rule or (len(line) == 1 and line[0].left < columns[0][1])
        is_far = below.base - line[0].base > _ROW_GAP * below.size
        if is_far or _CAPTION.match(line[0].text) or (may_be_prose and not is_under_a_rule):
            break
        top = index
    return top


def _table(
    headings: list[Line], rows: list[Line], columns: list[_Column], rules: Sequence[Rule], page: int
) -> Table:
    """Headings that are stacked over the same columns are one, and a wider one goes in the row above."""
    fullest = max(headings, key=len, default=[])
    if len(fullest) == len(columns):  # Numbers may stand to one side of their heading.
        columns = [
            (min(left, one.left), max(right, one.right))
            for (left, right), one in zip(columns, fullest, strict=True)
        ]
    stacks: dict[tuple[int, int], str] = {}
    for index, line in enumerate(headings):
        headed = {left for left, right in stacks if left == right}
        spans = _spans(
            line, [one for below in headings[index + 1 :] for one in below], columns, rules, headed
        )
        for piece, over in zip(line, spans, strict=True):
            stacks[over] = f"{stacks.get(over, '')} {piece.text}".strip()
    depths = {(a, b): sum(c <= a and b <= d for c, d in stacks) for a, b in stacks}
    depth = max(depths.values(), default=0)
    table = Table(pages=[page] * depth)
    for (left, right), text in stacks.items():
        is_lowest = not any(left <= a and b <= right and (a, b) != (left, right) for a, b in stacks)
        row = depths[left, right]
        table.cells[Span(row, left + 1, depth if is_lowest else row, right + 1)] = text
    numbered = [row for row in rows if _is_a_row(row)]
    table.pages += [page] * len(numbered)
    for line in rows:
        nearest = min(range(len(numbered)), key=lambda n: round(abs(numbered[n][0].base - line[0].base)))
        for piece in line:
            row, column = depth + nearest + 1, min(_under(piece, columns) or [_nearest(piece, columns)]) + 1
            at = Span(row, column, row, column)
            table.cells[at] = f"{table.cells.get(at, '')} {piece.text}".strip()
    return table


def _nearest(piece: Piece, columns: Sequence[_Column]) -> int:
    return min(range(len(columns)), key=lambda n: abs(sum(columns[n]) / 2 - piece.middle))


def _spans(
    line: Line, below: Line, columns: list[_Column], rules: Sequence[Rule], headed: set[int]
) -> list[tuple[int, int]]:
    """The first and last column that each heading of a line stands over.

    A heading over several columns is centred on them, so it reaches equally far on both sides. It stops at
    the first column, at another heading, and at a column that is `headed` further up.
    """
    if len(line) == len(columns):
        return [(n, n) for n in range(len(columns))]
    ruled = [_ruled_under(piece, line, columns, rules) for piece in line]
    spans = [own or _centred_on(piece, columns) for piece, own in zip(line, ruled, strict=True)]
    growing = [n for n, own in enumerate(ruled) if not own and _is_a_group(spans[n], below, columns)]
    for n in growing * len(columns):
        taken = {0, len(columns), *headed, *(one for first, last in spans for one in range(first, last + 1))}
        first, last = spans[n]
        if first and taken.isdisjoint((first - 1, last + 1)):
            spans[n] = first - 1, last + 1
    return spans


def _ruled_under(
    piece: Piece, line: Line, columns: list[_Column], rules: Sequence[Rule]
) -> tuple[int, int] | None:
    """The columns that a short rule under a heading shows to be its own."""
    for rule in (rule for rule in rules if 0 < rule.height - piece.base < piece.size):
        own = [n for n, column in enumerate(columns) if rule.left < sum(column) / 2 < rule.right]
        if 0 < len(own) < len(columns) and [one for one in line if rule.left < one.middle < rule.right] == [
            piece
        ]:
            return own[0], own[-1]
    return None


def _centred_on(piece: Piece, columns: list[_Column]) -> tuple[int, int]:
    """The columns that it overlaps, or the two that it lies between."""
    before = sum(right <= piece.left for _, right in columns)
    own = _under(piece, columns) or [max(before - 1, 0), min(before, len(columns) - 1)]
    return own[0], own[-1]


def _is_a_group(span: tuple[int, int], below: Line, columns: list[_Column]) -> bool:
    """Whether further headings stand under it, and not its own unit or the rest of its words."""
    under = next((one.text for one in below if span[0] in _under(one, columns)), "")
    return bool(under) and (span[0] != span[1] or not re.match(r"[(\[]|[^\W\d_]{4}", under))
