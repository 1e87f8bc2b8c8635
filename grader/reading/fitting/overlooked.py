"""The last check against a mark lost in silence: a step has no value, and yet the sheet holds its numbers."""

from collections.abc import Iterator
from dataclasses import replace

from grader.reading.fitting.assignment import repeats
from grader.reading.fitting.drafts import Draft, Gaps, counts_the_rows, may_matter
from grader.reading.fitting.sizes import EXACTLY
from grader.reading.layout.fields import Field
from grader.reading.naming.heading_scores import ITS_OWN_NAME
from grader.reading.naming.matcher import THE_COURSE_SAYS_SO
from grader.reading.naming.matches import Match, match
from grader.reading.naming.scales import is_as_usual, meanings
from grader.reading.naming.terms import Term
from reference.experiment import Constant, Reading
from reference.notation import plain_symbol


def left_over(draft: Draft) -> Iterator[str]:
    """Of numbers that were not used, or were passed over as a copy."""
    if gaps := draft.gaps:
        for field in draft.unused:
            yield from _doubts(draft, field, "was not used", gaps)
        for one in draft.matches:
            if (
                one.is_copy
                and one.score < THE_COURSE_SAYS_SO
                and not (_is_plainly_a_size(one) or _is_quoted(draft, one))
            ):
                yield from _doubts(
                    draft, one.field, f"was taken to repeat the {one.term.quantity.label}", gaps
                )


def mistaken(draft: Draft) -> Iterator[str]:
    """Of numbers that were taken for something that they do not fit."""
    if gaps := draft.gaps:
        for one in draft.matches:
            if not one.is_copy and one.score < THE_COURSE_SAYS_SO and _may_be_something_else(draft, one):
                others = {term: trials for term, trials in gaps.items() if term.id != one.term.id}
                yield from _doubts(
                    draft, one.field, f"was read as the {one.term.quantity.label}", others, is_spare=False
                )


def _is_quoted(draft: Draft, copy: Match) -> bool:
    """A sample calculation or a table of results quotes numbers. Nobody repeats a column in one table."""
    return any(
        one.term.id == copy.term.id
        and not one.is_copy
        and one.field.table_key != copy.field.table_key
        and repeats(copy.field, one.field)
        for one in draft.matches
    )


def _is_plainly_a_size(one: Match) -> bool:
    return one.term.role == "constant" and one.unit is not None


def _may_be_something_else(draft: Draft, one: Match) -> bool:
    quantity, sizes = one.term.quantity, draft.sizes
    if isinstance(quantity, Reading):
        return quantity.optional
    if isinstance(quantity, Constant):
        return not (_is_plainly_a_size(one) or is_as_usual(one))
    is_clear = one.score >= ITS_OWN_NAME and draft.is_wanted(one.term)
    return not is_clear and sizes.knows(one.term.id) and not sizes.bear_out(one)


def _doubts(draft: Draft, field: Field, treatment: str, gaps: Gaps, is_spare: bool = True) -> Iterator[str]:
    if counts_the_rows(field) or not any(field.numbers):
        return
    for term, trials in gaps.items():
        # One number comes near by chance, and a handbook's value should.
        is_likely = is_spare and may_matter(field) and draft.could_be(field, term)
        parts = _parts(field, trials, len(draft.attempt.trials))
        if any(_agrees(draft, part, term, is_likely or len(set(part.numbers)) > 1) for part in parts):
            yield (
                f"{field} {treatment}, but it agrees with the {term.quantity.label}, which the sheet seems "
                f"to lack. Check whether it is {plain_symbol(term.quantity.symbol)}."
            )
            return


def _parts(field: Field, gaps: list[int | None], count: int) -> Iterator[Field]:
    """Each way in which the field's numbers could fill a gap."""
    if len(field.values) > 1:
        if set(gaps) >= set(field.trials) or len(set(gaps) - {None}) == count:
            yield field
        elif kept := [index for index, trial in enumerate(field.trials) if trial in gaps]:
            yield field.only(kept)
    elif field.is_mean:
        yield from [field] if None in gaps or len(gaps) == count else []
    else:
        yield from (replace(field, trials=(), trial=trial) for trial in gaps)


def _agrees(draft: Draft, field: Field, term: Term, roughly: bool) -> bool:
    one, step = match(field, term, 0), term.quantity
    if one.unit and one.unit.zero and step.is_temperature and not step.in_celsius:
        return False  # The step is to put it in kelvin.
    if field.is_background and getattr(step, "estimate", False):
        return False  # A table of properties is where it would have been looked up.
    sizes = draft.sizes
    return any(sizes.bear_out(way) and (roughly or sizes.distance(way) < EXACTLY) for way in meanings(one))
