import json

import pytest
from playwright.sync_api import expect

import grader
from grader.classroom.folder import ResultsFolder
from grader.web.review.groups import tasks
from tests.classroom.downloads import folder_of, rows_of, write
from tests.marking.charted import FIRST, RADII, Photo, lagged_pipe, plot, saved
from tests.web.pages import fits_the_window
from tests.web.reviewing import TOKEN, Tab, hidden_in
from tests.web.servers import running

RUBRIC = "experiment: lagged_pipe\nmanual:\n  graph: {points: 2}\n"
ITEM = {"experiment": "lagged_pipe", "item": "graph"}
# Each kind of graph, with how many students drew it and the mark that it is to get.
KINDS = {"right": (17, 2), "no unit": (5, 1.5), "swapped": (3, 1.5), "absent": (2, 0), "picture": (3, 1)}


def workbook(kind, number):
    book = lagged_pipe(student=f"Student {number:03}")
    if kind == "picture":
        book.active.add_image(Photo())
    elif kind == "swapped":
        plot(book, (FIRST, RADII), x="T (°C)", y="r (mm)")
    elif kind != "absent":
        plot(book, (RADII, FIRST), y="Temperature" if kind == "no unit" else "T (°C)")
    return saved(book)


def graded(root, kinds):
    files = {f"s{number:02}.xlsx": workbook(kind, number) for number, kind in enumerate(kinds, 1)}
    folder_of(root / "class", files)
    folder_of(root / "course", {"lagged_pipe.yaml": RUBRIC.encode()})
    return regraded(root)


def regraded(root):
    grader.grade(root / "class", root / "results", rubrics=root / "course", jobs=1)
    return ResultsFolder(root / "results")


def scores(results):
    return [float(row["score"]) for row in rows_of(results.path / "gradebook.csv")]


class Marker(Tab):
    """Students 1 to 3 have no unit, and Student 4 is right."""

    def page(self):
        return self.get("/item", **ITEM, group=self.group).text

    def send(self, keys=("s01", "s02", "s03"), page=None, **form):
        page = page or self.page()
        shown = hidden_in(page.replace(' form="ticking"', ""))
        tokens = {name: value for name, value in shown.items() if name.endswith("/token")}
        query = TOKEN | ITEM | {"group": self.group}
        return self.client.post(
            "/item", query_string=query, data=tokens | {"key": list(keys)} | form, follow_redirects=True
        )


@pytest.fixture
def marker(tmp_path):
    marker = Marker(graded(tmp_path, ["no unit"] * 3 + ["right"]))
    marker.group = tasks(marker.results.ledger)[0].groups[0].id
    return marker


def test_a_changed_criterion_changes_every_mark_that_used_it_and_outlasts_a_regrade(marker, tmp_path):
    marker.send(do="suggested")
    assert scores(marker.results) == [11.5, 11.5, 11.5, 10]
    was = hidden_in(marker.page())["was"]
    marker.send(criterion="c1", was=was, points_off="0,25", comment="Give <b>units</b>.")
    assert scores(marker.results) == [11.75, 11.75, 11.75, 10]
    assert "Give &lt;b&gt;units" in (marker.results.path / "reports" / "s02.html").read_text("utf-8")
    assert marker.send(criterion="c1", was=was, points_off="1").status_code == 409
    assert scores(regraded(tmp_path)) == [11.75, 11.75, 11.75, 10]
    assert json.loads((marker.results.path / "criteria.json").read_bytes())["format"] == 1
    assert grader.export(marker.results.path).count == 3


def test_criteria_add_up_for_those_ticked_and_typed_points_have_the_last_word(marker):
    marker.send(do="add", points_off="0.5", comment="No unit.")
    marker.send(["s02", "s03"], do="add", points_off="-2", comment="No legend.")
    marker.mark("s03", "graph", points="1")
    assert scores(marker.results) == [11.5, 10, 11, 10]
    marker.send(["s02"], do="c2")
    assert scores(marker.results) == [11.5, 11.5, 11, 10]
    marker.send(["s01"], do="c1")
    assert marker.results.ledger.entry("s01").final.outcomes[0].unmarked


def test_a_groups_mark_is_undone_at_once(marker):
    marker.send(do="full")
    assert scores(marker.results) == [12, 12, 12, 10]
    marker.send(action=hidden_in(marker.page())["action"])
    assert scores(marker.results) == [10, 10, 10, 10]


def test_a_stale_page_and_bad_points_mark_nobody(marker):
    stale = marker.page()
    marker.mark("s02", "graph", points="1")
    assert marker.send(page=stale, do="suggested").status_code == 409
    assert "from 0 to 2" in marker.send(do="add", points_off="3").text
    assert marker.send([], do="full").status_code == 422
    assert scores(marker.results) == [10, 11, 10, 10]


def test_marks_whose_criteria_are_lost_are_held_and_never_taken_for_new_ones(marker):
    marker.send(["s01"], do="suggested")
    (marker.results.path / "criteria.json").unlink()
    marker.send(["s02"], do="full")
    assert "criteria.json has no criterion c1" in " ".join(marker.results.ledger.entry("s01").needs)
    write(marker.results.path / "criteria.json", '{"format": 9}')
    assert "criteria.json is damaged" in marker.get("/").text


def test_a_ta_marks_thirty_graphs_in_under_twenty_keys(open_tab, tmp_path):
    kinds = [kind for kind, (count, _) in KINDS.items() for _ in range(count)]
    results = graded(tmp_path, kinds)
    with running("review", results.path) as server:
        tab, pressed = open_tab(server.link), []

        def press(*keys, stays=False):
            for key in keys:
                pressed.append(key)
                if stays:
                    tab.keyboard.press(key)
                else:
                    with tab.expect_navigation():
                        tab.keyboard.press(key)

        press("i", "1")
        expect(tab.locator(".marks h2")).to_contain_text("17 students")
        press("a", "a", "a", "a")
        for picture in (".compared figure img", ".compared .expected img"):
            expect(tab.locator(picture).first).not_to_have_js_property("naturalWidth", 0)
        assert fits_the_window(open_tab(tab.url, phone=True))
        press("k", "1", stays=True)
        press("Enter", "n", "4", "n", "4")
        expect(tab.locator("#progress")).to_contain_text("30 of 30 marked")
    assert len(pressed) < 20
    assert scores(results) == [10 + KINDS[kind][1] for kind in kinds]
