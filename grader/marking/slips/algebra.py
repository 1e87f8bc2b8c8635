"""Slips in a formula's algebra: functions, powers, signs, brackets and factors."""

from collections.abc import Iterator
from itertools import combinations, product

from grader.marking.digits import swaps
from grader.marking.slips.edits import USED, Context, Edit, factors, fraction, parts, products, without
from reference.dimensions import Kind
from reference.formulas import PI, Formula, apply, number
from reference.units import NUMBER, ZERO_CELSIUS

_LN = USED + " In a spreadsheet that is LN, not LOG."
_HYPERBOLIC = USED + " The h matters: it is a hyperbolic function."
_LOOK_ALIKE_FUNCTIONS: dict[str, list[tuple[str, str, float, str]]] = {
    "ln": [("log10", "log_base", 0.8, _LN)],
    "log10": [("ln", "log_base", 1.0, USED)],
    "tanh": [
        ("tan", "formula", 1.5, _HYPERBOLIC),
        ("sinh", "formula", 4, USED),
        ("cosh", "formula", 4, USED),
    ],
    "cosh": [("cos", "formula", 1.5, _HYPERBOLIC), ("sinh", "formula", 3, USED), ("exp", "formula", 4, USED)],
    "sinh": [("sin", "formula", 1.5, _HYPERBOLIC), ("cosh", "formula", 3, USED)],
    "sin": [("cos", "formula", 2.5, USED)],
    "cos": [("sin", "formula", 2.5, USED)],
    "min": [("max", "wrong_input", 1.5, USED)],
    "max": [("min", "wrong_input", 1.5, USED)],
    "first": [("last", "wrong_input", 2, USED), ("mean", "wrong_input", 2, USED)],
    "last": [("first", "wrong_input", 2, USED), ("mean", "wrong_input", 2.5, USED)],
}
_LEFT_OUT = {"ln": 2.2, "log10": 2.2, "sqrt": 1.8, "tanh": 2.4, "cosh": 3, "exp": 3}
_BRACKETS = "A pair of brackets is missing: you worked out {new} in place of {old}."


def edits(formula: Formula, context: Context) -> Iterator[Edit]:
    for part in dict.fromkeys(parts(formula)):
        yield from _RULES.get(part.op, _function)(part, context)
    for factor, how in ((2, "twice"), (0.5, "half")):
        say = f"This is exactly {how} what the formula gives. Look for a stray factor of 2."
        yield Edit(formula, apply("*", number(factor), formula), "formula", 3.4, how, say)
    if context.kind(formula) == Kind(NUMBER):
        yield Edit(formula, apply("-", number(1), formula), "formula", 3, "complement")
    for whole in dict.fromkeys(products(formula)):
        yield from _factors(whole, context)
        yield from _brackets(whole, context)


def _function(old: Formula, context: Context) -> Iterator[Edit]:
    for name, kind, cost, say in _LOOK_ALIKE_FUNCTIONS.get(old.op, ()):
        yield Edit(old, apply(name, *old.args), kind, cost, f"{name} for {old.op}", say)
        if name in ("tan", "cos", "sin"):
            degrees = apply(name, apply("/", apply("*", old.args[0], PI), number(180)))
            yield Edit(old, degrees, kind, cost + 0.5, f"{name} in degrees for {old.op}", say)
    if old.op in _LEFT_OUT:
        yield Edit(old, old.args[0], "formula", _LEFT_OUT[old.op], f"no {old.op}")
        yield from _half_inside(old)
    if old.op == "ln":
        say = "You multiplied {old} by 2.303. That factor goes with log₁₀, not with ln."
        yield Edit(old, apply("*", number(2.303), old), "log_base", 2, "2.303 ln", say)
    if old.op == "sqrt":
        yield Edit(old, apply("^", old.args[0], number(2)), "formula", 4, "square for root")
        yield Edit(old, apply("/", old.args[0], number(2)), "formula", 3.2, "half for root")
    if old.op.startswith(("air_", "water_")):
        fluid, name = old.op.split("_")
        other = "water" if fluid == "air" else "air"
        say = f"You used the {name} of {other} where the formula needs that of {fluid}."
        yield Edit(old, apply(f"{other}_{name}", *old.args), "wrong_input", 2.2, f"{other} for {old.op}", say)
        say = "You looked up the properties at the temperature in kelvin, in a table that is in °C."
        in_kelvin = apply(old.op, apply("+", old.args[0], number(ZERO_CELSIUS)))
        yield Edit(old, in_kelvin, "temperature_scale", 2.8, "properties at kelvin", say)


