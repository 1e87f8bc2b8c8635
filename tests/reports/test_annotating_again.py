"""Workbooks from other programs, and those that were returned once, mended and handed in again."""

import io
import zipfile
from dataclasses import replace
from xml.etree import ElementTree

import openpyxl
import pytest

from grader.reading.files import open_book, pictures
from grader.reports import annotate
from tests.reading import raw_files
from tests.reports.marked import CONDUCTIVITY, HEAT, RESULT, with_pipe
from tests.reports.test_annotating import parts, summary_of, workbook

MENDED = with_pipe(items=(replace(CONDUCTIVITY, verdict="correct", slip=None, points=4),), score=4)
THREADS = "http://schemas.microsoft.com/office/spreadsheetml/2018/threadedcomments"
KINDS = "http://schemas.microsoft.com/office/2017/10/relationships"


def patched(data, changes):
    """Each change is a part's new text, or a pair of old and new."""
    content, stream = parts(data), io.BytesIO()
    for name, change in changes.items():
        is_new = isinstance(change, str)
        content[name] = change.encode() if is_new else content[name].replace(*map(str.encode, change))
    with zipfile.ZipFile(stream, "w") as archive:
        for name, text in content.items():
            archive.writestr(name, text)
    return stream.getvalue()


def saved_without_authors(data):
    book, stream = openpyxl.load_workbook(io.BytesIO(data)), io.BytesIO()
    for cell in (cell for row in book["Pipe"] for cell in row if cell.comment):
        cell.comment.author = "Author"
    book.save(stream)
    return stream.getvalue()


@pytest.mark.parametrize("saved", [bytes, saved_without_authors])
@pytest.mark.parametrize("own", [[], ["A1", "C2"]])
def test_a_mended_workbook_loses_our_old_notes_colours_and_summary_and_keeps_the_students(saved, own):
    content = annotate(saved(annotate(workbook(own), RESULT).content), MENDED).content
    book = openpyxl.load_workbook(io.BytesIO(content))
    assert book.sheetnames == ["Pipe", "Feedback", "Feedback 2"] and book["Feedback"]["A1"].value == "mine"
    assert "needs ln" not in summary_of(content) and b"needs ln" not in b"".join(parts(content).values())
    assert [note.text for note in pictures(content).comments] == [f"My note on {cell}" for cell in own]
    assert sum(xml.count(b'ObjectType="Note"') for xml in parts(content).values()) == len(own)
    assert [book["Pipe"][cell].fill.fgColor.rgb for cell in ("B2", "C2")] == ["00000000", "FFD5EEDD"]


def test_a_print_area_stays_with_its_sheet_when_the_old_summary_was_moved_before_it():
    book, stream = openpyxl.load_workbook(io.BytesIO(annotate(workbook(), RESULT).content)), io.BytesIO()
    book.move_sheet("Feedback 2", -2)
    book["Pipe"].print_area, book["Feedback 2"].print_area = "A1:C2", "A1:B9"
    book.save(stream)
    again = openpyxl.load_workbook(io.BytesIO(annotate(stream.getvalue(), MENDED).content))
    assert [sheet.print_area or "" for sheet in again] == ["'Pipe'!$A$1:$C$2", "", ""]


def test_a_mended_ods_loses_them_too():
    data = raw_files.ods(raw_files.ods_row('office:value-type="float" office:value="1"', down=3, across=4))
    first = annotate(data, with_pipe(items=(replace(CONDUCTIVITY, cell="Lab!C2"),))).content
    content = annotate(first, with_pipe(items=(replace(HEAT, cell="Lab!B2"),))).content
    assert [sheet.name for sheet in open_book(content, "").sheets] == ["Lab", "Feedback"]
    assert not pictures(content).comments and "needs ln" not in summary_of(content)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "cp1252"])
def test_a_mended_csv_has_only_the_new_summary(encoding):
    data = "T1 (°C);k\r\n150,5;0,0444".encode(encoding)
    assert annotate(annotate(data, RESULT).content, MENDED).content == annotate(data, MENDED).content


def test_the_extension_is_that_of_the_workbook_part():
    # SheetJS declares this type in every file, with macros or without.
    binary = (
        '<Default Extension="bin" ContentType="application/vnd.ms-excel.sheet.binary.macroEnabled.main"/>'
    )
    data = patched(workbook(), {"[Content_Types].xml": ("</Types>", f"{binary}</Types>")})
    assert annotate(data, RESULT).suffix == ".xlsx"


def test_a_note_on_a_threaded_comment_is_a_reply_in_that_thread():
    def comment(cell, id, more=""):
        about = f'ref="{cell}" personId="{{P}}" id="{id}" {more}'
        return f"<threadedComment {about}><text>Mine</text></threadedComment>"

    def linking(kind, target):
        return (
            "</Relationships>",
            f'<Relationship Id="r9" Type="{KINDS}/{kind}" Target="{target}"/></Relationships>',
        )

    def threads_in(content):
        found = ElementTree.fromstring(parts(content)["xl/threads.xml"])
        return [(each.get("ref"), each.get("parentId"), each[0].text[:22]) for each in found]

    own = comment("C2", "{1}", 'done="1"') + comment("C2", "{2}", 'parentId="{1}"') + comment("A1", "{3}")
    data = patched(
        workbook(["C2", "A1"]),
        {
            "xl/threads.xml": f'<ThreadedComments xmlns="{THREADS}">{own}</ThreadedComments>',
            "xl/people.xml": f'<personList xmlns="{THREADS}"><person id="{{P}}"/></personList>',
            "xl/worksheets/_rels/sheet1.xml.rels": linking("threadedComment", "../threads.xml"),
            "xl/_rels/workbook.xml.rels": linking("person", "people.xml"),
        },
    )
    content = annotate(data, RESULT).content
    assert threads_in(content)[2:] == [("C2", "{1}", "heatlab-grader: Wrong."), ("A1", None, "Mine")]
    people = {each.get("id") for each in ElementTree.fromstring(parts(content)["xl/people.xml"])}
    assert {
        each.get("personId") for each in ElementTree.fromstring(parts(content)["xl/threads.xml"])
    } == people
    assert threads_in(annotate(content, MENDED).content) == threads_in(data)
