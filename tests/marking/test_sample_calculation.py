import random

import pytest

from grader.marking.disclosure import disclose
from grader.marking.files import mark_file
from grader.marking.samples.arithmetic import meanings
from grader.reports import render_html
from grader.reports.annotating import annotate
from rubrics import load_course
from tests.marking.charted import lagged_pipe, saved

# In trial 1, Q = 16.1 W, TA − TD = 35.14 K and ln(62.5/28) = 0.80296, so k = 12.928 / 110.40 = 0.1171.
RIGHT = "k = 16.1 x ln(62.5/28) / (2 x 3.14 x 0.5 x 35.14) = 0.117"


def marked(*rows, k=0.1171):
    below = [[], ["Sample calculation"], *(row if isinstance(row, list) else [row] for row in rows)]
    book = lagged_pipe({"k (W/mK)": [k, 0.1145]}, below=below)
    return mark_file(saved(book), "student-001.xlsx", load_course())


def found(*rows):
    return [" ".join(one.faults) or one.status for one in marked(*rows).experiments[0].samples]


def slip_of(*rows, k):
    return next(item.slip for item in marked(*rows, k=k).items() if item.step == "k")


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("2 x 3 + 4 ÷ 8", [6.5]),
        ("2π(0.5)", [3.14159]),
        ("1.5 × 10⁻³ / 3 x 10^-2", [0.05]),
        ("−2² + [3·4]", [8]),
        ("√16 * 8^(1/3) * exp(0)", [8]),
        ("log(100)", [2, 4.60517]),
        ("12 / 2 x 3", [18, 2]),
        ("4,186 x 2", [8372, 8.372]),
        ("17,5 - 0,5", [17]),
        ("1 000 x 2", []),
        ("V x I", []),
        ("(2 x 3", []),
        ("(" * 100 + "1" + ")" * 100, []),
    ],
)
def test_typed_arithmetic_has_each_meaning_that_a_person_could_intend(text, values):
    assert [one.value() for one in meanings(text)] == pytest.approx(values, rel=1e-5)


@pytest.mark.parametrize(
    ("line", "wanted"),
    [
        (RIGHT, "agrees"),
        (
            "Then, k = Q ln(r4/r1)/(2πL ΔT) = 16.1 × 0.803/(2π × 0.5 × (67.07 − 31.93)) = 0.1171 W/mK",
            "agrees",
        ),
        ("k = 16.1 x log(0.0625/0.028) / 2 x 3.14 x 0.5 x 35.14 = 12.93/110.3 = 0.117", "agrees"),
        ("k = 28,52 x ln(62,5/28) / (2 x 3,14 x 0,5 x 63,67) = 0,1145", "agrees"),
        ("k = 16.1 x ln(62.5/28) / (2 x 3.14 x 0.5 x 35.14) = 0.171", "arithmetic"),
        ("k = 16.1 x 0.803 / (2 x 3.14 x 0.5 x 35.14) = 12.93/110.3 = 0.14", "arithmetic"),
        ("k = 17.55 x ln(62.5/28) / (2 x 3.14 x 0.5 x 49.34) = 0.091", "numbers"),
        ("k = 17.55 x ln(62.5/28) / (2 x 3.14 x 0.5 x 49.34) = 0.117", "numbers arithmetic"),
        ("Q = 46 volts x 0.35 amps = 16.1 W", "unchecked"),
        ("k = 16.1 x ln(62.5/28 / (2 x 3.14 x 0.5 x 35.14) = 0.117", "unchecked"),
        ("k = 16.1 x ln(62.5/28) / (2 x 3.14 x 0.5 x 67.07 - 31.93) = 0.117", "unchecked"),
        ("k = 16.1 / (0.5 - 0.5) = 0.3", "unchecked"),
        ("Price = 23.7 x 41.3 = 978.8", "unchecked"),
    ],
)
def test_a_line_is_checked_for_its_numbers_and_its_arithmetic(line, wanted):
    assert found(line) == [wanted]


