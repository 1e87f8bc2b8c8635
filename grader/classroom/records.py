"""What a results folder remembers: record/manifest.json. Whole results stay on disk, in the vault."""

import json
from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import cache
from pathlib import Path
from typing import Literal

from pydantic import TypeAdapter

from grader.classroom.tables import plain_number
from grader.errors import GraderError
from grader.results import Numbers, Status, Student
from grader.saving import save

FORMAT = 2
RECORD = Path("record")
MANIFEST = RECORD / "manifest.json"
VAULT = RECORD / "vault"

Platform = Literal["canvas", "moodle", "blackboard", "brightspace"]

_SPREADSHEETS = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods", ".csv", ".tsv", ".numbers", ".zip")


@dataclass(frozen=True, kw_only=True, slots=True)
class File:
    name: str
    entry: str
    """Its path in the folder or download. A file from a student's own zip has that zip's entry."""
    source: str
    """Where it was read from, through any zips."""
    digest: str = ""
    """Of its copy in the vault."""
    refusal: str = ""
    """Why it is not to be opened."""

    @property
    def is_spreadsheet(self) -> bool:
        """By its name, it is work to grade. A photo or a typed report beside a workbook is not."""
        return self.name.lower().endswith(_SPREADSHEETS)


@dataclass(frozen=True, kw_only=True, slots=True)
class HandIn:
    """The files that make one line of results.jsonl, and what their platform says of them."""

    key: str
    """Names the report. Safe as a file name, and unique in the folder."""
    files: tuple[File, ...]
    platform: Platform | None = None
    id: str = ""
    name: str = ""
    late: bool = False
    submitted: datetime | None = None
    attempt: int = 1
    earlier: tuple[str, ...] = ()
    """The entries of earlier attempts, which are not graded."""
    order_in_doubt: bool = False
    other_reading: Student | None = None
    """Whose it may be instead, where the numbers in a Canvas file's name can be read in two ways."""
    upload: int = 0
    """Canvas's number for the latest upload, which the members of a group share."""


@dataclass(frozen=True, kw_only=True, slots=True)
class Outcome:
    """One student's experiment, cut down to what the class's tables need."""

    experiment: str
    score: float
    out_of: float
    automatic_score: float | None = None
    points: dict[str, float] = field(default_factory=dict)
    """Earned, by step, average or manual item."""
    slips: dict[str, str] = field(default_factory=dict)
    """By `Slip.key`, what the slip is."""
    factors: dict[str, float] = field(default_factory=dict)
    """For each wrong step that no named slip explains, the student's value over the expected one."""
    findings: dict[str, float] = field(default_factory=dict)
    """The final results that the readings give, in each step's own unit."""
    rig: dict[str, Numbers] = field(default_factory=dict)
    """The constants that the marking used, where they are not the rubric's or the manual's."""
    rig_from_sheet: tuple[str, ...] = ()
    problems: tuple[str, ...] = ()
    unmarked: tuple[str, ...] = ()
    """Manual items that carry points and have no mark yet."""
    comment: str = ""
    odd_thermocouples: tuple[str, ...] = ()
    """Those that are far from their neighbours in most of the trials."""


@dataclass(frozen=True, kw_only=True, slots=True)
class Summary:
    """A result, small enough to keep a whole class's in memory."""

    digest: str
    """Of the whole result in the vault."""
    file: str
    fingerprint: str
    student: Student
    status: Status
    score: float
    out_of: float
    problems: tuple[str, ...] = ()
    outcomes: tuple[Outcome, ...] = ()

    @property
    def percent(self) -> float | None:
        return 100 * self.score / self.out_of if self.out_of else None

    @property
    def mark(self) -> str:
        return f"{plain_number(self.score)}/{plain_number(self.out_of)}" if self.outcomes else "no mark"


@dataclass(frozen=True, kw_only=True)
class Marked:
    """A hand-in with its automatic marks."""

    hand_in: HandIn
    automatic: Summary
    readings: str
    """The digest of its readings in the vault."""
    sheet_student: Student
    """Whose the sheet itself says it is."""
    asides: tuple[str, ...] = ()
    """Files that came with the work and could not be graded, such as a photo of a graph."""
    origins: dict[str, int] = field(default_factory=dict)
    """By experiment, which of several files it came from."""
    shares: tuple[tuple[Student, tuple[File, ...]], ...] = ()
    """If it has a row for each of several students: each of them, with their own rows as files."""
    basis: str = ""
    """A digest of all that the marks depend on. While it stays the same, a regrade reuses them."""

    @property
    def key(self) -> str:
        return self.hand_in.key


@dataclass(frozen=True, kw_only=True, slots=True)
class Likeness:
    """Two hand-ins, by key, whose readings are too alike for chance."""

    a: str
    b: str
    experiment: str
    evidence: str


@dataclass(frozen=True, kw_only=True, slots=True)
class Earlier:
    """A hand-in of another run, which --compare named."""

    run: str
    file: str
    student: Student
    bench: tuple[Student, ...]
    """Its students and their lab partners at the time, once for each of their ids."""
    readings: str
    """The digest of its readings in this folder's vault."""
    outcomes: tuple[Outcome, ...]


@dataclass(frozen=True, kw_only=True)
class Manifest:
    """What a run of `grade` was given, and what it found. A person's decisions are not in it."""

    format: int = FORMAT
    marked: tuple[Marked, ...] = ()
    experiment: str | None = None
    """From --experiment."""
    reports: bool = True
    due: datetime | None = None
    rubrics: str | None = None
    """The folder in record/ that holds a copy of the course's rubrics."""
    roster: File | None = None
    alike: tuple[Likeness, ...] = ()
    """Lab partners are among these, and are left out when the list is shown."""
    compared: dict[str, Earlier] = field(default_factory=dict)
    """The oldest run first. Each is under a key that has a slash, and so is no hand-in's of this run."""
    made_on: dict[str, tuple[str, ...]] = field(default_factory=dict)
    """For each row of overrides.csv with no fingerprint, those of the work that it first applied to."""


def known_as(student: Student) -> str:
    name = " ".join(student.name.split())
    return f"{name} ({student.id})" if name and student.id not in ("", name) else student.id or name


def load_manifest(folder: Path) -> Manifest:
    """The folder's manifest. One in format 1 keeps that number, and lacks what `Outcome` has gained since."""
    path = folder / MANIFEST
    try:
        stored = json.loads(path.read_bytes())
        if stored["format"] > FORMAT:
            raise GraderError(f"{folder} was written by a newer heatlab-grader. Upgrade to use it.")
        if stored["format"] == 1:  # Its entries also held final marks, which the ledger now works out.
            stored["marked"] = stored["entries"]
        return _adapter().validate_python(stored)
    except OSError:
        raise GraderError(f"{folder} holds no results. Give the --out folder of `grader grade`.") from None
    except (ValueError, TypeError, KeyError):
        advice = "Delete it and run `grader grade` again; overrides.csv is kept."
        raise GraderError(f"{path} is damaged. {advice}") from None


def save_manifest(folder: Path, manifest: Manifest) -> None:
    save(folder / MANIFEST, _adapter().dump_json(replace(manifest, format=FORMAT)))


@cache
def _adapter() -> TypeAdapter[Manifest]:
    return TypeAdapter(Manifest)
