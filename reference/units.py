"""Units as a lab writes them.

General unit libraries read W/mK as watts per millikelvin and put the K of W/m²K on top. Here everything
after a slash is below the line, and a spelling with two meanings is settled by the dimension expected.
"""

import re
import unicodedata
from collections.abc import Iterator
from difflib import get_close_matches
from enum import IntEnum, auto
from functools import lru_cache
from itertools import islice, product
from typing import NamedTuple

from reference import known_units
from reference.known_units import DENSITIES, GRAVITY, METRIC_HORSEPOWER, Table

Dimension = tuple[float, ...]
"""Powers of mass, length, time, temperature, current and amount of substance."""

_BASE_UNITS = ("kg", "m", "s", "K", "A", "mol")


def _dimension(base_units: str) -> Dimension:
    powers = {name: int(power or 1) for name, power in re.findall(r"([A-Za-z]+)(-?\d)?", base_units)}
    return tuple(powers.get(name, 0) for name in _BASE_UNITS)


NUMBER = _dimension("")
LENGTH = _dimension("m")
TIME = _dimension("s")
TEMPERATURE = _dimension("K")
AREA = _dimension("m2")
DENSITY = _dimension("kg m-3")
PRESSURE = _dimension("kg m-1 s-2")
_FORCE = _dimension("kg m s-2")
_FLOW = _dimension("m3 s-1")
ZERO_CELSIUS = 273.15
_LONGEST = 48
_MOST_READINGS = 128


class Unit(NamedTuple):
    text: str
    dimension: Dimension
    scale: float = 1.0
    """One of this unit, in SI."""
    zero: float = 0.0
    """Where a temperature scale starts, in kelvin."""
    measure: str = ""
    """What its dimension does not show: `angle`, `turns`, or the liquid that it is a column of."""
    or_times: float = 1.0
    """The size of its second meaning beside its first, for the numbers to choose: `mpa` is mPa or MPa."""

    def times(self, factor: float, text: str) -> "Unit":
        """The unit of a column whose numbers are to be multiplied by `factor`."""
        return self._replace(text=text, scale=self.scale * factor)

    @property
    def is_milli_or_mega(self) -> bool:
        return not 1e-3 < self.or_times < 1e3

    def otherwise(self) -> "Unit":
        """Its second meaning."""
        return self._replace(scale=self.scale * self.or_times, or_times=1 / self.or_times)


def combine(first: Dimension, second: Dimension, power: float = 1) -> Dimension:
    """The dimension of first × second^power."""
    return tuple(round(a + b * power, 6) + 0 for a, b in zip(first, second, strict=True))


_ZEROS = dict.fromkeys(["°C", "C", "°", "deg", "degree", "degrees"], ZERO_CELSIUS)
_ZEROS |= dict.fromkeys(["°F", "F"], 459.67 * 5 / 9)
_HORSEPOWER = ("hp", "bhp", "horsepower")


def _atoms(table: Table) -> Iterator[Unit]:
    for base_units, units in table.items():
        dimension = _dimension(base_units)
        for known in units:
            for text, scale in known.spellings():
                zero = _ZEROS.get(text, 0.0) if dimension == TEMPERATURE else 0.0
                or_times = METRIC_HORSEPOWER / scale if text in _HORSEPOWER else 1.0
                yield Unit(text, dimension, scale, zero, known.measure, or_times)


def _index() -> tuple[dict[str, Unit], dict[str, Unit], dict[str, list[Unit]]]:
    """Each spelling's first and second meanings, and the first meanings by their lower case."""
    first: dict[str, Unit] = {}
    second = {unit.text: unit for unit in _atoms(known_units.SECOND_MEANINGS)}
    any_case: dict[str, list[Unit]] = {}
    for unit in _atoms(known_units.UNITS):
        if unit.text in known_units.USUALLY_SYMBOLS or first.setdefault(unit.text, unit) != unit:
            second[unit.text] = unit
        elif unit not in any_case.setdefault(unit.text.lower(), []):
            any_case[unit.text.lower()].append(unit)
    return first, second, any_case


