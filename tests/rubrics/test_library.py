import pytest

import grader
from grader.marking.files import mark_file
from grader.reports import Filled, blank_workbook
from reference.catalogue import library
from reference.errors import DeclarationError
from rubrics import load_course
from rubrics.doubts import doubts
from tests.marking.sheets import mark, rows
from tests.reports.own_course import VENTURI, course_with


def test_the_default_course_is_the_manuals_alone():
    course = load_course()
    assert (len(course.experiments), len(library())) == (13, 9)
    assert course.not_taken == library()


def test_naming_one_under_offered_takes_it_with_its_rubric(tmp_path):
    course = course_with(tmp_path, all="offered: [lagged_pipe, shell_and_tube]")
    assert list(course.offered) == ["lagged_pipe", "shell_and_tube"]
    assert course.rubrics["shell_and_tube"].points["F"] == 2
    grader.init(tmp_path)
    assert load_course(tmp_path).rubrics["shell_and_tube"].points == course.rubrics["shell_and_tube"].points


def test_a_rubric_for_one_that_is_no_longer_offered_does_no_harm(tmp_path):
    course = course_with(tmp_path, all="offered: [lagged_pipe]", shell_and_tube="rig: {N: 30}")
    assert list(course.offered) == ["lagged_pipe"]


def test_a_misspelt_name_is_given_the_librarys(tmp_path):
    with pytest.raises(DeclarationError, match="Did you mean 'shell_and_tube'"):
        course_with(tmp_path, all="offered: [shell_tube]")


@pytest.mark.parametrize("name", ["shell_and_tube", "condensation_film"])
def test_a_courses_own_file_of_the_same_id_wins(tmp_path, name):
    own = VENTURI.replace("id: venturi", f"id: {name}")
    rubric = course_with(tmp_path, ours=own, all=f"offered: [{name}, condensation_drop]").rubrics[name]
    assert ("Cd" in rubric.points, "Q" in rubric.points, rubric.total) == (True, False, pytest.approx(10))


def test_a_file_that_extends_its_own_id_changes_the_librarys(tmp_path):
    own = "id: condensation_drop\nextends: condensation_drop\nrig: {L: {value: 0.2 m}}"
    course = course_with(tmp_path, ours=own)
    rubric = course.rubrics["condensation_drop"]
    assert (rubric.setup.constants["L"], rubric.points["h_exp"]) == (0.2, 6)
    assert "condensation_film" not in course.offered


def test_a_value_that_a_variant_gives_is_not_undone_by_an_inherited_option(tmp_path):
    course = course_with(tmp_path, ours="id: steel_fin\nextends: pin_fin\nrig: {k_fin: {value: 45 W/mK}}")
    rubric = course.rubrics["steel_fin"]
    assert (rubric.setup.constants["k_fin"], list(rubric.experiment.options)) == (45, ["tip"])
    assert course.rubrics["pin_fin"].setup.constants["k_fin"] == 175


def test_a_rubric_may_still_choose_by_the_option_that_its_variant_has_replaced(tmp_path):
    variant = "id: steel_fin\nextends: pin_fin\nrig: {k_fin: {value: 45 W/mK}}"
    course = course_with(tmp_path, ours=variant, marks="experiment: steel_fin\nrig: {material: brass}")
    assert course.rubrics["steel_fin"].setup.constants["k_fin"] == 95


PLATES = """
id: plates
title: Flow through a plate
rig:
  d: {value: 10 mm, unit: mm, label: diameter of the hole}
options:
  plate: {label: orifice plate, choices: {A: {d: 10 mm}, B: {d: 13 mm}, C: {d: 17 mm}}}
readings:
  u: {label: speed, unit: m/s}
  I: {like: current}
steps:
  A: {label: area, unit: mm², formula: pi * d^2 / 4, asked: true}
  Q: {label: discharge, unit: mL/s, formula: A * u, asked: true}
"""
WITH_B = {"u": 2, "I": 1, "A": 132.7, "Q": 265.5}


@pytest.mark.parametrize(
    ("rig", "said"), [({}, "taken as B, which fits best"), ({"plate": "B"}, "is B, as the sheet says")]
)
def test_a_choice_that_is_a_letter_is_read_only_where_it_is_given(tmp_path, rig, said):
    course = course_with(tmp_path, plates=PLATES)
    data = blank_workbook(course, filled={"plates": Filled(trials=[WITH_B], rig=rig)})
    (work,) = mark_file(data, "lab.xlsx", course).experiments
    assert (work.score, said in " ".join(work.remarks)) == (10, True)


def test_a_letter_may_follow_the_options_name_or_be_set_by_the_rubric(tmp_path):
    columns = {"u (m/s)": [2], "I (A)": [1], "A (mm²)": [78.54], "Q (mL/s)": [157.1]}
    sheet = rows("Flow through a plate", columns, above=[["Orifice plate: A"]])
    assert "is A, as the sheet says" in mark(sheet, course_with(tmp_path, ours=PLATES)).remarks
    assert course_with(tmp_path, plates="rig: {plate: C}").rubrics["plates"].setup.constants["d"] == 0.017


def warnings(folder, text):
    return " ".join(doubts(course_with(folder, ours=f"id: ours\n{text}").rubrics["ours"]))


@pytest.mark.parametrize("change", ["value: 0.12 W/mK", "value: 200 W/mK, label: conductivity of wood"])
def test_inherited_words_about_a_material_that_was_changed_are_pointed_out(tmp_path, change):
    said = warnings(tmp_path, f"extends: composite_wall\nrig: {{k_aluminium: {{{change}}}}}")
    assert "no aluminium" in said
    assert "`groups → face_B → label` (“steel to aluminium”)" in said
    assert "no steel" not in said


def test_the_handbook_range_of_another_material_is_pointed_out_until_it_is_changed(tmp_path):
    variant = "extends: lagged_pipe\ntitle: Pipe lagged with wood shavings\n"
    assert "handbook range for glass wool" in warnings(tmp_path, variant)
    assert warnings(tmp_path, f"{variant}aim: Find k.\nsteps: {{k: {{handbook: null}}}}") == ""


def test_a_variant_that_changes_only_a_size_gets_no_warning(tmp_path):
    assert warnings(tmp_path, "extends: composite_wall\nrig: {thickness_steel: {value: 30 mm}}") == ""
