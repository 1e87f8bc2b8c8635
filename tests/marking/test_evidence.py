"""A mark stands only on evidence. The saw dust pipe's right values were worked by hand, in `sheets.py`."""

import io
import time
import zipfile

import openpyxl
import pytest
from openpyxl.styles import Font

import grader
from grader.marking.disclosure import as_hints
from grader.marking.files import mark_file
from rubrics import load_course
from tests.marking.sheets import SAW_DUST, K, Marked, mark, rows, rubric, saw_dust, scaled

TITLE = "Lagged pipe with saw dust"
ABANDONED = [60, 0.52, 49, 48.6, 49.3, 31.9, 31.7]


def workbook(sheet, change=lambda cells: None):
    book = openpyxl.Workbook()
    for row in sheet:
        book.active.append(row)
    change(book.active)
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def graded(sheet, change=lambda cells: None, pointers=()):
    return Marked(mark_file(workbook(sheet, change), "a.xlsx", load_course(), pointers=pointers))


def is_full(marked):
    return marked.result.all_right and marked.score == 10


def answered(sheet, label):
    (question,) = graded(sheet).experiment.questions
    (answer,) = [one for one in question.answers if label in one.label]
    return graded(sheet, pointers=answer.pointers)


def with_abandoned_trial(*rest):
    """It is trial 2, in row 5."""
    sheet = rows(TITLE, SAW_DUST)
    sheet.insert(4, [2, *ABANDONED, *rest])
    sheet[5][0], sheet[6][0] = 3, 4
    return sheet


def hide(cells):
    cells.row_dimensions[5].hidden = True


def strike(cells):
    for cell in cells[5]:
        cell.font = Font(strike=True)


@pytest.mark.parametrize("change", [hide, strike, lambda cells: cells.cell(5, 13, "not steady, ignore")])
def test_a_trial_that_is_set_aside_is_not_marked_however_it_was_worked(change):
    sheet = with_abandoned_trial(99, 1, 2, 3)
    assert not is_full(graded(sheet))
    assert is_full(marked := graded(sheet, change))
    assert "was left out, because" in marked.remarks


def test_a_trial_that_was_never_worked_is_set_aside():
    assert is_full(marked := graded(with_abandoned_trial()))
    assert "Trial 2: there are readings but no working" in marked.remarks


def test_results_that_are_numbered_afresh_go_with_the_readings_that_were_worked():
    readings = [row[:8] for row in with_abandoned_trial()]
    results = [[row[0], *row[8:]] for row in rows(TITLE, SAW_DUST)[2:6]]
    assert is_full(graded([*readings, *results]))


def test_a_trial_that_was_begun_is_not_set_aside():
    assert graded(with_abandoned_trial(31.2)).verdicts("k")[1] == "missing"


def test_one_worked_trial_of_three_goes_to_a_person():
    sheet = rows(TITLE, SAW_DUST)
    sheet[4], sheet[5] = sheet[4][:8], sheet[5][:8]
    assert graded(sheet).status == "needs_review"


def test_one_trial_pasted_three_times_is_one_trial(tmp_path):
    course = rubric(tmp_path, "lagged_pipe_sawdust", "trials: 3")
    pasted = {heading: values[:1] * 3 for heading, values in SAW_DUST.items()}
    assert saw_dust(course=course).score == 10
    assert saw_dust(pasted, course=course).score == pytest.approx(10 / 3, abs=1e-3)


def test_a_faulty_thermocouple_may_be_left_out_or_kept():
    faulty = {"T2 (°C)": [52.5, 72.1, 89.9], "k (W/mK)": None}
    for means in ([71.75, 91.2, 108.55], [65.33, 84.83, 102.33]):
        assert saw_dust(faulty | {"Ti (°C)": means}).verdicts("Ti") == ["correct"] * 3
    assert saw_dust({"Ti (°C)": [72.5, 92.1, 109.9]}).verdicts("Ti") == ["wrong"] * 3


@pytest.mark.parametrize(
    "headings", [["k method 1", "k method 2"], ["k (W/mK)", "K (W/m K)"], ["Answer A", "Answer B"]]
)
def test_several_answers_earn_nothing_until_a_person_has_looked(headings):
    offered = dict(zip(headings, [scaled(K, 2), K], strict=True))
    assert saw_dust({"k (W/mK)": None} | offered).status == "needs_review"


