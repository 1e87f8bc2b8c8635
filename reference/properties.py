"""Tables to look a value up in: those that `fluids/generate.py` writes, and an experiment's own."""

import csv
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import NamedTuple

from reference.numerics import interpolate
from reference.quantities import Quantity
from reference.units import declared_unit


class Property(NamedTuple):
    unit: str
    symbol: str
    tolerance: str
    """What handbooks differ by, with reading the nearest row."""
    against: str = "celsius"


PROPERTIES = {
    "air_density": Property("kg/m³", "ρ", "4%"),
    "air_cp": Property("J/(kg·K)", "c_p", "1.5%"),
    "air_conductivity": Property("W/(m·K)", "k", "5%"),
    "air_viscosity": Property("Pa·s", "μ", "4%"),
    "air_prandtl": Property("", "Pr", "4%"),
    "water_density": Property("kg/m³", "ρ", "2.5%"),
    "water_cp": Property("J/(kg·K)", "c_p", "1%"),
    "water_conductivity": Property("W/(m·K)", "k", "3%"),
    "water_viscosity": Property("Pa·s", "μ", "8%"),
    "water_prandtl": Property("", "Pr", "8%"),
    "steam_temperature": Property("°C", "T", "1 K", against="pressure"),
    "steam_pressure": Property("Pa", "p", "3%"),
    "steam_latent_heat": Property("J/kg", "h_fg", "1%"),
    "steam_density": Property("kg/m³", "ρ", "8%"),
    "steam_conductivity": Property("W/(m·K)", "k", "5%"),
    "steam_viscosity": Property("Pa·s", "μ", "4%"),
    "steam_surface_tension": Property("N/m", "σ", "2%"),
}
"""By the function that looks it up. Steam is saturated, and so is water above 100 °C."""


class OutsideTableError(ValueError):
    """Its message is a sentence that says what the table covers."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Table:
    label: str
    x: Quantity
    y: Quantity
    xs: tuple[float, ...]
    """They rise."""
    ys: tuple[float, ...]

    def at(self, x: float) -> float:
        """A gap in a series stays a gap."""
        if x < self.xs[0] or x > self.xs[-1]:
            low, high = (self.x.outside(end) for end in (self.xs[0], self.xs[-1]))
            span = f"{low:g} to {high:g} {self.x.unit.text}".strip()
            raise OutsideTableError(f"The table for {self.label} covers {span}.")
        return interpolate(self.xs, self.ys, x)


@cache
def table_of(name: str) -> Table:
    """The table behind one of `PROPERTIES`."""
    fluid, column = name.split("_", 1)
    unit, _, _, against = PROPERTIES[name]
    columns = _columns(fluid)
    x, y = (
        Quantity(id=name, label="", symbol="", unit=declared_unit(text))
        for text in ("°C" if against == "celsius" else "kPa", unit)
    )
    ys = columns[column.replace("temperature", "celsius")]
    return Table(label=fluid, x=x, y=y, xs=columns[against], ys=ys)


def lookup(name: str) -> Callable[[float], float]:
    return lambda x: table_of(name).at(x)


@cache
def _columns(fluid: str) -> dict[str, tuple[float, ...]]:
    with (Path(__file__).parent / "fluids" / f"{fluid}.csv").open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(line for line in file if not line.startswith("#")))
    return {column: tuple(float(row[column]) for row in rows) for column in rows[0]}
