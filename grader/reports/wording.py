"""The words and figures that every form of report uses, so that they all say the same thing."""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

from grader.marking.findings import Finding, findings
from grader.results import ExperimentResult, Graph, Item, Placement, Result, Uncertainty, Verdict
from reference.notation import figures, listing, plain_symbol, with_unit


class Badge(NamedTuple):
    sign: str
    word: str


VERDICTS: dict[Verdict, Badge] = {
    "correct": Badge("✓", "Correct"),
    "carried": Badge("→", "Carried"),
    "wrong": Badge("✗", "Wrong"),
    "missing": Badge("○", "Missing"),
    "not_checkable": Badge("?", "Not checked"),
    "pending": Badge("…", "To be marked"),
}
GRAPHS: dict[str, Verdict] = {
    "right": "correct",
    "faulty": "wrong",
    "absent": "missing",
    "picture": "pending",
}
"""The verdict whose colour and sign each status of a graph takes."""
CARRIED = "Carried means that the step is right, but starts from an earlier wrong value."
UNCERTAINTY = "How far the instruments' resolution alone can move each result."
WHAT_TO_HAND_IN = (
    "Hand in the spreadsheet itself, as .xlsx, .xls, .ods or .csv, or a typed report, with no password.",
    "Give each column a heading with its symbol and unit, such as T1 (°C), and name the experiment above it.",
    "The blank workbook for the experiment is always understood. Ask your instructor for it.",
)

_MOST_CELLS = 8


def points(value: float) -> str:
    return f"{round(value, 2) + 0:.10g}"


def score(marked: Result | ExperimentResult) -> str:
    return f"{points(marked.score)} / {points(marked.out_of)}"


def counted(count: float, noun: str) -> str:
    """`1 point`, `2.5 points`"""
    return f"{points(count)} {noun}{'' if points(count) == '1' else 's'}"


@lru_cache(maxsize=1024)
def sentence(text: str) -> str:
    """With a capital, unless it starts with a symbol, whose case has a meaning."""
    return text[0].upper() + text[1:] if re.match(r"[a-z]{2,}(?![\w/])", text) else text


def summary(result: Result) -> str:
    """How the work stands, in a line."""
    if result.status == "unreadable":
        return "This file could not be read, so it has not been marked."
    count = sum(len(findings(experiment)) for experiment in result.experiments)
    to_fix = f"{counted(count, 'thing')} to fix." if count else ""
    graphs = sum(
        _is_worth_a_word(graph, work) for work in result.experiments for graph in graphs_to_fix(work)
    )
    to_draw = f" {counted(graphs, 'graph')} {'needs' if graphs == 1 else 'need'} work." if graphs else ""
    if result.status == "needs_review":
        return f"{to_fix}{to_draw} The score may change once a person has looked at this file.".strip()
    if not any(item.cell for item in result.items()) and changed(result):
        return (to_fix or "Your instructor marked this work.") + to_draw
    return (to_fix or _all_right(result)) + to_draw


def _is_worth_a_word(graph: Graph, work: ExperimentResult) -> bool:
    """Not if its mark is already among the things to fix, nor if it is absent and worth nothing."""
    items = [item for item in work.items if graph.plot in item.plots]
    is_unmarked = all(item.verdict == "pending" for item in items)
    return is_unmarked and (graph.status == "faulty" or any(item.out_of for item in items))


def _all_right(result: Result) -> str:
    """A right value can still lose points: for being typed in, for having no unit, or by a person's word."""
    lost = sum(work.out_of - work.score for work in result.experiments)
    if lost < 0.005:
        return "Every value that was checked is right."
    verb = "was" if points(lost) == "1" else "were"
    return f"No value is wrong, but {counted(lost, 'point')} {verb} lost. The notes on the marks say why."


def graphs_to_fix(work: ExperimentResult) -> list[Graph]:
    """Those that are faulty, or are asked for and absent, unless a mark already speaks for them."""
    items = {plot: item for item in work.items for plot in item.plots}
    return [
        graph
        for graph in work.graphs
        for item in [items.get(graph.plot)]
        if graph.status == "faulty" or (graph.status == "absent" and item)
        if not item or (item.manual and item.verdict != "correct")
    ]


def changed(result: Result) -> str:
    """The automatic mark beside the final one, if a person has stepped in."""
    if all(experiment.automatic_score is None for experiment in result.experiments):
        return ""
    before = sum(e.score if e.automatic_score is None else e.automatic_score for e in result.experiments)
    return f"Automatic mark: {points(before)}. Your instructor’s final mark: {points(result.score)}."


def submitted(item: Item) -> str:
    unit = item.wrong_unit or item.unit
    return "" if item.submitted is None else with_unit(item.submitted, unit, _digits(item))


def expected(item: Item) -> str:
    return "" if item.expected is None else with_unit(item.expected, item.unit, _digits(item))


def _digits(item: Item) -> int:
    """A temperature of 100 or more needs a fifth figure to show its hundredths."""
    large = abs(item.expected or item.submitted or 0) >= 100
    return 5 if large and item.unit in ("K", "°C", "°F") else 4


