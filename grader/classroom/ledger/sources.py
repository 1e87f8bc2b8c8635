"""What a ledger is made from, apart from overrides.csv."""

from collections.abc import Callable
from functools import lru_cache
from typing import TypeVar, cast

from grader.classroom.ledger.addressing import Addresses
from grader.classroom.people.roster import Roster
from grader.classroom.records import Manifest
from grader.classroom.vault import Vault
from rubrics import Course

T = TypeVar("T")


class Sources:
    """The ledgers that share these also share what they have worked out.

    So a change to one student's mark costs little more in a large class. benchmarks/review.py measures that.
    """

    def __init__(
        self,
        manifest: Manifest,
        course: Course,
        vault: Vault,
        roster: Roster | None,
        gradebook: Roster | None = None,
    ) -> None:
        self.manifest, self.course, self.vault = manifest, course, vault
        self.roster, self.gradebook = roster, gradebook
        self.marked = {each.key: each for each in manifest.marked}
        self.addresses = Addresses(manifest.marked, {}, {})
        self.automatic = lru_cache(maxsize=8)(vault.result)
        self._remembered: dict[object, tuple[object, object]] = {}

    def remember(self, what: object, basis: object, work_out: Callable[[], T]) -> T:
        """What `work_out` gives, which is called only if `basis` is not the same as last time."""
        found = self._remembered.get(what)
        if not found or found[0] != basis:
            found = self._remembered[what] = basis, work_out()
        return cast(T, found[1])
