"""A unit counts wherever a sheet gives it, in any subject, and one that is not known goes to a person."""

import pytest

from grader.marking.files import mark_file
from grader.reports import Filled, blank_workbook
from reference.units import SPELLINGS
from rubrics import load_course
from tests.reading.own_experiments import RIGHT, marked, outcome
from tests.reading.raw_files import read
from tests.reading.test_reading import WORK, submission
from tests.reports.own_course import course_with

PROBE = """
format: 1
id: probe
title: Calibration of a probe
rig:
  c: {{value: 3 {unit}, unit: "{unit}", label: offset, difference: true}}
readings:
  x: {{label: signal, unit: "{unit}", difference: true}}
  z: {{label: gain}}
steps:
  y: {{label: response, unit: "{unit}", difference: true, formula: x * z + c, asked: true}}
"""
COMPOUNDS = [
    *("mm⁴", "s²", "N·m", "Nm", "N m", "Ω·m", "Ω cm", "N/mm²", "kgf/cm²", "kg/cm²", "rad/s", "°/s", "mol/L"),
    *("g/mol", "mm of Hg", "m of water", "kg·m²", "1/min", "rev/kWh", "Pa·s", "µS/cm", "kg/kWh", "m/s²"),
]


@pytest.mark.parametrize("unit", [*(one for one in SPELLINGS if len(one) < 6), *COMPOUNDS])
def test_every_declarable_unit_is_read_back_from_the_blank_workbook(unit, tmp_path):
    course = course_with(tmp_path, probe=PROBE.format(unit=unit))
    trials = [{"x": 2.5, "z": 4, "y": 13}, {"x": 3.5, "z": 6, "y": 24}]
    data = blank_workbook(course, ["probe"], filled={"probe": Filled(trials=trials)})
    (attempt,) = read(data, "lab.xlsx", course).attempts
    entries = [attempt.rig["c"][0], attempt.trials[0].readings["x"], attempt.trials[0].steps["y"]]
    declared = course.experiments["probe"].steps["y"].unit
    if any(declared.dimension) or declared.scale != 1:
        assert [entry.unit for entry in entries] == [declared] * 3
    result = mark_file(data, "lab.xlsx", course)
    assert (result.status, result.all_right) == ("graded", True)


LAYOUTS = [
    *(
        f"Trial|Signal|Gain|{heading}\n1|2.5|4|{{0}}\n2|3.5|6|{{1}}"
        for heading in (
            *("Response ({unit})", "y ({unit})", "y [{unit}]", "Response, {unit}", "Response in {unit}"),
            *("Response y / {unit}", "Response (y, {unit})", "Response (y) {unit}", "Response y {unit}"),
            "y (in {unit})",
        )
    ),
    "Trial|Signal|Gain|Response\n|||{unit}\n1|2.5|4|{0}\n2|3.5|6|{1}",
    "Trial|Signal|Gain|Response\n1|2.5|4|{0} {unit}\n2|3.5|6|{1} {unit}",
    "Signal|2.5\nGain|4\nResponse|{0}|{unit}",
    "Quantity|Unit|Value\nSignal||2.5\nGain||4\nResponse|{unit}|{0}",
    "Signal|2.5\nGain|4\n\ny = {0} {unit}",
    "Signal|2.5\nGain|4\n\ny = {0}|{unit}",
]


