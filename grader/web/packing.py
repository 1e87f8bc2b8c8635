"""The public functions that pack a course into one file: the students' page, and the autograder."""

from collections.abc import Callable, Iterable
from os import PathLike
from pathlib import Path

from grader.errors import GraderError
from grader.saving import save
from grader.web.gradescope.building import autograder_zip, is_autograder
from grader.web.offline.building import build_page, is_page
from rubrics import load_course

AnyPath = str | PathLike[str]


def page(
    out: AnyPath,
    *,
    rubrics: AnyPath | None = None,
    runtime: AnyPath | None = None,
    announce: Callable[[str], None] = lambda _: None,
) -> None:
    """Write the self-check to `out`, an .html file that needs no server. Only such a page is replaced.

    `runtime` is the folder of the npm package pyodide. Without it, Pyodide is downloaded the first time, and
    `announce` is told before that starts.
    """
    path = Path(out)
    if path.suffix.lower() not in (".html", ".htm"):
        raise GraderError(f"{out} should end in .html.")
    if path.exists() and path.stat().st_size and not is_page(path):
        raise GraderError(
            f"{out} already exists, and is not a self-check page. Choose another name with --out."
        )
    save(path, build_page(load_course(rubrics), Path(runtime) if runtime else None, announce))


def gradescope(out: AnyPath, experiments: Iterable[str] = (), *, rubrics: AnyPath | None = None) -> float:
    """Write an autograder to `out`, a zip, and give the points of the `experiments` that it asks for.

    With none, every experiment in a workbook adds to its score. It replaces only an earlier autograder.
    """
    course, path = load_course(rubrics), Path(out)
    names = [experiments] if isinstance(experiments, str) else list(dict.fromkeys(experiments))
    points = sum(course.rubric(name).total for name in names)
    if path.exists() and not is_autograder(path):
        raise GraderError(f"{out} already exists, and is not an autograder. Choose another name with --out.")
    save(path, autograder_zip(course, names))
    return points
