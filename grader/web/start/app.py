"""The lecturer's server, and its routes about the course as a whole."""

import os
import re
import sys
import threading
import webbrowser
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from itertools import count
from pathlib import Path
from typing import Any
from urllib.parse import quote

from flask import Request, Response, abort, redirect, request, url_for
from flask.typing import ResponseReturnValue

from grader.classroom.folder import ResultsFolder
from grader.classroom.workers import Workers
from grader.errors import GraderError
from grader.reports import blank_workbook, render_body
from grader.saving import save
from grader.web import serving
from grader.web.offline.building import build_page
from grader.web.review import guard
from grader.web.review.app import Review
from grader.web.site import Site, download
from grader.web.start import own_sheet
from grader.web.start.settings import Settings
from grader.web.start.week_pages import WeekPages
from grader.web.start.weeks import EXAMPLE, OWN_SHEETS, Week, Weeks, safe_path
from reference.errors import DeclarationError
from rubrics.declaration import EVERY_EXPERIMENT
from rubrics.doubts import doubts

_REFUSAL = "This page opens only from the link that `grader start` printed. Paste that into the address bar."
_REVIEW = re.compile(r"(/weeks/([^/]+)/review)(/.*)")


def serve(
    folder: Path, port: int, runtime: Path | None, opens: bool, announce: Callable[[str], None]
) -> None:
    token = guard.new_token()
    folder.mkdir(parents=True, exist_ok=True)
    page = Start(folder, token, runtime)

    def started(address: str) -> None:
        announce(f"{address}?token={token}")
        # With no desktop, Python would start a text browser in this very terminal.
        if opens and (sys.platform != "linux" or {"DISPLAY", "WAYLAND_DISPLAY", "BROWSER"} & set(os.environ)):
            link = f"{address}?token={page.ticket}"
            threading.Thread(target=webbrowser.open, args=(link,), daemon=True).start()

    with page.reviewing:
        serving.run(page, serving.LOOPBACK, port, started)


