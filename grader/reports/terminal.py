"""A report, or a worked solution, as text for the terminal."""

import textwrap
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from grader.marking.findings import Finding
from grader.reports import wording
from grader.reports.console import for_console
from grader.reports.notations import TEXT
from grader.reports.outline import Section, Value, placements, sections
from grader.reports.typesetting import typeset
from grader.reports.working import Working
from grader.results import Result
from reference.notation import plain_symbol
from rubrics import Course

_WIDEST_COLUMN = 44


@dataclass(frozen=True)
class Terminal:
    encoding: str | None = "utf-8"
    width: int = 100

    def report(self, result: Result, course: Course, explain: bool = False) -> str:
        lines, parts = list(self._heading(result)), sections(result, course)
        for section in parts:
            for finding in section.findings:
                lines += self._finding(finding, section, named=len(parts) > 1)
            for graph in wording.graphs_to_fix(section.marked):
                headline = f"{section.title}. " * (len(parts) > 1) + f"Graph: {graph.title} ({graph.summary})"
                lines += ["", *self._wrap(headline, f"{wording.graph_badge(graph).sign} ")]
                lines += self._wrap(graph.message, "  ")
        for section in parts:
            lines += self._marks(section)
        if explain:
            rows = placements(result, course)
            lines += ["", "How the sheet was read"]
            lines += (
                self._table([("Cells", "Heading", "Read as", "Why"), *rows])
                if rows
                else ["  No table was found."]
            )
        if len(parts) > 1:
            # The top of a long report has scrolled away by now.
            lines += ["", *self._wrap(f"Score: {wording.score(result)}. {wording.summary(result)}")]
        return "\n".join(lines)

    def solution(self, result: Result, course: Course) -> str:
        lines = []
        for section in sections(result, course):
            lines += self._wrap(f"{section.title}, from the readings in {result.file}")
            for working in section.workings(every_trial=True):
                lines += self._working(working)
            lines += [*self._notes(section), ""]
        lines += self._list("To check", result.problems)
        return "\n".join(lines).strip()

    def _heading(self, result: Result) -> Iterator[str]:
        yield from self._wrap(" · ".join(filter(None, [result.student.name, wording.byline(result)])))
        score = "" if result.status == "unreadable" else f"Score: {wording.score(result)}. "
        yield from self._wrap(score + wording.summary(result))
        if result.status == "unreadable":
            yield from self._list("Why", result.problems)
            yield from self._list("What to hand in", wording.WHAT_TO_HAND_IN)
        else:
            yield from self._list("For a person to look at", result.problems)

    def _marks(self, section: Section) -> Iterator[str]:
        title = self._shown(f"{section.title}: {wording.score(section.marked)}")
        yield from ("", title, "-" * len(title))
        rows = [["Trial", "Value", "Cell", "Yours", "Expected", "Verdict", "Points"]]
        rows += [_row(trial, value) for trial, values in section.values.items() for value in values]
        if section.values:
            yield from self._table([row if section.shows_answers else row[:4] + row[5:] for row in rows])
            yield from self._wrap(section.footnote, "  ")
        yield from self._list("Notes", section.notes)
        yield from self._list("Sample calculation", section.samples)
        yield from self._list("Graphs", [f"{graph.title}. {graph.message}" for graph in section.graphs])
        manual = [
            f"{wording.subject([item])}: {wording.manual_mark(item).lower()}" for item in section.manual
        ]
        yield from self._list("Marked by your instructor", manual)
        yield from self._notes(section)

    def _finding(self, finding: Finding, section: Section, named: bool) -> Iterator[str]:
        first, badge = finding.items[0], wording.badge(finding)
        headline = f"{badge.word}: {wording.subject(finding.items)} ({wording.cost(finding)})"
        yield ""
        yield from self._wrap(f"{section.title}. {headline}" if named else headline, f"{badge.sign} ")
        yield from self._wrap(wording.advice(finding), "  ")
        if cells := wording.cells(finding.items):
            yield from self._wrap(f"{cells}. {wording.comparison(first, section.shows_answers)}", "  ")
        if first.formula:
            yield from self._wrap(f"Your formula: {first.formula}", "  ")

    def _notes(self, section: Section) -> Iterator[str]:
        yield from self._list("Remarks", section.remarks)
        spreads = [
            f"Trial {trial}: {plain_symbol(symbol)} = {spread}, mostly from {dominant}"
            for symbol, trial, spread, dominant in section.uncertainties
        ]
        yield from self._list("Uncertainty from the instruments' resolution", spreads)

    def _working(self, working: Working) -> Iterator[str]:
        yield from ("", working.title)
        yield from self._table([(plain_symbol(d.symbol), d.amount, d.label) for d in working.data])
        yield from [""] * bool(working.data)
        for line in working.lines:
            yield from self._wrap(f"{line.label}. {line.note}" if line.note else line.label, "  ")
            symbol = self._shown(plain_symbol(line.symbol))
            sides = [
                self._shown(side) for side in [*(typeset(s, TEXT) for s in line.sides), line.result] if side
            ]
            fits = len(" = ".join([symbol, *sides])) + 4 <= self.width
            if sides:
                yield f"    {symbol} = " + (" = " if fits else f"\n{'':{5 + len(symbol)}}= ").join(sides)

    def _list(self, title: str, entries: Sequence[str]) -> Iterator[str]:
        if entries:
            yield from ("", title)
        for entry in entries:
            yield from self._wrap(entry, "  - ")

    def _table(self, rows: Sequence[Sequence[str]]) -> Iterator[str]:
        shown = [[self._shown(text) for text in row] for row in rows]
        widths = [min(max(map(len, column)), _WIDEST_COLUMN) for column in zip(*shown, strict=True)]
        for row in shown:
            yield (
                "  " + "  ".join(text.ljust(width) for text, width in zip(row, widths, strict=True))
            ).rstrip()

    def _wrap(self, text: str, bullet: str = "") -> list[str]:
        bullet = for_console(bullet, self.encoding)
        wrapper = textwrap.TextWrapper(self.width, bullet, " " * len(bullet), break_on_hyphens=False)
        return wrapper.wrap(self._shown(text))

    def _shown(self, text: str) -> str:
        """On one line, so that a student's text cannot pass for a line of the report."""
        return for_console(" ".join(text.split()), self.encoding)


def _row(trial: int | None, value: Value) -> list[str]:
    name, verdict = plain_symbol(value.symbol) or value.label, wording.VERDICTS[value.verdict].word.lower()
    return [str(trial or "all"), name, value.cell, value.yours, value.expected, verdict, value.earned]
