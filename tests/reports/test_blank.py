import io
import tempfile

import openpyxl
import pytest

import reference
from grader.marking.files import mark_file
from grader.reports import Filled, blank_workbook, render_html
from grader.results import Student
from tests.reports.marked import COURSE, READINGS
from tests.reports.own_course import TRIALS, VENTURI, course_with
from tests.simulation import EXPERIMENTS, measure

STUDENT = Student("学生 003", "0042")
STEPS = {"Q": 40, "TA": 150, "TB": 114, "TC": 71, "TD": 50, "k": 0.1022}


def opened(data):
    return openpyxl.load_workbook(io.BytesIO(data))


def rows_of(data):
    """The first sheet's rows, by their labels."""
    return {row[0]: row[1:] for row in opened(data).worksheets[0].values if row[0]}


def right_work(name, *students):
    experiment, rubric = COURSE.experiments[name], COURSE.rubrics[name]
    rig = {"material": "aluminium"} if "material" in experiment.options else {}
    trials = []
    for bench in (measure(name, student) for student in students):
        for trial in bench.trials:
            taken = {**trial, **bench.series}
            readings = {k: taken[k] for k, reading in experiment.readings.items() if not reading.optional}
            steps = reference.solve(name, readings, rig=rig)
            trials.append(
                readings | {k: steps[k] for k in steps if experiment.steps[k].asked or rubric.points[k]}
            )
    averaged = [step for step, points in rubric.average_points.items() if points]
    averages = {step: sum(trial[step] for trial in trials) / len(trials) for step in averaged}
    return Filled(trials=trials, averages=averages, rig=rig)


def graded(filled, course=COURSE, experiments=()):
    return mark_file(blank_workbook(course, experiments, student=STUDENT, filled=filled), "lab.xlsx", course)


def assert_full_marks(result, experiments):
    assert (result.status, result.problems) == ("graded", ())
    assert [(marked.id, marked.score) for marked in result.experiments] == [
        (name, 10) for name in experiments
    ]
    assert result.all_right
    assert result.student == STUDENT


@pytest.mark.parametrize("experiment", EXPERIMENTS)
def test_a_filled_in_sheet_gets_full_marks_with_every_number_used(experiment):
    result = graded({experiment: right_work(experiment, 1)})
    assert_full_marks(result, [experiment])
    assert result.experiments[0].rig_from_sheet == ()
    assert [placed for placed in result.layout if placed.read_as is None] == []


def test_the_whole_workbook_filled_in_gets_full_marks():
    assert_full_marks(graded({name: right_work(name, 2) for name in COURSE.rubrics}), COURSE.rubrics)


def test_the_sheets_that_are_left_blank_are_not_marked():
    assert_full_marks(
        graded({"metal_rod": right_work("metal_rod", 1)}, COURSE, list(COURSE.rubrics)), ["metal_rod"]
    )


def test_each_trial_of_a_time_series_gets_a_sheet():
    result = graded({"stefan_boltzmann": right_work("stefan_boltzmann", 1, 2)})
    assert_full_marks(result, ["stefan_boltzmann"])
    assert len(result.experiments[0].trials) == 2


def test_a_lecturers_own_experiment_goes_from_blank_sheet_to_report(tmp_path):
    course = course_with(tmp_path, venturi=VENTURI)
    result = graded({"venturi": Filled(trials=TRIALS, averages={"Cd": 0.9638})}, course)
    assert_full_marks(result, ["venturi"])
    assert "Flow against head" in render_html(result, course)


def test_there_is_a_sheet_for_each_experiment_and_no_answer_on_any():
    book = opened(blank_workbook(COURSE))
    assert len(book.worksheets) == len(COURSE.rubrics)
    for sheet in book:
        rows = list(sheet.values)
        labels = [row[0] for row in rows]
        results = rows[labels.index("Results") :] if "Results" in labels else []
        assert {type(value) for row in results for value in row} <= {str, type(None)}


def test_the_sheet_has_the_aim_the_units_and_marked_input_cells():
    data = blank_workbook(COURSE, ["lagged_pipe"])
    assert f"Aim: {COURSE.experiments['lagged_pipe'].aim}" in rows_of(data)
    assert rows_of(data)["Thermal conductivity"][:2] == ("k", "W/(m·K)")
    shaded = {row[0].value: row[3].fill.fill_type == "solid" for row in opened(data).worksheets[0].rows}
    assert shaded["Heater voltage"]
    assert not shaded["Radius of the first thermocouples"]


