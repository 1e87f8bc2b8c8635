"""How each learning platform names the files of a download.

Canvas follows lib/content_zipper.rb in instructure/canvas-lms, and Moodle mod/assign/classes/downloader.php.
Blackboard and Brightspace are closed; their patterns are those that public grading scripts rely on.
"""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import datetime

from grader.classroom.records import Platform
from grader.results import Student

IsListed = Callable[[Student], bool]
"""Whether the roster has somebody with this name and this id."""


@dataclass(frozen=True, kw_only=True)
class Label:
    """What a platform wrote into an entry's name."""

    platform: Platform
    id: str
    name: str = ""
    assignment: str = ""
    attempt: str = ""
    """The same for the files that were handed in together."""
    submitted: datetime | None = None
    serial: int = 0
    """Canvas numbers its uploads in order."""
    late: bool = False
    is_text: bool = False
    """Typed into the platform, or written by it: not a file of the student's."""
    other_reading: Student | None = None
    """Whose it may be instead, where the numbers in a Canvas name can be read in two ways."""


_CANVAS = re.compile(
    r"(?:(?P<name>[^\s.]*?)_)??(?:(?P<late>LATE|late)_)?"
    r"(?:anon_(?P<anonymous>[A-Za-z0-9]{5})|(?P<id>[1-9]\d{0,19}))_"
    r"(?:(?P<serial>[1-9]\d{0,19})_(?P<file>.+)|(?:text|link)\.html)"
)
# A group's name may itself end in a number. Where three numbers follow, a short first one is that.
# It never reaches past Canvas's own two numbers: `lab_3_220104_2026_final.xlsx` is a student's file name.
_CANVAS_GROUP = re.compile(
    r"(?!(?:LATE_)?anon_)(?P<name>(?:(?!_\d+_\d{3,}_)[^\s.])*?_\d{1,2})_(?:(?P<late>LATE|late)_)?(?P<anonymous>)"
    r"(?P<id>[1-9]\d{2,19})_(?P<serial>[1-9]\d{2,19})_(?P<file>.+)"
)
_MOODLE = re.compile(r"(?:^|/)(?P<name>[^/_]*)_(?P<id>\d*)_?assignsubmission_(?P<plugin>[a-z]+)(?:[_/]|$)")
_BLACKBOARD = re.compile(
    r"(?P<before>.+_.+?)_attempt_(?P<when>\d{4}(?:-\d\d){5})(?:(?P<sidecar>\.txt)|_(?P<file>.+))"
)
_BRIGHTSPACE = re.compile(
    r"(?:^|/)(?P<id>\d+)-(?P<assignment>\d+) - (?P<name>[^/]+?) - "
    r"(?P<when>(?=(?:(?! - )[^/])*\d{4})[^/]+?)(?:/| - )"
)
_LONGEST_ENTRY = 600
"""Longer names come from no platform, and would be slow to match."""
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")


def labels_of(
    entries: Sequence[str], digests: Sequence[str] = (), is_listed: IsListed | None = None
) -> list[Label | None]:
    """The label of each entry of one folder or zip; None where the name follows no platform.

    `digests` tells which entries have the same content.
    """
    entries = [entry if len(entry) <= _LONGEST_ENTRY else "" for entry in entries]
    labels = [_moodle(entry) or _brightspace(entry) for entry in entries]
    names = [entry.rpartition("/")[2] for entry in entries]
    if not any(labels):
        labels = _blackboard(names)
    return labels if any(labels) else _canvas(names, digests or names, is_listed)


def brightspace_folder(entry: str) -> str:
    """The name of the attempt's folder, even if the download was flat."""
    match = _BRIGHTSPACE.search(entry)
    return match[0].strip("/").removesuffix(" - ") if match else entry


def own_name(entry: str, platform: Platform) -> str:
    """What the student called the file, without all that the platform put before it."""
    name = entry.rpartition("/")[2]
    if platform in ("canvas", "blackboard"):
        matches = _canvas_matches(name) if platform == "canvas" else [_BLACKBOARD.fullmatch(name)]
        return next((match["file"] for match in matches if match and match["file"]), name)
    prefix = (_MOODLE if platform == "moodle" else _BRIGHTSPACE).search(name)
    return name[prefix.end() :] if prefix else name


def is_canvas_reupload(earlier: str, later: str) -> bool:
    """Canvas calls a second `lab.xlsx` from one student `lab-1.xlsx`."""
    return any(
        old["file"] in (new["file"], re.sub(r"-\d+(\.\w+)$", r"\1", new["file"]))
        for old in _canvas_matches(earlier)
        for new in _canvas_matches(later)
        if old["file"] and new["file"] and old["id"] == new["id"] and int(old["serial"]) < int(new["serial"])
    )


