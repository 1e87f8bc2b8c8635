"""Keeping the gradebook, the index and the reports up to date while the page runs.

Those files take longer to write as the class grows. So in a large class a save does not wait for them: they
are written in the background, once the changes pause.
"""

import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import count

from grader.classroom.folder import ResultsFolder
from grader.classroom.ledger.book import Ledger
from grader.errors import GraderError

SMALL_CLASS = 50
"""With up to so many hand-ins, the files are written before the page answers."""

_PAUSE = 1.0
_PAUSES_BEFORE_A_RETRY = 5


class Follower:
    def __init__(self, folder: ResultsFolder) -> None:
        self._folder = folder
        self._turn = threading.Lock()
        self._written: Ledger | None = None
        self.trouble = ""
        """Why the files are behind, such as a gradebook that is open in Excel."""

    def before_answering(self) -> None:
        if len(self._folder.ledger.manifest.marked) <= SMALL_CLASS:
            self.catch_up()

    def catch_up(self, retry: bool = False) -> None:
        with self._turn:
            ledger = self._folder.ledger
            if ledger is self._written and not (retry and self.trouble):
                return
            try:
                self._folder.publish()
                self.trouble = ""
            except (GraderError, OSError) as error:
                self.trouble = str(error)
            self._written = ledger

    @contextmanager
    def in_the_background(self) -> Iterator[None]:
        """Follow every change while the block runs, those typed into overrides.csv too, and at its end."""
        stop = threading.Event()
        thread = threading.Thread(target=self._watch, args=(stop,), daemon=True)
        self.catch_up()
        thread.start()
        try:
            yield
        finally:
            stop.set()
            thread.join()
            self.catch_up(retry=True)

    def _watch(self, stop: threading.Event) -> None:
        last = None
        for pauses in count(1):
            if stop.wait(_PAUSE):
                return
            with suppress(GraderError):  # overrides.csv may be half saved. If it stays so, the page says why.
                if (now := self._folder.ledger) is last:
                    self.catch_up(retry=pauses % _PAUSES_BEFORE_A_RETRY == 0)
                last = now
