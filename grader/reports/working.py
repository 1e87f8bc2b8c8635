"""The worked solution: which lines to show, and what each one says."""

from collections.abc import Collection, Iterator, Mapping
from functools import cache, lru_cache
from typing import NamedTuple

from grader.reports.equations import Pair, Substitution, mean_of, subscripted, words
from grader.reports.fits import fit_notes
from grader.reports.typesetting import Blank, Side, Substituted
from grader.reports.wording import sentence
from reference.engine import Setup, Solution
from reference.experiment import STANDARD, Method, Step
from reference.formulas import Formula, Values, apply, named
from reference.notation import figures, plain_symbol, with_unit, write
from reference.properties import PROPERTIES, table_of
from reference.quantities import Quantity
from reference.series import Series, Value
from reference.units import Dimension, describe, parse_unit

_SI = (
    "m m² m³ m/s m/s² m²/s m³/s kg kg/s kg/m³ s 1/s K K/s K/m A V Ω W W/m² W/K J N Pa Pa·s J/kg J/(kg·K) "
    "m⁴ N/m Ω·m mol mol/m³ kg/mol F H Wb"
)
_MOST_LISTED = 8
_OPPOSITES = {"<": ">=", "<=": ">", ">": "<=", ">=": "<"}


class Line(NamedTuple):
    """One step: its symbol = its formula = the numbers = the result."""

    step: str
    label: str
    symbol: str
    sides: tuple[Side, ...] = ()
    result: str = ""
    """With its unit. Empty if the readings give none, and then `note` says why."""
    note: str = ""
    final: bool = False


class Datum(NamedTuple):
    """A reading or a constant that the working starts from."""

    symbol: str
    label: str
    amount: str


class Working(NamedTuple):
    title: str
    trial: int | None
    data: tuple[Datum, ...]
    lines: tuple[Line, ...]


def work_trial(
    setup: Setup, trial: int, solution: Solution, wanted: Collection[str], settled: Collection[str] = ()
) -> Working:
    """The steps in `wanted` and all that they come from. A `settled` step is only quoted, like a reading."""
    steps, columns = setup.experiment.steps, setup.experiment.columns
    needed = set(wanted)
    for name in reversed(list(steps)):
        if name in needed and name in solution.methods and name not in settled:
            used = solution.methods[name].names
            needed.update(used, (columns[other].of for other in used if other in columns))
    same_as = {
        name: method.formula.name
        for name, method in solution.methods.items()
        if method.formula.op == "name" and not method.to and name not in wanted and name not in settled
    }
    writer = Substitution(setup, solution, same_as)
    shown = [step for name, step in steps.items() if name in needed and name not in same_as]
    quoted = [
        step for step in shown if step.id in solution.values and (step.is_constant or step.id in settled)
    ]
    data = [*_data(setup, solution, needed, writer)]
    data += [Datum(s.symbol, s.label, _result(s, solution.values[s.id], writer.digits(s.id))) for s in quoted]
    lines = tuple(_line(step, solution, writer) for step in shown if step not in quoted)
    return Working(f"Trial {trial}", trial, tuple(data), lines)


def with_fits(working: Working, solution: Solution) -> Working:
    """The same, saying of each least-squares slope how well the readings fix it."""
    lines = []
    for line in working.lines:
        method = solution.methods.get(line.step)
        notes = fit_notes(method.formula, solution.values) if method else ()
        lines.append(line._replace(note=" ".join([line.note, *notes]).strip()))
    return working._replace(lines=tuple(lines))


def work_averages(setup: Setup, solutions: Mapping[int, Solution], wanted: Collection[str]) -> Working | None:
    lines = []
    for step in setup.experiment.steps.values():
        if step.id not in wanted:
            continue
        found = {str(n): x for n, s in solutions.items() if isinstance(x := s.values.get(step.id), float)}
        if len(found) > 1 and (step.average or len(set(found.values())) > 1):
            symbols, numbers = _average(step.symbol, tuple(found))
            lines.append(
                Line(
                    step=step.id,
                    label=f"Average {step.label}",
                    symbol=subscripted(step.symbol, "avg"),
                    sides=(symbols, Substituted(numbers, found)),
                    result=_result(step, sum(found.values()) / len(found), 4),
                    final=True,
                )
            )
    return Working("Over the trials", None, (), tuple(lines)) if lines else None


@lru_cache(maxsize=256)
def _average(symbol: str, trials: tuple[str, ...]) -> Pair:
    symbols = mean_of([named(subscripted(symbol, trial)) for trial in trials])
    return symbols, mean_of([Blank(named(trial), 4) for trial in trials])


