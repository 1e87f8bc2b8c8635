"""The public functions that take or make one file. Those for a whole class are in `grader.classroom`."""

from collections.abc import Iterable
from concurrent.futures import Future
from os import PathLike
from pathlib import Path
from threading import Thread

from grader import reports
from grader.errors import GraderError, own_fault
from grader.marking.disclosure import as_hints
from grader.marking.files import mark_file, unreadable
from grader.reading.files import limits
from grader.results import Result
from grader.saving import save
from reference.errors import DeclarationError
from rubrics import Course, load_course

AnyPath = str | PathLike[str]


def check(
    file: AnyPath, *, rubrics: AnyPath | None = None, experiment: str | None = None, hints: bool = False
) -> Result:
    """Mark one workbook or csv. With `hints`, the expected values are left out of the result.

    A file that cannot be graded gives a result whose status is `unreadable`. Only a wrong call raises:
    OSError for a file that is not there, DeclarationError for a mistake in a rubric or an unknown experiment.
    """
    course = load_course(rubrics)
    result = mark_path(Path(file), course, experiment)
    return as_hints(result, course) if hints else result


def mark_path(path: Path, course: Course, experiment: str | None) -> Result:
    with path.open("rb") as stream:
        # One byte past the limit is enough to have a huge file refused.
        data = stream.read(limits.FILE_BYTES + 1)
    # A name that the system could not decode must still fit in JSON.
    name = path.name.encode("utf-8", "replace").decode()
    outcome: Future[Result] = Future()

    def mark() -> None:
        try:
            outcome.set_result(mark_file(data, name, course, experiment))
        except DeclarationError as error:
            outcome.set_exception(error)
        except Exception as error:  # A fault of ours must not look like a verdict on the student's work.
            outcome.set_result(unreadable(name, own_fault(error)))

    # A batch stops a slow file's process. Starting one here would double the time that a check takes.
    marking = Thread(target=mark, daemon=True)
    marking.start()
    marking.join(limits.SECONDS_PER_FILE)
    if not outcome.done():
        return unreadable(
            name, f"Marking it took more than {limits.SECONDS_PER_FILE:g} seconds. {limits.REMEDY}"
        )
    return outcome.result()


def report(result: Result, out: AnyPath, *, rubrics: AnyPath | None = None) -> None:
    """Write a result's report to `out`, an .html or .pdf file. Give the `rubrics` that it was marked with."""
    suffix = Path(out).suffix.lower()
    if suffix not in (".html", ".htm", ".pdf"):
        raise GraderError(f"{out} should end in .html or .pdf.")
    course = load_course(rubrics)
    for experiment in result.experiments:
        course.rubric(experiment.id)
    save(Path(out), (reports.render_pdf if suffix == ".pdf" else reports.render_html)(result, course))


def template(out: AnyPath, experiments: Iterable[str] = (), *, rubrics: AnyPath | None = None) -> None:
    """Write a blank .xlsx workbook to `out`, with a sheet for each of `experiments`, by default for all."""
    names = [experiments] if isinstance(experiments, str) else list(experiments)
    save(Path(out), reports.blank_workbook(load_course(rubrics), names))


def init(folder: AnyPath) -> list[Path]:
    """Write a commented rubric into `folder` for each experiment, its own too, and return the paths written.

    A rubric that is already there is left as it is. The JSON Schemas go into `folder/schemas`.
    """
    from rubrics.schemas import schema_files
    from rubrics.starter import starter_rubrics

    for name, text in schema_files().items():
        save(Path(folder, "schemas", name), text)
    try:
        course = load_course(folder)
    except DeclarationError:  # It has no files yet, or a mistake that `validate` will show.
        course = load_course()
    written = []
    for name, text in starter_rubrics(course).items():
        path = Path(folder, f"{name}.yaml")
        if path.exists() and course.folder:  # It is the experiment's own file.
            path = path.with_stem(f"{name}-rubric")
        if not path.exists():
            save(path, text)
            written.append(path)
    return written


def validate(folder: AnyPath) -> list[str]:
    """Check a course's rubrics and experiments, and give the warnings. A mistake raises DeclarationError."""
    from rubrics.doubts import doubts

    return list(
        dict.fromkeys(doubt for rubric in load_course(folder).rubrics.values() for doubt in doubts(rubric))
    )


def list_experiments(*, rubrics: AnyPath | None = None, library: bool = False) -> dict[str, str]:
    """By id, the title of each of the course's experiments; with `library`, of those that it could take."""
    from reference import catalogue

    offered = {name: experiment.title for name, experiment in load_course(rubrics).offered.items()}
    if library:
        return {name: listing.title for name, listing in catalogue.library().items() if name not in offered}
    return offered


def show(experiment: str, *, rubrics: AnyPath | None = None) -> str:
    """An experiment's rig, readings, formulas and points, as text."""
    from rubrics.course import library_rubric
    from rubrics.description import describe

    course = load_course(rubrics)
    return describe(
        library_rubric(experiment) if experiment in course.not_taken else course.rubric(experiment)
    )


def solve(
    experiment: str, readings: AnyPath, out: AnyPath | None = None, *, rubrics: AnyPath | None = None
) -> Result:
    """Work an experiment through from the readings in a workbook or csv.

    Each item's `expected` is the answer. The working and its plots are written to `out`, an .html file.
    Raises GraderError if the file has no readings.
    """
    if out and Path(out).suffix.lower() not in (".html", ".htm"):
        raise GraderError(f"{out} should end in .html.")
    course = load_course(rubrics)
    result = mark_path(Path(readings), course, experiment)
    if not any(marked.trials for marked in result.experiments):
        raise GraderError(
            " ".join([f"{Path(readings).name} has no readings to work from.", *result.problems])
        )
    if out:
        save(Path(out), reports.render_solution(result, course))
    return result
