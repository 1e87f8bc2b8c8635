"""Entering a paper record, an absence or a waiver on the review page."""

from tests.classroom.downloads import rows_of
from tests.web.reviewing import Tab
from tests.web.work import PIPE


def row_of(results, student):
    return next(row for row in rows_of(results.path / "gradebook.csv") if row["student"] == student)


def test_a_paper_record_is_entered_changed_and_removed(results):
    tab, about = Tab(results), {"student": "ME-006", "experiment": PIPE}
    for form, status, score in (
        ({"status": "paper", "points": "7,5"}, "paper", "7.5"),
        ({"status": "exempt"}, "exempt", ""),
        ({}, "not_handed_in", ""),
    ):
        assert tab.post("/students", about | form).status_code == 303
        assert (row_of(results, "ME-006")["status"], row_of(results, "ME-006")["score"]) == (status, score)
        assert ("Remove" in tab.get("/students").text) == bool(form)
    assert results.ledger.overrides.rows == []


def test_a_paper_record_needs_its_points_and_keeps_what_was_typed(results):
    form = {"student": "ME-006", "experiment": PIPE, "status": "paper", "comment": "<b>Neat</b>"}
    answer = Tab(results).post("/students", form)
    assert (answer.status_code, "Give the points" in answer.text) == (422, True)
    assert "&lt;b&gt;Neat" in answer.text


def test_days_late_are_entered_and_waived(results):
    tab = Tab(results)
    tab.post("/students/late", {"key": "ME-001", "days": "2"})
    assert (row_of(results, "ME-001")["days_late"], "2 days late" in tab.get("/students").text) == ("2", True)
    tab.post("/students/late", {"key": "ME-001", "waive": "yes"})
    assert (row_of(results, "ME-001")["days_late"], "Waived" in tab.get("/students").text) == ("", True)
