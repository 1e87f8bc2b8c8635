"""Right work is never marked down, whatever the readings, the rounding or the accepted method."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import rubrics
from benchmarks.slips import describe, paired
from grader.marking.files import mark_file
from tests.simulation import EXPERIMENTS, LABS, Habits, as_csv, as_xlsx, find_slip, measure, simulate

COURSE = rubrics.load_course(None)
METHODS = [(lab.id, method.name) for lab in LABS.values() for choice in lab.choices for method in choice]


def assert_full_marks(sheet, result):
    marked_down = [
        describe(sheet, answer, item)
        for answer, item in paired(sheet, result)
        if item is None or item.verdict != "correct"
    ]
    assert marked_down == []
    assert (result.status, result.problems) == ("graded", ())
    assert [experiment.id for experiment in result.experiments] == [sheet.work.lab.id]
    assert result.all_right
    assert result.score == pytest.approx(10)


@pytest.mark.parametrize("experiment", EXPERIMENTS)
@settings(max_examples=20, deadline=None)
@given(
    student=st.integers(1, 999),
    trials=st.integers(1, 5),
    habits=st.integers(0, 9999).map(Habits.of_student),
    every_step=st.booleans(),
    live=st.booleans(),
)
def test_right_work_on_any_plausible_readings_gets_full_marks(
    experiment, student, trials, habits, every_step, live
):
    readings = measure(experiment, student, trials)
    sheet = simulate(experiment, student, readings=readings, habits=habits, every_step=every_step, live=live)
    assert_full_marks(sheet, mark_file(as_xlsx(sheet), "work.xlsx", COURSE))


@pytest.mark.parametrize("every_step", [True, False], ids=["every step", "the manual's columns"])
@pytest.mark.parametrize(("experiment", "method"), METHODS)
def test_each_accepted_method_gets_full_marks(experiment, method, every_step):
    sheet = simulate(experiment, habits=Habits(), methods=[method], every_step=every_step)
    assert_full_marks(sheet, mark_file(as_xlsx(sheet), "work.xlsx", COURSE))


@pytest.mark.parametrize("experiment", EXPERIMENTS)
def test_cutting_every_step_short_and_carrying_it_on_gets_full_marks(experiment):
    hasty = Habits(figures=3, decimals=1, cuts_short=True, carries_rounded=True, kelvin=273, pi=3.14)
    sheet = simulate(experiment, habits=hasty, methods=())
    assert_full_marks(sheet, mark_file(as_csv(sheet), "work.csv", COURSE))


def test_a_mistake_is_carried_through_a_long_working_by_another_accepted_method():
    slip = find_slip("forced_convection", "no brackets in the bulk mean")
    sheet = simulate("forced_convection", 346, slip=slip, methods=["the approach factor"], every_step=False)
    result = mark_file(as_xlsx(sheet), "work.xlsx", COURSE)
    verdicts = [item.verdict for item in result.items() if item.step == "h_emp" and item.trial]
    assert verdicts
    assert {*verdicts} <= {"correct", "carried"}
