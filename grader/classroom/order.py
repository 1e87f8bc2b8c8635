"""What a run of `grade` was asked to do."""

from dataclasses import dataclass
from datetime import datetime
from pathlib import Path


@dataclass(frozen=True, kw_only=True)
class Order:
    inputs: tuple[Path, ...]
    folder: Path
    rubrics: Path | None
    experiment: str | None
    roster: Path | None
    due: datetime | None
    jobs: int | None
    reports: bool
    compare: tuple[Path, ...] = ()