def test_a_line_may_run_over_cells_and_rows_or_share_a_cell():
    assert found(["Q =", "46 x 0.35 =", 16.1], "k = 16.1 x 0.803 / 110.4", " = 0.117") == ["agrees"] * 2
    assert found("Q = 46 x 0.35 = 16.1 W, TA = (64.8 + 69.2 + 67.2)/3 = 67.1 °C") == ["agrees"] * 2


def test_formulas_and_lists_of_values_are_not_lines_of_working():
    assert found("k = Q ln(r4/r1) / (2 π L ΔT) = 0.117", "r1 = 28 mm, r4 = 62.5 mm", "Q = V x I") == []


def test_a_line_is_placed_in_its_step_and_trial_and_changes_no_score():
    result = marked(RIGHT, "Q = 62 x 0.46 = 25.82 W")
    assert [(one.cell, one.step, one.trial) for one in result.experiments[0].samples] == [
        ("Sheet!A12", "k", 1),
        ("Sheet!A13", "Q", 2),
    ]
    assert (result.score, result.all_right) == (10, True)


def test_the_report_gives_the_sum_but_a_hint_does_not():
    course, result = load_course(), marked(RIGHT, "Q = 62 x 0.46 = 25.82 <b>")
    page, hints = (render_html(disclose(result, course, level), course) for level in ("solution", "hints"))
    assert "25.82 &lt;b&gt;” The arithmetic does not give 25.82. It gives 28.52." in page
    assert "does not give 25.82." in hints and "It gives" not in hints and "In 1 other line" in hints


def test_a_miscopied_number_is_named_from_the_line():
    # With 19.7 for 16.1, k is 0.1433.
    assert slip_of(k=0.1433).kind == "unexplained"
    slip = slip_of("k = 19.7 x ln(62.5/28) / (2 x 3.14 x 0.5 x 35.14) = 0.1433", k=0.1433)
    assert (slip.kind, slip.message) == ("transcription", "Your line in Sheet!A12 has 19.7 where Q is 16.1.")


def test_right_numbers_show_that_the_slip_is_in_the_arithmetic():
    slip = slip_of(RIGHT.replace("0.117", "0.1433"), k=0.1433)
    assert "the slip is in the arithmetic" in slip.hint and "comes to 0.1172" in slip.message


def test_a_line_bears_out_a_slip_that_one_rough_number_would_not():
    # With r₃ for r₄, k = 16.1 × ln(53/28) / 110.4 = 0.093.
    assert slip_of(k=0.093).kind == "unexplained"
    slip = slip_of("k = 16.1 x ln(53/28) / (2 x 3.14 x 0.5 x 35.14) = 0.093", k=0.093)
    assert (slip.kind, "r₃" in slip.message) == ("wrong_input", True)


def test_our_own_working_in_a_returned_workbook_is_not_the_students():
    data = saved(lagged_pipe({"k (W/mK)": [0.1433, 0.1145]}))
    returned = annotate(data, mark_file(data, "lab.xlsx", load_course())).content
    assert mark_file(returned, "lab.xlsx", load_course()).experiments[0].samples == ()


def test_no_line_stops_a_file_from_being_marked():
    chance = random.Random(13)
    numbers = ["0", "16.1", "9" * 200, "1e99", "1,2,3", "-4", "0.5", "٣", "2²", "1 x 10^-99", "."]
    signs = [" x ", "/", "^", " - ", "^-", " = ", " ln ", "√", " exp", ")("]

    def line():
        parts = [chance.choice(each) for _ in range(chance.randint(1, 4)) for each in (numbers, signs)]
        return f"k = ({''.join(parts)}{chance.choice(numbers)}) = {chance.choice([*numbers, '0.1433'])}"

    for _ in range(5):
        assert marked(*(line() for _ in range(150)), k=0.1433).experiments[0].samples
