import io
import re

import pytest
import xlsxwriter
from click.testing import CliRunner

from grader.classroom.batch import grade
from grader.classroom.folder import ResultsFolder
from grader.cli import cli
from grader.errors import GraderError
from tests.classroom.downloads import rows_of, write
from tests.web.pages import text_of
from tests.web.reviewing import TOKEN, Tab
from tests.web.work import K_BY_LOG10, PIPE, RESULTS, pipe_workbook, png


@pytest.fixture
def tab(results):
    return Tab(results)


def regrade(results):
    root = results.path.parent
    grade(root / "class", results.path, roster=root / "roster.csv", jobs=1)


def score(results, key):
    return ResultsFolder(results.path).ledger.result(key).score


def overrides(results):
    rows = rows_of(results.path / "overrides.csv")
    return [(row["student"], row["step"], row["points"], row["comment"]) for row in rows]


@pytest.mark.parametrize(
    ("query", "headers"),
    [
        ({}, {}),
        ({"token": "é"}, {}),
        (TOKEN, {"Host": "elsewhere.example"}),
        (TOKEN, {"Host": "localhost.elsewhere.example:80"}),
        (TOKEN, {"Origin": "http://elsewhere.example"}),
        (TOKEN, {"Origin": "http://localhost:9"}),
        (TOKEN, {"Origin": "null"}),
        (TOKEN, {"Sec-Fetch-Site": "cross-site"}),
        (TOKEN, {"Sec-Fetch-Site": "same-site"}),
    ],
)
def test_only_the_printed_link_on_this_computer_gets_in(tab, results, query, headers):
    form = {"experiment": PIPE, "was-points": "", "points": "0"}
    form["fingerprint"] = results.ledger.entry("ME-001").automatic.fingerprint
    answers = [
        tab.client.get(path, query_string=query, headers=headers)
        for path in ("/", "/work/ME-001", "/work/ME-001/files/0", "/static/saving.js", "/nowhere")
    ] + [tab.client.post("/work/ME-001/mark", query_string=query, headers=headers, data=form)]
    assert {answer.status_code for answer in answers} == {403}
    assert not any("the-token" in answer.text or "ME-00" in answer.text for answer in answers)
    assert overrides(results) == []


def test_what_needs_a_person_is_first_and_keeps_its_place_once_settled(tab):
    assert re.findall(r"/work/([\w-]+)", tab.get("/").text)[0] in ("ME-004", "ME-005")
    place = re.search(r"\d of 5", tab.get("/work/ME-005").text)[0]
    tab.mark("ME-005", step="", points="7")
    page = tab.get("/work/ME-005").text
    assert place in page and "Ready for export" in page and "7 / 10" in text_of(page)


def test_the_sheet_is_shown_with_its_formulas_picture_chart_and_comment(tab):
    page = tab.get("/work/ME-001").text
    assert "<code>=A6*B6</code>" in page
    assert "The needle &lt;b&gt;wobbled&lt;/b&gt;." in page
    assert "Through the lagging" in page and "<svg" in page and "Mean &lt;b&gt;temperature" in page
    assert tab.get("/work/ME-001/files/0/pictures/0").data == png(120, 80)
    for path in ("/work/ME-001/files/0/pictures/1", "/work/ME-001/files/1", "/work/nobody"):
        assert tab.get(path).status_code == 404


def test_a_finding_links_to_its_cell_which_is_picked_out(tab):
    page = tab.get("/work/ME-003").text
    anchor = re.search(r'href="#(cell-[\w-]+-T6)"', page)[1]
    assert re.search(rf'id="{anchor}" class="[^"]*wrong', page)


def test_merged_and_far_off_cells_neither_hide_a_value_nor_swell_the_page(results):
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True}) as book:
        sheet = book.add_worksheet("<i>")
        sheet.merge_range("A1:C3", "Merged")
        sheet.write("B2", "Under the merge")
        sheet.write("XFD1048576", "Far corner")
    write(results.path.parent / "class" / "ME-006.xlsx", stream.getvalue())
    regrade(results)
    page = Tab(results).get("/work/ME-006").text
    assert "Under the merge" in page and "Far corner" in page and "<i>" not in page
    assert page.count("<td") < 15


