"""A TA's changes, each followed to every page and file. The graph is worth 2, so a pipe is out of 12."""

import json
import shutil
import time

import pytest

import grader
from grader.classroom.folder import ResultsFolder
from grader.web.review import following
from grader.web.review.app import Review
from tests.classroom.downloads import folder_of, rows_of, unzipped, write
from tests.web.pages import text_of
from tests.web.reviewing import Tab
from tests.web.work import K_BY_LOG10, PIPE, pipe_workbook

ROSTER = "Student,ID,SIS User ID,SIS Login ID,Section,Lab (1)\n    Points Possible,,,,,12\n" + "".join(
    f"Student 00{n},ME-00{n},,,A,\n" for n in range(1, 9)
)


def grade(root):
    return grader.grade(
        root / "class", root / "results", roster=root / "roster.csv", rubrics=root / "rubrics", jobs=1
    )


@pytest.fixture(scope="module")
def graded(tmp_path_factory):
    root = tmp_path_factory.mktemp("marks")
    files = {
        "ME-001.xlsx": pipe_workbook(1),
        "ME-002.xlsx": pipe_workbook(2, K_BY_LOG10, trials=3),
        "ME-003.xlsx": pipe_workbook(3, trials=3, last_k=K_BY_LOG10),
        "ME-004.xlsx": pipe_workbook(4)[:500],
        "first.xlsx": pipe_workbook(5, K_BY_LOG10),
        "second.xlsx": pipe_workbook(5),
        "stranger.xlsx": pipe_workbook(99),
        "timetable.csv": "Monday,Tuesday\n",
    }
    folder_of(root / "class", files)
    write(root / "rubrics" / f"{PIPE}.yaml", "manual:\n  graph: {label: graph, points: 2}\n")
    write(root / "roster.csv", ROSTER)
    grade(root)
    return root


@pytest.fixture
def tab(graded, tmp_path):
    shutil.copytree(graded, tmp_path, dirs_exist_ok=True)
    return Tab(ResultsFolder(tmp_path / "results"))


def page(tab, key=None):
    return text_of(tab.get(f"/work/{key}" if key else "/").text)


def report(tab, key):
    return text_of((tab.results.path / "reports" / f"{key}.html").read_text(encoding="utf-8"))


def k_points(tab, key):
    items = tab.results.ledger.result(key).items()
    return [round(item.points, 2) for item in items if item.step == "k" and item.trial]


def gradebook(tab, student):
    rows = rows_of(tab.results.path / "gradebook.csv")
    return [(row["score"], row["out_of"]) for row in rows if row["student"] == student]


def uploaded(tab):
    return {row["ID"]: row["Lab (1)"] for row in rows_of(grader.export(tab.results.path).gradebook)}


def whose(tab, key, id, was=""):
    return tab.mark(key, step="", experiment="", was={"belongs_to": was}, belongs_to=id)


def test_applying_half_marks_leaves_the_right_trials_their_points(tab):
    tab.mark("ME-002", points="2")
    assert "2.67 → 3.33 of 4" in text_of(tab.preview("ME-002"))
    tab.apply_to_the_same_slip("ME-002")
    assert k_points(tab, "ME-003") == [1.33, 1.33, 0.67]


@pytest.mark.parametrize(
    ("trial", "preview", "ticked"),
    [("1", "1.33 → 2 of 4", [0, 1.33, 0.67]), ("3", "2.67 → 3.33 of 4", [1.33, 1.33, 0.67])],
)
def test_somebody_with_a_trial_marked_by_hand_is_unticked_and_their_preview_is_true(
    tab, trial, preview, ticked
):
    tab.mark("ME-003", trial=trial, points="0")
    before = k_points(tab, "ME-003")
    tab.mark("ME-002", points="2")
    assert preview in text_of(tab.preview("ME-002"))
    tab.apply_to_the_same_slip("ME-002")
    assert k_points(tab, "ME-003") == before
    tab.apply_to_the_same_slip("ME-002", also=["ME-003"])
    assert k_points(tab, "ME-003") == ticked
    tab.press("ME-002", "change on k to 1 other")
    assert k_points(tab, "ME-003") == before


def test_undo_outlasts_a_restart_and_spares_a_mark_given_by_hand_since(tab):
    tab.mark("ME-002", points="2", comment="Use ln.")
    tab.apply_to_the_same_slip("ME-002")
    tab.mark("first", was={"points": "2"}, points="1")
    answer = Tab(ResultsFolder(tab.results.path)).press("ME-002", "change on k to 2 others")
    assert "left as they are: Student 005" in answer.text
    assert (k_points(tab, "ME-003"), k_points(tab, "first")) == ([1.33, 1.33, 0], [1])
    assert "Use ln." not in report(tab, "ME-003") and "Use ln." in report(tab, "ME-002")


def test_a_second_thought_goes_to_those_who_got_the_first(tab):
    tab.mark("ME-002", points="2")
    tab.apply_to_the_same_slip("ME-002")
    tab.mark("ME-002", was={"points": "2"}, points="3")
    tab.apply_to_the_same_slip("ME-002")
    assert (k_points(tab, "ME-003"), k_points(tab, "first")) == ([1.33, 1.33, 1], [3])


