"""Whether a size on the sheet is the rig's, where its heading does not say. The results decide."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import combinations, islice

from grader.reading.choices import Revision
from grader.reading.drafts import Draft
from grader.reading.glossary import Candidate
from grader.reading.likeness import POSSIBLE, SURE
from grader.reading.matches import Match
from grader.reading.mentions import mentioned_sizes
from grader.reading.page import Page
from grader.reading.sizes import Sizes

_MOST_STRAYS = 6
_MOST_TRIED = 150
_EXACTLY = 0.005  # three figures


def doubtful_constants(draft: Draft) -> Iterator[Revision]:
    """A size that may not be ours is left out if the results are right only without it."""
    for one in draft.matches:
        if one.term.role == "constant" and one.score < SURE and one.field in draft.choices:
            rig = {name: entries for name, entries in draft.attempt.rig.items() if name != one.term.id}
            without = Sizes(replace(draft.attempt, rig=rig), draft.rubric.setup)
            if not draft.is_borne_out(draft.sizes) and draft.is_borne_out(without):
                yield one.field, []


def unrecognised_constants(draft: Draft, pages: Iterable[Page]) -> list[Revision]:
    """Sizes under headings that are not ours, or in notes, are taken in if the results need them."""
    strays, mentioned = draft.stray_sizes[:_MOST_STRAYS], mentioned_sizes(draft, pages)
    misfits = draft.misfits(draft.sizes) if strays or mentioned else []
    if not misfits:
        return []
    for tried in _ones_and_twos(strays, 2 * _MOST_STRAYS):
        if _mended(draft, tried, misfits):
            return _taken_in(tried)
    used = {name for one in misfits for name in draft.rubric.experiment.sources(one.term.id)}
    for tried in _ones_and_twos([one for one in mentioned if one.term.id in used], _MOST_TRIED):
        # Among so many, some would come near by chance.
        if any(distance < _EXACTLY for distance in _mended(draft, tried, misfits)):
            return _taken_in(tried)
    return []


def _ones_and_twos(offered: list[Match], most: int) -> Iterator[tuple[Match, ...]]:
    """Another rig's inner and outer sizes are right only together."""
    twos = ((a, b) for a, b in combinations(offered, 2) if a.field is not b.field and a.term.id != b.term.id)
    yield from zip(offered[:most])
    yield from islice(twos, max(most - len(offered), 0))


def _mended(draft: Draft, tried: tuple[Match, ...], misfits: list[Match]) -> list[float]:
    """How far off each misfit is that these sizes mend. Empty unless all that is asked for then fits."""
    stated = {one.term.id: (one.entry(one.field.values[0]),) for one in tried}
    sizes = Sizes(replace(draft.attempt, rig={**draft.attempt.rig, **stated}), draft.rubric.setup)
    mended = [sizes.distance(one) for one in misfits if sizes.bear_out(one)]
    return mended if mended and draft.is_borne_out(sizes) else []


def _taken_in(sizes: tuple[Match, ...]) -> list[Revision]:
    return [(one.field, [Candidate(POSSIBLE, one.term)]) for one in sizes]
