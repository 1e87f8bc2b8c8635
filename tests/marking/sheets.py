"""Small sheets to mark, built from columns. The saw dust pipe's right values were worked by hand."""

import io

import openpyxl

from grader.marking.files import mark_file
from rubrics import load_course

# k = Q × 0.510826 / (π × ΔT): 31.2 W over 33 K, 45.36 W over 48 K, and 60 W over 61 K.
SAW_DUST = {
    "V (V)": [60, 72, 80],
    "I (A)": [0.52, 0.63, 0.75],
    "T1 (°C)": [71.2, 90.6, 108.4],
    "T2 (°C)": [72.5, 92.1, 109.9],
    "T3 (°C)": [72.3, 91.8, 108.7],
    "T4 (°C)": [38.4, 42.9, 47.2],
    "T5 (°C)": [39.6, 44.1, 48.8],
    "Q (W)": [31.2, 45.36, 60],
    "Ti (°C)": [72, 91.5, 109],
    "To (°C)": [39, 43.5, 48],
    "k (W/mK)": [0.1537, 0.1537, 0.1599],
}
K = [0.153732, 0.153658, 0.159935]


def rows(title, columns, above=(), below=()):
    columns = {heading: values for heading, values in columns.items() if values is not None}
    count = min(map(len, columns.values()))
    table = [[n + 1, *(values[n] for values in columns.values())] for n in range(count)]
    return [[title], *above, [], ["Trial", *columns], *table, [], *below]


def mark(sheet, course=None):
    """The file's result, with the first experiment's items by step in `.steps`."""
    book = openpyxl.Workbook()
    for row in sheet:
        book.active.append(row)
    stream = io.BytesIO()
    book.save(stream)
    return Marked(mark_file(stream.getvalue(), "student-001.xlsx", course or load_course()))


def saw_dust(changes=None, above=(), below=(), course=None):
    """With no lines above the table, its trials are in rows 4 to 6 and Q, Ti, To and k in columns I to L."""
    return mark(rows("Lagged pipe with saw dust", SAW_DUST | (changes or {}), above, below), course)


def rubric(folder, experiment, text):
    (folder / "rubric.yaml").write_text(f"experiment: {experiment}\n{text}\n", encoding="utf-8")
    return load_course(folder)


def scaled(values, factor):
    return [float(f"{value * factor:.4g}") for value in values]


class Marked:
    def __init__(self, result):
        assert result.experiments, result.problems
        self.result, self.status, self.score = result, result.status, result.score
        self.experiment = result.experiments[0]
        self.remarks = " ".join(self.experiment.remarks)

    def items(self, step):
        return [item for item in self.experiment.items if item.step == step]

    def verdicts(self, step):
        return [item.verdict for item in self.items(step)]

    def slips(self, step):
        return [item.slip for item in self.items(step) if item.slip]

    def kinds(self, step):
        return [slip.kind for slip in self.slips(step)]
