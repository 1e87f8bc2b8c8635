"""A format 1 folder in which a graph is worth 2, and two marks were given for the whole experiment.

Format 1 had Student 001's 11 and Student 002's 9, for an unreadable file, out of 10. They are out of 12.
Student 003 has 6, with 1.5 and 0.5 for two trials of k and 1 for the graph. Student 004's graph was marked
before they handed in again.
"""

import shutil
from pathlib import Path

import pytest

import grader
from tests.classroom.downloads import rows_of

MARKS = {"ME-001": (11, 12), "ME-002": (9, 12), "ME-003": (9, 12), "ME-004": (12, 12)}
MOVED = [
    "Student 001 (ME-001): from 11/10 to 11/12, as a mark for",
    "ME-002): from 9/10 to 9/12, as a mark for",
]


@pytest.fixture
def week(tmp_path):
    shutil.unpack_archive(Path(__file__).parent / "1" / "whole-marks.zip", tmp_path)
    return tmp_path / "week"


def marks(week):
    return {
        row["student"]: (float(row["score"]), float(row["out_of"])) for row in rows_of(week / "gradebook.csv")
    }


def regrade(week):
    root = week.parent
    return grader.grade(root / "work", week, rubrics=root / "course", roster=root / "roster.csv", jobs=1)


def are_the_two(lines):
    return len(lines) == 2 and all(said in line for said, line in zip(MOVED, lines, strict=True))


def test_it_opens_with_the_same_points_and_lists_the_two_totals_that_moved(week):
    overrides = (week / "overrides.csv").read_bytes()
    exported = grader.export(week)
    assert (marks(week), [student.id for student, _ in exported.held]) == (MARKS, ["ME-004"])
    assert are_the_two([note for note in exported.notes if "has moved" in note])
    assert "9/12" in (week / "index.html").read_text("utf-8").partition("Marks that moved")[2]
    assert (week / "overrides.csv").read_bytes() == overrides


@pytest.mark.parametrize("opened_first", [False, True])
def test_the_next_regrade_lists_them_once(week, opened_first):
    if opened_first:
        grader.export(week)
    graded = regrade(week)
    assert (marks(week), list(graded.waiting)) == (MARKS, ["ME-004"])
    assert are_the_two(graded.moved) and regrade(week).moved == ()