def test_a_change_reaches_the_overrides_the_gradebook_and_the_report(tab, results):
    assert tab.mark("ME-003", points="2,5", comment="Use ln.\r\nAlways.").status_code == 303
    assert overrides(results) == [("ME-003", "k", "2.5", "Use ln.\nAlways.")]
    assert score(results, "ME-003") == 8.5
    assert "Use ln." in (results.path / "reports" / "ME-003.html").read_text(encoding="utf-8")
    tab.mark("ME-003", was={"points": "2.5", "comment": "Use ln.\r\nAlways."}, points="", comment="")
    assert overrides(results) == [] and score(results, "ME-003") == 6


def test_one_trial_an_average_and_a_manual_item_can_each_be_marked(tab, results):
    tab.mark("ME-002", trial="2", points="2")
    tab.mark("ME-002", trial="average", points="0")
    tab.mark("ME-002", step="graph", points="0.5")
    assert score(results, "ME-002") == 6 + 2 - 1 + 0.5
    assert "more than it is worth" in tab.get("/work/ME-002").text


@pytest.mark.parametrize("points", ["-1", "nan", "1e99", "two"])
def test_what_is_not_a_mark_is_refused(tab, results, points):
    answer = tab.mark("ME-003", points=points)
    assert answer.status_code == 422 and "is not a mark" in answer.text and overrides(results) == []


def test_a_stale_tab_keeps_the_fields_that_it_did_not_change(tab, results):
    tab.mark("ME-003", points="3", comment="")
    Tab(results).mark("ME-003", points="", comment="From the other tab.")
    assert overrides(results) == [("ME-003", "k", "3", "From the other tab.")]


def test_a_stale_tab_cannot_undo_a_change_that_it_has_not_seen(tab, results):
    tab.mark("ME-003", points="3")
    answer = Tab(results).mark("ME-003", points="1")
    assert answer.status_code == 409 and "is now “3”. Yours, “1”," in answer.text
    assert score(results, "ME-003") == 9


def test_a_row_written_by_hand_is_shown_and_changed_in_place(tab, results):
    rows = "student,step,points,comment\nME-003,k,1,By hand\nME-003,kk,1,A typo\n"
    write(results.path / "overrides.csv", rows)
    results.publish()
    page = tab.get("/work/ME-003").text
    assert ">By hand</textarea>" in page and ">A typo</textarea>" in page.partition("Other rows")[2]
    tab.mark("ME-003", was={"points": "1"}, points="2")
    tab.mark(
        "ME-003", step="kk", experiment="", was={"points": "1", "comment": "A typo"}, points="", comment=""
    )
    assert overrides(results) == [("ME-003", "k", "2", "By hand")]


def test_a_mark_is_kept_and_said_to_be_kept_when_the_gradebook_is_open_elsewhere(tab, results, monkeypatch):
    def refuse():
        raise GraderError("gradebook.xlsx cannot be written.")

    monkeypatch.setattr(results, "publish", refuse)
    answer = tab.mark("ME-003", points="3")
    assert answer.status_code == 303 and "Your changes are saved, but" in tab.get("/work/ME-003").text
    assert overrides(results) == [("ME-003", "k", "3", "")]


def test_after_a_new_file_an_old_page_is_refused_and_old_changes_can_be_confirmed(tab, results):
    tab.mark("ME-003", points="3")
    old = {"fingerprint": results.ledger.entry("ME-003").automatic.fingerprint}
    write(results.path.parent / "class" / "ME-003.xlsx", pipe_workbook(3, K_BY_LOG10, trials=3))
    regrade(results)
    assert "graded on another file" in tab.post("/work/ME-003/confirm", old).text
    assert results.ledger.entry("ME-003").needs and "stand for this file" in tab.get("/work/ME-003").text
    tab.post("/work/ME-003/confirm", {"fingerprint": results.ledger.entry("ME-003").automatic.fingerprint})
    assert not results.ledger.entry("ME-003").needs and score(results, "ME-003") == 9


def test_a_change_is_applied_to_those_with_the_same_slip_and_can_be_undone(tab, results):
    tab.mark("ME-003", points="3", comment="Use ln.")
    tab.apply_to_the_same_slip("ME-003")
    assert overrides(results) == [("ME-003", "k", "3", "Use ln."), ("ME-002", "k", "3", "Use ln.")]
    tab.press("ME-003", "change on k to 1 other")
    assert overrides(results) == [("ME-003", "k", "3", "Use ln.")]


