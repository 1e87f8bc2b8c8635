"""Work that is collected with no learning platform: whose each file is, and what a person enters."""

from dataclasses import replace
from datetime import datetime
from pathlib import Path

import pytest

import grader
from grader.classroom.folder import ResultsFolder
from grader.classroom.publishing.health import health
from grader.classroom.records import Outcome
from grader.classroom.runs import in_time_order
from rubrics import load_course
from tests.classroom.downloads import PIPE, POWDER, folder_of, right, rows_of, with_log10, write, zipped
from tests.simulation import as_xlsx, simulate

ROSTER = "id,name,group\n" + "".join(f"ME-00{n},Student 00{n},{1 + (n > 3)}\n" for n in range(1, 7))


def headed(*rows):
    sheet = simulate(PIPE, 1, every_step=False)
    return as_xlsx(replace(sheet, rows=[sheet.rows[0], *rows, [], *sheet.rows[3:]]))


def graded(tmp_path, files, roster=ROSTER, **options):
    roster = roster and write(tmp_path / "roster.csv", roster)
    done = grader.grade(
        folder_of(tmp_path / "in", files), tmp_path / "out", roster=roster, jobs=1, reports=False, **options
    )
    return ResultsFolder(done.folder).ledger


def marks(ledger):
    return {each.student.id: each.after_penalty for each in ledger.accounts if each.marks and not each.holds}


@pytest.mark.parametrize(
    ("name", "rows", "owners"),
    [
        ("ME-002_lab.xlsx", [], "2"),
        ("lab me002.xlsx", [["Name:", "Student 002"]], "2"),
        ("Student 002 - Lab 3.xlsx", [], "2"),
        ("002 Student/lab.xlsx", [], "2"),
        ("ME-001_ME-002.xlsx", [["Roll No:", "ME-001"]], "12"),
        ("Group 2 lab.xlsx", [["Name:", "Student 004"]], "456"),
        ("Group 2/lab.xlsx", [], "456"),
        ("Group 2/lab.xlsx", [["Name:", "Student 004"]], "4"),
        ("lab 2.xlsx", [["Name:", "Group 1"]], "123"),
        ("lab.xlsx", [["Roll Nos:", "ME-001, ME-002 and ME-004"]], "124"),
        ("lab.xlsx", [["Roll No:", "ME-001", "ME-002"]], "12"),
        ("lab.xlsx", [["Name", "Roll No"], ["Student 001", "ME-001"], ["Student 003", "ME-003"]], "13"),
        ("lab.xlsx", [["Names:", "Student 001 & Student 002"]], "12"),
        ("lab.xlsx", [["Roll No:", "ME-001"], ["Reg No:", "220104"]], "1"),
        ("lab.xlsx", [["Group:", 2]], "456"),
        ("lab.xlsx", [["Team No: 1"]], "123"),
        ("ME-002.xlsx", [["Group", "Z"]], "2"),
        ("lab.xlsx", [["Group:", 2], ["Roll No:", "ME-004"]], "4"),
        # A person has to say.
        ("lab_2.xlsx", [], ""),
        ("ME-002_lab.xlsx", [["Roll No:", "ME-003"]], ""),
        ("ME-002_lab.xlsx", [["Name:", "Student 999"]], ""),
        ("Student 001/ME-002.xlsx", [], ""),
        ("Group 2.xlsx", [["Roll No:", "ME-001"]], ""),
        ("lab.xlsx", [["Roll No:", "ME-001, ME-099"]], ""),
    ],
)
def test_whose_a_file_is(tmp_path, name, rows, owners):
    ledger = graded(tmp_path, {name: headed(*rows)})
    assert marks(ledger) == {f"ME-00{n}": 10 for n in owners}
    assert bool(ledger.entries[0].holds) == (not owners)


