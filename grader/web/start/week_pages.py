"""The routes for one week: dropping files in, grading them, and downloading what goes back."""

import io
import re
import threading
import zipfile
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from functools import partial
from pathlib import Path

from flask import Response, abort, jsonify, redirect, request, send_file, url_for
from flask.typing import ResponseReturnValue

from grader.classroom import batch
from grader.classroom.folder import ResultsFolder
from grader.classroom.grading import rubrics_name
from grader.classroom.intake.sources import MAX_UNPACKED_BYTES
from grader.classroom.overrides import OVERRIDES
from grader.classroom.publishing.files import CLASS_FILES
from grader.classroom.records import MANIFEST, known_as
from grader.classroom.running import Progress
from grader.classroom.tables import decimal
from grader.classroom.upload.columns import assignments
from grader.classroom.upload.exporting import HELD_BACK, export
from grader.classroom.upload.feedback import FORMS
from grader.classroom.upload.mail_merge import MAIL_MERGE, REPORTS
from grader.classroom.vault import digest_of
from grader.errors import GraderError
from grader.web.site import Site, download
from grader.web.start.settings import Settings
from grader.web.start.weeks import EXAMPLE, Week, Weeks
from reference.errors import DeclarationError

_SAVED_PAGE_POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; frame-ancestors 'none'"
_DOWNLOADS = {
    "grades.*": "The marks. Upload this first.",
    "feedback.zip": "Everybody’s feedback",
    "feedback-changed.zip": "Only the feedback that has changed since the last export",
    HELD_BACK: "Who is left out, and why",
}


@dataclass
class Job:
    """A week's grading or export, on a thread of its own so that it outlasts the page that began it."""

    is_export: bool = False
    stage: str = "Starting"
    done: int = 0
    total: int = 0
    is_running: bool = True
    notes: Sequence[str] = ()
    trouble: str = ""

    def run(self, work: Callable[[Progress], Sequence[str]]) -> None:
        def progress(stage: str, done: int, total: int) -> None:
            self.stage, self.done, self.total = stage, done, total

        self.trouble = "Something went wrong, and the fault is the grader’s. Your files are kept."
        try:
            self.notes, self.trouble = work(progress), ""
        except (GraderError, DeclarationError, OSError) as error:
            self.trouble = str(error)
        finally:
            self.is_running = False


