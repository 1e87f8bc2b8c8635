"""The commands that put the grader in a browser: serve, page, review and gradescope."""

from pathlib import Path

import click

from grader.cli import options
from grader.cli.output import say
from grader.errors import GraderError
from grader.saving import save

_PORT = click.IntRange(0, 65535)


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
@click.option(
    "--runtime",
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    metavar="DIR",
    help="The folder of the npm package pyodide. Without it, Pyodide is downloaded the first time.",
)
@click.option(
    "--out",
    type=click.Path(dir_okay=False, path_type=Path),
    default="check.html",
    metavar="FILE",
    help="Where to write it, by default check.html.",
)
def page(rubrics: Path | None, runtime: Path | None, out: Path) -> None:
    """Write the self-check as one file that needs no server."""
    from grader.web.offline.building import build_page, is_page
    from rubrics import load_course

    if out.suffix.lower() not in (".html", ".htm"):
        raise GraderError(f"{out} should end in .html.")
    if out.exists() and out.stat().st_size and not is_page(out):
        raise GraderError(
            f"{out} already exists, and is not a self-check page. Choose another name with --out."
        )
    save(out, build_page(load_course(rubrics), runtime, say))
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
    from grader.web.gradescope.building import autograder_zip, is_autograder
    from rubrics import load_course

    course = load_course(rubrics)
    experiments = tuple(dict.fromkeys(experiments))
    points = sum(course.rubric(name).total for name in experiments)
    if out.exists() and not is_autograder(out):
        raise GraderError(f"{out} already exists, and is not an autograder. Choose another name with --out.")
    save(out, autograder_zip(course, experiments))
    say(f"Wrote {out}. Upload it under Configure Autograder.")
    if experiments:
        say(f"Set the assignment's autograder points to {points:g}.")
    else:
        say("Every experiment in a workbook will add to its score. Name the assignment's with --experiment.")


COMMANDS = [serve, page, review, gradescope]
