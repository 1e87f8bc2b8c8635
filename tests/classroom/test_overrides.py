from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from types import SimpleNamespace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from grader.classroom.batch import grade
from grader.classroom.folder import ResultsFolder
from grader.classroom.ledger.applying import apply_decisions
from grader.classroom.ledger.decisions import Target, read_decisions
from grader.classroom.ledger.rows import Change
from grader.classroom.overrides import Override, read_overrides
from grader.errors import GraderError
from grader.results import ExperimentResult, Item, Pointer, Result, Student
from rubrics import load_course
from tests.classroom.changing import change
from tests.classroom.downloads import PIPE, POWDER, folder_of, right, rows_of, write

COURSE = load_course()
HEADINGS = "student,experiment,step,trial,points,comment\n"

WORK = ExperimentResult(
    id=PIPE,
    score=6,
    out_of=10,
    items=(
        Item(step="Q", trial=1, verdict="correct", points=5, out_of=5),
        Item(step="k", trial=1, cell="Lagged pipe!U7", verdict="wrong", out_of=2),
        Item(step="k", trial=2, cell="Lagged pipe!U8", verdict="wrong", out_of=2),
        Item(step="k", trial=None, verdict="carried", points=1, out_of=1),
        Item(step="graph", trial=None, verdict="pending", out_of=2, manual=True),
    ),
)
RESULT = Result(
    file="a.xlsx", student=Student("", "a"), status="graded", score=6, out_of=10, experiments=(WORK,)
)


def applied(*rows, result=RESULT):
    said = read_decisions([(Override(student="a", **row), "") for row in rows], result, COURSE)
    return SimpleNamespace(
        result=apply_decisions(result, said.decisions, COURSE),
        faults={place: each.fault for place, each in enumerate(said.readings) if each.fault},
        remarks={place: each.remark for place, each in enumerate(said.readings) if each.remark},
    )


def by_hand(week, rows):
    write(week.path / "overrides.csv", HEADINGS + rows)
    week.publish()


@pytest.mark.parametrize(
    ("rows", "score", "out_of"),
    [
        ([{"step": "k", "trial": 1, "points": 1.5}], 7.5, 10),
        ([{"step": "lagged pipe!u8", "points": 2}], 8, 10),
        ([{"step": "U8", "points": 0}, {"step": "k", "points": 4}], 8, 10),
        ([{"experiment": "Lagged pipe", "step": "k", "points": 3}], 9, 10),
        ([{"experiment": "Heat transfer through a lagged pipe", "points": 9}], 9, 12),
        ([{"step": "k", "points": 3}], 9, 10),
        ([{"step": "k", "trial": "average", "points": 0}], 5, 10),
        ([{"step": "k", "trial": 2, "points": 0}, {"step": "k", "points": 4}], 8, 10),
        ([{"points": 9}, {"step": "k", "points": 4}], 9, 12),
        ([{"step": "graph", "points": 1.5}], 7.5, 12),
        ([{"step": "graph", "points": 2}, {"step": "graph", "points": 1}], 7, 12),
        ([{"step": "graph", "comment": "Label the axes."}], 6, 10),
        ([{"experiment": POWDER, "points": 0}], 6, 20),
    ],
)
def test_an_override_sets_the_points_of_what_it_names(rows, score, out_of):
    done = applied(*rows)
    assert (done.result.score, done.result.out_of, done.faults) == (score, out_of, {})


def test_the_automatic_mark_stays_beside_the_final_one():
    [work] = applied(
        {"step": "k", "points": 4}, {"step": "k", "trial": 1, "points": 1, "comment": "Close."}
    ).result.experiments
    assert (work.automatic_score, work.score) == (6, 9)
    assert (work.items[1].automatic_points, work.items[1].points, work.items[1].comment) == (0, 1, "Close.")


@pytest.mark.parametrize(
    ("row", "reason"),
    [
        ({"step": "kk", "points": 1}, "Did you mean 'k'?"),
        ({"step": "k", "trial": 3, "points": 1}, "no trial 3"),
        ({"experiment": "lagged_pip", "points": 1}, "Did you mean 'lagged_pipe'?"),
        ({"experiment": POWDER, "step": "k", "points": 1}, "no experiment"),
        ({"trial": 1, "points": 1}, "no step"),
    ],
)
def test_an_override_that_fits_nothing_changes_nothing_and_says_why(row, reason):
    done = applied(row)
    assert done.result == RESULT
    assert reason in done.faults[0]


