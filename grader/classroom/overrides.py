"""overrides.csv: a person's marks and comments. Reading it, and changing rows without disturbing others."""

import copy
import math
import os
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import accumulate
from pathlib import Path
from typing import Literal, NamedTuple

from grader.classroom.criteria import Criteria, fault_in, load_criteria
from grader.classroom.locking import locked
from grader.classroom.tables import Table, as_typed, csv_bytes, decimal, heading_key, parse_table, read_bytes
from grader.errors import GraderError
from grader.saving import replacing, save

OVERRIDES = "overrides.csv"
COLUMNS = (
    "student", "experiment", "step", "trial", "points", "comment",
    "reviewed", "belongs_to", "file", "fingerprint", "status", "days_late", "criteria",
)  # fmt: skip

PAPER, OWN, ABSENT, EXEMPT = STATUSES = "paper", "own", "absent", "exempt"

_AVERAGE = ("average", "avg", "mean")
_YES = ("yes", "y", "true", "1", "x", "ok")
_NO = ("", "no", "n", "false", "0")


@dataclass(frozen=True, kw_only=True)
class Override:
    """A person's word on one student's work."""

    student: str
    """The id."""
    experiment: str = ""
    """May be blank if the work holds only one, or if the row is about the whole hand-in."""
    step: str = ""
    """A step, a manual item or a cell. Blank for the whole experiment."""
    trial: int | Literal["average"] | None = None
    """None for the whole step."""
    points: float | None = None
    comment: str = ""
    reviewed: bool = False
    """The doubts about the experiment, or with none named the whole hand-in, are settled."""
    belongs_to: str = ""
    """The roster id of the student whose work it is."""
    file: str = ""
    """Picks one of several hand-ins with this id, by its key or file name."""
    fingerprint: str = ""
    """Of the work that the person saw."""
    # Manifests store a hash of each row's repr, so the fields that came later stay out of it.
    status: str = field(default="", repr=False)
    """One of `STATUSES`. The row is then about this student alone, whatever was handed in."""
    days_late: int | None = field(default=None, repr=False)
    """In place of what the platform says. 0 waives the penalty."""
    criteria: tuple[str, ...] = field(default=(), repr=False)
    """The ids of those in criteria.json that are ticked."""

    @property
    def says_nothing(self) -> bool:
        has_words = self.comment or self.criteria or self.reviewed or self.belongs_to or self.status
        return self.points is None and self.days_late is None and not has_words


class Row(NamedTuple):
    override: Override
    line: int
    fault: str = ""
    """Why the row cannot be understood."""


class Overrides:
    """One version of the file. The rows that it shares with an `earlier` one are not read again."""

    def __init__(
        self, data: bytes, sheet: "_Sheet", criteria: Criteria, earlier: "Overrides | None" = None
    ) -> None:
        self.data, self._sheet, self.criteria = data, sheet, criteria
        known = earlier._understood if earlier else {}
        self._understood: dict[tuple[str, ...], tuple[Override, str] | None] = {}
        self.rows: list[Row] = []
        for cells, line in sheet.body():
            found = self._understood[cells] = known.get(cells) or sheet.understand(cells)
            if found:
                self.rows.append(Row(found[0], line, found[1] or fault_in(found[0].criteria, criteria)))

    def rewritten(self, changes: Iterable[tuple[Override, Sequence[int]]]) -> "Overrides":
        """The file with each override in place of the rows on its lines, or at the end.

        One that says nothing removes its rows, except for what a person keeps in columns of their own.
        """
        sheet = self._sheet.copy()
        for override, lines in changes:
            sheet.put(override, lines)
        sheet.close_gaps()
        return Overrides(sheet.to_bytes(), sheet, self.criteria, self)

    def save(self) -> None:
        """The caller holds the lock."""
        with replacing(self._sheet.path) as stream:
            stream.write(self.data)
            stream.flush()
            os.fsync(stream.fileno())  # Unlike the other files, this cannot be made again after a power cut.


def read_overrides(folder: Path, known: Overrides | None = None) -> Overrides:
    """The file as it is now, with its criteria. That is `known` itself if neither has changed."""
    path = folder / OVERRIDES
    data = read_bytes(path) if path.exists() else b""
    criteria = load_criteria(folder)
    is_known = known and (known.data, known.criteria) == (data, criteria)
    return known if known and is_known else Overrides(data, _Sheet(data, path), criteria)


def start_overrides(folder: Path) -> None:
    """Put the headings in place for a person to write under, unless there is a file already."""
    with locked(folder, "overrides"):
        if not (folder / OVERRIDES).exists():
            save(folder / OVERRIDES, csv_bytes([COLUMNS], for_excel=False))