# How many of the written unit make one of the declared: NIST SP 811, appendix B.
@pytest.mark.parametrize(
    ("declared", "written", "count"),
    [
        ("N/mm²", "GPa", 1e-3),
        ("kPa", "kgf/cm2", 1 / 98.0665),
        ("kPa", "kg/cm2", 1 / 98.0665),
        ("kPa", "mm of Hg", 7.50062),
        ("kPa", "m of water", 1 / 9.80665),
        ("m of water", "kPa", 9.80665),
        ("kN", "N", 1e3),
        ("N", "kN", 1e-3),
        ("kgf·m", "Nm", 9.80665),
        ("kgf·m", "N-m", 9.80665),
        ("mm⁴", "cm4", 1e-4),
        ("cm⁴", "m4", 1e-8),
        ("Ω", "kΩ", 1e-3),
        ("kΩ", "Ω", 1e3),
        ("kΩ", "ohms", 1e3),
        ("Ω·m", "Ω cm", 100),
        ("Ω·m", "ohm-cm", 100),
        ("W", "MW", 1e-6),
        ("kW", "HP", 1 / 0.7457),
        ("s", "ms", 1e3),
        ("mm", "µm", 1e3),
        ("mH", "H", 1e-3),
        ("µF", "F", 1e-6),
        ("mT", "T", 1e-3),
        ("Pa·s", "P", 10),
        ("cSt", "St", 1e-2),
        ("mmol/L", "M", 1e-3),
        ("rad/s", "rpm", 1 / 0.1047198),
        ("rpm", "rad/s", 0.1047198),
        ("degrees", "rad", 0.01745329),
        ("rad", "deg", 57.29578),
    ],
)
def test_a_unit_counts_wherever_it_is_written(declared, written, count, tmp_path):
    course = course_with(tmp_path, probe=PROBE.format(unit=declared))
    for size, expected in ((count, RIGHT), (1, ("graded", {"y": "wrong"}))):
        numbers = [f"{number * size:.5g}" for number in (13, 24)]
        texts = [layout.format(*numbers, unit=written) for layout in LAYOUTS]
        found = {text: outcome(f"Calibration of a probe\n\n{text}", course) for text in texts}
        assert {text: one for text, one in found.items() if one != expected} == {}


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("unit", ["ksc", "tsf", "tons/sq.yd"])
def test_a_result_in_a_unit_that_is_not_known_goes_to_a_person(layout, unit, tmp_path):
    course = course_with(tmp_path, probe=PROBE.format(unit="kPa"))
    result = marked("Calibration of a probe\n\n" + layout.format(0.1326, 0.2447, unit=unit), course)
    assert result.status == "needs_review"
    assert any(unit in problem for problem in result.problems)


def test_a_reading_in_a_unit_that_is_not_known_goes_to_a_person_unless_the_results_fit(tmp_path):
    course = course_with(tmp_path, probe=PROBE.format(unit="kPa"))
    text = "Calibration of a probe\nTrial|Signal (ksc)|Gain|Response (kPa)\n1|2.5|4|{}"
    assert outcome(text.format(983.7), course)[0] == "needs_review"
    assert outcome(text.format(13), course) == RIGHT


@pytest.mark.parametrize("number", [0.013, 1.3e7])
def test_the_numbers_say_whether_mpa_is_milli_or_mega(number, tmp_path):
    course = course_with(tmp_path, probe=PROBE.format(unit="kPa"))
    text = f"Calibration of a probe\nTrial|Signal|Gain|Response (mpa)\n1|2.5|4|{number}"
    assert outcome(text, course) == RIGHT


@pytest.mark.parametrize("unit", ["kN", "mm4", "N·m", "kΩ", "rpm"])
def test_a_right_number_under_a_unit_of_another_quantity_is_wrong(unit, tmp_path):
    course = course_with(tmp_path, probe=PROBE.format(unit="kPa"))
    text = f"Calibration of a probe\nTrial|Signal|Gain|Response y ({unit})\n1|2.5|4|13"
    assert outcome(text, course) == ("graded", {"y": "wrong"})


@pytest.mark.parametrize("heading", ["Q (V×I)", "Q (calculated)", "Heat input (Q)", "Q, measured"])
def test_a_note_in_a_units_place_is_no_reason_to_doubt_a_wrong_result(heading):
    text = WORK.replace("Q (W)", heading).replace("31.2", "41.2").replace("45.36", "55.36")
    assert marked(text, load_course()).problems == ()


PIPE = """
format: 1
id: pipe
title: Loss of head in a pipe
rig:
  area: {value: 0.25 m², unit: m², label: area of the tank}
readings:
  x: {label: manometer reading, unit: cm of Hg}
  R: {label: rise of water in the tank, unit: cm}
  t: {label: time for the rise, unit: s}
steps:
  hf: {label: loss of head, unit: m of water, formula: 12.6 * x, asked: true}
  Q: {label: discharge, unit: L/s, formula: area * R / t, asked: true}
"""
# 12.6 × 4.3 cm = 0.5418 m of water, which is 0.03985 m of mercury; 0.25 m² × 10 cm / 50 s = 0.5 L/s.
PIPE_SHEET = "Loss of head in a pipe\nTrial|x ({})|Time for 10 cm rise (s)|hf ({})|Q (L/s)\n1|{}|50|{}|0.5"


@pytest.mark.parametrize(
    ("unit", "head", "expected"),
    [
        ("m of water", 0.5418, RIGHT),
        ("m", 0.5418, RIGHT),
        ("m of Hg", 0.03985, RIGHT),
        ("m of Hg", 0.043, RIGHT),
        ("m of Hg", 0.5418, ("graded", {"hf": "wrong"})),
    ],
)
def test_a_head_of_one_liquid_is_converted_to_a_head_of_another(unit, head, expected, tmp_path):
    course = course_with(tmp_path, pipe=PIPE)
    assert outcome(PIPE_SHEET.format("cm of Hg", unit, 4.3, head), course) == expected


