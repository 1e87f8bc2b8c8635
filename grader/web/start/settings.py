"""A course's rubrics as boxes of a form, and saving one box at a time."""

import re
import shutil
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from tempfile import TemporaryDirectory

from grader.classroom.tables import decimal
from grader.marking.rig import amount
from grader.reading.files.decoding import decode
from grader.saving import save
from grader.web.start.editing import with_value
from reference.documents import Document
from reference.errors import DeclarationError
from reference.loading import read_document
from rubrics import Course, Rubric, load_course
from rubrics.course import course_files
from rubrics.declaration import EVERY_EXPERIMENT
from rubrics.starter import starter_rubrics

_FAR = 8  # times


@dataclass(frozen=True)
class Box:
    keys: tuple[str, ...]
    label: str
    text: str
    """Empty where the rubric leaves it to the default."""
    default: str = ""
    choices: tuple[str, ...] = ()
    unit: str = ""
    """What a bare number is taken to be in."""

    @property
    def name(self) -> str:
        return "-".join(self.keys)


class Settings:
    """The YAML files in `folder`, which may have none yet. A subject is an experiment's id, or `all`."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder

    def course(self) -> Course:
        return load_course(self.folder if course_files(self.folder) else None)

    def boxes(self, course: Course, subject: str) -> dict[str, Box]:
        if subject != EVERY_EXPERIMENT:
            return {box.name: box for box in _of_experiment(course.rubrics[subject])}
        path = self._rubric_file(subject)
        return {box.name: box for box in _of_course(read_document(path) if path else Document({}, {}))}

    def save_form(self, subject: str, form: Mapping[str, str]) -> dict[str, str]:
        """Save each box that differs from what the form showed. Gives, by box, why it was not saved."""
        faults = {}
        for name, box in self.boxes(self.course(), subject).items():
            typed = " ".join(form.get(name, "").split())[:200]
            if name not in form or typed in (form.get(f"was-{name}"), box.text):
                continue
            is_bare = typed[-1:].isdecimal() and not set(typed) - set("0123456789.,e- ")
            if is_bare and box.keys[0] == "rig" and box.unit and _is_far(typed, box.default):
                faults[name] = f"that is far from the usual {box.default}. Write it with its unit."
                continue
            try:
                self.set(subject, box.keys, f"{typed}{box.unit}" if is_bare else typed)
            except DeclarationError as error:
                faults[name] = error.reason
        return faults

    def set(self, subject: str, keys: Sequence[str], value: str | Sequence[str]) -> None:
        """Raises DeclarationError, and saves nothing, if the course would not load with this value."""
        course, path = self.course(), self._rubric_file(subject)
        text = decode(path.read_bytes()) if path else _starter(course, subject)
        if not path:
            path = self.folder / f"{subject}.yaml"
            path = path.with_stem(f"{subject}-rubric") if path.exists() else path
        if keys[-1].endswith("points"):
            text = _with_every_steps_points(text, course.rubrics[subject])
        text = with_value(text, keys, value)
        with TemporaryDirectory(ignore_cleanup_errors=True) as trial:
            Path(trial, "experiments").mkdir()
            for each in course_files(self.folder):
                shutil.copyfile(each, Path(trial, each.relative_to(self.folder)))
            save(Path(trial, path.relative_to(self.folder)), text)
            load_course(trial)
        save(path, text)

    def _rubric_file(self, subject: str) -> Path | None:
        """Whatever it is called. A file with an `id` is an experiment."""
        files = ((path, read_document(path).data) for path in course_files(self.folder))
        return next(
            (p for p, data in files if "id" not in data and data.get("experiment", p.stem) == subject), None
        )


def _is_far(typed: str, usual: str) -> bool:
    """Whether a bare number is likely to be in another unit: 900 for a length in metres."""
    own, other = (decimal(re.split(r",? ", text)[0]) for text in (typed, usual))
    return bool(own and other and not 1 / _FAR < own / other < _FAR)


def _starter(course: Course, subject: str) -> str:
    offered = {name: each for name, each in course.experiments.items() if name == subject}
    return starter_rubrics(replace(course, offered=offered))[subject]


def _with_every_steps_points(text: str, rubric: Rubric) -> str:
    """Steps share ten points until one is given some. The rest would then drop to none."""
    if not any(
        marks.model_fields_set & {"points", "average_points"} for marks in rubric.settings.steps.values()
    ):
        for key, points in (("points", rubric.points), ("average_points", rubric.average_points)):
            for step in filter(points.get, points):
                text = with_value(text, ("steps", step, key), f"{points[step]:.12g}")
    return text


def _of_experiment(rubric: Rubric) -> Iterator[Box]:
    experiment, settings = rubric.experiment, rubric.settings
    for name, constant in experiment.rig.items():
        now, unit = amount(constant, rubric.setup.constants[name]), f" {constant.unit.text}".rstrip()
        default = amount(constant, constant.value) if name in settings.rig else now
        yield Box(("rig", name), constant.label, str(settings.rig.get(name, "")), default, unit=unit)
    for name, option in experiment.options.items():
        chosen, default = str(rubric.setup.rig.get(name, "")), option.default or "as each sheet says"
        yield Box(("rig", name), option.label, chosen, default, tuple(option.choices))
    for name, step in experiment.steps.items():
        if step.asked or rubric.points[name] or name in settings.steps:
            yield Box(("steps", name, "points"), f"Points for {step.label}", f"{rubric.points[name]:g}")
            if step.average:
                points = f"{rubric.average_points[name]:g}"
                yield Box(("steps", name, "average_points"), f"Points for the average {step.label}", points)
            yield Box(
                ("steps", name, "tolerance"), f"Tolerance of {step.label}", rubric.tolerances[name].text
            )
    if experiment.times:
        yield Box(("table", "points"), "a complete table of readings", f"{settings.table.points:g}")
    for name, item in settings.manual.items():
        yield Box(("manual", name, "points"), item.label or name, f"{item.points:g}")


def _of_course(document: Document) -> Iterator[Box]:
    for keys, label, default, choices in (
        (("trials",), "Fewest trials for full marks", "1", ()),
        (("carried_credit",), "Credit for a carried mistake", "100%", ()),
        (("feedback",), "The students’ self-check shows", "hints", ("verdicts", "hints", "solution")),
        (("repeats",), "Of work handed in twice, count the", "latest", ("latest", "best", "first")),
        (("late_penalty", "per_day"), "Late work loses, each day", "0%", ()),
        (("late_penalty", "at_most"), "Late work loses at most", "100%", ()),
    ):
        within = document.data.get(keys[0]) or {} if keys[1:] else document.data
        yield Box(keys, label, within.get(keys[-1]) or "", default, choices, "%" * default.endswith("%"))