def test_a_thermocouples_name_is_not_taken_for_a_cell(week):
    result = week.ledger.result("two")
    [work] = result.experiments
    moved = replace(work, items=(replace(work.items[0], cell="Lagged pipe!T7"),))
    assert (
        "no step 'T7'"
        in applied({"step": "T7", "points": 0}, result=replace(result, experiments=(moved,))).faults[0]
    )


@pytest.mark.parametrize(
    ("points", "shares"),
    [(3, [2, 1]), (2, [2, 0]), (1, [1, 0]), (4, [2, 2]), (6, [3, 3])],
)
def test_a_steps_points_take_nothing_from_a_right_trial_while_a_wrong_one_gains(points, shares):
    right_first = replace(WORK.items[1], verdict="correct", points=2)
    result = replace(RESULT, experiments=(replace(WORK, items=(right_first, WORK.items[2])),))
    assert [
        item.points for item in applied({"step": "k", "points": points}, result=result).result.items()
    ] == shares


def test_more_points_than_the_step_is_worth_are_given_and_pointed_out():
    done = applied({"step": "k", "points": 40})
    assert (done.result.score, done.remarks) == (46, {0: "it gives 40 points for something worth 4"})


@pytest.mark.parametrize(
    ("row", "status"),
    [
        ({"reviewed": True}, "graded"),
        ({"experiment": PIPE, "reviewed": True}, "graded"),
        ({"points": 7}, "graded"),
        ({"comment": "Looked."}, "needs_review"),
        ({"step": "k", "points": 1}, "needs_review"),
    ],
)
def test_a_person_clears_a_doubt_by_saying_so_or_by_giving_the_score(row, status):
    doubted = replace(WORK, problems=("Is B7 in mm?",))
    result = replace(RESULT, status="needs_review", problems=doubted.problems, experiments=(doubted,))
    assert applied(row, result=result).result.status == status


def test_points_for_all_that_could_not_be_checked_settle_that_doubt_and_no_other():
    unchecked = [replace(item, verdict="not_checkable", note="T1 is blank.") for item in WORK.items[1:3]]
    problems = ("k cannot be checked. T1 is blank.", "Is B7 in mm?")
    work = replace(WORK, items=tuple(unchecked), problems=problems)
    result = replace(RESULT, status="needs_review", problems=problems, experiments=(work,))
    assert applied({"step": "k", "trial": 1, "points": 1}, result=result).result.problems == problems
    assert applied({"step": "k", "points": 1}, result=result).result.problems == problems[1:]


@pytest.mark.parametrize(
    "data",
    [
        (HEADINGS + '007,lagged_pipe,k,Average,0.5,"Très bien, merci"\n').encode("utf-8-sig"),
        (HEADINGS + "007,lagged_pipe,k,avg,.5,Très bien, merci").encode(),
        (HEADINGS.replace(",", ";") + "007;lagged_pipe;k;average;0,5;Très bien, merci\r\n;;;;;\r\n").encode(
            "cp1252"
        ),
        "Points\tComment\tStudent\tStep\tTrial\tExperiment\n"
        "0.50\tTrès bien, merci\t007\tk\tmean\tlagged_pipe".encode("utf-16"),
    ],
)
def test_the_file_reads_the_same_however_it_was_saved(tmp_path, data):
    write(tmp_path / "overrides.csv", data)
    expected = Override(
        student="007", experiment=PIPE, step="k", trial="average", points=0.5, comment="Très bien, merci"
    )
    assert [(row.override, row.fault) for row in read_overrides(tmp_path).rows] == [(expected, "")]


