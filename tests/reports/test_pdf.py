import shutil
import subprocess
import sys

import pytest

from grader.errors import GraderError
from grader.marking.disclosure import disclose
from grader.marking.files import mark_file
from grader.reports import render_pdf
from tests.reports.marked import COURSE, RESULT, UNREADABLE, saying
from tests.simulation import EXPERIMENTS, as_xlsx, simulate


def text_of(result):
    pdf = render_pdf(result, COURSE)
    assert pdf.startswith(b"%PDF")
    if not shutil.which("pdftotext"):
        pytest.skip("reading a PDF back needs Poppler's pdftotext")
    read = subprocess.run(
        ["pdftotext", "-enc", "UTF-8", "-", "-"], input=pdf, capture_output=True, check=True
    )
    return " ".join(read.stdout.decode().split())


def test_the_pdf_has_the_findings_the_working_and_the_plot():
    text = text_of(RESULT)
    assert all(part in text for part in ("Étudiant 002", "needs ln", "149 + 150 + 151", "Radius, mm"))


def test_every_experiment_can_be_set():
    data = as_xlsx(*(simulate(experiment, 3) for experiment in EXPERIMENTS))
    assert text_of(mark_file(data, "work.xlsx", COURSE)).count("Worked solution: trial 1") == len(EXPERIMENTS)


def test_a_students_text_is_not_run_as_typst():
    words = '#panic("run") $x$ *b* \\ ]'
    assert words in text_of(saying(words + "\ud800\x00"))


def test_hints_leave_the_expected_value_out_of_the_pdf():
    assert "0.102" not in text_of(disclose(RESULT, COURSE, "hints"))


def test_an_unreadable_file_gets_a_pdf_that_says_why():
    assert "This is a PDF." in text_of(UNREADABLE)


def test_without_typst_the_error_says_how_to_install_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "typst", None)
    with pytest.raises(GraderError, match="pip install typst"):
        render_pdf(RESULT, COURSE)
