"""A sheet's entries as the engine takes them."""

from grader.reading.submission import Entry, Trial
from reference.engine import Setup
from reference.quantities import Quantity
from reference.series import GAP, Series, Value


def trial_readings(trial: Trial, setup: Setup) -> dict[str, Value]:
    """The readings in the engine's units."""
    known = setup.measured
    readings: dict[str, Value] = {}
    for name, entry in trial.readings.items():
        if name in known and entry.number is not None:
            readings[name] = entry_value(known[name], entry)
    for name, entries in trial.series.items():
        if (
            name in known
            and (series := Series(entry_value(known[name], entry) for entry in entries)).present()
        ):
            readings[name] = series
    return readings


def entry_value(quantity: Quantity, entry: Entry | None) -> float:
    if entry is None or entry.number is None:
        return GAP
    fits = entry.unit and entry.unit.dimension == quantity.unit.dimension
    return quantity.inside(entry.number, entry.unit if fits else None)
