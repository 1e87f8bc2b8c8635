"""Checking that a formula has one value where one is wanted, and several where a function needs them."""

from collections.abc import Mapping

from reference.experiment import Constant, Group, Reading, Step
from reference.formulas import Formula
from reference.notation import write
from reference.quantities import Quantity
from reference.series import Series

_NEEDS_SEVERAL = {
    **dict.fromkeys(["first", "last", "latest_change", "item", "upto"], (0,)),
    **dict.fromkeys(["slope", "chord", "tangent", "fitted", "until"], (0, 1)),
    "spaced": (1,),
}
"""The arguments that must be a group, a list or a series."""
_GIVES_SEVERAL = {"list", "upto", "until", "spaced"}
_GIVES_ONE = {"mean", "sum", "min", "max", "falling", *_NEEDS_SEVERAL} - _GIVES_SEVERAL


def has_several(formula: Formula, quantities: Mapping[str, Quantity]) -> bool:
    """A ValueError says where a function is given one value and needs several."""
    if formula.op == "name":
        return _is_several(quantities[formula.name])
    several = [has_several(argument, quantities) for argument in formula.args]
    for index in _NEEDS_SEVERAL.get(formula.op, ()):
        if not several[index]:
            raise ValueError(
                f"{formula.op}( ) needs several values from one trial, but {write(formula.args[index])} has "
                "one. A formula cannot reach across trials: declare numbered readings such as W1..W5, and "
                "give it their group."
            )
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


def _is_several(quantity: Quantity) -> bool:
    if isinstance(quantity, Constant):
        return isinstance(quantity.value, Series)
    return quantity.series if isinstance(quantity, Reading | Step) else isinstance(quantity, Group)
