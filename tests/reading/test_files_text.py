import csv
import io

import pytest

from grader.reading.files import open_book
from grader.reading.grid import Cell

TABLE = [
    ["Lagged pipe, run 2; by Étudiant 002"],
    [],
    ["Trial", "I, A", "T1 (°C)", "Note"],
    ["1", "0,52", "85,3", 'the "low" setting,\nthen steady'],
    ["2", "0,61"],
]


def written(rows, separator=",", newline="\r\n"):
    csv.writer(buffer := io.StringIO(), delimiter=separator, lineterminator=newline).writerows(rows)
    return buffer.getvalue()


def grid(rows):
    return {
        (row, column): Cell(text)
        for row, texts in enumerate(rows, 1)
        for column, text in enumerate(texts, 1)
        if text
    }


def cells_of(data):
    return open_book(data, "lab.xlsx").sheets[0].cells


@pytest.mark.parametrize("separator", ",;\t|")
@pytest.mark.parametrize(
    "encoding",
    [
        "utf-8",
        "utf-8-sig",
        "utf-16",
        "utf-16-le",
        "utf-16-be",
        "utf-32",
        "utf-32-be",
        "cp1252",
        "mac_roman",
        "cp850",
    ],
)
def test_any_common_encoding_and_separator_gives_the_same_cells(encoding, separator):
    assert cells_of(written(TABLE, separator).encode(encoding)) == grid(TABLE)


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("Студент 004, лабораторная работа по теплопроводности", "cp1251"),
        ("学生 003 の実験レポートです", "cp932"),
        ("学生 003 传热学实验报告", "gb18030"),
        ("Étudiant 002 – ± 0,5 µm × 2", "cp1252"),
    ],
)
def test_other_regions_code_pages_are_recognised(name, encoding):
    rows = [[name], ["V", "T1 (°C)"], ["60", "85.3"]]
    assert cells_of(written(rows).encode(encoding)) == grid(rows)


def test_one_stray_byte_does_not_spoil_a_utf8_file():
    assert cells_of(b"\xc9tudiant 002," + "T1 (°C)".encode()) == grid([["Étudiant 002", "T1 (°C)"]])


@pytest.mark.parametrize("newline", ["\n", "\r", "\r\n"])
def test_any_line_ending_is_read(newline):
    rows = [["V", "I"], ["60", "0.52"]]
    assert cells_of(written(rows, newline=newline).encode()) == grid(rows)


def test_decimal_commas_with_units_are_not_taken_for_separators():
    rows = [["0,52 A", "85,3 °C"], ["0,61 A", "91,0 °C"]]
    assert cells_of(written(rows, ";").encode()) == grid(rows)


def test_a_csv_is_one_sheet_without_formulas():
    book = open_book(b"V,I\n60,0.52", "lab.csv")
    assert ([sheet.name for sheet in book.sheets], book.keeps_formulas) == (["Sheet1"], False)


def test_a_declared_separator_is_used_and_its_line_is_not_a_row():
    assert cells_of(b"\xef\xbb\xbfsep=:\r\nV:I\r\n60:0,52") == grid([["V", "I"], ["60", "0,52"]])


def test_spaces_and_excels_guard_for_leading_zeros_are_removed():
    assert cells_of(b'Id, "Name, in full" \n="007", Student 001') == grid(
        [["Id", "Name, in full"], ["007", "Student 001"]]
    )


def test_a_quotation_mark_left_open_does_not_swallow_the_rows_below():
    assert cells_of(b'"Lagged pipe\nV,I\n60,0.52\n') == grid([["Lagged pipe"], ["V", "I"], ["60", "0.52"]])


def test_error_codes_are_error_cells_in_any_language():
    cells = cells_of(b"#DIV/0!;#WERT!;Err:522;#1")
    assert [cell.error for cell in cells.values()] == [True, True, True, False]


def test_a_formula_in_a_csv_goes_to_a_person():
    (problem,) = open_book(b"V,I,Q,k\n60,0.52,=A2*B2,=0.15", "lab.csv").problems
    assert problem.startswith("Sheet1!C2: this is a formula")
