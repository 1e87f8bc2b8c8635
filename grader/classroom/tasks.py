"""What a worker process does with a hand-in. It writes nothing, so it may be killed at any moment."""

from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path

from grader.classroom.intake.forms import Shares, shares_of
from grader.classroom.joining import join, named_by_platform
from grader.classroom.records import File, HandIn, Marked
from grader.classroom.similarity.readings import readings_of
from grader.classroom.summarising import summarise
from grader.classroom.vault import Vault, digest_of
from grader.errors import UnreadableError
from grader.results import Pointer, Result
from reference.errors import DeclarationError
from rubrics import Course, load_course


@dataclass(frozen=True)
class Setting:
    """What all the tasks of one run share."""

    vault: Vault
    rubrics: Path | None
    experiment: str | None = None


@lru_cache(maxsize=1)
def course_in(rubrics: Path | None) -> Course:
    """Loaded once in each worker."""
    return load_course(rubrics)


def prepare(rubrics: Path | None) -> None:
    import grader.marking.files  # noqa: F401

    with suppress(DeclarationError):  # The caller loads the course too, and says what is wrong with it.
        course_in(rubrics)


def mark_hand_in(
    setting: Setting, hand_in: HandIn, pointers: Mapping[str, Sequence[Pointer]]
) -> tuple[Marked, list[bytes]]:
    """The marks, and what their digests stand for, to be put in the vault."""
    results = [mark_one(setting, file, pointers.get(file.digest, ())) for file in hand_in.files]
    joined = join(hand_in, results)
    written = joined.result.student
    result = replace(joined.result, student=named_by_platform(hand_in, written))
    summary, line = summarise(result, course_in(setting.rubrics))
    readings = readings_of(result)
    shares, contents = _shares(setting, hand_in, result)
    marked = Marked(
        hand_in=hand_in,
        automatic=summary,
        readings=digest_of(readings),
        sheet_student=written,
        asides=joined.asides,
        origins=joined.origins,
        shares=shares,
    )
    return marked, [line, readings, *contents]


def _shares(setting: Setting, hand_in: HandIn, result: Result) -> tuple[Shares, list[bytes]]:
    """A file with several students' rows is never plainly graded, so no other is opened again."""
    from grader.reading.files import open_book

    file, *others = hand_in.files
    if result.status != "graded" and file.is_spreadsheet and not (hand_in.platform or others or file.refusal):
        with suppress(UnreadableError):
            return shares_of(open_book(setting.vault.get(file.digest), file.name), file)
    return (), []


def mark_one(setting: Setting, file: File, pointers: Sequence[Pointer]) -> Result:
    from grader.marking.files import mark_file, unreadable

    if file.refusal:
        return replace(unreadable(file.name, file.refusal), fingerprint=file.digest[:16])
    data = setting.vault.get(file.digest)
    return mark_file(data, file.name, course_in(setting.rubrics), setting.experiment, pointers)


def render(setting: Setting, digest: str, *, pdf: bool = False) -> bytes:
    """The report on the result with this digest."""
    from grader import reports

    result, course = setting.vault.result(digest), course_in(setting.rubrics)
    return reports.render_pdf(result, course) if pdf else reports.render_html(result, course).encode()


def annotate(setting: Setting, digest: str, file: File, experiments: Collection[str]) -> tuple[bytes, str]:
    """One of a student's files marked up, and its suffix. `experiments` are those that came from it."""
    from grader import reports

    result = setting.vault.result(digest)
    works = tuple(work for work in result.experiments if work.id in experiments)
    marked = reports.annotate(setting.vault.get(file.digest), replace(result, experiments=works))
    return marked.content, marked.suffix
