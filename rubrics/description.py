"""An experiment and its rubric as plain text, to check beside the manual: what `grader show` prints."""

from collections.abc import Iterator

from reference.experiment import Method, Step
from reference.notation import figures, with_unit, write
from reference.series import Series
from rubrics.rubric import Rubric


def describe(rubric: Rubric) -> str:
    experiment = rubric.experiment
    steps = [step for step in experiment.steps.values() if step.id not in rubric.setup.beyond_the_rig]
    sections = {
        "Rig": _columns(list(_rig(rubric))),
        "Readings": _columns(list(_readings(rubric))),
        "Steps": [line for step in steps for line in _step(step, rubric)],
        "Remarks": [f"{name}: {remark.say}" for name, remark in experiment.remarks.items()],
        "Plots": [f"{plot.id}: {plot.title}" for plot in experiment.plots],
        "Viva": [f"{name}: {keys.ask}" for name, keys in rubric.settings.viva.items()],
        "Points": _columns(list(_points(rubric))),
    }
    blocks = ["\n  ".join([title, *lines]) for title, lines in sections.items() if lines]
    return "\n\n".join([f"{experiment.title} ({experiment.id})\n{experiment.aim}".strip(), *blocks])


def _columns(rows: list[tuple[str, str, str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return [f"{a:<{widths[0]}}  {b:<{widths[1]}}  {c}".rstrip() for a, b, c in rows]


def _rig(rubric: Rubric) -> Iterator[tuple[str, str, str]]:
    setup = rubric.setup
    for name, constant in rubric.experiment.rig.items():
        value = setup.constants[name]
        numbers = ", ".join(
            figures(constant.outside(x), 6) for x in (value if isinstance(value, Series) else [value])
        )
        note = (
            " (set by the rubric)" if name in setup.rig else " (assumed)" if constant.assumed_within else ""
        )
        yield name, f"{numbers} {constant.unit.text}", constant.label + note
    for name, option in rubric.experiment.options.items():
        choice = setup.options[name] if option.default or name in setup.rig else "from the sheet"
        yield name, choice, f"{option.label}: {', '.join(option.choices)}"


def _readings(rubric: Rubric) -> Iterator[tuple[str, str, str]]:
    for name, reading in rubric.experiment.readings.items():
        notes = [" (against time)" * (reading.series and name != "time"), " (optional)" * reading.optional]
        yield name, reading.unit.text, reading.label + "".join(notes)
    for name, members in rubric.setup.groups.items():
        yield name, "group", f"{rubric.experiment.groups[name].label}: {', '.join(members)}"


def _step(step: Step, rubric: Rubric) -> Iterator[str]:
    first, *others = accepted = rubric.setup.methods[step.id]
    if step.is_constant:
        yield f"{step.id} = {with_unit(step.outside(first.formula.number), step.unit.text, 6)}"
        return
    yield f"{step.id} = {_formula(first)}"
    unit = f", in {step.unit.text}" if step.unit.text else ""
    yield f"    {step.label}{unit}; within {rubric.tolerances[step.id].text}"
    yield from (f"    also right ({method.name}): {_formula(method)}" for method in others)
    slips = [method for method in step.methods if method not in accepted]
    yield from (f"    a slip ({method.name}): {_formula(method)}" for method in slips)


def _formula(method: Method) -> str:
    return write(method.formula) + (f" to {write(method.to)}" if method.to else "")


def _points(rubric: Rubric) -> Iterator[tuple[str, str, str]]:
    for name, step in rubric.experiment.steps.items():
        if points := rubric.points[name]:
            yield name, f"{points:g}", step.label
        if points := rubric.average_points[name]:
            yield f"average {name}", f"{points:g}", ""
    if points := rubric.settings.table.points:
        yield "table", f"{points:g}", "a complete table of readings"
    yield "total", f"{rubric.total:g}", "marked automatically"
    for name, item in rubric.settings.manual.items():
        yield name, f"{item.points:g}", f"{item.label or name}, for a person to mark"
