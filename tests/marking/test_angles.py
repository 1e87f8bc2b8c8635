"""Degrees and radians mixed up."""

import pytest

from tests.marking.other_subjects import on_the_blank_sheet

RAMP = """
id: ramp
title: Friction on a ramp
readings:
  theta: {label: angle of the ramp, symbol: θ, unit: deg}
  r: {label: radius of the arc, unit: m}
steps:
  mu: {label: coefficient of friction, formula: tan(theta), asked: true}
  s: {label: length of the arc, unit: m, formula: r * theta, asked: true}
"""
WORK = {"theta": [20, 26, 32], "r": [2, 2, 2], "mu": [0.364, 0.4877, 0.6249], "s": [0.698, 0.9076, 1.117]}


def test_right_work_with_angles_gets_full_marks(tmp_path):
    assert on_the_blank_sheet(tmp_path, RAMP, WORK).score == 10


@pytest.mark.parametrize(("step", "values"), [("mu", [2.237, 1.179, 0.661]), ("s", [40, 52, 64])])
def test_an_angle_left_in_degrees_is_named(tmp_path, step, values):
    slip = on_the_blank_sheet(tmp_path, RAMP, WORK | {step: values}).slips(step)[0]
    assert slip.cause == "You left θ in degrees; the formula needs it in radians."
