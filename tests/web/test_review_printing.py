"""A report as a browser prints it."""

import re

import pytest

import grader
from tests.classroom.downloads import write
from tests.simulation import EXPERIMENTS, SLIPS, as_xlsx, simulate


@pytest.mark.parametrize("others", [[], [name for name in EXPERIMENTS if name != "natural_convection"]])
def test_a_printed_report_is_a_few_pages_and_keeps_what_to_fix(open_tab, tmp_path, others):
    longest = simulate("natural_convection", 3, slip=SLIPS["natural_convection"][0])
    work = write(tmp_path / "work.xlsx", as_xlsx(longest, *(simulate(name, 3) for name in others)))
    grader.report(grader.check(work), tmp_path / "report.html")
    tab = open_tab((tmp_path / "report.html").as_uri())
    tab.emulate_media(media="print")
    assert tab.locator(".finding").first.is_visible()
    assert 1 <= len(re.findall(rb"/Type /Page\b", tab.pdf(format="A4"))) <= 4
