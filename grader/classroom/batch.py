"""`grade`. This module imports little, so that the workers start up while this process does."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from datetime import datetime
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from grader.classroom.order import Order
from grader.classroom.workers import Workers

if TYPE_CHECKING:
    from grader.results import Result, Student

AnyPath = str | os.PathLike[str]


@dataclass(frozen=True, kw_only=True)
class Graded:
    """What a run of `grade` came to."""

    folder: Path
    count: int
    """The lines of results.jsonl."""
    waiting: dict[str, tuple[str, ...]] = field(default_factory=dict)
    """What a person has to settle, by the name of each hand-in's report."""
    to_mark: tuple[str, ...] = ()
    """Those of `waiting` that only have manual items to mark."""
    missing: tuple[Student, ...] = ()
    """On the roster, with nothing handed in."""
    notices: tuple[str, ...] = ()
    """Doubts about the rubric's rig, overrides that did not fit, files left out, and failed reports."""
    moved: tuple[str, ...] = ()
    """A line for each mark that differs from the last run into this folder."""

    @property
    def results(self) -> list[Result]:
        """Every result, read from results.jsonl."""
        from grader.classroom.publishing.files import RESULTS
        from grader.results import Result

        with (self.folder / RESULTS).open("rb") as lines:
            return [Result.from_json(line) for line in lines]


def grade(
    paths: AnyPath | Iterable[AnyPath],
    out: AnyPath,
    *,
    rubrics: AnyPath | None = None,
    experiment: str | None = None,
    roster: AnyPath | None = None,
    due: datetime | None = None,
    compare: AnyPath | Iterable[AnyPath] = (),
    jobs: int | None = None,
    reports: bool = True,
    progress: Callable[[str, int, int], None] | None = None,
) -> Graded:
    """Grade files, folders and zips, and write the results into the folder `out`.

    `roster` is a class list or a platform's exported gradebook. Work that its platform dates after `due` is
    noted as late. `compare` names earlier results folders, in which to look for the same readings. `jobs` is
    the number of processes, by default one for each core. `progress` is called with a stage's name, how many
    of its files are done, and how many it has. Work that an earlier run into `out` has marked is not marked
    again, unless something that its marks depend on has changed.

    A file that cannot be graded is listed with the reason. Only a wrong call raises: GraderError, or
    DeclarationError for a mistake in a rubric.
    """
    order = Order(
        inputs=_paths(paths),
        folder=Path(out),
        rubrics=Path(rubrics) if rubrics else None,
        experiment=experiment,
        roster=Path(roster) if roster else None,
        due=due.replace(tzinfo=None) if due else None,
        jobs=jobs,
        reports=reports,
        compare=_paths(compare),
    )
    # More are added once it is known how many files there are to mark. A regrade may have few.
    count = 1 if (order.folder / "record").exists() else min(jobs or os.cpu_count() or 1, 2)
    with Workers(count, prepare=partial(_prepare, order.rubrics)) as workers:
        from grader.classroom.grading import grade_class, notices

        ledger, published = grade_class(order, workers, progress)
    return Graded(
        folder=order.folder,
        count=len(ledger.counted),
        waiting={entry.key: entry.needs for entry in ledger.entries if entry.holds},
        to_mark=tuple(entry.key for entry in ledger.entries if entry.is_routine),
        missing=tuple(ledger.missing),
        notices=tuple(notices(ledger, published)),
        moved=tuple(map(str, published.moved)),
    )


def _paths(given: AnyPath | Iterable[AnyPath]) -> tuple[Path, ...]:
    return tuple(map(Path, [given] if isinstance(given, str | os.PathLike) else given))


def _prepare(rubrics: Path | None) -> None:
    from grader.classroom.tasks import prepare

    prepare(rubrics)
