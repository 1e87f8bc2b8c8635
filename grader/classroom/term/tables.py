"""The term's marks as a table, with a column for each week or for each experiment.

A mark in these is after any penalty for late work.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime
from statistics import median_high
from typing import NamedTuple

import pandas as pd

from grader.classroom.ledger.accounts import Mark
from grader.classroom.ledger.decisions import worth
from grader.classroom.overrides import EXEMPT
from grader.classroom.term.students import Part
from rubrics import Course

OWN_COLUMNS = (
    "student", "name", "total", "out_of", "percent", "late_penalty", "exempt", "repeats",
    "not_handed_in", "needs_a_person",
)  # fmt: skip


class Cell(NamedTuple):
    student: str
    column: str
    score: float | None = None
    out_of: float | None = None
    penalty: float = 0.0
    waits: bool = False
    is_exempt: bool = False


class Try(NamedTuple):
    part: Part
    mark: Mark

    @property
    def waits(self) -> bool:
        return bool(self.mark.holds or self.part.has_namesake)

    @property
    def share(self) -> float:
        return (self.mark.score - self.mark.penalty) / (self.mark.out_of or 1)

    @property
    def submitted(self) -> datetime | None:
        return self.mark.entry.hand_in.submitted if self.mark.entry else None


Tries = dict[tuple[str, str], list[Try]]
"""By student and experiment, the oldest first."""


def tries_in(parts: Sequence[Part], course: Course) -> Tries:
    tries: Tries = defaultdict(list)
    for part in parts:
        for name, mark in part.account.marks.items():
            tries[part.student, _column(name, course)].append(Try(part, mark))
    for found in tries.values():
        if all(each.submitted for each in found):
            found.sort(key=lambda each: each.submitted or datetime.min)
    return tries


def by_week(
    parts: Sequence[Part], names: Mapping[str, str], runs: Sequence[str], tries: Tries
) -> pd.DataFrame:
    """A run with nothing handed in counts as 0 of its usual points."""
    table = _table(list(map(_week, parts)), names, dict.fromkeys(runs, 0.0), "not_handed_in")
    repeats = _listed({key: len(found) > 1 for key, found in tries.items()})
    if repeats:
        table.insert(len(table.columns) - 2, "repeats", [repeats.get(id, "") for id in names])
    return table


def by_experiment(
    parts: Sequence[Part], names: Mapping[str, str], course: Course, tries: Tries
) -> pd.DataFrame:
    """The course's experiments are those that it offers. If it lists none, they are those that anyone did."""
    exempt = [
        (part.student, _column(name, course))
        for part in parts
        for name, status in part.account.excused.items()
        if status == EXEMPT
    ]
    cells = {key: Cell(*key, is_exempt=True) for key in exempt}
    cells |= {key: _counted(key, found, course) for key, found in tries.items()}
    done = {name for _, name in cells} | {_column(n, course) for part in parts for n in part.account.excused}
    listed = [_column(name, course) for name in next(iter(course.rubrics.values())).settings.offered]
    wanted = listed or [name for name in course.experiments if name in done]
    points = {name: worth(course.rubrics[name]) if name in course.rubrics else 0.0 for name in wanted}
    extra = sorted(done - set(wanted))
    table = _table(list(cells.values()), names, points | dict.fromkeys(extra, 0.0), "owes", optional=extra)
    # A file that could not be read may be any of the experiments.
    unread = _listed({(part.student, part.run): any(_unplaced(part)) for part in parts})
    waiting = pd.Series([unread.get(id, "") for id in names], dtype=str)
    table["needs_a_person"] = [
        "; ".join(filter(None, each)) for each in zip(table["needs_a_person"], waiting, strict=True)
    ]
    table[["total", "percent"]] = table[["total", "percent"]].mask(waiting != "")
    table.insert(list(table.columns).index("total") + 1, "owes", table.pop("owes"))
    return table


def _column(experiment: str, course: Course) -> str:
    """Two copies of a rig are one experiment."""
    return course.original(experiment) if experiment in course.experiments else experiment


def _week(part: Part) -> Cell:
    account = part.account
    if account.holds or part.has_namesake:
        return Cell(part.student, part.run, waits=True)
    if not account.marks:
        return Cell(part.student, part.run, is_exempt=set(account.excused.values()) == {EXEMPT})
    return Cell(part.student, part.run, account.after_penalty, account.out_of, account.penalty)


def _counted(key: tuple[str, str], tries: Sequence[Try], course: Course) -> Cell:
    rule = course.rubrics[key[1]].settings.repeats if key[1] in course.rubrics else "latest"
    in_play = {"latest": tries[-1:], "first": tries[:1], "best": tries}[rule]
    if any(each.waits for each in in_play):
        return Cell(*key, waits=True)
    mark = max(in_play, key=lambda each: each.share).mark
    return Cell(*key, mark.score - mark.penalty, mark.out_of, mark.penalty)


def _unplaced(part: Part) -> Iterator[bool]:
    """For each reason why the student's work waits, whether it is about no experiment that has a mark."""
    placed = {hold for mark in part.account.marks.values() for hold in mark.holds}
    return (hold not in placed for hold in part.account.holds)


def _listed(flags: Mapping[tuple[str, str], bool]) -> dict[str, str]:
    """By student, the names for which a flag is set."""
    found: dict[str, list[str]] = defaultdict(list)
    for student, name in filter(flags.get, flags):
        found[student].append(name)
    return {student: "; ".join(names) for student, names in found.items()}


def _table(
    cells: Sequence[Cell],
    names: Mapping[str, str],
    points: Mapping[str, float],
    lacking: str,
    optional: Sequence[str] = (),
) -> pd.DataFrame:
    """`points` has each column, with its worth if nobody's mark shows that. `lacking` heads what is owed."""
    frame = pd.DataFrame(cells, columns=Cell._fields).astype(
        {"score": float, "out_of": float, "penalty": float}
    )

    def spread(field: str) -> pd.DataFrame:
        wide = frame.pivot(index="student", columns="column", values=field)
        return wide.reindex(index=pd.Index(list(names), name="student"), columns=list(points))

    scores, most, penalties = spread("score"), spread("out_of"), spread("penalty").sum(axis=1)
    waits, exempt = spread("waits").eq(True), spread("is_exempt").eq(True)
    owed = scores.isna() & ~waits & ~exempt
    owed[list(optional)] = False
    usual = {name: median_high(most[name].dropna().tolist() or [points[name]]) for name in points}
    table = scores.round(2)
    table.insert(0, "name", pd.Series(names, dtype=object))
    table["total"] = scores.sum(axis=1).mask(waits.any(axis=1)).round(2)
    table["out_of"] = most.fillna(usual).where(scores.notna() | owed | waits).sum(axis=1).round(2)
    table["percent"] = (100 * table["total"] / table["out_of"].where(table["out_of"] > 0)).round(1)
    if penalties.any():
        table["late_penalty"] = penalties.round(2)
    for column, flags in (("exempt", exempt), (lacking, owed), ("needs_a_person", waits)):
        if column != "exempt" or flags.any(axis=None):
            table[column] = ["; ".join(flags.columns[row]) for row in flags.to_numpy(dtype=bool)]
    return table.rename_axis(columns=None).reset_index()
