"""After any sequence of a TA's changes, everything agrees, a preview is true, and undoing restores."""

import json
import re
import shutil
import tempfile
from collections import defaultdict
from pathlib import Path

import openpyxl
import pytest
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st

import grader
from grader.classroom.folder import ResultsFolder
from grader.classroom.ledger.decisions import Target
from grader.classroom.upload import exporting
from grader.classroom.upload.zips import Zips
from grader.web.review.edits import as_fields
from tests.classroom.downloads import folder_of, rows_of, write
from tests.web.pages import text_of
from tests.web.reviewing import Tab
from tests.web.work import K_BY_LOG10, PIPE, pipe_workbook

FILES = {
    "a": pipe_workbook(1, K_BY_LOG10, trials=3),
    "b": pipe_workbook(2, trials=3, last_k=K_BY_LOG10),
    "c": pipe_workbook(3, K_BY_LOG10, trials=3),
    "d": pipe_workbook(3, trials=3),
    "e": pipe_workbook(4)[:500],
    "f": pipe_workbook(99, K_BY_LOG10, trials=3),
}
ROSTER = "Student,ID,Section,Lab (1)\n    Points Possible,,,100\n" + "".join(
    f"Student 00{n},ME-00{n},A,\n" for n in range(1, 6)
)
# Typed by hand: a cell, one row for two files, and one row with a mark and a review.
TYPED = (
    "student,step,points,comment,reviewed\nME-002,Pipe!T8,1,,\nME-003,graph,1,Neat.,\nME-001,graph,2,,yes\n"
)

keys = st.sampled_from(sorted(FILES))
targets = st.sampled_from(
    [("k", None), ("k", 1), ("k", 3), ("k", "average"), ("graph", None), ("graph", None), ("", None)]
).map(lambda rest: Target(PIPE, *rest))
whole = st.just(Target())
actions = st.one_of(
    st.tuples(
        st.just("mark"), keys, targets, st.just("points"), st.sampled_from(["2", "0.5", "0", "11", ""])
    ),
    st.tuples(st.just("mark"), keys, targets, st.just("comment"), st.sampled_from(["Use ln.", "=1,\n2", ""])),
    st.tuples(st.just("mark"), keys, whole, st.just("reviewed"), st.sampled_from(["yes", ""])),
    st.tuples(
        st.just("mark"),
        keys,
        whole,
        st.just("belongs_to"),
        st.sampled_from(["ME-005", "ME-001", "nobody", ""]),
    ),
    st.tuples(st.just("choose"), keys),
    st.tuples(st.just("apply"), st.sampled_from("abc"), st.sampled_from(["1", "3"]), st.sets(keys)),
)


@pytest.fixture(scope="module")
def graded(tmp_path_factory):
    root = tmp_path_factory.mktemp("properties")
    write(root / "rubrics" / f"{PIPE}.yaml", "manual:\n  graph: {label: graph, points: 2}\n")
    write(root / "results" / "overrides.csv", TYPED)
    work = folder_of(root / "class", {f"{key}.xlsx": content for key, content in FILES.items()})
    roster = write(root / "roster.csv", ROSTER)
    with pytest.MonkeyPatch.context() as patch:  # Starting the workers would take most of the time.
        patch.setattr(exporting, "write_feedback", lambda *arguments: Zips())
        yield grader.grade(work, root / "results", roster=roster, rubrics=root / "rubrics", jobs=1).folder


def mark(tab, key, target, name, text):
    was = as_fields(tab.results.ledger.entry(key).decision(target))
    answer = tab.mark(key, target.step, was, target.experiment, target.trial or "", **{name: text})
    assert answer.status_code == 303


def choose(tab, key):
    tab.post(f"/work/{key}/choose", {"fingerprint": tab.results.ledger.entry(key).automatic.fingerprint})


def apply(tab, key, points, also):
    mark(tab, key, Target(PIPE, "k"), "points", points)
    page = tab.preview(key)
    row = re.compile(r'(?s)name="key" value="(\w)"( checked)?>.*?→ ([\d.]+) of.*?→ ([\d./]+)\.\s')
    offered = [found for item in page.split("<li>") for found in row.findall(item)]
    promised = {other: (float(step), total) for other, tick, step, total in offered if tick or other in also}
    assert tab.apply_to_the_same_slip(key, also=list(promised), page=page).status_code == 303
    ledger = ResultsFolder(tab.results.path).ledger
    for other, (step, total) in promised.items():
        earned = sum(item.points for item in ledger.result(other).items() if item.step == "k" and item.trial)
        assert (round(earned, 2), ledger.entry(other).final.mark) == (step, total)


