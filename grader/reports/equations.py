"""A step's formula as a person would write it out: once in symbols, and once in a trial's numbers.

Both come out as formulas again, ready to typeset. A `name` in them is a symbol, and `words` is plain text.
The numbers are left as blanks, so one writing-out serves every trial that has the same shape.
"""

import math
from collections.abc import Hashable, Mapping
from functools import reduce

from grader.reports.typesetting import Blank
from reference.engine import Setup, Solution
from reference.formulas import Formula, apply, named, number
from reference.notation import figures
from reference.properties import PROPERTIES
from reference.series import Series

Pair = tuple[Formula, Formula]
"""The same thing in symbols and in blanks for its numbers."""

_MOST_WRITTEN_OUT = 12
_FITS = {
    "slope": "least-squares slope of",
    "chord": "slope between the ends of",
    "tangent": "slope at the start of",
    "fitted": "straight line through",
}
_PICKS = {"first": 0, "last": -1}
_GATHERS = ("mean", "sum", "min", "max")
_OF_SERIES = {*_FITS, *_PICKS, *_GATHERS, "item", "upto", "until", "above", "spaced", "latest_change", "list"}
_DECIDING = {"item": 1, "upto": 1, "until": 2}
"""For these functions, the argument whose value changes what is written."""

_MOST_REMEMBERED = 4096
_written: dict[Hashable, Pair] = {}


def words(text: str) -> Formula:
    return Formula("words", name=text)


def mean_of(terms: list[Formula]) -> Formula:
    return apply("/", _sum_of(terms), number(len(terms))) if len(terms) > 1 else terms[0]


def _sum_of(terms: list[Formula]) -> Formula:
    return reduce(lambda total, term: apply("+", total, term), terms)


def subscripted(symbol: str, subscript: object) -> str:
    return f"{symbol}{',' if '_' in symbol else '_'}{subscript}"


def _deciders(formula: Formula) -> list[Formula]:
    return [part.args[_DECIDING[part.op]] for part in formula.walk() if part.op in _DECIDING]


def _first_like(formula: Formula) -> Formula:
    """Equal formulas become one object, which later caches recognise without comparing its parts."""
    return formula


