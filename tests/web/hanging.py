"""A worker that never finishes with a file called hangs.xlsx."""

import time

from grader.web.selfcheck import tasks


def prepare():
    mark_file = tasks.mark_file

    def mark_or_hang(data, name, *rest):
        if name == "hangs.xlsx":
            time.sleep(600)
        return mark_file(data, name, *rest)

    tasks.mark_file = mark_or_hang
    tasks.prepare(None)
