import pytest
from pytest import approx

from tests.marking.sheets import SAW_DUST, K, mark, rows, rubric, saw_dust, scaled

RIGHT = ["correct"] * 3


def test_right_work_gets_full_marks_and_the_expected_values():
    marked = saw_dust()
    assert (marked.status, marked.score, marked.result.all_right) == ("graded", 10, True)
    assert [item.expected for item in marked.items("k")] == approx(K, rel=1e-5)
    assert marked.items("k")[0].cell == "Sheet!L4"


def test_a_value_that_follows_from_an_earlier_mistake_is_carried():
    marked = saw_dust({"Q (W)": [40, 45.36, 60], "k (W/mK)": [0.1971, 0.1537, 0.1599]})
    assert (marked.verdicts("Q")[0], marked.verdicts("k")[0]) == ("wrong", "carried")
    assert marked.items("k")[0].expected == approx(K[0], rel=1e-5)


def test_a_miscopied_cell_does_not_spoil_a_right_result():
    assert saw_dust({"Q (W)": [312, 45.36, 60]}).verdicts("k") == RIGHT


def test_nothing_is_carried_from_a_zero():
    assert saw_dust({"Q (W)": [0], "k (W/mK)": [0]}).verdicts("k") == ["wrong"]


@pytest.mark.parametrize(
    ("written", "verdict", "note"),
    [(0.243, "correct", ""), (0.24, "correct", "heavily rounded"), (0.25, "wrong", ""), (0.2, "wrong", "")],
)
def test_two_figures_are_enough_and_one_is_not(written, verdict, note):
    # 49.32 × 0.510826 / (π × 33) = 0.2430
    item = saw_dust({"V (V)": [98.64], "I (A)": [0.5], "Q (W)": [49.32], "k (W/mK)": [written]}).items("k")[0]
    assert item.verdict == verdict
    assert note in item.note
    assert (item.slip is not None and item.slip.kind == "rounding") == (written == 0.2)


@pytest.mark.parametrize(
    ("written", "verdict"), [(72.3, "correct"), (72.4, "wrong"), (71, "wrong"), (73, "wrong")]
)
def test_exactly_on_the_limit_passes(written, verdict):
    assert saw_dust({"Ti (°C)": [written]}).verdicts("Ti") == [verdict]


def test_a_rubrics_tolerance_is_not_widened_by_rounding_that_did_not_happen(tmp_path):
    off = {"k (W/mK)": scaled(K, 1.015)}
    assert saw_dust(off).verdicts("k") == ["wrong"] * 3
    wider = rubric(tmp_path, "lagged_pipe_sawdust", "steps: {k: {tolerance: 2%}}")
    assert saw_dust(off, course=wider).verdicts("k") == RIGHT


@pytest.mark.parametrize(
    "changes",
    [
        {"Q (W)": None, "Q (kW)": [0.0312, 0.04536, 0.06]},
        {"Ti (°C)": None, "Ti (K)": [345.15, 364.65, 382.15]},
        {"To (°C)": None, "To (°F)": [102.2, 110.3, 118.4]},
        {"k (W/mK)": None, "k (W/cm K)": scaled(K, 0.01)},
    ],
)
def test_a_right_value_in_another_unit_is_right(changes):
    assert saw_dust(changes).score == 10


def test_a_label_that_does_not_fit_is_a_unit_slip_that_spoils_nothing_after_it():
    marked = saw_dust({"Q (W)": None, "Q (J)": SAW_DUST["Q (W)"]})
    assert (marked.kinds("Q"), marked.verdicts("k")) == (["unit"] * 3, RIGHT)


def test_a_missing_unit_is_a_remark_unless_the_rubric_charges_for_it(tmp_path):
    bare = {"k (W/mK)": None, "k": SAW_DUST["k (W/mK)"]}
    assert saw_dust(bare).score == 10
    assert "No unit is given for k" in saw_dust(bare).remarks
    strict = rubric(tmp_path, "lagged_pipe_sawdust", "missing_unit_deduction: 25%")
    assert saw_dust(bare, course=strict).score == 8.5


def test_power_from_a_wattmeter_is_given_and_the_rest_is_scaled_to_the_total():
    marked = saw_dust({"V (V)": None, "I (A)": None, "To (°C)": [39, 43.5, None]})
    assert (marked.status, marked.verdicts("Q"), marked.verdicts("k")) == (
        "graded",
        ["not_checkable"] * 3,
        RIGHT,
    )
    assert marked.score == approx((8 - 1 / 3) * 10 / 8, abs=1e-3)


def test_deleting_other_readings_earns_nothing_and_calls_a_person():
    marked = saw_dust({"T4 (°C)": None, "T5 (°C)": None})
    assert (marked.status, marked.score, marked.verdicts("To")) == ("needs_review", 9, ["not_checkable"] * 3)
    assert "T4 and T5" in marked.result.problems[0]