@settings(max_examples=60, deadline=None, derandomize=True, database=None)
@given(
    st.sampled_from(
        ["", "student;points\n\nME-1;2\n", 'Week 3\n\nstudent,comment,own\nME-1,"a\nb",x\nME-2,c,d,e\n']
    ),
    st.lists(st.tuples(st.text("a =';,\"\né\t", max_size=6), st.booleans()), max_size=4),
)
def test_a_rewritten_file_has_the_rows_that_reading_it_afresh_gives(tmp_path_factory, start, comments):
    folder = write(tmp_path_factory.mktemp("rows") / "overrides.csv", start).parent
    overrides = read_overrides(folder)
    for comment, replaces in comments:
        lines = [row.line for row in overrides.rows[:replaces]]
        overrides = overrides.rewritten([(Override(student="ME-1", comment=comment), lines)])
    overrides.save()
    assert overrides.rows == read_overrides(folder).rows


def test_a_change_reaches_the_report_the_results_and_the_gradebook(week):
    change(week, key="two", experiment=PIPE, step="k", points=3, comment="=Right method, wrong key.")
    report = (week.path / "reports" / "two.html").read_text(encoding="utf-8")
    assert "=Right method, wrong key." in report
    assert "Automatic mark: 6" in report
    assert week.ledger.result("two").to_json() in (week.path / "results.jsonl").read_text(encoding="utf-8")
    row = {row["student"]: row for row in rows_of(week.path / "gradebook.csv")}["ME-002"]
    assert (row["score"], row["automatic_score"]) == ("9.0", "6.0")
    assert rows_of(week.path / "overrides.csv")[0]["comment"].startswith("'=")


def test_taking_a_change_back_restores_the_automatic_result(week):
    before = week.ledger.result("two")
    change(week, key="two", experiment=PIPE, points=0)
    change(week, key="two", experiment=PIPE, comment="See me.")
    assert week.ledger.result("two").score == 0
    change(week, key="two", experiment=PIPE, points=None, comment="")
    assert (week.ledger.result("two"), week.ledger.entry("two").decisions) == (before, {})


def test_two_tabs_lose_nothing_nor_do_a_persons_own_rows_and_columns(week):
    write(
        week.path / "overrides.csv",
        "student;points;marker\n# Agreed at the meeting\nME-001;9;TA 1\nME-099;1;TA 2\n",
    )
    changes = [Change("two", Target(PIPE, step), {"points": 0}) for step in ("TA", "TB", "TC")]
    changes += [
        Change("two", Target(PIPE, "TA"), {"comment": "Why?"}),
        Change("one", Target(PIPE), {"points": 8}),
    ]
    with ThreadPoolExecutor(5) as tabs:
        list(tabs.map(lambda one: ResultsFolder(week.path).change([one]), changes))
    assert (week.ledger.result("two").score, week.ledger.result("one").score) == (3, 8)
    assert week.ledger.entry("two").decision(Target(PIPE, "TA")).comment == "Why?"
    lines = (week.path / "overrides.csv").read_text(encoding="utf-8").splitlines()
    starts = ("student;points;marker;", "# Agreed at the meeting", "ME-001;8;TA 1", "ME-099;1;TA 2")
    assert all(line.startswith(start) for line, start in zip(lines, starts, strict=False))
    assert len(lines) == 7


def test_a_person_can_clear_an_unreadable_file_and_mark_a_manual_item(week):
    by_hand(week, "ME-005,lagged_pipe,,,7,Marked from paper.\nme-004,,graph,,1.5,\n")
    assert [entry.key for entry in week.ledger.entries if entry.needs] == []
    assert (week.ledger.entry("ME-005").final.mark, week.ledger.entry("four").final.mark) == (
        "7/10",
        "11.5/12",
    )
    assert "Marked from paper." in (week.path / "reports" / "ME-005.html").read_text(encoding="utf-8")


def test_a_row_that_does_nothing_is_reported_and_holds_its_student_back(week):
    by_hand(week, "ME-099,,k,,1,\nME-002,,kk,,1,\nME-003,,k,,full,\n")
    assert [notice.partition(" was not applied")[0] for notice in list(map(str, week.ledger.notices))] == [
        "overrides.csv, line 2 (ME-099)",
        "overrides.csv, line 3 (ME-002)",
        "overrides.csv, line 4 (ME-003)",
    ]
    assert [bool(week.ledger.entry(key).needs) for key in ("one", "two", "three")] == [False, True, True]


