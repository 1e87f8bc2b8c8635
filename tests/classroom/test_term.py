import shutil

import openpyxl
from click.testing import CliRunner

from grader.classroom.batch import grade
from grader.classroom.term import term_total
from grader.cli import cli
from tests.classroom.downloads import POWDER, right, rows_of, write, zipped


def test_weeks_add_up_and_work_that_waits_leaves_the_total_blank(week, tmp_path):
    second = shutil.copytree(week.path, tmp_path / "week 2")
    write(second / "overrides.csv", "student,points\nME-002,8.5\n")
    ran = CliRunner().invoke(cli, ["term", str(week.path), str(second), "--out", str(tmp_path / "term.xlsx")])
    assert ran.exit_code == 0
    headings, *rows = openpyxl.load_workbook(tmp_path / "term.xlsx").active.values
    assert headings[:7] == ("student", "name", "results", "week 2", "total", "out_of", "percent")
    assert rows[1][:7] == ("ME-002", "Student 002", 6, 8.5, 14.5, 20, 72.5)
    assert (rows[4][0], rows[4][4], rows[4][-1]) == ("ME-005", None, "results; week 2")
    assert rows[5][:7] == ("ME-006", "Student 006", None, None, 0, 20, 0)


def test_moodles_new_numbers_each_week_do_not_split_a_student_and_a_missed_week_counts(tmp_path):
    weeks = {
        "a": {
            "Student 001_11_assignsubmission_file/a.xlsx": right(1),
            "Student 002_12_assignsubmission_file/a.xlsx": right(2),
        },
        "b": {"Student 001_12_assignsubmission_file/a.xlsx": right(1, POWDER)},
    }
    for name, entries in weeks.items():
        grade(
            write(tmp_path / f"{name}.zip", zipped(entries)), tmp_path / name / "out", jobs=1, reports=False
        )
    term_total([tmp_path / name / "out" for name in weeks], tmp_path / "term.csv")
    assert [
        (row["name"], row["total"], row["out_of"], row["not_handed_in"])
        for row in rows_of(tmp_path / "term.csv")
    ] == [
        ("Student 001", "20.0", "20.0", ""),
        ("Student 002", "10.0", "20.0", "b/out"),
    ]


def test_a_term_goes_by_the_rosters_ids_and_keeps_an_absent_namesake(tmp_path):
    roster = write(tmp_path / "roster.csv", "id,name\nME-001,Student 001\nME-009,Student 001\n")
    weeks = {"a": {"71-9 - Student 001 - Jan 2, 2000 104 PM/a.xlsx": right(1)}, "b": {"b.xlsx": right(1)}}
    for name, entries in weeks.items():
        download = write(tmp_path / f"{name}.zip", zipped(entries))
        grade(download, tmp_path / name, roster=roster, jobs=1, reports=False)
    write(tmp_path / "a" / "overrides.csv", "student,belongs_to\n71,ME-001\n")
    table = term_total([tmp_path / name for name in weeks], tmp_path / "term.csv")
    assert dict(zip(table["student"], table["total"], strict=True)) == {"ME-001": 20, "ME-009": 0}
