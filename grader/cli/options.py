"""The options that several commands share."""

from pathlib import Path

import click

rubrics = click.option(
    "--rubrics",
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    metavar="DIR",
    help="A folder of rubrics and experiments that change the built-in ones. `grader init` makes one.",
)
experiment = click.option(
    "--experiment",
    metavar="ID",
    help="The experiment to grade, if the sheet does not show it. See `grader list`.",
)
