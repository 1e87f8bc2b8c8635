"""One formula at a time, calculated by formualizer.

The engine is native code, and running out of memory there ends the process. So it is given only functions
whose time and memory are bounded by the size of their arguments, and a fresh workbook holding nothing but the
formula's inputs.
"""

import re
from collections.abc import Sequence
from typing import Any

from grader.reading.files.formatting import Shown, days_on_clock, number_cell
from grader.reading.grid import Cell, Position, column_letters

Block = Sequence[Sequence[Cell | None]]
"""The rows of a range."""

CIRCULAR = "#CIRCULAR!"

_FUNCTIONS = """
    ABS ACOS ACOSH ASIN ASINH ATAN ATAN2 ATANH CEILING CEILING.MATH CONVERT COS COSH COT COTH CSC CSCH
    DEGREES ERF ERFC EVEN EXP FACT FLOOR FLOOR.MATH INT LN LOG LOG10 MOD MROUND ODD PI POWER PRODUCT
    QUOTIENT RADIANS ROUND ROUNDDOWN ROUNDUP SEC SECH SIGN SIN SINH SQRT SQRTPI SUM SUMIF SUMIFS SUMPRODUCT
    SUMSQ SUMXMY2 TAN TANH TRUNC

    AVEDEV AVERAGE AVERAGEA AVERAGEIF AVERAGEIFS CONFIDENCE CONFIDENCE.NORM CONFIDENCE.T CORREL COUNT COUNTA
    COUNTIF COUNTIFS DEVSQ FORECAST FORECAST.LINEAR GEOMEAN GROWTH HARMEAN INTERCEPT LARGE LINEST LOGEST MAX
    MAXIFS MEDIAN MIN MINIFS MODE PEARSON RSQ SLOPE SMALL STDEV STDEV.P STDEV.S STDEVP STEYX SUBTOTAL T.INV
    T.INV.2T TINV TREND VAR VAR.P VAR.S VARP

    AND CHOOSE FALSE IF IFERROR IFNA IFS ISBLANK ISERR ISERROR ISNA ISNUMBER ISTEXT N NA NOT OR SWITCH TRUE

    HLOOKUP INDEX LOOKUP MATCH VLOOKUP XLOOKUP

    CONCAT CONCATENATE DATE FIXED HOUR LEFT LEN LOWER MID MINUTE NUMBERVALUE RIGHT SECOND TEXT TIME TRIM
    UPPER VALUE
"""
FUNCTIONS = frozenset(_FUNCTIONS.split())

_ERRORS = {"Div": "#DIV/0!", "Num": "#NUM!", "Value": "#VALUE!", "Ref": "#REF!", "Na": "#N/A"}
_KINDS = {code: kind for kind, code in _ERRORS.items()}
_NOT_FOLLOWED = "it is not written in a way that the grader can follow"
_LONGEST_TEXT = 255  # so that text joined to itself down a column cannot grow without end
_FIRST_OF_AN_ARRAY = re.compile(r"=\s*L(?:IN|OG)EST\(", re.IGNORECASE)


class CannotCalculateError(Exception):
    """The formula may well be right, but its value cannot be worked out here. The message says why."""


def calculate(pieces: Sequence[str | Block], place: Position | None, shown: Shown) -> Cell:
    """The value of a formula given as its text, with each reference replaced by the cells that it refers to.

    `place` picks one value from the result of an array formula.
    """
    import formualizer  # slow to import, and most workbooks never need it

    settings = formualizer.EvaluationConfig()
    settings.enable_parallel = False
    workbook = formualizer.Workbook(
        config=formualizer.WorkbookConfig(eval_config=settings, enable_changelog=False)
    )
    workbook.set_temporal_egress("serial")
    workbook.add_sheet("Inputs")
    workbook.add_sheet("Result")
    formula, top = "", 1
    for piece in pieces:
        if isinstance(piece, str):
            formula += piece
        else:
            workbook.set_values_batch("Inputs", top, 1, [[_input(cell) for cell in row] for row in piece])
            formula += _reference(top, piece)
            top += len(piece)
    try:
        workbook.set_formula("Result", 1, 1, formula)
        workbook.evaluate_cell("Result", 1, 1)
    except Exception as error:  # formualizer's errors share no base class
        raise CannotCalculateError(_NOT_FOLLOWED) from error
    is_array = any(workbook.get_value("Result", *beside) is not None for beside in ((1, 2), (2, 1)))
    if is_array and not place and not _FIRST_OF_AN_ARRAY.match(formula):
        raise CannotCalculateError("it gives several values for one cell")
    return _result(workbook.get_value("Result", *(place if place and is_array else (1, 1))), shown)


def _reference(top: int, block: Block) -> str:
    if len(block) == len(block[0]) == 1:
        return f"Inputs!A{top}"
    return f"Inputs!A{top}:{column_letters(len(block[0]))}{top + len(block) - 1}"


def _input(cell: Cell | None) -> object:
    if cell is None:
        return None
    if not isinstance(cell.value, str):
        return cell.value
    if cell.error:
        return {"type": "Error", "kind": _KINDS.get(cell.value, "Value")}
    if (days := days_on_clock(cell.value)) is not None:
        return days
    return {"TRUE": True, "FALSE": False}.get(cell.value, cell.value[:_LONGEST_TEXT])


def _result(value: Any, shown: Shown) -> Cell:
    if isinstance(value, bool):
        return Cell(str(value).upper())
    if isinstance(value, int | float):
        return number_cell(float(value), shown)
    if isinstance(value, str):
        return Cell(value[:_LONGEST_TEXT] if value.strip() else "")
    if isinstance(value, dict) and value.get("kind") in _ERRORS:
        return Cell(_ERRORS[value["kind"]], error=True)
    raise CannotCalculateError(_NOT_FOLLOWED)
