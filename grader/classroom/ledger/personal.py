"""The rows of overrides.csv that are about a student, and not about a hand-in.

They give a paper record, an absence, an exemption, or one member's own mark on a group's work.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace

from grader.classroom.ledger.accounts import OwnMarks, best_of, contenders
from grader.classroom.ledger.applying import apply_decisions
from grader.classroom.ledger.decisions import Decisions, Reading, experiment_id, read_decisions
from grader.classroom.ledger.entries import Entry, row_notices
from grader.classroom.ledger.register import Owner, Register
from grader.classroom.ledger.sources import Sources
from grader.classroom.overrides import ABSENT, EXEMPT, PAPER, Override, Overrides, Row
from grader.classroom.records import Marked
from grader.results import Result, Student
from reference.errors import unknown

ON_PAPER = Result(file="Paper record", student=Student("", ""), status="graded")

_NO_POINTS = Reading((), "there is no file for it, so give the experiment's points")


class Personal:
    def __init__(self, overrides: Overrides, register: Register, sources: Sources) -> None:
        self._overrides, self._register, self._sources = overrides, register, sources
        self.rows: dict[Owner, list[Row]] = defaultdict(list)
        """Each has its experiment's id, or else a fault."""
        self.strays: list[Row] = []
        self.lines: set[int] = set()
        for row in overrides.rows:
            override = row.override
            if not override.status and _names_a_hand_in(override):
                continue
            owners = register.called(override.student)
            if len(owners) == 1 and (override.status or self._is_theirs_alone(override, owners[0])):
                self.rows[owners[0]].append(self._with_experiment(row, owners[0]))
            elif override.status:
                fault = "several students fit" if owners else "nobody on the roster has that id"
                self.strays.append(row._replace(fault=fault))
            else:
                continue
            self.lines.add(row.line)

    def marks(
        self, owner: Owner, entries: Sequence[Entry], followed_by: Callable[[Entry, Decisions], Result]
    ) -> OwnMarks:
        """`followed_by` gives a hand-in's final result with some more decisions laid over it."""
        own, rows, course = OwnMarks(), self.rows.get(owner, []), self._sources.course
        own.notices += row_notices([(row, "", Reading((), row.fault)) for row in rows if row.fault], "")
        for name in dict.fromkeys(row.override.experiment for row in rows if not row.fault):
            about = [row for row in rows if row.override.experiment == name and not row.fault]
            if (status := about[-1].override.status) in (ABSENT, EXEMPT):
                own.excused[name] = status
                continue
            rivals = [] if status == PAPER else contenders(entries).get(name, [])
            entry = best_of(rivals, name)[0] if rivals else None
            before = self._sources.automatic(entry.automatic.digest) if entry else ON_PAPER
            said = read_decisions([(row.override, "") for row in about], before, course)
            after = (
                followed_by(entry, said.decisions)
                if entry
                else apply_decisions(before, said.decisions, course)
            )
            own.works |= {work.id: work for work in after.experiments if work.id == name}
            own.on_paper |= {name} if name in own.works and not entry else set()
            readings = said.readings if name in own.works else [_NO_POINTS] * len(about)
            own.notices += row_notices([(row, "", r) for row, r in zip(about, readings, strict=True)], "")
        return own

    def with_row(self, override: Override) -> Overrides:
        """The file with this row in place of the student's others for its experiment."""
        rows = [row for owner in self._register.called(override.student) for row in self.rows.get(owner, ())]
        lines = [row.line for row in rows if row.override.experiment == override.experiment]
        return self._overrides.rewritten([(override, lines)])

    def _is_theirs_alone(self, override: Override, owner: Owner) -> bool:
        """Whether the student has no file of their own that the row could be about."""
        register, theirs = self._register, self._work_of(owner)
        experiment = experiment_id(override.experiment, self._sources.course)
        if not theirs:
            return not (override.step or register.addresses.meant_by(override))
        holding = [each for each in theirs if experiment in _experiments([each])] or theirs
        # A platform files a group's work under one member's id, which then stands for the whole group.
        return all(len(register.owners[e.key]) > 1 and e.hand_in.id != override.student for e in holding)

    def _with_experiment(self, row: Row, owner: Owner) -> Row:
        course = self._sources.course
        likely = _experiments(self._work_of(owner)) or _experiments(self._sources.manifest.marked)
        name = experiment_id(row.override.experiment, course) or (likely[0] if len(likely) == 1 else "")
        if not name:
            return row._replace(fault=f"name the experiment: {', '.join(likely or course.offered)}")
        if name not in course.experiments:
            return row._replace(fault=unknown("experiment", name, course.offered))
        return row._replace(override=replace(row.override, experiment=name))

    def _work_of(self, owner: Owner) -> list[Marked]:
        return [self._sources.marked[key] for key in self._register.work_of.get(owner, ())]


def _names_a_hand_in(override: Override) -> bool:
    is_late = override.days_late is not None
    return bool(override.file or override.fingerprint or override.reviewed or override.belongs_to or is_late)


def _experiments(work: Sequence[Marked]) -> list[str]:
    return list(dict.fromkeys(outcome.experiment for each in work for outcome in each.automatic.outcomes))
