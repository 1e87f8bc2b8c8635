"""What a heading is taken to name, with no help from the numbers under it."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from grader.errors import UnreadableError
from grader.marking.files import mark_submission, read_book
from grader.reading.grid import Book, Cell, Sheet, Span
from grader.reading.layout.fields import Heading
from grader.reading.naming.course_names import names_of
from rubrics import load_course
from tests.reading.sketches import FOLDER, sketches

LINES = (FOLDER / "wordings.tsv").read_text(encoding="utf-8").splitlines()
WORDINGS = [line.split("\t") for line in LINES if not line.startswith("#")]
HEADINGS = [part for _, _, texts in WORDINGS for text in texts.split("|") for part in text.split("//")]


def named(experiment, text):
    course_names = names_of(load_course())
    heading = Heading(tuple(map(course_names.label, text.split("//"))))
    found = course_names.matcher(experiment).candidates(heading)
    return next((one.term.id for one in found if one.term.role != "group"), "-")


@pytest.mark.parametrize(
    ("experiment", "quantity", "texts"), WORDINGS, ids=[" ".join(line[:2]) for line in WORDINGS]
)
def test_each_wording_names_its_quantity(experiment, quantity, texts):
    assert {text: named(experiment, text) for text in texts.split("|")} == dict.fromkeys(
        texts.split("|"), quantity
    )


STYLES = [
    *("{words} {symbol} / {unit}", "{symbol} / {unit}", "{words} / {unit}", "{words} {symbol}/{unit}"),
    *("{words}, {symbol} ({unit})", "{words} ({symbol}) [{unit}]", "{words} ({symbol}, {unit})"),
    *("{words} ({symbol}) {unit}", "{words} ({symbol}) in {unit}", "{words} {symbol} in {unit}"),
    *("{words} {symbol} {unit}", "{words}\n{symbol}\n{unit}", "{words} - {symbol} - {unit}"),
    *("{words} ({symbol}) / {unit}", "{words} ({symbol}), {unit}", "{words} ({symbol}) - {unit}"),
    *("{symbol}, {unit}", "{symbol} {unit}", "{symbol} in {unit}", "{symbol}: {words} ({unit})"),
]


@pytest.mark.parametrize(
    ("experiment", "quantity", "words", "symbol", "unit"),
    [
        ("lagged_pipe", "L", "Length of the pipe", "L", "cm"),
        ("lagged_pipe", "k", "Thermal conductivity", "k", "W/mK"),
        ("lagged_pipe", "Q", "Heat input", "Q", "W"),
        ("composite_wall", "area", "Area of a slab", "A", "m2"),
        ("composite_wall", "TA", "Mean temperature", "T_A", "°C"),
        ("metal_rod", "m_w", "Mass flow rate", "m_w", "kg/s"),
        ("natural_convection", "h3", "Local coefficient 3", "h3", "W/m2K"),
        ("emissivity", "Vg", "Grey plate voltage", "Vg", "V"),
        ("stefan_boltzmann", "mass", "Mass of the disc", "m", "kg"),
        ("stefan_boltzmann", "cp", "Specific heat", "cp", "J/kgK"),
        ("pin_fin", "h_w", "Manometer", "h", "mm"),
    ],
)
def test_a_symbol_is_never_taken_for_part_of_its_unit(experiment, quantity, words, symbol, unit):
    texts = [style.format(words=words, symbol=symbol, unit=unit) for style in STYLES]
    course_names = names_of(load_course())
    read = {text: (named(experiment, text), course_names.label(text).unit.text) for text in texts}
    assert read == dict.fromkeys(texts, (quantity, unit))


PIECES = [
    *"()[]{}=/*^_-+,.:;%°²⁻$\\'\n ",
    "10",
    "1",
    "0",
    "x",
    "in",
    "T",
    "Trial",
    "mean",
    "time",
    "W/mK",
    "\\frac",
]
odd_text = st.one_of(
    st.text(max_size=40), st.lists(st.sampled_from(PIECES + HEADINGS), max_size=8).map("".join)
)


@settings(max_examples=600)
@given(odd_text, st.sampled_from(list(load_course().experiments)))
def test_any_text_at_all_names_one_of_the_quantities_or_none(text, experiment):
    assert named(experiment, text) in {"-", *load_course().experiments[experiment].quantities}


BOOKS = [sketch.book() for sketch in sketches()]
odd_cells = st.one_of(
    st.none(),
    odd_text.filter(str.strip).map(Cell),
    st.sampled_from([0.0, 1.0, 2.0, -1.0, 1e300, 1e-300, "1,250", "0:10", "Average", "Trial 2", "Time"]).map(
        Cell
    ),
    st.just(Cell("#DIV/0!", "=1/0", error=True)),
)


@settings(max_examples=200)
@given(st.sampled_from(BOOKS), st.data())
def test_a_sheet_damaged_at_random_is_marked_or_refused_with_a_reason(book, data):
    def damaged(sheet):
        cells = dict(sheet.cells)
        for at in data.draw(st.lists(st.sampled_from(sorted(cells)), max_size=8)):
            cells[at] = data.draw(odd_cells)
        merged = (*sheet.merged, Span(1, 1, data.draw(st.integers(1, 3)), data.draw(st.integers(1, 3))))
        return Sheet(sheet.name, {at: cell for at, cell in cells.items() if cell}, merged)

    try:
        submission = read_book(Book(tuple(map(damaged, book.sheets))), "work.xlsx", load_course())
    except UnreadableError as error:
        assert error.reason
    else:
        assert mark_submission(submission, "work.xlsx", load_course()).experiments
