"""Harmless changes to a sheet: things that students add, and that should move no mark."""

from dataclasses import replace

from grader.errors import UnreadableError
from grader.marking.files import mark_book
from grader.reading.grid import Book, Cell, locate

NOTES = [
    "k was a bit high here",
    "steady after 35 min",
    "readings taken by lab partner, checked by TA",
    "heater 2 used",
    "Q = heat input, T in the usual units",
    "see graph on page 12",
]
HANDBOOK = [
    ["From the data book"],
    ["T (°C)", "ρ (kg/m³)", "k (W/mK)", "Pr"],
    *([40, 1.128, 0.0276, 0.699], [60, 1.06, 0.029, 0.696], [80, 1.0, 0.0305, 0.692]),
]


def changed(book, number, cells):
    sheets = list(book.sheets)
    cells = {at: Cell(value if isinstance(value, str) else float(value)) for at, value in cells.items()}
    sheets[number] = replace(sheets[number], cells={**sheets[number].cells, **cells})
    return Book(tuple(sheets))


def place(book, chance):
    """A sheet that has numbers, one of its numbers, and its last row and column."""
    numbers = [
        (number, at)
        for number, sheet in enumerate(book.sheets)
        for at, cell in sheet.cells.items()
        if isinstance(cell.value, float) or cell.value[:1].isdecimal()
    ]
    number, at = chance.choice(numbers or [(0, (1, 1))])
    rows, columns = zip(*book.sheets[number].cells, strict=True)
    return number, at, max(rows), max(columns)


def block(book, chance, rows, beside=False):
    number, _, bottom, right = place(book, chance)
    top, left = (2, right + 2) if beside else (bottom + 3, 1)
    return changed(
        book, number, {(top + r, left + c): v for r, row in enumerate(rows) for c, v in enumerate(row)}
    )


def note_beside_a_row(book, chance, result):
    number, (row, _), _, right = place(book, chance)
    return changed(book, number, {(row, right + chance.choice([1, 2])): chance.choice(NOTES)})


def note_below(book, chance, result):
    return block(book, chance, [[chance.choice(NOTES)]])


def stray_number(book, chance, result):
    number, (row, column), bottom, right = place(book, chance)
    at = chance.choice([(row, right + 2), (bottom + 2, column)])
    return changed(book, number, {at: chance.choice([273, 3.14159, 0.0417, 12, 1250, 86.4])})


def scratch_working(book, chance, result):
    return block(book, chance, [["check", 1.732], ["ratio", 0.4142]], beside=chance.random() < 0.5)


def handbook_table(book, chance, result):
    return block(book, chance, HANDBOOK, beside=chance.random() < 0.5)


def date_and_marks(book, chance, result):
    return block(book, chance, [["Date", "2026-03-09"], ["Bench", 4], ["Marks out of", 10]])


def unknown_column(book, chance, result):
    """Beside a column of results, with a number for each trial."""
    columns = [one for one in result.layout if one.read_as and ":" in one.cells]
    for one in chance.sample(columns, len(columns)):
        (name, (top, left)), (bottom, right) = (
            locate(one.cells.split(":")[0]),
            locate(one.cells.split(":")[1])[1],
        )
        number = [sheet.name for sheet in book.sheets].index(name)
        if left == right:
            edge = max(column for row, column in book.sheets[number].cells if top - 1 <= row <= bottom) + 1
            cells = {(row, edge): 55 + (row * 7) % 5 for row in range(top, bottom + 1)}
            return changed(book, number, {(top - 1, edge): "Humidity", **cells})
    return None


def unknown_heading(book, chance, result):
    """In place of that of a reading or a result."""
    cells = [one.heading_cell for one in result.layout if one.read_as]
    own = [locate(cell) for cell in cells if cells.count(cell) == 1]
    names = [sheet.name for sheet in book.sheets]
    own = [
        (n, at)
        for n, at in own
        if not any(map(str.isdecimal, str(book.sheets[names.index(n)].cells[at].value)[2:]))
    ]
    own = [(n, at) for n, at in own if isinstance(book.sheets[names.index(n)].cells[at].value, str)]
    if not own:
        return None
    name, at = chance.choice(own)
    unit = next(one.unit for one in result.layout if one.read_as and locate(one.heading_cell) == (name, at))
    return changed(book, names.index(name), {at: f"Xyzzy ({unit})" if unit else "Xyzzy"})


CHANGES = [
    note_beside_a_row,
    note_below,
    stray_number,
    scratch_working,
    handbook_table,
    date_and_marks,
    unknown_column,
    unknown_heading,
]


def marked(book, course):
    try:
        return mark_book(book, "work.xlsx", course)
    except UnreadableError:
        return None


def effect(before, after):
    """`same`, `review`, or `silent`: a mark moved, or a right value was called wrong, and nobody was told."""
    if after is None or after.status != "graded":
        return "review"

    def marks(result):
        scored = [(i.step, i.trial or 0, round(i.points, 3)) for i in result.items() if i.out_of]
        return result.score, sorted(scored)

    wrong = {item.cell for item in after.items() if item.verdict == "wrong"}
    faulty = {item.cell for item in before.items() if item.verdict in ("wrong", "carried")}
    return "same" if marks(before) == marks(after) and wrong <= faulty else "silent"
