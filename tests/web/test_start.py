"""The lecturer's page, used as a browser without scripts would use it."""

import html
import io
import re
import time

import pytest
import yaml

import grader
from grader.web.start.app import Start
from grader.web.start.editing import with_value
from rubrics import load_course
from tests.classroom.downloads import PIPE, right, write, zipped

TOKEN = {"token": "the-token"}
TYPED = """# Measured in May.
experiment: lagged_pipe
rig:  # ours
  #L: 500 mm
steps:
  k: {points: 4, tolerance: 1%}  # as agreed
  Q:
    points: 1   # easy
manual:
  graph: null
given:
  - Q  # a wattmeter
"""


class Tab:
    def __init__(self, folder):
        self.site = Start(folder, TOKEN["token"])
        self.client = self.site.test_client()

    def get(self, path):
        return self.client.get(path, query_string=TOKEN, buffered=True)

    def post(self, path, form=None, /, **fields):
        return self.client.post(path, query_string=TOKEN, data=(form or {}) | fields, follow_redirects=True)

    def drop(self, path, name, content, /, **fields):
        return self.post(path, file=(io.BytesIO(content), name), **fields)

    def finished(self, week):
        while self.get(f"/weeks/{week}/progress").json["running"]:
            time.sleep(0.05)
        return self.get(f"/weeks/{week}").text


@pytest.fixture
def course(tmp_path):
    (tmp_path / "course").mkdir()
    return tmp_path / "course"


@pytest.fixture
def tab(course):
    tab = Tab(course)
    with tab.site.reviewing:
        yield tab


@pytest.mark.parametrize(
    ("keys", "value", "before", "after"),
    [
        (("rig", "L"), "900 mm", "# ours\n", "# ours\n  L: 900 mm\n"),
        (("steps", "k", "points"), "3", "points: 4,", "points: 3,"),
        (("steps", "k", "tolerance"), "", "tolerance: 1%}", "tolerance: }"),
        (("steps", "k", "average_points"), "2", "k: {", "k: {average_points: 2, "),
        (("steps", "Q", "points"), "2", "points: 1   #", "points: 2   #"),
        (("steps", "TA", "tolerance"), "a: #b", "steps:\n", 'steps:\n  TA: {tolerance: "a: #b"}\n'),
        (("manual", "graph", "points"), "2", "graph: null", "graph: {points: 2}"),
        (("given",), ["Q", "TA"], "given:\n  - Q ", "given: [Q, TA] "),
        (("table", "points"), "1", "wattmeter\n", "wattmeter\ntable: {points: 1}\n"),
        (("rig", "r1"), "", "", ""),
    ],
)
@pytest.mark.parametrize("ending", ["\n", "\r\n"])
def test_setting_a_value_changes_no_other_character(keys, value, before, after, ending):
    changed = with_value(TYPED.replace("\n", ending), keys, value)
    assert changed == TYPED.replace(before, after).replace("\n", ending)
    assert yaml.safe_load(changed)


def test_comments_inside_a_list_that_is_replaced_are_kept():
    text = "offered:\n  - a  # first half\n  # - b\n  - c\ntrials: 2\n"
    assert with_value(text, ["offered"], ["c"]) == "# first half\n# - b\noffered: [c]\ntrials: 2\n"


def test_good_boxes_are_saved_and_a_mistake_is_shown_at_its_own(tab, course):
    write(course / "our pipe.yaml", TYPED)
    answer = tab.post(f"/rubrics/{PIPE}", {"rig-L": "0.9", "rig-r1": "3 kg", "steps-k-points": "3"})
    note = re.search(r'id="rig-r1-note".*?class="fault">(.*?)<', answer.text, re.DOTALL)
    assert (answer.status_code, "kg" in note[1], 'value="3 kg"' in answer.text) == (422, True, True)
    expected = TYPED.replace("# ours\n", "# ours\n  L: 0.9 m\n").replace("points: 4", "points: 3")
    assert (course / "our pipe.yaml").read_text("utf-8") == expected


def test_a_bare_size_that_is_likely_in_another_unit_is_not_saved(tab, course):
    assert "Write it with its unit" in tab.post(f"/rubrics/{PIPE}", {"rig-L": "900"}).text
    assert list(course.iterdir()) == []


def test_a_box_that_was_left_alone_undoes_no_change_made_in_the_file(tab, course):
    write(course / f"{PIPE}.yaml", "steps: {k: {points: 7}}")
    tab.post(f"/rubrics/{PIPE}", {"steps-k-points": "4", "was-steps-k-points": "4", "rig-L": "1 m"})
    assert load_course(course).rubrics[PIPE].points["k"] == 7


def test_every_experiment_has_a_form_and_the_library_can_be_ticked(tab, course):
    everything = re.findall(r'name="offered" value="(\w+)"', tab.get("/").text)
    assert set(everything) > set(load_course().experiments)
    tab.post("/offered", offered=everything)
    assert list(load_course(course).offered) == everything
    assert {tab.get(f"/rubrics/{name}").status_code for name in ("all", *everything)} == {200}
    assert tab.post("/offered").status_code == 422


def test_the_settings_for_every_experiment(tab, course):
    tab.post("/rubrics/all", {"late_penalty-per_day": "10", "late_penalty-at_most": "50%", "repeats": "best"})
    settings = load_course(course).rubrics[PIPE].settings
    assert (settings.late_penalty.per_day, settings.late_penalty.at_most, settings.repeats) == (
        0.1,
        0.5,
        "best",
    )


