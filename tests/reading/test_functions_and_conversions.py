"""A function of a quantity is not that quantity, and the quantity in a second unit is no rival to it."""

import pytest

from rubrics import load_course
from tests.reading.own_experiments import RIGHT, outcome

# K = 4 and 6, whose logarithms are 0.602 and 0.778. 1/300 = 0.003333, and 1/320 = 0.003125.
ESTER = "Equilibrium of an ester\n\nT (K)|a|b|{}\n300|0.4|0.1|{}\n320|0.6|0.1|{}"
# 15° is 0.2618 rad and 31° is 0.5411 rad. Their sines are 0.2588 and 0.5150, and λ = 2000 nm × sin θ / n.
GRATING = "Diffraction grating\n\nn|{}|λ (nm)\n1|{}|517.6\n2|{}|515.0"
# tan 15° = 0.2679, tan 31° = 0.6009, and W = 9.81 m.
INCLINE = "Friction on an incline\n\n{}|μ|W (N)\n{}|0.2679|9.849\n{}|0.6009|19.66"
# Q = 30 W on each plate, so ε = (363.15⁴ − 303.15⁴) / (373.15⁴ − 303.15⁴) = 0.8176.
PLATES = "Emissivity measurement\n\nVg|Ig|Vb|Ib|Qg|Qb|ε|{}\n60|0.5|60|0.5|30|30|0.8176|{}"
SEVEN = "|".join(f"T{n} (°C)" for n in range(1, 8)) + "|tg|tb"


@pytest.mark.parametrize("heading", ["log K", "log(K)", "Log₁₀ K", "logK", "log10(K)", "log of K", "lg K"])
def test_a_logarithm_is_the_step_that_has_that_formula(heading, own_course):
    status, verdicts = outcome(ESTER.format(heading, 0.602, 0.778), own_course)
    assert (status, verdicts) == ("graded", {"K": "missing", "x": "missing", "z": "missing"})


@pytest.mark.parametrize(
    ("heading", "step"),
    [("log K", "y"), ("1/T", "x"), ("1/Temperature (1/K)", "x"), ("T²", "z"), ("T^2 (K²)", "z")],
)
def test_a_wrong_number_under_a_function_is_that_step_and_is_wrong(heading, step, own_course):
    status, verdicts = outcome(ESTER.format(f"K|{heading}", "4|1.5", "6|1.9"), own_course)
    assert (status, verdicts[step]) == ("graded", "wrong")


@pytest.mark.parametrize(
    ("heading", "first", "second"),
    [("ln K", 1.386, 1.792), ("√K", 2, 2.449), ("1000/T", 3.333, 3.125), ("sin K", -0.757, -0.279)],
)
def test_a_function_that_no_step_asks_for_is_passed_over(heading, first, second, own_course):
    text = ESTER.format(
        f"{heading}|K|x|y|z", f"{first}|4|0.003333|0.602|90000", f"{second}|6|0.003125|0.778|102400"
    )
    assert outcome(text, own_course) == RIGHT


def test_an_angle_in_radians_beside_its_degrees_is_the_step_that_converts_it(own_course):
    text = GRATING.format("θ (degrees)|θ (radians)|sin θ", "15|0.2618|0.2588", "31|0.5411|0.5150")
    assert outcome(text, own_course) == RIGHT


def test_a_wrong_conversion_is_marked_as_that_step(own_course):
    text = GRATING.format("θ (degrees)|θ (radians)|sin θ", "15|0.1309|0.2588", "31|0.2705|0.5150")
    assert outcome(text, own_course) == ("graded", {"rad": "wrong"})


def test_an_angle_that_is_only_in_radians_is_both_the_reading_and_the_step(own_course):
    assert outcome(GRATING.format("θ (rad)|sin θ", "0.2618|0.2588", "0.5411|0.5150"), own_course) == RIGHT


def test_a_rounded_conversion_gives_way_to_what_was_read(own_course):
    text = INCLINE.format("m (kg)|m (g)|θ (radians)|θ (degrees)", "1.0|1004|0.26|15", "2.0|2004|0.54|31")
    assert outcome(text, own_course) == RIGHT


def test_of_two_units_that_disagree_the_one_that_the_results_bear_out_is_the_reading(own_course):
    text = INCLINE.format("m (g)|θ (degrees)|θ (radians)", "1004|15|0.36", "2004|31|0.74")
    assert outcome(text, own_course) == RIGHT


@pytest.mark.parametrize(
    ("headings", "readings"),
    [
        ("Grey plate T1 (°C)|Black plate T2 (°C)|Chamber T3 (°C)", "100|90|30"),
        (SEVEN, "100|101|99|90|91|89|30|100|90"),
    ],
)
def test_results_in_kelvin_may_be_numbered_like_the_thermocouples(headings, readings):
    text = PLATES.format(f"{headings}|T1 (K)|T2 (K)|T3 (K)", f"{readings}|373.15|363.15|303.15")
    assert outcome(text, load_course()) == RIGHT


def test_one_of_seven_converted_thermocouples_is_not_taken_for_their_mean_unasked():
    kelvin = "|".join(f"T{n} (K)" for n in range(1, 8))
    text = PLATES.format(f"{SEVEN}|{kelvin}", "100|101|99|90|91|89|30|100|90|373|374|372|363|364|362|303")
    assert outcome(text, load_course())[0] == "needs_review"
