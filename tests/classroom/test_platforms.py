"""What each platform does that is easy to get wrong: groups, drafts, translations and second uploads."""

import pytest

from grader import export
from tests.classroom.changing import change
from tests.classroom.downloads import CANVAS, MOODLE, PIPE, right, rows_of, unzipped, with_log10, write
from tests.classroom.downloads import graded_download as graded


def marks(exported, id="ID", column="Lab 1 (9001)"):
    return {row[id]: row[column] for row in rows_of(exported.gradebook)}


def test_the_members_of_a_canvas_group_that_is_graded_individually_each_get_the_mark(tmp_path):
    download = {
        "001student_1001_5001_lab.xlsx": with_log10(1),
        "002étudiant_1002_5001_lab.xlsx": with_log10(1),
    }
    run = graded(tmp_path, CANVAS, download)
    exported = export(run.folder, column="Lab 1")
    assert (marks(exported), set(unzipped(exported.feedback))) == (
        {"1001": "15", "1002": "15"},
        set(download),
    )
    assert rows_of(run.folder / "similar.csv") == []


NUMBERED = (
    'Student,ID,Section,Lab 1 (9001)\nPoints Possible,,,10\n"One, Student",42,A,\n"Two, Student",345,A,\n'
)


@pytest.mark.parametrize(
    "roster", [NUMBERED, "id,name\nME-001,Student One\n"], ids=["gradebook", "plain list"]
)
def test_a_file_name_that_starts_with_a_number_does_not_credit_another_user(tmp_path, roster):
    run = graded(tmp_path, roster, {"onestudent_42_345_220104_lab.xlsx": right(1)})
    assert marks(export(run.folder, write(tmp_path / "canvas.csv", NUMBERED))) == {"42": "10"}


def test_a_group_whose_name_ends_in_a_number_is_still_read_as_one(tmp_path):
    run = graded(tmp_path, NUMBERED, {"bench_42_345_220104_lab.xlsx": right(1)})
    assert marks(export(run.folder)) == {"345": "10"}


def test_a_second_export_offers_just_the_feedback_that_changed(tmp_path):
    download = {"001student_1001_5001_lab.xlsx": right(1), "002étudiant_1002_5002_lab.xlsx": with_log10(2)}
    download["003学生_1003_5003_lab.xlsx"] = b"PK\x03\x04 cut short"
    run = graded(tmp_path, CANVAS, download)
    assert export(run.folder, column="Lab 1").changed_feedback is None
    change(run.folder, "002étudiant-1002", PIPE, "k", points=2)
    change(run.folder, "003学生-1003", PIPE, points=5)
    second = export(run.folder, column="Lab 1")
    assert set(unzipped(second.changed_feedback)) == set(list(download)[1:])
    assert set(unzipped(second.feedback)) == set(download) and "2 of 3" in second.notes[-1]
    third = export(run.folder, column="Lab 1")
    assert "No feedback has changed" in third.notes[-1] and not second.changed_feedback.exists()


def test_feedback_does_not_go_to_a_student_who_sent_in_anothers_work(tmp_path):
    run = graded(tmp_path, CANVAS, {"001student_1001_5001_lab.xlsx": right(4)})
    change(run.folder, "001student-1001", belongs_to="1004")
    exported = export(run.folder, column="Lab 1")
    assert (marks(exported), unzipped(exported.feedback)) == ({"1004": "25"}, {})
    assert "Another student sent this work" in exported.notes[-1]


def worksheet(*rows, people="Vollständiger Name,E-Mail-Adresse,Status", maximum="20,00"):
    """In German. Each row gives the cells between the identifier and the grade."""
    after = "Bewertung kann geändert werden,Zuletzt geändert (Abgabe),Zuletzt geändert (Bewertung)"
    lines = [f"ID,{people},Bewertung,Bestwertung,{after},Feedback als Kommentar"]
    lines += [
        f'Teilnehmer/in{n},{row},,"{maximum}",Ja,"1. März 2026, 09:00",-,Gut' for n, row in enumerate(rows, 1)
    ]
    return "\n".join(lines) + "\n"


SENT = "Zur Bewertung abgegeben"
NAMED = [f"Student 00{n},s{n}@example.org,{SENT}" for n in (1, 2)]
FOLDER = "Student 002_2_assignsubmission_file/a.xlsx"


@pytest.mark.parametrize(
    ("gradebook", "entry", "who"),
    [
        (worksheet(*NAMED), FOLDER, [2]),
        (worksheet(*NAMED, maximum="20,0"), FOLDER, [2]),
        (worksheet(*NAMED, maximum="20"), FOLDER, [2]),
        (
            worksheet("Keine Abgabe", SENT, people="Status"),
            "Teilnehmerin_2_assignsubmission_file/a.xlsx",
            [2],
        ),
        (
            worksheet(
                f"{NAMED[0]},Tisch B",
                f"{NAMED[1]},Tisch A",
                f"Student 003,,{SENT},Tisch A",
                people="Name,Mail,Status,Gruppe",
            ),
            "Tisch A_1_assignsubmission_file/a.xlsx",
            [2, 3],
        ),
        (
            worksheet(f"{SENT},Tisch B", f"{SENT},Tisch A", f"{SENT},Tisch A", people="Status,Gruppe"),
            "Tisch A_1_assignsubmission_file/a.xlsx",
            [2, 3],
        ),
    ],
    ids=["plain", "one decimal", "no decimal", "anonymous", "teams", "anonymous teams"],
)
def test_a_translated_moodle_worksheet_is_filled_in(tmp_path, gradebook, entry, who):
    exported = export(graded(tmp_path, gradebook, {entry: with_log10(2)}).folder)
    assert marks(exported, column="Bewertung") == {f"Teilnehmer/in{n}": "12" for n in who}
    assert list(rows_of(exported.gradebook)[0])[-2:] == ["Bewertung", "Zuletzt geändert (Bewertung)"]
    assert [name.split("_")[1] for name in unzipped(exported.feedback)] == list(map(str, who))
    assert SENT not in " ".join(student.name for student in exported.missing)


@pytest.mark.parametrize(
    ("gradebook", "id"),
    [
        (MOODLE.replace('"Submitted for grading",{}', '"Draft (not submitted)",{}'), 1001),
        (worksheet(NAMED[0].replace(SENT, "Entwurf (nicht abgegeben)"), NAMED[1]), 1),
    ],
    ids=["English", "German"],
)
def test_a_moodle_draft_is_held_until_a_person_accepts_it(tmp_path, gradebook, id):
    run = graded(tmp_path, gradebook, {f"Student 001_{id}_assignsubmission_file/a.xlsx": right(1)})
    exported = export(run.folder)
    assert "draft" in run.waiting[f"Student-001-{id}"][0] and "draft" in exported.held[0][1]
    assert rows_of(exported.gradebook) == []
    change(run.folder, f"Student-001-{id}", reviewed=True)
    assert export(run.folder).count == 1
