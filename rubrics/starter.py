"""Commented rubrics for a lecturer to edit: what `grader init` writes."""

import json
from collections.abc import Iterator

from reference.experiment import Step
from reference.series import Series
from rubrics.course import Course
from rubrics.declaration import EVERY_EXPERIMENT
from rubrics.rubric import GENERAL_REMARKS, Rubric

_SCHEMA = "# yaml-language-server: $schema=schemas/rubric.schema.json"
_SHARED = f"""{_SCHEMA}
# Settings for every experiment. An experiment's own file can set any of them for itself.
format: 1
experiment: {EVERY_EXPERIMENT}

# The experiments that your students do, by the ids of `grader list`. Without this line, all of them.
#offered: [lagged_pipe, pin_fin]
# The fewest trials that earn full marks.
trials: 1
# What a value earns when it is right given the student's earlier mistake.
carried_credit: 100%
# What a value loses for having no unit.
missing_unit_deduction: 0%
# What a value loses for being typed in, not worked out by a formula in its cell.
typed_result_deduction: 0%
# What the students' self-check shows: verdicts (right or wrong only), hints, or solution.
feedback: hints
# Which counts in the term when an experiment is handed in twice: latest, best or first.
repeats: latest
# What late work loses, as a share of its points. Without this line, nothing.
#late_penalty: {{per_day: 10%, at_most: 50%}}
# What a person marks in every experiment. These points are on top of the automatic ones.
manual:
  #viva: {{label: oral questions, points: 2}}
"""


def starter_rubrics(course: Course) -> dict[str, str]:
    """The rubrics that the course's folder lacks, by id. Left as they are, they change no mark."""
    texts = {name: "\n".join(_rubric(course.rubrics[name])) + "\n" for name in course.offered}
    return {
        name: text
        for name, text in {EVERY_EXPERIMENT: _SHARED, **texts}.items()
        if name not in course.with_own_rubric
    }


def _rubric(rubric: Rubric) -> Iterator[str]:
    experiment, settings = rubric.experiment, rubric.settings
    yield from (_SCHEMA, f"# {experiment.title}", "# To use a line that starts with #, delete the # alone.")
    yield from ("format: 1", f"experiment: {experiment.id}", "")
    yield from _rig(rubric)
    yield from ("", f"# The points add up to {rubric.total:g}. A step's points are split over the trials.")
    if settings.table.points:
        yield f"table: {{points: {settings.table.points:g}, times: {settings.table.times}}}"
    yield "steps:"
    for step in experiment.steps.values():
        if step.id in settings.steps or step.methods[1:] or step.asked or rubric.points[step.id]:
            yield from _step(step, rubric)
    yield from ("", "# Steps that may be written down without their readings, such as Q from a wattmeter.")
    yield f"given: [{', '.join(settings.given)}]"
    yield from ("", "# For a person to mark. These points are on top of those above.", "manual:")
    for name, item in settings.manual.items():
        # Left in force, this line would undo what all.yaml says of the item.
        yield f"  #{name}: {{label: {json.dumps(item.label, ensure_ascii=False)}, points: {item.points:g}}}"
    if "conclusion" not in settings.manual:
        yield "  #conclusion: {label: conclusion and sources of error, points: 1}"
    yield from _rarely_needed(rubric)


def _rig(rubric: Rubric) -> Iterator[str]:
    yield "# Your rig, where it differs from the manual's. A student's sheet cannot change what you set here."
    yield "rig:"
    for name, constant in rubric.experiment.rig.items():
        values = constant.value if isinstance(constant.value, Series) else [constant.value]
        amount = (
            f"{', '.join(f'{constant.outside(value):g}' for value in values)} {constant.unit.text}".strip()
        )
        note = "; the manual gives none, so please set it" if constant.assumed_within else ""
        yield f"  {f'#{name}: {amount}':<32}  # {constant.label}{note}"
    for name, option in rubric.experiment.options.items():
        setting = f"#{name}: {rubric.setup.options[name]}"
        yield f"  {setting:<32}  # {option.label}: {', '.join(option.choices)}"


def _step(step: Step, rubric: Rubric) -> Iterator[str]:
    yield f"  {step.id}:  # {step.label}"
    yield f"    points: {rubric.points[step.id]:.12g}"
    if step.average:
        yield f"    average_points: {rubric.average_points[step.id]:.12g}"
    yield f"    tolerance: {rubric.tolerances[step.id].text}"
    others = [method for method in step.methods[1:] if not method.when]
    for key, accepted, meaning in (("accept", False, "Counted as a slip"), ("reject", True, "Also right")):
        if methods := [method for method in others if method.accepted == accepted]:
            yield from (f"    # {meaning}: {method.label} ({method.name})." for method in methods)
            yield f"    #{key}: [{methods[0].name}]"


def _rarely_needed(rubric: Rubric) -> Iterator[str]:
    experiment = rubric.experiment
    if experiment.groups:
        yield from ("", "# Which thermocouples go together, if your rig numbers them otherwise.", "groups:")
        yield from (f"  #{name}: [{', '.join(group.members)}]" for name, group in experiment.groups.items())
    yield from (
        "",
        "# The smallest step of each instrument, for the uncertainty of the results.",
        "resolution:",
    )
    grouped = {member: name for name, group in experiment.groups.items() for member in group.members}
    yield from dict.fromkeys(
        f"  #{grouped.get(name, name)}: {reading.resolution / reading.unit.scale:g} {reading.unit.text}"
        for name, reading in experiment.readings.items()
        if reading.resolution and not reading.optional
    )
    yield from ("", "# Your course's own headings, if the sheets' are not recognised.", "headings:")
    yield f"  #{next(iter(experiment.readings))}: [our heading, another]"
    yield from ("", "# Remarks on odd physics cost nothing unless you set a deduction.", "remarks:")
    yield from (f"  #{name}: {{show: true, deduct: 0}}" for name in (*GENERAL_REMARKS, *experiment.remarks))
