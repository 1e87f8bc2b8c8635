"""Which of a file's charts and pictures belongs to which plot."""

from dataclasses import dataclass, replace

from grader.marking.graphs import judging
from grader.marking.graphs.crediting import credited
from grader.marking.graphs.matching import Match, best_match
from grader.marking.graphs.wanted import Wanted, wanted_plots
from grader.reading.files import Illustrations, limits
from grader.reading.files.drawn import Drawn, drawn
from grader.reading.grid import Book
from grader.results import ExperimentResult, Graph, Result
from reference.experiment import Line
from rubrics import Course

_PICTURE = "A picture cannot be checked, so a person will look at it. A chart made in the spreadsheet can be."
_IN_A_REPORT = "A graph in a typed report cannot be checked, so a person will look for it."
_UNREAD = "The chart's numbers could not be read, so a person will look at it."
_IN_DOUBT = "The chart is compared with your table once a person has checked how that was read."


@dataclass(eq=False)
class _Chart:
    place: int
    series: list[Drawn]
    sheets: set[str]
    """Where it stands, and where its numbers are."""
    is_taken: bool = False


@dataclass(eq=False)
class _Task:
    """One plot of one experiment."""

    work: ExperimentResult
    wanted: Wanted
    own_sheets: set[str]
    other_sheets: set[str]
    """Those that hold only other experiments."""
    graph: Graph | None = None

    def may_own(self, sheets: set[str]) -> bool:
        return bool(sheets & self.own_sheets) or not sheets & self.other_sheets


def with_graphs(result: Result, book: Book, shown: Illustrations, course: Course) -> Result:
    """The result with a `Graph` for each plot that its trials allow."""
    tasks = _tasks(result, course, bool(shown.charts))
    charts, unread = _read(shown, book) if tasks else ([], [])
    for task in tasks:
        task.graph = _from_its_points(task, charts)
    # A chart whose titles fit is surely meant as the plot. Any other is, only if no picture could be.
    _give_spare_charts(tasks, charts, by_titles=True)
    for task in tasks:
        for sheets, why in (
            (
                [p.sheet for p in shown.pictures] + [*shown.unshown],
                _IN_A_REPORT if book.is_a_report else _PICTURE,
            ),
            (unread, _UNREAD),
        ):
            if not task.graph and any(task.may_own({sheet}) for sheet in sheets):
                task.graph = judging.unchecked(task.wanted.plot, why)
    _give_spare_charts(tasks, charts, by_titles=False)
    works = tuple(
        credited(work, tuple(_final(task) for task in tasks if task.work is work), course.rubrics[work.id])
        for work in result.experiments
    )
    score, out_of = (round(sum(each), 4) for each in zip(*((w.score, w.out_of) for w in works), strict=True))
    return replace(result, experiments=works, score=score, out_of=out_of)


def _tasks(result: Result, course: Course, has_charts: bool) -> list[_Task]:
    return [
        _Task(work, wanted, *result.sheets_of(work.id))
        for work in result.experiments
        for wanted in wanted_plots(work, course.rubrics[work.id], has_charts)
    ]


def _read(shown: Illustrations, book: Book) -> tuple[list[_Chart], list[str]]:
    """The charts that can be read within the limits, and the sheets of the others."""
    charts, unread, room = [], [], limits.ALL_CHART_POINTS
    hidden = {sheet.name for sheet in book.sheets if sheet.hidden}
    for place, chart in ((n, chart) for n, chart in enumerate(shown.charts) if chart.sheet not in hidden):
        series = drawn(chart, book) if place < limits.CHARTS else None
        room -= sum(len(one.points) for one in series or ())
        if series is None or room < 0:
            unread.append(chart.sheet)
        else:
            charts.append(_Chart(place, series, {chart.sheet}.union(*(one.sheets for one in series))))
    return charts, unread


def _from_its_points(task: _Task, charts: list[_Chart]) -> Graph | None:
    """The lines may be on one chart or on several. Where there are two tries, the better counts."""
    wanted = task.wanted
    found: list[tuple[_Chart, dict[Line, Match]]] = []
    for chart in charts:
        matches = {line: best_match(chart.series, each, wanted.plot) for line, each in wanted.lines.items()}
        kept = {line: match for line, match in matches.items() if match}
        if kept and (task.may_own(chart.sheets) or any(match.is_whole for match in kept.values())):
            chart.is_taken = True
            found.append((chart, kept))
    if not found:
        return None
    merged: dict[Line, Match] = {}
    for _, kept in found:
        merged |= {line: m for line, m in kept.items() if line not in merged or m.merit > merged[line].merit}
    tries = [*((kept, [chart]) for chart, kept in found), (merged, [chart for chart, _ in found])]
    graphs = [
        replace(
            judging.judge(wanted, kept, _spare(kept, among, wanted)), charts=tuple(c.place for c in among)
        )
        for kept, among in tries
    ]
    return min(graphs, key=lambda graph: ("data" in graph.faults, len(graph.faults), graph.status != "right"))


def _spare(matches: dict[Line, Match], charts: list[_Chart], wanted: Wanted) -> list[Drawn]:
    versions = [version for line in matches for version in wanted.lines[line]]
    if len(matches) == len(wanted.lines):
        return []
    return [one for chart in charts for one in chart.series if not best_match([one], versions, wanted.plot)]


def _give_spare_charts(tasks: list[_Task], charts: list[_Chart], by_titles: bool) -> None:
    # A plot whose x has no unit fits the titles of too many charts to choose first.
    for task in sorted(tasks, key=lambda task: by_titles and not task.wanted.plot.x.unit.text):
        for chart in charts:
            is_titled = any(judging.is_titled_as(one, task.wanted.plot) for one in chart.series)
            if (
                not (task.graph or chart.is_taken)
                and task.may_own(chart.sheets)
                and (is_titled or not by_titles)
            ):
                chart.is_taken = True
                graph = judging.of_other_data(task.wanted, next(iter(chart.series), None))
                task.graph = replace(graph, charts=(chart.place,))


def _final(task: _Task) -> Graph:
    """A chart is not said to differ from a table that may have been misread."""
    graph = task.graph or judging.absent(task.wanted.plot)
    is_in_doubt = task.work.problems and {"data", "points"} & {*graph.faults}
    return (
        replace(judging.unchecked(task.wanted.plot, _IN_DOUBT), charts=graph.charts) if is_in_doubt else graph
    )
