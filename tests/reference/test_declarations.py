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
        ("V / I", "R", 9, "earlier step"),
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


def test_a_variant_changes_only_what_it_gives(tmp_path):
    variant = "id: long_pipe\nextends: lagged_pipe_sawdust\nrig:\n  L: {value: 1 m}\n"
    # 50 × ln(75/45) / (2π × 1 × 100)
    assert solve(declare(tmp_path, variant), {"Q": 50, "T1": 140, "T4": 40})["k"] == approx(
        0.040650, rel=1e-4
    )
