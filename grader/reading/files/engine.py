"""One formula at a time, calculated by formualizer.

The engine is native code, and running out of memory there ends the process. So it is given only functions
whose time and memory are bounded by the size of their arguments, and a fresh workbook holding nothing but the
formula's inputs.
"""

import re
from collections.abc import Callable, Sequence
from itertools import count, takewhile
from typing import Any

from grader.reading.files.formatting import Shown, days_on_clock, number_cell
from grader.reading.files.formulas import with_calls_rewritten
from grader.reading.grid import Cell, Position, column_letters
from reference.units import parse_unit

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

_OF_ONE_NUMBER = re.compile("ABS|EXP|LN|LOG|LOG10|POWER|RADIANS|ROUND|SQRT|(COS|SIN|TAN)H?")
"""Given a range, Excel applies these to each cell, and the engine does not."""
_MOST_MEMBERS = 500
_TRUE_IF_LEFT_EMPTY = {"LINEST": 2, "LOGEST": 2, "TREND": 3, "GROWTH": 3}
"""The place of the argument that asks for an intercept. The engine takes an empty one for FALSE."""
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
    engine, formula = _Engine(), ""
    for piece in pieces:
        formula += piece if isinstance(piece, str) else engine.hold(piece)
    rows = engine.values(with_calls_rewritten(formula, engine.as_excel_has_it))
    is_array = len(rows) > 1 or len(rows[0]) > 1
    if is_array and not place and not _FIRST_OF_AN_ARRAY.match(formula):
        raise CannotCalculateError("it gives several values for one cell")
    result = _result(engine.workbook.get_value("Result", *(place if place and is_array else (1, 1))), shown)
    # Dividing by zero fails anywhere. The other errors may be the engine's, unless they were handed to it.
    cells = (cell for piece in pieces if not isinstance(piece, str) for row in piece for cell in row if cell)
    is_doubtful = result.value in ("#VALUE!", "#N/A", "#REF!") and str(result.value) not in formula
    if is_doubtful and not any(cell.error for cell in cells):
        raise CannotCalculateError(f"the grader's own calculation of it gives {result.value}")
    return result


class _Engine:
    def __init__(self) -> None:
        try:
            import formualizer  # slow to import, and most workbooks never need it
        except ImportError:
            raise CannotCalculateError("formulas cannot be calculated on this computer") from None
        settings = formualizer.EvaluationConfig()
        settings.enable_parallel = False
        self.workbook = formualizer.Workbook(
            config=formualizer.WorkbookConfig(eval_config=settings, enable_changelog=False)
        )
        self.workbook.set_temporal_egress("serial")
        self.workbook.add_sheet("Inputs")
        self.workbook.add_sheet("Result")
        self._top = 1

    def hold(self, block: Block) -> str:
        """Put cells into the engine's workbook, and return a reference to them."""
        top, self._top = self._top, self._top + len(block)
        self.workbook.set_values_batch("Inputs", top, 1, [[_input(cell) for cell in row] for row in block])
        return _reference(top, block)

    def values(self, formula: str) -> list[list[Any]]:
        """The rows of the formula's result, as far as `_MOST_MEMBERS` and one more each way."""
        try:
            self.workbook.set_formula("Result", 1, 1, formula)
            self.workbook.evaluate_cell("Result", 1, 1)
        except Exception as error:  # formualizer's errors share no base class
            raise CannotCalculateError(_NOT_FOLLOWED) from error
        height = self._extent(lambda n: (n, 1))
        width = self._extent(lambda n: (1, n)) if height == 1 else 1 + self._holds(1, 2)
        return [
            [self.workbook.get_value("Result", row + 1, column + 1) for column in range(width)]
            for row in range(height)
        ]

    def as_excel_has_it(self, name: str, arguments: list[str]) -> str | None:
        """A call rewritten so that the engine gives what Excel would, or None if it does already."""
        place = _TRUE_IF_LEFT_EMPTY.get(name, len(arguments))
        if place < len(arguments) and not arguments[place].strip():
            return f"{name}({','.join([*arguments[:place], 'TRUE', *arguments[place + 1 :]])})"
        if name == "CONVERT" and len(arguments) == 3:
            return self._converted(*arguments)
        if not _OF_ONE_NUMBER.fullmatch(name) or ":" not in arguments[0]:
            return None
        rows = self.values("=" + arguments[0])
        if not 1 < len(rows) * len(rows[0]) <= _MOST_MEMBERS or min(len(rows), len(rows[0])) > 1:
            return None
        calls = [[f"={name}({','.join([repr(one), *arguments[1:]])})" for one in row] for row in rows]
        results = [[_result(self.values(call)[0][0], Shown.NUMBER) for call in row] for row in calls]
        return None if any(cell.error for row in results for cell in row) else self.hold(results)

    def _converted(self, amount: str, *units: str) -> str | None:
        """The engine knows few units, and no prefixes such as the k of kW."""
        if isinstance(self.values(f"=CONVERT(1,{','.join(units)})")[0][0], int | float):
            return None
        texts = (str(self.values("=" + unit)[0][0]) for unit in units)
        old, new = (parse_unit({"mn": "min"}.get(text, text)) for text in texts)
        is_like = old and new and old.dimension == new.dimension and not (old.zero or new.zero)
        return f"(({amount})*{old.scale / new.scale!r})" if old and new and is_like else None

    def _holds(self, row: int, column: int) -> bool:
        return self.workbook.get_value("Result", row, column) is not None

    def _extent(self, nth: Callable[[int], Position]) -> int:
        further = takewhile(lambda n: n <= _MOST_MEMBERS + 1 and self._holds(*nth(n)), count(2))
        return max(further, default=1)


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
