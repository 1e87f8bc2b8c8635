"""viva.html: each student's viva questions, with the answers."""

from contextlib import suppress
from pathlib import Path

from grader.classroom.ledger.book import Ledger
from grader.classroom.reuse import code_digest
from grader.classroom.vault import digest_of
from grader.reports.viva import render_viva


def viva_sheet(ledger: Ledger, earlier: Path) -> bytes:
    """The sheet at `earlier` serves again for the same work, since a person's marks do not change it."""
    entries = sorted(ledger.counted, key=lambda entry: entry.final.student.id)
    work = [(each.automatic.digest, each.final.student, each.passed_over) for each in entries]
    basis = digest_of(repr((code_digest(), ledger.manifest.rubrics, work)).encode())
    with suppress(OSError):
        if basis.encode() in (sheet := earlier.read_bytes()):
            return sheet
    return render_viva((ledger.result(entry.key) for entry in entries), ledger.course, basis).encode()
