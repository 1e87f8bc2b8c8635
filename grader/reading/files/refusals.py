"""Files that cannot be read, told by their content, and what to hand in instead."""

import re

from grader.reading.files.archive import Archive
from grader.reading.files.limits import RefusedError

_INSTEAD = "Hand in the spreadsheet itself, as xlsx, ods or csv."
EMPTY = "The file is empty. Check that it was saved with your work in it, and hand it in again."
DAMAGED = "The file is damaged or was cut short. Open it, save a new copy and hand that in."
PASSWORD = "The file is protected by a password. Save a copy without one and hand that in."
ONLY_PICTURES = "The workbook holds only pictures, which cannot be read. Type your tables into its cells."
SCAN = (
    "This is a scan, or holds only pictures, and numbers cannot be read from those. A person has to mark it "
    "from its pages."
)
NO_EXTRA = (
    "This is a PDF, and reading one needs an optional part of the grader. Install it with "
    '`pip install "heatlab-grader[documents]"`, or hand in the Word file or the spreadsheet.'
)
NO_PDF_HERE = "This page cannot read a PDF. Check the spreadsheet or the Word file that it was made from."
_UNKNOWN = f"This is not a spreadsheet. {_INSTEAD}"
_PICTURE = f"This is a photo or a screenshot, and numbers cannot be read from it. {_INSTEAD}"
_DOCUMENT = "This kind of text document cannot be read. Save it as docx or PDF, or hand in the spreadsheet."
_SLIDES = f"This is a slide presentation. {_INSTEAD}"
_ARCHIVE = "This is an archive of files, not a spreadsheet. Unpack it and hand in the workbook itself."
_NUMBERS = "This is an Apple Numbers file. In Numbers, choose File, Export To, Excel, and hand that in."
_SAVE_AS = "Open it, choose Save As, then Excel Workbook (.xlsx), and hand that in."

_BY_SIGNATURE = {
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|BM....\0\0\0\0": _PICTURE,
    rb"II\*\0|MM\0\*|RIFF....WEBP|....ftyp(?:hei|mif|avif)": _PICTURE,
    rb"\{\\rtf": _DOCUMENT,
    rb"Rar!\x1a|7z\xbc\xaf|\x1f\x8b|BZh\d1AY|\xfd7zXZ": _ARCHIVE,
}
_BY_TEXT = {
    r"<\?xml.*urn:schemas-microsoft-com:office:spreadsheet": f"This is Excel 2003 XML. {_SAVE_AS}",
    r"<\?xml.*opendocument:xmlns:office": f"This is a flat OpenDocument file. {_SAVE_AS}",
    r"(?:<\?xml[^>]*>\s*)?<(?:!doctype html|!--|html|head|body|meta|table|div|p>)|mime-version:": (
        f"This is a web page. {_INSTEAD} In Google Sheets or Excel online, choose File, Download."
    ),
    r"<\?xml": f"This is an XML file. {_INSTEAD}",
    r'\[InternetShortcut\]|\{.*"doc_id"': (
        "This is a link to an online spreadsheet. Open it, choose File, Download, and hand in the xlsx file."
    ),
}
_BY_PART = {
    "index/document.iwa": _NUMBERS,
    "xl/workbook.bin": f"This is a binary Excel workbook (xlsb). {_SAVE_AS}",
    "ppt/presentation.xml": _SLIDES,
}
# The names of the streams in a compound file, the container of Office 97 and of encrypted Office files.
_BY_STREAM = {"EncryptedPackage": PASSWORD, "WordDocument": _DOCUMENT, "PowerPoint Document": _SLIDES}
_HEAD = 4096
_CONTROL_CHARACTERS = re.compile(r"[\x00-\x08\x0e-\x19\x1b-\x1f]")


def check_signature(data: bytes) -> None:
    for signature, reason in _BY_SIGNATURE.items():
        if re.match(signature, data[:_HEAD], re.DOTALL):
            raise RefusedError(reason)


def check_text(text: str) -> None:
    head = text[:_HEAD]
    if len(_CONTROL_CHARACTERS.findall(head)) > len(head) / 50:
        raise RefusedError(_UNKNOWN)
    for start, reason in _BY_TEXT.items():
        if re.match(start, head.lstrip(), re.DOTALL | re.IGNORECASE):
            raise RefusedError(reason)


def other_archive(archive: Archive) -> RefusedError:
    """Why a zip that holds no workbook part is refused."""
    for part, reason in _BY_PART.items():
        if any(name.endswith(part) for name in archive):
            return RefusedError(reason)
    if any(name.endswith(("index.zip", "index.xml")) for name in archive):
        return RefusedError(_NUMBERS)
    if "mimetype" in archive:
        return RefusedError(_SLIDES if b"presentation" in archive.read("mimetype") else _DOCUMENT)
    return RefusedError(DAMAGED if "[content_types].xml" in archive else _ARCHIVE)


def other_compound_file(data: bytes) -> RefusedError:
    """Why a compound file that could not be read as xls is refused."""
    reasons = (reason for stream, reason in _BY_STREAM.items() if stream.encode("utf-16-le") in data)
    return RefusedError(next(reasons, DAMAGED))
