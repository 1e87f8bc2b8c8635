"""The routes of the student's page."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache, partial
from pathlib import Path

from flask import Response, abort, request
from werkzeug.exceptions import ServiceUnavailable, TooManyRequests

from grader.classroom.running import usable_cores
from grader.classroom.workers import WorkerError, Workers
from grader.reports import blank_workbook, render_body
from grader.web import serving
from grader.web.selfcheck import tasks
from grader.web.selfcheck.advice import advise
from grader.web.selfcheck.answers import refusal
from grader.web.selfcheck.bench import MOST_TIMES, MOST_TRIALS, Bench
from grader.web.selfcheck.rate import Allowance
from grader.web.site import Site, download
from rubrics import Course, Rubric, load_course

SECONDS_PER_CHECK = 20
_FORM_CHECKS_PER_UPLOAD = 10
"""The bench form asks again after each box that is filled in."""
MOST_WAITING = 400
"""Checks that may wait for a worker. Each holds a thread and a connection, and pages need some of both."""
_THREADS = MOST_WAITING + 8
_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def serve(rubrics: Path | None, host: str, port: int, rate: int, announce: Callable[[str], None]) -> None:
    course = load_course(rubrics)
    # More workers than cores, so that the class is not kept waiting behind a file that hangs.
    count = min(usable_cores() + 2, 8)
    with Workers(count, seconds=SECONDS_PER_CHECK, prepare=partial(tasks.prepare, rubrics)) as workers:
        serving.run(SelfCheck(course, workers, rate), host, port, announce, _THREADS)


class SelfCheck(Site):
    """`rate` is the uploads a minute that one address may send."""

    def __init__(self, course: Course, workers: Workers, rate: int) -> None:
        super().__init__(__package__)
        self._course, self._workers = course, workers
        self._uploads = Allowance(rate)
        self._form_checks = Allowance(rate * _FORM_CHECKS_PER_UPLOAD)
        self._places = threading.Semaphore(MOST_WAITING)
        self._blank = cache(partial(blank_workbook, course))
        self.add_url_rule("/", "start", self._start)
        self.add_url_rule("/check", "check", self._check, methods=["GET", "POST"])
        self.add_url_rule("/template", "template", self._template)
        self.add_url_rule("/template/<experiment>", "template", self._template)
        self.add_url_rule("/bench/<experiment>", "bench", self._bench, methods=["GET", "POST"])

    def _start(self, **values: object) -> str:
        defaults = {"course": self._course, "limit": serving.UPLOAD_BYTES, "answer": "", "chosen": None}
        return self.page("start.html", has_bench=True, **(defaults | values))

    def _check(self) -> str:
        if request.method != "POST":
            return self._start()
        with self._turn(self._uploads):
            # The buttons under a question about the experiment send their choice as `sure`.
            upload, is_sure = request.files.get("file"), "sure" in request.form
            experiment = request.form.get("sure" if is_sure else "experiment") or None
            if not upload or not upload.filename:
                abort(400, "No file came with the form. Choose your workbook, and then press Check.")
            if experiment and experiment not in self._course.rubrics:
                abort(400, "This course has no such experiment. Choose one from the list.")
            work = self._course.folder, upload.read(), upload.filename, experiment, is_sure
            try:
                answer = self._workers.run(tasks.answer_on_file, *work)
            except WorkerError as error:
                answer = refusal(self._course, upload.filename, str(error))
        return self._start(answer=answer, chosen=experiment)

    def _template(self, experiment: str | None = None) -> Response:
        wanted = (self._rubric(experiment).experiment.id,) if experiment else ()
        return download(self._blank(wanted), f"{experiment or 'lab'}-template.xlsx", _XLSX)

    def _bench(self, experiment: str) -> Response | tuple[str, int]:
        bench = Bench(self._rubric(experiment), request.form)
        work = self._course.folder, experiment, bench.student, bench.filled
        wants_file = bench.action == "download"
        result, trouble, status = None, "", 200
        try:
            if wants_file and not bench.faults:
                name = "-".join(filter(None, [experiment, bench.student.id]))
                with self._turn(self._form_checks):
                    return download(self._workers.run(tasks.workbook, *work), f"{name}.xlsx", _XLSX)
            if bench.started:
                with self._turn(self._form_checks):
                    result = self._workers.run(tasks.mark_typed, *work)
        # An error page would lose what has been typed.
        except (TooManyRequests, ServiceUnavailable) as error:
            trouble, status = str(error.description), error.code
        except WorkerError as error:
            self.logger.error("The form for %s could not be checked. %s", experiment, error)
            trouble, status = "The grader could not check these numbers. Tell your instructor.", 500
        if wants_file and bench.faults:
            trouble, status = "Retype the numbers that are marked, and then download again.", 422
        if result and bench.action == "report":
            return self.page("full_report.html", report=render_body(result, self._course)), status
        limits = {"most_trials": MOST_TRIALS, "most_times": MOST_TIMES}
        return self.page(
            "bench.html", bench=bench, advice=advise(bench, result), trouble=trouble, **limits
        ), status

    def _rubric(self, experiment: str) -> Rubric:
        return self._course.rubrics.get(experiment) or abort(404)

    @contextmanager
    def _turn(self, allowance: Allowance) -> Iterator[None]:
        """A place in the queue for the workers. Refuses at once if the address or the queue has no room."""
        wait = "Wait a few seconds, and try again."
        if not allowance.take(request.remote_addr or ""):
            raise TooManyRequests(
                f"Too many checks have come from your network at once. {wait}", retry_after=5
            )
        if not self._places.acquire(blocking=False):
            raise ServiceUnavailable(f"Many others are checking their work just now. {wait}", retry_after=5)
        try:
            yield
        finally:
            self._places.release()
