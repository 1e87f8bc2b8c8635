"""Where a workbook comes with a typed report, the workbook is marked and the report is only shown."""

from collections.abc import Sequence
from dataclasses import replace

from grader.classroom.records import File
from grader.results import Result


def with_reports_set_aside(files: Sequence[File], results: Sequence[Result]) -> list[Result]:
    """A person is told if a report has results that the workbooks lack, so that no mark is lost."""
    books = [n for n, file in enumerate(files) if file.is_spreadsheet and results[n].experiments]
    shown = {
        (work.id, one.step)
        for n in books
        for work in results[n].experiments
        for one in work.items
        if one.cell
    }
    kept, problems = list(results), []
    for n in (n for n, file in enumerate(files) if books and not file.is_spreadsheet):
        kept[n] = replace(results[n], experiments=(), layout=())
        problems += [
            f"{files[n].name} has results of “{work.title}” that the workbook lacks, and was not marked."
            for work in results[n].experiments
            if any(one.points and one.cell and (work.id, one.step) not in shown for one in work.items)
        ]
    for n in books[:1]:
        kept[n] = replace(results[n], problems=(*results[n].problems, *problems))
    return kept
