"""Adding several weeks' runs into a term total."""

import os
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, fields
from pathlib import Path
from statistics import median_high

import pandas as pd

from grader.classroom.folder import ResultsFolder
from grader.classroom.ledger.accounts import Account
from grader.classroom.ledger.book import Ledger
from grader.classroom.ledger.entries import Entry
from grader.classroom.people.matching import spellings, squashed
from grader.classroom.publishing.workbooks import Tab, Value, workbook_bytes
from grader.classroom.tables import csv_bytes
from grader.errors import GraderError
from grader.results import Student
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
    person, their total is blank. The folders are only read.
    """
    path, paths = Path(out), list(dict.fromkeys(Path(folder).resolve() for folder in folders))
    if path.suffix.lower() not in (".xlsx", ".csv"):
        raise GraderError(f"{path} should end in .xlsx or .csv.")
    if not paths:
        raise GraderError("Name at least one results folder.")
    runs = {name: ResultsFolder(folder).ledger for name, folder in zip(_run_names(paths), paths, strict=True)}
    ids = _Ids(runs.values())
    weeks = [week for name, ledger in runs.items() for week in _weeks(name, ledger, ids)]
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


class _Ids:
    """Ids that last from one assignment to the next. What one run lacks, another may have."""

    def __init__(self, runs: Iterable[Ledger]) -> None:
        accounts = [account for ledger in runs for account in ledger.accounts if account.entries]
        self._on_roster: dict[str, str] = {}
        """For Brightspace's own ids, which no lecturer has seen."""
        self._on_platform: dict[str, str] = {}
        """For the roster's ids, where the platform has lasting ones."""
        self._by_name: dict[str, set[str]] = defaultdict(set)
        for account in accounts:
            for entry in account.entries:
                if len(entry.members) == 1 and entry.hand_in.platform == "brightspace":
                    self._on_roster[entry.hand_in.id] = account.student.id
                elif len(entry.members) == 1 and _has_lasting_id(entry) and not entry.belongs_to:
                    self._on_platform[account.student.id] = entry.hand_in.id
        for account in accounts:
            if id := self._own(account):
                self._by_name[squashed(account.student.name)].add(id)

    def of(self, account: Account) -> str:
        """A run from Moodle without a roster knows only names."""
        named = self._by_name.get(squashed(account.student.name), set())
        return self._own(account) or (min(named) if len(named) == 1 else account.student.name)

    def _own(self, account: Account) -> str:
        member, entry, id = account.member, account.entries[0], account.student.id
        if member and member.is_participant:  # Moodle numbers them afresh for each assignment.
            return next(iter(member.other_ids), "")
        if member:
            return self._on_platform.get(id, id) if _has_lasting_id(entry) else id
        if entry.hand_in.platform == "moodle" and not entry.belongs_to:
            return ""
        return self._on_roster.get(id, id) if entry.hand_in.platform == "brightspace" else id


def _has_lasting_id(entry: Entry) -> bool:
    return entry.hand_in.platform in ("canvas", "blackboard")


def _weeks(run: str, ledger: Ledger, ids: _Ids) -> Iterator[_Week]:
    by_id: dict[str, list[Account]] = defaultdict(list)
    for account in ledger.accounts:
        if account.marks or account.holds:
            by_id[ids.of(account)].append(account)
    for id, (account, *namesakes) in by_id.items():
        waits = bool(namesakes or account.holds)
        score, out_of = (None, None) if waits else (account.score, account.out_of)
        yield _Week(run, id, account.student.name, score, out_of, waits)


def _never_seen(runs: dict[str, Ledger], weeks: Sequence[_Week]) -> list[_Week]:
    """Students on a roster who handed in nothing all term. A roster's ids may not be the downloads'."""
    ids = {week.student for week in weeks}
    # Where the rosters' ids are the table's, a student who was seen does not stand for their namesake.
    entries = [entry for run in runs.values() for entry in run.entries if entry.hand_in.platform != "moodle"]
    listed = {member.id for entry in entries for member in entry.members}
    names = {squashed(week.name) for week in weeks if week.student not in listed} - {""}
    absent = {
        squashed(student.name) or student.id: _Week(run, student.id, student.name, None, None, waits=False)
        for run, ledger in runs.items()
        for student in (*ledger.missing, *_set_aside(ledger))
        if student.id not in ids and not spellings(student.name) & names
    }
    return list({week.student: week for week in absent.values()}.values())


def _set_aside(ledger: Ledger) -> list[Student]:
    """Students on the roster who handed in only what a person has set aside."""
    return [a.student for a in ledger.accounts if a.member and a.entries and not (a.marks or a.holds)]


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
