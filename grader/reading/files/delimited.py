"""CSV and its kin. Cells stay text, since what 1,250 means depends on the rest of the sheet."""

import csv
import io
import re
from collections import deque
from collections.abc import Iterator
from itertools import islice

from grader.reading.files import limits
from grader.reading.files.draft import Draft
from grader.reading.files.formulas import LAST_COLUMN, LAST_ROW
from grader.reading.files.limits import past_limit
from grader.reading.grid import Book, Cell, address

_SEPARATORS = "\t;,|"
_DECLARED = re.compile(r'"?sep=([^"\r\n])"?[\t;,|]*(?:\r\n?|\n)', re.IGNORECASE)
_NUMBER = re.compile(r"\s*[-+−]?\d+(?:[.,]\d+)?(?:[eE][-+]?\d+)?[^\d\t;,|]*")
_KEPT_AS_TEXT = re.compile(r'="([^"]*)"')
_FORMULA = re.compile(r"=[^=]*(?:\b[A-Z]{1,2}\$?\d+\b|\b[A-Z]{2,9}\()[^=]*")
_SAMPLE_CHARACTERS = 64_000
_MOST_PROBLEMS = 10
# Excel's codes in English, German, French, Spanish, Italian and Dutch, Google's, and LibreOffice's.
_ERROR = re.compile(
    r"#(?:[¡¿]?(?:DIV/0|DEEL/0|VALUE|WERT|VALEUR|VALORE?|WAARDE|REF|BEZUG|RIF|VERW|NUM|ZAHL|NOMBRE|GETAL|NULL"
    r"|NAME|NOME?|NAAM|SPILL|CALC|ERROR)[!?]|N/[ADB]|NV)|Err:\d{3}"
)


def read_delimited(text: str) -> Book:
    text = text.replace("\0", "").removesuffix("\x1a")  # padding and the end-of-file mark of old data loggers
    # Excel hides a `sep=` line, so the rows are counted from the line after it.
    declared = _DECLARED.match(text)
    body = text[declared.end() :] if declared else text
    separator = declared[1] if declared else _separator(body)
    draft = Draft()
    sheet = draft.add_sheet("Sheet1")
    for row, fields in enumerate(_rows(body, separator), 1):
        if row > LAST_ROW or len(fields) > LAST_COLUMN:
            raise past_limit("has more rows or columns than a spreadsheet holds")
        for column, field in enumerate(fields if any(fields) else (), 1):
            if field:
                draft.put(sheet, (row, column), _cell(field.strip()))
    problems = (
        f"{address(sheet.name, position)}: this is a formula, and a CSV file does not keep its result. "
        "Hand in the workbook as xlsx."
        for position, cell in sheet.cells.items()
        if _is_formula(str(cell.value))
    )
    return Book((sheet.finished(),), keeps_formulas=False, problems=tuple(islice(problems, _MOST_PROBLEMS)))


def _cell(field: str) -> Cell:
    if kept := _KEPT_AS_TEXT.fullmatch(field):
        return Cell(kept[1])
    return Cell(field, error=bool(_ERROR.fullmatch(field)))


def _is_formula(text: str) -> bool:
    return len(text) <= limits.FORMULA_CHARACTERS and text.count("=") == 1 and bool(_FORMULA.fullmatch(text))


def _rows(text: str, separator: str) -> Iterator[list[str]]:
    if '"' not in text or _quotes_pair_up(text, separator):
        return _records(text, separator)
    # A quotation mark left open would swallow every row below it, so let each line stand alone.
    lines = io.StringIO(text, newline="")
    return (next(_records(line, separator)) for line in lines)


def _quotes_pair_up(text: str, separator: str) -> bool:
    try:
        deque(islice(_records(text, separator, strict=True), LAST_ROW), maxlen=0)
    except csv.Error:
        return False
    return True


def _records(text: str, separator: str, strict: bool = False) -> Iterator[list[str]]:
    held = 0

    def lines() -> Iterator[str]:
        nonlocal held
        for line in io.StringIO(text, newline=""):
            held += len(line)
            if held > limits.ROW_BYTES:
                raise past_limit(f"has a row of more than {limits.ROW_BYTES // limits.MEGABYTE} MB")
            yield line

    for fields in csv.reader(lines(), delimiter=separator, skipinitialspace=True, strict=strict):
        held = 0
        yield fields


def _separator(text: str) -> str:
    """The one that sets most numbers apart. A count of fields would be misled by decimal commas."""

    def merit(separator: str) -> tuple[int, int, bool]:
        rows = [row for row in _rows(text[:_SAMPLE_CHARACTERS], separator) if len(row) > 1]
        numbers = sum(bool(_NUMBER.fullmatch(field)) for row in rows for field in row)
        return numbers, len(rows), separator in text

    return max(_SEPARATORS, key=merit)
