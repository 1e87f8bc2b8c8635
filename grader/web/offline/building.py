"""Packing Python, the grader, a course and its blank workbooks into one HTML file."""

import base64
import gzip
import hashlib
import io
import zipfile
from collections.abc import Callable, Iterator, Mapping
from importlib import metadata, resources
from importlib.util import find_spec
from pathlib import Path

from markupsafe import Markup

from grader.reading.files.limits import FILE_BYTES, SECONDS_PER_FILE
from grader.reports import blank_workbook, environment
from grader.web.offline import runtime
from grader.web.offline.in_browser import COURSE
from reference.viva import without_viva
from rubrics import Course
from rubrics.course import course_files

_OWN_PACKAGES = ("grader", "reference", "rubrics")
_LIBRARIES = {
    "charset_normalizer": "charset-normalizer",
    "jinja2": "Jinja2",
    "markupsafe": "MarkupSafe",
    "xlrd": "xlrd",
    "yaml": "PyYAML",
}
"""What checking a spreadsheet imports besides pydantic, with the name that each is installed under.

They are copied from this installation, and all work without their compiled parts.
"""
_COMPILED = (".so", ".pyd", ".dylib", ".dll", ".pyc")
_MARK = '<meta name="generator" content="heatlab-grader">'
_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def build_page(
    course: Course, runtime_folder: Path | None = None, announce: Callable[[str], None] = lambda _: None
) -> str:
    """The students' page for a course, as HTML that needs no other file and no network.

    `runtime_folder` holds Pyodide; without one, it is fetched on first use. `announce` is told of any
    download before it starts. Raises GraderError if a part cannot be had.
    """
    parts = runtime.pyodide(runtime_folder, announce)
    parts["packages.zip"] = _zipped(dict(_packages(course, runtime.wheels(announce))))
    script = _script(__package__, "checker.js") + _script("grader.web.selfcheck", "upload.js")

    def url(route: str, experiment: str | None = None, _anchor: str = "") -> str:
        """Where a link of the served page leads in this one."""
        if route != "template":
            return f"#{_anchor}"
        return f"data:{_XLSX};base64,{_base64(blank_workbook(course, [experiment] if experiment else []))}"

    page = environment(__package__, "grader.web.selfcheck", "grader.web").get_template("offline.html")
    return page.render(
        course=course,
        url=url,
        limit=FILE_BYTES,
        seconds=SECONDS_PER_FILE,
        mark=Markup(_MARK),
        version=runtime.VERSION,
        script=Markup(script),
        script_hash=_base64(hashlib.sha256(script.encode()).digest()),
        worker=_base64(_script(__package__, "worker.js").encode()),
        parts={name: Markup(_base64(gzip.compress(content, 6, mtime=0))) for name, content in parts.items()},
    )


def is_page(path: Path) -> bool:
    """Whether `build_page` made the file, which may then be replaced."""
    with path.open("rb") as stream:
        return _MARK.encode() in stream.read(200_000)


def _packages(course: Course, wheels: Mapping[str, bytes]) -> Iterator[tuple[str, bytes]]:
    """Each file of the browser's site-packages folder, with its path there."""
    for package in (*_OWN_PACKAGES, *_LIBRARIES):
        yield from _installed(package)
    for package, distribution in _LIBRARIES.items():
        licences = (file for file in metadata.files(distribution) or () if file.name.startswith("LICENSE"))
        yield from ((f"{package}/{file.name}", file.read_binary()) for file in licences)
    for wheel in wheels.values():
        with zipfile.ZipFile(io.BytesIO(wheel)) as archive:
            yield from ((name, archive.read(name)) for name in archive.namelist())
    if course.folder:
        for path in course_files(course.folder):
            yield f"{COURSE}/{path.relative_to(course.folder).as_posix()}", without_viva(path)


def _installed(package: str) -> Iterator[tuple[str, bytes]]:
    spec = find_spec(package)
    assert spec and spec.origin
    root = Path(spec.origin).parent
    for path in sorted(root.rglob("*")):
        inside = path.relative_to(root.parent)
        is_left_out = any(part.startswith((".", "example_class")) for part in inside.parts)
        if path.is_file() and not is_left_out and path.suffix not in _COMPILED:
            has_answers = package in ("reference", "rubrics") and path.suffix == ".yaml"
            yield inside.as_posix(), without_viva(path) if has_answers else path.read_bytes()


def _zipped(files: Mapping[str, bytes]) -> bytes:
    """Not compressed: gzip does better on the whole, and the browser unpacks that faster than Python can."""
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, content in files.items():
            archive.writestr(zipfile.ZipInfo(name), content)
    return stream.getvalue()


def _script(package: str, name: str) -> str:
    return (resources.files(package) / "static" / name).read_text(encoding="utf-8")


def _base64(content: bytes) -> str:
    return base64.b64encode(content).decode()
