"""A results folder with a manifest in format 2. The files in `2/` are never to be changed.

The students are simulated. Students 001 and 002 used log₁₀, which leaves 6 of 10. Student 001's k was given
2, and that was applied to Student 002. A pointer says that Student 003's current is in mA, which makes the
work right. A fourth file is nobody's. The folder has been exported once.
"""

import shutil
from pathlib import Path

import pytest

import grader
from grader.classroom.folder import ResultsFolder
from grader.web.start.weeks import Weeks

MARKS = {"ME-001": 8, "ME-002": 8, "ME-003": 10}


@pytest.fixture
def week(tmp_path):
    shutil.unpack_archive(Path(__file__).parent / "2" / "week.zip", tmp_path)
    return tmp_path / "week"


def totals(week):
    return grader.term_total([week], week.parent / "term.csv").set_index("student").total.to_dict()


def test_it_is_totalled_and_remembers_its_export(week):
    exported = grader.export(week)
    assert (totals(week), exported.count, exported.held) == (MARKS, 3, ())
    assert exported.changed_feedback or "No feedback has changed" in exported.notes[-1]


def test_its_decisions_and_pointers_outlast_a_regrade(week):
    graded = grader.grade(week.parent / "work", week, roster=week.parent / "roster.csv", jobs=1)
    assert ({result.student.id: result.score for result in graded.results}, graded.moved) == (MARKS, ())


def test_its_last_change_can_be_undone(week):
    folder = ResultsFolder(week)
    folder.undo(folder.history.latest()[0])
    assert totals(week) == MARKS | {"ME-002": 6}


def test_a_courses_list_of_weeks_keeps_their_order_and_deadlines(week):
    (week.parent / "handed-in").mkdir()
    shutil.copy(Path(__file__).parent / "2" / "weeks.json", week.parent / "handed-in")
    weeks = Weeks(week.parent).all()
    assert (list(weeks), str(weeks["week"].state.due)) == (["week", "Another"], "2026-03-02 17:00:00")
