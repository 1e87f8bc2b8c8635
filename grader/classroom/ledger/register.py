"""Whose each hand-in is."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import PurePosixPath

from grader.classroom.ledger.addressing import Addresses
from grader.classroom.people.matching import Match, Matcher, clusters
from grader.classroom.people.names import loose_id, several_ids
from grader.classroom.people.roster import Member, Roster
from grader.classroom.records import Marked
from grader.results import Student

NOBODY = "nobody"
"""Under `belongs_to`, this sets work aside."""

Owner = Member | str
"""A student on the class list, or the id of one who is not."""


class Register:
    """`given` holds, by key, the id that a person gave a hand-in under `belongs_to`.

    An export's `gradebook` takes the roster's place as the list of who can be given a mark.
    """

    def __init__(
        self,
        marked: Sequence[Marked],
        roster: Roster | None,
        given: Mapping[str, str],
        gradebook: Roster | None = None,
    ) -> None:
        self.given = given
        self.class_list = gradebook or roster
        self._matcher = Matcher(roster) if roster else None
        self._names = {each.automatic.student.id: each.automatic.student.name for each in marked}
        self.on_roster = _own_copies({each.key: self._match(each) for each in marked})
        self.on_list = self.on_roster
        self._other = other = Matcher(gradebook) if gradebook else None
        if other:
            self.on_list = _own_copies({each.key: self._in_gradebook(each, other) for each in marked})
        self.addresses = Addresses(marked, {each.key: self._aliases(each.key) for each in marked}, given)
        self.owners = {each.key: self._owners(each) for each in marked}
        work_of: dict[Owner, list[str]] = defaultdict(list)
        for key, owners in self.owners.items():
            for owner in owners:
                work_of[owner].append(key)
        self.work_of = dict(work_of)
        self._unlisted: dict[str, list[Owner]] = defaultdict(list)
        for id in (owner for owner in work_of if isinstance(owner, str)):
            self._unlisted[loose_id(id)].append(id)
        linked = clusters([*work_of.values(), *([key] for key in self.owners)])
        self.linked = {key: keys for keys in linked for key in keys}
        """By key, the hand-ins that share a student with it, and so are settled together."""

    def student(self, marked: Marked) -> Student:
        """Whom the work is shown under. An id from the platform or the sheet holds with any roster."""
        student, members = marked.automatic.student, self.on_roster[marked.key].members
        listed = members[0] if len(members) == 1 else None
        if (id := self.given.get(marked.key)) and not self.is_nobodys(marked.key):
            id = listed.id if listed else id
            return Student((listed and listed.name) or self._names.get(id) or student.name, id)
        path = PurePosixPath(marked.hand_in.files[0].entry)
        if listed and self.on_roster[marked.key].senders and student.id == path.stem:
            return Student(listed.name or student.name, listed.id)
        is_squashed = marked.hand_in.platform == "canvas" and student.name == marked.hand_in.name
        if listed and listed.name and (is_squashed or not student.name):
            return replace(student, name=listed.name)
        return student

    def called(self, text: str) -> list[Owner]:
        """The students whom a person may mean by this id or name."""
        found = self._matcher.called(text) if self._matcher else []
        if self._other:
            return [*(self._other.with_ids([member.id for member in found]) or self._other.called(text))]
        return [*found] or self._unlisted.get(loose_id(text), [])

    def is_nobodys(self, key: str) -> bool:
        return self.given.get(key, "").casefold() == NOBODY

    def came_from_another(self, marked: Marked) -> bool:
        """Whether a person gave the work to a student other than the one who sent it to the platform."""
        if marked.key not in self.given:
            return False
        if not self._matcher:
            return self.given[marked.key] != marked.hand_in.id
        # Where the roster does not know the sender, the person has only said who that is.
        sender = self._matcher.match(marked)
        possible = {*sender.members, *sender.candidates}
        return bool(possible) and possible.isdisjoint(self.on_roster[marked.key].members)

    def _match(self, marked: Marked) -> Match:
        if not self._matcher or self.is_nobodys(marked.key):
            return Match()
        return self._matcher.match(marked, self.given.get(marked.key, ""))

    def _in_gradebook(self, marked: Marked, matcher: Matcher) -> Match:
        """The roster may know what the gradebook does not: the members of a group, or any names."""
        if self.is_nobodys(marked.key):
            return Match()
        ids = [member.id for member in self.on_roster[marked.key].members]
        match, listed = matcher.match(marked, self.given.get(marked.key, "")), matcher.with_ids(ids)
        is_group = len(ids) > 1 and len(match.members) <= 1
        is_nameless = not (match.members or match.candidates or any(member.name for member in listed))
        return Match(listed) if listed and (is_group or is_nameless) else match

    def _aliases(self, key: str) -> list[str]:
        members = self.on_roster[key].members
        listed = [id for member in members for id in (member.id, *member.other_ids)]
        return [*listed, self.given[key]] if key in self.given else listed

    def _owners(self, marked: Marked) -> tuple[Owner, ...]:
        if self.is_nobodys(marked.key):
            return ()
        id = self.student(marked).id
        is_listing = not self.class_list and id != PurePosixPath(marked.automatic.file).stem
        return self.on_list[marked.key].members or (is_listing and tuple(several_ids(id))) or (id,)


def _own_copies(matches: dict[str, Match]) -> dict[str, Match]:
    """Where members of a group each sent its workbook, nobody is credited with another's copy as well."""
    sent: dict[frozenset[Member], set[Member]] = defaultdict(set)
    for match in matches.values():
        sent[frozenset(match.members)].update(match.senders)
    return {
        key: replace(match, members=tuple(m for m in match.members if m in match.senders or m not in others))
        if match.senders
        else match
        for key, match in matches.items()
        for others in [sent[frozenset(match.members)]]
    }
