"""A course: every experiment that can be graded, each with its rubric."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache, cached_property
from os import PathLike
from pathlib import Path

from reference.catalogue import Listing, built_in, library, shipped, with_course
from reference.documents import Document
from reference.errors import DeclarationError, unknown
from reference.experiment import Experiment, Step
from reference.loading import read_document
from rubrics.declaration import EVERY_EXPERIMENT, RubricFile
from rubrics.rubric import Rubric, build_rubric

TO_OFFER = "To take it from the library, add {} under `offered` in the course's all.yaml."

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

    @cached_property
    def not_taken(self) -> Mapping[str, Listing]:
        """The experiments of the library that it knows only by name."""
        return {name: listing for name, listing in library().items() if name not in self.experiments}

    def rubric(self, experiment: str) -> Rubric:
        """The rubric for an id that a user typed."""
        if experiment in self.not_taken:
            raise DeclarationError(
                "", None, f"this course does not offer {experiment}. {TO_OFFER.format(experiment)}"
            )
        if experiment not in self.rubrics:
            raise DeclarationError("", None, unknown("experiment", experiment, self.rubrics))
        return self.rubrics[experiment]

    def original(self, experiment: str) -> str:
        """For a variant that students may give its original's title, that original; for any other, itself."""
        parent = self._varied(experiment)
        return self.original(parent) if parent else experiment

    def own_variants(self, experiment: str) -> list[str]:
        """The variants of this experiment, and theirs."""
        own = (name for name in self.experiments if self._varied(name) == experiment)
        return [each for name in own for each in (name, *self.own_variants(name))]

    def _varied(self, name: str) -> str | None:
        """What it extends, unless the two are a pair that only a title tells apart, as film and drop are."""
        parent, comes_from = self.experiments[name].extends, self.experiments[name].comes_from
        is_a_pair = comes_from == name and (name not in library() or parent in library())
        return None if parent == name or is_a_pair else parent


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
    declared = [document for document in documents if _is_an_experiment(document)]
    rubrics = [document for document in documents if not _is_an_experiment(document)]
    files = [(_subject(document), document.parse(RubricFile)) for document in rubrics]
    listed = [name for subject, file in files if subject == EVERY_EXPERIMENT for name in file.offered]
    experiments = with_course(declared, [*listed, *(subject for subject, _ in files)])
    own = _by_experiment(rubrics, experiments)
    for name in listed:
        if name not in experiments:
            raise own[EVERY_EXPERIMENT].error(("offered",), _unknown(name, experiments))
    in_use = {*built_in(), *own, *(document.data["id"] for document in declared)}
    offered = {name: experiments[name] for name in listed or experiments if listed or name in in_use}
    return Course(experiments, _rubrics(experiments, own), offered, Path(folder), frozenset(own))


def library_rubric(name: str) -> Rubric:
    """An experiment of the library as it comes, for someone who is choosing."""
    return _rubrics({name: shipped(name)}, {})[name]


def _subject(rubric: Document) -> str:
    return rubric.parse(RubricFile).experiment or Path(rubric.file).stem


def _unknown(name: str, known: Iterable[str]) -> str:
    return unknown("experiment", name, dict.fromkeys([*known, *library()]))


def _is_an_experiment(document: Document) -> bool:
    """Known by any key that no rubric has, so that one with no `id` is told so."""
    return any(key in document.data for key in ("id", "extends", "readings"))


@cache
def _built_in_course() -> Course:
    experiments = with_course([])
    return Course(experiments, _rubrics(experiments, {}), experiments)


@cache
def _shipped_rubric(name: str) -> Document:
    return read_document(Path(__file__).parent / ("library" * (name in library())) / f"{name}.yaml")


def _by_experiment(documents: list[Document], experiments: Mapping[str, Experiment]) -> dict[str, Document]:
    found: dict[str, Document] = {}
    for document in documents:
        name = _subject(document)
        if name != EVERY_EXPERIMENT and name not in experiments:
            raise document.error(("experiment",), _unknown(name, [*experiments, EVERY_EXPERIMENT]))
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


def _rubrics(experiments: Mapping[str, Experiment], own: Mapping[str, Document]) -> dict[str, Rubric]:
    rubrics = {}
    for name, experiment in experiments.items():
        document = _starting_rubric(experiment).over(experiment.viva)
        for key in (EVERY_EXPERIMENT, name):
            document = own[key].over(document) if key in own else document
        rubrics[name] = build_rubric(experiment, document)
    return rubrics


def _starting_rubric(experiment: Experiment) -> Document:
    """The built-in rubric of this experiment or of the one that it extends, less the steps that it lacks."""
    if not (source := experiment.comes_from):
        return Document({}, {(): (experiment.id, 1)})
    document = _shipped_rubric(source)
    steps = {
        name: _still_holding(marks, shipped(source).steps[name], experiment.steps[name])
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
