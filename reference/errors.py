"""What can be wrong with a declaration, or with the readings given to one."""

from collections.abc import Iterable
from difflib import get_close_matches


class DeclarationError(ValueError):
    """A mistake in an experiment file or a rubric."""

    def __init__(self, file: str, line: int | None, reason: str) -> None:
        super().__init__(file, line, reason)
        self.file = file
        self.line = line
        self.reason = reason

    def __str__(self) -> str:
        place = self.file if self.line is None else f"{self.file}, line {self.line}"
        return f"{place}: {self.reason}" if place else self.reason


def unknown(what: str, name: object, known: Iterable[str]) -> str:
    """Say that `name` is not a known `what`, and give the nearest that is."""
    names = list(known)
    if not names:
        return f"there is no {what} '{name}'; there are none to choose from."
    by_lower = {candidate.lower(): candidate for candidate in reversed(names)}
    nearest = get_close_matches(str(name).lower(), by_lower, n=1, cutoff=0.4)
    guess = f" Did you mean '{by_lower[nearest[0]]}'?" if nearest else ""
    return f"there is no {what} '{name}'.{guess} The choices are: {', '.join(names)}."
