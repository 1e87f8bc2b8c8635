"""Write air.csv, water.csv and steam.csv from CoolProp: `python reference/fluids/generate.py`."""

from pathlib import Path

import CoolProp
from CoolProp.CoolProp import PropsSI

COLUMNS = {"density": "D", "cp": "C", "conductivity": "L", "viscosity": "V", "prandtl": "Prandtl"}
ONE_ATMOSPHERE = ("P", 101_325)
LIQUID, VAPOUR = ("Q", 0), ("Q", 1)


def look_up(key: str, fluid: str, celsius: float, state: tuple[str, float]) -> float:
    return float(PropsSI(key, "T", celsius + 273.15, *state, fluid))


def row(fluid: str, celsius: float, state: tuple[str, float]) -> dict[str, float]:
    return {"celsius": celsius} | {name: look_up(key, fluid, celsius, state) for name, key in COLUMNS.items()}


def steam_row(celsius: float) -> dict[str, float]:
    def vapour(key: str) -> float:
        return look_up(key, "Water", celsius, VAPOUR)

    keys = {"pressure": "P", "density": "D", "conductivity": "L", "viscosity": "V", "surface_tension": "I"}
    latent_heat = vapour("H") - look_up("H", "Water", celsius, LIQUID)
    return {
        "celsius": celsius,
        **{name: vapour(key) for name, key in keys.items()},
        "latent_heat": latent_heat,
    }


def write_table(name: str, about: str, rows: list[dict[str, float]]) -> None:
    lines = [
        f"# {about} in SI units, from CoolProp {CoolProp.__version__} (Bell et al., 2014).",
        ",".join(rows[0]),
        *(",".join(f"{value:.6g}" for value in one.values()) for one in rows),
    ]
    Path(__file__).with_name(f"{name}.csv").write_text(
        "\n".join(lines) + "\n", encoding="utf-8", newline="\n"
    )


if __name__ == "__main__":
    write_table("air", "Air at 1 atm", [row("Air", t, ONE_ATMOSPHERE) for t in range(-50, 801, 10)])
    water = [row("Water", t, ONE_ATMOSPHERE) for t in [0.01, *range(5, 100, 5), 99.9]]
    water += [row("Water", t, LIQUID) for t in range(105, 251, 5)]
    write_table("water", "Water at 1 atm, and saturated above 100 °C,", water)
    write_table("steam", "Saturated steam", [steam_row(t) for t in [0.01, *range(2, 251, 2)]])
