"""The autograder zip: two scripts, the course's rubrics, and this package's own files.

The package is copied from wherever it is installed, so no checkout and no index need have it.
"""

import io
import json
import stat
import zipfile
from collections.abc import Iterator, Sequence
from importlib import import_module, metadata
from pathlib import Path

from rubrics import Course
from rubrics.course import course_files

FORMAT = 1
SETTINGS = "assignment.json"
COURSE = "course"

_SCRIPTS = ("setup.sh", "run_autograder")
_PACKAGES = ("grader", "reference", "rubrics")


def autograder_zip(course: Course, experiments: Sequence[str]) -> bytes:
    """`experiments` are those that the assignment asks for; with none, any in a workbook are marked."""
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, content in _contents(course, experiments):
            entry = zipfile.ZipInfo(name)
            entry.create_system = 3  # Unix, even when made on Windows, or the permissions are ignored.
            entry.external_attr = (stat.S_IFREG | (0o755 if name in _SCRIPTS else 0o644)) << 16
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return stream.getvalue()


def is_autograder(path: Path) -> bool:
    """Whether this made the file, which may then be replaced."""
    try:
        with zipfile.ZipFile(path) as archive:
            return {SETTINGS, *_SCRIPTS} <= set(archive.namelist())
    except zipfile.BadZipFile:
        return False


def _contents(course: Course, experiments: Sequence[str]) -> Iterator[tuple[str, bytes | str]]:
    for name in _SCRIPTS:
        # Read as text, so that a copy with Windows line ends still runs under Bash.
        yield name, (Path(__file__).parent / "scripts" / name).read_text(encoding="utf-8")
    lines = (
        line.removesuffix("; extra == 'documents'") for line in metadata.requires("heatlab-grader") or ()
    )
    needed = [line for line in lines if "extra ==" not in line]
    yield "requirements.txt", "".join(f"{line}\n" for line in needed)
    yield SETTINGS, json.dumps({"format": FORMAT, "experiments": list(experiments)})
    if course.folder:
        for path in course_files(course.folder):
            yield f"{COURSE}/{path.relative_to(course.folder).as_posix()}", path.read_bytes()
    for package in _PACKAGES:
        root = Path(import_module(package).__path__[0])
        for path in sorted(root.rglob("*")):
            inside = path.relative_to(root)
            is_left_out = any(part.startswith((".", "__pycache__", "example_class")) for part in inside.parts)
            if path.is_file() and not is_left_out:
                yield f"package/{package}/{inside.as_posix()}", path.read_bytes()
