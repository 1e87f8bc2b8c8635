"""A row at no load, where a result is zero or undefined, and the impossible readings that look like one."""

import pytest
from pytest import approx

from grader.reports.outline import sections
from tests.marking.other_subjects import WIRE, on_the_blank_sheet
from tests.marking.sheets import mark, rows, saw_dust
from tests.reports.own_course import course_with

# A = π × 0.2² = 0.1257 mm², and ρ = R × 0.1257×10⁻⁶.
WORK = {"V": [0, 2, 5], "I": [0, 0.25, 0.5], "P": [0, 0.5, 2.5], "R": [None, 8, 10], "A": [0.1257]}
WORK |= {"rho": [None, 1.005e-6, 1.257e-6]}
MEANS = {"P": 1, "R": 9, "rho": 1.131e-6}


def wire(folder, changes=None, means=None, declared=WIRE):
    return on_the_blank_sheet(folder, declared, WORK | (changes or {}), MEANS | (means or {}))


@pytest.mark.parametrize("written", [None, "-", 0])
def test_a_result_that_no_load_leaves_undefined_is_not_asked_for(tmp_path, written):
    marked = wire(tmp_path, {"R": [written, 8, 10]})
    assert (marked.result.all_right, marked.score) == (True, approx(10))
    assert [item.out_of for item in marked.items("R")] == approx([5 / 7, 5 / 7, 10 / 7], abs=1e-5)
    assert "Trial 1: with V and I at zero, there is no R or ρ to work out." in marked.remarks


def test_a_formula_filled_down_may_show_its_error_there(tmp_path):
    columns = {"V (V)": WORK["V"], "I (A)": WORK["I"], "R (Ω)": ["=B4/C4", "=B5/C5", "=B6/C6"]}
    marked = mark(rows("Resistivity", columns), course_with(tmp_path, wire=WIRE))
    assert (marked.status, marked.verdicts("R")[:2]) == ("graded", ["correct"] * 2)


def test_a_zero_at_no_load_may_be_left_out_of_its_column_and_of_the_average(tmp_path):
    assert wire(tmp_path, {"P": [None, 0.5, 2.5]}, {"P": 1.5}).result.all_right


def test_an_average_that_counts_the_undefined_trial_is_wrong(tmp_path):
    marked = wire(tmp_path, means={"R": 6})
    assert (marked.status, marked.verdicts("R")[-1]) == ("graded", "wrong")
    assert "You divided by 3, but there are 2 trials" in marked.slips("R")[0].message


def test_the_worked_solution_takes_a_trial_under_load(tmp_path):
    result = wire(tmp_path).result
    (section,) = sections(result, course_with(tmp_path))
    assert [working.trial for working in section.workings()] == [2, None]
    assert {trial for _, trial, *_ in section.uncertainties} == {2, 3}


def test_a_number_where_there_can_be_none_calls_a_person(tmp_path):
    marked = wire(tmp_path, {"R": [8, 8, 10]})
    assert (marked.status, marked.verdicts("R")[0]) == ("needs_review", "not_checkable")


def test_so_does_a_table_that_is_mostly_zeros(tmp_path):
    zeros = {"V": [0, 0, 5], "I": [0, 0, 0.5], "R": [None, None, 10], "rho": [None, None, 1.257e-6]}
    assert wire(tmp_path, zeros).status == "needs_review"


def test_so_does_a_zero_outside_a_readings_usual_range(tmp_path):
    declared = WIRE.replace("resolution: 0.01 A", "usual: [0.1 A, 2 A]")
    assert wire(tmp_path, declared=declared).status == "needs_review"


def test_so_do_equal_temperatures_across_the_lagging():
    level = {f"T{n} (°C)": [50, hot, hot] for n, hot in enumerate([90, 90, 90, 40, 40], 1)}
    marked = saw_dust(level | {"k (W/mK)": [None, 0.1475, 0.1951]})
    assert (marked.status, marked.verdicts("k")[0]) == ("needs_review", "not_checkable")