def test_the_same_change_gives_its_share_only_to_the_trials_with_the_slip(tab, results):
    three_of_four = pipe_workbook(6, K_BY_LOG10, trials=4, last_k=RESULTS["k"])
    write(results.path.parent / "class" / "ME-006.xlsx", three_of_four)
    regrade(results)
    tab.mark("ME-003", points="2")
    tab.apply_to_the_same_slip("ME-003")
    # Half of the 3 points for the trials with the slip, and the last trial's 1.
    points = [
        item.points for item in results.ledger.result("ME-006").items() if item.step == "k" and item.trial
    ]
    assert points == [0.5, 0.5, 0.5, 1]


def test_somebody_with_a_change_of_their_own_is_left_unticked(tab, results):
    tab.mark("ME-002", points="1")
    tab.mark("ME-003", points="3")
    tab.apply_to_the_same_slip("ME-003")
    assert score(results, "ME-002") == 7


def test_a_file_is_set_aside_or_given_to_a_student(tab, results):
    tab.mark("ME-005", step="", experiment="", reviewed="yes")
    tab.mark("ME-001", step="", experiment="", belongs_to="ME-006")
    assert not results.ledger.entry("ME-005").needs
    assert [member.id for member in results.ledger.entry("ME-001").members] == ["ME-006"]


def verdict_of_k(results):
    return next(
        item.verdict for item in results.ledger.result("ME-004").items() if item.step == "k" and item.trial
    )


def test_a_column_that_is_pointed_to_is_marked_through_later_regrades_until_it_is_forgotten(tab, results):
    pointer = {"sheet": "0/Pipe", "cell": "t5", "meaning": f"{PIPE}/k"}
    assert verdict_of_k(results) == "missing"
    tab.post("/work/ME-004/point", pointer)
    regrade(results)
    assert verdict_of_k(results) == "wrong" and "Pipe!T5 is read as k" in tab.get("/work/ME-004").text
    tab.post("/work/ME-004/point", pointer | {"forget": "yes"})
    assert verdict_of_k(results) == "missing"


def test_a_sheet_can_be_regraded_as_another_experiment(tab, results):
    tab.post("/work/ME-001/point", {"sheet": "0/Pipe", "meaning": "lagged_pipe_sawdust"})
    assert [work.id for work in results.ledger.result("ME-001").experiments] == ["lagged_pipe_sawdust"]


@pytest.mark.parametrize(
    ("change", "said"),
    [
        ({"cell": "five"}, "is not a cell"),
        ({"cell": "Z99"}, "Pipe!Z99 is empty"),
        ({"sheet": "7/Pipe"}, "no such sheet"),
        ({"meaning": f"{PIPE}/zork"}, "Choose from the list"),
    ],
)
def test_a_pointer_to_nothing_is_refused(tab, change, said):
    answer = tab.post(
        "/work/ME-004/point", {"sheet": "0/Pipe", "cell": "T5", "meaning": f"{PIPE}/k"} | change
    )
    assert answer.status_code == 422 and said in answer.text


def test_real_doubts_come_before_a_whole_class_of_graphs_to_mark(results, tmp_path):
    write(tmp_path / "rubrics" / f"{PIPE}.yaml", "manual:\n  graph: {points: 2}\n")
    arguments = ["grade", tmp_path / "class", "--out", results.path, "--rubrics", tmp_path / "rubrics"]
    said = CliRunner().invoke(cli, [*map(str, arguments), "--jobs", "1", "--no-reports"]).output
    assert "Needs a person (2)" in said and "to mark in 3 hand-ins" in said
    index = (results.path / "index.html").read_text(encoding="utf-8")
    assert index.index("ME-005.xlsx") < index.index("Only graphs or written") < index.index("Student 001")
    tab = Tab(results)
    listed = re.findall(r'<span><a href="/work/([\w-]+)', tab.get("/").text)
    assert listed == ["ME-004", "ME-005", "ME-001", "ME-002", "ME-003"]
    routine, doubtful = (tab.get(f"/work/{key}").text for key in ("ME-001", "ME-004"))
    assert "Points of 12" in routine
    assert "I have looked" in doubtful and "I have looked" not in routine


def test_the_viva_is_on_the_examiners_page_and_not_in_the_students_report(tab, results):
    key = results.ledger.entries[0].key
    answers = re.findall(r"<b>Answer</b> ([^<\n]+)", tab.get(f"/work/{key}").text)
    sheet = (results.path / "viva.html").read_text("utf-8")
    assert len(answers) == 4
    assert all(answer in sheet and answer not in tab.get(f"/work/{key}/report").text for answer in answers)
