"""record/published.json: what the folder's files last showed. Losing it loses no mark."""

import json
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Literal

from pydantic import TypeAdapter

from grader.classroom.records import MANIFEST, RECORD, Summary, known_as
from grader.results import Student
from grader.saving import save

PUBLISHED = RECORD / "published.json"


@dataclass(frozen=True, kw_only=True)
class Shown:
    """One hand-in."""

    student: Student
    fingerprint: str
    automatic: str
    mark: str
    """Such as `6/10`."""
    out_of: float
    report: str = ""
    """The digest of the result that its report shows; empty if it has no report."""
    fault: str = ""
    """Why its report could not be written."""

    @staticmethod
    def of(automatic: Summary, final: Summary, report: str = "", fault: str = "") -> "Shown":
        return Shown(
            student=final.student,
            fingerprint=final.fingerprint,
            automatic=automatic.mark,
            mark=final.mark,
            out_of=final.out_of,
            report=report,
            fault=fault,
        )


@dataclass(frozen=True, kw_only=True)
class Move:
    """A mark that is not what the folder gave before."""

    student: Student
    before: str
    after: str
    cause: str

    def __str__(self) -> str:
        return f"{known_as(self.student)}: from {self.before} to {self.after}, as {self.cause}"


@dataclass(frozen=True, kw_only=True)
class Published:
    format: Literal[1] = 1
    code: str = ""
    """The digest of the grader that wrote the files; empty for a folder in format 1."""
    rubrics: str | None = None
    shown: dict[str, Shown] = field(default_factory=dict)
    """By key."""
    moved: tuple[Move, ...] = ()
    """In the last run of `grade`."""
    corrected: tuple[Move, ...] = ()
    """When a folder in format 1 was first opened. The next run of `grade` lists these among its own."""


def load_published(folder: Path) -> Published:
    with suppress(OSError, ValueError):
        return _adapter().validate_json((folder / PUBLISHED).read_bytes())
    with suppress(OSError, ValueError, LookupError, TypeError):
        return _from_format_1(folder)
    return Published()


def save_published(folder: Path, published: Published) -> None:
    save(folder / PUBLISHED, _adapter().dump_json(published))


def _from_format_1(folder: Path) -> Published:
    """Format 1 kept all of this in the manifest."""
    stored, summary = json.loads((folder / MANIFEST).read_bytes()), TypeAdapter(Summary).validate_python
    shown = {
        entry["hand_in"]["key"]: Shown.of(
            summary(entry["automatic"]),
            summary(entry["decided"]["summary"] if entry["decided"] else entry["automatic"]),
            entry["reported"],
        )
        for entry in stored["entries"]
    }
    moved = TypeAdapter(tuple[Move, ...]).validate_python(stored["moved"])
    return Published(rubrics=stored["rubrics"], shown=shown, moved=moved)


@cache
def _adapter() -> TypeAdapter[Published]:
    return TypeAdapter(Published)
