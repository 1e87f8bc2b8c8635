"""Taking the answers out of a result, for a student who has not handed in yet."""

import zlib
from dataclasses import replace

from grader.results import ExperimentResult, Feedback, Item, Result, Slip
from rubrics import Course


def disclose(result: Result, course: Course, level: Feedback | None = None) -> Result:
    """The result with no more in it than `level` allows; by default, than each experiment's rubric does."""
    experiments = tuple(
        _experiment(experiment, level or course.rubrics[experiment.id].settings.feedback)
        for experiment in result.experiments
    )
    return replace(result, experiments=experiments)


def as_hints(result: Result, course: Course) -> Result:
    """What each rubric lets a student see, but never more than hints."""
    experiments = tuple(
        _experiment(each, "verdicts" if course.rubrics[each.id].settings.feedback == "verdicts" else "hints")
        for each in result.experiments
    )
    return replace(result, experiments=experiments)


def _experiment(experiment: ExperimentResult, level: Feedback) -> ExperimentResult:
    if level == "solution":
        return experiment
    items = tuple(_item(item, level) for item in experiment.items)
    return replace(experiment, items=items, uncertainties=(), feedback=level)


def _item(item: Item, level: Feedback) -> Item:
    slip = item.slip
    if slip and level == "hints":
        slip = replace(slip, message=slip.hint, cause="", key=_scrambled(slip.key))
    elif slip:
        message = "This value is not right."
        slip = Slip(kind="undisclosed", message=message, hint=message, key=item.step)
    return replace(item, expected=None, slip=slip)


def _scrambled(key: str) -> str:
    """Still the same for the same slip, but no longer a description of it."""
    return f"{zlib.crc32(key.encode()):08x}"
