"""From a posted form to overrides.csv, without undoing what another tab has saved.

A form sends each field with what it showed when it was drawn: `points` with `was-points`. Only a field that
differs is written, and only if overrides.csv still holds what the form showed.
"""

import zlib
from collections.abc import Mapping

from grader.classroom.folder import ResultsFolder
from grader.classroom.ledger.accounts import contenders
from grader.classroom.ledger.book import Ledger
from grader.classroom.ledger.decisions import Decision, Target
from grader.classroom.ledger.entries import Entry
from grader.classroom.ledger.rows import Change
from grader.classroom.records import known_as
from grader.classroom.tables import decimal
from grader.errors import GraderError

_FIELDS = {"points": "mark", "comment": "comment", "reviewed": "review", "belongs_to": "student"}
"""With the word that a message uses for each."""


class ConflictError(GraderError):
    """The page is out of date."""


def anchor(target: Target) -> str:
    """An id for the target's form."""
    return f"mark-{zlib.crc32(repr(tuple(target)).encode()):08x}"


def target_in(form: Mapping[str, str]) -> Target:
    trial = form.get("trial", "")
    where = form.get("experiment", ""), form.get("step", "")
    if trial == "average":
        return Target(*where, "average")
    return Target(*where, int(trial) if trial.isdecimal() and len(trial) < 10 else None)


def as_fields(decision: Decision) -> dict[str, str]:
    """A decision as its form shows it."""
    return {
        "points": _points_text(decision.points),
        "comment": _tidy("comment", decision.comment),
        "reviewed": "yes" * decision.reviewed,
        "belongs_to": decision.belongs_to,
    }


def save(folder: ResultsFolder, key: str, form: Mapping[str, str]) -> None:
    """Save the fields that the form changed. One that was changed elsewhere is left, and raises an error."""
    entry, target = current(folder.ledger, key, form), target_in(form)
    was = {name: _tidy(name, form[f"was-{name}"]) for name in _FIELDS if f"was-{name}" in form}
    wanted = {name: text for name in was if (text := _tidy(name, form.get(name, ""))) != was[name]}
    now = as_fields(entry.decision(target))
    clashes = [name for name, text in wanted.items() if now[name] not in (was[name], text)]
    if free := {name: _value(name, text) for name, text in wanted.items() if name not in clashes}:
        what = " and ".join(_FIELDS[name] for name in free)
        about = f" on {target.step}" if target.step else ""
        folder.change([Change(key, target, free)], f"the {what}{about} for {name_of(entry)}")
    if clashes:
        said = []
        for name in clashes:
            theirs, yours = (f"“{text}”" if text else "blank" for text in (now[name], wanted[name]))
            said.append(
                f"The {_FIELDS[name]} for {known_as(entry.final.student)} was changed elsewhere, "
                f"and is now {theirs}. Yours, {yours}, has not replaced it."
            )
        raise ConflictError(" ".join(said))


def confirm(folder: ResultsFolder, key: str, form: Mapping[str, str]) -> None:
    """Let the changes that were made to an earlier file stand for this one."""
    entry = current(folder.ledger, key, form)
    stale = [Change(key, target) for target, decision in entry.decisions.items() if decision.made_on]
    folder.change(stale, f"confirming the marks for {name_of(entry)}")


def choose(folder: ResultsFolder, key: str, form: Mapping[str, str]) -> None:
    """Make this the hand-in that counts, of those of its student that hold the same experiment."""
    ledger = folder.ledger
    entry = current(ledger, key, form)
    names = {outcome.experiment for outcome in entry.automatic.outcomes} | set(contenders([entry]))
    changes = [
        Change(other.key, Target(), {"reviewed": other.key == key})
        for account in ledger.accounts_with(key)
        for other in account.entries
        if other.key == key or (other.decision(Target()).reviewed and names & set(contenders([other])))
    ]
    folder.change(changes, f"counting {entry.final.file} for {name_of(entry)}")


def undo(folder: ResultsFolder, form: Mapping[str, str]) -> str:
    """Take an action back. Gives a warning about the students whom that leaves as they are."""
    kept, ledger = folder.undo(form.get("action", "")), folder.ledger
    names = [name_of(ledger.entry(key)) for key in kept if key in ledger.sources.marked]
    return f"These were changed afterwards, and are left as they are: {', '.join(names)}." if names else ""


def current(ledger: Ledger, key: str, form: Mapping[str, str]) -> Entry:
    """The hand-in, if it is still the version that the form was drawn for."""
    entry = ledger.entry(key)
    if form.get("fingerprint", "") != entry.automatic.fingerprint:
        who = known_as(entry.final.student)
        raise GraderError(f"{who} has been graded on another file since this page was opened. Reload it.")
    return entry


def name_of(entry: Entry) -> str:
    return entry.final.student.name or entry.final.student.id


def _points_text(points: float | None) -> str:
    return "" if points is None else f"{points:.6f}".rstrip("0").rstrip(".")


def _tidy(name: str, text: str) -> str:
    text = "\n".join(text.replace("\0", "").strip().splitlines())
    if name != "points" or not text:
        return text
    if (points := decimal(text)) is None or points >= 1e6:
        raise GraderError(f"'{text[:40]}' is not a mark. Give a number from 0 up, such as 2.5.")
    return _points_text(points)


def _value(name: str, text: str) -> object:
    return decimal(text) if name == "points" else bool(text) if name == "reviewed" else text
