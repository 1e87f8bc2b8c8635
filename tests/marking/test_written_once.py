"""A value that is written once, for all the trials."""

import pytest
from pytest import approx

from grader.marking.findings import findings
from grader.reports.form import Filled, forms
from tests.marking.other_subjects import TITRATION, WIRE, on_the_blank_sheet
from tests.marking.sheets import mark, rows
from tests.reports.own_course import course_with

# A = π × 0.2² = 0.1257 mm², and ρ = R × 0.1257×10⁻⁶.
WIRE_WORK = {"V": [2, 5], "I": [0.25, 0.5], "P": [0.5, 2.5], "R": [8, 10], "rho": [1.005e-6, 1.257e-6]}
WIRE_MEANS = {"P": 1.5, "R": 9, "rho": 1.131e-6}
# N₂ = V₁/200, and S = 40 N₂.
TITRES = {"initial": [0, 0, 0, 0], "final": [22, 18, 19, 16], "V1": [22, 18, 19, 16]}


def assert_full_marks(marked):
    assert marked.result.all_right, (marked.result.problems, findings(marked.experiment))
    assert marked.score == approx(10)


@pytest.mark.parametrize("area", [[0.1257], [None, 0.1257], [0.1257, 0.1257]])
@pytest.mark.parametrize("flag", ["", ", once: true"])
def test_a_step_that_rests_on_the_rig_need_be_written_only_once(tmp_path, area, flag):
    declared = WIRE.replace("/ 4, asked: true", f"/ 4, asked: true{flag}")
    assert_full_marks(on_the_blank_sheet(tmp_path, declared, WIRE_WORK | {"A": area}, WIRE_MEANS))


def test_so_does_a_step_whose_readings_are_the_same_in_every_trial(tmp_path):
    measured = WIRE.replace(
        "  d: {value: 0.4 mm, unit: mm, label: diameter of the wire, shape: diameter}\n", ""
    )
    measured = measured.replace("readings:\n", "readings:\n  d: {unit: mm, label: diameter of the wire}\n")
    assert_full_marks(
        on_the_blank_sheet(tmp_path, measured, WIRE_WORK | {"d": [0.4, 0.4], "A": [0.1257]}, WIRE_MEANS)
    )


@pytest.mark.parametrize("flag", ["", ", once: true"])
def test_a_wrong_area_beside_the_table_is_carried_into_every_trial(tmp_path, flag):
    course = course_with(tmp_path, wire=WIRE.replace("/ 4, asked: true", f"/ 4, asked: true{flag}"))
    columns = {"V (V)": [2, 5], "I (A)": [0.25, 0.5], "R (Ω)": [8, 10], "ρ (Ω·m)": [4.021e-6, 5.027e-6]}
    marked = mark(rows("Resistivity", columns, above=[["Area A (mm²)", 0.5027]]), course)
    assert (set(marked.verdicts("A")), marked.verdicts("rho")[:2]) == ({"wrong"}, ["carried"] * 2)


def test_a_step_that_differs_between_trials_is_still_needed_in_each(tmp_path):
    marked = on_the_blank_sheet(tmp_path, WIRE, WIRE_WORK | {"A": [0.1257], "R": [8]}, WIRE_MEANS)
    assert marked.verdicts("R") == ["correct", "missing", "correct"]


@pytest.mark.parametrize(
    "titre", [22, 19, 18.75, 18.5], ids=["its own trial", "another trial", "the mean", "the closest two"]
)
def test_one_result_may_come_from_any_trial_or_from_a_mean(tmp_path, titre):
    once = {"N2": titre / 200, "S": titre / 5}
    under_the_first = {name: [value] for name, value in once.items()}
    assert_full_marks(on_the_blank_sheet(tmp_path, TITRATION, TITRES | under_the_first))
    assert_full_marks(on_the_blank_sheet(tmp_path, TITRATION, TITRES, once))


def test_one_result_may_come_from_the_mean_readings(tmp_path):
    # 5 V over 0.75 A, where the trials give 4 Ω and 8 Ω.
    declared = WIRE.replace("asked: true, average: true", "once: true").replace(
        "final: true, average", "once"
    )
    work = {"V": [2, 8], "I": [0.5, 1], "A": [0.1257], "R": [6.667], "rho": [8.378e-7]}
    assert_full_marks(on_the_blank_sheet(tmp_path, declared, work))


def test_one_result_is_its_own_average(tmp_path):
    declared = TITRATION.replace("once: true", "once: true, average: true")
    assert_full_marks(on_the_blank_sheet(tmp_path, declared, TITRES | {"N2": [0.09], "S": [3.6]}))


@pytest.mark.parametrize("is_under_a_trial", [True, False])
def test_one_wrong_result_costs_its_step_and_is_carried(tmp_path, is_under_a_trial):
    once = {"N2": 0.9375, "S": 37.5}
    trials = TITRES | {name: [value] for name, value in once.items() if is_under_a_trial}
    marked = on_the_blank_sheet(tmp_path, TITRATION, trials, None if is_under_a_trial else once)
    assert (marked.verdicts("N2"), marked.verdicts("S")) == (["wrong"], ["carried"])
    assert marked.score == approx(20 / 3, abs=1e-3)


def test_a_result_that_is_never_written_is_missing(tmp_path):
    marked = on_the_blank_sheet(tmp_path, TITRATION, TITRES | {"N2": [0.09]})
    assert (set(marked.verdicts("S")), marked.score) == ({"missing"}, approx(20 / 3, abs=1e-3))


def test_without_the_flag_the_student_is_told_that_each_trial_needs_its_own(tmp_path):
    declared = TITRATION.replace("once: true", "average: true")
    marked = on_the_blank_sheet(tmp_path, declared, TITRES, {"N2": 0.09375, "S": 3.75})
    assert (marked.score, "each needs its own" in marked.items("S")[0].note) == (6, True)


def test_an_average_worked_from_a_wrong_average_is_carried(tmp_path):
    means = WIRE_MEANS | {"R": 18, "rho": 2.262e-6}
    marked = on_the_blank_sheet(tmp_path, WIRE, WIRE_WORK | {"A": [0.1257]}, means)
    assert (marked.verdicts("R")[-1], marked.verdicts("rho")[-1]) == ("wrong", "carried")


def test_wrong_working_written_once_costs_the_step_that_carries_it_in_every_trial(tmp_path):
    declared = WIRE.replace("V / I, asked: true, average: true", "V / I, once: true")
    work = WIRE_WORK | {"A": [0.1257], "R": [90], "rho": [1.131e-5] * 2}
    marked = on_the_blank_sheet(tmp_path, declared, work, {"P": 1.5, "rho": 1.131e-5})
    assert (marked.verdicts("rho"), marked.score) == (["carried"] * 3, 8)
    assert [finding.points_lost for finding in findings(marked.experiment)] == [2]


def test_the_blank_sheet_says_where_once_will_do(tmp_path):
    course = course_with(tmp_path, wire=WIRE, titration=TITRATION)
    results = [
        row for name in ("wire", "titration") for row in forms(course.rubrics[name], Filled())[0].results
    ]
    assert [row.id for row in results if row.note] == ["A", "N2", "S"]
