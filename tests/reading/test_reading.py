"""What is made of a sheet's numbers, and when a person is asked."""

from types import SimpleNamespace

import pytest

from grader.errors import UnreadableError
from grader.marking.files import mark_submission, read_book
from grader.reading.grid import Book, Cell, Sheet
from grader.results import Pointer
from rubrics import load_course
from tests.reading.raw_files import read

TITLE = "Lagged pipe with saw dust\n"
HEADINGS = "Trial|V (V)|I (A)|T1|T2|T3|T4|T5|Q (W)|Ti|To|k (W/mK)\n"
# Q = 60 × 0.52 and 72 × 0.63; k = Q ln(37.5/22.5) / (2π × 0.5 × ΔT), with ΔT of 33 and 48.
ROWS = (
    "1|60|0.52|71.2|72.5|72.3|38.4|39.6|31.2|72|39|0.1537\n"
    "2|72|0.63|90.6|92.1|91.8|42.9|44.1|45.36|91.5|43.5|0.1537\n"
)
WORK = TITLE + HEADINGS + ROWS
EXCHANGER = "Trial|Flow (lpm)|Thi|Tho|Tci|Tco|LMTD\n1|1.5|60|50|20|30|29.9\n"


def cell(text):
    try:
        return Cell(float(text) if not text.startswith("00") else text)
    except ValueError:
        return Cell(text)


def sheet(text, name="Sheet1", hidden=False):
    rows = [line.split("|") for line in text.splitlines()]
    cells = {(r, c): cell(value) for r, row in enumerate(rows, 1) for c, value in enumerate(row, 1) if value}
    return Sheet(name, cells, hidden=hidden)


def submission(*sheets, course=None, **options):
    book = Book(tuple(sheet(one) if isinstance(one, str) else one for one in sheets))
    return read_book(book, "work.xlsx", course or load_course(), **options)


def attempt(*sheets, course=None, **options):
    """The one experiment as it was read, with the `problems` that marking it raises."""
    course = course or load_course()
    found = submission(*sheets, course=course, **options)
    (only,) = found.attempts
    return SimpleNamespace(**vars(only), problems=mark_submission(found, "work.xlsx", course).problems)


def refusal(*sheets, **options):
    with pytest.raises(UnreadableError) as caught:
        submission(*sheets, **options)
    return caught.value.reason


def test_each_value_keeps_its_cell_its_number_and_the_unit_of_its_heading():
    data = WORK.replace("I (A)", "I (mA)").replace("|", ",").encode()
    first, second = read(data, "work.csv", load_course()).attempts[0].trials
    assert (first.readings["I"].cell, first.readings["I"].number, first.readings["I"].unit.scale) == (
        "Sheet1!C3",
        0.52,
        0.001,
    )
    assert (second.steps["Ti"].number, second.steps["Ti"].unit) == (91.5, None)


@pytest.mark.parametrize(
    "lines",
    [
        "Name:|Student 001\nRoll No:|0042",
        "Student name||Student 001||Reg. No.|:|0042",
        "Name: Student 001    Student ID: 0042",
        "Name|USN\nStudent 001|0042",
        "Submitted by: Student 001 (0042)",
        "Name of the experiment|Lagged pipe\nName of the student|Student 001\nRoll no 0042",
    ],
)
def test_the_student_is_found_in_the_usual_wordings(lines):
    found = submission(f"{lines}\n\n{WORK}")
    assert (found.name, found.id) == ("Student 001", "0042")


@pytest.mark.parametrize(
    "line",
    [
        "Regulation|reg|%|0.87",
        "Regulation|reg|0.87",
        "reg|4",
        "reg = 4.35 %",
        "Index|1.52",
        "ID|mA",
        "Roll|deg",
    ],
)
def test_the_symbol_of_a_quantity_is_not_the_label_of_an_id(line):
    assert submission(f"{WORK}\n{line}").id == ""


@pytest.mark.parametrize("line", ["Reg|21ME042", "Reg. No.|21ME042", "Reg: 21ME042", "Roll|21ME042"])
def test_a_short_label_still_gives_an_id(line):
    assert submission(f"{line}\n\n{WORK}").id == "21ME042"


def test_the_id_of_a_pipe_is_not_the_id_of_a_student():
    found = submission("Parallel flow\nID|9.5|mm\n\n" + EXCHANGER)
    assert (found.id, found.attempts[0].rig["Di"][0].number) == ("", 9.5)


