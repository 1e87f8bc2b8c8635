"""Marks as a student sees them: a page, a PDF, terminal text or their own workbook. Also the blank workbook.

Each name is imported on first use, so that `grader check` pays for neither Jinja nor XlsxWriter.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from grader.reports.blank import blank_workbook
    from grader.reports.form import Filled
    from grader.reports.html import render_body, render_html
    from grader.reports.pages import environment

__all__ = ["Filled", "blank_workbook", "environment", "render_body", "render_html"]

_MODULES = {
    "Filled": "form",
    "blank_workbook": "blank",
    "environment": "pages",
    "render_body": "html",
    "render_html": "html",
}


def __getattr__(name: str) -> object:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_MODULES[name]}"), name)
