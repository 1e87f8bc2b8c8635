"""The rigs' health: a thermocouple that is out on most sheets, and a result that drifts over the weeks."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from statistics import median

from grader.classroom.ledger.book import Ledger
from grader.classroom.records import Outcome
from reference.experiment import Experiment, Step
from reference.notation import figures, plain_symbol, with_unit
from rubrics import Course

Weeks = Mapping[str, Sequence[Outcome]]
"""By the name of each run, the oldest first."""

_FEWEST_SHEETS = 2
_FEWEST_WEEKS = 3
_LEAST_DRIFT = 0.1
_CHANCE = 0.01
"""Of so steep a trend among sheets that only scatter."""


def health_of(ledger: Ledger) -> list[str]:
    """For one run, after the runs that it was compared with."""
    weeks: dict[str, list[Outcome]] = defaultdict(list)
    for each in ledger.manifest.compared.values():
        weeks[each.run] += each.outcomes
    return health({**weeks, "this week": outcomes_of(ledger)}, ledger.course, only_the_last=True)


def outcomes_of(ledger: Ledger) -> list[Outcome]:
    return [outcome for entry in ledger.counted for outcome in entry.automatic.outcomes]


def health(weeks: Weeks, course: Course, only_the_last: bool = False) -> list[str]:
    """A sentence for each fault. With `only_the_last`, just those of the last week's rigs."""
    said: list[str] = []
    for name, experiment in course.experiments.items():
        own = {run: [each for each in found if each.experiment == name] for run, found in weeks.items()}
        if only_the_last and not [*own.values()][-1]:
            continue
        own = {run: found for run, found in own.items() if found}
        said += _thermocouples(experiment, own)
        said += filter(None, (_drift(experiment, step, own) for step in experiment.steps.values()))
    return said


def _thermocouples(experiment: Experiment, weeks: Weeks) -> Iterator[str]:
    """Each that is out on most sheets, from the first week in which it was out to the last week of all."""
    runs = list(weeks)
    for name in Counter(
        name for found in weeks.values() for each in found for name in each.odd_thermocouples
    ):
        for place, since in enumerate(runs):
            if not any(name in each.odd_thermocouples for each in weeks[since]):
                continue
            out = [name in each.odd_thermocouples for run in runs[place:] for each in weeks[run]]
            if sum(out) >= _FEWEST_SHEETS and 2 * sum(out) > len(out):
                yield (
                    f"Check thermocouple {name} on the rig for “{experiment.title}”. It is far from its "
                    f"neighbours on {sum(out)} of {len(out)} sheets{f' since {since}' * (len(runs) > 1)}."
                )
                break


def _drift(experiment: Experiment, step: Step, weeks: Weeks) -> str:
    # Partners hand in the same readings, which are one measurement.
    found = {run: {e.findings[step.id] for e in each if step.id in e.findings} for run, each in weeks.items()}
    found = {run: values for run, values in found.items() if values}
    if len(found) < _FEWEST_WEEKS:
        return ""
    (first, *_, last), (start, *_, end) = found, map(median, found.values())
    if abs(end - start) <= _LEAST_DRIFT * abs(start):
        return ""
    from scipy.stats import linregress

    points = [(week, value) for week, values in enumerate(found.values()) for value in values]
    if not linregress(*zip(*points, strict=True)).pvalue < _CHANCE:
        return ""
    return (
        f"The rig for “{experiment.title}” is drifting. Its readings gave {plain_symbol(step.symbol)} = "
        f"{figures(start, 3)} in {first}, and {with_unit(end, step.unit.text, 3)} in {last}."
    )
