"""A declared formula as one Python function, because marking a class evaluates each thousands of times.

The function is built as `ast` nodes from the formula's allow-listed tree, never from text. A quantity's
name becomes a key to look up, and all that the function can call is `OPERATIONS`. Only the methods of an
experiment's steps are compiled, never a formula from a student's cell.
"""

import ast
from collections.abc import Callable
from functools import lru_cache
from typing import Any

from reference.formulas import OPERATIONS, Formula, Values

_ARITHMETIC = {"+": ast.Add(), "-": ast.Sub(), "*": ast.Mult(), "/": ast.Div()}
_NAMESPACE = {**OPERATIONS, "__builtins__": {}}
_AT: dict[str, Any] = {"lineno": 1, "col_offset": 0}
"""Python wants a place in the source for every node."""
_VALUES = ast.Name("values", ast.Load(), **_AT)
_SIGNATURE = ast.arguments([], [ast.arg(_VALUES.id, **_AT)], None, [], [], None, [])


@lru_cache(maxsize=1024)
def compiled(formula: Formula) -> Callable[[Values], Any]:
    """It gives what `formula.evaluate` gives, to the last bit."""
    tree = ast.Expression(ast.Lambda(_SIGNATURE, _expression(formula), **_AT))
    function: Callable[[Values], Any] = eval(compile(tree, "<formula>", "eval"), _NAMESPACE)
    return function


def _expression(formula: Formula) -> ast.expr:
    if formula.op == "name":
        return ast.Subscript(_VALUES, ast.Constant(formula.name, **_AT), ast.Load(), **_AT)
    if not formula.args:
        return ast.Constant(formula.number, **_AT)
    parts = list(map(_expression, formula.args))
    if formula.op == "if":
        return ast.IfExp(parts[0], parts[1], parts[2], **_AT)
    if formula.op in _ARITHMETIC:
        return ast.BinOp(parts[0], _ARITHMETIC[formula.op], parts[1], **_AT)
    return ast.Call(ast.Name(formula.op, ast.Load(), **_AT), parts, [], **_AT)
