"""Following formulas through a student's readings."""

from dataclasses import dataclass, replace
from functools import cached_property
from types import SimpleNamespace

from tests.simulation.habits import Habits
from tests.simulation.lab import Lab, Method, Readings, compiled
from tests.simulation.slip import Slip


class ImpossibleWork(ValueError):
    """The slip leads where a calculator refuses to go, so the student would have noticed it."""


@dataclass(frozen=True, kw_only=True)
class Work:
    """One student's go at one experiment. Its values are keyed by step id and trial (None for an average)."""

    lab: Lab
    readings: Readings
    habits: Habits
    methods: tuple[Method, ...] = ()
    slip: Slip | None = None
    every_step: bool = True
    live: bool = False
    """In a spreadsheet's formulas, where nothing is rounded."""

    @cached_property
    def right_steps(self):
        formulas = {id: formula for method in self.methods for id, formula in method.formulas.items()}
        headings = {id: heading for method in self.methods for id, heading in method.headings.items()}
        return tuple(
            replace(
                step, formula=formulas.get(step.id, step.formula), heading=headings.get(step.id, step.heading)
            )
            for step in self.lab.steps
        )

    @property
    def trials(self):
        return range(1, len(self.readings.trials) + 1)

    def steps(self, trial):
        """The working as the student does it in a trial, or for None, the averages."""
        slipped = self.slip and (not self.slip.once or trial == self.trials[-1])
        steps = self.slip.applied_to(self.right_steps) if slipped else self.right_steps
        return [step for step in steps if step.is_average == (trial is None)]

    def shows(self, step):
        hidden = any(step.id in method.hidden for method in self.methods)
        return (self.every_step or step.asked) and not hidden

    def written(self):
        """Every value as it would go on paper, whether the sheet shows it or not."""
        on_paper = {}

        def write(step, trial, value):
            on_paper[step.id, trial] = value if self.live else self.habits.write(step, value)
            return on_paper[step.id, trial] if self.habits.carries_rounded else value

        self.calculate(write)
        if self.slip and not self.slip.carried_on:
            miscopied = {key: value for key, value in on_paper.items() if key[0] in self.slip.edits}
            return replace(self, slip=None).written() | miscopied
        return on_paper

    def calculate(self, pass_on=lambda step, trial, value: value):
        """Each step's value, where `pass_on` says what later steps take it to be.

        Returns the values, and for each trial all the names that its formulas saw.
        """
        constants = self.habits.names() | self.lab.rig | self.readings.rig | self.readings.series
        values, scopes = {}, {}
        for trial in (*self.trials, None):
            if trial is None:
                names = constants | {id: [scopes[n][id] for n in self.trials] for id, _ in values}
            else:
                names = constants | self.readings.trials[trial - 1]
                names["above"] = SimpleNamespace(**scopes.get(trial - 1, {}))
            scopes[trial] = names | {"trial": trial or 0}
            for step in self.steps(trial):
                values[step.id, trial] = evaluate(step.formula, scopes[trial])
                scopes[trial][step.id] = pass_on(step, trial, values[step.id, trial])
        return values, scopes


def evaluate(formula, names):
    """Every formula is this package's own text, so Python may run it."""
    try:
        value = eval(compiled(formula), {}, names)
    except (ArithmeticError, ValueError) as error:
        raise ImpossibleWork(f"{formula}: {error}") from error
    if isinstance(value, complex):
        raise ImpossibleWork(f"{formula}: a root of a negative number")
    return value
