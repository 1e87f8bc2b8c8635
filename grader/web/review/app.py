"""The routes of the review page."""

from collections.abc import Callable
from functools import lru_cache, partial
from pathlib import Path
from typing import Any

from flask import Response, abort, redirect, request, url_for
from flask.typing import ResponseReturnValue

from grader.classroom.decisions.applying import full_worth
from grader.classroom.decisions.settling import is_routine
from grader.classroom.folder import ResultsFolder
from grader.classroom.records import Entry
from grader.classroom.running import roster_of
from grader.errors import GraderError
from grader.reports import render_body
from grader.reports.outline import sections
from grader.web import serving
from grader.web.review import edits, guard, steps
from grader.web.review.documents import Document, open_document, verdicts_in
from grader.web.review.pointing import point
from grader.web.review.sheets import cell_anchor
from grader.web.site import Site, download

_REFUSAL = "This page opens only from the link that `grader review` printed. Paste that into the address bar."


def serve(folder: Path, port: int, announce: Callable[[str], None]) -> None:
    results, token = ResultsFolder(folder), guard.new_token()
    results.refresh()
    serving.run(Review(results, token), serving.LOOPBACK, port, lambda at: announce(f"{at}?token={token}"))


class Review(Site):
    def __init__(self, folder: ResultsFolder, token: str) -> None:
        super().__init__(__package__)
        self._folder, self._token = folder, token
        self._open = lru_cache(maxsize=8)(partial(open_document, folder))
        self._turns: dict[str, tuple[bool, bool]] = {}
        self.before_request(self._refuse_strangers)
        self.url_defaults(self._add_token)
        self.add_url_rule("/", "start", self._start)
        self.add_url_rule("/work/<key>", "work", self._work)
        self.add_url_rule("/work/<key>/report", "report", self._report)
        self.add_url_rule("/work/<key>/alike", "alike", self._alike)
        self.add_url_rule("/work/<key>/files/<int:place>", "file", self._file)
        self.add_url_rule("/work/<key>/files/<int:place>/pictures/<int:number>", "picture", self._picture)
        self.add_url_rule("/work/<key>/mark", "mark", self._mark, methods=["POST"])
        self.add_url_rule("/work/<key>/alike", "mark_alike", self._mark_alike, methods=["POST"])
        self.add_url_rule("/work/<key>/confirm", "confirm", self._confirm, methods=["POST"])
        self.add_url_rule("/work/<key>/point", "point", self._point, methods=["POST"])

    def _refuse_strangers(self) -> Response | None:
        # Plain text, since the links on an error page would give the token away.
        return None if guard.admits(request, self._token) else Response(_REFUSAL, 403, mimetype="text/plain")

    def _add_token(self, endpoint: str, values: dict[str, Any]) -> None:
        values["token"] = self._token

    def _start(self) -> str:
        return self.page("class.html", entries=self._in_order(), folder=self._folder)

    def _work(self, key: str, trouble: str = "") -> str:
        folder, entry, order = self._folder, self._entry(key), self._in_order()
        result, roster = folder.result(key), roster_of(folder.path, folder.manifest)
        return self.page(
            "work.html",
            entry=entry,
            result=result,
            course=folder.course,
            order=order,
            place=[each.key for each in order].index(key),
            sections=[(each, steps.step_marks(each.marked)) for each in sections(result, folder.course)],
            targets=steps.targets_in(result),
            said=edits.said_of(folder, key),
            # The hold on a change that was made to an earlier file gives the fingerprint to confirm.
            is_stale=any(f"#{entry.automatic.fingerprint}" in hold for hold in entry.holds),
            members=roster.members if roster else (),
            documents=self._documents(key),
            pointers=folder.pointers,
            verdicts_in=partial(verdicts_in, entry=entry, result=result),
            others_with_slip=partial(steps.others_with_slip, folder, key),
            full_worth=full_worth,
            is_routine=is_routine,
            cell_anchor=cell_anchor,
            Target=edits.Target,
            trouble=trouble,
        )

    def _report(self, key: str) -> str:
        entry = self._entry(key)
        body = render_body(self._folder.result(key), self._folder.course)
        return self.page("preview.html", entry=entry, report=body)

    def _alike(self, key: str) -> str:
        entry = self._entry(key)
        mark = steps.step_mark(self._folder.result(key), edits.target_in(request.args)) or abort(404)
        return self.page(
            "alike.html", entry=entry, mark=mark, others=list(steps.alike(self._folder, key, mark))
        )

    def _file(self, key: str, place: int) -> Response:
        document = self._document(key, place)
        content = self._folder.content(document.file)
        return download(content, document.file.name, document.photo_type or "application/octet-stream")

    def _picture(self, key: str, place: int, number: int) -> Response:
        found = self._document(key, place).illustrations.pictures[number : number + 1] or abort(404)
        return Response(found[0].data, mimetype=found[0].media_type)

    def _mark(self, key: str) -> ResponseReturnValue:
        target = edits.target_in(request.form)
        then = url_for("work", key=key, _anchor=target.anchor)
        if request.form.get("then") == "alike":
            then = url_for(
                "alike", key=key, experiment=target.experiment, step=target.step, trial=target.trial
            )
        return self._attempt(
            key, lambda: edits.save(self._folder, [edits.edit_in(request.form, key, target)]), then
        )

    def _mark_alike(self, key: str) -> ResponseReturnValue:
        form, target = request.form, edits.target_in(request.form)
        chosen = [self._entry(other).key for other in form.getlist("key")]

        def save() -> str:
            return edits.save(
                self._folder, [edits.edit_in(form, each, target, f"{each}/") for each in chosen]
            )

        return self._attempt(key, save, url_for("work", key=key, _anchor=target.anchor))

    def _confirm(self, key: str) -> ResponseReturnValue:
        return self._attempt(
            key, partial(edits.confirm, self._folder, key, request.form.get("fingerprint", ""))
        )

    def _point(self, key: str) -> ResponseReturnValue:
        return self._attempt(key, partial(point, self._folder, self._documents(key), request.form))

    def _attempt(self, key: str, change: Callable[[], str | None], then: str = "") -> ResponseReturnValue:
        """Make a change and go on, or show the student again with what went wrong."""
        self._entry(key)
        self._in_order()  # Before the change settles anything.
        try:
            warning = change()
        except GraderError as error:
            return self._work(key, str(error)), 409 if isinstance(error, edits.ConflictError) else 422
        return self._work(key, warning) if warning else redirect(then or url_for("work", key=key), 303)

    def _in_order(self) -> list[Entry]:
        """Doubts come first, then manual items. Each keeps its place once settled, so Next skips nobody."""
        return sorted(
            self._folder.entries,
            key=lambda entry: self._turns.setdefault(entry.key, (not entry.needs, is_routine(entry.needs))),
        )

    def _entry(self, key: str) -> Entry:
        try:
            return self._folder.entry(key)
        except KeyError:
            abort(404)

    def _documents(self, key: str) -> list[Document]:
        return [self._open(file) for file in self._entry(key).hand_in.files]

    def _document(self, key: str, place: int) -> Document:
        files = self._entry(key).hand_in.files[place : place + 1] or abort(404)
        return self._open(files[0])
