"""What a worker process may be asked to do, badly."""

import os

from grader.errors import UnreadableError


def die():
    os._exit(9)


def refuse():
    raise UnreadableError("lab.xlsx", "It is empty.")


def chatter():
    print("a library's own output", flush=True)
    return "the answer"


def prepare_to_die_on_bad_files(rubrics):
    from grader.classroom import tasks

    mark_one = tasks.mark_one

    def mark_or_die(setting, file, pointers):
        if file.name.endswith("crash.xlsx") and not file.refusal:
            die()
        return mark_one(setting, file, pointers)

    tasks.mark_one = mark_or_die


def prepare_to_fail_one_pdf(rubrics):
    from grader import reports

    render_pdf = reports.render_pdf

    def render_or_fail(result, course):
        if result.student.id == "ME-002":
            raise RuntimeError("unknown variable")
        return render_pdf(result, course)

    reports.render_pdf = render_or_fail
