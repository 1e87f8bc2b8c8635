import shutil

import pytest

from grader.classroom.batch import grade
from grader.classroom.folder import ResultsFolder
from tests.classroom.downloads import folder_of, write
from tests.web.work import K_BY_LOG10, pipe_workbook

PHONE = {"width": 360, "height": 740}
DESK = {"width": 1400, "height": 900}
ROSTER = "id,name\n" + "".join(f"ME-00{number},Student 00{number}\n" for number in range(1, 7))


@pytest.fixture(scope="session")
def graded_class(tmp_path_factory):
    """Student 001 is right; 002 and 003 used log₁₀; 004's k has an odd heading; 005's file is damaged."""
    root = tmp_path_factory.mktemp("web")
    files = {
        "ME-001.xlsx": pipe_workbook(1, illustrated=True),
        "ME-002.xlsx": pipe_workbook(2, K_BY_LOG10, trials=2),
        "ME-003.xlsx": pipe_workbook(3, K_BY_LOG10),
        "ME-004.xlsx": pipe_workbook(4, k=0.5, trials=2, k_heading="Zork"),
        "ME-005.xlsx": pipe_workbook(5)[:500],
    }
    grade(
        folder_of(root / "class", files), root / "results", roster=write(root / "roster.csv", ROSTER), jobs=1
    )
    return root


@pytest.fixture
def results(graded_class, tmp_path):
    """A copy of that run to change, with its files in tmp_path/class."""
    shutil.copytree(graded_class, tmp_path, dirs_exist_ok=True)
    return ResultsFolder(tmp_path / "results")


@pytest.fixture(scope="module")
def browser():
    names = ("chromium", "chromium-browser", "google-chrome", "chrome", "msedge")
    path = next(filter(None, map(shutil.which, names)), None)
    if not path:
        pytest.skip("these tests drive a real browser, and there is no Chromium on PATH")
    from playwright.sync_api import expect, sync_playwright

    expect.set_options(timeout=30_000)
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=path, args=["--disable-quic"])
        yield chromium
        chromium.close()


@pytest.fixture
def open_tab(browser):
    """Opens a link in a new window. A script error, or anything that the page's policy blocks, fails."""
    contexts, faults = [], []

    def open_tab(link, *, phone=False, scripts=True, offline=False):
        viewport = PHONE if phone else DESK
        contexts.append(browser.new_context(viewport=viewport, java_script_enabled=scripts, offline=offline))
        page = contexts[-1].new_page()
        page.on("pageerror", faults.append)
        page.on("console", lambda line: "Content Security Policy" in line.text and faults.append(line.text))
        page.goto(link)
        return page

    yield open_tab
    for context in contexts:
        context.close()
    assert not faults
