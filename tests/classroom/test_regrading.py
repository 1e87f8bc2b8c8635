"""A second run into a folder marks only what has changed, and gives what a first run would."""

import pytest

from grader.classroom import batch, reuse
from grader.classroom.batch import grade
from grader.classroom.pointers import save_pointers
from grader.results import Pointer
from tests.classroom import misbehaving
from tests.classroom.downloads import PIPE, folder_of, right, with_log10, write


def regrade(root, out="results", **options):
    """How many hand-ins were marked, and how many reports written."""
    totals = {}
    options = {"roster": root / "roster.csv", "rubrics": root / "rubrics", "jobs": 1} | options
    grade(
        root / "class", root / out, progress=lambda stage, _, total: totals.update({stage: total}), **options
    )
    return totals["Grading"], totals["Writing reports"]


def shown(folder):
    paths = [
        *folder.glob("reports/*"),
        *folder.glob("*.csv"),
        folder / "results.jsonl",
        folder / "index.html",
    ]
    return {path.name: path.read_bytes() for path in paths}


def test_a_late_arrival_is_marked_alone_and_the_files_are_those_of_a_fresh_run(week, tmp_path):
    write(tmp_path / "class" / "late.xlsx", with_log10(6))
    assert (regrade(tmp_path), regrade(tmp_path, "fresh")) == ((1, 1), (6, 6))
    assert shown(week.path) == shown(tmp_path / "fresh")


def test_a_file_that_has_changed_or_lost_its_result_or_report_is_done_again(week, tmp_path):
    write(tmp_path / "class" / "two.xlsx", right(2))
    (week.path / "record" / "vault" / week.ledger.entry("one").automatic.digest).write_bytes(b"")
    (week.path / "reports" / "three.html").unlink()
    assert regrade(tmp_path) == (2, 2)
    assert [week.ledger.result(key).score for key in ("one", "two")] == [10, 10]


def test_a_new_pointer_has_its_file_marked_again(week, tmp_path):
    [file] = week.ledger.entry("two").hand_in.files
    save_pointers(week.path, {file.digest: (Pointer("Lagged pipe", PIPE),)})
    assert regrade(tmp_path)[0] == 1


@pytest.mark.parametrize("changed", ["rubrics", "option", "code"])
def test_everything_is_marked_again_when_what_marks_it_has_changed(week, tmp_path, monkeypatch, changed):
    if changed == "rubrics":
        write(tmp_path / "rubrics" / f"{PIPE}.yaml", "carried_credit: 0.5\n")
    if changed == "code":
        monkeypatch.setattr(reuse, "code_digest", lambda: "another release")
    assert regrade(tmp_path, experiment=PIPE if changed == "option" else None)[0] == 5


def test_the_codes_digest_follows_every_file_of_the_grader(tmp_path, monkeypatch):
    monkeypatch.setattr(reuse, "_ROOT", tmp_path)
    digests = []
    for name in ("grader/a.py", "reference/experiments/b.yaml", "rubrics/c.yaml", "grader/__pycache__/a.pyc"):
        write(tmp_path / name, name)
        digests.append(reuse.code_digest.__wrapped__())
    assert len(set(digests)) == 3 and digests[-1] == digests[-2]


def test_a_file_that_crashed_a_worker_is_tried_again(tmp_path, monkeypatch):
    work = folder_of(tmp_path / "class", {"crash.xlsx": right(1)})
    with monkeypatch.context() as patch:
        patch.setattr(batch, "_prepare", misbehaving.prepare_to_die_on_bad_files)
        assert grade(work, tmp_path / "out", jobs=1).results[0].status == "unreadable"
    assert grade(work, tmp_path / "out", jobs=1).results[0].score == 10
