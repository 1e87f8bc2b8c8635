"""An experiment's marks, step by step, as a TA changes them."""

from dataclasses import dataclass
from functools import cached_property

from grader.classroom.ledger.decisions import Target, target_of
from grader.marking.findings import findings
from grader.results import ExperimentResult, Item, Result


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
        return sum(
            item.points if item.automatic_points is None else item.automatic_points for item in self.items
        )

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
        trials = (item for item in self.items if item.trial is not None)
        return [StepMark(self.target._replace(trial=item.trial), (item,)) for item in trials]

    def with_slip(self, slip_key: str) -> "StepMark":
        """The part of it that has this slip."""
        return StepMark(self.target, tuple(i for i in self.items if i.slip and i.slip.key == slip_key))


def step_marks(work: ExperimentResult) -> list[StepMark]:
    grouped: dict[Target, list[Item]] = {}
    for item in work.items:
        target = target_of(work, item) if item.trial is None else Target(work.id, item.step)
        grouped.setdefault(target, []).append(item)
    return [StepMark(target, tuple(items)) for target, items in grouped.items()]


def step_mark(result: Result, target: Target) -> StepMark | None:
    works = (work for work in result.experiments if work.id == target.experiment)
    return next((mark for work in works for mark in step_marks(work) if mark.target == target), None)


def targets_in(result: Result) -> set[Target]:
    """All that the page has a form for, whatever overrides.csv holds."""
    marks = [mark for work in result.experiments for mark in step_marks(work)]
    wholes = {Target(), *(Target(work.id) for work in result.experiments)}
    return wholes | {part.target for mark in marks for part in (mark, *mark.by_trial)}
