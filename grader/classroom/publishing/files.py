"""Writing the files that describe the whole class."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from grader.classroom.people.matching import Matcher
from grader.classroom.people.roster import Roster
from grader.classroom.records import Entry, Manifest
from grader.classroom.similarity.sharing import Cluster, shared_readings
from grader.classroom.tables import csv_bytes
from grader.classroom.vault import Vault
from grader.errors import GraderError
from grader.saving import replacing, save
from rubrics import Course

CLASS_FILES = RESULTS, INDEX, SIMILAR, GRADEBOOK_CSV, GRADEBOOK_XLSX = (
    "results.jsonl", "index.html", "similar.csv", "gradebook.csv", "gradebook.xlsx"
)  # fmt: skip


def write_class_files(
    folder: Path,
    manifest: Manifest,
    roster: Roster | None,
    course: Course,
    vault: Vault,
    workbook: Callable[[], bytes],
) -> None:
    """A gradebook that is open in Excel cannot be replaced. The other files are written all the same."""
    from grader.classroom.publishing.gradebook import gradebook_rows
    from grader.classroom.publishing.index import render_index

    with replacing(folder / RESULTS) as stream:
        for entry in manifest.entries:
            stream.write(vault.get(entry.final.digest) + b"\n")
    shared = shared_readings(manifest.alike, manifest.entries, Matcher(roster).benches() if roster else {})
    makers: dict[str, Callable[[], bytes | str]] = {
        INDEX: lambda: render_index(manifest, shared, course),
        # Programs read this one by its headings, and a byte-order mark would spoil the first.
        SIMILAR: lambda: csv_bytes(_similar_rows(shared, manifest.entries), for_excel=False),
        GRADEBOOK_CSV: lambda: csv_bytes(gradebook_rows(manifest, course)),
        GRADEBOOK_XLSX: workbook,
    }
    refusals = []
    for name, make in makers.items():
        try:
            save(folder / name, make())
        except GraderError as error:
            refusals.append(str(error))
    if refusals:
        raise GraderError(" ".join([*refusals, "Everything else is saved."]))


def _similar_rows(shared: Sequence[Cluster], entries: Sequence[Entry]) -> Iterator[Sequence[object]]:
    uses = Counter(entry.final.file for entry in entries)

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
