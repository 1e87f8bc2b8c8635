"""Rows, headings and values as students of other subjects write them."""

import pytest

from grader.errors import UnreadableError
from tests.reading.own_experiments import RIGHT, marked, outcome
from tests.reading.test_reading import attempt

# Each 0.0001 mol/L adds 0.233, so the slope is 2330 L/mol. T = 10^−A.
BEER = (
    "Beer's law\n\n{}|c (mol/L)|A|T\n"
    "{}|0.0001|0.238|0.578\n{}|0.0002|0.471|0.338\n{}|0.0003|0.704|0.1977\n\nSlope|2330"
)
# u = F / 0.01 m² is 2 and 3 m/s. Q = 60 × 0.5 = 30 W, and 70 × 0.6 = 42 W.
FAN = "Fan test\n\n{}|V|I|F|u|Q\n{}|60|0.5|0.02|2|30\n{}|70|0.6|0.03|3|42\n"


@pytest.mark.parametrize(
    "names",
    [
        ("Sample", "Std 1", "Std 2", "Std 3"),
        ("", "Standard 0", "Standard 1", "Standard 2"),
        ("Flask", "S1", "S2", "S3"),
        ("Tube", "A", "B", "C"),
        ("", "A", "B", "C"),
        ("Solution|Colour", "A|pale", "B|mid", "C|dark"),
    ],
)
def test_rows_that_are_named_in_sequence_are_trials(names, own_course):
    assert outcome(BEER.format(*names), own_course) == RIGHT


def test_columns_that_are_named_in_sequence_are_trials(own_course):
    text = "Beer's law\n\n|Std 1|Std 2\nc (mol/L)|0.0001|0.0002\nA|0.238|0.471\nT|0.578|0.338\n\nSlope|2330"
    assert outcome(text, own_course) == RIGHT


def test_points_are_trials_where_nothing_is_measured_along_the_rig(own_course):
    assert outcome(FAN.format("Point", "A", "B"), own_course) == RIGHT


@pytest.mark.parametrize("numbers", [("Trial", 1, 2), ("", "", "")])
@pytest.mark.parametrize("row", ["Total|130|1.1|0.05|5|72", "Σ|130|1.1|0.05|5|72", "Sum|||||72\nMean|||||36"])
def test_a_row_of_totals_is_no_trial(numbers, row, own_course):
    assert outcome(FAN.format(*numbers) + row, own_course) == RIGHT


def test_the_only_reading_in_volts_is_the_voltage(own_course):
    # w = 2 m/s for each volt.
    text = "Hot wire anemometer\n\nx (mm)|Voltage (V)|V (m/s)\n10|2|4\n25|3|6"
    assert outcome(text, own_course) == RIGHT


@pytest.mark.parametrize(("speeds", "verdicts"), [((2, 3), {}), ((2.5, 3.5), {"u": "wrong"})])
def test_a_v_in_metres_a_second_is_the_velocity_and_not_the_voltage(speeds, verdicts, own_course):
    text = "Fan test\nV = 60 V\n\nI (A)|F|V (m/s)|Heater power (W)\n0.5|0.02|{}|30\n0.6|0.03|{}|36"
    assert outcome(text.format(*speeds), own_course) == ("graded", verdicts)


def test_th_after_a_symbol_is_theoretical_even_over_wrong_numbers(own_course):
    # Q_t = ⅔ × 0.1 × √(2 × 9.81 × 0.04) × 0.04 = 0.002362, and 0.007973 at 0.09 m.
    text = "Flow over a notch\n\nH (m)|Qa|Qth|Cd\n0.04|0.0015|0.003|0.5\n0.09|0.005|0.01|0.5"
    assert outcome(text, own_course) == ("graded", {"Q_t": "wrong", "Cd": "carried"})


def test_a_unit_may_be_in_fullwidth_brackets(own_course):
    text = "Friction on an incline\n\nm（g）|θ（°）|μ|Weight（kN）\n1000|15|0.2679|0.00981"
    assert outcome(text, own_course) == RIGHT


