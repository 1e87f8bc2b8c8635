"""One run of `grade`, from the inputs to a finished results folder."""

import shutil
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from importlib import import_module
from pathlib import Path

from grader.classroom.folder import replace_manifest
from grader.classroom.intake.forms import divided
from grader.classroom.intake.handins import hand_ins
from grader.classroom.intake.sources import Finder
from grader.classroom.ledger.addressing import to_remember
from grader.classroom.ledger.book import Ledger
from grader.classroom.ledger.sources import Sources
from grader.classroom.locking import locked
from grader.classroom.order import Order
from grader.classroom.overrides import OVERRIDES, read_overrides, start_overrides
from grader.classroom.people.matching import Matcher
from grader.classroom.people.roster import Roster, parse_roster
from grader.classroom.pointers import POINTERS, load_pointers
from grader.classroom.publishing.files import CLASS_FILES, publish
from grader.classroom.publishing.health import health_of
from grader.classroom.publishing.overview import rig_warnings
from grader.classroom.publishing.published import Published
from grader.classroom.records import MANIFEST, RECORD, File, HandIn, Manifest, Marked, load_manifest
from grader.classroom.reuse import basis_of
from grader.classroom.running import Progress, Run, quietly, usable_cores, vault_of
from grader.classroom.similarity.earlier import earlier_work
from grader.classroom.tables import read_bytes
from grader.classroom.tasks import Setting
from grader.classroom.vault import digest_of
from grader.classroom.workers import Workers
from grader.errors import GraderError
from grader.saving import save
from rubrics import load_course
from rubrics.course import course_files
from rubrics.doubts import doubts


def grade_class(order: Order, workers: Workers, progress: Progress | None) -> tuple[Ledger, Published]:
    """The marks, and what was written of them."""
    folder, vault = order.folder, vault_of(order.folder)
    _check(order)
    course = load_course(order.rubrics)
    if order.experiment:
        course.rubric(order.experiment)
    roster = parse_roster(read_bytes(order.roster), order.roster.name) if order.roster else None
    run = Run(folder, course, Setting(vault, order.rubrics, order.experiment), workers, progress or quietly)
    with locked(folder, "results"):
        earlier = load_manifest(folder) if (folder / MANIFEST).exists() else Manifest()
        overrides = read_overrides(folder)  # If it cannot be read, that should stop the run now.
        manifest = Manifest(
            experiment=order.experiment,
            reports=order.reports,
            due=order.due,
            rubrics=_kept_rubrics(order.rubrics, folder) if order.rubrics else None,
            roster=_kept_roster(order.roster, folder) if order.roster else None,
            compared=earlier_work(order.compare, folder, vault),
        )
        with ThreadPoolExecutor(1) as meanwhile:
            meanwhile.submit(_load_for_publishing)
            jobs = order.jobs or usable_cores()
            marked = _marked(run, _work_in(order, roster), manifest, earlier, jobs)
            if roster and any(each.shares for each in marked):
                called = Matcher(roster).called
                parts = [part for each in marked for part in divided(each, called)]
                marked = _marked(run, parts, manifest, replace(earlier, marked=earlier.marked + marked), jobs)
        manifest = replace(manifest, marked=marked, alike=run.alike(marked, manifest.compared))
        start_overrides(folder)
        overrides = read_overrides(folder, overrides)
        # A row that is new since the last run was written about the work that the folder held then.
        runs = (Ledger(Sources(each, course, vault, roster), overrides) for each in (earlier, manifest))
        made_on = to_remember(overrides.rows, earlier.made_on, *(r.rows.with_fingerprints() for r in runs))
        replace_manifest(folder, manifest := replace(manifest, made_on=made_on))
        ledger = Ledger(Sources(manifest, course, vault, roster), overrides)
        published = publish(run, ledger, is_regrade=True)
        _sweep(folder, ledger)
    return ledger, published


