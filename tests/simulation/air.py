"""A student's handbook of air at 1 atm: the ideal gas, Sutherland's laws and a straight line for Pr."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Handbook:
    """Each property takes °C and has the four figures that a table prints."""

    k_bias: float = 1.0
    prandtl_bias: float = 1.0
    nearest_row: bool = False
    """Rows are 10 K apart; a careful student interpolates."""

    def density(self, celsius):
        return _printed(101325 / (287.05 * self._kelvin(celsius)))

    def viscosity(self, celsius):
        return _printed(_sutherland(1.724e-5, 113, self._kelvin(celsius)))

    def kinematic_viscosity(self, celsius):
        return _printed(self.viscosity(celsius) / self.density(celsius))

    def conductivity(self, celsius):
        return _printed(self.k_bias * _sutherland(0.0243, 180, self._kelvin(celsius)))

    def prandtl(self, celsius):
        return _printed(self.prandtl_bias * (0.737 - 1e-4 * self._kelvin(celsius)))

    def _kelvin(self, celsius):
        if not 0 <= celsius <= 400:
            raise ValueError(f"the handbook has no row for {celsius} °C")
        return 273.15 + (round(celsius, -1) if self.nearest_row else celsius)


def _sutherland(at_freezing, constant, kelvin):
    return at_freezing * (kelvin / 273.15) ** 1.5 * (273.15 + constant) / (kelvin + constant)


def _printed(value):
    return float(f"{value:.4g}")


AIR = Handbook()
