"""Each wrong number is the right one times a factor worked by hand."""

import math
from pathlib import Path

import pytest

from grader.marking.findings import findings
from rubrics import load_course
from tests.marking.other_subjects import TITRATION, on_the_blank_sheet
from tests.marking.sheets import SAW_DUST, K, mark, rows, saw_dust, scaled

COURSE = Path(__file__).parents[2] / "docs" / "examples" / "course"
DROPS = [33, 48, 61]


def each(factors):
    return [float(f"{k * factor:.4g}") for k, factor in zip(K, factors, strict=True)]


@pytest.mark.parametrize(
    ("factors", "kind", "words"),
    [
        ([1 / math.log(10)] * 3, "log_base", "log₁₀(r₂/r₁) where the formula needs ln(r₂/r₁)"),
        ([1e-3] * 3, "unit", "left L in mm"),
        ([drop / (drop + 273) for drop in DROPS], "temperature_scale", "added 273"),
        ([math.log(75 / 22.5) / math.log(75 / 45)] * 3, "radius_diameter", "Two slips fit equally well"),
        ([math.pi] * 3, "formula", "left out π"),
        ([(math.pi * 0.5 * drop) ** 2 for drop in DROPS], "formula", "brackets"),
        (
            [drop / ti for drop, ti in zip(DROPS, SAW_DUST["Ti (°C)"], strict=True)],
            "formula",
            "left out a term",
        ),
        ([0.5 / 0.075] * 3, "wrong_input", "diameter of the outer pipe"),
        ([15 / 22.5 / math.log(75 / 45)] * 3, "method", "flat wall"),
        ([-1] * 3, "sign", "wrong way round"),
        ([1e-3 / math.log(10)] * 3, "log_base", "left L in mm"),
    ],
)
def test_a_slip_in_every_trial_is_named_once_in_the_experiments_symbols(factors, kind, words):
    marked = saw_dust({"k (W/mK)": each(factors)})
    assert marked.kinds("k") == [kind] * 3
    assert words in marked.slips("k")[0].message
    assert len(findings(marked.experiment)) == 1


def test_the_message_says_how_far_the_slip_moved_the_result():
    message = saw_dust({"k (W/mK)": scaled(K, 0.4343)}).slips("k")[0].message
    assert "k = 0.06677 W/mK in trial 1, where it should be 0.1537 W/mK: 57% too small" in message


@pytest.mark.parametrize(
    ("written", "kind", "words"),
    [
        (4.536, "transcription", "one place"),
        (43.56, "transcription", "changed places"),
        (31.2, "wrong_input", "trial 1's"),
    ],
)
def test_a_slip_of_the_hand_in_one_trial_is_named(written, kind, words):
    (slip,) = saw_dust({"Q (W)": [31.2, written, 60]}).slips("Q")
    assert (slip.kind, words in slip.message) == (kind, True)


def test_the_commonest_slips_are_believed_in_one_trial_alone():
    assert saw_dust({"k (W/mK)": [0.1537, 0.067]}).kinds("k") == ["log_base"]


def test_a_slip_is_found_in_a_step_that_the_sheet_does_not_show():
    # Ti was the sum over 2, not 3: 108, 137.25 and 163.5.
    marked = saw_dust({"Ti (°C)": None, "k (W/mK)": each([33 / 69, 48 / 93.75, 61 / 115.5])})
    assert "In working out T_i, you divided by 2, but there are 3 values" in marked.slips("k")[0].message


def test_a_number_that_nothing_explains_gets_the_working_instead():
    (slip,) = saw_dust({"k (W/mK)": [0.1537, 0.2219, 0.1599]}).slips("k")
    assert slip.kind == "unexplained"
    assert "45.36 × ln(0.0375/0.0225)/(2 × π × 0.5 × 48) = 0.1537 W/mK" in slip.message