def test_several_ids_credit_each_student_without_a_roster(tmp_path):
    write(tmp_path / "out" / "overrides.csv", "student,step,points\nME-002,k,1\n")
    ledger = graded(tmp_path, {"lab.xlsx": headed(["Roll No:", "ME-001; ME-002"])}, roster=None)
    assert marks(ledger) == {"ME-001": 10, "ME-002": 7}


def test_members_who_each_send_the_groups_workbook_are_not_rivals(tmp_path):
    book = headed(["Roll No:", "ME-001, ME-002"])
    ledger = graded(tmp_path, {"Student 001 - Lab.xlsx": book, "ME-002.zip": zipped({"lab.xlsx": book})})
    assert marks(ledger) == {"ME-001": 10, "ME-002": 10}


def test_the_latest_of_teams_versions_counts(tmp_path):
    versions = {9: right(1), 10: with_log10(1)}
    ledger = graded(tmp_path, {f"Student 001/Lab/Version {n}/lab.xlsx": each for n, each in versions.items()})
    assert (marks(ledger), ledger.entries[0].hand_in.attempt) == ({"ME-001": 6}, 2)


def form_export(ids):
    """The last student's Q is wrong."""
    heading = "Timestamp,Roll No,V (V),I (A),T1,T2,T3,T4,T5,T6,T7,T8,T9,T10,T11,T12,Q (W),TA,TB,TC,TD"
    temperatures = "99,100,101,79,80,81,54,55,56,39,40,41"
    rows = [
        f"2026/03/02 9:1{n},{id},{40 + 10 * n},0.3,{temperatures},{12 + 3 * n + (id == ids[-1])},100,80,55,40"
        for n, id in enumerate(ids)
    ]
    return {"Lagged pipe (Responses).csv": "\n".join([heading, *rows])}


def test_a_forms_rows_are_graded_as_their_students(tmp_path):
    for _ in range(2):
        ledger = graded(tmp_path, form_export(["ME-001", "ME-099", "ME-003"]))
        verdicts = {
            entry.final.student.id: (
                [i.verdict for i in ledger.result(entry.key).items() if i.step == "Q" and i.trial],
                bool(entry.holds),
            )
            for entry in ledger.entries
        }
        assert verdicts == {
            "ME-001": (["correct"], False),
            "ME-099": (["correct"], True),
            "ME-003": (["wrong"], False),
        }
        assert b"ME-003" not in ledger.sources.vault.get(ledger.entries[0].hand_in.files[0].digest)


@pytest.mark.parametrize("roster", [ROSTER, None])
def test_a_form_from_strangers_goes_to_review(tmp_path, roster):
    (entry,) = graded(tmp_path, form_export(["EE-101", "EE-102"]), roster).entries
    assert (entry.final.status, "several students" in entry.needs[0]) == ("needs_review", True)


def test_nobody_lacks_an_experiment_in_a_mixed_week(tmp_path):
    both = {f"{n}.xlsx": as_xlsx(simulate(PIPE, n), simulate(POWDER, n)) for n in range(1, 6)}
    others = {f"{n}.xlsx": right(n, "metal_rod") for n in (6, 7)} | {"8.xlsx": right(8)}
    assert len(marks(graded(tmp_path, both | others, roster=None))) == 8


def test_an_entry_that_cannot_be_applied_is_pointed_out(tmp_path):
    rows = "ME-002,,paper,\nME-099,,absent,\nME-003,pipe,exempt,\nME-004,,ill,\n"
    write(tmp_path / "out" / "overrides.csv", f"student,experiment,status,points\n{rows}")
    said = [notice.reason for notice in graded(tmp_path, {"a.xlsx": right(1)}).notices]
    wanted = (
        "give the experiment's points",
        "nobody on the roster",
        "no experiment 'pipe'",
        "the status is 'ill'",
    )
    assert [words in notice for words, notice in zip(wanted, said, strict=True)] == [True] * 4


