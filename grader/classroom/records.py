"""What a results folder remembers: record/manifest.json. Whole results stay on disk, in the vault."""

import json
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import datetime
from functools import cache
from pathlib import Path
from typing import Literal

from pydantic import TypeAdapter, ValidationError

from grader.classroom.tables import plain_number
from grader.errors import GraderError
from grader.results import Status, Student
from grader.saving import save

FORMAT = 1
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
        """By its name, it may hold work to grade. A photo or a PDF beside a workbook does not."""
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
    """For each wrong step, the student's value over the expected one."""
    findings: dict[str, float] = field(default_factory=dict)
    """The final results that the readings give, in each step's own unit."""
    rig_from_sheet: tuple[str, ...] = ()
    unmarked: tuple[str, ...] = ()
    """Manual items that carry points and have no mark yet."""
    comment: str = ""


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


@dataclass(frozen=True, kw_only=True, slots=True)
class Decided:
    """A result after the roster and a person's overrides."""

    basis: str
    """A digest of all that it was made from, so that it is made again only when that changes."""
    summary: Summary
    faults: dict[int, str] = field(default_factory=dict)
    """Why an override did nothing, by its place among this hand-in's overrides."""
    remarks: dict[int, str] = field(default_factory=dict)


@dataclass(frozen=True, kw_only=True, slots=True)
class Entry:
    """A hand-in with its marks."""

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
    decided: Decided | None = None
    belongs_to: str = ""
    """The roster id that a person gave it."""
    roster_ids: tuple[str, ...] = ()
    """Several for a group's hand-in."""
    people: tuple[Student, ...] = ()
    """Whose it is, with ids that last from one assignment to the next; blank where there is none."""
    late: bool = False
    reviewed: bool = False
    """A person has settled the doubts about the hand-in as a whole."""
    holds: tuple[str, ...] = ()
    """Why it cannot be exported yet."""
    doubts: tuple[str, ...] = ()
    """About whose it is, or whether it is all there. An export settles these against its own gradebook."""
    reported: str = ""
    """The digest of the result that its report shows; empty if it has no report."""
    report_fault: str = ""

    @property
    def key(self) -> str:
        return self.hand_in.key

    @property
    def final(self) -> Summary:
        return self.decided.summary if self.decided else self.automatic

    @property
    def needs(self) -> tuple[str, ...]:
        """All that a person has to settle. For staff only: it may name other students."""
        return self.holds + self.doubts

    @property
    def report(self) -> str:
        """The report's path in the results folder."""
        return f"reports/{self.key}.html"


@dataclass(frozen=True, kw_only=True, slots=True)
class Likeness:
    """Two hand-ins, by key, whose readings are too alike for chance."""

    a: str
    b: str
    experiment: str
    evidence: str


@dataclass(frozen=True, kw_only=True, slots=True)
class Move:
    """A mark that is not what the run before gave."""

    student: Student
    before: str
    after: str
    cause: str

    def __str__(self) -> str:
        return f"{known_as(self.student)}: from {self.before} to {self.after}, as {self.cause}"


@dataclass(frozen=True, kw_only=True)
class Manifest:
    format: int = FORMAT
    entries: tuple[Entry, ...] = ()
    experiment: str | None = None
    """From --experiment."""
    reports: bool = True
    due: datetime | None = None
    rubrics: str | None = None
    """The folder in record/ that holds a copy of the course's rubrics."""
    roster: File | None = None
    missing: tuple[Student, ...] = ()
    """On the roster, with nothing handed in."""
    alike: tuple[Likeness, ...] = ()
    """Lab partners are among these, and are left out when the list is shown."""
    notices: tuple[str, ...] = ()
    """About rows of overrides.csv."""
    made_on: dict[str, tuple[str, ...]] = field(default_factory=dict)
    """For each row of overrides.csv with no fingerprint, those of the work that it first applied to."""
    moved: tuple[Move, ...] = ()

    def by_experiment(self, order: Iterable[str]) -> dict[str, list[tuple[Entry, Outcome]]]:
        """The final marks in each experiment that anyone handed in."""
        works: dict[str, list[tuple[Entry, Outcome]]] = {experiment: [] for experiment in order}
        for entry in self.entries:
            for outcome in entry.final.outcomes:
                works[outcome.experiment].append((entry, outcome))
        return {experiment: found for experiment, found in works.items() if found}


def known_as(student: Student) -> str:
    name = " ".join(student.name.split())
    return f"{name} ({student.id})" if name and student.id not in ("", name) else student.id or name


def load_manifest(folder: Path) -> Manifest:
    path = folder / MANIFEST
    try:
        data = path.read_bytes()
    except OSError:
        raise GraderError(f"{folder} holds no results. Give the --out folder of `grader grade`.") from None
    try:
        manifest = _adapter().validate_json(data)
    except ValidationError:
        manifest = None
    if manifest and manifest.format == FORMAT:
        return manifest
    if _is_newer(data):
        raise GraderError(f"{folder} was written by a newer heatlab-grader. Upgrade to use it.")
    raise GraderError(f"{path} is damaged. Delete it and run `grader grade` again; overrides.csv is kept.")


def save_manifest(folder: Path, manifest: Manifest) -> None:
    save(folder / MANIFEST, _adapter().dump_json(manifest))


def _is_newer(data: bytes) -> bool:
    try:
        return bool(json.loads(data)["format"] > FORMAT)
    except (ValueError, TypeError, KeyError):
        return False


@cache
def _adapter() -> TypeAdapter[Manifest]:
    return TypeAdapter(Manifest)
