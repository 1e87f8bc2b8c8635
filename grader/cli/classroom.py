"""The commands for a whole class: demo, grade, export and term."""

import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING

import click

from grader.cli import options

if TYPE_CHECKING:
    from grader.classroom.batch import Graded
    from grader.classroom.term.total import By
    from grader.classroom.upload.feedback import Form

_EXISTING = click.Path(exists=True, path_type=Path)
_FILE = click.Path(exists=True, dir_okay=False, path_type=Path)
_FOLDER = click.Path(file_okay=False, path_type=Path)
_MOST_LINES = 12


@click.command()
@click.option(
    "--out", type=_FOLDER, default="demo-results", metavar="DIR", help="Where to write the results."
)
def demo(out: Path) -> None:
    """Grade the example class that comes with the grader."""
    from grader.classroom import batch
    from grader.classroom.example import example_class

    examples = example_class()
    with _progress_bars() as progress:
        graded = batch.grade(examples, out, progress=progress)
    click.echo(f"The example workbooks are in {examples}.")
    _tell(graded)


@click.command()
@click.argument("paths", nargs=-1, required=True, type=_EXISTING, metavar="PATH...")
@click.option("--out", type=_FOLDER, required=True, metavar="DIR", help="Where to write the results.")
@options.rubrics
@options.experiment
@click.option("--roster", type=_FILE, help="A class list, or the gradebook exported from the platform.")
@click.option(
    "--due",
    type=click.DateTime(["%Y-%m-%d %H:%M", "%Y-%m-%dT%H:%M"]),
    metavar="'YYYY-MM-DD HH:MM'",
    help="Note later work as late. Only Blackboard's and Brightspace's downloads give the times.",
)
@click.option(
    "--compare",
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    multiple=True,
    metavar="FOLDER",
    help="Earlier results, in which to look for the same readings. Repeat it for several.",
)
@click.option(
    "--jobs", type=click.IntRange(min=1), metavar="N", help="Processes to use; by default one a core."
)
@click.option("--no-reports", is_flag=True, help="Leave out the students' reports.")
def grade(
    paths: tuple[Path, ...],
    out: Path,
    rubrics: Path | None,
    experiment: str | None,
    roster: Path | None,
    due: datetime | None,
    compare: tuple[Path, ...],
    jobs: int | None,
    no_reports: bool,
) -> None:
    """Grade files, folders and zips, such as a platform's download.

    Writes a gradebook, a report for each student and a class index. Marks in DIR/overrides.csv are kept.
    """
    from grader.classroom import batch

    with _progress_bars() as progress:
        graded = batch.grade(
            paths,
            out,
            rubrics=rubrics,
            experiment=experiment,
            roster=roster,
            due=due,
            compare=compare,
            jobs=jobs,
            reports=not no_reports,
            progress=progress,
        )
    _tell(graded)


@click.command()
@click.argument("folder", type=_FOLDER, metavar="DIR")
@click.option(
    "--gradebook", type=_FILE, help="The platform's exported gradebook, if it was not the --roster."
)
@click.option("--column", metavar="NAME", help="The assignment, if the gradebook has several.")
@click.option("--points", type=float, help="What the assignment is worth, if the gradebook does not say.")
@click.option("--experiment", metavar="ID", help="Make the mark from this experiment alone.")
@click.option(
    "--feedback",
    type=click.Choice(["html", "pdf", "workbook"]),
    default="html",
    show_default=True,
    help="The form of the feedback. Canvas always gets the workbook.",
)
@click.option("--out", type=_FOLDER, metavar="FOLDER", help="Where to write; by default DIR/upload.")
def export(
    folder: Path,
    gradebook: Path | None,
    column: str | None,
    points: float | None,
    experiment: str | None,
    feedback: "Form",
    out: Path | None,
) -> None:
    """Fill in the platform's gradebook and zip the feedback, ready to upload."""
    from grader.classroom.records import known_as
    from grader.classroom.upload import exporting

    with _progress_bars() as progress:
        done = exporting.export(
            folder,
            gradebook,
            out=out,
            column=column,
            points=points,
            experiment=experiment,
            feedback=feedback,
            progress=progress,
        )
    _listing("Held back", [f"{known_as(student)}: {reason}" for student, reason in done.held], done.held_back)
    _listing("Handed in nothing, so left as they were", list(map(known_as, done.missing)), done.held_back)
    _listing("Notes", done.notes)
    if not done.count:
        why = "The notes above say" if done.notes and not done.held else f"{done.held_back} says"
        click.echo(f"There is nothing to upload yet. {why} why.")
        return
    if done.gradebook:
        click.echo(f"Marks for {_count(done.count, 'student')}: upload {done.gradebook} first.")
    if done.feedback_count:
        click.echo(f"Feedback for {_count(done.feedback_count, 'student')} is in {done.feedback}.")
    if done.mail_merge:
        click.echo(f"For a mail merge, {done.mail_merge} has each student's address, mark and report.")
    elif not done.gradebook:
        click.echo("To export the marks too, give the platform's exported gradebook with --gradebook.")


