"""Sorting files into hand-ins: a student's latest attempt on a platform, or one file of a plain folder."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import PurePosixPath

from grader.classroom.intake.platforms import IsListed, Label, labels_of, own_name
from grader.classroom.intake.sources import Found, is_debris
from grader.classroom.records import File, HandIn
from grader.classroom.vault import Vault, digest_of

MAX_FILES = 100
"""In one student's attempt."""

_TYPED = "This is text or a link typed into the platform. Hand in the workbook itself."
_DEBRIS = (
    "This is a small file that the computer keeps beside a workbook, and it holds no work. "
    "Close the workbook, and hand in the workbook itself."
)
_DATED = ("blackboard", "brightspace")
"""Their downloads hold every attempt, each under its own name."""
_RESERVED_ON_WINDOWS = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)
_VERSION = re.compile(r"(?P<folder>.+)/Versi[oó]n (?P<number>\d{1,4})/.+", re.IGNORECASE)
"""Teams keeps each attempt in `Name/Assignment/Version 2/`."""
_KEY_BYTES = 80


@dataclass(frozen=True)
class _Attempt:
    label: Label
    files: tuple[File, ...]
    source: int

    @property
    def order(self) -> tuple[datetime, int, int]:
        return self.label.submitted or datetime.min, self.label.serial, self.source


def hand_ins(
    sources: Sequence[Sequence[Found]], vault: Vault, is_listed: IsListed | None = None
) -> list[HandIn]:
    """Every file ends up in exactly one hand-in, as work to grade or as an earlier attempt."""
    plain: list[HandIn] = []
    students: dict[tuple[str, str, str], list[_Attempt]] = defaultdict(list)
    parts = (part for source in sources for part in _labelled(source, vault, is_listed))
    for number, labelled in enumerate(parts):
        plain += _without_a_platform([found.file for found, label in labelled if not label])
        for attempt in _attempts(labelled, number):
            students[attempt.label.platform, attempt.label.assignment, attempt.label.id].append(attempt)
    return _with_distinct_keys(plain + [_latest(attempts) for attempts in students.values()])


def from_earlier_attempt(hand_in: HandIn) -> list[File]:
    """The workbooks that stand in because the latest attempt has none."""
    return [
        file
        for file in hand_in.files
        if hand_in.platform in (*_DATED, None) and file.entry in hand_in.earlier
    ]


def _without_a_platform(files: Sequence[File]) -> Iterator[HandIn]:
    """Each file by itself, except that of numbered versions the latest counts."""
    folders: dict[str, dict[int, list[File]]] = defaultdict(lambda: defaultdict(list))
    for file in files:
        if version := _VERSION.fullmatch(file.entry):
            folders[version["folder"]][int(version["number"])].append(file)
        else:
            yield HandIn(key=_stem(file), files=(file,))
    for folder, versions in folders.items():
        *earlier, latest = (versions[number] for number in sorted(versions))
        workbooks = ([file for file in sent if file.is_spreadsheet] for sent in (latest, *reversed(earlier)))
        standing_in = [file for file in next(filter(None, workbooks), []) if file not in latest]
        yield HandIn(
            key=" ".join(folder.split("/")[-2:]),
            files=_to_grade(standing_in + latest),
            attempt=len(versions),
            earlier=tuple(file.entry for sent in earlier for file in sent),
        )


def _labelled(
    source: Sequence[Found], vault: Vault, is_listed: IsListed | None
) -> Iterator[list[tuple[Found, Label | None]]]:
    """The source with its labels, and then each zip in it that is no one student's."""
    digests = [" ".join(file.digest for file in found.files()) for found in source]
    labels = labels_of([found.file.entry for found in source], digests, is_listed)
    labels = _with_sidecars(source, labels, vault)
    is_brightspace = any(label and label.platform == "brightspace" for label in labels)
    pairs = list(zip(source, labels, strict=True))
    yield [
        (found, label)
        for found, label in pairs
        if label or (found.inside is None and not (is_brightspace and found.file.name == "index.html"))
    ]
    for found, label in pairs:
        if found.inside and not label:
            yield from _labelled(found.inside, vault, is_listed)


def _with_sidecars(source: Sequence[Found], labels: list[Label | None], vault: Vault) -> list[Label | None]:
    """Blackboard's note on each attempt has the student's name, and claims files whose names it mangled."""
    by_attempt: dict[str, Label] = {}
    by_file: dict[str, Label] = {}
    for found, label in zip(source, labels, strict=True):
        if label and label.platform == "blackboard" and label.is_text and found.file.digest:
            text = vault.get(found.file.digest).decode("utf-8-sig", errors="replace")
            # The labels are translated, so go by the shape of the lines.
            who = re.match(r"[^:\n]{1,40}:(.{0,200})\(([^()\n]+)\)\s*$", text, re.MULTILINE)
            if who and f"_{who[2]}_attempt_" in label.attempt:
                label = replace(label, name=who[1].strip(), id=who[2])
            by_attempt[label.attempt] = work = replace(label, is_text=False)
            listed = [name.strip() for name in re.findall(r"^\t[^:\n]+:(.+)$", text, re.MULTILINE)]
            by_file |= dict.fromkeys(listed[1::2], work)
    return [
        replace(by_attempt.get(label.attempt, label), is_text=label.is_text)
        if label
        else by_file.get(found.file.name)
        for found, label in zip(source, labels, strict=True)
    ]