def pair(text):
    found = re.search(r"([\d.]+) ?/ ?([\d.]+)", text)
    return found and (float(found[1]), float(found[2]))


def assert_everything_agrees(tab):
    """Gives results.jsonl."""
    folder, on_page, waiting = tab.results.path, {}, set()
    listing = tab.get("/").text
    for key in FILES:
        page = tab.get(f"/work/{key}").text
        score = pair(text_of("<body>" + re.search(r'(?s)id="score".*?</div>', page)[0]))
        assert pair(re.search(rf'(?s)<span><a href="/work/{key}\?.*?"number">(.*?)<', listing)[1]) == score
        on_page |= {} if "This file does not count" in page else {key: score}
        waiting |= {key} if "Needs a person" in page else set()
    rows = {row["file"][0]: row for row in rows_of(folder / "gradebook.csv") if row["file"]}
    assert {key: pair(f"{row['score']}/{row['out_of']}") for key, row in rows.items()} == on_page
    assert {key for key, row in rows.items() if row["needs_a_person"]} == waiting
    sheet = list(openpyxl.load_workbook(folder / "gradebook.xlsx")["Gradebook"].values)[1 : len(rows) + 1]
    assert [pair(f"{row[3]}/{row[4]}") for row in sheet] == list(on_page.values())
    results = (folder / "results.jsonl").read_text(encoding="utf-8")
    lines = {line["file"][0]: line for line in map(json.loads, results.splitlines())}
    assert {
        k: (round(r["score"], 2), r["out_of"]) if r["out_of"] else None for k, r in lines.items()
    } == on_page
    assert {key: line["student"]["id"] for key, line in lines.items()} == {
        k: r["student"] for k, r in rows.items()
    }
    reports = {
        path.stem: text_of(path.read_text(encoding="utf-8")) for path in (folder / "reports").iterdir()
    }
    assert {key: pair(text[:120]) for key, text in reports.items()} == on_page
    index = (folder / "index.html").read_text(encoding="utf-8").partition('id="everyone"')[2]
    linked = re.findall(r'(?s)reports/(\w)\.html.*?<td class="number">(.*?)<', index)
    assert {key: pair(text) for key, text in linked} == on_page

    exported, ready = grader.export(folder), defaultdict(list)
    assert {row["file"][0] for row in rows_of(exported.held_back) if row["file"]} == waiting
    for key in (key for key, score in on_page.items() if score and key not in waiting):
        ready[rows[key]["student"]].append(on_page[key])
    assert all(len(scores) == 1 for scores in ready.values())
    assert {row["ID"]: float(row["Lab (1)"]) for row in rows_of(exported.gradebook)} == pytest.approx(
        {id: 100 * score / out_of for id, [(score, out_of)] in ready.items()}, abs=0.06
    )
    term = grader.term_total([folder], folder / "term.csv").set_index("student")
    assert term.results.dropna().to_dict() == pytest.approx(
        {id: s for id, [(s, _)] in ready.items()}, abs=0.011
    )
    return results


@settings(
    max_examples=15,
    deadline=None,
    derandomize=True,
    database=None,
    phases=[Phase.generate],
    suppress_health_check=[HealthCheck.too_slow],
)
@given(st.lists(actions, min_size=4, max_size=9))
def test_any_changes_show_the_same_everywhere_and_can_be_undone(graded, changes):
    with tempfile.TemporaryDirectory() as scratch:
        tab = Tab(ResultsFolder(shutil.copytree(graded, Path(scratch, "results"))))
        before = (tab.results.path / "results.jsonl").read_text(encoding="utf-8")
        holds = [[hold.kind for hold in entry.holds] for entry in tab.results.ledger.entries]
        for name, *arguments in changes:
            {"mark": mark, "choose": choose, "apply": apply}[name](tab, *arguments)
        assert_everything_agrees(tab)
        while tab.results.history.latest():
            assert tab.press("e", "Undo").status_code == 303
        assert assert_everything_agrees(tab) == before
        assert [[hold.kind for hold in entry.holds] for entry in tab.results.ledger.entries] == holds
