"""Properties of air and water at 1 atm, interpolated in the tables that `fluids/generate.py` writes."""

import csv
from bisect import bisect
from collections.abc import Callable
from functools import cache
from pathlib import Path

_UNITS = {
    "density": "kg/m³",
    "cp": "J/(kg·K)",
    "conductivity": "W/(m·K)",
    "viscosity": "Pa·s",
    "prandtl": "",
}
PROPERTIES = {f"{fluid}_{name}": unit for fluid in ("air", "water") for name, unit in _UNITS.items()}
"""The unit of each property that a formula can look up."""


@cache
def _table(fluid: str) -> dict[str, list[float]]:
    with (Path(__file__).parent / "fluids" / f"{fluid}.csv").open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(line for line in file if not line.startswith("#")))
    return {column: [float(row[column]) for row in rows] for column in rows[0]}


def lookup(name: str) -> Callable[[float], float]:
    """The property `name` as a function of the temperature in °C. Outside the table it is a ValueError."""
    fluid, column = name.split("_")

    def interpolate(celsius: float) -> float:
        table = _table(fluid)
        rows, values = table["celsius"], table[column]
        if not rows[0] <= celsius <= rows[-1]:
            raise ValueError(f"the table for {fluid} covers {rows[0]:g} to {rows[-1]:g} °C")
        high = min(bisect(rows, celsius), len(rows) - 1)
        share = (celsius - rows[high - 1]) / (rows[high] - rows[high - 1])
        return values[high - 1] + share * (values[high] - values[high - 1])

    return interpolate
