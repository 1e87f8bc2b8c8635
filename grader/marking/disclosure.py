"""Taking the answers out of a result, for a student who has not handed in yet."""

import zlib
from collections.abc import Iterable
from dataclasses import replace

from grader.results import ExperimentResult, Feedback, Graph, Item, Result, Sample, Slip
from rubrics import Course


def disclose(result: Result, course: Course, level: Feedback | None = None) -> Result:
    """The result with no more in it than `level` allows; by default, than each experiment's rubric does."""
    experiments = tuple(
        _experiment(experiment, level or course.rubrics[experiment.id].settings.feedback)
        for experiment in result.experiments
    )
    return _with_experiments(result, experiments)


def as_hints(result: Result, course: Course) -> Result:
    """What each rubric lets a student see, but never more than hints."""
    experiments = tuple(
        _experiment(each, "verdicts" if course.rubrics[each.id].settings.feedback == "verdicts" else "hints")
        for each in result.experiments
    )
    return _with_experiments(result, experiments)


def _experiment(experiment: ExperimentResult, level: Feedback) -> ExperimentResult:
    if level == "solution":
        return experiment
    # A constant that was fitted to the student's own results makes them right, and gives the answer away.
    asked = {step: one.for_student for one in experiment.questions for step in one.steps}
    items = tuple(_item(_unless_asked(item, asked.get(item.step)), level) for item in experiment.items)
    said = _for_the_student([experiment])
    return replace(
        experiment,
        items=items,
        score=round(
            experiment.score + sum(a.points - b.points for a, b in zip(items, experiment.items, strict=True)),
            4,
        ),
        problems=tuple(said.get(problem, problem) for problem in experiment.problems),
        questions=(),
        samples=tuple(_sample(sample, level) for sample in experiment.samples),
        graphs=tuple(_graph(graph, level) for graph in experiment.graphs),
        rig={} if asked else experiment.rig,
        uncertainties=(),
        feedback=level,
    )


def _with_experiments(result: Result, experiments: tuple[ExperimentResult, ...]) -> Result:
    said = _for_the_student(
        old for old, new in zip(result.experiments, experiments, strict=True) if old is not new
    )
    change = sum(new.score - old.score for old, new in zip(result.experiments, experiments, strict=True))
    problems = tuple(said.get(problem, problem) for problem in result.problems)
    return replace(result, experiments=experiments, problems=problems, score=round(result.score + change, 4))


def _for_the_student(experiments: Iterable[ExperimentResult]) -> dict[str, str]:
    return {one.text: one.for_student for work in experiments for one in work.questions if one.for_student}


def _unless_asked(item: Item, question: str | None) -> Item:
    if question and item.verdict in ("correct", "carried"):
        return replace(item, verdict="not_checkable", points=0.0, note=question)
    return item


def _item(item: Item, level: Feedback) -> Item:
    slip = item.slip
    if slip and level == "hints":
        slip = replace(slip, message=slip.hint, cause="", key=_scrambled(slip.key))
    elif slip:
        message = f"This {'graph' if item.plots else 'value'} is not right."
        slip = Slip(kind="undisclosed", message=message, hint=message, key=item.step)
    return replace(item, expected=None, slip=slip)


def _graph(graph: Graph, level: Feedback) -> Graph:
    if level == "verdicts" and graph.status == "faulty":
        graph = replace(graph, faults=(), hint="This graph is not right.")
    return replace(graph, message=graph.hint)


def _sample(sample: Sample, level: Feedback) -> Sample:
    if level == "verdicts" and sample.status == "faulty":
        sample = replace(sample, faults=(), hint="This line is not right.")
    return replace(sample, message=sample.hint)


def _scrambled(key: str) -> str:
    """Still the same for the same slip, but no longer a description of it."""
    return f"{zlib.crc32(key.encode()):08x}"
