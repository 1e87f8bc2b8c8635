"""CSV files that people and platforms write: read in any encoding, and edited without disturbing the rest."""

import codecs
import csv
import io
import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from grader.errors import GraderError
from grader.reading.files.decoding import decode

MAX_BYTES = 20_000_000

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (codecs.BOM_UTF8, "latin-1"),
)
_SEPARATORS = ",;\t|:"
# What makes a spreadsheet run a cell: https://owasp.org/www-community/attacks/CSV_Injection
_FORMULA_STARTS = tuple("=+-@\t\r\n＝＋－＠")


@dataclass(frozen=True)
class Table:
    """A CSV file, with each field as it was written so that it can be written back the same."""

    name: str
    rows: tuple[tuple[str, ...], ...]
    """The values, unquoted and trimmed."""
    lines: tuple[int, ...]
    """The line on which each row starts."""
    separator: str
    _written: tuple[tuple[str, ...], ...]
    _line_ends: tuple[str, ...]
    _encoding: str
    _mark: bytes

    def cell(self, row: int, column: int | None) -> str:
        values = self.rows[row]
        return values[column] if column is not None and column < len(values) else ""

    def excerpt(
        self, rows: Iterable[int], columns: Sequence[int], changes: Mapping[tuple[int, int], str]
    ) -> bytes:
        """Some of the file's rows and columns as they were written, with new values at some places."""

        def field(row: int, column: int) -> str:
            old = self._written[row][column] if column < len(self._written[row]) else ""
            if (new := changes.get((row, column))) is None:
                return old
            return f'"{new}"' if old.startswith('"') or self.separator in new else new

        lines = (
            self.separator.join(field(row, column) for column in columns) + self._line_ends[row]
            for row in rows
        )
        return self._mark + "".join(lines).encode(self._encoding)


def read_bytes(path: Path) -> bytes:
    """The content of a roster, a gradebook or overrides.csv."""
    try:
        if path.stat().st_size > MAX_BYTES:
            raise GraderError(
                f"{path} is larger than {MAX_BYTES // 1_000_000} MB, too large for a class list."
            )
        return path.read_bytes()
    except OSError as error:
        raise GraderError(f"{path} cannot be opened: {error.strerror}.") from error


def parse_table(data: bytes, name: str) -> Table:
    mark, encoding = _layout_of(data)
    try:
        verbatim, text = data[len(mark) :].decode(encoding), decode(data)
    except UnicodeDecodeError:
        verbatim = text = "\0"
    separator = _separator_of(text)
    written, ends, lines = _split(verbatim, separator)
    rows = tuple(tuple(_value(field) for field in row) for row in _split(text, separator)[0])
    if "\0" in text or len(rows) != len(written):
        raise GraderError(f"{name} is not a CSV file. Save it as CSV UTF-8, and try again.")
    return Table(name, rows, lines, separator, written, ends, encoding, mark)


def csv_bytes(rows: Iterable[Sequence[object]], *, for_excel: bool = True, separator: str = ",") -> bytes:
    """A CSV file in which no text can run as a formula. Excel needs a byte-order mark to see UTF-8."""
    stream = io.StringIO()
    csv.writer(stream, delimiter=separator).writerows([_inert(value) for value in row] for row in rows)
    return stream.getvalue().encode("utf-8-sig" if for_excel else "utf-8", errors="replace")


def as_typed(text: str) -> str:
    """Undo what `csv_bytes` does to text that starts like a formula."""
    return text[1:] if text.startswith("'") and text[1:].startswith(_FORMULA_STARTS) else text


def decimal(text: str) -> float | None:
    """A number from 0 up, with a decimal point or comma."""
    text = unicodedata.normalize("NFKC", text).strip().replace(",", ".")
    plain = re.fullmatch(r"\+?([0-9]{1,9}(\.[0-9]*)?|\.[0-9]+)([eE][-+]?0?[0-9])?", text)
    return float(text) if plain else None


def plain_number(number: float) -> str:
    """A mark as platforms take it: at most two decimals, and no exponent."""
    return f"{number:.2f}".rstrip("0").rstrip(".")


def heading_key(heading: str) -> str:
    """`Student ID`, `student_id` and `StudentID` are one heading."""
    return re.sub(r"[\W_]+", "", heading.casefold())


def _inert(value: object) -> object:
    return f"'{value}" if isinstance(value, str) and value.startswith(_FORMULA_STARTS) else value


def _layout_of(data: bytes) -> tuple[bytes, str]:
    """The byte-order mark, and an encoding that shows the separators and gives every byte back."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return mark, encoding
    if data[1:4:2] == b"\0\0":
        return b"", "utf-16-le"
    if data[0:4:2] == b"\0\0":
        return b"", "utf-16-be"
    return b"", "latin-1"


def _separator_of(text: str) -> str:
    """The separator that most of the first lines have the same number of."""
    if declared := re.match(r"sep=(.)[\r\n]", text):
        return declared[1]
    lines = [line for line in re.sub(r'"[^"]*"', "quoted", text[:50_000]).splitlines() if line.strip()][:20]

    def evidence(separator: str) -> tuple[int, int]:
        counts = [count for line in lines if (count := line.count(separator))]
        return max(((counts.count(count), count) for count in counts), default=(0, 0))

    return max(_SEPARATORS, key=evidence)


def _split(text: str, separator: str) -> tuple[tuple[tuple[str, ...], ...], tuple[str, ...], tuple[int, ...]]:
    """Rows of fields as written, each row's line end, and its line. The `csv` module forgets the quoting."""
    between = re.escape(separator)
    field = re.compile(rf'((?: *"[^"]*(?:""[^"]*)*")?[^{between}\r\n]*)({between}|\r\n|\r|\n|\Z)')
    rows, ends, lines = [], [], []
    fields: list[str] = []
    line = 1
    for match in field.finditer(text):
        if not fields and not match[0]:
            break
        fields.append(match[1])
        if match[2] != separator:
            rows.append(tuple(fields))
            ends.append(match[2])
            lines.append(line)
            line += 1 + sum(written.count("\n") for written in fields)
            fields = []
    return tuple(rows), tuple(ends), tuple(lines)


def _value(written: str) -> str:
    text = written.strip()
    if len(text) > 1 and text[0] == text[-1] == '"':
        return text[1:-1].replace('""', '"').strip()
    return text
