"""One quantity in two units, side by side. The second is a step, or else the student's own conversion."""

from collections.abc import Iterator
from itertools import combinations

from grader.reading.naming.candidates import Choices, Revision
from grader.reading.naming.matcher import Candidate, Matcher
from grader.reading.naming.matches import Match, match
from grader.reading.naming.terms import Term
from reference.units import Unit

_A_SHADE = 0.02  # enough to put one field behind another
_FOR_273 = 0.16  # K; most students leave out the 0.15
_COARSEST = 0.1  # of the amount
_MOST_ALIKE = 6


def in_two_units(choices: Choices, matcher: Matcher) -> Iterator[Revision]:
    """Of two such fields, the one that is not to give the quantity, and what it may be."""
    likeliest = {field: found[0] for field, found in choices.items() if found}
    if len({one.term.id for one in likeliest.values()}) == len(likeliest):
        return
    named: dict[str, list[Match]] = {}
    for field, (score, term) in likeliest.items():
        named.setdefault(term.id, []).append(match(field, term, score))
    for alike in named.values():
        alike.sort(key=lambda one: not is_in(one, one.term.quantity.unit))
        for first, second in combinations(alike[:_MOST_ALIKE], 2):
            if not _is_a_pair(first, second):
                continue
            if steps := [step for step in _restating(second, matcher) if step.id not in named]:
                yield second.field, [Candidate(second.score, steps[0])]
            elif is_conversion(first, second):
                original, copy = (first, second) if _follows_from(second, first) else (second, first)
                score = min(copy.score, original.score - _A_SHADE)
                yield copy.field, [Candidate(score, copy.term), *choices[copy.field][1:]]


def is_conversion(first: Match, second: Match) -> bool:
    """Whether the two hold the same amounts in different units, however one of them is rounded."""
    return _is_a_pair(first, second) and (_follows_from(second, first) or _follows_from(first, second))


def differ_in_unit(first: Match, second: Match) -> bool:
    return _unit(first).dimension == _unit(second).dimension and not is_in(first, _unit(second))


def is_in(one: Match, unit: Unit) -> bool:
    own = _unit(one)
    return (own.dimension, own.scale, own.zero) == (unit.dimension, unit.scale, unit.zero)


def _is_a_pair(first: Match, second: Match) -> bool:
    own, other = ((f.trials, f.trial, f.is_mean, len(f.values)) for f in (first.field, second.field))
    return own == other and differ_in_unit(first, second)


def _follows_from(copy: Match, original: Match) -> bool:
    """Whether converting and then rounding gives it: 1.0 kg follows from 1004 g, but not the other way."""
    slack = _FOR_273 * copy.term.quantity.is_temperature
    for own, other in zip(copy.field.values, original.field.values, strict=True):
        amount, exact = copy.amount(own), original.amount(other)
        if own.number is None or amount is None or exact is None:
            return False
        rounding = last_place(own.number) / 2 * _unit(copy).scale
        if abs(amount - exact) > min(rounding, _COARSEST * abs(exact)) + 1e-4 * abs(exact) + slack:
            return False
    return True


def last_place(number: float) -> float:
    """0.01 for 0.26, and 1 for any whole number."""
    digits, _, power = f"{number:.11e}".partition("e")
    return 10.0 ** min(int(power) - len(digits.partition(".")[2].rstrip("0")), 0)


def _unit(one: Match) -> Unit:
    return one.unit_of(one.field.values[0]) or one.term.quantity.unit


def _restating(one: Match, matcher: Matcher) -> Iterator[Term]:
    """The steps that only put its quantity into the unit that it is in."""
    for step in matcher.experiment.steps.values():
        formula = step.methods[0].formula
        formula = formula.args[0] if formula.op == "kelvin" else formula
        if formula.name == one.term.id and is_in(one, step.unit):
            yield matcher.by_id[step.id]
