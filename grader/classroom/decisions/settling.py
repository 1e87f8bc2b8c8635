"""From automatic marks to final ones: whose each hand-in is, what a person has said, and what still waits."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime

from grader.classroom.decisions.addressing import Addresses
from grader.classroom.decisions.applying import apply_overrides
from grader.classroom.decisions.tallying import Usual, rivalry
from grader.classroom.overrides import OVERRIDES, Override, Row
from grader.classroom.people.matching import Match, Matcher
from grader.classroom.people.roster import Roster
from grader.classroom.records import Decided, Entry, Manifest
from grader.classroom.summarising import summarise
from grader.classroom.vault import Vault, digest_of
from grader.results import Student
from rubrics import Course

# These go into the student's own report, so they name nobody else.
_WHOSE = "The class list fits this work to more than one student, so a person must say whose it is."
_CHANGED = "The work has changed since a person marked it, so that mark has to be confirmed."
_UNDATED = "There are several attempts and their dates could not be read. Check that this is the latest."
_UNMARKED = "Still to be marked by a person: "


@dataclass(frozen=True)
class Assignment:
    """The rows of overrides.csv and the roster, sorted out by hand-in."""

    entries: Sequence[Entry]
    rows: Mapping[str, Sequence[Row]]
    strays: Sequence[Row]
    matches: Mapping[str, Match]
    unsure: Mapping[str, Sequence[Row]]
    """The strays that could mean this hand-in, or another student's."""


def assign(entries: Sequence[Entry], rows: Sequence[Row], roster: Roster | None) -> Assignment:
    # A row may say whose the work is, and the roster then gives more ids that other rows may use.
    owners, _ = Addresses(entries, {}).sort([row for row in rows if row.override.belongs_to])
    entries = [
        replace(entry, belongs_to=owners[entry.key][-1].override.belongs_to if entry.key in owners else "")
        for entry in entries
    ]
    matcher = Matcher(roster) if roster else None
    matches = {entry.key: matcher.match(entry) if matcher else Match() for entry in entries}
    aliases = {
        key: (member.id, *member.other_ids)
        for key, match in matches.items()
        if len(match.members) == 1
        for member in match.members
    }
    addresses = Addresses(entries, aliases)
    by_key, strays = addresses.sort(rows)
    unsure = defaultdict(list)
    for row in strays:
        for entry in addresses.entries_for(row.override):
            unsure[entry.key].append(row)
    return Assignment(entries, dict(by_key), strays, matches, dict(unsure))


def decide(
    manifest: Manifest,
    earlier: Manifest,
    rows: Sequence[Row],
    roster: Roster | None,
    course: Course,
    vault: Vault,
) -> Manifest:
    """`earlier` is what the folder held before: a new row was written about the work that was in it."""
    assignment = assign(manifest.entries, rows, roster)
    made_on = _made_on(assignment, rows, earlier, roster)
    notices = {row.line: f"{_at(row)} was not applied: {_stop(row.fault)}" for row in assignment.strays}
    entries = []
    for entry in assignment.entries:
        own = (*assignment.rows.get(entry.key, ()), *assignment.unsure.get(entry.key, ()))
        case = _Case(entry, own, assignment.matches[entry.key], made_on)
        entry, said = case.settled(course, vault, manifest.due)
        entries.append(entry)
        notices |= said
    seen = {m.id for match in assignment.matches.values() for m in match.members + match.candidates}
    return replace(
        manifest,
        entries=_with_class_doubts(entries),
        missing=tuple(Student(m.name, m.id) for m in (roster.members if roster else ()) if m.id not in seen),
        notices=tuple(notices[line] for line in sorted(notices)),
        made_on=made_on,
    )


def is_routine(needs: Sequence[str]) -> bool:
    """Whether only manual items wait. A whole class may, and must not hide the few with a real doubt."""
    return len(needs) == 1 and needs[0].startswith(_UNMARKED)


