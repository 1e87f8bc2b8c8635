"""Each experiment against a calculation by hand, shown beside it.

Air properties for these are interpolated in Incropera and DeWitt's table A.4, not in the shipped table.
"""

import pytest
from pytest import approx

from reference import solve


def numbered(letter, values, start=1):
    return {f"{letter}{n}": value for n, value in enumerate(values, start)}


def agrees(steps, rel=1e-3, **expected):
    assert {name: steps[name] for name in expected} == approx(expected, rel=rel)


def test_insulating_powder():
    steps = solve("insulating_powder", {"V": 60, "I": 0.5, **numbered("T", [99, 101] * 3 + [39, 41] * 3)})
    # k = 30 × 0.05 / (4π × 0.05 × 0.1 × 60) = 1.5 / 3.76991
    agrees(steps, Q=30, Ti=100, To=40, R_th=2, k=0.39789)


def test_lagged_pipe():
    readings = {"V": 50, "I": 0.4, **numbered("T", [90] * 3 + [70] * 3 + [50] * 3 + [40] * 3)}
    # k = 20 × ln(62.5/28) / (2π × 0.9 × 50) = 20 × 0.802962 / 282.743
    agrees(solve("lagged_pipe", readings, rig={"L": "900 mm"}), TA=90, TB=70, TC=50, TD=40, k=0.056798)


def test_lagged_pipe_with_saw_dust_matches_the_published_answer():
    # NITK Virtual Labs, first trial.
    agrees(solve("lagged_pipe_sawdust", {"Q": 50, **numbered("T", [143, 141, 141, 40, 39])}), k=0.0796)


def test_composite_wall():
    readings = {"V": 100, "I": 0.5, **numbered("T", [70] * 3 + [69] * 3 + [68] * 3 + [40] * 3)}
    # R_std = 0.012/0.0225 × (1/48 + 1/250 + 1/0.7) = 0.533333 × 1.453405; error = 0.17515/0.77515
    agrees(solve("composite_wall", readings), R_exp=0.6, R_std=0.77515, error=22.596)
    # Half the heat, and Bakelite half as thick: R_std = (0.00025 + 0.000048 + 0.0085714)/0.0225
    other = solve("composite_wall", readings, rig={"heat_fraction": 0.5, "thickness_bakelite": "6 mm"})
    agrees(other, Q=25, R_exp=1.2, R_std=0.39420)


def test_metal_rod():
    readings = {"flow": 0.24, **numbered("T", [80, 74, 69, 62, 57, 50, 25, 28])}
    # Slope = Σ(n − 2.5)T / 17.5 / 0.025 = −104/0.4375; k = 0.004 × 4186 × 3 / (4.90874e-4 × 237.714)
    agrees(solve("metal_rod", readings), m_w=0.004, Q_w=50.232, dTdx=-237.714, k=430.48)


def test_natural_convection():
    steps = solve(
        "natural_convection", {"V": 60, "I": 0.5, **numbered("T", [71, 73, 75, 77, 79, 81, 83, 27])}
    )
    # A = 0.0706858; Q_rad = 0.075 × 5.667e-8 × A × (350.15⁴ − 300.15⁴ = 6.91576e9)
    # h2 = ½ × 27.9223 / (π × 0.045 × 0.07 × 45)
    agrees(steps, Q_rad=2.0777, Q_conv=27.9223, h_exp=7.9004, h2=31.351, beta=1 / 325.15)
    # At 325 K: ν = 18.41e-6, k = 0.02815, Pr = 0.7035. Gr = 9.81 × 50 × 0.125 / (325.15 × ν²)
    agrees(steps, rel=0.03, Gr=5.564e8, Ra=3.914e8)
    agrees(steps, rel=0.015, Nu=95.09, h_emp=5.354)


def test_emissivity():
    readings = {"Vg": 60, "Ig": 0.5, "Vb": 80, "Ib": 0.5, **numbered("t", [127] * 3 + [117] * 3 + [27])}
    # ε = 0.75 × (390.15⁴ − 300.15⁴)/(400.15⁴ − 300.15⁴) = 0.75 × 1.505381e10/1.752221e10
    agrees(solve("emissivity", readings), Qg=30, Qb=40, Tg=400.15, Tb=390.15, Tc=300.15, epsilon=0.64435)


@pytest.mark.parametrize("interval", [5, 10, 30, 90])
def test_stefan_boltzmann_at_any_sampling_interval(interval):
    times = list(range(0, 360, interval))
    readings = {"time": times, "T5": [27 + 0.05 * t for t in times], **numbered("T", [76, 77, 78, 90])}
    # σ = 0.0024 × 380 × 0.05 / (0.072 × 1.767146e-4 × 6.91576e9)
    agrees(solve("stefan_boltzmann", readings), ts=77, Ts=350.15, Td=300.15, dTdt=0.05, sigma=5.1823e-7)


