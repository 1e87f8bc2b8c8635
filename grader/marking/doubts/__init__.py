"""The other ways in which a sheet could be read. The rule of evidence decides which of them matter."""

from collections.abc import Iterator, Sequence

from grader.marking.agreement import Check
from grader.marking.doubts.asking import Doubt, Weight
from grader.marking.doubts.matches import (
    of_absurd_constants,
    of_absurd_values,
    of_formulas,
    of_its_heading,
    of_its_unit,
    of_moved_thermocouples,
    of_rivals,
    of_the_handbook,
)
from grader.marking.doubts.spare_readings import of_spare_readings, of_spare_series, of_spare_sizes
from grader.marking.doubts.spare_values import of_spare_values
from grader.marking.doubts.trials import of_crossed_trials, of_lone_working
from grader.marking.odd_readings import odd_readings
from grader.reading.fitting.fits import Fit
from grader.reading.naming.heading_scores import TOLD
from grader.results import Question
from reference.notation import listing

__all__ = ["Doubt", "Weight", "doubts"]


def doubts(fit: Fit, check: Check, pictures: Sequence[str]) -> Iterator[Doubt]:
    if pictures and check.missing:
        text = f"Some results were not found. They may be in a picture: look at {listing(pictures[:6])}."
        yield Doubt(Question(text=text), set(check.missing), Weight.FIRM)
    for odd in odd_readings(check.attempt, check.judged.setup):
        yield Doubt(Question(text=f"{odd.cell}: {odd.message}"), {odd.reading}, Weight.ALWAYS)
    for one in (one for one in fit.used if one.score <= TOLD):
        yield from of_its_unit(fit, one)
        yield from of_its_heading(fit, one)
        yield from of_rivals(fit, check, one)
        yield from of_the_handbook(fit, check, one)
    yield from of_absurd_values(fit, check)
    yield from of_absurd_constants(fit, check)
    yield from of_formulas(fit)
    yield from of_moved_thermocouples(fit, check)
    yield from of_spare_values(fit, check)
    yield from of_spare_readings(fit, check)
    yield from of_spare_series(fit, check)
    yield from of_spare_sizes(fit, check)
    yield from of_lone_working(fit, check)
    yield from of_crossed_trials(fit, check)
