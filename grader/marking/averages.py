"""Judging the values that sum up all the trials."""

from collections.abc import Iterator
from statistics import fmean

from grader.marking.marks import Mark
from grader.marking.verdicts import decide, is_overall, readings_of, take
from grader.marking.ways import Mean, Way, Written
from grader.marking.working import Working
from grader.reading.submission import Attempt, Entry
from reference.experiment import Step
from reference.notation import plain_symbol
from rubrics import Rubric


def judge_averages(attempt: Attempt, rubric: Rubric, trials: list[Working]) -> list[Mark]:
    marks = []
    for name, step in rubric.experiment.steps.items():
        entry = attempt.averages.get(name)
        if (
            not entry
            and name in attempt.stated
            and (is_overall(step, attempt) or rubric.average_points[name])
        ):
            entry = attempt.stated[name]
        if (entry or rubric.average_points[name]) and not step.series:
            marks.append(_judge(step, entry, trials, rubric))
    return marks


def _judge(step: Step, entry: Entry | None, trials: list[Working], rubric: Rubric) -> Mark:
    truths = [value for trial in trials if isinstance(value := trial.solution.values.get(step.id), float)]
    mark = Mark(step, None, "wrong", step.unit, entry, expected=fmean(truths) if truths else None)
    gaps = [trial.solution.gaps[step.id] for trial in trials if step.id in trial.solution.gaps]
    if entry is None:
        mark.verdict, mark.note = "missing", f"The average of {plain_symbol(step.symbol)} is missing."
    elif len(gaps) == len(trials):
        mark.verdict, mark.note, mark.expected = (
            "not_checkable",
            str(gaps[0]) if gaps else "It has no trials.",
            None,
        )
        if entry.number is not None:
            take(mark, readings_of(step, entry)[0])
    elif entry.number is None:
        mark.number_is_wrong = True
    else:
        meanings = readings_of(step, entry, mark.expected)
        column = next((trial.written[step.id].unit for trial in trials if step.id in trial.written), None)
        if column and not entry.unit:
            meanings.insert(0, Written(step, entry.number, column))
        decide(mark, meanings, _ways(step, trials, truths), rubric.tolerances[step.id], mark.expected)
        if mark.number_is_wrong and len(gaps) and len(truths) < len(trials):
            mark.verdict, mark.number_is_wrong, mark.note = "not_checkable", False, str(gaps[0])
    return mark


def _ways(step: Step, trials: list[Working], truths: list[float]) -> Iterator[Way]:
    yield Way(fmean(truths))
    shown = [trial for trial in trials if step.id in trial.written]
    own = [trial.as_written(step.id) for trial in shown]
    if any(way.value for way in own):
        mean = Mean(own)
        yield mean
        # Whatever sign or scale each trial was taken to have, the student averaged the numbers as written.
        entries = [trial.marks[step.id].entry for trial in shown]
        numbers = [entry.number or 0.0 for entry in entries if entry]
        value = step.inside(fmean(numbers), shown[0].written[step.id].unit)
        if value != mean.value:
            yield Way(value, mean.faults, mean.leeway)
    possible = [sources for trial in trials if (sources := trial.sources(step.id))]
    for index in range(max(map(len, possible), default=0)):
        yield Mean([sources[min(index, len(sources) - 1)] for sources in possible])
    if step.once:
        yield from (way for sources in possible for way in sources)
