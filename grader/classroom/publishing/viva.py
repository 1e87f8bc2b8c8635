"""viva.html: each student's viva questions, with the answers."""

import re
from contextlib import suppress
from pathlib import Path

from grader.classroom.ledger.book import Ledger
from grader.classroom.reuse import code_digest
from grader.classroom.vault import digest_of
from grader.reports.viva import render_student, render_viva

_PART = re.compile(r"(?s)<!-- (\w+) -->.*?<!-- end -->")


def viva_sheet(ledger: Ledger, earlier: Path) -> bytes:
    """A student's part of the sheet at `earlier` serves again for the same work, whatever its marks."""
    kept = {}
    with suppress(OSError, UnicodeError):
        kept = {part[1]: part[0] for part in _PART.finditer(earlier.read_bytes().decode())}
    parts = []
    for entry in sorted(ledger.counted, key=lambda entry: entry.final.student.id):
        work = entry.automatic.digest, entry.final.student, entry.passed_over
        basis = digest_of(repr((code_digest(), ledger.manifest.rubrics, work)).encode())
        parts.append(
            kept.get(basis)
            or f"<!-- {basis} -->{render_student(ledger.result(entry.key), ledger.course)}<!-- end -->"
        )
    return render_viva(parts).encode()
