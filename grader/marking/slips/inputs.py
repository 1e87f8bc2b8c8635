"""Slips in what goes into a formula: another quantity, or other members of a mean."""

from collections.abc import Iterator
from itertools import combinations

from grader.marking.slips.edits import Context, Edit, parts
from reference.experiment import Column, Constant, Experiment, Group, Reading, Step
from reference.formulas import Formula, apply, named, number
from reference.quantities import Quantity
from reference.units import NUMBER


def edits(formula: Formula, step: Step, context: Context) -> Iterator[Edit]:
    yield from _other_quantities(formula, step, context)
    for part in dict.fromkeys(parts(formula)):
        if part.op == "mean":
            yield from _other_means(part, context)
        elif part.op in ("slope", "chord"):
            yield from _other_slopes(part, step.unit.scale if part is formula else 1.0, context)
        elif part.op in ("item", "upto"):
            yield from _other_places(part, context)


def _alike(one: Quantity, other: Quantity) -> bool:
    return one is not other and _nature(one) == _nature(other)


def _look_alikes(one: Quantity, experiment: Experiment) -> list[Quantity]:
    nature = _nature(one)
    return [
        other for other in experiment.quantities.values() if other is not one and _nature(other) == nature
    ]


def _nature(quantity: Quantity) -> tuple[object, ...]:
    is_series = isinstance(quantity, Reading | Step) and quantity.series
    is_list = (
        is_series or isinstance(quantity, Group | Column) or isinstance(getattr(quantity, "value", 0), tuple)
    )
    return quantity.unit.dimension, quantity.is_temperature, quantity.in_celsius, is_list


def _rarity(one: Quantity, other: Quantity) -> float:
    """Constants are mistaken for constants and steps for steps, and the more so if they share a letter."""
    fixed = [
        isinstance(q, Constant) or (isinstance(q, Step) and (q.is_constant or q.estimate))
        for q in (one, other)
    ]
    if fixed[0] != fixed[1]:
        cost = 3.2
    elif type(one) is type(other) or fixed[0]:
        cost = 2.3
    else:
        cost = 2.8
    is_unalike = one.symbol[0].lower() != other.symbol[0].lower()
    return cost + is_unalike * (1.0 if one.unit.dimension == NUMBER else 0.15)


def _other_quantities(formula: Formula, step: Step, context: Context) -> Iterator[Edit]:
    experiment = context.experiment
    later = {name for name in experiment.steps if step.id in experiment.sources(name)} | {step.id}
    used = [experiment.quantities[name] for name in formula.names]
    for one in used:
        for other in _look_alikes(one, experiment):
            if other.id not in later:
                say = f"You used {{new}} ({other.label}) where the formula needs {{old}} ({one.label})."
                key = f"{other.id} for {one.id}"
                yield Edit(named(one.id), named(other.id), "wrong_input", _rarity(one, other), key, say)
    for one in used:
        # A step can be skipped: the flow put in for the velocity that comes from it.
        for source in one.methods[0].formula.names[:1] if isinstance(one, Step) and not one.estimate else ():
            other = experiment.quantities[source]
            if isinstance(other, Step | Reading) and other.unit.dimension != one.unit.dimension:
                say = f"You used {{new}} ({other.label}) where the formula needs {{old}} ({one.label})."
                yield Edit(named(one.id), named(source), "wrong_input", 2.6, f"{source} for {one.id}", say)
    for one, other in combinations(used, 2):
        if _alike(one, other):
            spare = named("")
            swapped = formula.replaced(named(one.id), spare).replaced(named(other.id), named(one.id))
            say = f"You swapped {context.symbol(one.id)} and {context.symbol(other.id)}."
            key = f"{one.id} swapped with {other.id}"
            yield Edit(formula, swapped.replaced(spare, named(other.id)), "wrong_input", 2.4, key, say)
    for other in _look_alikes(step, experiment):
        if other.id not in later and not isinstance(other, Constant):
            say = f"This is the value of {{new}} ({other.label}), not of {context.symbol(step.id)}."
            yield Edit(
                formula,
                named(other.id),
                "wrong_input",
                _rarity(step, other) + 0.3,
                f"{other.id} for {step.id}",
                say,
            )


def _members(values: Formula, context: Context) -> list[str]:
    if values.op == "upto":
        return (
            _members(values.args[0], context)[: int(values.args[1].evaluate({}))]
            if not values.args[1].names
            else []
        )
    return list(context.members.get(values.name, [values.name] if values.op == "name" else []))


