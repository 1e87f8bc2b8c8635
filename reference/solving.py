"""The engine for callers who have readings in the lab's own units."""

from collections.abc import Iterable, Mapping
from os import PathLike
from pathlib import Path

from reference.catalogue import built_in, library, shipped, with_course
from reference.engine import Setup, work_out
from reference.errors import unknown
from reference.experiment import Experiment
from reference.loading import read_document
from reference.quantities import Quantity
from reference.series import Series, Value

Written = float | str | Iterable[float]


def solve(
    experiment: str | PathLike[str],
    readings: Mapping[str, Written],
    *,
    rig: Mapping[str, Written] | None = None,
) -> dict[str, float | tuple[float, ...]]:
    """Work one trial through, and return every step that its readings give.

    `experiment` is an id of `grader list` or the path of an experiment file. A bare number, going in or
    coming out, is in the unit that `grader show` lists for it; text can bring its own, as in "520 mA".
    A time series is a list. A step, such as Q, can stand in `readings` in place of its own readings.
    An unknown name, an unfit unit or an impossible set of readings is a ValueError.

    >>> steps = solve("lagged_pipe_sawdust", {"Q": 50, "T1": 142, "T4": 40})
    >>> round(steps["k"], 4)
    0.0797
    """
    declared = _find(experiment)
    known: dict[str, Quantity] = {**declared.readings, **declared.steps}
    values = {name: _value(known, "reading", name, written) for name, written in readings.items()}
    taken = {name: value for name, value in values.items() if name in declared.readings}
    solution = work_out(Setup(declared, rig_values(declared, rig or {})), taken, given=values)
    for gap in solution.gaps.values():
        if gap.impossible:
            raise ValueError(gap.impossible)
    return {
        name: tuple(map(step.outside, value)) if isinstance(value, Series) else step.outside(value)
        for name, step in declared.steps.items()
        if (value := solution.values.get(name)) is not None
    }


def rig_values(experiment: Experiment, written: Mapping[str, Written]) -> dict[str, Value | str]:
    """The constants and options that `written` sets, checked against the experiment."""
    rig: dict[str, Value | str] = {}
    for name, value in written.items():
        if option := experiment.options.get(name) or experiment.dropped_options.get(name):
            spelt = {choice.lower(): choice for choice in option.choices}
            if str(value).lower() not in spelt:
                raise ValueError(unknown(option.label, value, option.choices))
            choice = spelt[str(value).lower()]
            rig |= {name: choice} if name in experiment.options else option.choices[choice]
            continue
        if name not in experiment.rig:
            raise ValueError(unknown("rig constant", name, [*experiment.rig, *experiment.options]))
        rig[name] = amount = _value(experiment.rig, "rig constant", name, value)
        usual = experiment.rig[name].value
        if isinstance(amount, Series) != isinstance(usual, Series):
            raise ValueError(
                f"{name} takes {'several values' if isinstance(usual, Series) else 'one value'}."
            )
        if isinstance(amount, float) and isinstance(usual, float) and amount <= 0 < usual:
            raise ValueError(f"{name} must be more than zero.")
    return rig


def _find(experiment: str | PathLike[str]) -> Experiment:
    if Path(experiment).suffix in (".yaml", ".yml"):
        document = read_document(Path(experiment))
        return with_course([document])[document.data["id"]]
    if experiment not in (known := [*built_in(), *library()]):
        raise ValueError(unknown("experiment", experiment, known))
    return shipped(str(experiment))


def _value(quantities: Mapping[str, Quantity], what: str, name: str, written: Written) -> Value:
    if name not in quantities:
        raise ValueError(unknown(what, name, quantities))
    quantity = quantities[name]
    if isinstance(written, str):
        return quantity.amounts(written)
    if isinstance(written, Iterable):
        return Series(quantity.inside(float(number)) for number in written)
    return quantity.inside(float(written))
