"""What a student wrote down, sorted by experiment and trial. Nothing here is judged yet."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from reference.units import Unit


class Entry(NamedTuple):
    """One value as it stands on the sheet."""

    cell: str
    number: float | None
    """In `unit`: a cell shown as 12.5% is 12.5 with the unit %. None for an error cell."""
    unit: Unit | None = None
    """As stated, with any factor from the heading, even if it does not fit the quantity. None if unstated."""
    formula: str | None = None
    error: str | None = None
    """A code such as #DIV/0!."""


@dataclass(frozen=True)
class Trial:
    number: int
    readings: Mapping[str, Entry] = field(default_factory=dict)
    """A reading stated once for the whole experiment stands in every trial."""
    steps: Mapping[str, Entry] = field(default_factory=dict)
    series: Mapping[str, tuple[Entry | None, ...]] = field(default_factory=dict)
    """Readings and steps against time, with the time itself: one length, in order of time, None for a gap."""


@dataclass(frozen=True)
class Attempt:
    """One experiment, as one student did it."""

    experiment: str
    trials: tuple[Trial, ...]
    averages: Mapping[str, Entry] = field(default_factory=dict)
    """By step: a value that the sheet calls its average over the trials."""
    stated: Mapping[str, Entry] = field(default_factory=dict)
    """By step: any other value that stands alone, outside the trials (`k = 0.13`, `cp = 4180`)."""
    rig: Mapping[str, tuple[Entry, ...]] = field(default_factory=dict)
    """Constants stated on the sheet: one entry each, or several for a list such as `positions`."""
    options: Mapping[str, str] = field(default_factory=dict)
    """Options stated on the sheet, in the experiment's spelling: {"material": "brass"}."""
    groups: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """Groups whose headings give them other members than the manual does, perhaps ones it lacks (T13)."""
    remarks: tuple[str, ...] = ()
    """What was assumed in reading, where there is no real doubt."""
