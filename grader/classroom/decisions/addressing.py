"""Which hand-ins each row of overrides.csv is about."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

from grader.classroom.overrides import Override, Row
from grader.classroom.people.matching import loose_id
from grader.classroom.records import Entry

_SHORTENED = re.compile(r"\d(?:[.,](?P<decimals>\d{1,14}))?E\+\d\d")
"""How Excel saves a number of twelve digits or more, or an id such as 12E3: 2.20104E+14."""


class Addresses:
    """`aliases` gives, by key, the ids that the roster has for a hand-in's student."""

    def __init__(self, entries: Sequence[Entry], aliases: Mapping[str, Iterable[str]]) -> None:
        self._by_id: dict[str, list[Entry]] = defaultdict(list)
        self._by_alias: dict[str, list[Entry]] = defaultdict(list)
        self._by_loose_id: dict[str, list[Entry]] = defaultdict(list)
        self._by_shortened_id: dict[str, dict[str, dict[str, Entry]]] = {}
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
                fault = f"it could mean {' or '.join(ids[:5])}; give the id in full"
                advice = ", with # before it so that Excel leaves it alone"
                strays.append(
                    replace(row, fault=fault + advice * bool(_SHORTENED.fullmatch(row.override.student)))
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
            or self._by_loose_id.get(loose_id(student))
            or self._before_shortening(override)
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

    def _before_shortening(self, override: Override) -> list[Entry]:
        """Those whose id Excel would save as this one. A fingerprint tells them apart."""
        if not (match := _SHORTENED.fullmatch(override.student)):
            return []
        form, saved = f".{len(match['decimals'] or '')}E", override.student.replace(",", ".")
        if form not in self._by_shortened_id:
            index = self._by_shortened_id.setdefault(form, defaultdict(dict))
            for id, entries in self._by_alias.items():
                with suppress(ValueError):
                    index[format(float(id), form)] |= {entry.key: entry for entry in entries}
        found = list(self._by_shortened_id[form].get(saved, {}).values())
        return [entry for entry in found if entry.automatic.fingerprint == override.fingerprint] or found
