"""Formulas as small trees. They are parsed against an allow-list, and their text is never run as Python."""

import ast
import math
import operator
import re
from collections.abc import Callable, Iterator, Mapping
from functools import cached_property, lru_cache, partial
from typing import Any

from reference.errors import unknown
from reference.functions import FUNCTIONS
from reference.numerics import root
from reference.properties import Table
from reference.series import GAP, Series, Value

Values = Mapping[str, Value]

NO_VALUE = (ArithmeticError, ValueError, IndexError, TypeError, AttributeError)
"""What evaluating raises where a formula has no value: ln of a negative, the mean of nothing, and so on."""

_LONGEST = 1000
_UNKNOWN = "x of a root"


def _power(base: Any, exponent: float) -> Value:
    if type(base) is Series:
        return Series(math.pow(member, exponent) for member in base)
    return math.pow(base, exponent)


OPERATIONS: dict[str, Callable[..., Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": _power,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "neg": lambda value: value * -1,
    "not": operator.not_,
    "and": lambda *tests: all(tests),
    "or": lambda *tests: any(tests),
    "list": lambda *parts: Series(
        x for part in parts for x in (part if isinstance(part, Series) else [part])
    ),
    **{name: function.call for name, function in FUNCTIONS.items()},
}


class Formula:
    """Never changed once made. Two with the same parts are equal."""

    def __init__(
        self, op: str, args: tuple["Formula", ...] = (), name: str = "", number: float = 0.0
    ) -> None:
        self.op = op
        """`number`, `name`, `pi`, `unknown`, `table`, `if` (test, then, otherwise), operator or function."""
        self.args = args
        self.name = name
        self.number = number
        self._parts = (op, args, name, number)
        self._hash = hash(self._parts)

    def __hash__(self) -> int:
        return self._hash

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Formula) and self._hash == other._hash and self._parts == other._parts

    def __repr__(self) -> str:
        return f"Formula{self._parts}"

    @cached_property
    def evaluate(self) -> Callable[[Values], Any]:
        """A function of the named values. It raises KeyError for an absent one, or one of `NO_VALUE`."""
        if self.op == "name":
            return operator.itemgetter(self.name)
        if self.op in ("number", "pi"):
            constant = self.number
            return lambda _: constant
        if self.op == "unknown":
            return lambda values: values.get(_UNKNOWN, GAP)
        if self.op == "root":
            return partial(_solved, self)
        if len(self.args) == 2:
            return _binary(self.op, *self.args)
        parts = [argument.evaluate for argument in self.args]
        if self.op == "if":
            test, then, otherwise = parts
            return lambda values: then(values) if test(values) else otherwise(values)
        operation = OPERATIONS[self.op]
        if len(parts) == 1:
            (only,) = parts
            return lambda values: operation(only(values))
        return lambda values: operation(*[part(values) for part in parts])

    @cached_property
    def names(self) -> tuple[str, ...]:
        """The quantities that it uses, in order of appearance."""
        if self.op == "name":
            return (self.name,)
        return tuple(dict.fromkeys(name for argument in self.args for name in argument.names))

    @cached_property
    def ops(self) -> frozenset[str]:
        """The `op` of each of its parts."""
        return frozenset([self.op]).union(*[argument.ops for argument in self.args])

    def walk(self) -> Iterator["Formula"]:
        yield self
        for argument in self.args:
            yield from argument.walk()

    def replaced(self, old: "Formula", new: "Formula") -> "Formula":
        """This formula with every `old` in it made `new`."""
        if self._hash == old._hash and self == old:
            return new
        if not self.args or (old.names and old.names[0] not in self.names):
            return self
        args = tuple([argument.replaced(old, new) for argument in self.args])
        return self if args == self.args else Formula(self.op, args)

    def branch(self, values: Values) -> "Formula":
        """This formula with each `if` replaced by the side that `values` take."""
        if "if" not in self.ops:
            return self
        if self.op == "if":
            return self.args[1 if self.args[0].evaluate(values) else 2].branch(values)
        args = tuple(argument.branch(values) for argument in self.args)
        return self if args == self.args else Formula(self.op, args)


class Tabled(Formula):
    """One of an experiment's tables, as the first argument of `lookup`."""

    def __init__(self, name: str, table: Table) -> None:
        super().__init__("table", name=name, number=hash((table.xs, table.ys)))
        self.table = table

    @cached_property
    def evaluate(self) -> Callable[[Values], Table]:
        return lambda _: self.table


def with_tables(formula: Formula, tables: Mapping[str, Table]) -> Formula:
    """With each table that it looks into in the place of that table's name."""
    args = [with_tables(argument, tables) for argument in formula.args]
    if formula.op == "lookup":
        if (name := args[0].name) not in tables:
            raise ValueError(unknown("table", name, tables))
        args[0] = Tabled(name, tables[name])
    return Formula(formula.op, tuple(args)) if args else formula


def _solved(formula: Formula, values: Values) -> Value:
    """The value of a `root`. For a series, one at each time, with a gap where there is none."""
    zero, low, high = formula.args
    ends, known = (low.evaluate(values), high.evaluate(values)), [values[name] for name in zero.names]
    if not isinstance(at_first := zero.evaluate({**values, _UNKNOWN: ends[0]}), Series):
        return _root_of(zero, *ends, *known)
    found = []
    for n in range(len(at_first)):
        try:
            found.append(_root_of(zero, *ends, *(v[n] if isinstance(v, Series) else v for v in known)))
        except NO_VALUE:
            found.append(GAP)
    return Series(found)


