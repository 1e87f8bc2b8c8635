"""Finding the files in folders and zips. Each is copied to the vault; no entry's name becomes a path."""

import io
import os
import stat
import zipfile
from collections.abc import Callable, Collection, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from operator import itemgetter
from pathlib import Path, PurePosixPath
from typing import IO

from grader.classroom.intake.platforms import labels_of
from grader.classroom.records import VAULT, File
from grader.classroom.vault import Vault
from grader.errors import GraderError
from grader.reading.files.limits import FILE_BYTES

MAX_ZIP_ENTRIES = 20_000
MAX_UNPACKED_BYTES = 4_000_000_000
MAX_ZIP_DEPTH = 3
"""A download inside a zip, holding a student's own zip."""
MAX_INFLATION = 200
"""Workbooks hardly shrink in a zip and text about tenfold; a zip bomb a thousandfold."""

_DEBRIS = {"__macosx", ".ds_store", "thumbs.db", "desktop.ini", "icon\r", ".ipynb_checkpoints"}
_DEBRIS_STARTS = ("~$", ".~lock.", "._", ".git")
_WORKBOOK_PARTS = {"[Content_Types].xml", "mimetype", "Index/Document.iwa"}
_UTF8_NAME = 0x800
_ENCRYPTED = 0x1


@dataclass(frozen=True)
class Found:
    """A file, or a zip with what it holds."""

    file: File
    inside: "tuple[Found, ...] | None" = None

    def files(self) -> Iterator[File]:
        """The file itself, or all that the zip holds, each under the zip's entry."""
        if self.inside is None:
            yield self.file
        for found in self.inside or ():
            yield from (replace(file, entry=self.file.entry) for file in found.files())


class Finder:
    """Reads the inputs of one run. `skipped` holds resolved paths that are not students' work."""

    def __init__(self, vault: Vault, skipped: Collection[Path] = ()) -> None:
        self._vault = vault
        self._skipped = skipped
        self._seen: set[Path] = set()
        self._bytes_left = self._entries_left = 0

    def in_paths(self, paths: Collection[Path]) -> list[list[Found]]:
        """One list for each folder, and one for the files that were named. No file is taken twice."""
        named = [(path, path.name) for path in paths if not path.is_dir()]
        sources = [sorted(self._walk(path), key=itemgetter(1)) for path in paths if path.is_dir()] + [named]
        return [
            [
                self._on_disk(path, entry)
                for path, entry in sorted(source, key=_zips_by_age)
                if self._is_new_work(path)
            ]
            for source in sources
        ]

    def _walk(self, root: Path) -> Iterator[tuple[Path, str]]:
        def refuse(error: OSError) -> None:
            raise GraderError(f"The folder {error.filename} cannot be opened: {error.strerror}.")

        for parent, folders, names in os.walk(root, onerror=refuse, followlinks=True):
            here = Path(parent)
            self._seen.add(here.resolve())
            wanted = [name for name in sorted(folders) if self._is_new_work(here / name)]
            folders[:] = [name for name in wanted if not _holds_results(here / name)]
            yield from ((here / name, (here / name).relative_to(root).as_posix()) for name in names)

    def _is_new_work(self, path: Path) -> bool:
        real = Path(os.path.realpath(path))
        if is_debris(path.name) or real in self._skipped or real in self._seen:
            return False
        self._seen.add(real)
        return True

    def _on_disk(self, path: Path, entry: str) -> Found:
        file = File(name=_printable(path.name), entry=_printable(entry), source=_printable(str(path)))
        self._bytes_left, self._entries_left = MAX_UNPACKED_BYTES, MAX_ZIP_ENTRIES
        try:
            if not stat.S_ISREG(path.stat().st_mode):
                return _refused(file, "This is not an ordinary file.")
            with path.open("rb") as stream:
                self._bytes_left = min(self._bytes_left, _allowance(path.stat().st_size))
                return self._as_zip(file, stream, depth=1) or self._kept(file, lambda: _start_of(stream))
        except OSError as error:
            return _refused(file, f"The file cannot be opened: {error.strerror}.")

    def _kept(self, file: File, read: Callable[[], bytes]) -> Found:
        data = read()
        if len(data) > FILE_BYTES:
            return _refused(file, _too_large())
        return Found(replace(file, digest=self._vault.put(data)))

    def _as_zip(self, file: File, stream: IO[bytes], depth: int) -> Found | None:
        """None unless it is named as a zip and is not a workbook under that name."""
        if not file.name.lower().endswith(".zip"):
            return None
        try:
            archive = zipfile.ZipFile(stream)
        except (zipfile.BadZipFile, NotImplementedError, ValueError, OSError):
            return _refused(file, "The zip is damaged or incomplete. Download it again.")
        if _WORKBOOK_PARTS & set(archive.namelist()):
            return None
        entries = [(info, _entry_name(info)) for info in archive.infolist()]
        entries = [(info, name) for info, name in entries if _holds_work(name)]
        if reason := self._beyond_limits([info for info, _ in entries], depth):
            return _refused(file, reason)
        inside = [self._in_zip(archive, info, name, file.source, depth) for info, name in entries]
        return Found(file, tuple(sorted(inside, key=lambda found: found.file.entry)))

    def _beyond_limits(self, entries: list[zipfile.ZipInfo], depth: int) -> str:
        # An entry that is too large is refused alone, unread. zipfile never gives more than the stated size.
        size = sum(info.file_size for info in entries if info.file_size <= FILE_BYTES)
        if not entries:
            return "The zip holds no files."
        if depth > MAX_ZIP_DEPTH:
            return f"Zips are packed more than {MAX_ZIP_DEPTH} deep. Unpack this one first."
        if len(entries) > self._entries_left:
            return f"The zip holds more than {MAX_ZIP_ENTRIES:,} files."
        if size > self._bytes_left:
            return f"The zip would unpack to {size / 1e6:,.0f} MB, far more than lab work of its size."
        self._entries_left -= len(entries)
        self._bytes_left -= size
        return ""

    def _in_zip(
        self, archive: zipfile.ZipFile, info: zipfile.ZipInfo, entry: str, source: str, depth: int
    ) -> Found:
        file = File(name=PurePosixPath(entry).name, entry=entry, source=f"{source}/{entry}")
        if info.flag_bits & _ENCRYPTED:
            return _refused(file, "The zip has a password. Hand it in without one.")
        if info.file_size > FILE_BYTES:
            return _refused(file, _too_large())
        if info.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            # zipfile cannot bound the memory of the other methods, and no platform uses them.
            return _refused(file, "The zip uses an unusual kind of compression. Unpack it first.")
        try:
            with archive.open(info) as stream:
                data = stream.read(info.file_size + 1)
        except Exception:  # zlib and zipfile raise many kinds for a damaged entry.
            return _refused(file, "This entry of the zip is damaged. Download the zip again.")
        return self._as_zip(file, io.BytesIO(data), depth + 1) or self._kept(file, lambda: data)


