import re
import struct
from pathlib import Path

import pytest

from grader.errors import UnreadableError
from grader.reading.files import limits, open_book
from grader.reading.grid import Cell
from tests.reading import raw_files

SEVEN = 'office:value-type="float" office:value="7"'
ROW = "<row><c><v>7</v></c></row>"
XLS = (Path(__file__).parent / "saved_files" / "sample.xls").read_bytes()
FAR_CORNER = (1_048_576, 16_384)


def reason_for(data):
    with pytest.raises(UnreadableError) as refusal:
        open_book(data, "lab")
    return refusal.value.reason


def with_formula(formula, more=""):
    return raw_files.xlsx(f'<row><c r="A1"><f>{formula}</f></c></row>{more}')


@pytest.mark.parametrize(
    "data",
    [
        raw_files.xlsx(ROW + '<row r="1048576"><c r="XFD1048576"><v>7</v></c></row>'),
        with_formula("XFD1048576", '<row r="1048576"><c r="XFD1048576"><v>7</v></c></row>'),
        raw_files.ods(
            raw_files.ods_row(SEVEN)
            + raw_files.ods_row(down=1_048_574, across=16_384)
            + raw_files.ods_row(SEVEN, after=16_383)
        ),
        b"7" + b"\n" * 1_048_575 + b"," * 16_383 + b"7",
    ],
    ids=["xlsx", "xlsx formula", "ods", "csv"],
)
def test_a_stray_cell_in_the_far_corner_is_within_the_limits(data):
    cells = open_book(data, "lab").sheets[0].cells
    assert {position: float(cell.value) for position, cell in cells.items()} == {(1, 1): 7, FAR_CORNER: 7}


def test_an_endless_field_is_refused():
    assert "131,072 characters" in reason_for(b"7" * 200_000)


def test_a_file_that_is_too_large_is_refused():
    assert "larger than 50 MB" in reason_for(bytes(limits.FILE_BYTES + 1))


def with_sheet_size(data, size):
    """The zip's directory entry for the sheet, which comes last, made to claim another unpacked size."""
    data = bytearray(data)
    struct.pack_into("<I", data, data.rindex(b"PK\x01\x02") + 24, size)
    return bytes(data)


def test_a_zip_bomb_is_refused_before_it_is_unpacked():
    assert "unpacks to more than 200 MB" in reason_for(with_sheet_size(raw_files.xlsx(ROW), 4_000_000_000))


def test_a_part_that_understates_its_size_is_not_unpacked_further():
    assert "damaged" in reason_for(with_sheet_size(raw_files.xlsx(ROW * 10_000), 100))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be"])
def test_xml_entities_are_refused(encoding):
    sheet = '\ufeff<!DOCTYPE a [<!ENTITY b "c"><!ENTITY d "&b;&b;">]><worksheet>&d;</worksheet>'
    assert "entities" in reason_for(raw_files.xlsx("", parts={"xl/sheet.xml": sheet.encode(encoding)}))


def test_endlessly_nested_xml_is_refused():
    assert "damaged" in reason_for(raw_files.xlsx("<a>" * 20_000 + "</a>" * 20_000))


def test_an_xls_whose_sectors_form_a_loop_is_refused():
    data = bytearray(XLS)
    (short_sector_table,) = struct.unpack_from("<i", data, 60)
    struct.pack_into("<i", data, 512 * (short_sector_table + 1), 0)
    assert "damaged" in reason_for(bytes(data))


def test_a_small_ods_that_repeats_a_value_over_the_whole_sheet_is_refused():
    data = raw_files.ods(raw_files.ods_row(SEVEN, down=1_048_576, across=16_384))
    assert "more than 500,000 filled cells" in reason_for(data)


@pytest.mark.parametrize(
    ("limit", "lowered", "data"),
    [
        ("ARCHIVE_ENTRIES", 3, raw_files.xlsx(ROW)),
        ("XML_TAGS", 500, raw_files.xlsx("<row/>" * 501)),
        ("ROW_BYTES", 1, raw_files.xlsx("<row>" + "<c/>" * 200_000 + "</row>")),
        ("ROW_BYTES", 10, b'"a\nb",' * 10),
        ("SHEETS", 0, raw_files.xlsx(ROW)),
        ("CELLS", 10, raw_files.xlsx(ROW * 11)),
        ("CELLS", 10, b"7,7\n" * 6),
        ("CELLS", 10, raw_files.xlsx('<row><c><f t="array" ref="A1:XFD1048576">1</f></c></row>')),
        ("XLS_GRID_CELLS", 10, XLS),
        ("CHARACTERS", 20, b"a long note,and another"),
        ("FORMULAS", 0, with_formula("1+1")),
        ("CELLS_REFERRED_TO", 10, with_formula("SUM(B1:B11)")),
        ("CALCULATION_SECONDS", -1, with_formula("1+1")),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_each_limit_is_enforced(monkeypatch, limit, lowered, data):
    monkeypatch.setattr(limits, limit, lowered)
    assert "past the grader's limit" in reason_for(data)


@pytest.mark.parametrize(
    "formula",
    [
        "(" * 65 + "1" + ")" * 65,
        "+".join(["1"] * 2000),
        "(" * 100_000 + "1" + ")" * 100_000,
        "SUM(B2:B5000*C1:ZZ1)",
        "SUM(B2:XFD1048576)",
    ],
    ids=["deep", "many operators", "long", "column times row", "whole sheet"],
)
def test_a_formula_that_could_crash_the_engine_is_refused_by_its_cell(formula):
    assert "Lab!A1" in reason_for(with_formula(formula, '<row><c r="XFD1048576"><v>7</v></c></row>'))


def test_formulas_at_the_limits_are_calculated():
    deep = "ABS(" * 64 + "7" + ")" * 64
    long = "+".join(["1"] * 251)
    assert open_book(with_formula(deep), "lab").sheets[0].cells[1, 1] == Cell(7, "=" + deep)
    assert open_book(with_formula(long), "lab").sheets[0].cells[1, 1] == Cell(251, "=" + long)


def test_a_calculated_workbook_is_not_refused_over_a_true_zero():
    row = f"<c><f>1+1</f><v>2</v></c><c><f>{'+'.join(['0'] * 300)}</f><v>0</v></c>"
    assert open_book(raw_files.xlsx(f"<row>{row}</row>"), "lab").sheets[0].cells[1, 2].value == 0


def test_the_manual_states_every_limit():
    manual = (Path(__file__).parents[2] / "docs" / "files.md").read_text(encoding="utf-8")
    stated = set(re.findall(r"\d[\d,]*(?: MB)?", manual))
    for name, value in vars(limits).items():
        if isinstance(value, int) and name != "MEGABYTE":
            assert (f"{value // limits.MEGABYTE} MB" if name.endswith("BYTES") else f"{value:,}") in stated, (
                name
            )
