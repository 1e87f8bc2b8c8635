"""Adding up a student's hand-ins: in a plain folder, each experiment may come in a file of its own."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from statistics import median_low

from grader.classroom.records import Entry, Outcome
from reference.notation import listing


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


@dataclass(frozen=True)
class Usual:
    """What more than half of the class handed in."""

    count: int
    experiments: tuple[str, ...]

    @staticmethod
    def among(students: Iterable[Sequence[Entry]]) -> "Usual":
        done = [[outcome.experiment for _, outcome in works] for own in students if (works := counted(own))]
        takers = Counter(experiment for experiments in done for experiment in experiments)
        common = tuple(experiment for experiment, count in takers.items() if 2 * count > len(done))
        return Usual(median_low(map(len, done)) if done else 0, common)

    def shortfall(self, entries: Sequence[Entry]) -> str:
        """Scaled to the assignment's points, one right experiment of two would otherwise earn them all.

        A student with as many experiments as the rest lacks nothing: groups may take the rigs in rotation.
        """
        done = {outcome.experiment for _, outcome in counted(entries)}
        lacking = [experiment for experiment in self.experiments if experiment not in done]
        if not lacking or not 0 < len(done) < self.count or any(entry.reviewed for entry in entries):
            return ""
        return (
            f"It lacks {listing(lacking)}, which most of the class handed in. Give points for that, even 0, "
            "or mark the hand-in as reviewed to grade it on the rest alone."
        )