_FIRST, _SECOND, _ANY_CASE = _index()
SPELLINGS = tuple(_FIRST | _SECOND)
_NO_UNIT = {"", "-", "--", "1", "none", "nil", "no unit", "no units", "unitless", "dimensionless", "fraction"}

_LOOK_ALIKES = str.maketrans("˚º⁰∘−–—СсКВ", "°°°°---CcKV")
_REWRITES = [
    (re.compile(pattern, re.IGNORECASE), replacement)
    for pattern, replacement in [
        (r"\^?\{?\\circ\}?|\\degree", "°"),
        (r"\\(?:text|mathrm|rm|cdot|,|;)|[${}]", " "),
        (r"\\mu\s*", "μ"),
        (r"\\Omega", "Ω"),
        (r"\b(micro|milli|kilo|mega|[kmμ])[\s-](?=ohm|Ω)", r"\1"),
        (r"\b(micro|milli|centi|kilo|mega)[\s-](?=[a-z]{3})", r"\1"),
        (r"(?:deg(?:ree)?s?\.?\s*|°\s*)?(?:celsius|celcius|centigrade)", "°C"),
        (r"(?:deg(?:ree)?s?\.?\s*|°\s*)?fahrenheit", "°F"),
        (r"(?:deg(?:ree)?s?\.?|\^?°|\^[0o]|(?<!1)(?!(?-i:[Oo]f))[0o])\s*([CF])(?![a-z])", r"°\1"),
        (r"(?:deg(?:ree)?s?\.?|°)\s*(K(?:elvin)?)\b", r"\1"),
        (r"^degs?\.?$", "deg"),
        (r"^([lr])\.p\.m\.?$", r"\1pm"),
        (r"^h\.p\.?$", "hp"),
        (r"^r(?=\s*/\s*(?:min|s)$)", "rev"),
        (r"\b(k?g)m?[\s.-]?(?:wt|force)\b|\b(k?g)\s?\(f\)", r"\1\2f"),
        (r"\bper\b", "/"),
        (r"\bsq(?:uare)?\.?\s*([a-z]+)", r"\1^2"),
        (r"\bcu(?:bic\s|[.\s])\s*([a-z]+)", r"\1^3"),
        (r"\s*(?:\^|\*\*)\s*\(?(-?\d+)\)?", r"^\1"),
        (r"^1\s*/", "/"),
    ]
]
_COLUMN = re.compile(
    r"(?i)(?<=[ehmnst])\.?\s*(?:of\s+)?"
    r"(?:(?P<mercury>hg|mercury)|(?P<water>h2o|water|w\.?[cg]\.?)|(?P<air>air))(?:\s+column)?$"
)
_FACTOR = re.compile(r"[x×*]?\s*(?:10\^(-?\d{1,2})|(?<![\w.])1e([-+]?\d{1,2}))", re.IGNORECASE)
_SEPARATORS = re.compile(r"[\s·⋅•∙.*×()\[\]]+|-(?!\d)")
_NEWTONS = re.compile(r"N(?!(?i:ewton|ano))")  # Nm and Ns are not nm and ns
_POWER = re.compile(r"\^?(-?[1-9])")

_Factors = tuple[tuple[Unit, int], ...]


class _Leeway(IntEnum):
    """How freely a spelling is read."""

    USUAL = auto()
    """Kg and KW are kg and kW, but k is no kelvin."""
    SECOND_MEANINGS = auto()
    ALL = auto()
    """Second meanings, and any capitals."""


@lru_cache(maxsize=4096)
def parse_unit(text: str, expected: Dimension | None = None) -> Unit | None:
    """The unit that `text` spells, or None if it spells none.

    Given the `expected` dimension, second meanings (F for farads) and careless capitals (w/mk) are allowed
    where they then fit it. A unit of another dimension is still returned: that is for the caller to judge.
    """
    if expected is not None:
        for unit in _meanings(text, *_Leeway, expected=expected):
            if unit.dimension == expected:
                return unit
    return next(_meanings(text, _Leeway.USUAL), None)


