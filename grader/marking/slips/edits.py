"""One way to get a formula wrong, and what the rules that propose them know about the experiment."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

from reference.dimensions import Kind, kind_of
from reference.experiment import Experiment
from reference.formulas import Formula, apply, named, number
from reference.notation import plain_symbol, write

USED = "You used {new} where the formula needs {old}."

_remembered = lru_cache(maxsize=2048)
"""The rules ask the same things of the same parts, step after step."""


class Edit(NamedTuple):
    old: Formula
    new: Formula
    kind: str
    cost: float
    """How rare the slip is: 1 for one that every class makes, 4 for one that a marker seldom sees."""
    key: str
    """Shared by edits that are the same misunderstanding, in whichever step."""
    say: str = USED


@dataclass(frozen=True, eq=False)
class Context:
    """`context_of` gives all the sheets with the same groups one context, so that they share its work."""

    experiment: Experiment
    groups: tuple[tuple[str, tuple[str, ...]], ...]

    @cached_property
    def members(self) -> Mapping[str, tuple[str, ...]]:
        return dict(self.groups)

    @_remembered
    def kind(self, formula: Formula) -> Kind | None:
        try:
            return kind_of(formula, self.experiment.quantities)
        except ValueError:
            return None

    @_remembered
    def shape(self, formula: Formula) -> str:
        """The formula with units in place of names, so that Vg·Ig and Vb·Ib look alike."""
        if not formula.names:
            return write(formula)
        if not formula.args:
            return self.experiment.quantities[formula.name].unit.text
        return f"{formula.op}({','.join(self.shape(part) for part in formula.args if part.names)})"

    @_remembered
    def symbol(self, name: str) -> str:
        if members := self.members.get(name):
            return self._run(members)
        quantity = self.experiment.quantities.get(name)
        return plain_symbol(quantity.symbol) if quantity else name

    @_remembered
    def write(self, formula: Formula) -> str:
        return write(self._spelt_out(formula), self.symbol)

    def _spelt_out(self, formula: Formula) -> Formula:
        """With the members that `item`, `upto`, `first` and `last` pick, in place of those functions."""
        if not formula.args:
            return formula
        first, *rest = formula.args
        members = self.members.get(first.name, ())
        count = int(rest[0].number) if rest and rest[0].op == "number" else 0
        if members and formula.op == "upto" and count:
            return named(self._run(members[:count]))
        index = {"first": 1, "last": len(members), "item": count, "mean": len(members) == 1 and not rest}.get(
            formula.op
        )
        if members and index and index <= len(members):
            return named(members[index - 1])
        if first.name and formula.op == "item" and count:
            return named(plain_symbol(f"{self.symbol(first.name).partition('_')[0]}_{count}"))
        return Formula(formula.op, tuple(map(self._spelt_out, formula.args)))

    def _run(self, members: tuple[str, ...]) -> str:
        return "…".join(dict.fromkeys(self.symbol(member) for member in (members[0], members[-1])))


@lru_cache(maxsize=128)
def context_of(experiment: Experiment, groups: tuple[tuple[str, tuple[str, ...]], ...]) -> Context:
    return Context(experiment, groups)


def factors(formula: Formula) -> tuple[list[Formula], list[Formula]]:
    """What a product has above the line, and below it."""
    if formula.op not in ("*", "/"):
        return [formula], []
    (above, below), (more_above, more_below) = map(factors, formula.args)
    if formula.op == "/":
        more_above, more_below = more_below, more_above
    return above + more_above, below + more_below


def fraction(above: list[Formula], below: list[Formula]) -> Formula:
    top = _product(above)
    return apply("/", top, _product(below)) if below else top


def _product(parts: list[Formula]) -> Formula:
    first, *rest = parts or [number(1)]
    for part in rest:
        first = apply("*", first, part)
    return first


def products(formula: Formula, inside_one: bool = False) -> Iterator[Formula]:
    """Each whole product in a formula, but not the smaller ones that it is built of."""
    is_product = formula.op in ("*", "/")
    if is_product and not inside_one:
        yield formula
    for part in _parts(formula):
        yield from products(part, is_product)


def parts(formula: Formula) -> Iterator[Formula]:
    """Everything in a formula that a student works out."""
    yield formula
    for part in _parts(formula):
        yield from parts(part)


def _parts(formula: Formula) -> tuple[Formula, ...]:
    if formula.op in ("item", "upto", "until", "above", "spaced"):
        return formula.args[:1]
    if formula.op == "root":  # A student reads it off a chart or a table.
        return ()
    return formula.args[1:] if formula.op in ("if", "lookup") else formula.args


def without(parts: list[Formula], *indices: int) -> list[Formula]:
    return [part for index, part in enumerate(parts) if index not in indices]
