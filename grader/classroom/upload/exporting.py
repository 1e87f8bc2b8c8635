"""Exporting a run: the platform's gradebook filled in, the feedback zip, and the list of work held back."""

import math
import os
import re
from dataclasses import dataclass
from importlib import metadata
from pathlib import Path

from grader.classroom.folder import ResultsFolder
from grader.classroom.ledger.book import Ledger
from grader.classroom.ledger.sources import Sources
from grader.classroom.people.roster import Roster, is_workbook, parse_roster
from grader.classroom.publishing.overview import rig_warnings
from grader.classroom.publishing.published import load_published
from grader.classroom.running import Progress, quietly
from grader.classroom.tables import csv_bytes, heading_key, read_bytes
from grader.classroom.upload.columns import assignment_column, upload_file
from grader.classroom.upload.feedback import FORMS, Form
from grader.classroom.upload.mail_merge import write_mail_merge
from grader.classroom.upload.plan import Plan
from grader.classroom.upload.zips import FEEDBACK_ZIP, write_feedback
from grader.errors import GraderError
from grader.results import Student
from grader.saving import save
from rubrics import Course

HELD_BACK = "held-back.csv"

_OLDEST_TYPST = (0, 13, 1)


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
    """In the gradebook, with nothing handed in. The upload leaves them alone."""
    notes: tuple[str, ...] = ()
    feedback_count: int = 0
    """The students who have a file in `feedback`."""
    changed_feedback: Path | None = None
    """After an earlier export, a zip of just the feedback that is new or has changed, if there is any."""
    mail_merge: Path | None = None
    """With no platform, a table of each student's address, mark and report."""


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
    ledger = results.ledger
    _check(feedback, points, experiment, ledger.course)
    roster = _gradebook(Path(gradebook)) if gradebook else _roster_as_gradebook(results)
    first_entry = ledger.manifest.marked[0].hand_in.files[0].entry
    target = assignment_column(roster, column, points, Path(first_entry).name) if roster else None
    into = Path(out) if out else Path(folder) / "upload"
    filled = into / f"grades{Path(roster.table.name).suffix or '.csv'}" if roster else None
    if filled and gradebook and filled.resolve() == Path(gradebook).resolve():
        raise GraderError(
            f"{filled} would be written over. Give the platform's own export, or another --out."
        )
    notes = _publish(results)
    if gradebook:
        given = ledger.sources
        ledger = Ledger(
            Sources(given.manifest, given.course, given.vault, given.roster, roster), ledger.overrides
        )
    plan = Plan(ledger, roster, target, experiment)
    zips = write_feedback(into, results.run(ledger), ledger, plan.feedback, feedback, progress or quietly)
    served = [
        each for each in plan.released if each.counted and all(e.key in zips.keys for e in each.counted)
    ]
    pdf = feedback == "pdf"
    table = write_mail_merge(into, results.run(ledger), ledger, plan.released, pdf, progress or quietly)
    if roster and target and filled:
        save(filled, data := upload_file(roster, target, plan.marks))
        if roster.platform == "brightspace" and _has_names(roster):  # Programs may look for this name.
            save(filled.with_stem("grades-without-names"), data)
    save(into / HELD_BACK, csv_bytes(plan.left_out()))
    return Exported(
        gradebook=filled,
        feedback=into / FEEDBACK_ZIP,
        held_back=into / HELD_BACK,
        count=len(plan.marks) if roster else len(plan.released if table else served),
        held=tuple((entry.final.student, reason) for entry, reason in plan.held),
        missing=tuple(student for student, _ in plan.missing),
        notes=(*rig_warnings(ledger), *map(str, ledger.notices), *notes, *plan.notes, *zips.notes),
        feedback_count=len(served),
        changed_feedback=zips.changed,
        mail_merge=table,
    )


def _publish(results: ResultsFolder) -> list[str]:
    """Bring the folder's own files up to date, and give any notes on that. The upload needs none of them."""
    notes = []
    try:
        results.publish()
    except GraderError as error:
        notes.append(f"{error} The files to upload are up to date all the same.")
    return notes + [f"A mark has moved. {move}." for move in load_published(results.path).corrected]


def _check(feedback: str, points: float | None, experiment: str | None, course: Course) -> None:
    if feedback not in FORMS:
        raise GraderError(f"The forms of feedback are {', '.join(FORMS)}.")
    if feedback == "pdf" and _typst_version() < _OLDEST_TYPST:
        raise GraderError("PDF feedback needs the package typst, 0.13.1 or later: pip install -U typst")
    if points is not None and not (math.isfinite(points) and points > 0):
        raise GraderError("The assignment's points must be more than 0.")
    if experiment:
        course.rubric(experiment)


def _typst_version() -> tuple[int, ...]:
    try:
        return tuple(map(int, re.findall(r"\d+", metadata.version("typst"))))
    except metadata.PackageNotFoundError:
        return ()


def _gradebook(path: Path) -> Roster:
    data = read_bytes(path)
    if is_workbook(data):
        raise GraderError(f"{path} is a workbook. Export the gradebook from the platform again, as CSV.")
    return parse_roster(data, path.name)


def _roster_as_gradebook(results: ResultsFolder) -> Roster | None:
    kept, roster = results.ledger.manifest.roster, results.ledger.sources.roster
    return roster if kept and roster and roster.platform and not is_workbook(results.content(kept)) else None


def _has_names(roster: Roster) -> bool:
    keys = map(heading_key, roster.table.rows[roster.header or 0])
    return not {"firstname", "lastname", "email"}.isdisjoint(keys)
