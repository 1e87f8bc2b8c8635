"""The parts of the page that are built for a browser: Pyodide, and pydantic with its compiled core.

Each file is pinned by its SHA-256, fetched once, and kept in the user's cache folder.
"""

import hashlib
import http.client
import os
import subprocess
import sys
import tarfile
import tempfile
import urllib.error
import urllib.request
from collections.abc import Callable, Mapping
from pathlib import Path, PurePosixPath

from grader.errors import GraderError
from grader.saving import save

Files = dict[str, bytes]

VERSION = "314.0.8"
RELEASE = f"https://github.com/pyodide/pyodide/releases/download/{VERSION}/pyodide-core-{VERSION}.tar.bz2"
PYODIDE = {
    "pyodide.mjs": "1bb8cc14f9405aaa7cd4e00c12edd0a8539de9cc026618d6ee5a9663f367dc70",
    "pyodide.asm.mjs": "22514b8be6980e28a02c8b1d6387ce8dfe666fc4edf8d547cff5dce29ff4d972",
    "pyodide.asm.wasm": "e14d49ceca9b4a0e274ea918f3a898de2d3880b6e5573a6cfe1a2267ecc70329",
    "pyodide-lock.json": "5dc2fc119108bc148c7457dc86e7675b5c87e1cafd420b9c34c1eaef7b36c010",
    "python_stdlib.zip": "2bd3394a145bfbbe5bbc9d9d6ab9136abbb986c6fef6c142b3a2962227aa5c28",
}

_PYTHON, _PLATFORM = "3.14", "pyemscripten_2026_0_wasm32"
# pydantic runs with just one version of its core, so the installed one cannot be used.
WHEELS = {
    f"pydantic_core-2.50.5-cp314-cp314-{_PLATFORM}.whl": (
        "b2910ec0fa5aeb9bef70156f2b79f4783978fdcfaa7b2f1b5d1814458d2e79a1"
    ),
    "pydantic-2.14.4-py3-none-any.whl": "653a2ad9f6d8858529c77c72717d0ea991d6c6837fe683246b2f4b2bbfc3fadc",
    "annotated_types-0.8.0-py3-none-any.whl": (
        "f072f4d804ea359e4eaf198b1af7a8b0943881a87f31bb764f8bf219bb9419e0"
    ),
    "typing_extensions-4.16.0-py3-none-any.whl": (
        "481caa481374e813c1b176ada14e97f1f67a4539ce9cfeb3f350d78d6370c2e8"
    ),
    "typing_inspection-0.4.5-py3-none-any.whl": (
        "bc210535442b39e1bf2805e0c7a17dfd6a4ace760c84c7f7d16245d23a6b1c39"
    ),
}

_SECONDS_OF_SILENCE = 30


def pyodide(folder: Path | None, announce: Callable[[str], None]) -> Files:
    """Pyodide's files: from `folder` if one is given, and otherwise from the cache or its release."""
    if folder is None:
        return _cached(PYODIDE, _download_release, f"Pyodide {VERSION}", announce)
    files = _read(folder, PYODIDE)
    if fault := _fault(files, PYODIDE):
        raise GraderError(
            f"{folder} is not Pyodide {VERSION}: {fault}. "
            f"Run `npm install pyodide@{VERSION}`, and give the folder node_modules/pyodide."
        )
    return files


def wheels(announce: Callable[[str], None]) -> Files:
    """The pinned wheels, from the cache or through pip."""
    return _cached(WHEELS, _download_wheels, "pydantic for the browser", announce)


def cache_folder() -> Path:
    home = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA") or Path.home() / ".cache"
    return Path(home, "heatlab-grader", f"pyodide-{VERSION}")


def _cached(
    pins: Mapping[str, str], download: Callable[[], Files], what: str, announce: Callable[[str], None]
) -> Files:
    files = _read(cache_folder(), pins)
    if not _fault(files, pins):
        return files
    announce(f"Fetching {what}. This is needed only once.")
    files = download()
    if fault := _fault(files, pins):
        raise GraderError(f"The download of {what} was not used: {fault}. Try again, or on another network.")
    for name, content in files.items():
        save(cache_folder() / name, content)
    return files


def _read(folder: Path, pins: Mapping[str, str]) -> Files:
    return {name: (folder / name).read_bytes() for name in pins if (folder / name).is_file()}


def _fault(files: Files, pins: Mapping[str, str]) -> str:
    """What is wrong with the first file that is not as it was pinned; empty if none is."""
    for name, digest in pins.items():
        if name not in files:
            return f"it has no {name}"
        if hashlib.sha256(files[name]).hexdigest() != digest:
            return f"its {name} does not have the expected SHA-256"
    return ""


def _download_release() -> Files:
    files = {}
    try:
        with (
            urllib.request.urlopen(RELEASE, timeout=_SECONDS_OF_SILENCE) as response,
            tarfile.open(fileobj=response, mode="r|bz2") as archive,
        ):
            for member in archive:
                name = PurePosixPath(member.name).name
                if name in PYODIDE and member.isfile() and (stream := archive.extractfile(member)):
                    files[name] = stream.read()
    except (OSError, EOFError, http.client.HTTPException, tarfile.TarError) as error:
        if isinstance(error, urllib.error.HTTPError):
            error.close()
        raise GraderError(
            f"Pyodide could not be fetched from {RELEASE} ({error}). Check the connection and try again. "
            "Or download and unpack that file yourself, and give its folder with --runtime."
        ) from error
    return files


def _download_wheels() -> Files:
    """pip does it, since it knows the user's index, proxy and certificates."""
    wanted = ["==".join(name.split("-")[:2]) for name in WHEELS]
    target = ["--only-binary=:all:", f"--platform={_PLATFORM}", f"--python-version={_PYTHON}"]
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "pip", "download", "--no-deps", "--no-input", "--dest", folder]
        run = subprocess.run([*command, *target, *wanted], capture_output=True, text=True, errors="replace")
        if not run.returncode:
            return _read(Path(folder), WHEELS)
    said = run.stderr.strip().rpartition("\n")[2]
    lacks_pip = "No module named pip" in said
    remedy = "Run `python -m ensurepip`" if lacks_pip else "Check the connection"
    raise GraderError(f"pip could not fetch pydantic for the browser ({said}). {remedy}, and try again.")
