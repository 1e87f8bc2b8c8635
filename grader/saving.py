"""Writing a file so that an interruption leaves the old one or the new one, never half of either."""

import errno
import os
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from grader.errors import GraderError

_TRIES = 10


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """Give a stream whose content takes the place of `path` once the block ends without an error."""
    draft = path.with_name(f".{os.getpid()}-{os.urandom(4).hex()}.part")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with draft.open("wb") as stream:
            yield stream
        _move(draft, path)
    except PermissionError as error:
        raise GraderError(f"{path} cannot be written. If it is open in another program, close it.") from error
    except OSError as error:
        if error.errno in (errno.ENOSPC, errno.EDQUOT):
            raise GraderError(f"{path} cannot be written: the disk is full. Free some space.") from error
        raise
    finally:
        if draft.exists():
            draft.unlink()


def _move(draft: Path, path: Path) -> None:
    # On Windows, a reader or a virus scanner that has the file open for a moment blocks the move.
    for _ in range(_TRIES):
        with suppress(PermissionError):
            draft.replace(path)
            return
        time.sleep(0.05)
    draft.replace(path)


def save(path: Path, content: bytes | str) -> None:
    """Write `content` to `path` in one step. Text is written as UTF-8."""
    with replacing(path) as stream:
        stream.write(content.encode("utf-8") if isinstance(content, str) else content)
