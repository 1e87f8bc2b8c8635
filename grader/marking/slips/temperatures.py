"""Slips between °C and kelvin, and between one temperature difference and another."""

from collections.abc import Iterator

from grader.marking.slips.edits import Context, Edit, parts
from reference.formulas import Formula, apply, named, number
from reference.notation import listing
from reference.quantities import Quantity
from reference.units import TEMPERATURE, ZERO_CELSIUS

_KIND = "temperature_scale"
_OFFSET = number(ZERO_CELSIUS)
_THE_SAME = " A difference is the same in °C and in kelvin."
_IN_CELSIUS = "You used {0} in °C where the formula needs kelvin. Add 273.15 first."


def edits(formula: Formula, step: Quantity, context: Context) -> Iterator[Edit]:
    quantities = context.experiment.quantities
    for old in dict.fromkeys(parts(formula)):
        if old.op == "kelvin":
            celsius = old.args[0]
            yield Edit(old, celsius, _KIND, 0.8, "°C for K", _IN_CELSIUS.format(context.write(celsius)))
            say = "You took 273 away, where going from °C to kelvin adds it."
            yield Edit(old, apply("-", celsius, _OFFSET), _KIND, 2, "273 subtracted", say)
            yield Edit(old, apply("+", old, _OFFSET), _KIND, 2.4, "273 twice", "You added 273 twice.")
            yield Edit(
                old, apply("+", celsius, number(237)), "transcription", 2.2, "237", "You typed 237 for 273."
            )
        elif _is_difference(old, context):
            yield from _shifted_difference(old)
            yield from _other_differences(old, context)
    absolute = [n for n in formula.names if quantities[n].is_temperature and not quantities[n].in_celsius]
    for names in dict.fromkeys([tuple(absolute), *((name,) for name in absolute)]) if absolute else ():
        new = formula
        for name in names:
            new = new.replaced(named(name), apply("-", named(name), _OFFSET))
        say = _IN_CELSIUS.format(", ".join(map(context.symbol, names)))
        yield Edit(formula, new, _KIND, 0.7 if len(names) == len(absolute) else 2, "°C for K", say)
    differences = [name for name in formula.names if quantities[name].difference]
    if differences[1:]:
        new = formula
        for name in differences:
            new = new.replaced(named(name), apply("+", named(name), _OFFSET))
        say = f"You added 273 to {listing(map(context.symbol, differences))}.{_THE_SAME}"
        yield Edit(formula, new, _KIND, 1.2, "273 on a difference", say)
    if step.in_celsius:
        say = f"The number for {context.symbol(step.id)} is in kelvin, but it is used or labelled as °C."
        yield Edit(formula, apply("+", formula, _OFFSET), _KIND, 1.8, "K for °C", say)
    elif step.difference and not _is_difference(formula, context):
        yield from _shifted_difference(formula)


def _is_difference(formula: Formula, context: Context) -> bool:
    if formula.op == "name":
        return context.experiment.quantities[formula.name].difference
    kind = context.kind(formula) if formula.op == "-" else None
    return bool(kind and kind.dimension == TEMPERATURE and not kind.celsius)


def _shifted_difference(old: Formula) -> Iterator[Edit]:
    yield Edit(
        old,
        apply("+", old, _OFFSET),
        _KIND,
        1.2,
        "273 on a difference",
        "You added 273 to {old}." + _THE_SAME,
    )
    say = "In {old}, one temperature is in °C and the other in kelvin."
    yield Edit(old, apply("-", old, _OFFSET), _KIND, 2.2, "273 off a difference", say)


def _other_differences(old: Formula, context: Context) -> Iterator[Edit]:
    """An experiment has several temperature differences, and each looks like the one that is wanted."""
    for new in _differences(context):
        yield Edit(old, new, "wrong_input", 2.6, f"{context.write(new)} as the difference")


def _differences(context: Context) -> list[Formula]:
    experiment = context.experiment
    formulas = [method.formula for step in experiment.steps.values() for method in step.methods]
    found = [part for formula in formulas for part in parts(formula) if part.op == "-"]
    found += [
        apply("-", apply("first", named(name)), apply("last", named(name))) for name in experiment.groups
    ]
    return [formula for formula in dict.fromkeys(found) if _is_difference(formula, context)]
