"""Reading a class list: a plain one, or the gradebook that a platform exports."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from grader.classroom.people import moodle
from grader.classroom.records import Platform
from grader.classroom.tables import Table, csv_bytes, heading_key, parse_table
from grader.errors import GraderError


@dataclass(frozen=True, kw_only=True)
class Member:
    name: str
    id: str
    """The id that the platform's downloads use, where the list has it. Failing any id, the name."""
    other_ids: tuple[str, ...] = ()
    """The institution's number, a login, an address."""
    group: str = ""
    partners: tuple[str, ...] = ()
    """Ids or names."""
    late: bool = False
    is_draft: bool = False
    """Moodle has files of theirs that they have not submitted."""
    possible_teams: tuple[str, ...] = ()
    """The cells of a translated Moodle worksheet that may hold their team."""
    is_participant: bool = False
    """The id is Moodle's, for one assignment."""
    row: int = 0


@dataclass(frozen=True)
class Roster:
    table: Table
    platform: Platform | None
    header: int | None
    """The row of the headings; None in a bare list."""
    members: tuple[Member, ...]
    identity: tuple[int, ...] = ()
    """The columns of names and ids."""


# Headings as `heading_key` spells them. Of the ids, the first that a list has is the main one.
_IDS = (
    "id", "studentid", "canvasuserid", "orgdefinedid", "idnumber", "idno", "studentnumber", "studentno",
    "rollno", "rollnumber", "roll", "regno", "registerno", "registernumber", "registrationno",
    "registrationnumber", "matricno", "matriculationnumber", "enrolmentno", "enrollmentno", "usn", "sid",
    "sisuserid", "userid", "username", "sisloginid", "loginid", "login", "netid",
    "email", "emailaddress", "emailid",
)  # fmt: skip
_NAMES = ("name", "fullname", "studentname", "nameofstudent", "nameofthestudent", "student")
_FIRST_NAMES = ("firstname", "givenname", "forename", "first")
_LAST_NAMES = ("lastname", "surname", "familyname", "last")
_GROUP = re.compile(r"(lab)?(groups?|team|bench|pair)(name|no|number|id)?")
_PARTNER = re.compile(r"(lab)?partners?(ids?|names?)?\d*")
_ROWS_ABOVE_HEADINGS = 20
_MOST_COLUMNS = 100


def parse_roster(data: bytes, name: str) -> Roster:
    table = parse_table(_as_csv(data, name), name)
    header, platform = _headings_of(table)
    identity: tuple[int, ...]
    if header is None:
        members, identity = _bare_list(table), ()
    else:
        columns = _Columns(table, header, platform)
        members = [member for row in range(header + 1, len(table.rows)) if (member := columns.member(row))]
        identity = columns.identity
    if not members:
        raise GraderError(
            f"{name} lists no students. Give the platform's exported gradebook, "
            "or a CSV file with columns headed id and name."
        )
    return Roster(table, platform, header, tuple(members), identity)


def is_workbook(data: bytes) -> bool:
    """Blackboard's `.xls` is text, so go by content."""
    return data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def _as_csv(data: bytes, name: str) -> bytes:
    if not is_workbook(data):
        return data
    from grader.reading.files import open_book

    rows: dict[int, dict[int, str]] = defaultdict(dict)
    for sheet in [sheet for sheet in open_book(data, name).sheets if sheet.cells][:1]:
        for (row, column), cell in sheet.cells.items():
            rows[row][column] = cell.value if isinstance(cell.value, str) else f"{cell.value:.15g}"
    columns = sorted({column for cells in rows.values() for column in cells})[:_MOST_COLUMNS]
    return csv_bytes([rows[row].get(column, "") for column in columns] for row in sorted(rows))


def _headings_of(table: Table) -> tuple[int | None, Platform | None]:
    for row, cells in enumerate(table.rows[:_ROWS_ABOVE_HEADINGS]):
        keys = [heading_key(cell) for cell in cells]
        platform = _platform_of(table, row, keys)
        is_title = len(cells) > 1 and sum(map(bool, keys)) == 1 and any(table.rows[-1][1:])
        if platform or ({*_IDS, *_NAMES, *_LAST_NAMES} & set(keys) and not is_title):
            return row, platform
    return None, None


