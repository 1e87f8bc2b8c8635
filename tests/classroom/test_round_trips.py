"""Each platform's download, graded and exported. The files follow the published formats."""

import io
from datetime import datetime

import openpyxl
import pytest
from click.testing import CliRunner

from grader.classroom.people.roster import parse_roster
from grader.classroom.upload.columns import assignment_column, written
from grader.classroom.upload.exporting import export
from grader.cli import cli
from grader.errors import GraderError
from tests.classroom.changing import change
from tests.classroom.downloads import (
    BLACKBOARD,
    BRIGHTSPACE,
    CANVAS,
    MOODLE,
    PIPE,
    POWDER,
    graded_download,
    right,
    rows_of,
    sidecar,
    unzipped,
    with_log10,
    write,
)

DAMAGED = b"PK\x03\x04 cut short"


def assert_only_two_marks_go(exported, upload, encoding="utf-8"):
    assert exported.gradebook.read_bytes() == upload.encode(encoding)
    reasons = [row["reason"] for row in rows_of(exported.held_back)]
    assert ("damaged" in reasons[0], reasons[1:]) == (True, ["Nothing was handed in."])
    assert ["003" in student.name for student, _ in exported.held] == [True]
    assert ["004" in student.name for student in exported.missing] == [True]


def late_ids(graded):
    return [row["student"] for row in rows_of(graded.folder / "gradebook.csv") if row["late"]]


def test_canvas(tmp_path):
    first = {"001student_1001_5001_lab1.xlsx": with_log10(1), "003学生_1003_5003_lab1.xlsx": DAMAGED}
    second = {
        "001student_1001_5004_lab1-1.xlsx": right(1),
        "002étudiant_LATE_1002_5002_lab1.xlsx": with_log10(2),
    }
    graded = graded_download(tmp_path, CANVAS, first, second)
    assert late_ids(graded) == ["1002"]
    with pytest.raises(GraderError, match=r"--column: Quiz \(9000\); Lab 1 \(9001\)"):
        export(graded.folder)
    exported = export(graded.folder, column="lab 1")
    assert_only_two_marks_go(
        exported,
        "\ufeffStudent,ID,SIS User ID,SIS Login ID,Section,Lab 1 (9001)\r\n"
        '"001, Student",1001,0041,s001,A,25\r\n'
        '"002, Étudiant",1002,0042,s002,A,15\r\n',
    )
    feedback = unzipped(exported.feedback)
    assert set(feedback) == set(second)
    sheet = openpyxl.load_workbook(io.BytesIO(feedback["002étudiant_LATE_1002_5002_lab1.xlsx"]))[
        "Lagged pipe"
    ]
    assert any("log₁₀" in cell.comment.text for row in sheet.iter_rows() for cell in row if cell.comment)


def test_moodle(tmp_path):
    first = {"Student 001_1001_assignsubmission_file/lab1.xlsx": with_log10(1)}
    second = {
        "Student 001_1001_assignsubmission_file/lab1.xlsx": right(1),
        "Étudiant 002_1002_assignsubmission_file/lab1.xlsx": with_log10(2),
        "Étudiant 002_1002_assignsubmission_onlinetext/onlinetext.html": "<p>Sorry that it is late.</p>",
        "学生 003_1003_assignsubmission_file/lab1.xlsx": DAMAGED,
    }
    graded = graded_download(tmp_path, MOODLE, first, second)
    assert late_ids(graded) == ["1002"]
    exported = export(graded.folder, feedback="pdf")
    assert_only_two_marks_go(
        exported,
        '\ufeffIdentifier,"Full name","Email address",Grade,"Last modified (grade)"\n'
        '"Participant 1001","Student 001",s001@example.org,25,-\n'
        '"Participant 1002","Étudiant 002",s002@example.org,15,-\n',
    )
    assert {name: data[:4] for name, data in unzipped(exported.feedback).items()} == {
        "Student 001_1001_assignsubmission_file_/feedback.pdf": b"%PDF",
        "Étudiant 002_1002_assignsubmission_file_/feedback.pdf": b"%PDF",
    }


def test_blackboard(tmp_path):
    download = {}
    for name, username, day, work in (
        ("Student 001", "s_001", 1, with_log10(1)),
        ("Student 001", "s_001", 2, right(1)),
        ("Étudiant 002", "t002", 4, with_log10(2)),
        ("学生 003", "u003", 2, DAMAGED),
    ):
        stem = f"Lab_1_{username}_attempt_2000-01-0{day}-03-04-05"
        download |= {
            f"{stem}.txt": sidecar(name, username, ("a.xlsx", f"{stem}_a.xlsx")),
            f"{stem}_a.xlsx": work,
        }
    graded = graded_download(tmp_path, BLACKBOARD, download, encoding="utf-16-le", due=datetime(2000, 1, 3))
    assert late_ids(graded) == ["t002"]
    exported = export(graded.folder, feedback="workbook")
    assert_only_two_marks_go(
        exported,
        '\ufeff"Last Name"\t"First Name"\t"Username"\t"Student ID"\t"Lab_1 [Total Pts: 25 Score] |9001"\r\n'
        '"001"\t"Student"\t"s_001"\t"0041"\t"25"\r\n'
        '"002"\t"Étudiant"\t"t002"\t"0042"\t"15"\r\n',
        "utf-16-le",
    )
    assert set(unzipped(exported.feedback)) == {
        "Student-001-s_001-feedback.xlsx",
        "Étudiant-002-t002-feedback.xlsx",
    }


