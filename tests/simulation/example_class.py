"""Writes the example class into submissions_example/: `python -m tests.simulation.example_class`."""

from dataclasses import replace
from pathlib import Path

from tests.simulation import Habits, as_csv, as_xlsx, find_slip, measure, simulate
from tests.simulation.sheet import Heading, Sheet

FOLDER = Path(__file__).parents[2] / "submissions_example"
CAREFUL = Habits(figures=4, decimals=1, kelvin=273)


def _sheet(experiment, student, slip=None, **options):
    slip = find_slip(experiment, slip) if slip else None
    options = {"habits": CAREFUL, "methods": (), "readings": measure(experiment, student, 3)} | options
    sheet = simulate(experiment, student, slip=slip, **options)
    return replace(sheet, rows=[*sheet.rows, [], ["Simulated example: no real student took these readings."]])


def _leaking_rod(student):
    """Most of the heat never reaches the water, so right work makes copper look like brass."""
    readings = measure("metal_rod", student, 3)
    trials = [
        trial | {"T8": round(trial["T7"] + 0.3 * (trial["T8"] - trial["T7"]), 1)} for trial in readings.trials
    ]
    return _sheet("metal_rod", student, readings=replace(readings, trials=trials))


def _published():
    headings = ("Trial", "Q (W)", "T1 (°C)", "T2 (°C)", "T3 (°C)", "T4 (°C)", "T5 (°C)", "k (W/mK)")
    rows = [
        ["Lagged pipe with saw dust"],
        [],
        [*map(Heading, headings)],
        [1, 50, 143, 141, 141, 40, 39, 0.0796],
        [2, 60, 146, 143, 143, 41, 41, 0.0947],
        [3, 70, 147, 144, 145, 42, 42, 0.1101],
        [],
        ["Readings and results published by NITK Virtual Labs, in their heat transfer experiments; retyped."],
    ]
    return Sheet(tab="Lagged pipe sawdust", rows=rows)


def submissions():
    """Each file's sheets, by its name."""
    return {
        "student-001.xlsx": [
            _sheet("insulating_powder", 1),
            _sheet("lagged_pipe", 1),
            _sheet("heat_pipe", 1, every_step=False),
        ],
        "student-002.xlsx": [
            _sheet("insulating_powder", 2),
            _sheet("lagged_pipe", 2, "log₁₀ for ln"),
        ],
        "student-003.xlsx": [
            _sheet("lagged_pipe", 3, "log₁₀ for ln", every_step=False),
            _sheet("composite_wall", 3, every_step=False),
            _sheet("natural_convection", 3, "°C in the fourth powers", every_step=False),
        ],
        "student-004.xlsx": [
            _sheet("heat_exchanger_parallel", 4, live=True),
            _sheet("heat_exchanger_counter", 4, "parallel flow's ends", live=True),
            _sheet("natural_convection", 4, "the room's thermocouple in the surface mean", live=True),
        ],
        "student-005.xlsx": [_leaking_rod(5), _sheet("emissivity", 5), _sheet("stefan_boltzmann", 5)],
        "student-006.xlsx": [
            _sheet("forced_convection", 6),
            _sheet("pin_fin", 6),
            _sheet("metal_rod", 6, "L/min as kg/s"),
        ],
        "student-007.csv": [_sheet("insulating_powder", 7, "digits swapped in Q")],
        "student-008.xlsx": [
            _sheet("lagged_pipe_sawdust", 8),
            _sheet("composite_wall", 8, "thickness left in mm"),
        ],
        "nitk-virtual-labs.xlsx": [_published()],
    }


def write(folder):
    folder.mkdir(exist_ok=True)
    for name, sheets in submissions().items():
        (folder / name).write_bytes(as_csv(*sheets) if name.endswith(".csv") else as_xlsx(*sheets))


if __name__ == "__main__":
    write(FOLDER)