def declared_unit(text: str) -> Unit:
    """The `unit` of a quantity in an experiment file. A ValueError offers the nearest known spellings."""
    units = list(_meanings(text, _Leeway.USUAL, _Leeway.SECOND_MEANINGS))
    if not units:
        raise ValueError(f"'{text}' is not a unit that is known here. {_advice(text)}")
    # A degree on its own or by the second is an angle; in W/m deg it is a temperature.
    is_in_degrees = re.fullmatch(r"(?i)(?:°|degs?|degrees?)(?:\s*/\s*[a-z]+\^?2?)?", _normalise(text)[0])
    unit = next((one for one in units if one.measure == "angle" and is_in_degrees), units[0])
    if unit.is_milli_or_mega:
        raise ValueError(
            f"'{text}' could mean two things. Write m for milli or M for mega, as in mPa or MPa."
        )
    return unit


def may_be_a_unit(text: str) -> bool:
    """Whether `text` spells a unit for a quantity of some dimension."""
    return any(_meanings(text, _Leeway.ALL))


@lru_cache(maxsize=4096)
def is_spelt_as_a_unit(text: str) -> bool:
    """Whether each part of `text` is a known spelling. `N·m` and `Nm` are, and `Fin` is not."""
    plain = re.sub(r"N(?=[cm]?m\b)", "N ", _normalise(text)[0]).replace("/", " ")
    parts = [_POWER.sub("", part) for part in _SEPARATORS.split(plain) if part]
    is_known = (one in SPELLINGS or (len(one) > 1 and one.lower() in _ANY_CASE) for one in parts)
    return bool(parts) and all(is_known) and may_be_a_unit(text)


def _advice(text: str) -> str:
    by_lower = {spelling.lower(): spelling for spelling in reversed(SPELLINGS)}
    strange = [word for word in re.findall(r"[^\W\d_]+", _normalise(text)[0]) if not parse_unit(word)]
    near = [by_lower[one] for word in strange[:1] for one in get_close_matches(word.lower(), by_lower)]
    guess = f"The nearest to '{strange[0]}': {', '.join(near)}. " if near else ""
    return f"{guess}The known units are listed in docs/units.md."


def _meanings(text: str, *leeways: _Leeway, expected: Dimension | None = None) -> Iterator[Unit]:
    """Every unit that `text` can be, the likeliest first."""
    if len(text) > _LONGEST:
        return
    plain, factor, liquid = _normalise(text)
    if expected == _FLOW:
        plain = re.sub(r"/\s*m$", "/min", plain)  # L/m
    if plain.lower() in _NO_UNIT:
        yield Unit(text.strip(), NUMBER, factor)
        return
    for factors in (factors for leeway in leeways for factors in _readings(plain, leeway)):
        unit = _multiply(text, factors, factor)
        # The kg of kg/cm² is a force, but a load in kg is a mass.
        if unit.dimension == _FORCE and plain.lower() in ("kg", "lb"):
            continue
        yield _as_a_column(unit, liquid, expected) if liquid and unit.dimension == LENGTH else unit


def _as_a_column(length: Unit, liquid: str, expected: Dimension | None) -> Unit:
    """A manometer's `mm of Hg` is the length of its column, unless a pressure is expected."""
    if expected == PRESSURE and liquid in DENSITIES:
        return Unit(length.text, PRESSURE, length.scale * DENSITIES[liquid] * GRAVITY)
    return length._replace(measure=liquid)


@lru_cache(maxsize=4096)
def _normalise(text: str) -> tuple[str, float, str]:
    """One spelling for each unit, the power of ten that stood beside it, and any liquid that it is of."""
    text = re.sub(r"[⁻⁺]?[¹²³⁴⁵⁶⁷⁸⁹][⁰¹²³⁴⁵⁶⁷⁸⁹]*(?<!⁰(?=[CF]))", _raised, text)
    text = unicodedata.normalize("NFKC", text.translate(_LOOK_ALIKES)).replace("−", "-").strip()
    for pattern, replacement in _REWRITES:
        text = pattern.sub(replacement, text).strip()
    liquid = ""
    if column := _COLUMN.search(text):
        text, liquid = text[: column.start()], column.lastgroup or ""
    factor = _FACTOR.search(text)
    if not factor:
        return text, 1.0, liquid
    rest = text[: factor.start()] + text[factor.end() :]
    return re.sub(r"^1\s*/", "/", rest.strip(" ,*×")), 10.0 ** int(factor[1] or factor[2]), liquid