def _zips_by_age(source: tuple[Path, str]) -> float:
    """Moodle's entries have no date or number, so of two downloads the one saved later must come later."""
    with suppress(OSError):
        if source[1].lower().endswith(".zip"):
            return source[0].stat().st_mtime
    return 0.0


def _holds_results(folder: Path) -> bool:
    try:
        return (folder / VAULT).is_dir()
    except OSError:
        return False


def _start_of(stream: IO[bytes]) -> bytes:
    size = stream.seek(0, os.SEEK_END)
    stream.seek(0)
    return stream.read(min(size, FILE_BYTES + 1))


def _allowance(packed: int) -> int:
    return 2 * FILE_BYTES + MAX_INFLATION * packed


def _too_large() -> str:
    return f"The file is larger than {FILE_BYTES / 1e6:.0f} MB. Remove or shrink its pictures."


def _refused(file: File, reason: str) -> Found:
    return Found(replace(file, refusal=reason))


def _entry_name(info: zipfile.ZipInfo) -> str:
    """The name with no way out of a folder. Many zips hold UTF-8 names without saying so."""
    name = info.filename
    if not info.flag_bits & _UTF8_NAME:
        with suppress(UnicodeError):
            name = name.encode("cp437").decode("utf-8")
    name = name.replace("\\", "/")
    parts = [part for part in name.split("/") if part not in ("", ".", "..")]
    return "" if name.endswith("/") else "/".join(parts)


def _holds_work(entry: str) -> bool:
    """A lock file in a platform's folder for a student is kept for now: it may be all that they sent."""
    *folders, name = entry.split("/")
    if not entry or any(map(is_debris, folders)):
        return False
    return not is_debris(name) or (name.startswith("~$") and any(labels_of([entry.removesuffix(name)])))


def is_debris(name: str) -> bool:
    """Whether a program or an operating system left this file, beside the ones that a person made."""
    return name.lower() in _DEBRIS or name.startswith(_DEBRIS_STARTS)


def _printable(name: str) -> str:
    """A name on disk may hold bytes that are no text, which JSON cannot carry."""
    return name.encode("utf-8", errors="replace").decode()