class WeekPages:
    """Adds its routes to `site`. `results_of` opens a week's results folder."""

    def __init__(
        self, site: Site, settings: Settings, weeks: Weeks, results_of: Callable[[Week], ResultsFolder]
    ) -> None:
        self._site, self._settings, self._weeks, self._results_of = site, settings, weeks, results_of
        self._jobs: dict[str, Job] = {}
        self._guard = threading.Lock()
        site.add_url_rule("/weeks", "add_week", self._add, methods=["POST"])
        site.add_url_rule("/weeks/<name>", "week", self._page)
        site.add_url_rule("/weeks/<name>/progress", "progress", self._progress)
        site.add_url_rule("/weeks/<name>/results/<path:file>", "saved", self._saved)
        site.add_url_rule("/weeks/<name>/mail-merge.zip", "mail_merge", self._mail_merge)
        site.add_url_rule("/weeks/<name>/<any(work, roster):part>", "drop", self._drop, methods=["POST"])
        site.add_url_rule("/weeks/<name>/remove", "remove", self._remove, methods=["POST"])
        site.add_url_rule("/weeks/<name>/grade", "grade", self._grade, methods=["POST"])
        site.add_url_rule("/weeks/<name>/export", "export", self._export, methods=["POST"])

    @property
    def is_busy(self) -> bool:
        return any(job.is_running for job in list(self._jobs.values()))

    def is_behind(self, week: Week) -> bool:
        """Whether its files or the rubrics have changed since it was graded."""
        if not (week.state and week.has_results):
            return False
        used = self._results_of(week).ledger.manifest.rubrics
        return not week.state.is_graded or used != rubrics_name(self._settings.folder)

    def _add(self) -> ResponseReturnValue:
        week = self._weeks.add(request.form.get("name", "").strip() or "Week")
        return (
            self._grade(week.name) if week.name == EXAMPLE else redirect(url_for("week", name=week.name), 303)
        )

    def _page(self, name: str) -> str:
        week, job = self._week(name), self._jobs.get(name)
        is_shown = week.has_results and not (job and job.is_running)
        ledger = self._results_of(week).ledger if is_shown else None
        roster, upload = ledger and ledger.sources.roster, week.results / "upload"
        changed = max(_time_of(week.results / each) for each in (OVERRIDES, MANIFEST))
        return self._site.page(
            "week.html",
            week=week,
            job=job,
            ledger=ledger,
            is_behind=is_shown and self.is_behind(week),
            columns=assignments(roster) if roster else [],
            downloads={path.name: what for kind, what in _DOWNLOADS.items() for path in upload.glob(kind)},
            has_mail_merge=(upload / MAIL_MERGE).exists(),
            is_export_behind=_time_of(upload / HELD_BACK) < changed,
        )

    def _progress(self, name: str) -> Response:
        job = self._jobs.get(name) or Job(is_running=False)
        return jsonify(stage=job.stage, done=job.done, total=job.total, running=job.is_running)

    def _drop(self, name: str, part: str) -> ResponseReturnValue:
        """A script sends a large file in pieces, each with its `offset`, and `more` until the last."""
        week, offset = self._open_week(name), request.form.get("offset", 0, int)
        for upload in filter(None, request.files.getlist("file")):
            path = request.form.get("path") or upload.filename or ""
            draft = week.folder("arriving") / digest_of(f"{request.form.get('upload')} {path}".encode())
            if offset and (offset != _size_of(draft) or offset > MAX_UNPACKED_BYTES):
                raise GraderError(f"{path} is too large, or a piece of it was lost. Drop it in again.")
            draft.parent.mkdir(parents=True, exist_ok=True)
            with draft.open("ab" if offset else "wb") as stream:
                upload.save(stream)
            if "more" not in request.form:
                try:
                    self._weeks.keep(week, part, draft, path)
                finally:
                    draft.unlink(missing_ok=True)
        return Response(status=204) if "upload" in request.form else redirect(url_for("week", name=name), 303)

    def _remove(self, name: str) -> ResponseReturnValue:
        self._weeks.remove(self._open_week(name), request.form.get("file", ""))
        return redirect(url_for("week", name=name), 303)

    def _grade(self, name: str) -> ResponseReturnValue:
        week, due = self._open_week(name), None
        if not week.files:
            raise GraderError("Drop in the students’ files first.")
        with suppress(ValueError):
            due = datetime.fromisoformat(request.form.get("due", ""))
        self._weeks.note(name, due=due, is_graded=False)
        rubrics, compare = self._settings.course().folder, self._weeks.of_the_term(before=name)
        grade = partial(batch.grade, week.folder("work"), week.results, rubrics=rubrics, roster=week.roster)

        def work(progress: Progress) -> list[str]:
            graded = grade(due=due, compare=compare, progress=progress)
            self._weeks.note(name, is_graded=True)
            return [*graded.notices, *(f"A mark has moved. {move}." for move in graded.moved)]

        return self._begin(name, work)

    def _export(self, name: str) -> ResponseReturnValue:
        week, form = self._week(name), request.form
        column, points = form.get("column") or None, decimal(form.get("points", ""))
        feedback = next((each for each in FORMS if each == form.get("feedback")), FORMS[0])
        if points is None and form.get("points", "").strip():
            raise GraderError("Give the assignment’s points as a number, or leave the box empty.")

        def work(progress: Progress) -> list[str]:
            done = export(week.results, column=column, points=points, feedback=feedback, progress=progress)
            held = (f"Held back: {known_as(student)}. {reason}" for student, reason in done.held)
            return [
                f"The files are ready for {done.count} student{'s' * (done.count != 1)}.",
                *done.notes,
                *held,
            ]

        return self._begin(name, work, is_export=True)

    def _begin(
        self, name: str, work: Callable[[Progress], Sequence[str]], is_export: bool = False
    ) -> ResponseReturnValue:
        with self._guard:
            if not (name in self._jobs and self._jobs[name].is_running):
                job = self._jobs[name] = Job(is_export)
                threading.Thread(target=job.run, args=(work,), daemon=True).start()
        return redirect(url_for("week", name=name, _anchor="export" if is_export else "review"), 303)

    def _saved(self, name: str, file: str) -> Response:
        """A file of the results folder. The links of a page among them get the token."""
        results = self._week(name).results
        offered = [
            *(results / each for each in CLASS_FILES),
            *results.glob("reports/*"),
            *results.glob("upload/*"),
        ]
        path = next(
            (p for p in offered if p.relative_to(results).as_posix() == file and p.is_file()), None
        ) or abort(404)
        if path.suffix != ".html":
            return send_file(path, as_attachment=True)
        query = url_for("start").partition("?")[2]
        page = re.sub(r'(<a href="[^"#:]+)(?=["#])', rf"\1?{query}", path.read_text("utf-8"))
        return Response(page, headers={"Content-Security-Policy": _SAVED_PAGE_POLICY})

    def _mail_merge(self, name: str) -> Response:
        upload, stream = self._week(name).results / "upload", io.BytesIO()
        with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
            for path in (*upload.glob(MAIL_MERGE), *upload.glob(f"{REPORTS}/*")):
                archive.write(path, path.relative_to(upload))
        return download(stream.getvalue(), "mail-merge.zip")

    def _week(self, name: str) -> Week:
        return self._weeks.all().get(name) or abort(404)

    def _open_week(self, name: str) -> Week:
        """The week, if its files may be changed now."""
        week = self._week(name)
        if not week.state:
            raise GraderError(f"{name} was graded from the command line. Grade it again there.")
        if name in self._jobs and self._jobs[name].is_running:
            raise GraderError(f"The grader is at work on {name}. Try again when it has finished.")
        return week


def _time_of(path: Path) -> float:
    return path.stat().st_mtime if path.exists() else 0.0


def _size_of(path: Path) -> int:
    return path.stat().st_size if path.exists() else 0
