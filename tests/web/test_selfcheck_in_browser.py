import pytest
from playwright.sync_api import expect

from grader.marking.files import mark_file
from rubrics import load_course
from tests.classroom.downloads import write
from tests.web.pages import drop, fits_the_window, tab_to
from tests.web.servers import running
from tests.web.work import K_BY_LOG10, PIPE, READINGS, RESULTS, pipe_workbook


@pytest.fixture(scope="module")
def link(browser):
    with running("serve") as server:
        yield server.link


@pytest.mark.parametrize("scripts", [True, False])
def test_a_student_on_a_phone_goes_by_keyboard_from_upload_to_finding(open_tab, link, tmp_path, scripts):
    tab = open_tab(link, phone=True, scripts=scripts)
    assert fits_the_window(tab)
    with tab.expect_file_chooser() as chooser:
        tab_to(tab, "#file")
        tab.keyboard.press("Space")
    chooser.value.set_files(write(tmp_path / "lab.xlsx", pipe_workbook(2, K_BY_LOG10)))
    if not scripts:
        tab_to(tab, "#upload button")
        tab.keyboard.press("Enter")
    expect(tab.locator(".finding.wrong")).to_contain_text("logarithm")
    expect(tab.locator(".finding.wrong")).to_contain_text("Pipe!T6")
    expect(tab.locator(".finding.wrong")).to_have_css("border-left-width", "3px")
    assert "0.085" not in tab.content() and fits_the_window(tab)


def test_a_workbook_dropped_anywhere_on_the_page_is_checked(open_tab, link):
    tab = open_tab(link)
    drop(tab, pipe_workbook(1))
    expect(tab.locator(".score")).to_have_text("10 / 10")


def test_the_bench_form_answers_as_it_is_typed_and_downloads_what_grades_the_same(open_tab, link):
    tab = open_tab(f"{link}bench/{PIPE}", phone=True)
    tab_to(tab, "#trial-1-V")
    tab.keyboard.type("600\n")
    expect(tab.locator("#trial-1-V-note")).to_have_text("Usually 5 to 300 V")
    tab.keyboard.press("Shift+Tab")
    for value in (READINGS | RESULTS | {"k": K_BY_LOG10}).values():
        tab.keyboard.type(f"{value}\n".replace(".", ","))
    tab.keyboard.type("0,037\n")
    expect(tab.locator("#summary")).to_contain_text("6 / 10 so far")
    expect(tab.locator("#trial-1-k-note")).to_contain_text("Wrong")
    expect(tab.locator("#trial-1-V-note")).to_be_empty()
    assert fits_the_window(tab)
    tab.keyboard.press("Shift+Tab")
    tab_to(tab, "button[value=download]")
    with tab.expect_download() as download:
        tab.keyboard.press("Enter")
    assert mark_file(download.value.path().read_bytes(), "lab.xlsx", load_course()).score == 6


def test_the_bench_form_survives_being_opened_again_until_it_is_cleared(open_tab, link):
    tab = open_tab(f"{link}bench/{PIPE}")
    tab.get_by_role("button", name="Add a trial").click()
    tab.fill("#trial-2-I", "0,52")
    tab.reload()
    expect(tab.locator("#trial-2-I")).to_have_value("0,52")
    tab.goto(link)
    tab.goto(f"{link}bench/{PIPE}")
    expect(tab.locator("#trial-2-I")).to_have_value("0,52")
    tab.once("dialog", lambda dialog: dialog.accept())
    tab.get_by_role("link", name="Clear the form").click()
    expect(tab.locator("#trial-2-I")).to_have_count(0)


def test_a_wide_time_series_fits_a_phone_and_works_without_scripts(open_tab, link):
    tab = open_tab(f"{link}bench/heat_pipe", phone=True, scripts=False)
    tab.fill("#trial-1-T1-1", "900")
    tab.keyboard.press("Enter")
    expect(tab.locator("#advice")).to_contain_text("T₁ is 900")
    expect(tab.locator("#trial-1-T1-1")).to_have_value("900")
    assert fits_the_window(tab)


def test_enter_goes_down_the_disc_s_column_and_leaves_the_times_alone(open_tab, link):
    tab = open_tab(f"{link}bench/stefan_boltzmann")
    times = [tab.input_value(f"#trial-1-time-{row}") for row in (1, 2, 3)]
    tab.fill("#trial-1-T5-2", "99")
    tab.locator("#trial-1 .boxes").first.locator("input").last.press("Enter")
    tab.keyboard.type("30.1\n30.9\n31.8\n")
    assert [tab.input_value(f"#trial-1-T5-{row}") for row in (1, 2, 3)] == ["30.1", "30.9", "31.8"]
    assert [tab.input_value(f"#trial-1-time-{row}") for row in (1, 2, 3)] == times
    tab.fill("#trial-1-time-5", "")
    tab.press("#trial-1-T5-4", "Enter")
    expect(tab.locator("#trial-1-time-5")).to_be_focused()


def test_back_and_reload_on_a_result_give_the_upload_page(open_tab, link):
    tab = open_tab(link)
    heading = tab.get_by_role("heading", level=1)
    for _ in range(2):
        drop(tab, pipe_workbook(1))
        expect(heading).to_have_text("Student 001")
    tab.go_back()
    expect(heading).to_have_text("Check your lab workbook")
    tab.go_forward()
    expect(heading).to_have_text("Student 001")
    tab.reload()
    expect(heading).to_have_text("Check your lab workbook")
    drop(tab, pipe_workbook(1))
    expect(heading).to_have_text("Student 001")
    tab.goto(f"{link}bench/{PIPE}")
    tab.go_back()
    expect(tab.locator("#upload")).to_be_visible()


@pytest.mark.parametrize("word", ["lagged pipe", "fin"])
def test_the_question_about_the_experiment_is_answered_with_one_click(open_tab, link, word):
    tab = open_tab(link, phone=True)
    tab.select_option("select", "pin_fin")
    drop(tab, pipe_workbook(1))
    expect(tab.get_by_role("heading", level=1)).to_have_text("Which experiment is this?")
    assert fits_the_window(tab)
    tab.get_by_role("button", name=word).click()
    expect(tab.locator(".experiment h2")).to_contain_text(word, ignore_case=True)


def test_a_refusal_or_a_lost_connection_is_said_beside_the_form(open_tab):
    with running("serve", "--rate", 1) as server:
        tab = open_tab(server.link)
        drop(tab, pipe_workbook(1))
        expect(tab.locator(".score")).to_be_visible()
        drop(tab, pipe_workbook(2))
        expect(tab.locator("#progress")).to_contain_text("Wait a few seconds")
        expect(tab.locator(".score")).to_have_count(0)
        tab.context.set_offline(True)
        tab.get_by_role("button", name="Check").click()
        expect(tab.locator("#progress")).to_contain_text("No connection")
