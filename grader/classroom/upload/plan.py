"""Whose marks may go to the platform. Work that needs a person is held back, and is never a zero."""

from collections.abc import Iterator, Sequence

from grader.classroom.ledger.accounts import ENTERED, Account
from grader.classroom.ledger.book import Ledger
from grader.classroom.ledger.entries import Entry
from grader.classroom.overrides import OWN
from grader.classroom.people.matching import is_for_a_group
from grader.classroom.people.roster import Member, Roster
from grader.classroom.records import known_as
from grader.classroom.tables import decimal
from grader.classroom.upload.columns import Column, closed, written
from grader.results import Student

_NO_MARKS = "It holds no marks to export. Give points for the experiment."


class Plan:
    """Without a gradebook there are no cells to fill, and only feedback is released."""

    def __init__(
        self, ledger: Ledger, gradebook: Roster | None, column: Column | None, experiment: str | None
    ) -> None:
        self.marks: dict[int, str] = {}
        """By the gradebook's row."""
        self.released: list[Account] = []
        self._held: dict[tuple[str, str], Entry] = {}
        self.missing: list[tuple[Student, str]] = [
            (each, "Nothing was handed in.") for each in ledger.missing
        ]
        self.notes = ledger.uncounted
        for whole in ledger.accounts:
            account, member = whole.only(experiment) if experiment else whole, whole.member
            work = [entry for entry in account.entries if not (entry.left_out or entry.is_set_aside)]
            if account.excused and not (account.marks or account.holds):
                self.missing.append((account.student, f"{ENTERED[min(account.excused.values())]}."))
            elif not (work or account.marks or account.holds):
                self.missing += [(account.student, "Their file was set aside.")] * bool(
                    member and whole.entries
                )
            elif reason := _why_held(account, gradebook, column):
                self._held |= {(entry.key, reason): entry for entry in work}
                self.missing += [] if work else [(account.student, reason)]
            else:
                self.released.append(account)
                if gradebook and column and member:
                    self._fill(account, member, gradebook, column)

    @property
    def held(self) -> list[tuple[Entry, str]]:
        """Each hand-in that waits, with the reason: once, however many students it is for."""
        return [(entry, reason) for (_, reason), entry in self._held.items()]

    @property
    def feedback(self) -> list[tuple[Entry, list[Member]]]:
        """Each hand-in whose feedback goes out, with the students on the class list who get it."""
        found: dict[str, tuple[Entry, list[Member]]] = {}
        for account in self.released:
            for entry in account.counted:
                found.setdefault(entry.key, (entry, []))[1].extend(filter(None, [account.member]))
        return list(found.values())

    def left_out(self) -> Iterator[Sequence[str]]:
        yield "student", "name", "file", "reason"
        for entry, reason in self.held:
            yield entry.final.student.id, entry.final.student.name, entry.final.file, reason
        for student, reason in self.missing:
            yield student.id, student.name, "", reason

    def _fill(self, account: Account, member: Member, gradebook: Roster, column: Column) -> None:
        share = account.after_penalty / account.out_of
        mark = self.marks[member.row] = written(share * (column.points or 0), gradebook)
        who, before = known_as(account.student), gradebook.table.cell(member.row, column.place)
        if decimal(before) not in (None, decimal(mark)):
            self.notes.append(f"{who}: {mark} replaces the gradebook's {before}.")
        if account.penalty:
            self.notes.append(f"{who}: {mark} is after the penalty for late work.")
        if OWN in account.entered.values() and any(entry.hand_in.platform for entry in account.counted):
            self.notes.append(f"{who}: {mark} is their own mark, and the feedback file shows the group's.")
        if round(share, 4) > 1:
            self.notes.append(f"{who}: {mark} is above the maximum, which the platform may cap or ignore.")
        if mark == "0" and gradebook.platform == "moodle":
            self.notes.append(f"{who}: check after the upload that Moodle has saved the mark of 0.")
        for entry in account.counted:
            if len(entry.members) == 1 and not entry.belongs_to and is_for_a_group(entry, member):
                self.notes.append(
                    f"{entry.hand_in.name} seems to be a group, and its work is matched only with "
                    f"{member.name}. To reach the others, grade with Canvas's list of the groups "
                    "as --roster, and export with --gradebook."
                )


def _why_held(account: Account, gradebook: Roster | None, column: Column | None) -> str:
    if account.holds or not account.out_of:
        return " ".join(map(str, account.holds)) or _NO_MARKS
    if gradebook and column:
        return closed(gradebook, account.member.row, column) if account.member else "Not in the gradebook."
    return ""
