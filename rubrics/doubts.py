"""What a course is allowed to say, but probably does not mean."""

from collections.abc import Iterator

from reference.experiment import Experiment
from reference.notation import listing
from rubrics.rubric import Rubric


def doubts(rubric: Rubric) -> list[str]:
    return [
        *rubric.experiment.doubts,
        *_misspelt(rubric.experiment),
        *_unmarked(rubric),
        *_off_the_workbook(rubric),
    ]


def _misspelt(experiment: Experiment) -> Iterator[str]:
    """A variant that gives `NU` for `Nu` adds a step, and leaves the old one in force."""
    steps = experiment.steps
    used = {name for step in steps.values() for method in step.methods for name in method.names}
    used |= {name for name, step in steps.items() if step.asked}
    in_use = {name.casefold(): name for name in used}
    for name in (*experiment.rig, *steps):
        if name not in used and (meant := in_use.get(name.casefold())):
            yield f"{experiment.id} declares {name}, which no formula uses. Did you mean {meant}?"


def _unmarked(rubric: Rubric) -> Iterator[str]:
    said = {name for name, marks in rubric.settings.steps.items() if "points" in marks.model_fields_set}
    said |= rubric.setup.beyond_the_rig
    steps = rubric.experiment.steps
    if free := [name for name in steps if steps[name].asked and not rubric.points[name] and name not in said]:
        yield (
            f"{rubric.experiment.id} asks for {listing(free)}, but its rubric gives no points there, so a "
            f"mistake costs nothing. Add `{free[0]}: {{points: 1}}` under the rubric's `steps`, or "
            "`points: 0` if that is meant."
        )


def _off_the_workbook(rubric: Rubric) -> Iterator[str]:
    """A variant may leave a step only the readings that the manual has as a second way."""
    experiment = rubric.experiment
    lacking = {name: name for name, reading in experiment.readings.items() if reading.optional}
    for name, methods in rubric.setup.methods.items():
        if name not in rubric.settings.given and all(method.needs & lacking.keys() for method in methods):
            lacking[name] = next(lacking[used] for used in methods[0].names if used in lacking)
            if rubric.points[name]:
                yield (
                    f"{experiment.id} needs {lacking[name]} for {name}, but the blank workbook leaves it "
                    f"out. Add `{lacking[name]}: {{optional: false}}` under the experiment's `readings`."
                )
                return
