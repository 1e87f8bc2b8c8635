"""gradebook.csv and gradebook.xlsx. Work with no mark has a blank, never a zero."""

from collections.abc import Iterator, Mapping, Sequence

from grader.classroom.ledger.accounts import Mark, mark_from
from grader.classroom.ledger.book import Ledger
from grader.classroom.ledger.entries import Entry
from grader.classroom.overrides import OWN, PAPER
from grader.classroom.publishing.workbooks import Tab, Value, workbook_bytes
from grader.classroom.records import Outcome
from grader.results import Student

NOT_HANDED_IN = "not_handed_in"

_ABOUT = ("student", "name", "status", "score", "out_of", "percent", "automatic_score")
_DETAILS = (
    "late",
    "submitted",
    "attempt",
    "roster_id",
    "file",
    "fingerprint",
    "needs_a_person",
    "passed_over",
    "days_late",
    "late_penalty",
    "after_penalty",
)

Row = dict[str, Value]


def gradebook_rows(ledger: Ledger) -> list[Sequence[Value]]:
    """A row for each hand-in that counts, then for each student with no file or nothing at all.

    A group's hand-in has a row for each member, unless its platform treats the group as one.
    """
    on_paper = [(a, name) for a in ledger.accounts for name, what in a.entered.items() if what == PAPER]
    experiments = list(dict.fromkeys([*ledger.by_experiment(), *(name for _, name in on_paper)]))
    rows = [row for entry in ledger.counted for row in _rows(entry, ledger)]
    for account in ledger.accounts:
        for name, status in account.entered.items():
            if status != OWN:
                marks = {name: account.marks[name]} if status == PAPER else {}
                rows.append(_about(account.student, status) | _marks(marks) | {"file": "" if marks else name})
    rows += [_about(student, NOT_HANDED_IN) for student in ledger.missing]
    headings = (*_ABOUT, *experiments, *_DETAILS)
    return [headings, *([row.get(name) for name in headings] for row in rows)]


def gradebook_workbook(ledger: Ledger) -> bytes:
    tabs = [
        Tab(experiment.replace("_", " ").capitalize(), list(_step_rows(works)))
        for experiment, works in ledger.by_experiment().items()
    ]
    return workbook_bytes([Tab("Gradebook", gradebook_rows(ledger)), *tabs])


def _passed_over(entry: Entry, ledger: Ledger) -> str:
    others = (other for account in ledger.accounts_with(entry.key) for other in account.entries)
    return "; ".join(dict.fromkeys(other.final.file for other in others if other.left_out))


def _rows(entry: Entry, ledger: Ledger) -> Iterator[Row]:
    final, hand_in, accounts = entry.final, entry.hand_in, ledger.accounts_with(entry.key)
    marks = {each.experiment: mark_from(entry, each, ledger.course) for each in final.outcomes}
    found = [outcome.score for outcome in entry.automatic.outcomes if outcome.experiment in marks]
    details: Row = {
        "automatic_score": _rounded(sum(found) if found else None),
        "late": "late" if entry.late else "",
        "days_late": entry.days_late or None,
        "submitted": f"{hand_in.submitted:%Y-%m-%d %H:%M}" if hand_in.submitted else "",
        "attempt": hand_in.attempt,
        "roster_id": "; ".join(member.id for member in entry.members),
        "file": "; ".join(file.name for file in hand_in.files),
        "fingerprint": final.fingerprint and f"#{final.fingerprint}",
        "needs_a_person": " ".join(entry.needs),
        "passed_over": _passed_over(entry, ledger),
    }
    if not any(account.entered for account in accounts) and (len(accounts) < 2 or hand_in.platform):
        yield _about(final.student, final.status) | _marks(marks) | details
        return
    for account in accounts:
        entered = account.entered
        own = {
            n: account.marks[n] if n in entered else m for n, m in marks.items() if entered.get(n, OWN) == OWN
        }
        if own or not marks:
            yield _about(account.student, final.status) | _marks(own) | details


def _about(student: Student, status: str) -> Row:
    return {"student": student.id, "name": student.name, "status": status}


def _marks(marks: Mapping[str, Mark]) -> Row:
    if not marks:
        return {}
    score, out_of = sum(m.score for m in marks.values()), sum(m.out_of for m in marks.values())
    penalty = sum(mark.penalty for mark in marks.values())
    numbers = {name: mark.score for name, mark in marks.items()} | {"score": score, "out_of": out_of}
    numbers |= {"percent": 100 * score / out_of} if out_of else {}
    numbers |= {"late_penalty": penalty, "after_penalty": score - penalty} if penalty else {}
    return {name: _rounded(number) for name, number in numbers.items()}


def _step_rows(works: Sequence[tuple[Entry, Outcome]]) -> Iterator[Sequence[Value]]:
    steps = list(dict.fromkeys(step for _, outcome in works for step in outcome.points))
    yield "student", "name", "score", "out_of", "automatic_score", *steps, "comment"
    for entry, outcome in works:
        automatic = outcome.score if outcome.automatic_score is None else outcome.automatic_score
        numbers = (outcome.score, outcome.out_of, automatic, *map(outcome.points.get, steps))
        yield entry.final.student.id, entry.final.student.name, *map(_rounded, numbers), outcome.comment


def _rounded(number: float | None) -> float | None:
    return None if number is None else round(number, 2)
