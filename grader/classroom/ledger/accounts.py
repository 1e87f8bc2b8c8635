"""One student's marks: for each experiment, the hand-in that counts, its points, and why it is held."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from grader.classroom.ledger.comparing import Comparison
from grader.classroom.ledger.decisions import Target
from grader.classroom.ledger.entries import Entry, Hold
from grader.classroom.people.roster import Member
from grader.results import Student
from reference.notation import listing


@dataclass(frozen=True)
class Mark:
    entry: Entry
    """The hand-in that counts."""
    score: float
    out_of: float
    holds: tuple[Hold, ...]


@dataclass(frozen=True, kw_only=True)
class Account:
    student: Student
    member: Member | None
    """None for a student who is not on the class list, or when there is no list."""
    entries: tuple[Entry, ...] = ()
    """All that they handed in, whether it counts or not."""
    marks: Mapping[str, Mark] = field(default_factory=dict)
    """By experiment."""
    holds: tuple[Hold, ...] = ()

    @property
    def score(self) -> float:
        return sum(mark.score for mark in self.marks.values())

    @property
    def out_of(self) -> float:
        return sum(mark.out_of for mark in self.marks.values())

    @property
    def counted(self) -> list[Entry]:
        """The hand-ins that give the marks."""
        return list({mark.entry.key: mark.entry for mark in self.marks.values()}.values())

    def only(self, experiment: str) -> "Account":
        """The account as if the course had no other experiment."""
        marks = {name: mark for name, mark in self.marks.items() if name == experiment}
        return replace(self, marks=marks, holds=_about(experiment, self.holds))


def contenders(entries: Sequence[Entry]) -> dict[str, list[Entry]]:
    """By experiment, those of a student's hand-ins that may count for it. A person chooses by reviewing one.

    A review that was there before a rival came is on the rival too, and so chooses neither.
    """
    found: dict[str, list[Entry]] = defaultdict(list)
    for entry in entries:
        for outcome in entry.final.outcomes:
            found[outcome.experiment].append(entry)
    for experiment, rivals in found.items():
        seen = [entry for entry in rivals if entry.decision(Target()).reviewed]
        if len(seen) == 1 and seen[0].reviewed:
            found[experiment] = seen
    return found


def account_of(owner: Member | str, entries: Sequence[Entry], comparison: Comparison) -> Account:
    """`entries` have their own holds. Of rivals that nobody has chosen between, the best is shown."""
    member = owner if isinstance(owner, Member) else None
    student = Student(member.name, member.id) if member else entries[0].final.student
    rivals = contenders(entries)
    in_play = {entry.key for found in rivals.values() for entry in found}
    holds = tuple(
        dict.fromkeys(
            [
                *(h for e in entries if e.key in in_play or not e.final.outcomes for h in e.holds),
                *_doubts(student, entries, rivals, comparison),
            ]
        )
    )
    marks = {}
    for experiment, found in rivals.items():
        works = [(e, each) for e in found for each in e.final.outcomes if each.experiment == experiment]
        entry, outcome = max(works, key=lambda work: work[1].score)
        marks[experiment] = Mark(entry, outcome.score, outcome.out_of, _about(experiment, holds))
    return Account(student=student, member=member, entries=tuple(entries), marks=marks, holds=holds)


def with_holds_of(entry: Entry, accounts: Sequence[Account]) -> Entry:
    """The entry with all that keeps its students' marks back, so that it is ready only when they are."""
    if entry.left_out or entry.is_set_aside:
        return entry
    holds = list(entry.holds)
    for account in accounts:
        elsewhere = {hold: other for other in account.entries for hold in other.holds}
        for hold in (hold for hold in account.holds if hold not in entry.holds):
            if other := elsewhere.get(hold):
                hold = Hold("other file", f"It waits for the same student's {other.final.file}.")
            holds.append(hold)
    return replace(entry, holds=tuple(dict.fromkeys(holds)))


def _doubts(
    student: Student, entries: Sequence[Entry], rivals: Mapping[str, list[Entry]], comparison: Comparison
) -> Iterator[Hold]:
    if disputed := tuple(experiment for experiment, found in rivals.items() if len(found) > 1):
        found = rivals[disputed[0]]
        names = " and ".join(entry.hand_in.files[0].entry for entry in found[:3])
        yield Hold(
            "rival",
            f"{len(found)} hand-ins of {disputed[0]} seem to be from {student.id}: {names}.",
            "Mark the one that counts as reviewed, or say whose each is with belongs_to.",
            disputed,
        )
    lacking = comparison.lacking(rivals)
    if lacking and not any(entry.reviewed for entry in entries):
        reason = (
            f"It lacks {listing(lacking)}, which most of the class handed in. Give points for that, even 0, "
            "or accept the hand-in to grade it on the rest alone."
        )
        yield Hold("doubt", reason, experiments=tuple(lacking))


def _about(experiment: str, holds: Sequence[Hold]) -> tuple[Hold, ...]:
    return tuple(hold for hold in holds if not hold.experiments or experiment in hold.experiments)