def test_a_slip_in_the_average_is_named():
    marked = saw_dust(below=[["Average k (W/mK)", 0.2337]])
    assert "divided by 2, but there are 3 trials" in marked.slips("k")[0].message


class TestTheCellsOwnFormula:
    def test_it_is_shown_with_quantities_in_place_of_addresses(self):
        marked = saw_dust({"k (W/mK)": ["=I4*LOG10(75/45)/(2*PI()*0.5*(J4-K4))"]})
        assert marked.items("k")[0].formula == "=Q*LOG10(75/45)/(2*PI()*0.5*(T_i-T_o))"
        assert marked.kinds("k") == ["log_base"]

    def test_a_range_that_takes_in_a_stranger_is_named(self):
        (slip,) = saw_dust({"Ti (°C)": ["=AVERAGE(D4:G4)", "=AVERAGE(D5:F5)"]}).slips("Ti")
        assert "takes in T₄" in slip.message

    def test_a_reference_held_on_the_first_trial_is_named(self):
        marked = saw_dust({"Q (W)": [f"=B{row}*$C$4" for row in (4, 5, 6)]})
        assert ["I of trial 1" in slip.message for slip in marked.slips("Q")] == [True, True]

    def test_a_reference_that_slid_off_a_constant_is_named(self):
        formulas = [f"=I{row}*LN(75/45)/(2*PI()*B{row - 4}*(J{row}-K{row}))" for row in (6, 7, 8)]
        marked = saw_dust({"k (W/mK)": formulas}, above=[["L (m)", 0.5], ["d1 (m)", 0.045]])
        assert marked.verdicts("k") == ["correct", "wrong", "wrong"]
        assert all("Write it as $B$2" in slip.message for slip in marked.slips("k"))

    def test_a_mistyped_constant_is_named(self):
        (slip,) = saw_dust({"k (W/mK)": ["=I4*LN(0.078/0.045)/(2*PI()*0.5*(J4-K4))"]}).slips("k")
        assert (slip.kind, "0.078 for d₂" in slip.message) == ("transcription", True)

    def test_an_error_is_a_wrong_answer_with_its_cause_and_earns_nothing_twice(self):
        marked = saw_dust({"Q (W)": ["=B4/N4"], "k (W/mK)": ["=I4*0.004927"]})
        assert "divides by zero. It uses N4" in marked.slips("Q")[0].message
        assert "because Q shows an error" in marked.slips("k")[0].message
        assert marked.score == 2


class TestAnExperimentThatIsNotInTheManual:
    """H = 12.6x; Q_th = 1.26743e-4 × √(2gH)."""

    def venturi(self, changes):
        columns = {
            "x (mm)": [50, 120],
            "Water collected (L)": [10, 10],
            "Time (s)": [23.2, 14.9],
            "H (m)": [0.63, 1.512],
            "Q act (m³/s)": [4.310e-4, 6.711e-4],
            "Q th (m³/s)": [4.456e-4, 6.903e-4],
            "Cd": [0.9673, 0.9722],
        }
        sheet = rows("Venturi meter", columns | changes, below=[["Average Cd", 0.9698]])
        return mark(sheet, load_course(COURSE))

    def test_right_work_gets_full_marks(self):
        assert self.venturi({}).score == 10

    @pytest.mark.parametrize(
        ("heading", "step", "values", "kind", "words"),
        [
            ("H (m)", "H", [630, 1512], "unit", "left x in mm"),
            ("H (m)", "H", [0.68, 1.632], "formula", "left out a term"),
            ("Q act (m³/s)", "Q_act", [0.431, 0.6711], "unit", "left Vol in L"),
            ("Q th (m³/s)", "Q_th", [1.782e-3, 2.761e-3], "radius_diameter", "as a radius"),
            ("Q th (m³/s)", "Q_th", [3.151e-4, 4.881e-4], "formula", "left out 2"),
            ("Cd", "Cd", [1.034, 1.029], "formula", "upside down"),
        ],
    )
    def test_its_slips_are_named_with_no_new_code(self, heading, step, values, kind, words):
        marked = self.venturi({heading: values})
        assert marked.kinds(step) == [kind] * 2
        assert words in marked.slips(step)[0].message

    def test_a_time_series_is_marked_too(self):
        series = [
            ["Time (s)", "T (°C)"],
            *([t, round(25 + 75 * math.exp(-t / 900), 1)] for t in range(0, 660, 60)),
        ]

        def cooling(tau):
            # ρ c_p L_c = 13458.3 J/(m²·K)
            columns = {
                "Ta (°C)": [25],
                "Lc (mm)": [4.167],
                "τ (s)": [tau],
                "h (W/m²K)": [round(13458.3 / tau, 2)],
            }
            return mark(rows("Cooling of a lumped body", columns, below=series), load_course(COURSE))

        assert cooling(900).verdicts("h") == ["correct"]
        assert (cooling(2072).kinds("tau"), cooling(2072).verdicts("h")) == (["log_base"], ["carried"])


