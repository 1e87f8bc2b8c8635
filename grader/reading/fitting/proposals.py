"""Changes that might improve a fit. These functions only propose: the search decides, by the score."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations, pairwise, product
from statistics import fmean

from grader.reading.fitting.assignment import Offers
from grader.reading.fitting.fits import TIE, Fit
from grader.reading.fitting.sizes import possible_sizes
from grader.reading.layout.fields import Field
from grader.reading.naming.groups import members_of, thermocouple_number
from grader.reading.naming.heading_scores import BY_NUMBERS, GUESS, ITS_OWN_NAME, POSSIBLE, SURE, TOLD
from grader.reading.naming.matches import Match, match
from grader.reading.naming.scales import is_as_usual, is_plausible, meanings, settle_scales
from grader.reading.naming.terms import Term
from reference.experiment import Reading

REGROUPED = "the sheet's means fit this grouping of the thermocouples"

_BY_ITS_NUMBERS = "its numbers are this step's"
_EXACT = 0.02
_ROUNDING = 0.06  # K, for a mean written to one decimal
_NOT_FOR_NOTHING = -0.1
"""A score at which filling a gap is not gain enough: some result has to come right too."""
_MOST_SIZES = 24


def proposals(fit: Fit) -> Iterator[Offers]:
    """Each as the fields that it concerns, with what each may then be. None overrules a person."""
    told = {field.origin for field, offered in fit.offers.items() if offered and offered[0].score >= TOLD}
    for propose in (
        _other_meanings,
        _other_quantities,
        _leaving_out,
        _leaving_out_a_table,
        _missing_steps,
        _missing_runs,
        _bare_average,
        _absent_readings,
        _two_limbs,
        _other_groups,
        _other_sizes,
    ):
        for change in propose(fit):
            if propose is _other_meanings or told.isdisjoint(field.origin for field in change):
                yield change


def _other_meanings(fit: Fit) -> Iterator[Offers]:
    """`σ × 10⁸` may say that the numbers were multiplied or that they should be, and 1,250 may be 1.25."""
    for one in fit.used:
        if len(ways := meanings(one)) > 1 and (field := _offered_as(fit, one)):
            yield from ({field: [way]} for way in ways if way is not one)
    # One that is turned round alone would spoil the next, which seemed to carry it.
    for power in sorted({one.power for one in fit.misfits} - {0}):
        alike = ((_offered_as(fit, one), one) for one in fit.used if one.power * power > 0)
        yield {field: [replace(one, power=-one.power)] for field, one in alike if field}


def _other_quantities(fit: Fit) -> Iterator[Offers]:
    """Another quantity that a field's heading allows, in place of any field that gives it now."""
    taken = {(one.field.origin, one.term.id) for one in fit.matches}
    # The manual's own size is never given up for another that would make a wrong result right.
    as_usual = {one.term.id for one in fit.used if is_as_usual(one)}
    # A step that its heading names and its numbers bear out is tried only as something that is lacking.
    settled = {one.field.origin for one in fit.used if one.score >= ITS_OWN_NAME and fit.agrees(one)}
    lacking = {*fit.agreement.missing, *fit.agreement.absent_readings}
    read = {one.field.origin: one.score for one in fit.used if one.term.role == "reading"}
    for field, offered in fit.offers.items():
        for one in (one for one in offered if field.origin not in settled or one.term.id in lacking):
            if one.term.role == "reading" and read.get(field.origin, 0) > max(one.score + TIE, ITS_OWN_NAME):
                continue  # `Cold water flow` is not the flow of both streams, however much that would mend.
            is_open = (field.origin, one.term.id) not in taken and one.term.id not in as_usual
            if is_open and fit.could_be(field, one.term) and (_is_amiss(fit) or one.term.role == "step"):
                yield {**_without(fit, one), field: [one]}


def _leaving_out(fit: Fit) -> Iterator[Offers]:
    """Anything with a doubtful heading may be a scratch cell, and so may a misfit that carries no points."""
    rubric = fit.context.matcher.rubric
    in_columns = {one.term.id for one in fit.used if one.field.trials[1:]}
    for one in fit.used if fit.misfits else ():
        name, is_step = one.term.id, one.term.role == "step"
        is_overall = name in in_columns and not (one.field.trials or one.field.trial)
        is_free = is_step and not (rubric.average_points[name] or (rubric.points[name] and not is_overall))
        if (one.score < SURE or is_free) and (one in fit.misfits or not is_step):
            yield from ({field: []} for field in filter(None, [_offered_as(fit, one)]))


