"""The shared readings worth a person's attention: lab partners left out, and the rest in clusters."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from grader.classroom.people.matching import clusters
from grader.classroom.records import Entry, Likeness


@dataclass(frozen=True)
class Cluster:
    """Hand-ins linked by shared readings in one experiment."""

    experiment: str
    entries: tuple[Entry, ...]
    pairs: tuple[tuple[Entry, Entry, str], ...]
    """Each with its evidence."""


def shared_readings(
    alike: Sequence[Likeness], entries: Sequence[Entry], benches: Mapping[str, int]
) -> list[Cluster]:
    """`benches` gives lab partners, by roster id, the same number."""
    by_key = {entry.key: entry for entry in entries}
    by_experiment: dict[str, list[Likeness]] = defaultdict(list)
    for pair in alike:
        if not _share_rightly(by_key[pair.a], by_key[pair.b], benches):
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
    ours, theirs = ({benches.get(id, id) for id in entry.roster_ids} for entry in (a, b))
    return bool(ours & theirs)
