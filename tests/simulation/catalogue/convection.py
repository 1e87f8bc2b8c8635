"""Slips in the convection experiments."""

from tests.simulation.labs.convection import FIN_POSITIONS, HEIGHTS, PERIMETER, SECTION
from tests.simulation.slip import always, miscopied, mislabelled, once


def _each_height(edit):
    return {f"h{x}": edit.replace("#", str(x)) for x in HEIGHTS}


def _each_position(edit):
    return {f"T{n}": edit.replace("#", str(x)) for n, x in FIN_POSITIONS.items()}


NATURAL = (
    always("°C in the fourth powers", "temperature_scale", Q_rad=" + KELVIN ->  + 0"),
    always("°C in β", "temperature_scale", beta="1 / tm"),
    always("°C everywhere", "temperature_scale", KELVIN="0"),
    always(
        "the difference to the fourth", "formula", Q_rad="(ts + KELVIN)**4 - (tf + KELVIN)**4 -> (ts - tf)**4"
    ),
    always("the room's radiation left out", "formula", Q_rad="- (tf + KELVIN)**4 -> - 0"),
    always("emissivity left out", "formula", Q_rad="emissivity * SIGMA -> SIGMA"),
    always("0.75 for the emissivity", "transcription unit", emissivity="0.75"),
    always("σ with the wrong power of ten", "transcription unit", SIGMA="SIGMA * 100"),
    always("radiation added", "sign formula", Q_conv="Q + Q_rad"),
    always("radiation not taken off", "wrong_input formula", h_exp="Q_conv -> Q"),
    always("the radius for the diameter everywhere", "radius_diameter", D="D / 2"),
    always("2πDL", "radius_diameter formula", h_exp="pi * D -> 2 * pi * D"),
    always("the diameter left in mm everywhere", "unit", D="D * 1000"),
    always("the section for the surface", "method formula", h_exp="pi * D * L -> pi * D**2 / 4"),
    always("the room's thermocouple in the surface mean", "formula wrong_input", ts="T7 -> T7, T8"),
    always("seven thermocouples divided by 8", "formula", ts="{} * 7 / 8"),
    always("T1 taken for the air", "wrong_input", h_exp="tf -> T1"),
    always("the film temperature for the surface's", "wrong_input", h_exp="ts - tf -> (ts + tf) / 2 - tf"),
    always("half the difference for the film", "formula sign", tm="(ts - tf) / 2"),
    always("the diameter in Grashof", "wrong_input", Gr="L**3 -> D**3"),
    always("the length squared in Grashof", "formula", Gr="L**3 -> L**2"),
    always("ν not squared", "formula", Gr="nu_air(tm)**2 -> nu_air(tm)"),
    always("g left out", "formula", Gr="g * beta -> beta"),
    always("Grashof over Prandtl", "formula", Ra="Gr * -> Gr /"),
    always("one correlation's factor, the other's power", "formula wrong_input method", Nu="0.13 -> 0.59"),
    always("no brackets round the third", "formula", Nu="Ra**(1 / 3) -> Ra / 3"),
    always("the diameter in the Nusselt number", "wrong_input", h_emp="/ L -> / D"),
    always("air's k in mW", "unit", h_emp="k_air(tm) -> k_air(tm) * 1000"),
    always("the local half left out", "formula radius_diameter", **_each_height("/ 2 -> / 1")),
    always("heights left in mm", "unit", **_each_height("L# -> L# * 1000")),
    once("the trial before's surface", "wrong_input", h_exp="ts -> above.ts"),
    once("digits swapped in h3", "transcription", h3="swap_digits({})"),
    mislabelled("h labelled as a conductivity", h_exp="h exp (W/mK)"),
)

