"""The words and symbols that a course's sheets may use."""

import re
from collections.abc import Iterator, Mapping
from difflib import get_close_matches
from pathlib import Path

from reference.loading import read_document
from rubrics import Course

_DATA = read_document(Path(__file__).with_suffix(".yaml")).data

SYNONYMS: Mapping[str, str] = {
    spelling: word for word, others in _DATA["synonyms"].items() for spelling in [word, *others.split()]
}
KINDS = frozenset(_DATA["kinds"].split())
LENGTHS = frozenset(_DATA["lengths"].split())
BODIES = frozenset(_DATA["bodies"].split())
PLACES = frozenset(_DATA["places"].split())
MINOR = frozenset(_DATA["minor"].split())
FILLERS = frozenset(_DATA["fillers"].split())
ASIDES = frozenset(_DATA["asides"].split())
TITLE_WORDS = frozenset(_DATA["titles"].split())
OPPOSITES: Mapping[str, frozenset[str]] = {
    word: frozenset(words.split()) - {word} for words in _DATA["opposites"] for word in words.split()
}
STEMS: Mapping[str, str] = _DATA["stems"]
MEASURED_IN: Mapping[str, str] = _DATA["measured_in"]
GREEK: Mapping[str, str] = _DATA["greek"]
TRIAL_WORDS: list[str] = _DATA["trials"].split()
SETS_ASIDE = re.compile(rf"(?i)(?:\b|(?=n't))(?:{'|'.join(_DATA['sets_aside']).replace('*', '[a-z]*')})\b")
THERMOCOUPLE = ("t", "tc", "ch", "temperature")
"""What stands before a thermocouple's number."""

THEMSELVES = frozenset(_DATA["themselves"].split())
COUNTED = re.compile(r"(?P<name>[^\d()\[\]=]{0,24}?)(?:(?<=.)(?P<number>\d\d?)|(?<!\w)(?P<letter>[A-Z]))")
"""`Std 1`, `S1`, `Face A` or just `A`."""
_WORD = re.compile(r"(?<![^\s(-])[A-Za-z][a-z]{2,}(?![^\s,)-])")
_SHORTEST_ABBREVIATION = 4
_SHORTEST_MISSPELLING = 5


class Vocabulary:
    """The general words, with those of one course's experiments and rubrics."""

    def __init__(self, course: Course) -> None:
        names = set(_names(course))
        titles = {name for one in course.experiments.values() for name in (one.title, *one.names)}
        # Thi and Qmax are symbols; a capital starts a word only in a phrase.
        prose = [name for name in names | titles if name.islower() or " " in name]
        own = {word.lower() for name in prose for word in _WORD.findall(name)}
        general = {*KINDS, *LENGTHS, *BODIES, *MINOR, *FILLERS, *ASIDES, *OPPOSITES}
        self._meanings = {word: word for word in own | general} | dict(SYNONYMS)
        self.symbols = frozenset(re.sub(r"[\W_\d]", "", name).casefold() for name in names)
        self.parts = frozenset(_parts(course, names))
        """What a rig has several of, in lower case: the `face` of `Face A`, and the `r` of `r1`."""
        self._by_initial: dict[str, list[str]] = {}
        for word in sorted(self._meanings):
            if "_" not in word:
                self._by_initial.setdefault(word[0], []).append(word)

    def exactly(self, word: str) -> str | None:
        """The usual form of a word in lower case, or None if it is not known."""
        return self._meanings.get(word)

    def nearest(self, word: str) -> str | None:
        """As `exactly`, allowing for a plural, an abbreviation or a misspelling."""
        if len(word) < _SHORTEST_ABBREVIATION or word in THEMSELVES:
            return None
        if word.endswith("s") and word[:-1] in self._meanings:
            return self._meanings[word[:-1]]
        neighbours = self._by_initial.get(word[0], [])
        completions = {self._meanings[known] for known in neighbours if known.startswith(word)}
        if completions:
            return completions.pop() if len(completions) == 1 else None
        if starts := [known for known in neighbours if len(known) > 6 and word.startswith(known)]:
            return self._meanings[starts[-1]]
        alike = [known for known in neighbours if abs(len(known) - len(word)) <= 2]
        close = get_close_matches(word, alike, 1, 0.82) if len(word) >= _SHORTEST_MISSPELLING else []
        return self._meanings[close[0]] if close else None


def _parts(course: Course, names: set[str]) -> Iterator[str]:
    for found in filter(None, map(COUNTED.fullmatch, names)):
        yield from found["name"].strip(" _").casefold().split()[-1:]
    for experiment in course.experiments.values():
        for constant in experiment.rig.values():
            yield from re.findall(r"\bof each (\w+)", constant.label)
        for group in experiment.groups.values():
            yield from (name.casefold() for name in (group.label, *group.names))


def _names(course: Course) -> Iterator[str]:
    for rubric in course.rubrics.values():
        for quantity in rubric.experiment.declared.values():
            yield from (quantity.label, quantity.symbol, *quantity.names)
        for option in rubric.experiment.options.values():
            yield from (option.label, *option.names, *option.choices)
        for headings in rubric.settings.headings.values():
            yield from headings
