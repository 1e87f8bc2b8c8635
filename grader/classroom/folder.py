"""Reading and changing a finished run. This is all that the review page and an export need."""

import os
import threading
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from enum import Enum
from pathlib import Path
from typing import Any, Literal

from grader.classroom.decisions.settling import Assignment, assign
from grader.classroom.locking import locked
from grader.classroom.overrides import Override, Row, read_overrides, write_overrides
from grader.classroom.pointers import load_pointers, save_pointers
from grader.classroom.records import MANIFEST, Entry, File, Manifest, load_manifest
from grader.classroom.running import Run, roster_of, setting_of, start_workers, vault_of
from grader.classroom.tasks import course_in
from grader.errors import GraderError
from grader.reading.submission import Pointer
from grader.results import Result
from rubrics import Course


class Keep(Enum):
    KEEP = "keep"


KEEP = Keep.KEEP


@dataclass(frozen=True, kw_only=True)
class Change:
    """A change to one row of overrides.csv; `Override` says what the fields mean.

    What is left as KEEP stays as the file has it, so that two tabs do not undo each other. `points=None` and
    `comment=""` take those away. A change of nothing confirms the row for the work as it now is.
    """

    key: str
    """The hand-in's."""
    experiment: str = ""
    step: str = ""
    trial: int | Literal["average"] | None = None
    points: float | Keep | None = KEEP
    comment: str | Keep = KEEP
    reviewed: bool | Keep = KEEP
    belongs_to: str | Keep = KEEP


class ResultsFolder:
    """The `--out` folder of `grader grade`. Safe to use from several threads and processes at once.

    A hand-in is named by its key; an unknown key raises KeyError. Anything a user can mend is a GraderError.
    """

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.path = Path(path).absolute()
        self._guard = threading.Lock()
        self._loaded: tuple[object, Manifest] = (None, Manifest())
        self.manifest  # noqa: B018 - refuses a folder that holds no results

    @property
    def manifest(self) -> Manifest:
        """As it is on disk now."""
        with self._guard:
            try:
                state = (self.path / MANIFEST).stat()
                stamp: object = state.st_mtime_ns, state.st_size, state.st_ino
            except OSError:
                stamp = object()
            if stamp != self._loaded[0]:
                self._loaded = stamp, load_manifest(self.path)
            return self._loaded[1]

    @property
    def course(self) -> Course:
        """With the rubrics that gave these marks."""
        return course_in(setting_of(self.path, self.manifest).rubrics)

    @property
    def entries(self) -> tuple[Entry, ...]:
        """In the order of results.jsonl. `Entry.needs` is what a person has to settle."""
        return self.manifest.entries

    def entry(self, key: str) -> Entry:
        for entry in self.entries:
            if entry.key == key:
                return entry
        raise KeyError(key)

    def result(self, key: str) -> Result:
        """With its overrides."""
        return vault_of(self.path).result(self.entry(key).final.digest)

    def content(self, file: File) -> bytes:
        """The bytes of one of `Entry.hand_in.files`. Do not open a file that has a `refusal`."""
        if not file.digest:
            raise GraderError(f"{file.name} was not kept. {file.refusal}")
        return vault_of(self.path).get(file.digest)

    def with_slip(self, experiment: str, slip_key: str) -> list[Entry]:
        """Everybody who made this slip."""
        return [
            entry
            for entry in self.entries
            if any(o.experiment == experiment and slip_key in o.slips for o in entry.final.outcomes)
        ]

    def overrides(self, key: str) -> list[Override]:
        """The rows of overrides.csv that are about this hand-in."""
        return [row.override for row in self._assignment().rows.get(key, ())]

    def change(self, changes: Iterable[Change]) -> None:
        """Save the changes to overrides.csv in one step, then bring the folder up to date."""
        with locked(self.path, "overrides"):
            assignment = self._assignment()
            write_overrides(self.path, [_rewritten(change, assignment) for change in changes])
        self.refresh()

    def refresh(self) -> None:
        """Apply overrides.csv as it now is. Only the reports whose marks have changed are written again."""
        with self._running() as (run, manifest):
            run.publish(run.decide(manifest, manifest), manifest)

    def pointers(self, file: File) -> tuple[Pointer, ...]:
        return load_pointers(self.path).get(file.digest, ())

    def point(self, file: File, pointers: Sequence[Pointer]) -> None:
        """Keep these in place of the file's pointers, and grade it again."""
        with self._running() as (run, manifest), start_workers(1, run.setting) as workers:
            for pointer in pointers:
                if pointer.experiment not in run.course.experiments:
                    raise GraderError(f"This course has no experiment called {pointer.experiment}.")
            kept = load_pointers(self.path) | {file.digest: tuple(pointers)}
            save_pointers(self.path, kept)
            holding = [
                e.hand_in for e in manifest.entries if file.digest in (f.digest for f in e.hand_in.files)
            ]
            marked = {entry.key: entry for entry in replace(run, workers=workers).mark(holding, kept)}
            entries = tuple(marked.get(entry.key, entry) for entry in manifest.entries)
            regraded = replace(manifest, entries=entries, alike=run.alike(entries))
            run.publish(run.decide(regraded, manifest), manifest)

    @contextmanager
    def _running(self) -> Iterator[tuple[Run, Manifest]]:
        with locked(self.path, "results"):
            manifest = load_manifest(self.path)
            setting = setting_of(self.path, manifest)
            try:
                yield Run(self.path, course_in(setting.rubrics), setting), manifest
            finally:
                with self._guard:  # Some disks keep times too coarsely to show the change.
                    self._loaded = None, manifest

    def _assignment(self) -> Assignment:
        manifest = self.manifest
        return assign(manifest.entries, read_overrides(self.path), roster_of(self.path, manifest))


def _rewritten(change: Change, assignment: Assignment) -> tuple[Override, list[int]]:
    """The row that a change leaves, and the lines that it replaces."""
    entry = next((entry for entry in assignment.entries if entry.key == change.key), None)
    if entry is None:
        raise KeyError(change.key)
    id = entry.automatic.student.id
    namesakes = [e.key for e in assignment.entries if e.automatic.student.id == id and e is not entry]
    shared = {row.line for key in namesakes for row in assignment.rows.get(key, ())}
    rows = [
        r for r in assignment.rows.get(entry.key, ()) if _is_about(r, change, entry) and r.line not in shared
    ]
    said: dict[str, Any] = {}
    for name in ("points", "comment", "reviewed", "belongs_to"):
        kept = [value for row in rows if (value := getattr(row.override, name)) or type(value) is float]
        given = getattr(change, name)
        if given is not KEEP or kept:
            said[name] = kept[-1] if given is KEEP else given
    override = Override(
        student=id,
        experiment=change.experiment,
        step=change.step,
        trial=change.trial,
        file=entry.key if namesakes else "",
        fingerprint=entry.automatic.fingerprint,
        **said,
    )
    return override, [row.line for row in rows]


def _is_about(row: Row, change: Change, entry: Entry) -> bool:
    override = row.override
    names = [outcome.experiment for outcome in entry.final.outcomes]
    # With one experiment in the work, a person need not have named it.
    implied = not override.experiment and names == [change.experiment] and not override.reviewed
    return (override.step, override.trial) == (change.step, change.trial) and (
        implied or override.experiment == change.experiment
    )