@pytest.mark.parametrize("line", ["θ|41°28'", "θ|41° 28′", "θ|41°27′59″", "θ = 41°28'"])
def test_an_angle_may_have_minutes_and_seconds(line, own_course):
    # 41°28′ is 41.4667°, whose tangent is 0.8837. That of 41.28° is 0.8779.
    assert outcome(f"Friction on an incline\n\nm|1\nW|9.81\nμ|0.8837\n{line}", own_course) == RIGHT


def test_rows_that_may_be_thermocouples_are_not_counted_as_trials():
    rows = "".join(f"P{n}|{80 + n}|{9 - n / 10}\n" for n in range(1, 8))
    (trial,) = attempt(f"Natural convection\n\nV|60\nI|0.5\n\n|Temperature (°C)|h (W/m2K)\n{rows}").trials
    assert trial.readings["T7"].number == 87


# L = l + 1 cm and T = t / 20. T² rises by 0.84 s² in 21 cm and then by 0.92 s² in 23 cm, which is 4 s²/m.
PENDULUM = (
    "Simple pendulum\n\n{}|{}|L = l + r (cm)|T (s)|T² (s²)\n"
    "99|40|100|2|4\n120|44|121|2.2|4.84\n143|48|144|2.4|5.76\n\n{}|4"
)
# A = π × 0.2² / 4 = 0.03142 m², and 10 cm of it hold 3.142 L.
TANK = (
    "Collecting tank\n\nh|Time for 10 cm rise|Q\ncm|s|L/s\n"
    "30|10|0.3142\n22|20|0.1571\n15|25|0.1257\n\n{}|0.03142|m²"
)


@pytest.mark.parametrize("heading", ["l (cm)", "Length of string l (cm)"])
def test_a_reading_is_not_taken_for_the_step_that_is_near_it(heading, own_course):
    assert outcome(PENDULUM.format(heading, "t1 (s)", "Slope"), own_course) == RIGHT


@pytest.mark.parametrize("heading", ["Gradient of graph", "Slope of T² vs L graph (s²/m)"])
def test_a_slope_may_be_named_by_its_graph(heading, own_course):
    text = PENDULUM.format("l (cm)", "t1 (s)", heading)
    assert outcome(text, own_course) == RIGHT
    assert outcome(text.removesuffix("4") + "7", own_course) == ("needs_review", {"s": "not_checkable"})


def test_a_line_that_cannot_be_checked_names_the_reading_that_it_lacks(own_course):
    result = marked(PENDULUM.format("l (cm)", "Spare (kg)", "Slope"), own_course)
    assert [item.verdict for item in result.items() if item.step == "s"] == ["not_checkable"]
    assert "reading t1 is missing" in result.problems[-1]
    assert "reading Tsq" not in " ".join(result.problems)


@pytest.mark.parametrize("times", [(40, 44, 48, 52), (40, 43, 49, 51)], ids=["even", "uneven"])
def test_times_that_rise_from_trial_to_trial_are_no_log(times, own_course):
    rows = "".join(f"{length}|{time}\n" for length, time in zip((99, 120, 143, 168), times, strict=True))
    trials = attempt(f"Simple pendulum\n\nl (cm)|Time t1 (s)\n{rows}", course=own_course).trials
    assert tuple(trial.readings["t1"].number for trial in trials) == times
    assert [trial.readings["l"].number for trial in trials] == [99, 120, 143, 168]


@pytest.mark.parametrize("heading", ["A", "Csn."], ids=["its symbol", "not known"])
def test_a_reading_in_a_heading_and_a_value_of_the_rig_alone(heading, own_course):
    assert outcome(TANK.format(heading), own_course) == RIGHT


def test_of_two_columns_for_one_result_neither_is_called_wrong_if_one_is_right(own_course):
    headings = "V|I|F|u|Heat input Q (W)|Heat in air (W)"
    text = f"Fan test\n\n{headings}\n60|0.5|0.02|2|60|30\n70|0.6|0.03|3|84|42"
    assert outcome(text, own_course) == ("needs_review", {"Q": "not_checkable"})


def test_a_table_whose_headings_are_not_known_is_not_called_empty(own_course):
    with pytest.raises(UnreadableError, match=r"the headings of Sheet1!A4:A5 \(“Uno”\)"):
        marked("Simple pendulum\n\nUno|Dos|Tres\n99|40|100\n120|44|121", own_course)
