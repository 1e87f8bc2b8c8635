"""Every slip that could be behind one step: changes to its formula, and to the working that it hides."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache
from operator import attrgetter, itemgetter
from typing import Any

from grader.marking.slips import algebra, areas, inputs, temperatures
from grader.marking.slips.edits import Context, Edit
from grader.marking.slips.scales import Scale, scales
from reference.experiment import Method, Step
from reference.formulas import NO_VALUE, Formula, Values
from reference.notation import listing
from reference.series import Value

_UNSHOWN = 0.15
"""Of two slips that fit alike, the one in the step itself is the plainer explanation."""
_LOOKED_UP = 1.5
_HALF_HEARTED = 1.4
"""Added where a misunderstanding would have to show in one step and spare its twin."""

Work = Callable[[Values], Any]


@dataclass(frozen=True, eq=False)
class Chain:
    """The steps from the student's nearest written values to the one being explained, which is last.

    `chain_of` gives all the sheets that show the same steps one chain, so that they share its work.
    """

    context: Context
    methods: tuple[tuple[str, Method], ...]

    @cached_property
    def target(self) -> str:
        return self.methods[-1][0]

    @cached_property
    def formulas(self) -> dict[str, Formula]:
        return {name: method.formula for name, method in self.methods}

    @cached_property
    def leaves(self) -> list[str]:
        used = (name for formula in self.formulas.values() for name in formula.names)
        return [name for name in dict.fromkeys(used) if name not in self.formulas]

    @cached_property
    def looked_up(self) -> set[str]:
        """The steps that a student would not work at all, having read their result from a handbook."""
        steps, worked = self.context.experiment.steps, {self.target}
        for name, formula in reversed(self.formulas.items()):
            if name in worked and (name == self.target or not steps[name].estimate or steps[name].asked):
                worked.update(formula.names)
        return {name for name in self.formulas if name not in worked and steps[name].estimate}

    @cached_property
    def has_a_correlation(self) -> bool:
        return any(map(_is_a_correlation, self.formulas.values()))

    @cached_property
    def _programs(self) -> dict[frozenset[str], dict[str, Work]]:
        return {}

    def program(self, changed: frozenset[str]) -> dict[str, Work]:
        """The `changed` quantities and the steps that rest on them, in order, each with what gives it."""
        if changed not in self._programs:
            program: dict[str, Work] = {name: itemgetter(name) for name in changed - self.formulas.keys()}
            for name, method in self.methods:
                if name in changed or not program.keys().isdisjoint(method.formula.names):
                    program[name] = method.formula.evaluate
            self._programs[changed] = program
        return self._programs[changed]

    def run(self, values: Values) -> dict[str, Value]:
        """`values`, with as much of the chain worked out as has a value."""
        worked = dict(values)
        for name, method in self.methods:
            try:
                worked[name] = method.formula.evaluate(worked)
            except (KeyError, *NO_VALUE):
                worked.pop(name, None)
        return worked


def _is_a_correlation(formula: Formula) -> bool:
    """It has a fitted coefficient and a fractional power, as 0.59·Ra^(1/4) has."""
    powers = [part.args[1] for part in formula.walk() if part.op == "^" and not part.args[1].names]
    numbers = {part for part in formula.walk() if part.op == "number" and part.number % 1}
    return any(power.evaluate({}) % 1 for power in powers) and bool(numbers.difference(powers))


@lru_cache(maxsize=512)
def chain_of(context: Context, methods: tuple[tuple[str, Method], ...]) -> Chain:
    return Chain(context, methods)


@dataclass(eq=False)
class Candidate:
    """It is never changed, and is unfrozen only to be quick to make."""

    chain: Chain
    kind: str
    cost: float
    key: str
    edits: tuple[tuple[str, Edit], ...] = ()
    """Each with the step that it changes."""
    scaled: tuple[tuple[str, Scale], ...] = ()
    """Each with the quantity that it multiplies."""

    @cached_property
    def _program(self) -> dict[str, Work]:
        """Only what has to be worked out again."""
        program = self.chain.program(frozenset(dict(self.edits + self.scaled))).copy()
        edited: dict[str, Formula] = {}
        # The outer edit goes first: after the inner one, it would no longer find its place.
        for name, edit in sorted(self.edits, key=_outermost) if self.edits[1:] else self.edits:
            edited[name] = edited.get(name, self.chain.formulas[name]).replaced(edit.old, edit.new)
            program[name] = edited[name].evaluate
        for name, scale in self.scaled:
            program[name] = _times(program[name], scale.factor)
        return program

    def result(self, values: dict[str, Value]) -> Value | None:
        """What the student would have got, given `values` that the chain has been run on."""
        worked = values.copy()
        try:
            for name, work in self._program.items():
                worked[name] = work(worked)
            return worked[self.chain.target]
        except (KeyError, *NO_VALUE):
            return None

    def value(self, values: dict[str, Value]) -> float | None:
        return value if isinstance(value := self.result(values), float) else None

    def is_same_slip(self, other: "Candidate", values: Values) -> bool:
        """Whether the two rewrite the same steps into what is one formula, however it is arranged."""
        if self.key == other.key:
            return True
        if self.scaled != other.scaled or dict(self.edits).keys() != dict(other.edits).keys():
            return False
        # Formulas that agree only by a chance of this rig's numbers part when each number is moved.
        moved = {name: value * (1 + math.sin(n) / 50) for n, (name, value) in enumerate(values.items())}
        mine, theirs = (each.value(each.chain.run(moved)) for each in (self, other))
        return mine is not None and theirs is not None and math.isclose(mine, theirs)

    def __add__(self, other: "Candidate") -> "Candidate":
        """Both slips at once."""
        key = " and ".join(sorted((self.key, other.key)))
        edits, scaled = self.edits + other.edits, self.scaled + other.scaled
        return Candidate(self.chain, self.kind, self.cost + other.cost + 0.9, key, edits, scaled)


def _outermost(place: tuple[str, Edit]) -> int:
    return -len(place[1].old.names)


def _times(work: Work, factor: float) -> Work:
    return lambda values: work(values) * factor


@lru_cache(maxsize=512)
def candidates(chain: Chain, constants: tuple[tuple[str, float], ...]) -> list[Candidate]:
    """The commonest first. `constants` are the rig's, as a student would have had them to type."""
    return sorted([*_edited(chain), *_scaled(chain, dict(constants))], key=attrgetter("cost"))


