"""Whose work it is."""

import re
from collections.abc import Iterator, Sequence
from itertools import count, takewhile
from typing import Literal, NamedTuple

from grader.reading.grid import Position, Sheet
from grader.reading.text.numbers import is_blank, parse_number
from reference.units import is_spelt_as_a_unit

_NUMBER = r"\s*(?:nos?|num|numbers?|nr|#|ids?|code)\b"
_WHOSE = r"(?:student|candidate|learner)(?:['’]?s)?"
_NAME = (
    rf"(?:(?:{_WHOSE}|full|your)[\s_]*)?name(?:\s+of\s+(?:the\s+)?{_WHOSE})?"
    rf"|{_WHOSE}|(?:submitted|prepared|done)\s+by|names|(?:group|team)\s+(?:members|name)"
)
_ID = (
    rf"(?:(?:{_WHOSE}|univ(?:ersity|\.)?|college|class)[\s_]*)?"
    rf"(?:(?:roll|regd?|regn|register|registration|enroll?(?:ment)?|matric(?:ulation)?|admission|hall\s*ticket|seat"
    rf"|index|entry|id|i\.d|usn|prn|sid|uid|uin|net\s*id|sap)\b\.?(?:{_NUMBER}|\s*#)?|rollno|regno)"
    rf"|{_WHOSE}[\s_]*(?:{_NUMBER}|#)"
)
_LABEL = re.compile(
    rf"(?:^|(?<=[\s,;|(]))(?:(?P<id>{_ID})|(?P<name>{_NAME}))\.?\s*(?:[:=]-?|\s[-–]\s|$)", re.I
)
_ID_ALONE = re.compile(rf"(?:(?P<name>[^,=:]{{2,60}}),\s*)?(?P<label>{_ID})[.:\s]+(?P<id>\S*\d\S*)", re.I)
"""`Roll No. 2502129`, perhaps after a name and a comma."""
_GROUP = re.compile(rf"(?i)(?:lab\s+)?(?:group|team)(?:{_NUMBER})?\.?\s*(?:(:)\s*(.*))?")
_EMAIL = re.compile(r"(?i)e-?mail(?: address| id)?|username")
_SUMS_UP = re.compile(r"(?i)(?:average|avg|mean|total)\b")
_ID_IN_A_NAME = re.compile(r"(.*?)\s*\((\S*\d{3}\S*)\)")
_A_MEASUREMENT = re.compile(r"[-−]?\d{0,3}[.,]\d+\s*%?|\d+\s*%")
_FEWEST_DIGITS = dict.fromkeys(("entry", "index", "seat", "register", "roll", "sap"), 1) | {"reg": 3}
"""In an id, after a label that may be the name or the symbol of a quantity."""
_LONGEST = 200
_REACH = 4


class Detail(NamedTuple):
    what: Literal["name", "id"]
    text: str
    at: Position
    is_in_a_column: bool = False


def student_details(sheet: Sheet) -> list[Detail]:
    """A sheet that names no student may still name a group."""
    return list(_students(sheet)) or list(_group(sheet))[:1]


def _group(sheet: Sheet) -> Iterator[Detail]:
    for at, text in sheet.texts.items():
        if label := len(text) < _LONGEST and _GROUP.fullmatch(text.strip()):
            beside = at[0], at[1] + 1
            if label[2]:
                yield Detail("name", f"Group {label[2]}", at)
            elif beside in sheet.cells and (label[1] or (at[0], at[1] + 2) not in sheet.cells):
                yield Detail("name", f"Group {_text_in(sheet, beside)}", beside)


def _students(sheet: Sheet) -> Iterator[Detail]:
    for at, text in sheet.texts.items():
        if len(text) < _LONGEST and _is_personal(text):
            for detail in _down_a_column(sheet, at, text.strip()) or _details(sheet, at, text.strip()):
                if detail.what == "name" and (both := _ID_IN_A_NAME.fullmatch(detail.text)):
                    yield from (Detail("name", both[1], detail.at), Detail("id", both[2], detail.at))
                elif not is_blank(detail.text):
                    yield detail


def written_as(details: Sequence[Detail]) -> dict[str, str]:
    """The sheet's name and id. A group's several ids, which are all of one shape, are joined by commas."""
    found = {detail.what: detail.text for detail in reversed(details)}
    ids = [one.text for one in details if one.what == "id" and not one.is_in_a_column]
    ids = [id for id in dict.fromkeys(ids) if _shape(id) == _shape(ids[0]) and len(id) == len(ids[0])]
    if len(ids) > 1:
        names = dict.fromkeys(one.text for one in details if one.what == "name")
        return {"id": ", ".join(ids), "name": ", ".join(names)}
    return {str(what): text for what, text in found.items()}


def _shape(id: str) -> str:
    return re.sub(r"\d", "0", id.casefold())


