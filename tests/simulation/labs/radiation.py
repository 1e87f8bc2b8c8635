"""Emissivity and the Stefan-Boltzmann constant."""

from math import exp, pi

from tests.simulation.lab import (
    Lab,
    Readings,
    Step,
    average,
    celsius,
    mean_of,
    method,
    numbered,
    temperature,
    working,
)


def _black_body_flux(hot, cold):
    return 5.67e-8 * ((hot + 273.15) ** 4 - (cold + 273.15) ** 4)


def _measure_plates(bench):
    emissivity, h, faces = bench.between(0.65, 0.85), bench.between(2.5, 5), 2 * pi * 0.15**2 / 4
    trials = []
    for black in bench.settings(78, 135):
        chamber, grey = bench.room + bench.between(2, 6), black + bench.between(-0.8, 0.8)
        grey_watts = faces * (emissivity * _black_body_flux(grey, chamber) + h * (grey - chamber))
        black_watts = faces * (_black_body_flux(black, chamber) + h * (black - chamber))
        trials.append(
            bench.heater(grey_watts, "Vg", "Ig")
            | bench.heater(black_watts, "Vb", "Ib")
            | bench.thermocouples(numbered("t", 1, 7), [grey] * 3 + [black] * 3 + [chamber], 0.8)
        )
    return Readings(trials)


BY_DIFFERENCE = "1 - (Qb - Qg) / (SIGMA * {} * (((Tg + Tb) / 2)**4 - Tc**4))"
EMISSIVITY = Lab(
    id="emissivity",
    title="Emissivity measurement",
    tab="Emissivity",
    measure=_measure_plates,
    rig={"D": 0.15},
    readings={"Vg": "Vg (V)", "Ig": "Ig (A)", "Vb": "Vb (V)", "Ib": "Ib (A)"} | celsius(*numbered("t", 1, 7)),
    steps=(
        temperature("tg", "tg (°C)", mean_of("t", 1, 3)),
        temperature("tb", "tb (°C)", mean_of("t", 4, 6)),
        Step("Qg", "Qg (W)", "Vg * Ig"),
        Step("Qb", "Qb (W)", "Vb * Ib"),
        temperature("Tg", "Tg (K)", "tg + KELVIN"),
        temperature("Tb", "Tb (K)", "tb + KELVIN"),
        temperature("Tc", "Tc (K)", "t7 + KELVIN"),
        Step("epsilon", "εg", "Qg / Qb * (Tb**4 - Tc**4) / (Tg**4 - Tc**4)"),
        average("epsilon", "εg"),
    ),
    choices=(
        (
            method("as printed", epsilon="(Tb**4 - Tc**4) / (Tg**4 - Tc**4)"),
            method("by difference, one face", epsilon=BY_DIFFERENCE.format("pi * D**2 / 4")),
            method("by difference, both faces", epsilon=BY_DIFFERENCE.format("2 * pi * D**2 / 4")),
        ),
    ),
)


def _measure_disc(bench):
    """One run, whatever the number of trials: the disc goes in once."""
    tank, start, lag = bench.between(75, 95), bench.room + bench.between(0, 2), bench.between(300, 450)
    hemisphere = tank - bench.between(4, 8)
    slope = (
        bench.between(0.8, 1.05) * _black_body_flux(hemisphere, start) * pi * 0.015**2 / 4 / (0.0024 * 380)
    )
    interval = bench.random.choice((10, 10, 10, 5, 15, 30))
    times = list(range(0, min(330, 33 * interval) + 1, interval))
    disc = [bench.read(start + slope * lag * (1 - exp(-time / lag)), 0.03) for time in times]
    trial = {"T6": bench.read(tank)} | bench.thermocouples(numbered("T", 1, 4), [hemisphere] * 4, 0.9)
    return Readings([trial], series={"time": times, "T5": disc})


STEFAN_BOLTZMANN = Lab(
    id="stefan_boltzmann",
    title="Stefan Boltzmann apparatus",
    tab="Stefan Boltzmann",
    measure=_measure_disc,
    rig={"D": 0.015, "mass": 0.0024, "cp": 380, "emissivity": 0.072},
    readings=celsius("T6", *numbered("T", 1, 4)),
    series={"time": "Time (s)", "T5": "T5 (°C)"},
    steps=(
        temperature("ts", "ts (°C)", mean_of("T", 1, 3), asked=False),
        temperature("Ts", "Ts (K)", "ts + KELVIN", 0.5),
        temperature("Td", "Td (K)", "first(T5) + KELVIN"),
        working("dTdt", "dT/dt (K/s)", "slope_until(60, time, T5)", 0.2),
        Step("sigma", "σ (W/m²K⁴)", "mass * cp * dTdt / (emissivity * pi * D**2 / 4 * (Ts**4 - Td**4))", 0.2),
        average("sigma", "σ (W/m²K⁴)", 0.2),
    ),
    choices=(
        (method("all four thermocouples", ts=mean_of("T", 1, 4)),),
        (
            method("the initial tangent", dTdt="slope_until(30, time, T5)"),
            method("the chord over 120 s", dTdt="(value_at(120, time, T5) - first(T5)) / 120"),
        ),
        (method("a black disc", sigma="mass * cp * dTdt / (pi * D**2 / 4 * (Ts**4 - Td**4))"),),
    ),
)

LABS = (EMISSIVITY, STEFAN_BOLTZMANN)
