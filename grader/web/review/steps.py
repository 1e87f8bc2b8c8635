"""An experiment's marks, step by step, as a TA changes them; and who else made a step's slip."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

from grader.classroom.folder import ResultsFolder
from grader.classroom.records import Entry
from grader.marking.findings import findings
from grader.results import ExperimentResult, Item, Result
from grader.web.review.edits import Target, points_text, said_of


@dataclass(frozen=True)
class StepMark:
    """A step in all of its trials, a step's average, or a manual item."""

    target: Target
    items: tuple[Item, ...]

    @property
    def points(self) -> float:
        return sum(item.points for item in self.items)

    @property
    def automatic(self) -> float:
        return sum(map(_automatic, self.items))

    @property
    def out_of(self) -> float:
        return sum(item.out_of for item in self.items)

    @property
    def is_right(self) -> bool:
        return all(item.verdict == "correct" and not item.manual for item in self.items)

    @property
    def messages(self) -> list[str]:
        """Each finding once, and then the other notes."""
        found = findings(ExperimentResult(id="", score=0, out_of=0, items=self.items))
        said = [*(finding.message for finding in found), *(item.note for item in self.items)]
        return list(dict.fromkeys(filter(None, said)))

    @cached_property
    def slip_key(self) -> str:
        """Of its first slip that has a name."""
        slips = (item.slip for item in self.items if item.slip and item.slip.kind != "unexplained")
        return next((slip.key for slip in slips), "")

    @property
    def by_trial(self) -> list["StepMark"]:
        parts = [StepMark(self.target._replace(trial=item.trial), (item,)) for item in self.items]
        return parts if len(parts) > 1 else []

    def split(self, slip_key: str) -> tuple[float, float]:
        """What the trials with this slip are worth, and what the others earned."""
        slipped = [item for item in self.items if item.slip and item.slip.key == slip_key]
        return sum(item.out_of for item in slipped), self.automatic - sum(map(_automatic, slipped))


@dataclass(frozen=True)
class Alike:
    """Another student with the same slip, and what the same change would give them."""

    entry: Entry
    mark: StepMark
    was: Mapping[str, str]
    wanted: Mapping[str, str]

    @property
    def has_own_change(self) -> bool:
        return any(self.was.get(name, text) != text for name, text in self.wanted.items())


def step_marks(work: ExperimentResult) -> list[StepMark]:
    by_trial = {item.step for item in work.items if item.trial is not None}
    grouped: dict[Target, list[Item]] = {}
    for item in work.items:
        is_average = item.trial is None and item.step in by_trial
        grouped.setdefault(Target(work.id, item.step, "average" if is_average else None), []).append(item)
    return [StepMark(target, tuple(items)) for target, items in grouped.items()]


def step_mark(result: Result, target: Target) -> StepMark | None:
    return next((m for work in result.experiments for m in step_marks(work) if m.target == target), None)


def targets_in(result: Result) -> set[Target]:
    """All that the page has a form for, whatever overrides.csv holds."""
    marks = [mark for work in result.experiments for mark in step_marks(work)]
    wholes = {Target(), *(Target(work.id) for work in result.experiments)}
    return wholes | {part.target for mark in marks for part in (mark, *mark.by_trial)}


def others_with_slip(folder: ResultsFolder, key: str, mark: StepMark) -> list[Entry]:
    return [entry for entry in folder.with_slip(mark.target.experiment, mark.slip_key) if entry.key != key]


def alike(folder: ResultsFolder, key: str, mark: StepMark) -> Iterator[Alike]:
    """Students differ in their trials, so what carries over is the share given to those with the slip.

    A step with no change of its own carries that over too, which undoes the change for them all.
    """
    said = said_of(folder, key).get(mark.target) or {"points": "", "comment": ""}
    worth, rest = mark.split(mark.slip_key)
    for entry in others_with_slip(folder, key, mark):
        theirs = step_mark(folder.result(entry.key), mark.target)
        if not theirs or not any(item.slip and item.slip.key == mark.slip_key for item in theirs.items):
            continue
        wanted = dict(said)
        if said.get("points") and worth:
            share = max(float(said["points"]) - rest, 0) / worth
            their_worth, their_rest = theirs.split(mark.slip_key)
            wanted["points"] = points_text(round(their_rest + share * their_worth, 4))
        yield Alike(entry, theirs, said_of(folder, entry.key).get(mark.target, {}), wanted)


def _automatic(item: Item) -> float:
    return item.points if item.automatic_points is None else item.automatic_points