def _more_ids(sheet: Sheet, first: Detail, label_at: Position) -> Iterator[Detail]:
    """The rest of a group's ids, in the cells that go on from the first in the same direction."""
    (row, column), is_down = first.at, first.at[0] > label_at[0]
    for step in count(1):
        at = (row + step, column) if is_down else (row, column + step)
        if at not in sheet.cells or len(first.text) < 4 or _shape(_text_in(sheet, at)) != _shape(first.text):
            return
        yield Detail("id", _text_in(sheet, at), at)


def _is_personal(text: str) -> bool:
    return bool(_LABEL.match(text := text.strip()) or _ID_ALONE.fullmatch(text) or _EMAIL.fullmatch(text))


def _down_a_column(sheet: Sheet, at: Position, text: str) -> list[Detail]:
    """The ids or names under a label that heads a column of a table of numbers."""
    (row, column), label = at, _LABEL.fullmatch(text)
    beside = [(row, column + step) for step in (-3, -2, -1, 1, 2, 3)]
    headings = [one for one in beside if one in sheet.texts and not _is_label(sheet, one)]
    under = (sheet.cells.get((row + 1, other)) for _, other in headings)
    is_in_a_table = sum(bool(cell and parse_number(str(cell.value))) for cell in under) > 1
    if not (is_in_a_table and (label or _EMAIL.fullmatch(text))) or text.endswith(":"):
        return []
    places = takewhile(sheet.cells.__contains__, ((below, column) for below in count(row + 1)))
    answers = {place: _text_in(sheet, place) for place in places if not _is_label(sheet, place)}
    answers = {place: answer for place, answer in answers.items() if not _SUMS_UP.match(answer)}
    what: Literal["name", "id"] = "name" if label and label["name"] else "id"
    # `Name` may as well head a list of quantities, and `ID` a count of the trials.
    is_vague = text.lower() in ("name", "id", "index", "entry") and len(set(answers.values())) > 1
    if is_vague and not all(re.search(r"\d{3}", answer) for answer in answers.values()):
        return []
    return [Detail(what, answer, place, True) for place, answer in answers.items()]


def _text_in(sheet: Sheet, at: Position) -> str:
    value = sheet.cells[at].value
    return value.strip() if isinstance(value, str) else f"{value:.15g}"


def _labels_in(text: str) -> list[re.Match[str]]:
    found = list(_LABEL.finditer(text)) if _LABEL.match(text) else []
    return [label for label in found if label is found[0] or label[0].rstrip()[-1] in ":=-–"]


def _details(sheet: Sheet, at: Position, text: str) -> Iterator[Detail]:
    labels = _labels_in(text)
    if not labels and (bare := _ID_ALONE.fullmatch(text)) and _may_be_an_id(bare["id"], bare["label"]):
        yield from (Detail("id", bare["id"], at), Detail("name", bare["name"] or "", at))
    for label, following in zip(labels, [*labels[1:], None], strict=False):
        what: Literal["name", "id"] = "id" if label["id"] else "name"
        own = text[label.end() : following.start() if following else None]
        answer = re.split(r"\s{3,}|[\n;|]", own.strip())[0].strip(" ,;|(")
        place = at if answer or following else _answer_cell(sheet, at)
        if place and place != at:
            answer = _text_in(sheet, place)
        is_fitting = _may_be_an_id(answer, label[what]) if what == "id" else re.search(r"[^\W\d]", answer)
        if place and is_fitting:
            yield (detail := Detail(what, answer, place))
            if what == "id" and place != at:
                yield from _more_ids(sheet, detail, at)


def _may_be_an_id(answer: str, label: str) -> bool:
    """ID is also a pipe's inside diameter, reg a regulation and index a refractive index."""
    label, digits = label.lower().strip(), sum(map(str.isdecimal, answer))
    if not any(map(str.isalnum, answer)) or _A_MEASUREMENT.fullmatch(answer):
        return False
    if not digits and is_spelt_as_a_unit(answer):
        return False
    if label in ("id", "i.d"):
        return not re.search(r"^\d{1,2}$|\d\.\d|m$", answer)
    return digits >= _FEWEST_DIGITS.get(label, 0)


def _answer_cell(sheet: Sheet, at: Position) -> Position | None:
    """To the right of a label, or under it where the labels make a row."""
    row, column = at
    places = ((row, column + step) for step in range(1, _REACH + 1))
    right = next(
        (p for p in places if p in sheet.cells and sheet.cells[p].value not in (":", "=", ":-")), None
    )
    if right and not _is_label(sheet, right):
        in_a_row = (row, column - 1) in sheet.cells and _is_label(sheet, (row, column - 1))
        if not in_a_row:
            return right
    below = (row + 1, column)
    has_neighbour = right or ((row, column - 1) in sheet.cells and _is_label(sheet, (row, column - 1)))
    is_on_a_cover = _text_in(sheet, at).lower().rstrip(":").endswith(" by")
    return (
        below
        if (has_neighbour or is_on_a_cover) and below in sheet.cells and not _is_label(sheet, below)
        else None
    )


def _is_label(sheet: Sheet, at: Position) -> bool:
    text = str(sheet.cells[at].value).strip()
    return bool(
        _labels_in(text) or text.endswith(":") or re.fullmatch(r"(?i)date|section|batch|group|class", text)
    )
