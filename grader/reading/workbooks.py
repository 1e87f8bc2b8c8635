"""Reading a whole workbook: its student, its experiments and what was left over."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import permutations
from pathlib import PurePath

from grader.errors import UnreadableError
from grader.reading.fitting.attempts import Pointed, placement, placements, read_attempt
from grader.reading.fitting.fits import Agreement, Context, Fit
from grader.reading.grid import Book, Sheet, address, locate
from grader.reading.layout.formulas import Formulas
from grader.reading.layout.gathering import find_fields
from grader.reading.layout.page import Page, read_page
from grader.reading.layout.rules import apply_rules
from grader.reading.layout.sections import Section, divide
from grader.reading.layout.student import student_details, written_as
from grader.reading.naming.course_names import CourseNames, names_of
from grader.reading.naming.experiments import recognise
from grader.reading.naming.options import stated_options
from grader.reading.submission import Attempt
from grader.reading.text.labels import Label
from grader.results import Placement, Pointer
from rubrics import Course

FEEDBACK_HEADING = "heatlab-grader feedback"
_IN_PICTURES = (
    "No typed table of readings was found in it. Its tables may be pictures, which a person has to mark."
)

# Far above real lab work. docs/files.md lists them.
_LIMITS = {"cells of text": 20_000, "columns and lone numbers": 3_000, "titled parts": 300, "trials": 200}


@dataclass(frozen=True)
class Submission:
    """All that was read in one file."""

    book: Book
    fits: tuple[Fit, ...]
    """One for each experiment."""
    untitled: Mapping[str, Sequence[str]]
    """For each experiment that only its headings suggest, all those that they suggest."""
    name: str = ""
    id: str = ""
    problems: tuple[str, ...] = ()
    """Doubts that belong to no one experiment."""
    layout: tuple[Placement, ...] = ()

    @property
    def attempts(self) -> tuple[Attempt, ...]:
        return tuple(fit.attempt for fit in self.fits)


def read_workbook(
    book: Book,
    name: str,
    course: Course,
    check: Callable[[Attempt], Agreement],
    experiment: str | None = None,
    pointers: Sequence[Pointer] = (),
    instead: Mapping[str, str] | None = None,
) -> Submission:
    """What the file called `name` holds of the course's experiments, or of `experiment` alone.

    `check` marks an attempt, so that the numbers can settle what the headings leave open. `instead` gives,
    for an experiment that the file names, the one to take it for.
    Raises `UnreadableError`, with the reason, if the file holds none.
    """
    for wanted in filter(None, [experiment, *(pointer.experiment for pointer in pointers)]):
        course.rubric(wanted)
    names = names_of(course)
    pointed_at = {pointer.sheet for pointer in pointers}
    sheets = [_without_feedback(one) for one in book.sheets if not one.hidden or one.name in pointed_at]
    pages, sections, student, problems = _taken_apart(sheets, name, names)
    found = recognise(sections, names, _mentions(sheets, name, names), pointers, experiment)
    if instead:
        found.experiments.update(
            {one: [instead.get(id, id) for id in ids] for one, ids in found.experiments.items()}
        )
    in_use = {section.page for section in found.experiments}
    covers = [page for page in pages if page not in in_use]
    formulas, fits, layout = Formulas(book), list[Fit](), list[Placement]()
    for id in dict.fromkeys(id for section in sections for id in found.experiments.get(section, ())):
        own = [section for section in sections if id in found.experiments.get(section, ())]
        matcher, own_pages = names.matcher(id), list(dict.fromkeys(section.page for section in own))
        context = Context(
            matcher,
            stated_options(own_pages, matcher),
            [*own_pages, *covers],
            formulas,
            partial(_check_within_the_limit, name, check),
        )
        if fit := read_attempt(own, context, _pointed(pointers, id)):
            _refuse_past_the_limit(name, "trials", len(fit.attempt.trials))
            fits.append(fit)
            layout += placements(fit, own)
    if not fits:
        reason = _IN_PICTURES if book.pictures else _why_nothing(sections, experiment)
        raise UnreadableError(name, " ".join(found.problems) or reason)
    _share_rigs(fits, names)
    strays = [section for section in sections if section not in found.experiments]
    problems += [*book.problems, *found.problems, *([] if experiment else _of_strays(strays, found.problems))]
    return Submission(
        book,
        tuple(fits),
        {
            to: likely
            for id, likely in found.untitled.items()
            if (to := (instead or {}).get(id, id)) in likely
        },
        student.get("name", ""),
        student.get("id", ""),
        tuple(problems),
        (*layout, *(placement(field) for section in strays for field in section.fields)),
    )


def _check_within_the_limit(name: str, check: Callable[[Attempt], Agreement], attempt: Attempt) -> Agreement:
    _refuse_past_the_limit(name, "trials", len(attempt.trials))
    return check(attempt)


def _taken_apart(
    sheets: list[Sheet], name: str, names: CourseNames
) -> tuple[list[Page], list[Section], dict[str, str], list[str]]:
    """Every sheet, its parts, the first name and id that any of them gives, and doubts about whose it is."""
    texts = sum([not text[:1].isdecimal() for sheet in sheets for text in sheet.texts.values()])
    _refuse_past_the_limit(name, "cells of text", texts)
    pages: list[Page] = []
    sections: list[Section] = []
    student: dict[str, str] = {}
    problems = []
    for sheet in sheets:
        details = student_details(sheet)
        listed = [detail for detail in details if detail.is_in_a_column]
        if len({(detail.what, detail.text) for detail in listed}) > len({detail.what for detail in listed}):
            problems.append(
                f"{address(sheet.name, listed[0].at)} and the cells under it name several students, but "
                "their rows were marked as one student's trials. Give each student a file."
            )
        student = written_as(details) | student
        page = read_page(sheet, names.label, {detail.at for detail in details})
        apply_rules(page)
        pages.append(page)
        sections += divide(page, find_fields(page), names.label(sheet.name))
        _refuse_past_the_limit(name, "columns and lone numbers", sum(len(one.fields) for one in sections))
        _refuse_past_the_limit(name, "titled parts", len(sections))
    return pages, sections, student, problems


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


def _share_rigs(fits: list[Fit], names: CourseNames) -> None:
    """Variants with the same constants are run on one rig, which a student describes once."""
    rubrics = names.course.rubrics
    for fit, other in permutations(fits, 2):
        own, theirs = fit.attempt, other.attempt
        is_alike = rubrics[own.experiment].setup.constants == rubrics[theirs.experiment].setup.constants
        if is_alike and theirs.experiment in names.variants(own.experiment) and theirs.rig.keys() - own.rig:
            fit.attempt = replace(own, rig={**theirs.rig, **own.rig})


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
