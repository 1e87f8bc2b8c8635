"""The one test of agreement: whether the marker would call some numbers right as a step.

The reader's search uses it to choose between ways to read a sheet, and the rule of evidence to ask whether a
number that was left over could be a step.
"""

import math
from functools import cached_property, partial

from grader.marking.averages import judge_overall
from grader.marking.marks import Mark
from grader.marking.points import needed_marks
from grader.marking.rig import settle_rig
from grader.marking.trials import judge_attempt
from grader.marking.unknowns import best_choice, open_options
from grader.marking.verdicts import Judged, judge_number
from grader.marking.working import Working
from grader.reading.naming.matches import Match
from grader.reading.naming.scales import log_distance
from grader.reading.submission import Attempt, Entry
from reference.experiment import Step
from rubrics import Rubric

THE_SAME = 0.0005
"""The distance within which two numbers are one, as the logarithm of their ratio."""
_MOST_COMPARED = 12  # values of one field, and trials for one lone value
_READ_OFF = 0.65  # of a right value: it was read off an instrument, so there is nothing to check
_MISLABELLED = 0.6  # of a right value: the number is right, and its unit is not


class Check:
    def __init__(self, attempt: Attempt, rubric: Rubric, judged: Judged | None = None) -> None:
        self.attempt, self.rubric = attempt, rubric
        self.first = judged or judge_attempt(attempt, rubric, settle_rig(attempt, rubric).setup)
        """The verdicts before any option, such as the fin's material, is chosen to fit."""
        self.judged = self.first
        for option in () if judged else open_options(self.first.setup):
            self.judged = best_choice(option, self.judged, partial(judge_attempt, attempt, rubric))
        self._trials = {trial.number: trial for trial in self.judged.trials}
        self._marks: dict[Match, list[Mark]] = {}

    @cached_property
    def missing(self) -> dict[str, list[int | None]]:
        missing: dict[str, list[int | None]] = {}
        for mark in needed_marks(self.judged):
            if not mark.entry:
                missing.setdefault(mark.step.id, []).append(mark.trial)
        return missing

    @cached_property
    def absent_readings(self) -> list[str]:
        """Those that some trial lacks, and that a marked step, a group or a marked table needs."""
        setup, trials = self.judged.setup, self.judged.trials
        gaps = [trial.solution.gaps.get(name) for trial in trials for name in trial.marks]
        needed = [name for gap in gaps if gap for name in gap.absent]
        needed += [member for members in setup.groups.values() for member in members]
        is_tabled = self.rubric.settings.table.points > 0
        readings = setup.experiment.readings.items()
        needed += [name for name, one in readings if one.series or (is_tabled and not one.optional)]
        return [name for name in dict.fromkeys(needed) if not all(name in one.readings for one in trials)]

    def share(self, one: Match) -> float | None:
        marks = [mark for mark in self.marks_for(one) if mark.verdict != "not_checkable"]
        if not marks and getattr(one.term.quantity, "or_read", False):
            return _READ_OFF
        right = [1 if mark.is_right else _MISLABELLED * (not mark.number_is_wrong) for mark in marks]
        return sum(right) / len(right) if right else None

    def distance(self, one: Match) -> float:
        marks = self.marks_for(one)
        nearest = min((log_distance(m.value, m.expected) for m in marks if m.expected), default=math.inf)
        # Finding the other ways is slow, and most values need none.
        others = (log_distance(m.value, size) for m in marks for size in self._ways_to(m) if size)
        return nearest if nearest < THE_SAME else min([nearest, *others])

    def marks_for(self, one: Match) -> list[Mark]:
        """The marks that a field's numbers have, or would have, as the step that they are matched to."""
        step, field = one.term.quantity, one.field
        if not isinstance(step, Step):
            return []
        if one not in self._marks:
            entries = [one.entry(value) for value in field.values[:_MOST_COMPARED]]
            trials = [None] if field.is_mean or one.is_average else field.trials or [field.trial]
            self._marks[one] = (
                [trial.marks[step.id] for trial in self.judged.trials if step.id in trial.against_time]
                if step.series
                else [self._mark(step, *pair) for pair in zip(entries, trials, strict=False)]
            )
        return self._marks[one]

    @cached_property
    def _by_entry(self) -> dict[tuple[Step, Entry | None], Mark]:
        """One entry may serve in several trials. It counts as right if it is right in any."""
        marks = sorted(self.judged.marks, key=lambda mark: (bool(mark.trial), mark.is_right))
        return {(mark.step, mark.entry): mark for mark in marks}

    def _mark(self, step: Step, entry: Entry, trial: int | None) -> Mark:
        if held := self._by_entry.get((step, entry)):
            return held
        if trial in self._trials:
            return _in_trial(step, entry, self._trials[trial])
        trials = self.judged.trials
        overall = judge_overall(step, entry, trials, {})[0]
        others = (_in_trial(step, entry, each) for each in trials[:_MOST_COMPARED] if not overall.is_right)
        return next((mark for mark in others if mark.is_right), overall)

    def _ways_to(self, mark: Mark) -> list[float]:
        trials = [self._trials[mark.trial]] if mark.trial in self._trials else self.judged.trials
        each = [[way.value for way in trial.ways(mark.step)] for trial in trials]
        return [sum(values) / len(values) for values in zip(*filter(None, each), strict=False)]


def _in_trial(step: Step, entry: Entry, trial: Working) -> Mark:
    expected = None if step.id in trial.solution.gaps else trial.solution.values.get(step.id)
    if entry.number is None or not isinstance(expected, float):
        return Mark(step, trial.number, "not_checkable", step.unit, entry)
    mark = Mark(step, trial.number, "wrong", step.unit, entry, expected=expected)
    judge_number(mark, entry, trial)
    return mark
