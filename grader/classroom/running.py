"""Marking hand-ins and making their reports in the workers, for `grade`, a review or an export."""

import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import TypeVar

from grader.classroom import tasks
from grader.classroom.people.roster import Roster, parse_roster
from grader.classroom.records import RECORD, VAULT, Earlier, File, HandIn, Likeness, Manifest, Marked
from grader.classroom.vault import Vault
from grader.classroom.workers import WorkerError, Workers
from grader.results import Pointer
from rubrics import Course

Progress = Callable[[str, int, int], None]
"""Called with the stage, how many of its files are done, and how many it has."""

Task = TypeVar("Task")
Answer = TypeVar("Answer")
Pointers = Mapping[str, Sequence[Pointer]]


def quietly(stage: str, done: int, total: int) -> None:
    """The progress of a run that nobody watches."""


def usable_cores() -> int:
    affinity = getattr(os, "sched_getaffinity", None)
    return len(affinity(0)) if affinity else os.cpu_count() or 1


def vault_of(folder: Path) -> Vault:
    return Vault(folder / VAULT)


def roster_of(folder: Path, manifest: Manifest) -> Roster | None:
    kept = manifest.roster
    return parse_roster(vault_of(folder).get(kept.digest), kept.name) if kept else None


def setting_of(folder: Path, manifest: Manifest) -> tasks.Setting:
    rubrics = folder / RECORD / manifest.rubrics if manifest.rubrics else None
    return tasks.Setting(vault_of(folder), rubrics, manifest.experiment)


def start_workers(count: int, setting: tasks.Setting) -> Workers:
    return Workers(count, prepare=partial(tasks.prepare, setting.rubrics))


@dataclass(frozen=True)
class Run:
    """Work on a results folder, by someone who holds its lock."""

    folder: Path
    course: Course
    setting: tasks.Setting
    workers: Workers | None = None
    """Without them the work is done in this process, which is quicker for a few reports."""
    progress: Progress = quietly

    def mark(self, hand_ins: Sequence[HandIn], pointers: Pointers) -> list[Marked]:
        return list(self.each("Grading", partial(self._mark, pointers=pointers), hand_ins))

    def alike(self, marked: Sequence[Marked], compared: Mapping[str, Earlier]) -> tuple[Likeness, ...]:
        from grader.classroom.similarity.search import find_alike

        digests = {each.key: each.readings for each in marked} | {k: e.readings for k, e in compared.items()}
        found = find_alike((key, self.setting.vault.get(digest)) for key, digest in digests.items())
        return tuple(pair for pair in found if pair.a not in compared or pair.b not in compared)

    def call(self, function: Callable[[], Answer]) -> Answer:
        return self.workers.run(function) if self.workers else function()

    def each(self, stage: str, job: Callable[[Task], Answer], work: Sequence[Task]) -> Iterator[Answer]:
        self.progress(stage, 0, len(work))
        answers = self.workers.each(job, work) if self.workers else (job(task) for task in work)
        with closing(answers):
            for done, answer in enumerate(answers, start=1):
                self.progress(stage, done, len(work))
                yield answer

    def _mark(self, hand_in: HandIn, pointers: Pointers) -> Marked:
        own = {file.digest: pointers[file.digest] for file in hand_in.files if file.digest in pointers}
        try:
            marked, contents = self.call(partial(tasks.mark_hand_in, self.setting, hand_in, own))
        except WorkerError as error:
            if all(file.refusal for file in hand_in.files):
                raise
            alone = len(hand_in.files) == 1
            files = [replace(f, refusal=str(error)) if alone else self._tried(f, own) for f in hand_in.files]
            if tuple(files) == hand_in.files:  # Each is harmless by itself.
                files = [replace(file, refusal=str(error)) for file in files]
            return self._mark(replace(hand_in, files=tuple(files)), pointers)
        for content in contents:
            self.setting.vault.put(content)
        return marked

    def _tried(self, file: File, pointers: Pointers) -> File:
        try:
            self.call(partial(tasks.mark_one, self.setting, file, pointers.get(file.digest, ())))
        except WorkerError as error:
            return replace(file, refusal=str(error))
        return file
