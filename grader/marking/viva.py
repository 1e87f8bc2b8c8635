"""Choosing a student's viva questions from their own work. No result holds them, so no student sees them."""

from collections.abc import Iterator
from dataclasses import dataclass
from random import Random
from typing import NamedTuple

from grader.marking.solutions import solutions
from grader.results import ExperimentResult, Item
from reference.experiment import Experiment
from reference.formulas import NO_VALUE, Formula, Values
from reference.viva import HANDBOOK, VivaQuestion
from rubrics import Rubric

_QUESTIONS = 4
_MOST_ON_FAULTS = 2


@dataclass(frozen=True)
class Asked:
    question: VivaQuestion
    ask: str
    answer: str
    trial: int | None
    """The trial whose numbers it uses; None if it uses none."""
    mistake: Item | None = None
    """The wrong value that it is about."""


class _Trial(NamedTuple):
    number: int | None
    right: Values
    """What the readings give."""
    theirs: Values
    """The rig, the readings, and only those steps that the student wrote, as they wrote them."""
    mistakes: list[Item]


def viva(work: ExperimentResult, rubric: Rubric, student: str) -> list[Asked]:
    """Up to four questions: two at most on what is wrong or odd, then worked and general ones in turn.

    The same student always gets the same ones, and their neighbour probably gets others.
    """
    trials = [_trial(work, rubric.experiment, n, one.values) for n, one in solutions(work, rubric).items()]
    trials.append(_Trial(None, {}, {}, []))
    possible = [asked for one in rubric.viva if (asked := next(_askings(one, trials, rubric), None))]
    Random(f"{student} {work.id}").shuffle(possible)
    on_faults = [asked for asked in possible if _is_on_a_fault(asked.question)]
    chosen = _one_for_each_fault(on_faults, work)[:_MOST_ON_FAULTS]
    worked = [asked for asked in possible if asked not in on_faults and asked.trial]
    general = [asked for asked in possible if asked not in on_faults and not asked.trial]
    in_turn = sorted([*enumerate(worked), *enumerate(general)], key=lambda pair: pair[0])
    return [*chosen, *(asked for _, asked in in_turn)][:_QUESTIONS]


def _is_on_a_fault(question: VivaQuestion) -> bool:
    return bool(question.is_about_a_mistake or question.remark or question.when)


def _one_for_each_fault(possible: list[Asked], work: ExperimentResult) -> list[Asked]:
    """The costliest mistakes first, each by the question that fits it most narrowly, and then oddities."""

    def rank(asked: Asked) -> tuple[bool, float, bool, int]:
        step = asked.mistake.step if asked.mistake else None
        lost = sum(item.out_of - item.points for item in work.items if item.step == step)
        return step is None, -lost, not asked.question.steps, len(asked.question.slips)

    by_fault: dict[str | VivaQuestion, Asked] = {}
    for asked in sorted(possible, key=rank):
        by_fault.setdefault(asked.mistake.step if asked.mistake else asked.question, asked)
    return list(by_fault.values())


def _trial(work: ExperimentResult, experiment: Experiment, number: int, right: Values) -> _Trial:
    steps = experiment.steps
    theirs = {name: value for name, value in right.items() if name not in steps}
    items = [
        item
        for item in work.items
        if item.step in steps and item.verdict in ("correct", "carried", "wrong")
        if item.trial == number or (item.trial is None and not steps[item.step].average)
    ]
    for item in reversed(items):
        step = steps[item.step]
        if item.submitted is not None and not step.series:
            theirs[step.id] = step.inside(item.submitted, step.unit_from(item.unit))
    return _Trial(number, right, theirs, [item for item in items if item.verdict == "wrong"])


def _askings(question: VivaQuestion, trials: list[_Trial], rubric: Rubric) -> Iterator[Asked]:
    """The question as it can be put about each trial that it applies to and has the numbers for."""
    for trial in trials:
        mistake = next((item for item in trial.mistakes if _is_about(question, item)), None)
        if question.is_about_a_mistake and not mistake:
            continue
        if not (_holds(question.when, trial.theirs) and _is_remarked(question.remark, trial.right, rubric)):
            continue
        try:
            ask, answer = question.ask.filled(trial.theirs), question.answer.filled(trial.right)
        except (KeyError, *NO_VALUE):
            continue
        has_numbers = question.ask.names or question.answer.names
        yield Asked(question, ask, answer, trial.number if has_numbers else None, mistake)


def _is_about(question: VivaQuestion, item: Item) -> bool:
    kind = item.slip.kind if item.slip else "unexplained"
    fits = item.step in (question.steps or [item.step]) and kind in (question.slips or [kind])
    return question.is_about_a_mistake and fits


def _is_remarked(name: str, values: Values, rubric: Rubric) -> bool:
    if not name:
        return True
    if name in rubric.settings.remarks and not rubric.settings.remarks[name].show:
        return False
    if name != HANDBOOK:
        return _holds(rubric.experiment.remarks[name].when, values)
    return any(
        step.handbook and isinstance(value := values.get(step.id), float) and step.handbook.side_of(value)
        for step in rubric.experiment.steps.values()
    )


def _holds(test: Formula | None, values: Values) -> bool:
    try:
        return test is None or bool(test.evaluate(values))
    except (KeyError, *NO_VALUE):
        return False
