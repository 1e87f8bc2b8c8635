"""Who is who from one run to the next."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from grader.classroom.ledger.accounts import Account
from grader.classroom.ledger.book import Ledger
from grader.classroom.ledger.entries import Entry
from grader.classroom.people.names import spellings, squashed
from grader.results import Student


class Part(NamedTuple):
    """One student's part in one run."""

    run: str
    student: str
    account: Account
    has_namesake: bool
    """Another student of that run goes by the same id, so neither's marks can be trusted to be theirs."""


def parts_of(runs: Mapping[str, Ledger]) -> Iterator[Part]:
    ids = _Ids(runs.values())
    for run, ledger in runs.items():
        by_id: dict[str, list[Account]] = defaultdict(list)
        for account in ledger.accounts:
            if account.marks or account.holds or account.excused:
                by_id[ids.of(account)].append(account)
        yield from (Part(run, id, found[0], len(found) > 1) for id, found in by_id.items())


def names_of(runs: Mapping[str, Ledger], parts: Iterable[Part]) -> dict[str, str]:
    """By id, everyone's name: those with a part, and those on a roster who handed in nothing all term."""
    seen: dict[str, str] = {}
    for part in parts:
        seen[part.student] = part.account.student.name or seen.get(part.student, "")
    # A roster's ids may not be the downloads'. Where they are, a student who was seen stands for no namesake.
    entries = [entry for run in runs.values() for entry in run.entries if entry.hand_in.platform != "moodle"]
    listed = {member.id for entry in entries for member in entry.members}
    names = {squashed(name) for id, name in seen.items() if id not in listed} - {""}
    absent = {
        squashed(student.name) or student.id: student
        for ledger in runs.values()
        for student in (*ledger.missing, *_set_aside(ledger))
        if student.id not in seen and not spellings(student.name) & names
    }
    return dict(sorted((seen | {student.id: student.name for student in absent.values()}).items()))


def _set_aside(ledger: Ledger) -> list[Student]:
    """Students on the roster who handed in only what a person has set aside."""
    return [a.student for a in ledger.accounts if a.member and a.entries and not (a.marks or a.holds)]


class _Ids:
    """Ids that last from one assignment to the next. What one run lacks, another may have."""

    def __init__(self, runs: Iterable[Ledger]) -> None:
        accounts = [account for ledger in runs for account in ledger.accounts if account.entries]
        self._on_roster: dict[str, str] = {}
        """For Brightspace's own ids, which no lecturer has seen."""
        self._on_platform: dict[str, str] = {}
        """For the roster's ids, where the platform has lasting ones."""
        self._by_name: dict[str, set[str]] = defaultdict(set)
        for account in accounts:
            for entry in account.entries:
                if len(entry.members) == 1 and entry.hand_in.platform == "brightspace":
                    self._on_roster[entry.hand_in.id] = account.student.id
                elif len(entry.members) == 1 and _has_lasting_id(entry) and not entry.belongs_to:
                    self._on_platform[account.student.id] = entry.hand_in.id
        for account in accounts:
            if id := self._own(account):
                self._by_name[squashed(account.student.name)].add(id)

    def of(self, account: Account) -> str:
        """A run from Moodle without a roster knows only names."""
        named = self._by_name.get(squashed(account.student.name), set())
        return self._own(account) or (min(named) if len(named) == 1 else account.student.name)

    def _own(self, account: Account) -> str:
        member, entry, id = account.member, next(iter(account.entries), None), account.student.id
        if member and member.is_participant:  # Moodle numbers them afresh for each assignment.
            return next(iter(member.other_ids), "")
        if member or not entry:
            return self._on_platform.get(id, id) if not entry or _has_lasting_id(entry) else id
        if entry.hand_in.platform == "moodle" and not entry.belongs_to:
            return ""
        return self._on_roster.get(id, id) if entry.hand_in.platform == "brightspace" else id


def _has_lasting_id(entry: Entry) -> bool:
    return entry.hand_in.platform in ("canvas", "blackboard")
