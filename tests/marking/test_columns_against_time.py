"""Steps that have a value at each time."""

import pytest
from pytest import approx

from tests.marking.other_subjects import on_the_blank_sheet

DISCHARGE = """
id: discharge
title: Discharge of a capacitor
rig:
  R1: {value: 2000 Ω, unit: Ω, label: first resistor}
  R2: {value: 3000 Ω, unit: Ω, label: second resistor}
times: 0, 10, 20, 30 s
readings:
  time: {label: time, unit: s, series: true}
  V: {label: capacitor voltage, unit: V, series: true}
steps:
  R: {label: total resistance, unit: Ω, formula: R1 + R2, asked: true}
  I: {label: current, unit: mA, formula: V / R, series: true, asked: true}
  y: {label: logarithm of the ratio, formula: ln(first(V) / V), series: true, asked: true}
  tau: {label: time constant, unit: s, formula: "1 / slope(y, time)", asked: true}
"""
# The voltage halves every 10 s, so τ = 10 / ln 2.
WORK = {"V": [8, 4, 2, 1], "R": 5000, "I": [1.6, 0.8, 0.4, 0.2], "y": [0, 0.693, 1.386, 2.079], "tau": 14.43}


def discharge(folder, **changes):
    return on_the_blank_sheet(folder, DISCHARGE, {name: [value] for name, value in (WORK | changes).items()})


def test_right_columns_earn_their_points(tmp_path):
    marked = discharge(tmp_path)
    assert (marked.result.all_right, marked.score) == (True, 10)


def test_a_wrong_column_that_may_be_given_once_is_judged_in_its_own_trial(tmp_path):
    declared = DISCHARGE.replace("V / R, series: true", "V / R, series: true, once: true")
    work = {name: [value, value] for name, value in WORK.items()} | {"I": [[2, 1, 0.5, 0.25]]}
    assert on_the_blank_sheet(tmp_path, declared, work).verdicts("I")[0] == "wrong"


def test_a_column_that_is_left_blank_is_missing(tmp_path):
    marked = discharge(tmp_path, I=None)
    assert (marked.verdicts("I"), marked.score) == (["missing"], 7.5)


def test_a_column_carries_an_earlier_mistake(tmp_path):
    marked = discharge(tmp_path, R=1000, I=[8, 4, 2, 1])
    assert (marked.verdicts("I"), marked.score) == (["carried"], 7.5)


def test_a_result_carries_a_wrong_column(tmp_path):
    marked = discharge(tmp_path, y=[0, 0.301, 0.602, 0.903], tau=33.22)
    assert (marked.verdicts("y"), marked.verdicts("tau")) == (["wrong"], ["carried"])
    assert marked.score == approx(7.5)


def test_a_column_that_is_mostly_blank_is_missing(tmp_path):
    work = {"V": [[8, 4, 2, 1, 0.5]], "R": [5000], "I": [[1.6, 0.8, None, None, None]]}
    marked = on_the_blank_sheet(tmp_path, DISCHARGE.replace("30 s", "30, 40 s"), work)
    assert (marked.verdicts("I"), marked.score) == (["missing"], 2.5)
    assert "only 2 of the 5 times" in marked.items("I")[0].note
    assert discharge(tmp_path, I=[1.6, 0.8, None, None]).score == 10


@pytest.mark.parametrize(
    ("step", "column", "kind"),
    [
        ("y", [0, 0.301, 0.602, 0.903], "log_base"),
        ("y", [0, -0.693, -1.386, -2.079], "sign"),
        ("y", [0, 0.693, 1.836, 2.079], "unexplained"),
        ("y", [0, 0.51, 1.12, 1.44], "unexplained"),
    ],
)
def test_a_slip_that_gives_a_whole_column_is_named(tmp_path, step, column, kind):
    assert discharge(tmp_path, **{step: column}).kinds(step) == [kind]
