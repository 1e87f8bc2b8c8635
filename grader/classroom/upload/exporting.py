"""Exporting a run: the platform's gradebook filled in, the feedback zip, and the list of work held back."""

import math
import os
import zipfile
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path

from grader.classroom.folder import ResultsFolder
from grader.classroom.people.roster import Member, Roster, is_workbook, parse_roster
from grader.classroom.publishing.overview import rig_warnings
from grader.classroom.records import Entry, known_as
from grader.classroom.running import (
    Progress,
    Run,
    quietly,
    roster_of,
    setting_of,
    start_workers,
    usable_cores,
)
from grader.classroom.tables import csv_bytes, heading_key, read_bytes
from grader.classroom.upload.columns import assignment_column
from grader.classroom.upload.feedback import FORMS, Feedback, Form, feedback_for
from grader.classroom.upload.plan import Plan
from grader.errors import GraderError
from grader.results import Student
from grader.saving import replacing, save
from rubrics import Course

FEEDBACK_ZIP = "feedback.zip"
HELD_BACK = "held-back.csv"


@dataclass(frozen=True, kw_only=True)
class Exported:
    """What `export` wrote."""

    gradebook: Path | None
    """None if there was no gradebook to fill in."""
    feedback: Path
    held_back: Path
    count: int
    """The students whose marks, or with no gradebook whose feedback, can be uploaded."""
    held: tuple[tuple[Student, str], ...] = ()
    """Each with the reason."""
    missing: tuple[Student, ...] = ()
    """In the gradebook, with nothing handed in. Their cells are as they were."""
    notes: tuple[str, ...] = ()


def export(
    folder: str | os.PathLike[str],
    gradebook: str | os.PathLike[str] | None = None,
    *,
    out: str | os.PathLike[str] | None = None,
    column: str | None = None,
    points: float | None = None,
    experiment: str | None = None,
    feedback: Form = "html",
    progress: Progress | None = None,
) -> Exported:
    """Write the files to upload for the results in `folder`, after applying its overrides.csv.

    `gradebook` is the platform's export, by default the roster that the run was given. `column` names the
    assignment if it has several, and `points` is its worth if it does not say. With `experiment`, only that
    one makes up the mark. Canvas always gets the workbook form of feedback. `out` is by default `upload`
    inside `folder`. Raises GraderError for a wrong call.
    """
    results = ResultsFolder(folder)
    _check(feedback, points, experiment, results.course)
    roster = _gradebook(Path(gradebook)) if gradebook else _roster_as_gradebook(results)
    first_entry = results.entries[0].hand_in.files[0].entry
    target = assignment_column(roster, column, points, Path(first_entry).name) if roster else None
    into = Path(out) if out else Path(folder) / "upload"
    filled = into / f"grades{Path(roster.table.name).suffix or '.csv'}" if roster else None
    if filled and gradebook and filled.resolve() == Path(gradebook).resolve():
        raise GraderError(
            f"{filled} would be written over. Give the platform's own export, or another --out."
        )
    results.refresh()
    plan = Plan(results.manifest, roster, target, experiment)
    notes = _write_feedback(into / FEEDBACK_ZIP, plan, results, feedback, progress or quietly)
    if roster and filled:
        save(filled, roster.table.edited(plan.cells))
        notes += _without_names(filled, roster, plan.cells)
    save(into / HELD_BACK, csv_bytes(plan.left_out()))
    return Exported(
        gradebook=filled,
        feedback=into / FEEDBACK_ZIP,
        held_back=into / HELD_BACK,
        count=len(plan.cells) if roster else len(plan.released),
        held=tuple((entry.final.student, reason) for entry, reason in plan.held),
        missing=tuple(plan.missing),
        notes=(
            *rig_warnings(results.manifest, results.course),
            *results.manifest.notices,
            *plan.notes,
            *notes,
        ),
    )


def _check(feedback: str, points: float | None, experiment: str | None, course: Course) -> None:
    if feedback not in FORMS:
        raise GraderError(f"The forms of feedback are {', '.join(FORMS)}.")
    if feedback == "pdf" and not find_spec("typst"):
        raise GraderError("PDF feedback needs one more package: pip install typst")
    if points is not None and not (math.isfinite(points) and points > 0):
        raise GraderError("The assignment's points must be more than 0.")
    if experiment:
        course.rubric(experiment)


def _gradebook(path: Path) -> Roster:
    data = read_bytes(path)
    if is_workbook(data):
        raise GraderError(f"{path} is a workbook. Export the gradebook from the platform again, as CSV.")
    return parse_roster(data, path.name)


def _roster_as_gradebook(results: ResultsFolder) -> Roster | None:
    kept, roster = results.manifest.roster, roster_of(results.path, results.manifest)
    return roster if kept and roster and roster.platform and not is_workbook(results.content(kept)) else None


def _write_feedback(
    path: Path, plan: Plan, results: ResultsFolder, form: Form, progress: Progress
) -> list[str]:
    setting, released, notes = setting_of(results.path, results.manifest), list(plan.released.values()), []
    with (
        start_workers(min(usable_cores(), len(released)), setting) as workers,
        replacing(path) as stream,
        zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive,
    ):
        run = Run(results.path, results.course, setting, workers, progress)

        def make(release: tuple[Entry, list[Member]]) -> tuple[Entry, Feedback]:
            return release[0], feedback_for(run, *release, form)

        for entry, made in run.each("Writing feedback", make, released):
            for name, data in made.files.items():
                # A student with several hand-ins has one folder for them all.
                taken = name in archive.NameToInfo
                archive.writestr(name.replace("/feedback", f"/{entry.key}-feedback") if taken else name, data)
            notes += [f"{known_as(entry.final.student)}: {made.note}"] if made.note else []
    return notes


def _without_names(filled: Path, roster: Roster, cells: dict[tuple[int, int], str]) -> list[str]:
    """Brightspace's help asks for an import without names, but they are needed to match its downloads."""
    keys = [heading_key(heading) for heading in roster.table.rows[roster.header or 0]]
    names = [place for place, key in enumerate(keys) if key in ("firstname", "lastname", "email")]
    if roster.platform != "brightspace" or not names:
        return []
    path = filled.with_stem("grades-without-names")
    save(path, roster.table.edited(cells, without=names))
    return [f"If Brightspace objects to the columns of names, import {path} instead."]
