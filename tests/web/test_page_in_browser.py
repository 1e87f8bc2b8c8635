"""The file that `grader page` writes, opened from disk with the network off."""

import io
from pathlib import Path

import pytest
from click.testing import CliRunner
from playwright.sync_api import expect

from grader.classroom.workers import Workers
from grader.cli import cli
from grader.reading.files import open_book
from grader.web.selfcheck.app import SelfCheck
from rubrics import load_course
from tests.classroom.downloads import write
from tests.reports.own_course import VENTURI
from tests.simulation import EXPERIMENTS, as_csv, as_xlsx, find_slip, simulate
from tests.web.pages import drop, fits_the_window
from tests.web.work import K_BY_LOG10, PIPE, pipe_workbook

ROOT = Path(__file__).parents[2]
RUNTIME = ROOT / "node_modules" / "pyodide"
TO_START = 180_000
"""Milliseconds, enough for a machine that is running other tests too."""


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    """It has an experiment of its own, shows one solution in full, and makes the pipe's k worth 14."""
    folder = tmp_path_factory.mktemp("course")
    write(folder / "experiments" / "venturi.yaml", VENTURI)
    write(folder / "stefan_boltzmann.yaml", "feedback: solution\n")
    write(folder / f"{PIPE}.yaml", "steps: {k: {points: 14}}\n")
    return folder


@pytest.fixture(scope="module")
def page(browser, course, tmp_path_factory):
    if not RUNTIME.is_dir():
        pytest.skip("these tests need Pyodide, which `make runtime` installs")
    out = tmp_path_factory.mktemp("page") / "läb check.html"
    words = ["page", "--out", out, "--rubrics", course, "--runtime", RUNTIME]
    run = CliRunner().invoke(cli, list(map(str, words)), catch_exceptions=False)
    assert run.exit_code == 0, run.output
    return out


@pytest.fixture(scope="module")
def ready(browser, page):
    """One tab for the tests that need no fresh start, since starting takes seconds."""
    with browser.new_context(offline=True) as context:
        tab = context.new_page()
        tab.goto(page.as_uri())
        expect(tab.locator("#readiness")).to_have_text("Ready.", timeout=TO_START)
        yield tab


@pytest.fixture(scope="module")
def served(course):
    with Workers(1) as workers:
        yield SelfCheck(load_course(course), workers, 300).test_client()


def answer_to(tab, content, name="lab.xlsx"):
    drop(tab, content, name)
    expect(tab.locator("#answer")).to_be_visible()
    return tab.locator("#answer")


def test_a_student_goes_from_the_file_on_disk_to_a_finding_and_mends_it(open_tab, page, tmp_path):
    tab = open_tab(page.as_uri(), phone=True, offline=True)
    requests = []
    tab.context.on("request", lambda request: requests.append(request.url))
    tab.set_input_files("#file", write(tmp_path / "lab.xlsx", pipe_workbook(2, K_BY_LOG10)))
    # The page takes the file, and answers, while Python is still starting.
    expect(tab.locator("#progress")).to_have_text("Checking lab.xlsx…")
    assert "Starting the checker" in tab.inner_text("#readiness")

    expect(tab.locator(".finding.wrong")).to_contain_text("logarithm", timeout=TO_START)
    expect(tab.locator(".finding.wrong")).to_contain_text("Pipe!T6")
    expect(tab.locator(".score")).to_have_text("6 / 20")
    assert "0.085" not in tab.inner_html("main") and fits_the_window(tab)

    tab.set_input_files("#file", write(tmp_path / "lab.xlsx", pipe_workbook(2)))
    expect(tab.locator(".score")).to_have_text("20 / 20")
    tab.go_back()
    expect(tab.get_by_role("heading", level=1)).to_have_text("Check your lab workbook")
    assert [url for url in requests if not url.startswith("data:")] == []


def test_the_file_is_under_16_mb(page):
    assert page.stat().st_size < 16_000_000


FILES = {
    "every experiment.xlsx": lambda: as_xlsx(*(simulate(name, 7, live=True) for name in EXPERIMENTS)),
    "slip.xlsx": lambda: as_xlsx(simulate(PIPE, 7, slip=find_slip(PIPE, "log₁₀ for ln"))),
    "plain.csv": lambda: as_csv(simulate("pin_fin", 3)),
    "cyrillic.csv": lambda: "Имя;Студент 001\nТеплопроводность изоляции трубы;1,5\n".encode("cp1251"),
    "old.xls": (ROOT / "tests/reading/saved_files/sample.xls").read_bytes,
    "open.ods": (ROOT / "tests/reading/saved_files/sample.ods").read_bytes,
    "<img src=x> cut short.xlsx": lambda: pipe_workbook(1)[:500],
    "empty.xlsx": bytes,
}


@pytest.mark.parametrize("name", FILES)
def test_it_says_just_what_the_server_says(ready, served, name):
    content = FILES[name]()
    from_server = served.post("/check", data={"file": (io.BytesIO(content), name)}).text
    parse = "html => new DOMParser().parseFromString(html, 'text/html').getElementById('answer').innerHTML"
    assert answer_to(ready, content, name).inner_html() == ready.evaluate(parse, from_server)


def test_a_formula_with_no_saved_result_is_told_to_be_saved_again(ready):
    unsaved = as_xlsx(simulate(PIPE, 7, live=True), calculated=False)
    expect(answer_to(ready, unsaved)).to_contain_text("save it again")


def test_another_experiment_s_workbook_gets_the_question(ready):
    ready.select_option("select", "pin_fin")
    answer_to(ready, pipe_workbook(1)).get_by_role("button", name="lagged pipe").click()
    expect(ready.locator(".score")).to_have_text("20 / 20")


def test_the_blank_workbooks_are_in_it(ready, course):
    ready.get_by_role("link", name="Experiments").click()
    sheets = {}
    for link in (ready.locator("a[download^=venturi]"), ready.get_by_role("link", name="all of them")):
        with ready.expect_download() as download:
            link.click()
        book = open_book(download.value.path().read_bytes(), "blank.xlsx")
        sheets[download.value.suggested_filename] = len(book.sheets)
    assert sheets == {"venturi-template.xlsx": 1, "lab-template.xlsx": len(load_course(course).offered)}


def test_a_file_that_takes_too_long_is_given_up_and_the_next_is_checked(ready):
    ready.evaluate("readiness.dataset.seconds = 0.001")
    drop(ready, FILES["every experiment.xlsx"]())
    expect(ready.locator("#progress")).to_contain_text("could not be checked: it took more than")
    ready.evaluate("readiness.dataset.seconds = 60")
    drop(ready, pipe_workbook(1))
    expect(ready.locator(".score")).to_have_text("20 / 20", timeout=TO_START)


def test_a_page_that_was_cut_short_says_so(open_tab, page, tmp_path):
    tab = open_tab(write(tmp_path / "half.html", page.read_bytes()[:6_000_000]).as_uri(), offline=True)
    expect(tab.locator("#readiness")).to_contain_text("only partly downloaded")


def test_without_scripts_it_says_what_to_do(open_tab, page):
    assert "scripts are turned off" in open_tab(page.as_uri(), scripts=False).inner_text("main")
