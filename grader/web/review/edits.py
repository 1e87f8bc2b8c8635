"""From a posted form to overrides.csv, without undoing what another tab has saved.

A form sends each field with what it showed when it was drawn: `points` with `was-points`. Only a field that
differs is written, and only if overrides.csv still holds what the form showed.
"""

import zlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from grader.classroom.folder import Change, ResultsFolder
from grader.classroom.locking import locked
from grader.classroom.overrides import Override
from grader.classroom.records import Entry, known_as
from grader.classroom.tables import decimal
from grader.errors import GraderError

_FIELDS = {"points": "mark", "comment": "comment", "reviewed": "review", "belongs_to": "student"}
"""With the word that a message uses for each."""


class ConflictError(GraderError):
    """The page is out of date."""


class Target(NamedTuple):
    """What a row of overrides.csv is about. With nothing given, the whole hand-in."""

    experiment: str = ""
    step: str = ""
    trial: int | Literal["average"] | None = None

    @property
    def anchor(self) -> str:
        """An id for its form."""
        return f"mark-{zlib.crc32(repr(tuple(self)).encode()):08x}"


@dataclass(frozen=True)
class Edit:
    key: str
    target: Target
    fingerprint: str
    """Of the work that the page showed."""
    was: Mapping[str, str]
    wanted: Mapping[str, str]
    """Only the fields that were changed."""


def target_in(form: Mapping[str, str]) -> Target:
    trial = form.get("trial", "")
    where = form.get("experiment", ""), form.get("step", "")
    if trial == "average":
        return Target(*where, "average")
    return Target(*where, int(trial) if trial.isdecimal() and len(trial) < 10 else None)


def edit_in(form: Mapping[str, str], key: str, target: Target, prefix: str = "") -> Edit:
    names = [name for name in _FIELDS if f"{prefix}was-{name}" in form]
    was = {name: _tidy(name, form[f"{prefix}was-{name}"]) for name in names}
    now = {name: _tidy(name, form.get(prefix + name, "")) for name in names}
    wanted = {name: text for name, text in now.items() if text != was[name]}
    return Edit(key, target, form.get(f"{prefix}fingerprint", ""), was, wanted)


def target_of(override: Override, entry: Entry) -> Target:
    """With one experiment in the work, a row written by hand need not have named it."""
    names = [outcome.experiment for outcome in entry.final.outcomes]
    says_a_mark = override.step or override.points is not None or override.comment
    implied = names[0] if len(names) == 1 and says_a_mark and not override.reviewed else ""
    return Target(override.experiment or implied, override.step, override.trial)


def said_of(folder: ResultsFolder, key: str) -> dict[Target, dict[str, str]]:
    """What overrides.csv says of a hand-in, as the forms show it. A blank field is left out."""
    entry = folder.entry(key)
    said: dict[Target, dict[str, str]] = {}
    for override in folder.overrides(key):
        marks = {"points": points_text(override.points), "comment": _tidy("comment", override.comment)}
        settled = {"reviewed": "yes" * override.reviewed, "belongs_to": override.belongs_to}
        written = Target(override.experiment, override.step, override.trial)
        for target, fields in ((target_of(override, entry), marks), (written, settled)):
            if given := {name: text for name, text in fields.items() if text}:
                said.setdefault(target, {}).update(given)
    return said


def points_text(points: float | None) -> str:
    return "" if points is None else f"{points:.6f}".rstrip("0").rstrip(".")


def save(folder: ResultsFolder, edits: Sequence[Edit]) -> str:
    """Save all of the edits or none. Gives a warning if they are saved but another file could not follow."""
    edits = [edit for edit in edits if edit.wanted]
    if not edits:
        return ""
    with locked(folder.path, "review"):
        for edit in edits:
            _require_current(folder, edit)
        try:
            folder.change(map(_change, edits))
        except GraderError as error:
            if not all(edit.wanted.items() <= _now(folder, edit).items() for edit in edits):
                raise
            return f"Saved, but the gradebook and reports will follow only with the next change. {error}"
    return ""


def confirm(folder: ResultsFolder, key: str, fingerprint: str) -> None:
    """Let the changes that were made to an earlier file stand for the one with this fingerprint."""
    with locked(folder.path, "review"):
        _require_current(folder, Edit(key, Target(), fingerprint, {}, {}))
        folder.change(_change(Edit(key, target, fingerprint, {}, {})) for target in said_of(folder, key))


def _tidy(name: str, text: str) -> str:
    text = "\n".join(text.replace("\0", "").strip().splitlines())
    if name != "points" or not text:
        return text
    if (points := decimal(text)) is None or points >= 1e6:
        raise GraderError(f"'{text[:40]}' is not a mark. Give a number from 0 up, such as 2.5.")
    return points_text(points)


def _now(folder: ResultsFolder, edit: Edit) -> dict[str, str]:
    return dict.fromkeys(_FIELDS, "") | said_of(folder, edit.key).get(edit.target, {})


def _require_current(folder: ResultsFolder, edit: Edit) -> None:
    entry = folder.entry(edit.key)
    who = known_as(entry.final.student)
    if edit.fingerprint != entry.automatic.fingerprint:
        raise GraderError(f"{who} has been graded on another file since this page was opened. Reload it.")
    now = _now(folder, edit)
    for name, wanted in edit.wanted.items():
        if now[name] not in (edit.was[name], wanted):
            theirs, yours = (f"“{text}”" if text else "blank" for text in (now[name], wanted))
            raise ConflictError(
                f"The {_FIELDS[name]} for {who} was changed elsewhere, and is now {theirs}. "
                f"Yours, {yours}, has not replaced it."
            )


def _change(edit: Edit) -> Change:
    fields: dict[str, Any] = dict(edit.wanted)
    if "points" in fields:
        fields["points"] = decimal(fields["points"])
    if "reviewed" in fields:
        fields["reviewed"] = bool(fields["reviewed"])
    return Change(key=edit.key, **edit.target._asdict(), **fields)