def test_an_assumed_constant_is_left_for_the_student_unless_the_rubric_fixes_it(tmp_path):
    assert rows_of(blank_workbook(COURSE, ["lagged_pipe"]))["Length of the pipe"][2] is None
    course = course_with(tmp_path, lagged_pipe="rig: {L: 900 mm}")
    assert rows_of(blank_workbook(course, ["lagged_pipe"]))["Length of the pipe"][1:3] == ("m", 0.9)


def test_a_length_that_the_student_enters_is_used():
    # 0.1022 × 0.5/0.8
    result = graded({"lagged_pipe": Filled(trials=[READINGS | {"k": 0.0639}], rig={"L": 0.8})})
    assert [item.verdict for item in result.items() if item.step == "k" and item.trial] == ["correct"]


def test_the_rubrics_trials_and_thermocouples_shape_the_sheet(tmp_path):
    course = course_with(tmp_path, lagged_pipe="trials: 7\ngroups: {at_r4: 'T10, T11, T13'}")
    rows = rows_of(blank_workbook(course, ["lagged_pipe"]))
    assert "Trial 7" in rows["Quantity"]
    assert "Thermocouple 13 (at r₄)" in rows
    assert "Thermocouple 12" not in "".join(rows)


def test_an_optional_reading_appears_only_if_it_was_entered():
    assert "Volume of water collected" not in rows_of(blank_workbook(COURSE, ["metal_rod"]))
    filled = {"metal_rod": Filled(trials=[{"volume": 250}])}
    assert rows_of(blank_workbook(COURSE, filled=filled))["Volume of water collected"][2] == 250


def test_a_name_that_looks_like_a_formula_stays_text():
    sheet = opened(blank_workbook(COURSE, ["metal_rod"], student=Student("=1+1", "007"))).worksheets[0]
    assert [(cell.value, cell.data_type) for cell in sheet["B"][3:5]] == [("=1+1", "s"), ("007", "s")]


def test_there_is_a_place_for_the_calculation_each_graph_and_each_written_answer(tmp_path):
    manual = "manual: {viva: {points: 2}, errors: {label: sources of error}, sample_calculation: {points: 1}}"
    labels = list(rows_of(blank_workbook(course_with(tmp_path, lagged_pipe=manual), ["lagged_pipe"])))
    assert [label for label in labels[labels.index("Sample calculation") :] if "." not in label] == [
        "Sample calculation",
        "Graph: Temperature against radius",
        "Comparison with the handbook value",
        "Sources of error",
    ]


def test_working_and_answers_written_in_their_places_change_no_mark():
    filled = {"lagged_pipe": Filled(trials=[READINGS | STEPS], averages={"k": 0.1022})}
    book = opened(blank_workbook(COURSE, student=STUDENT, filled=filled))
    sheet = book.worksheets[0]
    rows = {cell.value: cell.row for cell in sheet["A"]}
    lines = ["Q = 80 x 0.5 = 40 W", "TA = (149 + 150 + 151)/3 = 150 °C"]
    lines += ["k = 40 x ln(62.5/28) / (2 x 3.14 x 0.5 x 100)", "= 0.102 W/mK"]
    for row, line in enumerate(lines, rows["Sample calculation"] + 2):
        sheet.cell(row, 1, line).data_type = "s"
    answer = "The handbook gives k = 0.04 W/mK at 25 °C. Ours is 2.5 times that, as the ends lose heat."
    sheet.cell(rows["Comparison with the handbook value"] + 1, 1, answer)
    book.save(stream := io.BytesIO())
    assert_full_marks(mark_file(stream.getvalue(), "lab.xlsx", COURSE), ["lagged_pipe"])


def test_a_long_note_wraps_inside_the_printed_page():
    sheet = opened(blank_workbook(COURSE, ["heat_exchanger_parallel"])).worksheets[0]
    notes = [cell for row in sheet.rows for cell in row if str(cell.value).startswith("Leave empty if")]
    assert notes
    for note in notes:
        (merged,) = (span for span in sheet.merged_cells.ranges if note.coordinate in span)
        assert note.alignment.wrap_text and sheet.row_dimensions[note.row].height > 20
        assert merged.max_col == sheet.max_column


def test_the_same_workbook_is_the_same_file_and_needs_no_temporary_one(monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", "no such folder")
    assert blank_workbook(COURSE, ["pin_fin"]) == blank_workbook(COURSE, ["pin_fin"])