def test_a_preview_that_is_out_of_date_is_not_applied(tab):
    tab.mark("ME-002", points="2")
    shown = tab.preview("ME-002")
    tab.mark("ME-003", trial="3", points="1")
    assert tab.apply_to_the_same_slip("ME-002", page=shown).status_code == 409
    assert (k_points(tab, "ME-003"), k_points(tab, "first")) == ([1.33, 1.33, 1], [0])


def test_a_mark_for_the_whole_experiment_takes_in_the_graph(tab):
    tab.mark("ME-001", step="", points="11")
    assert "11 / 12" in page(tab, "ME-001") and "Ready for export" in page(tab, "ME-001")
    assert (gradebook(tab, "ME-001"), uploaded(tab)) == ([("11.0", "12.0")], {"ME-001": "11"})
    assert "outside this score" not in report(tab, "ME-001")


def test_an_unreadable_file_is_marked_out_of_what_the_class_is(tab):
    assert "lagged pipe (of 12)" in page(tab, "ME-004")
    tab.mark("ME-004", step="", points="9")
    tab.mark("ME-001", step="", points="9")
    assert (gradebook(tab, "ME-004"), uploaded(tab)) == ([("9.0", "12.0")], {"ME-001": "9", "ME-004": "9"})


def test_the_file_that_is_chosen_gives_the_one_mark_and_the_one_report(tab):
    tab.mark("first", step="graph", points="2")
    assert uploaded(tab) == {}
    tab.press("first", "Count this file")
    assert (gradebook(tab, "ME-005"), uploaded(tab)) == ([("8.0", "12.0")], {"ME-005": "8"})
    results = tab.results.path
    lines = map(json.loads, (results / "results.jsonl").read_text(encoding="utf-8").splitlines())
    assert [line["score"] for line in lines if line["student"]["id"] == "ME-005"] == [8]
    assert not (results / "reports" / "second.html").exists()
    assert list(unzipped(results / "upload" / "feedback.zip")) == ["first-feedback.html"]
    assert "second.xlsx" in [row["passed_over"] for row in rows_of(results / "gradebook.csv")]
    tab.press("second", "Count this file")
    assert (
        gradebook(tab, "ME-005") == [("10.0", "10.0")] and not (results / "reports" / "first.html").exists()
    )


def test_a_review_made_before_a_second_file_came_does_not_choose_between_them(tab, tmp_path):
    tab.mark("ME-001", step="", experiment="", reviewed="yes")
    write(tmp_path / "class" / "again.xlsx", pipe_workbook(1, K_BY_LOG10))
    assert "2 hand-ins of lagged_pipe" in " ".join(grade(tmp_path).waiting["ME-001"])
    tab.press("again", "Count this file")
    assert gradebook(tab, "ME-001") == [("6.0", "10.0")]


def test_work_that_is_given_to_another_student_is_under_their_id_everywhere(tab):
    whose(tab, "second", "ME-006")
    tab.mark("second", step="graph", points="1")
    assert (gradebook(tab, "ME-005"), gradebook(tab, "ME-006")) == ([("6.0", "10.0")], [("11.0", "12.0")])
    assert "Student 006" in report(tab, "second") and "ME-005" not in report(tab, "second")
    assert uploaded(tab) == {"ME-006": "11"}
    assert list(unzipped(tab.results.path / "upload" / "feedback.zip")) == ["ME-006-feedback.html"]
    term = grader.term_total([tab.results.path], tab.results.path.parent / "term.csv").set_index("student")
    assert term.total["ME-006"] == 11


def test_a_row_typed_for_the_old_id_does_not_reach_work_that_was_given_away(tab):
    whose(tab, "second", "ME-006")
    with (tab.results.path / "overrides.csv").open("a", encoding="utf-8") as file:
        file.write("ME-005,,k,,1\nME-006,,k,,3\n")
    assert (k_points(tab, "first"), k_points(tab, "second")) == ([1], [3])


def test_a_typed_row_that_two_files_share_can_be_taken_off_one(tab):
    write(tab.results.path / "overrides.csv", "student,step,points,marker\nME-005,k,1,TA 1\n")
    tab.mark("second", was={"points": "1"}, points="")
    assert (k_points(tab, "first"), k_points(tab, "second")) == ([1], [4])


def test_part_marks_for_a_graph_come_with_the_comment_as_the_advice(tab):
    tab.mark("ME-001", step="graph", points="1", comment="Label the axes.")
    said = report(tab, "ME-001")
    assert "Part marks · 1 point lost Label the axes." in said and said.count("Label the axes.") == 1
    assert "Wrong" not in said and "Check this value" not in said


def test_a_clash_over_the_mark_does_not_cost_the_comment(tab):
    tab.mark("ME-002", points="3")
    assert tab.mark("ME-002", points="1", comment="Use ln.").status_code == 409
    assert k_points(tab, "ME-002") == [1, 1, 1] and "Use ln." in report(tab, "ME-002")


