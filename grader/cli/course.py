"""The commands for setting up a course: list, show, init and validate."""

from pathlib import Path

import click

import grader
from grader.cli import options
from grader.cli.output import say


@click.command("list")
@options.rubrics
def list_experiments(rubrics: Path | None) -> None:
    """List the course's experiments, and those of the library that it could take."""
    offered, others = (grader.list_experiments(rubrics=rubrics, library=each) for each in (False, True))
    width = max(map(len, [*offered, *others]))
    for name, title in offered.items():
        say(f"{name:<{width}}  {title}")
    if others:
        say("")
        say("Also in the library. To take one, add it under `offered` in your course's all.yaml:")
    for name, title in others.items():
        say(f"  {name:<{width}}  {title}")


@click.command()
@click.argument("experiment")
@options.rubrics
def show(experiment: str, rubrics: Path | None) -> None:
    """Show an experiment's rig, readings, formulas and points."""
    for line in grader.show(experiment, rubrics=rubrics).splitlines():
        say(line)


@click.command()
@click.argument("folder", type=click.Path(file_okay=False, path_type=Path), metavar="DIR")
def init(folder: Path) -> None:
    """Write commented rubrics to edit. Those already in DIR are kept."""
    written = grader.init(folder)
    say(f"Wrote {len(written)} rubrics in {folder}." if written else f"{folder} has every rubric already.")
    say(f"Edit those that you need, check them with `grader validate {folder}`, and grade with --rubrics.")


@click.command()
@click.argument("folder", type=click.Path(exists=True, file_okay=False, path_type=Path), metavar="DIR")
def validate(folder: Path) -> None:
    """Check a course's rubrics and experiments, and each formula's dimensions."""
    from rubrics import load_course
    from rubrics.course import course_files

    course, built_in = load_course(folder), load_course()
    for name, rubric in course.rubrics.items():
        if name not in built_in.rubrics:
            note = "" if name in course.offered else " It is not listed under `offered`."
            kind = "from the library" if rubric.experiment.comes_from == name else "a new experiment"
            say(f"{name}: {kind}, marked out of {rubric.total:g}.{note}")
        elif rubric.total != built_in.rubrics[name].total:
            say(f"{name}: marked out of {rubric.total:g}.")
    warnings = grader.validate(folder)
    for warning in warnings:
        say(f"Warning: {warning}")
    count = len(course_files(folder))
    say(f"No {'other ' * bool(warnings)}mistakes in the {count} file{'s' * (count != 1)} of {folder}.")


COMMANDS = [list_experiments, show, init, validate]
