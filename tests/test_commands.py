"""The course commands, and what the command line as a whole promises."""

import os
import subprocess
import sys
from pathlib import Path

from click.testing import CliRunner

from grader.cli import cli

EXAMPLE = Path(__file__).parents[1] / "submissions_example" / "student-002.xlsx"


def run(*words):
    return CliRunner().invoke(cli, [str(word) for word in words], catch_exceptions=False)


def test_list_names_every_experiment():
    lines, others = (part.splitlines() for part in run("list").output.split("\n\n"))
    assert (len(lines), lines[1].split()[0]) == (13, "lagged_pipe")
    assert (len(others), others[1].split()[0]) == (10, "condensation_film")


def test_an_experiment_of_the_library_can_be_shown_before_it_is_taken(tmp_path):
    assert "correction factor" in run("show", "shell_and_tube").output
    refused = run("template", "shell_and_tube", "--out", tmp_path / "blank.xlsx")
    assert (refused.exit_code, "add shell_and_tube under `offered`" in refused.output) == (2, True)


def test_show_gives_the_rig_formulas_and_points_with_the_rubrics_changes(tmp_path):
    (tmp_path / "lagged_pipe.yaml").write_text("rig: {L: 900 mm}\nsteps: {k: {points: 7}}", encoding="utf-8")
    shown = " ".join(run("show", "lagged_pipe", "--rubrics", tmp_path).output.split())
    for part in ("L 0.9 m length of the pipe (set by the rubric)", "k = Q·ln(r4/r1)/(2·π·L·dT)", "total 13"):
        assert part in shown


def test_an_unknown_experiment_is_a_wrong_call_that_suggests_the_nearest():
    refused = run("show", "pinfin")
    assert (refused.exit_code, "Did you mean 'pin_fin'?" in refused.output) == (2, True)


def test_validate_names_the_line_of_a_mistake(tmp_path):
    assert run("init", tmp_path).exit_code == 0
    assert "No mistakes in the 14 files" in run("validate", tmp_path).output
    (tmp_path / "mine.yaml").write_text(
        "id: mine\nextends: lagged_pipe\nsteps:\n  Q: {formula: V / I}", "utf-8"
    )
    refused = run("validate", tmp_path)
    assert (refused.exit_code, "mine.yaml, line 4: the dimensions do not agree" in refused.output) == (
        2,
        True,
    )


def test_a_console_without_greek_gets_it_spelt_out():
    environment = os.environ | {"PYTHONIOENCODING": "cp1252"}
    shown = subprocess.run(
        [sys.executable, "-m", "grader", "show", "pin_fin"], env=environment, capture_output=True
    )
    assert (shown.returncode, b"P = pi\xb7d" in shown.stdout) == (0, True)


def test_checking_a_file_imports_nothing_heavy():
    script = f"import sys, grader.cli; grader.check({str(EXAMPLE)!r}); print(*sys.modules)"
    imported = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    ).stdout
    assert not {"pandas", "numpy", "scipy", "openpyxl", "xlsxwriter", "flask", "jinja2"} & set(
        imported.split()
    )


def test_a_fault_of_the_graders_own_is_no_verdict_on_the_student(monkeypatch):
    monkeypatch.setattr("grader.marking.files.mark_attempt", lambda *_: 1 / 0)
    failed = run("check", EXAMPLE)
    assert (failed.exit_code, "The grader failed on this file" in failed.output) == (2, True)
