"""Slips in the radiation experiments."""

from tests.simulation.slip import always, miscopied, mislabelled, once

EMISSIVITY = (
    always("the chamber left in °C", "temperature_scale", Tc="t7"),
    always("the grey plate left in °C", "temperature_scale", epsilon="Tg -> tg"),
    always("273 taken off", "temperature_scale sign", KELVIN="-273"),
    always("237 for 273", "transcription temperature_scale", KELVIN="237"),
    always("the powers upside down", "formula wrong_input", epsilon="Qg / Qb -> Qb / Qg"),
    always("no brackets below the line", "formula", epsilon="/ (Tg**4 - Tc**4) -> / Tg**4 - Tc**4"),
    always("the chamber dropped below the line", "formula", epsilon="(Tg**4 - Tc**4) -> Tg**4"),
    always("fourth powers added above the line", "formula sign", epsilon="Tb**4 - -> Tb**4 +"),
    always("one minus the ratio", "formula method", epsilon="1 - {}"),
    always(
        "the grey plate taken alone",
        "method formula",
        epsilon="Qg / (SIGMA * pi * D**2 / 4 * (Tg**4 - Tc**4))",
    ),
    always("the black plate's current for the grey's", "wrong_input", Qg="Vg * Ib"),
    always("volts plus amperes", "formula", Qb="Vb + Ib"),
    always("the chamber in the black plate's mean", "formula wrong_input", tb="t6 -> t6, t7"),
    always("three thermocouples divided by 2", "formula", tg="{} * 3 / 2"),
    always("the average over one trial too many", "formula", average_epsilon="mean(*epsilon, 0)"),
    once("the trial before's black plate", "wrong_input", epsilon="Qb -> above.Qb"),
    once("ε to one figure", "rounding", epsilon="one_figure({})"),
    miscopied("digits swapped in Tb", "transcription", Tb="swap_digits({})"),
    mislabelled("kelvin labelled °C", Tg="Tg (°C)"),
)

STEFAN_BOLTZMANN = (
    always("the mass left in grams", "unit", mass="mass * 1000"),
    always("the disc's cp in kJ", "unit", cp="cp / 1000"),
    always("water's cp for copper's", "wrong_input", cp="cp_water"),
    always("°C in the fourth powers", "temperature_scale", sigma="Ts**4 - Td**4 -> ts**4 - first(T5)**4"),
    always("the disc left in °C", "temperature_scale", Td="first(T5)"),
    always("the difference to the fourth", "formula", sigma="(Ts**4 - Td**4) -> (Ts - Td)**4"),
    always("no fourth powers", "formula", sigma="Ts**4 - Td**4 -> Ts - Td"),
    always("the disc's radiation left out", "formula", sigma="(Ts**4 - Td**4) -> Ts**4"),
    always("hemisphere and disc changed over", "sign", sigma="Ts**4 - Td**4 -> Td**4 - Ts**4"),
    always("πD² for the disc", "radius_diameter formula", sigma="D**2 / 4 -> D**2"),
    always("the circumference for the area", "formula method", sigma="D**2 / 4 -> D"),
    always("the disc in mm", "unit", D="D * 1000"),
    always("the thickness for the diameter", "wrong_input unit transcription", D="0.0015"),
    always("emissivity above the line", "formula", sigma="{} * emissivity**2"),
    always("a slope per minute", "unit", dTdt="{} * 60"),
    always("time over temperature", "formula", dTdt="1 / {}"),
    always("the rise not divided by the time", "formula unit", dTdt="value_at(60, time, T5) - first(T5)"),
    always("the tank for the hemisphere", "wrong_input", Ts="T6 + KELVIN"),
    always("the tank in the hemisphere's mean", "formula wrong_input", ts="T3 -> T3, T4, T6"),
    always("four thermocouples divided by 3", "formula", ts="total(T1, T2, T3, T4) / 3"),
    always(
        "grams and πD² together", "unit radius_diameter formula", mass="mass * 1000", sigma="D**2 / 4 -> D**2"
    ),
    once("σ two powers of ten out", "transcription unit", sigma="{} / 100"),
)

SLIPS = {"emissivity": EMISSIVITY, "stefan_boltzmann": STEFAN_BOLTZMANN}