def _canvas(names: Sequence[str], digests: Sequence[str], is_listed: IsListed | None) -> list[Label | None]:
    """Canvas's pattern is weak (`lab_3_1001_data.xlsx` fits it), so the download must fit as a whole."""
    readings = [list(dict.fromkeys(filter(None, map(_canvas_label, _canvas_matches(n))))) for n in names]
    certain = {_student(found[0]) for found in readings if len(found) == 1}
    labels = [_likeliest(found, certain, is_listed) if found else None for found in readings]
    found = [label for label in labels if label]
    # The members of a group share one upload, and so its number. Different files never do.
    uploads = {
        (each.serial, digest) for each, digest in zip(labels, digests, strict=True) if each and each.serial
    }
    is_numbered = len({serial for serial, _ in uploads}) == len(uploads)
    is_late = any(label.late for label in found)
    fits = 2 * len(found) > len(names) and (is_late or (is_numbered and _is_canvas_like(found)))
    return labels if fits else [None] * len(names)


def _likeliest(readings: Sequence[Label], certain: set[Student], is_listed: IsListed | None) -> Label:
    """`name_42_345_220104_lab.xlsx` is from user 42, or from user 345 for a group called `name_42`.

    The roster decides, or else another file of the download that can be read in only one way.
    """
    listed = [label for label in readings if is_listed and is_listed(_student(label))]
    best = (listed or [label for label in readings if _student(label) in certain] or readings)[0]
    return replace(best, other_reading=next((_student(each) for each in readings if each != best), None))


def _student(label: Label) -> Student:
    return Student(label.name, label.id)


def _is_canvas_like(labels: Sequence[Label]) -> bool:
    people = set(map(_student, labels))
    if len({person.id for person in people}) < len(people):
        return False
    if len({person.name for person in people}) > 1 or not labels[0].name:
        return True
    # One name throughout is a class's common prefix, unless it is one or two students with Canvas's numbers.
    is_few = len(labels) <= (4 if len(people) == 1 else 2)
    return is_few and all(
        label.other_reading or (len(label.id) >= 3 and not 0 < label.serial < 1000) for label in labels
    )


def _canvas_matches(name: str) -> list[re.Match[str]]:
    return [match for pattern in (_CANVAS_GROUP, _CANVAS) if (match := pattern.fullmatch(name))]


def _canvas_label(match: re.Match[str]) -> Label | None:
    person = match["name"] or ""
    if not match["anonymous"] and (not person or person != person.lower()):
        return None
    return Label(
        platform="canvas",
        id=f"anon_{match['anonymous']}" if match["anonymous"] else match["id"],
        name=person,
        serial=int(match["serial"] or 0),
        late=bool(match["late"]),
        is_text=not match["file"],
    )


def _moodle(entry: str) -> Label | None:
    if not (match := _MOODLE.search(entry)):
        return None
    name = match["name"]
    return Label(platform="moodle", id=match["id"] or name, name=name, is_text=match["plugin"] != "file")


def _blackboard(names: Sequence[str]) -> list[Label | None]:
    matches = [_BLACKBOARD.fullmatch(name) for name in names]
    assignment = _shared_start({match["before"] for match in matches if match})
    return [_blackboard_label(match, assignment) if match else None for match in matches]


def _blackboard_label(match: re.Match[str], assignment: str) -> Label:
    before = match["before"]
    submitted = None
    with suppress(ValueError):
        submitted = datetime.strptime(match["when"], "%Y-%m-%d-%H-%M-%S")
    return Label(
        platform="blackboard",
        id=before.removeprefix(assignment) if assignment else before.rpartition("_")[2],
        attempt=f"{before}_attempt_{match['when']}",
        submitted=submitted,
        is_text=bool(match["sidecar"]),
    )


def _shared_start(names: set[str]) -> str:
    """The assignment's part of `<assignment>_<username>`, with its underscore. Either may hold more."""
    if len(names) < 2:
        return ""
    first, last = min(names), max(names)
    ends = [place + 1 for place, letter in enumerate(first) if letter == "_"]
    return max((first[:end] for end in ends if last.startswith(first[:end])), key=len, default="")


def _brightspace(entry: str) -> Label | None:
    if not (match := _BRIGHTSPACE.search(entry)):
        return None
    return Label(
        platform="brightspace",
        id=match["id"],
        name=match["name"],
        assignment=match["assignment"],
        attempt=match["when"],
        submitted=_brightspace_time(match["when"]),
    )


def _brightspace_time(text: str) -> datetime | None:
    """`Jan 2, 2000 304 PM` or `2 January, 2000 15:04`: the colon is usually dropped."""
    match = re.fullmatch(
        r"(?:(?P<day>\d\d?) )?(?P<month>[a-z]{3})[a-z]*\.?,?(?: (?P<day_after>\d\d?),?)? (?P<year>\d{4}),? "
        r"(?P<hour>\d\d?)[:_.]?(?P<minute>\d\d)\s*(?:(?P<half>[ap])\.?m\.?)?",
        text.strip().lower(),
    )
    if not match:
        return None
    hour = int(match["hour"])
    if match["half"]:
        hour = hour % 12 + (12 if match["half"] == "p" else 0)
    try:
        month, day = _MONTHS.index(match["month"]) + 1, int(match["day"] or match["day_after"] or 0)
        return datetime(int(match["year"]), month, day, hour, int(match["minute"]))
    except ValueError:
        return None
