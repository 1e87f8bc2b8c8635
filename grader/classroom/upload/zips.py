"""The feedback zips: one with everybody's, and one with what has changed since the last export.

Canvas adds a comment for every file that it is sent, even one that the student already has.
"""

import zipfile
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import datetime
from pathlib import Path
from typing import Literal

from pydantic import TypeAdapter

from grader.classroom.ledger.book import Ledger
from grader.classroom.ledger.entries import Entry
from grader.classroom.people.roster import Member
from grader.classroom.records import RECORD, known_as
from grader.classroom.running import Progress, Run, start_workers, usable_cores
from grader.classroom.upload.feedback import Feedback, Form, feedback_for
from grader.classroom.vault import digest_of
from grader.saving import replacing, save

FEEDBACK_ZIP = "feedback.zip"
CHANGED_ZIP = "feedback-changed.zip"
EXPORTED = RECORD / "exported.json"


@dataclass
class Zips:
    keys: set[str] = field(default_factory=set)
    """Of the hand-ins that have feedback."""
    changed: Path | None = None
    notes: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class _Exported:
    """The feedback that earlier exports have made."""

    format: Literal[1]
    when: datetime
    files: dict[str, str]
    """By its name in the zip, the digest of each file's latest version."""


def write_feedback(
    into: Path,
    run: Run,
    ledger: Ledger,
    released: Sequence[tuple[Entry, list[Member]]],
    form: Form,
    progress: Progress,
) -> Zips:
    zips, files = Zips(), {}
    with (
        start_workers(min(usable_cores(), len(released)), run.setting) as workers,
        replacing(into / FEEDBACK_ZIP) as stream,
        zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive,
    ):
        run = replace(run, workers=workers, progress=progress)

        def make(release: tuple[Entry, list[Member]]) -> tuple[Entry, Feedback]:
            return release[0], feedback_for(run, ledger, *release, form)

        for entry, made in run.each("Writing feedback", make, released):
            for name, data in made.files.items():
                if (
                    name in files
                ):  # A student with several hand-ins has one folder, or one name, for them all.
                    start, _, end = name.rpartition("feedback")
                    name = f"{start}{entry.key}-feedback{end}"
                archive.writestr(name, data)
                files[name] = digest_of(data)
                zips.keys.add(entry.key)
            zips.notes += [f"{known_as(entry.final.student)}: {made.note}"] if made.note else []
    _write_changed(into, run.folder, files, zips)
    return zips


def _write_changed(into: Path, folder: Path, files: dict[str, str], zips: Zips) -> None:
    adapter, earlier = TypeAdapter(_Exported), None
    with suppress(OSError, ValueError):
        earlier = adapter.validate_json((folder / EXPORTED).read_bytes())
    known = earlier.files if earlier else {}
    changed = [name for name, digest in files.items() if known.get(name) != digest]
    if earlier and changed:
        zips.changed = into / CHANGED_ZIP
        with (
            zipfile.ZipFile(into / FEEDBACK_ZIP) as whole,
            replacing(zips.changed) as stream,
            zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive,
        ):
            for name in changed:
                archive.writestr(name, whole.read(name))
        zips.notes.append(
            f"If you uploaded the feedback exported on {earlier.when:%d %B at %H:%M}, upload {zips.changed} "
            f"this time. It has just the files that are new or have changed: {len(changed)} of {len(files)}."
        )
    else:
        (into / CHANGED_ZIP).unlink(missing_ok=True)
    if earlier and files and not changed:
        zips.notes.append(f"No feedback has changed since the export of {earlier.when:%d %B at %H:%M}.")
    if changed:
        save(folder / EXPORTED, adapter.dump_json(_Exported(1, datetime.now(), known | files)))
