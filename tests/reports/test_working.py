import re
from dataclasses import replace
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from grader.reports import render_solution
from grader.reports.charts import ticks
from grader.reports.equations import Substitution
from grader.reports.notations import MATHML, TEXT
from grader.reports.outline import Section
from grader.reports.typesetting import Substituted, typeset
from grader.reports.working import work_trial
from grader.results import TrialData
from reference.engine import work_out
from reference.formulas import parse_formula
from reference.series import Series
from tests.reports.marked import CONDUCTIVITY, COURSE, HEAT, PIPE, READINGS, with_pipe
from tests.reports.own_course import VENTURI, course_with

FIN = {"h_w": 0.04, "t6": 30.0, "t1": 90.0, "t2": 80.0, "t3": 70.0, "t4": 60.0, "t5": 50.0}


def worked(experiment, readings, *wanted, course=COURSE, given=None):
    setup = course.rubrics[experiment].setup
    working = work_trial(setup, 1, work_out(setup, readings, given), wanted)
    return {line.step: line for line in working.lines}


def written(line):
    return " = ".join([*(typeset(side, TEXT) for side in line.sides), line.result])


def test_a_step_shows_its_symbols_then_the_numbers_in_si_then_the_result():
    assert written(worked("lagged_pipe", READINGS, "k")["k"]) == (
        "Q·ln(r₄/r₁)/(2·π·L·ΔT) = 40 × ln(0.0625/0.028)/(2·π × 0.5 × 100) = 0.1022 W/(m·K)"
    )


def test_the_working_has_what_a_result_needs_and_nothing_else():
    assert list(worked("lagged_pipe", READINGS, "k")) == ["Q", "TA", "TD", "dT", "k"]


def test_a_mean_is_written_out_over_the_thermocouples_that_were_read():
    readings = {name: value for name, value in READINGS.items() if name != "T2"}
    assert written(worked("lagged_pipe", readings, "TA")["TA"]) == "(T₁ + T₃)/2 = (149 + 151)/2 = 150 °C"


def test_one_students_working_leaves_nothing_in_the_next_students():
    def mean(**readings):
        return written(worked("lagged_pipe", readings, "TA")["TA"])

    assert mean(T1=90.0, T2=92.0) == "(T₁ + T₂)/2 = (90 + 92)/2 = 91 °C"
    assert mean(T1=8.0, T2=-2.0) == "(T₁ + T₂)/2 = (8 + (−2))/2 = 3 °C"
    assert mean(T1=90.0, T3=92.0) == "(T₁ + T₃)/2 = (90 + 92)/2 = 91 °C"


def test_a_correlation_shows_the_branch_that_applies_and_why():
    line = worked("pin_fin", FIN, "Nu")["Nu"]
    assert written(line).startswith("0.683·Re^0.466·Pr^0.333 = ")
    assert "Re ≥ 40 and Re < 4000" in line.note


def test_a_property_is_a_look_up_and_a_constant_has_no_line():
    lines = worked("pin_fin", FIN, "Nu")
    assert (lines["k_air"].sides, lines["k_air"].note) == ((), "From the table for air at 50 °C.")
    assert lines.keys().isdisjoint({"g", "rho_water"})


def test_a_step_that_only_repeats_another_is_passed_over():
    lines = worked("heat_exchanger_parallel", {"flow": 2e-5}, "C_h")
    assert list(lines) == ["m", "C_h"]
    assert written(lines["C_h"]) == "m·c_p = 0.02 × 4186 = 83.72 W/K"


def test_a_given_step_and_one_without_readings_say_so():
    lines = worked("lagged_pipe", {}, "Q", "TA", given={"Q": 40.0})
    assert (lines["Q"].result, lines["Q"].note) == ("40 W", "Taken from your sheet.")
    assert (lines["TA"].result, lines["TA"].note) == ("", "The readings T1, T2 and T3 are missing.")


def test_a_slope_is_said_in_words():
    warming = {"time": Series([0.0, 30.0, 60.0, 90.0]), "T5": Series([30.0, 33.0, 36.0, 37.0])}
    line = worked("stefan_boltzmann", warming, "dTdt")["dTdt"]
    assert written(line) == "least-squares slope of T₅ (first 60 s) against t = 0.1 K/s"


@pytest.mark.parametrize(
    ("temperatures", "note"),
    [
        # Sxx = 2000, Sxy = 220 and Syy = 25, so the slope is 0.11 ± 4.303 × √(0.8/2/2000).
        ((30, 33, 34, 37), "r² = 0.9680, and its slope is known to ±55% at 95% confidence."),
        ((30, 31, 31, 30), "cannot be told from zero at 95% confidence."),
        ((30, 30, 30, 30), None),
        ((30, None, None, 36), None),
    ],
)
def test_the_instructor_is_told_how_well_the_readings_fix_a_slope(temperatures, note):
    trial = TrialData(number=1, readings={"time": (0.0, 20.0, 40.0, 60.0), "T5": temperatures})
    marked = replace(PIPE, items=(replace(HEAT, step="dTdt"),), trials=(trial,))
    section = Section(marked, COURSE.rubrics["stefan_boltzmann"])

    def said(every_trial):
        return next(line.note for line in section.workings(every_trial)[0].lines if line.step == "dTdt")

    assert said(every_trial=True).endswith(note) if note else not said(every_trial=True)
    assert not said(every_trial=False)


