"""What can go wrong with a user's files, in words that the user can act on."""


class GraderError(Exception):
    """A call that cannot be carried out. The message says why, and what to do next."""


class UnreadableError(GraderError):
    """A submission that cannot be graded at all."""

    def __init__(self, file: str, reason: str) -> None:
        super().__init__(file, reason)
        self.file = file
        self.reason = reason

    def __str__(self) -> str:
        return f"{self.file}: {self.reason}"


def own_fault(error: Exception) -> str:
    """The reason to show beside a file on which the grader itself has failed."""
    return f"The grader failed on this file ({type(error).__name__}: {error}). Please report it."
