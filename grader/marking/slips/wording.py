"""What a slip says to the student: what was done, what it should be, and how far it moved the result."""

from grader.marking.marks import Mark
from grader.marking.slips.candidates import Candidate
from grader.marking.slips.edits import Context, Edit
from grader.marking.slips.evidence import is_comparable
from grader.marking.working import Working
from reference.formulas import NO_VALUE, Formula, Values
from reference.notation import figures, listing, with_unit, write
from reference.series import Series

ANOTHER_CORRELATION = "Each trial is out by much the same factor, as with another correlation or coefficient."
_HINTS = {
    "unit": "Check the units of what goes into {0}, and of {0} itself.",
    "temperature_scale": "Check where the working for {0} needs kelvin and where it does not.",
    "radius_diameter": "Check whether the working for {0} needs a radius or a diameter.",
    "log_base": "Check which logarithm the working for {0} needs.",
    "formula": "Compare your formula for {0} with the manual's, each factor and each bracket.",
    "wrong_input": "A value that you put into {0} is not the one that the formula needs.",
    "method": "The method used for {0} does not apply here. Reread that step of the manual.",
    "sign": "Check the signs and the order of subtraction in the working for {0}.",
    "transcription": "A number in the working for {0} looks miscopied. Check its digits and its point.",
    "rounding": "{0} has too few digits. Keep at least three significant figures.",
}


def hint(kind: str, symbol: str) -> str:
    return _HINTS.get(kind, "No common slip explains this. Work {0} out again, a line at a time.").format(
        symbol
    )


def what_was_done(candidate: Candidate, values: Values) -> str:
    context = candidate.chain.context
    scaled: dict[str, list[str]] = {}
    for name, scale in candidate.scaled:
        scaled.setdefault(scale.say, []).append(context.symbol(name))
    sentences = [_plural(say, symbols).replace("{0}", listing(symbols)) for say, symbols in scaled.items()]
    edited: dict[str, list[str]] = {}
    for name, edit in candidate.edits:
        edited.setdefault(_said(edit, context, values), []).append(name)
    for say, names in edited.items():
        unshown = [context.symbol(name) for name in names if name != candidate.chain.target]
        sentences.append(f"In working out {listing(unshown)}, {say[0].lower()}{say[1:]}" if unshown else say)
    return " ".join(sentences)


def _plural(say: str, symbols: list[str]) -> str:
    if not symbols[1:]:
        return say
    return say.replace("needs it", "needs them").replace("{0} is", "{0} are").replace("which is a", "each a")


def _said(edit: Edit, context: Context, values: Values) -> str:
    old, new = (context.write(_taken(formula, values)) for formula in (edit.old, edit.new))
    return edit.say.replace("{old}", old).replace("{new}", new)


def _taken(formula: Formula, values: Values) -> Formula:
    try:
        return formula.branch(values)
    except (KeyError, *NO_VALUE):
        return formula


def effect(mark: Mark, right: float | None, context: Context) -> str:
    """How far the slip moved the value from what the student's own earlier values give."""
    if right is None or mark.value is None:
        return ""
    step, unit = mark.step, mark.unit
    mine, should = step.outside(mark.value, unit), step.outside(right, unit)
    if step.either_sign and mine * should < 0:
        should = -should
    trial = f" in trial {mark.trial}" if mark.trial else ""
    is_own = mark.expected is not None and abs(right - mark.expected) > 0.02 * abs(mark.expected)
    source = "your own earlier values give" if is_own else "it should be"
    amount = with_unit(should, unit.text)
    made = f"That gives {context.symbol(step.id)} = {with_unit(mine, unit.text)}{trial}"
    return f"{made}, where {source} {amount}{_how_far(mine, should, step.is_temperature)}."


def _how_far(mine: float, should: float, is_temperature: bool) -> str:
    if is_temperature:
        return f": {figures(abs(mine - should), 3)} degrees too {'high' if mine > should else 'low'}"
    if not is_comparable(mine) or not is_comparable(should):
        return ""
    ratio = mine / should
    if ratio < 0:
        return ": the wrong sign"
    if 0.3 < ratio < 1.9:
        return f": {abs(ratio - 1):.0%} too {'large' if ratio > 1 else 'small'}"
    return f": {figures(max(ratio, 1 / ratio), 2)} times too {'large' if ratio > 1 else 'small'}"


def the_working(mark: Mark, working: Working, context: Context) -> str:
    """The right formula, then the student's own numbers in it."""
    method, (right, _) = working.method(mark.step.id), working.follow(mark.step)
    if not method or not isinstance(right, float):
        return "Your earlier values give this formula no value, so mend those first."

    def value(name: str) -> str:
        numbers = working.values[name]
        if isinstance(numbers, Series):
            listed = ", ".join(map(figures, numbers.present()[:8])) + ", …" * (len(numbers) > 8)
            return listed if formula.op == "mean" else f"[{listed}]"
        text = figures(numbers)
        return text if numbers >= 0 and "×" not in text else f"({text})"

    formula = _taken(method.formula, working.values)
    result = with_unit(mark.step.outside(right, mark.unit), mark.unit.text)
    lines = dict.fromkeys(
        [
            context.symbol(mark.step.id),
            context.write(formula),
            write(formula, value).replace("·", " × "),
            result,
        ]
    )
    return f"The working is {' = '.join(lines)}."
