"""The lecturer's own worked sheet: its marks, and the constants that would give it more."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from statistics import median

from grader.marking.files import mark_file
from grader.marking.rig import amount
from grader.marking.solutions import solutions, stored
from grader.results import ExperimentResult, Pointer, Result
from reference.experiment import Constant
from reference.series import Series
from rubrics import Rubric, load_course

_MOST_OFFERS = 4
_AS_GOOD = 0.002
"""A rounder value is offered if it is this close to the one that fits."""


@dataclass(frozen=True)
class Offer:
    experiment: str
    name: str
    """Of a constant or an option."""
    label: str
    value: str
    score: float
    """What the sheet would get with it."""
    out_of: float


def tried(rubrics: Path | None, path: Path) -> tuple[Result, list[Offer]]:
    """Every offer has been tried out, by marking the sheet again."""
    course, data = load_course(rubrics), path.read_bytes()
    result, offers = mark_file(data, path.name, course), []
    for work in result.experiments:
        rubric, found = course.rubrics[work.id], []
        for name, value, is_in_use in dict.fromkeys(_candidates(work, rubric)):
            told = [Pointer("", work.id, quantity=name, value=value)]
            again = next(
                (w for w in mark_file(data, path.name, course, None, told).experiments if w.id == work.id),
                None,
            )
            if again and (is_in_use or _merit(again) > _merit(work)):
                label = (rubric.experiment.rig.get(name) or rubric.experiment.options[name]).label
                found.append(
                    (is_in_use, again, Offer(work.id, name, label, value, again.score, again.out_of))
                )
        best = max((_merit(again) for _, again, _ in found), default=None)
        kept: dict[str, Offer] = {}
        for is_in_use, again, offer in found:
            if is_in_use or _merit(again) == best:
                kept.setdefault(offer.name, offer)
        offers += sorted(kept.values(), key=lambda offer: -offer.score)[:_MOST_OFFERS]
    return result, offers


def _merit(work: ExperimentResult) -> tuple[float, int]:
    return round(work.score, 4), -len(work.problems)


def _candidates(work: ExperimentResult, rubric: Rubric) -> Iterator[tuple[str, str, bool]]:
    """A name, a value, and whether the marking has already used that in place of the rubric's."""
    experiment, setup = rubric.experiment, rubric.setup
    for name, option in experiment.options.items():
        if name not in setup.rig and work.rig.get(name, option.default) != option.default:
            yield name, str(work.rig[name]), True
    by_option = {
        name for option in experiment.options.values() for sets in option.choices.values() for name in sets
    }
    for name, constant in experiment.rig.items():
        used = work.rig.get(name)
        if (
            isinstance(used, float | tuple)
            and used != stored(setup.constants[name])
            and name not in by_option
        ):
            yield (
                name,
                amount(constant, used if isinstance(used, float) else Series(x or 0.0 for x in used)),
                True,
            )
    for answer in (question.answers[0] for question in work.questions if question.answers):
        yield from (
            (each.quantity, each.value, False) for each in answer.pointers if each.quantity and each.value
        )
    # A value that the marker has a question about is not called wrong.
    doubtful = (i for i in work.items if i.verdict in ("wrong", "not_checkable") and i.trial and i.submitted)
    wrong = next((item.step for item in doubtful), None)
    behind = experiment.sources(wrong) if wrong else ()
    for name in (name for name in setup.rig if name in behind):
        yield name, amount(experiment.rig[name], experiment.rig[name].value), False
    # One that the manual leaves out is the likeliest to differ.
    for constant in sorted(experiment.rig.values(), key=lambda constant: not constant.assumed_within):
        if wrong and constant.id in behind and (value := _fitted(constant, wrong, work, rubric)):
            yield constant.id, value, False
    for name, option in experiment.options.items() if wrong else ():
        yield from ((name, choice, False) for choice in option.choices)


def _fitted(constant: Constant, step: str, work: ExperimentResult, rubric: Rubric) -> str | None:
    """The constant that gives the sheet's values of `step`, in as few figures as will do."""
    now, before = work.rig.get(constant.id), solutions(work, rubric)
    items = [item for item in work.items if item.step == step and item.trial]
    ratios = {
        item.trial: item.submitted / item.expected for item in items if item.submitted and item.expected
    }
    if not isinstance(now, float) or not ratios:
        return None
    equal = [name for name, each in rubric.experiment.rig.items() if constant.id in (name, each.same_as)]

    def miss(power: float) -> float:
        after = solutions(replace(work, rig=work.rig | dict.fromkeys(equal, now * math.exp(power))), rubric)
        moves = {n: (after[n].values.get(step), before[n].values.get(step)) for n in before if n in ratios}
        return median(
            math.log(new / old / ratios[n])
            for n, (new, old) in moves.items()
            if isinstance(new, float) and isinstance(old, float)
        )

    if (power := _root(miss)) is None:
        return None
    exact = constant.outside(now * math.exp(power))
    rounded = (float(f"{exact:.{digits}g}") for digits in (2, 3, 4))
    value = next(each for each in rounded if math.isclose(each, exact, rel_tol=_AS_GOOD))
    return f"{value:g} {constant.unit.text}".strip()


def _root(miss: Callable[[float], float]) -> float | None:
    from scipy.optimize import root_scalar

    try:
        found = root_scalar(miss, x0=0.0, x1=0.01, method="secant", xtol=1e-6)
    except (ArithmeticError, ValueError):  # It has strayed to a rig that gives no result.
        return None
    return float(found.root) if found.converged and 0 < abs(found.root) < math.log(20) else None
