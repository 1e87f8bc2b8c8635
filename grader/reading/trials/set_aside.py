"""Trials and readings that the student set aside: by a note, by hiding them, or by striking them out."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from grader.reading.grid import Position, Span, address
from grader.reading.layout.fields import Field
from grader.reading.layout.sections import Section
from grader.reading.naming.groups import number_in, thermocouple_number
from grader.reading.naming.matcher import Matcher
from grader.reading.text.vocabulary import SETS_ASIDE

_Table = tuple[str, Span]
_Cells = dict[tuple[str, Position], str]
"""Cells that are set aside, each with the reason."""

_MOST_TRIED = 8  # rows, of which any one may be the one that was never worked
_MOST_NOTES = 20


def with_and_without_trials(
    fields: list[Field], sections: Sequence[Section], matcher: Matcher
) -> Iterator[tuple[list[Field], list[str]]]:
    """The fields without what seems to be set aside, and as they stand. Each comes with its remarks.

    Both are read, since a note may be about something else, and a hidden row may count in the average.
    """
    if cells := _flagged(fields, sections):
        yield _without(fields, cells)
    yield fields, []
    # Where the results have a row less than the readings, their numbering may not show which is left out.
    likeliest = {field: found[0].term for field in fields if (found := matcher.candidates(field.heading))}
    read, worked = (
        _trials([field for field, term in likeliest.items() if term.role == role and not field.times])
        for role in ("reading", "step")
    )
    table, trials = max(read.items(), key=lambda pair: len(pair[1]), default=(None, set()))
    if (
        not cells
        and table not in worked
        and 2 < len(trials) <= _MOST_TRIED
        and len(trials) - 1 == max(map(len, worked.values()), default=0)
    ):
        for trial in sorted(trials):
            own = [field for field in fields if field.table_key == table]
            yield _without(fields, dict.fromkeys(_cells_of(own, trial), "it was not worked"))


def _flagged(fields: list[Field], sections: Sequence[Section]) -> _Cells:
    # A field that is hidden whole is only a column of working, tidied away.
    cells = {
        (field.sheet, value.at): f"it is {value.aside}"
        for field in fields
        for value in field.values
        if value.aside == "struck out" or (value.aside and not all(one.aside for one in field.values))
    }
    for page in dict.fromkeys(section.page for section in sections):
        for at, note in page.find(lambda label: SETS_ASIDE.search(label.text))[:_MOST_NOTES]:
            number, beside = number_in((note,)), _beside(fields, page.name, at)
            named = [field for field in fields if number and thermocouple_number(field) == number]
            found = set(_cells_of(named or fields, note.trial)) if note.trial or named else beside
            found = (found & beside or found) if named else (beside or found)
            cells |= dict.fromkeys(found, f"of the note in {address(page.name, at)}")
    return cells


def _beside(fields: list[Field], sheet: str, note: Position) -> set[tuple[str, Position]]:
    """The trial whose row a note is in, or whose column, where the trials run across."""
    found = set()
    for field in (field for field in fields if field.sheet == sheet and len(field.trials) > 1):
        along = int(field.values[0].at[0] == field.values[-1].at[0])
        ends = (field.table.top, field.table.bottom) if along else (field.table.left, field.table.right)
        if ends[0] - 3 <= note[1 - along] <= ends[1] + 3 and not field.times:
            found |= {(sheet, value.at) for value in field.values if value.at[along] == note[along]}
    return found


def _cells_of(fields: list[Field], trial: int | None) -> Iterator[tuple[str, Position]]:
    """Those of one trial, or with None, of all."""
    for field in fields:
        trials = field.trials if field.trials and not field.times else [field.trial] * len(field.values)
        pairs = zip(field.values, trials, strict=True)
        yield from ((field.sheet, value.at) for value, own in pairs if trial in (None, own))


def _trials(fields: list[Field]) -> dict[_Table, set[int]]:
    tables: dict[_Table, set[int]] = {}
    for field in (field for field in fields if field.trials):
        tables.setdefault(field.table_key, set()).update(field.trials)
    return tables


def _without(fields: list[Field], cells: _Cells) -> tuple[list[Field], list[str]]:
    before, kept = _trials(fields), _dropping(fields, cells)
    lost = {table: before[table] - left for table, left in _trials(kept).items() if left != before[table]}
    # Other tables with the same trials lose the same ones.
    for table, trials in lost.items():
        alike = [field for field in kept if before.get(field.table_key) == before[table]]
        kept = _dropping(kept, {cell: "" for trial in trials for cell in _cells_of(alike, trial)})
    # One that never had them may number the rest afresh, and its numbers are the student's.
    numbered = _trials([one for one in kept if not one.is_counted and one.table_key not in lost]).values()
    for table in lost:
        left = before[table] - lost[table]
        moves = dict(
            zip(sorted(left), sorted(next((n for n in numbered if len(n) == len(left)), left)), strict=True)
        )
        kept = [
            replace(one, trials=tuple(moves[n] for n in one.trials)) if one.table_key == table else one
            for one in kept
        ]
    firsts = {reason: address(*cell) for cell, reason in sorted(cells.items(), reverse=True)}
    return kept, [f"What starts at {cell} was left out, because {why}." for why, cell in firsts.items()]


def _dropping(fields: list[Field], cells: _Cells) -> list[Field]:
    kept = (
        field.only(n for n, value in enumerate(field.values) if (field.sheet, value.at) not in cells)
        for field in fields
    )
    return [field for field in kept if field.values]
