"""A student's formula as they would type it in a cell."""

import ast
import math
import re

from tests.simulation.working import evaluate

FUNCTIONS = {"mean": "AVERAGE", "total": "SUM"} | {
    name: name.upper()
    for name in ("abs", "min", "sqrt", "exp", "ln", "log10", "tan", "tanh", "cos", "cosh", "sinh")
}


def column_name(index):
    """A for 0."""
    return (column_name(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def cell_formula(formula, cells, unshown, names):
    """`=B6*C6`, or None where the student would type a plain number.

    `cells` has the address of each name on the sheet, and `unshown` the formulas of the steps left off it.
    A constant, or a value from a table or a graph, is typed in as the number that `names` gives.
    """
    tree = _Translator(cells, unshown, names).visit(ast.parse(formula, mode="eval").body)
    text = ast.unparse(tree).replace("**", "^").replace(" ", "")
    return f"={text.upper()}" if re.search(r"\b[A-Z]{1,2}\d+\b", text) else None


class _Translator(ast.NodeTransformer):
    def __init__(self, cells, unshown, names):
        self.cells, self.unshown, self.names = cells, unshown, names

    def visit_Name(self, node):
        if node.id in self.cells:
            return ast.Name(self.cells[node.id])
        if node.id in self.unshown:
            return self.visit(ast.parse(self.unshown[node.id], mode="eval").body)
        return ast.Name("PI()") if self.names[node.id] == math.pi else self._typed(node)

    def visit_Call(self, node):
        if node.func.id not in FUNCTIONS:
            return self._typed(node)
        arguments = [argument for node in node.args for argument in self._arguments(node)]
        if node.func.id in ("mean", "total"):
            arguments = self._as_range(arguments)
        return ast.Call(ast.Name(FUNCTIONS[node.func.id]), arguments, [])

    def visit_IfExp(self, node):
        """The student decides which case applies, and types that one."""
        return self.visit(node.body if evaluate(ast.unparse(node.test), self.names) else node.orelse)

    def visit_Attribute(self, node):
        return ast.Name(self.cells[name]) if (name := ast.unparse(node)) in self.cells else self._typed(node)

    def visit_Subscript(self, node):
        return self._typed(node)

    def _typed(self, node):
        return ast.Constant(float(f"{evaluate(ast.unparse(node), self.names):.12g}"))

    def _arguments(self, node):
        if not isinstance(node, ast.Starred):
            return [self.visit(node)]
        column = ast.unparse(node.value)
        if column in self.cells:
            return [ast.Name(self.cells[column])]
        return [ast.Constant(value) for value in evaluate(column, self.names)]

    def _as_range(self, arguments):
        addresses = [ast.unparse(argument) for argument in arguments]
        side_by_side = ",".join(addresses) + "," in ",".join(self.cells.values()) + ","
        return [ast.Name(f"{addresses[0]}:{addresses[-1]}")] if side_by_side and addresses[1:] else arguments
