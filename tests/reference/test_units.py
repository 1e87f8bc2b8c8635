import re
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import constants

from reference.known_units import SECOND_MEANINGS, UNITS
from reference.properties import lookup
from reference.quantities import Quantity
from reference.units import declared_unit, parse_unit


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


def quantity(unit):
    return Quantity(id="x", label="", symbol="", unit=declared_unit(unit))


# NIST Special Publication 811, appendix B.8.
@pytest.mark.parametrize(
    ("spelling", "si", "factor"),
    [
        ("GPa", "N/m²", 1e9),
        ("kgf", "kg·m/s²", 9.80665),
        ("kgf/cm²", "Pa", 9.80665e4),
        ("dyne", "N", 1e-5),
        ("lbf", "N", 4.448222),
        ("torr", "Pa", 133.3224),
        ("psi", "Pa", 6894.757),
        ("hp", "W", 745.6999),
        ("kWh", "J", 3.6e6),
        ("kVA", "W", 1e3),
        ("poise", "Pa·s", 0.1),
        ("stokes", "m²/s", 1e-4),
        ("tonne", "kg", 1e3),
        ("degrees", "rad", 1.745329e-2),
        ("°/s", "rad/s", 1.745329e-2),
        ("rpm", "Hz", 1 / 60),
        ("µΩ", "V/A", 1e-6),
        ("k ohm", "V/A", 1e3),
        ("uF", "A·s/V", 1e-6),
        ("mH", "V·s/A", 1e-3),
        ("T", "V·s/m²", 1),
        ("mC", "A·s", 1e-3),
        ("S", "A/V", 1),
        ("mM", "mol/m³", 1),
        ("g/mol", "kg/mol", 1e-3),
        ("ppm", "", 1e-6),
        ("ms", "s", 1e-3),
        # A prefix does not take the place of a product, nor a product that of a prefix.
        ("kg/ms", "Pa·s", 1),
        ("ms-1", "m/s", 1),
        ("W/mC", "W/(m·K)", 1),
        ("W/Km", "W/(m·K)", 1),
        ("Nm", "J", 1),
        ("Nmm", "J", 1e-3),
        ("Kg", "kg", 1),
        ("KW", "W", 1e3),
        ("LPH", "m³/s", 1e-3 / 3600),
    ],
)
def test_a_declared_unit_has_its_published_size(spelling, si, factor):
    unit = declared_unit(spelling)
    assert (unit.dimension, unit.scale) == (declared_unit(si).dimension, approx(factor))


@pytest.mark.parametrize(
    ("declared", "written", "size"),
    [
        *(("W", "MW", 1e6), ("W", "mW", 1e-3), ("W/m²", "MW/m2", 1e6), ("W/(m·K)", "MW/mk", 1e6)),
        *(("Pa", "mPa", 1e-3), ("Pa", "MPa", 1e6), ("Pa", "Mpa", 1e6), ("Ω", "mΩ", 1e-3), ("Ω", "MΩ", 1e6)),
        *(("kg", "Mg", 1e3), ("kg", "mg", 1e-6), ("Hz", "mHz", 1e-3), ("Hz", "MHz", 1e6)),
        *(("m", "MM", 1e-3), ("m", "Mm", 1e-3), ("m³", "ML", 1e-6), ("A", "MA", 1e-3)),
    ],
)
def test_a_capital_is_never_forgiven_into_another_prefix(declared, written, size):
    assert quantity(declared).amount(f"1 {written}") == approx(size)


@pytest.mark.parametrize(
    ("declared", "written", "number"),
    [
        ("Pa", "1 mm of Hg", 133.3224),
        ("Pa", "1 cm of water", 98.0638 / 0.999972),  # the table's water is at 4 °C
        ("Pa", "1 kg/cm²", 9.80665e4),
        ("kg/cm²", "2 kgf/cm²", 2),
        ("kg/cm²", "98.0665 kPa", 1),
        ("mm of water", "1 mm Hg", 13.5951),
        ("mm of Hg", "1 atm", 760),
        ("rad/s", "1 rpm", 0.1047198),
        ("rev", "90°", 0.25),
        ("µF", "1 F", 1e6),
        ("mol/L", "0.1 N", 0.1),
        ("mg/L", "5 ppm", 5),
        ("ppm", "5 mg/L", 5),
        ("°C", "20 deg", 20),
    ],
)
def test_a_spelling_with_two_meanings_takes_the_one_that_is_expected(declared, written, number):
    expected = quantity(declared)
    assert expected.outside(expected.amount(written)) == approx(number, rel=1e-5)


@pytest.mark.parametrize("symbol", ["T", "H", "S", "M", "P", "St", "Pr", "Nu", "Ra", "Ts", "UA/C", "L/kA"])
def test_a_symbol_is_no_unit_where_none_is_expected(symbol):
    assert parse_unit(symbol) is None


@pytest.mark.parametrize(
    ("text", "advice"), [("N/pascl", "pascal"), ("mpa", "mPa or MPa"), ("qq", "units.md")]
)
def test_a_unit_that_cannot_be_declared_brings_advice(text, advice):
    with pytest.raises(ValueError, match=advice):
        declared_unit(text)


def test_the_page_of_units_lists_them_all():
    page = (Path(__file__).parents[2] / "docs" / "units.md").read_text("utf-8")
    rows = [known for table in (UNITS, SECOND_MEANINGS) for units in table.values() for known in units]
    listed = set(re.findall(r"[^\s,|`()]+", page))
    assert [one for one in rows if listed.isdisjoint(f"{one.symbols} {one.words}".split())] == []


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


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("kgf", "kgf"), ("lbf", "lbf"), ("dyne", "dyne"), ("torr", "torr"), ("psi", "psi"), ("atm", "atm"),
        ("cal", "calorie_IT"), ("Btu", "Btu_IT"), ("erg", "erg"), ("eV", "eV"), ("hp", "hp"),
        ("gal", "gallon"), ("lb", "lb"), ("tonne", "metric_ton"), ("Å", "angstrom"), ("micron", "micron"),
    ],
)  # fmt: skip
def test_a_factor_agrees_with_scipys_table(text, name):
    assert parse_unit(text).scale == pytest.approx(getattr(constants, name), rel=1e-6)
