import json
import re
from pathlib import Path

import jsonschema
import pytest
import yaml
from pytest import approx

import grader
import reference
import rubrics
from rubrics import load_course
from rubrics.schemas import schema_files

HEAD = "format: 1\nexperiment: lagged_pipe\n"
DOCS = Path(__file__).parents[2] / "docs"


def course(tmp_path, text, encoding="utf-8"):
    (tmp_path / "pipe.yaml").write_text(text, encoding=encoding)
    return load_course(tmp_path)


def summary(rubric):
    return (
        rubric.points,
        rubric.average_points,
        rubric.tolerances,
        rubric.setup.constants,
        rubric.settings.given,
    )


def test_every_built_in_rubric_totals_ten():
    assert [rubric.total for rubric in load_course().rubrics.values()] == [10] * 13


def test_the_steps_that_the_manual_asks_for_carry_the_points():
    for rubric in load_course().rubrics.values():
        assert {name for name, points in rubric.points.items() if points} == {
            name for name, step in rubric.experiment.steps.items() if step.asked
        }


def test_a_rubric_changes_only_the_keys_that_it_gives(tmp_path):
    text = HEAD + "rig: {L: 900 mm}\nsteps:\n  k: {points: 6, tolerance: 2%}\n  TA: {tolerance: 0.5 K}\n"
    rubric = course(tmp_path, text).rubrics["lagged_pipe"]
    assert rubric.setup.constants["L"] == approx(0.9)
    assert (rubric.points["k"], rubric.average_points["k"], rubric.points["TA"], rubric.total) == (
        6,
        1,
        1,
        12,
    )
    assert (rubric.tolerances["k"].relative, rubric.tolerances["TA"].absolute) == (0.02, 0.5)


def test_shared_settings_yield_to_an_experiments_own(tmp_path):
    (tmp_path / "all.yaml").write_text("experiment: all\ntrials: 3\n", encoding="utf-8")
    loaded = course(tmp_path, HEAD + "trials: 2\n").rubrics
    assert (loaded["lagged_pipe"].settings.trials, loaded["pin_fin"].settings.trials) == (2, 3)


def test_an_item_for_a_person_is_declared_once_for_every_experiment(tmp_path):
    grader.init(tmp_path)
    (tmp_path / "all.yaml").write_text("manual:\n  viva: {points: 2}\n  graph: {points: 1}\n", "utf-8")
    (tmp_path / "lagged_pipe.yaml").write_text("manual: {viva: null}\n", "utf-8")
    (tmp_path / "heat_pipe.yaml").write_text("manual:\n  viva: {points: 5}\n", "utf-8")
    points = {
        name: {key: item.points for key, item in rubric.settings.manual.items()}
        for name, rubric in load_course(tmp_path).rubrics.items()
    }
    assert points["composite_wall"] == {"graph": 1, "viva": 2}
    assert points["lagged_pipe"] == {"graph": 1, "comment": 0}
    assert points["heat_pipe"] == {"graph": 1, "comment": 0, "viva": 5}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_rubric_reads_alike_however_notepad_saved_it(tmp_path, encoding):
    rubric = course(tmp_path, HEAD + "steps:\r\n  TA: {tolerance: 0.9 °F}\r\n", encoding).rubrics[
        "lagged_pipe"
    ]
    assert rubric.tolerances["TA"].absolute == approx(0.5)


def test_an_exponent_is_a_number(tmp_path):
    text = "experiment: stefan_boltzmann\nsteps:\n  sigma: {tolerance: 1e-9 W/m2K4, points: 1e1}\n"
    rubric = course(tmp_path, text).rubrics["stefan_boltzmann"]
    assert (rubric.tolerances["sigma"].absolute, rubric.points["sigma"]) == (1e-9, 10)


