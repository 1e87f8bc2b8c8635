"""record/history: the changes made on the review page, a file for each, so that they can be undone."""

import zlib
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass
from functools import cache
from pathlib import Path
from typing import Literal

from pydantic import TypeAdapter

from grader.classroom.ledger.book import Ledger
from grader.classroom.ledger.decisions import Decision, Target
from grader.classroom.ledger.rows import Change
from grader.classroom.records import RECORD
from grader.saving import save

HISTORY = RECORD / "history"

_MOST_KEPT = 100
"""Of the actions that have no topic."""


@dataclass(frozen=True)
class Step:
    key: str
    target: Target
    before: Decision
    after: Decision

    def stands_in(self, ledger: Ledger) -> bool:
        """Whether the decision is still as this step left it."""
        return (
            self.key in ledger.sources.marked and ledger.entry(self.key).decision(self.target) == self.after
        )

    @property
    def reversed(self) -> Change:
        return Change(self.key, self.target, asdict(self.before))


@dataclass(frozen=True)
class Action:
    """What one press of a button did."""

    label: str
    steps: tuple[Step, ...]
    format: Literal[1] = 1


class History:
    """An action is known by the name of its file. One with a `topic` is kept until it is undone."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder / HISTORY

    def add(self, action: Action, topic: str = "") -> None:
        """The caller holds the lock on overrides.csv."""
        names = self._names()
        number = int(names[-1][:8]) + 1 if names else 1
        save(self._folder / f"{number:08}{_ending(topic)}", _adapter().dump_json(action))
        for name in [name for name in names if name[8:] == _ending("")][:-_MOST_KEPT]:
            self.remove(name)

    def get(self, name: str) -> Action | None:
        return next((action for _, action in self._read([n for n in self._names() if n == name])), None)

    def latest(self) -> tuple[str, Action] | None:
        return next(self._read(self._names()), None)

    def on(self, topic: str) -> list[tuple[str, Action]]:
        """The latest first."""
        return list(self._read([name for name in self._names() if name[8:] == _ending(topic)]))

    def remove(self, name: str) -> None:
        (self._folder / name).unlink(missing_ok=True)

    def _names(self) -> list[str]:
        names = [path.name for path in self._folder.iterdir()] if self._folder.is_dir() else []
        return sorted(name for name in names if name[:8].isdecimal())

    def _read(self, names: Sequence[str]) -> Iterator[tuple[str, Action]]:
        for name in reversed(names):
            with suppress(OSError, ValueError):  # A damaged one cannot be undone, and harms nothing.
                yield name, _adapter().validate_json((self._folder / name).read_bytes())


def _ending(topic: str) -> str:
    return f"-{zlib.crc32(topic.encode()):08x}.json" if topic else ".json"


@cache
def _adapter() -> TypeAdapter[Action]:
    return TypeAdapter(Action)