def _edited(chain: Chain) -> Iterator[Candidate]:
    alike: dict[str, list[tuple[str, Edit]]] = {}
    extra = {n: _UNSHOWN * (n != chain.target) + _LOOKED_UP * (n in chain.looked_up) for n in chain.formulas}
    for name, method in chain.methods:
        for edit in _step_edits(chain.context, name, method):
            alike.setdefault(edit.key, []).append((name, edit))
    for key, places in alike.items():
        # Whoever misunderstands something does so wherever it comes up: at both ends of an exchanger, say.
        twins = _twins(chain, places) if places[1:] else ()
        has_twins = len(twins) > 1
        if has_twins:
            name, first = min(twins, key=lambda twin: twin[1].cost + extra[twin[0]])
            yield Candidate(chain, first.kind, first.cost + extra[name] + 0.1, key, twins)
        for name, edit in places:
            cost = edit.cost + extra[name]
            if has_twins and cost < 1.6 and name != chain.target:
                cost += _HALF_HEARTED
            yield Candidate(chain, edit.kind, cost, key, ((name, edit),))


def _twins(chain: Chain, places: list[tuple[str, Edit]]) -> tuple[tuple[str, Edit], ...]:
    """One edit for each part of the working that has the slip, where no such part feeds another."""
    fed = {used for name, _ in places for used in chain.formulas[name].names}
    return tuple(
        {(name, edit.old): (name, edit) for name, edit in reversed(places) if name not in fed}.values()
    )[::-1]


@lru_cache(maxsize=1024)
def _step_edits(context: Context, name: str, method: Method) -> list[Edit]:
    step, formula = context.experiment.steps[name], method.formula
    if step.is_constant:
        return []
    found = [
        *_other_methods(step, method),
        *algebra.edits(formula, context),
        *areas.edits(formula, context),
        *temperatures.edits(formula, step, context),
        *inputs.edits(formula, step, context),
    ]
    return [edit for edit in found if edit.new != edit.old]