@click.command()
@click.argument("folders", nargs=-1, required=True, type=_FOLDER, metavar="DIR...")
@click.option(
    "--out",
    type=click.Path(dir_okay=False, path_type=Path),
    default="term.xlsx",
    show_default=True,
    help="An .xlsx or .csv file, or an .html page.",
)
@click.option(
    "--by",
    type=click.Choice(["week", "experiment"]),
    default="week",
    show_default=True,
    help="What has a column. By experiment, one that was handed in twice counts once.",
)
@options.rubrics
def term(folders: tuple[Path, ...], out: Path, by: "By", rubrics: Path | None) -> None:
    """Add several weeks' results into a term total. Name the folders oldest first."""
    from grader.classroom.term import term_total

    table = term_total(folders, out, by=by, rubrics=rubrics)
    _listing("Warnings", table.attrs["notices"])
    if waiting := int(table["total"].isna().sum()):
        click.echo(f"Totals left blank because some work still needs a person: {waiting}.")
    click.echo(f"The totals of {_count(len(table), 'student')} are in {out}.")


def _tell(graded: "Graded") -> None:
    from grader.classroom.records import known_as

    index = graded.folder / "index.html"
    doubtful = {key: needs for key, needs in graded.waiting.items() if key not in graded.to_mark}
    _listing("Needs a person", [f"{key}: {' '.join(needs[:2])}" for key, needs in doubtful.items()], index)
    if routine := len(graded.to_mark):
        click.echo(f"Graphs or written answers to mark in {_count(routine, 'hand-in')}: use `grader review`.")
    _listing("Handed in nothing", list(map(known_as, graded.missing)), index)
    _listing("Check these", graded.notices)
    _listing("Marks that moved", graded.moved, index)
    click.echo(f"Graded {_count(graded.count, 'hand-in')}. Open {index} in a browser.")


def _listing(title: str, lines: Sequence[str], rest_in: Path | None = None) -> None:
    if not lines:
        return
    shown = lines[:_MOST_LINES] if rest_in else lines
    click.echo(f"{title} ({len(lines)}):")
    for line in shown:
        # Students' text must not be able to steer the terminal.
        click.echo("  " + "".join(letter if letter.isprintable() else " " for letter in line))
    if len(shown) < len(lines):
        click.echo(f"  and {len(lines) - len(shown)} more, in {rest_in}")


def _count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


@contextmanager
def _progress_bars() -> Iterator[Callable[[str, int, int], None] | None]:
    """One bar for each stage, where there is a terminal to show it."""
    if not sys.stderr.isatty():
        yield None
        return
    from tqdm import tqdm

    with tqdm(unit="file", leave=False) as bar:

        def show(stage: str, done: int, total: int) -> None:
            if done == 0:
                bar.set_description(stage, refresh=False)
                bar.reset(total)
            bar.update(done - bar.n)

        yield show


COMMANDS = [demo, grade, export, term]
