"""Which student on the roster a hand-in belongs to. Between two who fit, it asks."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import chain
from pathlib import PurePosixPath

from grader.classroom.people.mentions import Mentions, path_of
from grader.classroom.people.names import agree, loose_id, several_ids, spellings, squashed, words_of
from grader.classroom.people.roster import Member, Roster
from grader.classroom.records import Marked, known_as
from grader.results import Student

_NO_GROUP = ("", "defaultgroup", "nogroup", "none", "na")


@dataclass(frozen=True)
class Match:
    members: tuple[Member, ...] = ()
    """One student, or a whole group."""
    candidates: tuple[Member, ...] = ()
    """Students between whom a person must choose."""
    doubt: str = ""
    is_hopeless: bool = False
    """Nobody in this download can be found in this list, so the cure is another file."""
    senders: tuple[Member, ...] = ()
    """Those whom the name of a plain file, or of its folder, points to."""


class Matcher:
    def __init__(self, roster: Roster) -> None:
        self._roster = roster
        self._by_main_id: dict[str, list[Member]] = defaultdict(list)
        self._by_id: dict[str, list[Member]] = defaultdict(list)
        self._by_loose_id: dict[str, list[Member]] = defaultdict(list)
        self._by_name: dict[str, list[Member]] = defaultdict(list)
        self._by_group: dict[str, list[Member]] = defaultdict(list)
        self._by_team: dict[str, list[Member]] = defaultdict(list)
        for member in roster.members:
            ids = (member.id, *member.other_ids)
            for index, keys in (
                (self._by_main_id, {member.id}),
                (self._by_id, {id.casefold() for id in ids}),
                (self._by_loose_id, {loose_id(id) for id in ids}),
                (self._by_name, spellings(member.name)),
                (self._by_group, {squashed(member.group)} - set(_NO_GROUP)),
                (self._by_team, set(map(squashed, member.possible_teams))),
            ):
                for key in keys - {""}:
                    index[key].append(member)
        self._mentions = Mentions(roster.members, self._by_group)

    def match(self, entry: Marked, belongs_to: str = "") -> Match:
        """`belongs_to` is the id that a person has given the work."""
        hand_in = entry.hand_in
        if belongs_to:
            found = self._with_id(belongs_to)
            if len(team := self._team(belongs_to)) > 1 and not found:
                return Match(tuple(team))
        elif not hand_in.platform:
            return self._in_a_folder(entry)
        elif group := self._group_of(entry):
            return Match(tuple(group))
        else:
            found = self._on_platform(entry)
        return self._one_of(found, entry, belongs_to)

    def called(self, text: str) -> list[Member]:
        """Those who have this id, or else this name."""
        return self._with_id(text) or self._named(text)

    def has(self, student: Student) -> bool:
        """Whether somebody on the list has both this id and this name."""
        return any(agree(student.name, member.name) for member in self._with_id(student.id))

    def with_ids(self, ids: Sequence[str]) -> tuple[Member, ...]:
        """The students that another list of the same class calls by these ids."""
        return tuple(found[0] for id in ids if len(found := self._with_id(id)) == 1)

    def benches(self) -> dict[str, int]:
        """By roster id, a number that lab partners share."""
        links = [[member.id for member in group] for group in self._by_group.values()]
        for member in self._roster.members:
            for partner in member.partners:
                found = self._with_id(partner) or self._named(partner)
                links += [[member.id, found[0].id]] if len(found) == 1 else []
        return {id: number for number, bench in enumerate(clusters(links)) for id in bench}

    def _unmatchable(self, entry: Marked) -> str:
        """What to do when nobody in such a download could be found in this list."""
        hand_in, name = entry.hand_in, self._roster.table.name
        if hand_in.platform == "canvas" and hand_in.id.startswith("anon_"):
            return (
                f"The download is anonymous, so it cannot be matched with {name}. Grade it without --roster "
                "to export the feedback. For the marks, post the assignment in Canvas and download it again."
            )
        if hand_in.platform == "brightspace" and not self._by_name:
            return (
                f"Brightspace's downloads can only be matched by name, and {name} has no names. "
                "Export the gradebook again, with Last Name and First Name ticked."
            )
        return ""

    def _group_of(self, entry: Marked) -> list[Member]:
        hand_in = entry.hand_in
        name = hand_in.name or hand_in.id
        if self._named(name):
            return []
        is_team = hand_in.platform == "moodle" and hand_in.id.isdecimal() and not self._is_anonymous(entry)
        return self._by_group.get(squashed(name)) or (
            self._by_team.get(squashed(name), []) if is_team else []
        )

    def _is_anonymous(self, entry: Marked) -> bool:
        """Moodle then calls everybody `Participant`, as the first column of its worksheet does."""
        listed = self._by_main_id.get(entry.hand_in.id, ())
        called = (self._roster.table.cell(member.row, 0) for member in listed if member.is_participant)
        return any(squashed(text) == squashed(entry.hand_in.name + entry.hand_in.id) for text in called)

    def _on_platform(self, entry: Marked) -> list[Member]:
        hand_in = entry.hand_in
        if hand_in.platform == "blackboard" and (found := self._with_id(hand_in.id)):
            return found
        if (other := hand_in.other_reading) and not self.has(Student(hand_in.name, hand_in.id)):
            if self.has(other):
                return self._with_id(other.id)
            if squashed(other.name) in spellings(entry.sheet_student.name):
                return []  # The sheet bears out a student who is not on this list.
        if hand_in.platform == self._roster.platform != "brightspace":
            found = self._by_main_id.get(hand_in.id, [])
            # A Moodle team's folder has the group's number, which may well be some student's number too.
            is_sure = hand_in.platform == "canvas" or self._is_anonymous(entry)
            return [m for m in found if is_sure or not m.name or agree(hand_in.name, m.name)]
        # The platform's number may not be the kind that this list has, so the name must bear it out.
        # Brightspace's is internal, and is on no list.
        numbered = [] if hand_in.platform == "brightspace" else self._with_id(hand_in.id)
        return (
            [member for member in numbered if not member.name or agree(hand_in.name, member.name)]
            or self._named(hand_in.name)
            or [m for m in self._with_id(entry.sheet_student.id) if agree(hand_in.name, m.name)]
        )

    def _one_of(self, found: Sequence[Member], entry: Marked, belongs_to: str = "") -> Match:
        if len(found) == 1:
            return Match(tuple(found))
        if not found and not belongs_to and (advice := self._unmatchable(entry)):
            return Match(doubt=advice, is_hopeless=True)
        if not found:
            return Match(doubt=f"{belongs_to or 'This student'} is not in {self._roster.table.name}.")
        choice = " or ".join(f"{member.name} ({member.id})" for member in found)
        written = [member.id for member in self._with_id(entry.sheet_student.id) if member in found]
        clue = f" The id on the sheet points to {written[0]}." if len(written) == 1 else ""
        return Match(candidates=tuple(found), doubt=f"Is this the work of {choice}?{clue}")

    def _in_a_folder(self, entry: Marked) -> Match:
        """The sheet and the file's name each say whose the work is. Where they differ, it asks."""
        files, written = entry.hand_in.files, entry.sheet_student
        if any(written.id == PurePosixPath(file.name).stem for file in files):  # The sheet has no id.
            written = Student(written.name, "")
        path = path_of(files[0]) if files else []
        named = self._mentions.in_path(path)
        # A group's folder may hold a file from each member, so it counts only if the sheet names nobody.
        group = self._mentions.group_in_path(path[-1:] if written.name or written.id else path)
        if team := self._team_on_sheet(written):
            if team.doubt or all(set(each) & set(team.members) for each in named):
                return replace(team, senders=tuple(m for m in team.members if any(m in e for e in named)))
            return self._one_of(list(dict.fromkeys(chain(*named, team.members))), entry)
        on_sheet = self._on_sheet(written)
        if words_of(written.name)[:1] == ["group"]:  # One that the roster lacks says nothing of whose it is.
            written = Student("", written.id)
        # The sheet chooses between namesakes, and the file's name between the sheet's namesakes.
        named = [[member for member in each if member in on_sheet] or each for each in named]
        in_name = list(dict.fromkeys(chain(*named))) or group
        if not in_name:
            return self._one_of(on_sheet or self._on_sheet(entry.sheet_student), entry)
        is_a_name = on_sheet == self._named(written.name)
        others = [member for member in on_sheet if member not in in_name]
        if any(len(each) > 1 for each in named) or (others and not (is_a_name and others != on_sheet)):
            return self._one_of(in_name + others, entry)
        if (
            not on_sheet
            and (written.name or written.id)
            and not any(agree(written.name, m.name) for m in in_name)
        ):
            choice = " and ".join(known_as(Student(member.name, member.id)) for member in in_name)
            doubt = f"The file is named for {choice}, but the sheet says {known_as(written)}. Whose is it?"
            return Match(candidates=tuple(in_name), doubt=doubt)
        return Match(tuple(in_name), senders=tuple(in_name))

    def _team_on_sheet(self, written: Student) -> Match | None:
        """The students of a sheet that gives several ids or names, or a group's name."""
        if self._with_id(written.id):
            return None
        if ids := several_ids(written.id):
            found = tuple(dict.fromkeys(self.with_ids(ids)))
            if strangers := [id for id in ids if not self.with_ids([id])]:
                doubt = f"{strangers[0]}, whom the sheet lists, is not in {self._roster.table.name}."
                return Match(candidates=found, doubt=doubt)
            return Match(found)
        named = self._mentions.people_in(written.name)
        if len(named) > 1 and all(len(each) == 1 for each in named):
            return Match(tuple(chain(*named)))
        group = [] if named else self._mentions.group_in(f"{written.name} {written.id}")
        return Match(tuple(group)) if group else None

    def _team(self, text: str) -> Sequence[Member]:
        """The students that a person means by several ids, or by a group's name."""
        ids = several_ids(text)
        found = self.with_ids(ids)
        return found if ids and len(found) == len(ids) else self._mentions.group_in(text)

    def _on_sheet(self, student: Student) -> list[Member]:
        numbered = self._with_id(student.id)
        named = self._named(student.name) or ([] if numbered else self._named(student.id))
        if both := [member for member in numbered if member in named]:
            return both
        return numbered + named

    def _with_id(self, id: str) -> list[Member]:
        id = id.removeprefix("#")
        return (
            self._by_main_id.get(id)
            or self._by_id.get(id.casefold())
            or self._by_loose_id.get(loose_id(id), [])
        )

    def _named(self, name: str) -> list[Member]:
        return self._by_name.get(squashed(name), [])


def is_for_a_group(entry: Marked, member: Member) -> bool:
    """Canvas names a group's files after the group, with the number of just one of its members."""
    hand_in = entry.hand_in
    is_theirs = hand_in.platform == "canvas" and hand_in.id == member.id
    return is_theirs and bool(member.name) and not agree(hand_in.name, member.name)


def clusters(links: Sequence[Sequence[str]]) -> list[list[str]]:
    """The sets that result when all that is in one link belongs together."""
    cluster_of: dict[str, list[str]] = {}
    for link in links:
        for name in link:
            ours, theirs = cluster_of.setdefault(link[0], [link[0]]), cluster_of.setdefault(name, [name])
            if ours is not theirs:
                small, large = sorted((ours, theirs), key=len)
                large += small
                cluster_of |= dict.fromkeys(small, large)
    return sorted(sorted(cluster) for cluster in {id(c): c for c in cluster_of.values()}.values())