def spread(uncertainty: Uncertainty) -> str:
    """`0.0806 ± 0.0017 W/(m·K)`: two figures of the uncertainty, and the value to the same place."""
    value, margin = uncertainty.value, uncertainty.plus_minus
    if not margin > 0:
        return with_unit(value, uncertainty.unit)
    place = _exponent(margin)
    size = max(_exponent(value or margin), place)
    if -4 <= size < 6:
        decimals = min(max(1 - place, 0), 8)
        text = f"{round(value, 1 - place):.{decimals}f} ± {round(margin, 1 - place):.{decimals}f}"
    else:
        decimals, power = min(max(size - place + 1, 0), 8), 10.0**size
        text = f"({value / power:.{decimals}f} ± {margin / power:.{decimals}f}){figures(power)[1:]}"
    return f"{text.replace('-', '−')} {uncertainty.unit}".strip()


def _exponent(number: float) -> int:
    return int(f"{number:.1e}".partition("e")[2])


def trials(items: Iterable[Item]) -> str:
    """`trials 1 and 2`"""
    numbers = sorted({item.trial for item in items if item.trial is not None})
    return f"trial{'s' * (len(numbers) > 1)} {listing(numbers)}" if numbers else ""


def cells(items: Iterable[Item]) -> str:
    """`Lagged pipe!U7, U8`: a sheet is named once."""
    named, last = [], None
    for cell in dict.fromkeys(item.cell for item in items if item.cell):
        sheet, _, reference = cell.rpartition("!")
        named.append(reference if sheet == last else cell)
        last = sheet
    more = len(named) - _MOST_CELLS
    return ", ".join(named[:_MOST_CELLS]) + f" and {more} more" if more > 1 else ", ".join(named)


def badge(finding: Finding) -> Badge:
    """A manual item with some of its points is not simply wrong."""
    first = finding.items[0]
    return Badge("◐", "Part marks") if first.manual and first.points > 0 else VERDICTS[finding.verdict]


def graph_badge(graph: Graph) -> Badge:
    return Badge(VERDICTS[GRAPHS[graph.status]].sign, sentence(graph.summary))


def advice(finding: Finding) -> str:
    """What a finding says, with the other steps that it covers. For a manual item, the marker's comment."""
    first = finding.items[0]
    if first.manual:
        return first.comment or finding.message or f"Your instructor gave this {earned(first)}."
    others = [plain_symbol(item.symbol) or item.label for item in finding.items if item.step != first.step]
    message = finding.message or (
        "This value was asked for, and was not found."
        if finding.verdict == "missing"
        else "Check this value."
    )
    return f"{message} The same goes for {listing(dict.fromkeys(others))}." if others else message


def cost(finding: Finding) -> str:
    lost = finding.points_lost
    if lost < 0.005:
        return "no points lost"
    return f"{counted(lost, 'point')} {'held back' if finding.verdict == 'not_checkable' else 'lost'}"


def subject(items: Sequence[Item]) -> str:
    """`Thermal conductivity k, trials 1 and 2`"""
    first = items[0]
    symbol = "" if first.symbol == first.label else plain_symbol(first.symbol)
    named = f"{sentence(first.label)} {symbol}".strip() or first.step
    return ", ".join(filter(None, [named, trials(item for item in items if item.step == first.step)]))


def comparison(item: Item, with_answer: bool) -> str:
    """`You wrote 0.035 W/(m·K); your readings give 0.0806 W/(m·K).`"""
    parts = [f"you wrote {submitted(item)}"] if item.submitted is not None else []
    # The slip's message may give the value from the student's own earlier ones. Two would confuse.
    said = item.slip.message if item.slip else ""
    with_answer = with_answer and (" = " not in said or expected(item).split(" ")[0] in said)
    parts += [f"your readings give {expected(item)}"] if with_answer and item.expected is not None else []
    return sentence("; ".join(parts) + ".") if parts else ""


def unused(result: Result) -> list[Placement]:
    return [placement for placement in result.layout if placement.read_as is None]


def byline(result: Result) -> str:
    """The id, if the name stands above it, and the files."""
    named = [result.student.id] if result.student.name and result.student.id else []
    return " · ".join([*named, *(result.files or [result.file])])


def trial_heading(trial: int | None) -> str:
    return "All trials" if trial is None else f"Trial {trial}"


def earned(item: Item) -> str:
    return _earned(item.points, item.out_of)


@lru_cache(maxsize=1024)
def _earned(given: float, out_of: float) -> str:
    if out_of:
        return f"{points(given)} / {points(out_of)}"
    return points(given).replace("-", "−") if given else ""


def is_covered(item: Item) -> bool:
    """Whether it is a manual item that has no mark of its own, because the whole experiment was given one."""
    return item.verdict == "pending" and item.automatic_points is not None


def manual_mark(item: Item) -> str:
    if is_covered(item):
        return "In the mark for the whole experiment"
    if item.verdict != "pending":
        return earned(item) or "Marked"
    return f"Pending, {counted(item.out_of, 'point')} outside this score" if item.out_of else "Pending"
