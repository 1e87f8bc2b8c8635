"""gradebook.csv and gradebook.xlsx. Work with no mark has a blank, never a zero."""

from collections.abc import Iterator, Sequence

from grader.classroom.publishing.workbooks import Tab, Value, workbook_bytes
from grader.classroom.records import Entry, Manifest, Outcome
from rubrics import Course

NOT_HANDED_IN = "not_handed_in"

_ABOUT = ("student", "name", "status", "score", "out_of", "percent", "automatic_score")
_DETAILS = ("late", "submitted", "attempt", "roster_id", "file", "fingerprint", "needs_a_person")


def gradebook_rows(manifest: Manifest, course: Course) -> list[Sequence[Value]]:
    """A row for each hand-in, then one for each student who handed in nothing."""
    experiments = list(manifest.by_experiment(course.experiments))
    rows: list[Sequence[Value]] = [(*_ABOUT, *experiments, *_DETAILS)]
    rows += [_row(entry, experiments) for entry in manifest.entries]
    blanks = [None] * (len(rows[0]) - 3)
    return rows + [(student.id, student.name, NOT_HANDED_IN, *blanks) for student in manifest.missing]


def gradebook_workbook(manifest: Manifest, course: Course) -> bytes:
    tabs = [
        Tab(experiment.replace("_", " ").capitalize(), list(_step_rows(works)))
        for experiment, works in manifest.by_experiment(course.experiments).items()
    ]
    return workbook_bytes([Tab("Gradebook", gradebook_rows(manifest, course)), *tabs])


def _row(entry: Entry, experiments: Sequence[str]) -> Sequence[Value]:
    final, hand_in = entry.final, entry.hand_in
    scores = {outcome.experiment: outcome.score for outcome in final.outcomes}
    marks = (final.score, final.out_of, final.percent) if final.outcomes else (None, None, None)
    automatic = entry.automatic.score if entry.automatic.outcomes else None
    return (
        final.student.id,
        final.student.name,
        final.status,
        *map(_rounded, (*marks, automatic, *map(scores.get, experiments))),
        "late" if entry.late else "",
        f"{hand_in.submitted:%Y-%m-%d %H:%M}" if hand_in.submitted else "",
        hand_in.attempt,
        "; ".join(entry.roster_ids),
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
