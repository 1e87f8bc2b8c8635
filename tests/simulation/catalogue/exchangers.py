"""Slips in the heat exchanger and the heat pipe."""

from tests.simulation.slip import always, miscopied, mislabelled, once

PARALLEL = (
    always("counter flow's ends", "method wrong_input", dT1="Thi - Tco", dT2="Tho - Tci"),
    always("each stream's change for the ends", "method wrong_input", dT1="Thi - Tho", dT2="Tco - Tci"),
    always("log₁₀ for ln", "log_base", LMTD="ln( -> log10("),
    always("the arithmetic mean difference", "method formula", LMTD="(dT1 + dT2) / 2"),
    always("the ratio upside down", "sign formula", LMTD="ln(dT1 / dT2) -> ln(dT2 / dT1)"),
    always("no brackets above the line", "formula", LMTD="else (dT1 - dT2) -> else dT1 - dT2"),
    always("the logarithm of the difference", "formula", LMTD="ln(dT1 / dT2) -> ln(dT1 - dT2)"),
    always(
        "273 added to the LMTD", "temperature_scale", Ui="LMTD -> (LMTD + 273)", Uo="LMTD -> (LMTD + 273)"
    ),
    always("L/min as kg/s", "unit", m="flow"),
    always("cp in kJ", "unit", cp_water="cp_water / 1000"),
    always("the two heats added", "formula", Q="Qh + Qc"),
    always("the hot side alone", "method wrong_input", Q="Qh"),
    always("the outlet in Qmax", "wrong_input", Qmax="Tci -> Tco"),
    always("the two diameters changed over", "wrong_input radius_diameter", Di="Do", Do="Di"),
    always("the outer pipe's bore in Uo", "wrong_input radius_diameter", Do="0.025"),
    always(
        "the section for the surface", "method formula", Ui="Di * L -> Di**2 / 4", Uo="Do * L -> Do**2 / 4"
    ),
    always("log₁₀ and mm together", "log_base unit", LMTD="ln( -> log10(", Di="6.25", Do="12.5"),
    once("the trial before's LMTD", "wrong_input", Ui="LMTD -> above.LMTD"),
    miscopied("digits swapped in Uo", "transcription", Uo="swap_digits({})"),
)

COUNTER = (
    always("parallel flow's ends", "method wrong_input", dT1="Thi - Tci", dT2="Tho - Tco"),
    always("one end as in parallel flow", "method wrong_input", dT2="Tho - Tco"),
    always("log₁₀ for ln", "log_base", LMTD="ln( -> log10("),
    always("no logarithm", "formula", LMTD="ln( -> ("),
    always("the ends added", "formula sign", LMTD="else (dT1 - dT2) -> else (dT1 + dT2)"),
    always("m³/s as kg/s", "unit", m="flow / 60000"),
    always("L/min and kJ together", "unit", m="flow", cp_water="cp_water / 1000"),
    always("the cold stream's rise reversed", "sign", Qc="Tco - Tci -> Tci - Tco"),
    always("the cold side alone", "method wrong_input", Q="Qc"),
    always("no brackets in the mean heat", "formula", Q="Qh + Qc / 2"),
    always("the hot stream's fall in Qmax", "wrong_input", Qmax="Tci -> Tho"),
    always("both streams' capacity in Qmax", "formula", Qmax="m * -> 2 * m *"),
    always("effectiveness upside down", "formula", effectiveness="Qmax / Q"),
    always("the heat balance for the effectiveness", "method wrong_input formula", effectiveness="Qc / Qh"),
    always("diameters left in mm", "unit", Di="6.25", Do="12.5"),
    always("the length left out", "formula radius_diameter", L="1"),
    always("Qmax in U", "wrong_input", Ui="Q / -> Qmax /", Uo="Q / -> Qmax /"),
    always("no brackets below the line", "formula", Ui="Q / pi * Di * L * LMTD", Uo="Q / pi * Do * L * LMTD"),
    once("the trial before's flow", "wrong_input", m="above.flow / 60"),
    once("effectiveness to one figure", "rounding", effectiveness="one_figure({})"),
    mislabelled("U labelled in kW", Ui="Ui (kW/m²K)"),
)

HEAT_PIPE = (
    always(
        "minutes as seconds", "unit", Q_heat_pipe="* 60 -> * 1", Q_copper="* 60 -> * 1", Q_steel="* 60 -> * 1"
    ),
    always("the bath in grams", "unit", bath_mass="1000"),
    always("the whole hour for fifty minutes", "formula wrong_input", Q_heat_pipe="- first(time) -> - 0"),
    always("the drop down to the bath", "wrong_input", drop_copper="T10 -> bath_copper"),
    once("digits swapped in a drop", "transcription", drop_steel="swap_digits({})"),
)

SLIPS = {"heat_exchanger_parallel": PARALLEL, "heat_exchanger_counter": COUNTER, "heat_pipe": HEAT_PIPE}
