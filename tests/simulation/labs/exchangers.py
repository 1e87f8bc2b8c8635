"""The double pipe heat exchanger, both ways round, and the heat pipe."""

from functools import partial
from math import exp, pi

from tests.simulation.lab import (
    HEATER,
    Lab,
    Method,
    Readings,
    Step,
    average,
    celsius,
    method,
    numbered,
    temperature,
    working,
)

TERMINALS = ("Thi", "Tho", "Tci", "Tco")
FLOWS = {
    "flow": "Flow rate (lpm)",
    "hot_flow": "Hot water flow rate (lpm)",
    "cold_flow": "Cold water flow rate (lpm)",
    "volume": "Volume collected (mL)",
    "seconds": "Time (s)",
}
TWO_FLOWS = Method(
    "a flow for each stream",
    {
        "m": "min(hot_flow, cold_flow) / 60",
        "Qh": "hot_flow / 60 * cp_water * (Thi - Tho)",
        "Qc": "cold_flow / 60 * cp_water * (Tco - Tci)",
    },
    hidden=("m",),
)


def _measure_exchanger(effectiveness, bench):
    u_inner, trials = bench.between(800, 1300), []
    for flow in (round(setting, 1) for setting in bench.settings(1.0, 3.0)):
        hot, cold = bench.between(56, 72), bench.room - bench.between(1, 4)
        ntu = bench.about(u_inner, 0.05) * (flow / 2) ** 0.4 * pi * 0.00625 * 2 / (flow / 60 * 4186)
        fall = effectiveness(ntu) * (hot - cold)
        rise = fall * bench.between(0.86, 1.0)  # The rest is lost to the room.
        flows = {"flow": flow, "volume": 1000, "seconds": round(60 / flow, 1)}
        flows |= {stream: round(bench.about(flow, 0.06), 2) for stream in ("hot_flow", "cold_flow")}
        trials.append(flows | bench.thermocouples(TERMINALS, (hot, hot - fall, cold, cold + rise), 0.1))
    return Readings(trials)


def _exchanger(arrangement, ends, effectiveness):
    return Lab(
        id=f"heat_exchanger_{arrangement}",
        title=f"{arrangement.title()} flow heat exchanger",
        tab=f"{arrangement.title()} flow",
        measure=partial(_measure_exchanger, effectiveness),
        rig={"Di": 0.00625, "Do": 0.0125, "L": 2},
        readings=FLOWS | celsius(*TERMINALS),
        optional=tuple(FLOWS),
        steps=(
            working("m", "m (kg/s)", "flow / 60"),
            temperature("dT1", "ΔT1 (°C)", ends[0], asked=False),
            temperature("dT2", "ΔT2 (°C)", ends[1], asked=False),
            temperature("LMTD", "LMTD (°C)", "dT1 if abs(dT1 - dT2) < 0.01 else (dT1 - dT2) / ln(dT1 / dT2)"),
            working("Qh", "Qh (W)", "m * cp_water * (Thi - Tho)", 0.02),
            working("Qc", "Qc (W)", "m * cp_water * (Tco - Tci)", 0.02),
            working("Q", "Q (W)", "(Qh + Qc) / 2", 0.02),
            working("Qmax", "Qmax (W)", "m * cp_water * (Thi - Tci)", 0.02),
            Step("effectiveness", "ε", "Q / Qmax", 0.02),
            Step("Ui", "Ui (W/m²K)", "Q / (pi * Di * L * LMTD)", 0.02),
            Step("Uo", "Uo (W/m²K)", "Q / (pi * Do * L * LMTD)", 0.02),
            average("LMTD", "LMTD (°C)", asked=False),
            average("effectiveness", "ε", 0.02, asked=False),
        ),
        choices=((TWO_FLOWS, method("a volume and a time", m="volume / 1000 / seconds")),),
    )


PARALLEL = _exchanger("parallel", ("Thi - Tci", "Tho - Tco"), lambda ntu: (1 - exp(-2 * ntu)) / 2)
COUNTER = _exchanger("counter", ("Thi - Tco", "Tho - Tci"), lambda ntu: ntu / (1 + ntu))

# Each pipe's name, its thermocouples from the heater upwards, and per watt of heating its steady
# axial drop and bath rise in kelvin.
PIPES = {
    "heat_pipe": ("Heat pipe", numbered("T", 1, 5), 0.08, 0.55),
    "copper": ("Copper pipe", numbered("T", 6, 10), 0.7, 0.3),
    "steel": ("Mild steel pipe", numbered("T", 11, 15), 1.6, 0.1),
}


def _measure_pipes(bench):
    power, lag = bench.between(35, 60), bench.between(12, 22)
    series = {"time": [10, 20, 30, 40, 50, 60]}
    warmth = [1 - exp(-minutes / lag) for minutes in series["time"]]
    for pipe, (_, thermocouples, drop_per_watt, rise_per_watt) in PIPES.items():
        drop, rise = bench.about(power * drop_per_watt, 0.15), bench.about(power * rise_per_watt, 0.15)
        for n, id in enumerate(thermocouples):
            series[id] = [
                bench.read(bench.room + share * (rise + 3 + drop * (1 - n / 4))) for share in warmth
            ]
        series[f"bath_{pipe}"] = [bench.read(bench.room + share * rise, 0.1) for share in warmth]
    return Readings([bench.heater(power)], series)


def _pipe_columns():
    columns = {"time": "Time (min)"}
    for pipe, (name, thermocouples, *_) in PIPES.items():
        columns |= celsius(*thermocouples) | {f"bath_{pipe}": f"{name} water bath (°C)"}
    return columns


def _pipe_steps():
    for pipe, (name, (heater_end, *_, bath_end), *_) in PIPES.items():
        drop, rise = f"last({heater_end}) - last({bath_end})", f"last(bath_{pipe}) - first(bath_{pipe})"
        heat = f"bath_mass * cp_water * rise_{pipe} / ((last(time) - first(time)) * 60)"
        yield temperature(f"drop_{pipe}", f"{name} axial drop (°C)", drop, asked=False)
        yield temperature(f"rise_{pipe}", f"{name} bath rise (°C)", rise, asked=False)
        yield working(f"Q_{pipe}", f"{name} heat delivered (W)", heat, 0.02)


HEAT_PIPE = Lab(
    id="heat_pipe",
    title="Study and demonstration of heat pipe",
    tab="Heat pipe",
    measure=_measure_pipes,
    rig={"bath_mass": 1},
    readings=HEATER,
    series=_pipe_columns(),
    steps=tuple(_pipe_steps()),
)

LABS = (PARALLEL, COUNTER, HEAT_PIPE)
