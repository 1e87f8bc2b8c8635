"""Finding the change to a formula that gives the student's numbers from their own values."""

import math
from bisect import bisect_left
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from grader.marking.slips import evidence
from grader.marking.slips.candidates import Candidate, Chain, candidates, chain_of, on_the_sheet
from grader.marking.slips.edits import Context
from grader.marking.slips.evidence import BELIEVABLE, PER_COST, Clue, is_comparable, mean_of
from grader.marking.working import Working
from reference.formulas import NO_VALUE
from reference.series import Value

_SEEN_BEFORE = 2.5
"""The weight added for a slip that an earlier step of the same sheet has shown."""
_TYPED = 2.0
"""The weight added where the cell's own formula has the mistaken constant in it."""
_SHOWN = 3.0
"""And where the sample calculation has the mistaken part, and not the right one."""
_SCALED_TO_NOTHING = -3.5
_AS_GOOD = 0.9
_OTHER_METHOD = 1.0
_RAREST_IN_A_PAIR = 2.7
_CORRELATIONS_DIFFER = 1.4
"""The largest ratio that is put down to two correlations for one thing."""
_SAME_FACTOR = 1.05


@dataclass(frozen=True)
class Explanation:
    candidate: Candidate
    clues: tuple[Clue, ...]
    """The wrong values that it explains."""
    weight: float
    rival: Candidate | None = None
    """Another slip that fits as well."""


@dataclass(frozen=True)
class Search:
    """The search for what went wrong in one step."""

    context: Context
    wrong: list[Clue]
    """The first is the one to explain; the others may bear the explanation out."""
    right: list[Clue]
    known: Collection[str]
    """The keys of the slips found in earlier steps."""
    doubted: Mapping[str, tuple[float, str]]
    typed: Collection[float]
    """The numbers in the cell's own formula."""
    shown: Collection[float] = ()
    """The value of each part of the line in which the student worked it out."""

    def best(self) -> Explanation | None:
        chains = self._chains()
        usual = next(chains)
        found = self._singles(usual, 0.0)
        if not self._settles(found):
            for chain in chains:
                found += self._singles(chain, _OTHER_METHOD)
        if not self._settles(found) and not self.right:
            found += self._pairs(usual)
        return _choose(found)

    @cached_property
    def suggests_another_correlation(self) -> bool:
        """Books differ in their correlations, and any other puts every trial out by much the same factor."""
        ratios = [clue.written.value / clue.right for clue in self.wrong if clue.right]
        if self.right or len(ratios) < 2 or not next(self._chains()).has_a_correlation:
            return False
        least, most = min(ratios), max(ratios)
        return least > 1 / _CORRELATIONS_DIFFER and most < min(_CORRELATIONS_DIFFER, least * _SAME_FACTOR)

    def _settles(self, found: list[Explanation]) -> bool:
        return any(len(each.clues) == len(self.wrong) and each.weight > BELIEVABLE + 2 for each in found)

    def _chains(self) -> Iterator[Chain]:
        """By the methods that the student seems to follow, then with one other accepted method at a time."""
        working, step = self.wrong[0].working, self.wrong[0].mark.step.id
        marks = [*(clue.mark for clue in self.right), *working.marks.values()]
        followed = {name: method for mark in marks for name, method in mark.methods.items()}
        usual = _chain(self.context, working, step, followed)
        yield usual
        others = [
            _chain(self.context, working, step, followed | {name: method.name})
            for name in usual.formulas
            for method in working.setup.methods[name]
        ]
        yield from (chain for chain in dict.fromkeys(others) if chain is not usual)

    def _candidates(self, chain: Chain) -> list[Candidate]:
        constants = self.wrong[0].working.setup.constants
        typed = tuple(
            (name, value) for name in chain.leaves if isinstance(value := constants.get(name), float)
        )
        listed = [*on_the_sheet(chain, self.doubted), *candidates(chain, typed)]
        return sorted(listed, key=lambda candidate: candidate.key not in self.known) if self.known else listed

    @cached_property
    def _worked(self) -> dict[tuple[Chain, Clue], list[dict[str, Value]]]:
        return {}

    def _values(self, chain: Chain, clue: Clue) -> list[dict[str, Value]]:
        if (chain, clue) not in self._worked:
            self._worked[chain, clue] = [chain.run(trial.values) for trial in clue.trials]
        return self._worked[chain, clue]

    def _singles(self, chain: Chain, handicap: float) -> list[Explanation]:
        first, found = self.wrong[0], []
        values = self._values(chain, first)
        most = max(clue.weight() for clue in self.wrong) + sum(
            evidence.EACH_FURTHER_TRIAL[: len(self.wrong) - 1]
        )
        most += _TYPED * bool(self.typed) + _SHOWN * bool(self.shown) - handicap
        needed = BELIEVABLE
        for candidate in self._candidates(chain):
            if candidate.key not in self.known and most - PER_COST * candidate.cost < needed:
                break
            if first.misfit(_value(candidate, values)) is not None and (
                explained := self._weigh(candidate, handicap)
            ):
                found.append(explained)
                needed = max(needed, explained.weight - _AS_GOOD)
        return found

    def _weigh(self, candidate: Candidate, handicap: float) -> Explanation | None:
        def misfit(clue: Clue) -> float | None:
            return clue.misfit(_value(candidate, self._values(candidate.chain, clue)))

        misfits = {clue: each for clue in self.wrong if (each := misfit(clue)) is not None}
        if self.wrong[0] not in misfits:
            return None
        # Trials that are out alike bear a slip out only if it gives each of them, to its last digit.
        is_in_doubt = self.suggests_another_correlation and (
            len(misfits) < len(self.wrong) or evidence.drifts(misfits)
        )
        fit = evidence.weigh(misfits, as_one=is_in_doubt)
        is_shown = self._is_shown(candidate)
        fit += evidence.OTHER_TRIAL_DISAGREES * (2 * len(misfits) <= len(self.wrong) and not is_shown)
        if not (self.typed or is_shown) and any(misfit(clue) is None for clue in self.right):
            fit += evidence.OTHER_TRIAL_IS_RIGHT * (0.5 if candidate.cost <= 1.1 else 1)
        weight = fit - PER_COST * candidate.cost - handicap
        weight += _SEEN_BEFORE * (candidate.key in self.known) + _TYPED * self._is_typed(candidate)
        weight += _SHOWN * is_shown
        if weight >= BELIEVABLE and candidate.scaled and self._vanishes(candidate, misfits):
            weight += _SCALED_TO_NOTHING
        return Explanation(candidate, tuple(misfits), weight) if weight >= BELIEVABLE else None

    def _vanishes(self, candidate: Candidate, misfits: dict[Clue, float]) -> bool:
        """Whether scaling twice fits as well as once. Scaling a term to nothing is dropping it."""
        twice = candidate + candidate
        again = [clue.misfit(_value(twice, self._values(twice.chain, clue))) for clue in misfits]
        worse = [abs(a) - abs(b) for a, b in zip(again, misfits.values(), strict=True) if a is not None]
        return len(worse) == len(misfits) and sum(worse) / len(worse) < 3e-4

    def _is_typed(self, candidate: Candidate) -> bool:
        values = self.wrong[0].working.values
        mistaken = [
            v * scale.factor for name, scale in candidate.scaled if isinstance(v := values.get(name), float)
        ]
        return bool(mistaken) and all(
            any(math.isclose(m, t, rel_tol=3e-3) for t in self.typed) for m in mistaken
        )

    def _is_shown(self, candidate: Candidate) -> bool:
        if not self.shown:
            return False
        values = self._values(candidate.chain, self.wrong[0])[0]
        try:
            pairs = [(edit.old.evaluate(values), edit.new.evaluate(values)) for _, edit in candidate.edits]
            pairs += [(values[name], values[name] * scale.factor) for name, scale in candidate.scaled]
            # In a ratio, lengths are often left in millimetres.
            sizes = (1,) if candidate.scaled else (1, 1000)
            return any(
                all(self._shows(n * new) and not self._shows(n * old) for old, new in pairs) for n in sizes
            )
        except (KeyError, *NO_VALUE):
            return False

    def _shows(self, value: float) -> bool:
        return any(math.isclose(value, part, rel_tol=3e-3) for part in self.shown)

    def _pairs(self, chain: Chain) -> list[Explanation]:
        """Two slips at once. Their effects nearly always multiply, which picks the pairs to try."""
        first = self.wrong[0]
        values = self._values(chain, first)
        right = mean_of([each.get(chain.target) for each in values])
        if not right or not is_comparable(right):
            return []
        effects = sorted(
            (
                (value / right, candidate)
                for candidate in self._candidates(chain)
                if candidate.cost <= _RAREST_IN_A_PAIR
                and (value := _value(candidate, values))
                and is_comparable(value)
                and abs(value / right - 1) > 0.04
            ),
            key=lambda pair: pair[0],
        )
        found = [
            self._weigh(one + other, 0.0)
            for one, other in _multiplying_to(first.written.value / right, effects)
        ]
        return [each for each in found if each and len(each.clues) == len(self.wrong)]


