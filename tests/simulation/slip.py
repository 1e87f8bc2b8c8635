"""A mistake, as a change to a student's formulas."""

import random
import re
import zlib
from dataclasses import dataclass, field, replace


@dataclass(frozen=True)
class Slip:
    name: str
    kinds: tuple[str, ...]
    """What a fair marker could call it."""
    edits: dict[str, str] = field(default_factory=dict)
    """By step: `old -> new` (several, parted by `; `), or a new formula in which `{}` is the right one.
    By any other name: what stands in for that constant or reading in every formula."""
    labels: dict[str, str] = field(default_factory=dict)
    """By step, a heading whose unit is wrong."""
    once: bool = False
    """Made in the last trial only."""
    carried_on: bool = True
    """False for a slip of the pen, after which the working goes on from the right value."""

    @property
    def held_out(self):
        """Half of the slips, by a rule that adding a slip does not disturb."""
        return zlib.crc32(self.name.encode()) % 2 == 1

    def applied_to(self, steps):
        ids = {step.id for step in steps}
        stand_ins = {name: text for name, text in self.edits.items() if name not in ids}
        return tuple(
            replace(
                step,
                formula=_substitute(_edit(step.formula, self.edits.get(step.id)), stand_ins),
                heading=self.labels.get(step.id, step.heading),
            )
            for step in steps
        )


def _edit(formula, edit):
    if edit is None:
        return formula
    if " -> " not in edit:
        return edit.format(f"({formula})")
    for change in edit.split("; "):
        old, new = change.split(" -> ")
        if old not in formula:
            raise LookupError(f"{old!r} is not in {formula!r}")
        formula = formula.replace(old, new)
    return formula


def _substitute(formula, stand_ins):
    return re.sub(
        r"\w+", lambda name: f"({stand_ins[name[0]]})" if name[0] in stand_ins else name[0], formula
    )


def always(name, kinds, /, **edits):
    return Slip(name, tuple(kinds.split()), edits)


def once(name, kinds, /, **edits):
    return replace(always(name, kinds, **edits), once=True)


def miscopied(name, kinds, /, **edits):
    return replace(once(name, kinds, **edits), carried_on=False)


def mislabelled(name, /, **labels):
    return Slip(name, ("unit",), labels=labels)


def random_error(step, seed):
    """An error with no cause, of another size in each trial, for which any explanation is invented."""
    chance = random.Random(f"random error {step.id} {seed}")
    sizes = [chance.uniform(1, 2.5) * chance.choice((-1, 1)) for _ in range(8)]
    if step.temperature:
        edit = f"{{}} + {tuple(round(4 * size, 2) for size in sizes)}[trial % 8]"
    else:
        edit = f"{{}} * {tuple(round((1.2 + 2 * step.relative) ** size, 4) for size in sizes)}[trial % 8]"
    return Slip(f"random error in {step.id}", ("unexplained",), {step.id: edit}, once=chance.random() < 0.6)
