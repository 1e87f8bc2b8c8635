import io
import sys

import formualizer
import openpyxl
import pytest
import xlsxwriter
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.formula import ArrayFormula

from grader.reading.files import open_book
from grader.reading.files.calculation import NOT_CALCULATED
from grader.reading.files.engine import FUNCTIONS
from grader.reading.grid import Cell
from tests.reading import raw_files


def unsaved(**cells):
    """openpyxl saves formulas with no value."""
    workbook = openpyxl.Workbook()
    workbook.active.title = "Lab"
    workbook.create_sheet("The rig")["B2"] = 0.5
    workbook.defined_names["Length"] = DefinedName("Length", attr_text="'The rig'!$B$2")
    for reference, value in cells.items():
        workbook.active[reference] = value
    workbook.save(buffer := io.BytesIO())
    return open_book(buffer.getvalue(), "lab.xlsx")


@pytest.mark.parametrize(
    ("formula", "value"),
    [
        ("=A1*A2", 8),
        ("=-A1^2+50%", 4.5),
        ("=LN(A2/A1)/(2*PI())", 0.1103178),
        ("=average(a1:a4)", 3),
        ("=SUM(A:A)", 6),
        ("=SUM($A$1:$B$1048576)", 14),
        ("=SLOPE(B:B,A:A)", 1),
        ("=LINEST(B1:B2,A1:A2)", 1),
        ("=INDEX(LINEST(B1:B2,A1:A2),2)", 1),
        ("=SLOPE(LN(B1:B2),A1:A2)", 0.2554128),  # ln(5/3) / 2
        ("=INTERCEPT(LN(B1:B2-1),SQRT(A1:A2*A1:A2))", 0),
        ("=SUM(POWER(A1:B1,2))+LN(SUM(A1:A2)/6)", 13),
        ("=LINEST(B1:B2,A1:A2,,TRUE)", 1),
        ("=TREND(B1:B2,A1:A2,10,)", 11),
        ('=CONVERT(A1+1,"kW","W")', 3000),
        ('=CONVERT(A1,"l","m3")+CONVERT(0,"C","K")', 273.152),
        ('=SUMIF(A1:A2,">1",B1)', 8),
        ('=AVERAGEIF(A1:A2,">3",Lab!B1)', 5),
        ("=_xlfn.STDEV.S(A1:A2)", 1.4142136),
        ("=A1*'the rig'!B2+length", 1.5),
        ("=A4+1", 1),
        ('=IF(A1>1,"hot: A1!","cold")', "hot: A1!"),
        ('=ROUND(A1/3,2)&" W"', "0.67 W"),
        ("=A1>1", "TRUE"),
        ("=(C2-C1)*86400", 90),
        ('=("2026-01-31 09:31:30"-"2026-01-31 09:30:00")*86400', 90),
    ],
)
def test_a_formula_with_no_saved_value_is_calculated(formula, value):
    book = unsaved(A1=2, A2=4, A3="Average", B1=3, B2=5, C1="00:01:00", C2="00:02:30", E1=formula)
    assert book.sheets[0].cells[1, 5].value == pytest.approx(value)
    assert book.problems == ()


def test_a_long_chain_is_calculated_in_the_order_that_it_needs():
    chain = {f"A{row}": f"=A{row + 1}+1" for row in range(1, 2000)}
    assert unsaved(**chain).sheets[0].cells[1, 1] == Cell(1999, "=A2+1")


def test_a_placeholder_zero_is_replaced_and_keeps_its_format():
    with xlsxwriter.Workbook(buffer := io.BytesIO()) as workbook:
        sheet = workbook.add_worksheet()
        sheet.write_row("A1", [1, 8])
        sheet.write_formula("C1", "=A1/B1", workbook.add_format({"num_format": "0.0%"}))
        sheet.write_formula("D1", "=FOO(A1)")
        sheet.write_formula("E1", "=A1+B1", None, 9)
    book = open_book(buffer.getvalue(), "lab.xlsx")
    assert book.sheets[0].cells[1, 3] == Cell(0.125, "=A1/B1", percent=True)
    assert book.sheets[0].cells[1, 4].value == NOT_CALCULATED


def test_saved_values_are_believed_even_where_they_could_not_be_calculated_here():
    row = '<c><f>FOO(1)</f><v>5</v></c><c><f>FOO(2)</f><v>0</v></c><c t="str"><f>FOO(3)</f><v></v></c>'
    book = open_book(raw_files.xlsx(f"<row>{row}</row>"), "lab.xlsx")
    assert [cell.value for cell in book.sheets[0].cells.values()] == [5, 0]
    assert book.problems == ()


