"""What a sheet says of the rig in words: `Fin material: brass`."""

import re
from collections.abc import Iterable

from grader.reading.grid import Position
from grader.reading.layout.page import Page
from grader.reading.naming.matcher import Matcher
from grader.reading.text.labels import Label, tokenise
from grader.reading.text.vocabulary import FILLERS, TITLE_WORDS
from reference.experiment import Option


def stated_options(pages: Iterable[Page], matcher: Matcher) -> dict[str, str]:
    pages = list(pages)
    chosen = {name: _choice(option, pages, matcher) for name, option in matcher.experiment.options.items()}
    return {name: choice for name, choice in chosen.items() if choice}


def _choice(option: Option, pages: list[Page], matcher: Matcher) -> str | None:
    def words(text: str) -> frozenset[str]:
        return frozenset(token.word for token in tokenise(text, matcher.vocabulary)) - FILLERS

    def is_said(choice: str, label: Label) -> bool:
        if is_plain(choice):
            return choices[choice] <= label.words
        return re.split(r"[\s:=]", label.text.strip())[-1].casefold() == choice.casefold()

    def is_plain(choice: str) -> bool:
        """False of `A` and `2`, which are a choice only as the last word after the option's name."""
        return len(choice) > 2 and bool(choices[choice])

    choices = {choice: words(choice) for choice in option.choices}
    own_headings = matcher.rubric.settings.headings.get(option.id, ())
    names = [words(name) for name in (option.label, *option.names, *own_headings)]
    setting = words(matcher.experiment.title) | TITLE_WORDS
    labelled, in_passing = set(), set()
    for page in pages:
        for at, label in page.labels.items():
            said = [choice for choice in choices if is_said(choice, label)]
            if len(said) != 1:
                continue
            if any(name <= near.words for near in _around(page, at) for name in names):
                labelled.add(said[0])
            elif is_plain(said[0]) and (label.words - choices[said[0]] <= setting or _says_made_of(label)):
                in_passing.add(said[0])
    found = labelled or in_passing
    return found.pop() if len(found) == 1 else None


def _around(page: Page, at: Position) -> list[Label]:
    left = [label for (_, label), _ in zip(page.labels_left_of(at), range(3), strict=False)]
    return [page.labels[at], *left, *filter(None, [page.label((at[0] - 1, at[1]))])]


def _says_made_of(label: Label) -> bool:
    return "made" in label.words
