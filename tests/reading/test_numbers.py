import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from grader.reading.text.numbers import Number, decimal_mark, is_blank, parse_number


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("72", 72),
        (" +72.50 ", 72.5),
        (".5", 0.5),
        ("72.", 72),
        ("0,52", 0.52),
        ("0,250", 0.25),
        ("1234,567", 1234.567),
        ("1.250", 1.25),
        ("1,250.5", 1250.5),
        ("1.250,5", 1250.5),
        ("1,250,000", 1_250_000),
        ("1.250.000", 1_250_000),
        ("12,50,000", 1_250_000),
        ("1 250 000,5", 1_250_000.5),
        ("1\u202f250", 1250),
        ("1'250.5", 1250.5),
        ("−3.2", -3.2),
        ("– 3.2", -3.2),
        ("\u00a03.2\u200b", 3.2),
        ("－７２．５", -72.5),
        ("'0.15", 0.15),
        ("1.2E+3", 1200),
        ("1,250E+03", 1250),
        ("1.2 e−3", 0.0012),
        ("5.67 x 10^-8", 5.67e-8),
        ("5.67×10⁻⁸", 5.67e-8),
        ("5,67 · 10^(−8)", 5.67e-8),
        ("5.67 X 10^{-8}", 5.67e-8),
        (r"5.67 \times 10^{-8}", 5.67e-8),
        ("5.67 x 10-8", 5.67e-8),
        ("18.63*10^-6", 18.63e-6),
        ("18.63*10**-6", 18.63e-6),
        ("2.1 × 10¹⁰", 2.1e10),
        ("10^5", 1e5),
        ("10⁻³", 0.001),
        ("k = 0.15", 0.15),
        ("=0.15", 0.15),
        ("≈ 0.15", 0.15),
        ("~0.15", 0.15),
        ("approx. 0.15", 0.15),
        ("0.15 ± 0.01", 0.15),
        ("0.15 +/- 5%", 0.15),
        ("Ti = (85.1 + 85.3) / 2 = 85.2", 85.2),
        ("Ti = AVERAGE(85.1, 85.3) = 85.2", 85.2),
    ],
)
def test_a_number_is_read_however_it_is_typed(text, value):
    assert parse_number(text) == Number(value, "", None)


@pytest.mark.parametrize(
    ("text", "value", "unit"),
    [
        ("72°C", 72, "°C"),
        ("72 ℃", 72, "℃"),
        ("72 0C", 72, "0C"),
        ("72⁰C", 72, "⁰C"),
        ("100⁰C", 100, "⁰C"),
        ("10⁰C", 10, "⁰C"),
        ("72 deg C", 72, "deg C"),
        ("0,52A", 0.52, "A"),
        ("12.5%", 12.5, "%"),
        ("0.1537 W/mK", 0.1537, "W/mK"),
        ("8.4 W/m2 °C", 8.4, "W/m2 °C"),
        ("8.4 W/m20C", 8.4, "W/m20C"),
        ("8.4 W m-2 K-1", 8.4, "W m-2 K-1"),
        ("8.4 (W/m²K)", 8.4, "(W/m²K)"),
        ("5.67e-8 W/(m^2.K^4)", 5.67e-8, "W/(m^2.K^4)"),
        ("1.6 x 10^-5 m²/s", 1.6e-5, "m²/s"),
        ("0.0031 1/K", 0.0031, "1/K"),
        ("0.0031/K", 0.0031, "/K"),
        ("12 cm of H2O", 12, "cm of H2O"),
        ("30 sec.", 30, "sec"),
        ("60 x 0.52 = 31.2 W", 31.2, "W"),
        ("0.15 ± 0.01 W/mK", 0.15, "W/mK"),
        ("0.15 W/mK ± 0.01 W/mK", 0.15, "W/mK"),
        ("(0.15 ± 0.01) W/mK", 0.15, "W/mK"),
        ("(5.6 ± 0.2) × 10^-8 W/m2K4", 5.6e-8, "W/m2K4"),
        ("5.6 ± 0.2 × 10^-8", 5.6e-8, ""),
        ("45 ± 2 %", 45, ""),
    ],
)
def test_a_unit_in_the_cell_is_kept_as_typed(text, value, unit):
    assert parse_number(text) == Number(value, unit, None)


@pytest.mark.parametrize(
    "text",
    [
        *("", "-", "T1", "1/K", "2. Average k", "1) Aim", "1st trial", "Trial 2", "3 - Results", "1/T (1/K)"),
        *("2026-01-31", "31/01/2026", "31.01.2026", "31 Jan 2026", "31-Jan", "5 March", "00:01:30", "10 am"),
        *("60 x 0.52", "60*0.52", "1/2", "20-25", "1,2,3", "85.1 85.3", "2 min 30 s", "> 5", "<= 5", "2 x"),
        *(
            "Area (d = 25 mm)",
            "A = 2πrL",
            "Nu = 0.59 Ra^0.25",
            "V = 60 V, I = 0.52 A",
            "V = 60 V  I = 0.52 A",
        ),
        *("nan", "inf", "1e999", "10^999", "1_000", "3 readings were taken once the rig was steady"),
    ],
)
def test_headings_dates_and_prose_are_not_numbers(text):
    assert parse_number(text) is None


def test_an_ambiguous_number_gives_both_meanings_until_the_mark_is_known():
    assert parse_number("1,250 W") == Number(1250, "W", 1.25)
    assert parse_number("-1,250") == Number(-1250, "", -1.25)
    assert parse_number("1,250", ",") == Number(1.25, "", None)
    assert parse_number("1,250", ".") == Number(1250, "", None)
    assert parse_number("1.250", ",") == Number(1250, "", None)


def test_the_sheets_mark_does_not_overrule_a_number_that_is_clear():
    assert parse_number("0.52", ",").value == 0.52
    assert parse_number("0,52", ".").value == 0.52


@pytest.mark.parametrize(
    ("texts", "mark"),
    [
        (["1,250", "0,52 A", "Trial 1.2"], ","),
        (["1,250", "0.52"], "."),
        (["1,250,000"], "."),
        (["1,250", "60", "31.01.2026"], None),
        (["0,52", "0.61"], None),
        (["2.1", "0,52", "0,61", "85,3"], ","),
    ],
)
def test_the_rest_of_the_sheet_settles_the_decimal_mark(texts, mark):
    assert decimal_mark(texts) == mark


def test_dashes_and_not_applicable_are_blank():
    assert all(map(is_blank, ["", " \u00a0", "-", "---", "—", "'-", "n/a", "N.A.", "NA", "nil"]))
    assert not any(map(is_blank, ["0", "-1", "Nu", "A", "#N/A"]))


@given(
    st.floats(allow_nan=False, allow_infinity=False),
    st.sampled_from(".,"),
    st.sampled_from(["", "W/mK", "°C"]),
)
def test_any_float_survives_being_typed(value, mark, unit):
    assert parse_number(f"{value!r} {unit}".replace(".", mark), mark) == Number(value, unit, None)


@given(st.text() | st.lists(st.sampled_from([*"0129.,'eEx*^-−+±=()% /⁻⁸２٣W", "10", "000"])).map("".join))
def test_any_text_gives_a_finite_number_or_none(text):
    number = parse_number(text)
    assert number is None or (math.isfinite(number.value) and math.isfinite(number.other or 0))
    assert decimal_mark([text]) in (".", ",", None)
    assert not (number and is_blank(text))


def test_very_long_text_is_not_a_number():
    assert parse_number("1" * 1_000_000) is None
