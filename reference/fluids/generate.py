"""Write air.csv and water.csv from CoolProp: `python reference/fluids/generate.py`."""

from collections.abc import Iterable
from pathlib import Path

import CoolProp
from CoolProp.CoolProp import PropsSI

COLUMNS = {"density": "D", "cp": "C", "conductivity": "L", "viscosity": "V", "prandtl": "Prandtl"}
ONE_ATMOSPHERE = 101_325


def write_table(fluid: str, temperatures: Iterable[float]) -> None:
    lines = [
        f"# {fluid} at 1 atm in SI units, from CoolProp {CoolProp.__version__} (Bell et al., 2014).",
        ",".join(["celsius", *COLUMNS]),
    ]
    for celsius in temperatures:
        values = [PropsSI(key, "T", celsius + 273.15, "P", ONE_ATMOSPHERE, fluid) for key in COLUMNS.values()]
        lines.append(",".join(f"{value:.6g}" for value in [celsius, *values]))
    path = Path(__file__).with_name(f"{fluid.lower()}.csv")
    path.write_text("\n".join(lines) + "\n", encoding="utf-8", newline="\n")


if __name__ == "__main__":
    write_table("Air", range(-50, 801, 10))
    write_table("Water", [0.01, *range(5, 100, 5), 99.9])
