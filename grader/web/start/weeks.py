"""The weeks of a course: the files that were dropped in for each, and the folder of its results.

NAME/                     the results, as `grader grade --out` writes them
handed-in/NAME/work/      the students' files
handed-in/NAME/roster/    the class list or the platform's gradebook
handed-in/NAME/removed/   what was taken out again
handed-in/weeks.json      the order of the weeks, and their deadlines
"""

import filecmp
import re
import shutil
import threading
from dataclasses import dataclass, field, replace
from datetime import datetime
from itertools import count
from pathlib import Path
from typing import Literal

from pydantic import TypeAdapter

from grader.classroom.example import example_class
from grader.classroom.intake.handins import file_name
from grader.classroom.people.roster import Roster, parse_roster
from grader.classroom.records import MANIFEST
from grader.classroom.runs import in_time_order
from grader.classroom.tables import read_bytes
from grader.errors import GraderError
from grader.saving import save

HANDED_IN = "handed-in"
OWN_SHEETS = "own-sheets"
EXAMPLE = "example-class"

_TAKEN = (HANDED_IN, OWN_SHEETS, "experiments", "schemas", "rubrics")
_NOT_ON_WINDOWS = re.compile(
    r'[\x00-\x1f<>:"|?*]|^(?=(con|prn|aux|nul|com\d|lpt\d)(\.|$))|[. ]$', re.IGNORECASE
)


@dataclass(frozen=True)
class State:
    due: datetime | None = None
    is_graded: bool = False
    """Since its files last changed."""


@dataclass(frozen=True)
class _Listing:
    format: Literal[1] = 1
    weeks: dict[str, State] = field(default_factory=dict)


@dataclass(frozen=True)
class Week:
    name: str
    course: Path
    state: State | None
    """None for a folder that the command line made. The page lacks its files, and cannot regrade it."""

    @property
    def results(self) -> Path:
        return self.course / self.name

    @property
    def has_results(self) -> bool:
        return (self.results / MANIFEST).is_file()

    def folder(self, part: str) -> Path:
        return self.course / HANDED_IN / self.name / part

    @property
    def files(self) -> list[str]:
        work = self.folder("work")
        return sorted(path.relative_to(work).as_posix() for path in work.rglob("*") if path.is_file())

    @property
    def roster(self) -> Path | None:
        return max(self.folder("roster").glob("[!.]*"), default=None)


class Weeks:
    def __init__(self, folder: Path) -> None:
        self._folder, self._path = folder, folder / HANDED_IN / "weeks.json"
        self._guard = threading.RLock()

    def all(self) -> dict[str, Week]:
        """By name, the oldest first."""
        listed = self._listed()
        graded = sorted(path.parents[1] for path in self._folder.glob(f"*/{MANIFEST.as_posix()}"))
        names = [*(path.name for path in in_time_order(graded) if path.name not in listed), *listed]
        return {name: Week(name, self._folder, listed.get(name)) for name in names}

    def of_the_term(self, before: str = "") -> list[Path]:
        """The results of the real class."""
        weeks = list(self.all().values())
        weeks = weeks[: next((place for place, week in enumerate(weeks) if week.name == before), None)]
        return [week.results for week in weeks if week.has_results and EXAMPLE not in (week.name, before)]

    def add(self, title: str) -> Week:
        """A new week, with the roster of the last. Moodle's is for one assignment, and is not handed on."""
        with self._guard:
            name, weeks = file_name(title), self.all()
            if name.casefold() in (*_TAKEN, *map(str.casefold, weeks)) or (self._folder / name).exists():
                raise GraderError(f"The course already has something called {name}. Choose another name.")
            week = Week(name, self._folder, State())
            rosters = [each.roster for each in weeks.values() if each.roster]
            if name == EXAMPLE:
                shutil.copytree(example_class(), week.folder("work"), dirs_exist_ok=True)
            elif rosters and read_roster(rosters[-1]).platform != "moodle":
                save(week.folder("roster") / rosters[-1].name, read_bytes(rosters[-1]))
            self.note(name)
            return week

    def note(self, name: str, **state: datetime | bool | None) -> None:
        with self._guard:
            weeks = self._listed()
            weeks[name] = replace(weeks.get(name, State()), **state)  # type: ignore[arg-type]
            save(self._path, TypeAdapter(_Listing).dump_json(_Listing(weeks=weeks), indent=1))

    def keep(self, week: Week, part: str, draft: Path, name: str) -> None:
        """Move an uploaded file into the week's `work`, or make it the `roster`."""
        path = safe_path(name)
        with self._guard:
            if part == "roster":
                parse_roster(read_bytes(draft), path.name)
                if week.roster:
                    move(week.roster, week.folder("removed") / week.roster.name)
            self.note(week.name, is_graded=False)
            move(draft, week.folder(part) / (path.name if part == "roster" else path))

    def remove(self, week: Week, name: str) -> None:
        """Take out one of the week's `files`, or with no name its roster."""
        path = week.folder("work") / name if name in week.files else None if name else week.roster
        if path:
            self.note(week.name, is_graded=False)
            move(path, week.folder("removed") / (name or path.name))

    def _listed(self) -> dict[str, State]:
        try:
            stored = self._path.read_bytes() if self._path.exists() else b"{}"
            return TypeAdapter(_Listing).validate_json(stored).weeks
        except ValueError:
            raise GraderError(f"{self._path} is damaged, or is from a newer heatlab-grader.") from None


def read_roster(path: Path) -> Roster:
    return parse_roster(read_bytes(path), path.name)


def safe_path(name: str) -> Path:
    """A browser's name for a file as a relative path, which stays inside its folder on every system."""
    parts = [_NOT_ON_WINDOWS.sub("_", part) for part in re.split(r"[/\\]", name) if part.strip(". ")]
    return Path(*parts[-12:] or ["unnamed"])


def move(source: Path, target: Path) -> None:
    """Two students may both send lab.xlsx. So a different file of that name stays, and this is numbered."""
    target.parent.mkdir(parents=True, exist_ok=True)
    names = (target.with_stem(f"{target.stem} ({n})") if n > 1 else target for n in count(1))
    source.replace(
        next(p for p in names if not p.exists() or (p.is_file() and filecmp.cmp(p, source, False)))
    )
