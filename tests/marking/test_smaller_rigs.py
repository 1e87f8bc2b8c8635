"""A rig with fewer thermocouples than the steps of its experiment reach."""

from grader.reports.form import Filled, forms
from grader.reports.outline import sections
from rubrics import load_course
from tests.marking.sheets import mark, rows, rubric

FIVE = "rig: {positions: '50, 150, 300, 450, 550 mm'}\ngroups: {surface: T1..T5, air: T6}"
# πDL = 0.070686 m², Q_rad = 0.075 σ πDL (372.15⁴ − 301.15⁴) = 3.29 W, and h = 56.71 / (πDL ΔT).
# At 63.5 °C, Ra = 4.8×10⁸, so Nu = 0.13 Ra^⅓ = 102 and h_emp = 102 × 0.029 / 0.5.
READINGS = {"V (V)": [100], "I (A)": [0.6], **{f"T{n} (°C)": [93 + 2 * n] for n in range(1, 6)}}
RESULTS = {"Q (W)": [60], "ts (°C)": [99], "tf (°C)": [28], "Qrad (W)": [3.29], "Qconv (W)": [56.71]}
RESULTS |= {"h exp (W/m²K)": [11.3], "h emp (W/m²K)": [5.92]}
RESULTS |= {f"h{n} (W/m²K)": [h] for n, h in enumerate([11.97, 11.63, 11.3, 10.99, 10.7], 1)}


def cylinder(more, course=None):
    return mark(rows("Natural convection", READINGS | more | RESULTS), course)


def test_steps_that_the_rubrics_rig_cannot_give_cost_nothing(tmp_path):
    marked = cylinder({"T6 (°C)": [28]}, rubric(tmp_path, "natural_convection", FIVE))
    assert (marked.result.all_right, marked.score, marked.result.out_of) == (True, 9.5, 9.5)
    assert not marked.items("h6") + marked.items("h7")


def test_they_are_on_neither_the_form_nor_the_worked_solution_and_the_plot_stops_short(tmp_path):
    course = rubric(tmp_path, "natural_convection", FIVE)
    (form,) = forms(course.rubrics["natural_convection"], Filled())
    (section,) = sections(cylinder({"T6 (°C)": [28]}, course).result, course)
    assert form.results[-1].id == section.workings()[0].lines[-1].step == "h5"
    assert [chart.title for chart in section.charts] == ["Local coefficient against height"]


def test_a_value_for_one_blames_the_rig_and_calls_a_person(tmp_path):
    marked = cylinder({"T6 (°C)": [28], "h6 (W/m²K)": [10]}, rubric(tmp_path, "natural_convection", FIVE))
    assert marked.status == "needs_review"
    assert marked.items("h6")[0].note == "This rig has too few measuring points to give it."


def test_a_sheet_that_stops_short_of_the_manuals_rig_keeps_its_marks_until_a_person_looks():
    marked = cylinder({"T8 (°C)": [28]}, load_course())
    assert (marked.score, marked.status) == (10, "needs_review")
    assert "no T6 or T7" in marked.result.problems[0]


def test_a_sheet_cannot_shorten_a_rig_that_the_rubric_fixes(tmp_path):
    marked = cylinder({"T8 (°C)": [28]}, rubric(tmp_path, "natural_convection", "groups: {surface: T1..T7}"))
    assert (marked.score, marked.verdicts("h7")) == (9.5, ["missing"])
