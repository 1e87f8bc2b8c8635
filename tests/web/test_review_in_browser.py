import pytest
from playwright.sync_api import expect

from tests.classroom.downloads import rows_of, write
from tests.web.pages import fits_the_window, tab_to
from tests.web.servers import running

POINTS = ".step-mark.wrong > .edit [name=points]"
COMMENT = ".step-mark.wrong > .edit [name=comment]"
STATE = ".step-mark.wrong > .edit .state"


@pytest.fixture
def server(browser, results):
    with running("review", results.path) as server:
        yield server


def page_of(server, key):
    return server.link.replace("/?", f"/work/{key}?")


def in_gradebook(results, student):
    return float(
        next(row["score"] for row in rows_of(results.path / "gradebook.csv") if student in row.values())
    )


@pytest.mark.parametrize("phone", [False, True])
def test_a_ta_goes_by_keyboard_from_the_class_to_a_mark_in_the_gradebook(open_tab, server, results, phone):
    assert server.link.startswith("http://127.0.0.1:")
    tab = open_tab(server.link, phone=phone)
    seen = []
    while "Student 002" not in seen:
        assert fits_the_window(tab)
        with tab.expect_navigation():
            tab.keyboard.press("n")
        seen.append(tab.inner_text("h1"))
    assert seen.index("Student 005") < seen.index("Student 001")
    tab.keyboard.press("m")
    tab.keyboard.type("2,5")
    tab.keyboard.press("Tab")
    tab.keyboard.type("Right method; use ln.")
    tab.keyboard.press("Escape")
    tab.keyboard.press("n")
    expect(tab.locator("h1")).to_have_text("Student 003")
    assert in_gradebook(results, "ME-002") == 8.5
    assert "Right method; use ln." in (results.path / "reports" / "ME-002.html").read_text(encoding="utf-8")


@pytest.mark.parametrize("scripts", [True, False])
def test_a_mark_goes_to_everybody_with_the_same_slip(open_tab, server, results, scripts):
    tab = open_tab(page_of(server, "ME-002"), scripts=scripts)
    tab.fill(POINTS, "3")
    tab_to(tab, "button[name=then]")
    tab.keyboard.press("Enter")
    expect(tab.locator(".people")).to_contain_text("0 → 3 of 4")
    tab.get_by_role("button", name="Apply to those ticked").press("Enter")
    expect(tab.locator("#score")).to_have_text("9 / 10")
    assert in_gradebook(results, "ME-003") == 9


def test_a_second_tab_is_asked_before_it_replaces_a_mark(open_tab, server, results):
    first, second = (open_tab(page_of(server, "ME-003")) for _ in range(2))
    first.fill(POINTS, "3")
    first.keyboard.press("Enter")
    expect(first.locator("#score")).to_have_text("9 / 10")
    second.fill(POINTS, "1")
    second.locator(".step-mark.wrong").get_by_role("button", name="Save").click(delay=400)
    expect(second.locator(STATE)).to_contain_text("changed elsewhere")
    assert in_gradebook(results, "ME-003") == 9
    second.get_by_role("button", name="Replace it with mine").click()
    expect(second.locator("#score")).to_have_text("7 / 10")
    first.fill(COMMENT, "Only a comment.")
    expect(first.locator(POINTS)).to_have_value("1")
    assert in_gradebook(results, "ME-003") == 7


def test_a_crash_loses_nothing_saved_and_the_page_says_what_was_not(open_tab, server, results):
    tab = open_tab(page_of(server, "ME-003"))
    tab.fill(COMMENT, "Saved while still typing")
    expect(tab.locator(STATE)).to_have_text("Saved.")
    server.process.kill()
    server.process.wait()
    tab.fill(POINTS, "3")
    tab.keyboard.press("Enter")
    expect(tab.locator(STATE)).to_contain_text("Not saved")
    expect(tab.locator(POINTS)).to_have_value("3")
    with running("review", results.path) as again:
        expect(open_tab(page_of(again, "ME-003")).locator(COMMENT)).to_have_value("Saved while still typing")


def test_a_click_on_a_heading_points_to_its_column_and_pictures_load(open_tab, server):
    tab = open_tab(page_of(server, "ME-004"))
    tab.get_by_role("cell", name="Zork").click()
    tab.locator("#pointing").evaluate("fold => fold.open = true")
    tab.select_option("#point-column [name=meaning]", "lagged_pipe/k")
    tab.get_by_role("button", name="Regrade with this column").click()
    expect(tab.locator("td[data-cell=T6].wrong")).to_be_visible()
    tab.goto(page_of(server, "ME-001"))
    expect(tab.locator("#sheets img")).to_have_js_property("naturalWidth", 120)
    tab.keyboard.press("f")
    expect(tab.get_by_text("=A6*B6")).to_be_visible()


def test_a_mark_that_is_being_retyped_is_not_shown_as_saved(open_tab, server):
    tab = open_tab(page_of(server, "ME-003"))
    tab.fill(POINTS, "3")
    tab.keyboard.press("Enter")
    expect(tab.locator(STATE)).to_have_text("Saved.")
    tab.fill(POINTS, "2")
    expect(tab.locator(STATE)).to_have_text("Not saved yet.")
    tab.keyboard.press("Enter")
    expect(tab.locator("#score")).to_have_text("8 / 10")
    tab.locator(".latest").get_by_role("button", name="Undo").click()
    expect(tab.locator("#score")).to_have_text("9 / 10")


def test_keeping_the_saved_side_of_a_clash_keeps_my_new_comment(open_tab, server, results):
    tab = open_tab(page_of(server, "ME-003"))
    tab.fill(POINTS, "1")
    write(results.path / "overrides.csv", "student,step,points\nME-003,k,3\n")
    tab.keyboard.press("Tab")
    expect(tab.locator(STATE)).to_contain_text("changed elsewhere")
    tab.keyboard.type("Use ln.")
    tab.get_by_role("button", name="Keep what is saved").click()
    expect(tab.locator(STATE)).to_have_text("Saved.")
    expect(tab.locator(POINTS)).to_have_value("3")
    assert [(row["points"], row["comment"]) for row in rows_of(results.path / "overrides.csv")] == [
        ("3", "Use ln.")
    ]


def test_the_score_follows_overrides_csv_when_the_ta_comes_back_to_the_page(open_tab, server, results):
    tab = open_tab(page_of(server, "ME-003"))
    write(results.path / "overrides.csv", "student,step,points\nME-003,k,3\n")
    tab.evaluate("dispatchEvent(new Event('focus'))")
    expect(tab.locator("#score")).to_have_text("9 / 10")
    expect(tab.locator(POINTS)).to_have_value("3")
