"""Each unit's spellings and its size in SI. docs/units.md lists them.

The factors are those of NIST Special Publication 811, appendix B. The gallon is the US one.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

GRAVITY = 9.80665
"""The standard value, which defines the kilogram-force and the pressure of a column of liquid."""
DENSITIES = {"mercury": 13595.1, "water": 1000.0}
"""The conventional ones, in kg/m³."""
METRIC_HORSEPOWER = 75 * GRAVITY

_POUND, _FOOT, _INCH, _GALLON = 0.45359237, 0.3048, 0.0254, 3.785411784e-3
_PREFIXES = {
    "p": ("pico", 1e-12),
    "n": ("nano", 1e-9),
    "μ": ("micro", 1e-6),
    "m": ("milli", 1e-3),
    "c": ("centi", 1e-2),
    "d": ("deci", 1e-1),
    "h": ("hecto", 1e2),
    "k": ("kilo", 1e3),
    "M": ("mega", 1e6),
    "G": ("giga", 1e9),
}


class Known(NamedTuple):
    symbols: str
    words: str = ""
    scale: float = 1.0
    prefixes: str = ""
    """Those that a lab may use. With them all, most short symbols would be units, and Mm no millimetre."""
    measure: str = ""
    """As `Unit.measure`."""

    def spellings(self) -> Iterator[tuple[str, float]]:
        yield from ((spelling, self.scale) for spelling in f"{self.symbols} {self.words}".split())
        for letter in self.prefixes:
            word, factor = _PREFIXES[letter]
            scale = float(f"{self.scale * factor:.15g}")
            for start in (letter, "u") if letter == "μ" else (letter,):
                yield from ((start + symbol, scale) for symbol in self.symbols.split())
            yield from ((word + name, scale) for name in self.words.split())


Table = dict[str, list[Known]]
"""By the powers of kg, m, s, K, A and mol."""

UNITS: Table = {
    "": [
        Known("%", "percent pct", 0.01),
        Known("ppm", scale=1e-6),
        Known("", "strain", prefixes="μ"),
        Known("div", "divs division divisions"),
        Known("rad", "radian radians", prefixes="m", measure="angle"),
        # A revolution is counted, so that a formula has its 2π as the manual prints it.
        Known("rev", "revs revolution revolutions cycle cycles", measure="turns"),
    ],
    "kg": [
        Known("g", "gram grams", 1e-3, "μmkM"),
        Known("gm gms", scale=1e-3),
        Known("kgs"),
        Known("", "tonne tonnes", 1e3),
        Known("lb lbs lbm", scale=_POUND),
    ],
    "m": [
        Known("m", "metre metres meter meters", prefixes="nμmcdk"),
        Known("mt mtr mtrs"),
        Known("cms", scale=0.01),
        Known("", "micron microns", 1e-6),
        Known("Å", "angstrom angstroms", 1e-10),
        Known("in", "inch inches", _INCH),
        Known("ft", "foot feet", _FOOT),
    ],
    "s": [
        Known("s sec", "second seconds", prefixes="nμm"),
        Known("secs"),
        Known("min mins", "minute minutes", 60),
        Known("h hr hrs", "hour hours", 3600),
        Known("", "day days", 86400),
    ],
    "K": [Known("K °C C ° deg", "kelvin kelvins degree degrees"), Known("°F F °R", scale=5 / 9)],
    "A": [Known("A", "amp amps ampere amperes", prefixes="nμmk")],
    "mol": [Known("mol", "mole moles", prefixes="μmk"), Known("eq", prefixes="m")],
    "m3": [
        Known("L l", "litre litres liter liters", 1e-3, "μmk"),
        Known("lt ltr ltrs lit", scale=1e-3),
        Known("cc", scale=1e-6),
        Known("gal", "gallon gallons", _GALLON),
    ],
    "m3 s-1": [
        Known("lpm", scale=1e-3 / 60),
        Known("lph", scale=1e-3 / 3600),
        Known("lps", scale=1e-3),
        Known("gpm", scale=_GALLON / 60),
        Known("cfm", scale=_FOOT**3 / 60),
    ],
    "s-1": [
        Known("Hz", "hertz", prefixes="mkMG", measure="turns"),
        Known("rps", measure="turns"),
        Known("rpm", scale=1 / 60, measure="turns"),
    ],
    "kg m s-2": [
        Known("N", "newton newtons", prefixes="μmkMG"),
        Known("kgf", scale=GRAVITY),
        Known("gf", scale=GRAVITY / 1000),
        Known("lbf", scale=_POUND * GRAVITY),
        Known("dyn", "dyne dynes", 1e-5),
    ],
    "kg m-1 s-2": [
        Known("Pa", "pascal pascals", prefixes="μmhkMG"),
        Known("bar", "bars", 1e5, "m"),
        Known("atm", scale=101325),
        Known("Torr", "torr", 101325 / 760),
        Known("psi", scale=_POUND * GRAVITY / _INCH**2),
        Known("ksi", scale=1000 * _POUND * GRAVITY / _INCH**2),
    ],
    "kg m2 s-2": [
        Known("J", "joule joules", prefixes="μmkMG"),
        Known("Wh", scale=3600, prefixes="k"),
        Known("cal", "calorie calories", 4.1868, "k"),
        Known("Btu", scale=1055.056),
        Known("erg", "ergs", 1e-7),
        Known("eV", scale=1.602176634e-19, prefixes="mkM"),
    ],
    "kg m2 s-3": [
        Known("W", "watt watts", prefixes="μmkMG"),
        Known("VA var", prefixes="mkM"),
        Known("hp bhp", "horsepower", 550 * _FOOT * _POUND * GRAVITY),
    ],
    "kg m-1 s-1": [Known("", "poise", 0.1, "c"), Known("cP", scale=1e-3)],
    "m2 s-1": [Known("", "stoke stokes", 1e-4, "c"), Known("cSt", scale=1e-6)],
    "kg m2 s-3 A-1": [Known("V", "volt volts", prefixes="μmkM"), Known("VAC VDC Vac Vdc")],
    "kg m2 s-3 A-2": [Known("Ω ohm ohms", "ohm ohms", prefixes="nμmkMG")],
    "kg-1 m-2 s3 A2": [Known("S", "siemens mho", prefixes="μm")],
    "s A": [Known("C", "coulomb coulombs", prefixes="pnμm")],
    "kg-1 m-2 s4 A2": [Known("F", "farad farads", prefixes="pnμm")],
    "kg m2 s-2 A-2": [Known("H", "henry henries henrys", prefixes="nμm")],
    "kg m2 s-2 A-1": [Known("Wb", "weber webers", prefixes="μm")],
    "kg s-2 A-1": [Known("T", "tesla", prefixes="nμm"), Known("", "gauss", 1e-4)],
    "m-3 mol": [Known("", "molar", 1e3, "μm")],
}
"""Where two have one spelling, as C does, the later is a second meaning."""

SECOND_MEANINGS: Table = {
    "": [Known("° deg", "degree degrees", math.pi / 180, measure="angle")],
    "kg": [Known("t", scale=1e3), Known("kgf")],
    "kg m s-2": [Known("kg", scale=GRAVITY), Known("lb", scale=_POUND * GRAVITY)],
    "kg m-1 s-1": [Known("P", scale=0.1)],
    "m2 s-1": [Known("St", scale=1e-4)],
    "kg s-2 A-1": [Known("G", scale=1e-4)],
    "m-3 mol": [Known("M", scale=1e3, prefixes="μm"), Known("N", scale=1e3)],
    "kg m-3": [Known("ppm", scale=1e-3)],  # of a solution in water
}
"""These hold only where they give the dimension that is expected, or in a declaration that has no other."""

USUALLY_SYMBOLS = ("S", "H", "T", "kA", "uA", "us", "uS")
"""As units, these too are second meanings, or the formulas L/kA and UA/C would be units."""
USUALLY_PRODUCTS = ("ms", "mS", "mH", "mC", "mF", "km", "kgf", "lbf")
"""Within a longer unit, these are two units if they can be: kg/ms, W/mC, W/Km, Btu/lbF."""
