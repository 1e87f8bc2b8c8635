"""A cell's own formula, with quantities in place of addresses.

It is translated into the engine's formulas, under their allow-list, only to try repairs on it.
"""

import re
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

from grader.marking.slips.edits import Context
from grader.reading.grid import Book, Cell, address, locate
from grader.reading.submission import Attempt, Entry
from reference.formulas import Formula, parse_formula

_CELL = r"\$?[A-Z]{1,3}\$?\d{1,7}"
_REFERENCE = re.compile(rf"(?<![\w.])(?:('(?:[^']|'')+'|[\w.]+)!)?({_CELL})(?::({_CELL}))?(?![\w(])")
_NUMBER = re.compile(r"(?<![\w.$])(?:\d+\.?\d*|\.\d+)(?:E[-+]?\d+|\*10\^\(?-?\d+\)?)?", re.IGNORECASE)
_FUNCTIONS = {"AVERAGE": "mean", "LOG": "log10"}
_LARGEST_RANGE = 200
_LONGEST_SHOWN = 300


class Held(NamedTuple):
    """What a cell holds."""

    name: str
    trial: int | None


@dataclass(frozen=True)
class Cells:
    """The cells of one attempt, by address."""

    attempt: Attempt
    book: Book
    context: Context

    @cached_property
    def held(self) -> dict[str, Held]:
        attempt = self.attempt
        held: dict[str, Held] = {}
        for trial in attempt.trials:
            for name, entry in (*trial.steps.items(), *trial.readings.items()):
                shared = entry.cell in held and held[entry.cell].trial != trial.number
                held[entry.cell] = Held(name, None if shared else trial.number)
            held |= {e.cell: Held(name, trial.number) for name, es in trial.series.items() for e in es if e}
        held |= {entry.cell: Held(name, None) for name, entry in attempt.stated.items()}
        return held | {
            entry.cell: Held(name, None) for name, entries in attempt.rig.items() for entry in entries
        }

    def content(self, cell: str) -> Cell | None:
        name, position = locate(cell)
        return next((sheet.cells.get(position) for sheet in self.book.sheets if sheet.name == name), None)

    def name(self, cell: str, trial: int | None) -> str:
        """`T₈`, `T₈ of trial 2`, or the bare address of a cell that holds no known quantity."""
        held = self.held.get(cell)
        if not held:
            return cell.rpartition("!")[2]
        symbol = self.context.symbol(held.name)
        return symbol if held.trial in (trial, None) else f"{symbol} of trial {held.trial}"

    def described(self, cell: str, trial: int | None) -> str:
        """As `name`, with what the quantity is: `T₈ (ambient temperature)`."""
        quantity = self.context.experiment.quantities.get(self.held[cell].name) if cell in self.held else None
        return self.name(cell, trial) + (f" ({quantity.label})" if quantity else "")

    def named(self, entry: Entry, trial: int | None) -> str | None:
        """The entry's formula, as the student can read it."""

        def name(match: re.Match[str]) -> str:
            ends = _ends(match, _sheet_of(entry))
            if not all(end in self.held for end in ends):
                return match[0]
            return ":".join(dict.fromkeys(self.name(end, trial) for end in ends))

        if not entry.formula:
            return None
        text = _REFERENCE.sub(name, entry.formula)
        return text if len(text) <= _LONGEST_SHOWN else text[:_LONGEST_SHOWN] + "…"


def _sheet_of(entry: Entry) -> str:
    return entry.cell.rpartition("!")[0]


def _ends(match: re.Match[str], home: str) -> list[str]:
    sheet = match[1].strip("'").replace("''", "'") if match[1] else home
    return [f"{sheet}!{end.replace('$', '')}" for end in match.groups()[1:] if end]


@lru_cache(maxsize=1024)
def _spanned(*ends: str) -> list[str]:
    (sheet, (top, left)), (_, (bottom, right)) = locate(ends[0]), locate(ends[-1])
    if (bottom - top + 1) * (right - left + 1) > _LARGEST_RANGE:
        return []
    return [address(sheet, (r, c)) for r in range(top, bottom + 1) for c in range(left, right + 1)]


def references(entry: Entry) -> list[str]:
    """Each cell that the entry's formula uses, in order."""
    found = _REFERENCE.finditer(entry.formula or "")
    return [cell for match in found for cell in _spanned(*_ends(match, _sheet_of(entry)))]


def typed_numbers(entry: Entry) -> list[float]:
    found = _NUMBER.findall(_REFERENCE.sub("x", entry.formula or ""))
    return [
        float(re.sub(r"\*10\^\(?|\)", lambda m: "e" * (m[0] != ")"), text.lower()))
        for text in found
        if text.upper().count("E") + text.count("*") < 2
    ]


def translate(entry: Entry) -> tuple[Formula, dict[str, str]] | None:
    """The entry's formula, and the cell behind each name in it. None if it uses more than arithmetic."""
    if not entry.formula:
        return None
    cells: dict[str, str] = {}

    def names(match: re.Match[str]) -> str:
        spanned = _spanned(*_ends(match, _sheet_of(entry)))
        return ", ".join(cells.setdefault(cell, f"c{len(cells)}") for cell in spanned)

    text = _REFERENCE.sub(names, entry.formula.lstrip("=+")).replace("PI()", "pi")
    text = re.sub(r"[A-Z][A-Z0-9]*(?=\()", lambda match: _FUNCTIONS.get(match[0], match[0].lower()), text)
    try:
        formula = parse_formula(text)
    except ValueError:
        return None
    return (
        (formula, {name: cell for cell, name in cells.items()})
        if set(formula.names) <= set(cells.values())
        else None
    )
