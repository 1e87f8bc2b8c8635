"""Printing on any console."""

import sys

import click

from grader.reports.console import for_console


def say(text: str, aside: bool = False) -> None:
    """Print `text`, spelling out what the console's encoding lacks. An `aside` goes to standard error."""
    click.echo(for_console(text, (sys.stderr if aside else sys.stdout).encoding), err=aside)
