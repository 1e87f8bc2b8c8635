"""Sheets sketched as text, and filled in with right work on simulated readings.

    == the name of a sketch
    -- Sheet name
    @ lagged_pipe trials=3 L=0.8m at_r1=T1..T4     the experiment, and how its rig differs
    Run | Voltage | < | T1..T3                      cells; < is merged leftwards and ^ upwards
    * # | {V} | {I*1000} | {T1..T3}                 a row for each trial, # being its number
    k | {k:} | {k.mean} | {k.2}                     every trial across; the average; one trial
    % {time} | {T5}                                 a row for each time; {T5@:} runs across
    % 9:20 | {time} | {T5@1}                        some of the times; the reading one row on
    @@ heat_exchanger_counter                       a second experiment in the same rows, as in {!LMTD}
    L = {L} m | {~Q.1}                              within text; ~ marks a copy, which need not be read
    ! decimal commas                                every number is text, with a comma for its point
    ! needs review                                  it is read rightly, but a person should check that

Numbers are in the declared unit unless arithmetic follows the name.
"""

import math
import re
from dataclasses import dataclass, field
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

from grader.errors import UnreadableError
from grader.marking.files import mark_submission, read_book
from grader.reading.grid import Book, Cell, Sheet, Span, address
from reference.engine import Setup, work_out
from reference.runs import expand
from reference.series import Series
from reference.solving import rig_values
from rubrics import load_course
from tests.simulation import measure

FOLDER = Path(__file__).parent / "layouts"
SLOT = re.compile(r"\{(~?)([A-Za-z]\w*)(?:\.(\d|mean))?(?:@(\d+))?(?:\[(\d)\])?([*+][^{}]*)?\}")
RANGE = re.compile(r"(\{~?)?([A-Za-z_ -]+?)(\d+)\.\.\2(\d+)(.*)")


class Truth(NamedTuple):
    cell: str
    experiment: str
    quantity: str
    value: float
    """As the engine holds it."""


class Run:
    """One experiment, measured and worked through."""

    def __init__(self, course, experiment, *settings):
        self.experiment = declared = course.experiments[experiment]
        given = dict(setting.split("=") for setting in settings)
        count = int(given.pop("trials", 2))
        taken = dict(pair.split("<") for pair in given.pop("take", "").split(",") if pair)
        members = {name: expand(given.pop(name)) for name in declared.groups if name in given}
        self.setup = Setup(
            declared, rig_values(declared, {k: v.replace(",", ", ") for k, v in given.items()}), members
        )
        noted = [measure(experiment, 1 + n, count) for n in range(count if declared.times else 1)]
        trials = [{**one.trials[0], **one.series} for one in noted] if declared.times else noted[0].trials
        self.trials = [
            self._work({**trial, **{new: {**trial, "jar": 1000}.get(old) for new, old in taken.items()}})
            for trial in trials
        ]

    def quantity(self, name):
        return self.experiment.quantities.get(name) or self.experiment.readings[name[0] + "1"]

    def _work(self, noted):
        wanted = {*self.experiment.readings, *(m for members in self.setup.members.values() for m in members)}
        readings = {
            name: Series(map(self.quantity(name).inside, value))
            if isinstance(value, list | tuple)
            else self.quantity(name).inside(value)
            for name, value in noted.items()
            if name in wanted and value is not None
        }
        return work_out(self.setup, readings).values


@dataclass
class Sketch:
    name: str
    lines: list[str]
    course: object = field(default_factory=load_course)
    error: float = 1.0
    """The factor by which every result is wrong."""
    truths: list[Truth] = field(default_factory=list)

    def book(self):
        self.truths, sheets, runs, second = [], [], {}, None
        for line in self.lines:
            if line.startswith("-- "):
                sheets.append((line[3:], []))
            elif line.startswith("! "):
                continue
            elif line.startswith("@@ "):
                second = Run(self.course, *line.split()[1:])
            elif line.startswith("@ "):
                experiment, *settings = line.split()[1:]
                run = runs[experiment] = runs.get(experiment) or Run(self.course, experiment, *settings)
            else:
                sheets[-1][1].extend(
                    [(text.replace("{!", "{"), second if "{!" in text else run) for text in row]
                    for row in _rows(line, run)
                )
        return Book(tuple(self._sheet(name, rows) for name, rows in sheets))

    def _sheet(self, name, rows):
        cells, anchors = {}, {}
        for row, texts in enumerate(rows, start=1):
            for column, (text, run) in enumerate(texts, start=1):
                if text in ("<", "^"):
                    before = (row, column - 1) if text == "<" else (row - 1, column)
                    anchors[row, column] = anchors.get(before, before)
                elif text:
                    cells[row, column] = Cell(self._filled(text, run, address(name, (row, column))))
        corners = {anchor: at for at, anchor in anchors.items()}
        return Sheet(name, cells, tuple(Span(*anchor, *corner) for anchor, corner in corners.items()))

    def _filled(self, text, run, cell):
        def number(slot):
            is_copy, name, trial, time, member, arithmetic = slot.groups()
            if trial == "mean":
                value = fmean(values[name] for values in run.trials)
            else:
                value = run.trials[int(trial or 1) - 1][name]
            value = value[int(time or member)] if isinstance(value, Series) else value
            value *= self.error if name in run.experiment.steps else 1
            if not is_copy:
                self.truths.append(Truth(cell, run.experiment.id, name, value))
            scale, shift = re.fullmatch(r"(?:\*([^+]+))?(?:\+(.+))?", arithmetic or "").groups()
            shown = f"{run.quantity(name).outside(value) * float(scale or 1) + float(shift or 0):.5g}"
            return shown.replace(".", ",") if "! decimal commas" in self.lines else shown

        filled = text if text.startswith("$") else SLOT.sub(number, text)
        return float(filled) if re.fullmatch(r"-?[\d.]+(e[-+]\d+)?", filled) else filled.replace("\\n", "\n")


