"""Insulating powder, the two lagged pipes, the composite wall and the metal rod."""

from math import log, pi

from tests.simulation.lab import (
    HEAT_INPUT,
    HEATER,
    Lab,
    Method,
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

TWELVE = numbered("T", 1, 12)
FOUR_MEANS = tuple(
    temperature(id, f"{id} (°C)", mean_of("T", first, first + 2))
    for id, first in (("TA", 1), ("TB", 4), ("TC", 7), ("TD", 10))
)


def _heat_through(bench, watts, resistances, counts, scatter):
    """Trials with `counts` thermocouples on each surface, each so many K/W from the room."""
    trials = []
    for power in bench.settings(*watts):
        heat = bench.about(power, 0.05)
        surfaces = [bench.room + heat * resistance for resistance in resistances]
        temperatures = [
            surface for surface, count in zip(surfaces, counts, strict=True) for _ in range(count)
        ]
        ids = numbered("T", 1, sum(counts))
        trials.append(bench.heater(power) | bench.thermocouples(ids, temperatures, scatter))
    return trials


def _measure_powder(bench):
    bench.may_show_whole_degrees()
    outside = bench.between(0.25, 0.5)
    powder = (0.1 - 0.05) / (4 * pi * bench.between(0.18, 0.32) * 0.05 * 0.1)
    return Readings(_heat_through(bench, (14, 42), (outside + powder, outside), (6, 6), 1.4))


POWDER = Lab(
    id="insulating_powder",
    title="Thermal conductivity of insulating powder",
    tab="Insulating powder",
    measure=_measure_powder,
    rig={"ri": 0.05, "ro": 0.1},
    readings=HEATER | celsius(*TWELVE),
    steps=(
        HEAT_INPUT,
        temperature("Ti", "Ti (°C)", mean_of("T", 1, 6)),
        temperature("To", "To (°C)", mean_of("T", 7, 12)),
        working("R_th", "Rth (K/W)", "(Ti - To) / Q"),
        Step("k", "k (W/mK)", "Q * (ro - ri) / (4 * pi * ri * ro * (Ti - To))"),
        average("k", "k (W/mK)"),
    ),
    choices=((method("from the resistance", k="(ro - ri) / (4 * pi * ri * ro * R_th)"),),),
)


def _measure_lagged_pipe(bench):
    bench.may_show_whole_degrees()
    length = bench.random.choice((0.5, 0.6, 0.75, 0.9))
    k, outside = bench.between(0.06, 0.11), bench.between(0.2, 0.4)
    resistances = [outside + log(62.5 / r) / (2 * pi * k * length) for r in (28, 37.5, 53, 62.5)]
    trials = _heat_through(bench, (35 * length, 85 * length), resistances, (3, 3, 3, 3), 1.2)
    return Readings(trials, rig={"L": length}, stated={"Length of pipe L (m)": length})


LAGGED_PIPE = Lab(
    id="lagged_pipe",
    title="Heat transfer through lagged pipe",
    tab="Lagged pipe",
    measure=_measure_lagged_pipe,
    rig={"r1": 0.028, "r2": 0.0375, "r3": 0.053, "r4": 0.0625},
    readings=HEATER | celsius(*TWELVE),
    steps=(
        HEAT_INPUT,
        *FOUR_MEANS,
        working("R_th", "Rth (K/W)", "(TA - TD) / Q"),
        Step("k", "k (W/mK)", "Q * ln(r4 / r1) / (2 * pi * L * (TA - TD))"),
        average("k", "k (W/mK)"),
    ),
    choices=((method("from the resistance", k="ln(r4 / r1) / (2 * pi * L * R_th)"),),),
)


def _measure_sawdust(bench):
    bench.may_show_whole_degrees()
    outside = bench.between(0.2, 0.4)
    sawdust = log(75 / 45) / (2 * pi * bench.between(0.08, 0.15) * 0.5)
    return Readings(_heat_through(bench, (24, 62), (outside + sawdust, outside), (3, 2), 1.2))


SAWDUST = Lab(
    id="lagged_pipe_sawdust",
    title="Lagged pipe with saw dust",
    tab="Lagged pipe sawdust",
    measure=_measure_sawdust,
    rig={"d1": 0.045, "d2": 0.075, "L": 0.5},
    readings=HEATER | celsius(*numbered("T", 1, 5)),
    steps=(
        HEAT_INPUT,
        temperature("Ti", "Ti (°C)", mean_of("T", 1, 3)),
        temperature("To", "To (°C)", mean_of("T", 4, 5)),
        Step("k", "k (W/mK)", "Q * ln(d2 / d1) / (2 * pi * L * (Ti - To))"),
        average("k", "k (W/mK)", asked=False),
    ),
)


def _measure_wall(bench):
    # Heat lost at the edges makes the bakelite look thinner, and poor contact makes it look thicker.
    layers = (bench.between(0.012, 0.03), bench.between(0.004, 0.012), bench.between(0.5, 0.9))
    outside = bench.between(0.15, 0.3)
    resistances = [outside + sum(layers[first:]) for first in range(4)]
    return Readings(_heat_through(bench, (40, 100), resistances, (3, 3, 3, 3), 0.4))


WALL = Lab(
    id="composite_wall",
    title="Heat transfer through composite wall",
    tab="Composite wall",
    measure=_measure_wall,
    rig={"A": 0.0225, "L": 0.012, "k_steel": 48, "k_aluminium": 250, "k_bakelite": 0.7},
    readings=HEATER | celsius(*TWELVE),
    steps=(
        HEAT_INPUT,
        *FOUR_MEANS,
        Step("R_exp", "Rth exp (°C/W)", "(TA - TD) / Q"),
        working("R_std", "Rth std (°C/W)", "L / A * (1 / k_steel + 1 / k_aluminium + 1 / k_bakelite)"),
        Step("error", "Error (%)", "(R_std - R_exp) / R_std * 100", 0.03, 0.3),
        average("R_exp", "Rth exp (°C/W)"),
        average("error", "Error (%)", 0.03, 0.3),
    ),
    choices=((method("the error's magnitude", error="abs(R_std - R_exp) / R_std * 100"),),),
)


def _measure_rod(bench):
    k, trials = bench.between(320, 400), []
    for power in bench.settings(55, 130):
        heat, flow = power * bench.between(0.72, 0.88), round(bench.between(0.12, 0.28), 2)
        fall = bench.about(heat, 0.06) / (k * pi * 0.025**2 / 4) * 0.025
        inlet = bench.room - bench.between(1, 4)
        outlet = inlet + heat / (flow / 60 * 4186)
        rod = [outlet + fall * (6.2 - n) for n in range(6)]
        temperatures = bench.thermocouples(numbered("T", 1, 8), [*rod, inlet, outlet], 0.25)
        trials.append(bench.heater(power) | temperatures | {"flow": flow})
    return Readings(trials)


ROD_SLOPE = "slope_along(dx, T1, T2, T3, T4, T5, T6)"
ROD = Lab(
    id="metal_rod",
    title="Thermal conductivity of metal rod",
    tab="Metal rod",
    measure=_measure_rod,
    rig={"d": 0.025, "dx": 0.025},
    readings=HEATER | celsius(*numbered("T", 1, 8)) | {"flow": "Flow rate (LPM)"},
    steps=(
        Step("m_w", "mw (kg/s)", "flow / 60"),
        working("Q_w", "Qw (W)", "m_w * cp_water * (T8 - T7)", 0.02),
        working("dTdx", "dT/dx (°C/m)", ROD_SLOPE, 0.05),
        Step("k", "k (W/mK)", "Q_w / (pi * d**2 / 4 * abs(dTdx))", 0.05),
        average("k", "k (W/mK)", 0.05),
    ),
    choices=(
        (
            method("the slope's magnitude", dTdx=f"-{ROD_SLOPE}"),
            method("the end points", dTdx="(T6 - T1) / (5 * dx)"),
            method("the end points, falling", dTdx="(T1 - T6) / (5 * dx)"),
            method("a slope read off the graph", dTdx=f"round({ROD_SLOPE}, -1)"),
        ),
        (
            Method(
                "one k for all trials", headings={"average_k": "Thermal conductivity k (W/mK)"}, hidden=("k",)
            ),
        ),
    ),
)

LABS = (POWDER, LAGGED_PIPE, SAWDUST, WALL, ROD)
