"""A workbook as it was saved, before any formula is calculated."""

from dataclasses import dataclass, field

from grader.reading.files.formatting import Shown
from grader.reading.files.limits import Tally
from grader.reading.grid import PLAIN, Cell, Look, Position, Sheet, Span

_LAST_HIDDEN_COLUMN = 256  # people hide all the unused columns, and no lab's table is wider than this


@dataclass(eq=False)
class DraftSheet:
    name: str
    hidden: bool = False
    cells: dict[Position, Cell] = field(default_factory=dict)
    merged: list[Span] = field(default_factory=list)
    unsaved: dict[Position, Shown] = field(default_factory=dict)
    """Formulas saved with no value (their cell holds "") or with a 0 that may only stand in for one."""
    array_places: dict[Position, Position] = field(default_factory=dict)
    """For each cell of an array formula, its row and column within the array."""
    looks: dict[Position, Look] = field(default_factory=dict)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)

    def finished(self) -> Sheet:
        cells = {position: cell for position, cell in self.cells.items() if cell.value != ""}
        for at in cells if self.looks or self.hidden_rows or self.hidden_columns else ():
            look = self.looks.get(at, PLAIN)
            is_hidden = at[0] in self.hidden_rows or at[1] in self.hidden_columns
            cells[at] = cells[at]._replace(look=look._replace(aside="hidden") if is_hidden else look)
        return Sheet(self.name, cells, tuple(self.merged), self.hidden)


@dataclass
class Draft:
    sheets: list[DraftSheet] = field(default_factory=list)
    names: dict[tuple[str, str], str] = field(default_factory=dict)
    """What each defined name stands for, by its sheet ("" for all) and its name in lower case."""
    asks_to_be_calculated: bool = False
    """The program that wrote the file admits that its saved values are not to be trusted."""
    tally: Tally = field(default_factory=Tally)

    def add_sheet(self, name: str, hidden: bool = False) -> DraftSheet:
        self.tally.add(sheets=1, characters=len(name))
        sheet = DraftSheet(name or f"Sheet{len(self.sheets) + 1}", hidden)
        self.sheets.append(sheet)
        return sheet

    def put(self, sheet: DraftSheet, position: Position, cell: Cell) -> None:
        """Keep a cell, unless it holds nothing but spaces."""
        characters = len(cell.formula) if cell.formula else 0
        if isinstance(cell.value, str):
            characters += len(cell.value)
            if not cell.value.strip():
                cell = Cell("", cell.formula)
        self.tally.add(cells=1, characters=characters)
        if cell.value != "" or cell.formula:
            sheet.cells[position] = cell

    def spread(self, sheet: DraftSheet, span: Span) -> None:
        """Give every cell of an array the formula that is saved only in its first."""
        first = sheet.cells.get((span.top, span.left))
        if not first:
            return
        for row in range(span.top, span.bottom + 1):
            for column in range(span.left, span.right + 1):
                cell = sheet.cells.get((row, column), Cell(""))
                self.put(sheet, (row, column), cell._replace(formula=first.formula))
                sheet.array_places[row, column] = row - span.top + 1, column - span.left + 1
                if (span.top, span.left) in sheet.unsaved:
                    sheet.unsaved.setdefault((row, column), Shown.NUMBER)

    def hide_columns(self, sheet: DraftSheet, first: int, last: int) -> None:
        columns = range(first, min(last, _LAST_HIDDEN_COLUMN) + 1)
        self.tally.add(cells=len(columns))
        sheet.hidden_columns.update(columns)

    def merge(self, sheet: DraftSheet, span: Span) -> None:
        self.tally.add(cells=1)
        sheet.merged.append(span)

    def define(self, sheet: str, name: str, meaning: str) -> None:
        self.tally.add(cells=1, characters=len(name) + len(meaning))
        self.names[sheet, name.lower()] = meaning
