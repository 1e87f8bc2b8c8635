"""Marking one upload inside Gradescope: `python -m grader.web.gradescope.running ROOT`."""

import json
import sys
import tempfile
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from grader.classroom.intake.sources import Finder
from grader.classroom.records import HandIn
from grader.classroom.running import Run, start_workers
from grader.classroom.tasks import Setting
from grader.classroom.vault import Vault
from grader.marking.disclosure import disclose
from grader.reports import wording
from grader.reports.terminal import Terminal
from grader.results import ExperimentResult, Result, Student
from grader.saving import save
from grader.web.gradescope.building import COURSE, SETTINGS
from rubrics import Course, load_course

Json = dict[str, object]

_NOT_MARKED = (
    "NOT MARKED. Nothing could be graded, so this 0 is not your mark. Upload again, or tell your instructor."
)
_NOT_FOUND = (
    "This experiment was not found, so it has not been marked. If it is in your workbook, "
    "write its title above its table and upload again, or tell your instructor."
)
_PROVISIONAL = "PROVISIONAL. A person has to look at this work, and the score may then change."


def grade_upload(root: Path) -> None:
    source = root / "source"
    experiments = json.loads((source / SETTINGS).read_text(encoding="utf-8"))["experiments"]
    course = load_course(source / COURSE if (source / COURSE).is_dir() else None)
    result = disclose(_mark(root / "submission", course, experiments), course)
    save(root / "results" / "results.json", json.dumps(_results(result, course, experiments), indent=1))


def _mark(submission: Path, course: Course, experiments: Sequence[str]) -> Result:
    """As `grader grade` would: the files joined, debris skipped, and each within the time limit."""
    with tempfile.TemporaryDirectory() as scratch:
        vault = Vault(Path(scratch))
        found = [each for source in Finder(vault).in_paths([submission]) for each in source]
        files = sorted((file for each in found for file in each.files()), key=lambda f: not f.is_spreadsheet)
        if not files:
            return Result(file="", student=Student("", ""), status="unreadable", problems=("No file came.",))
        setting = Setting(vault, course.folder, experiments[0] if len(experiments) == 1 else None)
        with start_workers(1, setting) as workers:
            run = Run(Path(scratch), course, setting, workers)
            [entry] = run.mark([HandIn(key="upload", files=tuple(files))], {})
        return vault.result(entry.automatic.digest)


def _results(result: Result, course: Course, experiments: Sequence[str]) -> Json:
    found = {work.id: work for work in result.experiments}
    wanted = list(experiments or found)
    marked = [found[name] for name in wanted if name in found]
    lines = [f"- {problem}" for problem in result.problems]
    if not marked:
        lines = [_NOT_MARKED, *lines, "What to hand in:", *(f"- {tip}" for tip in wording.WHAT_TO_HAND_IN)]
    elif result.status != "graded":
        lines = [_PROVISIONAL, *lines]
    if any(item.verdict == "pending" and item.out_of for work in marked for item in work.items):
        lines.append("Your instructor marks some items by hand. Their points are not in this score.")
    lines += [
        f"“{work.title}” is not part of this assignment."
        for name, work in found.items()
        if name not in wanted
    ]
    return {
        "score": round(sum(work.score for work in marked), 2),
        "output": "\n".join(lines) or wording.summary(_only(result, marked)),
        "output_format": "text",
        "test_output_format": "text",
        "visibility": "visible",
        "stdout_visibility": "hidden",
        "tests": [
            _test(result, found[name], course) if name in found else _absent(name, course) for name in wanted
        ],
        "extra_data": {"status": result.status if marked else "unreadable"},
    }


def _only(result: Result, works: Sequence[ExperimentResult]) -> Result:
    score, out_of = sum(work.score for work in works), sum(work.out_of for work in works)
    return replace(result, experiments=tuple(works), score=score, out_of=out_of, problems=())


def _test(result: Result, work: ExperimentResult, course: Course) -> Json:
    return {
        "name": work.title + (" (provisional)" if result.status != "graded" else ""),
        "score": round(work.score, 2),
        "max_score": work.out_of,
        "output": Terminal().report(_only(result, [work]), course),
    }


def _absent(name: str, course: Course) -> Json:
    rubric = course.rubrics[name]
    title = f"{rubric.experiment.title} (not found)"
    return {"name": title, "score": 0, "max_score": rubric.total, "output": _NOT_FOUND}


if __name__ == "__main__":
    grade_upload(Path(sys.argv[1]))
