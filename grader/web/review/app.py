"""The routes of the review page."""

from collections.abc import Callable, Mapping
from functools import lru_cache, partial
from pathlib import Path
from typing import Any

from flask import Response, abort, redirect, request, url_for
from flask.typing import ResponseReturnValue

from grader.classroom.folder import ResultsFolder
from grader.classroom.ledger.book import Ledger
from grader.classroom.ledger.decisions import Target, worth
from grader.classroom.ledger.entries import Entry
from grader.classroom.ledger.register import NOBODY
from grader.classroom.locking import locked
from grader.classroom.publishing.overview import rig_warnings
from grader.classroom.publishing.published import load_published
from grader.errors import GraderError
from grader.reports import render_body
from grader.reports.outline import sections
from grader.reports.viva import vivas
from grader.web import serving
from grader.web.review import alike, edits, guard, questions, steps
from grader.web.review.across import Across
from grader.web.review.charts import redrawn
from grader.web.review.documents import Document, open_document, verdicts_in
from grader.web.review.following import Follower
from grader.web.review.pointing import idle_because, point
from grader.web.review.sheets import cell_anchor
from grader.web.review.students import Students
from grader.web.site import Site, download

_REFUSAL = "This page opens only from the link that `grader review` printed. Paste that into the address bar."
_FOR_FORMS = {
    "NOBODY": NOBODY,
    "Target": Target,
    "anchor": edits.anchor,
    "as_fields": edits.as_fields,
    "cell_anchor": cell_anchor,
    "worth": worth,
}


def serve(folder: Path, port: int, announce: Callable[[str], None]) -> None:
    token = guard.new_token()
    page = Review(ResultsFolder(folder), token)
    with page.files.in_the_background():
        serving.run(page, serving.LOOPBACK, port, lambda at: announce(f"{at}?token={token}"))