EXCHANGER = {"flow": 1.2, "Thi": 70, "Tho": 58, "Tci": 30, "Tco": 40}


def test_parallel_flow():
    # LMTD = 22/ln(40/18); Q = 0.02 × 4186 × 11; Ui = 920.92/(0.0392699 × 27.5514)
    steps = solve("heat_exchanger_parallel", EXCHANGER)
    agrees(steps, LMTD=27.5514, Qh=1004.64, Qc=837.2, effectiveness=0.275, Ui=851.17, Uo=425.59)


def test_counter_flow_with_a_timed_volume_for_each_stream():
    temperatures = {name: value for name, value in EXCHANGER.items() if name != "flow"}
    steps = solve(
        "heat_exchanger_counter", {**temperatures, "volume": 1000, "duration_hot": 50, "duration_cold": 40}
    )
    # LMTD = 2/ln(30/28); Q = 4186 × (0.02 × 12 + 0.025 × 10)/2; Qmax = 0.02 × 4186 × 40
    agrees(steps, LMTD=28.9885, Q=1025.57, Qmax=3348.8, effectiveness=0.30625)


def test_equal_ends_do_not_cancel():
    agrees(solve("heat_exchanger_counter", {"Thi": 60.3, "Tho": 50.1, "Tci": 20.2, "Tco": 30.4}), LMTD=29.9)


def test_a_temperature_cross_names_the_impossible_readings():
    with pytest.raises(ValueError, match="Tho above Tci"):
        solve("heat_exchanger_counter", {"Thi": 80, "Tho": 25, "Tci": 30, "Tco": 50})


def test_forced_convection():
    steps = solve("forced_convection", {"h_Hg": 10, **numbered("t", [22, 65, 66, 67, 68, 69, 32])})
    # At 300 K and 1 atm: ρ = 1.177 (ideal gas), μ = 184.6e-7, k = 0.0263, Pr = 0.707, cp = 1007.
    # Qa = 0.62 × 3.14159e-4 × √(2 × 9.81 × 115.54); Q = 1.177 × Qa × 1007 × 10
    # Nu = 0.023 × 30114^0.8 × 0.8919
    agrees(steps, t_bm=27, ts=67)
    agrees(steps, rel=0.01, h_a=115.54, Qa=0.009274, velocity=18.892, Q=109.92, h_exp=87.47, Re=30114)
    agrees(steps, rel=0.01, Nu=78.53, h_emp=82.62)


FIN = {"h_w": 60, **numbered("t", [87, 81, 76, 72, 69, 27])}


def test_pin_fin_air_side():
    # ρ = 1.177 in the duct; at 325 K, ν = 18.41e-6, k = 0.02815, Pr = 0.7035.
    # V = 0.64 × 1.32732e-4 × √(2 × 9.81 × 50.92)/0.015; Nu = 0.683 × 123.5^0.466 × 0.8895
    agrees(
        solve("pin_fin", FIN), rel=0.015, ts=77, tm=52, h_a=50.92, velocity=0.179, Re=123.5, Nu=5.732, h=12.70
    )


@pytest.mark.parametrize(
    ("tip", "expected"),
    [
        # Brass, h = 10: m = √(40/(95 × 0.0127)) = 5.75793; mL = 0.633372; tanh = 0.560370
        # θ0√(hPkA) = 4.15755
        ("insulated", {"Qf": 2.32977, "eta": 0.88474, "effectiveness": 30.652, "T4": 76.777}),
        ("long", {"Qf": 4.15755, "eta": 1.57885, "effectiveness": 54.700, "T4": 60.736}),
        # h/mk = 0.0182814; Qf = 4.15755 × 0.578651/1.010244; wetted area = 0.00451548
        ("convecting", {"Qf": 2.38138, "eta": 0.87897, "effectiveness": 31.331, "T4": 76.324}),
    ],
)
def test_pin_fin_with_each_tip(tip, expected):
    readings = {"h": 10, **numbered("t", [87, 81, 76, 72, 69, 27])}
    agrees(solve("pin_fin", readings, rig={"material": "brass", "tip": tip}), m=5.75793, **expected)


def test_heat_pipe():
    readings = {"time": [10, 20, 30], "bath_copper": [30, 34, 36], "T6": [70, 79, 80], "T10": [40, 49, 50]}
    # Q = 1 kg × 4186 × 6 K / 1200 s
    agrees(solve("heat_pipe", readings), drop_copper=30, rise_copper=6, Q_copper=20.93)


def test_a_reading_can_bring_its_own_unit():
    agrees(
        solve("lagged_pipe_sawdust", {"V": 60, "I": "520 mA", "T1": "212 °F", "T4": "313.15 K"}),
        Q=31.2,
        dT=60,
    )


def test_an_unknown_reading_is_refused_with_the_nearest_name():
    with pytest.raises(ValueError, match="Did you mean 'Thi'"):
        solve("heat_exchanger_parallel", {"T_hi": 60})
