"""The other ways in which a sheet could be read. `evidence.py` decides which of them matter to a mark."""

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from enum import Enum
from itertools import product
from typing import NamedTuple

from grader.marking.agreement import Check
from grader.marking.digits import before_rounding
from grader.marking.odd_readings import odd_readings
from grader.marking.rig import amount
from grader.marking.ways import SMALL_LIBERTIES
from grader.reading.fitting.fits import ABSURD, TIE, Fit
from grader.reading.fitting.proposals import REGROUPED, could_be_the_reading
from grader.reading.fitting.sizes import possible_sizes, says_its_kind
from grader.reading.grid import Span, address
from grader.reading.layout.fields import Field, Heading
from grader.reading.naming.candidates import candidates_for
from grader.reading.naming.groups import thermocouple_number
from grader.reading.naming.heading_scores import GUESS, ITS_OWN_NAME, SURE, TOLD
from grader.reading.naming.heading_units import strange_unit
from grader.reading.naming.matches import Match, match
from grader.reading.naming.scales import is_as_usual, is_near_the_usual, log_distance, meanings
from grader.reading.naming.terms import Term
from grader.reading.text.labels import Label
from grader.reading.text.values import TRENDLINE, Value
from grader.reading.trials.assembling import STANDS_IN
from grader.results import Answer, Pointer, Question
from reference.experiment import Constant, Step
from reference.notation import listing, plain_symbol

_CLOSE_CALL = 0.12  # between the scores of two headings
_THE_SAME = 0.0005  # as the logarithm of a ratio
_ONE_VALUE = 1.3  # a handbook's range that is narrower than this ratio gives "the" value
_A_SIZE = re.compile(r"(?i)\b(?:dia|radi|length|long|thick|wid|area|mass|weigh|[io]d\b|bore)|Ø")
_TELLS_APART = re.compile(r"\d+|[a-e]'?|i+|alt\w*|method|option|version|new|old|other")
_NUMBER = re.compile(r"(?<![\w.])\d+\.\d{2,}|(?<![\w.])\d{2,}\.\d|(?<![\w.])[1-9]\d{2,}(?![\d.])")


class Weight(Enum):
    SLIGHT = "It counts against an adverse mark that nothing confirms."
    FIRM = "It counts against any adverse mark."
    PICKED = "The sheet was read this way because that makes it right, so it counts against any mark."
    ALWAYS = "It counts even where no mark rests on it."


class Doubt(NamedTuple):
    question: Question
    about: set[str]
    """The quantities that would be different."""
    weight: Weight


def doubts(fit: Fit, check: Check, pictures: Sequence[str]) -> Iterator[Doubt]:
    if pictures and check.missing:
        text = f"Some results were not found. They may be in a picture: look at {listing(pictures[:6])}."
        yield Doubt(Question(text=text), set(check.missing), Weight.FIRM)
    for odd in odd_readings(check.attempt, check.judged.setup):
        yield Doubt(Question(text=f"{odd.cell}: {odd.message}"), {odd.reading}, Weight.ALWAYS)
    for one in (one for one in fit.used if one.score <= TOLD):
        yield from _of_its_unit(fit, one)
        yield from _of_its_heading(fit, one)
        yield from _of_rivals(fit, check, one)
        yield from _of_the_handbook(fit, check, one)
    yield from _of_absurd_values(fit, check)
    yield from _of_formulas(fit)
    yield from _of_moved_thermocouples(fit, check)
    yield from _of_spare_values(fit, check)
    yield from _of_spare_readings(fit, check)
    yield from _of_spare_series(fit, check)
    yield from _of_spare_sizes(fit, check)
    yield from _of_lone_working(fit, check)
    yield from _of_crossed_trials(fit, check)


def _ask(fit: Fit, field: Field, text: str, *terms: Term) -> Question:
    """A question of what a field is. Its answers are these quantities, and none."""
    experiment, (sheet, at) = fit.attempt.experiment, field.heading_cell
    pointer = Pointer(sheet, experiment, address("", at)[1:])
    answers = [Answer(f"It is the {t.quantity.label}", (replace(pointer, quantity=t.id),)) for t in terms]
    # Files share the question only if they share the heading, and for a constant its value too.
    numbers = field.numbers[:1] if any(term.role == "constant" for term in terms) else []
    key = f"{experiment}: {field.heading.text} {numbers} as {' or '.join(term.id for term in terms)}"
    setup = fit.context.matcher.rubric.setup
    usual = tuple(
        Pointer(sheet, experiment, quantity=term.id, value=amount(term.quantity, setup.constants[term.id]))
        for term in terms
        if isinstance(term.quantity, Constant)
    )
    return Question(
        text=f"{field} {text}",
        key=key if field.heading.text else "",
        answers=(*answers, Answer("It is not part of the working", (pointer, *usual))),
    )


