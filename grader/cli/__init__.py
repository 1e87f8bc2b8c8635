"""The `grader` command. Each module beside this one holds the commands for one kind of user."""

import atexit
import gc
import io
import os
import sys
from typing import Any

import click

import grader
from grader.cli import classroom, course, student, web
from grader.errors import GraderError


class _Refusal(click.ClickException):
    exit_code = 2


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except (GraderError, grader.DeclarationError) as error:  # Slow to import, and only then needed.
            raise _Refusal(str(error)) from error
        except OSError as error:
            if isinstance(error, BrokenPipeError) or not error.strerror:  # click ends quietly on the first.
                raise
            place = f"{error.filename}: " if error.filename else ""
            raise _Refusal(f"{place}{error.strerror}.") from error


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="heatlab-grader")
def cli() -> None:
    """Grade heat transfer lab workbooks from each student's own readings.

    New here? Run `grader start`.
    """


for _command in (web.start, *classroom.COMMANDS, *student.COMMANDS, *course.COMMANDS, *web.COMMANDS):
    cli.add_command(_command)


def _tune_process() -> None:
    """Settings that reach the whole process, and so are the command's to make and not the library's."""
    # Start-up makes many objects and little garbage, and at the end none of it is worth collecting.
    gc.set_threshold(500_000)
    atexit.register(gc.freeze)
    # A worker that has finished a file is idle until this process's busy thread lets another one run.
    sys.setswitchinterval(0.0005)
    # numpy's matrices here are tiny, and its threads would only spin on the cores that the workers need.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # pydantic would search every installed package for plugins, and show them the students' results.
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "1")


def main() -> None:
    _tune_process()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A Windows console or pipe may have no way to show ε or ₁.
            stream.reconfigure(errors="backslashreplace")
    cli(prog_name="grader")
