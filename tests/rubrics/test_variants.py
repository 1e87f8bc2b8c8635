"""An experiment that extends another: what it takes over, and what it leaves behind."""

import io

import openpyxl
import pytest
from pytest import approx

import grader
from grader.reports import blank_workbook
from reference import DeclarationError, solve
from rubrics import load_course


def declare(tmp_path, parent, text):
    path = tmp_path / "ours.yaml"
    path.write_text(f"id: ours\nextends: {parent}\n{text}\n", encoding="utf-8")
    return path


def variant(tmp_path, parent, text):
    return load_course(declare(tmp_path, parent, text).parent).rubrics["ours"]


def methods(rubric, step):
    return [method.name for method in rubric.experiment.steps[step].methods]


def test_a_variant_changes_only_what_it_gives(tmp_path):
    path = declare(tmp_path, "lagged_pipe_sawdust", "rig:\n  L: {value: 1 m}")
    # 50 × ln(75/45) / (2π × 1 × 100)
    assert solve(path, {"Q": 50, "T1": 140, "T4": 40})["k"] == approx(0.040650, rel=1e-4)


def test_members_of_a_run_are_changed_and_taken_out_one_by_one(tmp_path):
    text = """\
readings:
  V: null
  I: null
  P: {unit: W}
  T6: {label: ambient temperature}
  T7..T8: null
groups:
  air: {members: T6}
steps:
  Q: {formula: P}
  h6: null
  h7: null
"""
    rubric = variant(tmp_path, "natural_convection", text)
    experiment = rubric.experiment
    assert list(experiment.readings) == ["P", "T1", "T2", "T3", "T4", "T5", "T6"]
    assert (experiment.readings["T6"].label, experiment.readings["T6"].unit.text) == (
        "ambient temperature",
        "°C",
    )
    assert rubric.setup.groups == {"surface": ("T1", "T2", "T3", "T4", "T5"), "air": ("T6",)}
    assert (list(experiment.steps)[-1], rubric.total) == ("h5", 9.5)


def test_a_name_that_is_taken_out_and_given_again_starts_afresh_in_its_old_place(tmp_path):
    text = "readings:\n  T6..T7: null\n  T6,T7: {like: temperature}"
    readings = variant(tmp_path, "metal_rod", text).experiment.readings
    assert list(readings) == list(load_course().experiments["metal_rod"].readings)
    assert readings["T7"].label == "temperature"


def test_a_reading_that_starts_afresh_leaves_its_group(tmp_path):
    text = "readings:\n  T4..T4: null\n  T4: {like: temperature, label: room temperature}"
    assert variant(tmp_path, "stefan_boltzmann", text).setup.groups == {"hemisphere": ("T1", "T2", "T3")}


def test_a_value_that_the_variant_gives_is_no_longer_assumed(tmp_path):
    assert load_course().experiments["lagged_pipe"].rig["L"].assumed_within
    assert not variant(tmp_path, "lagged_pipe", "rig:\n  L: {value: 1 m}").experiment.rig["L"].assumed_within


def test_what_only_served_a_reading_goes_with_it(tmp_path):
    rubric = variant(tmp_path, "metal_rod", "readings:\n  V, I, volume, duration: null")
    assert "Q" not in rubric.experiment.steps
    assert (methods(rubric, "m_w"), methods(rubric, "Q_w")) == (["standard"], ["standard"])
    assert list(rubric.experiment.remarks) == ["direction", "small_rise"]
    assert len(rubric.experiment.plots) == 1


def test_a_plot_goes_with_its_steps(tmp_path):
    assert variant(tmp_path, "natural_convection", "steps:\n  h1..h7: null").experiment.plots == ()


def test_another_formula_ends_the_old_ones_alternatives(tmp_path):
    assert methods(
        variant(tmp_path, "natural_convection", "steps:\n  Nu: {formula: 0.5 * Ra^0.25}"), "Nu"
    ) == ["standard"]
    text = "steps:\n  Nu: {formula: 0.5 * Ra^0.25, methods: {textbook: {}}}"
    assert methods(variant(tmp_path, "natural_convection", text), "Nu") == ["standard", "textbook"]


def test_a_value_of_its_own_parts_a_constant_from_its_twin(tmp_path):
    rubric = variant(tmp_path, "composite_wall", "rig:\n  thickness_steel: {value: 7 mm}")
    assert rubric.setup.constants["thickness_steel"] == approx(0.007)


def test_a_formula_takes_the_place_of_an_inherited_value(tmp_path):
    path = declare(tmp_path, "forced_convection", "steps:\n  rho_room: {formula: air_density(t1)}")
    # 101325 / (287.05 × 323.15)
    assert solve(path, {"t1": 50})["rho_room"] == approx(1.0923, rel=1e-3)