@pytest.mark.parametrize("heading", ["k (W/m²K)", "k (mK/W)"])
def test_a_result_with_a_wrong_unit_is_read_with_that_unit(heading):
    assert attempt(WORK.replace("k (W/mK)", heading)).trials[0].steps["k"].unit.text == heading[3:-1]


def test_a_clear_heading_holds_however_wrong_its_numbers():
    found = attempt(WORK.replace("0.1537", "-31200").replace("Ti|To", "To|Ti"))
    assert [found.trials[0].steps[name].number for name in ("k", "Ti", "To")] == [-31200, 39, 72]
    assert found.problems == ()


def test_an_error_cell_and_a_percentage_are_read_as_they_show():
    cells = dict(sheet("Counter flow\nThi|Tho|Tci|Tco|LMTD|ε\n60|50|20|30|1|1\n61|51|20|30|1|1").cells)
    cells[3, 5], cells[3, 6] = Cell("#DIV/0!", "=0/0", error=True), Cell(0.25, percent=True)
    steps = attempt(Sheet("Sheet1", cells)).trials[0].steps
    assert (steps["LMTD"].number, steps["LMTD"].error) == (None, "#DIV/0!")
    assert (steps["effectiveness"].number, steps["effectiveness"].unit.text) == (25, "%")


def test_a_current_with_no_unit_is_taken_in_milliamps_if_its_size_says_so():
    found = attempt(WORK.replace("I (A)", "I").replace("0.52", "520").replace("0.63", "630"))
    assert found.trials[0].readings["I"].unit.text == "mA"
    assert "Sheet1!C3:C4" in found.remarks[0]


def test_a_reading_with_an_impossible_unit_is_named_for_a_person():
    (problem,) = attempt(WORK.replace("I (A)", "Current I (W)")).problems
    assert "Sheet1!C3:C4" in problem


def test_an_ambiguous_number_is_settled_by_the_size_that_it_should_have():
    found = attempt(WORK.replace("0.52", "1,250"))
    assert (found.trials[0].readings["I"].number, found.problems) == (1.25, ())


def test_an_ambiguous_number_that_nothing_settles_is_named_for_a_person():
    (problem,) = attempt(TITLE + "Q|T1|T4|k\n1,250|72|39|0.15").problems
    assert "Sheet1!A3 could be 1250 or 1.25" in problem


def test_a_reading_left_out_of_one_trial_is_not_borrowed_from_another():
    first, second = attempt(WORK.replace("0.63", "")).trials
    assert ("I" in first.readings, "I" in second.readings) == (True, False)


def test_a_reading_stated_once_serves_in_every_trial():
    found = attempt(TITLE + "Voltage|60|V\n\nTrial|I|T1|T4|k\n1|0.5|72|39|0.15\n2|0.6|80|41|0.15")
    assert [trial.readings["V"].cell for trial in found.trials] == ["Sheet1!B2"] * 2


def test_the_specification_of_the_apparatus_is_no_reading_and_no_constant():
    text = (
        "Specifications\nHeater power|500|W\nVoltage|230|V\nHeater diameter|20|mm\nLength of pipe|600|mm\n\n"
    )
    found = attempt(TITLE + text + "Trial|T1|T4|k\n1|72|39|0.15\n2|80|41|0.15")
    assert (list(found.rig), list(found.trials[0].readings), dict(found.stated)) == (["L"], ["T1", "T4"], {})


def test_a_result_that_two_tables_repeat_is_read_once():
    found = attempt(WORK + "\nTrial|Heat input (kW)\n1|0.0312\n2|0.0454")
    assert (found.trials[0].steps["Q"].cell, found.problems) == ("Sheet1!I3", ())


def test_two_columns_that_disagree_about_one_result_are_named_for_a_person():
    assert "Sheet1!L3:L4" in attempt(WORK + "\nTrial|k (W/mK)\n1|0.31\n2|0.32").problems[0]


def test_an_unknown_column_is_harmless_if_nothing_is_absent():
    found = submission(WORK + "\nTrial|Humidity\n1|55\n2|57")
    assert mark_submission(found, "work.xlsx", load_course()).problems == ()
    assert [(place.cells, place.heading_cell) for place in found.layout if not place.read_as] == [
        ("Sheet1!B7:B8", "Sheet1!B6")
    ]


UNKNOWN = WORK.replace("k (W/mK)", "Outcome").replace("0.1537", "0.354")


def test_an_unknown_column_beside_an_absent_result_is_never_a_silent_zero():
    (problem,) = attempt(UNKNOWN).problems
    assert "Sheet1!L3:L4" in problem
    assert "lack k" in problem


