"""The parts of a report that repeat by the hundred, which a template takes several times as long to write.

Nothing escapes text for us here: all of it has to pass through `phrases`.
"""

from collections.abc import Iterable, Mapping
from functools import lru_cache
from itertools import starmap

from markupsafe import Markup

from grader.reports import wording
from grader.reports.notations import MATHML
from grader.reports.outline import Section, Value
from grader.reports.phrases import BADGES, prose, symbol, text
from grader.reports.typesetting import typeset
from grader.reports.working import Line, Working
from grader.results import Item, Verdict
from reference.formulas import named

_MATH = '<math displaystyle="true">'
_EQUALS = f'{_MATH}<mo form="infix">=</mo>'


def values(rows: Iterable[Value], section: Section) -> Markup:
    symbols, answers = section.symbols, section.shows_answers
    return Markup("".join([_value(row, symbols, answers) for row in rows]))


def _value(row: Value, symbols: tuple[str, ...], answers: bool) -> str:
    expected = f'<td class="number expected">{text(row.expected)}</td>\n' if answers else ""
    return (
        f'<tr class="{row.verdict}">\n{_quantity(row.symbol, row.label, row.note, symbols)}\n'
        f'<td class="where">{text(row.cell)}</td>\n<td class="number yours">{text(row.yours)}</td>\n'
        f"{expected}{_judgement(row.verdict, row.earned, row.automatic)}\n</tr>\n"
    )


@lru_cache(maxsize=1024)
def _quantity(written: str, label: str, note: str, symbols: tuple[str, ...]) -> str:
    aside = f"<small>{prose(note, symbols)}</small>" if note else ""
    return f'<th scope="row">{symbol(written)} {prose(label, symbols)}{aside}</th>'


@lru_cache(maxsize=1024)
def _judgement(verdict: Verdict, earned: str, automatic: str) -> str:
    before = f" <small>automatic: {text(automatic)}</small>" if automatic else ""
    return f'<td class="judged">{BADGES[verdict]}</td>\n<td class="number earned">{text(earned)}{before}</td>'


def spreads(section: Section) -> Markup:
    """A list for each trial, with all but the first folded away."""
    by_trial: dict[int, str] = {}
    for name, trial, spread, dominant in section.uncertainties:
        by_trial[trial] = by_trial.get(trial, "") + (
            f"<li><span>{symbol(name)} = {text(spread)}</span> "
            f"<small>Trial {trial}, mostly from {prose(dominant, section.symbols)}</small></li>\n"
        )
    first, *later = (f'<ul class="spreads">\n{by_trial[trial]}</ul>\n' for trial in sorted(by_trial))
    folded = f'<details class="later"><summary>The other trials</summary>{"".join(later)}</details>'
    return Markup(first + folded if later else first)


def data(working: Working) -> Markup:
    return Markup("".join([f"<li>{symbol(name)} = {text(amount)}</li>" for name, _, amount in working.data]))


def steps(working: Working, section: Section, mistakes: Mapping[tuple[str, int | None], Item]) -> Markup:
    symbols, trial = section.symbols, working.trial
    return Markup("".join([_step(line, symbols, mistakes.get((line.step, trial))) for line in working.lines]))


def _step(line: Line, symbols: tuple[str, ...], mistake: Item | None) -> str:
    """Each side is a <math> of its own: browsers cannot break one, but can wrap between them."""
    html = _step_opening(line.label, line.symbol, line.final, symbols)
    for side in line.sides:
        html += f"{_EQUALS}{typeset(side, MATHML)}</math>"
    if line.result:
        html += f'{_EQUALS}<mtext class="result">{text(line.result)}</mtext></math>'
    html += "</div></div>\n"
    if line.note:
        html += f'<p class="aside">{prose(line.note, symbols)}</p>'
    if mistake:
        html += (
            f'<p class="aside">{BADGES["wrong"]} {text(wording.comparison(mistake, with_answer=False))}</p>'
        )
    return html + "</div>\n"


@lru_cache(maxsize=1024)
def _step_opening(label: str, written: str, final: bool, symbols: tuple[str, ...]) -> str:
    return (
        f'<div class="step{" final" * final}">\n<p>{prose(label, symbols)}</p>\n'
        f'<div class="equation">{_MATH}{typeset(named(written), MATHML)}</math><div class="sides">'
    )


def placements(rows: Iterable[tuple[str, str, str]]) -> Markup:
    return Markup("".join(starmap(_placement, rows)))


@lru_cache(maxsize=2048)
def _placement(cells: str, heading: str, meaning: str) -> str:
    return f"<tr><td>{text(cells)}</td><td>{text(heading)}</td><td>{text(meaning)}</td></tr>\n"
