"""Marking one file, whatever is in it."""

import hashlib
from collections.abc import Sequence
from dataclasses import replace
from pathlib import PurePath

from grader.errors import UnreadableError
from grader.marking.attempts import mark_attempt
from grader.marking.variants import Instead, with_fitting_variants
from grader.reading.submission import Pointer, Submission
from grader.reading.workbooks import read
from grader.results import Result, Student
from rubrics import Course


def mark_file(
    data: bytes, name: str, course: Course, experiment: str | None = None, pointers: Sequence[Pointer] = ()
) -> Result:
    """Grade the file called `name`. One that cannot be read gives a result that says why."""
    if experiment:
        course.rubric(experiment)

    def mark(instead: Instead) -> Result:
        return mark_submission(read(data, name, course, experiment, pointers, instead), name, course)

    told = [experiment] if experiment else [one.experiment for one in pointers]
    try:
        result = with_fitting_variants(mark, course, told)
    except UnreadableError as error:
        result = unreadable(name, error.reason)
    return replace(result, fingerprint=hashlib.sha256(data).hexdigest()[:16])


def unreadable(name: str, reason: str) -> Result:
    student = Student("", PurePath(name).stem)
    return Result(file=name, files=(name,), student=student, status="unreadable", problems=(reason,))


def mark_submission(submission: Submission, name: str, course: Course) -> Result:
    experiments = tuple(
        mark_attempt(attempt, course.rubrics[attempt.experiment], submission.book)
        for attempt in submission.attempts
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
