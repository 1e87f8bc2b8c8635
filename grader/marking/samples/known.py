"""The numbers that a student may rightly put into a line, and the step that a line works out."""

import math
import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import product

from grader.marking.samples.arithmetic import Typed
from grader.marking.samples.sums import last_place
from grader.marking.samples.workings import Worked
from grader.marking.solutions import own_values, solutions
from grader.results import ExperimentResult, Item
from reference.experiment import Step
from reference.formulas import NO_VALUE, Values
from reference.quantities import Quantity
from reference.series import Series
from reference.units import ZERO_CELSIUS
from rubrics import Rubric

_EVERYBODYS = (math.pi, math.pi / 4, 2 * math.pi, 4 * math.pi, math.log(10), 9.81, ZERO_CELSIUS, 60, 3600)
_SMALL_COUNT = 20
_FACTORS = (1, 1e3, 1e-3, 1e2, 1e4, 1e6, 60, 1 / 60, 3600, 6e4)
"""From SI to the units that a line may be worked in."""
_CLOSE = 0.004
_EXACT = 0.001
_LOOKED_UP = 0.06
"""How far handbooks differ."""
_LONGEST_SERIES = 2_000

_Near = tuple[float, float]
"""A number, and the share by which a typed one may differ from it beyond its own rounding."""


@dataclass(frozen=True)
class Known:
    """One trial of one experiment."""

    work: ExperimentResult
    rubric: Rubric
    trial: int
    right: Values
    own: Values

    def has(self, typed: Typed, step: Step | None) -> bool:
        """Whether it is any value of the trial, or part of the working behind the step in a usual unit."""
        value = abs(typed.value)
        if (value.is_integer() and value <= _SMALL_COUNT) or math.log10(value or 1).is_integer():
            return True
        digits = min(last_place(typed), value / 20) * 0.99
        behind = {step.id, *self.rubric.experiment.sources(step.id)} if step else self._converted.keys()
        pools = [self._plain, *(self._converted.get(name, ()) for name in behind)]
        return any(abs(value - known) <= digits + slack * known for pool in pools for known, slack in pool)

    def step_of(self, line: Worked) -> Step | None:
        """By the symbol before its equals sign, or else by its words."""
        words = _squashed(line.name)
        symbol = _squashed(re.split(r"[\s,:]+", re.sub(r"\([^()]*\)$", "", line.name).strip())[-1])
        steps = [step for step in self.rubric.experiment.steps.values() if not step.series]
        spelt = {step: [_squashed(name) for name in (step.symbol, step.id, *step.names)] for step in steps}
        for found in (
            [step for step in steps if symbol in spelt[step]],
            [step for step in steps if symbol.casefold() in map(str.casefold, spelt[step])],
            [step for step in steps if words.casefold().endswith(_squashed(step.label).casefold())],
        ):
            if found:
                return next((step for step in found if self.is_right(step, line)), found[0])
        return None

    def item(self, step: Step) -> Item | None:
        return next((one for one in self.work.items if (one.step, one.trial) == (step.id, self.trial)), None)

    def should_be(self, step: Step) -> list[float]:
        """What each accepted method gives, from the student's own earlier values and from the right ones."""
        found = []
        for values in (self.own, self.right):
            for method in self.rubric.setup.methods.get(step.id, ()):
                with suppress(KeyError, *NO_VALUE):
                    found.append(float(method.formula.evaluate(values)))
        item, written = self.item(step), self.own.get(step.id)
        if item and item.verdict in ("correct", "carried") and isinstance(written, float):
            found.append(written)
        return found

    def is_right(self, step: Step, line: Worked) -> bool:
        return any(self.agrees(step, line, value) for value in self.should_be(step))

    def agrees(self, step: Step, line: Worked, value: float) -> bool:
        """Whether the line's answer is this value of the step."""
        stated = step.unit_from(line.unit) if line.unit else None
        units = [stated] if stated and stated.dimension == step.unit.dimension else [step.unit]
        numbers = [value, *(step.outside(value, unit) for unit in units)]
        return any(
            abs(abs(answer.value) - abs(number)) <= last_place(answer) + _CLOSE * abs(number)
            for answer in line.answers
            for number in numbers
        )

    @cached_property
    def _plain(self) -> set[_Near]:
        numbers = [*_EVERYBODYS, *(item.submitted or 0.0 for item in self.work.items if not item.trial)]
        near = {(abs(number), _EXACT) for number in numbers}
        for _, quantity, value in self._values():
            shown = [value, quantity.outside(value)] if quantity else [value]
            if not quantity or quantity.is_temperature:
                shown += [value + sign * zero for sign in (1, -1) for zero in (273, ZERO_CELSIUS)]
            near |= {(abs(number), 0.0) for number in shown}
        return near

    @cached_property
    def _converted(self) -> dict[str, set[_Near]]:
        """By quantity: its value in other units, and the value of each part of its formulas."""
        near: dict[str, set[_Near]] = defaultdict(set)
        for name, quantity, value in self._values():
            is_a_step = isinstance(quantity, Step)
            slack = _LOOKED_UP if getattr(quantity, "estimate", False) else _CLOSE if is_a_step else _EXACT
            if quantity and quantity.is_temperature:
                # Radiation is often worked with (T/100)⁴.
                near[name] |= {(abs(one) / 100, _EXACT) for one in (value, value + ZERO_CELSIUS)}
            else:
                # A radius may be written as half its diameter.
                sizes = (value, value * 2, value / 2) if getattr(quantity, "shape", None) else (value,)
                near[name] |= {(abs(size * factor), slack) for size in sizes for factor in _FACTORS}
        for name, step in self.rubric.experiment.steps.items():
            parts = (part for method in step.methods for part in method.formula.walk())
            for part, values in product(parts, (self.right, self.own)):
                with suppress(KeyError, *NO_VALUE):
                    near[name].add((abs(float(part.evaluate(values))), _EXACT))
        return near

    def _values(self) -> Iterator[tuple[str, Quantity | None, float]]:
        for name, value in {*self.right.items(), *self.own.items()}:
            for one in value.present()[:_LONGEST_SERIES] if isinstance(value, Series) else [value]:
                yield name, self.rubric.experiment.quantities.get(name), one


def known_in(work: ExperimentResult, rubric: Rubric) -> list[Known]:
    solved = solutions(work, rubric)
    own = own_values(work, rubric, solved)
    return [Known(work, rubric, trial, solution.values, own[trial]) for trial, solution in solved.items()]


def _squashed(text: str) -> str:
    return re.sub(r"[\s_,]", "", unicodedata.normalize("NFKC", text))
