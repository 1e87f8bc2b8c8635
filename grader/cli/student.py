"""The commands that take one file or make one: check, template and solve."""

import json
import shutil
import sys
from pathlib import Path
from typing import TYPE_CHECKING

import click

from grader import reports
from grader.cli import options
from grader.cli.output import say
from grader.errors import GraderError
from grader.saving import save

if TYPE_CHECKING:
    from grader.reports.terminal import Terminal
    from grader.results import Result
    from rubrics import Course

_INPUT = click.Path(exists=True, dir_okay=False, path_type=Path)
_OUTPUT = click.Path(dir_okay=False, path_type=Path)
_force = click.option("--force", is_flag=True, help="Replace the file if there is one already.")


@click.command()
@click.argument("file", type=_INPUT)
@options.rubrics
@options.experiment
@click.option("--json", "as_json", is_flag=True, help="Print the result as one line of JSON.")
@click.option("--hints", is_flag=True, help="Say where to look, and leave the expected values out.")
@click.option("--explain", is_flag=True, help="Show how the sheet was read, and what was not used.")
@click.option("--report", type=_OUTPUT, metavar="FILE", help="Also save the report, as .html or .pdf.")
def check(
    file: Path,
    rubrics: Path | None,
    experiment: str | None,
    as_json: bool,
    hints: bool,
    explain: bool,
    report: Path | None,
) -> None:
    """Mark one workbook, and show what to fix.

    Exits with 0 if all is right, 1 if not, and 2 if the file cannot be read.
    """
    from grader import api
    from grader.marking.disclosure import as_hints

    _require_output(report, "--report", (".html", ".htm", ".pdf"), source=file)
    result, course = _mark(file, rubrics, experiment)
    if hints:
        result = as_hints(result, course)
    if as_json:
        # Escaped to ASCII, it is the same JSON in every console's encoding.
        click.echo(json.dumps(json.loads(result.to_json())))
    else:
        click.echo(_terminal().report(result, course, explain))
    if report:
        api.report(result, report, rubrics=rubrics)
        say(f"Saved the report as {report}", aside=True)
    sys.exit(2 if result.status == "unreadable" else 0 if result.all_right else 1)


@click.command()
@click.argument("experiments", nargs=-1, metavar="[EXPERIMENT]...")
@options.rubrics
@click.option("--out", type=_OUTPUT, metavar="FILE", help="Where to write it, as .xlsx.")
@_force
def template(experiments: tuple[str, ...], rubrics: Path | None, out: Path | None, force: bool) -> None:
    """Write a blank workbook to hand out.

    It has a sheet for each EXPERIMENT, or for all of them. See `grader list`.
    """
    from grader import api

    out = out or Path(f"{experiments[0] if len(experiments) == 1 else 'lab'}-template.xlsx")
    _require_output(out, "--out", (".xlsx",))
    _require_free(out, force)
    api.template(out, experiments, rubrics=rubrics)
    say(f"Wrote {out}")


@click.command()
@click.argument("experiment")
@click.argument("readings", type=_INPUT)
@options.rubrics
@click.option("--out", type=_OUTPUT, metavar="FILE", help="Where to write the page, as .html.")
@_force
def solve(experiment: str, readings: Path, rubrics: Path | None, out: Path | None, force: bool) -> None:
    """Work an experiment through from readings alone.

    READINGS is a workbook or a csv. The working is printed, and saved with its plots as a page.
    """
    from grader import api
    from rubrics import load_course

    _require_output(out, "--out", (".html", ".htm"), source=readings)
    if out:
        _require_free(out, force)
    result, course = api.solve(experiment, readings, rubrics=rubrics), load_course(rubrics)
    click.echo(_terminal().solution(result, course))
    out = out or _unused_name(f"{readings.stem}-solution", ".html", force)
    save(out, reports.render_solution(result, course))
    say(f"\nSaved the working and its plots as {out}")


def _mark(file: Path, rubrics: Path | None, experiment: str | None) -> "tuple[Result, Course]":
    from grader.api import mark_path
    from rubrics import load_course

    course = load_course(rubrics)
    return mark_path(file, course, experiment), course


def _terminal() -> "Terminal":
    from grader.reports.terminal import Terminal

    return Terminal(sys.stdout.encoding, min(max(shutil.get_terminal_size((100, 24)).columns - 1, 40), 110))


def _require_output(
    path: Path | None, option: str, suffixes: tuple[str, ...], source: Path | None = None
) -> None:
    if path and path.suffix.lower() not in suffixes:
        raise click.BadParameter(f"the name must end in {' or '.join(suffixes)}.", param_hint=option)
    if path and source and path.exists() and path.samefile(source):
        raise click.BadParameter("that is the file being read. Choose another name.", param_hint=option)


def _require_free(path: Path, force: bool) -> None:
    if path.exists() and not force:
        raise GraderError(
            f"{path} already exists. Choose another name with --out, or add --force to replace it."
        )


def _unused_name(stem: str, suffix: str, force: bool) -> Path:
    path, copy = Path(stem + suffix), 1
    while path.exists() and not force:
        copy += 1
        path = Path(f"{stem}-{copy}{suffix}")
    return path


COMMANDS = [check, template, solve]