FORCED = (
    always("the manometer left in mm", "unit", h_a="h_Hg / 1000 -> h_Hg"),
    always("the manometer read as cm", "unit", h_a="/ 1000 -> / 100"),
    always("water for mercury", "wrong_input", h_a="13600 -> 1000"),
    always("13.6 for mercury's density", "unit formula", h_a="13600 -> 13.6"),
    always("the mercury head in the orifice formula", "wrong_input formula method", Qa="h_a -> h_Hg / 1000"),
    always("Cd left out", "formula", Qa="Cd * pi -> pi"),
    always("no square root", "formula", Qa="sqrt( -> ("),
    always("the 2 left out of 2gh", "formula", Qa="2 * g -> g"),
    always("the tube's bore for the orifice's", "wrong_input", Qa="d_orifice -> d"),
    always("πd² for the orifice", "radius_diameter formula", Qa="**2 / 4 -> **2"),
    always("the velocity in the orifice", "wrong_input method", velocity="d**2 -> d_orifice**2"),
    always("the surface for the section", "method formula", velocity="pi * d**2 / 4 -> pi * d * L"),
    always("air's cp in kJ", "unit", cp_air="1.005"),
    always("water's cp for air's", "wrong_input", cp_air="cp_water"),
    always("wall to air for the air's rise", "wrong_input method", Q="t7 - t1 -> ts - t_bm"),
    always("the air's rise for wall to air", "wrong_input method", h_exp="ts - t_bm -> t7 - t1"),
    always("the section for the surface", "method formula", h_exp="pi * d * L -> pi * d**2 / 4"),
    always("the length in Reynolds", "wrong_input", Re="* d -> * L"),
    always("the length in Reynolds and Nusselt", "wrong_input", Re="* d -> * L", h_emp="/ d -> / L"),
    always("the flow for the velocity", "wrong_input formula", Re="velocity -> Qa"),
    always("0.23 for 0.023", "transcription unit", Nu="0.023 -> 0.23"),
    always("the powers changed over", "formula", Nu="0.023 * Re**0.33 * Pr_air(t_bm)**0.8"),
    always("times 0.8 for the power", "formula", Nu="Re**0.8 -> Re * 0.8"),
    always("the length in the Nusselt number", "wrong_input", h_emp="/ d -> / L"),
    always("times d", "formula", h_emp="/ d -> * d"),
    always("no brackets in the bulk mean", "formula", t_bm="t1 + t7 / 2"),
    always("the outlet air in the surface mean", "formula wrong_input", ts="t6 -> t6, t7"),
    always("all seven in the surface mean", "formula wrong_input", ts="t2 -> t1, t7, t2"),
    miscopied("a digit lost from Re", "transcription unit", Re="{} / 10"),
)

FIN = (
    always("the fin's k for the air's", "wrong_input", h="k_air(tm) -> k_fin"),
    always("the air's k for the fin's", "wrong_input", k_fin="k_air(tm)"),
    always("the other metal's k", "wrong_input", k_fin="175 + 95 - k_fin"),
    always("tan for tanh", "formula", Qf="tanh -> tan", eta="tanh -> tan"),
    always("cos for cosh", "formula", **_each_position("cosh -> cos")),
    always("x for L − x", "formula wrong_input", **_each_position("(L - #) -> #")),
    always("the air's temperature not added back", "formula", **_each_position("t6 + ( -> (")),
    always("no square root in m", "formula", m="sqrt( -> ("),
    always(
        "perimeter and section changed over",
        "formula wrong_input",
        m=f"sqrt(h * {SECTION} / (k_fin * {PERIMETER}))",
    ),
    always(
        "2πd for the perimeter",
        "radius_diameter formula",
        m="(pi * d) -> (2 * pi * d)",
        Qf="(pi * d) -> (2 * pi * d)",
    ),
    always("the surface for the section in m", "method formula", m=f"{SECTION} -> (pi * d * L)"),
    always("the length left in cm", "unit", L="L * 100"),
    always("the base temperature for θ0", "formula", Qf="(t1 - t6) -> t1"),
    always("the mean temperature in θ0", "wrong_input", Qf="t1 -> ts"),
    always("θ0 with 273 added", "temperature_scale", Qf="t1 - t6 -> t1 - t6 + KELVIN"),
    always("tanh left out of the heat", "formula method", Qf=" * tanh(m * L) ->  * 1"),
    always("no brackets round mL", "formula", eta="/ (m * L) -> / m * L"),
    always("efficiency upside down", "formula", eta="m * L / tanh(m * L)"),
    always(
        "the surface in the effectiveness",
        "method formula wrong_input",
        effectiveness=f"{SECTION} -> pi * d * L",
    ),
    always("the length in Reynolds", "wrong_input", Re="* d -> * L"),
    always("the duct in cm²", "unit", duct_area="150"),
    always("the velocity in the orifice", "method formula wrong_input", duct_area="pi * d_orifice**2 / 4"),
    always("mercury for water", "wrong_input", h_a="(1000 / -> (13600 /"),
    always(
        "the table's next row", "wrong_input method formula", Nu="table_C(Re) -> 0.193; table_m(Re) -> 0.618"
    ),
    always(
        "C and m changed over", "wrong_input formula", Nu="table_m(Re) * Re**table_C(Re) * Pr_air(tm)**0.333"
    ),
    always("the air in the fin's mean", "formula wrong_input", ts="t5 -> t5, t6"),
    always("the base left out of the mean", "formula wrong_input", ts="t1, t2 -> t2"),
    always("the base for the mean in the film", "wrong_input", tm="ts -> t1"),
    once("the trial before's air head", "wrong_input", h_a="h_w -> above.h_w"),
    once("h to one figure", "rounding", h="one_figure({})"),
)

SLIPS = {"natural_convection": NATURAL, "forced_convection": FORCED, "pin_fin": FIN}
