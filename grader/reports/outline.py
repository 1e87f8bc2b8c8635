"""What a report says about each experiment, before it is set as a page, a PDF or terminal text."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from grader.marking.findings import Finding, findings
from grader.marking.no_load import idle_steps
from grader.marking.solutions import solutions
from grader.reports import charts, wording
from grader.reports.working import Working, with_fits, work_averages, work_trial
from grader.results import ExperimentResult, Graph, Item, Result, Verdict
from reference.engine import BEYOND_THE_RIG, Setup, Solution
from reference.notation import listing, plain_symbol
from reference.plots import traces
from reference.series import GAP
from rubrics import Course, Rubric


@dataclass(frozen=True)
class Chart:
    plot: str
    title: str
    svg: str


class Value(NamedTuple):
    """A row of the table of values, as text."""

    symbol: str
    label: str
    note: str
    cell: str
    yours: str
    expected: str
    verdict: Verdict
    earned: str
    automatic: str
    """The points before a person changed them."""


@dataclass(frozen=True)
class Section:
    """One experiment's part of a report. Each part is worked out only if it is asked for."""

    marked: ExperimentResult
    rubric: Rubric | None
    """None if the course no longer has the experiment: its marks can still be shown."""

    @property
    def title(self) -> str:
        return self.marked.title or self.marked.id

    @cached_property
    def shows_answers(self) -> bool:
        return self.marked.feedback == "solution"

    @cached_property
    def symbols(self) -> tuple[str, ...]:
        return self.rubric.experiment.subscripted if self.rubric else ()

    @cached_property
    def findings(self) -> list[Finding]:
        return findings(self.marked)

    @cached_property
    def graphs(self) -> list[Graph]:
        """Those with nothing to fix. A picture is worth a word only where the rubric asks for a graph."""
        items = {plot: item for item in self.marked.items for plot in item.plots}
        return [
            graph
            for graph in self.marked.graphs
            if graph.status == "right" or (graph.status == "picture" and graph.plot in items)
            if graph.plot not in items or items[graph.plot].verdict in ("pending", "correct")
        ]

    @cached_property
    def samples(self) -> list[str]:
        """A word on each line of the sample calculation that needs one, and a count of the others."""
        samples = self.marked.samples
        said = [f"{one.cell}: “{one.text}” {one.message}" for one in samples if one.status != "agrees"]
        if count := len(samples) - len(said):
            lines = wording.counted(count, "other line" if said else "line")
            said.append(f"In {lines}, the numbers put in are yours and give what you wrote.")
        return said

    @cached_property
    def values(self) -> dict[int | None, list[Value]]:
        """The automatically marked items, by trial. Those that belong to no one trial come last."""
        grouped: dict[int | None, list[Value]] = {}
        for item in sorted(self.marked.items, key=lambda item: (item.trial is None, item.trial)):
            if not item.manual:
                grouped.setdefault(item.trial, []).append(self._value(item))
        return grouped

    def _value(self, item: Item) -> Value:
        cell = (item.cell or "").removeprefix(f"{self.sheet}!")
        yours = wording.submitted(item) or "–"
        expected = (wording.expected(item) or "–") if self.shows_answers else ""
        automatic = "" if item.automatic_points is None else wording.points(item.automatic_points)
        label, earned = item.label or item.step, wording.earned(item)
        return Value(item.symbol, label, item.note, cell, yours, expected, item.verdict, earned, automatic)

    @cached_property
    def sheet(self) -> str:
        """The sheet that holds every marked cell, if there is just one."""
        names = {item.cell.rpartition("!")[0] for item in self.marked.items if item.cell}
        return names.pop() if len(names) == 1 else ""

    @property
    def footnote(self) -> str:
        """What a reader of the table of values needs to know."""
        notes = [f"The cells are on the sheet “{self.sheet}”."] if self.sheet else []
        if any(item.verdict == "carried" for item in self.marked.items):
            notes.append(wording.CARRIED)
        if self.shows_answers and (own := self._by_other_methods()):
            notes.append(
                f"You found {listing(own)} by another accepted method, which the worked solution follows. "
                "The expected values follow the usual one."
            )
        if not self.shows_answers:
            notes.append("This check does not show the expected values.")
        return " ".join(notes)

    def _by_other_methods(self) -> list[str]:
        steps = self.rubric.experiment.steps if self.rubric else {}
        return [plain_symbol(step.symbol) for name, step in steps.items() if name in self.marked.methods]

    @cached_property
    def remarks(self) -> list[str]:
        """With any constant from the sheet that the marking's own remarks have not already named."""
        remarks = self.marked.remarks
        cells = {stated: stated.partition(" (")[2][:-1] for stated in self.marked.rig_from_sheet}
        unsaid = [stated for stated, cell in cells.items() if not any(f"{cell} " in said for said in remarks)]
        return [*(f"{stated} was taken from your sheet." for stated in unsaid), *remarks]

    @cached_property
    def manual(self) -> list[Item]:
        return [item for item in self.marked.items if item.manual]

    @property
    def comments(self) -> list[str]:
        """What a person wrote to the student, each comment once, unless a finding gives it as its advice."""
        advised = [finding.items[0] for finding in self.findings if finding.items[0].manual]
        said = _once_each((item.comment, item) for item in self.marked.items if item not in advised)
        return [self.marked.comment, *said] if self.marked.comment else said

    @property
    def notes(self) -> list[str]:
        """The items' notes that no finding gives."""
        said = {finding.message for finding in self.findings}
        return _once_each((item.note, item) for item in self.marked.items if item.note not in said)

    @cached_property
    def uncertainties(self) -> list[tuple[str, int, str, str]]:
        """The symbol, the trial, the value with its margin, and the reading that matters most."""
        known = self.rubric.experiment.quantities if self.rubric else {}
        return [
            (
                known[found.step].symbol if found.step in known else found.step,
                found.trial,
                wording.spread(found),
                found.dominant,
            )
            for found in (self.marked.uncertainties if self.shows_answers else ())
        ]

    @cached_property
    def mistakes(self) -> Mapping[tuple[str, int | None], Item]:
        """By step and trial."""
        return {(item.step, item.trial): item for item in self.marked.items if item.verdict == "wrong"}

    def workings(self, every_trial: bool = False) -> list[Working]:
        """The first trial under load in full, the mistaken steps of any other, and then the averages.

        `every_trial` is for the instructor, who is also told how good each fitted line is.
        """
        if not (self.rubric and self.shows_answers and self._solutions):
            return []
        steps, items = self.rubric.experiment.steps, self.marked.items
        setup = Setup(self.rubric.experiment, members=self.marked.groups)
        asked = {name for name, step in steps.items() if step.asked or step.final}
        asked |= {item.step for item in items if item.step in steps and not steps[item.step].series}
        asked -= self._beyond_the_rig
        worked: list[Working | None] = []
        has_one_in_full = False
        idle = idle_steps(setup, list(self._solutions.values()))
        for (trial, solution), at_no_load in zip(self._solutions.items(), idle, strict=True):
            verdicts = {item.step: item.verdict for item in items if item.trial == trial}
            amiss = {name for name, verdict in verdicts.items() if verdict in ("wrong", "missing")}
            if every_trial:
                elsewhere = {name for name, first in self._worked_under.items() if first != trial}
                wanted = ((asked - at_no_load) | amiss) - elsewhere
                worked.append(with_fits(work_trial(setup, trial, solution, wanted), solution))
            elif not (has_one_in_full or at_no_load):
                has_one_in_full = True
                worked.append(work_trial(setup, trial, solution, asked | amiss))
            elif amiss:
                right = {name for name, verdict in verdicts.items() if verdict == "correct"}
                worked.append(work_trial(setup, trial, solution, amiss, settled=right))
        averaged = {item.step for item in items if item.trial is None}
        averaged |= {name for name, step in steps.items() if step.average}
        worked.append(work_averages(setup, self._solutions, averaged))
        return [working for working in worked if working and working.lines]

    @cached_property
    def _worked_under(self) -> dict[str, int]:
        """A value for all the trials, such as a graph's slope, is worked under the first that gives it."""
        steps = self.rubric.experiment.steps if self.rubric else {}
        first = {}
        for name in (name for name, step in steps.items() if step.once):
            values = {n: one.values[name] for n, one in self._solutions.items() if name in one.values}
            if len(set(values.values())) == 1:
                first[name] = min(values)
        return first

    @cached_property
    def charts(self) -> list[Chart]:
        if not self.rubric:
            return []
        experiment = self.rubric.experiment
        # A line through h₁ to h₇ is still drawn on a rig that stops at h₅.
        lacking = dict.fromkeys(self._beyond_the_rig, GAP)
        values = {trial: lacking | solution.values for trial, solution in self._solutions.items()}
        drawn = []
        for plot in experiment.plots:
            allowed = [t for t in traces(experiment, plot, values) if t.measured or self.shows_answers]
            if svg := charts.draw(plot, allowed):
                drawn.append(Chart(plot.id, plot.title, svg))
        return drawn

    @cached_property
    def _beyond_the_rig(self) -> set[str]:
        gaps = (solution.gaps.items() for solution in self._solutions.values())
        return {name for name, gap in next(gaps, ()) if gap == BEYOND_THE_RIG}

    @cached_property
    def _solutions(self) -> dict[int, Solution]:
        return solutions(self.marked, self.rubric) if self.rubric else {}


def _once_each(said: Iterable[tuple[str, Item]]) -> list[str]:
    about: dict[tuple[str, str], list[Item]] = {}
    for text, item in said:
        if text:
            about.setdefault((text, item.step), []).append(item)
    return [f"{wording.subject(items)}: {text}" for (text, _), items in about.items()]


def sections(result: Result, course: Course) -> list[Section]:
    return [Section(marked, course.rubrics.get(marked.id)) for marked in result.experiments]


def placements(result: Result, course: Course) -> list[tuple[str, str, str, str]]:
    """How the sheet was read: the cells, their heading, what they were taken for and why. Unused first."""
    return [
        (
            one.cells,
            " ".join(one.heading.split()),
            _meaning(course, one.experiment, one.read_as, one.unit),
            one.why,
        )
        for one in sorted(result.layout, key=lambda placed: placed.read_as is not None)
    ]


def _meaning(course: Course, experiment: str | None, read_as: str | None, unit: str) -> str:
    if not read_as:
        return "not used"
    declared = course.experiments.get(experiment or "")
    quantity = declared.quantities.get(read_as) if declared else None
    meaning = f"{read_as}, {quantity.label}" if quantity else read_as
    return f"{meaning}, in {unit}" if unit else meaning