def test_an_unknown_column_that_holds_just_the_absent_result_is_read_as_it():
    assert attempt(WORK.replace("k (W/mK)", "Outcome")).trials[1].steps["k"].cell == "Sheet1!L4"


def test_a_person_can_say_what_a_column_is():
    found = attempt(UNKNOWN, pointers=[Pointer("Sheet1", "lagged_pipe_sawdust", "L2", "k")])
    assert (found.trials[0].steps["k"].number, found.problems) == (0.354, ())


def test_a_person_can_leave_a_column_out():
    found = submission(WORK, pointers=[Pointer("Sheet1", "lagged_pipe_sawdust", "I2")])
    assert "Q" not in found.attempts[0].trials[0].steps
    assert [place.cells for place in found.layout if not place.read_as] == ["Sheet1!I3:I4"]


def test_a_course_can_add_its_own_headings(tmp_path):
    (tmp_path / "lagged_pipe_sawdust.yaml").write_text(
        "format: 1\nheadings: {k: [Outcome]}\n", encoding="utf-8"
    )
    assert attempt(UNKNOWN, course=load_course(tmp_path)).trials[0].steps["k"].number == 0.354


def test_a_course_can_add_a_thermocouple(tmp_path):
    (tmp_path / "lagged_pipe_sawdust.yaml").write_text(
        "format: 1\ngroups: {outer: T4..T6}\n", encoding="utf-8"
    )
    found = attempt(TITLE + "Q|T1|T4|T5|T6|k\n31|72|39|39|40|0.15", course=load_course(tmp_path))
    assert found.trials[0].readings["T6"].number == 40


def test_a_thermocouple_in_no_group_is_named_for_a_person_if_the_results_disagree():
    found = attempt(TITLE + "Q|T1|T2|T3|T4|T5|T6|Ti|To|k\n31.2|72|72|72|38|38|44|72|40|0.1585")
    assert "Sheet1!G3" in found.problems[0]


def test_the_flow_arrangement_is_never_guessed():
    assert "heat_exchanger_parallel or heat_exchanger_counter" in attempt(EXCHANGER).problems[0]
    assert attempt(EXCHANGER, experiment="heat_exchanger_counter").experiment == "heat_exchanger_counter"
    assert (
        attempt(EXCHANGER, pointers=[Pointer("Sheet1", "heat_exchanger_parallel")]).experiment
        == "heat_exchanger_parallel"
    )


def test_a_title_that_disagrees_with_the_sheets_name_is_named_for_a_person():
    (problem,) = submission(sheet("Parallel flow\n" + EXCHANGER, "Counter flow")).problems
    assert "name says heat_exchanger_counter" in problem


def test_asking_for_one_experiment_leaves_out_the_others():
    found = attempt(WORK, sheet("Counter flow\n" + EXCHANGER, "Sheet2"), experiment="heat_exchanger_counter")
    assert list(found.trials[0].readings) == ["flow", "Thi", "Tho", "Tci", "Tco"]


def test_a_hidden_sheet_is_not_marked():
    assert (
        attempt(WORK, sheet("Counter flow\n" + EXCHANGER, "Old", hidden=True)).experiment
        == "lagged_pipe_sawdust"
    )


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("Item|Price|Quantity\nRice|2.5|4\nOil|7|1", "No experiment"),
        ("Dear lecturer", "no numbers"),
        (TITLE + "L (mm)|500\n\n" + HEADINGS + "1\n2", "filled in"),
    ],
)
def test_a_file_with_no_lab_work_is_refused_with_the_reason(text, reason):
    assert reason in refusal(text)


def test_our_own_feedback_in_a_file_handed_in_again_is_not_read():
    found = submission(WORK + "\nheatlab-grader feedback\nk|0.99")
    assert not [place for place in found.layout if place.cells == "Sheet1!B7"]


def disc(times):
    rows = "\n".join(f"{time}|{30 + index / 2}" for index, time in enumerate(times))
    return attempt(f"Stefan-Boltzmann\nT1|T2|T3|Ts (K)\n80|80|80|353\n\nTime|T5\n{rows}")


def test_the_manuals_second_70_seconds_is_80():
    found = disc([50, 60, 70, 70, 90, 100])
    assert [entry.number for entry in found.trials[0].series["time"]] == [50, 60, 70, 80, 90, 100]
    assert "Sheet1!A9" in found.remarks[0]


