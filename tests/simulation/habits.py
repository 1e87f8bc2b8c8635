"""Ways in which students differ while all doing right work."""

import math
from dataclasses import dataclass
from decimal import ROUND_DOWN, ROUND_HALF_UP, Decimal
from random import Random
from statistics import fmean, linear_regression

from tests.simulation.air import AIR, Handbook

# Upper Re, C and the exponent, for a cylinder in cross flow, as the pin fin's manual tabulates them.
CROSS_FLOW = (
    (4, 0.989, 0.330),
    (40, 0.911, 0.385),
    (4000, 0.683, 0.466),
    (40000, 0.193, 0.618),
    (math.inf, 0.0266, 0.805),
)


@dataclass(frozen=True)
class Habits:
    figures: int = 4
    decimals: int = 2
    """In a temperature."""
    cuts_short: bool = False
    carries_rounded: bool = False
    kelvin: float = 273.15
    pi: float = math.pi
    ln_by_log10: bool = False
    cp_water: float = 4186
    sigma: float = 5.667e-8
    handbook: Handbook = AIR

    @staticmethod
    def of_student(number):
        random = Random(f"habits {number}")
        return Habits(
            figures=random.choice((3, 4)),
            decimals=random.choice((1, 2)),
            cuts_short=random.random() < 0.25,
            carries_rounded=random.random() < 0.5,
            kelvin=random.choice((273, 273.15)),
            pi=random.choice((math.pi, math.pi, 3.14)),
            ln_by_log10=random.random() < 0.2,
            cp_water=random.choice((4178, 4180, 4186, 4187, 4200)),
            sigma=random.choice((5.667e-8, 5.67e-8)),
            handbook=Handbook(
                k_bias=random.uniform(0.975, 1.025),
                prandtl_bias=random.uniform(0.975, 1.025),
                nearest_row=random.random() < 0.4,
            ),
        )

    def write(self, step, value):
        """The number that goes on paper."""
        exact = Decimal(f"{value:.12g}")  # So that 29.899999999999995 is not cut short to 29.8.
        place = -self.decimals if step.temperature else exact.adjusted() + 1 - self.figures
        rounding = ROUND_DOWN if self.cuts_short else ROUND_HALF_UP
        return float(exact.quantize(Decimal(1).scaleb(place), rounding))

    def names(self):
        """The constants, tables and calculator keys that a formula may use."""
        return CALCULATOR | {
            "KELVIN": self.kelvin,
            "SIGMA": self.sigma,
            "pi": self.pi,
            "g": 9.81,
            "cp_water": self.cp_water,
            "cp_air": 1005,
            "ln": (lambda x: 2.303 * math.log10(x)) if self.ln_by_log10 else math.log,
            "rho_air": self.handbook.density,
            "mu_air": self.handbook.viscosity,
            "nu_air": self.handbook.kinematic_viscosity,
            "k_air": self.handbook.conductivity,
            "Pr_air": self.handbook.prandtl,
        }


def _slope(xs, ys):
    """As a chart's trend line prints it."""
    return float(f"{linear_regression(xs, ys).slope:.4g}")


def _slope_until(end, times, values):
    count = sum(time <= end for time in times)
    return _slope(times[:count], values[:count])


def _cross_flow(reynolds):
    return next(row for row in CROSS_FLOW if reynolds < row[0])


def _swap_digits(value):
    """The first two neighbours that differ change places: 47.2 becomes 74.2, and 44.7 becomes 47.4."""
    mantissa, exponent = f"{abs(value):.3e}".split("e")
    digits = mantissa.replace(".", "")
    for at in range(3):
        swapped = digits[:at] + digits[at + 1] + digits[at] + digits[at + 2 :]
        if swapped != digits and swapped[0] != "0":
            return math.copysign(float(f"{swapped[0]}.{swapped[1:]}e{exponent}"), value)
    return value


CALCULATOR = {
    **{name: getattr(math, name) for name in ("sqrt", "exp", "log10", "tan", "tanh", "cos", "cosh", "sinh")},
    "mean": lambda *values: fmean(values),
    "total": lambda *values: math.fsum(values),
    "slope_along": lambda spacing, *values: _slope([spacing * n for n in range(len(values))], values),
    "slope_until": _slope_until,
    "value_at": lambda time, times, values: values[times.index(time)],
    "first": lambda values: values[0],
    "last": lambda values: values[-1],
    "table_C": lambda reynolds: _cross_flow(reynolds)[1],
    "table_m": lambda reynolds: _cross_flow(reynolds)[2],
    "swap_digits": _swap_digits,
    "one_figure": lambda value: float(f"{value:.0e}"),
}