def test_brightspace(tmp_path):
    download = {
        "index.html": "<html></html>",
        "71-9001 - Student 001 - Jan 2, 2000 1104 AM/lab1.xlsx": with_log10(1),
        "71-9001 - Student 001 - Jan 2, 2000 104 PM/lab1.xlsx": right(1),
        "72-9001 - Étudiant 002 - Jan 2, 2000 304 PM/lab1.xlsx": with_log10(2),
        "73-9001 - 学生 003 - Jan 2, 2000 304 PM/lab1.xlsx": DAMAGED,
    }
    exported = export(graded_download(tmp_path, BRIGHTSPACE, download).folder)
    assert_only_two_marks_go(
        exported,
        "OrgDefinedId,Lab 1 Points Grade <Numeric MaxPoints:25 Weight:5>,End-of-Line Indicator\r\n"
        "#0041,25,#\r\n#0042,15,#\r\n",
    )
    feedback = unzipped(exported.feedback)
    assert list(feedback) == [
        "71-9001 - Student 001 - Jan 2, 2000 104 PM/feedback.html",
        "72-9001 - Étudiant 002 - Jan 2, 2000 304 PM/feedback.html",
    ]
    assert [b"Student 001" in page for page in feedback.values()] == [True, False]
    assert exported.gradebook.with_stem("grades-without-names").read_text().splitlines()[1] == "#0041,25,#"


def test_work_that_could_be_either_of_two_students_waits_for_a_persons_answer(tmp_path):
    gradebook = BRIGHTSPACE.replace("#0044,004", "#0044,001")
    graded = graded_download(
        tmp_path, gradebook, {"71-9001 - Student 001 - Jan 2, 2000 104 PM/a.xlsx": right(1)}
    )
    assert graded.results[0].status == "needs_review"
    assert "0044" not in graded.results[0].to_json()
    exported = export(graded.folder)
    assert (exported.count, [student.id for student in exported.missing]) == (0, ["0042", "0043"])
    change(graded.folder, "Student-001-71", belongs_to="0044")
    assert "#0044,25,#" in export(graded.folder).gradebook.read_text(encoding="utf-8")


def test_the_question_between_two_students_says_whose_id_is_on_the_sheet(tmp_path):
    gradebook = BRIGHTSPACE.replace("#0044,004", "#ME-001,001")
    graded = graded_download(
        tmp_path, gradebook, {"71-9 - Student 001 - Jan 2, 2000 104 PM/a.xlsx": right(1)}
    )
    assert "The id on the sheet points to ME-001." in graded.waiting["Student-001-71"][-1]


def test_a_graph_sent_after_the_workbook_does_not_lose_the_workbook(tmp_path):
    download = {
        "71-9001 - Student 001 - Jan 1, 2000 104 PM/old.xlsx": with_log10(1),
        "71-9001 - Student 001 - Jan 2, 2000 104 PM/lab1.xlsx": right(1),
        "71-9001 - Student 001 - Jan 2, 2000 106 PM/graph.pdf": "%PDF-1.4",
    }
    graded = graded_download(tmp_path, BRIGHTSPACE, download)
    [result] = graded.results
    assert (result.status, result.score, result.files) == ("needs_review", 10, ("lab1.xlsx", "graph.pdf"))
    assert "the workbook is from an earlier one" in (graded.folder / "index.html").read_text(encoding="utf-8")
    change(graded.folder, "Student-001-71", reviewed=True)
    assert "#0041,25,#" in export(graded.folder).gradebook.read_text(encoding="utf-8")


def test_a_brightspace_gradebook_without_names_says_so_or_goes_by_the_roster(tmp_path):
    nameless = "OrgDefinedId,Lab 1 Points Grade <Numeric MaxPoints:25>,End-of-Line Indicator\n#0041,{},#\n"
    download = {"71-9001 - Student 001 - Jan 2, 2000 104 PM/a.xlsx": right(1)}
    ran = CliRunner().invoke(cli, ["export", str(graded_download(tmp_path, nameless, download).folder)])
    assert "has no names. Export the gradebook again" in ran.output and "nothing to upload yet" in ran.output
    graded = graded_download(tmp_path, "id,name\n0041,Student 001\n", download)
    exported = export(graded.folder, write(tmp_path / "nameless.csv", nameless.format("")))
    assert exported.gradebook.read_text() == nameless.format(25)


def test_an_anonymous_canvas_download_is_held_back_with_what_to_do(tmp_path):
    graded = graded_download(tmp_path, CANVAS, {"anon_aB3dE_5006_lab1.xlsx": right(1)})
    [(_, reason)] = export(graded.folder, column="Lab 1").held
    assert "anonymous" in reason and "post the assignment" in reason


