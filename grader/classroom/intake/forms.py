"""A form's export, with a row for each student: cutting it into a file for each.

So a student's report and returned file hold nobody else's rows, and a new response changes no other hand-in.
"""

import csv
import io
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import PurePosixPath

from grader.classroom.intake.handins import file_name
from grader.classroom.records import File, HandIn, Marked
from grader.classroom.vault import digest_of
from grader.reading.grid import Book, Cell, Sheet
from grader.reading.layout.student import Detail, student_details
from grader.results import Student

Shares = tuple[tuple[Student, tuple[File, ...]], ...]


def shares_of(book: Book, whole: File) -> tuple[Shares, list[bytes]]:
    """Each student with their files, and the contents of those. Nothing unless there are several students."""
    files: dict[Student, list[File]] = defaultdict(list)
    contents = []
    for sheet in (sheet for sheet in book.sheets if not sheet.hidden):
        # The sheet's name may be all that tells the experiment.
        stem = " ".join(dict.fromkeys([PurePosixPath(whole.name).stem, sheet.name]))
        for student, content in _by_student(sheet):
            name = f"{file_name(student.id or student.name)} {stem.replace('/', ' ')}.csv"
            source, entry = f"{whole.source}/{name}", f"{whole.entry}/{name}"
            files[student].append(File(name=name, entry=entry, source=source, digest=digest_of(content)))
            contents.append(content)
    shares = tuple((student, tuple(own)) for student, own in files.items())
    return (shares, contents) if len(shares) > 1 else ((), [])


def divided(marked: Marked, is_listed: Callable[[str], object]) -> list[HandIn]:
    """A hand-in for each student of a form, if the roster has most of them. Otherwise the hand-in itself."""
    known = sum(bool(is_listed(student.id) or is_listed(student.name)) for student, _ in marked.shares)
    if 2 * known <= len(marked.shares):
        return [marked.hand_in]
    return [
        replace(marked.hand_in, key=f"{marked.key}~{file_name(student.id or student.name)}", files=files)
        for student, files in marked.shares
    ]


def _by_student(sheet: Sheet) -> Iterator[tuple[Student, bytes]]:
    """Each student's rows, under all that stands above the first student's."""
    details: dict[int, list[Detail]] = defaultdict(list)
    for detail in student_details(sheet):
        if detail.is_in_a_column:
            details[detail.at[0]].append(detail)
    cells: dict[int, dict[int, Cell]] = defaultdict(dict)
    for (row, column), cell in sheet.cells.items() if details else ():
        cells[row][column] = cell
    rows: dict[str, list[int]] = defaultdict(list)
    students: dict[str, Student] = {}
    for row, found in sorted(details.items()):
        said = {detail.what: detail.text for detail in reversed(found)}
        student = Student(said.get("name", ""), said.get("id", ""))
        key = file_name(student.id or student.name).casefold()
        students.setdefault(key, student)
        rows[key].append(row)
    for key, own in rows.items():
        stream = io.StringIO()
        for row in (*range(1, min(details)), *own):
            width = max(cells[row], default=0)
            csv.writer(stream).writerow(_text(cells[row].get(column)) for column in range(1, width + 1))
        yield students[key], stream.getvalue().encode("utf-8-sig", errors="replace")


def _text(cell: Cell | None) -> str:
    if cell is None or isinstance(cell.value, str):
        return str(cell.value) if cell else ""
    return f"{100 * cell.value:.15g}%" if cell.percent else f"{cell.value:.15g}"
