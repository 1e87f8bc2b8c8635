"""Simulated students, for tests and benchmarks. Nothing here uses the grader or its reference engine.

readings = measure("lagged_pipe", 7)              # Student 007's readings: plain dicts, one a trial
sheet = simulate("lagged_pipe", 7)                # their right work; sheet.answers has each cell's truth
sheet = simulate("lagged_pipe", 7, slip=find_slip("lagged_pipe", "log₁₀ for ln"))
sheet = simulate("lagged_pipe", 8, readings=readings)     # Student 008 copies them
data = as_xlsx(*(simulate(experiment, 7) for experiment in EXPERIMENTS))
"""

import random
from dataclasses import replace

from tests.simulation.catalogue import SLIPS, find_slip
from tests.simulation.files import as_csv, as_xlsx
from tests.simulation.habits import Habits
from tests.simulation.lab import Bench
from tests.simulation.labs import LABS
from tests.simulation.sheet import lay_out
from tests.simulation.slip import random_error
from tests.simulation.working import ImpossibleWork, Work

__all__ = [
    "EXPERIMENTS",
    "LABS",
    "SLIPS",
    "Habits",
    "ImpossibleWork",
    "as_csv",
    "as_xlsx",
    "find_slip",
    "measure",
    "random_error",
    "simulate",
]

EXPERIMENTS = tuple(LABS)


def measure(experiment, student, trials=None):
    """The readings of the student with this number: two to four trials, unless told."""
    return LABS[experiment].measure(Bench(f"readings {experiment} {student}", trials))


def simulate(
    experiment,
    student=1,
    *,
    slip=None,
    every_step=True,
    live=False,
    readings=None,
    habits=None,
    methods=None,
):
    """A student's sheet. The number seeds whichever of readings, habits and methods is not given.

    Without `every_step` it has only the columns that the manual asks for. With `live` the results are
    formulas. `methods` are names from the lab's `choices`, so `()` follows the manual throughout.
    Raises `ImpossibleWork` if the slip cannot be carried through these readings.
    """
    lab = LABS[experiment]
    habits = habits or Habits.of_student(student)
    if methods is None:
        chosen = _draw_methods(lab, slip, random.Random(f"methods {experiment} {student}"))
    else:
        known = {method.name: method for choice in lab.choices for method in choice}
        chosen = tuple(known[name] for name in methods)
    work = Work(
        lab=lab,
        readings=readings or measure(experiment, student),
        habits=replace(habits, ln_by_log10=False) if live else habits,
        methods=chosen,
        slip=slip,
        every_step=every_step,
        live=live,
    )
    if live and slip and not slip.carried_on:
        raise ImpossibleWork("a formula always goes on from the value in the cell")
    return lay_out(work, f"Student {student:03}", f"ME-{student:03}")


def _draw_methods(lab, slip, chance):
    """A slip is a change to the manual's formula, so the steps that it changes follow the manual."""
    drawn = [chance.choice(choice) for choice in lab.choices if chance.random() < 0.35]
    slipped = zip(lab.steps, slip.applied_to(lab.steps) if slip else lab.steps, strict=True)
    changed = {right.id for right, step in slipped if step != right}
    return tuple(method for method in drawn if changed.isdisjoint([*method.formulas, *method.hidden]))