def test_a_canvas_group_that_reaches_one_member_is_pointed_out(tmp_path):
    download = {"bench_1_1001_5001_lab1.xlsx": right(1), "002étudiant_1002_5002_lab1.xlsx": right(2)}
    [note] = export(graded_download(tmp_path, CANVAS, download).folder, column="Lab 1").notes
    assert note.startswith("bench_1 seems to be a group")


def test_feedback_is_not_given_a_name_that_canvas_takes_for_a_link(tmp_path):
    graded = graded_download(tmp_path, CANVAS, {"001student_1001_5001_lab_linked.xlsx": right(1)})
    names = list(unzipped(export(graded.folder, column="Lab 1").feedback))
    assert names == ["001student_1001_5001_lab_feedback-linked.xlsx"]


def test_those_who_handed_in_nothing_are_listed_even_without_a_gradebook(week):
    last = rows_of(export(week.path).held_back)[-1]
    assert (last["student"], last["reason"]) == ("ME-006", "Nothing was handed in.")


def test_grade_and_export_warn_when_the_rubrics_rig_fails_the_whole_class(tmp_path):
    rubrics = write(tmp_path / "rubrics" / f"{PIPE}.yaml", "rig: {r4: 80 mm}\n").parent
    download = {f"Student 00{n}_100{n}_assignsubmission_file/a.xlsx": right(n) for n in (1, 2, 3, 4)}
    graded = graded_download(tmp_path, MOODLE, download, rubrics=rubrics)
    assert graded.notices[0].startswith("Check the rubric's rig before you upload.")
    assert export(graded.folder).notes[0] == graded.notices[0]


def test_a_moodle_teams_mark_and_feedback_go_to_each_member(tmp_path):
    worksheet = (
        "Identifier,Full name,Group,Grade,Maximum grade,Last modified (grade)\n"
        "Participant 1,Student 001,Bench B,,10,-\nParticipant 2,Student 002,Bench A,{},10,-\n"
        "Participant 3,Student 003,Bench A,{},10,-\n"
    )
    graded = graded_download(tmp_path, worksheet, {"Bench A_1_assignsubmission_file/a.xlsx": with_log10(2)})
    exported = export(graded.folder)
    assert [(row["Identifier"], row["Grade"]) for row in rows_of(exported.gradebook)] == [
        ("Participant 2", "6"),
        ("Participant 3", "6"),
    ]
    assert [name.split("_")[1] for name in unzipped(exported.feedback)] == ["2", "3"]


def test_a_plain_folder_exports_by_the_sheets_ids_and_spares_an_excused_student(week, tmp_path):
    gradebook = "Student,ID,SIS User ID,SIS Login ID,Section,Lab 1 (9001)\n" + "".join(
        f"Someone,10{n},ME-00{n},s{n},A,{mark}\n" for n, mark in enumerate(["3", "EX", "", "", ""], start=1)
    )
    write(week.path / "overrides.csv", f"student,experiment,points\nME-005,{PIPE},5\nME-003,{POWDER},10\n")
    arguments = ["export", week.path, "--gradebook", write(tmp_path / "canvas.csv", gradebook), "--points", 5]
    ran = CliRunner().invoke(cli, list(map(str, arguments)))
    marks = {row["ID"]: row["Lab 1 (9001)"] for row in rows_of(week.path / "upload" / "grades.csv")}
    # Student 003 has 6 + 10 of 10 + 12, and Student 004's graph is still to be marked.
    assert marks == {"101": "5", "103": "3.64", "105": "2.5"}
    assert "5 replaces the gradebook's 3" in ran.output


@pytest.mark.parametrize(
    ("gradebook", "place", "points", "mark"),
    [
        ("Student;ID;Section;Lab (1)\n    Points Possible;;;7,50\nA;1;x;", 3, 7.5, "6.25"),
        (
            "ID,Vollständiger Name,Status,Bewertung,Bestwertung,Änderbar,Geändert\n"
            'Teilnehmer/in7,A,x,,"20,00",Ja,-',
            3,
            20,
            "6.25",
        ),
        ('Username,Sum [Total Pts: up to 5] |1,"Lab [Total Pts: 7,5] |2"\na,"4,50",', 2, 7.5, "6,25"),
    ],
)
def test_the_column_is_found_in_other_languages_and_number_formats(gradebook, place, points, mark):
    roster = parse_roster(gradebook.encode(), "export.csv")
    column = assignment_column(roster, None, None, "")
    assert (column.place, column.points, written(6.25, roster)) == (place, points, mark)


@pytest.mark.parametrize(
    ("gradebook", "reason"),
    [
        ("id,name\n1,Student 001", "not a gradebook from"),
        ("OrgDefinedId,Lab Points Grade,End-of-Line Indicator\n#1,,#", "--points"),
        ("Identifier,Full name,Grade,Scale\nParticipant 1,A,,Fail/Pass", "graded in points"),
    ],
)
def test_a_gradebook_that_cannot_be_filled_in_is_refused_with_the_reason(gradebook, reason):
    with pytest.raises(GraderError, match=reason):
        assignment_column(parse_roster(gradebook.encode(), "export.csv"), None, None, "")
