"""A student's feedback files, under the names that their platform takes back."""

import io
import zipfile
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import PurePosixPath
from typing import Literal

from grader.classroom import tasks
from grader.classroom.intake.handins import file_name
from grader.classroom.intake.platforms import brightspace_folder
from grader.classroom.ledger.book import Ledger
from grader.classroom.ledger.entries import Entry
from grader.classroom.people.roster import Member
from grader.classroom.records import File
from grader.classroom.running import Run
from grader.errors import GraderError

Form = Literal["html", "pdf", "workbook"]
FORMS: tuple[Form, ...] = ("html", "pdf", "workbook")


@dataclass(frozen=True)
class Feedback:
    files: dict[str, bytes]
    """By path in the zip."""
    note: str = ""


def feedback_for(run: Run, ledger: Ledger, entry: Entry, members: Sequence[Member], form: Form) -> Feedback:
    goes_to_sender = entry.hand_in.platform in ("canvas", "brightspace") or (
        entry.hand_in.platform == "moodle" and not any(member.is_participant for member in members)
    )
    if goes_to_sender and ledger.register.came_from_another(entry):
        return Feedback(
            {}, f"Another student sent this work, and would get its feedback. Send {entry.report}."
        )
    ledger.stored(entry)
    try:
        if entry.hand_in.platform == "canvas":
            return _for_canvas(run, entry)
        files = _in_form(run, entry, form)
    except GraderError as error:
        return Feedback({}, f"No feedback file could be made. {error}")
    return Feedback({start + name: data for start in _starts(entry, members) for name, data in files.items()})


def _starts(entry: Entry, members: Sequence[Member]) -> list[str]:
    """What goes before a file's own name."""
    hand_in = entry.hand_in
    # A Moodle team's folder would reach nobody, or the wrong student, so each member gets one.
    people = [(member.name or hand_in.name, member.id) for member in members if member.is_participant]
    if people or hand_in.platform == "moodle":
        return [_moodle_folder(name, id) for name, id in people or [(hand_in.name, hand_in.id)]]
    if hand_in.platform == "brightspace":
        return [brightspace_folder(hand_in.files[0].entry) + "/"]
    return [f"{file_name(entry.final.student.id) if entry.belongs_to else entry.key}-"]


def _moodle_folder(name: str, id: str) -> str:
    """The last underscore suits Moodle before 4.1 as well as after."""
    kept = "".join(" " if letter in '_/\\:*?"<>|' or not letter.isprintable() else letter for letter in name)
    return f"{kept.strip('.~ ') or 'Participant'}_{id if id.isdigit() else 0}_assignsubmission_file_/"


def _in_form(run: Run, entry: Entry, form: Form) -> dict[str, bytes]:
    sources = _sources(entry)
    if form == "workbook" and sources and all(file.is_spreadsheet for file, _ in sources):
        marked = [_annotated(run, entry, file, experiments) for file, experiments in sources]
        return {
            f"feedback{f'-{number}' if number > 1 else ''}{suffix}": content
            for number, (content, suffix) in enumerate(marked, start=1)
        }
    pdf = form == "pdf"
    return {"feedback.pdf" if pdf else "feedback.html": _report(run, entry, pdf=pdf)}


def _for_canvas(run: Run, entry: Entry) -> Feedback:
    """Canvas shows a returned file under the name of the student's own, so it has to be of the same kind."""
    files, note = {}, ""
    for file, experiments in _sources(entry) or [(entry.hand_in.files[0], [])]:
        path = PurePosixPath(file.entry)
        if path.name != file.name:  # It came in the student's own zip.
            files[path.name] = _zipped(_in_form(run, entry, "html") | _in_form(run, entry, "workbook"))
        elif path.suffix.lower() == ".pdf":
            files[path.name] = _report(run, entry, pdf=True)
        elif file.is_spreadsheet and not file.refusal:
            files[path.name], suffix = _annotated(run, entry, file, experiments)
            if suffix != path.suffix.lower():
                note = f"Canvas will show a {suffix} file under the name {path.name}; Excel may warn of that."
        else:
            note = f"Canvas can take no feedback file in place of {path.name}. Attach {entry.report} by hand."
    return Feedback({_not_a_link(name): content for name, content in files.items()}, note)


def _not_a_link(name: str) -> str:
    """Canvas ignores a file whose last field starts with `link`. It goes by the numbers, not by the rest."""
    start, _, last = name.rpartition("_")
    return f"{start}_feedback-{last}" if last.startswith("link") else name


def _sources(entry: Entry) -> list[tuple[File, list[str]]]:
    """The files that were graded, each with its experiments."""
    if not entry.automatic.outcomes:
        return []
    first = min(entry.origins.values(), default=0)
    held: dict[int, list[str]] = {}
    for outcome in entry.final.outcomes:
        held.setdefault(entry.origins.get(outcome.experiment, first), []).append(outcome.experiment)
    return [(entry.hand_in.files[place], experiments) for place, experiments in sorted(held.items())]


def _report(run: Run, entry: Entry, *, pdf: bool) -> bytes:
    return run.call(partial(tasks.render, run.setting, entry.final.digest, pdf=pdf))


def _annotated(run: Run, entry: Entry, file: File, experiments: list[str]) -> tuple[bytes, str]:
    return run.call(partial(tasks.annotate, run.setting, entry.final.digest, file, experiments))


def _zipped(files: dict[str, bytes]) -> bytes:
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, data in files.items():
            # With no date, the same feedback is the same file.
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)
    return stream.getvalue()
