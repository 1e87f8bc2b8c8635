"""A slope with one point from each trial, on the beam of the example course.

By hand: y has the mean 2.5 mm, Σ(y − ȳ)² = 5 mm² and Σ(y − ȳ)·m = 4.9 kg·mm, so the slope is 0.98 kg/mm, or
9.614 N/mm. I = 25 × 6³/12 = 450 mm⁴, and E = 9.614 × 800³/(48 × 450) N/mm² = 227.9 GPa.
"""

from pathlib import Path

import pytest
from pytest import approx

import grader
from grader.reports import render_html, render_solution
from rubrics import load_course
from tests.marking.other_subjects import on_the_blank_sheet

COURSE = Path(__file__).parents[2] / "docs" / "examples" / "course"
MASSES = [1, 2.1, 2.9, 4]
LOADS = [9.81, 20.6, 28.45, 39.24]


def marked(tmp_path, loads=LOADS, **results):
    rows = [f"{y},{m},{y},{load}" for y, (m, load) in enumerate(zip(MASSES, loads, strict=False), start=1)]
    units = {"s": "Slope s (N/mm)", "E": "E (GPa)"}
    lines = ["Deflection of a beam", "Trial,m (kg),y (mm),W (N)", *rows, "", "I (mm4),450"]
    lines += [f"{units[name]},{value}" for name, value in results.items()]
    (tmp_path / "beam.csv").write_text("\n".join(lines), encoding="utf-8")
    return grader.check(tmp_path / "beam.csv", rubrics=COURSE)


def item(result, step):
    (found,) = (item for item in result.experiments[0].items if item.step == step)
    return found


def test_the_slope_is_fitted_to_all_the_trials(tmp_path):
    result = marked(tmp_path, s=9.61, E=228)
    assert (result.status, result.score) == ("graded", 10)
    assert (item(result, "s").expected, item(result, "E").expected) == approx((9.614, 227.9), rel=2e-4)
    assert item(result, "E").label == "Young's modulus"


def test_a_line_drawn_by_hand_is_right_and_so_is_what_follows_from_it(tmp_path):
    assert marked(tmp_path, s=9.9, E=234.7).score == 10


@pytest.mark.parametrize("modulus", [221, 236])
def test_what_follows_from_a_slope_that_is_shown_gets_none_of_its_leeway(tmp_path, modulus):
    assert item(marked(tmp_path, s=9.61, E=modulus), "E").verdict == "wrong"


def test_a_slope_that_is_not_shown_may_have_been_drawn_by_hand(tmp_path):
    assert item(marked(tmp_path, E=234.7), "E").verdict == "correct"
    assert item(marked(tmp_path, E=270), "E").verdict == "wrong"


@pytest.mark.parametrize(
    ("loads", "slope", "modulus"),
    [
        (MASSES, 0.98, 23.2),  # g is left out
        ([9.81, 20.6, 28.45, 93.24], 25.8, 612),  # 9.614 + 1.5 × 54/5
    ],
)
def test_a_mistake_in_any_trial_is_carried_into_the_slope(tmp_path, loads, slope, modulus):
    result = marked(tmp_path, loads, s=slope, E=modulus)
    assert [(item(result, step).verdict, item(result, step).carried_from) for step in "sE"] == [
        ("carried", ("W",))
    ] * 2


def test_a_slope_taken_upside_down_is_named_and_carried(tmp_path):
    result = marked(tmp_path, s=0.104, E=2.465)
    assert (item(result, "s").verdict, item(result, "E").verdict) == ("wrong", "carried")
    assert "upside down" in item(result, "s").slip.message


def test_one_trial_gives_no_line(tmp_path):
    result = marked(tmp_path, LOADS[:1], s=9.81, E=232.5)
    assert (result.status, item(result, "s").verdict) == ("needs_review", "not_checkable")
    assert "two or more trials" in item(result, "s").note


def test_the_report_works_the_slope_and_draws_the_line(tmp_path):
    result, course = marked(tmp_path, s=9.61, E=228), load_course(COURSE)
    page = render_html(result, course)
    assert "9614 N/m = 9.614 N/mm" in page
    assert "Average" not in page
    assert "Fitted line" in page
    assert render_solution(result, course).count("The line through these 4 points") == 1


SPRING = """
id: spring
title: Stiffness of a spring
readings:
  F: {label: load, unit: N}
  L: {label: length of the spring, unit: mm}
steps:
  s: {label: slope, unit: mm/N, formula: "slope(L, F)", asked: true}
  L0: {label: free length, unit: mm, formula: "fitted(L, F, 0)", asked: true}
"""


# L = 10 + 5F, and the middle of the points is at 20 N and 110 mm.
@pytest.mark.parametrize(
    ("slope", "intercept", "verdict"),
    [(5, 10, "correct"), (5.2, 6, "correct"), (5.2, 10, "correct"), (5.2, 14, "wrong"), (4, 30, "carried")],
)
def test_an_intercept_may_follow_the_students_own_slope(tmp_path, slope, intercept, verdict):
    work = {"F": [10, 20, 30], "L": [60, 110, 160], "s": [slope], "L0": [intercept]}
    marked = on_the_blank_sheet(tmp_path, SPRING, work)
    assert set(marked.verdicts("L0")) == {verdict}
    assert "Free length" in render_solution(marked.result, load_course(tmp_path))
