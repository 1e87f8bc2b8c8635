"""The search: from the assignment that the headings suggest, take every change that raises the score."""

from collections.abc import Iterator
from itertools import islice

from grader.reading.fitting.assignment import Offers
from grader.reading.fitting.fits import TIE, Fit
from grader.reading.fitting.proposals import proposals
from grader.reading.naming.matches import Match

_MOST_TRIED = 400
_MOST_NUMBERS = 100_000
"""In all the fits that are tried for one experiment, so that a long series gets fewer tries."""
_ANY_GAIN = 0.005


def best_fit(fit: Fit) -> Fit:
    tries = min(_MOST_TRIED, _MOST_NUMBERS // sum(len(field.values) for field in fit.offers))
    while True:
        tried = [(change, _changed(fit, change)) for change in islice(proposals(fit), max(tries, 0))]
        tries -= len(tried)
        better = [pair for pair in tried if pair[1].score > fit.score + _ANY_GAIN]
        if not better:
            fit.ties = [
                tie for _, other in tried if other.score > fit.score - TIE for tie in _ties(fit, other)
            ]
            return fit
        # The best goes first. Most of the others concern other fields, and still help after it.
        (first, fit), *others = sorted(better, key=lambda pair: -pair[1].score)
        settled = set(first)
        for change, _ in others:
            if settled.isdisjoint(change) and (other := _changed(fit, change)).score > fit.score + _ANY_GAIN:
                fit, settled = other, settled | set(change)


def _changed(fit: Fit, change: Offers) -> Fit:
    return Fit({**fit.offers, **change}, fit.context)


def _ties(fit: Fit, other: Fit) -> Iterator[tuple[Match, Match]]:
    """Each match with the one that takes its field or its quantity in the other fit."""
    own, theirs = ({(one.field.origin, one.term.id): one for one in each.used} for each in (fit, other))
    for origin, name in sorted(own.keys() - theirs.keys()):
        for pair in sorted(theirs.keys() - own.keys()):
            if pair[0] == origin or pair[1] == name:
                yield own[origin, name], theirs[pair]
