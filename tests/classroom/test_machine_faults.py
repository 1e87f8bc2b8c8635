"""A full disk, a file that is open elsewhere, and a folder that cannot be written."""

import errno
import os
from pathlib import Path

import pytest
from click.testing import CliRunner

import grader
from grader.classroom import batch, tasks
from grader.classroom.upload import exporting
from grader.cli import cli
from tests.classroom import misbehaving
from tests.classroom.downloads import rows_of, unzipped, write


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


def test_an_export_is_written_while_the_gradebook_is_open_in_excel(week, monkeypatch):
    replace = Path.replace

    def refuse_the_workbook(draft, path):
        if path.name == "gradebook.xlsx":
            raise PermissionError(errno.EACCES, "Access is denied")
        return replace(draft, path)

    monkeypatch.setattr(Path, "replace", refuse_the_workbook)
    write(week.path / "overrides.csv", "student,points\nME-002,8.5\n")
    exported = grader.export(week.path)
    assert b"8.5" in unzipped(exported.feedback)["two-feedback.html"]
    assert "gradebook.xlsx cannot be written" in exported.notes[0]
    assert "8.5" in [row["score"] for row in rows_of(week.path / "gradebook.csv")]


def test_a_pdf_that_failed_is_not_counted(week, monkeypatch):
    monkeypatch.setattr(tasks, "prepare", misbehaving.prepare_to_fail_one_pdf)
    ran = run("export", week.path, "--feedback", "pdf")
    assert sorted(unzipped(week.path / "upload" / "feedback.zip")) == [
        "one-feedback.pdf",
        "three-feedback.pdf",
    ]
    assert "Feedback for 2 students" in ran.output
    assert "(ME-002): No feedback file could be made." in ran.output


def test_a_typst_that_is_too_old_is_refused_before_anything_is_written(week, monkeypatch):
    monkeypatch.setattr(exporting.metadata, "version", lambda name: "0.13.0")
    with pytest.raises(grader.GraderError, match=r"0\.13\.1 or later"):
        grader.export(week.path, feedback="pdf")
    assert not (week.path / "upload").exists()


def test_a_term_total_writes_nothing_in_its_folders(week, tmp_path):
    def everything():
        return {path: path.stat().st_mtime_ns for path in (week.path, *week.path.rglob("*"))}

    write(week.path / "overrides.csv", "student,points\nME-002,8.5\n")
    for lock in week.path.rglob("*.lock"):
        lock.unlink()
    before = everything()
    assert grader.term_total([week.path], tmp_path / "term.csv").set_index("student").total["ME-002"] == 8.5
    assert everything() == before
