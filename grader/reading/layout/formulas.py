"""Which cells the student's own formulas use. They are the best evidence of what a number is."""

from itertools import product

from grader.reading.files.formulas import TERM, sheet_of, span_of
from grader.reading.grid import Book, Position
from grader.reading.layout.fields import Field

Place = tuple[str, Position]

_MOST_FOLLOWED = 500  # cells behind one field
_FIRST_FEW = 6  # of a field's values; the rest are filled down from them


class Formulas:
    def __init__(self, book: Book) -> None:
        self._sheets = {sheet.name.casefold(): sheet for sheet in book.sheets}
        self._behind: dict[Place, set[Place]] = {}

    def uses(self, user: Field, field: Field) -> bool:
        """Whether the formulas of one field use the cells of another, directly or through other cells."""
        behind = self.behind(user)
        return any((field.sheet, value.at) in behind for value in field.values[:_FIRST_FEW])

    def behind(self, field: Field) -> set[Place]:
        """Every filled cell that a field's formulas rest on."""
        if field.origin not in self._behind:
            found: set[Place] = set()
            waiting = [(field.sheet, value.at) for value in field.values[:_FIRST_FEW] if value.formula]
            while waiting and len(found) < _MOST_FOLLOWED:
                new = self._referred_to(*waiting.pop()) - found
                found |= new
                waiting += sorted(new)
            self._behind[field.origin] = found
        return self._behind[field.origin]

    def _referred_to(self, name: str, at: Position) -> set[Place]:
        found: set[Place] = set()
        for term in TERM.finditer(self._sheets[name.casefold()].cells[at].formula or ""):
            if term["area"] and (sheet := self._sheets.get(sheet_of(term, name).casefold())):
                top, left, bottom, right = span_of(term["area"])
                cells = product(range(top, min(bottom, top + 40) + 1), range(left, min(right, left + 40) + 1))
                found.update((sheet.name, place) for place in cells if place in sheet.cells)
        return found