def _rows(line, run):
    cells = [text for cell in line.lstrip("*%").split("|") for text in _across(cell.strip(), run)]
    if line.startswith("* "):
        for trial in range(1, len(run.trials) + 1):
            yield [
                re.sub(r"(\{~?\w+)(?=[*+}])", rf"\1.{trial}", cell).replace("#", str(trial)) for cell in cells
            ]
    elif line.startswith("%"):
        first, _, last = (cells.pop(0) if re.fullmatch(r"\d+:\d+", cells[0]) else "0:").partition(":")
        for index in range(int(first), int(last or len(run.trials[0]["time"]))):
            yield [
                re.sub(
                    r"(\{~?\w+(?:\.\d)?)(?:@(\d+))?(?=[*+}])",
                    lambda m, i=index: f"{m[1]}@{i + int(m[2] or 0)}",
                    cell,
                )
                for cell in cells
            ]
    else:
        yield cells


def _across(cell, run):
    if match := RANGE.fullmatch(cell):
        return [f"{match[1] or ''}{match[2]}{n}{match[5]}" for n in range(int(match[3]), int(match[4]) + 1)]
    if "@:}" in cell:
        return [cell.replace("@:", f"@{index}") for index in range(len(run.trials[0]["time"]))]
    if re.search(r"\{~?\w+:", cell):
        return [re.sub(r"(\{~?\w+):", rf"\1.{trial}", cell) for trial in range(1, len(run.trials) + 1)]
    return [cell]


def sketches(pattern="*.txt"):
    for path in sorted(FOLDER.glob(pattern)):
        for text in path.read_text(encoding="utf-8").split("\n== ")[1:]:
            name, *lines = text.rstrip().split("\n")
            yield Sketch(name, lines)


class Outcome(NamedTuple):
    unread: list[Truth]
    accused: list[str]
    problems: tuple[str, ...]


def outcome(sketch, book=None):
    """Every number in a sketch is right, so each must be found for what it is, and none called wrong."""
    try:
        submission = read_book(book or sketch.book(), "work.xlsx", sketch.course)
    except UnreadableError as error:
        return Outcome(sketch.truths, [], (error.reason,))
    result = mark_submission(submission, "work.xlsx", sketch.course)
    items = [(marked.id, item) for marked in result.experiments for item in marked.items]
    marked = {
        (item.cell, id, item.step) for id, item in items if item.verdict in ("correct", "carried", "wrong")
    }
    attempts = {attempt.experiment: attempt for attempt in submission.attempts}
    unread = [
        truth
        for truth in sketch.truths
        if truth[:3] not in marked and not _is_read(truth, attempts.get(truth.experiment), sketch.course)
    ]
    accused = [f"{item.cell} as {item.step}" for _, item in items if item.verdict == "wrong" and item.cell]
    return Outcome(unread, accused, result.problems)


def _is_read(truth, attempt, course):
    if attempt is None:
        return False
    experiment = course.experiments[truth.experiment]
    quantity = experiment.quantities.get(truth.quantity) or experiment.readings[truth.quantity[0] + "1"]
    entries = list(attempt.rig.get(truth.quantity, ()))
    # Which of a group's thermocouples a reading is taken for makes no difference.
    groups = [(*experiment.groups[name].members, *members) for name, members in attempt.groups.items()]
    for name in next((members for members in groups if truth.quantity in members), [truth.quantity]):
        for trial in attempt.trials:
            entries += [trial.readings.get(name), *trial.series.get(name, ())]
    return any(
        entry.cell == truth.cell
        and math.isclose(quantity.inside(entry.number, entry.unit), truth.value, rel_tol=1e-3, abs_tol=1e-9)
        for entry in filter(None, entries)
    )
