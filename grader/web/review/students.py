"""The part of the review page that needs no file: paper records, absences, own marks and late work."""

from collections.abc import Callable, Mapping

from flask import redirect, request, url_for
from flask.typing import ResponseReturnValue

from grader.classroom.folder import ResultsFolder
from grader.classroom.ledger.accounts import ENTERED
from grader.classroom.ledger.book import Ledger
from grader.classroom.ledger.decisions import Target, worth
from grader.classroom.ledger.rows import Change
from grader.classroom.overrides import OWN, PAPER, Override
from grader.classroom.tables import decimal
from grader.errors import GraderError
from grader.web.review.edits import name_of
from grader.web.site import Site

Form = Mapping[str, str]


class Students:
    """Adds its routes to `site`. `saved` is called after each change."""

    def __init__(self, site: Site, folder: ResultsFolder, saved: Callable[[], None]) -> None:
        self._site, self._folder, self._saved = site, folder, saved
        site.add_url_rule("/students", "students", self._page)
        site.add_url_rule("/students", "enter", lambda: self._attempt(self._enter), methods=["POST"])
        site.add_url_rule("/students/late", "late", lambda: self._attempt(self._late), methods=["POST"])

    def _page(self, trouble: str = "") -> str:
        ledger = self._folder.ledger
        return self._site.page(
            "students.html",
            ledger=ledger,
            experiments={
                n: ledger.course.experiments[n] for n in (*ledger.by_experiment(), *ledger.course.offered)
            },
            typed=request.values,
            trouble=trouble,
            ENTERED=ENTERED,
            worth=worth,
        )

    def _attempt(self, change: Callable[[Ledger, Form], None]) -> ResponseReturnValue:
        try:
            change(self._folder.ledger, request.form)
        except GraderError as error:
            return self._page(str(error)), 422
        self._saved()
        return redirect(url_for("students"), 303)

    def _enter(self, ledger: Ledger, form: Form) -> None:
        """With no status, this removes what was entered."""
        student, experiment, status = (form.get(name, "") for name in ("student", "experiment", "status"))
        owners = ledger.register.called(student)
        if len(owners) != 1 or experiment not in ledger.course.experiments or status not in ("", *ENTERED):
            raise GraderError("Choose a student, an experiment and what to enter.")
        points = decimal(form.get("points", "")) if status in (PAPER, OWN) else None
        if points is None and status in (PAPER, OWN):
            raise GraderError("Give the points, as a number from 0 up, such as 7.5.")
        comment = form.get("comment", "").strip()
        self._folder.enter(
            Override(student=student, experiment=experiment, points=points, comment=comment, status=status)
        )

    def _late(self, ledger: Ledger, form: Form) -> None:
        """With no days, the platform's word stands again."""
        key, days = form.get("key", ""), "0" if "waive" in form else form.get("days", "").strip()
        if key not in ledger.sources.marked or (days and not (days.isdecimal() and len(days) < 5)):
            raise GraderError("Choose a hand-in, and give the days as a whole number.")
        change = Change(key, Target(), {"days_late": int(days) if days else None})
        self._folder.change([change], f"the days late for {name_of(ledger.entry(key))}")
