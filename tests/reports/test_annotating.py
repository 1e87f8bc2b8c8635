import base64
import csv
import io
import zipfile
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import openpyxl
import pytest
import xlsxwriter

from grader.marking.disclosure import disclose
from grader.marking.files import mark_file
from grader.reading.files import open_book, pictures
from grader.reports import annotate
from tests.reading import raw_files
from tests.reports.marked import CONDUCTIVITY, COURSE, HEAT, RESULT, UNREADABLE, saying, with_pipe
from tests.simulation import as_csv, as_xlsx, simulate

SAVED = Path(__file__).parents[1] / "reading" / "saved_files"
PIXEL = base64.b64decode(
    "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mP8z8BQDwAEhQGAhKmMIQAAAABJRU5ErkJggg=="
)


def workbook(comments=(), macros=False):
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True}) as book:
        sheet = book.add_worksheet("Pipe")
        sheet.add_table("E1:F3")
        sheet.write_row("A1", ["V", "Q", "k"])
        sheet.write("A2", 80)
        sheet.write_formula("B2", "=A2*0.5", None, 40)
        sheet.write_formula(
            "C2", "=B2*0.00111", book.add_format({"bold": True, "num_format": "0.0000"}), 0.0444
        )
        chart = book.add_chart({"type": "scatter"})
        chart.add_series({"categories": "=Pipe!$A$2:$A$2", "values": "=Pipe!$C$2:$C$2"})
        sheet.insert_chart("A5", chart)
        sheet.insert_image("J5", "graph.png", {"image_data": io.BytesIO(PIXEL)})
        for cell in comments:
            sheet.write_comment(cell, f"My note on {cell}")
        book.add_worksheet("Feedback").write("A1", "mine")
        if macros:
            book.add_vba_project(io.BytesIO(b"never run"), is_stream=True)
    return stream.getvalue()


