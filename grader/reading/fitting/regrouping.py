"""A rig with fewer thermocouples than the manual's, numbered straight through. Its means show its groups."""

import math
from collections.abc import Iterator
from statistics import fmean

from grader.reading.fitting.drafts import Draft
from grader.reading.naming.candidates import Choices
from grader.reading.naming.groups import members_of, thermocouple_number
from grader.reading.naming.heading_scores import SURE
from grader.reading.naming.matcher import Candidate
from grader.reading.naming.matches import Match
from reference.notation import listing

_ROUNDING = 0.06  # K, for a mean written to one decimal


def by_their_means(draft: Draft) -> tuple[Choices, list[str]]:
    """The thermocouples in their groups, and what a person should check. Nothing if the manual's will do."""
    if not (runs := _grouped(draft)):
        return {}, []
    choices = {
        one.field: [Candidate(SURE, term)]
        for name, run in runs.items()
        for one, term in zip(run, members_of(name, draft.matcher), strict=False)
    }
    said = "; ".join(
        f"{draft.rubric.experiment.groups[name].label}: {listing(one.field.heading.text for one in run)}"
        for name, run in runs.items()
    )
    return choices, [f"The thermocouples were grouped to fit their means ({said}). Check the rig."]


def _grouped(draft: Draft) -> dict[str, list[Match]]:
    matcher, usual = draft.matcher, draft.matcher.averaged
    if draft.rubric.setup.members or len(usual) < 2 or all(map(draft.taken.issuperset, usual.values())):
        return {}
    own = [one for one in draft.matches if not (one.is_copy or one.is_average or one.field.is_mean)]
    by_term = {one.term: one for one in own}
    means = [by_term[term] for term in map(matcher.mean_of, usual) if term in by_term]
    if len(means) < len(usual) or all(map(draft.sizes.bear_out, means)):
        return {}
    thermocouples = [one for one in own if matcher.homes.get(one.term.id) in usual]
    thermocouples.sort(key=lambda one: thermocouple_number(one.field) or 0)
    runs = list(_runs(thermocouples, means))
    is_whole = len(runs) == len(means) and sum(map(len, runs)) == len(thermocouples)
    return dict(zip(usual, runs, strict=True)) if is_whole else {}


def _runs(thermocouples: list[Match], means: list[Match]) -> Iterator[list[Match]]:
    """For each mean in turn, the next thermocouples that have it, for as long as some do."""
    for mean in means:
        starts = (thermocouples[:count] for count in range(1, len(thermocouples) + 1))
        if not (run := next((one for one in starts if _average_to(one, mean)), None)):
            return
        yield run
        thermocouples = thermocouples[len(run) :]


def _average_to(run: list[Match], mean: Match) -> bool:
    by_trial = zip(*(map(one.amount, one.field.values) for one in (mean, *run)), strict=False)
    return all(
        written is not None and math.isclose(written, fmean(x or 0 for x in readings), abs_tol=_ROUNDING)
        for written, *readings in by_trial
    )
