from pytest import approx

from grader.marking.disclosure import disclose
from rubrics import load_course
from tests.marking.sheets import K, mark, rows, rubric, saw_dust, scaled

ROD = {f"T{n} (°C)": [t] for n, t in enumerate([80, 74, 68, 62, 56, 50, 25, 28], 1)} | {
    "Flow rate (LPM)": [0.24]
}


def test_a_result_far_from_the_handbook_costs_nothing_unless_the_rubric_says_so(tmp_path):
    assert "above what handbooks give for saw dust" in saw_dust().remarks
    assert saw_dust().score == 10
    assert (
        saw_dust(course=rubric(tmp_path, "lagged_pipe_sawdust", "remarks: {handbook: {deduct: 0.5}}")).score
        == 9.5
    )


def test_a_rubric_can_silence_a_remark(tmp_path):
    course = rubric(tmp_path, "lagged_pipe_sawdust", "remarks: {handbook: {show: false}}")
    assert "handbooks" not in saw_dust(course=course).remarks


def test_a_mistyped_thermocouple_is_pointed_out():
    assert (
        "Trial 1: T2 reads 27.5 °C, far from its neighbours. It may be 72.5 °C"
        in saw_dust({"T2 (°C)": [27.5, 92.1]}).remarks
    )


def test_a_steep_even_gradient_has_no_odd_thermocouple_but_a_bump_in_it_does():
    assert "neighbours" not in mark(rows("Metal rod", ROD)).remarks
    remarks = mark(rows("Metal rod", ROD | {"T3 (°C)": [86]})).remarks
    assert "T3 reads 86 °C" in remarks
    assert "rises somewhere along the rod" in remarks


def test_a_poor_heat_balance_is_remarked_on():
    columns = {"Flow (lpm)": [1.2], "Thi (°C)": [70], "Tho (°C)": [55], "Tci (°C)": [30], "Tco (°C)": [36]}
    assert "differ by more than 25%" in mark(rows("Parallel flow heat exchanger", columns)).remarks


def test_uncertainty_comes_from_half_of_each_resolution_in_quadrature():
    # Relative: V 0.5/60, I 0.005/0.52, Ti 0.05/√3/33, To 0.05/√2/33, which come to 1.280%.
    first = saw_dust().experiment.uncertainties[0]
    assert (first.step, first.plus_minus, first.dominant) == (
        "k",
        approx(0.001968, rel=5e-3),
        "I (heater current)",
    )


def test_the_rubric_sets_the_resolution(tmp_path):
    course = rubric(tmp_path, "lagged_pipe_sawdust", "resolution: {T1..T5: 2 K}")
    assert saw_dust(course=course).experiment.uncertainties[0].dominant == "T4 to T5 (outer pipe)"


def test_hints_keep_the_kind_of_slip_and_lose_every_expected_value():
    result = saw_dust({"k (W/mK)": scaled(K, 0.4343)}).result
    hints, verdicts = (disclose(result, load_course(), level).to_json() for level in ("hints", "verdicts"))
    assert "0.15" in result.to_json()
    assert "0.15" not in hints
    assert "log_base" in hints
    assert "log" not in verdicts