def _half_inside(old: Formula) -> Iterator[Edit]:
    """A function applied to a part of what it should be."""
    inside = old.args[0]
    if inside.op not in ("*", "/"):
        return
    left, right = inside.args
    yield Edit(
        old, apply(inside.op, apply(old.op, left), right), "formula", 2.6, f"{old.op} of a part", _BRACKETS
    )
    if old.op in ("ln", "log10") and inside.op == "/":
        yield Edit(old, apply("/", apply(old.op, left), apply(old.op, right)), "formula", 3, "ratio of logs")
        yield Edit(old, apply(old.op, apply("-", left, right)), "formula", 3, "log of a difference")
        say = (
            "The ratio is upside down: you used {new} where the formula needs {old}, which changes the sign."
        )
        yield Edit(old, apply(old.op, apply("/", right, left)), "sign", 1.9, "log upside down", say)


def _power(old: Formula, context: Context) -> Iterator[Edit]:
    base, exponent = old.args
    if exponent.names:
        return
    power = exponent.evaluate({})
    yield Edit(old, base, "formula", 2, f"no power {power:g}", "You left out a power: {new} should be {old}.")
    yield Edit(old, apply("*", base, exponent), "formula", 2.8, f"times for power {power:g}")
    if exponent.op == "/":
        top, bottom = exponent.args
        yield Edit(
            old, apply("/", apply("^", base, top), bottom), "formula", 1.8, "exponent brackets", _BRACKETS
        )
    usual = (2, 3, 4) if power == round(power) else (1 / 4, 1 / 3, 1 / 2, 0.8, 1 / power, power / 10)
    for other in usual:
        if abs(other - power) > 0.02:
            yield Edit(
                old, apply("^", base, number(other)), "formula", 3, f"power {other:.3g} for {power:.3g}"
            )


def _sum(old: Formula, context: Context) -> Iterator[Edit]:
    left, right = old.args
    shape = context.shape(old)
    flipped = apply("+" if old.op == "-" else "-", left, right)
    say = "A sign is wrong: you used {new} where the formula needs {old}."
    yield Edit(old, flipped, "sign", 1.9, f"other sign in {shape}", say)
    if old.op == "-":
        say = "The subtraction is the wrong way round: you used {new} where the formula needs {old}."
        yield Edit(old, apply("-", right, left), "sign", 1.4, f"reversed {shape}", say)
        yield Edit(old, apply("/", left, right), "formula", 4.2, f"ratio for {shape}")
    say = "You left out a term: {new} should be {old}."
    yield Edit(old, left, "formula", 2, f"first term of {shape}", say)
    yield Edit(old, right, "formula", 3, f"second term of {shape}", say)
    if left.op == right.op == "^" and left.args[1] == right.args[1]:
        inner = apply(old.op, left.args[0], right.args[0])
        say = USED + " Raise each one to the power first."
        yield Edit(old, apply("^", inner, left.args[1]), "formula", 1.3, f"power of {shape}", say)
        yield Edit(
            old,
            inner,
            "formula",
            2.2,
            f"no powers in {shape}",
            "You left out the powers: {new} should be {old}.",
        )
        for other in map(number, (2, 3)):
            lower = apply(old.op, apply("^", left.args[0], other), apply("^", right.args[0], other))
            yield Edit(old, lower, "formula", 3.2, f"powers of {other.number:g} in {shape}")


def _literal(old: Formula, context: Context) -> Iterator[Edit]:
    if old.number == round(old.number):
        return
    say = "You typed {new} for {old}."
    for typed in (old.number * 10, old.number / 10, *swaps(old.number)):
        yield Edit(old, number(typed), "transcription", 2.8, f"{typed:g} for {old.number:g}", say)


def _other_branch(old: Formula, context: Context) -> Iterator[Edit]:
    _, then, otherwise = old.args
    say = "You used {new}, which holds for another range than this trial's."
    for branch in (then, otherwise):
        if branch.op != "if" and branch.args:
            yield Edit(old, branch, "method", 2.2, f"branch {context.write(branch)}", say)
    if otherwise.op == "if":
        yield from (edit._replace(old=old) for edit in _other_branch(otherwise, context))


def _factors(old: Formula, context: Context) -> Iterator[Edit]:
    above, below = factors(old)
    shape = context.shape(old)
    say = "The fraction is upside down: you used {new} where the formula needs {old}."
    yield Edit(old, fraction(below, above), "formula", 2 if below else 4, f"inverted {shape}", say)
    yield from _each_factor(old, above, below, True, context)
    yield from _each_factor(old, below, above, False, context)
    if len(above) == 2 and not below:
        yield Edit(old, apply("+", *above), "formula", 2.6, f"sum for {shape}")
    yield from _other_base(old, context)
    for (m, top), (n, bottom) in product(enumerate(above), enumerate(below)):
        if top.names and bottom.names and above[1:] + below[1:]:
            rest_above, rest_below, shape = without(above, m), without(below, n), context.shape(top)
            is_ratio = context.kind(top) == context.kind(bottom)
            say = f"You swapped {context.write(top)} and {context.write(bottom)}: {{new}} should be {{old}}."
            swapped = fraction([*rest_above, bottom], [*rest_below, top])
            yield Edit(old, swapped, "formula", 2.3 if is_ratio else 3.2, f"inverted ratio of {shape}", say)
            if is_ratio:
                yield Edit(
                    old, fraction(rest_above, rest_below), "formula", 2.8, f"without the ratio of {shape}"
                )