def _value(candidate: Candidate, trials: list[dict[str, Value]]) -> float | None:
    if len(trials) == 1:
        return candidate.value(trials[0])
    return mean_of([candidate.value(values) for values in trials])


def _multiplying_to(
    ratio: float, effects: list[tuple[float, Candidate]]
) -> Iterator[tuple[Candidate, Candidate]]:
    sizes = [size for size, _ in effects]
    for size, one in effects:
        low, high = sorted((ratio / size * 0.93, ratio / size * 1.07))
        for _, other in effects[bisect_left(sizes, low) : bisect_left(sizes, high)]:
            is_apart = dict(one.scaled).keys().isdisjoint(dict(other.scaled))
            if (one.cost, one.key) < (other.cost, other.key) and one.cost + other.cost < 4.5 and is_apart:
                yield one, other


def _chain(context: Context, working: Working, target: str, followed: Mapping[str, str]) -> Chain:
    wanted, methods = {target}, []
    for name, accepted in reversed(working.setup.methods.items()):
        if name in wanted and (
            name == target or not (name in working.written or name in working.against_time)
        ):
            usable = [method for method in accepted if working.values.keys() >= method.needs]
            chosen = [method for method in usable if method.name == followed.get(name)] or usable or accepted
            methods.append((name, chosen[0]))
            wanted.update(chosen[0].formula.names)
    return chain_of(context, tuple(reversed(methods)))


def _choose(found: Iterable[Explanation]) -> Explanation | None:
    ranked = sorted(found, key=lambda each: -each.weight)
    if not ranked:
        return None
    best = ranked[0]
    values = best.clues[0].working.values
    close = (o.candidate for o in ranked[1:] if o.clues == best.clues and o.weight >= best.weight - _AS_GOOD)
    return replace(best, rival=next((o for o in close if not best.candidate.is_same_slip(o, values)), None))
