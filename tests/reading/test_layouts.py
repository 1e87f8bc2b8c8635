"""Right work is read, and never called wrong, however the sheet is laid out."""

import random
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from grader.marking.files import mark_book, mark_submission, read_book
from grader.marking.marks import WITHHELD
from grader.reading.grid import Book, Cell, Sheet, Span
from rubrics import load_course
from tests.reading.sketches import Sketch, outcome, sketches
from tests.reading.untidying import CHANGES, effect, marked
from tests.simulation import EXPERIMENTS, SLIPS, ImpossibleWork, simulate

SKETCHES = list(sketches())
every_sketch = pytest.mark.parametrize("sketch", SKETCHES, ids=lambda sketch: sketch.name)


@every_sketch
def test_every_number_is_read_and_none_is_doubted_without_cause(sketch):
    unread, accused, problems = outcome(sketch)
    assert (unread, accused) == ([], [])
    assert bool(problems) == ("! needs review" in sketch.lines), problems


@every_sketch
def test_no_first_wrong_step_is_read_into_a_right_one(sketch):
    """Every result is 37% out. Those that rest on no other result on the sheet cannot even be carried."""
    wrong = replace(sketch, error=1.37)
    result = mark_book(wrong.book(), "work.xlsx", wrong.course)
    assert result.problems or not any(item.note == WITHHELD for item in result.items())
    for work in result.experiments:
        experiment = wrong.course.experiments[work.id]
        shown = [
            one for one in wrong.truths if one.experiment == work.id and one.quantity in experiment.steps
        ]
        names = {one.quantity for one in shown}
        first = {one.cell for one in shown if names.isdisjoint(experiment.sources(one.quantity))}
        in_trials = [item for item in work.items if item.cell in first and item.trial]
        # One cell may stand for a temperature both in °C and in kelvin. It is wrong only once.
        faulted = {item.cell for item in work.items if item.verdict == "wrong" and item.cell in first}
        passed = [
            item
            for item in in_trials
            if item.verdict in ("correct", "carried") and item.out_of and item.cell not in faulted
        ]
        # Another size of rig might account for them, and then a person is asked.
        assert not passed or result.status == "needs_review", passed
        assert not any(item.out_of and item.cell in first for item in work.items) or not result.all_right


@every_sketch
def test_a_harmless_change_moves_no_mark_without_a_review(sketch):
    chance = random.Random(sketch.name)
    book = replace(sketch, error=chance.choice([1, 1.37])).book()
    before = marked(book, sketch.course)
    untidy = chance.choice(CHANGES)(book, chance, before)
    assert (
        before.status != "graded" or not untidy or effect(before, marked(untidy, sketch.course)) != "silent"
    )


def test_a_series_whose_headings_cannot_be_read_needs_review():
    lines = [
        "-- Heat pipe",
        "@ heat_pipe trials=1",
        "V = {V} V, I = {I} A",
        "",
        "clock | foo | bar | baz",
        "% {time} | {T1..T3}",
    ]
    assert verdicts(Sketch("", lines).book())[0] == "needs_review"


def verdicts(book):
    course = load_course()
    result = mark_submission(read_book(book, "work.xlsx", course), "work.xlsx", course)
    return result.status, sorted(
        (marked.id, item.step, item.trial or 0, item.verdict, item.submitted or 0)
        for marked in result.experiments
        for item in marked.items
    )


@every_sketch
def test_moving_everything_down_and_across_changes_no_verdict(sketch):
    def moved(sheet):
        cells = {(row + 7, column + 3): cell for (row, column), cell in sheet.cells.items()}
        merged = tuple(
            Span(top + 7, left + 3, bottom + 7, right + 3) for top, left, bottom, right in sheet.merged
        )
        return replace(sheet, cells=cells, merged=merged)

    book = sketch.book()
    assert verdicts(Book(tuple(map(moved, book.sheets)))) == verdicts(book)


def book_of(rows):
    cells = {
        (row, column): Cell(value if isinstance(value, str) else float(value))
        for row, values in enumerate(rows, start=1)
        for column, value in enumerate(values, start=1)
        if value is not None
    }
    return Book((Sheet("Sheet1", cells),))


@st.composite
def simulated_sheets(draw):
    """The rows above a simulated student's table of trials, the table, and the rows below it."""
    experiment = draw(st.sampled_from([name for name in EXPERIMENTS if name != "heat_pipe"]))
    slip = draw(st.sampled_from([None, *SLIPS[experiment]]))
    student = draw(st.integers(1, 200))
    try:
        rows = simulate(experiment, student, slip=slip).rows
    except ImpossibleWork:
        rows = simulate(experiment, student).rows
    top = next(index for index, row in enumerate(rows) if row[:1] == ["Trial"])
    bottom = next((index for index in range(top, len(rows)) if not rows[index]), len(rows))
    return rows[:top], rows[top:bottom], rows[bottom:]


@settings(max_examples=60)
@given(simulated_sheets(), st.data())
def test_reordering_the_columns_changes_no_verdict(parts, data):
    above, table, below = parts
    order = data.draw(st.permutations(range(len(table[0]))))
    reordered = [[row[index] for index in order] for row in table]
    assert verdicts(book_of([*above, *reordered, *below])) == verdicts(book_of([*above, *table, *below]))


@settings(max_examples=60)
@given(simulated_sheets(), st.integers(0, 3), st.integers(0, 3))
def test_transposing_and_moving_the_table_changes_no_verdict(parts, down, across):
    above, table, below = parts
    turned = [[]] * down + [[None] * across + list(column) for column in zip(*table, strict=True)]
    assert verdicts(book_of([*above, *turned, *below])) == verdicts(book_of([*above, *table, *below]))


@settings(max_examples=30)
@given(simulated_sheets(), st.data())
def test_reordering_the_trials_changes_no_verdict(parts, data):
    above, (headings, *trials), below = parts
    shuffled = data.draw(st.permutations(trials))
    assert verdicts(book_of([*above, headings, *shuffled, *below])) == verdicts(
        book_of([*above, headings, *trials, *below])
    )