def test_a_lecturers_own_experiment_is_worked_and_converted_to_its_own_unit(tmp_path):
    line = worked("venturi", {"head": 0.2}, "Qt", course=course_with(tmp_path, venturi=VENTURI))["Qt"]
    assert written(line).startswith("A₁·A₂·√(2·g·H)/√(A₁² − A₂²) = ")
    assert line.result == "0.0006427 m³/s = 38.56 L/min"


def test_the_first_trial_is_worked_and_so_is_one_with_a_mistake():
    items = (HEAT, replace(HEAT, trial=2), replace(CONDUCTIVITY, trial=3))
    trials = tuple(TrialData(number=n, readings=READINGS) for n in (1, 2, 3))
    workings = Section(replace(PIPE, items=items, trials=trials), COURSE.rubrics["lagged_pipe"]).workings()
    assert [working.title for working in workings] == ["Trial 1", "Trial 3", "Over the trials"]
    assert written(workings[-1].lines[0]).startswith("(k₁ + k₂ + k₃)/3 = ")


@pytest.mark.parametrize("experiment", COURSE.rubrics)
def test_every_declared_method_can_be_typeset(experiment):
    setup = COURSE.rubrics[experiment].setup
    readings = {
        name: Series(90.0 - 3 * n + 2 * t for t in range(5)) if reading.series else 90.0 - 3.3 * n
        for n, (name, reading) in enumerate(setup.experiment.readings.items())
    }
    solution = work_out(setup, readings)
    solution.values.update(
        {name: 20.0 + n for n, name in enumerate(setup.experiment.steps) if name in solution.gaps}
    )
    writer = Substitution(setup, solution, {})
    for step in setup.experiment.steps.values():
        for method in step.methods:
            for side in writer.pair(method.formula):
                markup = typeset(Substituted(side, solution.values), MATHML)
                assert "".join(ElementTree.fromstring(markup).itertext())


@pytest.mark.parametrize(
    ("formula", "text"),
    [
        ("a - (b - c)", "a − (b − c)"),
        ("a / (b * c)", "a/(b·c)"),
        ("(a - b)^4", "(a − b)⁴"),
        ("a * -b", "a·(−b)"),
        ("kelvin(a)^4", "(a + 273.15)⁴"),
        ("2e-5^2", "(2×10⁻⁵)²"),
        ("a^(1/4)", "a^(1/4)"),
        ("a * 2", "a × 2"),
    ],
)
def test_brackets_appear_where_the_meaning_needs_them(formula, text):
    assert typeset(parse_formula(formula), TEXT) == text


def test_an_axis_has_round_ticks():
    assert ticks([28, 62.5]) == [20, 30, 40, 50, 60, 70]


@given(st.lists(st.floats(-1e12, 1e12), min_size=1))
def test_an_axis_takes_in_any_values_with_a_few_ticks(values):
    marks = ticks(values)
    slack = (marks[1] - marks[0]) * 1e-6
    assert 2 <= len(marks) <= 9
    assert marks[0] - slack <= min(values) <= max(values) <= marks[-1] + slack


def test_a_later_trial_starts_from_the_values_that_the_student_had_right():
    items = (replace(HEAT, trial=2), replace(CONDUCTIVITY, trial=2))
    trials = tuple(TrialData(number=n, readings=READINGS) for n in (1, 2))
    second = Section(replace(PIPE, items=items, trials=trials), COURSE.rubrics["lagged_pipe"]).workings()[1]
    assert [line.step for line in second.lines] == ["TA", "TD", "dT", "k"]
    assert ("Q", "40 W") in [(datum.symbol, datum.amount) for datum in second.data]


@pytest.mark.parametrize("experiment", COURSE.rubrics)
@settings(max_examples=12)
@given(data=st.data())
def test_absent_and_absurd_readings_still_give_a_page(experiment, data):
    number = st.sampled_from([0.0, -5.0, 1e-30, 1e200, 30.0, 90.0]) | st.floats(1, 300)
    series = st.lists(st.none() | number, min_size=4, max_size=4).map(tuple)
    readings = COURSE.experiments[experiment].readings
    taken = {name: data.draw(st.none() | (series if r.series else number)) for name, r in readings.items()}
    trial = TrialData(number=1, readings={name: value for name, value in taken.items() if value is not None})
    page = render_solution(with_pipe(id=experiment, trials=(trial, replace(trial, number=2))), COURSE)
    assert "Trial 2" in page
    assert not re.search(r"\b(nan|inf)\b", page)