def _of_its_unit(fit: Fit, one: Match) -> Iterator[Doubt]:
    """A unit that is not known, or a unit or a number that has two meanings."""
    unit, term, about = one.unit, one.term, {one.term.id}
    if one.doubt:
        yield Doubt(replace(_ask(fit, one.field, "", term), text=one.doubt), about, Weight.PICKED)
    said = ""
    if not unit and (text := strange_unit(one.field, term)):
        read_as = f"in {term.quantity.unit.text}" if term.quantity.unit.text else "as plain numbers"
        said = f"was read {read_as}, since “{text}” is not known"
    elif unit and unit.measure and term.liquid not in ("", unit.measure):
        said = f"is in {unit.text}, but should be a column of {term.liquid}"
    elif unit and unit.or_times != 1 and term.role != "step":
        said = f"is in {unit.text}, which has two meanings"
    if said and not is_as_usual(one) and not fit.agrees(one):
        yield Doubt(_ask(fit, one.field, f"{said}. Check its unit.", term), about, Weight.FIRM)
    for value in (value for value in one.field.values if value.other is not None):
        said = f"could be {value.number:g} or {value.other:g}. It was read as {value.number:g}."
        yield Doubt(Question(text=f"{one.entry(value).cell} {said}"), about, Weight.FIRM)


def _of_its_heading(fit: Fit, one: Match) -> Iterator[Doubt]:
    """A heading that fits its quantity poorly, or fits another as well."""
    term, said = one.term, f"was read as the {one.term.quantity.label}"
    others = [other.term for own, other in fit.ties if own.field.origin == one.field.origin]
    if one in fit.misfits and one.score < ITS_OWN_NAME:
        likeliest = candidates_for(one.field, fit.context.matcher)[:1]
        others += [other for score, other in likeliest if score > one.score + _CLOSE_CALL]
    for other in (other for other in others if other.id != term.id and not fit.agrees(one)):
        text = f"{said}, but it may be the {other.quantity.label}."
        yield Doubt(_ask(fit, one.field, text, term, other), {term.id, other.id}, Weight.FIRM)
    is_used_so = fit.is_referred_to(one) and bool(one.field.heading.labels)
    is_used_so = is_used_so and (not one.why or says_its_kind(one))
    is_a_guess = one.score < GUESS or one.field.is_nameless or term.id.endswith("′")
    if one.why == REGROUPED:
        text = "The thermocouples were grouped to fit their means. Check the rig."
        yield Doubt(Question(text=text), {term.id}, Weight.ALWAYS)
    elif term.role == "constant":
        if one.score < GUESS and not (is_as_usual(one) or is_used_so):
            yield Doubt(_ask(fit, one.field, f"{said}. Check that it is.", term), {term.id}, Weight.PICKED)
    elif (
        (one.score < SURE or is_a_guess) and not is_used_so and (term.role == "reading" or one in fit.misfits)
    ):
        weight = Weight.FIRM if is_a_guess and not fit.agrees(one) else Weight.SLIGHT
        yield Doubt(_ask(fit, one.field, f"{said}. Check that it is.", term), {term.id}, weight)


