"""Units as a lab writes them.

General unit libraries read W/mK as watts per millikelvin and put the K of W/m²K on top. Here everything
after a slash is below the line, and a spelling with two meanings is settled by the dimension expected.
"""

import re
import unicodedata
from collections.abc import Iterator
from difflib import get_close_matches
from functools import lru_cache
from itertools import islice, product
from typing import NamedTuple

Dimension = tuple[float, ...]
"""Powers of mass, length, time, temperature and current."""

NUMBER: Dimension = (0, 0, 0, 0, 0)
MASS: Dimension = (1, 0, 0, 0, 0)
LENGTH: Dimension = (0, 1, 0, 0, 0)
TIME: Dimension = (0, 0, 1, 0, 0)
TEMPERATURE: Dimension = (0, 0, 0, 1, 0)
AREA: Dimension = (0, 2, 0, 0, 0)
VOLUME: Dimension = (0, 3, 0, 0, 0)
ZERO_CELSIUS = 273.15
_LONGEST = 48


class Unit(NamedTuple):
    text: str
    dimension: Dimension
    scale: float = 1.0
    """One of this unit, in SI."""
    zero: float = 0.0
    """Where a temperature scale starts, in kelvin."""

    def times(self, factor: float, text: str) -> "Unit":
        """The unit of a column whose numbers are to be multiplied by `factor`."""
        return self._replace(text=text, scale=self.scale * factor)


@lru_cache(maxsize=1024)
def combine(first: Dimension, second: Dimension, power: float = 1) -> Dimension:
    """The dimension of first × second^power."""
    return tuple(round(a + b * power, 6) + 0 for a, b in zip(first, second, strict=True))


# Conversion factors: NIST Special Publication 811, appendix B. The gallon is the US one.
_SPELLINGS: dict[Dimension, dict[str, float]] = {
    NUMBER: {"% percent pct": 0.01},
    MASS: {
        "kg kgs kilogram kilograms": 1,
        "g gm gms gram grams": 1e-3,
        "mg": 1e-6,
        "lb lbs lbm": 0.45359237,
    },
    LENGTH: {
        "m mt mtr metre metres meter meters": 1,
        "cm cms centimetre centimetres centimeter centimeters": 0.01,
        "dm": 0.1,
        "mm millimetre millimetres millimeter millimeters": 1e-3,
        "in inch inches": 0.0254,
        "ft foot feet": 0.3048,
    },
    TIME: {
        "s sec secs second seconds": 1,
        "min mins minute minutes": 60,
        "h hr hrs hour hours": 3600,
    },
    TEMPERATURE: {"K kelvin kelvins °C C": 1, "°F F °R": 5 / 9},
    VOLUME: {
        "L l lt ltr ltrs lit litre litres liter liters": 1e-3,
        "mL cc millilitre millilitres milliliter milliliters": 1e-6,
        "gal gallon gallons": 3.785411784e-3,
    },
    (0, 3, -1, 0, 0): {
        "lpm": 1e-3 / 60,
        "lph": 1e-3 / 3600,
        "lps": 1e-3,
        "gpm": 3.785411784e-3 / 60,
        "cfm": 0.3048**3 / 60,
    },
    (0, 0, -1, 0, 0): {"Hz": 1},
    (0, 0, 0, 0, 1): {"A amp amps ampere amperes": 1, "mA milliamp milliamps milliamperes": 1e-3},
    (1, 2, -3, 0, -1): {"V VAC VDC Vac Vdc volt volts": 1, "mV": 1e-3, "kV": 1e3},
    (1, 2, -3, 0, -2): {"Ω ohm ohms": 1},
    (1, 2, -3, 0, 0): {"W watt watts": 1, "kW kilowatt kilowatts": 1e3, "mW": 1e-3},
    (1, 2, -2, 0, 0): {"J joule joules": 1, "kJ": 1e3, "cal": 4.1868, "kcal": 4186.8, "Btu": 1055.056},
    (1, 1, -2, 0, 0): {"N newton newtons": 1, "kN": 1e3},
    (1, -1, -2, 0, 0): {"Pa": 1, "kPa": 1e3, "MPa": 1e6, "bar": 1e5, "atm": 101325, "psi": 6894.757},
    (1, -1, -1, 0, 0): {"cP": 1e-3},
    (0, 2, -1, 0, 0): {"cSt": 1e-6},
}
_ZEROS = {"°C": ZERO_CELSIUS, "C": ZERO_CELSIUS, "°F": 459.67 * 5 / 9, "F": 459.67 * 5 / 9}
_ATOMS = {
    spelling: Unit(spelling, dimension, scale, _ZEROS.get(spelling, 0.0))
    for dimension, scales in _SPELLINGS.items()
    for spellings, scale in scales.items()
    for spelling in spellings.split()
}
_ATOMS_ANY_CASE = {spelling.lower(): unit for spelling, unit in _ATOMS.items()}
_NO_UNIT = {"", "-", "--", "1", "none", "nil", "no unit", "no units", "unitless", "dimensionless", "fraction"}

