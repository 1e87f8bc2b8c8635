"""Grade heat transfer lab workbooks from each student's own readings.

The names below are the public interface, which docs/python.md describes. The modules are not part of it.
Each name is imported on first use, so that checking one file does not pay for grading a class.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from grader.api import check, init, list_experiments, report, show, solve, template, validate
    from grader.classroom.batch import grade
    from grader.classroom.term import term_total
    from grader.classroom.upload.exporting import export
    from grader.errors import GraderError
    from grader.results import Result
    from grader.web.packing import gradescope, page
    from reference.errors import DeclarationError

__all__ = [
    "DeclarationError",
    "GraderError",
    "Result",
    "check",
    "export",
    "grade",
    "gradescope",
    "init",
    "list_experiments",
    "page",
    "report",
    "show",
    "solve",
    "template",
    "term_total",
    "validate",
]

_HOMES = {
    "DeclarationError": "reference.errors",
    "GraderError": "grader.errors",
    "Result": "grader.results",
    "export": "grader.classroom.upload.exporting",
    "grade": "grader.classroom.batch",
    "gradescope": "grader.web.packing",
    "page": "grader.web.packing",
    "term_total": "grader.classroom.term",
}


def __getattr__(name: str) -> object:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(_HOMES.get(name, "grader.api")), name)


def __dir__() -> list[str]:
    return __all__
