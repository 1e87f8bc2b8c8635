"""What `validate` warns of, and the rubrics that `init` writes for a course's own experiments."""

from pathlib import Path

import pytest
from click.testing import CliRunner
from pytest import approx

import grader
from grader.cli import cli
from rubrics import load_course
from rubrics.doubts import doubts

FLOW = """\
id: flow
readings:
  q: {unit: L/min}
  d: {unit: mm}
steps:
  A: {unit: m², formula: pi * d^2 / 4, asked: true}
  v: {unit: m/s, formula: q / A, asked: true}
  share: {unit: "%", formula: v / v, asked: true}
"""


def doubts_of(tmp_path, experiment, rubric=None):
    (tmp_path / "flow.yaml").write_text(experiment, encoding="utf-8")
    if rubric:
        (tmp_path / "marks.yaml").write_text(f"experiment: flow\n{rubric}", encoding="utf-8")
    return doubts(load_course(tmp_path).rubrics["flow"])


def test_nothing_that_is_shipped_is_in_doubt(tmp_path):
    course = load_course(Path(__file__).parents[2] / "docs" / "examples" / "course")
    assert [doubt for rubric in course.rubrics.values() for doubt in doubts(rubric)] == []
    assert doubts_of(tmp_path, FLOW) == []


@pytest.mark.parametrize(
    ("plain", "converted", "line", "about"),
    [
        ("d^2 / 4", "(d / 1000)^2 / 4", 6, "d, which is in mm"),
        ("d^2 / 4", "d^2 / 4 * 10^-6", 6, "d, which is in mm"),
        ("q / A", "q / 60000 / A", 7, "q, which is in L/min"),
        ("q / A", "q / (60 * A)", 7, "q, which is in L/min"),
        ("v / v", "v / v * 100", 8, "share, which is in %"),
    ],
)
def test_a_manuals_conversion_is_pointed_out(tmp_path, plain, converted, line, about):
    (doubt,) = doubts_of(tmp_path, FLOW.replace(plain, converted))
    assert f"flow.yaml, line {line}:" in doubt
    assert about in doubt


@pytest.mark.parametrize("formula", ["theta * pi / 180", "pi / 180 * theta", "theta / (180 / pi)"])
def test_a_conversion_to_radians_is_pointed_out(tmp_path, formula):
    text = "id: flow\nreadings:\n  theta: {unit: deg}\nsteps:\n  x: {unit: rad, formula: F, asked: true}\n"
    (doubt,) = doubts_of(tmp_path, text.replace("F", formula))
    assert "theta, which is in deg" in doubt


def test_a_step_that_is_asked_for_has_points_or_is_said_to_have_none(tmp_path):
    (doubt,) = doubts_of(tmp_path, FLOW, "steps: {v: {points: 5}, share: {points: 0}}")
    assert "asks for A, but" in doubt


@pytest.mark.parametrize(
    ("change", "said"),
    [
        ("rig: {D: {value: 30 mm, unit: mm}}", "declares D, which no formula uses. Did you mean d?"),
        (
            "readings: {flow: null}\nsteps: {m_w: {formula: rho_water * volume / duration}}",
            "needs volume for m_w",
        ),
    ],
)
def test_a_change_that_misses_its_aim_is_pointed_out(tmp_path, change, said):
    (doubt,) = doubts_of(tmp_path, f"id: flow\nextends: metal_rod\n{change}")
    assert said in doubt


def test_validate_and_grade_both_warn(tmp_path):
    doubts_of(tmp_path, FLOW.replace("q / A", "q / 60000 / A"))
    outcome = CliRunner().invoke(cli, ["validate", str(tmp_path)])
    assert (outcome.exit_code, "Warning:" in outcome.output) == (0, True)
    (tmp_path / "a.csv").write_text("Flow\nq (L/min),d (mm),v (m/s)\n6,10,1.27\n", encoding="utf-8")
    graded = grader.grade(tmp_path / "a.csv", tmp_path / "out", rubrics=tmp_path, reports=False)
    assert "looks like a conversion" in graded.notices[0]


def test_init_writes_a_rubric_for_a_courses_own_experiment_and_never_a_second_one(tmp_path):
    (tmp_path / "flow.yaml").write_text(FLOW, encoding="utf-8")
    (tmp_path / "pipe.yaml").write_text("experiment: lagged_pipe", encoding="utf-8")
    written = {path.name for path in grader.init(tmp_path)}
    assert "flow-rubric.yaml" in written
    assert "lagged_pipe.yaml" not in written
    assert load_course(tmp_path).rubrics["flow"].points == approx(dict.fromkeys(["A", "v", "share"], 10 / 3))
    assert grader.init(tmp_path) == []