_LOOK_ALIKES = str.maketrans("˚º⁰∘−–—СсКВ", "°°°°---CcKV")
_REWRITES = [
    (re.compile(pattern, re.IGNORECASE), replacement)
    for pattern, replacement in [
        (r"\^?\{?\\circ\}?|\\degree", "°"),
        (r"\\(?:text|mathrm|rm|cdot|,|;)|[${}]", " "),
        # A manometer's "mm of Hg" is the length of its column.
        (r"(?<=[hmnst])\.?\s*(?:of\s+)?(?:hg|mercury|h2o|water|air|w\.?c\.?|w\.?g\.?)(?:\s+column)?$", ""),
        (r"(?:deg(?:ree)?s?\.?\s*|°\s*)?(?:celsius|celcius|centigrade)", "°C"),
        (r"(?:deg(?:ree)?s?\.?\s*|°\s*)?fahrenheit", "°F"),
        (r"(?:deg(?:ree)?s?\.?|\^?°|\^[0o]|(?<!1)(?!(?-i:[Oo]f))[0o])\s*([CF])(?![a-z])", r"°\1"),
        (r"(?:deg(?:ree)?s?\.?|°)\s*(K(?:elvin)?)\b", r"\1"),
        (r"^deg(?:ree)?s?\.?$|^°$", "°C"),
        (r"^l\.p\.m\.?$", "lpm"),
        (r"\bper\b", "/"),
        (r"\bsq(?:uare)?\.?\s*([a-z]+)", r"\1^2"),
        (r"\bcu(?:bic\s|[.\s])\s*([a-z]+)", r"\1^3"),
        (r"\s*(?:\^|\*\*)\s*\(?(-?\d+)\)?", r"^\1"),
        (r"^1\s*/", "/"),
    ]
]
_FACTOR = re.compile(r"[x×*]?\s*(?:10\^(-?\d{1,2})|(?<![\w.])1e([-+]?\d{1,2}))", re.IGNORECASE)
_SEPARATORS = re.compile(r"[\s·⋅•∙.*×()\[\]]+|-(?!\d)")
_POWER = re.compile(r"\^?(-?[1-9])")

_Factors = tuple[tuple[Unit, int], ...]


@lru_cache(maxsize=4096)
def parse_unit(text: str, expected: Dimension | None = None) -> Unit | None:
    """The unit that `text` spells, or None if it spells none.

    Given the `expected` dimension, careless capitals (w/mk) are forgiven where they then fit it.
    A unit of another dimension is still returned: a wrong label is for the caller to judge.
    """
    if len(text) > _LONGEST:
        return None
    plain, factor = _normalise(text)
    if expected == _ATOMS["lpm"].dimension:
        plain = re.sub(r"/\s*m$", "/min", plain)  # L/m
    if plain.lower() in _NO_UNIT:
        return Unit(text.strip(), NUMBER, factor)
    careful = [_multiply(text, factors, factor) for factors in _readings(plain, careless=False)]
    if expected is not None:
        careless = (_multiply(text, factors, factor) for factors in _readings(plain, careless=True))
        for units in (careful, careless):
            for unit in units:
                if unit.dimension == expected:
                    return unit
    return careful[0] if careful else None


