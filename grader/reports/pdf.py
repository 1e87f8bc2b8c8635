"""A student's report as a PDF, set by Typst."""

import json
from importlib.resources import files

from grader.errors import GraderError
from grader.marking.findings import Finding
from grader.reports import wording
from grader.reports.console import printable
from grader.reports.notations import TYPST
from grader.reports.outline import Section, Value, sections
from grader.reports.typesetting import typeset
from grader.reports.working import Line, Working
from grader.results import Graph, Item, Result
from reference.formulas import named
from rubrics import Course


def render_pdf(result: Result, course: Course) -> bytes:
    """What `render_html` shows, less how the sheet was read. It needs the `pdf` extra."""
    try:
        import typst
    except ImportError as error:
        raise GraderError(
            "PDF reports need the typst package. Install it with: python -m pip install typst"
        ) from error
    source = (files("grader.reports") / "templates" / "report.typ").read_bytes()
    # The report goes in as data, never as markup, so nothing that a student types can be run.
    report = json.dumps(_printable(_report(result, course)))
    pdf: bytes = typst.compile(source, sys_inputs={"report": report})
    return pdf


def _printable(data: object) -> object:
    if isinstance(data, dict):
        return {key: _printable(value) for key, value in data.items()}
    if isinstance(data, list | tuple):
        return [_printable(value) for value in data]
    return printable(data) if isinstance(data, str) else data


def _report(result: Result, course: Course) -> dict[str, object]:
    unreadable = result.status == "unreadable"
    return {
        "name": result.student.name or result.student.id or result.file,
        "byline": wording.byline(result),
        "score": "" if unreadable else wording.score(result),
        "summary": wording.summary(result),
        "changed": wording.changed(result),
        "problems": result.problems,
        "advice": wording.WHAT_TO_HAND_IN if unreadable else (),
        "unused": [f"{placed.cells} ({placed.heading})" for placed in wording.unused(result)],
        "about_uncertainty": wording.UNCERTAINTY,
        "sections": [_section(section) for section in sections(result, course)],
    }


def _section(section: Section) -> dict[str, object]:
    return {
        "title": section.title,
        "score": wording.score(section.marked),
        "symbols": section.symbols,
        "answers": section.shows_answers,
        "findings": [
            *(_finding(finding, section) for finding in section.findings),
            *map(_graph_finding, wording.graphs_to_fix(section.marked)),
        ],
        "samples": section.samples,
        "graphs": [f"{graph.title}. {graph.message}" for graph in section.graphs],
        "comments": section.comments,
        "values": [
            [wording.trial_heading(trial), [*map(_value, values)]] for trial, values in section.values.items()
        ],
        "footnote": section.footnote,
        "manual": [[wording.subject([item]), wording.manual_mark(item)] for item in section.manual],
        "remarks": section.remarks,
        "uncertainties": [[_symbol(symbol), *rest] for symbol, *rest in section.uncertainties],
        "workings": [_working(working, section) for working in section.workings()],
        "charts": [[chart.title, chart.svg] for chart in section.charts],
    }


def _finding(finding: Finding, section: Section) -> dict[str, object]:
    return {
        "verdict": [finding.verdict, *wording.badge(finding)],
        "subject": wording.subject(finding.items),
        "cost": wording.cost(finding),
        "advice": wording.advice(finding),
        "cells": wording.cells(finding.items),
        "comparison": wording.comparison(finding.items[0], section.shows_answers),
        "formula": finding.items[0].formula,
    }


def _graph_finding(graph: Graph) -> dict[str, object]:
    verdict = [wording.GRAPHS[graph.status], *wording.graph_badge(graph)]
    said = {"verdict": verdict, "subject": f"Graph: {graph.title}", "advice": graph.message}
    return {**said, "cost": "", "cells": "", "formula": None}


def _value(value: Value) -> dict[str, object]:
    verdict = [value.verdict, *wording.VERDICTS[value.verdict]]
    return value._asdict() | {"symbol": _symbol(value.symbol), "verdict": verdict}


def _working(working: Working, section: Section) -> dict[str, object]:
    return {
        "title": working.title,
        "data": [[_symbol(datum.symbol), datum.amount] for datum in working.data],
        "lines": [_line(line, section.mistakes.get((line.step, working.trial))) for line in working.lines],
    }


def _line(line: Line, mistake: Item | None) -> dict[str, object]:
    return {
        "label": line.label,
        "symbol": _symbol(line.symbol),
        "sides": [typeset(side, TYPST) for side in line.sides],
        "result": line.result,
        "final": line.final,
        "note": line.note,
        "mistake": wording.comparison(mistake, with_answer=False) if mistake else "",
    }


def _symbol(symbol: str) -> str:
    return typeset(named(symbol), TYPST) if symbol else ""
