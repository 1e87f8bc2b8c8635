"""Doubts that show only when a student's automatic results are set beside the rest of the class's."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import islice
from statistics import median_low

from grader.classroom.records import Marked, Outcome
from grader.classroom.vault import Vault
from grader.marking.solutions import solutions
from grader.results import ExperimentResult, Numbers
from reference.experiment import Constant
from reference.notation import figures, plain_symbol
from rubrics import Course, Rubric

FEWEST_TO_AGREE = 4
"""So many students must share a value before it can cast doubt on another's."""


class Comparison:
    """`students` holds each student's hand-ins."""

    def __init__(self, students: Sequence[Sequence[Marked]], course: Course, vault: Vault) -> None:
        self._students, self._course, self._vault = students, course, vault
        self._rigs: dict[str, list[Mapping[str, Numbers]]] = defaultdict(list)
        self._values: dict[tuple[str, str], Counter[Numbers]] = {}
        sets = []
        for hand_ins in students:
            done = {each.experiment: each for marked in hand_ins for each in marked.automatic.outcomes}
            sets += [set(done)] if done else []
            for experiment, outcome in done.items():
                self._rigs[experiment].append(outcome.rig)
        self._common = [name for name, takers in self._rigs.items() if 2 * len(takers) > len(sets)]
        others = sum(done.isdisjoint(self._common) for done in sets)
        self._is_mixed = others > max(1, len(sets) / 10)
        self._usual_count = median_low(map(len, sets)) if sets else 0

    def lacking(self, done: Collection[str]) -> list[str]:
        """The experiments that most of the class handed in, and that a student with only `done` lacks.

        Scaled to the assignment's points, one right experiment of two would otherwise earn them all.
        Groups may take the rigs in rotation. So nobody lacks anything in a week when the class did different
        experiments, nor does a student who has as many as the rest, or only others.
        """
        if self._is_mixed or len(done) >= self._usual_count or set(done).isdisjoint(self._common):
            return []
        return [name for name in self._common if name not in done]

    def rig_questions(self, marked: Marked) -> Iterator[tuple[str, str]]:
        """An experiment's id and a question, for each constant that this sheet alone gives another value."""
        for place, outcome in enumerate(marked.automatic.outcomes):
            rubric = self._course.rubrics[outcome.experiment]
            for constant, stated in _stated(outcome, rubric):
                if not (agreed := self._agreed_by_the_rest(rubric, constant.id, outcome.rig[constant.id])):
                    continue
                work, (value, count) = self._vault.result(marked.automatic.digest).experiments[place], agreed
                if _rests_on(work, rubric, constant.id, value) and self._is_established(work.id, constant):
                    yield (
                        work.id,
                        f"{work.title}: the marks rest on {stated}, which no other sheet states. "
                        f"{count} others in the class use {_amount(constant, value)}. "
                        "Was this student's rig really different?",
                    )

    def _is_established(self, experiment: str, constant: Constant) -> bool:
        """Where the manual gives no value, some of the rest must have stated the one that they use."""
        if not constant.assumed_within:
            return True
        takers = (one for own in self._students for one in own if one.automatic.outcomes)
        layouts = (self._vault.result(one.automatic.digest).layout for one in takers)
        stating = (
            True
            for own in layouts
            if any((p.experiment, p.read_as) == (experiment, constant.id) for p in own)
        )
        return any(islice(stating, 2, None))  # the odd sheet, and two more

    def _agreed_by_the_rest(self, rubric: Rubric, name: str, own: Numbers) -> tuple[Numbers, int] | None:
        """The commonest value and its count, if `own` is alone and most of the others agree on theirs.

        They need not all agree on one: a lab may have two copies of a rig.
        """
        id, usual = rubric.experiment.id, rubric.setup.constants[name]
        if (id, name) not in self._values:
            self._values[id, name] = Counter(_rounded(rig.get(name, usual)) for rig in self._rigs[id])
        values = self._values[id, name]
        agreeing = sum(count for count in values.values() if count >= FEWEST_TO_AGREE)
        is_odd = values[_rounded(own)] <= 1 and agreeing and 2 * agreeing > values.total() - 1
        return values.most_common(1)[0] if is_odd else None


def _stated(outcome: Outcome, rubric: Rubric) -> Iterator[tuple[Constant, str]]:
    """The constants that were taken from the sheet, each with its words there: `L = 0.6 m (Pipe!B2)`."""
    for name in outcome.rig:
        constant = rubric.experiment.rig[name]
        start = f"{plain_symbol(constant.symbol)} = "
        yield from ((constant, said) for said in outcome.rig_from_sheet if said.startswith(start))


def _rests_on(work: ExperimentResult, rubric: Rubric, name: str, other: Numbers) -> bool:
    """Whether `other`, in the constant's place, would move a scored value by more than its tolerance."""
    equal = [id for id, each in rubric.experiment.rig.items() if name in (id, each.same_as)]
    rig = work.rig | {id: other for id in equal if work.rig.get(id) == work.rig[name]}
    steps = {item.step for item in work.items if item.out_of and item.submitted is not None}
    ours, theirs = solutions(work, rubric), solutions(replace(work, rig=rig), rubric)
    for trial, solution in ours.items():
        for step in steps & solution.values.keys():
            a, b = solution.values[step], theirs[trial].values.get(step)
            if b is None or any(
                abs(x - y) > rubric.tolerances[step].around(y)
                for x, y in zip(_members(a), _members(b), strict=False)
            ):
                return True
    return False


def _members(value: Numbers) -> list[float]:
    return [x for x in value if x is not None] if isinstance(value, tuple) else [value]


def _rounded(value: Numbers) -> Numbers:
    """To four figures, so that one value typed in two units is the same."""
    members = tuple(float(f"{x:.4g}") for x in _members(value))
    return members if isinstance(value, tuple) else members[0]


def _amount(constant: Constant, value: Numbers) -> str:
    return f"{', '.join(figures(constant.outside(x)) for x in _members(value))} {constant.unit.text}".strip()
