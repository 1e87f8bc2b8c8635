"""Where the rig's constants come from."""

import pytest

from tests.marking.sheets import K, mark, rows, rubric, saw_dust, scaled

# k = Q × 0.802962 / (2πL × ΔT), which is 0.10224 and 0.10954 for L = 0.5 m.
PIPE = {
    "Q (W)": [20, 30],
    **{
        f"T{n} (°C)": [t, t + (t - 40) * 0.4]
        for n, t in enumerate([90] * 3 + [70] * 3 + [50] * 3 + [40] * 3, 1)
    },
}
PIPE_K = [0.10224, 0.10954]


def pipe(length, course=None, above=()):
    return mark(
        rows("Heat transfer through lagged pipe", PIPE | {"k (W/mK)": scaled(PIPE_K, 0.5 / length)}, above),
        course,
    )


def test_a_constant_on_the_sheet_is_used_and_declared():
    marked = saw_dust({"k (W/mK)": scaled(K, 5 / 6)}, above=[["L (mm)", 600]])
    assert (marked.score, marked.experiment.rig_from_sheet) == (10, ("L = 600 mm (Sheet!B2)",))


def test_a_constant_that_the_rubric_sets_is_fixed(tmp_path):
    course = rubric(tmp_path, "lagged_pipe_sawdust", "rig: {L: 500 mm}")
    marked = saw_dust({"k (W/mK)": scaled(K, 5 / 6)}, above=[["L (mm)", 600]], course=course)
    assert marked.verdicts("k") == ["wrong"] * 3
    assert "Sheet!B2" in marked.slips("k")[0].message


@pytest.mark.parametrize(
    ("line", "factor", "kind"),
    # ln(75/22.5)/ln(75/45) = 2.3569
    [(["d1 (mm)", 22.5], 2.3569, "radius_diameter"), (["L (m)", 500], 1e-3, "unit")],
)
def test_half_or_a_power_of_ten_times_the_manuals_constant_is_a_slip(line, factor, kind):
    assert saw_dust({"k (W/mK)": scaled(K, factor)}, above=[line]).kinds("k") == [kind] * 3


def test_a_length_that_the_manual_omits_is_assumed_and_said_to_be():
    marked = pipe(0.5)
    assert (marked.status, marked.verdicts("k")[:2]) == ("graded", ["correct"] * 2)
    assert "0.5 m was assumed" in marked.remarks


def test_results_that_fit_another_plausible_length_go_to_a_person_and_are_not_called_wrong():
    marked = pipe(0.9)
    assert (marked.status, marked.verdicts("k")[:2]) == ("needs_review", ["correct"] * 2)
    assert "fit 0.9 m" in marked.result.problems[0]


def test_any_real_length_on_the_sheet_is_used_where_the_manual_gives_none():
    marked = pipe(1.0, above=[["Length of pipe L (m)", 1]])
    assert (marked.status, marked.verdicts("k")[:2]) == ("graded", ["correct"] * 2)


def test_the_wrong_logarithm_is_not_excused_as_a_longer_pipe():
    assert pipe(0.5 * 2.3026).kinds("k") == ["log_base"] * 2


def test_the_fins_material_is_the_one_that_fits_unless_it_is_stated(tmp_path):
    columns = {f"t{n} (°C)": [t] for n, t in enumerate([87, 81, 76, 72, 69, 27], 1)}
    sheet = rows("Pin fin", columns | {"h (W/m²K)": [10], "m (1/m)": [5.758], "ηf (%)": [88.5]})
    assert (mark(sheet).verdicts("m"), mark(sheet).verdicts("eta")[0]) == (["correct"], "correct")
    assert "taken as brass" in mark(sheet).remarks
    assert mark(sheet, rubric(tmp_path, "pin_fin", "rig: {material: aluminium}")).kinds("m") == [
        "wrong_input"
    ]
