"""Whose marks differ from those of the run before, and why."""

from collections import Counter

from grader.classroom.records import Entry, Manifest, Move


def moves(earlier: Manifest, now: Manifest) -> tuple[Move, ...]:
    by_key = {entry.key: entry for entry in now.entries}
    # Work that is handed in again may come under another file name.
    uses = Counter(entry.final.student.id for entry in now.entries)
    by_id = {entry.final.student.id: entry for entry in now.entries if uses[entry.final.student.id] == 1}
    found = []
    for old in earlier.entries:
        new = by_key.get(old.key) or by_id.get(old.final.student.id)
        before, after = old.final.mark, new.final.mark if new else "no mark"
        if before != after:
            student = (new or old).final.student
            found.append(
                Move(student=student, before=before, after=after, cause=_cause(old, new, earlier, now))
            )
    return tuple(found)


def _cause(old: Entry, new: Entry | None, earlier: Manifest, now: Manifest) -> str:
    if new is None:
        return "the work is not among these files"
    if old.automatic.fingerprint != new.automatic.fingerprint:
        return "the work changed"
    # An unreadable file has no automatic mark, yet a person's mark for it is out of the rubric's total.
    is_rescaled = old.final.outcomes and new.final.outcomes and old.final.out_of != new.final.out_of
    if old.automatic.mark == new.automatic.mark and not (is_rescaled and earlier.rubrics != now.rubrics):
        return "overrides.csv changed"
    return (
        "the rubric changed" if earlier.rubrics != now.rubrics else "the work was read or marked differently"
    )
