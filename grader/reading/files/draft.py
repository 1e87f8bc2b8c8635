"""A workbook as it was saved, before any formula is calculated."""

from dataclasses import dataclass, field

from grader.reading.files.limits import Tally
from grader.reading.files.formatting import Shown
from grader.reading.grid import Cell, Position, Sheet, Span


@dataclass
class DraftSheet:
    name: str
    hidden: bool = False
    cells: dict[Position, Cell] = field(default_factory=dict)
    merged: list[Span] = field(default_factory=list)
    unsaved: dict[Position, Shown] = field(default_factory=dict)
    """Formulas saved with no value (their cell holds "") or with a 0 that may only stand in for one."""
    arrays: dict[Position, Span] = field(default_factory=dict)
    """The cells that each array formula fills, where they are more than its own."""

    def finished(self) -> Sheet:
        cells = {position: cell for position, cell in self.cells.items() if cell.value != ""}
        return Sheet(self.name, cells, tuple(self.merged), self.hidden)


@dataclass
class Draft:
    sheets: list[DraftSheet] = field(default_factory=list)
    names: dict[tuple[str, str], str] = field(default_factory=dict)
    """What each defined name stands for, by its sheet ("" for the whole workbook) and its name in lower case."""
    tally: Tally = field(default_factory=Tally)

    def add_sheet(self, name: str, hidden: bool = False) -> DraftSheet:
        self.tally.add(sheets=1, characters=len(name))
        sheet = DraftSheet(name or f"Sheet{len(self.sheets) + 1}", hidden)
        self.sheets.append(sheet)
        return sheet

    def put(self, sheet: DraftSheet, position: Position, cell: Cell) -> None:
        """Keep a cell, unless it holds nothing but spaces."""
        text = cell.value if isinstance(cell.value, str) else "0"
        self.tally.add(characters=len(text) + len(cell.formula or ""), cells=bool(text or cell.formula))
        if text.strip():
            sheet.cells[position] = cell
        elif cell.formula:
            sheet.cells[position] = Cell("", cell.formula)

    def merge(self, sheet: DraftSheet, span: Span) -> None:
        self.tally.add(cells=1)
        sheet.merged.append(span)

    def define(self, sheet: str, name: str, meaning: str) -> None:
        self.tally.add(cells=1, characters=len(name) + len(meaning))
        self.names[sheet, name.lower()] = meaning
