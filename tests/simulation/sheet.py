"""A student's work laid out plainly: their name, a table of trials, the averages, then any time series."""

from dataclasses import dataclass, field
from functools import cached_property

from tests.simulation.lab import AVERAGE
from tests.simulation.spreadsheet import cell_formula, column_name
from tests.simulation.verdicts import WRONG, fair_verdicts
from tests.simulation.working import Work


class Heading(str):
    """Text over a column."""


@dataclass(frozen=True)
class Formula:
    text: str
    value: float


@dataclass(frozen=True, kw_only=True)
class Answer:
    """A value that the student worked out, and the truth about it."""

    cell: str
    """`U7`"""
    step: str
    trial: int | None
    """None for an average."""
    value: float
    verdicts: tuple[str, ...]
    """Those that a fair marker may give. Empty where the slip moved the value too little to demand one."""
    kinds: tuple[str, ...] = ()
    """What a fair marker may call the slip, if the value is wrong."""


@dataclass(frozen=True, kw_only=True)
class Sheet:
    tab: str
    rows: list[list[str | float | Formula]]
    work: Work | None = None
    cells: dict[tuple[str, int | None], str] = field(default_factory=dict)
    """Where each value of the work is."""

    @cached_property
    def answers(self):
        written = self.work.written()
        return tuple(
            Answer(
                cell=self.cells[id, trial],
                step=id.removeprefix(AVERAGE),
                trial=trial,
                value=written[id, trial],
                verdicts=verdicts,
                kinds=self.work.slip.kinds if verdicts == WRONG else (),
            )
            for (id, trial), verdicts in fair_verdicts(self.work, written).items()
        )


def lay_out(work, name, roll_number):
    rows = [[work.lab.title], ["Name:", name], ["Roll No:", roll_number]]
    rows += [*map(list, work.readings.stated.items()), []]
    page = _Page(work, rows)
    page.add_trials()
    page.add_averages()
    page.add_series()
    return Sheet(tab=work.lab.tab, rows=page.rows, work=work, cells=page.cells)


class _Page:
    def __init__(self, work, rows):
        self.work, self.rows, self.cells = work, rows, {}
        self.written = work.written()
        self.scopes = work.calculate()[1] if work.live else {}
        used = {name for step in work.right_steps for name in step.inputs}
        self.readings = [id for id in work.lab.readings if id in used or id not in work.lab.optional]
        ids = self.readings + [step.id for step in self._shown(1)]
        self.columns = {id: column_name(index) for index, id in enumerate(ids, start=1)}
        self.heading_row = len(rows) + 1

    def add_trials(self):
        headings = [self.work.lab.readings[id] for id in self.readings]
        self.rows.append([*map(Heading, ["Trial", *headings, *(step.heading for step in self._shown(1))])])
        for trial, noted in enumerate(self.work.readings.trials, start=1):
            row = self.heading_row + trial
            cells = {id: f"{column}{row}" for id, column in self.columns.items()}
            cells |= {f"above.{id}": f"{column}{row - 1}" for id, column in self.columns.items()}
            results = [self._answer(step, trial, cells[step.id], cells) for step in self._shown(trial)]
            self.rows.append([trial, *(noted[id] for id in self.readings), *results])

    def add_averages(self):
        top, bottom = self.heading_row + 1, self.heading_row + len(self.work.trials)
        ranges = {id: f"{column}{top}:{column}{bottom}" for id, column in self.columns.items()}
        if averages := self._shown(None):
            self.rows.append([])
        for step in averages:
            self.rows.append([step.heading, self._answer(step, None, f"B{len(self.rows) + 1}", ranges)])

    def add_series(self):
        if headings := self.work.lab.series:
            self.rows += [[], [*map(Heading, headings.values())]]
            self.rows += map(list, zip(*(self.work.readings.series[id] for id in headings), strict=True))

    def _shown(self, trial):
        return [step for step in self.work.steps(trial) if self.work.shows(step)]

    def _answer(self, step, trial, cell, cells):
        """Notes where a value goes, and returns what its cell holds."""
        self.cells[step.id, trial] = cell
        value = self.written[step.id, trial]
        if not self.work.live:
            return value
        unshown = {step.id: step.formula for step in self.work.steps(trial) if not self.work.shows(step)}
        text = cell_formula(step.formula, cells, unshown, self.scopes[trial])
        return Formula(text, value) if text else value
