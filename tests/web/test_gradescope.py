import json
import os
import shlex
import shutil
import subprocess
import sys
import zipfile

import pytest
from click.testing import CliRunner

from grader.cli import cli
from grader.web.gradescope.running import grade_upload
from tests.classroom.downloads import POWDER, folder_of, right, write
from tests.reports.own_course import VENTURI
from tests.web.work import K_BY_LOG10, PIPE, pipe_workbook, png

needs_bash = pytest.mark.skipif(
    os.name == "nt" or not shutil.which("bash"), reason="the scripts are for Linux"
)


def autograder(root, *options, files):
    """Laid out as Gradescope does it: the zip in source/, and the upload in submission/."""
    built = CliRunner().invoke(cli, ["gradescope", "--out", str(root / "autograder.zip"), *map(str, options)])
    assert built.exit_code == 0, built.output
    with zipfile.ZipFile(root / "autograder.zip") as archive:
        for entry in archive.infolist():
            write(root / "source" / entry.filename, archive.read(entry)).chmod(
                entry.external_attr >> 16 & 0o777
            )
    folder_of(root / "submission", files).mkdir(exist_ok=True)
    return root


def results_in(root):
    return json.loads((root / "results" / "results.json").read_text(encoding="utf-8"))


def graded(root, *options, files):
    grade_upload(autograder(root, *options, files=files))
    return results_in(root)


def run(root, script):
    # Gradescope copies run_autograder to the root, and runs it from there.
    path = shutil.copy(root / "source" / script, root)
    environment = os.environ | {"AUTOGRADER_ROOT": str(root), "PATH": f"{root / 'bin'}:{os.environ['PATH']}"}
    return subprocess.run([path], cwd=root, env=environment, capture_output=True, text=True)


def without_the_network(root):
    """A python3 whose virtual environment is this one, and whose pip only notes what it was asked for."""
    script = f"""#!/bin/sh
case "$1 $2" in
  "-m venv") mkdir -p "$3/bin" && cp "$0" "$3/bin/python" ;;
  "-m pip") echo "$@" > "$AUTOGRADER_ROOT/pip.log" ;;
  "-c import ensurepip") ;;
  *) exec {shlex.quote(sys.executable)} "$@" ;;
esac
"""
    write(root / "bin" / "python3", script).chmod(0o755)


@needs_bash
def test_the_scripts_set_up_and_mark_an_upload_with_the_zip_s_own_package_and_rubrics(tmp_path):
    course = folder_of(tmp_path / "course", {f"{PIPE}.yaml": "steps: {k: {points: 14}}\n"})
    files = {"lab.xlsx": pipe_workbook(2, K_BY_LOG10)}
    root = autograder(tmp_path / "autograder", "--rubrics", course, "--experiment", PIPE, files=files)
    shutil.rmtree(course)
    own_rubric = root / "source" / "package" / "rubrics" / f"{PIPE}.yaml"
    own_rubric.write_text(own_rubric.read_text().replace("Q: {points: 1,", "Q: {points: 2,"))
    without_the_network(root)
    for script in ("setup.sh", "run_autograder"):
        finished = run(root, script)
        assert finished.returncode == 0, finished.stderr
    assert "source/requirements.txt" in (root / "pip.log").read_text()
    [test] = results_in(root)["tests"]
    assert (results_in(root)["score"], test["score"], test["max_score"]) == (7, 7, 21)
    assert "logarithm" in test["output"] and "0.085" not in json.dumps(results_in(root))


@needs_bash
def test_if_the_grader_cannot_run_the_zero_is_explained(tmp_path):
    assert run(autograder(tmp_path, files={}), "run_autograder").returncode != 0
    assert "this 0 is not your mark" in results_in(tmp_path)["output"]


def test_the_zip_holds_the_course_s_experiments_and_asks_no_index_for_this_package(tmp_path):
    course = folder_of(tmp_path / "course", {"experiments/venturi.yaml": VENTURI, "marks.csv": "private"})
    source = autograder(tmp_path, "--rubrics", course, "--experiment", "venturi", files={}) / "source"
    assert [path.name for path in (source / "course").rglob("*.*")] == ["venturi.yaml"]
    requirements = (source / "requirements.txt").read_text()
    assert "pydantic" in requirements and "heatlab" not in requirements and "pytest" not in requirements
    assert not list(source.rglob("*.pyc"))


def test_several_files_are_joined_and_debris_and_photos_do_no_harm(tmp_path):
    files = {
        "a/pipe.xlsx": right(1),
        "powder.xlsx": right(1, POWDER),
        "~$pipe.xlsx": b"x",
        "a.png": png(2, 2),
    }
    results = graded(tmp_path, files=files)
    assert results["score"] == 20 and results["output"] == "Every value that was checked is right."


def test_only_the_assignment_s_experiments_count_and_a_missing_one_is_named(tmp_path):
    files = {"pipe.xlsx": right(1), "powder.xlsx": right(1, POWDER)}
    results = graded(tmp_path, "--experiment", PIPE, "--experiment", "pin_fin", files=files)
    assert [(test["score"], test["max_score"]) for test in results["tests"]] == [(10, 10), (0, 10)]
    assert results["score"] == 10 and "not found" in results["tests"][1]["name"]
    assert "not part of this assignment" in results["output"]


@pytest.mark.parametrize("files", [{}, {"report.pdf": b"%PDF-1.7"}])
def test_work_that_could_not_be_graded_is_not_passed_off_as_a_zero(tmp_path, files):
    results = graded(tmp_path, "--experiment", PIPE, files=files)
    assert results["output"].startswith("NOT MARKED") and results["score"] == 0


def test_work_that_needs_a_person_is_called_provisional(tmp_path):
    no_readings = "Lagged pipe\n\nV (V),I (A),Q (W),TA (°C),TD (°C),k (W/mK)\n60,0.5,30,130,40,0.0852\n"
    results = graded(tmp_path, files={"lab.csv": no_readings})
    assert results["output"].startswith("PROVISIONAL") and "provisional" in results["tests"][0]["name"]


def test_an_unknown_experiment_and_somebody_else_s_file_are_refused(tmp_path):
    other = write(tmp_path / "submissions.zip", b"students' work")
    for options, said in ((["--experiment", "laged_pipe"], PIPE), ([], "already exists")):
        answer = CliRunner().invoke(cli, ["gradescope", "--out", str(other), *options])
        assert answer.exit_code == 2 and said in answer.output
    assert other.read_bytes() == b"students' work"
