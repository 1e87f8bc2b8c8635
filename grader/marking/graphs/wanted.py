"""The points that each plot should show, in the student's own numbers."""

from dataclasses import dataclass
from statistics import fmean
from typing import NamedTuple

from grader.marking.solutions import own_values, solutions
from grader.reading.files.drawn import Point
from grader.results import ExperimentResult
from reference.engine import BEYOND_THE_RIG
from reference.experiment import Line, Plot
from reference.formulas import Formula
from reference.plots import Trace, traces
from reference.quantities import Quantity
from reference.series import GAP
from rubrics import Rubric

_RELATIVE = 0.005
_DEGREES = 0.21
"""273 for 273.15, and then rounding to a tenth."""


class Slack(NamedTuple):
    """How far a plotted number may be from the wanted one."""

    relative: float
    absolute: float

    def around(self, value: float) -> float:
        return max(self.relative * abs(value), self.absolute, 1e-12)


@dataclass(frozen=True)
class Version:
    """One right way to draw a line: from one trial or their mean, with the right values or the student's."""

    line: Line
    trial: int | None
    points: list[Point]
    """In the units of the plot's axes."""
    x_slack: Slack
    y_slack: Slack
    is_carried: bool = False
    has_any_origin: bool = False
    """Its x is a place on the rig or a time, which may be counted from anywhere."""
    has_any_length: bool = False
    """Its x rests on a size that the manual does not give."""


@dataclass(frozen=True)
class Wanted:
    plot: Plot
    lines: dict[Line, list[Version]]
    """Those that have to be drawn. A curve through the points is the student's choice."""


def wanted_plots(work: ExperimentResult, rubric: Rubric, has_charts: bool) -> list[Wanted]:
    """The plots that its trials allow. One point makes no graph. With no charts, one version is enough."""
    experiment = rubric.experiment
    solved = solutions(work, rubric) if experiment.plots else {}
    # A line through h₁ to h₇ is still drawn on a rig that stops at h₅.
    lacking = {
        name: GAP for one in solved.values() for name, gap in one.gaps.items() if gap == BEYOND_THE_RIG
    }
    right = {trial: lacking | one.values for trial, one in solved.items()}
    written = own_values(work, rubric, solved) if has_charts else {}
    own = {trial: lacking | values for trial, values in written.items()}
    is_mistaken = {item.step for item in work.items if item.verdict in ("wrong", "carried")}
    found = []
    for plot in experiment.plots:
        lines: dict[Line, list[Version]] = {}
        for values in (right, own):
            for trace in _with_means(
                [t for t in traces(experiment, plot, values) if t.line.style != "curve"]
            ):
                names = trace.line.x.names + trace.line.y.names
                is_carried = values is own and not is_mistaken.isdisjoint(names)
                if trace.points[1:] and all(abs(x) + abs(y) < 1e100 for x, y in trace.points):
                    lines.setdefault(trace.line, []).append(_version(trace, plot, rubric, is_carried))
        found += [Wanted(plot, lines)] if lines else []
    return found


def _with_means(drawn: list[Trace]) -> list[Trace]:
    means = []
    for line in dict.fromkeys(trace.line for trace in drawn):
        own = [trace for trace in drawn if trace.line is line]
        if own[1:] and len({len(trace.points) for trace in own}) == 1:
            places = zip(*(trace.points for trace in own), strict=True)
            points = [(fmean(x for x, _ in place), fmean(y for _, y in place)) for place in places]
            means.append(own[0]._replace(trial=0, points=points))
    return drawn + means


def _version(trace: Trace, plot: Plot, rubric: Rubric, is_carried: bool) -> Version:
    line, rig = trace.line, rubric.experiment.rig
    constants = [rig[name] for name in line.x.names if name in rig]
    is_along = trace.trial is not None and not any(name in rubric.tolerances for name in line.x.names)
    return Version(
        line,
        trace.trial or None,
        trace.points,
        _slack(line.x, plot.x, rubric),
        _slack(line.y, plot.y, rubric),
        is_carried,
        has_any_origin=is_along and not plot.x.is_temperature,
        has_any_length=len(constants) == 1 and constants[0].assumed_within is not None,
    )


def _slack(formula: Formula, axis: Quantity, rubric: Rubric) -> Slack:
    """A value that would be marked correct may be plotted."""
    columns = rubric.experiment.columns
    names = [columns[name].of if name in columns else name for name in formula.names]
    allowed = [rubric.tolerances[name] for name in names if name in rubric.tolerances]
    relative, absolute = (0.0, _DEGREES) if axis.is_temperature else (_RELATIVE, 0.0)
    return Slack(
        max([relative, *(each.relative for each in allowed)]),
        max([absolute, *(each.absolute for each in allowed)]) / axis.unit.scale,
    )
