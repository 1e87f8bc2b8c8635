"""Judging each written value: correct, carried, wrong, missing or not checkable."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import tee

from grader.marking.digits import is_coarse
from grader.marking.marks import Mark
from grader.marking.ways import Way, Written
from grader.marking.working import Working
from grader.reading.submission import Entry, Trial
from reference.engine import Setup
from reference.experiment import Step
from reference.notation import listing, plain_symbol
from reference.quantities import Tolerance
from reference.series import Series
from reference.units import NUMBER, TEMPERATURE, Unit
from rubrics import Rubric

_PERCENT = Unit("%", NUMBER, 0.01)
_FRACTION = Unit("", NUMBER)
_KELVIN = Unit("K", TEMPERATURE)
_LARGE = 1e4


@dataclass(frozen=True)
class Judged:
    setup: Setup
    trials: list[Working]
    averages: list[Mark]

    @cached_property
    def marks(self) -> list[Mark]:
        return [*(mark for trial in self.trials for mark in trial.marks.values()), *self.averages]


def judge_step(
    step: Step, working: Working, trial: Trial, entries: Mapping[str, Entry], rubric: Rubric
) -> tuple[Mark | None, Written | None]:
    gap = working.solution.gaps.get(step.id)
    truth = working.solution.values.get(step.id)
    entry = entries.get(step.id)
    if isinstance(truth, Series):
        if any(column := trial.series.get(step.id, ())):
            return _judge_series(step, working, truth, column, rubric), None
        truth = entry = None
    if entry is None and (not rubric.points[step.id] or step.id in working.setup.beyond_the_rig):
        return None, None
    # Where no load leaves a result undefined, people write a dash or a zero, or leave #DIV/0! standing.
    if step.id in working.idle and (entry is None or (gap and not entry.number)):
        return None, None
    mark = Mark(step, trial.number, "wrong", step.unit, entry, expected=None if gap else truth)
    if gap and (entry or gap.impossible):
        mark.verdict, mark.note = "not_checkable", str(gap)
        return mark, take(mark, readings_of(step, entry)[0]) if entry and entry.number else None
    if entry is None:
        mark.verdict, mark.note = "missing", f"The {step.label}, {plain_symbol(step.symbol)}, is missing."
        return mark, None
    if entry.number is None:
        judge_error(mark, entry)
        return mark, None
    return mark, judge_number(mark, entry, working)


def judge_error(mark: Mark, entry: Entry) -> None:
    """A spreadsheet's error code is the student's. A date, or a formula that we cannot work out, is not."""
    mark.number_is_wrong = (entry.error or "").startswith(("#", "Err:"))
    if not mark.number_is_wrong:
        mark.verdict, mark.note = "not_checkable", f"The cell holds no number ({entry.error})."


def judge_number(mark: Mark, entry: Entry, working: Working) -> Written:
    step, tolerance = mark.step, working.tolerances[mark.step.id]
    meanings = readings_of(step, entry, mark.expected)
    if mark.expected is not None and meanings[0].is_near(mark.expected, tolerance) and not mislabelled(mark):
        mark.verdict = "correct"
        return take(mark, meanings[0])
    own, faults = working.follow(step)
    is_plain = isinstance(own, float) and not mislabelled(mark) and meanings[0].is_near(own, tolerance)
    if is_plain and (not faults or working.is_surely_carried(step.id)):
        mark.verdict, mark.carried_from = "carried" if faults else "correct", faults
        return take(mark, meanings[0])
    return decide(
        mark, meanings, working.ways(step), tolerance, own if isinstance(own, float) else mark.expected
    )


def decide(
    mark: Mark, meanings: list[Written], ways: Iterable[Way], tolerance: Tolerance, aim: float | None
) -> Written:
    """Give `mark` its verdict. A number that is right in the usual unit, but not its own, is mislabelled."""
    ways, again = tee(ways)
    found = _best_fit(meanings, ways, tolerance)
    in_usual_unit = Written(mark.step, meanings[0].number, mark.step.unit)
    is_mislabelled = mislabelled(mark)
    if (
        not found
        and in_usual_unit.value != meanings[0].value
        and (found := _best_fit([in_usual_unit], again, tolerance))
    ):
        is_mislabelled = True
    if not found:
        mark.verdict, mark.number_is_wrong = "wrong", True
        near = [each for each in meanings if mark.step.or_percent and aim and 0.4 < each.value / aim < 2.5]
        return take(mark, (near or meanings)[0])
    written, way = found
    mark.verdict = "wrong" if is_mislabelled else "carried" if way.faults else "correct"
    mark.carried_from, mark.methods = way.faults, dict(way.choices)
    mark.note = _note(written, way, tolerance)
    take(mark, written)
    if is_mislabelled:
        mark.unit = meanings[0].unit
    return written


def _best_fit(
    meanings: list[Written], ways: Iterable[Way], tolerance: Tolerance
) -> tuple[Written, Way] | None:
    """The way that fits with the fewest wrong steps behind it."""
    best: tuple[Written, Way] | None = None
    for way in ways:
        if best and not _could_outrank(way, *best, tolerance):
            continue
        for written in meanings:
            if written.fits(way, tolerance):
                best = written, way
                break
        if best and not best[1].faults:
            break
    return best


def _could_outrank(way: Way, written: Written, found: Way, tolerance: Tolerance) -> bool:
    """A way that would fit only through a handbook's leeway does not outrank the student's own numbers."""
    if len(way.faults) >= len(found.faults):
        return False
    allowed = tolerance.around(way.value)
    is_close = abs(abs(written.value) - abs(way.value)) <= allowed + 0.1 * abs(way.value)
    return is_close and way.leeway.spread <= allowed


def take(mark: Mark, written: Written) -> Written:
    mark.unit, mark.value = written.unit, written.value
    return written


def mislabelled(mark: Mark) -> bool:
    return bool(mark.entry and mark.entry.unit and mark.entry.unit.dimension != mark.step.unit.dimension)


def readings_of(step: Step, entry: Entry, size: float | None = None) -> list[Written]:
    """What the number may mean, the plainest meaning first. `size` is roughly what it should be."""
    number = entry.number or 0.0
    stated = entry.unit if entry.unit and entry.unit.dimension == step.unit.dimension else None
    if stated and stated.text and not step.or_percent:
        return [Written(step, number, stated)]
    units = [stated or step.unit]
    if step.or_percent:
        units += [_FRACTION, _PERCENT]
    elif step.in_celsius:
        units.append(_KELVIN)
    elif step.unit.dimension == NUMBER and step.unit.scale != 1:
        units.append(_FRACTION)
    elif step.unit.dimension == NUMBER and size and size >= _LARGE and 1 <= number < 10:
        # Gr and Re are often written as the mantissa alone.
        power = round(math.log10(size / number))
        units.append(Unit(f"×10^{power}", NUMBER, 10.0**power))
    return [Written(step, number, unit) for unit in units]


def _note(written: Written, way: Way, tolerance: Tolerance) -> str:
    if way.faults:
        return "This is right, given the earlier mistake."
    if written.unit.text.startswith("×10^"):
        return "The power of ten is missing. Write it in the cell or in the heading."
    is_degrees = written.unit.dimension == TEMPERATURE
    if is_coarse(written.number, is_degrees) and not written.is_near(way.value, tolerance):
        return "Right, but heavily rounded. Keep " + (
            "one decimal." if is_degrees else "three significant figures."
        )
    return ""


def name_sources(marks: Iterable[Mark], setup: Setup) -> None:
    """Say which mistakes each carried value comes from."""
    steps = setup.experiment.steps
    for mark in marks:
        if mark.verdict == "carried":
            sources = [plain_symbol(step.symbol) for name, step in steps.items() if name in mark.carried_from]
            mark.note = f"This is right, given your {listing(sources)}."


def _judge_series(
    step: Step, working: Working, truth: Series, entries: tuple[Entry | None, ...], rubric: Rubric
) -> Mark | None:
    """One mark for a whole column against time: its first wrong value, else carried, else its first."""
    own, faults = working.follow(step)
    followed = own if isinstance(own, Series) else truth
    marks, column = [], list(followed)
    for row, (entry, expected, value) in enumerate(zip(entries, truth, followed, strict=False)):
        if entry and entry.number is not None and math.isfinite(expected):
            mark = Mark(step, working.number, "wrong", step.unit, entry, expected=expected)
            ways = [Way(expected), Way(value, faults)] if math.isfinite(value) else [Way(expected)]
            column[row] = decide(
                mark, readings_of(step, entry), ways, working.tolerances[step.id], expected
            ).value
            marks.append(mark)
    if not marks:
        return None
    worst = min(marks, key=lambda mark: (not mark.number_is_wrong, mark.is_right, not mark.carried_from))
    rows = len(truth.present())
    if worst.is_right and 2 * len(marks) < rows and rubric.points[step.id]:
        worst.verdict = "missing"
        worst.note = f"{plain_symbol(step.symbol)} is worked out for only {len(marks)} of the {rows} times."
    working.shown_against_time(worst, Series(column))
    return worst
