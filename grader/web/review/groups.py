"""One item across the class, with the students whose graphs have the same finding in one group."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property

from grader.classroom.criteria import Criterion
from grader.classroom.ledger.book import Ledger
from grader.classroom.ledger.decisions import Target
from grader.classroom.ledger.entries import Entry
from grader.classroom.vault import digest_of
from grader.reports.wording import sentence
from grader.results import Graph


@dataclass(frozen=True)
class Member:
    entry: Entry
    target: Target
    graphs: tuple[Graph, ...]
    suggested: float | None

    @property
    def key(self) -> str:
        return self.entry.key

    @property
    def mark(self) -> tuple[float | None, tuple[str, ...]]:
        """The points that a person has typed, and the criteria that they have ticked."""
        decision = self.entry.decision(self.target)
        return decision.points, decision.criteria

    @property
    def is_marked(self) -> bool:
        return (
            self.mark != (None, ()) or self.entry.decision(Target(self.target.experiment)).points is not None
        )

    @property
    def points(self) -> float | None:
        """As the ledger has them. None while the item has no mark of its own, or is worth nothing."""
        outcomes = (one for one in self.entry.final.outcomes if one.experiment == self.target.experiment)
        return next((one.points.get(self.target.step) for one in outcomes), None)

    @property
    def token(self) -> str:
        """Changes with the work, and with its mark."""
        return digest_of(repr((self.entry.automatic.digest, self.mark)).encode())[:16]


@dataclass(frozen=True)
class Group:
    members: list[Member]
    finding: str = ""
    """Empty for work that has to be looked at, which is a group of its own."""

    @property
    def id(self) -> str:
        return digest_of((self.finding or self.members[0].key).encode())[:12]

    @property
    def suggested(self) -> float | None:
        return self.members[0].suggested

    @property
    def is_marked(self) -> bool:
        return all(member.is_marked for member in self.members)

    def usual(self) -> list[Member]:
        """Those whom a key marks at first: the unmarked, or else those with the commonest mark."""
        commonest = Counter(member.mark for member in self.members).most_common(1)[0][0]
        unmarked = [member for member in self.members if not member.is_marked]
        return unmarked or [member for member in self.members if member.mark == commonest]


@dataclass(frozen=True)
class Task:
    """A manual item of one experiment."""

    ledger: Ledger
    target: Target
    title: str
    label: str
    worth: float

    @cached_property
    def groups(self) -> list[Group]:
        """The largest first. The order does not change as they are marked."""
        alike: dict[str, list[Member]] = {}
        alone = []
        for entry, _ in self.ledger.by_experiment().get(self.target.experiment, ()):
            if found := _manual_items(self.ledger, entry).get(self.target):
                member = Member(entry, self.target, *found)
                if member.suggested is None:
                    alone.append(Group([member]))
                else:
                    alike.setdefault(_finding(member.graphs), []).append(member)
        groups = [Group(members, finding) for finding, members in alike.items()]
        return sorted(groups, key=lambda group: (-len(group.members), group.finding)) + alone

    @property
    def members(self) -> list[Member]:
        return [member for group in self.groups for member in group.members]

    @cached_property
    def criteria(self) -> dict[str, Criterion]:
        used = {id for member in self.members for id in member.mark[1]}
        return {
            id: one
            for id, one in self.ledger.overrides.criteria.items()
            if Target(one.experiment, one.item) == self.target and (id in used or not one.is_removed)
        }

    def ticked_for(self, id: str) -> list[Member]:
        return [member for member in self.members if id in member.mark[1]]


def tasks(ledger: Ledger) -> list[Task]:
    """The manual items of the experiments that were handed in. Those with points come first."""
    found = [
        Task(ledger, Target(id, name), rubric.experiment.title, sentence(item.label or name), item.points)
        for id in ledger.by_experiment()
        for rubric in [ledger.course.rubrics[id]]
        for name, item in rubric.settings.manual.items()
    ]
    return sorted((task for task in found if task.groups), key=lambda task: not task.worth)


def _manual_items(ledger: Ledger, entry: Entry) -> dict[Target, tuple[tuple[Graph, ...], float | None]]:
    """Each one's graphs and suggested points."""

    def read() -> dict[Target, tuple[tuple[Graph, ...], float | None]]:
        return {
            Target(work.id, item.step): (
                tuple(g for g in work.graphs if g.plot in item.plots),
                item.suggested,
            )
            for work in ledger.sources.automatic(entry.automatic.digest).experiments
            for item in work.items
            if item.manual or item.plots
        }

    return ledger.sources.remember(("manual items", entry.key), None, read)


def _finding(graphs: tuple[Graph, ...]) -> str:
    named = (f"{graph.title}: {graph.summary}" if graphs[1:] else sentence(graph.summary) for graph in graphs)
    return " ".join(f"{text}." for text in named)