def _attempts(labelled: list[tuple[Found, Label | None]], source: int) -> Iterator[_Attempt]:
    together: dict[tuple[str, str, str], list[tuple[Found, Label]]] = defaultdict(list)
    for found, label in labelled:
        if label:
            together[label.assignment, label.id, label.attempt].append((found, label))
    for parts in together.values():
        newest = max((label for _, label in parts), key=lambda label: label.serial)
        work = _without_debris([found for found, label in parts if not label.is_text], newest)
        typed = [replace(found.file, refusal=_TYPED) for found, label in parts if label.is_text]
        # Blackboard writes its note whether or not anything was typed.
        files = work if work and newest.platform == "blackboard" else work + typed
        yield _Attempt(replace(newest, late=any(label.late for _, label in parts)), tuple(files), source)


def _without_debris(sent: Sequence[Found], label: Label) -> list[File]:
    """A student who sent nothing else has still handed in, and has to be told."""
    work = [found for found in sent if not is_debris(own_name(found.file.entry, label.platform))]
    return [file for found in work for file in found.files()] or [
        replace(found.file, refusal=_DEBRIS) for found in sent
    ]


def _latest(attempts: list[_Attempt]) -> HandIn:
    attempts = sorted(attempts, key=lambda attempt: attempt.order)
    if attempts[0].label.platform in _DATED:  # A second download repeats the attempts of the first.
        attempts = list({attempt.label.attempt: attempt for attempt in attempts}.values())
    *earlier, latest = attempts
    label, files = latest.label, latest.files
    if label.platform in _DATED and not _workbooks(latest):
        # There, a graph or a note that is sent after the workbook is an attempt of its own.
        files = next(filter(None, map(_workbooks, reversed(earlier))), ()) + files
    undated = any(attempt.label.attempt and not attempt.label.submitted for attempt in attempts)
    return HandIn(
        key=f"{label.name}-{label.id}" if label.name else label.id,
        files=_to_grade(files),
        platform=label.platform,
        id=label.id,
        name=label.name,
        late=label.late,
        submitted=label.submitted,
        attempt=len(attempts),
        earlier=tuple(file.entry for attempt in earlier for file in attempt.files),
        order_in_doubt=bool(earlier) and undated,
        other_reading=label.other_reading,
        upload=label.serial,
    )


def _workbooks(attempt: _Attempt) -> tuple[File, ...]:
    return tuple(file for file in attempt.files if file.is_spreadsheet and file.refusal != _DEBRIS)


def _to_grade(files: Sequence[File]) -> tuple[File, ...]:
    """Spreadsheets first. One student's zip of a whole drive must not hold up the class."""
    if len(files) > MAX_FILES:
        return (
            replace(files[0], refusal=f"This is one of {len(files)} files. Hand in {MAX_FILES} at most."),
        )
    return tuple(sorted(files, key=lambda file: not file.is_spreadsheet))


def _stem(file: File) -> str:
    return PurePosixPath(file.name).stem


def _with_distinct_keys(found: list[HandIn]) -> list[HandIn]:
    """Make each key a file name that is safe everywhere, and the same from one run to the next."""
    names = [file_name(hand_in.key) for hand_in in found]
    uses = Counter(name.casefold() for name in names)
    taken: Counter[str] = Counter()
    keyed = []
    for hand_in, name in zip(found, names, strict=True):
        if uses[name.casefold()] > 1:
            name += "-" + digest_of(hand_in.files[0].entry.encode())[:6]
        taken[name.casefold()] += 1
        repeat = taken[name.casefold()]
        keyed.append(replace(hand_in, key=name if repeat == 1 else f"{name}~{repeat}"))
    return keyed


def file_name(text: str) -> str:
    """The text as a name that is safe on every system."""
    kept = "".join(
        letter if unicodedata.category(letter)[0] in "LMN" or letter in "._" else " "
        for letter in unicodedata.normalize("NFC", text)
    )
    name = "-".join(kept.split()).encode()[:_KEY_BYTES].decode(errors="ignore").strip("._-") or "unnamed"
    return f"file-{name}" if _RESERVED_ON_WINDOWS.fullmatch(name) else name