def declared_unit(text: str) -> Unit:
    """The `unit` of a quantity in an experiment file. A ValueError offers the nearest known spellings."""
    if unit := parse_unit(text):
        return unit
    near = get_close_matches(text, _ATOMS, 3)
    advice = f"Did you mean {' or '.join(near)}?" if near else "docs/units.md lists those that are."
    raise ValueError(f"'{text}' is not a unit that is known here. {advice}")


def _normalise(text: str) -> tuple[str, float]:
    """One spelling for each unit, and the power of ten that stood beside it."""
    text = re.sub(r"[⁻⁺]?[¹²³⁴⁵⁶⁷⁸⁹][⁰¹²³⁴⁵⁶⁷⁸⁹]*(?<!⁰(?=[CF]))", _raised, text)
    text = unicodedata.normalize("NFKC", text.translate(_LOOK_ALIKES)).replace("−", "-").strip()
    for pattern, replacement in _REWRITES:
        text = pattern.sub(replacement, text).strip()
    factor = _FACTOR.search(text)
    if not factor:
        return text, 1.0
    rest = text[: factor.start()] + text[factor.end() :]
    return re.sub(r"^1\s*/", "/", rest.strip(" ,*×")), 10.0 ** int(factor[1] or factor[2])


def _raised(superscript: re.Match[str]) -> str:
    return "^" + unicodedata.normalize("NFKC", superscript[0])


def _readings(text: str, careless: bool) -> Iterator[_Factors]:
    """Every way to read `text` as a product of units, the likeliest first."""
    choices = []
    for index, side in enumerate(text.split("/")):
        sign = -1 if index else 1
        chunks = [chunk for chunk in _SEPARATORS.split(side) if chunk]
        if index and not chunks:
            return
        for chunk in chunks:
            splits = sorted(_split(chunk, careless, 4), key=len)
            choices.append([tuple((unit, sign * power) for unit, power in split) for split in splits])
    for choice in islice(product(*choices), 64) if choices else ():
        factors = sum(choice, ())
        # Without this, words such as "mass" would be products of one-letter units.
        if len({unit.text for unit, _ in factors}) == len(factors) or "/" in text:
            yield factors


def _split(chunk: str, careless: bool, most: int) -> Iterator[_Factors]:
    """Every way to cut `kgK` or `m2K` into at most `most` units, each with its power."""
    if not chunk:
        yield ()
        return
    for end in range(len(chunk) if most else 0, 0, -1):
        head = chunk[:end]
        unit = _ATOMS.get(head) or (_ATOMS_ANY_CASE.get(head.lower()) if careless or end > 1 else None)
        if unit:
            power = _POWER.match(chunk, end)
            for rest in _split(chunk[power.end() if power else end :], careless, most - 1):
                yield ((unit, int(power[1]) if power else 1), *rest)


def _multiply(text: str, factors: _Factors, scale: float) -> Unit:
    dimension = NUMBER
    for unit, power in factors:
        dimension = combine(dimension, unit.dimension, power)
        scale *= unit.scale**power
    alone = len(factors) == 1 and factors[0][1] == 1
    return Unit(text.strip(), dimension, scale, factors[0][0].zero if alone else 0.0)


def describe(dimension: Dimension) -> str:
    """A dimension in SI base units, for messages: `kg·m^2·s^-3`."""
    powers = zip(("kg", "m", "s", "K", "A"), dimension, strict=True)
    parts = [name if power == 1 else f"{name}^{power:g}" for name, power in powers if power]
    return "·".join(parts) or "a pure number"
