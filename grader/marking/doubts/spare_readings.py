"""Doubts about numbers that were left over, and could be a reading or a size of the rig."""

import re
from collections.abc import Iterator
from dataclasses import replace

from grader.marking.agreement import Check
from grader.marking.doubts.asking import Doubt, Weight, ask
from grader.marking.doubts.matches import differ
from grader.reading.fitting.fits import Fit
from grader.reading.fitting.proposals import could_be_the_reading
from grader.reading.fitting.sizes import possible_sizes, says_its_kind
from grader.reading.naming.groups import thermocouple_number
from grader.reading.naming.heading_scores import SURE
from grader.reading.naming.matches import Match, match
from grader.reading.naming.scales import is_as_usual, is_near_the_usual, log_distance
from grader.reading.trials.assembling import STANDS_IN
from reference.notation import listing, plain_symbol

_A_SIZE = re.compile(r"(?i)\b(?:dia|radi|length|long|thick|wid|area|mass|weigh|[io]d\b|bore)|Ø")


def of_spare_readings(fit: Fit, check: Check) -> Iterator[Doubt]:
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
    # A table that seemed to be from a book, or for a graph, may hold the readings that are absent.
    unsure += [
        replace(one, is_background=False) for one in fit.unused if one.is_background and check.absent_readings
    ]
    for field in (
        field
        for field in dict.fromkeys((*fit.unused, *unsure))
        if field.may_matter and not field.has_formulas
    ):
        if thermocouple_number(field) and not fit.offers.get(field, True) and not field.is_mean:
            text = "was not used, since no heading says where on the rig this thermocouple is."
            yield Doubt(ask(fit, field, text), grouped, Weight.FIRM)
        spares = [match(field, term, 0) for term in readings]
        spares = [one for one in spares if could_be_the_reading(fit, one)]
        spares = [one for one in spares if _is_like(fit, one) or (one.unit and one.term.id in stand_ins)]
        absent = [one.term for one in spares if one.term.id in check.absent_readings]
        hidden = [
            one.term for one in spares if one.term.id in stand_ins and differ(one, stand_ins[one.term.id])
        ]
        if lacking := absent or hidden:
            symbols = listing([plain_symbol(term.quantity.symbol) for term in lacking[:4]], "or")
            text = f"could not be read, and the sheet seems to lack {symbols}. Is it that?"
            about = {term.id for term in lacking}
            yield Doubt(ask(fit, field, text, *lacking[:4]), about, weight if absent else Weight.PICKED)
        elif (
            field.trials[1:]
            and field in fit.unused
            and (alike := {one.term.id for one in spares if one.unit})
        ):
            # One more thermocouple moves a mean so little that the other trials agreeing proves nothing.
            how = Weight.FIRM if field.is_nameless and alike & grouped else Weight.SLIGHT
            yield Doubt(ask(fit, field, "was not used. Is it one of the readings?"), alike, how)


def _is_like(fit: Fit, spare: Match) -> bool:
    """Whether it has the reading's unit or stands among the readings, and is like the rest of its group."""
    homes, readings = fit.context.matcher.homes, [one for one in fit.used if one.term.role == "reading"]
    home = homes.get(spare.term.id, spare.term.id)
    fellows = [one.typical() or 0 for one in readings if homes.get(one.term.id, one.term.id) == home]
    is_placed = spare.unit or any(one.field.table_key == spare.field.table_key for one in readings)
    return bool(is_placed or not readings) and (
        not fellows or any(log_distance(spare.typical(), x) < 0.5 for x in fellows)
    )


def of_spare_series(fit: Fit, check: Check) -> Iterator[Doubt]:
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
        yield Doubt(ask(fit, field, text, *lacking[:4] * bool(field.times)), set(), Weight.ALWAYS)


def of_spare_sizes(fit: Fit, check: Check) -> Iterator[Doubt]:
    """Numbers that were not used, and could be a size of the rig that differs from the manual's."""
    sizes = possible_sizes(fit) if any(mark.number_is_wrong for mark in check.judged.marks) else []
    usual = {one.field for one in sizes if is_as_usual(one)}
    for one in sizes:
        is_labelled = says_its_kind(one) or _A_SIZE.search(one.field.heading.text)
        is_of_the_rig = is_labelled or fit.is_referred_to(one) or one.field in fit.unused
        if (
            is_of_the_rig
            and (one.field not in usual or one.field.is_nameless)
            and one.field.may_matter
            and is_near_the_usual(one)
        ):
            text = f"was not used. Check whether it gives the {one.term.quantity.label}."
            weight = Weight.FIRM if says_its_kind(one) else Weight.SLIGHT
            yield Doubt(ask(fit, one.field, text, one.term), {one.term.id}, weight)
