"""Going through an attempt a step at a time: each trial's value, then the one that sums them up."""

from collections.abc import Mapping
from typing import NamedTuple

from grader.marking.averages import judge_overall
from grader.marking.marks import Mark
from grader.marking.no_load import idle_steps
from grader.marking.verdicts import Judged, judge_step
from grader.marking.ways import Shown, Way, Written
from grader.marking.working import Working, enter_column
from grader.reading.amounts import entry_value, trial_readings
from grader.reading.submission import Attempt, Entry, Trial
from reference.columns import columns_from
from reference.engine import Setup, Solution, work_out
from reference.experiment import Step
from reference.notation import plain_symbol
from rubrics import Rubric


class _Row(NamedTuple):
    working: Working
    trial: Trial
    entries: Mapping[str, Entry]
    """Its own values, and those written once that serve in it."""


def judge_attempt(attempt: Attempt, rubric: Rubric, setup: Setup) -> Judged:
    readings = [trial_readings(trial, setup) for trial in attempt.trials]
    columns = columns_from(setup, readings)
    solutions = [work_out(setup, each | columns) for each in readings]
    shared, steps = _shared_entries(attempt, setup, solutions), setup.experiment.steps
    rows = []
    for trial, taken, solution, idle in zip(
        attempt.trials, readings, solutions, idle_steps(setup, solutions), strict=True
    ):
        entries = {**shared, **trial.steps}
        if solution.gaps.keys() & entries.keys():
            given = {name: entry_value(steps[name], entry) for name, entry in entries.items() if entry.number}
            solution = work_out(setup, taken | columns, given)
        rows.append(
            _Row(Working(trial.number, setup, rubric.tolerances, taken, solution, idle), trial, entries)
        )
    judge = _Judge(attempt, rubric, setup, rows, shared)
    for step in steps.values():
        for name in columns:
            if any(name in method.needs for method in step.methods):
                enter_column(setup.experiment.columns[name], judge.trials)
        judge.in_trials(step)
        judge.overall(step)
    return Judged(setup, judge.trials, judge.averages)


def _shared_entries(attempt: Attempt, setup: Setup, solutions: list[Solution]) -> dict[str, Entry]:
    """The values that are written once and serve in every trial."""
    in_trials: dict[str, Entry] = {}
    for trial in reversed(attempt.trials):
        in_trials |= trial.steps
    shared = {}
    for name, entry in {**attempt.averages, **attempt.stated, **in_trials}.items():
        step = setup.experiment.steps[name]
        is_result = step.average or step.final or step.once
        if name in in_trials or len(solutions) == 1:
            serves = _is_the_same_in_all(name, solutions)
        elif is_result:
            # Beside the table, a result sums the trials up, even where they happen to agree.
            serves = setup.rests_on_the_rig(name)
        else:
            serves = name in attempt.stated or _is_the_same_in_all(name, solutions)
        if serves:
            shared[name] = entry
    return shared


def _is_the_same_in_all(name: str, solutions: list[Solution]) -> bool:
    """As an area is, which rests on the rig alone; and as anything is, where there is one trial."""
    return all(
        name not in other.gaps and other.values[name] == solutions[0].values.get(name)
        for other in solutions[1:]
    )


class _Judge:
    def __init__(
        self, attempt: Attempt, rubric: Rubric, setup: Setup, rows: list[_Row], shared: Mapping[str, Entry]
    ) -> None:
        self.attempt = attempt
        self.rubric = rubric
        self.setup = setup
        self.rows = rows
        self.shared = shared
        self.trials = [row.working for row in rows]
        self.averages: list[Mark] = []
        self.summed_up: dict[str, Way] = {}
        """By step, the value that the sheet gives for all the trials."""

    def in_trials(self, step: Step) -> None:
        marks = [
            judge_step(step, working, trial, entries, self.rubric) for working, trial, entries in self.rows
        ]
        if step.once and not step.series:
            self._reconsider_if_alone(step, marks)
        # A property stated once, beside the table, need not have served for every trial.
        suits_some = step.id in self.attempt.stated and any(mark and mark.is_right for mark, _ in marks)
        for (working, trial, _), (mark, written) in zip(self.rows, marks, strict=True):
            if mark and suits_some and not mark.is_right and step.id not in trial.steps:
                mark = None
            if mark:
                working.marks[step.id] = mark
            if mark and written:
                working.shown(mark, written)
            else:
                working.unshown(step)

    def _reconsider_if_alone(self, step: Step, marks: list[tuple[Mark | None, Written | None]]) -> None:
        """The only value of a step that may be given once speaks for every trial, whichever it is under."""
        filled = [(index, mark) for index, (mark, _) in enumerate(marks) if mark and mark.entry]
        if len(filled) != 1 or len(marks) == 1:
            return
        ((index, mark),) = filled
        written = marks[index][1]
        if mark.number_is_wrong or mark.verdict == "not_checkable":
            other, as_read = judge_overall(step, mark.entry, self.trials, self.summed_up)
            if other.is_right or mark.verdict == "not_checkable":
                other.trial = mark.trial
                marks[index] = mark, written = other, as_read
        if written:
            self._sum_up(mark, written)

    def overall(self, step: Step) -> None:
        name, points = step.id, self.rubric.average_points[step.id]
        entry = self.attempt.averages.get(name) or self._stated_overall(name)
        if step.series or not (entry or points) or (not entry and name in self.setup.beyond_the_rig):
            return
        mark, written = judge_overall(step, entry, self.trials, self.summed_up)
        self.averages.append(mark)
        if written:
            self._sum_up(mark, written)
        if entry and not any(name in row.entries for row in self.rows):
            for blank in (trial.marks[name] for trial in self.trials if name in trial.marks):
                if blank.verdict == "missing":
                    symbol = plain_symbol(step.symbol)
                    blank.note = f"The sheet has one {symbol} for all the trials, but each needs its own."

    def _stated_overall(self, name: str) -> Entry | None:
        stated, is_asked = self.attempt.stated.get(name), self.rubric.average_points[name]
        if stated and (is_asked or self.shared.get(name) is not stated):
            return stated
        is_written_once = sum(name in row.trial.steps for row in self.rows) == 1 < len(self.rows)
        return self.shared.get(name) if is_asked and is_written_once else None

    def _sum_up(self, mark: Mark, written: Written) -> None:
        """Later steps may start from this value. Nothing is carried from a zero."""
        if written.number or not mark.faults:
            self.summed_up[mark.step.id] = way = Shown(mark, written.facing(mark.expected or 0), None)
            for trial in self.trials if mark.step.once else ():
                trial.offer(mark.step.id, way)