class _Case:
    """One hand-in, with all that bears on it."""

    def __init__(
        self, entry: Entry, rows: Sequence[Row], match: Match, made_on: Mapping[str, tuple[str, ...]]
    ) -> None:
        self._entry, self._match = entry, match
        self._unclear = [row for row in rows if row.fault]
        self._rows = [row for row in rows if not row.fault and not _only_says_whose(row.override)]
        self._stale = [row for row in self._rows if _is_stale(row.override, entry, made_on)]
        self._reviewed = any(
            row.override.reviewed and not row.override.experiment and row not in self._stale
            for row in self._rows
        )

    def settled(self, course: Course, vault: Vault, due: datetime | None) -> tuple[Entry, dict[int, str]]:
        """The entry with its final marks, and by line what there is to say of its rows."""
        decided, members = self._decided(course, vault), self._match.members
        entry = replace(self._entry, decided=decided, reviewed=self._reviewed)
        blocking = self._blocking(decided)
        remarks = {
            self._rows[place].line: f"{_at(self._rows[place])} was applied, but {remark}."
            for place, remark in (decided.remarks if decided else {}).items()
        }
        submitted = entry.hand_in.submitted
        overdue = bool(submitted and due and submitted > due)
        entry = replace(
            entry,
            roster_ids=tuple(member.id for member in members),
            people=self._people(entry),
            late=entry.hand_in.late or overdue or any(member.late for member in members),
            holds=(*_waiting(entry), *blocking.values()),
            doubts=(self._match.doubt,) if self._match.doubt and not _is_set_aside(entry) else (),
        )
        return entry, remarks | blocking

    def _decided(self, course: Course, vault: Vault) -> Decided | None:
        entry = self._entry
        student, problems = self._student(), self._problems()
        overrides = [row.override for row in self._rows]
        if student == entry.automatic.student and not overrides and not problems:
            return None
        basis = digest_of(repr((entry.automatic.digest, student, overrides, problems)).encode())
        if entry.decided and entry.decided.basis == basis:
            return entry.decided
        automatic = vault.result(entry.automatic.digest)
        applied = apply_overrides(automatic, overrides, course)
        result = replace(applied.result if overrides else automatic, student=student)
        if problems and result.status != "unreadable":
            result = replace(result, status="needs_review", problems=result.problems + problems)
        summary, line = summarise(result, course.experiments)
        vault.put(line)
        return Decided(basis=basis, summary=summary, faults=applied.faults, remarks=applied.remarks)

    def _student(self) -> Student:
        """The id never depends on the roster, so that overrides hold with it and without."""
        student, members = self._entry.automatic.student, self._match.members
        is_squashed = self._entry.hand_in.platform == "canvas" and student.name == self._entry.hand_in.name
        needs_a_name = not student.name or is_squashed or self._entry.belongs_to
        if len(members) == 1 and members[0].name and needs_a_name:
            return replace(student, name=members[0].name)
        return student

    def _problems(self) -> tuple[str, ...]:
        undated = self._entry.hand_in.order_in_doubt and not self._reviewed
        raised = {_WHOSE: self._match.candidates, _CHANGED: self._stale, _UNDATED: undated}
        return tuple(problem for problem, applies in raised.items() if applies)

    def _blocking(self, decided: Decided | None) -> dict[int, str]:
        """A mark that a person meant to give must not be left behind by an export."""
        faults = [(row, row.fault) for row in self._unclear]
        faults += [(self._rows[place], fault) for place, fault in (decided.faults if decided else {}).items()]
        confirm = f"If it still stands, put #{self._entry.automatic.fingerprint} under fingerprint."
        return {
            row.line: f"{_at(row)} was made before the work changed, and is still applied. {confirm}"
            for row in self._stale
        } | {row.line: f"{_at(row)} was not applied: {_stop(fault)}" for row, fault in faults}

    def _people(self, entry: Entry) -> tuple[Student, ...]:
        members, platform = self._match.members, entry.hand_in.platform
        if platform == "moodle":  # It numbers its participants afresh for each assignment.
            lasting = [
                Student(m.name, next(iter(m.other_ids), "") if m.is_participant else m.id) for m in members
            ]
            return tuple(lasting) or (Student(entry.final.student.name, ""),)
        if len(members) > 1 or (members and not platform):
            return tuple(Student(member.name, member.id) for member in members)
        return (entry.final.student,)


def _waiting(entry: Entry) -> list[str]:
    final = entry.final
    if _is_set_aside(entry):
        return []
    reasons = [] if final.status == "graded" else list(final.problems or ["It needs a person's review."])
    unmarked = [label for outcome in final.outcomes for label in outcome.unmarked]
    return reasons + ([f"{_UNMARKED}{', '.join(unmarked)}."] if unmarked else [])


def _is_set_aside(entry: Entry) -> bool:
    """A person has seen that there is nothing in it to grade."""
    return entry.reviewed and not entry.final.outcomes


def _with_class_doubts(entries: list[Entry]) -> tuple[Entry, ...]:
    def owner(entry: Entry) -> tuple[str, ...]:
        return entry.roster_ids or (entry.belongs_to or entry.final.student.id,)

    students: dict[tuple[str, ...], list[Entry]] = defaultdict(list)
    for entry in entries:
        students[owner(entry)].append(entry)
    usual = Usual.among(students.values())
    doubts = {who: tuple(filter(None, (rivalry(own), usual.shortfall(own)))) for who, own in students.items()}
    return tuple(replace(entry, doubts=entry.doubts + doubts[owner(entry)]) for entry in entries)


def _made_on(
    assignment: Assignment, rows: Sequence[Row], earlier: Manifest, roster: Roster | None
) -> dict[str, tuple[str, ...]]:
    typed = {_identity(row.override): row for row in rows if not row.override.fingerprint}
    made_on = {name: earlier.made_on[name] for name in typed if name in earlier.made_on}
    if len(made_on) == len(typed):
        return made_on
    for then in (assign(earlier.entries, rows, roster), assignment):
        seen: dict[str, tuple[str, ...]] = defaultdict(tuple)
        for entry in then.entries:
            for row in then.rows.get(entry.key, ()):
                seen[_identity(row.override)] += (entry.automatic.fingerprint,)
        made_on = {name: seen[name] for name in typed if name in seen} | made_on
    return made_on


def _is_stale(override: Override, entry: Entry, made_on: Mapping[str, tuple[str, ...]]) -> bool:
    seen = (override.fingerprint,) if override.fingerprint else made_on.get(_identity(override), ())
    return entry.automatic.fingerprint not in seen


def _identity(override: Override) -> str:
    return digest_of(repr(override).encode())


def _only_says_whose(override: Override) -> bool:
    return replace(override, belongs_to="").says_nothing


def _at(row: Row) -> str:
    return f"{OVERRIDES}, line {row.line} ({row.override.student or 'no student'})"


def _stop(text: str) -> str:
    return text if text.endswith(".") else f"{text}."