class Substitution:
    """Writes out formulas for one solved trial."""

    def __init__(self, setup: Setup, solution: Solution, same_as: Mapping[str, str]) -> None:
        """`same_as` gives, for each step that the working leaves out, the quantity that it merely repeats."""
        self.setup = setup
        self.values = solution.values
        self.same_as = same_as

    def pair(self, formula: Formula) -> Pair:
        if "if" in formula.ops:
            formula = formula.branch(self.values)
        deciders = () if formula.ops.isdisjoint(_DECIDING) else _deciders(formula)
        shape = (
            self.setup.experiment,
            formula,
            *map(self._shape, formula.names),
            *[decider.evaluate(self.values) for decider in deciders],
        )
        if not (pair := _written.get(shape)):
            if len(_written) >= _MOST_REMEMBERED:
                _written.clear()
            symbols, numbers = map(_first_like, self._pair(formula))
            pair = _written[shape] = symbols, numbers
        return pair

    def _shape(self, name: str) -> Hashable:
        """All that the writing-out takes from a quantity's value."""
        if name in self.same_as:
            return self.same_as[name], self._shape(self.same_as[name])
        value = self.values[name]
        if isinstance(value, Series):
            return self.setup.groups.get(name), *map(math.isnan, value)
        return self.digits(name)

    def _pair(self, formula: Formula) -> Pair:
        op = formula.op
        if op == "name":
            return self._leaf(formula.name)
        if op == "table":
            return words(formula.name.replace("_", " ")), formula
        if op == "unknown":
            return named("x"), named("x")
        if not formula.args:
            return formula, formula
        if op in _OF_SERIES:
            return self._written_out(formula) or self._described(formula)
        symbols, numbers = zip(*map(self._part, formula.args), strict=True)
        if op in PROPERTIES:
            symbols = named(subscripted(PROPERTIES[op].symbol, op.partition("_")[0])), *symbols
        if op in PROPERTIES or op in ("lookup", "root"):
            said = apply("at", *symbols)
            if op == "root":
                said = apply(
                    "phrase", words("the"), named("x"), words("that makes"), symbols[0], words("zero")
                )
            return said, said if isinstance(formula.evaluate(self.values), Series) else Blank(formula, 4)
        return Formula(op, symbols), Formula(op, numbers)

    def digits(self, name: str) -> int:
        """Readings and constants appear as written. A temperature keeps its hundredths for differences."""
        step = self.setup.experiment.steps.get(name)
        if step is None:
            return 5
        value = self.values.get(name)
        return 5 if step.is_temperature and isinstance(value, float) and value >= 100 else 4

    def symbol(self, name: str) -> str:
        quantity = self.setup.experiment.quantities.get(name)
        return quantity.symbol or name if quantity else f"{name[0]}_{name[1:]}"

    def _part(self, formula: Formula) -> Pair:
        """Inside a longer formula, a mean is written out in symbols only."""
        symbols, numbers = self._pair(formula)
        return symbols, Blank(formula, 5) if formula.op == "mean" else numbers

    def _leaf(self, name: str) -> Pair:
        if name in self.same_as:
            return self._leaf(self.same_as[name])
        if name in self.setup.groups:
            listed = apply("list", *(s for s, _ in filter(None, self._members(named(name)) or [])))
            return listed, listed
        symbol = named(self.symbol(name))
        is_series = isinstance(self.values[name], Series)
        return symbol, symbol if is_series else Blank(named(name), self.digits(name))

    def _members(self, formula: Formula) -> list[Pair | None] | None:
        """Each number that `formula` stands for, with None for a gap; or None if they have no symbols."""
        value = formula.evaluate(self.values)
        if not isinstance(value, Series):
            return [self._pair(formula)]
        if formula.op == "upto":
            members = self._members(formula.args[0])
            return members and members[: len(value)]
        if formula.op == "list":
            return self._joined(formula.args)
        if formula.op != "name":
            return None
        symbols = [self.symbol(member) for member in self.setup.groups.get(formula.name, ())]
        symbols = symbols or [subscripted(self.symbol(formula.name), n + 1) for n in range(len(value))]
        return [
            None if math.isnan(x) else (named(symbol), Blank(apply("item", formula, number(place)), 6))
            for place, (symbol, x) in enumerate(zip(symbols, value, strict=True), start=1)
        ]

    def _joined(self, formulas: tuple[Formula, ...]) -> list[Pair | None] | None:
        parts = [self._members(formula) for formula in formulas]
        return None if None in parts else [member for part in parts for member in part or ()]

    def _written_out(self, formula: Formula) -> Pair | None:
        """A mean as its sum over its count, and `first` or `item` as the reading that it picks."""
        op, first = formula.op, formula.args[0]
        if op in _PICKS and first.op == "name" and first.name not in self.setup.groups:
            return named(subscripted(self.symbol(first.name), op)), Blank(formula, 6)
        if op not in (*_GATHERS, *_PICKS, "item"):
            return None
        members = self._joined(formula.args if op in _GATHERS else (first,))
        if not members:
            return None
        if op == "item":
            return members[int(formula.args[1].evaluate(self.values)) - 1]
        present = [member for member in members if member]
        if op in _PICKS or len(present) == 1:
            return present[_PICKS.get(op, 0)]
        if len(present) > _MOST_WRITTEN_OUT:
            return None
        symbols, numbers = [s for s, _ in present], [n for _, n in present]
        if op in ("min", "max"):
            return apply(op, *symbols), apply(op, *numbers)
        gather = mean_of if op == "mean" else _sum_of
        return gather(symbols), gather(numbers)

    def _described(self, formula: Formula) -> Pair:
        """Something done to a whole series is said in words, and its number is simply given."""
        op = formula.op
        parts = [self._pair(argument)[0] for argument in formula.args]
        if op == "until":
            unit = self.setup.experiment.quantities.get(formula.args[1].name)
            span = formula.args[2].evaluate(self.values)
            amount = f"{figures(unit.outside(span))} {unit.unit.text}" if unit else figures(span)
            said = [parts[0], words(f"(first {amount})" if span else "(first two readings)")]
        elif op == "above":
            said = [parts[0], words("where"), parts[1], words("is above"), parts[2]]
        elif op == "spaced":
            said = [words("distance, in steps of"), parts[0]]
        elif op in _FITS:
            said = [words(_FITS[op]), parts[0], words("against"), parts[1]]
            said += [words("at"), parts[2]] if parts[2:] else []
        elif op in ("list", "upto", "item"):
            said = [apply(op, *parts)]
        else:
            said = [words(f"{op.replace('_', ' ')} of"), apply("list", *parts) if parts[1:] else parts[0]]
        phrase = apply("phrase", *said)
        value = formula.evaluate(self.values)
        return phrase, phrase if isinstance(value, Series) else Blank(formula, 5)
