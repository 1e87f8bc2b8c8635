"""Whose marks differ from those that the folder last showed, and why."""

from collections import Counter

from grader.classroom.ledger.applying import scored
from grader.classroom.ledger.book import Ledger
from grader.classroom.ledger.entries import Entry
from grader.classroom.publishing.published import Move, Published, Shown

CORRECTED = "a mark for a whole experiment is now out of its manual items too"


def moves(earlier: Published, ledger: Ledger) -> tuple[Move, ...]:
    by_key = {entry.key: entry for entry in ledger.entries}
    # Work that is handed in again may come under another file name.
    uses = Counter(entry.final.student.id for entry in ledger.entries)
    by_id = {entry.final.student.id: entry for entry in ledger.entries if uses[entry.final.student.id] == 1}
    found = []
    for key, old in earlier.shown.items():
        new = by_key.get(key) or by_id.get(old.student.id)
        after = new.final.mark if new else "no mark"
        if old.mark != after:
            student, cause = new.final.student if new else old.student, _cause(old, new, earlier, ledger)
            found.append(Move(student=student, before=old.mark, after=after, cause=cause))
    return tuple(found)


def _cause(old: Shown, new: Entry | None, earlier: Published, ledger: Ledger) -> str:
    if new is None:
        return "the work is not among these files"
    if old.fingerprint != new.automatic.fingerprint:
        return "the work changed"
    # An unreadable file has no automatic mark, yet a person's mark for it is out of the rubric's total.
    is_rescaled = old.out_of and new.final.out_of and old.out_of != new.final.out_of
    is_remarked = old.automatic != new.automatic.mark
    if earlier.rubrics != ledger.manifest.rubrics and (is_remarked or is_rescaled):
        return "the rubric changed"
    if is_rescaled and not earlier.code and scored(new.decisions):
        return CORRECTED
    return "the work was read or marked differently" if is_remarked else "overrides.csv changed"
