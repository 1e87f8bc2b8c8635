"""Adding several runs up into a term, as a table or a page."""

import os
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

import pandas as pd

from grader.classroom.folder import ResultsFolder
from grader.classroom.publishing.health import health, outcomes_of
from grader.classroom.publishing.workbooks import Tab, Value, workbook_bytes
from grader.classroom.runs import in_time_order, run_names
from grader.classroom.tables import csv_bytes
from grader.classroom.term import tables
from grader.classroom.term.students import names_of, parts_of
from grader.errors import GraderError
from grader.reports import environment
from grader.saving import save
from rubrics import Course, load_course

AnyPath = str | os.PathLike[str]
By = Literal["week", "experiment"]


@dataclass(frozen=True)
class Term:
    table: pd.DataFrame
    notices: Sequence[str]
    """Repeats that the table counts twice, and faults of the rigs."""

    @property
    def rows(self) -> list[Sequence[Value]]:
        """The headings, and then each student, with None for a blank."""
        body = self.table.itertuples(index=False)
        return [
            list(self.table.columns),
            *([None if pd.isna(each) else each for each in row] for row in body),
        ]

    def as_file(self, suffix: str) -> bytes:
        if suffix == ".html":
            return environment("grader.classroom").get_template("term.html").render(term=self).encode()
        if suffix == ".csv":
            return csv_bytes(self.rows)
        notes = [Tab("Notes", [["note"], *([notice] for notice in self.notices)])] if self.notices else []
        return workbook_bytes([Tab("Term", self.rows), *notes])


def term_total(
    folders: Iterable[AnyPath], out: AnyPath, *, by: By = "week", rubrics: AnyPath | None = None
) -> pd.DataFrame:
    """Add up the results folders, write the table to `out` (.xlsx, .csv or .html), and give it.

    Name the folders oldest first. `by` week there is a column for each; `by` experiment there is one for each
    experiment, which counts once. The course's rule for that, and its experiments, are those of `rubrics`, by
    default of the last folder. What was not handed in counts as 0. While a student's work needs a person,
    their total is blank. `attrs["notices"]` of the table holds any warnings. The folders are only read.
    """
    path = Path(out)
    if path.suffix.lower() not in (".xlsx", ".csv", ".html"):
        raise GraderError(f"{path} should end in .xlsx, .csv or .html.")
    term = term_of(list(map(Path, folders)), by, load_course(rubrics) if rubrics else None)
    save(path, term.as_file(path.suffix.lower()))
    term.table.attrs["notices"] = list(term.notices)
    return term.table


def term_of(folders: Sequence[Path], by: By, course: Course | None = None) -> Term:
    if by not in ("week", "experiment"):
        raise GraderError("A term is added up by week or by experiment.")
    if not folders:
        raise GraderError("Name at least one results folder.")
    paths = list(dict.fromkeys(folder.resolve() for folder in folders))
    called = dict(zip(paths, run_names(paths, tables.OWN_COLUMNS), strict=True))
    runs = {called[path]: ResultsFolder(path).ledger for path in in_time_order(paths)}
    own = [ledger.course for ledger in runs.values() if ledger.manifest.rubrics]
    course = course or (own[-1] if own else load_course())
    parts = list(parts_of(runs))
    names, tries = names_of(runs, parts), tables.tries_in(parts, course)
    notices = health({run: outcomes_of(ledger) for run, ledger in runs.items()}, course)
    if by == "experiment":
        return Term(tables.by_experiment(parts, names, course, tries), notices)
    if repeats := [(key, found) for key, found in tries.items() if len(found) > 1]:
        (student, experiment), found = repeats[0]
        more = f", and the column `repeats` has {len(repeats) - 1} more" * (len(repeats) > 1)
        notices.insert(
            0,
            f"A repeat is counted twice: {student} handed in {experiment} in {found[0].part.run} and "
            f"{found[1].part.run}{more}. Add up by experiment (--by experiment) to count each once.",
        )
    return Term(tables.by_week(parts, names, list(called.values()), tries), notices)
