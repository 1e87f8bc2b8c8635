"""gradebook.csv and gradebook.xlsx. Work with no mark has a blank, never a zero."""

from collections.abc import Iterator, Sequence

from grader.classroom.ledger.book import Ledger
from grader.classroom.ledger.entries import Entry
from grader.classroom.publishing.workbooks import Tab, Value, workbook_bytes
from grader.classroom.records import Outcome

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
)


def gradebook_rows(ledger: Ledger) -> list[Sequence[Value]]:
    """A row for each hand-in that counts, then one for each student who handed in nothing."""
    experiments = list(ledger.by_experiment())
    rows: list[Sequence[Value]] = [(*_ABOUT, *experiments, *_DETAILS)]
    rows += [(*_row(entry, experiments), _passed_over(entry, ledger)) for entry in ledger.counted]
    blanks = [None] * (len(rows[0]) - 3)
    return rows + [(student.id, student.name, NOT_HANDED_IN, *blanks) for student in ledger.missing]


def gradebook_workbook(ledger: Ledger) -> bytes:
    tabs = [
        Tab(experiment.replace("_", " ").capitalize(), list(_step_rows(works)))
        for experiment, works in ledger.by_experiment().items()
    ]
    return workbook_bytes([Tab("Gradebook", gradebook_rows(ledger)), *tabs])


def _passed_over(entry: Entry, ledger: Ledger) -> str:
    others = (other for account in ledger.accounts_with(entry.key) for other in account.entries)
    return "; ".join(dict.fromkeys(other.final.file for other in others if other.left_out))


def _row(entry: Entry, experiments: Sequence[str]) -> Sequence[Value]:
    final, hand_in = entry.final, entry.hand_in
    scores = {outcome.experiment: outcome.score for outcome in final.outcomes}
    marks = (final.score, final.out_of, final.percent) if final.outcomes else (None, None, None)
    found = [outcome.score for outcome in entry.automatic.outcomes if outcome.experiment in scores]
    automatic = sum(found) if found else None
    return (
        final.student.id,
        final.student.name,
        final.status,
        *map(_rounded, (*marks, automatic, *map(scores.get, experiments))),
        "late" if entry.late else "",
        f"{hand_in.submitted:%Y-%m-%d %H:%M}" if hand_in.submitted else "",
        hand_in.attempt,
        "; ".join(member.id for member in entry.members),
        "; ".join(file.name for file in hand_in.files),
        final.fingerprint and f"#{final.fingerprint}",
        " ".join(entry.needs),
    )


def _step_rows(works: Sequence[tuple[Entry, Outcome]]) -> Iterator[Sequence[Value]]:
    steps = list(dict.fromkeys(step for _, outcome in works for step in outcome.points))
    yield "student", "name", "score", "out_of", "automatic_score", *steps, "comment"
    for entry, outcome in works:
        automatic = outcome.score if outcome.automatic_score is None else outcome.automatic_score
        numbers = (outcome.score, outcome.out_of, automatic, *map(outcome.points.get, steps))
        yield entry.final.student.id, entry.final.student.name, *map(_rounded, numbers), outcome.comment


def _rounded(number: float | None) -> float | None:
    return None if number is None else round(number, 2)