@pytest.mark.parametrize(
    "times",
    [("0:00", "0:10", "0:20"), ("00:00:00", "00:10:00", "00:20:00"), ("14:05:50", "14:06:00", "14:06:10")],
)
def test_times_off_a_clock_are_seconds_from_the_start(times):
    assert [entry.number for entry in disc(times).trials[0].series["time"]] == [0, 10, 20]


def test_a_loggers_steady_run_stands_for_one_trial():
    log = "\n".join(f"{second}|60|0.52|{72 + (-1) ** second / 10}|39" for second in range(2000))
    (trial,) = attempt(TITLE + "k|0.1537\n\nTime (s)|V|I|T1|T4\n" + log).trials
    assert trial.readings["T1"].number == 72


COOLING = """
format: 1
id: cooling
title: Cooling of a copper sphere
aim: Find how fast a sphere cools.
names: [lumped body]
rig:
  D: {value: 25 mm, unit: mm, label: diameter of the sphere, shape: diameter}
readings:
  Ta: {label: room temperature, unit: °C}
  time: {like: time}
  T: {label: sphere temperature, unit: °C, series: true}
times: 0, 30, ..., 300 s
steps:
  tau:
    label: time constant
    symbol: τ
    unit: s
    formula: -1 / slope(ln((T - Ta) / (first(T) - Ta)), time)
    asked: true
"""
VENTURI = """
format: 1
id: venturi
title: Calibration of a venturi meter
aim: Find the coefficient of discharge.
names: [venturi]
rig:
  d2: {value: 12 mm, unit: mm, label: throat diameter, shape: diameter}
readings:
  H: {label: differential head, unit: cm}
  collected: {label: volume collected, unit: L}
  t: {label: time taken, unit: s}
steps:
  g: {like: gravity}
  Qa: {label: actual discharge, unit: m³/s, formula: collected / t, asked: true}
  Qt: {label: theoretical discharge, unit: m³/s, formula: pi * d2^2 / 4 * sqrt(2 * g * H), asked: true}
  Cd: {label: coefficient of discharge, formula: Qa / Qt, asked: true, average: true}
"""


def test_a_lecturers_own_experiment_is_read_with_no_new_code(tmp_path):
    (tmp_path / "venturi.yaml").write_text(VENTURI, encoding="utf-8")
    text = "Venturimeter\nThroat dia|1.3|cm\n\n"
    text += "No|Diff. head (mm)|Vol. collected (litres)|Time (sec)|Q act|Q theo|Cd\n"
    found = attempt(
        text + "1|200|5|21|1|2|0.9\n2|100|5|30|3|4|0.9\nMean||||||0.9", course=load_course(tmp_path)
    )
    assert {name: entry.number for name, entry in found.trials[1].steps.items()} == {
        "Qa": 3,
        "Qt": 4,
        "Cd": 0.9,
    }
    assert (list(found.trials[0].readings), list(found.rig), list(found.averages)) == (
        ["H", "collected", "t"],
        ["d2"],
        ["Cd"],
    )


def test_a_lecturers_own_time_series_is_read_with_no_new_code(tmp_path):
    (tmp_path / "cooling.yaml").write_text(COOLING, encoding="utf-8")
    text = "Lumped body\nAmbient (°C)|20\n\nt (s)|0|30|60\nTemp (°C)|100|80|65\n\nTime constant|104|s"
    found = attempt(text, course=load_course(tmp_path))
    assert [entry.number for entry in found.trials[0].series["T"]] == [100, 80, 65]
    assert (found.trials[0].readings["Ta"].number, found.stated["tau"].number) == (20, 104)


@pytest.mark.parametrize(
    ("line", "count", "reason"),
    [(ROWS, 101, "202 trials"), ("note\n", 20_000, "cells of text"), ("\nQ|31\n", 3_001, "lone numbers")],
)
def test_a_sheet_past_a_limit_is_refused_by_that_limit(line, count, reason):
    assert reason in refusal(TITLE + HEADINGS + line * count)


def test_readings_taken_three_times_in_each_trial_are_two_trials_and_not_six():
    rows = "1|60|0.5|71.9|39\n|60|0.5|72|39\n|60|0.5|72.1|39\n2|70|0.6|80|41\n|70|0.6|88|42\n|70|0.6|90|43\n"
    found = attempt(TITLE + "Trial|V|I|T1|T4\n" + rows + "\nTrial|k\n1|0.148\n2|0.145")
    assert [(trial.readings["T1"].number, trial.steps["k"].number) for trial in found.trials] == [
        (72, 0.148),
        (90, 0.145),
    ]


