"""Grading a class: from files, folders and zips to a results folder."""

import os
import shutil
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from pathlib import Path

from grader.classroom.decisions.moves import moves
from grader.classroom.intake.handins import hand_ins
from grader.classroom.intake.sources import Finder
from grader.classroom.locking import locked
from grader.classroom.overrides import OVERRIDES, read_overrides, start_overrides
from grader.classroom.people.roster import parse_roster
from grader.classroom.pointers import POINTERS, load_pointers
from grader.classroom.publishing.files import CLASS_FILES, RESULTS
from grader.classroom.records import MANIFEST, RECORD, File, Manifest, load_manifest
from grader.classroom.running import Progress, Run, quietly, start_workers, usable_cores, vault_of
from grader.classroom.tables import read_bytes
from grader.classroom.tasks import Setting
from grader.classroom.vault import digest_of
from grader.errors import GraderError
from grader.results import Result, Student
from grader.saving import save
from rubrics import load_course
from rubrics.course import course_files

AnyPath = str | os.PathLike[str]


@dataclass(frozen=True, kw_only=True)
class Graded:
    """What a run of `grade` came to."""

    folder: Path
    count: int
    """The lines of results.jsonl."""
    waiting: dict[str, tuple[str, ...]] = field(default_factory=dict)
    """What a person has to settle, by the name of each hand-in's report."""
    missing: tuple[Student, ...] = ()
    """On the roster, with nothing handed in."""
    notices: tuple[str, ...] = ()
    """Rows of overrides.csv that did not fit, and reports that could not be written."""
    moved: tuple[str, ...] = ()
    """A line for each mark that differs from the last run into this folder."""

    @property
    def results(self) -> list[Result]:
        """Every result, read from results.jsonl."""
        with (self.folder / RESULTS).open("rb") as lines:
            return [Result.from_json(line.decode()) for line in lines]


def grade(
    paths: AnyPath | Iterable[AnyPath],
    out: AnyPath,
    *,
    rubrics: AnyPath | None = None,
    experiment: str | None = None,
    roster: AnyPath | None = None,
    due: datetime | None = None,
    jobs: int | None = None,
    reports: bool = True,
    progress: Progress | None = None,
) -> Graded:
    """Grade files, folders and zips, and write the results into the folder `out`.

    `roster` is a class list or a platform's exported gradebook. Work that its platform dates after `due` is
    noted as late. `jobs` is the number of processes, by default one for each core. `progress` is called with
    a stage's name, how many of its files are done, and how many it has.

    A file that cannot be graded is listed with the reason. Only a wrong call raises: GraderError, or
    DeclarationError for a mistake in a rubric.
    """
    inputs = [Path(path) for path in ([paths] if isinstance(paths, str | os.PathLike) else paths)]
    folder = Path(out)
    _check(inputs, folder, jobs)
    setting = Setting(vault_of(folder), Path(rubrics).absolute() if rubrics else None, experiment)
    # The first worker loads the course while this process does.
    with start_workers(1, setting) as workers:
        course = load_course(rubrics)
        if experiment:
            course.rubric(experiment)
        class_list = _class_list(Path(roster)) if roster else None
        with locked(folder, "results"):
            earlier, pointers = _earlier_run(folder), load_pointers(folder)
            read_overrides(folder)  # A file that cannot be read should stop the run now, not at its end.
            skipped = {Path(os.path.realpath(path)) for path in (folder, rubrics, roster) if path}
            found = hand_ins(
                Finder(setting.vault, skipped - {p.resolve() for p in inputs}).in_paths(inputs), setting.vault
            )
            if not found:
                raise GraderError(f"There are no files to grade in {', '.join(map(str, inputs))}.")
            workers.grow_to(min(jobs or usable_cores(), len(found)))
            run = Run(folder, course, setting, workers, progress or quietly)
            entries = run.mark(found, pointers)
            manifest = Manifest(
                entries=tuple(entries),
                experiment=experiment,
                reports=reports,
                due=due.replace(tzinfo=None) if due else None,
                rubrics=_kept_rubrics(course.folder, folder) if course.folder else None,
                roster=replace(class_list[0], digest=setting.vault.put(class_list[1]))
                if class_list
                else None,
                alike=run.alike(entries),
            )
            start_overrides(folder)
            manifest = run.decide(manifest, earlier)
            manifest = run.publish(replace(manifest, moved=moves(earlier, manifest)), earlier)
            _sweep(folder, manifest)
    return _graded(folder, manifest)


def _check(inputs: Sequence[Path], folder: Path, jobs: int | None) -> None:
    if jobs is not None and jobs < 1:
        raise GraderError("jobs must be 1 or more.")
    if not inputs:
        raise GraderError("Name at least one file, folder or zip to grade.")
    ours = [folder.resolve() / name for name in (*CLASS_FILES, OVERRIDES, POINTERS, RECORD, "reports")]
    for path in inputs:
        if not path.exists():
            raise GraderError(f"There is no file or folder called {path}.")
        real = path.resolve()
        if real == folder.resolve() or any(real.is_relative_to(own) for own in ours):
            raise GraderError(f"The results would be written among the work in {path}. Choose another --out.")


def _class_list(path: Path) -> tuple[File, bytes]:
    data = read_bytes(path)
    parse_roster(data, path.name)
    return File(name=path.name, entry=path.name, source=str(path)), data


def _earlier_run(folder: Path) -> Manifest:
    return load_manifest(folder) if (folder / MANIFEST).exists() else Manifest()


def _kept_rubrics(rubrics: Path, folder: Path) -> str:
    """Copy the course, so that a review or an export works from the rubrics that gave these marks."""
    files = {path.relative_to(rubrics): path.read_bytes() for path in course_files(rubrics)}
    name = (
        "rubrics-" + digest_of(repr([(path.as_posix(), data) for path, data in files.items()]).encode())[:12]
    )
    for path, data in files.items():
        save(folder / RECORD / name / path, data)
    return name


def _sweep(folder: Path, manifest: Manifest) -> None:
    """Remove what only earlier runs used."""
    vault_of(folder).keep_only(set(_digests(manifest)))
    with locked(folder, "overrides"):  # Drafts are left behind only by a process that was killed.
        for draft in (*folder.glob(".*-*.part"), *folder.glob("reports/.*-*.part")):
            draft.unlink(missing_ok=True)
    for copy in (folder / RECORD).glob("rubrics-" + "[0-9a-f]" * 12):
        if copy.name != manifest.rubrics:
            shutil.rmtree(copy, ignore_errors=True)


def _digests(manifest: Manifest) -> Iterator[str]:
    if manifest.roster:
        yield manifest.roster.digest
    for entry in manifest.entries:
        yield from (entry.automatic.digest, entry.final.digest, entry.readings)
        yield from (file.digest for file in entry.hand_in.files)


def _graded(folder: Path, manifest: Manifest) -> Graded:
    faults = [f"{entry.key}: {entry.report_fault}" for entry in manifest.entries if entry.report_fault]
    return Graded(
        folder=folder,
        count=len(manifest.entries),
        waiting={entry.key: entry.needs for entry in manifest.entries if entry.needs},
        missing=manifest.missing,
        notices=(*manifest.notices, *faults),
        moved=tuple(map(str, manifest.moved)),
    )
