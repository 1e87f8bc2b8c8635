"""Whether a formula has one value or several, and the columns that a line across the trials needs."""

from collections.abc import Mapping

from reference.experiment import Column, Constant, Group, Reading, Step
from reference.formulas import Formula, apply, named, number
from reference.notation import write
from reference.quantities import Quantity
from reference.series import Series

_FITS = ("slope", "chord", "tangent", "fitted")
_NEEDS_SEVERAL = {
    **dict.fromkeys(["first", "last", "latest_change", "item", "upto"], (0,)),
    **dict.fromkeys([*_FITS, "until", "above"], (0, 1)),
    "spaced": (1,),
}
"""The arguments that must be a group, a list or a series."""
_GIVES_SEVERAL = {"list", "upto", "until", "above", "spaced"}
_GIVES_ONE = {"mean", "sum", "min", "max", "falling", *_NEEDS_SEVERAL} - _GIVES_SEVERAL


def has_several(formula: Formula, quantities: Mapping[str, Quantity]) -> bool:
    """A ValueError says where a function is given one value and needs several."""
    if formula.op == "name":
        return _is_several(quantities[formula.name])
    several = [has_several(argument, quantities) for argument in formula.args]
    for index in _NEEDS_SEVERAL.get(formula.op, ()):
        if not several[index]:
            raise ValueError(
                f"{formula.op}( ) needs several values, such as a group or a time series, "
                f"but {write(formula.args[index])} has one."
            )
    if formula.op == "root" and several[0] and not formula.ops.isdisjoint(_GIVES_ONE | _GIVES_SEVERAL):
        gathering = min(formula.ops & (_GIVES_ONE | _GIVES_SEVERAL))
        raise ValueError(f"a root at each time cannot hold {gathering}( ). Make that part a step of its own.")
    return formula.op in _GIVES_SEVERAL or (formula.op not in _GIVES_ONE and any(several))


def check_shape(formula: Formula, quantities: Mapping[str, Quantity], *, series: bool) -> None:
    """Raise a ValueError unless `formula` gives one value, or several for a `series`."""
    if has_several(formula, quantities) == series:
        return
    if series:
        raise ValueError("this formula gives one value, so its step cannot have `series: true`.")
    name = next((name for name in formula.names if _is_several(quantities[name])), write(formula))
    raise ValueError(
        f"this formula gives several values. Take one, as in mean({name}), "
        "or give the step `series: true` if it has a value at each time."
    )


def with_fits_across_trials(formula: Formula, quantities: dict[str, Quantity]) -> Formula:
    """A fit to values of which a trial has one each takes their columns, which are added to `quantities`."""
    args = [with_fits_across_trials(argument, quantities) for argument in formula.args]
    if formula.op in _FITS and not any(has_several(axis, quantities) for axis in args[:2]):
        args[:2] = [across_trials(axis, quantities) for axis in args[:2]]
    return Formula(formula.op, tuple(args)) if args else formula


def with_own_slope(formula: Formula, quantities: Mapping[str, Quantity]) -> Formula:
    """With each point of a fitted line taken from the step, if there is one, that has that line's slope."""
    for part in formula.walk():
        if part.op == "fitted":
            y, x, at = part.args
            for name, step in quantities.items():
                if isinstance(step, Step) and step.methods[0].formula == apply("slope", y, x):
                    run = apply("-", apply("mean", x), at) if at != number(0) else apply("mean", x)
                    formula = formula.replaced(
                        part, apply("-", apply("mean", y), apply("*", named(name), run))
                    )
    return formula


def across_trials(formula: Formula, quantities: dict[str, Quantity]) -> Formula:
    for name in formula.names:
        one = quantities[name]
        if _is_several(one):
            raise ValueError(f"to fit a line across the trials, make {write(formula)} a step of its own.")
        if isinstance(one, Reading | Step) and not (isinstance(one, Step) and one.is_constant):
            column = Column(
                id=f"{name} in each trial",
                of=name,
                label=f"{one.label} in each trial",
                symbol=one.symbol or name,
                unit=one.unit,
                difference=one.difference,
            )
            formula = formula.replaced(named(name), named(quantities.setdefault(column.id, column).id))
    return formula


def _is_several(quantity: Quantity) -> bool:
    if isinstance(quantity, Constant):
        return isinstance(quantity.value, Series)
    return quantity.series if isinstance(quantity, Reading | Step) else isinstance(quantity, Group | Column)