def test_the_penalty_goes_by_the_days_up_to_its_cap_and_can_be_waived(tmp_path):
    write(tmp_path / "course" / "all.yaml", "late_penalty: {per_day: 10%, at_most: 30%}")
    write(tmp_path / "out" / "overrides.csv", "student,days_late\nME-004,0\n")
    times = {1: "02-17-00", 2: "02-17-01", 3: "20-09-00", 4: "20-09-00"}
    files = {f"Lab_ME-00{n}_attempt_2026-03-{when}-00_lab.xlsx": right(n) for n, when in times.items()}
    ledger = graded(tmp_path, files, rubrics=tmp_path / "course", due=datetime(2026, 3, 2, 17))
    assert marks(ledger) == {"ME-001": 10, "ME-002": 9, "ME-003": 7, "ME-004": 10}
    assert {row["score"] for row in rows_of(tmp_path / "out" / "gradebook.csv")} == {"10.0", ""}


def test_late_work_with_no_time_waits_for_the_days(tmp_path):
    write(tmp_path / "course" / "all.yaml", "late_penalty: {per_day: 10%}")
    ledger = graded(tmp_path, {"one_LATE_1001_5001_lab.xlsx": right(1)}, None, rubrics=tmp_path / "course")
    assert [hold.kind for hold in ledger.entries[0].holds] == ["late"]


def test_due_says_that_a_plain_folder_has_no_times(tmp_path):
    folder = folder_of(tmp_path / "in", {"a.xlsx": right(1)})
    done = grader.grade(folder, tmp_path / "out", due=datetime(2000, 1, 1), jobs=1, reports=False)
    assert any("--due does not apply to 1 of the 1" in notice for notice in done.notices)


def test_last_years_student_with_the_same_roll_number_is_somebody_else(tmp_path):
    graded(tmp_path / "2025", {"ME-001.xlsx": headed()}, "id,name\nME-001,Student 900\n")
    graded(tmp_path, {"ME-001.xlsx": headed()}, compare=tmp_path / "2025")
    assert [row["file_b"] for row in rows_of(tmp_path / "out" / "similar.csv")] == ["out/ME-001.xlsx"]


@pytest.mark.parametrize(("rise", "is_drifting"), [(0.01, True), (0.0005, False)])
def test_a_result_that_drifts_over_the_weeks(rise, is_drifting):
    weeks = {
        f"week{week}": [
            Outcome(experiment=PIPE, score=0, out_of=0, findings={"k": 0.05 + rise * week + noise})
            for noise in (-0.002, 0, 0.002)
        ]
        for week in (1, 2, 3)
    }
    said = health(weeks, load_course())
    assert ["k = 0.06 in week1, and 0.08 W/(m·K) in week3" in each for each in said] == [True] * is_drifting


def test_week_10_comes_after_week_2_however_a_shell_sorts_them():
    assert in_time_order([Path("week1"), Path("week10"), Path("week2")])[-1] == Path("week10")
    assert in_time_order([Path("week2"), Path("week1")])[-1] == Path("week1")


def test_two_copies_of_a_rig_share_a_column_of_the_term(tmp_path):
    """On a pipe of 900 mm, k = 12 ln(62.5/28) / (2π × 0.9 × 60) = 0.02840."""
    heading = "V (V),I (A),T1,T2,T3,T4,T5,T6,T7,T8,T9,T10,T11,T12,Q (W),TA,TB,TC,TD,k (W/mK)"
    row = "40,0.3,99,100,101,79,80,81,54,55,56,39,40,41,12,100,80,55,40,0.02840"
    files = {"ME-001.xlsx": right(1), "ME-002.csv": f"Lagged pipe rig B\n{heading}\n{row}\n"}
    ledger = graded(tmp_path, files, rubrics=Path(__file__).parents[2] / "docs/examples/course")
    table = grader.term_total([tmp_path / "out"], tmp_path / "term.csv", by="experiment")
    assert list(ledger.by_experiment()) == [PIPE, "long_pipe"]
    assert (list(table.columns[2:4]), list(table[PIPE][:2])) == ([PIPE, "total"], [10, 10])
