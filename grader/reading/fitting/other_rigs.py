"""Whether a size on the sheet is the rig's, where its heading does not say. The results decide."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import combinations, islice

from grader.reading.fitting.drafts import Draft
from grader.reading.fitting.mentions import mentioned_sizes
from grader.reading.fitting.sizes import EXACTLY, Sizes
from grader.reading.layout.page import Page
from grader.reading.naming.candidates import Revision
from grader.reading.naming.heading_scores import POSSIBLE, SURE
from grader.reading.naming.matcher import Candidate
from grader.reading.naming.matches import Match
from grader.reading.submission import Entry

_MOST_STRAYS = 6
_MOST_OFFERED = 40
_MOST_TRIED = 200


def doubtful_constants(draft: Draft) -> Iterator[Revision]:
    """A size that may not be ours is left out if the results are right only without it."""
    for one in draft.matches:
        if one.term.role == "constant" and one.score < SURE and one.field in draft.choices:
            rig = {name: entries for name, entries in draft.attempt.rig.items() if name != one.term.id}
            if not draft.is_borne_out(draft.sizes) and draft.is_borne_out(_sizes_on(draft, rig)):
                yield one.field, []


def unrecognised_constants(draft: Draft, pages: Iterable[Page]) -> list[Revision]:
    """Sizes under headings that are not ours, or in notes, are taken in if the results need them."""
    strays, mentioned = draft.stray_sizes[:_MOST_STRAYS], mentioned_sizes(draft, pages)
    misfits = draft.misfits(draft.sizes) if strays or mentioned else []
    if not misfits:
        return []
    for tried in _sets_of(strays, 2 * _MOST_STRAYS):
        sizes = _sizes_with(draft, tried)
        if draft.is_borne_out(sizes) and len(draft.misfits(sizes)) < len(misfits):
            return _taken_in(tried)
    used = {name for one in misfits for name in draft.rubric.experiment.sources(one.term.id)}
    return _taken_in(_best_of(draft, [one for one in mentioned if one.term.id in used], set(misfits)))


def _best_of(draft: Draft, mentioned: list[Match], misfits: set[Match]) -> tuple[Match, ...]:
    """Those that mend the most and spoil nothing. Some come near by chance, so one must fit exactly."""
    best: tuple[Match, ...] = ()
    fewest = len(misfits)
    for tried in _sets_of(mentioned, _MOST_TRIED):
        sizes = _sizes_with(draft, tried)
        left = set(draft.misfits(sizes))
        is_exact = any(sizes.distance(one) < EXACTLY for one in misfits - left)
        if is_exact and left < misfits and len(left) < fewest:
            best, fewest = tried, len(left)
        if not fewest:
            break
    return best


def _sets_of(offered: list[Match], most: int) -> Iterator[tuple[Match, ...]]:
    """The smallest first. Another rig's inner and outer sizes are right only together."""
    sets = (some for count in (1, 2, 3) for some in combinations(offered[:_MOST_OFFERED], count))
    return islice(filter(_are_distinct, sets), most)


def _are_distinct(sizes: tuple[Match, ...]) -> bool:
    return len({one.field for one in sizes}) == len({one.term.id for one in sizes}) == len(sizes)


def _sizes_with(draft: Draft, tried: tuple[Match, ...]) -> Sizes:
    stated = {one.term.id: tuple(one.entries()) for one in tried}
    return _sizes_on(draft, {**draft.attempt.rig, **stated})


def _sizes_on(draft: Draft, rig: dict[str, tuple[Entry, ...]]) -> Sizes:
    return Sizes(replace(draft.attempt, rig=rig), draft.rubric.setup)


def _taken_in(sizes: tuple[Match, ...]) -> list[Revision]:
    return [(one.field, [Candidate(POSSIBLE, one.term)]) for one in sizes]
