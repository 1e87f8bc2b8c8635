"""Building the one-file page. Small stand-ins take the place of Pyodide, its release and pip's index."""

import base64
import gzip
import hashlib
import io
import os
import re
import tarfile
import threading
import zipfile
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path
from types import SimpleNamespace

import pytest
from click.testing import CliRunner

import grader
from grader.cli import cli
from grader.web.offline import runtime
from tests.classroom.downloads import folder_of, write

PYODIDE = {name: f"stands in for {name}".encode() for name in runtime.PYODIDE}
WHEEL = "stand_in-1.0-py3-none-any.whl"


def pins(files):
    return {name: hashlib.sha256(content).hexdigest() for name, content in files.items()}


def release_of(files):
    stream = io.BytesIO()
    with tarfile.open(fileobj=stream, mode="w:bz2") as archive:
        for name, content in {**files, "package.json": b"{}"}.items():
            member = tarfile.TarInfo(f"pyodide/{name}")
            member.size = len(content)
            archive.addfile(member, io.BytesIO(content))
    return stream.getvalue()


def wheel():
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, text in {
            "stand_in.py": "",
            "stand_in-1.0.dist-info/METADATA": "Metadata-Version: 2.1\nName: stand-in\nVersion: 1.0\n",
            "stand_in-1.0.dist-info/WHEEL": "Wheel-Version: 1.0\nTag: py3-none-any\n",
        }.items():
            archive.writestr(zipfile.ZipInfo(name), text)
    return stream.getvalue()


@pytest.fixture(autouse=True)
def release(tmp_path, monkeypatch):
    """What the server on loopback sends, and how often it was asked. The wheel is already in the cache."""
    release = SimpleNamespace(status=200, content=release_of(PYODIDE), requests=0)

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            release.requests += 1
            self.send_response(release.status)
            self.end_headers()
            self.wfile.write(release.content)

    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(runtime, "PYODIDE", pins(PYODIDE))
    monkeypatch.setattr(runtime, "WHEELS", pins({WHEEL: wheel()}))
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setenv("PIP_CONFIG_FILE", os.devnull)
    monkeypatch.setenv("PIP_NO_INDEX", "1")
    monkeypatch.setenv("PIP_FIND_LINKS", (tmp_path / "index").as_uri())
    write(runtime.cache_folder() / WHEEL, wheel())
    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        monkeypatch.setattr(runtime, "RELEASE", f"http://127.0.0.1:{server.server_port}/core.tar.bz2")
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        yield release
        server.shutdown()


def build(*words):
    return CliRunner().invoke(cli, ["page", *map(str, words)], catch_exceptions=False)


def part(name):
    packed = re.search(rf'data-part="{name}">([^<]*)', Path("check.html").read_text("utf-8"))
    return gzip.decompress(base64.b64decode(packed[1]))


def packed_files():
    with zipfile.ZipFile(io.BytesIO(part("packages.zip"))) as archive:
        return set(archive.namelist())


def test_no_viva_answer_is_packed():
    write(Path("course/lagged_pipe.yaml"), b"rig: {L: 900 mm}\nviva: {ours: {ask: Why, answer: Napier knew}}")
    assert build("--rubrics", "course").exit_code == 0
    with zipfile.ZipFile(io.BytesIO(part("packages.zip"))) as archive:
        packed = b"".join(archive.read(name) for name in archive.namelist() if name.endswith(".yaml"))
    assert b"900 mm" in packed
    assert not re.search(rb"Napier|answer\"?:", packed)


def test_pyodide_is_fetched_once_and_again_only_if_the_cache_is_damaged(release):
    assert "Fetching Pyodide" in build().output
    assert "Fetching" not in build().output and release.requests == 1
    write(runtime.cache_folder() / "pyodide.asm.wasm", b"damaged")
    assert build().exit_code == 0 and release.requests == 2
    assert {name: part(name) for name in PYODIDE} == PYODIDE


@pytest.mark.parametrize(
    ("status", "content", "said"),
    [
        (200, release_of(PYODIDE | {"pyodide.mjs": b"changed"}), "pyodide.mjs does not have the expected"),
        (200, release_of({}), "it has no pyodide.mjs"),
        (200, release_of(PYODIDE)[:200], "--runtime"),
        (200, b"<html>Log in to the campus network</html>", "--runtime"),
        (404, b"", "404"),
    ],
    ids=["changed", "incomplete", "cut short", "login page", "not found"],
)
def test_a_bad_download_is_refused_and_leaves_nothing_behind(release, status, content, said):
    release.status, release.content = status, content
    refused = build()
    assert refused.exit_code == 2 and said in refused.output
    assert [path.name for path in runtime.cache_folder().iterdir()] == [WHEEL]
    assert not Path("check.html").exists()


def test_a_runtime_folder_takes_the_place_of_the_download(release, tmp_path):
    assert build("--runtime", folder_of(tmp_path / "pyodide", PYODIDE)).exit_code == 0
    assert release.requests == 0 and part("pyodide.mjs") == PYODIDE["pyodide.mjs"]


def test_another_version_s_folder_is_refused_with_the_way_to_get_the_right_one(tmp_path):
    refused = build("--runtime", folder_of(tmp_path / "pyodide", PYODIDE | {"pyodide.mjs": b"older"}))
    assert refused.exit_code == 2 and f"npm install pyodide@{runtime.VERSION}" in refused.output


def test_the_wheels_come_through_pip(tmp_path):
    (runtime.cache_folder() / WHEEL).unlink()
    refused = build()
    assert refused.exit_code == 2 and "pip could not fetch" in refused.output
    write(tmp_path / "index" / WHEEL, wheel())
    assert build().exit_code == 0 and "stand_in.py" in packed_files()


def test_it_holds_every_module_and_of_the_course_s_folder_only_the_rubrics(tmp_path):
    files = {"lagged_pipe.yaml": "trials: 2\n", "roster.csv": "id,name\n", "results/overrides.csv": ""}
    assert build("--rubrics", folder_of(tmp_path / "mine", files)).exit_code == 0
    packed, root = packed_files(), Path(grader.__file__).parents[1]
    assert {path.relative_to(root).as_posix() for path in root.glob("grader/**/*.py")} <= packed
    assert [name for name in packed if name.startswith("course/")] == ["course/lagged_pipe.yaml"]
    assert not [name for name in packed if name.endswith((".pyc", ".so", ".pyd"))]


@pytest.mark.parametrize(("name", "said"), [("index.html", "already exists"), ("lab.xlsx", "end in .html")])
def test_it_does_not_write_over_another_file(tmp_path, name, said):
    mine = write(tmp_path / name, "my own work")
    refused = build("--out", mine)
    assert refused.exit_code == 2 and said in refused.output and mine.read_text() == "my own work"
