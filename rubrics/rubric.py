"""A rubric, checked against its experiment."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from functools import cached_property

from reference.documents import Document
from reference.engine import Setup
from reference.errors import unknown
from reference.experiment import Experiment
from reference.quantities import Tolerance
from reference.runs import expand
from reference.series import Value
from reference.solving import rig_values
from reference.viva import VivaQuestion, build_viva
from rubrics.declaration import RubricFile, StepMarks
from rubrics.reach import within_reach

GENERAL_REMARKS = ("handbook", "thermocouple")
"""The remarks that any experiment can get, beside those that it declares."""

_USUAL_TOTAL = 10
_GRAPH_ITEMS = ("graph", "graphs", "plot", "plots", "chart", "charts")


@dataclass(frozen=True, eq=False, kw_only=True)
class Rubric:
    experiment: Experiment
    settings: RubricFile
    """The keys as written, for those that need no conversion: `trials`, `given`, `headings`, `manual`..."""
    setup: Setup
    """The rig, groups and methods that the rubric fixes."""
    points: Mapping[str, float]
    """For every step; 0 for working."""
    average_points: Mapping[str, float]
    tolerances: Mapping[str, Tolerance]
    resolutions: Mapping[str, float]
    graphs: Mapping[str, tuple[str, ...]]
    """By manual item, the ids of the plots that it is the mark for."""
    viva: tuple[VivaQuestion, ...]

    @cached_property
    def total(self) -> float:
        """The points that are marked automatically."""
        return sum(self.points.values()) + sum(self.average_points.values()) + self.settings.table.points


def build_rubric(experiment: Experiment, document: Document) -> Rubric:
    file = document.parse(RubricFile)
    steps = experiment.steps
    for section, what, names, known in (
        ("steps", "step", file.steps, steps),
        ("given", "step", file.given, steps),
        ("groups", "group", file.groups, experiment.groups),
        ("headings", "quantity", file.headings, [*experiment.declared, *experiment.options]),
        ("remarks", "remark", file.remarks, [*experiment.remarks, *GENERAL_REMARKS]),
    ):
        _require_known(document, section, what, names, known)
    for name in file.manual.keys() & {*steps, "table"}:
        raise document.error(("manual", name), f"'{name}' is marked automatically; choose another name.")
    if file.table.points and not experiment.times:
        raise document.error(("table",), f"{experiment.id} has no time series to give points for.")
    marks = _marks(experiment, file)
    tolerances = {}
    for name, step in steps.items():
        with document.at("steps", name, "tolerance"):
            text = marks[name].tolerance
            tolerances[name] = step.tolerance_from(text) if text else step.tolerance
    setup = _setup(experiment, file, document)
    return Rubric(
        experiment=experiment,
        settings=file,
        setup=setup,
        points=within_reach(setup, {name: mark.points for name, mark in marks.items()}),
        average_points=within_reach(setup, {name: mark.average_points for name, mark in marks.items()}),
        tolerances=tolerances,
        resolutions=_resolutions(experiment, file, document),
        graphs=_graphs(experiment, file, document),
        viva=build_viva(experiment, file.viva, document),
    )


def _require_known(
    document: Document, section: str, what: str, names: Collection[str], known: Collection[str]
) -> None:
    for name in names:
        if name not in known:
            raise document.error((section, name), unknown(what, name, known))


def _marks(experiment: Experiment, file: RubricFile) -> dict[str, StepMarks]:
    """Where a rubric gives no points at all, the steps that are asked for share ten."""
    marks = {name: file.steps.get(name, StepMarks()) for name in experiment.steps}
    if file.table.points or any(
        mark.model_fields_set & {"points", "average_points"} for mark in marks.values()
    ):
        return marks
    asked = [step for step in experiment.steps.values() if step.asked] or list(experiment.steps.values())[-1:]
    share = _USUAL_TOTAL / sum(1 + step.average for step in asked)
    for step in asked:
        marks[step.id] = marks[step.id].model_copy(
            update={"points": share, "average_points": share * step.average}
        )
    return marks


def _setup(experiment: Experiment, file: RubricFile, document: Document) -> Setup:
    rig: dict[str, Value | str] = {}
    for name, text in file.rig.items():
        with document.at("rig", name):
            rig |= rig_values(experiment, {name: text})
    members = {name: expand(text) for name, text in file.groups.items()}
    for name, listed in members.items():
        for member in listed:
            # A rig may have more thermocouples than the manual's, numbered on from them.
            if member not in experiment.readings and not re.fullmatch(r"[A-Za-z]\d{1,2}", member):
                raise document.error(("groups", name), unknown("reading", member, experiment.readings))
    accepted = {}
    for name, marks in file.steps.items():
        methods = [method.name for method in experiment.steps[name].methods]
        for key, listed in (("accept", marks.accept), ("reject", marks.reject)):
            for method in set(listed) - set(methods):
                raise document.error(("steps", name, key), unknown(f"method for {name}", method, methods))
        accepted[name] = dict.fromkeys(marks.accept, True) | dict.fromkeys(marks.reject, False)
    setup = Setup(experiment, rig, members, accepted)
    for name in accepted:
        if not setup.methods[name]:
            raise document.error(("steps", name, "reject"), f"this leaves no way to work out {name}.")
    return setup


def _resolutions(experiment: Experiment, file: RubricFile, document: Document) -> dict[str, float]:
    resolutions = {name: reading.resolution for name, reading in experiment.readings.items()}
    for key, text in file.resolution.items():
        with document.at("resolution", key):
            for name in experiment.groups[key].members if key in experiment.groups else expand(key):
                if name not in resolutions:
                    raise ValueError(unknown("reading", name, resolutions))
                resolutions[name] = abs(experiment.readings[name].amount(text, interval=True))
    return resolutions


def _graphs(experiment: Experiment, file: RubricFile, document: Document) -> dict[str, tuple[str, ...]]:
    """An item has the plots that it lists or is named after. One named `graph` has all the others."""
    plots = [plot.id for plot in experiment.plots]
    graphs = {name: marks.plots or (name,) * (name in plots) for name, marks in file.manual.items()}
    others = tuple(plot for plot in plots if not any(plot in listed for listed in graphs.values()))
    for name, marks in file.manual.items():
        for plot in set(marks.plots) - set(plots):
            raise document.error(("manual", name, "plots"), unknown("plot", plot, plots))
        if name.casefold() in _GRAPH_ITEMS:
            graphs[name] = graphs[name] or others
        elif marks.automatic and not graphs[name]:
            advice = "Name this item graph, or list its plots under `plots`."
            raise document.error(("manual", name, "automatic"), f"only a graph can be automatic. {advice}")
    return graphs
