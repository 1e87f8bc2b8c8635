"""Values for the formulas that were saved without one, as scripts and some phone apps save them."""

import time
from collections.abc import Iterator
from contextlib import suppress
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple

from grader.reading.files import engine, limits
from grader.reading.files.draft import Draft, DraftSheet
from grader.reading.files.engine import CannotCalculateError
from grader.reading.files.limits import RefusedError
from grader.reading.files.references import SAVE_THE_VALUES, Pieces, Range, Resolver, too_much
from grader.reading.grid import Cell, Position, address

NOT_CALCULATED = "not calculated"
"""What a formula that could not be calculated is left holding: neither a number nor a blank."""

_MOST_PROBLEMS = 50


class _Place(NamedTuple):
    sheet: DraftSheet
    position: Position

    @property
    def cell(self) -> Cell:
        return self.sheet.cells[self.position]

    @property
    def address(self) -> str:
        return address(self.sheet.name, self.position)

    def fill(self, result: Cell) -> None:
        self.sheet.cells[self.position] = result._replace(formula=self.cell.formula)


def calculate_unsaved(draft: Draft) -> tuple[str, ...]:
    """Fill in the draft's missing values, and return a problem for each one that cannot be found."""
    places = [_Place(sheet, position) for sheet in draft.sheets for position in sheet.unsaved]
    if not places:
        return ()
    calculation = _Calculation(draft, places)
    try:
        calculation.run()
    except RefusedError:
        if not all(map(calculation.has_true_zero, places)):
            raise
    problems = [
        f"{place.address}: the formula was saved without its result, and {calculation.failures[place]}. "
        + SAVE_THE_VALUES
        for place in places
        if place in calculation.failures
    ]
    if len(problems) > _MOST_PROBLEMS:
        problems[_MOST_PROBLEMS:] = [
            f"{len(problems) - _MOST_PROBLEMS} more formulas could not be calculated."
        ]
    return tuple(problems)


class _Calculation:
    def __init__(self, draft: Draft, places: list[_Place]) -> None:
        self._places = places
        self._resolver = Resolver(draft)
        self._deadline = time.thread_time() + limits.CALCULATION_SECONDS
        was_calculated = not draft.asks_to_be_calculated and any(
            cell.formula and position not in sheet.unsaved
            for sheet in draft.sheets
            for position, cell in sheet.cells.items()
        )
        self._true_zeros = {place for place in places if was_calculated and place.cell.value != ""}
        self.failures: dict[_Place, str] = {}

    def has_true_zero(self, place: _Place) -> bool:
        """Whether its saved 0 can be believed, since the workbook's other formulas have real values."""
        return place in self._true_zeros

    def run(self) -> None:
        if len(self._places) > limits.FORMULAS:
            raise too_much(f"there are more than {limits.FORMULAS:,} of them")
        formulas = dict(self._resolved())
        needs = {place: list(_unsaved_in(pieces)) for place, pieces in formulas.items()}
        order = TopologicalSorter(needs)
        with suppress(CycleError):  # the sorter still gives every place that does not wait on a cycle
            order.prepare()
        while ready := order.get_ready():
            for place in ready:
                if place in formulas:
                    self._calculate(place, formulas.pop(place), needs[place])
            order.done(*ready)
        for place in formulas:
            place.fill(Cell(engine.CIRCULAR, error=True))

    def _resolved(self) -> Iterator[tuple[_Place, Pieces]]:
        for place in self._places:
            self._check_time()
            try:
                yield place, self._resolver.pieces(place.cell.formula or "", place.sheet, place.address)
            except CannotCalculateError as reason:
                self._fail(place, str(reason))

    def _calculate(self, place: _Place, pieces: Pieces, needs: list[_Place]) -> None:
        self._check_time()
        if failed := next((need for need in needs if need in self.failures), None):
            self._fail(place, f"it uses {failed.address}, which could not be calculated")
            return
        sheet, position = place
        filled = [piece if isinstance(piece, str) else _block(piece) for piece in pieces]
        try:
            result = engine.calculate(filled, sheet.array_places.get(position), sheet.unsaved[position])
        except CannotCalculateError as reason:
            self._fail(place, str(reason))
            return
        # Where the student's own program found no error, one here is a difference between the two.
        if not (result.error and self.has_true_zero(place)):
            place.fill(result)

    def _fail(self, place: _Place, reason: str) -> None:
        if not self.has_true_zero(place):
            self.failures[place] = reason
            place.fill(Cell(NOT_CALCULATED))

    def _check_time(self) -> None:
        if time.thread_time() > self._deadline:
            raise too_much(f"they take more than {limits.CALCULATION_SECONDS} seconds to calculate")


def _unsaved_in(pieces: Pieces) -> Iterator[_Place]:
    for piece in pieces:
        if isinstance(piece, Range):
            for row in piece.rows():
                yield from (
                    _Place(piece.sheet, position) for position in row if position in piece.sheet.unsaved
                )


def _block(cells: Range) -> engine.Block:
    return [[cells.sheet.cells.get(position) for position in row] for row in cells.rows()]
