"""One student's marks: for each experiment, the hand-in that counts, its points, and why it is held."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from grader.classroom.ledger.comparing import Comparison
from grader.classroom.ledger.decisions import Target
from grader.classroom.ledger.entries import Entry, Hold
from grader.classroom.ledger.lateness import penalty
from grader.classroom.overrides import ABSENT, EXEMPT, OWN, PAPER
from grader.classroom.people.roster import Member
from grader.classroom.records import Outcome
from grader.results import ExperimentResult, Student
from reference.notation import listing
from rubrics import Course

ENTERED = {PAPER: "Paper record", OWN: "Own mark on the group's work", ABSENT: "Absent", EXEMPT: "Exempt"}


@dataclass(frozen=True)
class Mark:
    entry: Entry | None
    """The hand-in that counts; None for a paper record."""
    score: float
    out_of: float
    holds: tuple[Hold, ...] = ()
    penalty: float = 0.0
    """For being late. It is not taken off `score`."""
    own: ExperimentResult | None = None
    """The result, where it is this student's alone and not the hand-in's."""


@dataclass
class OwnMarks:
    """What a student's personal rows come to, by experiment."""

    works: dict[str, ExperimentResult] = field(default_factory=dict)
    on_paper: set[str] = field(default_factory=set)
    excused: dict[str, str] = field(default_factory=dict)
    notices: list[tuple[int, Hold, bool]] = field(default_factory=list)
    """As `row_notices` gives them."""


@dataclass(frozen=True, kw_only=True)
class Account:
    student: Student
    member: Member | None
    """None for a student who is not on the class list, or when there is no list."""
    entries: tuple[Entry, ...] = ()
    """All that they handed in, whether it counts or not."""
    marks: Mapping[str, Mark] = field(default_factory=dict)
    """By experiment."""
    excused: Mapping[str, str] = field(default_factory=dict)
    """By experiment, `absent` or `exempt`. Those have no mark."""
    holds: tuple[Hold, ...] = ()
    notices: tuple[tuple[int, Hold], ...] = ()
    """What there is to say of their personal rows of overrides.csv, each after the row's line."""

    @property
    def score(self) -> float:
        return sum(mark.score for mark in self.marks.values())

    @property
    def penalty(self) -> float:
        return sum(mark.penalty for mark in self.marks.values())

    @property
    def after_penalty(self) -> float:
        return self.score - self.penalty

    @property
    def entered(self) -> dict[str, str]:
        """By experiment, the status of what a person has entered for this student alone."""
        return {name: OWN if m.entry else PAPER for name, m in self.marks.items() if m.own} | dict(
            self.excused
        )

    @property
    def out_of(self) -> float:
        return sum(mark.out_of for mark in self.marks.values())

    @property
    def counted(self) -> list[Entry]:
        """The hand-ins that give the marks."""
        return list({mark.entry.key: mark.entry for mark in self.marks.values() if mark.entry}.values())

    def only(self, experiment: str) -> "Account":
        """The account as if the course had no other experiment."""
        marks = {name: mark for name, mark in self.marks.items() if name == experiment}
        excused = {name: status for name, status in self.excused.items() if name == experiment}
        return replace(self, marks=marks, excused=excused, holds=_about(experiment, self.holds))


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
        elif rivals[1:]:
            found[experiment] = _without_reports(rivals, experiment)
    return found


def _without_reports(rivals: list[Entry], experiment: str) -> list[Entry]:
    """A typed report gives way to a workbook, unless it has more marks."""
    books = [entry for entry in rivals if entry.hand_in.files[0].is_spreadsheet]
    is_enough = books and best_of(books, experiment)[1].score >= best_of(rivals, experiment)[1].score
    return books if is_enough else rivals


def account_of(
    owner: Member | str, entries: Sequence[Entry], own: OwnMarks, comparison: Comparison, course: Course
) -> Account:
    """`entries` have their own holds. Of rivals that nobody has chosen between, the best is shown."""
    member, student = owner if isinstance(owner, Member) else None, student_of(owner, entries)
    rivals = {name: e for name, e in contenders(entries).items() if name not in {*own.excused, *own.on_paper}}
    in_play = {entry.key for found in rivals.values() for entry in found}
    lacking = comparison.lacking({*rivals, *own.works, *own.excused}) if rivals else []
    holds = tuple(
        dict.fromkeys(
            [
                *(h for e in entries if e.key in in_play or not e.final.outcomes for h in e.holds),
                *_doubts(student, entries, rivals, lacking),
                *(hold for _, hold, stop in own.notices if stop),
            ]
        )
    )
    marks = {}
    for name, found in rivals.items():
        entry, outcome = best_of(found, name)
        marks[name] = replace(
            mark_from(entry, outcome, course, own.works.get(name)), holds=_about(name, holds)
        )
    for name in (name for name in own.works if name not in rivals):
        marks[name] = Mark(None, own.works[name].score, own.works[name].out_of, own=own.works[name])
    return Account(
        student=student,
        member=member,
        entries=tuple(entries),
        marks=marks,
        excused=own.excused,
        holds=holds,
        notices=tuple((line, notice) for line, notice, _ in own.notices),
    )


def mark_from(entry: Entry, outcome: Outcome, course: Course, own: ExperimentResult | None = None) -> Mark:
    work = own or outcome
    lost = penalty(work.score, work.out_of, entry.days_late, course.rubrics[outcome.experiment])
    return Mark(entry, work.score, work.out_of, penalty=lost, own=own)


def student_of(owner: Member | str, entries: Sequence[Entry]) -> Student:
    if isinstance(owner, Member):
        return Student(owner.name, owner.id)
    return next((e.final.student for e in entries if e.final.student.id == owner), Student("", owner))


def best_of(rivals: Sequence[Entry], experiment: str) -> tuple[Entry, Outcome]:
    works = [(e, each) for e in rivals for each in e.final.outcomes if each.experiment == experiment]
    return max(works, key=lambda work: work[1].score)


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
    student: Student, entries: Sequence[Entry], rivals: Mapping[str, list[Entry]], lacking: Sequence[str]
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
    if lacking and not any(entry.reviewed for entry in entries):
        reason = (
            f"It lacks {listing(lacking)}, which most of the class handed in. Give points for that, even 0, "
            "or accept the hand-in to grade it on the rest alone."
        )
        yield Hold("doubt", reason, experiments=tuple(lacking))


def _about(experiment: str, holds: Sequence[Hold]) -> tuple[Hold, ...]:
    return tuple(hold for hold in holds if not hold.experiments or experiment in hold.experiments)