def _leaving_out_a_table(fit: Fit) -> Iterator[Offers]:
    """A table with no trial numbers and nothing to mark may be a handbook's, or be made for a graph."""
    points, tables = fit.context.matcher.rubric.points, dict[object, list[Match]]()
    for one in fit.used if _is_amiss(fit) else ():
        tables.setdefault(one.field.table_key, []).append(one)
    for own in tables.values():
        elsewhere = {one.term.id for one in fit.used if one not in own}
        is_spare = (one.term.id in elsewhere or points.get(one.term.id) == 0 for one in own)
        if all(one.field.is_counted and not points.get(one.term.id) for one in own) and all(is_spare):
            yield {field: [] for field in fit.offers if field.table_key == own[0].field.table_key}


def _missing_steps(fit: Fit) -> Iterator[Offers]:
    """Numbers that are just what a missing step should be are that step, whatever their heading."""
    matcher, missing = fit.context.matcher, fit.agreement.missing
    # A thermocouple is near the mean of its group.
    absent = [term for term in _absent(fit) if term.id in matcher.homes]
    doubtful = [one for one in fit.matches if one.is_copy or one in fit.misfits] if missing else []
    for field in [*fit.unused, *filter(None, (_offered_as(fit, one) for one in doubtful))] if missing else ():
        is_a_thermocouple = field in fit.unused and not fit.offers[field] and thermocouple_number(field)
        if field.counts_the_rows or field.is_background or field.is_clock or is_a_thermocouple:
            continue
        terms = [matcher.by_id[name] for name in missing if fit.could_be(field, matcher.by_id[name])]
        groups = {
            matcher.homes[term.id] for term in absent if could_be_the_reading(fit, match(field, term, 0))
        }
        terms = [
            term
            for term in terms
            if not (term.quantity.is_temperature and groups & {*matcher.experiment.sources(term.id)})
        ]
        if not field.may_matter and len(set(field.numbers)) < 2:
            # A value from a book can be only what the experiment takes from one.
            terms = [term for term in terms if "theoretical" in term.words]
        ways = (way for term in terms for way in meanings(match(field, term, BY_NUMBERS, _BY_ITS_NUMBERS)))
        yield from ({field: [one]} for one in ways if fit.is_surely(one))


def _missing_runs(fit: Fit) -> Iterator[Offers]:
    """A column may hold a run of missing steps, such as h₁ to h₇, with a row for each."""
    matcher = fit.context.matcher
    runs = [run.members for run in matcher.runs if not fit.agreement.missing.keys().isdisjoint(run.members)]
    for names, field in product(runs, fit.unused):
        # A first row for the base has no result of its own.
        rows = range(len(field.values) - len(names), len(field.values))
        for trial in fit.agreement.missing.get(names[0], ()) if rows[0] in (0, 1) else ():
            pieces = [replace(field.only([row]), trials=(), points=(), trial=trial) for row in rows]
            found = [
                match(one, matcher.by_id[name], BY_NUMBERS, _BY_ITS_NUMBERS)
                for one, name in zip(pieces, names, strict=True)
            ]
            if field.trial in (None, trial) and all(
                fit.agrees(one) and fit.agreement.distance(one) < _EXACT for one in found
            ):
                yield {field: [], **{one.field: [one] for one in found}}


def _bare_average(fit: Fit) -> Iterator[Offers]:
    """A number that is only called `Average` is that of the one step that has an average."""
    steps = [step for step in fit.context.matcher.experiment.steps.values() if step.average or step.once]
    for field in fit.unused if len(steps) == 1 and steps[0].id not in fit.attempt.averages else ():
        term = fit.context.matcher.by_id[steps[0].id]
        if len(field.values) == 1 and any(one.says_mean for one in field.heading.labels[:1]):
            yield {field: [match(field, term, GUESS, "it is the only step that has an average")]}


def _absent_readings(fit: Fit) -> Iterator[Offers]:
    """A column that is left over may be a reading that is absent."""
    for term in _absent(fit):
        for field in fit.unused:
            one = match(field, term, _NOT_FOR_NOTHING, "the results fit it as this reading")
            if could_be_the_reading(fit, one) and not thermocouple_number(field):
                yield {field: [one]}


def could_be_the_reading(fit: Fit, one: Match) -> bool:
    """Whether a field has the shape, unit and size of a reading, in a trial that lacks it."""
    field, name, trials = one.field, one.term.id, fit.attempt.trials
    lacking = {trial.number for trial in trials if name not in {**trial.readings, **trial.series}}
    is_timed = bool(field.times) and "time" in fit.context.matcher.by_id
    own = {field.trial} if is_timed or not field.trials else set(field.trials)
    is_in_place = own == {None} or own <= (lacking or {trial.number for trial in trials})
    is_in_place = is_in_place or (
        len(trials) == 1 and bool(lacking)
    )  # a run of readings until they are steady
    has_its_shape = field.may_matter and not field.is_mean and is_timed == one.term.is_series
    return (
        is_in_place
        and has_its_shape
        and fit.could_be(field, one.term)
        and is_plausible(settle_scales([one])[0])
    )


