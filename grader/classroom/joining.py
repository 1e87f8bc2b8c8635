"""Making one result of the files that a student handed in together."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import PurePosixPath

from grader.classroom.intake.handins import from_earlier_attempt
from grader.classroom.intake.platforms import is_canvas_reupload
from grader.classroom.people.names import loose_id, spellings, squashed
from grader.classroom.records import HandIn
from grader.classroom.typed_reports import with_reports_set_aside
from grader.classroom.vault import digest_of
from grader.marking.graphs import with_picture_beside
from grader.results import ExperimentResult, Result, Status, Student
from reference.notation import listing


@dataclass(frozen=True)
class Joined:
    result: Result
    asides: tuple[str, ...] = ()
    origins: dict[str, int] = field(default_factory=dict)


def join(hand_in: HandIn, results: Sequence[Result]) -> Joined:
    """`results` has one for each of the files."""
    if len(results) == 1:
        return Joined(results[0])
    results = with_reports_set_aside(hand_in.files, results)
    graded = [result for result in results if result.experiments]
    problems: list[str] = []
    asides = []
    for file, result in zip(hand_in.files, results, strict=True):
        said = [f"{file.name}: {problem.removeprefix(file.name + ': ')}" for problem in result.problems]
        if result.experiments:
            problems += result.problems
        elif file.is_spreadsheet or not graded:
            problems += said
        else:
            asides.append(file.name)
    experiments, repeats = _one_of_each(graded)
    if asides:
        experiments = tuple(map(with_picture_beside, experiments))
    problems += repeats + _other_ids(graded)
    if earlier := [file.name for file in from_earlier_attempt(hand_in)]:
        problems.append(
            f"The latest attempt holds no workbook, so the marks are for {listing(earlier[:3])}, "
            "from an earlier one. A person has to check that this is the work that was meant."
        )
    joined = Result(
        file=(graded or results)[0].file,
        files=tuple(result.file for result in sorted(results, key=lambda result: not result.experiments)),
        student=(graded or results)[0].student,
        status=("needs_review" if problems else "graded") if graded else _worst(results),
        score=round(sum(work.score for work in experiments), 6),
        out_of=round(sum(work.out_of for work in experiments), 6),
        problems=tuple(dict.fromkeys(problems)),
        experiments=experiments,
        fingerprint=digest_of(" ".join(sorted(result.fingerprint for result in results)).encode())[:16],
        layout=tuple(placement for result in results for placement in result.layout),
    )
    origins = {
        work.id: place
        for place, result in enumerate(results)
        for work in result.experiments
        if any(work is chosen for chosen in experiments)
    }
    return Joined(joined, tuple(asides), origins)


def named_by_platform(hand_in: HandIn, written: Student) -> Student:
    """The platform knows who logged in. The sheet only helps to spell a name that it lacks or squashes."""
    if not hand_in.platform:
        return written
    if hand_in.id.startswith("anon_"):
        return Student("", hand_in.id)
    respelt = hand_in.platform == "canvas" and squashed(hand_in.name) in spellings(written.name)
    return Student(written.name if respelt or not hand_in.name else hand_in.name, hand_in.id)


def _worst(results: Sequence[Result]) -> Status:
    return "unreadable" if all(result.status == "unreadable" for result in results) else "needs_review"


def _one_of_each(results: Sequence[Result]) -> tuple[tuple[ExperimentResult, ...], list[str]]:
    """Where two files hold one experiment, the better stands until a person has looked."""
    versions: dict[str, list[tuple[str, ExperimentResult]]] = defaultdict(list)
    for result in results:
        for work in result.experiments:
            versions[work.id].append((result.file, work))
    chosen, problems = [], []
    for found in versions.values():
        current = [(a, work) for a, work in found if not any(is_canvas_reupload(a, b) for b, _ in found)]
        file, best = max(current, key=lambda version: version[1].score)
        chosen.append(best)
        if others := [
            name for name, work in current if (work.trials, work.score) != (best.trials, best.score)
        ]:
            problems.append(
                f"{listing([file, *others[:3]])} hold different versions of “{best.title}”. "
                f"The marks are those of {file}."
            )
    return tuple(chosen), problems


def _other_ids(results: Sequence[Result]) -> list[str]:
    ids = {loose_id(r.student.id) for r in results if r.student.id != PurePosixPath(r.file).stem}
    return ["These files do not all carry the same student id."] if len(ids) > 1 else []
