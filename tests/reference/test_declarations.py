"""A mistake in an experiment file is refused with its line."""

import pytest
from pytest import approx

from reference import DeclarationError, solve

OHM = """\
id: ohm
readings:
  V: {like: voltage}
  I: {like: current}
  T: {like: temperature}
steps:
  R:
    unit: ohm
    formula: V / I
"""


def declare(tmp_path, text):
    path = tmp_path / "ohm.yaml"
    path.write_text(text, encoding="utf-8")
    return path


def test_an_experiment_file_is_solved_from_its_path(tmp_path):
    assert solve(declare(tmp_path, OHM), {"V": 12, "I": "500 mA"}) == {"R": approx(24)}


@pytest.mark.parametrize(
    ("right", "wrong", "line", "message"),
    [
        ("V / I", "V * I", 9, "dimensions do not agree"),
        ("V / I", "V / I + V", 9, "dimensions do not agree"),
        ("V / I", "V / i", 9, "Did you mean 'I'"),
        ("V / I", "V / (I", 9, "Check its brackets"),
        ("V / I", "V / I * ln(V)", 9, "needs a pure number"),
        ("V / I", "V / I * T^4 / T^4", 9, "kelvin"),
        ("V / I", "sqr(V / I)", 9, "Did you mean 'sqrt'"),
        ("V / I", "R", 9, "from itself"),
        ("V / I", "=V / I", 9, "only what follows the ="),
        ("V / I", "AVERAGE(V / I)", 9, r"write mean\( \)"),
        ("V / I", "V / 0.25", 9, "If 0.25 has a unit, declare it"),
        ("V / I", '"[V, V] / I"', 9, "gives several values"),
        ("V / I", "first(V) / I", 9, "needs several values"),
        ("V / I", "V / I\n    series: true", 9, "gives one value"),
        ("V / I", "V / I\n    points: 2", 10, "points go in a rubric"),
        ("  R:", "  lambda:", 7, "call it lambda_1"),
        ("like: current", "like: current, unit:A", 4, "space after its colon"),
        ("{like: current}", "{optional}", 4, "needs a colon and a value"),
        ("id: ohm", "id: Ohm's law", 1, "with no spaces"),
        ("id: ohm", "title: ohm", 1, "such as `id:"),
        ("id: ohm", "id: ohm\nrig: {L: 38 mm}", 2, "such as {value: 38 mm}"),
        ("id: ohm", "id: ohm\nrig: {L: {value: 38 mm}}", 2, "`unit: mm`"),
        ("id: ohm", "id: ohm\nrig: {L: {value: 12,5 mm, unit: mm}}", 2, "'12,5 mm' is not a value"),
        ("V / I", "V.real", 9, "cannot be used"),
        ("V / I", "__import__('os')", 9, "no function"),
        ("formula:", "formulae:", 9, "Did you mean 'formula'"),
        ("unit: ohm", "unit: furlongs", 8, "not a unit"),
        ("like: current", "like: curent", 4, "Did you mean 'current'"),
        ("  T:", "  V:", 5, "also on line 3"),
        ("  T:", "\tT:", 5, "spaces, not tabs"),
        ("id: ohm", "id: ohm\nformat: 2", 2, "later heatlab-grader"),
        ("id: ohm", "id: ohm\nextends: pinfin", 2, "Did you mean 'pin_fin'"),
    ],
)
def test_a_mistake_is_refused_with_its_line(tmp_path, right, wrong, line, message):
    with pytest.raises(DeclarationError, match=message) as refusal:
        solve(declare(tmp_path, OHM.replace(right, wrong)), {})
    assert f"ohm.yaml, line {line}:" in str(refusal.value)


def test_a_comma_inside_braces_needs_no_quotes(tmp_path):
    text = """\
id: plate
rig:
  x: {value: 0, 10, 30 mm, unit: mm}
readings:
  T1..T3: {like: thermocouple}
groups:
  hot: {members: T1, T3, label: hot face, top}
steps:
  Th: {formula: mean(hot), unit: °C}
  low: {unit: °C, formula: min(T1, T2, T3), label: }
  far: {unit: mm, formula: last(x)}
"""
    solved = solve(declare(tmp_path, text), {"T1": 60, "T2": 20, "T3": 70})
    assert solved == approx({"Th": 65, "low": 20, "far": 30})


def test_a_formula_may_be_typed_as_it_is_printed(tmp_path):
    path = declare(tmp_path, OHM.replace("V / I", "(3·V² – V²) ÷ (2 × V × I)"))
    assert solve(path, {"V": 12, "I": 0.5}) == {"R": approx(24)}


def test_a_step_may_use_one_that_is_declared_after_it(tmp_path):
    path = declare(tmp_path, OHM.replace("V / I", "P / I^2") + "  P: {unit: W, formula: V * I}\n")
    assert list(solve(path, {"V": 12, "I": 0.5}).items()) == [("P", approx(6)), ("R", approx(24))]


def test_a_formula_takes_the_place_of_a_shared_value(tmp_path):
    path = declare(tmp_path, OHM + "  rho: {like: water_density, formula: water_density(T)}\n")
    # Steam tables give 1.017 L/kg at 60 °C.
    assert solve(path, {"T": 60})["rho"] == approx(983.2, rel=1e-3)


def test_an_inverse_function_gives_radians(tmp_path):
    path = declare(tmp_path, OHM + "  angle: {formula: atan(V / V) + asin(0.5) + acos(1)}\n")
    assert solve(path, {"V": 1})["angle"] == approx(0.7854 + 0.5236, rel=1e-4)