def _two_limbs(fit: Fit) -> Iterator[Offers]:
    """A reading that is declared with `limbs` may be the difference of two columns, or their sum."""
    terms = [one for one in fit.context.matcher.terms if getattr(one.quantity, "limbs", False)]
    for term in terms if _is_amiss(fit) else ():
        if any(one.term is term and one.score >= ITS_OWN_NAME for one in fit.used):
            continue
        held = [one.field for one in fit.used if one.term is term]
        fields = [one for one in fit.offers if one in held or (one in fit.unused and fit.could_be(one, term))]
        for first, second in pairwise(fields):
            if (first.table_key, first.trials) != (second.table_key, second.trials) or not (
                first.may_matter and second.may_matter
            ):
                continue
            for sign, word in ((-1, "difference"), (1, "sum")):
                values = tuple(
                    one._replace(number=round(abs((one.number or 0) + sign * (other.number or 0)), 9))
                    for one, other in zip(first.values, second.values, strict=False)
                )
                why = f"the results fit the {word} of it and {second.cells}"
                one = match(replace(first, values=values), term, POSSIBLE + 0.3 * bool(held), why)
                limb = replace(one, field=second, is_copy=True, why="it is the other limb")
                yield {**_without(fit, one), first: [one], second: [limb]}


def _other_groups(fit: Fit) -> Iterator[Offers]:
    """A rig may have fewer thermocouples than the manual's, numbered straight through. Its means show how."""
    matcher, usual = fit.context.matcher, fit.context.matcher.averaged
    by_term = {one.term: one for one in fit.used if not (one.is_average or one.field.is_mean)}
    means = [by_term[term] for term in map(matcher.mean_of, usual) if term in by_term]
    if matcher.rubric.setup.members or not 1 < len(usual) == len(means) or not fit.agreement.absent_readings:
        return
    left = [one for one in by_term.values() if matcher.homes.get(one.term.id) in usual]
    left.sort(key=lambda one: thermocouple_number(one.field) or 0)
    change = {}
    for group, mean in zip(usual, means, strict=True):
        count = next((n for n in range(1, len(left) + 1) if _average_to(left[:n], mean)), 0)
        if not count:
            return
        for one, term in zip(left[:count], members_of(group, matcher), strict=False):
            change[one.field] = [match(one.field, term, one.score, REGROUPED)]
        del left[:count]
    yield from [change] * (not left)


def _average_to(run: list[Match], mean: Match) -> bool:
    by_trial = zip(*(map(one.amount, one.field.values) for one in (mean, *run)), strict=False)
    return all(
        written is not None and math.isclose(written, fmean(x or 0 for x in readings), abs_tol=_ROUNDING)
        for written, *readings in by_trial
    )


def _other_sizes(fit: Fit) -> Iterator[Offers]:
    """Sizes in notes or under unknown labels. Another rig's inner and outer sizes are right only together."""
    needed = {name for one in fit.misfits if not fit.agrees(one) for name in fit.inputs(one.term.id)}
    sizes = [one for one in possible_sizes(fit) if one.term.id in needed][:_MOST_SIZES] if needed else []
    for count in (1, 2, 3):
        for some in combinations(sizes, count):
            numbers = {(one.field.origin, one.field.values[0].number) for one in some}
            if len(numbers) == len({one.term.id for one in some}) == count:
                yield {one.field: [one] for one in some}


def _is_amiss(fit: Fit) -> bool:
    return bool(fit.misfits or fit.agreement.missing or fit.agreement.absent_readings)


def _absent(fit: Fit) -> list[Term]:
    terms = (fit.context.matcher.by_id.get(name) for name in fit.agreement.absent_readings)
    return [term for term in terms if term and isinstance(term.quantity, Reading) and term.id != "time"]


def _offered_as(fit: Fit, one: Match) -> Field | None:
    """The field that a match was made from. The match may hold a part of it, or its numbers rescaled."""
    offered = fit.offers.items()
    return next((field for field, found in offered if found and field.origin == one.field.origin), None)


def _without(fit: Fit, new: Match) -> Offers:
    """The offers of the fields that stand in a match's way, with its quantity taken out."""
    holders = (_offered_as(fit, one) for one in fit.used if one.term.id == new.term.id and one.overlaps(new))
    return {
        field: [one for one in fit.offers[field] if one.term.id != new.term.id]
        for field in filter(None, holders)
    }
