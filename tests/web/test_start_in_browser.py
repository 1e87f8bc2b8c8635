"""A lecturer goes from an empty folder to the upload files by the page alone."""

import random

import openpyxl
import pytest

from tests.classroom.downloads import rows_of, unzipped, write, zipped
from tests.web.servers import running
from tests.web.test_start import own_sheet

expect = pytest.importorskip("playwright.sync_api").expect

GRADEBOOK = (
    "Student,ID,SIS User ID,Section,Lab 1 (77),Lab 2 (78)\n    Points Possible,,,,20,20\n"
    '"001, Student",1001,ME-001,A,,\n"002, Student",1002,ME-002,A,,\n"003, Student",1003,ME-003,A,,\n'
)


def downloaded(page, words, folder):
    with page.expect_download() as download:
        page.get_by_role("link", name=words, exact=True).click()
    download.value.save_as(path := folder / download.value.suggested_filename)
    return path


def test_from_an_empty_folder_to_the_upload_files(open_tab, tmp_path):
    with running("start", tmp_path / "course", "--no-browser") as server:
        page = open_tab(server.link)
        page.get_by_role("button", name="Untick all").click()
        page.get_by_label("Heat transfer through a lagged pipe", exact=True).check()
        expect(page.locator("#state")).to_have_text("The course has 1 experiment.")

        page.get_by_role("link", name="Rig and points").click()
        page.get_by_label("Tolerance of thermal conductivity").fill("wide")
        page.get_by_role("link", name="Done").click()
        expect(page.locator("#steps-k-tolerance-note")).to_contain_text("wide")
        page.get_by_label("Tolerance of thermal conductivity").fill("2%")
        page.get_by_role("link", name="Done").click()

        page.get_by_label("a sheet that you know is right").set_input_files(
            write(tmp_path / "mine.csv", own_sheet(0.9))
        )
        page.get_by_role("button", name="Set L to 0.9 m").click()
        page.get_by_role("link", name="Go on to hand out").click()
        assert len(openpyxl.load_workbook(downloaded(page, "lab-template.xlsx", tmp_path)).sheetnames) == 1

        page.get_by_role("button", name="Add this week").click()
        work = {
            "student001_1001_5001_lab.csv": own_sheet(0.9),
            "student002_1002_5002_lab.csv": own_sheet(0.9 * 2.302585),  # log₁₀ for ln
            "student002_1002_5003_photo.jpg": random.Random(1).randbytes(
                21_000_000
            ),  # Too much for one request.
        }
        page.get_by_label("the students’ work").set_input_files(
            write(tmp_path / "submissions.zip", zipped(work))
        )
        expect(page.get_by_text("1 file", exact=True)).to_be_visible()
        page.get_by_label("Drop in the roster").set_input_files(write(tmp_path / "export.csv", GRADEBOOK))
        expect(page.get_by_text("The roster is export.csv")).to_be_visible()
        page.get_by_role("button", name="Grade").click()
        page.reload()
        expect(page.get_by_text("Graded 2 hand-ins")).to_be_visible(timeout=120_000)

        page.get_by_role("link", name="Review the marks").click()
        page.get_by_role("link", name="Paper records").click()
        page.locator("[name=student]").select_option("1003")
        page.get_by_label("Points").fill("7")
        page.get_by_role("button", name="Enter").click()
        page.get_by_role("link", name="Back to the week").click()

        page.get_by_label("Assignment").select_option(label="Lab 2")
        page.get_by_role("button", name="Make the files").click()
        expect(page.get_by_text("ready for 3 students")).to_be_visible(timeout=120_000)
        marks = {row["ID"]: row["Lab 2 (78)"] for row in rows_of(downloaded(page, "grades.csv", tmp_path))}
        assert marks == {"1001": "20", "1002": "12", "1003": "14"}
        assert list(unzipped(downloaded(page, "feedback.zip", tmp_path))) == list(work)[:2]

        page.get_by_role("link", name="The term").click()
        expect(page.get_by_role("row", name="1002")).to_contain_text("60")
    rubric = (tmp_path / "course" / "lagged_pipe.yaml").read_text("utf-8")
    assert ("  L: 0.9 m\n" in rubric, "tolerance: 2%" in rubric) == (True, True)


def test_an_empty_course_offers_the_example_class(open_tab, tmp_path):
    with running("start", tmp_path, "--no-browser") as server:
        page = open_tab(server.link, phone=True)
        assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
        page.get_by_role("button", name="Grade the example class").click()
        page.get_by_role("link", name="The class at a glance").click(timeout=120_000)
        page.get_by_role("link", name="Student 002").first.click()
        expect(page.get_by_role("heading", name="Student 002")).to_be_visible()
