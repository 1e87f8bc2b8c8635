"""The cell's own formula as evidence: the one small repair to it that makes it right."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from grader.marking.digits import significant
from grader.marking.marks import Mark
from grader.marking.slips.cell_formulas import Cells, references, translate
from grader.marking.slips.evidence import Clue
from grader.marking.ways import Written
from grader.reading.submission import Entry
from reference.formulas import NO_VALUE, Formula, apply, named, number
from reference.notation import figures, listing

_ERRORS = {
    "#DIV/0!": "it divides by zero",
    "#VALUE!": "it does arithmetic on text, such as a number typed with its unit",
    "#REF!": "it refers to a cell that was deleted",
    "#NAME?": "it has a name that the spreadsheet does not know, perhaps a misspelt function",
    "#NUM!": "it takes the logarithm or root of a negative number, or overflows",
    "#N/A": "a look-up in it found nothing",
    "#CIRCULAR!": "it depends on its own result",
}


class Repair(NamedTuple):
    kind: str
    key: str
    say: str
    formula: Formula


def repair_reference(clue: Clue, right: list[Clue], cells: Cells) -> Repair | None:
    """A reference to the wrong cell, or a range with the wrong members."""
    if not clue.mark.entry or not (translated := translate(clue.mark.entry)):
        return None
    formula, used = translated
    found = [*_other_trials(clue, formula, used, cells), *_members(clue, formula, used, cells)]
    found += _slid(clue, right, formula, used, cells)
    return _that_works(found, clue, used, cells)


def repair_number(clue: Clue, cells: Cells) -> Repair | None:
    """A constant that was typed into the formula wrongly."""
    if not clue.mark.entry or not (translated := translate(clue.mark.entry)):
        return None
    formula, used = translated
    experiment, values = cells.context.experiment, clue.working.values
    steps = [
        name
        for name in (*experiment.sources(clue.mark.step.id), clue.mark.step.id)
        if name in experiment.steps
    ]
    fixed = [
        n
        for n in experiment.sources(clue.mark.step.id)
        if n in experiment.rig or (n in steps and experiment.steps[n].is_constant)
    ]
    meant = {
        f"{cells.context.symbol(n)}, which is {figures(v, 6)} in SI units": v
        for n in fixed
        if isinstance(v := values.get(n), float)
    }
    literals = [
        p.number for n in steps for p in experiment.steps[n].methods[0].formula.walk() if p.op == "number"
    ]
    meant |= {figures(value, 6): value for value in (*literals, 273.0, 3.14)}
    found = [
        Repair(
            "transcription",
            f"{typed.number:g} typed",
            f"Your formula has {figures(typed.number, 6)} for {what}.",
            formula.replaced(typed, number(value)),
        )
        for typed in dict.fromkeys(part for part in formula.walk() if part.op == "number")
        for what, value in meant.items()
        if _resembles(typed.number, value)
    ]
    return _that_works(found, clue, used, cells)


def _resembles(typed: float, meant: float) -> bool:
    """The same digits in another order or place, or all but one of them."""
    one, other = significant(typed), significant(meant)
    if typed == meant or len(other) < 2 or not one:
        return typed != meant and one == other
    shorter, longer = sorted((one, other), key=len)
    dropped = any(longer[:n] + longer[n + 1 :] == shorter for n in range(len(longer)))
    changed = len(one) == len(other) and sum(a != b for a, b in zip(one, other, strict=True)) == 1
    return sorted(one) == sorted(other) or dropped or changed


def _that_works(found: list[Repair], clue: Clue, used: dict[str, str], cells: Cells) -> Repair | None:
    contents = {name: cells.content(cell) for name, cell in used.items()}
    values = {name: c.value if c and isinstance(c.value, float) else 0.0 for name, c in contents.items()}
    step, tolerance = clue.mark.step, clue.working.tolerances[clue.mark.step.id]
    ways = clue.working.ways(step) if found else []
    for repair in found:
        try:
            value = repair.formula.evaluate(values)
        except (KeyError, *NO_VALUE):
            continue
        is_number = isinstance(value, float) and math.isfinite(value)
        if is_number and any(Written(step, value, clue.mark.unit).fits(way, tolerance) for way in ways):
            return repair
    return None


def _content(cell: str, cells: Cells) -> Formula:
    content = cells.content(cell)
    return number(content.value if content and isinstance(content.value, float) else math.nan)


def _other_trials(clue: Clue, formula: Formula, used: dict[str, str], cells: Cells) -> Iterator[Repair]:
    trial = clue.working.number
    own = {held.name: cell for cell, held in cells.held.items() if held.trial == trial}
    strays = {
        n: cells.held[c]
        for n, c in used.items()
        if c in cells.held and cells.held[c].trial not in (trial, None)
    }
    for name, held in strays.items():
        if held.name in own:
            formula = formula.replaced(named(name), _content(own[held.name], cells))
    if strays:
        names = listing(cells.name(used[name], trial) for name in strays)
        say = f"Your formula uses {names} in place of this trial's. Check its $ signs and rows."
        yield Repair("wrong_input", "reference to another trial", say, formula)


def _members(clue: Clue, formula: Formula, used: dict[str, str], cells: Cells) -> Iterator[Repair]:
    context, trial = cells.context, clue.working.number
    sources = context.experiment.sources(clue.mark.step.id)
    own = {held.name: cell for cell, held in cells.held.items() if held.trial == trial}
    for total in (part for part in formula.walk() if part.op in ("mean", "sum")):
        taken = {part: cells.held.get(used.get(part.name, "")) for part in total.args}
        for members in (context.members[name] for name in sources if name in context.members):
            extra = [
                part for part, held in taken.items() if part.name and not (held and held.name in members)
            ]
            absent = [
                m for m in members if m in own and m not in {held.name for held in taken.values() if held}
            ]
            if len(extra) == len(taken) or not (extra or absent):
                continue
            kept = [
                *(part for part in taken if part not in extra),
                *(_content(own[m], cells) for m in absent),
            ]
            faults = (
                [f"takes in {listing(cells.described(used[part.name], trial) for part in extra)}"]
                if extra
                else []
            )
            faults += [f"leaves out {listing(map(context.symbol, absent))}"] if absent else []
            should = listing(map(context.symbol, members))
            say = f"The range in your formula {listing(faults)}. It should cover {should}."
            kind = "wrong_input" if extra else "formula"
            yield Repair(
                kind, f"range that {listing(faults)}", say, formula.replaced(total, apply(total.op, *kept))
            )


def _slid(
    clue: Clue, right: list[Clue], formula: Formula, used: dict[str, str], cells: Cells
) -> Iterator[Repair]:
    """Filled down without $, a reference to a constant moves off it."""
    assert clue.mark.entry
    mine, names = references(clue.mark.entry), {cell: name for name, cell in used.items()}
    for model in (references(other.mark.entry) for other in right if other.mark.entry):
        moved = {
            here: there
            for here, there in zip(mine, model, strict=False)
            if len(mine) == len(model)
            and here != there
            and not (there in cells.held and cells.held[there].trial)
        }
        repaired = formula
        for here, there in moved.items():
            repaired = repaired.replaced(named(names[here]), _content(there, cells))
        for here, there in list(moved.items())[:1]:
            start, end = there.rpartition("!")[2], here.rpartition("!")[2]
            column = start.rstrip("0123456789")
            what = f"{cells.name(there, None)} in {start}" if there in cells.held else start
            say = (
                f"When this formula was filled down, its reference to {what} slid to {end}. "
                f"Write it as ${column}${start[len(column) :]} to hold it in place."
            )
            yield Repair("wrong_input", f"reference that slid from {start}", say, repaired)


def stale_value(mark: Mark, cells: Cells) -> str | None:
    """What to say if the value that was saved is not what the cell's own formula gives."""
    entry = mark.entry
    if not (entry and entry.number and (translated := translate(entry))):
        return None
    formula, used = translated
    contents = {name: cells.content(cell) for name, cell in {**used, "": entry.cell}.items()}
    values = {name: one.value for name, one in contents.items() if one and isinstance(one.value, float)}
    try:
        # Excel works out -2^2 otherwise than we do, so such a formula proves nothing.
        is_stale = not formula.ops >= {"neg", "^"} and not math.isclose(
            formula.evaluate(values), values[""], rel_tol=1e-4
        )
    except (KeyError, *NO_VALUE):
        return None
    say = (
        "The value that was saved is out of date, since the formula now gives another. Recalculate, and save."
    )
    return say if is_stale else None


def error_cause(mark: Mark, entry: Entry, cells: Cells) -> str:
    """Why a cell shows an error, as far as its formula tells."""
    used = {cell: cells.content(cell) for cell in references(entry)}
    if errors := [
        cells.name(cell, mark.trial) for cell, content in used.items() if content and content.error
    ]:
        return f"The cell shows {entry.error} because {errors[0]} shows an error. Mend that first."
    say = (
        f"The cell shows {entry.error}: {_ERRORS.get(entry.error or '', 'its formula cannot be worked out')}."
    )
    empty = [cell.rpartition("!")[2] for cell, content in used.items() if not content][:3]
    return (
        f"{say} It uses {listing(empty)}, with nothing in {'them' if empty[1:] else 'it'}." if empty else say
    )
