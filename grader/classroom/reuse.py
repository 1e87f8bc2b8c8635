"""Telling when a hand-in's marks from the last run still stand. benchmarks/regrade.py measures the gain."""

import hashlib
import sys
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache
from importlib import metadata
from pathlib import Path

from grader.classroom.records import HandIn, Manifest
from grader.classroom.vault import digest_of
from grader.results import Pointer

_ROOT = Path(__file__).parents[2]
_LIBRARIES = ("charset-normalizer", "formualizer", "numpy", "pydantic", "pyyaml", "scipy", "xlrd")
"""Those that reading and marking may use."""


def basis_of(hand_in: HandIn, pointers: Mapping[str, Sequence[Pointer]], manifest: Manifest) -> str:
    """A digest of all that the hand-in's automatic marks depend on."""
    # Neither its key nor the download that it came in has any bearing on them.
    work = replace(hand_in, key="", files=tuple(replace(file, source="") for file in hand_in.files))
    pointed = [tuple(pointers.get(file.digest, ())) for file in hand_in.files]
    return digest_of(repr((work, pointed, manifest.rubrics, manifest.experiment, code_digest())).encode())


@cache
def code_digest() -> str:
    """Changes with any file of the grader, and with the version of Python or of a library that it uses."""
    digest = hashlib.sha256(repr((sys.version, *map(_version, _LIBRARIES))).encode())
    for package in ("grader", "reference", "rubrics"):
        for path in sorted((_ROOT / package).rglob("*")):
            if "__pycache__" not in path.parts and path.is_file():
                digest.update(path.relative_to(_ROOT).as_posix().encode() + b"\0" + path.read_bytes())
    return digest.hexdigest()[:24]


def _version(library: str) -> str:
    try:
        return metadata.version(library)
    except metadata.PackageNotFoundError:
        return ""
