"""No step is reported missing in silence while its numbers are on the sheet."""

import pytest

from tests.reading.own_experiments import RIGHT, marked, outcome

# u = F / 0.01 m² is 2 and 3 m/s. Q = 60 × 0.5 = 30 W, and 70 × 0.6 = 42 W.
FAN = "Fan test\n\nV (V)|I (A)|F|u|{}\n60|0.5|0.02|2|{}\n70|0.6|0.03|3|{}\n"
# Each 0.0001 mol/L adds 0.233, so the slope is 2330 L/mol. T = 10^−A.
BEER = "Beer's law\n\nc (mol/L)|A|T\n0.0001|0.238|0.578\n0.0002|0.471|0.338\n0.0003|0.704|0.1977\n\n"


@pytest.mark.parametrize(
    ("text", "cells"),
    [
        (FAN.format("Supplied (J)", 30, 42), "E4:E5"),
        (FAN.format("Q", 30, "") + "\n\nSecond go|42", "B8"),
        (FAN.format("Q", 30, "") + "\nSample calculation\nQ = 42 W", "A8"),
        ("Fan test\n\nV (V)|I (A)|F|u|A\n60|0.5|0.02|2|30", "E4"),
        (BEER + "Expected figure|2330", "B8"),
    ],
    ids=["another unit", "one trial", "taken for a copy", "taken for a constant", "set aside by its heading"],
)
def test_numbers_that_agree_with_a_step_that_is_lacking_go_to_a_person(text, cells, own_course):
    result = marked(text, own_course)
    assert result.status == "needs_review"
    assert result.problems[0].startswith(f"Sheet1!{cells} ")
    assert any("seems to lack" in problem for problem in result.problems)


def test_a_result_is_not_called_wrong_on_a_constant_that_may_be_a_step(own_course):
    text = "Fan test\n\nV (V)|I (A)|F|u|A\n60|0.5|0.02|2|30"
    assert outcome(text, own_course)[1]["u"] == "not_checkable"


@pytest.mark.parametrize(
    "text",
    [
        FAN.format("", "", ""),
        FAN.format("Duct (mm)", 110, 120),
        FAN.format("", "", "") + "\nRated power|41.5",
        "Fan test\n\nV (V)|I (A)|F|u\n60|0.5|0.3|30\n70|0.6|0.5|50\n\nSample calculation\nu = 30 m/s",
    ],
    ids=["nothing else", "other numbers", "a rating that is near", "a quoted number that is equal"],
)
def test_a_step_that_is_left_out_is_just_missing(text, own_course):
    assert outcome(text, own_course) == ("graded", {"Q": "missing"})


@pytest.mark.parametrize(
    "line",
    [
        *("y = 2330x + 0.005", "y = 2330x", "y = 0.005 + 2330 x", "y = 2.33E+03x - 1E-04"),
        *("A = 2330c + 0.005", "Trendline|y = 2330x + 0.005, R² = 0.999", "Steepness|2330"),
    ],
)
def test_a_slope_is_known_by_its_number_even_in_a_trendline(line, own_course):
    assert outcome(BEER + line, own_course) == RIGHT


def test_a_trendline_whose_axes_may_be_in_other_units_goes_to_a_person(own_course):
    assert outcome(BEER + "y = 2.33x + 0.005", own_course) == ("needs_review", {"s": "missing"})


def test_a_trendline_casts_no_doubt_on_a_step_that_needs_no_line(own_course):
    text = FAN.format("", "", "") + "\ny = 0.1x - 4"
    assert outcome(text, own_course) == ("graded", {"Q": "missing"})


@pytest.mark.parametrize("gap", ["\n", "\n\n"], ids=["touching the table", "apart from it"])
def test_a_short_title_decides_between_experiments_that_the_headings_fit_alike(gap, own_course):
    # k = Q × 0.01 m / (0.01 m² × ΔT): 30 / 30 and 42 / 40.
    table = "Volts|Amps|dT|Heater power (W)|K sawdust\n60|0.5|30|30|1\n70|0.6|40|42|1.05"
    result = marked(f"Conductivity of a slab{gap}{table}", own_course)
    assert [work.id for work in result.experiments] == ["slab"]
