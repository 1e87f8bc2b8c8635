"""One handed-in file, opened for a person to look at."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import PurePath

from grader.classroom.folder import ResultsFolder
from grader.classroom.ledger.entries import Entry
from grader.classroom.records import File
from grader.errors import GraderError, UnreadableError
from grader.reading.files import Illustrations, PdfPage, open_book, pictures
from grader.reading.grid import Book
from grader.results import Result, Verdict
from grader.web.review.charts import redrawn
from grader.web.review.sheets import SheetView

_PHOTOS = {".png": "image/png", ".jpg": "image/jpeg", ".jpeg": "image/jpeg", ".webp": "image/webp"}
_MOST_CHARTS = 60
_MOST_CELLS = 60_000


@dataclass(frozen=True)
class Document:
    file: File
    book: Book = field(default_factory=lambda: Book(()))
    illustrations: Illustrations = field(default_factory=Illustrations)
    refusal: str = ""
    """Why its cells cannot be shown."""

    @property
    def photo_type(self) -> str | None:
        """Set if the file is itself a picture, such as of a graph drawn by hand."""
        return _PHOTOS.get(PurePath(self.file.name).suffix.lower()) if self.file.digest else None

    def sheets(self, place: int, verdicts: Mapping[str, Verdict]) -> list[SheetView]:
        comments = self.illustrations.comments
        sheets = [sheet for sheet in self.book.sheets if sheet.cells]
        room = _MOST_CELLS // max(len(sheets), 1)
        return [
            SheetView(place, sheet, verdicts, [c for c in comments if c.sheet == sheet.name], room)
            for sheet in sheets
        ]

    @property
    def pages(self) -> list[int]:
        """Those of a PDF, counted from 0."""
        return [one.number for one in self.illustrations.pictures if isinstance(one, PdfPage)]

    def pictures_on(self, sheet: str) -> list[int]:
        """Their places among the file's pictures."""
        shown = () if self.pages else self.illustrations.pictures
        return [n for n, picture in enumerate(shown) if self._home(picture.sheet) == sheet]

    def pictures_for(self, experiment: str, result: Result) -> list[int]:
        """The places of those that could be its graphs: all but the ones on other experiments' sheets."""
        _, others = result.sheets_of(experiment)
        return [n for n, picture in enumerate(self.illustrations.pictures) if picture.sheet not in others]

    def charts_on(self, sheet: str) -> list[tuple[str, str | None]]:
        """Each one's title and SVG."""
        charts = [
            chart for chart in self.illustrations.charts[:_MOST_CHARTS] if self._home(chart.sheet) == sheet
        ]
        return [(chart.title, redrawn(chart, self.book)) for chart in charts]

    def _home(self, sheet: str) -> str:
        """Empty for a sheet with no cells to show: its graphs come at the end of the file."""
        return sheet if any(each.name == sheet and each.cells for each in self.book.sheets) else ""


def open_document(folder: ResultsFolder, file: File) -> Document:
    """A file that hung or crashed the grader has a refusal, and so is not opened again here."""
    if file.refusal:
        return Document(file, refusal=file.refusal)
    try:
        data = folder.content(file)
    except GraderError as error:
        return Document(file, refusal=str(error))
    try:
        return Document(file, open_book(data, file.name), pictures(data))
    except UnreadableError as error:
        return Document(file, illustrations=pictures(data), refusal=error.reason)


def verdicts_in(place: int, entry: Entry, result: Result) -> dict[str, Verdict]:
    """By address, the verdicts on the cells of the hand-in's file at `place`."""
    works = [work for work in result.experiments if entry.origins.get(work.id, 0) == place]
    return {item.cell: item.verdict for work in works for item in work.items if item.cell}
