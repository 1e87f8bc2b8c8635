"""Which hand-ins each row of overrides.csv is about."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from grader.classroom.overrides import Override, Row
from grader.classroom.people.matching import loose_id
from grader.classroom.records import Entry


class Addresses:
    """`aliases` gives, by key, the ids that the roster has for a hand-in's student."""

    def __init__(self, entries: Sequence[Entry], aliases: Mapping[str, Iterable[str]]) -> None:
        self._by_id: dict[str, list[Entry]] = defaultdict(list)
        self._by_alias: dict[str, list[Entry]] = defaultdict(list)
        self._by_loose_id: dict[str, list[Entry]] = defaultdict(list)
        for entry in entries:
            ids = {entry.automatic.student.id, *aliases.get(entry.key, ())}
            self._by_id[entry.automatic.student.id].append(entry)
            for alias in ids | {entry.key, entry.automatic.file}:
                self._by_alias[alias].append(entry)
            for alias in {loose_id(id) for id in ids} - {""}:
                self._by_loose_id[alias].append(entry)

    def sort(self, rows: Sequence[Row]) -> tuple[dict[str, list[Row]], list[Row]]:
        """The rows by key; and, each with its fault, those that fit no hand-in."""
        by_key: dict[str, list[Row]] = defaultdict(list)
        strays = []
        for row in rows:
            found = self.entries_for(row.override)
            ids = sorted({entry.automatic.student.id for entry in found})
            if len(ids) == 1:
                for entry in found:
                    by_key[entry.key].append(row)
            elif ids:
                strays.append(
                    replace(row, fault=f"it could mean {' or '.join(ids[:5])}; give the id in full")
                )
            else:
                which = f" in the file {row.override.file}" if row.override.file else ""
                strays.append(replace(row, fault=f"no work has the id '{row.override.student}'{which}"))
        return by_key, strays

    def entries_for(self, override: Override) -> list[Entry]:
        student = override.student
        found = (
            self._by_id.get(student)
            or self._by_alias.get(student)
            or self._by_loose_id.get(loose_id(student), [])
        )
        if override.file:
            named = [e for e in found if override.file in (e.automatic.file, e.hand_in.files[0].entry)]
            return [entry for entry in found if entry.key == override.file] or named
        if len(found) > 1 and override.experiment:
            having = [
                e for e in found if any(o.experiment == override.experiment for o in e.automatic.outcomes)
            ]
            return having or [min(found, key=lambda entry: len(entry.automatic.outcomes))]
        return found
