"""Checking that a formula's units work out, and that no °C is multiplied as if it were kelvin."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from reference.errors import unknown
from reference.formulas import NO_VALUE, Formula, Tabled
from reference.functions import FUNCTIONS
from reference.notation import write
from reference.properties import table_of
from reference.quantities import Quantity
from reference.units import NUMBER, TEMPERATURE, ZERO_CELSIUS, Dimension, combine, describe

_ABOUT_LOGARITHMS = (
    " Divide it first by one of the unit that students use, declared under `rig` as in "
    "`volt: {value: 1 V, unit: V}`."
)


class Kind(NamedTuple):
    dimension: Dimension
    celsius: float = 0.0
    """How many °C zeros it holds: 1 in a temperature, 0 in a difference, 2 in a sum not yet halved."""


def kind_of(formula: Formula, quantities: Mapping[str, Quantity]) -> Kind:
    """The dimension of `formula`. A ValueError says where its parts do not agree."""
    if formula.op == "name":
        if formula.name not in quantities:
            raise ValueError(unknown("constant, reading or earlier step", formula.name, quantities))
        return _of(quantities[formula.name])
    if not formula.args:
        return Kind(NUMBER)
    if formula.op == "lookup" and not isinstance(formula.args[0], Tabled):
        raise ValueError("lookup( ) cannot be used here. Make it a step, and use that.")
    rule = FUNCTIONS[formula.op].dimension if formula.op in FUNCTIONS else formula.op
    return _RULES[rule](formula, [kind_of(argument, quantities) for argument in formula.args])


def _of(quantity: Quantity) -> Kind:
    return Kind(quantity.unit.dimension, float(quantity.in_celsius))


def check(formula: Formula, result: Quantity, quantities: Mapping[str, Quantity]) -> None:
    """Raise a ValueError unless `formula` gives the kind of quantity that `result` is."""
    kind = kind_of(formula, quantities)
    if kind.dimension != result.unit.dimension:
        unit = f"{result.unit.text} ({describe(result.unit.dimension)})" if result.unit.text else "no unit"
        raise ValueError(
            f"the dimensions do not agree: this formula gives {describe(kind.dimension)}, "
            f"but {result.id} has {unit}.{_about_numbers(formula)}"
        )
    if abs(kind.celsius - result.in_celsius) > 1e-9:
        raise ValueError(
            f"this formula does not give a temperature on the scale of {result.id}. Use kelvin( ) to go "
            f"from °C to K, and `difference: true` for a temperature difference.{_about_numbers(formula)}"
        )


def _about_numbers(formula: Formula) -> str:
    """Small whole numbers are the formula's own, as in πd²/4. Any other may be a quantity, as 9.81 is."""
    numbers = (part.number for part in formula.walk() if part.op == "number")
    found = next((number for number in numbers if number not in (*range(13), 273, ZERO_CELSIUS)), None)
    return "" if found is None else f" If {found:g} has a unit, declare it under `rig` and use its name."


def _agreed(formula: Formula, kinds: list[Kind]) -> Kind:
    # A bare number takes the unit of what it stands beside, as in `dT > 0`.
    arguments = formula.args[-len(kinds) :]
    sized = [kind for kind, argument in zip(kinds, arguments, strict=True) if _varies(argument)] or kinds
    for kind in sized:
        if kind.dimension != sized[0].dimension:
            raise ValueError(
                f"the dimensions do not agree: {write(formula)} puts {describe(sized[0].dimension)} "
                f"together with {describe(kind.dimension)}."
            )
    return sized[0]


def _sum(formula: Formula, kinds: list[Kind]) -> Kind:
    sign = 1 if formula.op == "+" else -1
    return Kind(_agreed(formula, kinds).dimension, kinds[0].celsius + sign * kinds[1].celsius)


def _varies(formula: Formula) -> bool:
    return bool(formula.names) or not formula.ops.isdisjoint(("unknown", "table"))


def _fixed(formula: Formula) -> float | None:
    try:
        return None if _varies(formula) else float(formula.evaluate({}))
    except NO_VALUE as error:
        raise ValueError(f"{write(formula)} has no value.") from error


def _absolute(formula: Formula, kinds: list[Kind]) -> None:
    if any(abs(kind.celsius) > 1e-9 for kind in kinds):
        raise ValueError(f"{write(formula)} uses a temperature in °C as a factor. Put it in kelvin( ).")


def _product(formula: Formula, kinds: list[Kind]) -> Kind:
    left, right = kinds
    power = 1 if formula.op == "*" else -1
    dimension = combine(left.dimension, right.dimension, power)
    if factor := _fixed(formula.args[1]):
        return Kind(dimension, left.celsius * factor**power)
    if formula.op == "*" and (factor := _fixed(formula.args[0])):
        return Kind(dimension, right.celsius * factor)
    _absolute(formula, kinds)
    return Kind(dimension)


def _power(formula: Formula, kinds: list[Kind]) -> Kind:
    _absolute(formula, kinds)
    exponent = 0.5 if formula.op == "sqrt" else _fixed(formula.args[1])
    return (
        _number(formula, kinds) if exponent is None else Kind(combine(NUMBER, kinds[0].dimension, exponent))
    )


def _number(formula: Formula, kinds: list[Kind]) -> Kind:
    for kind in kinds:
        if kind.dimension != NUMBER:
            advice = _ABOUT_LOGARITHMS * (formula.op in ("ln", "log10"))
            raise ValueError(
                f"{write(formula)} needs a pure number, but has {describe(kind.dimension)}.{advice}"
            )
    return Kind(NUMBER)


def _kelvin(formula: Formula, kinds: list[Kind]) -> Kind:
    if kinds[0].dimension != TEMPERATURE or abs(kinds[0].celsius - 1) > 1e-9:
        raise ValueError(f"{formula.op}( ) takes a temperature in °C.")
    return Kind(TEMPERATURE)


def _looked_up(formula: Formula, kinds: list[Kind]) -> Kind:
    table = formula.args[0].table if isinstance(formula.args[0], Tabled) else table_of(formula.op)
    wanted, given = _of(table.x), kinds[-1]
    if given.dimension != wanted.dimension or abs(given.celsius - wanted.celsius) > 1e-9:
        what = (
            f"a temperature in {table.x.unit.text}" if table.x.is_temperature else describe(wanted.dimension)
        )
        raise ValueError(f"{formula.op}( ) takes {what}.")
    return _of(table.y)


def _test(formula: Formula, kinds: list[Kind]) -> Kind:
    _agreed(formula, kinds)
    return Kind(NUMBER)


_RULES: dict[str, Callable[[Formula, list[Kind]], Kind]] = {
    **dict.fromkeys(["+", "-"], _sum),
    **dict.fromkeys(["*", "/"], _product),
    **dict.fromkeys(["^", "root"], _power),
    **dict.fromkeys(["number", "and", "or", "not"], _number),
    **dict.fromkeys(["<", "<=", ">", ">=", "test"], _test),
    **dict.fromkeys(["same", "list"], _agreed),
    **dict.fromkeys(["lookup", "property"], _looked_up),
    "kelvin": _kelvin,
    "solution": lambda formula, kinds: _number(formula, kinds[1:]),
    "if": lambda formula, kinds: _agreed(formula, kinds[1:]),
    "neg": lambda _, kinds: Kind(kinds[0].dimension, -kinds[0].celsius),
    "first": lambda _, kinds: kinds[0],
    "difference": lambda _, kinds: Kind(kinds[0].dimension),
    "slope": lambda _, kinds: Kind(combine(kinds[0].dimension, kinds[1].dimension, -1)),
}
