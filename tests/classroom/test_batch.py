import json
import subprocess
import sys

import openpyxl
import psutil
import pytest
from click.testing import CliRunner

from grader.classroom import batch
from grader.classroom.batch import grade
from grader.classroom.folder import ResultsFolder
from grader.cli import cli
from grader.errors import GraderError
from grader.marking.files import mark_file
from grader.results import Student
from rubrics import load_course
from tests.classroom import misbehaving
from tests.classroom.downloads import PIPE, POWDER, folder_of, right, rows_of, with_log10, write, zipped
from tests.simulation import as_csv, as_xlsx, simulate

HOSTILE = '=HYPERLINK("x")<script>alert(1)</script>'


def snapshot(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_every_file_has_a_line_a_report_and_a_row(graded_week):
    marks = {result.file: (result.status, result.score) for result in graded_week.results}
    assert marks == {
        "ME-005.xlsx": ("unreadable", 0),
        "four.xlsx": ("graded", 10),
        "one.xlsx": ("graded", 10),
        "three.xlsx": ("graded", 6),
        "two.xlsx": ("graded", 6),
    }
    assert len(list((graded_week.folder / "reports").glob("*.html"))) == 5
    scores = {row["student"]: row["score"] for row in rows_of(graded_week.folder / "gradebook.csv")}
    assert scores == {
        "ME-001": "10.0",
        "ME-002": "6.0",
        "ME-003": "6.0",
        "ME-004": "10.0",
        "ME-005": "",
        "ME-006": "",
    }


def test_a_line_of_results_is_what_check_gives(graded_week):
    lines = (graded_week.folder / "results.jsonl").read_text(encoding="utf-8").splitlines()
    assert mark_file(with_log10(2), "two.xlsx", load_course()).to_json() in lines


def test_the_run_says_what_waits_and_who_is_missing(graded_week):
    assert set(graded_week.waiting) == {"ME-005", "four"}
    assert graded_week.waiting["four"] == ("Still to be marked by a person: graph.",)
    assert graded_week.missing == (Student("Student 006", "ME-006"),)


def test_the_gradebook_has_a_sheet_for_each_experiment(graded_week):
    book = openpyxl.load_workbook(graded_week.folder / "gradebook.xlsx")
    assert book.sheetnames == ["Gradebook", "Insulating powder", "Lagged pipe"]
    headings, *rows = book["Lagged pipe"].values
    points = {row[0]: dict(zip(headings, row, strict=True)) for row in rows}["ME-002"]
    assert (points["Q"], points["k"], points["average k"], points["score"]) == (1, 0, 1, 6)


def test_the_index_shows_first_what_needs_a_person(graded_week):
    page = (graded_week.folder / "index.html").read_text(encoding="utf-8")
    order = [
        "ME-005.xlsx",
        "Handed in nothing",
        "Student 006",
        "Most common slips",
        "glass wool",
        'id="everyone"',
    ]
    assert [page.index(text) for text in order] == sorted(page.index(text) for text in order)
    slips = page[page.index("Most common slips") : page.index("Results across the class")]
    assert [number for number in range(1, 6) if f"Student 00{number}" in slips] == [2, 3]


def test_files_with_one_id_or_name_stay_apart_and_hostile_text_stays_text(tmp_path):
    named = (
        as_csv(simulate(PIPE, 7))
        .decode("utf-8-sig")
        .replace("Student 007", '"' + HOSTILE.replace('"', '""') + '"')
    )
    files = {
        "a/lab.xlsx": right(1),
        "b/lab.xlsx": with_log10(1),
        "c/lab.csv": named,
        "empty.xlsx": "",
        "=1+1.txt": "Hi",
    }
    work = folder_of(tmp_path / "class", files)
    before = snapshot(work)
    for _ in range(2):  # The second run must not grade the first one's output.
        graded = grade(work, work / "results", jobs=1)
    assert [(r.student.id, r.score) for r in graded.results] == [
        ("=1+1", 0), ("ME-001", 10), ("ME-001", 6), ("ME-007", 10), ("empty", 0)
    ]  # fmt: skip
    assert len(list((graded.folder / "reports").iterdir())) == 5
    assert sum("seem to be from ME-001" in " ".join(needs) for needs in graded.waiting.values()) == 2
    assert before.items() <= snapshot(work).items()
    assert "<script>" not in (graded.folder / "index.html").read_text(encoding="utf-8")
    rows = rows_of(graded.folder / "gradebook.csv")
    assert (rows[0]["student"], rows[3]["name"]) == ("'=1+1", "'" + HOSTILE)
    cell = openpyxl.load_workbook(graded.folder / "gradebook.xlsx")["Gradebook"]["B5"]
    assert (cell.value, cell.data_type) == (HOSTILE, "s")
    assert [(row["file_a"], row["file_b"]) for row in rows_of(graded.folder / "similar.csv")] in (
        [("a/lab.xlsx", "b/lab.xlsx")],
        [("b/lab.xlsx", "a/lab.xlsx")],
    )


def test_a_students_files_are_joined_and_a_crash_costs_one_file(tmp_path, monkeypatch):
    monkeypatch.setattr(batch, "_prepare", misbehaving.prepare_to_die_on_bad_files)
    files = {
        "a_1001_5001_graph.png": b"\x89PNG\r\n\x1a\n",
        "a_1001_5002_pipe.xlsx": with_log10(1),
        "a_1001_5003_powder.xlsx": right(1, POWDER),
        "b_1002_5004_crash.xlsx": right(2),
        "c_1003_5005_pipe.xlsx": with_log10(3),
        "c_1003_5006_pipe again.xlsx": right(3),
        "d_1004_5007_both.xlsx": as_xlsx(simulate(PIPE, 4), simulate(POWDER, 4)),
        "d_1004_5008_crash.xlsx": right(4),
        "e_1005_5009_pipe.xlsx": right(5),
        "e_1005_5010_pipe-1.xlsx": with_log10(5),
        "e_1005_5011_powder.xlsx": right(5, POWDER),
    }
    graded = grade(
        write(tmp_path / "submissions.zip", zipped(files)), tmp_path / "out", jobs=1, reports=False
    )
    joined, crashed, twice, partly, again = graded.results
    assert (joined.status, joined.score, joined.out_of) == ("graded", 16, 20)
    assert joined.files == ("a_1001_5002_pipe.xlsx", "a_1001_5003_powder.xlsx", "a_1001_5001_graph.png")
    assert (crashed.status, "crashed" in crashed.problems[0]) == ("unreadable", True)
    assert (twice.status, twice.score, twice.out_of) == ("needs_review", 10, 10)
    assert (partly.status, partly.score) == ("needs_review", 20)
    assert "It lacks insulating_powder" in graded.waiting["c-1003"][-1]
    assert (again.status, again.score) == ("graded", 16)
    assert not (tmp_path / "out" / "reports").exists()


def test_an_interrupted_run_leaves_the_last_one_as_it_was_and_no_worker(week, tmp_path):
    def interrupt(stage, done, total):
        if done == 1:
            raise KeyboardInterrupt

    before, processes = snapshot(week.path), psutil.Process().children()
    write(tmp_path / "class" / "one.xlsx", with_log10(1))
    with pytest.raises(KeyboardInterrupt):
        grade(tmp_path / "class", week.path, jobs=1, progress=interrupt)
    assert psutil.Process().children() == processes
    assert before.items() <= snapshot(week.path).items()
    assert not list(week.path.rglob("*.part"))


def test_a_rubric_change_says_whose_marks_moved_and_warns_of_a_wrong_rig(week, tmp_path):
    write(tmp_path / "rubrics" / "insulating_powder.yaml", "rig: {ro: 150 mm}\n")
    for student in (7, 8):
        write(tmp_path / "class" / f"{student}.xlsx", right(student, POWDER))
    (tmp_path / "class" / "two.xlsx").unlink()
    arguments = [
        "grade",
        tmp_path / "class",
        "--out",
        week.path,
        "--rubrics",
        tmp_path / "rubrics",
        "--jobs",
        1,
    ]
    ran = CliRunner().invoke(cli, list(map(str, arguments)))
    assert ran.exit_code == 0
    moved = ran.output[ran.output.index("Marks that moved (2)") :]
    assert "Student 004 (ME-004): from 10/10 to " in moved
    assert "as the rubric changed" in moved
    assert "Student 002 (ME-002): from 6/10 to no mark, as the work is not among these files" in moved
    assert not (week.path / "reports" / "two.html").exists()
    # k goes as (ro − ri)/ro: 1/2 on the students' rig, and 2/3 on the rubric's.
    page = " ".join((week.path / "index.html").read_text(encoding="utf-8").split())
    assert "3 of 3 students have <var>k</var> at 0.75" in page


@pytest.mark.parametrize("out", ["class", "."])
def test_results_are_never_written_over_the_work(tmp_path, out):
    work = folder_of(tmp_path / "class", {"gradebook.xlsx": right(1)})
    inputs = [work, write(tmp_path / "gradebook.csv", "a student's")]
    with pytest.raises(GraderError, match="Choose another --out"):
        grade(inputs, tmp_path / out)


def test_a_folder_from_a_newer_version_is_refused(week):
    write(week.path / "record" / "manifest.json", json.dumps({"format": 3, "entries": "of another shape"}))
    with pytest.raises(GraderError, match="newer"):
        ResultsFolder(week.path)


def test_the_workers_can_start_before_the_course_is_imported():
    script = "import sys, grader.cli, grader.classroom.batch; print(*sys.modules)"
    ran = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    assert {"reference", "pydantic", "grader.reading"}.isdisjoint(ran.stdout.split())


def test_the_demo_grades_the_example_class(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    ran = CliRunner().invoke(cli, ["demo"])
    assert (ran.exit_code, "index.html" in ran.output) == (0, True)
    ledger = ResultsFolder("demo-results").ledger
    assert set(ledger.by_experiment()) == set(ledger.course.experiments)
    assert all((tmp_path / "demo-results" / entry.report).exists() for entry in ledger.entries)
    assert [entry.key for entry in ledger.entries if entry.holds] == []
