"""What the bench form says back: whether the readings make sense, and a verdict beside each result."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import pairwise

from grader.marking.findings import Finding
from grader.marking.no_load import idle_steps
from grader.marking.odd_readings import odd_readings, odd_thermocouple
from grader.marking.solutions import solutions
from grader.reading.submission import Attempt, Entry, Trial
from grader.reports import wording
from grader.reports.outline import Section
from grader.results import ExperimentResult, Item, Result, Verdict
from grader.web.selfcheck.bench import Bench, Box, TrialBoxes
from reference.formulas import NO_VALUE
from reference.notation import figures, plain_symbol, with_unit
from reference.series import Series


@dataclass(frozen=True, kw_only=True)
class Advice:
    summary: str
    doubts: tuple[str, ...] = ()
    """Readings that are unusual or impossible."""
    usual: dict[str, str] = field(default_factory=dict)
    """By box, what is unusual about its reading."""
    verdicts: dict[str, Verdict] = field(default_factory=dict)
    """By box."""
    findings: tuple[Finding, ...] = ()
    losses: tuple[str, ...] = ()
    """Why the score is short, apart from the findings and the results that have not been typed yet."""
    section: Section | None = None
    problems: tuple[str, ...] = ()
    """Why the workbook would need a person. Left unsaid while there are only readings."""


def advise(bench: Bench, result: Result | None) -> Advice:
    """`result` is the disclosed marking of the form, if there was anything to mark."""
    usual, doubts = {}, []
    for trial in bench.trials:
        for box in trial.boxes:
            if span := _usual_range(bench, box):
                usual[box.name] = f"Usually {span}"
                symbol = plain_symbol(box.row.symbol)
                doubts.append(f"Trial {trial.number}: {symbol} is {box.text}, but it is usually {span}.")
    marked = next(iter(result.experiments), None) if result else None
    section = Section(marked, bench.rubric) if marked else None
    # At the bench, a value that has not been typed yet is no fault.
    findings = [f for f in section.findings if f.verdict == "wrong"] if section else []
    doubts += _impossible(bench, marked) if marked else ()
    # The first reason for each box stands. The remarks or the problems say more of it.
    odd = {box: why for box, why in reversed(list(_odd_boxes(bench, marked))) if box not in usual}
    usual |= odd
    return Advice(
        summary=_summary(bench, marked, len(doubts) + len(odd), len(findings)),
        doubts=tuple(doubts),
        usual=usual,
        verdicts=dict(_verdicts(bench, marked)) if marked else {},
        findings=tuple(findings),
        losses=tuple(_losses(bench, marked)) if marked else (),
        section=section,
        problems=result.problems if result and bench.has_results else (),
    )


def _usual_range(bench: Bench, box: Box) -> str:
    """Empty unless the box holds a reading outside it."""
    reading = bench.rubric.experiment.readings.get(box.row.id)
    if not (reading and reading.usual and isinstance(box.value, float)):
        return ""
    low, high = (round(reading.outside(end), 9) for end in reading.usual)
    return "" if low <= box.value <= high else f"{figures(low)} to {with_unit(high, reading.unit.text)}"


def _impossible(bench: Bench, marked: ExperimentResult) -> Iterator[str]:
    solved = solutions(marked, bench.rubric)
    idle_in_each = idle_steps(bench.rubric.setup, list(solved.values()))
    for (trial, solution), idle in zip(solved.items(), idle_in_each, strict=True):
        reasons = [gap.impossible for name, gap in solution.gaps.items() if name not in idle]
        yield from (f"Trial {trial}: {reason}" for reason in dict.fromkeys(reasons) if reason)


def _odd_boxes(bench: Bench, marked: ExperimentResult | None) -> Iterator[tuple[str, str]]:
    """Each box to look at again, with the reason."""
    for trial in bench.started:
        yield from _out_of_line(bench, trial)
        yield from _remarked_on(bench, trial)
    if marked:
        yield from ((box, "Far from its neighbours") for box in _odd_thermocouples(bench, marked))
    experiment = bench.rubric.experiment
    typed = (box.row.id for trial in bench.trials for box in trial.results if box.value is not None)
    behind = {name for step in typed for name in experiment.sources(step)}
    for box in (box for boxes in bench.rig for box in boxes if not box.text and box.row.id in behind):
        if experiment.rig[box.row.id].assumed_within:
            yield box.name, "Your results rest on this. Please give it."


def _out_of_line(bench: Bench, trial: TrialBoxes) -> Iterator[tuple[str, str]]:
    """In a series: a reading that leaps, and a time that is not between those round it."""
    columns = {
        column[0].row.id: tuple(Entry(box.name, box.value) for box in column if isinstance(box.value, float))
        for column in trial.series
    }
    attempt = Attempt(bench.rubric.experiment.id, (Trial(trial.number, series=columns),))
    yield from (
        (odd.cell, "Far from the readings round it") for odd in odd_readings(attempt, bench.rubric.setup)
    )
    times = [(entry.cell, entry.number or 0.0) for entry in columns.get("time", ())]
    for place, ((first, early), (second, late)) in enumerate(pairwise(times)):
        if late <= early:
            is_first_odd = late < early and (not place or times[place - 1][1] < late)
            yield first if is_first_odd else second, "Out of order"


def _remarked_on(bench: Bench, trial: TrialBoxes) -> Iterator[tuple[str, str]]:
    """The readings in a remark's test, such as Tho > Thi, that holds of the readings alone."""
    readings = bench.rubric.experiment.readings
    boxes = {box.row.id: box for box in trial.readings if box.row.id in readings}
    values = {id: readings[id].inside(b.value) for id, b in boxes.items() if isinstance(b.value, float)}
    for name, remark in bench.rubric.experiment.remarks.items():
        marks = bench.rubric.settings.remarks.get(name)
        if not remark.when or (marks and not marks.show):
            continue
        for test in remark.when.args if remark.when.op == "or" else [remark.when]:
            with suppress(KeyError, *NO_VALUE):
                if test.evaluate(values):
                    yield from ((boxes[id].name, "Check this: see the remarks") for id in test.names)


