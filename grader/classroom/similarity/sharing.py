"""The shared readings worth a person's attention: lab partners left out, and the rest in clusters."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass

from grader.classroom.ledger.book import Ledger
from grader.classroom.ledger.entries import Entry
from grader.classroom.people.matching import Matcher, clusters
from grader.classroom.records import Likeness


@dataclass(frozen=True)
class Cluster:
    """Hand-ins linked by shared readings in one experiment."""

    experiment: str
    entries: tuple[Entry, ...]
    pairs: tuple[tuple[Entry, Entry, str], ...]
    """Each with its evidence."""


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


def _share_rightly(a: Entry, b: Entry, benches: Mapping[str, int]) -> bool:
    """`benches` gives lab partners, by roster id, the same number."""
    ours, theirs = ({benches.get(member.id, member.id) for member in entry.members} for entry in (a, b))
    return bool(ours & theirs) or 0 < a.hand_in.upload == b.hand_in.upload
