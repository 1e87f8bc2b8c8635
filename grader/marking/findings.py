"""The few things to fix: one finding for one mistake, however many cells it touches."""

from dataclasses import dataclass

from grader.results import ExperimentResult, Item, Slip, Verdict


@dataclass(frozen=True)
class Finding:
    verdict: Verdict
    """`wrong`, `missing` or `not_checkable`."""
    items: tuple[Item, ...]
    """The first of them is where to start."""
    points_lost: float
    """With what later steps lost for carrying it."""

    @property
    def slip(self) -> Slip | None:
        return self.items[0].slip

    @property
    def message(self) -> str:
        return self.slip.message if self.slip else self.items[0].note


def findings(experiment: ExperimentResult) -> list[Finding]:
    """Mistakes in the order of the working, then what is missing, then what could not be checked."""
    grouped: dict[tuple[Verdict, str], list[Item]] = {}
    for verdict in ("wrong", "missing", "not_checkable"):
        for item in experiment.items:
            if item.verdict == verdict and not _was_allowed(item):
                cause = item.slip.key if item.slip else item.note
                grouped.setdefault((item.verdict, cause or item.step), []).append(item)
    carried = [item for item in experiment.items if item.verdict == "carried" and item.points < item.out_of]
    found = []
    for (verdict, _), items in grouped.items():
        own = [later for later in carried if any(_comes_from(later, item, experiment) for item in items)]
        carried = [later for later in carried if later not in own]
        found.append(Finding(verdict, tuple(items), sum(item.out_of - item.points for item in items + own)))
    return found


def _comes_from(later: Item, item: Item, experiment: ExperimentResult) -> bool:
    if item.step not in later.carried_from:
        return False
    return later.trial in (item.trial, None) or sum(each.step == item.step for each in experiment.items) == 1


def _was_allowed(item: Item) -> bool:
    return item.verdict == "not_checkable" and item.submitted is not None and not item.out_of