class Review(Site):
    def __init__(self, folder: ResultsFolder, token: str) -> None:
        super().__init__(__package__)
        self._folder, self._token = folder, token
        self.files = Follower(folder)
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
        self.add_url_rule("/work/<key>/choose", "choose", self._choose, methods=["POST"])
        self.add_url_rule("/work/<key>/undo", "undo", self._undo, methods=["POST"])
        self.add_url_rule("/work/<key>/point", "point", self._point, methods=["POST"])
        Students(self, folder, self.files.before_answering)
        self.add_url_rule("/work/<key>/answer", "answer", self._answer, methods=["POST"])
        self.add_url_rule("/work/<key>/forget", "forget", self._forget, methods=["POST"])
        self.add_url_rule("/work/<key>/files/<int:place>/charts/<int:number>", "chart", self._chart)
        self.add_url_rule("/work/<key>/expected", "expected", self._expected)
        Across(self, folder, self.files, self._documents)

    def _refuse_strangers(self) -> Response | None:
        # Plain text, since the links on an error page would give the token away.
        return None if guard.admits(request, self._token) else Response(_REFUSAL, 403, mimetype="text/plain")

    def _add_token(self, endpoint: str, values: dict[str, Any]) -> None:
        values["token"] = self._token

    def _start(self) -> str:
        self.files.before_answering()
        ledger = self._folder.ledger
        return self.page(
            "class.html",
            name=self._folder.path.name,
            ledger=ledger,
            entries=[ledger.entry(key) for key in self._in_order(ledger)],
            rig_warnings=rig_warnings(ledger),
            asked=questions.open_questions(ledger),
            corrected=load_published(self._folder.path).corrected,
            behind=self.files.trouble,
        )

    def _work(self, key: str, trouble: str = "") -> str:
        self.files.before_answering()
        folder, ledger = self._folder, self._folder.ledger
        entry, order, result = self._entry(ledger, key), self._in_order(ledger), ledger.result(key)
        roster = ledger.sources.roster
        return self.page(
            "work.html",
            entry=entry,
            result=result,
            course=ledger.course,
            order=order,
            place=order.index(key),
            sections=[(each, steps.step_marks(each.marked)) for each in sections(result, ledger.course)],
            vivas=vivas(result, ledger.course),
            targets=steps.targets_in(result),
            same_student={e.key: e for a in ledger.accounts_with(key) for e in a.entries if e.key != key},
            members=roster.members if roster else (),
            rig_warnings=ledger.sources.remember("rig warnings", None, partial(rig_warnings, ledger)),
            documents=self._documents(entry),
            pointers=[folder.pointers(file) for file in entry.hand_in.files],
            asked=[one for one in questions.open_questions(ledger) if key in one.keys]
            if result.problems
            else [],
            answered=partial(questions.answered, folder),
            criteria=ledger.overrides.criteria,
            compared=[
                (work.id, [g for g in work.graphs if g.status == "picture"]) for work in result.experiments
            ],
            idle_because=partial(idle_because, result=result),
            verdicts_in=partial(verdicts_in, entry=entry, result=result),
            others_with_slip=partial(alike.others_with_slip, ledger, key),
            applied_from=lambda target: folder.history.on(alike.topic(key, target)),
            latest=folder.history.latest(),
            behind=self.files.trouble,
            trouble=trouble,
            **_FOR_FORMS,
        )

    def _report(self, key: str) -> str:
        ledger = self._folder.ledger
        entry = self._entry(ledger, key)
        return self.page("preview.html", entry=entry, report=render_body(ledger.result(key), ledger.course))

    def _alike(self, key: str) -> str:
        entry, mark = self._step(key, request.args)
        share, comment = alike.what_carries_over(entry, mark)
        others = alike.previews(self._folder, key, mark)
        return self.page(
            "alike.html", entry=entry, mark=mark, share=share, comment=comment, others=others, **_FOR_FORMS
        )

    def _file(self, key: str, place: int) -> Response:
        document = self._document(key, place)
        content = self._folder.content(document.file)
        return download(content, document.file.name, document.photo_type or "application/octet-stream")

    def _picture(self, key: str, place: int, number: int) -> Response:
        found = self._document(key, place).illustrations.pictures[number : number + 1] or abort(404)
        return Response(found[0].data, mimetype=found[0].media_type)

    def _chart(self, key: str, place: int, number: int) -> Response:
        document = self._document(key, place)
        found = document.illustrations.charts[number : number + 1] or abort(404)
        return _drawing(redrawn(found[0], document.book))

    def _expected(self, key: str) -> Response:
        ledger, wanted = self._folder.ledger, (request.args.get("experiment"), request.args.get("plot"))
        parts = sections(ledger.result(self._entry(ledger, key).key), ledger.course)
        drawn = (
            c.svg for part in parts if part.marked.id == wanted[0] for c in part.charts if c.plot == wanted[1]
        )
        return _drawing(next(drawn, None))

    def _answer(self, key: str) -> ResponseReturnValue:
        then = url_for("start") if request.args.get("back") else ""
        return self._attempt(key, partial(questions.answer, self._folder, request.form), then)

    def _forget(self, key: str) -> ResponseReturnValue:
        return self._attempt(key, partial(questions.forget, self._folder, request.form))

    def _mark(self, key: str) -> ResponseReturnValue:
        target = edits.target_in(request.form)
        then = url_for("work", key=key, _anchor=edits.anchor(target))
        if request.form.get("then") == "alike":
            then = url_for("alike", key=key, **target._asdict())
        return self._attempt(key, partial(edits.save, self._folder, key, request.form), then)

    def _mark_alike(self, key: str) -> ResponseReturnValue:
        form = request.form

        def apply() -> None:
            alike.apply(self._folder, key, self._step(key, form)[1], form.getlist("key"), form)

        return self._attempt(
            key, apply, url_for("work", key=key, _anchor=edits.anchor(edits.target_in(form)))
        )

    def _confirm(self, key: str) -> ResponseReturnValue:
        return self._attempt(key, partial(edits.confirm, self._folder, key, request.form))

    def _choose(self, key: str) -> ResponseReturnValue:
        return self._attempt(key, partial(edits.choose, self._folder, key, request.form))

    def _undo(self, key: str) -> ResponseReturnValue:
        return self._attempt(key, partial(edits.undo, self._folder, request.form))

    def _point(self, key: str) -> ResponseReturnValue:
        documents = self._documents(self._entry(self._folder.ledger, key))
        return self._attempt(key, partial(point, self._folder, key, documents, request.form))

    def _attempt(self, key: str, change: Callable[[], str | None], then: str = "") -> ResponseReturnValue:
        """Make a change and go on, or show the student again with its warning or with what went wrong."""
        ledger = self._folder.ledger
        self._entry(ledger, key)
        self._in_order(ledger)  # Before the change settles anything.
        try:
            with locked(self._folder.path, "review"):
                warning = change()
        except GraderError as error:
            return self._work(key, str(error)), 409 if isinstance(error, edits.ConflictError) else 422
        self.files.before_answering()
        return self._work(key, warning) if warning else redirect(then or url_for("work", key=key), 303)

    def _in_order(self, ledger: Ledger) -> list[str]:
        """Doubts first, then manual items. Each key keeps its place once settled, so Next skips nobody."""

        def turn(key: str) -> tuple[bool, bool]:
            return self._turns.setdefault(key, (not ledger.entry(key).holds, ledger.entry(key).is_routine))

        return ledger.sources.remember("order", self, lambda: sorted(ledger.sources.marked, key=turn))

    def _entry(self, ledger: Ledger, key: str) -> Entry:
        return ledger.entry(key) if key in ledger.sources.marked else abort(404)

    def _step(self, key: str, form: Mapping[str, str]) -> tuple[Entry, steps.StepMark]:
        ledger = self._folder.ledger
        entry = self._entry(ledger, key)
        return entry, steps.step_mark(ledger.result(key), edits.target_in(form)) or abort(404)

    def _documents(self, entry: Entry) -> list[Document]:
        return [self._open(file) for file in entry.hand_in.files]

    def _document(self, key: str, place: int) -> Document:
        files = self._entry(self._folder.ledger, key).hand_in.files[place : place + 1] or abort(404)
        return self._open(files[0])


def _drawing(svg: str | None) -> Response:
    return Response(svg or abort(404), mimetype="image/svg+xml")
