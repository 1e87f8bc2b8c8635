"""All that one course knows about wording. It is kept from file to file, since a class repeats itself."""

import re
from dataclasses import replace
from functools import lru_cache

from grader.reading.naming.matcher import Matcher
from grader.reading.text.labels import Label, Token, is_known, parse_label, tokenise
from grader.reading.text.vocabulary import FILLERS, TITLE_WORDS, Vocabulary
from rubrics import Course

_MOST_OTHER_WORDS_IN_A_TITLE = 2
_AFTER_A_COURSE = re.compile(r"[^=\d]*\d[^=]*(?::|\s[-–—|]\s)([^=:]+)")
_BEFORE_A_DASH = re.compile(r"(\w+ [^=]+?)\s[-–—]\s[^=]+")


class CourseNames:
    def __init__(self, course: Course) -> None:
        self.course = course
        self.vocabulary = Vocabulary(course)
        self.label = lru_cache(maxsize=20_000)(self._label)
        self.not_offered = lru_cache(maxsize=20_000)(self._not_offered)
        self.matcher = lru_cache(maxsize=None)(self._matcher)
        self.variants = lru_cache(maxsize=None)(self._variants)
        self.namesakes = lru_cache(maxsize=None)(self._namesakes)
        self._claimed = claimed = {
            name: [self._phrase(text) for text in (one.title, *one.names, name)]
            for name, one in course.experiments.items()
        }
        # A name that a course gives to its own variant no longer stands for the original.
        self._names = {
            name: [one for one in phrases if not any(one in claimed[v] for v in course.own_variants(name))]
            or phrases
            for name, phrases in claimed.items()
        }
        self._tags = {
            tag.casefold(): name
            for name, one in course.experiments.items()
            if any(course.experiments[other].tags for other in self.variants(name) if other != name)
            for tag in one.tags
        }
        self._in_library = {
            words: name
            for name, one in reversed(list(course.not_taken.items()))
            for text in (one.title, *one.names, name)
            if len(words := self._words(text)) > 1  # A heat pipe has its `condensation` too.
        }

    def _not_offered(self, text: str) -> str | None:
        """The experiment of the library that `text` is the title of, where the course has not taken it."""
        said = self._words(text)
        if not (found := [words for words in self._in_library if words <= said]):
            return None
        longest, explained = max(found, key=len), set[str]().union(*found)
        for name, phrases in self._names.items():
            for phrase in phrases:
                if (words := set(phrase.split()) - FILLERS) <= said:
                    # `Pin fin` is part of `pin fin in natural convection`. Any exchanger has `counter flow`.
                    is_a_part = (words - TITLE_WORDS or words) <= longest or self.tells_apart(name, phrase)
                    if not is_a_part or longest <= words:
                        return None
                    explained |= words
        if (
            sum(not word.isdecimal() for word in said - explained - TITLE_WORDS)
            <= _MOST_OTHER_WORDS_IN_A_TITLE
        ):
            return self._in_library[longest]
        match = _AFTER_A_COURSE.fullmatch(text) or _BEFORE_A_DASH.fullmatch(text)
        return self.not_offered(match[1]) if match else None

    def _words(self, text: str) -> frozenset[str]:
        return (
            frozenset(token.word for token in tokenise(text, self.vocabulary) if token.word.isalnum())
            - FILLERS
        )

    def _variants(self, experiment: str) -> list[str]:
        """The experiments that only a title can tell from this one, itself among them."""
        return [name for name in self.course.experiments if self._origin(name) == self._origin(experiment)]

    def _namesakes(self, experiment: str) -> list[str]:
        """The unrelated experiments that a student might call by this one's name."""
        return [
            other
            for other, phrases in self._names.items()
            if other not in self.variants(experiment)
            and any(name in phrases[0] for name in self._names[experiment])
        ]

    def tells_apart(self, experiment: str, phrase: str) -> bool:
        """True of `counter flow`. `Fin` is said of every pin fin, and belongs to the heading it is in."""
        origin, family = self._origin(experiment), self.variants(experiment)
        if len(family) == 1:
            return False
        if len(family) == 1 + len(self.course.own_variants(origin)) and phrase in self._claimed[origin]:
            return False
        quantities = self.course.experiments[experiment].declared.values()
        return not any(phrase in self._phrase(quantity.label) for quantity in quantities)

    def _origin(self, experiment: str) -> str:
        parent = self.course.experiments[experiment].extends or experiment
        return experiment if parent == experiment else self._origin(parent)

    def _matcher(self, experiment: str) -> Matcher:
        return Matcher(self.course.rubrics[experiment], self.vocabulary)

    def _phrase(self, text: str) -> str:
        return _spaced(tokenise(text, self.vocabulary))

    def _label(self, text: str) -> Label:
        label = parse_label(text, self.vocabulary)
        if tagged := self._tags.get(text.strip().casefold()):
            return Label(text, experiments=(tagged,), is_title=True, variant=tagged)
        if len(label.words) > 1 and self.not_offered(text):
            return replace(label, is_title=True)
        said = "=".join(map(_spaced, label.sides))
        found = {
            name: max(matches, key=len)
            for name, phrases in self._names.items()
            if (matches := [phrase for phrase in phrases if phrase in said])
        }
        named = tuple(
            name
            for name, phrase in found.items()
            if not any(phrase in p and phrase != p for p in found.values())
        )
        if not named:
            return label
        expected = {word for name in named for phrase in self._names[name] for word in phrase.split()}
        others = [word for word in label.words - expected - TITLE_WORDS if not word.isdecimal()]
        is_tag = self.tells_apart(named[0], found[named[0]])
        is_title = len(others) <= _MOST_OTHER_WORDS_IN_A_TITLE or self._holds_a_title(text, named, is_tag)
        label = replace(label, experiments=named, is_title=is_title)
        if len(named) > 1 or not is_tag:
            return label
        sides = tuple(filter(None, (_without(side, found[named[0]].split()) for side in label.sides)))
        known = bool(others) and is_known(sides, self.vocabulary)
        return replace(label, sides=sides, variant=named[0], is_known=known, is_title=label.is_title)

    def _holds_a_title(self, text: str, named: tuple[str, ...], is_tag: bool) -> bool:
        """True of `CHE 2204 Unit Operations: natural convection` and `Lagged pipe - first heater setting`."""
        # `Parallel flow - hot water inlet` is a heading.
        match = _AFTER_A_COURSE.fullmatch(text) or (None if is_tag else _BEFORE_A_DASH.fullmatch(text))
        part = self.label(match[1]) if match else None
        return part is not None and part.is_title and part.experiments == named


@lru_cache(maxsize=4)
def names_of(course: Course) -> CourseNames:
    return CourseNames(course)


def _spaced(tokens: tuple[Token, ...]) -> str:
    """Each word with a space on both sides, so that one phrase can be looked for in another."""
    return f" {' '.join(token.word for token in tokens)} "


def _without(tokens: tuple[Token, ...], phrase: list[str]) -> tuple[Token, ...]:
    words = [token.word for token in tokens]
    for start in range(len(words)):
        if words[start : start + len(phrase)] == phrase:
            rest = tokens[:start] + tokens[start + len(phrase) :]
            return rest if any(token.word not in FILLERS for token in rest) else ()
    return tokens
