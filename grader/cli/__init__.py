"""The `grader` command. Each module beside this one holds the commands for one kind of user."""

import io
import sys
from typing import Any

import click

from grader.cli import classroom, course, student, web
from grader.errors import GraderError
from reference.errors import DeclarationError


class _Refusal(click.ClickException):
    exit_code = 2


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except (GraderError, DeclarationError) as error:
            raise _Refusal(str(error)) from error
        except OSError as error:
            if not error.filename:
                raise
            raise _Refusal(f"{error.filename}: {error.strerror}.") from error


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="heatlab-grader")
def cli() -> None:
    """Grade heat transfer lab workbooks from each student's own readings.

    New here? Run `grader demo`.
    """


for _command in (*classroom.COMMANDS, *student.COMMANDS, *course.COMMANDS, *web.COMMANDS):
    cli.add_command(_command)


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A Windows console or pipe may have no way to show ε or ₁.
            stream.reconfigure(errors="backslashreplace")
    cli(prog_name="grader")