def _of_rivals(fit: Fit, check: Check, one: Match) -> Iterator[Doubt]:
    """Other numbers, for the same trials, that have as good a claim to be this quantity."""
    term = one.term
    is_scored = check.rubric.points.get(term.id) or check.rubric.average_points.get(term.id)
    is_scored = is_scored or (term.role == "constant" and not is_as_usual(one))
    spare = [*fit.unused, *(copy.field for copy in fit.matches if copy.is_copy and copy.term is not term)]
    for field in (field for field in spare if field.may_matter and any(field.numbers)):
        rival = match(field, term, 0)
        is_like = len(field.values) == len(one.field.values) or term.role != "step"
        if not (
            is_like and field.is_mean == one.field.is_mean and one.overlaps(rival) and _differ(one, rival)
        ):
            continue
        is_twin = one.score < GUESS and term.role == "step" and _are_headed_alike(field, one.field)
        claim = _claim(fit, field, term) if field in fit.unused else 0
        if (is_twin or claim > max(min(one.score, 1) - _CLOSE_CALL, GUESS)) and fit.could_be(field, term):
            text = f"and {one.field} both seem to give the {term.quantity.label}. The second was used."
            is_picked = is_twin or claim > one.score - TIE
            is_hedged = (
                is_scored and is_picked and check.share(rival) != 1
            ) or field.heading == one.field.heading
            yield Doubt(_ask(fit, field, text, term), {term.id}, Weight.PICKED if is_hedged else Weight.FIRM)


def _claim(fit: Fit, field: Field, term: Term) -> float:
    """How well its heading names a quantity, leaving aside any number in it: `k method 2` names k."""
    found = candidates_for(field, fit.context.matcher)
    if not (found or term.quantity.is_temperature):
        labels = tuple(label.without_numbers for label in field.heading.labels)
        found = candidates_for(
            replace(field, heading=field.heading._replace(labels=labels)), fit.context.matcher
        )
    is_its_likeliest = found and found[0].term.id == term.id and not field.is_second_hand
    return found[0].score if is_its_likeliest else 0.0


def _are_headed_alike(first: Field, second: Field) -> bool:
    """`k method 1` and `k method 2`, `Answer A` and `Answer B`, or no heading at all."""
    own, other = (field.heading.words for field in (first, second))
    return all(map(_TELLS_APART.fullmatch, own ^ other))


def _differ(first: Match, second: Match) -> bool:
    own, other = first.typical(), second.typical()
    return own is not None and other is not None and abs(own - other) > 0.006 * abs(own)


def _of_the_handbook(fit: Fit, check: Check, one: Match) -> Iterator[Doubt]:
    """The handbook's own number, with no working, which passes only because the tolerance is wide."""
    step, numbers = one.term.quantity, set(one.field.numbers)
    if not (isinstance(step, Step) and step.handbook and len(numbers) == 1) or one.field.has_formulas:
        return
    is_the_books = (
        step.handbook.low <= (one.typical() or 0) <= step.handbook.high < _ONE_VALUE * step.handbook.low
    )
    is_bare = not any(
        other.term.role == "step" and other.term.id in step.methods[0].needs for other in fit.used
    )
    if is_the_books and is_bare and check.share(one):
        low, high = before_rounding(min(numbers), False)
        if check.distance(one) > SMALL_LIBERTIES + (high - low) / (high + low):
            text = "is what handbooks give, and the sheet does not show how the readings lead to it."
            yield Doubt(_ask(fit, one.field, text, one.term), {step.id}, Weight.PICKED)


def _of_absurd_values(fit: Fit, check: Check) -> Iterator[Doubt]:
    """A value that is nowhere near its step, for no reason that can be found, may be something else."""
    wrong = [mark for mark in check.judged.marks if mark.number_is_wrong]
    for one in (one for one in fit.misfits if one.score < TOLD and check.share(one) == 0):
        known = [label for label in one.field.heading.labels if label.is_known]
        # Our own template gives both the words and the symbol, and each of them names the step.
        named = [{term.id for _, term in fit.context.matcher.candidates(Heading((each,)))} for each in known]
        is_clear = one.score >= SURE and (len(known) < 2 or sum(one.term.id in ids for ids in named) > 1)
        is_faulted = any(mark in wrong for mark in check.marks_for(one))
        if is_faulted and not is_clear and ABSURD < check.distance(one) < math.inf:
            text = f"was read as the {one.term.quantity.label}, but is nowhere near it. Check that it is."
            yield Doubt(_ask(fit, one.field, text, one.term), {one.term.id}, Weight.SLIGHT)