def test_a_group_with_fewer_members_is_averaged_as_it_is():
    marked = saw_dust({"T3 (°C)": None, "Ti (°C)": [71.85], "k (W/mK)": [0.1544]})
    assert marked.score == 10
    assert "no T3" in marked.remarks


def test_the_rubric_can_regroup_the_thermocouples(tmp_path):
    course = rubric(tmp_path, "lagged_pipe_sawdust", "groups: {inner: T1..T2, outer: T3..T6}")
    readings = {"T3 (°C)": [38], "T6 (°C)": [40], "Ti (°C)": [71.85], "k (W/mK)": [0.1544]}
    assert saw_dust(readings, course=course).score == 10


def test_a_temperature_cross_is_not_checkable_and_says_why():
    columns = {"Flow (lpm)": [1.5], "Thi (°C)": [80], "Tho (°C)": [25], "Tci (°C)": [30], "Tco (°C)": [50]}
    marked = mark(rows("Counter flow heat exchanger", columns | {"LMTD (°C)": [30]}))
    assert (marked.status, marked.verdicts("LMTD")) == ("needs_review", ["not_checkable"])
    assert "Tho above Tci" in marked.items("LMTD")[0].note


def test_a_temperature_below_absolute_zero_is_impossible():
    marked = saw_dust({"T4 (°C)": [-384, 42.9, 47.2]})
    assert (marked.status, marked.verdicts("To")) == ("needs_review", ["not_checkable", "correct", "correct"])
    assert "T4 is below absolute zero" in marked.items("To")[0].note


def test_a_property_on_the_sheet_is_checked_and_then_used():
    readings = {
        "h Hg (mm)": [10],
        "t1 (°C)": [22],
        "t7 (°C)": [32],
        **{f"t{n} (°C)": [67] for n in range(2, 7)},
    }

    def verdicts(k_air):
        shown = {"k air (W/mK)": [k_air], "Nu": [78.5], "h emp (W/m²K)": [round(78.5 * k_air / 0.025, 1)]}
        marked = mark(rows("Forced convection", readings | shown))
        return marked.verdicts("k_air") + marked.verdicts("h_emp")[:1]

    assert verdicts(0.0270) == ["correct", "correct"]
    assert verdicts(0.0338) == ["wrong", "carried"]


def test_sigma_is_held_to_the_students_own_slope_when_it_is_shown():
    series = [["Time (s)", "T5 (°C)"], *([t, 27 + t / 20] for t in range(0, 130, 10))]

    def verdict(shown):
        columns = (
            {f"T{n} (°C)": [77] for n in range(1, 5)}
            | shown
            | {"Td (K)": [300], "σ (W/m²K⁴)": [5.18e-7 * 1.1]}
        )
        return mark(rows("Stefan Boltzmann apparatus", columns, below=series)).verdicts("sigma")[0]

    assert [verdict({}), verdict({"dT/dt (K/s)": [0.055]}), verdict({"dT/dt (K/s)": [0.05]})] == [
        "correct",
        "correct",
        "wrong",
    ]


def test_the_manuals_misprint_is_accepted_with_a_remark():
    columns = {
        "Qg (W)": [30],
        "Qb (W)": [40],
        "tg (°C)": [127],
        "tb (°C)": [117],
        "t7 (°C)": [27],
        "εg": [0.859],
    }
    marked = mark(rows("Emissivity measurement", columns))
    assert marked.verdicts("epsilon")[0] == "correct"
    assert "leaves out Qg/Qb" in marked.remarks


def test_a_result_is_not_called_wrong_while_one_of_its_readings_may_have_been_overlooked():
    # The three inner thermocouples average 72, 91.5 and 109, as written. The two that are recognised do not.
    changes = {"T2 (°C)": [80.5, 100.1, 117.9], "T3 (°C)": None, "Xyz (°C)": [64.3, 83.8, 100.7]}
    assert saw_dust(changes).verdicts("Ti") == ["correct"] * 3
    marked = saw_dust(changes | {"Xyz (°C)": [60, 80, 95]})
    assert (marked.status, marked.verdicts("Ti")) == ("needs_review", ["not_checkable"] * 3)


def test_a_slip_stands_where_other_steps_bear_out_the_readings():
    changes = {"T3 (°C)": None, "Xyz (°C)": [72.3, 91.8, 108.7], "k (W/mK)": scaled(K, 0.4343)}
    marked = saw_dust(changes)
    assert (marked.status, marked.kinds("k")) == ("graded", ["log_base"] * 3)


def test_a_label_that_does_not_fit_is_kept_beside_the_usual_unit():
    item = saw_dust({"k (W/mK)": None, "k (W/m2K)": K}).items("k")[0]
    assert (item.verdict, item.wrong_unit, item.unit) == ("wrong", "W/m2K", "W/(m·K)")
