"""Slips in averaging the trials."""

from collections.abc import Iterator
from statistics import fmean

from grader.marking.marks import Mark
from grader.marking.ways import Way, Written
from grader.marking.working import Working
from reference.quantities import Tolerance

_CLOSELY = Tolerance("", relative=0.002)


def averaging_slip(mark: Mark, trials: list[Working]) -> tuple[str, str, float | None]:
    """The kind of slip, what to say of it, and what the student's own trials average to."""
    own = {t.number: value for t in trials if isinstance(value := t.values.get(mark.step.id), float)}
    if not own or not mark.entry or not mark.entry.number:
        return "unexplained", "This is not the mean of your trials.", fmean(own.values()) if own else None
    written, mean = Written(mark.step, mark.entry.number, mark.unit), fmean(own.values())
    for kind, say, value in _slips(own, mean):
        if value and written.fits(Way(value), _CLOSELY):
            return kind, say, mean
    return "unexplained", "This is not the mean of your trials, and no common slip gives it.", mean


def _slips(own: dict[int, float], mean: float) -> Iterator[tuple[str, str, float]]:
    count, total = len(own), sum(own.values())
    for power in (1, -1, 2, -2, 3, -3):
        yield "transcription", "The digits are right, but the decimal point has moved.", mean * 10**power
    yield "sign", "The size is right, but the sign is wrong.", -mean
    yield (
        "rounding",
        "This has too few digits. Keep at least three significant figures.",
        float(f"{mean:.1g}"),
    )
    if count < 2:
        return
    yield "formula", "You added the trials but did not divide by their number.", total
    for divisor in (count - 1, count + 1):
        yield "formula", f"You divided by {divisor}, but there are {count} trials.", total / divisor
    last = own[max(own)]
    yield (
        "formula",
        "A pair of brackets is missing: only the last trial was divided.",
        total - last + last / count,
    )
    for trial in (max(own), min(own)):
        yield "wrong_input", f"This is trial {trial}'s value, not the mean of all {count}.", own[trial]
        yield "formula", f"You left trial {trial} out of the mean.", (total - own[trial]) / (count - 1)
