from pathlib import Path

import pytest

from grader.errors import UnreadableError
from grader.reading.files import open_book
from tests.reading import raw_files

COMPOUND_FILE = bytes.fromhex("d0cf11e0a1b11ae1") + bytes(504)
WORKBOOK = raw_files.xlsx("<row><c><v>7</v></c></row>")
XLS = (Path(__file__).parent / "saved_files" / "sample.xls").read_bytes()

REFUSED = {
    "nothing": (b"", "empty"),
    "only separators": (b"\xef\xbb\xbf,,\r\n ,\r\n", "empty"),
    "blank workbook": (raw_files.xlsx(""), "empty"),
    "screenshot in a workbook": (raw_files.xlsx("", parts={"xl/media/a.png": b"\x89PNG"}), "only pictures"),
    "pdf": (b"%PDF-1.7\n1,2,3", "damaged"),
    "jpeg": (b"\xff\xd8\xff\xe0\x00\x10JFIF", "photo"),
    "phone photo": (b"\x00\x00\x00\x18ftypheic", "photo"),
    "docx": (raw_files.zipped({"word/document.xml": "<a/>"}), "empty"),
    "doc": (COMPOUND_FILE + "WordDocument".encode("utf-16-le"), "Save it as docx"),
    "odt": (raw_files.zipped({"mimetype": "application/vnd.oasis.opendocument.text"}), "text document"),
    "numbers": (raw_files.zipped({"Index/Document.iwa": "a"}), "Export To, Excel"),
    "xlsb": (raw_files.zipped({"xl/workbook.bin": "a"}), "Save As"),
    "xlsx with a password": (COMPOUND_FILE + "EncryptedPackage".encode("utf-16-le"), "password"),
    "ods with a password": (
        raw_files.ods("", parts={"META-INF/manifest.xml": "<encryption-data/>"}),
        "password",
    ),
    "web page": (b"\n<!DOCTYPE html><table><tr><td>1,2</td></tr></table>", "web page"),
    "link": (b'{"url": "", "doc_id": "1"}', "link to an online spreadsheet"),
    "zip": (raw_files.zipped({"lab.xlsx": WORKBOOK}), "Unpack it"),
    "cut short": (WORKBOOK[:-100], "damaged"),
    "xls cut short": (XLS[:1500], "damaged"),
    "broken sheet": (raw_files.xlsx("<row>"), "damaged"),
    "noise": (bytes(range(256)) * 9, "not a spreadsheet"),
}


@pytest.mark.parametrize(("data", "words"), REFUSED.values(), ids=REFUSED)
def test_a_file_that_is_no_spreadsheet_is_told_what_to_hand_in(data, words):
    with pytest.raises(UnreadableError, match=words) as refusal:
        open_book(data, "lab.xlsx")
    assert refusal.value.file == "lab.xlsx"
