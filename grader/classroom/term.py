"""Adding several weeks' runs into a term total."""

import os
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, fields
from pathlib import Path
from statistics import median_high

import pandas as pd

from grader.classroom.decisions.tallying import counted
from grader.classroom.folder import ResultsFolder
from grader.classroom.people.matching import spellings, squashed
from grader.classroom.publishing.workbooks import Tab, Value, workbook_bytes
from grader.classroom.records import Entry, Manifest
from grader.classroom.tables import csv_bytes
from grader.errors import GraderError
from grader.saving import save

_TOTALS = ("total", "out_of", "percent", "not_handed_in", "needs_a_person")


@dataclass(frozen=True)
class _Week:
    """One student's part in one run."""

    run: str
    student: str
    name: str
    score: float | None
    out_of: float | None
    waits: bool


def term_total(folders: Iterable[str | os.PathLike[str]], out: str | os.PathLike[str]) -> pd.DataFrame:
    """Add up the results folders, write the table to `out` (.xlsx or .csv), and give it.

    A run with nothing handed in counts as 0 of its usual points. While any of a student's work needs a
    person, their total is blank.
    """
    path, paths = Path(out), list(dict.fromkeys(Path(folder).resolve() for folder in folders))
    if path.suffix.lower() not in (".xlsx", ".csv"):
        raise GraderError(f"{path} should end in .xlsx or .csv.")
    if not paths:
        raise GraderError("Name at least one results folder.")
    runs = {}
    for name, folder in zip(_run_names(paths), map(ResultsFolder, paths), strict=True):
        folder.refresh()
        runs[name] = folder.manifest
    listed = _listed_ids(runs.values())
    ids = _ids_by_name(runs.values())
    weeks = [week for name, run in runs.items() for week in _weeks(name, run, ids, listed)]
    table = _table(weeks + _never_seen(runs, weeks), list(runs))
    rows: list[Sequence[Value]] = [list(table.columns)]
    rows += [[None if pd.isna(value) else value for value in row] for row in table.itertuples(index=False)]
    save(path, csv_bytes(rows) if path.suffix.lower() == ".csv" else workbook_bytes([Tab("Term", rows)]))
    return table


def _run_names(paths: Sequence[Path]) -> list[str]:
    """The shortest ends of the paths that tell them apart, and from the table's own columns."""
    for depth in range(1, max(len(path.parts) for path in paths)):
        names = ["/".join(path.parts[-depth:]) for path in paths]
        if len(set(names) - {"student", "name", *_TOTALS}) == len(paths):
            return names
    return [str(path) for path in paths]


def _listed_ids(runs: Iterable[Manifest]) -> dict[str, str]:
    """The roster's id for each of Brightspace's own, which no lecturer has seen and no other week may use."""
    return {
        entry.hand_in.id: entry.roster_ids[0]
        for run in runs
        for entry in run.entries
        if entry.hand_in.platform == "brightspace" and len(entry.roster_ids) == 1
    }


def _ids_by_name(runs: Iterable[Manifest]) -> dict[str, str]:
    """A run from Moodle without a roster knows only names. Another run may have their ids."""
    found: dict[str, set[str]] = defaultdict(set)
    for person in (person for run in runs for entry in run.entries for person in entry.people if person.id):
        found[squashed(person.name)].add(person.id)
    return {name: min(ids) for name, ids in found.items() if len(ids) == 1}


def _weeks(run: str, manifest: Manifest, ids: dict[str, str], listed: dict[str, str]) -> Iterator[_Week]:
    work_of: dict[str, list[Entry]] = defaultdict(list)
    names: dict[str, str] = {}
    for entry in manifest.entries:
        for person in entry.people if entry.final.outcomes or entry.needs else ():
            id = person.id or ids.get(squashed(person.name), person.name)
            if entry.hand_in.platform == "brightspace" and len(entry.roster_ids) <= 1:
                id = entry.roster_ids[0] if entry.roster_ids else listed.get(id, id)
            work_of[id].append(entry)
            names[id] = person.name
    for id, own in work_of.items():
        works = [outcome for _, outcome in counted(own)]
        namesakes = len({entry.hand_in.id for entry in own}) > 1
        waits = namesakes or any(entry.needs for entry in own)
        score, out_of = sum(work.score for work in works), sum(work.out_of for work in works)
        yield _Week(run, id, names[id], None if waits else score, None if waits else out_of, waits)


def _never_seen(runs: dict[str, Manifest], weeks: Sequence[_Week]) -> list[_Week]:
    """Students on a roster who handed in nothing all term. A roster's ids may not be the downloads'."""
    ids = {week.student for week in weeks}
    # Where the rosters' ids are the table's, a student who was seen does not stand for their namesake.
    entries = [entry for run in runs.values() for entry in run.entries if entry.hand_in.platform != "moodle"]
    listed = {id for entry in entries for id in entry.roster_ids}
    names = {squashed(week.name) for week in weeks if week.student not in listed} - {""}
    absent = {
        squashed(student.name) or student.id: _Week(run, student.id, student.name, None, None, waits=False)
        for run, manifest in runs.items()
        for student in manifest.missing
        if student.id not in ids and not spellings(student.name) & names
    }
    return list({week.student: week for week in absent.values()}.values())


def _table(weeks: list[_Week], runs: list[str]) -> pd.DataFrame:
    frame = pd.DataFrame(weeks, columns=[field.name for field in fields(_Week)]).astype(
        {"score": float, "out_of": float}
    )

    def by_run(column: str) -> pd.DataFrame:
        return frame.pivot(index="student", columns="run", values=column).reindex(columns=runs)

    scores, worth, waits = by_run("score"), by_run("out_of"), by_run("waits").eq(True)
    usual = {run: median_high(worth[run].dropna().tolist() or [0.0]) for run in runs}
    table = scores.round(2)
    table.insert(0, "name", frame.groupby("student")["name"].last())
    table["total"] = scores.sum(axis=1).mask(waits.any(axis=1)).round(2)
    table["out_of"] = worth.fillna(usual).sum(axis=1).round(2)
    table["percent"] = (100 * table["total"] / table["out_of"].where(table["out_of"] > 0)).round(1)
    for column, flags in (("not_handed_in", scores.isna() & ~waits), ("needs_a_person", waits)):
        table[column] = ["; ".join(flags.columns[row]) for row in flags.to_numpy()]
    return table.rename_axis(columns=None).reset_index()
