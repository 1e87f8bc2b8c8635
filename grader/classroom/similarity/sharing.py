"""The shared readings worth a person's attention: lab partners left out, and the rest in clusters."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass

from grader.classroom.ledger.book import Ledger
from grader.classroom.ledger.entries import Entry
from grader.classroom.people.matching import Matcher, clusters
from grader.classroom.people.names import agree, loose_id
from grader.classroom.people.roster import Member
from grader.classroom.records import Earlier, Likeness
from grader.results import Student


@dataclass(frozen=True)
class Cluster:
    """Hand-ins linked by shared readings in one experiment."""

    experiment: str
    entries: tuple[Entry, ...]
    pairs: tuple[tuple[Entry, Entry, str], ...]
    """Each with its evidence."""


@dataclass(frozen=True)
class Echo:
    """A hand-in whose readings are those of one in an earlier run."""

    experiment: str
    entry: Entry
    earlier: Earlier
    evidence: str


def shared_readings(ledger: Ledger) -> list[Cluster]:
    by_key, roster = {entry.key: entry for entry in ledger.counted}, ledger.sources.roster
    benches = Matcher(roster).benches() if roster else {}
    by_experiment: dict[str, list[Likeness]] = defaultdict(list)
    for pair in ledger.manifest.alike:
        if (
            pair.a in by_key
            and pair.b in by_key
            and not _share_rightly(by_key[pair.a], by_key[pair.b], benches)
        ):
            by_experiment[pair.experiment].append(pair)
    found = []
    for experiment, pairs in by_experiment.items():
        starting: dict[str, list[tuple[Entry, Entry, str]]] = defaultdict(list)
        for pair in pairs:
            starting[pair.a].append((by_key[pair.a], by_key[pair.b], pair.evidence))
        for keys in clusters([(pair.a, pair.b) for pair in pairs]):
            linked = tuple(pair for key in keys for pair in starting[key])
            found.append(Cluster(experiment, tuple(by_key[key] for key in keys), linked))
    return found


def echoes(ledger: Ledger) -> list[Echo]:
    """Readings that are those of an earlier run, unless a student or a partner of theirs took them."""
    compared, benches, found = ledger.manifest.compared, Benches(ledger), []
    for pair in ledger.manifest.alike:
        key, other = (pair.b, pair.a) if pair.a in compared else (pair.a, pair.b)
        if other in compared and not (entry := ledger.entry(key)).left_out:
            ours, theirs = benches.of(entry), compared[other].bench
            if not any(_is_same(a, b) for a in ours for b in theirs):
                found.append(Echo(pair.experiment, entry, compared[other], pair.evidence))
    return found


class Benches:
    """Who may rightly have a hand-in's readings."""

    def __init__(self, ledger: Ledger) -> None:
        roster, self._owners = ledger.sources.roster, ledger.register.owners
        self._numbers = Matcher(roster).benches() if roster else {}
        self._members: dict[int | None, list[Member]] = defaultdict(list)
        for member in roster.members if roster else ():
            if member.id in self._numbers:
                self._members[self._numbers[member.id]].append(member)

    def of(self, entry: Entry) -> tuple[Student, ...]:
        """Its students and their partners, once for each id that lasts. With none, the name stands in."""
        if not entry.members:
            name, ids = entry.final.student.name, list(map(str, self._owners[entry.key]))
            if entry.hand_in.platform == "moodle":
                return (Student(name, name),)
            return tuple(Student(name if len(ids) == 1 else "", id) for id in ids)
        partners = (each for member in entry.members for each in self._members[self._numbers.get(member.id)])
        return tuple(
            Student(member.name, id)
            for member in dict.fromkeys((*entry.members, *partners))
            for id in (*member.other_ids, member.name if member.is_participant else member.id)
        )


def _is_same(a: Student, b: Student) -> bool:
    """Roll numbers are given out again each year, so the names must not differ."""
    return loose_id(a.id) == loose_id(b.id) and (not (a.name and b.name) or agree(a.name, b.name))


def _share_rightly(a: Entry, b: Entry, benches: Mapping[str, int]) -> bool:
    """`benches` gives lab partners, by roster id, the same number."""
    ours, theirs = ({benches.get(member.id, member.id) for member in entry.members} for entry in (a, b))
    return bool(ours & theirs) or 0 < a.hand_in.upload == b.hand_in.upload
