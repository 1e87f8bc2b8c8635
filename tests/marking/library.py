"""Right work on each experiment of the library. docs/library.md gives the sources of the published cases."""

from grader.marking.files import mark_file
from grader.reports import Filled, blank_workbook
from grader.results import Student
from tests.marking.sheets import Marked
from tests.reports.own_course import course_with

_TIMES = [0, 60, 120, 180, 240]
_BAR = [98.69, 89.11, 79.72, 63.07, 54.27, 39.86, 30.57, 21.84]

# Each has its rig, its readings and its results.
WORK = {
    # By hand. 1 kgf/cm² gauge is 120.1 °C, with h_fg = 2202 kJ/kg and ρ_v = 1.126. At the film's 107.6 °C,
    # ρ = 952.8, μ = 260.8e-6 and k = 0.680.
    "condensation_film": (
        {},
        {"flow": 2, "T_in": 28, "T_out": 46, "T_w": 95, "p": 1},
        {"Q": 2512, "h_exp": 6632, "h_theory": 7054},
    ),
    # Published, for a plate of 130 × 30 mm, which has the area of this tube.
    "condensation_drop": (
        {"D": "9.549 mm", "L": "130 mm"},
        {"flow": 0.8, "T_in": 13.9, "T_out": 20.0, "T_w": 66.6, "T_v": 71.4},
        {"Q": 340.46, "h_exp": 18187},
    ),
    # Published, but for the theory: (π/24) × 2256e3 × √0.598 × (0.0589 × 9.81 × 957.7)^¼.
    "critical_heat_flux": (
        {"d": "1.5 mm", "L": "15 mm"},
        {"T_bath": 100, "V": 10, "I": 1},
        {"Q": 10, "A": 7.0713e-5, "q_c": 141417, "q_theory": 1.108e6},
    ),
    # By hand, from five of the published temperatures. At 47.3 °C, ν = 17.7e-6, k = 0.0279 and Pr = 0.705.
    "pin_fin_natural": (
        {"L": "285 mm", "k_fin": "167 W/mK", "positions": "43.5, 54.1, 97.2, 171.5 mm"},
        {"V": 45.3, "I": 0.245, "t6": 21.5, "t1": 85.77, "t2": 79.88, "t3": 74.27, "t4": 66.52, "t5": 59.24},
        {"ts": 73.14, "Gr": 10330, "Nu": 4.843, "h": 10.64, "Qf": 5.21, "eta": 0.670, "effectiveness": 60.2}
        | {"T1": 76.2, "T2": 74.2, "T3": 67.3, "T4": 59.2},
    ),
    # The published readings and heats, and the rest by hand.
    "shell_and_tube": (
        {},
        {"flow_hot": 50, "flow_cold": 70, "Thi": 61.1, "Tho": 42.6, "Tci": 29.5, "Tco": 39.9},
        {"Qh": 1056.6, "Qc": 841.3, "Q": 948.95, "LMTD": 16.83, "F": 0.872, "Ui": 131.9, "Uo": 107.2},
    ),
    # By hand: T = 30 + 60 exp(−t/6000 s), so h = 7900 × 490 × 0.0184/6000.
    "transient_lumped": (
        {},
        {"T_inf": 30, "time": [0, 600, 1200, 1800, 2400, 3000], "T": [90, 84.3, 79.1, 74.4, 70.2, 66.4]},
        {"theta": [1, 0.905, 0.818, 0.74, 0.67, 0.607], "h": 11.87, "Bi": 0.00435},
    ),
    # The published log and h, with Fo = 0.0958 at 10 s.
    "transient_one_term": (
        {},
        {"T_inf": 100, "time": _TIMES, "T": [31, 50, 73, 86, 92]},
        {"theta": [1, 0.725, 0.391, 0.203, 0.116], "Fo": [t * 0.00958 for t in _TIMES], "h": 753.9},
    ),
    # The published readings and heats, and the rest by hand.
    "linear_conduction": (
        {},
        {"V": 20.27, "I": 2.01} | {f"T{n}": t for n, t in enumerate(_BAR, 1)},
        {"Q": 40.74, "slope_hot": 632, "slope_sample": 587, "slope_cold": 601, "k": 141.5}
        | {"Q_hot": 37.56, "Q_cold": 35.66, "R_hot": 9.0e-5, "R_cold": 6.7e-5},
    ),
    # The published Q, means and R, with k over the 27 mm between the thermocouples.
    "composite_wall_round": (
        {},
        {"V": 20, "I": 1.96, "T1": 40.5, "T2": 41, "T3": 36.8, "T4": 37.1, "T5": 32.3, "T6": 32.6},
        {"Q": 19.6, "TA": 40.75, "TB": 36.95, "TC": 32.45, "R_exp": 0.4235, "k": 0.902},
    ),
}


def course_of(folder, *names, **rig):
    settings = {name: f"rig: {WORK[name][0] | rig}" for name in names}
    return course_with(folder, all=f"offered: [{', '.join(names)}]", **settings)


def filled_in(name, **changes):
    _, readings, results = WORK[name]
    return Filled(trials=[{key: x for key, x in (readings | results | changes).items() if x is not None}])


def on_its_sheet(course, name, **changes):
    data = blank_workbook(
        course, student=Student("Student 001", "001"), filled={name: filled_in(name, **changes)}
    )
    return Marked(mark_file(data, "lab.xlsx", course))