def _other_base(old: Formula, context: Context) -> Iterator[Edit]:
    """A change can be taken as a share of where it started, or of where it ended."""
    change, base = old.args
    ends = (change.args[0] if change.op == "abs" else change).args
    if old.op == "/" and change.op in ("-", "abs") and len(ends) == 2 and base in ends:
        other = ends[1 - ends.index(base)]
        say = f"You divided by {context.write(other)}, where the formula divides by {context.write(base)}."
        yield Edit(
            old, apply("/", change, other), "wrong_input", 1.6, f"other base of {context.shape(old)}", say
        )


def _each_factor(
    old: Formula, side: list[Formula], other: list[Formula], is_above: bool, context: Context
) -> Iterator[Edit]:
    def edit(mine: list[Formula], theirs: list[Formula], cost: float, key: str, say: str = USED) -> Edit:
        return Edit(
            old, fraction(mine, theirs) if is_above else fraction(theirs, mine), "formula", cost, key, say
        )

    did, should = ("divided", "multiplies") if is_above else ("multiplied", "divides")
    for index, factor in enumerate(side):
        rest, name, shape = without(side, index), context.write(factor), context.shape(factor) or factor.name
        say = f"You left out {name}: {{new}} should be {{old}}."
        is_all_it_has = not any(each.names for each in rest + other)
        yield edit(
            rest, other, 3.6 if is_all_it_has else 2.1 if factor.names else 1.9, f"without {shape}", say
        )
        say = f"You {did} by {name} where the formula {should}: {{new}} should be {{old}}."
        yield edit(rest, [*other, factor], 2.2 if len(side + other) == 2 else 2.8, f"inverted {shape}", say)
        if factor.op == "name":
            yield edit([*rest, apply("^", factor, number(2))], other, 3.4, f"squared {shape}")
        elif factor.op == "number" and factor.number in (2, 3, 4):
            for count in sorted({2, 3, 4} - {factor.number, 3 * (PI in side + other)}):  # nobody writes 3π
                yield edit(
                    [*side[:index], number(count), *side[index + 1 :]], other, 2.5, f"{count} for {shape}"
                )
    for pair in combinations([n for n, factor in enumerate(side) if not factor.names], 2):
        yield edit(without(side, *pair), other, 2.6, "without the numbers")


def _brackets(old: Formula, context: Context) -> Iterator[Edit]:
    """Typed without brackets, a formula multiplies by its denominator, or splits a sum in two."""
    above, below = factors(old)
    for typed_below in dict.fromkeys(
        [tuple(below), tuple(f for b in below for f in _written_out(b, context))]
    ):
        for kept in range(1, len(typed_below)):
            new = fraction([fraction(above, list(typed_below[:kept])), *typed_below[kept:]], [])
            yield Edit(
                old, new, "formula", 1.8 if kept == 1 else 3, f"denominator brackets {kept}", _BRACKETS
            )
    for side in (above, below):
        for index, factor in enumerate(side):
            inner = _definition(factor, context)
            if inner.op in ("+", "-"):
                for new in _split(above, below, side is above, index, inner):
                    yield Edit(old, new, "formula", 2.2, f"brackets of {context.shape(inner)}", _BRACKETS)


def _split(
    above: list[Formula], below: list[Formula], is_above: bool, index: int, total: Formula
) -> list[Formula]:
    left, right = total.args
    side = above if is_above else below
    before, after = [*side[:index], left], [right, *side[index + 1 :]]
    inside = [apply(total.op, fraction(before, []), fraction(after, []))]
    if is_above:
        return [apply(total.op, fraction(before, []), fraction(after, below)), fraction(inside, below)]
    return [apply(total.op, fraction(above, before), fraction(after, [])), fraction(above, inside)]


def _definition(factor: Formula, context: Context) -> Formula:
    """A step such as ΔT or an area is often typed into the next formula rather than worked out first."""
    if factor.op == "abs":
        return factor.args[0]
    step = context.experiment.steps.get(factor.name)
    return step.methods[0].formula if step and not step.asked and not step.is_constant else factor


def _written_out(factor: Formula, context: Context) -> list[Formula]:
    above, below = factors(_definition(factor, context))
    return [factor] if not above[1:] else [*above, *(apply("/", number(1), each) for each in below)]


_RULES = {"^": _power, "+": _sum, "-": _sum, "number": _literal, "if": _other_branch}
