from pytest import approx

from grader.marking.findings import findings
from tests.marking.sheets import mark, rows, rubric, saw_dust, scaled

# Q 2, Ti 1, To 1, k 5 and the average 1. k = Q × 0.795775 / ΔT.
POWDER = {
    "V (V)": [60, 80],
    "I (A)": [0.5, 0.6],
    **{f"T{n} (°C)": [100, 140] for n in range(1, 7)},
    **{f"T{n} (°C)": [40, 50] for n in range(7, 13)},
    "Q (W)": [30, 48],
    "Ti (°C)": [100, 140],
    "To (°C)": [40, 50],
    "k (W/mK)": [0.3979, 0.4244],
}
# ΔT1 = 40, ΔT2 = 18, and so on: see the hand calculation of parallel flow.
EXCHANGER = {
    "Flow rate (lpm)": [1.2],
    "Thi (°C)": [70],
    "Tho (°C)": [58],
    "Tci (°C)": [30],
    "Tco (°C)": [40],
    "LMTD (°C)": [27.55],
    "Effectiveness": [0.275],
    "Ui (W/m²K)": [851.2],
    "Uo (W/m²K)": [425.6],
}
IN_KILOJOULES = {"Ui (W/m²K)": [0.8512], "Uo (W/m²K)": [0.4256]}


def powder(changes, average, course=None):
    return mark(rows("Insulating powder", POWDER | changes, below=[["Average k (W/mK)", average]]), course)


def exchanger(changes, course=None):
    return mark(rows("Parallel flow heat exchanger", EXCHANGER | changes), course)


def test_one_slip_in_both_trials_costs_the_whole_step():
    assert powder({"k (W/mK)": scaled([0.3979, 0.4244], 0.4343)}, 0.1786).score == 5


def test_one_mistyped_value_carried_on_costs_its_own_share():
    assert powder({"Q (W)": [300, 48], "k (W/mK)": [3.979, 0.4244]}, 2.202).score == 9


def test_one_trial_needs_no_average():
    first = {heading: values[:1] for heading, values in POWDER.items()}
    marked = mark(rows("Insulating powder", first))
    assert (marked.score, marked.verdicts("k")) == (10, ["correct"])
    assert mark(rows("Insulating powder", first | {"k (W/mK)": [0.1728]})).score == 4


def test_two_trials_need_their_average():
    marked = mark(rows("Insulating powder", POWDER))
    assert (marked.score, marked.verdicts("k")) == (9, ["correct", "correct", "missing"])


def test_a_blank_costs_its_share_and_the_average_of_the_rest_stands():
    marked = powder({"k (W/mK)": [0.3979, None]}, 0.3979)
    assert (marked.score, marked.verdicts("k")) == (7.5, ["correct", "missing", "correct"])
    assert marked.items("k")[1].cell is None


def test_the_rubric_sets_the_credit_for_carried_errors(tmp_path):
    course = rubric(tmp_path, "insulating_powder", "carried_credit: 50%")
    assert powder({"Q (W)": [300, 48], "k (W/mK)": [3.979, 0.4244]}, 2.202, course).score == 9 - 1.25 - 0.5


def test_points_are_split_over_the_trials_that_the_rubric_requires(tmp_path):
    marked = powder({}, 0.4112, rubric(tmp_path, "insulating_powder", "trials: 3"))
    assert (marked.score, marked.verdicts("Q")) == (7, ["correct", "correct", "missing"])


def test_a_later_step_does_not_pay_for_the_same_slip_again():
    marked = exchanger(IN_KILOJOULES)
    assert (marked.verdicts("Ui"), marked.verdicts("Uo"), marked.score) == (["wrong"], ["wrong"], 8)
    assert marked.slips("Ui")[0].key == marked.slips("Uo")[0].key


def test_showing_the_working_costs_the_same_as_hiding_it():
    shown = {"Qh (W)": [1.005], "Qc (W)": [0.8372], "Q (W)": [0.9209], "Qmax (W)": [3.349]}
    marked = exchanger(shown | IN_KILOJOULES)
    assert (marked.verdicts("Ui"), marked.score) == (["carried"], 8)
    assert [finding.points_lost for finding in findings(marked.experiment)] == [2]


def test_miscopied_working_that_no_scored_step_used_costs_nothing():
    assert exchanger({"Qh (W)": [10050]}).score == 10


def test_a_rubric_can_accept_another_courses_method(tmp_path):
    # With Tci at 29: ΔT1 = 41, LMTD = 27.94, and Qh = 1004.6 of a possible 3432.5.
    hot_side = {"Tci (°C)": [29], "LMTD (°C)": [27.94], "Effectiveness": [0.2927]}
    hot_side |= {"Ui (W/m²K)": [915.6], "Uo (W/m²K)": [457.8]}
    assert (exchanger(hot_side).kinds("effectiveness"), exchanger(hot_side).score) == (["method"], 7)
    course = rubric(tmp_path, "heat_exchanger_parallel", "steps: {Q: {accept: [hot_side]}}")
    assert exchanger(hot_side, course).score == 10


def test_an_item_for_a_person_is_pending_and_outside_the_score(tmp_path):
    marked = saw_dust(course=rubric(tmp_path, "lagged_pipe_sawdust", "manual: {graph: {points: 3}}"))
    assert (marked.verdicts("graph"), marked.items("graph")[0].out_of) == (["pending"], 3)
    assert (marked.score, marked.result.out_of, marked.status) == (10, 10, "graded")


def test_the_rods_conductivity_may_be_given_once_for_all_trials():
    temperatures = {f"T{n} (°C)": [t, t + 5] for n, t in enumerate([80, 74, 69, 62, 57, 50, 25, 28], 1)}
    columns = temperatures | {"Flow rate (LPM)": [0.24, 0.24], "mw (kg/s)": [0.004, 0.004]}
    marked = mark(rows("Metal rod", columns, below=[["Thermal conductivity k (W/mK)", 430]]))
    assert (marked.score, marked.result.all_right) == (10, True)


def test_a_rubric_can_require_formulas(tmp_path):
    course = rubric(tmp_path, "lagged_pipe_sawdust", "typed_result_deduction: 100%")
    marked = saw_dust({"Q (W)": ["=B4*C4", "=45.36", 60]}, course=course)
    assert [item.points for item in marked.items("Q")] == approx([2 / 3, 0, 0], abs=1e-5)


def test_the_heat_pipes_table_earns_in_proportion_to_what_is_filled_in():
    baths = [f"{pipe} water bath (°C)" for pipe in ("Heat pipe", "Copper pipe", "Mild steel pipe")]
    table = [
        [minutes, *[50 + minutes / 10] * 15, 30 + minutes / 5, 30 + minutes / 10, 30]
        for minutes in (10, 20, 30)
    ]
    sheet = [
        ["Heat pipe"],
        ["V (V)", 100],
        ["I (A)", 1.1],
        [],
        ["Time (min)", *(f"T{n} (°C)" for n in range(1, 16)), *baths],
        *table,
    ]
    assert mark(sheet).score == 10
    assert "heat pipe, copper, mild steel" in mark(sheet).remarks
    table[1][3] = None
    assert mark(sheet).score == approx(10 * 55 / 56, abs=1e-3)
    assert "T3" in mark(sheet).items("table")[0].note
