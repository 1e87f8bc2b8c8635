"""Adding up a student's hand-ins: in a plain folder, each experiment may come in a file of its own."""

from collections.abc import Collection, Iterable, Sequence

from grader.classroom.records import Entry, Outcome


def counted(entries: Sequence[Entry]) -> list[tuple[Entry, Outcome]]:
    """The experiments that make up one student's mark. Of two alike, one that a person reviewed stands."""
    chosen: dict[str, tuple[Entry, Outcome]] = {}
    for entry in sorted(entries, key=lambda entry: (entry.reviewed, entry.final.score)):
        chosen |= {outcome.experiment: (entry, outcome) for outcome in entry.final.outcomes}
    return list(chosen.values())


def rivalry(entries: Sequence[Entry]) -> str:
    """What to ask, if one student's hand-ins hold the same experiment and nobody has chosen."""
    for chosen, outcome in counted(entries):
        rivals = [e for e in entries if any(o.experiment == outcome.experiment for o in e.final.outcomes)]
        if len(rivals) > 1 and sum(entry.reviewed for entry in rivals) != 1:
            names = " and ".join(entry.hand_in.files[0].entry for entry in rivals[:3])
            return (
                f"{len(rivals)} hand-ins of {outcome.experiment} seem to be from {chosen.final.student.id}: "
                f"{names}. Mark the one that counts as reviewed, or say whose each is with belongs_to."
            )
    return ""


def usual_count(students: Iterable[Collection[str]]) -> int:
    """How many experiments at least half of the class handed in. Groups may take them in rotation."""
    counts = sorted(len(experiments) for experiments in students if experiments)
    return counts[len(counts) // 2] if counts else 0


def shortfall(entries: Sequence[Entry], usual: int) -> str:
    """Scaled to the assignment's points, one right experiment of two would otherwise earn them all."""
    count = len(counted(entries))
    if not 0 < count < usual or any(entry.reviewed for entry in entries):
        return ""
    return (
        f"It holds {count} of the {usual} experiments that most of the class handed in. "
        "Give points, even 0, for each missing one, or mark it as reviewed to grade it on these alone."
    )
