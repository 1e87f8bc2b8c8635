"""Marking one file, whatever is in it."""

import hashlib
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import PurePath

from grader.errors import UnreadableError
from grader.marking.agreement import Check
from grader.marking.attempts import mark_attempt
from grader.marking.graphs import with_graphs
from grader.marking.places import with_places_named
from grader.marking.samples.checking import with_samples
from grader.marking.variants import Instead, with_fitting_variants
from grader.reading.files import Illustrations, can_hold_charts, open_book, pictures
from grader.reading.grid import Book
from grader.reading.submission import Attempt
from grader.reading.workbooks import Submission, read_workbook
from grader.results import Pointer, Result, Student
from reference.solving import rig_values
from rubrics import Course, Rubric


def mark_file(
    data: bytes,
    name: str,
    course: Course,
    experiment: str | None = None,
    pointers: Sequence[Pointer] = (),
    *,
    has_charts: bool = True,
) -> Result:
    """Grade the file called `name`. One that cannot be read gives a result that says why.

    `has_charts` is false for a workbook that was made from a form, in which nobody could draw a graph.
    """
    if experiment:
        course.rubric(experiment)
    try:
        book = open_book(data, name)
        result = with_samples(mark_book(book, name, course, experiment, pointers), book, course)
        if has_charts and can_hold_charts(data):
            shown = pictures(data)
            # A Word file that seems to show nothing may have a graph that is drawn with shapes.
            if not book.is_a_report or shown != Illustrations():
                result = with_graphs(result, book, shown, course)
        result = with_places_named(result, book.sheets[0]) if book.is_a_report else result
    except UnreadableError as error:
        result = unreadable(name, error.reason)
    return replace(result, fingerprint=hashlib.sha256(data).hexdigest()[:16])


def mark_book(
    book: Book, name: str, course: Course, experiment: str | None = None, pointers: Sequence[Pointer] = ()
) -> Result:
    """As `mark_file`, less the graphs and the sample calculation, for a file that is open.

    Raises `UnreadableError` if it holds no experiment.
    """

    def mark(instead: Instead) -> tuple[Result, Mapping[str, Sequence[str]]]:
        submission = read_book(book, name, course, experiment, pointers, instead)
        return mark_submission(submission, name, course, pointers), submission.untitled

    told = [experiment] if experiment else [pointer.experiment for pointer in pointers]
    return with_fitting_variants(mark, course, told)


def read_book(
    book: Book,
    name: str,
    course: Course,
    experiment: str | None = None,
    pointers: Sequence[Pointer] = (),
    instead: Instead | None = None,
) -> Submission:
    """Read a file, with the marker's verdicts as the reader's test of agreement."""

    def check(attempt: Attempt) -> Check:
        return Check(attempt, _as_told(course.rubrics[attempt.experiment], pointers))

    return read_workbook(book, name, course, check, experiment, pointers, instead)


def _as_told(rubric: Rubric, pointers: Sequence[Pointer]) -> Rubric:
    """The rubric with the constants that a person has given for this student's rig."""
    for one in pointers:
        if one.experiment == rubric.experiment.id and one.quantity and one.value:
            with suppress(ValueError):  # The experiment has changed since, and the question will come again.
                rig = {**rubric.setup.rig, **rig_values(rubric.experiment, {one.quantity: one.value})}
                rubric = replace(rubric, setup=replace(rubric.setup, rig=rig))
    return rubric


def unreadable(name: str, reason: str) -> Result:
    student = Student("", PurePath(name).stem)
    return Result(file=name, files=(name,), student=student, status="unreadable", problems=(reason,))


def mark_submission(
    submission: Submission, name: str, course: Course, pointers: Sequence[Pointer] = ()
) -> Result:
    experiments = tuple(
        mark_attempt(
            fit, _as_told(course.rubrics[id], pointers), submission.book, submission.untitled.get(id, ())
        )
        for fit in submission.fits
        for id in [fit.attempt.experiment]
    )
    problems = (*submission.problems, *(problem for marked in experiments for problem in marked.problems))
    return Result(
        file=name,
        files=(name,),
        student=Student(submission.name, submission.id or PurePath(name).stem),
        status="needs_review" if problems else "graded",
        score=round(sum(marked.score for marked in experiments), 4),
        out_of=round(sum(marked.out_of for marked in experiments), 4),
        problems=tuple(dict.fromkeys(problems)),
        experiments=experiments,
        layout=submission.layout,
    )