def _raised(superscript: re.Match[str]) -> str:
    return "^" + unicodedata.normalize("NFKC", superscript[0])


def _readings(text: str, leeway: _Leeway) -> Iterator[_Factors]:
    """Every way to read `text` as a product of units, the likeliest first."""
    choices = []
    for index, side in enumerate(text.split("/")):
        sign = -1 if index else 1
        chunks = [chunk for chunk in _SEPARATORS.split(side) if chunk]
        if index and not chunks:
            return
        for chunk in chunks:
            if not (splits := _splits(chunk, leeway, text.lower() in _ANY_CASE)):
                return
            choices.append([tuple((unit, sign * power) for unit, power in split) for split in splits])
    for choice in islice(product(*choices), _MOST_READINGS) if choices else ():
        factors = sum(choice, ())
        # Without this, words such as "mass" would be products of one-letter units.
        if len({unit.text for unit, _ in factors}) == len(factors) or "/" in text:
            yield factors


@lru_cache(maxsize=4096)
def _splits(chunk: str, leeway: _Leeway, is_alone: bool) -> list[_Factors]:
    return sorted(_split(chunk, leeway, 4), key=len if is_alone else _unlikeliness)


def _unlikeliness(factors: _Factors) -> int:
    return len(factors) + 2 * sum(unit.text in known_units.USUALLY_PRODUCTS for unit, _ in factors)


def _split(chunk: str, leeway: _Leeway, most: int) -> Iterator[_Factors]:
    """Every way to cut `kgK` or `m2K` into at most `most` units, each with its power."""
    if not chunk:
        yield ()
        return
    for end in range(len(chunk) if most else 0, 0, -1):
        for unit in _look_up(chunk[:end], leeway):
            power = _POWER.match(chunk, end)
            for rest in _split(chunk[power.end() if power else end :], leeway, most - 1):
                yield ((unit, int(power[1]) if power else 1), *rest)


def _look_up(spelling: str, leeway: _Leeway) -> list[Unit]:
    found = [_FIRST[spelling]] if spelling in _FIRST else []
    is_a_word = len(spelling) > 1 and not found and spelling not in _SECOND and not _NEWTONS.match(spelling)
    if is_a_word or leeway is _Leeway.ALL:
        # MW is a unit as it stands, and so is never taken for mW.
        found += [one for one in _forgiven(spelling) if not found or one.dimension != found[0].dimension]
    second = _SECOND.get(spelling) or (_SECOND.get(spelling.lower()) if len(spelling) > 1 else None)
    if second and leeway is not _Leeway.USUAL:
        found.append(second)
    return found


def _forgiven(spelling: str) -> Iterator[Unit]:
    """What a spelling may be in other capitals: one unit of each dimension."""
    alike = _ANY_CASE.get(spelling.lower(), [])
    for dimension in dict.fromkeys(unit.dimension for unit in alike):
        units = [unit for unit in alike if unit.dimension == dimension]
        unit = next((one for one in units if one.text[0] == spelling[0]), units[0])
        other = next((one for one in units if one.scale != unit.scale), None)
        # Whoever wrote Mpa chose the capital; whoever wrote mpa or MPA may not have.
        is_unclear = spelling.islower() or spelling.isupper()
        yield unit._replace(or_times=other.scale / unit.scale) if other and is_unclear else unit


def _multiply(text: str, factors: _Factors, scale: float) -> Unit:
    dimension, or_times = NUMBER, 1.0
    for unit, power in factors:
        dimension = combine(dimension, unit.dimension, power)
        scale *= unit.scale**power
        or_times *= unit.or_times**power
    alone = len(factors) == 1 and factors[0][1] == 1
    measure = next((unit.measure for unit, power in factors if unit.measure and power == 1), "")
    return Unit(text.strip(), dimension, scale, factors[0][0].zero if alone else 0.0, measure, or_times)


def describe(dimension: Dimension) -> str:
    """A dimension in SI base units, for messages: `kg·m^2·s^-3`."""
    powers = zip(_BASE_UNITS, dimension, strict=True)
    parts = [name if power == 1 else f"{name}^{power:g}" for name, power in powers if power]
    return "·".join(parts) or "a pure number"
