import math
import re

import pytest
from scipy import optimize, special

import reference
from grader.reports import render_html
from reference.errors import DeclarationError
from reference.formulas import parse_formula
from reference.series import Series
from rubrics.description import describe
from tests.marking.other_subjects import on_the_blank_sheet
from tests.reports.own_course import course_with


def value(text, **values):
    return parse_formula(text).evaluate(values)


@pytest.mark.parametrize("name", ["J0", "J1", "I0", "I1", "K0", "K1"])
def test_the_bessel_functions_agree_with_scipy(name):
    for x in (0.001, 0.1, 1, 2.4, 5, 17.3, 60):
        expected = getattr(special, name.lower())(x)
        assert value(f"{name}(x)", x=x) == pytest.approx(expected, rel=1e-8, abs=1e-12 * (name[0] == "J"))


@pytest.mark.parametrize("biot", [1e-4, 0.1, 1, 10, 1000])
def test_a_root_agrees_with_scipy(biot):
    expected = optimize.brentq(lambda x: x * special.j1(x) - biot * special.j0(x), 0, 2.4048)
    assert value("root(x * J1(x) / J0(x) - Bi, 0, 2.4048)", Bi=biot) == pytest.approx(expected, rel=1e-6)
    expected = optimize.brentq(lambda x: x * math.sin(x) - biot * math.cos(x), 0, math.pi / 2)
    assert value("root(x * tan(x) - Bi, 0, pi / 2)", Bi=biot) == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize("text", ["root(x^2 + 1, 0, 5)", "root(tan(x), 1, 2)"])
def test_there_is_no_root_where_nothing_passes_through_zero(text):
    with pytest.raises(ValueError):
        value(text)


def test_a_series_has_a_root_at_each_time_and_a_gap_where_there_is_none():
    first, second, third = value("root(x^2 - y, 0, 5)", y=Series([4, 100, 9]))
    assert (first, third, math.isnan(second)) == (pytest.approx(2), pytest.approx(3), True)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("steam_temperature(101325)", 99.97),
        ("steam_temperature(297458)", 133.2),
        ("steam_pressure(50)", 12352),
        ("steam_latent_heat(100)", 2256e3),
        ("steam_latent_heat(133.2)", 2164e3),
        ("steam_density(100)", 0.598),
        ("steam_surface_tension(100)", 0.0589),
        ("water_density(100)", 958.3),
        ("water_viscosity(100)", 282e-6),
        ("water_density(150)", 917.0),
    ],
)
def test_water_and_steam_agree_with_a_steam_table(text, expected):
    assert value(text) == pytest.approx(expected, rel=2e-3)


OIL = """
id: oil
title: Oil in a bearing
readings:
  T: {like: temperature, label: oil temperature}
  speed: {label: surface speed, symbol: u, unit: m/s}
rig:
  gap: {value: 0.1 mm, unit: mm, label: clearance, symbol: c}
tables:
  oil: {x: °C, y: mPa·s, rows: [[60, 70], [20, 800], [40, 210]]}
steps:
  mu: {label: viscosity, symbol: μ, unit: mPa·s, formula: "lookup(oil, T)", asked: true}
  k: {label: conductivity of water, unit: W/(m·K), formula: water_conductivity(T)}
  tau: {label: shear stress, symbol: τ, unit: Pa, formula: mu * speed / gap, asked: true}
"""


def test_a_declared_table_is_interpolated_in_its_own_units(tmp_path):
    (path := tmp_path / "oil.yaml").write_text(OIL, "utf-8")
    assert reference.solve(path, {"T": 50, "speed": 1})["tau"] == pytest.approx(1400)
    with pytest.raises(ValueError, match="The table for oil covers 20 to 60 °C"):
        reference.solve(path, {"T": 70})


def test_a_step_that_is_looked_up_takes_a_handbooks_tolerance(tmp_path):
    # At 50 °C the tables give 140 mPa·s and 0.641 W/(m·K).
    trials = {"T": [50, 50], "speed": [1, 2], "mu": [142, 170], "k": [0.654, 0.7], "tau": [1420, 3400]}
    marked = on_the_blank_sheet(tmp_path, OIL, trials)
    assert marked.verdicts("mu") == marked.verdicts("k") == ["correct", "wrong"]
    course = course_with(tmp_path)
    assert "(oil at T)" in describe(course.rubrics["oil"])
    assert "1420" in render_html(marked.result, course)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("lookup(oil, T)", "lookup(oyl, T)", "Did you mean 'oil'?"),
        ("lookup(oil, T)", "lookup(oil, speed)", "takes a temperature in °C"),
        ("[40, 210]", "[20, 210]", "each with another number"),
        ("[40, 210]", "[40, thick]", "should be a number"),
        ("water_conductivity(T)", "'root(2 - T, 0, 1)'", "finds the x"),
        ("water_conductivity(T)", "'root(x * gap - speed, 0, 1)'", "dimensions do not agree"),
        ("water_conductivity(T)", "steam_temperature(T)", "takes"),
    ],
)
def test_a_mistake_with_a_table_or_a_root_is_refused(tmp_path, old, new, message):
    with pytest.raises(DeclarationError, match=re.escape(message)):
        course_with(tmp_path, oil=OIL.replace(old, new))
