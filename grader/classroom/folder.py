"""Reading and changing a finished run. This is all that the review page, an export and a term table need."""

import os
import threading
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from grader.classroom.history import Action, History, Step
from grader.classroom.ledger.book import Ledger
from grader.classroom.ledger.rows import Change
from grader.classroom.ledger.sources import Sources
from grader.classroom.locking import locked
from grader.classroom.overrides import Override, read_overrides
from grader.classroom.pointers import load_pointers, save_pointers
from grader.classroom.publishing.files import publish
from grader.classroom.publishing.published import Published, load_published, save_published
from grader.classroom.records import FORMAT, MANIFEST, File, Manifest, load_manifest, save_manifest
from grader.classroom.running import Run, roster_of, setting_of, start_workers, vault_of
from grader.classroom.summarising import summarise
from grader.classroom.tasks import course_in
from grader.errors import GraderError
from grader.results import Pointer


class ResultsFolder:
    """The `--out` folder of `grader grade`. Safe to use from several threads and processes at once.

    Reading it writes nothing. Anything that a user can mend is a GraderError.
    """

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.path = Path(path).absolute()
        self.history = History(self.path)
        self._guard = threading.Lock()
        self._stamp: object = _stamp_of(self.path / MANIFEST)
        self._ledger = Ledger(self._sources(), read_overrides(self.path))

    @property
    def ledger(self) -> Ledger:
        """From the manifest and overrides.csv as they are now. It is the same object until they change."""
        with self._guard:
            ledger, stamp = self._ledger, _stamp_of(self.path / MANIFEST)
            sources = ledger.sources if stamp == self._stamp else self._sources()
            overrides = read_overrides(self.path, ledger.overrides)
            if sources is not ledger.sources or overrides is not ledger.overrides:
                self._ledger, self._stamp = Ledger(sources, overrides), stamp
            return self._ledger

    def content(self, file: File) -> bytes:
        """The bytes of one of a hand-in's files. Do not open a file that has a `refusal`."""
        if not file.digest:
            raise GraderError(f"{file.name} was not kept. {file.refusal}")
        return vault_of(self.path).get(file.digest)

    def change(self, changes: Sequence[Change], label: str = "", topic: str = "") -> None:
        """Save the changes to overrides.csv in one step, and to the history under `label` and `topic`.

        The folder's other files follow with `publish`.
        """
        with locked(self.path, "overrides"):
            before = self.ledger
            after = self._save(before.after(changes))
            steps = [
                Step(key, target, before.entry(key).decision(target), after.entry(key).decision(target))
                for key, target in dict.fromkeys((change.key, change.target) for change in changes)
            ]
            if changed := tuple(step for step in steps if step.before != step.after):
                with suppress(GraderError):  # The marks are saved, and the caller must not hear otherwise.
                    self.history.add(Action(label, changed), topic)

    def enter(self, override: Override) -> None:
        """Save a row about one student, in place of their others for that experiment."""
        with locked(self.path, "overrides"):
            ledger = self.ledger
            self._save(Ledger(ledger.sources, ledger.personal.with_row(override)))

    def undo(self, name: str) -> list[str]:
        """Take back an action of the history. Gives the keys of the hand-ins left alone, as changed since."""
        with locked(self.path, "overrides"):
            ledger, action = self.ledger, self.history.get(name)
            if not action:
                raise GraderError("That change has already been undone.")
            changed = dict.fromkeys(step.key for step in action.steps if not step.stands_in(ledger))
            self._save(ledger.after(step.reversed for step in action.steps if step.key not in changed))
            self.history.remove(name)
            return list(changed)

    def publish(self) -> Published:
        """Bring the reports, the gradebook and the other files up to date with the ledger."""
        with locked(self.path, "results"):
            ledger = self.ledger
            return publish(self.run(ledger), ledger)

    def run(self, ledger: Ledger) -> Run:
        return Run(self.path, ledger.course, setting_of(self.path, ledger.manifest))

    def pointers(self, file: File) -> tuple[Pointer, ...]:
        return load_pointers(self.path).get(file.digest, ())

    def point(self, file: File, pointers: Sequence[Pointer]) -> None:
        """Keep these in place of the file's pointers, and grade it again."""
        self.point_each({file: pointers})

    def point_each(self, pointers: Mapping[File, Sequence[Pointer]]) -> None:
        """As `point`, for several files at once."""
        given = {file.digest: tuple(own) for file, own in pointers.items()}
        with locked(self.path, "results"):
            ledger = self.ledger
            run, manifest = self.run(ledger), ledger.manifest
            for pointer in (pointer for own in given.values() for pointer in own):
                if pointer.experiment not in run.course.experiments:
                    raise GraderError(f"This course has no experiment called {pointer.experiment}.")
            kept = load_pointers(self.path) | given
            save_pointers(self.path, kept)
            hand_ins = (each.hand_in for each in manifest.marked)
            holding = [each for each in hand_ins if any(f.digest in given for f in each.files)]
            with start_workers(1, run.setting) as workers:
                again = {each.key: each for each in replace(run, workers=workers).mark(holding, kept)}
            marked = tuple(again.get(each.key, each) for each in manifest.marked)
            replace_manifest(
                self.path, replace(manifest, marked=marked, alike=run.alike(marked, manifest.compared))
            )
            with self._guard:  # Some disks keep times too coarsely to show the change.
                self._stamp = None

    def _save(self, ledger: Ledger) -> Ledger:
        ledger.overrides.save()
        with self._guard:
            if ledger.sources is self._ledger.sources:
                self._ledger = ledger
        return ledger

    def _sources(self) -> Sources:
        manifest, vault = load_manifest(self.path), vault_of(self.path)
        course = course_in(setting_of(self.path, manifest).rubrics)
        if manifest.format < FORMAT:  # Its summaries say less than today's.
            marked = []
            for each in manifest.marked:
                summary, _ = summarise(vault.result(each.automatic.digest), course)
                marked.append(replace(each, automatic=replace(summary, digest=each.automatic.digest)))
            manifest = replace(manifest, marked=tuple(marked))
        return Sources(manifest, course, vault, roster_of(self.path, manifest))


def replace_manifest(folder: Path, manifest: Manifest) -> None:
    """Save a new manifest. One in format 1 also holds what was published, which is moved out first."""
    save_published(folder, load_published(folder))
    save_manifest(folder, manifest)


def _stamp_of(path: Path) -> object:
    try:
        state = path.stat()
    except OSError:
        return object()
    return state.st_mtime_ns, state.st_size, state.st_ino
