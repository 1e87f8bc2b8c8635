"""Whose marks may go to the platform. Work that needs a person is held back, and is never a zero."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from grader.classroom.decisions.tallying import Usual, counted, rivalry
from grader.classroom.people.matching import Match, Matcher, is_for_a_group
from grader.classroom.people.roster import Member, Roster
from grader.classroom.records import Entry, Manifest, known_as
from grader.classroom.tables import decimal
from grader.classroom.upload.columns import Column, closed, written
from grader.results import Student


class Plan:
    """Without a gradebook there are no cells to fill, and only feedback is released."""

    def __init__(
        self, manifest: Manifest, roster: Roster | None, column: Column | None, experiment: str | None
    ) -> None:
        self.cells: dict[tuple[int, int], str] = {}
        self.released: dict[str, tuple[Entry, list[Member]]] = {}
        self.held: list[tuple[Entry, str]] = []
        self.missing: list[Student] = []
        self.notes: list[str] = []
        entries = (
            [_narrowed(entry, experiment) for entry in manifest.entries] if experiment else manifest.entries
        )
        self._whole = {entry.key: entry for entry in manifest.entries}
        if roster and column:
            self._fill(entries, roster, column)
            return
        self.missing += manifest.missing
        for entry in entries:
            if reason := " ".join(entry.needs) or _nothing_to_mark([entry]):
                self.held.append((entry, reason))
            else:
                self.released[entry.key] = self._whole[entry.key], []

    def left_out(self) -> Iterator[Sequence[str]]:
        yield "student", "name", "file", "reason"
        for entry, reason in self.held:
            yield entry.final.student.id, entry.final.student.name, entry.final.file, reason
        for student in self.missing:
            yield student.id, student.name, "", "Nothing was handed in."

    def _fill(self, entries: Sequence[Entry], roster: Roster, column: Column) -> None:
        matcher = Matcher(roster)
        work_of: dict[Member, list[Entry]] = defaultdict(list)
        undecided: set[Member] = set()
        for entry in entries:
            match = _match(entry, matcher)
            undecided.update(match.candidates)
            for member in match.members:
                work_of[member].append(entry)
            if len(match.members) == 1 and is_for_a_group(entry, match.members[0]):
                self.notes.append(
                    f"{entry.hand_in.name} seems to be a group, and its work is matched only with "
                    f"{match.members[0].name}. To reach the others, grade with Canvas's list of the groups "
                    "as --roster, and export with --gradebook."
                )
            if match.doubt:
                self.held.append((entry, " ".join((match.doubt, *entry.holds))))
        usual = Usual.among(work_of.values())
        for member in roster.members:
            own = work_of.get(member, [])
            if not own:
                self.missing += [] if member in undecided else [Student(member.name, member.id)]
            elif reason := _why_held(own, usual) or closed(roster, member.row, column):
                self.held += [(entry, reason) for entry in own]
            else:
                self._release(member, own, roster, column)

    def _release(self, member: Member, own: list[Entry], roster: Roster, column: Column) -> None:
        works = counted(own)
        share = sum(outcome.score for _, outcome in works) / sum(outcome.out_of for _, outcome in works)
        mark = written(share * (column.points or 0), roster)
        who, before = known_as(Student(member.name, member.id)), roster.table.cell(member.row, column.place)
        self.cells[member.row, column.place] = mark
        if decimal(before) not in (None, decimal(mark)):
            self.notes.append(f"{who}: {mark} replaces the gradebook's {before}.")
        if round(share, 4) > 1:
            self.notes.append(f"{who}: {mark} is above the maximum, which the platform may cap or ignore.")
        if mark == "0" and roster.platform == "moodle":
            self.notes.append(f"{who}: check after the upload that Moodle has saved the mark of 0.")
        for key in dict.fromkeys(entry.key for entry, _ in works):
            self.released.setdefault(key, (self._whole[key], []))[1].append(member)


def _match(entry: Entry, matcher: Matcher) -> Match:
    """The run's own roster may know what the gradebook does not: the members of a group, or any names."""
    match, listed = matcher.match(entry), matcher.with_ids(entry.roster_ids)
    is_group = len(entry.roster_ids) > 1 and len(match.members) <= 1
    is_nameless = not (match.members or match.candidates or any(member.name for member in listed))
    return Match(listed) if listed and (is_group or is_nameless) else match


def _why_held(own: Sequence[Entry], usual: Usual) -> str:
    # A hand-in that a person has passed over for another does not hold that one back.
    chosen = {entry.key for entry, _ in counted(own)}
    holds = [hold for entry in own if entry.key in chosen or not entry.final.outcomes for hold in entry.holds]
    return " ".join(holds) or rivalry(own) or _nothing_to_mark(own) or usual.shortfall(own)


def _nothing_to_mark(own: Sequence[Entry]) -> str:
    has_points = any(outcome.out_of for _, outcome in counted(own))
    return (
        "" if has_points else "It holds no marks to export. Give points for the experiment in overrides.csv."
    )


def _narrowed(entry: Entry, experiment: str) -> Entry:
    """The entry as if only one experiment had been handed in."""
    outcomes = tuple(outcome for outcome in entry.final.outcomes if outcome.experiment == experiment)
    return replace(entry, automatic=replace(entry.final, outcomes=outcomes), decided=None)
