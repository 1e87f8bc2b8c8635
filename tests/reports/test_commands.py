import json
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest
from click.testing import CliRunner

from grader.cli import cli
from grader.reports import Filled, blank_workbook
from grader.reports.console import for_console
from grader.reports.terminal import Terminal
from grader.results import Result, Student
from tests.reports.marked import COURSE, READINGS, saying
from tests.reports.own_course import course_with

MEANS = {"Q": 40, "TA": 150, "TB": 114, "TC": 71, "TD": 50}


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def grader(*arguments, encoding="utf-8"):
    return CliRunner(charset=encoding).invoke(cli, arguments, catch_exceptions=False)


def handed_in(k):
    filled = Filled(trials=[READINGS | MEANS | {"k": k}], averages={"k": k}, rig={"L": 0.5})
    workbook = blank_workbook(COURSE, student=Student("学生 003", "003"), filled={"lagged_pipe": filled})
    Path("pipe.xlsx").write_bytes(workbook)
    return "pipe.xlsx"


def test_check_exits_with_0_for_right_work():
    run = grader("check", handed_in(0.1022))
    assert (run.exit_code, "Score: 10 / 10" in run.stdout) == (0, True)


def test_check_exits_with_1_and_names_the_mistake():
    run = grader("check", handed_in(0.0444))
    assert run.exit_code == 1
    assert all(part in run.stdout for part in ("Score: 6 / 10", "log₁₀", "0.1022", "Lagged pipe!D"))


def test_check_exits_with_2_for_an_unreadable_file_and_still_prints_json():
    Path("empty.xlsx").touch()
    assert "What to hand in" in grader("check", "empty.xlsx").stdout
    run = grader("check", "empty.xlsx", "--json")
    assert (run.exit_code, json.loads(run.stdout)["status"]) == (2, "unreadable")


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (["absent.xlsx"], "does not exist"),
        (["pipe.xlsx", "--experiment", "laged_pipe"], "lagged_pipe"),
        (["pipe.xlsx", "--report", "pipe.xlsx"], ".html"),
    ],
)
def test_a_wrong_call_exits_with_2_and_says_why(arguments, said):
    handed_in(0.1022)
    run = grader("check", *arguments)
    assert (run.exit_code, said in run.stderr) == (2, True)


@pytest.mark.parametrize("encoding", ["ascii", "cp1252", "cp437"])
def test_json_is_one_line_that_survives_any_console(encoding):
    (line,) = grader("check", handed_in(0.0444), "--json", encoding=encoding).stdout.splitlines()
    assert Result.from_json(line).student.name == "学生 003"


@pytest.mark.parametrize(("feedback", "kind"), [("solution", "log_base"), ("verdicts", "undisclosed")])
def test_hints_show_what_the_rubric_allows_and_never_the_answer(tmp_path, feedback, kind):
    course_with(tmp_path, lagged_pipe=f"feedback: {feedback}")
    check = ("check", handed_in(0.0444), "--hints", "--rubrics", ".")
    result = Result.from_json(grader(*check, "--json", "--report", "page.html").stdout)
    assert {item.slip.kind for item in result.items() if item.slip} == {kind}
    assert {item.expected for item in result.items()} == {None}
    assert "0.102" not in grader(*check).stdout + Path("page.html").read_text(encoding="utf-8")


def test_explain_shows_how_the_sheet_was_read():
    assert "V, heater voltage, in V" in grader("check", handed_in(0.1022), "--explain").stdout


@pytest.mark.parametrize(("name", "start"), [("page.html", b"<!doctype html>"), ("page.PDF", b"%PDF")])
def test_the_report_is_saved_in_the_form_that_its_name_asks_for(name, start):
    grader("check", handed_in(0.0444), "--report", name)
    assert Path(name).read_bytes().startswith(start)


def test_check_imports_no_heavy_library():
    heavy = ("jinja2", "pandas", "numpy", "scipy", "openpyxl", "xlsxwriter", "flask", "typst")
    script = (
        "import atexit, sys; from grader.cli import main;"
        f"atexit.register(lambda: print([name for name in {heavy} if name in sys.modules])); main()"
    )
    run = subprocess.run([sys.executable, "-c", script, "check", handed_in(0.0444)], capture_output=True)
    assert (run.returncode, run.stdout.splitlines()[-1]) == (1, b"[]")


@pytest.mark.parametrize(
    ("encoding", "shown"),
    [
        ("utf-8", "ε T₁ ΔT λ 5×10⁻⁸ m² °C É 学"),
        ("cp1252", "epsilon T1 DeltaT lambda 5×10^-8 m² °C É \\u5b66"),
        ("ascii", "epsilon T1 DeltaT lambda 5x10^-8 m^2 degC E \\u5b66"),
    ],
)
def test_what_a_console_lacks_is_spelt_out(encoding, shown):
    assert for_console("ε T₁ ΔT λ 5×10⁻⁸ m² °C É 学", encoding) == shown


def test_a_students_text_cannot_control_the_terminal():
    text = Terminal().report(saying("a\x1b[2J\x9b\x07\u202e\nScore: 10"), COURSE, explain=True)
    assert all(line.isprintable() and not line.startswith("Score: 10") for line in text.split("\n"))


def test_template_writes_the_sheets_that_are_asked_for():
    assert grader("template", "pin_fin", "heat_pipe").exit_code == 0
    assert openpyxl.load_workbook("lab-template.xlsx").sheetnames == ["Pin fin", "Heat pipe"]


def test_template_replaces_a_file_only_when_told_to():
    Path("mine.xlsx").write_bytes(b"mine")
    assert grader("template", "--out", "mine.xlsx").exit_code == 2
    assert Path("mine.xlsx").read_bytes() == b"mine"
    assert grader("template", "--out", "mine.xlsx", "--force").exit_code == 0
    assert Path("mine.xlsx").read_bytes().startswith(b"PK")


def test_template_suggests_the_nearest_experiment():
    run = grader("template", "pinfin")
    assert (run.exit_code, "pin_fin" in run.stderr) == (2, True)


def test_solve_works_and_plots_readings_alone_and_keeps_an_earlier_page():
    Path("run.csv").write_text(",".join(READINGS) + "\n" + ",".join(map(str, READINGS.values())))
    Path("run-solution.html").write_text("mine")
    run = grader("solve", "lagged_pipe", "run.csv")
    assert (run.exit_code, "= 0.1022 W/(m·K)" in run.stdout) == (0, True)
    assert Path("run-solution.html").read_text() == "mine"
    page = Path("run-solution-2.html").read_text(encoding="utf-8")
    assert "<svg" in page
    assert "Missing" not in page


def test_solve_refuses_a_file_without_readings():
    Path("notes.csv").write_text("Nothing here")
    run = grader("solve", "lagged_pipe", "notes.csv")
    assert (run.exit_code, "no readings" in run.stderr) == (2, True)
