"""A full disk, a file that is open elsewhere, and a folder that cannot be written."""

import errno
import os
from pathlib import Path

from click.testing import CliRunner

from grader.classroom import batch
from grader.cli import cli


def run(*arguments):
    return CliRunner().invoke(cli, list(map(str, arguments)), catch_exceptions=False)


def no_space(*args, **kwargs):
    raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))


def test_a_full_disk_is_said_in_a_line_and_the_last_run_stays(week, tmp_path, monkeypatch):
    before = (week.path / "gradebook.csv").read_bytes()
    monkeypatch.setattr(Path, "replace", no_space)
    ran = run("grade", tmp_path / "class", "--out", week.path, "--jobs", 1)
    [line] = ran.output.splitlines()
    assert (ran.exit_code, line.endswith("the disk is full. Free some space.")) == (2, True)
    assert (week.path / "gradebook.csv").read_bytes() == before
    assert not list(week.path.rglob("*.part"))


def test_a_fault_of_the_system_that_names_no_file_is_a_line_too(tmp_path, monkeypatch):
    monkeypatch.setattr(batch, "grade", no_space)
    ran = run("demo", "--out", tmp_path)
    assert (ran.exit_code, ran.output) == (2, f"Error: {os.strerror(errno.ENOSPC)}.\n")
