"""Which hand-ins each row of overrides.csv is about."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

from grader.classroom.overrides import Override, Row
from grader.classroom.people.names import loose_id
from grader.classroom.records import Marked
from grader.classroom.vault import digest_of

_SHORTENED = re.compile(r"\d(?:[.,](?P<decimals>\d{1,14}))?E\+\d\d")
"""How Excel saves a number of twelve digits or more, or an id such as 12E3: 2.20104E+14."""


class Addresses:
    """`aliases` gives, by key, other ids of a hand-in's student. A person has `reassigned` some keys."""

    def __init__(
        self, entries: Sequence[Marked], aliases: Mapping[str, Iterable[str]], reassigned: Collection[str]
    ) -> None:
        self._reassigned = reassigned
        self._by_id: dict[str, list[Marked]] = defaultdict(list)
        self._by_alias: dict[str, list[Marked]] = defaultdict(list)
        self._by_loose_id: dict[str, list[Marked]] = defaultdict(list)
        self._by_shortened_id: dict[str, dict[str, dict[str, Marked]]] = {}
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
            found = self.meant_by(row.override)
            ids = {entry.automatic.student.id for entry in found}
            if len(ids) == 1:
                for entry in found:
                    by_key[entry.key].append(row)
            elif ids:
                fault = f"it could mean {' or '.join(sorted(ids)[:5])}; give the id in full"
                advice = ", with # before it so that Excel leaves it alone"
                fault += advice * bool(_SHORTENED.fullmatch(row.override.student))
                strays.append(row._replace(fault=fault))
            else:
                which = f" in the file {row.override.file}" if row.override.file else ""
                strays.append(row._replace(fault=f"no work has the id '{row.override.student}'{which}"))
        return by_key, strays

    def is_shared(self, id: str) -> bool:
        """Whether several hand-ins carry this id, so that a row has to name its file."""
        return len(self._by_id.get(id, ())) > 1

    def meant_by(self, override: Override) -> list[Marked]:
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
        if len(found) > 1:
            found = self._still_theirs(override, found)
        if len(found) > 1 and override.experiment:
            having = [
                e for e in found if any(o.experiment == override.experiment for o in e.automatic.outcomes)
            ]
            return having or [min(found, key=lambda entry: len(entry.automatic.outcomes))]
        return found

    def _still_theirs(self, override: Override, found: list[Marked]) -> list[Marked]:
        """Work that has been given to another student keeps only the rows that were made on it."""
        seen = [entry for entry in found if entry.automatic.fingerprint == override.fingerprint]
        if seen and (override.belongs_to or all(entry.key in self._reassigned for entry in seen)):
            return seen
        return [entry for entry in found if entry.key not in self._reassigned] or found

    def _before_shortening(self, override: Override) -> list[Marked]:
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


def made_on(override: Override, now: str, remembered: Mapping[str, Sequence[str]]) -> str:
    """The fingerprint of the work that a row was written about, if the work's is another `now`.

    A row with no fingerprint, which the last run of `grade` has not `remembered`, was typed since that run.
    """
    if replace(override, belongs_to="").says_nothing:  # Whose the work is does not change with it.
        return ""
    seen = (override.fingerprint,) if override.fingerprint else remembered.get(_identity(override), (now,))
    return "" if now in seen else seen[0] or "unknown"


def to_remember(
    rows: Sequence[Row], earlier: Mapping[str, tuple[str, ...]], *runs: Iterable[tuple[Override, str]]
) -> dict[str, tuple[str, ...]]:
    """For each row with no fingerprint, those of the work that it first applied to.

    `runs` go from the oldest to the newest, and pair each row with the fingerprint of each of its hand-ins.
    """
    found: dict[str, tuple[str, ...]] = {}
    for run in runs:
        seen: dict[str, tuple[str, ...]] = defaultdict(tuple)
        for override, fingerprint in run:
            if not override.fingerprint:
                seen[_identity(override)] += (fingerprint,)
        found = seen | found
    names = (_identity(row.override) for row in rows if not row.override.fingerprint)
    return {name: earlier.get(name) or found[name] for name in names if name in earlier or name in found}


def _identity(override: Override) -> str:
    """Manifests store this, so it must not change when `Override` gains a field."""
    return digest_of(repr(override).encode())
