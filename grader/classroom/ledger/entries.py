"""A hand-in as the ledger has it: its final marks, and what a person still has to settle."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from grader.classroom.ledger.decisions import Decision, Decisions, Reading, Target
from grader.classroom.overrides import OVERRIDES, Row
from grader.classroom.people.matching import Match
from grader.classroom.people.roster import Member
from grader.classroom.records import Marked, Summary
from rubrics import Course

# These go into the student's own report, so they name nobody else.
WHOSE = "The class list fits this work to more than one student, so a person must say whose it is."
CHANGED = "The work has changed since a person marked it, so that mark has to be confirmed."
UNDATED = "There are several attempts and their dates could not be read. Check that this is the latest."

_DRAFT = "Moodle has this work as a draft, which the student has not submitted."

Kind = Literal["doubt", "whose", "rival", "changed", "row", "unmarked", "late", "other file"]


@dataclass(frozen=True)
class Hold:
    """One reason why a mark cannot go out yet. For staff only: it may name other students."""

    kind: Kind
    """Which of the review page's controls settles it."""
    reason: str
    by_hand: str = ""
    """How to settle it in overrides.csv. The review page leaves this out."""
    experiments: tuple[str, ...] = ()
    """Those that it is about; none if it is about all of the work."""

    def __str__(self) -> str:
        return f"{self.reason} {self.by_hand}".strip()


@dataclass(frozen=True, kw_only=True)
class Entry(Marked):
    final: Summary
    """With a person's decisions, and less any experiments that another hand-in counts for."""
    decisions: Decisions
    members: tuple[Member, ...]
    """Its students on the class list: several for a group."""
    late: bool
    days_late: int | None = 0
    """For the penalty: 0 once that is waived, and None where nothing says how late it is."""
    holds: tuple[Hold, ...] = ()
    notices: tuple[tuple[int, Hold], ...] = ()
    """What there is to say of its rows of overrides.csv, each after the row's line."""
    passed_over: tuple[str, ...] = ()
    """The experiments for which a person chose another hand-in."""
    left_out: str = ""
    """Why none of it counts. It then has no row in the gradebook, and no report."""

    @property
    def belongs_to(self) -> str:
        return self.decision(Target()).belongs_to

    @property
    def reviewed(self) -> bool:
        """A person has accepted this version of the hand-in as a whole."""
        return is_reviewed(self.decisions)

    @property
    def is_set_aside(self) -> bool:
        """A person has seen that there is nothing in it to grade, and no row about it has failed."""
        return self.reviewed and not (self.final.outcomes or self.holds)

    @property
    def needs(self) -> tuple[str, ...]:
        return tuple(map(str, self.holds))

    @property
    def is_routine(self) -> bool:
        """Only manual items wait. A whole class may, and must not hide the few with a real doubt."""
        return {hold.kind for hold in self.holds} - {"other file"} == {"unmarked"}

    @property
    def report(self) -> str:
        """The report's path in the results folder."""
        return report_path(self.key)

    def decision(self, target: Target) -> Decision:
        return self.decisions.get(target, Decision())


def report_path(key: str) -> str:
    return f"reports/{key}.html"


def is_reviewed(decisions: Decisions) -> bool:
    whole = decisions.get(Target(), Decision())
    return whole.reviewed and not whole.made_on


def own_holds(entry: Entry, match: Match, on_roster: Match, course: Course) -> Iterator[Hold]:
    """Why this hand-in waits, whatever else its student handed in. Its rows' faults are not among these."""
    if entry.is_set_aside:
        return
    final = entry.final
    if any(decision.made_on for decision in entry.decisions.values()):
        yield Hold("changed", CHANGED)
    for problem in () if final.status == "graded" else final.problems or ("It needs a person's review.",):
        about = tuple(outcome.experiment for outcome in final.outcomes if problem in outcome.problems)
        if problem not in (WHOSE, CHANGED):
            yield Hold("doubt", problem, experiments=about)
    if any(member.is_draft for member in (*match.members, *on_roster.members)) and not entry.reviewed:
        yield Hold("doubt", _DRAFT)
    rules = (course.rubrics[outcome.experiment].settings.late_penalty for outcome in final.outcomes)
    if entry.days_late is None and any(rule.per_day for rule in rules):
        by_hand = f"In {OVERRIDES}, give the days under days_late, or 0 to waive the penalty."
        yield Hold("late", "It is late, and the platform's download does not say by how much.", by_hand)
    if waiting := [outcome for outcome in final.outcomes if outcome.unmarked]:
        labels = ", ".join(label for outcome in waiting for label in outcome.unmarked)
        about = tuple(outcome.experiment for outcome in waiting)
        yield Hold("unmarked", f"Still to be marked by a person: {labels}.", experiments=about)
    if match.doubt or WHOSE in final.problems:
        ask = f"In {OVERRIDES}, give {entry.automatic.student.id} a row with the right id under belongs_to."
        yield Hold("whose", match.doubt or WHOSE, "" if match.is_hopeless else ask)


def row_notices(
    rows: Sequence[tuple[Row, str, Reading]], fingerprint: str
) -> Iterator[tuple[int, Hold, bool]]:
    """For each row with its `made_on`: its line, what to say of it, and whether that holds the work back."""
    confirm = f"If it still stands, put #{fingerprint} under fingerprint."
    for row, made_on, reading in rows:
        if reading.fault:
            yield row.line, not_applied(row, reading.fault), True
        elif made_on:
            said = f"{_at(row)} was made before the work changed, and is still applied. {confirm}"
            yield row.line, Hold("changed", "", said), True
        elif reading.remark:
            yield row.line, Hold("row", f"{_at(row)} was applied, but {reading.remark}."), False


def not_applied(row: Row, fault: str) -> Hold:
    return Hold("row", f"{_at(row)} was not applied: {fault}{'' if fault.endswith(('.', '?')) else '.'}")


def _at(row: Row) -> str:
    return f"{OVERRIDES}, line {row.line} ({row.override.student or 'no student'})"