def _of_formulas(fit: Fit) -> Iterator[Doubt]:
    """Formulas that contradict the reading: they use cells that were not read, or work a reading out."""
    uses = fit.context.formulas.uses
    for one in (one for one in fit.misfits if one.field.has_formulas):
        for field in [spare for spare in fit.unused if spare.may_matter and uses(one.field, spare)][:1]:
            text = f"was not used, but the formula in {one.field.cells} rests on it. Check what it is."
            yield Doubt(_ask(fit, field, text), {one.term.id}, Weight.SLIGHT)
    for reading in (one for one in fit.used if one.term.role == "reading" and one.field.has_formulas):
        for one in (
            one for one in fit.misfits if one.field is not reading.field and uses(reading.field, one.field)
        ):
            text = (
                f"was read as the {one.term.quantity.label}, but {reading.field.cells} is worked out from it."
            )
            yield Doubt(_ask(fit, one.field, text, one.term, reading.term), {one.term.id}, Weight.FIRM)


def _of_moved_thermocouples(fit: Fit, check: Check) -> Iterator[Doubt]:
    """A heading may seem to put a thermocouple in another group than the manual does."""
    usual, used = check.rubric.setup.groups, check.judged.setup.groups
    means = [mean.id for mean in map(fit.context.matcher.mean_of, usual) if mean]
    for one in fit.used:
        home = fit.context.matcher.homes.get(one.term.id)
        if home and one.term.id not in used.get(home, ()):
            text = (
                "was taken out of the manual's group, because of its heading. Check where it is on the rig."
            )
            yield Doubt(_ask(fit, one.field, text), {*usual[home], *means}, Weight.FIRM)


def _of_spare_values(fit: Fit, check: Check) -> Iterator[Doubt]:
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
                yield Doubt(_ask(fit, field, text, term), about, Weight.FIRM)
            elif name in check.missing and is_likely and _may_be_it_gone_wrong(fit, check, field, term):
                text = f"could not be read, and the sheet seems to lack {plain_symbol(term.quantity.symbol)}."
                yield Doubt(_ask(fit, field, f"{text} Is it that?", term), about, Weight.FIRM)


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
        or (field.may_matter and fit.agrees(one) and fit.agreement.distance(one) < _THE_SAME)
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


def _of_spare_readings(fit: Fit, check: Check) -> Iterator[Doubt]:
    """Numbers that were not used, or were taken for a step that they do not fit, and could be a reading."""
    readings = [term for term in fit.context.matcher.terms if term.role == "reading" and term.id != "time"]
    grouped = {member for members in check.judged.setup.groups.values() for member in members}
    stand_ins = {one.term.id: one for one in fit.used if one.why == STANDS_IN}
    is_unchecked = any(mark.verdict == "not_checkable" for mark in check.judged.marks)
    weight = (
        Weight.ALWAYS
        if check.rubric.settings.table.points
        else Weight.PICKED
        if is_unchecked
        else Weight.FIRM
    )
    unsure = [one.field for one in fit.misfits if not (fit.has_its_own_name(one) or check.share(one))]
    unsure += [one.field for one in fit.matches if one.term.role == "step" and one.field.is_nameless]
    for field in (
        field
        for field in dict.fromkeys((*fit.unused, *unsure))
        if field.may_matter and not field.has_formulas
    ):
        if thermocouple_number(field) and not fit.offers.get(field, True) and not field.is_mean:
            text = "was not used, since no heading says where on the rig this thermocouple is."
            yield Doubt(_ask(fit, field, text), grouped, Weight.FIRM)
        spares = [match(field, term, 0) for term in readings]
        spares = [one for one in spares if could_be_the_reading(fit, one)]
        spares = [one for one in spares if _is_like(fit, one) or (one.unit and one.term.id in stand_ins)]
        absent = [one.term for one in spares if one.term.id in check.absent_readings]
        hidden = [
            one.term for one in spares if one.term.id in stand_ins and _differ(one, stand_ins[one.term.id])
        ]
        if lacking := absent or hidden:
            symbols = listing([plain_symbol(term.quantity.symbol) for term in lacking[:4]], "or")
            text = f"could not be read, and the sheet seems to lack {symbols}. Is it that?"
            about = {term.id for term in lacking}
            yield Doubt(_ask(fit, field, text, *lacking[:4]), about, weight if absent else Weight.PICKED)
        elif (
            field.trials[1:]
            and field in fit.unused
            and (alike := {one.term.id for one in spares if one.unit})
        ):
            # One more thermocouple moves a mean so little that the other trials agreeing proves nothing.
            how = Weight.FIRM if field.is_nameless and alike & grouped else Weight.SLIGHT
            yield Doubt(_ask(fit, field, "was not used. Is it one of the readings?"), alike, how)


