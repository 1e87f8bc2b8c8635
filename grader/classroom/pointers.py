"""pointers.json: a person's word on how to read a file, kept for later regrades.

Pointers name cells, so they are kept under the digest of the file, and do not follow it to a new version.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from pydantic import TypeAdapter, ValidationError

from grader.classroom.tables import read_bytes
from grader.errors import GraderError
from grader.results import Pointer
from grader.saving import save

POINTERS = "pointers.json"


@dataclass(frozen=True)
class _Stored:
    format: Literal[1, 2]
    """In format 2 a pointer may have a `unit`, a `value` and a `question`."""
    files: dict[str, tuple[Pointer, ...]]


def load_pointers(folder: Path) -> dict[str, tuple[Pointer, ...]]:
    path = folder / POINTERS
    try:
        return TypeAdapter(_Stored).validate_json(read_bytes(path)).files if path.exists() else {}
    except ValidationError:
        raise GraderError(f"{path} is damaged, or is from a newer heatlab-grader. Move it away.") from None


def save_pointers(folder: Path, pointers: Mapping[str, tuple[Pointer, ...]]) -> None:
    stored = _Stored(2, {digest: given for digest, given in pointers.items() if given})
    save(folder / POINTERS, TypeAdapter(_Stored).dump_json(stored, indent=1))