def _odd_thermocouples(bench: Bench, marked: ExperimentResult) -> Iterator[str]:
    """The boxes that the remarks call far from their neighbours."""
    solved = solutions(marked, bench.rubric)
    for trial in (trial for trial in bench.trials if trial.number in solved):
        for name, members in {**bench.rubric.setup.groups, **marked.groups}.items():
            group, readings = bench.rubric.experiment.groups[name], solved[trial.number].values.get(name)
            if isinstance(readings, Series) and (said := odd_thermocouple(group, members, readings)):
                yield from (box.name for box in trial.readings if box.row.id == said.reading)


def _verdicts(bench: Bench, marked: ExperimentResult) -> Iterator[tuple[str, Verdict]]:
    judged = {(item.step, item.trial): item.verdict for item in marked.items if item.submitted is not None}
    places: list[tuple[Box, int | None]] = [(box, None) for box in bench.averages]
    places += [(box, trial.number) for trial in bench.trials for box in trial.results]
    for box, trial in places:
        if box.value is not None and (verdict := judged.get((box.row.id, trial))):
            yield box.name, verdict


def _losses(bench: Bench, marked: ExperimentResult) -> Iterator[str]:
    """Why right values, or a table of readings, lost points: each reason once, with what it cost."""
    by_reason: dict[tuple[str, str], list[Item]] = {}
    for item in marked.items:
        is_short_table = item.verdict == "missing" and not item.symbol
        if (
            item.note
            and item.points < item.out_of
            and (is_short_table or item.verdict in ("correct", "carried"))
        ):
            by_reason.setdefault((item.step, item.note), []).append(item)
    for (_, note), items in by_reason.items():
        cost = wording.counted(sum(item.out_of - item.points for item in items), "point")
        yield f"{wording.subject(items)} ({cost}): {note}"


def _summary(bench: Bench, marked: ExperimentResult | None, doubts: int, findings: int) -> str:
    counts = (
        (len(bench.faults), "number", "retype"),
        (doubts, "reading", "check"),
        (findings, "result", "fix"),
    )
    parts = [f"{wording.counted(count, noun)} to {verb}." for count, noun, verb in counts if count]
    if not bench.started:
        return " ".join(parts) or "Type your readings."
    if marked and marked.remarks:
        parts.append(f"{wording.counted(len(marked.remarks), 'remark')}.")
    if marked and (bench.has_results or marked.score):
        parts.append(f"{wording.score(marked)} so far.")
    return " ".join(parts) or "No reading looks unusual."
