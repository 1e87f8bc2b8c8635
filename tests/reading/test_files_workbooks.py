import io
import random
import re
import subprocess
import sys
import zipfile
from datetime import datetime, timedelta
from pathlib import Path

import openpyxl
import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from grader.errors import UnreadableError
from grader.reading.files import Illustrations, open_book, pictures
from grader.reading.files.formulas import filled, from_open_formula
from grader.reading.grid import Cell, Span
from tests.reading import raw_files

SAVED = Path(__file__).parent / "saved_files"


def saved(kind):
    return (SAVED / f"sample.{kind}").read_bytes()


def cells_of(data):
    return open_book(data, "lab").sheets[0].cells


def shown_as(value, code, epoch=None):
    workbook = openpyxl.Workbook()
    workbook.epoch = epoch or workbook.epoch
    workbook.active["A1"] = value
    workbook.active["A1"].number_format = code
    workbook.save(buffer := io.BytesIO())
    return cells_of(buffer.getvalue())[1, 1]


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_every_format_gives_the_same_grid_whatever_the_file_is_called(kind):
    book = open_book(saved(kind), "lab.csv")
    fin, rig = book.sheets
    assert (fin.name, fin.hidden, rig.name, rig.hidden) == ("Pin fin", False, "Rig", True)
    assert fin.merged == (Span(2, 2, 3, 4),)
    assert {position: cell._replace(formula=None) for position, cell in fin.cells.items()} == {
        (2, 2): Cell("Étudiant 002"),
        (4, 2): Cell("h (W/m²K)"),
        (5, 2): Cell(60),
        (5, 3): Cell(60),
        (5, 4): Cell(0.125, percent=True),
        (6, 2): Cell("00:01:30"),
        (6, 3): Cell("2026-01-31"),
        (7, 2): Cell(60.5),
        (7, 3): Cell("#DIV/0!", error=True),
        (7, 4): Cell(0),
    }
    assert book.problems == ()
    assert book.keeps_formulas == (kind != "xls")


@pytest.mark.parametrize("kind", ["xlsx", "ods"])
def test_formulas_come_in_excels_notation(kind):
    assert cells_of(saved(kind))[7, 2].formula == "=SUM(B5:C5,1)*Rig!$B$2"


@pytest.mark.parametrize("kind", ["xlsx", "ods"])
def test_pictures_charts_and_comments_are_found_with_their_cells(kind):
    found = pictures(saved(kind))
    assert [picture[:3] for picture in found.pictures] == [("Pin fin", (2, 6), "image/png")]
    assert found.comments == (("Pin fin", (5, 2), "Meter flickered"),)
    (chart,) = found.charts
    assert chart[:4] == ("Pin fin", (10, 6), "Along the fin", ("x (mm)",))
    assert [(each.x.replace("$", ""), each.y.replace("$", "")) for each in chart.series] == [
        ("'Pin fin'!B5:C5", "'Pin fin'!B7:C7")
    ]


@pytest.mark.parametrize("data", [b"", b"1,2", b"PK\x03\x04 cut short", raw_files.zipped({"a.txt": "a"})])
def test_other_files_have_no_pictures(data):
    assert pictures(data) == Illustrations()


def test_strict_xlsx_is_read_with_its_dates_and_without_cell_references():
    rows = '<row/><row><c/><c><v>7</v></c><c t="d"><v>2026-01-31T09:30:00</v></c></row>'
    assert cells_of(raw_files.xlsx(rows, strict=True)) == {
        (2, 2): Cell(7),
        (2, 3): Cell("2026-01-31 09:30:00"),
    }


def test_an_xls_formula_with_no_saved_result_goes_to_a_person():
    # A FORMULA record holds the row, the column, a style and the result: here D7's 0 becomes the empty text.
    data, count = re.subn(
        rb"(?s)(\x06\0..\x06\0\x03\0..)\0{8}", lambda match: match[1] + b"\3\0\0\0\0\0\xff\xff", saved("xls")
    )
    (problem,) = open_book(data, "lab.xls").problems
    assert (count, problem[:12]) == (1, "Pin fin!D7: ")


def test_a_truth_value_is_text_and_not_the_number_one():
    in_xlsx = raw_files.xlsx('<row><c t="b"><v>1</v></c></row>')
    in_ods = raw_files.ods(raw_files.ods_row('office:value-type="boolean" office:boolean-value="true"'))
    assert cells_of(in_xlsx) == cells_of(in_ods) == {(1, 1): Cell("TRUE")}


def test_a_workbook_with_macros_is_read_without_opening_them():
    data = raw_files.xlsx("<row><c><v>7</v></c></row>", parts={"xl/vbaProject.bin": b"\xff not even valid"})
    assert cells_of(data) == {(1, 1): Cell(7)}


def test_text_is_unescaped_and_leaves_out_phonetic_guides():
    text = "<r><t>学生</t></r><r><t>_x000A_003</t></r><rPh><t>がくせい</t></rPh>"
    rows = f'<row><c t="inlineStr"><is>{text}</is></c><c t="inlineStr"><is><t> </t></is></c></row>'
    assert cells_of(raw_files.xlsx(rows)) == {(1, 1): Cell("学生\n003")}


def test_a_formula_that_was_filled_down_is_given_for_each_cell():
    rows = (
        '<row><c r="C1"><f t="shared" ref="C1:D2" si="0">A1*$B$1</f><v>1</v></c></row>'
        '<row><c r="D2"><f t="shared" si="0"/><v>2</v></c></row>'
    )
    assert cells_of(raw_files.xlsx(rows))[2, 4] == Cell(2, "=B2*$B$1")