def test_a_stated_size_that_makes_a_slip_fit_is_asked_about():
    # ln(56.18/45) = log₁₀(75/45)
    sheet = rows(TITLE, SAW_DUST | {"k (W/mK)": scaled(K, 0.4343)}, above=[["d2 (mm)", 56.18]])
    assert "log₁₀" in graded(sheet).result.problems[0]
    assert is_full(answered(sheet, "56.18 mm"))
    assert answered(sheet, "75 mm").verdicts("k") == ["wrong"] * 3


def test_one_size_that_would_explain_every_trial_is_asked_about_and_no_slip_is_named():
    sheet = rows(TITLE, SAW_DUST | {"k (W/mK)": scaled(K, 500 / 750)})
    marked = graded(sheet)
    assert (marked.status, marked.verdicts("k"), marked.slips("k")) == (
        "needs_review",
        ["not_checkable"] * 3,
        [],
    )
    assert is_full(answered(sheet, "750 mm"))
    denied = answered(sheet, "500 mm")
    assert (denied.status, denied.kinds("k")) == ("graded", ["unexplained"] * 3)


def test_a_fitted_length_gives_a_student_no_marks_and_no_answer():
    # k = 31.2 × ln(62.5/28) / (2π × L × 40) is 0.1246 if L is 0.8 m.
    columns = {"Q (W)": [31.2], "T1": [80], "T10": [40], "k (W/mK)": [0.1246]}
    marked = mark(rows("Lagged pipe, glass wool", columns))
    assert "0.8 m" in marked.result.problems[0]
    hints = as_hints(marked.result, load_course())
    assert {item.verdict for item in hints.items() if item.step == "k"} == {"not_checkable"}
    assert "0.8" not in hints.to_json() and "rubric" not in hints.to_json()


def test_a_slip_in_every_trial_does_not_pass_in_one_as_another_method():
    # In °C, (117⁴ − 27⁴) / (127⁴ − 27⁴) = 0.7198, which with Qg/Qb = 1.193 is just the manual's 0.859.
    columns = {"Qg (W)": [35.8, 40], "Qb (W)": [30, 30], "tg (°C)": [127, 150], "tb (°C)": [117, 120]}
    columns |= {"t7 (°C)": [27, 27], "εg": [0.859, 0.5453]}
    assert mark(rows("Emissivity measurement", columns)).kinds("epsilon") == ["temperature_scale"] * 2


@pytest.mark.parametrize("reading", [9999, -204, "2026-05-30"])
def test_an_impossible_reading_is_pointed_out_and_is_never_the_students_mistake(reading):
    marked = saw_dust({"T4 (°C)": [38.4, reading, 47.2]})
    assert marked.result.problems[0].startswith("Sheet!G5: ")
    assert not any(item.verdict == "wrong" for item in marked.result.items())


@pytest.mark.parametrize("mistyped", [318, 3.18])
def test_a_leap_in_a_series_is_pointed_out(mistyped):
    series = [
        ["Time (s)", "T5 (°C)"],
        *([t, mistyped if t == 30 else 30 + t * 0.06] for t in range(0, 130, 10)),
    ]
    sheet = rows("Stefan Boltzmann apparatus", {f"T{n} (°C)": [77] for n in range(1, 5)}, below=series)
    assert mark(sheet).result.problems[0].startswith("Sheet!B10: The disc temperature")


def test_the_handbooks_number_needs_working():
    # k = 0.003 × 4186 × 3.3 / (4.909e-4 × 224) = 376.9
    columns = {f"T{n + 1}": [72 - 5.6 * n] for n in range(6)} | {"T7": [26.5], "T8": [29.8]}
    columns |= {"Flow (L/min)": [0.18], "mw (kg/s)": [0.003]}
    assert is_full(mark(rows("Metal rod", columns | {"k (W/mK)": [377]})))
    assert "what handbooks give" in mark(rows("Metal rod", columns | {"k (W/mK)": [385]})).result.problems[0]


def test_a_file_with_no_title_is_an_experiment_only_if_its_results_fit():
    assert is_full(graded(rows("", SAW_DUST)))
    logger = [["Time (s)", "T1 (C)", "T2 (C)", "Voltage (V)", "Current (A)"]]
    marked = graded(logger + [[n, 69.8 + n / 50, 73.6, 9.38, 3.49] for n in range(1, 9)])
    assert "no title names the experiment" in marked.result.problems[0]


