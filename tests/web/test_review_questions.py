import html
import json
import re

import pytest

import grader
from grader.classroom.folder import ResultsFolder
from tests.classroom.downloads import folder_of
from tests.marking.charted import LAGGED_PIPE, saved, workbook
from tests.marking.sheets import rows
from tests.web.reviewing import Tab, hidden_in

# With L = 0.75 m in place of the assumed 0.5 m, each k is two thirds as large.
LONGER = LAGGED_PIPE | {"k (W/mK)": [0.07807, 0.07633]}


def pipe(number, columns):
    average = [["Average k (W/mK)", round(sum(columns["k (W/mK)"]) / 2, 5)]]
    return saved(workbook(rows("Lagged pipe", columns, [["Name", f"Student {number:03}"]], average)))


@pytest.fixture
def tab(tmp_path):
    files = {f"s{n}.xlsx": pipe(n, LONGER if n < 4 else LAGGED_PIPE) for n in range(1, 5)}
    grader.grade(folder_of(tmp_path / "class", files), tmp_path / "results", jobs=1)
    return Tab(ResultsFolder(tmp_path / "results"))


def questions_on(tab, path):
    return re.findall(r'(?s)<form class="[^"]*question".*?</form>', tab.get(path).text)


def answer(tab, form, words, **more):
    label = next(
        html.unescape(one) for one in re.findall(r'name="answer" value="(.*?)"', form) if words in one
    )
    return tab.post(re.search(r'action="(.*?)\?', form)[1], hidden_in(form) | {"answer": label} | more)


def standing(tab):
    return [(entry.final.status, entry.final.score == 10) for entry in tab.results.ledger.entries]


def test_a_shared_question_is_asked_once_and_one_answer_settles_it(tab, tmp_path):
    (form,) = questions_on(tab, "/")
    assert "and 2 others" in form
    assert answer(tab, form, "0.5 m").status_code == 303
    assert standing(tab) == [("graded", False)] * 3 + [("graded", True)]
    assert not questions_on(tab, "/") and answer(tab, form, "0.75 m").status_code == 409
    stored = json.loads((tab.results.path / "pointers.json").read_bytes())
    assert (stored["format"], [one["value"] for (one,) in stored["files"].values()]) == (2, ["0.5 m"] * 3)
    assert not grader.grade(tmp_path / "class", tab.results.path, jobs=1).moved


def test_an_answer_can_be_for_one_student_and_can_be_taken_back(tab):
    answer(tab, questions_on(tab, "/work/s1")[0], "0.75 m", only="s1")
    assert [status for status, _ in standing(tab)] == ["graded", "needs_review", "needs_review", "graded"]
    answer(tab, questions_on(tab, "/work/s2")[0], "0.75 m")
    assert standing(tab) == [("graded", True)] * 4
    tab.press("s1", "On this rig, L is 0.75 m")
    assert [status for status, _ in standing(tab)] == ["needs_review", "graded", "graded", "graded"]
    question = re.search(r'value="(\w+)" formaction=[^>]*>Forget it for all 2', tab.get("/work/s2").text)[1]
    tab.post("/work/s2/forget", {"question": question})
    assert [status for status, _ in standing(tab)] == ["needs_review"] * 3 + ["graded"]
