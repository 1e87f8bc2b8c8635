"""Natural convection, forced convection and the pin fin."""

from math import cosh, pi, sqrt

from tests.simulation.air import AIR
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

HEIGHTS = dict(enumerate((0.03, 0.07, 0.11, 0.18, 0.25, 0.32, 0.39), start=1))
FIN_POSITIONS = dict(enumerate((0.025, 0.05, 0.075, 0.1), start=1))


def _measure_natural(bench):
    bench.may_show_whole_degrees()
    h, trials = bench.between(6.2, 8.6), []
    for power in bench.settings(22, 58):
        air = bench.room + bench.between(0, 2)
        rise = power / (bench.about(h, 0.04) * (power / 35) ** 0.2 * pi * 0.045 * 0.5)
        # The boundary layer thickens upwards, so the tube is coolest at its foot.
        surface = [air + rise * share for share in (0.85, 0.92, 0.97, 1.03, 1.06, 1.09, 1.08)]
        trials.append(bench.heater(power) | bench.thermocouples(numbered("T", 1, 8), [*surface, air], 0.7))
    return Readings(trials)


NATURAL = Lab(
    id="natural_convection",
    title="Heat transfer through natural convection",
    tab="Natural convection",
    measure=_measure_natural,
    rig={"D": 0.045, "L": 0.5, "emissivity": 0.075} | {f"L{x}": height for x, height in HEIGHTS.items()},
    readings=HEATER | celsius(*numbered("T", 1, 8)),
    steps=(
        HEAT_INPUT,
        temperature("ts", "ts (°C)", mean_of("T", 1, 7)),
        temperature("tf", "tf (°C)", "T8"),
        Step("Q_rad", "Qrad (W)", "emissivity * SIGMA * pi * D * L * ((ts + KELVIN)**4 - (tf + KELVIN)**4)"),
        Step("Q_conv", "Qconv (W)", "Q - Q_rad"),
        Step("h_exp", "h exp (W/m²K)", "Q_conv / (pi * D * L * (ts - tf))"),
        temperature("tm", "tm (°C)", "(ts + tf) / 2", asked=False),
        working("beta", "β (1/K)", "1 / (tm + KELVIN)"),
        working("Gr", "Gr", "g * beta * (ts - tf) * L**3 / nu_air(tm)**2", 0.12),
        working("Ra", "Ra", "Gr * Pr_air(tm)", 0.12),
        working("Nu", "Nu", "0.59 * Ra**0.25 if Ra < 1e8 else 0.13 * Ra**(1 / 3)", 0.05),
        Step("h_emp", "h emp (W/m²K)", "Nu * k_air(tm) / L", 0.06),
        *(
            Step(f"h{x}", f"h{x} (W/m²K)", f"Q_conv / (pi * D * L{x} * ({mean_of('T', 1, x)} - tf)) / 2")
            for x in HEIGHTS
        ),
        average("h_exp", "h exp (W/m²K)"),
        average("h_emp", "h emp (W/m²K)", 0.06),
    ),
    choices=(
        (method("laminar up to 1e9", Nu="0.59 * Ra**0.25 if Ra < 1e9 else 0.13 * Ra**(1 / 3)"),),
        (method("a uniform flux", **{f"h{x}": f"Q_conv / (pi * D * L * (T{x} - tf))" for x in HEIGHTS}),),
    ),
)


def _air_heads(reading, liquid, mean):
    """The manual does not say which density of air turns a manometer's head into a head of air."""
    return (
        method("air at the mean temperature", h_a=f"{reading} / 1000 * ({liquid} / rho_air({mean}) - 1)"),
        method("air at 1.2 kg/m³", h_a=f"{reading} / 1000 * ({liquid} / 1.2 - 1)"),
        method("air at 1.2 kg/m³, without the 1", h_a=f"{reading} / 1000 * {liquid} / 1.2"),
    )


def _orifice_flow(millimetres, liquid, celsius, diameter, discharge):
    head = millimetres / 1000 * (liquid / AIR.density(celsius) - 1)
    return discharge * pi * diameter**2 / 4 * sqrt(2 * 9.81 * head)


def _measure_forced(bench):
    power, enhancement, trials = bench.between(90, 170), bench.between(1.0, 1.35), []
    for manometer in map(round, bench.settings(4, 22)):
        inlet, heat = bench.room + bench.between(4, 8), power * bench.between(0.8, 0.92)
        flow = _orifice_flow(manometer, 13600, inlet, 0.02, 0.62)
        rise = heat / (AIR.density(inlet) * flow * 1005)
        reynolds = 4 * flow / (pi * 0.025 * AIR.kinematic_viscosity(inlet))
        h = bench.about(enhancement, 0.05) * 0.0205 * reynolds**0.8 * AIR.conductivity(inlet) / 0.025
        surface = [inlet + rise * (n + 0.5) / 5 + heat / (h * pi * 0.025 * 0.4) for n in range(5)]
        temperatures = bench.thermocouples(numbered("t", 1, 7), [inlet, *surface, inlet + rise], 0.5)
        trials.append(bench.heater(power) | {"h_Hg": manometer} | temperatures)
    return Readings(trials)