def held(tab):
    by_export = {student.id for student, _ in grader.export(tab.results.path).held}
    by_page = {id for id in ("ME-099", "timetable") if id in page(tab).partition("Set aside")[0]}
    return by_page, by_export & {"ME-099", "timetable"}


def test_the_page_and_the_export_agree_about_somebody_who_is_not_on_the_roster(tab):
    tab.mark("stranger", step="graph", points="2")
    assert "I have looked" not in page(tab, "stranger")
    tab.mark("stranger", step="", experiment="", reviewed="yes")
    tab.mark("timetable", step="", experiment="", reviewed="yes")
    assert held(tab) == ({"ME-099"}, {"ME-099"})
    whose(tab, "stranger", "nobody")
    assert held(tab) == (set(), set())
    assert "stranger.xlsx does not count" in " ".join(grader.export(tab.results.path).notes)


def test_a_students_ready_file_waits_with_their_unreadable_one(tab):
    tab.mark("ME-001", step="graph", points="2")
    whose(tab, "ME-004", "ME-001")
    assert "waits for the same student's ME-004.xlsx" in page(tab, "ME-001") and uploaded(tab) == {}
    tab.mark("ME-004", step="", experiment="", reviewed="yes")
    assert "Ready for export" in page(tab, "ME-001") and uploaded(tab) == {"ME-001": "12"}


def test_a_pointer_sets_its_columns_unit(tab):
    pointer = {"sheet": "0/Pipe", "cell": "B5", "meaning": f"{PIPE}/I"}
    assert "is not a unit of heater current" in tab.post("/work/ME-001/point", pointer | {"unit": "kg"}).text
    assert tab.post("/work/ME-001/point", pointer | {"unit": "mA"}).status_code == 303
    assert tab.results.ledger.result("ME-001").experiments[0].trials[0].readings["I"] == pytest.approx(0.0005)
    assert "Pipe!B5 is read as I, in mA." in page(tab, "ME-001")


@pytest.mark.parametrize(
    ("cell", "said", "lasts"),
    [("A1", "does nothing: A1 was not found to be the heading", True), ("T5", "already read", False)],
)
def test_a_pointer_that_does_nothing_says_so(tab, cell, said, lasts):
    assert (
        said in tab.post("/work/ME-001/point", {"sheet": "0/Pipe", "cell": cell, "meaning": f"{PIPE}/k"}).text
    )
    assert (said in page(tab, "ME-001")) == lasts


def test_the_score_follows_a_row_that_is_typed_while_the_page_runs(tab):
    assert "6 / 10" in page(tab, "ME-002")
    write(tab.results.path / "overrides.csv", "student,step,points\nME-002,k,3\n")
    assert "9 / 10" in page(tab, "ME-002") and gradebook(tab, "ME-002") == [("9.0", "10.0")]


def test_the_page_does_not_send_a_person_to_overrides_csv(tab, tmp_path):
    tab.mark("ME-002", points="3")
    write(tmp_path / "class" / "ME-002.xlsx", pipe_workbook(2))
    assert "belongs_to" in " ".join(grade(tmp_path).waiting["stranger"])
    for key in (None, "stranger", "first", "ME-002", "ME-004"):
        assert not any(word in page(tab, key) for word in ("overrides.csv", "belongs_to", "fingerprint"))


@pytest.mark.parametrize(("k", "warns"), [(0.0613, True), (K_BY_LOG10, False)])
def test_the_page_warns_of_the_rig_unless_a_named_slip_explains_the_factor(tmp_path, k, warns):
    work = folder_of(tmp_path / "class", {f"{n}.xlsx": pipe_workbook(n, k) for n in range(1, 5)})
    rubrics = write(tmp_path / "rubrics" / f"{PIPE}.yaml", "rig: {L: 0.5 m}\n").parent
    graded = grader.grade(work, tmp_path / "results", rubrics=rubrics, jobs=1, reports=False)
    tab, index = Tab(ResultsFolder(graded.folder)), (graded.folder / "index.html").read_text(encoding="utf-8")
    shown = [page(tab), page(tab, "1"), " ".join(graded.notices), index.replace("’", "'")]
    assert ["Check the rubric's rig" in text for text in shown] == [warns] * 4


def test_in_a_large_class_the_files_follow_in_the_background_and_when_the_page_stops(tab, monkeypatch):
    monkeypatch.setattr(following, "SMALL_CLASS", 0)
    monkeypatch.setattr(following, "_PAUSE", 0.02)
    files = Review(tab.results, "").files
    tab.mark("ME-002", points="1")
    assert "7 / 10" in page(tab, "ME-002") and gradebook(tab, "ME-002") == [("6.0", "10.0")]
    with files.in_the_background():
        tab.mark("ME-002", was={"points": "1"}, points="2")
        deadline = time.monotonic() + 60
        while "8 / 10" not in report(tab, "ME-002") and time.monotonic() < deadline:
            time.sleep(0.05)
        assert "8 / 10" in report(tab, "ME-002")
        tab.mark("ME-002", was={"points": "2"}, points="3")
    assert gradebook(tab, "ME-002") == [("9.0", "10.0")]
