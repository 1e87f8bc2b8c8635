"""Writing the ledger into the results folder: a report for each hand-in, and the files of the whole class."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import replace
from functools import partial

from grader.classroom import tasks
from grader.classroom.ledger.book import Ledger
from grader.classroom.ledger.entries import Entry, report_path
from grader.classroom.publishing.moves import CORRECTED, moves
from grader.classroom.publishing.published import Published, Shown, load_published, save_published
from grader.classroom.reuse import code_digest
from grader.classroom.running import Run
from grader.classroom.similarity.sharing import Cluster, echoes, shared_readings
from grader.classroom.tables import csv_bytes
from grader.errors import GraderError
from grader.saving import replacing, save

CLASS_FILES = RESULTS, INDEX, SIMILAR, GRADEBOOK_CSV, GRADEBOOK_XLSX, VIVA = (
    "results.jsonl", "index.html", "similar.csv", "gradebook.csv", "gradebook.xlsx", "viva.html"
)  # fmt: skip


def publish(run: Run, ledger: Ledger, *, is_regrade: bool = False) -> Published:
    """Bring the folder's files up to date. Only the reports that have changed are written again.

    A gradebook that is open in Excel cannot be replaced. That raises GraderError once the rest is written.
    """
    from grader.classroom.publishing.gradebook import gradebook_rows, gradebook_workbook
    from grader.classroom.publishing.index import render_index
    from grader.classroom.publishing.viva import viva_sheet

    earlier = load_published(run.folder)
    moved = moves(earlier, ledger)
    published = Published(code=code_digest(), rubrics=ledger.manifest.rubrics)
    if is_regrade:
        published = replace(published, moved=earlier.corrected + moved)
    else:
        corrected = earlier.corrected + tuple(move for move in moved if move.cause == CORRECTED)
        published = replace(published, moved=earlier.moved, corrected=corrected)
    with ThreadPoolExecutor(1) as meanwhile:  # This process is idle while the workers write the reports.
        workbook = meanwhile.submit(gradebook_workbook, ledger)
        viva = meanwhile.submit(viva_sheet, ledger, run.folder / VIVA)
        published = _write_reports(run, ledger, earlier, published)
    shared = shared_readings(ledger)
    makers: dict[str, Callable[[], Iterable[bytes]]] = {
        GRADEBOOK_CSV: lambda: [csv_bytes(gradebook_rows(ledger))],
        RESULTS: lambda: (run.setting.vault.get(ledger.stored(entry)) + b"\n" for entry in ledger.counted),
        INDEX: lambda: [render_index(ledger, published, shared).encode()],
        # Programs read this one by its headings, and a byte-order mark would spoil the first.
        SIMILAR: lambda: [csv_bytes(_similar_rows(shared, ledger), for_excel=False)],
        GRADEBOOK_XLSX: lambda: [workbook.result()],
        VIVA: lambda: [viva.result()],
    }
    refusals = []
    for name, make in makers.items():
        try:
            with replacing(run.folder / name) as stream:
                stream.writelines(make())
        except GraderError as error:
            refusals.append(str(error))
    if refusals:
        raise GraderError(" ".join([*refusals, "Everything else is saved."]))
    return published


def _write_reports(run: Run, ledger: Ledger, earlier: Published, published: Published) -> Published:
    """Write the reports that are absent or out of date, remove those not wanted, and record what is there."""
    wanted = ledger.counted if ledger.manifest.reports else []
    names = {entry.key.casefold() for entry in wanted}
    for key, gone in earlier.shown.items():
        if gone.report and key.casefold() not in names:
            with suppress(OSError):
                (run.folder / report_path(key)).unlink()
    shown = {entry.key: Shown.of(entry.automatic, entry.final) for entry in ledger.entries}
    looks_the_same = (earlier.code, earlier.rubrics) == (published.code, published.rubrics)
    due = []
    for entry in wanted:
        old = earlier.shown.get(entry.key) if looks_the_same else None
        if old and old.report == entry.final.digest and (run.folder / entry.report).exists():
            shown[entry.key] = old
        else:
            shown[entry.key] = replace(shown[entry.key], report="unknown")
            due.append(entry)
    if due:  # If this is interrupted, nothing is known of those reports.
        save_published(run.folder, replace(published, shown=shown))
    shown |= dict(run.each("Writing reports", partial(_write_report, run, ledger), due))
    save_published(run.folder, published := replace(published, shown=shown))
    return published


def _write_report(run: Run, ledger: Ledger, entry: Entry) -> tuple[str, Shown]:
    digest = ledger.stored(entry)
    try:
        page = run.call(partial(tasks.render, run.setting, digest))
    except Exception as error:  # A report that fails must not cost the marks, nor leave an old one there.
        with suppress(OSError):
            (run.folder / entry.report).unlink()
        fault = f"Its report could not be written. {error}"
        return entry.key, Shown.of(entry.automatic, entry.final, fault=fault)
    save(run.folder / entry.report, page)
    return entry.key, Shown.of(entry.automatic, entry.final, digest)


def _similar_rows(shared: Sequence[Cluster], ledger: Ledger) -> Iterator[Sequence[object]]:
    uses = Counter(entry.final.file for entry in ledger.entries)

    def file_of(entry: Entry) -> str:
        return entry.final.file if uses[entry.final.file] == 1 else entry.hand_in.files[0].entry

    yield "file_a", "file_b", "experiment", "evidence", "student_a", "student_b", "cluster"
    for number, cluster in enumerate(shared, start=1):
        for a, b, evidence in cluster.pairs:
            yield (
                file_of(a),
                file_of(b),
                cluster.experiment,
                evidence,
                a.final.student.id,
                b.final.student.id,
                number,
            )
    numbers: dict[tuple[str, str], int] = {}
    for echo in echoes(ledger):
        entry, earlier = echo.entry, echo.earlier
        number = numbers.setdefault((entry.key, echo.experiment), len(shared) + len(numbers) + 1)
        files = file_of(entry), f"{earlier.run}/{earlier.file}"
        yield *files, echo.experiment, echo.evidence, entry.final.student.id, earlier.student.id, number