def test_overrides_survive_a_regrade_and_a_changed_submission_is_reported(week, tmp_path):
    written = write(week.path / "overrides.csv", HEADINGS + "ME-002,,k,,2,\nME-003,,k,,2,\n").read_bytes()
    (tmp_path / "class" / "three.xlsx").unlink()
    write(tmp_path / "class" / "three again.xlsx", right(3))
    graded = grade(tmp_path / "class", week.path, jobs=1, reports=False)
    assert (week.path / "overrides.csv").read_bytes() == written
    assert (week.ledger.entry("two").final.mark, week.ledger.entry("two").needs) == ("8/10", ())
    [notice] = graded.notices
    assert notice.startswith("overrides.csv, line 3 (ME-003) was made before the work changed")
    week.publish()
    assert (week.ledger.result("three-again").score, week.ledger.result("three-again").status) == (
        8,
        "needs_review",
    )
    change(week, key="three-again", experiment=PIPE, step="k")
    assert (week.ledger.result("three-again").score, week.ledger.entry("three-again").needs) == (8, ())


def test_long_ids_that_excel_has_shortened_lose_no_mark(tmp_path):
    ids = ["220104000001", "220104000002", "230104000003"]
    download = {f"Lab_{id}_attempt_2000-01-02-03-04-05_a.xlsx": right(n) for n, id in enumerate(ids, start=1)}
    folder = ResultsFolder(
        grade(folder_of(tmp_path / "class", download), tmp_path / "out", jobs=1, reports=False).folder
    )
    folder.change([Change(ids[1], Target(PIPE), {"points": 7}), Change(ids[2], Target(PIPE), {"points": 8})])
    path = folder.path / "overrides.csv"
    write(path, path.read_text().replace(ids[1], "2.20104E+11").replace(ids[2], '"2,30104E+11"'))
    folder.publish()
    assert [(entry.final.score, entry.needs) for entry in folder.ledger.entries] == [
        (10, ()),
        (7, ()),
        (8, ()),
    ]
    by_hand(folder, "2.20104E+11,,,,7,\n2.30104E+11,,,,8,\n")
    assert [(e.final.score, bool(e.needs)) for e in folder.ledger.entries] == [
        (10, True),
        (10, True),
        (8, False),
    ]
    assert "with # before it" in folder.ledger.notices[0].reason
    by_hand(folder, f"#{ids[1]},,,,7,\n")
    assert [(entry.final.score, entry.needs) for entry in folder.ledger.entries] == [
        (10, ()),
        (7, ()),
        (10, ()),
    ]


def test_a_persons_mark_that_is_out_of_more_is_put_down_to_the_rubric(week, tmp_path):
    by_hand(week, "ME-005,lagged_pipe,,,7,\n")
    write(tmp_path / "rubrics" / "lagged_pipe.yaml", "steps:\n  k: {points: 6}\n")
    graded = grade(tmp_path / "class", week.path, rubrics=tmp_path / "rubrics", jobs=1, reports=False)
    assert "ME-005: from 7/10 to 7/12, as the rubric changed" in graded.moved


def test_a_mark_that_is_no_number_is_refused_and_nothing_is_written(week):
    before = (week.path / "overrides.csv").read_bytes()
    with pytest.raises(GraderError, match="cannot be a mark"):
        week.change(
            [
                Change("one", Target(PIPE), {"points": 5}),
                Change("two", Target(PIPE), {"points": float("nan")}),
            ]
        )
    assert (week.path / "overrides.csv").read_bytes() == before


def test_a_pointer_regrades_the_file_and_is_kept_for_later_regrades(week, tmp_path):
    [file] = week.ledger.entry("two").hand_in.files
    heading = next(place.heading_cell for place in week.ledger.result("two").layout if place.read_as == "TB")
    sheet, _, cell = heading.rpartition("!")
    week.point(file, [Pointer(sheet or "Lagged pipe", PIPE, cell, None)])
    assert {item.verdict for item in week.ledger.result("two").items() if item.step == "TB"} == {"missing"}
    grade(tmp_path / "class", week.path, jobs=1, reports=False)
    assert {item.verdict for item in week.ledger.result("two").items() if item.step == "TB"} == {"missing"}
    assert week.content(file) == (tmp_path / "class" / "two.xlsx").read_bytes()