def _other_means(old: Formula, context: Context) -> Iterator[Edit]:
    members = [member for values in old.args for member in _members(values, context)]
    count = len(members)
    if not count:
        return

    def over(names: list[str], divisor: int | None = None) -> Formula:
        if divisor is None:
            return apply("mean", *map(named, names))
        return apply("/", apply("sum", *map(named, names)), number(divisor))

    readings = context.experiment.readings
    outsiders = [
        n
        for n, r in readings.items()
        if n not in members and members[0] in readings and _alike(readings[members[0]], r)
    ]
    if count > 1:
        yield Edit(
            old,
            apply("sum", *old.args),
            "formula",
            2,
            "sum for mean",
            "You added the values but did not divide.",
        )
        for divisor in {count - 1, count + 1, 2, 3, count + len(outsiders)} - {count, 1}:
            cost = 1.6 if abs(divisor - count) == 1 else 2.6
            say = f"You divided by {divisor}, but there are {count} values in {{old}}."
            yield Edit(old, over(members, divisor), "formula", cost, f"count off by {divisor - count}", say)
        *rest, last = map(named, members)
        only_last = apply("+", apply("sum", *rest), apply("/", last, number(count)))
        say = "A pair of brackets is missing: only the last value of {old} was divided."
        yield Edit(old, only_last, "formula", 2, "brackets of a mean", say)
        ends = over([members[0], members[-1]])
        yield Edit(
            old, ends, "formula", 3, "mean of the ends", "You averaged only the first and last of {old}."
        )
    for index, member in enumerate(members if count > 1 else ()):
        at_end, kept, symbol = (
            index in (0, count - 1),
            [m for m in members if m != member],
            context.symbol(member),
        )
        say = f"You left {symbol} out of {{old}}"
        yield Edit(
            old, over(kept), "formula", 2.2 if at_end else 3, f"without member {index - count}", say + "."
        )
        say += f" but still divided by {count}."
        yield Edit(
            old,
            over(kept, count),
            "formula",
            2.4 if at_end else 2.8,
            f"without {index - count}, counted",
            say,
        )
        say = f"You used {symbol} alone in place of {{old}}."
        yield Edit(old, named(member), "wrong_input", 2.6 if at_end else 3.2, f"member {index} alone", say)
    yield from _with_outsiders(old, members, outsiders, context)


def _with_outsiders(
    old: Formula, members: list[str], outsiders: list[str], context: Context
) -> Iterator[Edit]:
    def mean(names: list[str]) -> Formula:
        return apply("mean", *map(named, names))

    order = list(context.experiment.readings)
    places = [order.index(member) for member in members if member in order]
    for other in outsiders:
        symbol, index = context.symbol(other), order.index(other)
        cost = 1.9 if index in (min(places) - 1, max(places) + 1) or len(outsiders) < 3 else 3.6
        say = f"You took {symbol} into {{old}}, where it does not belong."
        yield Edit(old, mean([*members, other]), "wrong_input", cost, f"with {other}", say)
        total = apply("/", apply("sum", *map(named, [*members, other])), number(len(members)))
        yield Edit(old, total, "wrong_input", cost + 1, f"with {other}, uncounted", say)
        if abs(index - (min(places) + max(places)) / 2) == (len(members) + 1) / 2:
            slid = [*members[1:], other] if index > max(places) else [other, *members[:-1]]
            yield Edit(old, mean(slid), "wrong_input", 2.4, f"range slid {index > max(places)}")
    if outsiders[1:]:
        say = "You averaged all the readings, where the formula needs {old}."
        yield Edit(old, mean(members + outsiders), "wrong_input", 2.4, "mean of all", say)


def _other_slopes(old: Formula, scale: float, context: Context) -> Iterator[Edit]:
    """`scale` is that of the unit in which the slope is written, since it is turned over in that unit."""
    y, x = old.args
    rise = apply("-", apply("last", y), apply("first", y))
    say = "You used the whole change in {0} and did not divide it by the interval that it took."
    yield Edit(old, rise, "formula", 2.4, "rise for slope", say.format(context.write(y)))
    yield Edit(
        old,
        apply("/", number(scale**2), old),
        "formula",
        2.2,
        "inverted slope",
        "The slope is upside down: it is the rise over the run.",
    )
    for count in {len(context.members.get(y.name, ()))} - {0}:
        for gaps, cost in ((count, 1.8), (1, 2.2)):
            say = f"You divided by {gaps} × the spacing, but {count} points span {count - 1} gaps."
            new = apply("*", apply("chord", y, x), number((count - 1) / gaps))
            yield Edit(old, new, "formula", cost, f"{gaps} spacings", say)
    if y.op == "until":
        say = "You took the slope over the whole run, where the formula needs it at the start."
        yield Edit(old, apply("slope", y.args[0], x), "method", 2, "slope of the whole run", say)
    say = "You divided the last reading by its position or time. A slope needs the change in both."
    yield Edit(old, apply("/", apply("last", y), apply("last", x)), "formula", 3.2, "no starting value", say)


def _other_places(old: Formula, context: Context) -> Iterator[Edit]:
    values, place = old.args
    if old.op == "upto":
        yield Edit(old, values, "wrong_input", 2.2, "all for the first few")
        yield Edit(
            old, apply("list", apply("item", values, place)), "wrong_input", 2.2, "one for the first few"
        )
        return
    for shift in (1, -1):
        if place.op == "number" and place.number + shift > 0:
            yield Edit(
                old, apply("item", values, number(place.number + shift)), "wrong_input", 3, f"place {shift:+}"
            )
    for name, constant in context.experiment.rig.items():
        if isinstance(constant.value, float) and context.kind(named(name)) == context.kind(old):
            yield Edit(old, named(name), "wrong_input", 2.6, f"{name} for {values.name}")
