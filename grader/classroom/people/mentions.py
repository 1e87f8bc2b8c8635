"""Finding the roster's students and groups in free text, such as the name of a file or a folder."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from pathlib import PurePosixPath

from grader.classroom.people.names import spellings, squashed, words_of
from grader.classroom.people.roster import Member
from grader.classroom.records import File

_SHORTEST = 3
"""Of an id or a name that counts among other words. The 3 of `lab_3.xlsx` is nobody's roll number."""
_MOST_WORDS = 8
_GROUP_WORDS = ("group", "grp", "g", "team", "bench")

Index = Mapping[str, Sequence[Member]]


class Mentions:
    """`groups` holds each group's members under its squashed name."""

    def __init__(self, members: Sequence[Member], groups: Index) -> None:
        self._people: dict[str, list[Member]] = defaultdict(list)
        for member in members:
            for key in {*map(squashed, (member.id, *member.other_ids)), *spellings(member.name)}:
                if len(key) >= _SHORTEST:
                    self._people[key].append(member)
        self._groups = {word + name: group for name, group in groups.items() for word in _GROUP_WORDS}
        self._groups |= {n: group for n, group in groups.items() if len(n) > 1 and not n.isdecimal()}

    def people_in(self, text: str) -> list[Sequence[Member]]:
        """For each id or name in the text, the students who have it."""
        return list(_found(text, self._people))

    def group_in(self, text: str) -> list[Member]:
        """The members of the one group that the text names."""
        groups = set(map(tuple, _found(text, self._groups)))
        return list(groups.pop()) if len(groups) == 1 else []

    def in_path(self, path: Sequence[str]) -> list[Sequence[Member]]:
        """As `people_in`. A file and its folder that name different students count as one doubtful name."""
        parts = [found for part in path if (found := self.people_in(part))]
        people = [{member for each in found for member in each} for found in parts]
        if all(people[-1] & others for others in people):
            return parts[-1] if parts else []
        return [list(dict.fromkeys(member for found in parts for each in found for member in each))]

    def group_in_path(self, path: Sequence[str]) -> list[Member]:
        return next(filter(None, map(self.group_in, reversed(path))), [])


def path_of(file: File) -> list[str]:
    """The zip that held the file, its folders, and its own name without the suffix."""
    path = PurePosixPath(file.entry)
    zipped_in = re.findall(r"([^/\\]{1,255})\.zip/$", file.source.removesuffix(file.entry), re.IGNORECASE)
    return [*zipped_in, *path.parent.parts, path.stem]


def _found(text: str, index: Index) -> Iterator[Sequence[Member]]:
    """What the index has for runs of the text's words, the longest run first and no word twice."""
    words, start = words_of(text[:300]), 0
    while start < len(words):
        ends = range(min(start + _MOST_WORDS, len(words)), start, -1)
        end = next((end for end in ends if "".join(words[start:end]) in index), None)
        if end:
            yield index["".join(words[start:end])]
        start = end or start + 1
