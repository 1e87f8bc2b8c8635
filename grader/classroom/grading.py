"""One run of `grade`, from the inputs to a finished results folder."""

import shutil
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from importlib import import_module
from pathlib import Path

from grader.classroom.decisions.moves import moves
from grader.classroom.intake.handins import hand_ins
from grader.classroom.intake.sources import Finder
from grader.classroom.locking import locked
from grader.classroom.order import Order
from grader.classroom.overrides import OVERRIDES, read_overrides, start_overrides
from grader.classroom.people.roster import parse_roster
from grader.classroom.pointers import POINTERS, load_pointers
from grader.classroom.publishing.files import CLASS_FILES
from grader.classroom.publishing.overview import rig_warnings
from grader.classroom.records import MANIFEST, RECORD, File, HandIn, Manifest, load_manifest
from grader.classroom.running import Progress, Run, quietly, usable_cores, vault_of
from grader.classroom.tables import read_bytes
from grader.classroom.tasks import Setting
from grader.classroom.vault import digest_of
from grader.classroom.workers import Workers
from grader.errors import GraderError
from grader.saving import save
from rubrics import load_course
from rubrics.course import course_files
from rubrics.doubts import doubts


def grade_class(order: Order, workers: Workers, progress: Progress | None) -> tuple[Manifest, list[str]]:
    """The record of the run, and any warnings about the rubrics."""
    folder = order.folder
    _check(order)
    course = load_course(order.rubrics)
    if order.experiment:
        course.rubric(order.experiment)
    if order.roster:
        parse_roster(read_bytes(order.roster), order.roster.name)
    run = Run(
        folder,
        course,
        Setting(vault_of(folder), order.rubrics, order.experiment),
        workers,
        progress or quietly,
    )
    with locked(folder, "results"):
        earlier = load_manifest(folder) if (folder / MANIFEST).exists() else Manifest()
        read_overrides(folder)  # A file that cannot be read should stop the run now, not at its end.
        manifest = Manifest(
            experiment=order.experiment,
            reports=order.reports,
            due=order.due,
            rubrics=_kept_rubrics(order.rubrics, folder) if order.rubrics else None,
            roster=_kept_roster(order.roster, folder) if order.roster else None,
        )
        found = _work_in(order)
        workers.grow_to(min(order.jobs or usable_cores(), len(found)))
        with ThreadPoolExecutor(1) as meanwhile:
            meanwhile.submit(_load_for_publishing)
            entries = run.mark(found, load_pointers(folder))
            alike = meanwhile.submit(run.alike, entries)
            start_overrides(folder)
            manifest = run.decide(replace(manifest, entries=tuple(entries)), earlier)
            workbook = meanwhile.submit(run.workbook, manifest)
            manifest = run.report(manifest)
        manifest = replace(manifest, alike=alike.result(), moved=moves(earlier, manifest))
        run.record(manifest, earlier, workbook.result)
        _sweep(folder, manifest)
    graded = manifest.by_experiment(course.experiments)
    warnings = [doubt for name in graded for doubt in doubts(course.rubrics[name])]
    return manifest, [*warnings, *rig_warnings(manifest, course)]


def _check(order: Order) -> None:
    if order.jobs is not None and order.jobs < 1:
        raise GraderError("jobs must be 1 or more.")
    if not order.inputs:
        raise GraderError("Name at least one file, folder or zip to grade.")
    folder = order.folder.resolve()
    ours = [folder / name for name in (*CLASS_FILES, OVERRIDES, POINTERS, RECORD, "reports")]
    for path in (*order.inputs, *filter(None, [order.roster])):
        if not path.exists():
            raise GraderError(f"There is no file or folder called {path}.")
        if path.resolve() == folder or any(path.resolve().is_relative_to(own) for own in ours):
            raise GraderError(f"The results would be written over or into {path}. Choose another --out.")


def _work_in(order: Order) -> list[HandIn]:
    """The results, the rubrics and the roster may lie among the students' files, and are not graded."""
    rubrics = [order.rubrics, *course_files(order.rubrics)] if order.rubrics else []
    skipped = {path.resolve() for path in (order.folder, order.roster, *rubrics) if path}
    vault = vault_of(order.folder)
    if found := hand_ins(Finder(vault, skipped).in_paths(order.inputs), vault):
        return found
    raise GraderError(f"There are no files to grade in {', '.join(map(str, order.inputs))}.")


def _load_for_publishing() -> None:
    """This process has nothing else to do while the workers mark."""
    for module in ("similarity.search", "publishing.gradebook"):
        import_module(f"grader.classroom.{module}")
    import_module("grader.classroom.publishing.index").compile_templates()


def _kept_roster(path: Path, folder: Path) -> File:
    return File(
        name=path.name, entry=path.name, source=str(path), digest=vault_of(folder).put(read_bytes(path))
    )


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
