"""Installed in a clean environment, away from the checkout, the package grades its example class.

These tests download the dependencies, so `make wheel` runs them and `make test` does not.
"""

import json
import os
import subprocess
import sys
import venv
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]

pytestmark = pytest.mark.installation


def wheel(folder):
    subprocess.run([sys.executable, "-m", "build", "--outdir", folder, ROOT], check=True)
    return next(folder.glob("*.whl"))


def git_url(_):
    return f"git+{ROOT.as_uri()}"


@pytest.mark.parametrize("source", [wheel, git_url])
def test_the_demo_runs_from_any_folder(source, tmp_path):
    venv.create(tmp_path / "environment", with_pip=True)
    scripts = tmp_path / "environment" / ("Scripts" if os.name == "nt" else "bin")
    subprocess.run(
        [scripts / "python", "-m", "pip", "install", "--quiet", source(tmp_path / "dist")], check=True
    )
    for words in (["demo"], ["init", "course"], ["template"], ["gradescope", "--rubrics", "course"]):
        subprocess.run([scripts / "grader", *words], cwd=tmp_path, check=True)
    results = (tmp_path / "demo-results" / "results.jsonl").read_text("utf-8").splitlines()
    assert [json.loads(line)["status"] for line in results] == ["graded"] * 9
    assert len(list((tmp_path / "demo-results" / "reports").glob("*.html"))) == 9
