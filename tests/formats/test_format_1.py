"""What users stored in format 1 still opens whole. The files in `1/` are never to be changed.

The students are simulated. Student 001 has Q 2, Ti 1, To 1, one k of two right (2), and the average carried
at half credit (1): 7 of 10. The overrides give the wrong k 1 point and the viva 2 of 3, which makes 10 of 13.
Student 002 has one trial of the two required, and its average: 6 of 10. A pointer says which column is T5.
"""

import json
import shutil
from pathlib import Path

import pytest

import grader
import reference

STORED = Path(__file__).parent / "1"
MARKS = {"007": (10, 13), "008": (6, 10)}


@pytest.fixture
def week(tmp_path):
    shutil.unpack_archive(STORED / "week.zip", tmp_path)
    return tmp_path / "week"


def is_within(stored, read):
    """Later releases may add fields."""
    if isinstance(stored, dict):
        return all(is_within(value, read[key]) for key, value in stored.items())
    if isinstance(stored, list):
        return len(stored) == len(read) and all(map(is_within, stored, read))
    return stored == read


def test_a_filled_in_template_is_marked_by_a_stored_rubric():
    result = grader.check(STORED / "template.xlsx", rubrics=STORED / "course")
    assert (result.student.id, result.status, result.score) == ("007", "graded", 7)


def test_a_stored_experiment_loads():
    # H = 1.26 m; Q_th = 1.22718e-4 × 4.97204 / √(1 − 1/16) = 6.3017e-4; Q_act = 6e-4.
    readings = {"x": "100 mm", "volume": 12, "duration": 20}
    steps = reference.solve(STORED / "course" / "experiments" / "venturi_meter.yaml", readings)
    assert steps["Cd"] == pytest.approx(0.9521, rel=1e-3)


def test_results_lose_no_field(week):
    lines = (week / "results.jsonl").read_text("utf-8").splitlines()
    read = [json.loads(grader.Result.from_json(line).to_json()) for line in lines]
    assert len(lines) == 2
    assert is_within(list(map(json.loads, lines)), read)


def test_a_results_folder_is_exported_and_totalled(week):
    exported = grader.export(week)
    assert (exported.count, [student.id for student, _ in exported.held]) == (1, ["008"])
    term = grader.term_total([week], week.parent / "term.csv").set_index("student")
    assert (term.total["007"], term.out_of["007"]) == MARKS["007"]


def test_overrides_and_pointers_outlast_a_regrade(week):
    roster, work = week.parent / "roster.csv", week.parent / "work"
    graded = grader.grade(work, week, rubrics=STORED / "course", roster=roster, jobs=1)
    assert {result.student.id: (result.score, result.out_of) for result in graded.results} == MARKS
    assert (graded.notices, graded.moved) == ((), ())
    assert "Right method, wrong button." in (week / "reports" / "template.html").read_text("utf-8")