def test_a_true_zero_is_not_turned_into_an_error():
    row = '<c><f>1+1</f><v>2</v></c><c><f>"0,5"-"0,5 "</f><v>0</v></c>'
    assert open_book(raw_files.xlsx(f"<row>{row}</row>"), "lab.xlsx").sheets[0].cells[1, 2].value == 0


def test_an_ods_formula_with_no_saved_value_is_calculated():
    rows = raw_files.ods_row('office:value-type="float" office:value="3"', across=2)
    rows += raw_files.ods_row('table:formula="of:=SUM([.A1:.B1];1)"')
    assert open_book(raw_files.ods(rows), "lab.ods").sheets[0].cells[2, 1] == Cell(7, "=SUM(A1:B1,1)")


def test_an_array_formula_fills_all_its_cells():
    cells = unsaved(A1=2, A2=4, B1=ArrayFormula("B1:B2", "=A1:A2*10"), C1="=B2+1").sheets[0].cells
    assert (cells[1, 2], cells[2, 2], cells[1, 3].value) == (Cell(20, "=A1:A2*10"), Cell(40, "=A1:A2*10"), 41)


@pytest.mark.parametrize(
    ("formula", "code"),
    [
        ("=1/A1", "#DIV/0!"),
        ("=LN(-1)", "#NUM!"),
        ("=#REF!+1", "#REF!"),
        ("=C1", "#CIRCULAR!"),
    ],
)
def test_a_students_error_is_an_error_cell_and_so_is_what_follows_from_it(formula, code):
    book = unsaved(A1=0, B1=formula, C1="=B1+1", D1="=C1+1", E1="=A1+1")
    cells = book.sheets[0].cells
    assert (cells[1, 2], cells[1, 4]) == (Cell(code, formula, error=True), Cell(code, "=C1+1", error=True))
    assert (cells[1, 5].value, book.problems) == (1, ())


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        ("=PropsSI(1)", "does not calculate PropsSI( )"),
        ("=IFERROR(PropsSI(1),0)", "does not calculate PropsSI( )"),
        ("=SUM(SEQUENCE(1000000,10000))", "does not calculate SEQUENCE( )"),
        ("=[1]Lab!A1", "another file"),
        ("='[rig.xlsx]Lab'!A1", "not in this file"),
        ("=width*2", "the name width is not defined"),
        ("=SUM(D1:INDEX(D1:D3,2))", "cannot follow"),
        ("=D1:D3*2", "several values"),
        ("=1+", "can follow"),
    ],
)
def test_a_formula_that_cannot_be_calculated_is_neither_wrong_nor_blank(formula, cause):
    book = unsaved(A1=formula, B1="=SUM(A1,1)", C1="=1+1")
    assert list(book.sheets[0].cells.values()) == [
        Cell(NOT_CALCULATED, formula),
        Cell(NOT_CALCULATED, "=SUM(A1,1)"),
        Cell(2, "=1+1"),
    ]
    first, second = book.problems
    assert first.startswith("Lab!A1: ")
    assert cause in first
    assert second.startswith("Lab!B1: ")
    assert "it uses Lab!A1" in second


def test_text_that_doubles_down_a_column_stays_short():
    doubling = {f"A{row}": f"=A{row - 1}&A{row - 1}" for row in range(2, 60)}
    assert unsaved(A1="x", **doubling).sheets[0].cells[59, 1].value == "x" * 255


def test_the_engine_knows_every_function_that_it_is_offered():
    workbook = formualizer.Workbook()
    workbook.add_sheet("Lab")
    for row, function in enumerate(FUNCTIONS, 1):
        workbook.set_formula("Lab", row, 1, f"={function}(1)")
        assert workbook.evaluate_cell("Lab", row, 1) != {"type": "Error", "kind": "Name"}, function


@pytest.mark.parametrize("formula", ['="72°C"*2', '=CONVERT(1,"furlong","m")', "=LINEST(A1:A2,,,TRUE)"])
def test_an_error_that_may_be_the_engines_own_is_a_doubt_and_no_error_cell(formula):
    book = unsaved(A1=1, A2=2, B1=formula)
    assert book.sheets[0].cells[1, 2] == Cell(NOT_CALCULATED, formula)
    assert "Lab!B1" in book.problems[0]


def test_without_the_engine_the_file_opens_and_says_to_save_it_again(monkeypatch):
    monkeypatch.setitem(sys.modules, "formualizer", None)
    book = unsaved(A1=1, B1="=A1+1")
    assert book.sheets[0].cells[1, 2].value == NOT_CALCULATED
    assert "save it" in book.problems[0]