def parts(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def summary_of(data):
    return "\n".join(str(cell.value) for cell in open_book(data, "").sheets[-1].cells.values())


def test_marked_cells_are_coloured_and_keep_the_rest_of_their_format():
    sheet = openpyxl.load_workbook(io.BytesIO(annotate(workbook(), RESULT).content))["Pipe"]
    assert [sheet[cell].fill.fgColor.rgb for cell in ("A2", "B2", "C2")] == [
        "00000000",
        "FFD5EEDD",
        "FFF8CCC6",
    ]
    assert (sheet["C2"].font.b, sheet["C2"].number_format) == (True, "0.0000")
    assert sheet["C2"].comment.text.startswith("Wrong. This is what log₁₀")
    assert sheet["B2"].comment is None


def test_formulas_saved_values_charts_pictures_and_macros_survive():
    data = workbook(macros=True)
    content, suffix = annotate(data, RESULT)
    assert suffix == ".xlsm"
    assert open_book(content, "").sheets[:-1] == open_book(data, "").sheets
    kept = [
        name for name in parts(data) if any(kind in name for kind in ("chart", "media", "drawing", "vba"))
    ]
    assert len(kept) >= 4
    assert all(parts(content)[name] == parts(data)[name] for name in kept)


def test_the_parts_stay_well_formed_and_in_the_order_that_excel_demands():
    written = parts(annotate(workbook(), RESULT).content)
    trees = {name: ElementTree.fromstring(xml) for name, xml in written.items() if not name.endswith(".png")}
    last = [child.tag.rpartition("}")[2] for child in trees["xl/worksheets/sheet1.xml"]][-3:]
    assert last == ["drawing", "legacyDrawing", "tableParts"]
    assert sum(xml.count(b"tabSelected") for xml in written.values()) == 1


def test_the_summary_opens_first_under_a_name_that_is_free():
    content = annotate(workbook(), RESULT).content
    assert openpyxl.load_workbook(io.BytesIO(content)).active.title == "Feedback 2"
    assert "Feedback for Étudiant 002: 1 / 5" in summary_of(content)
    assert "needs ln" in summary_of(content)


@pytest.mark.parametrize(("own", "boxes"), [(["A1"], 2), (["A1", "C2"], 2)])
def test_the_students_own_comments_survive(own, boxes):
    content = annotate(workbook(own), RESULT).content
    sheet = openpyxl.load_workbook(io.BytesIO(content))["Pipe"]
    assert all(f"My note on {cell}" in sheet[cell].comment.text for cell in own)
    assert "needs ln" in sheet["C2"].comment.text
    assert parts(content)["xl/drawings/vmlDrawing1.vml"].count(b'ObjectType="Note"') == boxes


def test_a_students_text_does_not_become_a_formula():
    content = annotate(workbook(), saying("=1+1\x07<b>")).content
    cells = [cell for row in openpyxl.load_workbook(io.BytesIO(content)).worksheets[-1] for cell in row]
    assert {cell.data_type for cell in cells if cell.value == "=1+1<b>"} == {"s"}


def test_hints_leave_the_expected_value_out_of_the_workbook():
    content = annotate(workbook(), disclose(RESULT, COURSE, "hints")).content
    assert b"0.102" not in b"".join(parts(content).values())


def test_a_mark_from_another_of_the_students_files_is_not_put_on_this_one():
    joined = replace(with_pipe(items=(HEAT, replace(CONDUCTIVITY, submitted=7))), files=("a.xlsx", "b.xlsx"))
    sheet = openpyxl.load_workbook(io.BytesIO(annotate(workbook(), joined).content))["Pipe"]
    assert [sheet[cell].fill.fill_type for cell in ("B2", "C2")] == ["solid", None]


@pytest.mark.parametrize(("name", "suffix"), [("xlsx", ".xlsx"), ("ods", ".ods"), ("xls", ".xlsx")])
def test_a_file_saved_by_a_spreadsheet_program_keeps_its_values(name, suffix):
    data = (SAVED / f"sample.{name}").read_bytes()
    before = open_book(data, "").sheets
    annotated = annotate(data, with_pipe(items=(replace(CONDUCTIVITY, cell=f"{before[0].name}!B2"),)))
    after = open_book(annotated.content, "").sheets
    assert annotated.suffix == suffix
    assert [{at: cell.value for at, cell in sheet.cells.items()} for sheet in after[:-1]] == [
        {at: cell.value for at, cell in sheet.cells.items()} for sheet in before
    ]
    assert any("needs ln" in c.text and c.position == (2, 2) for c in pictures(annotated.content).comments)


def test_a_note_goes_on_one_cell_of_a_repeated_run_in_an_ods():
    data = raw_files.ods(raw_files.ods_row('office:value-type="float" office:value="1"', down=3, across=4))
    content = annotate(data, with_pipe(items=(replace(CONDUCTIVITY, cell="Lab!C2"),))).content
    assert open_book(content, "").sheets[0] == open_book(data, "").sheets[0]
    assert [comment.position for comment in pictures(content).comments] == [(2, 3)]


def test_a_workbook_that_cannot_be_patched_is_rebuilt_from_its_values():
    data = raw_files.xlsx('<row r="2"><c r="C2"><v>0.0444</v></c></row>', strict=True)
    content = annotate(data, with_pipe(items=(replace(CONDUCTIVITY, cell="Lab!C2"),))).content
    cell = openpyxl.load_workbook(io.BytesIO(content))["Lab"]["C2"]
    assert (cell.value, "needs ln" in cell.comment.text) == (0.0444, True)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_csv_keeps_its_bytes_and_gains_the_findings(encoding):
    data = "T1 (°C);k\r\n150,5;0,0444".encode(encoding)
    content, suffix = annotate(data, replace(RESULT, problems=("=1+1",)))
    rows = list(csv.reader(io.StringIO(content.decode(encoding)), delimiter=";"))
    assert (content[: len(data)], suffix) == (data, ".csv")
    assert rows[1] == ["150,5", "0,0444"]
    assert ["'=1+1"] in rows
    assert any("needs ln" in row[0] for row in rows if row)


def test_a_file_that_cannot_be_opened_gets_a_workbook_that_says_why():
    content, suffix = annotate(b"%PDF-1.7", UNREADABLE)
    assert suffix == ".xlsx"
    assert "This is a PDF." in summary_of(content)


@pytest.mark.parametrize("saved_as", [as_xlsx, as_csv])
def test_a_returned_file_that_is_handed_in_again_gets_the_same_marks(saved_as):
    data = saved_as(simulate("natural_convection", 3))
    first = mark_file(data, "work", COURSE)
    again = mark_file(annotate(data, first).content, "work", COURSE)
    assert replace(again, fingerprint=first.fingerprint) == first