def _platform_of(table: Table, row: int, keys: list[str]) -> Platform | None:
    if "endoflineindicator" in keys or "orgdefinedid" in keys:
        return "brightspace"
    if "section" in keys and (keys[:2] == ["student", "id"] or keys[:3] == ["lastname", "firstname", "id"]):
        return "canvas"
    if any(re.search(r"\]\s*\|\s*\d+$", cell) for cell in table.rows[row]) or (
        "username" in keys and "lastaccess" in keys
    ):
        return "blackboard"
    if {"identifier", "grade"} <= set(keys) or (row == 0 and moodle.is_translated_worksheet(table)):
        return "moodle"
    return None


class _Columns:
    """Where a list keeps each fact about a student."""

    def __init__(self, table: Table, header: int, platform: Platform | None) -> None:
        self._table, self._platform = table, platform
        self._keys = keys = [heading_key(cell) for cell in table.rows[header]]
        self._ids = self._headed(("username", *_IDS) if platform == "blackboard" else _IDS)
        self._names = (
            self._headed(_NAMES)[:1] or self._headed(_FIRST_NAMES)[:1] + self._headed(_LAST_NAMES)[:1]
        )
        self._groups = [column for column, key in enumerate(keys) if _GROUP.fullmatch(key)][:1]
        self._partners = [column for column, key in enumerate(keys) if _PARTNER.fullmatch(key)]
        self._sheet = None
        if platform == "moodle":
            self._ids = list(dict.fromkeys((self._headed(["identifier"]) or [0]) + self._ids))
            self._sheet = moodle.worksheet_of(table, header)
            if self._sheet.is_translated:
                self._names = list(filter(None, [self._sheet.name]))
        if platform == "blackboard" and "username" not in keys:  # Translated, but always in this order.
            self._ids, self._names = [2, 3], [1, 0]
        self.identity = tuple(sorted({*self._ids, *self._names}))

    def member(self, row: int) -> Member | None:
        """None for a blank row, and for the rows that Canvas puts above the students."""
        ids = [value.removeprefix("#") for value in self._values(row, self._ids)]
        name = " ".join(self._values(row, self._names))
        if self._platform and not ids:
            return None
        if self._platform == "canvas" and name == "Student, Test":  # The instructor's student view.
            return None
        if self._platform == "moodle" and (participant := moodle.PARTICIPANT.fullmatch(ids[0])):
            ids[0] = participant[1]
        if not ids and not name:
            return None
        about = self._values(row, self._sheet.about) if self._sheet else []
        is_translated = self._sheet and self._sheet.is_translated
        return Member(
            name=name,
            id=ids[0] if ids else name,
            other_ids=tuple(dict.fromkeys(ids[1:])),
            group="".join(self._values(row, self._groups)),
            partners=tuple(part for cell in self._values(row, self._partners) for part in _listed(cell)),
            late=not is_translated and any(re.search(r"\blate\b", status) for status in about),
            is_draft=moodle.is_draft(about),
            possible_teams=tuple(about[-2:]) if is_translated else (),
            is_participant=self._platform == "moodle",
            row=row,
        )

    def _headed(self, headings: Iterable[str]) -> list[int]:
        return list(dict.fromkeys(self._keys.index(key) for key in headings if key in self._keys))

    def _values(self, row: int, columns: Sequence[int]) -> list[str]:
        return [value for column in columns if (value := self._table.cell(row, column)).strip("#-")]


def _listed(cell: str) -> list[str]:
    """A comma may part two partners, or a surname from a first name, so try both."""
    parts = [part.strip() for part in re.split(r"[;&/|\n]| and ", cell)]
    pieces = [piece.strip() for part in parts if "," in part for piece in part.split(",")]
    return [part for part in parts + pieces if part]


def _bare_list(table: Table) -> list[Member]:
    """With no headings, an id is the first cell with a digit or an @ and no space; the rest is the name."""
    members = []
    for row, cells in enumerate(table.rows):
        values = [cell for cell in cells if cell]
        if len(values) > 3:
            return []  # Some other table, whose columns cannot be guessed.
        ids = [value for value in values if re.fullmatch(r"\S*[\d@]\S*", value[:200])]
        name = " ".join(value for value in values if value not in ids)
        if values:
            members.append(Member(name=name, id=(ids or [name])[0], other_ids=tuple(ids[1:]), row=row))
    return members
