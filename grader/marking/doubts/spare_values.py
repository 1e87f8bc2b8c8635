"""Doubts about numbers that were left over, and could be a result that seems wrong or missing."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import product

from grader.marking.agreement import THE_SAME, Check
from grader.marking.doubts.asking import Doubt, Weight, ask
from grader.reading.fitting.fits import Fit
from grader.reading.grid import Span
from grader.reading.layout.fields import Field, Heading
from grader.reading.naming.heading_scores import SURE, TOLD
from grader.reading.naming.matches import Match, match
from grader.reading.naming.scales import is_as_usual, meanings
from grader.reading.naming.terms import Term
from grader.reading.text.labels import Label
from grader.reading.text.values import TRENDLINE, Value
from reference.notation import plain_symbol

_NUMBER = re.compile(r"(?<![\w.])\d+\.\d{2,}|(?<![\w.])\d{2,}\.\d|(?<![\w.])[1-9]\d{2,}(?![\d.])")


def of_spare_values(fit: Fit, check: Check) -> Iterator[Doubt]:
    """Numbers that were not used, or were taken for something else, and could be a wrong or missing step."""
    by_id = fit.context.matcher.by_id
    wrong: dict[str, list[int | None]] = {}
    for mark in (mark for mark in check.judged.marks if mark.number_is_wrong):
        wrong.setdefault(mark.step.id, []).append(mark.trial)
    if not (wrong or check.missing):
        return
    spare: list[tuple[Field, str, Match | None]] = [
        (field, "was not used", None) for field in (*fit.unused, *_numbers_in_notes(fit))
    ]
    spare += [
        (
            one.field,
            f"was {'taken to repeat' if one.is_copy else 'read as'} the {one.term.quantity.label}",
            one,
        )
        for one in fit.matches
        if check.missing and one.score < TOLD and _may_be_something_else(fit, check, one)
    ]
    for field, treatment, held in (each for each in spare if not each[0].counts_the_rows):
        for name in (
            name for name in {**wrong, **check.missing} if not held or held.term.id != name or held.is_copy
        ):
            term, trials = by_id[name], check.missing.get(name) or ([] if held else wrong[name])
            is_likely = not held and field.may_matter and fit.could_be(field, term) and bool(field.heading_at)
            lacks = (
                "which the sheet seems to lack" if name in check.missing else "where the sheet seems wrong"
            )
            about = {name, *([held.term.id] if held else [])}
            if held and not fit.could_be(field, term):
                continue
            if any(_agrees(fit, part, term) for part in _parts(field, trials)):
                text = f"{treatment}, but it agrees with the {term.quantity.label}, {lacks}. Is it that?"
                yield Doubt(ask(fit, field, text, term), about, Weight.FIRM)
            elif name in check.missing and is_likely and _may_be_it_gone_wrong(fit, check, field, term):
                text = f"could not be read, and the sheet seems to lack {plain_symbol(term.quantity.symbol)}."
                yield Doubt(ask(fit, field, f"{text} Is it that?", term), about, Weight.FIRM)


def _may_be_something_else(fit: Fit, check: Check, one: Match) -> bool:
    if one.term.role == "constant":
        return not (one.unit or is_as_usual(one))
    if one.is_copy:
        # A sample calculation or a summary quotes numbers. Nobody repeats a column within one table.
        held = [other for other in fit.used if other.term is one.term]
        return not any(
            other.field.table_key != one.field.table_key
            and set(one.field.numbers) <= set(other.field.numbers)
            for other in held
        )
    if one.term.role == "reading":
        return bool(getattr(one.term.quantity, "optional", False))
    # A row of averages may have slipped a column.
    is_sure = one.score >= SURE and getattr(one.term.quantity, "asked", False) and not one.field.is_mean
    return check.share(one) == 0 and not is_sure


def _numbers_in_notes(fit: Fit) -> Iterator[Field]:
    """Numbers of three figures or more within prose, where a student may state a result."""
    pages = fit.context.pages if fit.agreement.missing else ()
    notes = [
        (page, at, one) for page in pages for at, one in page.labels.items() if at not in page.statements
    ]
    for page, at, label in (note for note in notes if (note[0].name, note[1]) not in fit.context.dismissed):
        for number in _NUMBER.findall(label.text[:600])[:6]:
            values = (Value(at, float(number)),)
            yield Field(page.name, Heading((Label(label.text),)), None, values, Span(*at, *at))


def _parts(field: Field, trials: Iterable[int | None]) -> Iterator[Field]:
    """Each way in which a field's numbers could stand for a step in these trials."""
    trials = list(trials)[:12]
    if field.trials[1:]:
        kept = [index for index, trial in enumerate(field.trials) if trial in trials]
        yield from [field.only(kept)] if kept else []
        # Its rows may not be trials at all, but the radii or the faces of one trial.
        for index, trial in product(range(len(field.values[:6])) if field.is_counted else (), trials[:4]):
            yield replace(field.only([index]), trials=(), trial=trial, is_mean=not trial)
    elif field.is_mean:
        yield from [field] if None in trials else []
    else:
        yield from (replace(field, trials=(), trial=trial, is_mean=not trial) for trial in trials)


def _agrees(fit: Fit, field: Field, term: Term) -> bool:
    is_a_property = field.is_background and getattr(term.quantity, "estimate", False)
    return not is_a_property and any(
        fit.is_surely(one)
        or (field.may_matter and fit.agrees(one) and fit.agreement.distance(one) < THE_SAME)
        for one in meanings(match(field, term, 0))
    )


def _may_be_it_gone_wrong(fit: Fit, check: Check, field: Field, term: Term) -> bool:
    """Whether a field has a number where a step lacks one, and something besides suggests that step."""
    trials = check.missing[term.id]
    is_one_value = len(fit.attempt.trials) == 1 or None in trials or getattr(term.quantity, "once", False)
    is_in_place = set(field.trials or [field.trial]) & set(trials) - {None} or (
        is_one_value and not field.trials[1:]
    )
    if field.is_mean or field.times or (fit.offers.get(field) and not field.trials) or not is_in_place:
        return False
    one = match(field, term, 0)
    inputs = (other.field for other in fit.used if other.term.id in fit.inputs(term.id))
    tables = {other.field.table_key for other in fit.used if other.term.role == "step"}
    is_among_results = field.table_key in tables and not (
        term.quantity.is_temperature and check.distance(one) > 0.5
    )
    return bool(
        one.unit
        or field.heading.words & {TRENDLINE, *term.words, *term.stems}
        or any(fit.context.formulas.uses(field, other) for other in inputs)
        or is_among_results
    )
