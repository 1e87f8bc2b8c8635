"""The reader's questions, each asked once for everybody who shares it, and their answers as pointers."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

from grader.classroom.folder import ResultsFolder
from grader.classroom.ledger.book import Ledger
from grader.classroom.ledger.entries import Entry
from grader.classroom.pointers import load_pointers
from grader.classroom.records import File
from grader.classroom.vault import digest_of
from grader.results import Pointer, Question
from grader.web.review.edits import ConflictError
from grader.web.review.pointing import with_pointers


class Asker(NamedTuple):
    entry: Entry
    file: File
    question: Question


@dataclass(frozen=True)
class Asked:
    id: str
    askers: list[Asker]

    @property
    def keys(self) -> list[str]:
        return list(dict.fromkeys(asker.entry.key for asker in self.askers))

    @property
    def token(self) -> str:
        """Changes with whom an answer would reach."""
        return digest_of(repr([asker.file.digest for asker in self.askers]).encode())[:16]

    def as_asked_of(self, key: str = "") -> Question:
        return next((one for one in self.askers if one.entry.key == key), self.askers[0]).question


def open_questions(ledger: Ledger) -> list[Asked]:
    """Those that have answers to choose from, and that nobody has settled. The most widely shared first."""
    found: dict[str, list[Asker]] = {}
    for entry in ledger.counted:
        for asker in _askers(ledger, entry) if entry.final.problems else ():
            question = asker.question
            about = question.key or (asker.file.digest, question.text)
            id = digest_of(repr((about, [answer.label for answer in question.answers])).encode())[:16]
            found.setdefault(id, []).append(asker)
    return sorted((Asked(*each) for each in found.items()), key=lambda asked: -len(asked.keys))


def answer(folder: ResultsFolder, form: Mapping[str, str]) -> None:
    """Grade again with the answer's pointers: every file that asks, or the one hand-in under `only`."""
    asked = next((one for one in open_questions(folder.ledger) if one.id == form.get("question")), None)
    if not asked or asked.token != form.get("askers"):
        raise ConflictError("That question has changed or has been answered since this page was opened.")
    pointers: dict[File, list[Pointer]] = {}
    for entry, file, question in asked.askers:
        for chosen in question.answers if form.get("only", "") in ("", entry.key) else ():
            if chosen.label == form.get("answer"):
                given = [replace(pointer, question=asked.id) for pointer in chosen.pointers]
                pointers[file] = with_pointers(pointers.get(file) or folder.pointers(file), given)
    if not pointers:
        raise ConflictError("That is not one of the question's answers. Reload the page.")
    folder.point_each(pointers)


def answered(folder: ResultsFolder, question: str) -> dict[File, list[Pointer]]:
    """The files that were given an answer to this question, each with the pointers that it has besides."""
    kept = load_pointers(folder.path) if question else {}
    return {
        file: [pointer for pointer in had if pointer.question != question]
        for marked in folder.ledger.manifest.marked
        for file in marked.hand_in.files
        for had in [kept.get(file.digest, ())]
        if any(pointer.question == question for pointer in had)
    }


def forget(folder: ResultsFolder, form: Mapping[str, str]) -> None:
    folder.point_each(answered(folder, form.get("question", "")))


def _askers(ledger: Ledger, entry: Entry) -> Iterator[Asker]:
    def read() -> list[tuple[str, Question]]:
        works = ledger.sources.automatic(entry.automatic.digest).experiments
        return [(work.id, question) for work in works for question in work.questions if question.answers]

    for experiment, question in ledger.sources.remember(("questions", entry.key), None, read):
        if question.text in entry.final.problems:
            yield Asker(entry, entry.hand_in.files[entry.origins.get(experiment, 0)], question)
