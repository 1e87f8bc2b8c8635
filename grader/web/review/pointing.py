"""A TA's word on what a sheet or a column holds."""

from collections.abc import Mapping, Sequence

from grader.classroom.folder import ResultsFolder
from grader.errors import GraderError
from grader.reading.grid import address, locate
from grader.results import Pointer, Result
from grader.web.review.documents import Document
from rubrics import Course


def point(folder: ResultsFolder, key: str, documents: Sequence[Document], form: Mapping[str, str]) -> str:
    """Add the form's pointer to its file's, or take it away, and grade that file again.

    Gives a warning if the new pointer does nothing.

    `sheet` is the file's place and the sheet's name, as `0/Sheet1`. `meaning` is an experiment, or for a
    `cell` an experiment and one of its quantities, as `lagged_pipe/k`; no quantity leaves the numbers unused.
    `constant`, written in the same way, takes away the value that an answer gave it.
    """
    place, _, sheet = form.get("sheet", "").partition("/")
    document = {str(n): each for n, each in enumerate(documents)}.get(place)
    if document and "constant" in form:
        had = folder.pointers(document.file)
        folder.point(document.file, [p for p in had if _subject(p) != form["constant"]])
        return ""
    if not document or not any(each.name == sheet for each in document.book.sheets):
        raise GraderError("This work has no such sheet. Reload the page.")
    cell = _heading_cell(document, sheet, form["cell"]) if "cell" in form else None
    before = folder.ledger
    marked_before = before.result(key).experiments
    added = [] if form.get("forget") else [_pointer(before.course, sheet, cell, form)]
    had = folder.pointers(document.file)
    folder.point(document.file, [*(p for p in had if _subject(p) != (sheet, cell)), *added])
    if not added:
        return ""
    after = folder.ledger
    if reason := idle_because(added[0], after.result(key)):
        return f"That does nothing: {reason}."
    is_same = after.result(key).experiments == marked_before
    return "That changes nothing: the sheet was already read in that way." if is_same else ""


def with_pointers(had: Sequence[Pointer], added: Sequence[Pointer]) -> list[Pointer]:
    """Each new one takes the place of any about the same thing."""
    return [*(pointer for pointer in had if _subject(pointer) not in map(_subject, added)), *added]


def _subject(pointer: Pointer) -> object:
    """A constant, or else a cell or a sheet."""
    if pointer.value:
        return f"{pointer.experiment}/{pointer.quantity}"
    return pointer.sheet, pointer.heading_cell


def idle_because(pointer: Pointer, result: Result) -> str:
    """Why the reader has not followed a pointer; nothing if it has."""
    if pointer.value:
        return ""
    if not pointer.heading_cell:
        placed = [each for each in result.layout if each.cells.rpartition("!")[0] == pointer.sheet]
        is_used = any(each.read_as and each.experiment == pointer.experiment for each in placed)
        return "" if is_used else "none of that experiment's headings was found on the sheet"
    cell = address(pointer.sheet, locate(pointer.heading_cell)[1])
    read_as = {each.read_as for each in result.layout if each.heading_cell == cell}
    if not read_as:
        return f"{pointer.heading_cell} was not found to be the heading of any numbers"
    if pointer.quantity and pointer.quantity not in read_as:
        return f"the numbers under {pointer.heading_cell} could not be used as {pointer.quantity}"
    return ""


def _heading_cell(document: Document, sheet: str, typed: str) -> str:
    try:
        position = locate(typed.strip())[1]
    except ValueError:
        raise GraderError(f"'{typed[:40]}' is not a cell. Give the heading's cell, such as D5.") from None
    cell = address(sheet, position)
    if not any(each.name == sheet and position in each.cells for each in document.book.sheets):
        raise GraderError(f"{cell} is empty. Give the cell that holds the heading.")
    return cell.rpartition("!")[2]


def _pointer(course: Course, sheet: str, cell: str | None, form: Mapping[str, str]) -> Pointer:
    name, _, quantity = form.get("meaning", "").partition("/")
    experiment = course.experiments.get(name)
    if not experiment or (quantity and quantity not in experiment.declared):
        raise GraderError("Choose from the list what it holds.")
    if not (cell and quantity):
        return Pointer(sheet, name, cell)
    text, declared = form.get("unit", "").strip()[:40], experiment.quantities.get(quantity)
    if text and declared:
        unit = declared.unit_from(text)
        if unit is None or unit.dimension != declared.unit.dimension:
            usual = f", such as {declared.unit.text}" if declared.unit.text else ""
            raise GraderError(f"'{text}' is not a unit of {declared.label}. Give one{usual}, or none.")
    return Pointer(sheet, name, cell, quantity, text)