@lru_cache(maxsize=8192)
def _root_of(zero: Formula, low: float, high: float, *known: Value) -> float:
    """An uncertainty nudges one reading of a long log at a time, which leaves every other root as it was."""
    values = dict(zip(zero.names, known, strict=True))
    return root(lambda x: zero.evaluate({**values, _UNKNOWN: x}), low, high)


def _binary(op: str, left: Formula, right: Formula) -> Callable[[Values], Any]:
    """The search for slips evaluates changed formulas by the thousand, so common shapes save a call."""
    operation, first, second = OPERATIONS[op], left.evaluate, right.evaluate
    if right.op in ("number", "pi"):
        after = right.number
        return lambda values: operation(first(values), after)
    if left.op in ("number", "pi"):
        before = left.number
        return lambda values: operation(before, second(values))
    if op in _ARITHMETIC:
        return _ARITHMETIC[op](first, second)
    return lambda values: operation(first(values), second(values))


_ARITHMETIC: dict[str, Callable[[Any, Any], Callable[[Values], Any]]] = {
    "+": lambda first, second: lambda values: first(values) + second(values),
    "-": lambda first, second: lambda values: first(values) - second(values),
    "*": lambda first, second: lambda values: first(values) * second(values),
    "/": lambda first, second: lambda values: first(values) / second(values),
}


PI = Formula("pi", number=math.pi)
UNKNOWN = Formula("unknown", name="x")
"""What `root` solves for. It is a pure number, and none of a formula's `names`."""


def number(value: float) -> Formula:
    return Formula("number", number=float(value))


@lru_cache(maxsize=1024)
def named(name: str) -> Formula:
    return Formula("name", name=name)


def apply(op: str, *args: Formula) -> Formula:
    return Formula(op, args)


_SYMBOLS: dict[type[ast.AST], str] = {
    ast.Add: "+",
    ast.Sub: "-",
    ast.Mult: "*",
    ast.Div: "/",
    ast.Pow: "^",
    ast.USub: "neg",
    ast.Lt: "<",
    ast.LtE: "<=",
    ast.Gt: ">",
    ast.GtE: ">=",
    ast.And: "and",
    ast.Or: "or",
    ast.Not: "not",
}

_OTHER_NAMES = {"average": "mean( )", "avg": "mean( )", "log": "ln( ) or log10( )", "power": "^"}
_AS_PYTHON = str.maketrans(
    {"^": "**", "²": "**2", "³": "**3", "⁴": "**4", "×": "*", "·": "*", "÷": "/", "−": "-", "–": "-"}
)


@lru_cache(maxsize=1024)
def parse_formula(text: str) -> Formula:
    """Read a formula such as `Q * ln(r2/r1) / (2*pi*L)`. A ValueError says what is wrong with it."""
    if len(text) > _LONGEST:
        raise ValueError(f"a formula can have at most {_LONGEST} characters; split it into steps.")
    if re.match(r"\s*\w*\s*=", text):
        raise ValueError(f"write only what follows the = of '{text}'.")
    source = " ".join(text.translate(_AS_PYTHON).split())
    try:
        return _convert(ast.parse(source, mode="eval").body)
    except (SyntaxError, RecursionError, OverflowError) as error:
        raise ValueError(
            f"'{text}' is not a formula. Check its brackets, and write * to multiply."
        ) from error


def names_in(text: object) -> tuple[str, ...]:
    """The quantities that `text` uses, or none if it is no formula."""
    try:
        return parse_formula(text).names if isinstance(text, str) else ()
    except ValueError:
        return ()


def _convert(node: ast.expr) -> Formula:
    match node:
        case ast.Constant(value=int() | float() as value):
            return number(value)
        case ast.Name(id=name):
            return PI if name in ("pi", "π") else named(name)
        case ast.BinOp(left, op, right) | ast.Compare(left, [op], [right]) if type(op) in _SYMBOLS:
            return apply(_SYMBOLS[type(op)], _convert(left), _convert(right))
        case ast.UnaryOp(op, operand) if type(op) in _SYMBOLS:
            return apply(_SYMBOLS[type(op)], _convert(operand))
        case ast.BoolOp(op, tests):
            return apply(_SYMBOLS[type(op)], *map(_convert, tests))
        case ast.IfExp(test, then, otherwise):
            return apply("if", _convert(test), _convert(then), _convert(otherwise))
        case ast.List(members):
            return apply("list", *map(_convert, members))
        case ast.Call(ast.Name(id=name), arguments, []):
            return _call(name, arguments)
    raise ValueError(f"'{ast.unparse(node)}' cannot be used in a formula.")


def _call(name: str, arguments: list[ast.expr]) -> Formula:
    if name.lower() in _OTHER_NAMES:
        raise ValueError(f"write {_OTHER_NAMES[name.lower()]} in place of {name}( ).")
    if name not in FUNCTIONS:
        raise ValueError(unknown("function", name, FUNCTIONS))
    wanted = FUNCTIONS[name].arguments
    if not arguments or wanted not in (None, len(arguments)):
        raise ValueError(f"{name}( ) takes {wanted or 'one or more'} value(s), not {len(arguments)}.")
    first, *others = map(_convert, arguments)
    if name == "root" and (first := first.replaced(named("x"), UNKNOWN)).ops.isdisjoint(["unknown"]):
        raise ValueError("root( ) finds the x that makes its first part zero, as in root(x^2 - 2, 0, 5).")
    return apply(name, first, *others)
