"""Feedback with no platform to take it: a report for each student, and a table for a mail merge."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from grader.classroom import tasks
from grader.classroom.intake.handins import file_name
from grader.classroom.ledger.accounts import Account
from grader.classroom.ledger.book import Ledger
from grader.classroom.running import Progress, Run, start_workers, usable_cores
from grader.classroom.tables import csv_bytes, parse_table, plain_number, read_bytes
from grader.classroom.workers import WorkerError
from grader.results import as_json
from grader.saving import save

MAIL_MERGE = "mail-merge.csv"
REPORTS = "for-students"

_HEADINGS = ("student", "name", "email", "mark", "out_of", "late_penalty", "file", "path")


def write_mail_merge(
    into: Path, run: Run, ledger: Ledger, released: Sequence[Account], pdf: bool, progress: Progress
) -> Path | None:
    """The table's path. None if all the work came from a platform, which takes the feedback zip."""
    if all(entry.hand_in.platform for entry in ledger.counted):
        return None
    names: dict[str, Account] = {}
    uses: Counter[str] = Counter()
    for account in released:
        stem = file_name(account.student.id)
        uses[stem.casefold()] += 1
        repeat = f"~{uses[stem.casefold()]}" * (uses[stem.casefold()] > 1)
        names[f"{stem}{repeat}.{'pdf' if pdf else 'html'}"] = account
    _remove_earlier(into)
    with start_workers(min(usable_cores(), len(names)), run.setting) as workers:
        run = replace(run, workers=workers, progress=progress)

        def write(name: str) -> Sequence[object]:
            account, path = names[name], into / REPORTS / name
            numbers = map(plain_number, (account.after_penalty, account.out_of, account.penalty))
            row = account.student.id, account.student.name, _address(account), *numbers
            digest = run.setting.vault.put(as_json(ledger.own_result(account)))
            try:
                save(path, run.call(partial(tasks.render, run.setting, digest, pdf=pdf)))
            except WorkerError:  # The mark still goes out. The feedback zip's notes say why there is no file.
                return *row, "", ""
            return *row, f"{REPORTS}/{name}", path.absolute()

        rows = list(run.each("Writing each student's report", write, list(names)))
    save(into / MAIL_MERGE, csv_bytes([_HEADINGS, *rows]))
    return into / MAIL_MERGE


def _address(account: Account) -> str:
    ids = (account.student.id, *(account.member.other_ids if account.member else ()))
    return next((id for id in ids if "@" in id), "")


def _remove_earlier(into: Path) -> None:
    """The reports that the last table lists, since a student may have been held back since."""
    if (into / MAIL_MERGE).exists():
        listed = {cell for row in parse_table(read_bytes(into / MAIL_MERGE), MAIL_MERGE).rows for cell in row}
        for path in list((into / REPORTS).glob("*")):
            if f"{REPORTS}/{path.name}" in listed:
                path.unlink()
