"""Slips of the hand, which need no wrong formula: too few digits, a shifted point, another trial's value."""

import math
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from grader.marking.digits import place, significant, swaps
from grader.marking.slips.edits import Context
from grader.marking.slips.evidence import BELIEVABLE, EACH_FURTHER_TRIAL, PER_COST, Clue, is_comparable
from grader.marking.working import Working
from reference.formulas import NO_VALUE
from reference.units import ZERO_CELSIUS

_RESULT_AGAIN = 1.5
"""The cost of copying another trial's result, which is the commonest way to mix up two trials."""


class Miscopy(NamedTuple):
    kind: str
    weight: float
    key: str
    say: str
    right: float | None = None


def miscopy(
    clue: Clue, also_wrong: list[Clue], trials: list[Working], context: Context, to_beat: float
) -> Miscopy | None:
    """The likeliest slip of the hand, if it is believable and weighs more than `to_beat`."""
    if clue.right is None or not clue.written.number:
        return None
    # The number that was miscopied may have come from any accepted method.
    others = list(_by_other_methods(clue)) if clue.mark.trial else []
    found = [each._replace(right=clue.right) for each in _in_the_digits(clue, clue.right)]
    for value in (
        value for value in others if is_comparable(value) and abs(value - clue.right) > 0.01 * abs(value)
    ):
        found += [each._replace(right=value, weight=each.weight - 1) for each in _in_the_digits(clue, value)]
    could_win = clue.weight() - PER_COST * _RESULT_AGAIN + EACH_FURTHER_TRIAL[0] > to_beat
    for each in _from_another_trial(clue, trials, context) if clue.mark.trial and could_win else ():
        again = any(
            each.key == its.key for other in also_wrong for its in _from_another_trial(other, trials, context)
        )
        found.append(each._replace(right=clue.right, weight=each.weight + EACH_FURTHER_TRIAL[0] * again))
    best = max(found, key=lambda each: each.weight, default=None)
    return best if best and best.weight >= BELIEVABLE and best.weight > to_beat else None


def _by_other_methods(clue: Clue) -> Iterator[float]:
    for method in clue.working.setup.methods[clue.mark.step.id][1:]:
        with suppress(KeyError, *NO_VALUE):
            yield float(method.formula.evaluate(clue.working.values))


def _in_the_digits(clue: Clue, right: float) -> Iterator[Miscopy]:
    step, number, unit = clue.mark.step, clue.written.number, clue.written.unit
    should = step.outside(right, unit)
    digits = len(significant(number))
    if number == float(f"{should:.1g}"):
        say = "This has too few digits. Keep at least three significant figures."
        yield Miscopy("rounding", clue.weight() + 3, "too few digits", say)

    def weighed(meant: float, cost: float) -> float:
        misfit = clue.misfit(step.inside(meant, unit))
        return 0.0 if misfit is None else clue.weight(misfit) - PER_COST * cost

    if number * should > 0 and (power := round(math.log10(number / should))):
        places = f"{abs(power)} places" if abs(power) > 1 else "one place"
        say = f"The digits are right, but the decimal point or the power of ten is out by {places}."
        yield Miscopy(
            "transcription",
            weighed(should * 10.0**power, 1.4 if abs(power) == 1 else 2.3),
            "shifted point",
            say,
        )
    yield Miscopy("sign", weighed(-should, 1.6), "sign", "The size is right, but the sign is wrong.")
    for figures in (digits, digits + 1) if 1 < digits < 7 else ():
        last = max(place(number, figures), ZERO_CELSIUS % 1 if step.is_temperature else 0.002 * abs(should))
        if misses := [
            abs(meant - should) for meant in swaps(number, figures) if abs(meant - should) <= last * 1.05
        ]:
            weight = clue.weight(min(misses) / abs(number)) - PER_COST * 1.8
            yield Miscopy(
                "transcription", weight, "swapped digits", "Two neighbouring digits have changed places."
            )


def _from_another_trial(clue: Clue, trials: list[Working], context: Context) -> Iterator[Miscopy]:
    step, working = clue.mark.step, clue.working
    method = working.method(step.id)
    for other in trials:
        if other is working or not method:
            continue
        copied = other.written.get(step.id)
        if copied and copied.number == clue.written.number and other.marks[step.id].is_right:
            say = f"This is trial {other.number}'s value again. Work it out from this trial's own readings."
            yield Miscopy(
                "wrong_input", clue.weight() - PER_COST * _RESULT_AGAIN, "another trial's result", say
            )
        for name in _per_trial_inputs(working, step.id):
            try:
                value = _with(working, step.id, name, other)
            except (KeyError, *NO_VALUE):
                continue
            if (misfit := clue.misfit(value)) is not None:
                say = f"You used trial {other.number}'s {context.symbol(name)} in place of this trial's."
                cost = 2.8 if other.number == working.number - 1 else 3.7
                yield Miscopy(
                    "wrong_input", clue.weight(misfit) - PER_COST * cost, f"another trial's {name}", say
                )


def _per_trial_inputs(working: Working, name: str) -> list[str]:
    """The readings and steps that `name` takes directly, or through steps that are not shown."""
    method, experiment = working.method(name), working.setup.experiment
    used = [each for each in (method.names if method else ()) if each not in experiment.rig]
    unshown = [each for each in used if each in experiment.steps and each not in working.written]
    deeper = [each for step in unshown for each in _per_trial_inputs(working, step)]
    return list(
        dict.fromkeys(
            [*(each for each in used if each not in unshown or experiment.steps[each].difference), *deeper]
        )
    )


def _with(working: Working, target: str, name: str, other: Working) -> float | None:
    values, moved = {**working.values, name: other.values[name]}, {name}
    for step in (*working.setup.experiment.sources(target), target):
        is_worked = step == target or (
            step in working.setup.methods and step not in working.written and step != name
        )
        if is_worked and (method := working.method(step)) and not moved.isdisjoint(method.names):
            values[step] = method.formula.evaluate(values)
            moved.add(step)
    value = values[target]
    return value if target in moved and isinstance(value, float) else None
