"""A course: every experiment that can be graded, each with its rubric."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from os import PathLike
from pathlib import Path

from reference.catalogue import built_in, with_course
from reference.documents import Document
from reference.errors import DeclarationError, unknown
from reference.experiment import Experiment, Step
from reference.loading import read_document
from rubrics.declaration import EVERY_EXPERIMENT, RubricFile
from rubrics.rubric import Rubric, build_rubric

_SHARED_KEYS = (
    "trials",
    "carried_credit",
    "missing_unit_deduction",
    "typed_result_deduction",
    "feedback",
    "manual",
    "viva",
    "repeats",
    "late_penalty",
)


@dataclass(frozen=True, eq=False)
class Course:
    """It cannot be pickled: another process calls `load_course(course.folder)`."""

    experiments: Mapping[str, Experiment]
    rubrics: Mapping[str, Rubric]
    offered: Mapping[str, Experiment]
    """Those that its students do. The others are still known, so that their sheets are not mistaken."""
    folder: Path | None = None
    with_own_rubric: frozenset[str] = frozenset()
    """The ids, and `all`, for which the folder has a rubric."""

    def rubric(self, experiment: str) -> Rubric:
        """The rubric for an id that a user typed."""
        if experiment not in self.rubrics:
            raise DeclarationError("", None, unknown("experiment", experiment, self.rubrics))
        return self.rubrics[experiment]

    def original(self, experiment: str) -> str:
        """For a variant of the course's own, the experiment that it comes from; for any other, itself."""
        parent = self.experiments[experiment].extends
        is_own = parent not in (None, experiment) and experiment not in _built_in_rubrics()
        return self.original(str(parent)) if is_own else experiment

    def own_variants(self, experiment: str) -> list[str]:
        """The course's own experiments that extend this one, directly or through each other."""
        own = (name for name, other in self.experiments.items() if other.extends == experiment != name)
        return [
            each
            for name in own
            if name not in _built_in_rubrics()
            for each in (name, *self.own_variants(name))
        ]


def course_files(folder: Path) -> list[Path]:
    """The YAML files of a course: those in its folder and in the `experiments` folder inside it."""
    if not folder.is_dir():
        raise DeclarationError(str(folder), None, "there is no such folder. `grader init` makes one.")
    paths = sorted([*folder.glob("*"), *folder.glob("experiments/*")])
    return [p for p in paths if p.suffix.lower() in (".yaml", ".yml") and not p.name.startswith((".", "~"))]


def load_course(folder: str | PathLike[str] | None = None) -> Course:
    """The built-in course, with the rubrics and experiments in `folder` laid over it."""
    if folder is None:
        return _built_in_course()
    paths = course_files(Path(folder))
    if not paths:
        raise DeclarationError(str(folder), None, "it has no .yaml files. `grader init` writes some to edit.")
    documents = [read_document(path) for path in paths]
    experiments = with_course(filter(_is_an_experiment, documents))
    own = _by_experiment([document for document in documents if not _is_an_experiment(document)], experiments)
    offered = _offered(own.get(EVERY_EXPERIMENT), experiments)
    return Course(experiments, _rubrics(experiments, own), offered, Path(folder), frozenset(own))


def _is_an_experiment(document: Document) -> bool:
    """Known by any key that no rubric has, so that one with no `id` is told so."""
    return any(key in document.data for key in ("id", "extends", "readings"))


@cache
def _built_in_course() -> Course:
    experiments = with_course([])
    return Course(experiments, _rubrics(experiments, {}), experiments)


@cache
def _built_in_rubrics() -> Mapping[str, Document]:
    return {path.stem: read_document(path) for path in Path(__file__).parent.glob("*.yaml")}


def _by_experiment(documents: list[Document], experiments: Mapping[str, Experiment]) -> dict[str, Document]:
    found: dict[str, Document] = {}
    for document in documents:
        name = document.parse(RubricFile).experiment or Path(document.file).stem
        if name != EVERY_EXPERIMENT and name not in experiments:
            raise document.error(
                ("experiment",), unknown("experiment", name, [*experiments, EVERY_EXPERIMENT])
            )
        if name in found:
            raise document.error(
                ("experiment",), f"{found[name].file} is also a rubric for {name}. Keep one."
            )
        for key in document.data:
            if name == EVERY_EXPERIMENT and key not in ("format", "experiment", "offered", *_SHARED_KEYS):
                raise document.error((key,), f"'{key}' belongs in one experiment's own rubric.")
            if name != EVERY_EXPERIMENT and key == "offered":
                raise document.error((key,), f"'{key}' belongs in the file that has `experiment: all`.")
        found[name] = document
    return found


def _offered(shared: Document | None, experiments: Mapping[str, Experiment]) -> Mapping[str, Experiment]:
    if not shared or not (names := shared.parse(RubricFile).offered):
        return experiments
    for name in names:
        if name not in experiments:
            raise shared.error(("offered",), unknown("experiment", name, experiments))
    return {name: experiments[name] for name in names}


def _rubrics(experiments: Mapping[str, Experiment], own: Mapping[str, Document]) -> dict[str, Rubric]:
    rubrics = {}
    for name, experiment in experiments.items():
        document = _starting_rubric(experiment, experiments).over(experiment.viva)
        for key in (EVERY_EXPERIMENT, name):
            document = own[key].over(document) if key in own else document
        rubrics[name] = build_rubric(experiment, document)
    return rubrics


def _starting_rubric(experiment: Experiment, experiments: Mapping[str, Experiment]) -> Document:
    """The built-in rubric of this experiment or of the one that it extends, less the steps that it lacks."""
    ancestor = experiment
    while ancestor.id not in _built_in_rubrics() and ancestor.extends not in (None, ancestor.id):
        ancestor = experiments[str(ancestor.extends)]
    document = _built_in_rubrics().get(ancestor.id, Document({}, {(): (experiment.id, 1)}))
    steps = {
        name: _still_holding(marks, built_in()[ancestor.id].steps[name], experiment.steps[name])
        for name, marks in document.data.get("steps", {}).items()
        if name in experiment.steps
    }
    given = [name for name in document.data.get("given", ()) if name in experiment.steps]
    return Document(document.data | {"steps": steps, "given": given}, document.places)


def _still_holding(marks: dict[str, str], original: Step, step: Step) -> dict[str, str]:
    """A variant's own word on a step comes before the rubric that was written for the original."""
    ended = {
        "points": original.asked and not step.asked,
        "average_points": original.average and not (step.asked and step.average),
        "tolerance": step.tolerance != original.tolerance,
    }
    return {key: value for key, value in marks.items() if not ended.get(key)}