@pytest.mark.parametrize(
    ("text", "line", "message"),
    [
        ("steps:\n  k: {tolerence: 2%}", 4, "Did you mean 'tolerance'"),
        ("steps:\n  Ta: {points: 2}", 4, "Did you mean 'TA'"),
        ("stepz: {}", 3, "Did you mean 'steps'"),
        ("rig:\n  length: 1 m", 4, "no rig constant 'length'"),
        ("rig:\n  L: 900", 4, "needs its unit"),
        ("rig:\n  L: 900 W", 4, "not a unit for L"),
        ("rig:\n  L: -1 m", 4, "more than zero"),
        ("rig:\n  L: 0,9 m", 4, "not a value for L"),
        ("steps:\n  k: {points: lots}", 4, "should be a number"),
        ("steps:\n  k: {points: -1}", 4, "greater than or equal to 0"),
        ("steps:\n  k: 4", 4, "keys and values"),
        ("steps:\n  k: {tolerance: 2}", 4, "could mean two things"),
        ("steps:\n  k: {tolerance: 2 K}", 4, "not a unit for k"),
        ("steps:\n  k: {accept: [plain_wall]}", 4, "Did you mean 'plane_wall'"),
        ("steps:\n  Q: {reject: standard}", 4, "no way to work out Q"),
        ("carried_credit: 150%", 3, "0% to 100%"),
        ("feedback: everything", 3, "hints"),
        ("given: [q]", 3, "Did you mean 'Q'"),
        ("groups: {at_r1: [T1, banana]}", 3, "no reading 'banana'"),
        ("manual:\n  k: {points: 1}", 4, "marked automatically"),
    ],
)
def test_a_mistake_is_refused_with_its_file_line_and_the_nearest_key(tmp_path, text, line, message):
    with pytest.raises(grader.DeclarationError, match=message) as refusal:
        course(tmp_path, HEAD + text)
    assert f"pipe.yaml, line {line}:" in str(refusal.value)


def test_two_rubrics_for_one_experiment_are_refused(tmp_path):
    (tmp_path / "copy.yaml").write_text(HEAD, encoding="utf-8")
    with pytest.raises(grader.DeclarationError, match="also a rubric for lagged_pipe"):
        course(tmp_path, HEAD)


def test_the_starter_rubrics_change_nothing_and_fix_no_constant(tmp_path):
    grader.init(tmp_path)
    for name, rubric in load_course(tmp_path).rubrics.items():
        assert summary(rubric) == summary(load_course().rubrics[name])
        assert not rubric.setup.rig


def test_every_commented_line_of_a_starter_rubric_works(tmp_path):
    for path in grader.init(tmp_path):
        path.write_text(re.sub(r"(?m)^( +)#(?=\w)", r"\1", path.read_text("utf-8")), encoding="utf-8")
    for name, rubric in load_course(tmp_path).rubrics.items():
        assert rubric.setup.rig.keys() >= rubric.experiment.rig.keys()
        assert rubric.resolutions == approx(load_course().rubrics[name].resolutions)


def test_init_keeps_an_edited_rubric(tmp_path):
    (tmp_path / "lagged_pipe.yaml").write_text(HEAD, encoding="utf-8")
    assert len(grader.init(tmp_path)) == 13
    assert (tmp_path / "lagged_pipe.yaml").read_text("utf-8") == HEAD


def test_an_experiment_with_no_rubric_shares_ten_points_among_what_it_asks_for():
    rubric = load_course(DOCS / "examples" / "course").rubrics["lumped_cooling"]
    assert {name: points for name, points in rubric.points.items() if points} == dict.fromkeys(
        ["Lc", "tau", "h", "Bi"], 2.5
    )


def test_a_variant_takes_the_rubric_of_the_experiment_that_it_extends():
    loaded = load_course(DOCS / "examples" / "course").rubrics
    assert loaded["short_tube"].points == loaded["forced_convection"].points


def test_the_published_schemas_are_current_and_accept_every_shipped_file(tmp_path):
    schemas = {name: json.loads(text) for name, text in schema_files().items()}
    assert schemas == {
        path.name: json.loads(path.read_text("utf-8")) for path in (DOCS / "schemas").iterdir()
    }
    folders = [
        Path(reference.__file__).parent / "experiments",
        Path(rubrics.__file__).parent,
        DOCS / "examples",
    ]
    for path in [*grader.init(tmp_path), *(path for folder in folders for path in folder.rglob("*.yaml"))]:
        data = yaml.safe_load(path.read_text("utf-8"))
        jsonschema.validate(data, schemas[f"{'experiment' if 'id' in data else 'rubric'}.schema.json"])
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate({"steps": {"k": {"tolerence": "2%"}}}, schemas["rubric.schema.json"])
