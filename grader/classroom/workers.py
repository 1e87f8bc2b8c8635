"""Running a function in another process, so that a file which hangs or crashes costs that file alone.

`multiprocessing` cannot stop one task of a pool, and its spawn method runs the caller's script again unless
that has a `__main__` guard. So each worker is a fresh interpreter that trades pickles over its pipes.
"""

import faulthandler
import gc
import os
import pickle
import queue
import subprocess
import sys
import threading
from collections.abc import Callable, Generator, Sequence
from contextlib import suppress
from functools import partial
from typing import Any, ParamSpec, TypeVar, cast

from grader.errors import GraderError, own_fault

P = ParamSpec("P")
Task = TypeVar("Task")
Answer = TypeVar("Answer")

# The caller's import path comes first, so a module in the current folder is never picked up by accident.
# Ctrl-C reaches every process of a console; it is the caller's to act on.
_START = (
    "import sys; sys.path[:] = sys.argv[1:]; import signal; signal.signal(signal.SIGINT, signal.SIG_IGN);"
    f"from {__name__} import _serve; _serve()"
)
_SECONDS_TO_START = 120.0


class WorkerError(GraderError):
    """The work hung, crashed or took its process down. The message is a reason to show beside the file."""


class Workers:
    """A fixed number of worker processes, shared safely by any number of threads. Use it in a `with` block.

    Functions and arguments are pickled, so a function must be importable by its name. `prepare` runs in
    each new process, outside the time limit, to import and load what the work will need.
    `seconds` is that limit, by default the one for a file.
    """

    def __init__(
        self, count: int, *, seconds: float | None = None, prepare: Callable[[], object] = os.getpid
    ) -> None:
        self._seconds, self._prepare = seconds, prepare
        self._all: list[_Worker] = []
        self._idle: queue.LifoQueue[_Worker] = queue.LifoQueue()
        self.grow_to(count)

    def grow_to(self, count: int) -> None:
        while len(self._all) < count:
            self._all.append(_Worker(self._prepare))
            self._idle.put(self._all[-1])

    def run(self, function: Callable[P, Answer], *args: P.args, **kwargs: P.kwargs) -> Answer:
        """Call `function` in the next free worker. The time limit starts when that worker does.

        A GraderError comes back as it was raised; any other failure is a WorkerError.
        """
        from grader.reading.files.limits import SECONDS_PER_FILE  # Slow to import: start the workers first.

        worker = self._idle.get()
        try:
            return cast(
                Answer, worker.call(partial(function, *args, **kwargs), self._seconds or SECONDS_PER_FILE)
            )
        finally:
            self._idle.put(worker)

    def each(self, job: Callable[[Task], Answer], tasks: Sequence[Task]) -> Generator[Answer, None, None]:
        """Run `job`, which calls `run`, on enough threads to keep the workers busy. Answers keep order."""
        from concurrent.futures import ThreadPoolExecutor  # Slow to import, and a worker has no use for it.

        # The spare thread has the next task ready while the last answer is being saved.
        threads = ThreadPoolExecutor(len(self._all) + 1)
        try:
            yield from threads.map(job, tasks)
        except BaseException:
            threads.shutdown(wait=False, cancel_futures=True)
            self.close()
            raise
        finally:
            threads.shutdown()

    def close(self) -> None:
        """End every process now. Calls that are running or waiting raise GraderError."""
        for worker in self._all:
            worker.close()

    def __enter__(self) -> "Workers":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()