def _data(setup: Setup, solution: Solution, needed: set[str], writer: Substitution) -> Iterator[Datum]:
    experiment = setup.experiment
    grouped = {m: experiment.groups[g] for g in setup.groups if g in needed for m in setup.groups[g]}
    for name in dict.fromkeys([*experiment.readings, *grouped, *experiment.rig, *experiment.columns]):
        if (name in needed or name in grouped) and name in solution.values:
            quantity = experiment.quantities.get(name) or grouped[name]
            yield Datum(writer.symbol(name), quantity.label, _amount(quantity, solution.values[name]))


def _amount(quantity: Quantity, value: Value) -> str:
    """As the lab writes it, and then in SI if that differs, since the formulas take SI."""
    if not isinstance(value, Series) and quantity.unit.scale == 1:
        return f"{figures(quantity.outside(value), 5)} {quantity.unit.text}".strip()
    values = value.present() if isinstance(value, Series) else [value]
    text = _listed([quantity.outside(x) for x in values], quantity.unit.text)
    return text if quantity.unit.scale == 1 else f"{text} = {_listed(values, _si_unit(quantity))}"


def _listed(values: list[float], unit: str) -> str:
    written = [figures(value, 5) for value in values]
    written = written if len(written) <= _MOST_LISTED else [*written[:3], "…", written[-1]]
    return f"{', '.join(written)} {unit}".strip()


def _result(step: Step, value: Value, digits: int) -> str:
    if isinstance(value, Series):
        return _amount(step, value)
    text = with_unit(step.outside(value), step.unit.text, digits)
    return text if step.unit.scale == 1 else f"{with_unit(value, _si_unit(step), digits)} = {text}"


def _si_unit(quantity: Quantity) -> str:
    dimension = quantity.unit.dimension
    return "°C" if quantity.in_celsius else _si_units().get(dimension, describe(dimension))


@cache
def _si_units() -> dict[Dimension, str]:
    return {unit.dimension: text for text in ["", *_SI.split()] if (unit := parse_unit(text))}


def _line(step: Step, solution: Solution, writer: Substitution) -> Line:
    method = solution.methods.get(step.id)
    value = solution.values.get(step.id)
    sides: tuple[Side, ...] = ()
    if method:
        sides, note = _sides(method, solution.values, writer), " ".join(_notes(method, solution, writer))
    else:
        note = str(solution.gaps[step.id]) if value is None else "Taken from your sheet."
    result = "" if value is None else _result(step, value, writer.digits(step.id))
    return Line(step.id, sentence(step.label), step.symbol, sides, result, note, step.final)


def _sides(method: Method, values: Values, writer: Substitution) -> tuple[Side, ...]:
    if method.formula.op in PROPERTIES and not method.to:
        return ()
    symbols, numbers = writer.pair(method.formula)
    if method.to:
        between = _between(symbols, writer.pair(method.to)[0])
        if isinstance(method.formula.evaluate(values), Series):
            return (between,)
        return between, Substituted(_middle(method.formula, method.to), values)
    if numbers.op == "blank" or numbers == symbols:
        return (symbols,)
    return symbols, Substituted(numbers, values)


def _between(start: Formula, end: Formula) -> Formula:
    return apply("phrase", words("midway from"), start, words("to"), end)


def _middle(start: Formula, end: Formula) -> Formula:
    return mean_of([Blank(start, 4), Blank(end, 4)])


def _notes(method: Method, solution: Solution, writer: Substitution) -> Iterator[str]:
    formula = method.formula
    if method.name != STANDARD and method.label:
        yield f"By {method.label}."
    if method.to:
        yield "Any value in this range is right."
    if formula.op in PROPERTIES:
        table, at = table_of(formula.op), formula.args[0].evaluate(solution.values)
        where = "each time" if isinstance(at, Series) else with_unit(table.x.outside(at), table.x.unit.text)
        yield f"From the table for {table.label} at {where}."
    if "if" in formula.ops and (reasons := _reasons(formula, solution.values)):
        said = (write(test, lambda name: plain_symbol(writer.symbol(name))) for test in reasons)
        yield f"This form applies because {' and '.join(said)}."


def _reasons(formula: Formula, values: Values) -> list[Formula]:
    """The tests that chose among a formula's branches: the one that passed, and the last that failed."""
    if formula.op != "if":
        return [reason for argument in formula.args for reason in _reasons(argument, values)]
    failed: list[Formula] = []
    while formula.op == "if":
        test, then, formula = formula.args
        if test.evaluate(values):
            return [*failed, test, *_reasons(then, values)]
        failed = [Formula(_OPPOSITES[test.op], test.args)] if test.op in _OPPOSITES else []
    return failed + _reasons(formula, values)
