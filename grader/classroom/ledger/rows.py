"""The rows of overrides.csv sorted by hand-in: reading decisions from them, and writing changes back."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import chain
from typing import Any

from grader.classroom.ledger.addressing import Addresses, made_on
from grader.classroom.ledger.decisions import Decision, Said, Target, read_decisions
from grader.classroom.ledger.sources import Sources
from grader.classroom.overrides import Override, Overrides, Row
from grader.classroom.records import Marked


@dataclass(frozen=True)
class Change:
    """New values for some fields of one `Decision`. The other fields stay as they are."""

    key: str
    target: Target = field(default_factory=Target)
    fields: dict[str, Any] = field(default_factory=dict)


class Rows:
    def __init__(
        self, overrides: Overrides, addresses: Addresses, sources: Sources, apart: Collection[int] = ()
    ) -> None:
        """The lines `apart` are about a student, and not about a hand-in."""
        self._overrides, self._addresses, self._sources = overrides, addresses, sources
        self._by_key, self.strays = addresses.sort([row for row in overrides.rows if row.line not in apart])

    def understood(self, key: str) -> list[tuple[Row, str]]:
        """The hand-in's rows that could be read, each with the `made_on` of its decision."""
        now = self._sources.marked[key].automatic.fingerprint
        rows = (row for row in self._by_key.get(key, ()) if not row.fault)
        return [(row, made_on(row.override, now, self._sources.manifest.made_on)) for row in rows]

    @cached_property
    def unclear(self) -> dict[str, list[Row]]:
        """By key, the rows that could not be read, and those that could mean another student as well."""
        found: dict[str, list[Row]] = {}
        faulty = {row.line: row for row in (*chain(*self._by_key.values()), *self.strays) if row.fault}
        for row in faulty.values():
            for marked in self._addresses.meant_by(row.override):
                found.setdefault(marked.key, []).append(row)
        return found

    def said(self, key: str) -> Said:
        """The decisions in the rows that are `understood`."""
        sources, rows = self._sources, [(row.override, then) for row, then in self.understood(key)]
        if not rows:
            return Said()
        digest = sources.marked[key].automatic.digest
        return sources.remember(
            ("said", key), rows, lambda: read_decisions(rows, sources.automatic(digest), sources.course)
        )

    def with_fingerprints(self) -> Iterator[tuple[Override, str]]:
        """Each row of overrides.csv, with the fingerprint of each hand-in that it is about."""
        for key, rows in self._by_key.items():
            yield from ((row.override, self._sources.marked[key].automatic.fingerprint) for row in rows)

    def changed(self, changes: Iterable[Change]) -> Overrides:
        """The file as these changes would leave it."""
        wanted: dict[tuple[str, Target], Decision] = {}
        for change in changes:
            about = change.key, change.target
            now = wanted.get(about) or self.said(change.key).decisions.get(change.target, Decision())
            # To change a decision is to make it afresh, on the work as it now is.
            wanted[about] = replace(now, **{"made_on": "", **change.fields})
            if change.fields.get("belongs_to"):  # The work takes its marks along, in rows of its own.
                wanted = {
                    (change.key, t): each for t, each in self.said(change.key).decisions.items()
                } | wanted
        return self._overrides.rewritten(self._replacements(wanted))

    def _replacements(
        self, wanted: dict[tuple[str, Target], Decision]
    ) -> Iterator[tuple[Override, list[int]]]:
        """A row for each decision, with the lines that it replaces.

        A row that was typed by hand may hold several decisions, or be about several hand-ins. Whatever else
        a replaced row said gets a row of its own.
        """
        waiting, replaced = list(wanted), set()
        for key, target in waiting:
            rows = [row for row, targets in self._targets(key) if target in targets]
            rows = [row for row in rows if row.line not in replaced]
            for row in rows:
                replaced.add(row.line)
                for other in self._addresses.meant_by(row.override):
                    also = (t for each, targets in self._targets(other.key) if each is row for t in targets)
                    waiting += [
                        about for t in dict.fromkeys(also) if (about := (other.key, t)) not in waiting
                    ]
            decision = wanted.get((key, target)) or self.said(key).decisions[target]
            yield self._row_for(self._sources.marked[key], target, decision), [row.line for row in rows]

    def _targets(self, key: str) -> list[tuple[Row, tuple[Target, ...]]]:
        pairs = zip(self.understood(key), self.said(key).readings, strict=True)
        return [(row, reading.targets) for (row, _), reading in pairs]

    def _row_for(self, marked: Marked, target: Target, decision: Decision) -> Override:
        id = marked.automatic.student.id
        return Override(
            student=id,
            **target._asdict(),
            points=decision.points,
            comment=decision.comment,
            criteria=decision.criteria,
            reviewed=decision.reviewed,
            belongs_to=decision.belongs_to,
            days_late=decision.days_late,
            file=marked.key if self._sources.addresses.is_shared(id) else "",
            fingerprint=decision.made_on or marked.automatic.fingerprint,
        )
