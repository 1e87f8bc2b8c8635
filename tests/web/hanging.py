"""Workers that never finish with a file called hangs.xlsx."""

import time

from grader.web.selfcheck import answers, tasks

SERVER = ("-c", "from tests.web import hanging; hanging.main()")
"""Python's arguments for a `grader` command that has such workers."""

_prepare = tasks.prepare


def prepare(rubrics=None):
    mark_file = answers.mark_file

    def mark_or_hang(data, name, *rest):
        if name == "hangs.xlsx":
            time.sleep(600)
        return mark_file(data, name, *rest)

    answers.mark_file = mark_or_hang
    _prepare(rubrics)


def main():
    from grader import cli
    from grader.web.selfcheck import app

    tasks.prepare = prepare
    app.usable_cores = lambda: 2  # So that there are four workers on any machine.
    cli.main()
