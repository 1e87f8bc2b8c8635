"""Is the result believable? The student did not build the rig, so by default these cost nothing."""

from collections.abc import Iterator
from statistics import fmean
from typing import NamedTuple

from grader.marking.odd_readings import odd_thermocouple
from grader.marking.working import Working
from reference.experiment import Remark, Step
from reference.formulas import NO_VALUE, Values
from reference.notation import figures, listing, plain_symbol, with_unit
from reference.series import Series
from rubrics import Rubric


class Said(NamedTuple):
    id: str
    text: str
    is_fault: bool = True


def believability(trials: list[Working], rubric: Rubric) -> list[Said]:
    experiment = rubric.experiment
    said = [
        *(said for step in experiment.steps.values() for said in _against_handbook(step, trials)),
        *_on_thermocouples(trials),
        *(said for remark in experiment.remarks.values() for said in _declared(remark, trials)),
    ]
    marks = rubric.settings.remarks
    return [remark for remark in said if remark.id not in marks or marks[remark.id].show]


def in_trials(numbers: list[int], trials: list[Working], text: str) -> str:
    """`text`, with the trials that it is about unless that is all of them."""
    if len(numbers) == len(trials):
        return text
    return f"Trial{'s' if numbers[1:] else ''} {listing(numbers)}: {text}"


def _declared(remark: Remark, trials: list[Working]) -> Iterator[Said]:
    texts: dict[str, list[int]] = {}
    for trial in trials:
        if text := _say(remark, trial.solution.values):
            texts.setdefault(text, []).append(trial.number)
    for text, numbers in texts.items():
        yield Said(remark.id, in_trials(numbers, trials, text))


def _say(remark: Remark, values: Values) -> str | None:
    try:
        if remark.when and not remark.when.evaluate(values):
            return None
        ranking = sorted(remark.rank, key=lambda name: -remark.rank[name].evaluate(values))
    except (KeyError, *NO_VALUE):
        return None
    return remark.say.replace("{ranking}", ", ".join(ranking))


def _against_handbook(step: Step, trials: list[Working]) -> Iterator[Said]:
    book = step.handbook
    loaded = [trial.solution for trial in trials if step.id not in trial.idle] if book else []
    values = [value for solution in loaded if isinstance(value := solution.values.get(step.id), float)]
    if not book or not values:
        return
    side = book.side_of(fmean(values))
    usual = with_unit(step.outside(book.high), step.unit.text)
    if book.low != book.high:
        usual = f"{figures(step.outside(book.low))} to {usual}"
    text = f"These readings put {plain_symbol(step.symbol)} {side or 'in line with'} what handbooks give for"
    yield Said("handbook", f"{text} {book.material}, {usual}.", is_fault=bool(side))


def _on_thermocouples(trials: list[Working]) -> Iterator[Said]:
    for name, group in trials[0].setup.experiment.groups.items() if trials else ():
        members = trials[0].setup.groups[name]
        short: dict[str, list[int]] = {}
        for trial in trials:
            readings = trial.solution.values.get(name)
            if not isinstance(readings, Series):
                continue
            if absent := [member for member in members if member not in trial.readings]:
                short.setdefault(listing(absent), []).append(trial.number)
            if group.spread and (odd := odd_thermocouple(group, members, readings)):
                yield Said("thermocouple", in_trials([trial.number], trials, odd.message))
        for absent_names, numbers in short.items():
            text = f"With no {absent_names}, the rest of the group ({group.label}) was used as it is."
            yield Said("", in_trials(numbers, trials, text), is_fault=False)