def _of_spare_series(fit: Fit, check: Check) -> Iterator[Doubt]:
    """Columns that were not used, or only guessed at, where the table against time lacks some."""
    lacking = [
        one
        for name in check.absent_readings
        if (one := fit.context.matcher.by_id.get(name)) and one.is_series
    ]
    spare = [*fit.unused, *(one.field for one in fit.used if one.score < SURE and not one.term.is_series)]
    for field in (
        field for field in spare if lacking and field.may_matter and (field.values[2:] or spare[12:])
    ):
        text = "could not be read, and the table seems to lack some columns. Is it one of them?"
        yield Doubt(_ask(fit, field, text, *lacking[:4] * bool(field.times)), set(), Weight.ALWAYS)


def _of_spare_sizes(fit: Fit, check: Check) -> Iterator[Doubt]:
    """Numbers that were not used, and could be a size of the rig that differs from the manual's."""
    sizes = possible_sizes(fit) if any(mark.number_is_wrong for mark in check.judged.marks) else []
    usual = {one.field for one in sizes if is_as_usual(one)}
    for one in sizes:
        is_labelled = says_its_kind(one) or _A_SIZE.search(one.field.heading.text)
        is_of_the_rig = is_labelled or fit.is_referred_to(one) or one.field in fit.unused
        if is_of_the_rig and one.field not in usual and one.field.may_matter and is_near_the_usual(one):
            text = f"was not used. Check whether it gives the {one.term.quantity.label}."
            weight = Weight.FIRM if says_its_kind(one) else Weight.SLIGHT
            yield Doubt(_ask(fit, one.field, text, one.term), {one.term.id}, weight)


def _is_like(fit: Fit, spare: Match) -> bool:
    """Whether it has the reading's unit or stands among the readings, and is like the rest of its group."""
    homes, readings = fit.context.matcher.homes, [one for one in fit.used if one.term.role == "reading"]
    home = homes.get(spare.term.id, spare.term.id)
    fellows = [one.typical() or 0 for one in readings if homes.get(one.term.id, one.term.id) == home]
    is_placed = spare.unit or any(one.field.table_key == spare.field.table_key for one in readings)
    return bool(is_placed or not readings) and (
        not fellows or any(log_distance(spare.typical(), x) < 0.5 for x in fellows)
    )


def _of_lone_working(fit: Fit, check: Check) -> Iterator[Doubt]:
    """One set of results beside several sets of readings may be a sample, or come from the last of a run."""
    attempt, setup = check.attempt, check.judged.setup
    unworked = [trial for trial in attempt.trials if not trial.steps]
    steps = setup.experiment.steps
    lone = [
        e
        for n, e in attempt.stated.items()
        if steps[n].asked and not (steps[n].final or setup.needs_one_value(n))
    ]
    lone += [entry for trial in attempt.trials for entry in trial.steps.values()]
    if lone and check.missing and len(attempt.trials) > 1 and 2 * len(unworked) > len(attempt.trials):
        text = (
            f"There are {len(attempt.trials)} sets of readings but only one set of results or a few, from "
            f"{lone[0].cell} on. Check which readings they come from, and whether the rest were set aside."
        )
        yield Doubt(Question(text=text), set(steps), Weight.FIRM)


def _of_crossed_trials(fit: Fit, check: Check) -> Iterator[Doubt]:
    """Results in a table of their own may have been paired with another trial's readings."""
    read = {one.field.table_key for one in fit.used if one.term.role == "reading"}
    apart = {one.term.id for one in fit.used if one.term.role == "step" and one.field.table_key not in read}
    trials = [[mark for name, mark in trial.marks.items() if name in apart] for trial in check.judged.trials]
    astray = [marks for marks in trials if len([m for m in marks if m.number_is_wrong]) > 2]
    astray = [marks for marks in astray if not any(mark.verdict == "correct" for mark in marks)]
    if 0 < len(astray) < len(trials) and (
        first := next((mark.entry for mark in astray[0] if mark.entry), None)
    ):
        text = f"No result from {first.cell} on fits its trial's readings. Check which they belong to."
        yield Doubt(Question(text=text), apart, Weight.FIRM)
