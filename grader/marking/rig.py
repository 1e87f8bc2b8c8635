"""Which rig a sheet is marked on: the rubric's constants, else the sheet's, else the manual's."""

import math
from dataclasses import dataclass, field, replace

from grader.reading.amounts import entry_value
from grader.reading.submission import Attempt, Entry
from grader.results import Question
from reference.engine import Setup
from reference.experiment import Constant
from reference.notation import figures, listing, plain_symbol
from reference.series import Series, Value
from reference.units import NUMBER
from rubrics import Rubric


@dataclass
class Rig:
    setup: Setup
    from_sheet: list[str] = field(default_factory=list)
    doubted: dict[str, tuple[float, str]] = field(default_factory=dict)
    """Constants on the sheet that were not used: each one's ratio to the rig's, and its cell."""
    remarks: list[str] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    stated: dict[str, str] = field(default_factory=dict)
    """The cell of each constant that the sheet gives."""
    replaced: dict[str, Value] = field(default_factory=dict)
    """The manual's value of each constant that was taken from the sheet instead."""

    def ask(self, text: str) -> None:
        self.questions.append(Question(text=text))

    def set(self, name: str, value: Value | str) -> None:
        self.setup = with_value(self.setup, name, value)


def with_value(setup: Setup, name: str, value: Value | str) -> Setup:
    return replace(setup, rig={**setup.rig, name: value})


def settle_rig(attempt: Attempt, rubric: Rubric) -> Rig:
    fixed = rubric.setup
    claimed = {member for members in fixed.members.values() for member in members}
    regrouped = {
        name: kept
        for name, members in attempt.groups.items()
        if (kept := tuple(m for m in members if m not in claimed))
    }
    rig = Rig(replace(fixed, members=regrouped | dict(fixed.members)) if regrouped else fixed)
    for name, choice in attempt.options.items():
        label = rubric.experiment.options[name].label
        if name not in fixed.rig:
            rig.set(name, choice)
            rig.remarks.append(f"The {label} is {choice}, as the sheet says.")
        elif choice != fixed.rig[name]:
            rig.remarks.append(
                f"The sheet gives the {label} as {choice}, but this lab's is {fixed.rig[name]}."
            )
    for name, constant in rubric.experiment.rig.items():
        if name in attempt.rig:
            rig.stated[name] = attempt.rig[name][0].cell
            _take_constant(rig, constant, attempt.rig[name], is_fixed(fixed, name))
    if rubric.experiment.groups:
        _shorten_groups(rig, attempt, rubric)
    return rig


def _shorten_groups(rig: Rig, attempt: Attempt, rubric: Rubric) -> None:
    """A sheet that stops at T5 and h₅ may come from a rig with five thermocouples, or be unfinished."""
    shown = {name for trial in attempt.trials for name in (*trial.readings, *trial.series, *trial.steps)}
    for name, members in rig.setup.groups.items():
        last = max((n for n, member in enumerate(members, 1) if member in shown), default=len(members))
        if last == len(members) or name in rubric.setup.members:
            continue
        shorter = replace(rig.setup, members={**rig.setup.members, name: members[:last]})
        lost = shorter.beyond_the_rig - rig.setup.beyond_the_rig
        if lost.isdisjoint(shown) and any(rubric.points[step] for step in lost):
            rig.setup = shorter
            rig.ask(
                f"{rubric.experiment.title}: the sheet has no {listing(members[last:], 'or')}, and was "
                f"marked as if the rig had none. Check the rig, and set `groups: {{{name}: ...}}` in the "
                "rubric."
            )


def is_fixed(setup: Setup, name: str) -> bool:
    """Whether the constant is set: by name, by the constant that it equals, or by an option."""
    experiment = setup.experiment
    chosen = [
        option.choices[str(setup.rig[key])] for key, option in experiment.options.items() if key in setup.rig
    ]
    return (
        name in setup.rig or experiment.rig[name].same_as in setup.rig or any(name in sets for sets in chosen)
    )


def amount(constant: Constant, value: Value) -> str:
    members = value if isinstance(value, Series) else [value]
    return (
        f"{', '.join(figures(constant.outside(member)) for member in members)} {constant.unit.text}".strip()
    )


def _take_constant(rig: Rig, constant: Constant, entries: tuple[Entry, ...], fixed: bool) -> None:
    usual = rig.setup.constants[constant.id]
    numbers = Series(entry_value(constant, entry) for entry in entries)
    expected = usual if isinstance(usual, Series) else Series([usual])
    if all(math.isclose(a, b, rel_tol=2e-3) for a, b in zip(numbers, expected, strict=False)):
        if not fixed and (constant.assumed_within or rig.setup.experiment.options):
            rig.set(constant.id, usual)
        return
    value = numbers if isinstance(usual, Series) else numbers[0]
    cell, symbol = entries[0].cell, plain_symbol(constant.symbol)
    stated = f"{cell} gives {symbol} as {amount(constant, value)}"
    ratio = numbers[0] / expected[0] if expected[0] else 1.0
    if not 1e-12 < ratio < 1e12 or len(numbers.present()) < len(numbers):
        rig.ask(f"{stated}, which it cannot be. {amount(constant, usual)} was used.")
    elif fixed or looks_like_a_slip(constant, value, usual):
        rig.doubted[constant.id] = ratio, cell
        rig.remarks.append(f"{stated}, but on this rig it is {amount(constant, usual)}, which was used.")
    else:
        rig.replaced[constant.id] = usual
        rig.set(constant.id, value)
        rig.from_sheet.append(f"{symbol} = {amount(constant, value)} ({cell})")
        rig.remarks.append(f"{stated}, and that value was used.")


def looks_like_a_slip(constant: Constant, value: Value, manuals: Value) -> bool:
    """Whether it is exactly twice, half or a power of ten times the manual's value."""
    stated, usual = (one if isinstance(one, Series) else Series([one]) for one in (value, manuals))
    if constant.assumed_within:
        low, high = constant.assumed_within
        return not low / 2 <= stated[0] <= high * 2
    ratio = stated[0] / usual[0] if usual[0] else 1.0
    if not all(math.isclose(a, b * ratio, rel_tol=1e-6) for a, b in zip(stated, usual, strict=False)):
        return False
    # Half of a pure number is a real setting: a wall with slabs on both sides takes half the heat.
    factors = [10.0 ** round(math.log10(ratio)), *((2, 0.5) if constant.unit.dimension != NUMBER else ())]
    return any(math.isclose(ratio, factor, rel_tol=1e-6) for factor in factors)
