"""criteria.json: the reasons that a person ticks when marking an item across the class.

overrides.csv holds only the ids that are ticked for each student, so a change here reaches every such mark.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Annotated, Literal

from pydantic import Field, TypeAdapter, ValidationError

from grader.classroom.tables import read_bytes
from grader.errors import GraderError
from grader.saving import save

CRITERIA = "criteria.json"


@dataclass(frozen=True, kw_only=True)
class Criterion:
    experiment: str
    item: str
    points_off: Annotated[float, Field(ge=0, le=10_000)] = 0.0
    comment: str = ""
    """What the student is told."""
    finding: str = ""
    """Of the graphs whose suggested mark it gives, if it was made for one."""
    is_removed: bool = False
    """It is no longer offered. It stays, since undoing a change may tick it again."""


Criteria = Mapping[str, Criterion]
"""By id: c1, c2 and so on."""


@dataclass(frozen=True)
class _Stored:
    format: Literal[1]
    criteria: dict[str, Criterion]


def load_criteria(folder: Path) -> dict[str, Criterion]:
    path = folder / CRITERIA
    try:
        return _adapter().validate_json(read_bytes(path)).criteria if path.exists() else {}
    except ValidationError:
        raise GraderError(
            f"{path} is damaged, or is from a newer heatlab-grader. Put back a copy, or move it away and "
            "mark again the items that used it."
        ) from None


def save_criteria(folder: Path, criteria: Criteria) -> None:
    """The caller holds the lock on overrides.csv."""
    save(folder / CRITERIA, _adapter().dump_json(_Stored(1, dict(criteria)), indent=1))


def new_id(criteria: Criteria, in_use: Iterable[str]) -> str:
    """One that no row has either, in case the file was lost."""
    numbers = [int(id[1:]) for id in (*criteria, *in_use) if id[1:].isdecimal() and len(id) < 10]
    return f"c{max(numbers, default=0) + 1}"


def fault_in(ids: Iterable[str], criteria: Criteria) -> str:
    """Why a row with these ticks cannot be applied, if it cannot."""
    return next((f"{CRITERIA} has no criterion {id[:20]}" for id in ids if id not in criteria), "")


def points_by(ticked: Iterable[Criterion], worth: float) -> float:
    return round(max(worth - sum(one.points_off for one in ticked), 0.0), 6)


@cache
def _adapter() -> TypeAdapter[_Stored]:
    return TypeAdapter(_Stored)
