"""What goes into a student's file, whatever its format: a colour and a note for each cell, and a summary."""

import math
import re
from collections.abc import Collection, Iterator, Mapping
from itertools import count
from typing import Literal, NamedTuple

from grader.reading.grid import Book, Cell, Position, locate
from grader.reading.workbooks import FEEDBACK_HEADING
from grader.reports import wording
from grader.reports.console import printable
from grader.reports.outline import Section
from grader.results import Item, Result, Verdict

AUTHOR = "heatlab-grader"
COLOURS: dict[Verdict, str] = {
    "correct": "D5EEDD",
    "carried": "D6E6F5",
    "wrong": "F8CCC6",
    "missing": "F8CCC6",
    "not_checkable": "FBE7AE",
    "pending": "E8E8E8",
}
WIDTHS = (32, 22, 17, 17, 13, 11, 48)
"""Of the summary's columns, in characters."""

# The reader passes over what follows this, since a student may mend the returned file and hand it in again.
_MARKER = f"{FEEDBACK_HEADING}, format 1"
_KEY = "On your sheets, green is correct, blue is carried, red is wrong and amber could not be checked."
_HEADINGS = ("Value", "Cell", "Yours", "Expected", "Verdict", "Points", "Note")
_LONGEST_TEXT = 4000
_OUR_START = re.compile(rf"\s*(?:{'|'.join(badge.word for badge in wording.VERDICTS.values())})\. \S")


class Marking(NamedTuple):
    colour: str
    note: str


Markings = Mapping[str, Mapping[Position, Marking]]
"""By the name of the sheet."""


class Row(NamedTuple):
    """A row of the summary. One text alone runs the whole width."""

    texts: tuple[str, ...]
    style: Literal["title", "heading", "plain"] = "plain"
    colour: str = ""

    @property
    def lines(self) -> int:
        """How many lines it wraps to: a spreadsheet does not fit the height of merged cells."""
        widths = WIDTHS if len(self.texts) > 1 else (sum(WIDTHS),)
        return max(
            [1, *(math.ceil(1.1 * len(t) / width) for t, width in zip(self.texts, widths, strict=False))]
        )


def earlier_summaries(book: Book) -> list[str]:
    """The names of the summary sheets that the file was given when it was returned before."""
    firsts = {sheet.name: sheet.cells.get((1, 1)) for sheet in book.sheets}
    found = [name for name, cell in firsts.items() if cell and str(cell.value).startswith(FEEDBACK_HEADING)]
    return found if len(found) < len(firsts) else []


def students_part(note: str, author: str, was_returned: bool) -> str:
    """What is left of a cell's note once the words of an earlier return are taken off.

    Some programs drop a note's author when they save, so in a returned file ours is also known by its start.
    """
    if author == AUTHOR or (was_returned and _OUR_START.match(note)):
        return ""
    return note.partition(f"{AUTHOR}: ")[0]


def summary_name(taken: Collection[str]) -> str:
    names = ("Feedback" if n == 1 else f"Feedback {n}" for n in count(1))
    return next(name for name in names if name.lower() not in {other.lower() for other in taken})


def markings(result: Result, book: Book) -> Markings:
    cells = {sheet.name: sheet.cells for sheet in book.sheets}
    marked: dict[str, dict[Position, Marking]] = {}
    for experiment in result.experiments:
        # One cell can stand for several trials. Its worst verdict comes last, and stays.
        for item in sorted(
            experiment.items, key=lambda item: (item.verdict == "wrong", item.verdict != "correct")
        ):
            try:
                sheet, position = locate(item.cell or "")
            except ValueError:
                continue
            if len(result.files) <= 1 or _holds(cells.get(sheet, {}).get(position), item):
                note = _note(item, experiment.feedback == "solution")
                marked.setdefault(sheet, {})[position] = Marking(COLOURS[item.verdict], _safe(note))
    return marked


def _holds(cell: Cell | None, item: Item) -> bool:
    """A student's several files may each have a Sheet1, so the number says which one an item is from."""
    if cell is None or isinstance(cell.value, str) or item.submitted is None:
        return cell is not None and isinstance(cell.value, str)
    return math.isclose(cell.value * (100 if cell.percent else 1), item.submitted, rel_tol=1e-9)


def _note(item: Item, with_answer: bool) -> str:
    explained = _explained(item)
    if item.verdict == "correct":
        return explained and f"Correct. {explained}"
    parts = [f"{wording.VERDICTS[item.verdict].word}.", explained, wording.comparison(item, with_answer)]
    return " ".join(filter(None, parts))


def _verdict(item: Item) -> str:
    if wording.is_covered(item):
        return "In the whole mark"
    return "Marked" if item.manual and item.verdict != "pending" else wording.VERDICTS[item.verdict].word


def _explained(item: Item) -> str:
    parts = [item.slip.message if item.slip else "", item.note]
    parts += [f"Your instructor: {item.comment}"] if item.comment else []
    if item.automatic_points is not None and not item.manual:
        parts.append(f"The automatic mark was {wording.points(item.automatic_points)}.")
    return " ".join(filter(None, parts))


def _safe(text: str) -> str:
    return printable(text)[:_LONGEST_TEXT]


def summary(result: Result) -> list[Row]:
    score = "" if result.status == "unreadable" else f": {wording.score(result)}"
    lines = [wording.summary(result), wording.changed(result), *result.problems]
    lines += wording.WHAT_TO_HAND_IN if result.status == "unreadable" else ()
    rows = [
        Row((_MARKER,)),
        Row((f"Feedback for {result.student.name or result.student.id}{score}",), "title"),
    ]
    rows += [Row((line,)) for line in lines if line]
    for experiment in result.experiments:
        rows += _experiment(Section(experiment, rubric=None))
    return [row._replace(texts=tuple(map(_safe, row.texts))) for row in rows]


def key() -> list[Row]:
    """The meaning of the colours, for a format that has them."""
    return [Row(()), Row((f"{_KEY} {wording.CARRIED}",))]


def _experiment(section: Section) -> Iterator[Row]:
    yield from (Row(()), Row((f"{section.title}: {wording.score(section.marked)}",), "title"))
    for finding in section.findings:
        where = "; ".join(filter(None, [wording.cells(finding.items), wording.cost(finding)]))
        said = f"{wording.subject(finding.items)} ({where}). {wording.advice(finding)}"
        yield Row((f"{wording.badge(finding).word}: {said}",), colour=COLOURS[finding.verdict])
    for graph in wording.graphs_to_fix(section.marked):
        yield Row((f"Graph: {graph.title}. {graph.message}",), colour=COLOURS["not_checkable"])
    yield from (Row((f"From your instructor: {comment}",)) for comment in section.comments)
    yield from (Row((f"Sample calculation: {said}",)) for said in section.samples)
    yield from (Row((f"Remark: {remark}",)) for remark in section.remarks)
    yield Row(_HEADINGS, "heading")
    for item in section.marked.items:
        yield Row(
            (
                wording.subject([item]),
                item.cell or "",
                wording.submitted(item),
                wording.expected(item) if section.shows_answers else "",
                _verdict(item),
                wording.earned(item).replace("/", "of") if item.verdict != "pending" else "",
                _explained(item),
            )
        )
