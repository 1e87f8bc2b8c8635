"""From the graphs to the rubric's items for them: a suggested mark, or one that stands."""

from collections.abc import Sequence
from dataclasses import replace
from statistics import fmean

from grader.results import ExperimentResult, Graph, Item, Slip
from rubrics import Rubric

_COST_OF_A_FAULT = 0.25
_BESIDE = "No chart is in the workbook. A person will look at the files that came with it."


def credited(work: ExperimentResult, graphs: tuple[Graph, ...], rubric: Rubric) -> ExperimentResult:
    items = []
    for item in work.items:
        own = [graph for graph in graphs if item.manual and graph.plot in item.plots]
        if own and all(graph.status != "picture" for graph in own):
            item = replace(item, suggested=round(item.out_of * fmean(map(_share, own)), 2))
            if rubric.settings.manual[item.step].automatic and not work.problems:
                item = _standing(item, own)
        items.append(item)
    return _with(work, items, graphs)


def with_picture_beside(work: ExperimentResult) -> ExperimentResult:
    """For work that came with a photo or a document, which may hold the graphs that the workbook lacks."""
    lacking = {graph.plot for graph in work.graphs if graph.status == "absent"}
    graphs = tuple(
        replace(graph, status="picture", message=_BESIDE, hint=_BESIDE) if graph.plot in lacking else graph
        for graph in work.graphs
    )
    items = [
        replace(item, verdict="pending", points=0.0, slip=None, manual=True, suggested=None)
        if lacking.intersection(item.plots)
        else item
        for item in work.items
    ]
    return _with(work, items, graphs)


def _share(graph: Graph) -> float:
    if graph.status == "absent" or "data" in graph.faults:
        return 0.0
    return max(1 - _COST_OF_A_FAULT * len(graph.faults), _COST_OF_A_FAULT)


def _standing(item: Item, graphs: Sequence[Graph]) -> Item:
    amiss = [graph for graph in graphs if graph.status != "right"]
    if not amiss:
        return replace(item, manual=False, verdict="correct", points=item.out_of)
    titles = [f"{graph.title}: " * (len(graphs) > 1) for graph in amiss]
    hint = " ".join(title + graph.hint for title, graph in zip(titles, amiss, strict=True))
    slip = Slip(
        kind="graph",
        message=" ".join(title + graph.message for title, graph in zip(titles, amiss, strict=True)),
        cause="; ".join(graph.summary for graph in amiss),
        hint=hint,
        key=" ".join(word for graph in amiss for word in (graph.plot, graph.status, *graph.faults)),
    )
    is_absent = all(graph.status == "absent" for graph in graphs)
    points = item.suggested or 0.0
    return replace(item, manual=False, verdict="missing" if is_absent else "wrong", points=points, slip=slip)


def _with(work: ExperimentResult, items: Sequence[Item], graphs: tuple[Graph, ...]) -> ExperimentResult:
    """A graph counts toward the score only while its mark stands."""
    before, after = (
        [item for item in each if item.plots and not item.manual] for each in (work.items, items)
    )
    return replace(
        work,
        items=tuple(items),
        graphs=graphs,
        score=round(work.score + sum(i.points for i in after) - sum(i.points for i in before), 4),
        out_of=round(work.out_of + sum(i.out_of for i in after) - sum(i.out_of for i in before), 4),
    )