ORIFICE = "Cd * pi * d_orifice**2 / 4 * sqrt(2 * g * h_a)"
FORCED = Lab(
    id="forced_convection",
    title="Heat transfer through forced convection",
    tab="Forced convection",
    measure=_measure_forced,
    rig={"d": 0.025, "L": 0.4, "d_orifice": 0.02, "Cd": 0.62},
    readings=HEATER | {"h_Hg": "h Hg (mm)"} | celsius("t1", "t7", *numbered("t", 2, 6)),
    optional=("V", "I"),
    steps=(
        temperature("t_bm", "tbm (°C)", "(t1 + t7) / 2"),
        temperature("ts", "ts (°C)", mean_of("t", 2, 6)),
        Step("h_a", "ha (m)", "h_Hg / 1000 * (13600 / rho_air(t1) - 1)", 0.12),
        working("Qa", "Qa (m³/s)", ORIFICE, 0.06),
        working("velocity", "Velocity (m/s)", "Qa / (pi * d**2 / 4)", 0.06),
        Step("Q", "Q (W)", "rho_air(t_bm) * Qa * cp_air * (t7 - t1)", 0.07),
        Step("h_exp", "h exp (W/m²K)", "Q / (pi * d * L * (ts - t_bm))", 0.07),
        working("Re", "Re", "velocity * d / nu_air(t_bm)", 0.08),
        working("Nu", "Nu", "0.023 * Re**0.8 * Pr_air(t_bm)**0.33", 0.07),
        Step("h_emp", "h emp (W/m²K)", "Nu * k_air(t_bm) / d", 0.08),
        Step("difference", "Difference (%)", "(h_emp - h_exp) / h_emp * 100", 0.03, 1.0),
        average("h_exp", "h exp (W/m²K)", 0.07),
        average("h_emp", "h emp (W/m²K)", 0.08),
    ),
    choices=(
        _air_heads("h_Hg", 13600, "t_bm"),
        (method("the approach factor", Qa=f"{ORIFICE} / sqrt(1 - (d_orifice / d)**4)"),),
        (method("the heater's power", Q="V * I"),),
        (method("Pr to the 0.4", Nu="0.023 * Re**0.8 * Pr_air(t_bm)**0.4"),),
        (
            method("the other sign", difference="(h_exp - h_emp) / h_emp * 100"),
            method("over h_exp", difference="(h_exp - h_emp) / h_exp * 100"),
            method("over h_exp, the other sign", difference="(h_emp - h_exp) / h_exp * 100"),
            method("the difference's magnitude", difference="abs(h_emp - h_exp) / h_emp * 100"),
        ),
    ),
)


def _measure_fin(bench):
    material, k = bench.random.choice((("Aluminium", 175), ("Brass", 95)))
    trials = []
    for manometer in map(round, bench.settings(25, 110)):
        air, excess = bench.room + bench.between(0, 2), bench.between(38, 70)
        reynolds = _orifice_flow(manometer, 1000, air, 0.013, 0.64) / 0.015 * 0.0127 / 1.8e-5
        # Radiation and buoyancy add to so slow a stream: the fin cools faster than the correlation says.
        h = bench.between(1.4, 2.2) * 0.61 * reynolds**0.466 * 0.028 / 0.0127
        m = sqrt(4 * h / (k * 0.0127))
        fin = [air + excess * cosh(m * (0.11 - x)) / cosh(m * 0.11) for x in (0, *FIN_POSITIONS.values())]
        trials.append({"h_w": manometer} | bench.thermocouples(numbered("t", 1, 6), [*fin, air], 0.3))
    return Readings(trials, rig={"k_fin": k}, stated={"Fin material:": material})


PERIMETER, SECTION = "(pi * d)", "(pi * d**2 / 4)"
FIN = Lab(
    id="pin_fin",
    title="Heat transfer through pin fin",
    tab="Pin fin",
    measure=_measure_fin,
    rig={"d": 0.0127, "L": 0.11, "duct_area": 0.015, "d_orifice": 0.013, "Cd": 0.64},
    readings={"h_w": "hw (mm)"} | celsius("t6", *numbered("t", 1, 5)),
    steps=(
        temperature("ts", "ts (°C)", mean_of("t", 1, 5)),
        temperature("tm", "tm (°C)", "(ts + t6) / 2"),
        Step("h_a", "ha (m)", "h_w / 1000 * (1000 / rho_air(t6) - 1)", 0.12),
        working("velocity", "V (m/s)", f"{ORIFICE} / duct_area", 0.06),
        Step("Re", "Re", "velocity * d / nu_air(tm)", 0.08),
        Step("Nu", "Nu", "table_C(Re) * Re**table_m(Re) * Pr_air(tm)**0.333", 0.05),
        Step("h", "h (W/m²K)", "Nu * k_air(tm) / d", 0.06),
        working("m", "m (1/m)", f"sqrt(h * {PERIMETER} / (k_fin * {SECTION}))", 0.03),
        Step("Qf", "Qf (W)", f"(t1 - t6) * sqrt(h * {PERIMETER} * k_fin * {SECTION}) * tanh(m * L)", 0.06),
        Step("eta", "ηf", "tanh(m * L) / (m * L)", 0.02),
        Step("effectiveness", "ε", f"Qf / (h * {SECTION} * (t1 - t6))", 0.02),
        *(
            temperature(f"T{n}", f"T{n} (°C)", f"t6 + (t1 - t6) * cosh(m * (L - {x})) / cosh(m * L)", 0.8)
            for n, x in FIN_POSITIONS.items()
        ),
        average("eta", "ηf", 0.02),
        average("effectiveness", "ε", 0.02),
    ),
    choices=(
        _air_heads("h_w", 1000, "tm"),
        (
            method("efficiency from the heat", eta=f"Qf / (h * {PERIMETER} * L * (t1 - t6))"),
            Method(
                "efficiency as a percentage",
                {"eta": "tanh(m * L) / (m * L) * 100"},
                {"eta": "ηf (%)", "average_eta": "Average ηf (%)"},
            ),
        ),
    ),
)

LABS = (NATURAL, FORCED, FIN)
