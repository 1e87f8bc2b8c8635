"""Reading a whole workbook: its student, its experiments and what was left over."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import PurePath

from grader.errors import UnreadableError
from grader.reading.files import open_book
from grader.reading.fitting.attempts import Pointed, placement, read_attempt
from grader.reading.grid import Book, Sheet, locate
from grader.reading.layout.gathering import find_fields
from grader.reading.layout.page import Page, read_page
from grader.reading.layout.rules import apply_rules
from grader.reading.layout.sections import Section, divide
from grader.reading.layout.student import student_details
from grader.reading.naming.course_names import CourseNames, names_of
from grader.reading.naming.experiments import recognise
from grader.reading.submission import Attempt, Pointer, Submission
from grader.reading.text.labels import Label
from grader.results import Placement
from rubrics import Course

FEEDBACK_HEADING = "heatlab-grader feedback"

# Far above real lab work. docs/reading.md lists them.
_LIMITS = {"cells of text": 20_000, "columns and lone numbers": 3_000, "titled parts": 300, "trials": 200}


def read(
    data: bytes,
    name: str,
    course: Course,
    experiment: str | None = None,
    pointers: Sequence[Pointer] = (),
    instead: Mapping[str, str] | None = None,
) -> Submission:
    """What the file called `name` holds of the course's experiments, or of `experiment` alone.

    `instead` gives, for an experiment that the file names, the one to take it for.
    Raises `UnreadableError`, with the reason, if it holds none.
    """
    return read_book(open_book(data, name), name, course, experiment, pointers, instead)


def read_book(
    book: Book,
    name: str,
    course: Course,
    experiment: str | None = None,
    pointers: Sequence[Pointer] = (),
    instead: Mapping[str, str] | None = None,
) -> Submission:
    """As `read`, for a file that is already open."""
    for wanted in filter(None, [experiment, *(pointer.experiment for pointer in pointers)]):
        course.rubric(wanted)
    names = names_of(course)
    pointed_at = {pointer.sheet for pointer in pointers}
    sheets = [_without_feedback(one) for one in book.sheets if not one.hidden or one.name in pointed_at]
    pages, sections, student = _taken_apart(sheets, name, names)
    found = recognise(sections, names, _mentions(sheets, name, names), pointers, experiment)
    if instead:
        found.experiments.update(
            {one: [instead.get(id, id) for id in ids] for one, ids in found.experiments.items()}
        )
    in_use = {section.page for section in found.experiments}
    covers = [page for page in pages if page not in in_use]
    attempts: list[Attempt] = []
    layout: list[Placement] = []
    for id in dict.fromkeys(id for section in sections for id in found.experiments.get(section, ())):
        own = [section for section in sections if id in found.experiments.get(section, ())]
        attempt, placements = read_attempt(own, covers, names.matcher(id), _pointed(pointers, id))
        _refuse_past_the_limit(name, "trials", len(attempt.trials) if attempt else 0)
        attempts += filter(None, [attempt])
        layout += placements
    if not attempts:
        raise UnreadableError(name, " ".join(found.problems) or _why_nothing(sections, experiment))
    strays = [section for section in sections if section not in found.experiments]
    return Submission(
        book,
        _sharing_rigs(attempts, names),
        student.get("name", ""),
        student.get("id", ""),
        (*book.problems, *found.problems, *([] if experiment else _of_strays(strays, found.problems))),
        (*layout, *(placement(field) for section in strays for field in section.fields)),
    )


def _taken_apart(
    sheets: list[Sheet], name: str, names: CourseNames
) -> tuple[list[Page], list[Section], dict[str, str]]:
    """Every sheet, its parts, and the first name and id that any of them gives."""
    texts = sum([not text[:1].isdecimal() for sheet in sheets for text in sheet.texts.values()])
    _refuse_past_the_limit(name, "cells of text", texts)
    pages: list[Page] = []
    sections: list[Section] = []
    student: dict[str, str] = {}
    for sheet in sheets:
        details = list(student_details(sheet))
        student = {detail.what: detail.text for detail in reversed(details)} | student
        page = read_page(sheet, names.label, {detail.at for detail in details})
        apply_rules(page)
        pages.append(page)
        sections += divide(page, find_fields(page), names.label(sheet.name))
        _refuse_past_the_limit(name, "columns and lone numbers", sum(len(one.fields) for one in sections))
        _refuse_past_the_limit(name, "titled parts", len(sections))
    return pages, sections, student


def _refuse_past_the_limit(name: str, what: str, count: int) -> None:
    if count > _LIMITS[what]:
        raise UnreadableError(
            name,
            f"It has {count:,} {what}, and at most {_LIMITS[what]:,} can be read. "
            "Hand in a file with only the readings and results of the lab.",
        )


def _without_feedback(sheet: Sheet) -> Sheet:
    """A student may mend the annotated copy of their file and hand that in, with our summary still in it."""
    starts = [row for (row, _), text in sheet.texts.items() if text.startswith(FEEDBACK_HEADING)]
    end = min(starts, default=None)
    return (
        replace(sheet, cells={at: cell for at, cell in sheet.cells.items() if at[0] < end}) if end else sheet
    )


def _mentions(sheets: list[Sheet], name: str, names: CourseNames) -> Iterator[Label]:
    yield names.label(PurePath(name).stem)
    for sheet in sheets:
        yield names.label(sheet.name)
        yield from map(names.label, sheet.texts.values())


def _pointed(pointers: Sequence[Pointer], experiment: str) -> Pointed:
    return {
        (pointer.sheet, locate(pointer.heading_cell)[1]): pointer
        for pointer in pointers
        if pointer.heading_cell and (pointer.experiment == experiment or not pointer.quantity)
    }


def _sharing_rigs(attempts: list[Attempt], names: CourseNames) -> tuple[Attempt, ...]:
    """Variants with the same constants are run on one rig, which a student describes once."""
    shared = []
    for attempt in attempts:
        rubric = names.course.rubrics[attempt.experiment]
        others = [other for other in attempts if other.experiment in names.variants(attempt.experiment)]
        same = [
            one
            for one in others
            if names.course.rubrics[one.experiment].setup.constants == rubric.setup.constants
        ]
        rig = {name: entries for other in same for name, entries in other.rig.items()}
        shared.append(replace(attempt, rig=rig | dict(attempt.rig)))
    return tuple(shared)


def _of_strays(strays: list[Section], said: list[str]) -> Iterator[str]:
    """A table that looks like lab work, and belongs to no experiment, may be marks lost."""
    for section in strays:
        known = [field for field in section.fields if any(label.is_known for label in field.heading.labels)]
        is_titled = any(title.experiments for title in section.titles)
        columns = [field for field in known if field.trials and not field.is_clock]
        if len(columns) >= (2 if is_titled else 4) and not any(
            p.startswith(f"{section.page.name}:") for p in said
        ):
            yield (
                f"{columns[0]} and the numbers beside it fit no experiment of this "
                "course, and were not marked."
            )


def _why_nothing(sections: list[Section], experiment: str | None) -> str:
    if not sections:
        return (
            "It has no numbers in it. Type the readings and results into cells: a picture of "
            "a table cannot be read."
        )
    if experiment:
        return f"It has no readings or results of {experiment}. Check the headings against `grader template`."
    titled = [section for section in sections if any(title.experiments for title in section.titles)]
    columns = [one for section in titled for one in section.fields if one.trials and not one.is_clock]
    if len(columns) > 2:
        return (
            f"It names an experiment, but the headings of {columns[0]} and the numbers beside it do not fit "
            "that. Head each with its symbol and unit, as the blank workbook does."
        )
    if titled:
        return (
            "It names an experiment, but nothing seems to have been filled in. "
            "Enter the readings and results, each under a heading such as T1 (°C), and save the file again."
        )
    return (
        "No experiment of this course was found in it. If it is lab work, put the experiment's name above "
        "the table and a heading such as T1 (°C) over each column, or grade it with --experiment."
    )