class Start(Site):
    def __init__(self, folder: Path, token: str, runtime: Path | None = None) -> None:
        super().__init__(__package__, "grader.classroom")
        self._folder, self._token, self._runtime = folder.absolute(), token, runtime
        self.ticket: str | None = guard.new_token()
        """Gives the token, once. Other users of this computer can read the command that opens the browser."""
        self.reviewing = ExitStack()
        self._reviews: dict[str, tuple[ResultsFolder, Review]] = {}
        self._guard = threading.RLock()
        rubrics = self._folder / "rubrics"
        self._settings = Settings(rubrics if rubrics.is_dir() else self._folder)
        self._weeks = Weeks(self._folder)
        self._week_pages = WeekPages(self, self._settings, self._weeks, lambda week: self._opened(week)[0])
        self.before_request(self._refuse_strangers)
        self.url_defaults(lambda endpoint, values: values.update(token=token))
        for error in (DeclarationError, OSError):
            self.register_error_handler(error, self._relay)
        self.add_url_rule("/", "start", self._start)
        self.add_url_rule("/offered", "offer", self._offer, methods=["POST"])
        self.add_url_rule("/rubrics/<subject>", "rubric", self._rubric, methods=["GET", "POST"])
        self.add_url_rule("/own-sheets", "add_own_sheet", self._add_own_sheet, methods=["POST"])
        self.add_url_rule("/own-sheets/<name>", "own_sheet", self._own_sheet, methods=["GET", "POST"])
        self.add_url_rule("/template", "template", self._template)
        self.add_url_rule("/template/<experiment>", "template", self._template)
        self.add_url_rule("/check.html", "students_page", self._students_page)
        self.add_url_rule("/term", "term", self._term)
        self.add_url_rule("/weeks/<name>/review/", "review", self._no_review)

    def wsgi_app(self, environ: Any, start_response: Any) -> Iterable[bytes]:
        """Each week has the review page under its own address."""
        found = _REVIEW.fullmatch(environ.get("PATH_INFO", ""))
        if found and guard.admits(Request(environ, shallow=True), self._token):
            with suppress(GraderError):  # The route of this application says what is wrong.
                if week := self._weeks.all().get(found[2].encode("latin-1").decode(errors="replace")):
                    inside = environ | {"SCRIPT_NAME": found[1], "PATH_INFO": found[3]}
                    return self._review(week)(inside, start_response)
        return super().wsgi_app(environ, start_response)

    def _opened(self, week: Week) -> tuple[ResultsFolder, Review]:
        with self._guard:
            if week.name not in self._reviews:
                folder = ResultsFolder(week.results)
                self._reviews[week.name] = folder, Review(folder, self._token)
            return self._reviews[week.name]

    def _review(self, week: Week) -> Review:
        """From its first use, the week's gradebook and reports follow each change."""
        with self._guard:
            review = self._opened(week)[1]
            if not review.outside:
                self.reviewing.enter_context(review.files.in_the_background())
                review.outside = f"/weeks/{quote(week.name)}?token={self._token}"
            return review

    def _no_review(self, name: str) -> ResponseReturnValue:
        self._opened(self._weeks.all().get(name) or abort(404))
        return redirect(url_for("week", name=name), 303)

    def _refuse_strangers(self) -> ResponseReturnValue | None:
        with self._guard:
            if self.ticket and guard.admits(request, self.ticket):
                self.ticket = None
                return redirect(url_for("start"), 303)
        return None if guard.admits(request, self._token) else Response(_REFUSAL, 403, mimetype="text/plain")

    def _start(self, trouble: str = "") -> str:
        course, weeks = self._settings.course(), self._weeks.all()
        standing = {}
        for week in (week for week in weeks.values() if week.has_results):
            with suppress(GraderError):  # Its own page says what is wrong.
                standing[week.name] = self._opened(week)[0].ledger, self._week_pages.is_behind(week)
        numbers = (n for n in count(len(weeks.keys() - {EXAMPLE}) + 1) if f"Week-{n}" not in weeks)
        return self.page(
            "home.html",
            folder=self._folder,
            course=course,
            weeks=weeks,
            standing=standing,
            next_week=f"Week {next(numbers)}",
            own_sheets=sorted(path.name for path in (self._folder / OWN_SHEETS).glob("[!.]*")),
            trouble=trouble,
            EXAMPLE=EXAMPLE,
        )

    def _offer(self) -> ResponseReturnValue:
        if not (ticked := request.form.getlist("offered")):
            return self._start("Tick one experiment at least."), 422
        with self._editing():
            self._settings.set(EVERY_EXPERIMENT, ["offered"], ticked)
        return redirect(url_for("start", _anchor="experiments"), 303)

    def _rubric(self, subject: str) -> ResponseReturnValue:
        if subject not in (EVERY_EXPERIMENT, *self._settings.course().rubrics):
            abort(404)
        faults = {}
        if request.method == "POST":
            with self._editing():
                faults = self._settings.save_form(subject, request.form)
            if not faults:
                return redirect(url_for("rubric", subject=subject), 303)
        course = self._settings.course()
        rubric = course.rubrics.get(subject)
        values = {"boxes": self._settings.boxes(course, subject), "faults": faults, "typed": request.form}
        page = self.page(
            "rubric.html", subject=subject, rubric=rubric, doubts=doubts(rubric) if rubric else [], **values
        )
        return page, 422 if faults else 200

    def _add_own_sheet(self) -> ResponseReturnValue:
        upload = request.files.get("file") or abort(400, "No file came with the form. Choose your workbook.")
        name = safe_path(upload.filename or "").name.lstrip(".")
        save(self._folder / OWN_SHEETS / name, upload.read())
        return redirect(url_for("own_sheet", name=name), 303)

    def _own_sheet(self, name: str) -> ResponseReturnValue:
        course = self._settings.course()
        path = next((p for p in (self._folder / OWN_SHEETS).glob("*") if p.name == name), None) or abort(404)
        if request.method == "POST":
            form = request.form
            with self._editing():
                self._settings.set(
                    course.rubric(form["experiment"]).experiment.id, ("rig", form["name"]), form["value"]
                )
            return redirect(url_for("own_sheet", name=name), 303)
        with Workers(1) as workers:
            result, offers = workers.run(own_sheet.tried, course.folder, path)
        return self.page(
            "own_sheet.html", name=name, result=result, offers=offers, report=render_body(result, course)
        )

    def _template(self, experiment: str | None = None) -> Response:
        workbook = blank_workbook(self._settings.course(), [experiment] if experiment else [])
        return download(workbook, f"{experiment or 'lab'}-template.xlsx")

    def _students_page(self) -> Response:
        return download(build_page(self._settings.course(), self._runtime).encode(), "check.html")

    def _term(self) -> ResponseReturnValue:
        from grader.classroom.term.total import By, term_of

        by: By = "week" if request.args.get("by") == "week" else "experiment"
        folders = self._weeks.of_the_term() or [
            w.results for w in self._weeks.all().values() if w.has_results
        ]
        if not folders:
            raise GraderError("No week has been graded yet.")
        term = term_of(folders, by, self._settings.course())
        if "download" in request.args:
            return download(term.as_file(".xlsx"), "term.xlsx")
        return self.page("whole_term.html", term=term, by=by)

    @contextmanager
    def _editing(self) -> Iterator[None]:
        """Half of a class must not be marked by one rubric, and half by another."""
        with self._guard:
            if self._week_pages.is_busy:
                raise GraderError("The grader is at work on a week. Make this change when it has finished.")
            yield