def test_a_new_step_comes_before_the_inherited_one_that_uses_it(tmp_path):
    text = "steps:\n  f: {formula: 0.316 / Re^0.25}\n  Nu: {formula: f / 8 * Re * Pr^(1/3)}"
    steps = list(variant(tmp_path, "forced_convection", text).experiment.steps)
    assert steps[steps.index("Re") :][:4] == ["Re", "f", "Nu", "h_emp"]


def test_its_own_tolerance_and_columns_come_before_the_inherited_rubric(tmp_path):
    rubric = variant(tmp_path, "natural_convection", "steps:\n  Nu: {tolerance: 9%}\n  h_emp: {asked: false}")
    assert rubric.tolerances["Nu"].relative == 0.09
    assert (rubric.points["h_emp"], rubric.average_points["h_emp"], rubric.total) == (0, 0, 7.5)


@pytest.mark.parametrize(
    ("text", "line", "message"),
    [
        ("readings:\n  V: null", 4, "V is taken out, but it is in the formula of Q"),
        ("rig:\n  D: null", 4, "formula of A_s, h1, h2"),
        ("steps:\n  h8: null", 4, "no step 'h8'"),
        ("rig:\n  L: {value: 5 kg, unit: kg}", 2, "`steps → A_s.*from natural_convection, no longer fits"),
        ("readings:\n  T8..T8: null\n  T8: {like: temperature}", 3, "list its readings as `air: {members"),
        ("steps: 3", 3, "should be keys and values"),
        ("steps:\n  Nu: 3", 4, "such as {formula: 3}"),
        ("steps:\n  Nu: {methods: 3}", 4, "should be keys and values"),
        ("groups:\n  air: {members: null}", 4, "'members' is missing"),
    ],
)
def test_a_mistake_is_shown_in_the_variants_own_file(tmp_path, text, line, message):
    with pytest.raises(DeclarationError, match=message) as refusal:
        variant(tmp_path, "natural_convection", text)
    assert f"ours.yaml, line {line}:" in str(refusal.value)


# With L = 0.5 m: k = 50 × ln(75/45) / (2π × 0.5 × 100) = 0.0813. With the variant's 1 m it is half of that.
def marked(tmp_path, k, text="", **options):
    declare(tmp_path, "lagged_pipe_sawdust", "rig:\n  L: {value: 1 m}\n" + text)
    sheet = tmp_path / "work.csv"
    sheet.write_text(
        f"Lagged pipe with saw dust\nQ (W),T1 (°C),T4 (°C),Ti (°C),To (°C),k (W/mK)\n50,140,40,140,40,{k}\n",
        encoding="utf-8",
    )
    result = grader.check(sheet, rubrics=tmp_path, **options)
    (work,) = result.experiments
    return work.id, next(item.verdict for item in work.items if item.step == "k"), result.problems


def test_a_sheet_with_the_originals_title_is_marked_as_the_one_that_it_fits(tmp_path):
    assert marked(tmp_path, 0.04065)[:2] == ("ours", "correct")
    assert marked(tmp_path, 0.0813)[:2] == ("lagged_pipe_sawdust", "correct")


def test_a_sheet_that_fits_both_alike_goes_to_a_person(tmp_path):
    *verdict, problems = marked(tmp_path, 0.31)
    assert verdict == ["lagged_pipe_sawdust", "wrong"]
    assert any("fits lagged_pipe_sawdust and ours equally" in problem for problem in problems)


def test_the_experiment_that_a_person_names_stands(tmp_path):
    assert marked(tmp_path, 0.04065, experiment="lagged_pipe_sawdust")[:2] == ("lagged_pipe_sawdust", "wrong")


def test_a_variant_may_claim_the_originals_title(tmp_path):
    assert marked(tmp_path, 0.0813, "names: [lagged pipe with saw dust]")[:2] == ("ours", "wrong")


def test_a_course_shows_only_the_experiments_that_it_offers(tmp_path):
    declare(tmp_path, "pin_fin", "")
    (tmp_path / "all.yaml").write_text("offered: ours, metal_rod\n", encoding="utf-8")
    course = load_course(tmp_path)
    assert openpyxl.load_workbook(io.BytesIO(blank_workbook(course))).sheetnames == ["Ours", "Metal rod"]
    assert [path.stem for path in grader.init(tmp_path)] == ["ours-rubric", "metal_rod"]


@pytest.mark.parametrize(
    ("name", "message"), [("all", "no experiment 'pinfin'.*pin_fin"), ("metal_rod", "`experiment: all`")]
)
def test_a_mistake_in_what_is_offered_is_refused(tmp_path, name, message):
    (tmp_path / f"{name}.yaml").write_text("trials: 2\noffered: [pinfin]\n", encoding="utf-8")
    with pytest.raises(DeclarationError, match=f"line 2: .*{message}"):
        load_course(tmp_path)
