"""Giving one student's change to the others who made the same slip."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from grader.classroom.folder import ResultsFolder
from grader.classroom.ledger.book import Ledger
from grader.classroom.ledger.decisions import Decision, Target, joined
from grader.classroom.ledger.entries import Entry
from grader.classroom.ledger.rows import Change
from grader.classroom.vault import digest_of
from grader.reports.wording import counted
from grader.web.review.edits import ConflictError, name_of
from grader.web.review.steps import StepMark, step_mark


@dataclass(frozen=True)
class Offer:
    """What the change would be for one other student."""

    entry: Entry
    mark: StepMark
    changes: tuple[Change, ...]
    by_hand: bool
    """A person has marked this step for them, and the change would replace that or be hidden by it."""

    @property
    def token(self) -> str:
        """Changes with anything that the preview was made from."""
        return digest_of(repr((self.entry.final.digest, self.changes)).encode())


@dataclass(frozen=True)
class Preview:
    offer: Offer
    entry: Entry
    mark: StepMark | None
    """This and `entry` are as the change would leave them."""


def topic(key: str, target: Target) -> str:
    """Under which the history keeps what was applied from this student's step."""
    return repr((key, *target))


def others_with_slip(ledger: Ledger, key: str, mark: StepMark) -> list[str]:
    def index() -> dict[tuple[str, str], list[str]]:
        keys = defaultdict(list)
        for marked in ledger.manifest.marked:
            for outcome in marked.automatic.outcomes:
                for slip in outcome.slips:
                    keys[outcome.experiment, slip].append(marked.key)
        return keys

    made = ledger.sources.remember("slips", None, index).get((mark.target.experiment, mark.slip_key), ())
    return [other for other in made if other != key]


def what_carries_over(entry: Entry, mark: StepMark) -> tuple[float | None, str]:
    """The share of their worth that a person gave the trials with the slip, and the comment on them."""
    slipped = mark.with_slip(mark.slip_key)
    decisions = [entry.decision(part.target) for part in (mark, *slipped.by_trial)]
    comment = ""
    for decision in decisions:
        comment = joined(comment, decision.comment)
    is_marked = slipped.out_of and any(decision.points is not None for decision in decisions)
    return slipped.points / slipped.out_of if is_marked else None, comment


def offers(folder: ResultsFolder, ledger: Ledger, key: str, mark: StepMark) -> Iterator[Offer]:
    share, comment = what_carries_over(ledger.entry(key), mark)
    steps = (step for _, action in folder.history.on(topic(key, mark.target)) for step in action.steps)
    copied = {(step.key, step.target) for step in steps if step.stands_in(ledger)}
    for other in others_with_slip(ledger, key, mark) if share is not None or comment else ():
        entry, theirs = ledger.entry(other), step_mark(ledger.result(other), mark.target)
        if entry.left_out or not theirs or not theirs.with_slip(mark.slip_key).items:
            continue
        wanted = _wanted(theirs, mark.slip_key, share, comment)
        changes = tuple(
            Change(other, target, fields)
            for target, fields in wanted.items()
            if replace(entry.decision(target), **fields) != entry.decision(target)
        )
        parts = [part.target for part in (theirs, *theirs.by_trial) if (other, part.target) not in copied]
        by_hand = any(entry.decision(target) != Decision() for target in parts)
        by_hand |= entry.decision(Target(mark.target.experiment)).points is not None
        yield Offer(entry, theirs, changes, by_hand)


def previews(folder: ResultsFolder, key: str, mark: StepMark) -> list[Preview]:
    """Each offer, with the marks from a ledger in which it has been taken."""
    ledger = folder.ledger
    offered = list(offers(folder, ledger, key, mark))
    after = ledger.after(change for offer in offered for change in offer.changes)
    return [
        Preview(each, after.entry(each.entry.key), step_mark(after.result(each.entry.key), mark.target))
        for each in offered
    ]


def apply(
    folder: ResultsFolder, key: str, mark: StepMark, ticked: Collection[str], tokens: Mapping[str, str]
) -> None:
    """Make the changes for those `ticked`, if they are still as the preview showed them."""
    ledger = folder.ledger
    chosen = [offer for offer in offers(folder, ledger, key, mark) if offer.entry.key in ticked]
    if len(chosen) < len(set(ticked)) or any(tokens.get(f"{o.entry.key}/token") != o.token for o in chosen):
        raise ConflictError("Some of these marks have changed since the preview, so nothing was applied.")
    others = counted(sum(bool(offer.changes) for offer in chosen), "other")
    label = f"giving {name_of(ledger.entry(key))}’s change on {mark.target.step} to {others}"
    folder.change([change for offer in chosen for change in offer.changes], label, topic(key, mark.target))


def _wanted(mark: StepMark, slip_key: str, share: float | None, comment: str) -> dict[Target, dict[str, Any]]:
    """Students differ in their trials, so only those with the slip are marked, and the rest keep theirs."""
    slipped = mark.with_slip(slip_key)
    wanted: dict[Target, dict[str, Any]] = {mark.target: {}}
    if share is not None and slipped == mark:
        wanted |= {part.target: {"points": None} for part in mark.by_trial}
        wanted[mark.target]["points"] = round(share * mark.out_of, 4)
    elif share is not None:
        wanted |= {part.target: {"points": round(share * part.out_of, 4)} for part in slipped.by_trial}
        wanted[mark.target]["points"] = None
    if comment:
        wanted[mark.target]["comment"] = comment
    return wanted
