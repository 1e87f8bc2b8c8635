"""A line that is fitted across the trials, as on a graph with one point for each."""

from collections.abc import Sequence

from reference.engine import Setup, work_out
from reference.formulas import Values
from reference.series import GAP, Series, Value


def columns_from(setup: Setup, trials: Sequence[Values]) -> dict[str, Value]:
    """The values of the experiment's columns, to be given to `work_out` with each trial's readings."""
    found: dict[str, Value] = {}
    for name, column in setup.experiment.columns.items():
        solved = [work_out(setup, {**readings, **found}).values for readings in trials]
        if (values := down_the_trials(column.of, solved)).present():
            found[name] = values
    return found


def down_the_trials(name: str, trials: Sequence[Values]) -> Series:
    return Series(value if isinstance(value := trial.get(name), float) else GAP for trial in trials)