def test_one_slip_that_two_rules_find_is_told_once(tmp_path):
    # 0.1 × 20/V₁ for 0.1 × V₁/20.
    titres = {"initial": [0, 0], "final": [18.6, 17], "V1": [18.6, 17], "N2": [0.1075, 0.1176]}
    message = on_the_blank_sheet(tmp_path, TITRATION, titres).slips("N2")[0].message
    assert message.count("You swapped") == 1 and "Two slips" not in message


CONDENSATION = """
id: condensation
title: Film condensation on a vertical tube
rig:
  L: {value: 150 mm, unit: mm, label: length of the tube}
  hfg: {value: 2257 kJ/kg, unit: kJ/kg, label: latent heat}
readings:
  Tsat: {like: temperature, label: steam temperature}
  Tw: {like: temperature, label: wall temperature}
  Tin: {like: temperature, label: water inlet temperature}
steps:
  g: {like: gravity}
  Tf: {label: film temperature, unit: °C, formula: (Tsat + Tw) / 2}
  rho: {label: density, unit: kg/m³, formula: water_density(Tf), estimate: true}
  mu: {label: viscosity, unit: Pa·s, formula: water_viscosity(Tf), estimate: true, tolerance: 5%}
  k: {label: conductivity, unit: W/(m·K), formula: water_conductivity(Tf), estimate: true, tolerance: 3%}
  h:
    label: condensing coefficient
    unit: W/(m²·K)
    formula: 0.943 * (rho^2 * g * hfg * k^3 / (mu * L * (Tsat - Tw)))^0.25
    asked: true
"""


def test_another_coefficient_is_not_put_down_to_a_slip_that_only_comes_near(tmp_path):
    # Nusselt's 0.943 gives 9907, 9257 and 8828. These have about 0.728, which is for a horizontal tube.
    # The viscosity at the inlet temperature would come within 1% of each.
    work = {"Tsat": [100] * 3, "Tw": [88.5, 85.2, 82.4], "Tin": [28] * 3, "h": [7647, 7147, 6814]}
    marked = on_the_blank_sheet(tmp_path, CONDENSATION, work)
    assert marked.kinds("h") == ["unexplained"] * 3
    assert "another correlation or coefficient" in marked.slips("h")[0].message


def test_a_change_taken_as_a_share_of_the_wrong_end_is_named(tmp_path):
    declared = """
id: transformer
title: Regulation of a transformer
rig: {E: {value: 115 V, unit: V, label: no-load voltage}}
readings: {V: {label: load voltage, unit: V}}
steps: {reg: {label: regulation, unit: "%", formula: (E - V) / E, asked: true}}
"""
    # 5/110 and 10/105, for 5/115 and 10/115.
    marked = on_the_blank_sheet(tmp_path, declared, {"V": [110, 105], "reg": [4.55, 9.52]})
    assert marked.slips("reg")[0].cause == "You divided by V, where the formula divides by E."