class _Sheet:
    """The file as rows of text, with whatever columns and notes a person has added."""

    def __init__(self, data: bytes, path: Path) -> None:
        self.path, table = path, parse_table(data, OVERRIDES)
        self.rows = [[as_typed(cell) for cell in cells] for cells in table.rows]
        self._lines = list(table.lines)
        self._separator = table.separator
        if not any(map(any, self.rows)):
            self.rows, self._lines, self._separator = [list(COLUMNS)], [1], ","
        self._header = _header_of(table, path) if any(map(any, table.rows)) else 0
        keys = [heading_key(cell) for cell in self.rows[self._header]]
        self._columns = {name: keys.index(heading_key(name)) for name in COLUMNS if heading_key(name) in keys}
        self._rejoin_comments()
        self._widen()

    def copy(self) -> "_Sheet":
        other = copy.copy(self)
        other.rows = [list(cells) for cells in self.rows]
        other._lines, other._columns = list(self._lines), dict(self._columns)
        return other

    def body(self) -> Iterator[tuple[tuple[str, ...], int]]:
        """Each row below the headings, with its line."""
        start = self._header + 1
        return zip(map(tuple, self.rows[start:]), self._lines[start:], strict=True)

    def understand(self, cells: Sequence[str]) -> tuple[Override, str] | None:
        """What a row says, and any fault. None for a blank row, a heading, or a note starting `# `."""
        text = {name: cells[self._columns[name]] if name in self._columns else "" for name in COLUMNS}
        is_heading = (text["student"], text["points"]) == ("student", "points")
        return None if is_heading or cells[0].startswith("# ") or not any(text.values()) else _parsed(text)

    def put(self, override: Override, lines: Sequence[int]) -> None:
        places = [self._lines.index(line) for line in lines]
        for place in places:
            self._fill(place, dict.fromkeys(COLUMNS, ""))
            if any(self.rows[place]):
                self._fill(place, {"student": override.student})
        if not override.says_nothing:
            if not places:
                self.rows.append([""] * len(self.rows[self._header]))
                self._lines.append(0)
            self._fill(places[-1] if places else -1, _as_text(override))

    def close_gaps(self) -> None:
        """Drop the blank rows, and number the lines as they will be in the file."""
        self._header = sum(map(any, self.rows[: self._header]))
        self.rows = [cells for cells in self.rows if any(cells)]
        self._lines = list(
            accumulate((1 + "".join(cells).count("\n") for cells in self.rows[:-1]), initial=1)
        )

    def to_bytes(self) -> bytes:
        is_ascii = all("".join(cells).isascii() for cells in self.rows)
        return csv_bytes(self.rows, for_excel=not is_ascii, separator=self._separator)

    def _rejoin_comments(self) -> None:
        """Where the comment is the last column, one typed with commas and no quotes runs past it."""
        last = len(self.rows[self._header]) - 1
        for cells in self.rows:
            if self._columns.get("comment") == last and len(cells) > last + 1:
                cells[last:] = [f"{self._separator} ".join(filter(None, cells[last:]))]

    def _fill(self, place: int, text: dict[str, str]) -> None:
        for name, value in text.items():
            if value and name not in self._columns:
                self._columns[name] = len(self.rows[self._header])
                self.rows[self._header].append(name)
                self._widen()
            if name in self._columns:
                self.rows[place][self._columns[name]] = as_typed(value.strip())  # As it will be read.

    def _widen(self) -> None:
        width = max(map(len, self.rows))
        for cells in self.rows:
            cells += [""] * (width - len(cells))


def _header_of(table: Table, path: Path) -> int:
    for place, cells in enumerate(table.rows):
        if "student" in map(heading_key, cells):
            return place
    raise GraderError(f"{path} has no headings. Its first line should be: {','.join(COLUMNS[:6])}")


def _parsed(text: dict[str, str]) -> tuple[Override, str]:
    faults = []
    trial: int | Literal["average"] | None = "average" if text["trial"].casefold() in _AVERAGE else None
    if (number := decimal(text["trial"])) is not None and number.is_integer():
        trial = int(number)
    if text["trial"] and trial is None:
        faults.append(f"the trial is {text['trial']!r}; write a number or average, or leave it blank")
    points = decimal(text["points"])
    if text["points"] and points is None:
        faults.append(f"the points are {text['points']!r}; write the points to give, as a number from 0 up")
    if text["reviewed"].casefold() not in _YES + _NO:
        faults.append(f"reviewed is {text['reviewed']!r}; write yes, or put a comment with commas in quotes")
    if text["status"].casefold() not in ("", *STATUSES):
        faults.append(f"the status is {text['status']!r}; write one of {', '.join(STATUSES)}")
    days = 0 if text["days_late"].casefold() == "waived" else decimal(text["days_late"])
    if text["days_late"] and days is None:
        faults.append(f"days_late is {text['days_late']!r}; write a number, or 0 to waive the penalty")
    override = Override(
        student=text["student"],
        experiment=text["experiment"],
        step=text["step"],
        trial=trial,
        points=points,
        comment=text["comment"],
        reviewed=text["reviewed"].casefold() in _YES,
        belongs_to=text["belongs_to"],
        file=text["file"],
        criteria=tuple(dict.fromkeys(text["criteria"].casefold().replace(",", " ").split())),
        fingerprint=text["fingerprint"].removeprefix("#"),
        status=text["status"].casefold(),
        days_late=None if days is None else math.ceil(days),
    )
    return override, ", and ".join(faults)


def _as_text(override: Override) -> dict[str, str]:
    points = override.points
    if points is not None and not (math.isfinite(points) and 0 <= points < 1e9):
        raise GraderError(f"{points} cannot be a mark. Give a number from 0 up.")
    return {name: str(getattr(override, name)) for name in COLUMNS} | {
        "trial": "" if override.trial is None else str(override.trial),
        "points": "" if points is None else f"{abs(points):.6f}".rstrip("0").rstrip("."),
        "days_late": "" if override.days_late is None else str(override.days_late),
        "comment": override.comment.replace("\0", ""),
        "criteria": " ".join(override.criteria),
        "reviewed": "yes" if override.reviewed else "",
        # Excel would turn a fingerprint such as 12345e678901 into a number.
        "fingerprint": override.fingerprint and f"#{override.fingerprint}",
    }
