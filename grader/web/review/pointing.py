"""A TA's word on what a sheet or a column holds."""

from collections.abc import Mapping, Sequence

from grader.classroom.folder import ResultsFolder
from grader.classroom.locking import locked
from grader.errors import GraderError
from grader.reading.grid import address, locate
from grader.reading.submission import Pointer
from grader.web.review.documents import Document
from rubrics import Course


def point(folder: ResultsFolder, documents: Sequence[Document], form: Mapping[str, str]) -> None:
    """Add the form's pointer to its file's, or take it away, and grade that file again.

    `sheet` is the file's place and the sheet's name, as `0/Sheet1`. `meaning` is an experiment, or for a
    `cell` an experiment and one of its quantities, as `lagged_pipe/k`; no quantity leaves the numbers unused.
    """
    place, _, sheet = form.get("sheet", "").partition("/")
    document = {str(n): each for n, each in enumerate(documents)}.get(place)
    if not document or not any(each.name == sheet for each in document.book.sheets):
        raise GraderError("This work has no such sheet. Reload the page.")
    cell = _heading_cell(document, sheet, form["cell"]) if "cell" in form else None
    added = [] if form.get("forget") else [_pointer(folder.course, sheet, cell, form.get("meaning", ""))]
    with locked(folder.path, "review"):
        kept = [p for p in folder.pointers(document.file) if (p.sheet, p.heading_cell) != (sheet, cell)]
        folder.point(document.file, [*kept, *added])


def _heading_cell(document: Document, sheet: str, typed: str) -> str:
    try:
        position = locate(typed.strip())[1]
    except ValueError:
        raise GraderError(f"'{typed[:40]}' is not a cell. Give the heading's cell, such as D5.") from None
    cell = address(sheet, position)
    if not any(each.name == sheet and position in each.cells for each in document.book.sheets):
        raise GraderError(f"{cell} is empty. Give the cell that holds the heading.")
    return cell.rpartition("!")[2]


def _pointer(course: Course, sheet: str, cell: str | None, meaning: str) -> Pointer:
    name, _, quantity = meaning.partition("/")
    experiment = course.experiments.get(name)
    if not experiment or (quantity and quantity not in experiment.declared):
        raise GraderError("Choose from the list what it holds.")
    return Pointer(sheet, name, cell, quantity if cell and quantity else None)
