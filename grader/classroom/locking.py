"""Taking turns at a results folder, between processes and between threads."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from grader.classroom.records import RECORD
from grader.errors import GraderError

SECONDS_TO_WAIT = 60


@contextmanager
def locked(folder: Path, what: str) -> Iterator[None]:
    """Hold the lock called `what`. The system frees it if the process dies."""
    from filelock import FileLock, Timeout

    lock = FileLock(folder / RECORD / f"{what}.lock", timeout=SECONDS_TO_WAIT)
    try:
        (folder / RECORD).mkdir(parents=True, exist_ok=True)
        lock.acquire()
    except Timeout:
        raise GraderError(f"Another grader is at work in {folder}. Try again when it has finished.") from None
    except OSError as error:
        raise GraderError(f"{folder} cannot be written: {error.strerror}.") from error
    try:
        yield
    finally:
        lock.release()