def test_an_unknown_column_is_one_question_that_a_click_answers():
    sheet = rows(TITLE, SAW_DUST | {"k (W/mK)": None, "Outcome": scaled(K, 0.4343)})
    assert answered(sheet, "thermal conductivity").kinds("k") == ["log_base"] * 3
    assert answered(sheet, "not part of the working").verdicts("k") == ["missing"] * 3


def test_a_bare_number_is_the_size_that_a_formula_uses_it_as():
    def with_formulas(cells):
        cells["P1"] = 0.8
        for row in (4, 5, 6):
            cells[f"L{row}"] = f"=I{row}*LN(75/45)/(2*PI()*$P$1*(J{row}-K{row}))"

    marked = graded(rows(TITLE, SAW_DUST), with_formulas)
    assert (marked.verdicts("k"), marked.experiment.rig["L"]) == (["correct"] * 3, 0.8)
    assert "a later formula uses it so" in next(one.why for one in marked.result.layout if one.read_as == "L")


@pytest.mark.parametrize(
    "below",
    [
        [["r1", 0.0225], ["r2", 0.0375]],
        [["k from slope", 0.19]],
        [["Material", "k (W/mK)"], ["cork", 0.04], ["saw dust", 0.08], ["brick", 0.7]],
        [["All temperatures are in °C (not °F)"]],
    ],
    ids=["radii in metres", "a scratch cell", "a handbook's list", "a note"],
)
def test_numbers_outside_the_working_are_not_marked(below):
    assert is_full(saw_dust(below=below))


def test_a_note_may_give_the_units():
    changes = {"Q (W)": None, "Q": [0.0312, 0.04536, 0.06]}
    assert is_full(saw_dust(changes, above=[["Q in kW, k in W/mK"]]))


@pytest.mark.parametrize(("code", "factor"), [('0.0000" kW"', 0.001), ('0.0000," kW"', 1)])
def test_a_number_format_may_give_the_unit(code, factor):
    def formatted(cells):
        for row in (4, 5, 6):
            cells[f"I{row}"].number_format = code

    sheet = rows(TITLE, SAW_DUST | {"Q (W)": [q * factor for q in SAW_DUST["Q (W)"]]})
    sheet[2][8] = "Q"
    assert is_full(graded(sheet, formatted))


def test_trial_v_is_a_trial():
    sheet = rows(TITLE, {heading: (values * 2)[:5] for heading, values in SAW_DUST.items()})
    for row, numeral in zip(sheet[3:8], ["I", "II", "III", "IV", "V"], strict=True):
        row[0] = numeral
    sheet[7][-1] = 9.9
    assert graded(sheet).verdicts("k") == ["correct"] * 4 + ["wrong"]


def test_an_id_may_be_a_column_but_several_ids_are_several_students():
    def with_ids(*ids):
        sheet = rows(TITLE, SAW_DUST)
        for row, text in zip(sheet[2:6], ["Roll number", *ids], strict=True):
            row[0] = text
        return graded(sheet)

    assert is_full(marked := with_ids(101, 101, 101))
    assert marked.result.student.id == "101"
    assert "several students" in with_ids(101, 102, 103).result.problems[0]


@pytest.mark.parametrize(
    "times", [["12:59:40 PM", "12:59:50 PM", "01:00:00 PM"], ["12:59:40", "12:59:50", "1:00:00"]]
)
def test_a_clock_may_pass_twelve(times):
    times = [*times, *(times[2].replace(":00:00", f":00:{n}0") for n in range(1, 6))]
    series = [["Time", "T5 (°C)"], *([time, 30 + 0.3 * n] for n, time in enumerate(times))]
    marked = mark(
        rows(
            "Stefan Boltzmann apparatus",
            {"T1": [80], "T2": [80], "T3": [80], "Td (K)": [303.15]},
            below=series,
        )
    )
    assert marked.experiment.trials[0].readings["time"] == (0, 10, 20, 30, 40, 50, 60, 70)


# ΔT is 26.8 K and 24.8 K at the ends, so the LMTD is 25.79 K. 1.6 and 2 L/min give Q = 1028 W.
EXCHANGER = {"Thi": [62.4], "Tho": [53.1], "Tci": [28.3], "Tco": [35.6], "LMTD (K)": [25.79]}
EXCHANGER |= {"Effectiveness": [0.2702], "Ui (W/m²K)": [1016], "Uo (W/m²K)": [507.8]}


