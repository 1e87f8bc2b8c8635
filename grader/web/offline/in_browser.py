"""The Python side of the page, which `static/worker.js` calls in the student's browser."""

import time
from pathlib import Path

from grader.errors import own_fault
from grader.web.selfcheck.answers import answer, refusal
from rubrics import load_course

COURSE = "course"
"""The folder of the course's own rubrics, which lies beside the packages."""

_NOT_PACKED = (
    "This page reads only spreadsheets whose formulas have their results saved. "
    "If this is a spreadsheet, open it and save it again, in Excel or LibreOffice."
)


class Checker:
    def __init__(self, site_packages: str) -> None:
        # Pyodide has one thread, and no clock for it.
        vars(time).setdefault("thread_time", time.process_time)
        folder = Path(site_packages, COURSE)
        self._course = load_course(folder if folder.is_dir() else None)

    def check(self, data: bytes, name: str, experiment: str, is_sure: bool) -> str:
        """The HTML to show for a file."""
        try:
            return str(answer(self._course, data, name, experiment or None, is_sure))
        except ModuleNotFoundError:  # The file needs a library that does not run in a browser.
            return str(refusal(self._course, name, _NOT_PACKED))
        except Exception as error:  # A fault of ours must not look like a verdict on the student's work.
            return str(refusal(self._course, name, own_fault(error)))