def notices(ledger: Ledger, published: Published) -> Iterator[str]:
    """What to check after a run."""
    for name in ledger.by_experiment():
        yield from doubts(ledger.course.rubrics[name])
    yield from rig_warnings(ledger)
    yield from health_of(ledger)
    if ledger.manifest.due and (undated := sum(not entry.hand_in.submitted for entry in ledger.counted)):
        yield (
            f"--due does not apply to {undated} of the {len(ledger.counted)} hand-ins. Only Blackboard's and "
            "Brightspace's downloads give the times, and a file's own date changes when it is copied. "
            f"Enter the days late on the review page, or under days_late in {OVERRIDES}."
        )
    yield from map(str, ledger.notices)
    yield from ledger.uncounted
    yield from (f"{key}: {shown.fault}" for key, shown in published.shown.items() if shown.fault)


def _marked(
    run: Run, found: Sequence[HandIn], manifest: Manifest, earlier: Manifest, jobs: int
) -> tuple[Marked, ...]:
    """Mark the hand-ins, except those whose marks from the `earlier` run still stand."""
    pointers, vault = load_pointers(run.folder), run.setting.vault
    kept = {each.basis: each for each in earlier.marked}
    marked = {}
    for hand_in in found:
        old = kept.get(basis_of(hand_in, pointers, manifest))
        if old and not old.shares and vault.has(old.automatic.digest) and vault.has(old.readings):
            marked[hand_in.key] = replace(old, hand_in=hand_in)
    new = [hand_in for hand_in in found if hand_in.key not in marked]
    if run.workers:
        run.workers.grow_to(min(jobs, len(new)))
    # A file that hung or crashed a worker comes back with a refusal. So its basis differs, and it is retried.
    for each in run.mark(new, pointers):
        marked[each.key] = replace(each, basis=basis_of(each.hand_in, pointers, manifest))
    return tuple(marked[hand_in.key] for hand_in in found)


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


def _work_in(order: Order, roster: Roster | None) -> list[HandIn]:
    """The results, the rubrics and the roster may lie among the students' files, and are not graded."""
    rubrics = [order.rubrics, *course_files(order.rubrics)] if order.rubrics else []
    skipped = {path.resolve() for path in (order.folder, order.roster, *rubrics) if path}
    vault = vault_of(order.folder)
    sources = Finder(vault, skipped).in_paths(order.inputs)
    if found := hand_ins(sources, vault, Matcher(roster).has if roster else None):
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


def rubrics_name(rubrics: Path) -> str | None:
    """`Manifest.rubrics` for the course as it is now. None if the folder has no rubrics."""
    files = [(path.relative_to(rubrics).as_posix(), path.read_bytes()) for path in course_files(rubrics)]
    return f"rubrics-{digest_of(repr(files).encode())[:12]}" if files else None


def _kept_rubrics(rubrics: Path, folder: Path) -> str | None:
    """Copy the course, so that a review or an export works from the rubrics that gave these marks."""
    name = rubrics_name(rubrics)
    for path in course_files(rubrics):
        save(folder / RECORD / str(name) / path.relative_to(rubrics), path.read_bytes())
    return name


def _sweep(folder: Path, ledger: Ledger) -> None:
    """Remove what only earlier runs used."""
    vault_of(folder).keep_only(set(_digests(ledger)))
    with locked(folder, "overrides"):  # Drafts are left behind only by a process that was killed.
        for draft in (*folder.glob(".*-*.part"), *folder.glob("reports/.*-*.part")):
            draft.unlink(missing_ok=True)
    for copy in (folder / RECORD).glob("rubrics-" + "[0-9a-f]" * 12):
        if copy.name != ledger.manifest.rubrics:
            shutil.rmtree(copy, ignore_errors=True)


def _digests(ledger: Ledger) -> Iterator[str]:
    if ledger.manifest.roster:
        yield ledger.manifest.roster.digest
    yield from (each.readings for each in ledger.manifest.compared.values())
    for entry in ledger.entries:
        yield from (entry.automatic.digest, entry.final.digest, entry.readings)
        yield from (file.digest for file in entry.hand_in.files)
