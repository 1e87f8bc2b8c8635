import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from reference.properties import lookup
from reference.quantities import Quantity
from reference.units import parse_unit


@pytest.mark.parametrize(
    ("spelling", "si", "factor"),
    [
        *((text, "W/(m·K)", 1) for text in ["W/mK", "w/mk", "W/m°C", "W/m0C", "W/m-K", "Wm-1K-1", "W/m/K"]),
        *(
            (text, "W/(m²·K)", 1)
            for text in ["W/m2 °C", "W/m²K", "W/(m^2.K)", "W m⁻² K⁻¹", "W/m²⁰C", "W/sq.m K"]
        ),
        ("Btu/hr-ft-°F", "W/(m·K)", 1.730735),
        ("×10⁻⁸ W/m²K⁴", "W/(m²·K⁴)", 1e-8),
        ("W * 10^-3", "W", 1e-3),
        ("KW", "W", 1e3),
        ("KJ/kgK", "J/(kg·K)", 1e3),
        ("lpm", "m³/s", 1 / 60_000),
        ("cc/min", "m³/s", 1e-6 / 60),
        ("gpm", "m³/s", 6.30902e-5),
        ("Kg/sec", "kg/s", 1),
        ("gm", "kg", 1e-3),
        ("inches", "m", 0.0254),
        ("mm of Hg", "m", 1e-3),
        ("Ns/m2", "Pa·s", 1),
        ("K^-1", "1/K", 1),
        ("°C/W", "K/W", 1),
    ],
)
def test_a_lab_spelling_is_read_as_the_lab_means_it(spelling, si, factor):
    dimension = parse_unit(si).dimension
    unit = parse_unit(spelling, dimension)
    assert (unit.dimension, unit.scale) == (dimension, approx(factor))


@pytest.mark.parametrize("spelling", ["°C", "C", "0C", "oC", "deg C", "℃", "˚C", "°С", "degrees Celsius"])
def test_degrees_celsius_in_any_spelling(spelling):
    assert parse_unit(spelling).zero == 273.15


@pytest.mark.parametrize("word", ["exp", "mass", "avg", "of", "inner", "W/"])
def test_a_word_is_not_a_unit(word):
    assert parse_unit(word) is None


def test_a_temperature_difference_has_no_offset():
    level, difference = (
        Quantity(id="T", label="", symbol="", unit=parse_unit("°C"), difference=d) for d in (False, True)
    )
    assert level.amount("50 °F") == approx(10)
    assert difference.amount("18 °F") == approx(10)
    assert difference.amount("10 K") == approx(10)


@given(st.text() | st.text("WmKkg/()^-·²⁻¹°C012 x", max_size=30))
def test_any_text_is_a_unit_or_none(text):
    unit = parse_unit(text, parse_unit("W/mK").dimension)
    assert unit is None or unit.scale > 0


@pytest.mark.parametrize(
    ("name", "celsius", "handbook"),
    # Incropera and DeWitt, tables A.4 and A.6.
    [
        ("air_conductivity", 76.85, 0.0300),
        ("air_viscosity", 76.85, 208.2e-7),
        ("air_prandtl", 76.85, 0.700),
        ("air_cp", 126.85, 1014),
        ("water_conductivity", 26.85, 0.613),
        ("water_viscosity", 26.85, 855e-6),
        ("water_density", 26.85, 997),
    ],
)
def test_the_property_tables_agree_with_a_handbook(name, celsius, handbook):
    assert lookup(name)(celsius) == approx(handbook, rel=0.01)
