import io

import pytest
import xlsxwriter

from grader.classroom.people.matching import Matcher
from grader.classroom.people.roster import parse_roster
from grader.classroom.records import HandIn, Marked, Summary
from grader.errors import GraderError
from grader.results import Student
from tests.classroom.downloads import BLACKBOARD, BRIGHTSPACE, CANVAS, MOODLE

PLAIN = "Roll No.,Name,Lab group\n007,Student 001,A\n008,Étudiant 002,A\n"


def roster(text):
    return parse_roster(text.encode(), "class.csv")


def ids_for(text, *, sheet=("", "lab"), belongs_to="", **platform):
    student = Student(*sheet)
    summary = Summary(digest="", file="", fingerprint="", student=student, status="graded", score=0, out_of=0)
    hand_in = HandIn(key="k", files=(), **platform)
    marked = Marked(hand_in=hand_in, automatic=summary, readings="", sheet_student=student)
    match = Matcher(roster(text)).match(marked, belongs_to)
    return [member.id for member in match.members] or match.doubt


@pytest.mark.parametrize(
    "data",
    [
        PLAIN.encode(),
        PLAIN.encode("utf-8-sig"),
        PLAIN.encode("cp1252"),
        PLAIN.replace(",", "\t").encode("utf-16"),
        PLAIN.encode("utf-16-be"),
        PLAIN.replace(",", ";").replace("\n", "\r\n").encode(),
        PLAIN.replace(",", " , ").replace("\n", "\r").encode(),
        f"Class list, second year\n\n{PLAIN}\n,,\n".encode(),
        f"sep=;\n{PLAIN.replace(',', ';')}".encode(),
        "Last name,First name,student_id\n001,Student,007\n002,Étudiant,008".encode(),
        "007,Student 001\n008,Étudiant 002\n".encode(),
    ],
)
def test_a_plain_list_reads_the_same_however_it_was_saved(data):
    read = parse_roster(data, "class.csv")
    assert [(m.id, m.name) for m in read.members] == [("007", "Student 001"), ("008", "Étudiant 002")]


def test_a_plain_list_may_be_a_workbook():
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        for row, values in enumerate(
            [("ID", "Name"), ("007", "Student 001"), (20260008, "学生 003")], start=2
        ):
            sheet.write_row(row, 1, values)
    assert [m.id for m in parse_roster(stream.getvalue(), "class.xlsx").members] == ["007", "20260008"]


@pytest.mark.parametrize(
    ("text", "platform", "ids"),
    [
        (CANVAS, "canvas", ["1001", "1002", "1003", "1004"]),
        (MOODLE, "moodle", ["1001", "1002", "1003", "1004"]),
        (BLACKBOARD, "blackboard", ["s_001", "t002", "u003", "v004"]),
        (BRIGHTSPACE, "brightspace", ["0041", "0042", "0043", "0044"]),
    ],
    ids=["canvas", "moodle", "blackboard", "brightspace"],
)
def test_a_platforms_own_export_is_a_roster(text, platform, ids):
    read = roster(text)
    assert (read.platform, [member.id for member in read.members]) == (platform, ids)


@pytest.mark.parametrize("data", [b"", b"id,name\n", b"%PDF\0\1\2\3\0\0\0\7", b"a,b,c,d\n1,2,3,4\n"])
def test_a_file_with_no_students_is_refused_by_name(data):
    with pytest.raises(GraderError, match=r"class\.csv"):
        parse_roster(data, "class.csv")


@pytest.mark.parametrize("sheet", [("", "007"), ("", "7"), ("001, STUDENT", "lab"), ("Someone", "007")])
def test_a_sheet_is_matched_by_its_id_or_else_its_name(sheet):
    assert ids_for(PLAIN, sheet=sheet) == ["007"]


def test_ids_that_differ_only_in_leading_zeros_are_different_students():
    text = "id,name\n7,Student 001\n007,Student 002\n"
    assert (ids_for(text, sheet=("", "7")), ids_for(text, sheet=("", "007"))) == (["7"], ["007"])


def test_one_students_name_with_anothers_id_is_a_question():
    assert "Student 001 (007) or Étudiant 002 (008)?" in ids_for(PLAIN, sheet=("Etudiant 002", "007"))


def test_between_two_students_of_one_name_it_asks_and_takes_the_answer():
    text = BRIGHTSPACE.replace("#0044,004", "#0044,001")
    download = {"platform": "brightspace", "id": "0041", "name": "Student 001"}
    assert "(0041) or Student 001 (0044)?" in ids_for(text, **download)
    assert ids_for(text, belongs_to="0044", **download) == ["0044"]


def test_a_platforms_number_is_not_taken_for_a_roll_number():
    assert ids_for(PLAIN, platform="canvas", id="8", name="001student") == ["007"]


def test_a_moodle_teams_number_is_not_taken_for_a_participants():
    assert "is not in class.csv" in ids_for(MOODLE, platform="moodle", id="1001", name="Bench A")


def test_a_teams_work_belongs_to_all_its_members():
    assert ids_for(PLAIN.replace(",A", ",Bench A"), platform="moodle", id="7", name="Bench A") == [
        "007",
        "008",
    ]


def test_partners_are_linked_by_id_or_name_and_through_each_other():
    text = "id,name,partner\n1,Student 001,2\n2,Student 002,\n3,Student 003,Student 002\n4,Student 004,\n"
    assert Matcher(roster(text)).benches() == {"1": 0, "2": 0, "3": 0}
