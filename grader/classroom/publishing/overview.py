"""The class at a glance: how the marks fall, which slips are common, and what the rigs gave."""

from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean, median

from grader.classroom.ledger.book import Ledger
from grader.classroom.ledger.entries import Entry
from grader.classroom.publishing.axes import Axis, axis_over
from grader.classroom.records import Outcome
from reference.experiment import Experiment, Step

Works = Sequence[tuple[Entry, Outcome]]

SAME_FACTOR = 0.02
"""Factors this close to one value are the same factor, rounding apart."""
_FEWEST_FOR_A_WARNING = 3
_BINS = 36


@dataclass(frozen=True)
class CommonSlip:
    experiment: Experiment
    words: str
    entries: Sequence[Entry]


@dataclass(frozen=True)
class SharedFactor:
    """Most of the class misses a step by one factor: the rubric's rig is more likely wrong than they are."""

    experiment: Experiment
    step: Step
    factor: float
    count: int
    out_of: int

    @property
    def constants(self) -> list[str]:
        """The rig's constants that enter the step."""
        return [name for name in self.experiment.sources(self.step.id) if name in self.experiment.rig]


@dataclass(frozen=True)
class Spread:
    """One result across the class, in its step's unit."""

    step: Step
    middle: float
    quartiles: tuple[float, float]
    count: int
    axis: Axis
    bins: Sequence[int]
    handbook: tuple[float, float] | None


@dataclass(frozen=True)
class ExperimentView:
    experiment: Experiment
    count: int
    mean_percent: float
    spreads: Sequence[Spread]
    rig_from_sheets: dict[str, list[Entry]]
    """Who stated each constant, such as `D = 44 mm`."""


@dataclass(frozen=True)
class Overview:
    percents: Sequence[float]
    """Of the work that needs nobody, in order."""
    slips: Sequence[CommonSlip]
    """The most common first."""
    shared_factors: Sequence[SharedFactor]
    experiments: Sequence[ExperimentView]

    @property
    def median(self) -> float:
        return median(self.percents)

    @property
    def tenths(self) -> list[int]:
        """How many have 0 to 9%, 10 to 19% and so on. The last takes in full marks."""
        counts = Counter(min(int(round(percent, 6) // 10), 9) for percent in self.percents)
        return [counts[tenth] for tenth in range(10)]


def overview_of(ledger: Ledger) -> Overview:
    works = [(ledger.course.experiments[name], found) for name, found in ledger.by_experiment().items()]
    settled = (entry.final.percent for entry in ledger.counted if entry.final.status == "graded")
    slips = [slip for experiment, found in works for slip in _slips(experiment, found)]
    return Overview(
        percents=sorted(percent for percent in settled if percent is not None),
        slips=sorted(slips, key=lambda slip: -len(slip.entries)),
        shared_factors=[
            shared for experiment, found in works for shared in _shared_factors(experiment, found)
        ],
        experiments=[_view(experiment, found) for experiment, found in works],
    )


def rig_warnings(ledger: Ledger) -> list[str]:
    """The index has these too, but a TA may go from one command to the next without opening it."""
    return [
        f"Check the rubric's rig before you upload. In “{found.experiment.title}”, {found.count} of "
        f"{found.out_of} students have {found.step.id} at {found.factor:.3g} times the expected value."
        for name, works in ledger.by_experiment().items()
        for found in _shared_factors(ledger.course.experiments[name], works)
    ]


def _slips(experiment: Experiment, works: Works) -> list[CommonSlip]:
    made: dict[str, list[tuple[Entry, str]]] = defaultdict(list)
    for entry, outcome in works:
        for key, words in outcome.slips.items():
            made[key].append((entry, words))
    return [CommonSlip(experiment, found[0][1], [entry for entry, _ in found]) for found in made.values()]


def _shared_factors(experiment: Experiment, works: Works) -> list[SharedFactor]:
    found = []
    for step in experiment.steps.values():
        factors = sorted(outcome.factors[step.id] for _, outcome in works if step.id in outcome.factors)
        commonest = max((_around(factor, factors) for factor in factors), key=len, default=range(0))
        if len(commonest) >= _FEWEST_FOR_A_WARNING and 2 * len(commonest) > len(works):
            factor = median(factors[commonest.start : commonest.stop])
            found.append(SharedFactor(experiment, step, factor, len(commonest), len(works)))
    return found


def _around(factor: float, ordered: Sequence[float]) -> range:
    slack = SAME_FACTOR * abs(factor)
    return range(bisect_left(ordered, factor - slack), bisect_right(ordered, factor + slack))


def _view(experiment: Experiment, works: Works) -> ExperimentView:
    stated: dict[str, list[Entry]] = defaultdict(list)
    for entry, outcome in works:
        for constant in outcome.rig_from_sheet:
            stated[constant.partition(" (")[0]].append(entry)
    spreads = [
        _spread(step, values)
        for step in experiment.steps.values()
        if (values := sorted(o.findings[step.id] for _, o in works if step.id in o.findings))
    ]
    percents = [100 * outcome.score / outcome.out_of for _, outcome in works if outcome.out_of]
    return ExperimentView(experiment, len(works), fmean(percents or [0]), spreads, dict(stated))


def _spread(step: Step, values: Sequence[float]) -> Spread:
    handbook = (step.outside(step.handbook.low), step.outside(step.handbook.high)) if step.handbook else None
    # One wild reading must not squeeze the class into a corner: those beyond the ends go in the end bins.
    spare = len(values) // 25
    shown = (values[spare], values[-1 - spare], *(handbook or ()))
    axis = axis_over(min(shown), max(shown))
    bins = Counter(min(int(axis.position(value) * _BINS), _BINS - 1) for value in values)
    return Spread(
        step=step,
        middle=median(values),
        quartiles=(values[len(values) // 4], values[-1 - len(values) // 4]),
        count=len(values),
        axis=axis,
        bins=[bins[place] for place in range(_BINS)],
        handbook=handbook,
    )