def test_a_reading_of_another_liquid_than_the_rigs_goes_to_a_person(tmp_path):
    result = marked(PIPE_SHEET.format("cm of water", "m", 4.3, 0.5418), course_with(tmp_path, pipe=PIPE))
    assert result.status == "needs_review"
    assert "should be a column of mercury" in result.problems[0]


# Air at 39.6 °C has 1.129 kg/m³, so 60 mm of water is 0.06 × (1000/1.129 − 1) = 53.1 m of air.
TUBE = (
    "Forced convection\nRun|Manometer reading (mm of water)|t1|t2|t3|t4|t5|t6|t7|Head of air (m)\n"
    "1|60|32|88|90|93|97|99|47.2|53.1"
)
WATER = "rig: {manometer_density: 1000 kg/m3}\n"
LISTED = "headings: {h_Hg: [Manometer reading]}\n"


@pytest.mark.parametrize(
    "file",
    [
        f"experiment: forced_convection\n{WATER}",
        f"experiment: forced_convection\n{WATER}{LISTED}",
        "id: forced_convection\nrig: {manometer_density: {value: 1000 kg/m3}}\n"
        "readings: {h_Hg: {symbol: h_w, unit: mm of water}}",
    ],
)
def test_a_course_may_fill_the_manuals_mercury_manometer_with_water(file, tmp_path):
    status, faults = outcome(TUBE, course_with(tmp_path, tube=file))
    assert (status, "h_a" in faults) == ("graded", False)


def test_a_water_manometer_on_a_mercury_rig_goes_to_a_person_even_under_a_listed_heading(tmp_path):
    listing = course_with(tmp_path, tube=f"experiment: forced_convection\n{LISTED}")
    assert "h_Hg" in submission(TUBE, course=listing).attempts[0].trials[0].readings
    assert [outcome(TUBE, course)[0] for course in (listing, load_course())] == ["needs_review"] * 2


INCLINE = """
format: 1
id: incline
title: Friction on an inclined plane
readings:
  theta: {{label: angle of repose, symbol: θ{unit}}}
steps:
  mu: {{label: coefficient of friction, symbol: μ, formula: tan({angle}), asked: true}}
"""


# tan 30° = 0.5774
@pytest.mark.parametrize(
    ("heading", "angle"), [("θ (degrees)", 30), ("θ°", 30), ("θ", "30°"), ("θ", 30), ("θ (rad)", 0.5236)]
)
def test_degrees_are_an_angle_where_one_is_expected(heading, angle, tmp_path):
    course = course_with(tmp_path, incline=INCLINE.format(unit=", unit: degrees", angle="theta"))
    assert outcome(f"Friction on an inclined plane\nTrial|{heading}|μ\n1|{angle}|0.5774", course) == RIGHT


def test_an_angle_that_is_declared_as_a_plain_number_is_left_as_it_is(tmp_path):
    course = course_with(tmp_path, incline=INCLINE.format(unit="", angle="theta * pi / 180"))
    text = "Friction on an inclined plane\nTrial|Angle of repose θ ({})|μ\n1|30|0.5774"
    assert outcome(text.format("degrees"), course) == RIGHT
    assert marked(text.format("mm"), course).problems[0].endswith("It was read as a plain number.")


BRAKE = """
format: 1
id: brake
title: Brake test
readings:
  N: {label: speed, unit: rpm}
  F: {label: load, unit: N}
  H: {label: arm, unit: m}
steps:
  T: {label: torque, unit: N·m, formula: F * H, asked: true}
  P: {label: brake power, unit: kW, formula: 2 * pi * N * T, asked: true}
"""


# 2π × 1500/60 × 50 = 7854 W
@pytest.mark.parametrize(
    "headings",
    ["N|F|H|T|P", "Speed (N)|Load (N)|Arm (H)|Torque (T)|Power (P)", "N (rpm)|F (N)|H (m)|T (N m)|P (kW)"],
)
def test_a_letter_is_a_unit_only_of_a_quantity_that_it_fits(headings, tmp_path):
    text = f"Brake test\nTrial|{headings}\n1|1500|100|0.5|50|7.854\n2|750|200|0.5|100|7.854"
    assert outcome(text, course_with(tmp_path, brake=BRAKE)) == RIGHT