@pytest.mark.parametrize(
    "flows",
    [
        {"m_hot (kg/s)": [0.02667], "m_cold (kg/s)": [0.03333]},
        {
            "Hot water mass (kg)": [2],
            "Hot time (s)": [75],
            "Cold water mass (kg)": [2],
            "Cold time (s)": [60],
        },
    ],
    ids=["read in kg/s", "weighed"],
)
def test_a_flow_may_be_measured_as_a_mass(flows):
    assert is_full(mark(rows("Counter flow heat exchanger", flows | EXCHANGER)))


def test_waters_density_may_be_looked_up():
    # At 75 °C it is 974.8 kg/m³, so 2 L/min is 0.03249 kg/s.
    columns = {
        "Flow (L/min)": [2],
        "Thi": [82],
        "Tho": [68],
        "Tci": [28],
        "Tco": [41],
        "mh (kg/s)": [0.03249],
    }
    assert mark(rows("Counter flow heat exchanger", columns)).verdicts("m_h") == ["correct"]


FORCED = {"t1": [35], "t7": [45], **{f"t{n}": [75] for n in range(2, 7)}}


@pytest.mark.parametrize(
    "limbs", [{"h1 (mm)": [156], "h2 (mm)": [144]}, {"Left limb (mm)": [5], "Right limb (mm)": [7]}]
)
def test_a_manometer_may_be_read_on_both_limbs(limbs):
    # h_a = 0.012 m × (13600 / 1.127 − 1)
    marked = mark(rows("Forced convection", limbs | FORCED | {"ha (m)": [144.8]}))
    assert (marked.status, marked.verdicts("h_a")) == ("graded", ["correct"])


def test_a_negative_coefficient_may_be_carried_into_the_difference():
    # Re is 30,700, so h_emp = 87.3, and (87.3 + 107) / 87.3 is 222.6%.
    columns = {
        "h (mm)": [12],
        **FORCED,
        "h_exp (W/m²K)": [-107],
        "h_emp (W/m²K)": [87.3],
        "% difference": [222.6],
    }
    assert mark(rows("Forced convection", columns)).verdicts("difference") == ["correct"]


def test_cosh_ml_is_not_ml():
    columns = {"hw (mm)": [50], **{f"t{n}": [75 - n] for n in range(1, 6)}, "t6": [30], "cosh mL": [1.14]}
    assert mark(rows("Pin fin", columns)).items("mL") == []


def test_a_saved_value_that_is_out_of_date_is_said_to_be():
    data = workbook(rows(TITLE, SAW_DUST), lambda cells: cells.cell(4, 9, "=B4*C4"))
    stale = replaced_in_zip(data, b"<f>B4*C4</f><v />", b"<f>B4*C4</f><v>28.6</v>")
    assert "out of date" in Marked(mark_file(stale, "a.xlsx", load_course())).slips("Q")[0].message


def replaced_in_zip(data, old, new):
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(out := io.BytesIO(), "w") as target:
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(b"<v></v>", b"<v />").replace(old, new))
    return out.getvalue()


def test_checking_one_file_has_a_time_limit(tmp_path, monkeypatch):
    (tmp_path / "a.xlsx").write_bytes(workbook(rows(TITLE, SAW_DUST)))
    monkeypatch.setattr("grader.api.mark_file", lambda *_: time.sleep(2))
    monkeypatch.setattr("grader.reading.files.limits.SECONDS_PER_FILE", 0.01)
    assert "took more than 0.01 seconds" in grader.check(tmp_path / "a.xlsx").problems[0]


def test_one_streams_flow_is_not_taken_for_both():
    sheet = [
        ["Counter flow heat exchanger"],
        [],
        ["Hot water flow rate (L/min)"],
        ["Cold water flow rate (L/min)", 1.8],
    ]
    sheet += [["Thi", 65.9], ["Tho", 50.7], ["Tci", 29.2], ["Tco", 38], ["LMTD", 24.56], ["Ui (W/m2K)", 1178]]
    result = graded(sheet).result
    assert (result.status, result.layout[0].read_as) == ("needs_review", "flow_cold")