def test_rows_at_one_setting_with_one_set_of_results_are_a_run_to_steady_state():
    (trial,) = attempt(TITLE + "V|I|T1|T4\n60|0.5|50|35\n60|0.5|70|38\n60|0.5|72|39\n\nQ|30\nk|0.148").trials
    assert trial.readings["T1"].number == 72


def test_rows_at_several_settings_with_one_set_of_results_are_named_for_a_person():
    found = attempt(TITLE + "V|I|T1|T4\n60|0.5|72|39\n70|0.6|90|43\n\nQ|30\nk|0.148")
    assert "one set of results" in found.problems[0]


def test_a_length_in_other_words_is_used_and_named_for_a_person_if_the_results_need_it():
    # With L = 0.8 m in place of 0.5 m, k is 0.1537 × 0.5 / 0.8.
    found = attempt(TITLE + "Winding length|800|mm\n\n" + HEADINGS + ROWS.replace("0.1537", "0.0961"))
    assert (found.rig["L"][0].number, "Sheet1!B2" in found.problems[0]) == (800, True)
    assert not attempt(TITLE + "Winding length|800|mm\n\n" + HEADINGS + ROWS).rig


# The same k on a pipe of 800 mm is 0.1537 × 500/800.
IN_A_NOTE = WORK.replace("0.1537", "0.09608") + "\n\nThe heated part measures 800 mm from end to end"


def test_a_size_in_a_note_is_used_if_the_results_need_it_and_a_person_is_asked():
    found = attempt(IN_A_NOTE)
    assert [(entry.cell, entry.number) for entry in found.rig["L"]] == [("Sheet1!A7", 800)]
    assert "length of the pipe. Check that it is." in found.problems[0]


@pytest.mark.parametrize(("quantity", "rig"), [("L", ["L"]), (None, [])])
def test_a_person_can_confirm_or_dismiss_a_size_in_a_note(quantity, rig):
    found = attempt(IN_A_NOTE, pointers=[Pointer("Sheet1", "lagged_pipe_sawdust", "A7", quantity)])
    assert (list(found.rig), [one for one in found.problems if "A7" in one]) == (rig, [])


@pytest.mark.parametrize(
    ("k", "size"),
    [("0.1537", "800 mm"), ("0.0975", "800 mm"), ("0.3074", "250 mm")],
    ids=["not needed", "only near", "half the manual's"],
)
def test_any_other_size_in_a_note_is_left_alone(k, size):
    found = attempt(WORK.replace("0.1537", k) + f"\n\nThe stand is raised by {size} from the floor")
    assert (found.rig, found.problems) == ({}, ())


@pytest.mark.parametrize("letter", ["T", "t"])
def test_thermocouples_headed_with_their_radius_show_which_experiment_it_is(tmp_path, letter):
    (tmp_path / "sleeve.yaml").write_text(
        f"""
id: sleeve
title: Rubber sleeve
rig:
  ra: {{value: 20 mm, unit: mm, label: first radius, symbol: r_1}}
  rb: {{value: 30 mm, unit: mm, label: second radius, symbol: r_2}}
readings:
  {letter}1..{letter}4: {{like: thermocouple}}
groups:
  near: {{members: {letter}1..{letter}2, label: at r₁, names: [r1]}}
  far: {{members: {letter}3..{letter}4, label: at r₂, names: [r2]}}
steps:
  drop: {{label: temperature drop, unit: K, difference: true, formula: mean(near) - mean(far), asked: true}}
""",
        encoding="utf-8",
    )
    text = "Rubber sleeve\nT1 (r1)|T2 (r1)|T3 (r2)|T4 (r2)\n80|82|40|42\n90|92|45|47"
    found = attempt(text, course=load_course(tmp_path))
    assert found.experiment == "sleeve"
    assert [found.trials[0].readings[name].number for name in found.groups["far"]] == [40, 42]


@pytest.mark.parametrize("order", [1, -1])
def test_sheets_of_one_form_are_each_read_by_their_own_numbers(order):
    # Each ends in a row with no number: the means of the two trials, or a third trial.
    endings = {
        "|66|0.575|80.9|82.3|82.05|40.65|41.85|38.28|81.75|41.25|0.1537": [60, 72],
        "|80|0.7|105|106|107|46|48|56|106|47|0.1543": [60, 72, 80],
    }
    for ending, volts in list(endings.items())[::order]:
        assert [trial.readings["V"].number for trial in attempt(WORK + ending).trials] == volts