class _Worker:
    """One process, replaced when it dies."""

    def __init__(self, prepare: Callable[[], object]) -> None:
        self._prepare = prepare
        self._guard = threading.Lock()
        self._closed = False
        self._process = _Process(prepare)

    def call(self, work: Callable[[], object], seconds: float) -> Any:
        process = self._living()
        try:
            process.wait_until_ready()
            process.send(work, seconds)
            return process.receive(seconds)
        except GraderError:
            self._refuse_if_closed()
            raise
        except BaseException:
            process.end()  # Interrupted: its late answer must not reach the next caller.
            raise

    def close(self) -> None:
        with self._guard:
            self._closed = True
            self._process.end()

    def _living(self) -> "_Process":
        with self._guard:
            self._refuse_if_closed()
            if not self._process.alive:
                self._process.end()
                self._process = _Process(self._prepare)
            return self._process

    def _refuse_if_closed(self) -> None:
        if self._closed:
            raise GraderError("Grading was stopped.")


class _Process:
    def __init__(self, prepare: Callable[[], object]) -> None:
        self._child = subprocess.Popen(
            [sys.executable, "-c", _START, *map(str, sys.path)], stdin=subprocess.PIPE, stdout=subprocess.PIPE
        )
        assert self._child.stdin and self._child.stdout
        self._requests, self._answers = self._child.stdin, self._child.stdout
        self._ready = False
        self.send(prepare, _SECONDS_TO_START, wants_answer=False)

    @property
    def alive(self) -> bool:
        return self._child.poll() is None

    def wait_until_ready(self) -> None:
        if self._ready:
            return
        try:
            self.receive(_SECONDS_TO_START)
        except GraderError as error:
            self.end()
            raise GraderError(f"A grading process could not start. {error}") from error
        self._ready = True

    def send(self, work: Callable[[], object], seconds: float, *, wants_answer: bool = True) -> None:
        request = pickle.dumps((pickle.dumps(work), seconds, wants_answer))
        with suppress(OSError, ValueError):  # If it has died, `receive` says so.
            self._requests.write(request)
            self._requests.flush()

    def receive(self, seconds: float) -> Any:
        overdue = threading.Event()

        def stop() -> None:
            overdue.set()
            self._child.kill()

        timer = threading.Timer(seconds, stop)
        timer.daemon = True
        timer.start()
        try:
            answer, error = pickle.load(self._answers)
        except (EOFError, OSError, ValueError, pickle.UnpicklingError):
            self.end()
            what = f"took more than {seconds:g} seconds" if overdue.is_set() else "crashed the grader"
            raise WorkerError(
                f"This file {what}. Copy the tables into a new workbook, and hand that in."
            ) from None
        finally:
            timer.cancel()
        if overdue.is_set():  # The answer and the deadline came together.
            self.end()
        if error is not None:
            raise error
        return answer

    def end(self) -> None:
        self._child.kill()
        self._child.wait()
        for pipe in (self._requests, self._answers):
            with suppress(OSError):
                pipe.close()


def _serve() -> None:
    """Answer requests until the caller closes the pipe or dies."""
    requests, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    nowhere = os.open(os.devnull, os.O_RDWR)
    for standard_stream in (0, 1):  # Whatever a library prints must not land among the answers.
        os.dup2(nowhere, standard_stream)
    # Marking makes many small objects and few cycles, so looking for them often would only waste time.
    gc.set_threshold(500_000)
    with suppress(EOFError, OSError, pickle.UnpicklingError):
        while True:
            work, seconds, wants_answer = pickle.load(requests)
            # If the caller is killed, nobody else will stop a hang. This watchdog does not need the GIL.
            faulthandler.dump_traceback_later(seconds + 5, exit=True, file=nowhere)
            answers.write(_attempt(work, wants_answer))
            faulthandler.cancel_dump_traceback_later()
            answers.flush()
            if not wants_answer:
                gc.freeze()  # What `prepare` loaded is there to stay.
    os._exit(0)


def _attempt(work: bytes, wants_answer: bool) -> bytes:
    try:
        answer = pickle.loads(work)()
        return pickle.dumps((answer if wants_answer else None, None))
    except GraderError as error:
        return pickle.dumps((None, error))
    except Exception as error:
        return pickle.dumps((None, WorkerError(own_fault(error))))