def _other_methods(step: Step, method: Method) -> Iterator[Edit]:
    """Were one of these accepted, the value would not be wrong."""
    for other in step.methods:
        if other is not method:
            doing = other.label or "following the manual"
            say = f"This is what you get by {doing}: {{new}} in place of {{old}}."
            cost = 1.3 if other.when or not other.accepted else 3.0
            yield Edit(method.formula, other.formula, other.kind, cost, f"method {other.name}", say)


def _scaled(chain: Chain, constants: Mapping[str, float]) -> Iterator[Candidate]:
    experiment = chain.context.experiment
    alike: dict[str, dict[str, Scale]] = {}
    for name in (*chain.leaves, *chain.formulas):
        quantity = experiment.quantities[name]
        is_given = isinstance(quantity, Step) and quantity.is_constant
        value = chain.formulas[name].number if is_given and name in chain.formulas else constants.get(name)
        is_worked_out = isinstance(quantity, Step) and not is_given
        for scale in (*scales(quantity, value), *_other_choices(chain, name, value)):
            if name == chain.target and scale.key.startswith("left in"):
                scale = scale._replace(
                    say=f"Your number for {{0}} is {scale.key[5:]}, which is not its label's unit."
                )
            if not is_worked_out:
                alike.setdefault(scale.key, {})[name] = scale
            yield Candidate(
                chain,
                scale.kind,
                scale.cost + 0.5 * is_worked_out + _LOOKED_UP * (name in chain.looked_up),
                scale.key,
                scaled=((name, scale),),
            )
    for key, by_name in alike.items():
        rounds = {n: s for n, s in by_name.items() if getattr(experiment.quantities[n], "shape", None)}
        as_printed = {
            n: s for n, s in by_name.items() if key.endswith(f" {experiment.quantities[n].unit.text}")
        }
        for names in {tuple(group) for group in (by_name, rounds, as_printed) if len(group) > 1}:
            first = min((by_name[name] for name in names), key=lambda scale: scale.cost)
            yield Candidate(
                chain, first.kind, first.cost + 0.01, key, scaled=tuple((n, by_name[n]) for n in names)
            )


def _other_choices(chain: Chain, name: str, value: float | None) -> Iterator[Scale]:
    for option in chain.context.experiment.options.values():
        for choice, sets in option.choices.items():
            if value and isinstance(other := sets.get(name), float) and other != value:
                say = f"You used {choice}'s {{0}}, which is not this rig's {option.label}."
                yield Scale(other / value, "wrong_input", 1.5, f"{choice} for {option.id}", say)


def on_the_sheet(chain: Chain, doubted: Mapping[str, tuple[float, str]]) -> Iterator[Candidate]:
    """The constants that the sheet states but that were not believed: the likeliest cause of all."""
    rig = chain.context.experiment.rig
    names = [
        name for name in chain.leaves if name in rig and (name in doubted or rig[name].same_as in doubted)
    ]
    if not names:
        return
    facts = [doubted.get(name) or doubted[str(rig[name].same_as)] for name in names]
    ratio = facts[0][0]
    is_halved = rig[names[0]].shape and any(abs(ratio - each) < 1e-6 for each in (2, 0.5))
    is_decade = f"{ratio:.5e}".startswith("1.00000")
    kind = "radius_diameter" if is_halved else "unit" if is_decade else "wrong_input"
    cells = listing(dict.fromkeys(cell for _, cell in facts))
    say = (
        f"You used the {{0}} in {cells}, which is not this rig's. If your rig did differ, tell your teacher."
    )
    if is_halved:
        say = f"The {{0}} in {cells} mixes up radius and diameter: it should be a {rig[names[0]].shape}."
    scaled = tuple(
        (name, Scale(factor, kind, 0, "", say)) for name, (factor, _) in zip(names, facts, strict=True)
    )
    yield Candidate(chain, kind, 0, "constant on the sheet", scaled=scaled)
