"""The commands that put the grader in a browser: start, serve, page, review and gradescope."""

from pathlib import Path

import click

import grader
from grader.cli import options
from grader.cli.output import say

_PORT = click.IntRange(0, 65535)
_runtime = click.option(
    "--runtime",
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    metavar="DIR",
    help="The folder of the npm package pyodide. Without it, Pyodide is downloaded the first time.",
)


@click.command()
@click.argument("folder", type=click.Path(file_okay=False, path_type=Path), required=False, metavar="[DIR]")
@click.option("--port", type=_PORT, default=0, metavar="N", help="By default any free one.")
@click.option("--no-browser", is_flag=True, help="Only print the link.")
@_runtime
def start(folder: Path | None, port: int, no_browser: bool, runtime: Path | None) -> None:
    """Run your course from a page in the browser.

    DIR holds the rubrics and each week's results. By default it is my-course, or this folder if that is a
    course already.
    """
    from grader.web.start import app

    is_a_course = any(Path(name).exists() for name in ("all.yaml", "rubrics/all.yaml", "handed-in"))
    course = folder or Path("." if is_a_course else "my-course")

    def announce(link: str) -> None:
        say(f"Your course is at {link}")
        say(f"Its files are in {course.absolute()}. The link shows grades, so keep it to yourself.")
        say("Leave this window open while you work. Press Ctrl-C to stop.")

    app.serve(course, port, runtime, not no_browser, announce)


@click.command()
@options.rubrics
@click.option(
    "--host", default="127.0.0.1", metavar="H", help="Give 0.0.0.0 to let other computers and phones in."
)
@click.option("--port", type=_PORT, default=8000, metavar="N", help="By default 8000; 0 takes any free one.")
@click.option(
    "--rate",
    type=click.IntRange(1),
    default=300,
    metavar="N",
    help="Uploads a minute from one address, by default 300.",
)
def serve(rubrics: Path | None, host: str, port: int, rate: int) -> None:
    """Run the page on which students check their own work."""
    from grader.web.selfcheck import app
    from grader.web.serving import is_loopback

    def announce(address: str) -> None:
        say(f"The self-check page is at {address}")
        if is_loopback(host):
            say("Only this computer can open it. For a class, add --host 0.0.0.0")
        say("Press Ctrl-C to stop.")

    app.serve(rubrics, host, port, rate, announce)


@click.command()
@options.rubrics
@_runtime
@click.option(
    "--out",
    type=click.Path(dir_okay=False, path_type=Path),
    default="check.html",
    metavar="FILE",
    help="Where to write it, by default check.html.",
)
def page(rubrics: Path | None, runtime: Path | None, out: Path) -> None:
    """Write the self-check as one file that needs no server."""
    grader.page(out, rubrics=rubrics, runtime=runtime, announce=say)
    say(f"Wrote {out}, {out.stat().st_size / 1e6:.0f} MB. Post it where your students can download it.")
    say("It holds your rubrics and the formulas. Write it again after you change a rubric.")


@click.command()
@click.argument("folder", type=click.Path(exists=True, file_okay=False, path_type=Path), metavar="DIR")
@click.option("--port", type=_PORT, default=0, metavar="N", help="By default any free one.")
def review(folder: Path, port: int) -> None:
    """Look through a graded class, and change marks.

    DIR is the --out folder of `grader grade`. Each change is saved at once to its overrides.csv.
    """
    from grader.web.review import app

    def announce(link: str) -> None:
        say(f"Open this link in your browser: {link}")
        say("It shows grades, so keep it to yourself. Press Ctrl-C to stop.")

    app.serve(folder, port, announce)


@click.command()
@options.rubrics
@click.option(
    "--experiment",
    "experiments",
    multiple=True,
    metavar="ID",
    help="An experiment that the assignment asks for. Repeat it for several.",
)
@click.option(
    "--out",
    type=click.Path(dir_okay=False, path_type=Path),
    default="autograder.zip",
    metavar="FILE",
    help="Where to write it, by default autograder.zip.",
)
def gradescope(rubrics: Path | None, experiments: tuple[str, ...], out: Path) -> None:
    """Build an autograder to upload to Gradescope."""
    points = grader.gradescope(out, experiments, rubrics=rubrics)
    say(f"Wrote {out}. Upload it under Configure Autograder.")
    if experiments:
        say(f"Set the assignment's autograder points to {points:g}.")
    else:
        say("Every experiment in a workbook will add to its score. Name the assignment's with --experiment.")


COMMANDS = [serve, page, review, gradescope]
