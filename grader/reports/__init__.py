"""Marks as a student sees them: a page, a PDF, terminal text or their own workbook. Also the blank workbook.

Each name is imported on first use, so that `grader check` pays for neither Jinja nor openpyxl.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from grader.reports.annotating import annotate
    from grader.reports.blank import blank_workbook
    from grader.reports.form import Filled
    from grader.reports.html import render_body, render_html, render_solution
    from grader.reports.pages import environment
    from grader.reports.pdf import render_pdf

__all__ = [
    "Filled",
    "annotate",
    "blank_workbook",
    "environment",
    "render_body",
    "render_html",
    "render_pdf",
    "render_solution",
]

_MODULES = {
    "Filled": "form",
    "annotate": "annotating",
    "blank_workbook": "blank",
    "environment": "pages",
    "render_body": "html",
    "render_html": "html",
    "render_pdf": "pdf",
    "render_solution": "html",
}


def __getattr__(name: str) -> object:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_MODULES[name]}"), name)
