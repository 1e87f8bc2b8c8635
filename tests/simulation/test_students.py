"""The simulated students are the yardstick for the grader, so they are held to other sources."""

import csv
import io
from dataclasses import replace

import formualizer
import openpyxl
import pytest
from CoolProp.CoolProp import PropsSI

from tests.simulation import (
    EXPERIMENTS,
    SLIPS,
    Habits,
    as_csv,
    as_xlsx,
    example_class,
    find_slip,
    measure,
    random_error,
    simulate,
)
from tests.simulation.air import AIR
from tests.simulation.lab import HEAT_INPUT, Readings
from tests.simulation.slip import always, miscopied, once

# Q = 30 W and then 40 W, across 40 K, so k = Q ln(75/45) / (2π × 0.5 × 40) = 0.12195 and 0.16260.
SAWDUST = Readings(
    [{"V": volts, "I": 0.5, "T1": 79, "T2": 80, "T3": 81, "T4": 39, "T5": 41} for volts in (60, 80)]
)


def sawdust(slip=None, **options):
    sheet = simulate("lagged_pipe_sawdust", readings=SAWDUST, habits=Habits(), slip=slip, **options)
    return {(answer.step, answer.trial): answer for answer in sheet.answers}


def not_plainly_correct(answers):
    return {
        key: " ".join(answer.verdicts) for key, answer in answers.items() if answer.verdicts != ("correct",)
    }


def test_right_work_matches_a_hand_calculation():
    answers = sawdust()
    assert [answers["k", trial].value for trial in (1, 2, None)] == [0.122, 0.1626, 0.1423]
    assert not_plainly_correct(answers) == {}


def test_a_slip_is_wrong_where_it_is_made_and_carried_where_it_is_used():
    answers = sawdust(once("doubled", "formula", Q="2 * {}"))
    assert not_plainly_correct(answers) == {("Q", 2): "wrong", ("k", 2): "carried", ("k", None): "carried"}
    assert (answers["Q", 2].value, answers["Q", 2].kinds) == (80, ("formula",))


def test_no_verdict_is_demanded_of_a_slip_within_twice_the_tolerance():
    answers = sawdust(once("slight", "formula", Q="1.015 * {}"))
    assert answers["Q", 2].verdicts == ()
    assert answers["k", 2].verdicts == ("correct", "carried")


def test_the_working_goes_on_from_the_right_value_after_a_slip_of_the_pen():
    answers = sawdust(miscopied("shifted", "transcription", Q="{} / 10"))
    assert (answers["Q", 2].value, answers["k", 2].value) == (4, 0.1626)


def test_a_slip_in_a_step_that_is_not_shown_is_wrong_in_the_first_that_is():
    sheet = simulate("metal_rod", slip=find_slip("metal_rod", "cp in kJ"), every_step=False, methods=())
    verdicts = {answer.step: answer.verdicts for answer in sheet.answers if answer.trial == 1}
    assert verdicts == {"m_w": ("correct",), "k": ("wrong",)}


def test_a_slip_that_lands_on_an_accepted_method_is_not_called_wrong():
    sheet = simulate("emissivity", slip=always("as printed", "formula", epsilon="Qg / Qb -> 1"))
    assert not any(answer.kinds for answer in sheet.answers)


def test_a_random_error_has_no_kind_to_find():
    assert sawdust(random_error(HEAT_INPUT, seed=1))["Q", 2].kinds == ("unexplained",)


@pytest.mark.parametrize(("cuts_short", "written"), [(False, 29.1), (True, 29.0)])
def test_a_value_is_rounded_or_cut_short(cuts_short, written):
    habits = Habits(figures=3, cuts_short=cuts_short)
    assert habits.write(HEAT_INPUT, 57 * 0.51) == written
    assert habits.write(HEAT_INPUT, 60.3 - 30.4) == 29.9


@pytest.mark.parametrize("celsius", [20, 50, 80])
def test_the_handbook_of_air_is_within_half_a_percent_of_coolprop(celsius):
    handbook = (AIR.density, AIR.viscosity, AIR.conductivity, AIR.prandtl)
    coolprop = [PropsSI(key, "T", celsius + 273.15, "P", 101325, "Air") for key in ("D", "V", "L", "Prandtl")]
    assert [look_up(celsius) for look_up in handbook] == pytest.approx(coolprop, rel=0.005)


@pytest.mark.parametrize("experiment", EXPERIMENTS)
def test_students_differ_from_each_other_but_not_from_run_to_run(experiment):
    assert len({str(measure(experiment, student)) for student in range(50)}) == 50
    assert as_xlsx(simulate(experiment, 7)) == as_xlsx(simulate(experiment, 7))


@pytest.mark.parametrize("experiment", EXPERIMENTS)
def test_every_slip_in_the_catalogue_makes_some_student_wrong(experiment):
    def shows(slip):
        sheets = (simulate(experiment, student, slip=slip) for student in range(1, 20))
        return any(answer.kinds for sheet in sheets for answer in sheet.answers)

    assert [slip.name for slip in SLIPS[experiment] if not shows(slip)] == []
    assert len({slip.name for slip in SLIPS[experiment]}) == len(SLIPS[experiment])


@pytest.mark.parametrize("every_step", [True, False])
@pytest.mark.parametrize("experiment", EXPERIMENTS)
def test_a_spreadsheet_engine_gets_the_saved_values_from_the_formulas(experiment, every_step, tmp_path):
    sheet = simulate(experiment, 4, slip=SLIPS[experiment][0], every_step=every_step, live=True)
    path = tmp_path / "live.xlsx"
    path.write_bytes(as_xlsx(sheet, calculated=False))
    book = formualizer.load_workbook(str(path))
    cells = [openpyxl.utils.cell.coordinate_to_tuple(answer.cell) for answer in sheet.answers]
    calculated = [book.evaluate_cell(sheet.tab, *cell) for cell in cells]
    assert calculated == pytest.approx([answer.value for answer in sheet.answers], rel=1e-6)


def test_a_formula_refers_to_its_own_row_and_types_in_the_constants():
    habits = replace(Habits(), pi=3.14)
    sheet = simulate("lagged_pipe_sawdust", readings=SAWDUST, habits=habits, live=True)
    assert [cell.text for cell in sheet.rows[5][8:]] == [
        "=B6*C6",
        "=AVERAGE(D6:F6)",
        "=AVERAGE(G6:H6)",
        "=I6*LN(0.075/0.045)/(2*3.14*0.5*(J6-K6))",
    ]


def test_a_csv_holds_each_answer_in_the_cell_that_it_names():
    sheet = simulate("pin_fin")
    rows = list(csv.reader(io.StringIO(as_csv(sheet).decode("utf-8-sig"))))
    for answer in sheet.answers:
        row, column = openpyxl.utils.cell.coordinate_to_tuple(answer.cell)
        assert float(rows[row - 1][column - 1]) == answer.value


def contents(path):
    if path.suffix == ".csv":
        return path.read_text(encoding="utf-8-sig")
    return {sheet.title: list(sheet.values) for sheet in openpyxl.load_workbook(path)}


def test_the_example_class_is_what_its_script_writes(tmp_path):
    example_class.write(tmp_path)
    shipped = {path.name: contents(path) for path in example_class.FOLDER.iterdir() if path.is_file()}
    assert shipped == {path.name: contents(path) for path in tmp_path.iterdir()}


def test_the_example_class_covers_every_experiment():
    sheets = [sheet for sheets in example_class.submissions().values() for sheet in sheets if sheet.work]
    assert {sheet.work.lab.id for sheet in sheets} == set(EXPERIMENTS)
