"""CSV and its kin. Cells stay text, since what 1,250 means depends on the rest of the sheet."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice

from grader.reading.files import limits
from grader.reading.files.draft import Draft
from grader.reading.files.formulas import LAST_COLUMN, LAST_ROW
from grader.reading.files.limits import RefusedError, past_limit
from grader.reading.grid import Book, Cell, address

_SEPARATORS = "\t;,|"
_DECLARED = re.compile(r'"?sep=(.)"?[\t;,|]*(?:\r\n?|\n)', re.IGNORECASE)
_NUMBER = re.compile(r"\s*[-+−]?\d+(?:[.,]\d+)?(?:[eE][-+]?\d+)?\s*")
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
    # Excel hides a `sep=` line, so the rows are counted from the line after it.
    declared = _DECLARED.match(text)
    body = text[declared.end() :] if declared else text
    separator = declared[1] if declared else _separator(body[:_SAMPLE_CHARACTERS])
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
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True)
    try:
        yield from reader
    except csv.Error as error:
        raise RefusedError(
            f"Line {reader.line_num} is not a row of a table: a quotation mark is left open, or a field is "
            "too long. Hand in the workbook as xlsx."
        ) from error


def _separator(sample: str) -> str:
    """The one that sets most numbers apart. A count of fields would be misled by decimal commas."""

    def merit(separator: str) -> tuple[int, int]:
        rows = [row for row in _rows(sample, separator) if len(row) > 1]
        return sum(bool(_NUMBER.fullmatch(field)) for row in rows for field in row), len(rows)

    return max(_SEPARATORS, key=merit)
