"""The work of earlier runs, for --compare. What is needed of it is copied, so those folders may move."""

from collections.abc import Sequence
from pathlib import Path

from grader.classroom.folder import ResultsFolder
from grader.classroom.records import MANIFEST, Earlier
from grader.classroom.runs import in_time_order, run_names
from grader.classroom.similarity.sharing import Benches
from grader.classroom.vault import Vault


def earlier_work(folders: Sequence[Path], own: Path, vault: Vault) -> dict[str, Earlier]:
    """`Manifest.compared` for the run into `own`. A folder that holds results folders stands for them all."""
    found = dict.fromkeys(each.resolve() for folder in in_time_order(folders) for each in _runs_in(folder))
    paths = [path for path in found if path != own.resolve()]
    work = {}
    for run, path in zip(run_names(paths), paths, strict=True):
        ledger = ResultsFolder(path).ledger
        benches = Benches(ledger)
        for entry in ledger.counted:
            work[f"{run}/{entry.key}"] = Earlier(
                run=run,
                file=entry.final.file,
                student=entry.final.student,
                bench=benches.of(entry),
                readings=vault.put(ledger.sources.vault.get(entry.readings)),
                outcomes=entry.automatic.outcomes,
            )
    return work


def _runs_in(folder: Path) -> list[Path]:
    inside = sorted(path for path in folder.glob("*") if (path / MANIFEST).is_file())
    return [folder] if (folder / MANIFEST).exists() else in_time_order(inside) or [folder]