def own_sheet(length):
    """k = Q ln(62.5/28) / (2π L × 60 K) = 0.0021299 Q / L"""
    rows = ["Lagged pipe", "V (V),I (A),T1,T2,T3,T4,T5,T6,T7,T8,T9,T10,T11,T12,Q (W),TA,TB,TC,TD,k (W/mK)"]
    temperatures = "99,100,101,79,80,81,54,55,56,39,40,41"
    for volts, heat in ((40, 12), (50, 15)):
        rows.append(f"{volts},0.3,{temperatures},{heat},100,80,55,40,{0.0021299 * heat / length:.5f}")
    return "\n".join([*rows, "", f"Average k (W/mK),{0.0021299 * 13.5 / length:.5f}"]).encode()


@pytest.mark.parametrize(("rubric", "length"), [("", 0.9), ("", 1), ("rig: {L: 600 mm}", 0.75)])
def test_the_constant_that_fits_the_lecturers_sheet_is_offered(tab, course, rubric, length):
    if rubric:
        write(course / f"{PIPE}.yaml", rubric)
    page = tab.drop("/own-sheets", "mine.csv", own_sheet(length)).text
    offer = {
        name: html.unescape(v)
        for name, v in reversed(re.findall(r'hidden" name="(\w+)" value="(.*?)"', page))
    }
    assert (offer["name"], offer["value"], "gets full marks" in page) == ("L", f"{length} m", False)
    assert "Your sheet gets full marks" in tab.post("/own-sheets/mine.csv", offer).text


def test_no_dropped_file_is_lost_or_lands_outside_its_week(tab, course):
    tab.post("/weeks", name="Week 1")
    for name, content in (
        ("lab.xlsx", b"a"),
        ("lab.xlsx", b"b"),
        ("lab.xlsx", b"a"),
        ("../../a:b/con.csv", b"c"),
    ):
        tab.drop("/weeks/Week-1/work", name, content)
    tab.drop("/weeks/Week-1/work", "piece", b"12", path="big.zip", upload="u", more="yes")
    assert "big.zip" not in tab.get("/weeks/Week-1").text
    assert (
        "was lost"
        in tab.drop("/weeks/Week-1/work", "piece", b"5", path="big.zip", upload="u", offset="4").text
    )
    tab.drop("/weeks/Week-1/work", "piece", b"34", path="big.zip", upload="u", offset="2")
    tab.post("/weeks/Week-1/remove", file="lab.xlsx")
    week = course / "handed-in" / "Week-1"
    assert {p.relative_to(week).as_posix(): p.read_bytes() for p in week.rglob("*") if p.is_file()} == {
        "removed/lab.xlsx": b"a",
        "work/lab (2).xlsx": b"b",
        "work/a_b/_con.csv": b"c",
        "work/big.zip": b"1234",
    }


def test_a_week_outlasts_the_server_and_the_commands_work_on_it(tab, course):
    tab.post("/weeks", name="Week 1")
    assert "lists no students" in tab.drop("/weeks/Week-1/roster", "empty.csv", b"\n").text
    tab.drop("/weeks/Week-1/roster", "class.csv", b"id,name\nME-001,Student 001\nME-002,Student 002\n")
    tab.drop("/weeks/Week-1/work", "all.zip", zipped({"a.xlsx": right(1)}))
    again = Tab(course)
    again.post("/weeks/Week-1/grade")
    assert "1 student handed in nothing" in again.finished("Week-1")
    assert "have changed since" not in tab.get("/weeks/Week-1").text
    tab.post("/rubrics/all", trials="2")
    assert "have changed since" in tab.get("/weeks/Week-1").text
    assert "The roster is class.csv" in tab.post("/weeks", name="Week 2").text
    assert list(grader.term_total([course / "Week-1"], course / "term.csv")["total"]) == [10, 0]
    assert 'href="reports/a.html?token=the-token"' in tab.get("/weeks/Week-1/results/index.html").text
    assert tab.get("/weeks/Week-1/results/record/manifest.json").status_code == 404


@pytest.mark.parametrize("path", ["/", "/term", "/weeks/week/review/", "/weeks/week/results/gradebook.csv"])
def test_it_has_the_review_pages_guards(results, path):
    results.path.rename(results.path.with_name("week"))
    site = Start(results.path.parent, TOKEN["token"])
    with site.reviewing:
        refused = [({}, {}), (TOKEN, {"Origin": "http://example.org"}), (TOKEN, {"Host": "example.org"})]
        for query, headers in refused:
            answer = site.test_client().get(path, query_string=query, headers=headers)
            assert (answer.status_code, TOKEN["token"] in answer.text) == (403, False)
        assert site.test_client().get(path, query_string=TOKEN, buffered=True).status_code == 200


def test_the_link_that_opens_the_browser_works_once(tab):
    ticket = {"token": tab.site.ticket}
    first, second = (tab.client.get("/", query_string=ticket) for _ in range(2))
    assert (first.location, second.status_code) == ("/?token=the-token", 403)


def test_a_mistake_typed_into_a_rubric_is_shown_with_its_line(tab, course):
    write(course / "all.yaml", "experiment: all\ntrails: 2\n")
    assert "all.yaml, line 2" in tab.get("/").text