@pytest.mark.parametrize(
    ("formula", "moved"),
    [
        ("=LOG10(A1)+$A1+A$1+1E5+2.E3", "=LOG10(B3)+$A3+B$1+1E5+2.E3"),
        ("=SUM(A1:Z2,C:C,4:4)", "=SUM(B3:AA4,D:D,6:6)"),
        ("='T1 A1'!A1+Run1!A1&\"A1\"", "='T1 A1'!B3+Run1!B3&\"A1\""),
        ("=Runs[T1]+T1_mean", "=Runs[T1]+T1_mean"),
        ("=XFD1", "=#REF!"),
    ],
)
def test_filling_moves_references_and_nothing_else(formula, moved):
    assert filled(formula, down=2, across=1) == moved


@pytest.mark.parametrize(
    ("written", "formula"),
    [
        ('of:=IF([.A1]>0;"a;[.b]";{1;2|3;4})', '=IF(A1>0,"a;[.b]",{1,2;3,4})'),
        ("of:=SUM([$'Run 1.2'.A1:.$B$3])", "=SUM('Run 1.2'!A1:$B$3)"),
        ("of:=COM.MICROSOFT.STDEV.S([.A:.A])+[.#REF!]", "=STDEV.S(A:A)+#REF!"),
    ],
)
def test_open_document_formulas_are_translated(written, formula):
    assert from_open_formula(written) == formula


@pytest.mark.parametrize(
    ("value", "code", "cell"),
    [
        (0.125, "0%", Cell(0.125, percent=True)),
        (12.5, '0.0"%"', Cell(12.5)),
        (12.5, r"0.0\%", Cell(12.5)),
        (12.5, '0.0 "mm"', Cell(12.5)),
        (12.5, 'General" days"', Cell(12.5)),
        (12.5, "[Red]0.00E+00", Cell(12.5)),
        (timedelta(seconds=90.5), "mm:ss.0", Cell("00:01:30.5")),
        (timedelta(hours=30), "[h]:mm", Cell("30:00:00")),
        (timedelta(0), "h:mm AM/PM", Cell("00:00:00")),
        (datetime(2026, 1, 31, 9, 30), "[$-409]d-mmm-yy h:mm", Cell("2026-01-31 09:30:00")),
    ],
)
def test_a_format_changes_a_number_only_if_it_shows_a_percentage_or_a_time(value, code, cell):
    assert shown_as(value, code)[:4] == cell[:4]


@pytest.mark.parametrize(
    ("code", "unit", "scale"),
    [
        ('0.0 "mm"', "mm", 1),
        ('#,##0.00," kW";[Red]-0.0', "kW", 0.001),
        (r"0.0\ \W_)", "W", 1),
        ('General"°C"', "°C", 1),
        ('0.00"×10^-8"', "×10^-8", 1),
        ("#,##0.00_);(#,##0.00)", "", 1),
        ("0.00E+00", "", 1),
        ("d-mmm-yy", "", 1),
    ],
)
def test_a_number_format_may_give_a_unit_and_a_scale(code, unit, scale):
    assert shown_as(12.5, code).look == ("", unit, scale)


def test_dates_from_old_macs_count_from_1904():
    assert shown_as(datetime(2026, 1, 31), "yyyy-mm-dd", CALENDAR_MAC_1904) == Cell("2026-01-31")


def test_a_long_sheet_loses_no_row_between_the_parsers_chunks():
    rows = "".join(f'<row r="{row}"><c r="A{row}"><v>{row}</v></c></row>' for row in range(1, 20_001))
    assert cells_of(raw_files.xlsx(rows)) == {(row, 1): Cell(row) for row in range(1, 20_001)}


def test_an_ordinary_workbook_needs_no_heavy_import():
    script = (
        "import sys; from grader.reading.files import open_book; open_book(sys.stdin.buffer.read(), 'lab');"
        "print(*{'openpyxl', 'formualizer', 'xlrd', 'charset_normalizer', 'numpy'} & set(sys.modules))"
    )
    data = raw_files.xlsx("<row><c><f>3+4</f><v>7</v></c></row>")
    run = subprocess.run([sys.executable, "-c", script], input=data, capture_output=True, check=True)
    assert run.stdout.strip() == b""


def damaged(data, chance):
    data = bytearray(data)
    for _ in range(chance.randint(1, 4)):
        data[chance.randrange(len(data))] = chance.choice(b'\x00\xff0123456789-AZ"<')
    return bytes(data)


def damaged_inside(data, chance):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    name = chance.choice([name for name in parts if name.endswith((".xml", ".rels")) and parts[name]])
    return raw_files.zipped(parts | {name: damaged(parts[name], chance)})


@pytest.mark.parametrize(
    ("kind", "damage"),
    [("xlsx", damaged), ("xls", damaged), ("xlsx", damaged_inside), ("ods", damaged_inside)],
)
def test_a_damaged_file_is_read_or_refused_and_nothing_else(kind, damage):
    chance = random.Random(1)
    refused = 0
    for _ in range(100):
        data = damage(saved(kind), chance)
        assert isinstance(pictures(data), Illustrations)
        try:
            assert open_book(data, "lab").sheets
        except UnreadableError:
            refused += 1
    assert 0 < refused < 100


@pytest.mark.parametrize("name", ["looks.ods", "looks.xls"])
def test_hidden_and_struck_out_cells_and_a_unit_in_the_format_are_noted(name):
    """LibreOffice saved these. Row 2 and column C are hidden, A3 is struck out, and B3 shows as 8.0 mm."""
    cells = open_book((SAVED / name).read_bytes(), name).sheets[0].cells
    asides = [[cells[row, column].look.aside for column in (1, 2, 3)] for row in (1, 2, 3)]
    assert asides == [["", "", "hidden"], ["hidden"] * 3, ["struck out", "", "hidden"]]
    assert cells[3, 2].look.unit == "mm"
