import re
from dataclasses import replace

import pytest
import yaml

import grader
from grader.marking.viva import viva
from grader.reports import Filled, blank_workbook, render_html
from grader.reports.viva import render_student, render_viva
from grader.results import Student
from reference.errors import DeclarationError
from reference.viva import without_viva
from rubrics import load_course
from tests.reports.marked import COURSE, HEAT, PIPE, READINGS, RESULT
from tests.reports.own_course import course_with
from tests.reports.test_blank import graded, right_work
from tests.simulation import EXPERIMENTS

STUDENTS = [f"{n:03}" for n in range(30)]


def ever_asked(work, course=COURSE):
    rubric = course.rubrics[work.id]
    return {asked.question.id: asked for who in STUDENTS for asked in viva(work, rubric, who)}


@pytest.mark.parametrize("experiment", EXPERIMENTS)
def test_right_work_gets_four_questions_and_none_about_a_mistake(experiment):
    (work,) = graded({experiment: right_work(experiment, 1)}).experiments
    rubric = COURSE.rubrics[experiment]
    assert len(viva(work, rubric, "001")) == 4
    asked = ever_asked(work)
    assert not any(one.mistake or one.question.is_about_a_mistake for one in asked.values())
    for_anyone = {q.id for q in rubric.viva if not (q.is_about_a_mistake or q.remark or q.when)}
    assert for_anyone <= asked.keys()
    assert all(one.answer and "{" not in one.ask + one.answer for one in asked.values())


def test_an_answer_is_worked_from_the_students_readings():
    # 40 W × ln(62.5/28) / ln(125/28) = 40 × 0.8030 / 1.4961
    assert "21.5 W in place of 40 W" in ever_asked(PIPE)["thicker"].answer


def test_a_slip_is_asked_about_first():
    for who in STUDENTS:
        first = viva(PIPE, COURSE.rubrics["lagged_pipe"], who)[0]
        assert (first.question.id, first.mistake.step) == ("any_log_base", "k")


def test_a_question_quotes_what_was_written_and_its_answer_what_is_right():
    asked = ever_asked(PIPE)["far_from_handbook"]
    assert asked.ask.startswith("Your k is 0.0444 W/(m·K).")
    assert asked.answer.startswith("Their readings give 0.102 W/(m·K).")


def test_a_value_that_the_student_left_out_is_not_quoted_as_theirs():
    assert "far_from_handbook" not in ever_asked(replace(PIPE, items=(HEAT,)))


def test_an_impossible_value_of_the_students_own_is_asked_about():
    filled = right_work("emissivity", 1)
    trial = {**filled.trials[0], "epsilon": 1.31}
    (work,) = graded({"emissivity": Filled(trials=[trial])}).experiments
    assert ever_asked(work)["above_one"].ask == "Your ε is 1.31. What would that mean?"


def test_a_student_keeps_their_questions_and_others_get_another_choice():
    def chosen(who):
        return tuple(asked.question.id for asked in viva(PIPE, COURSE.rubrics["lagged_pipe"], who))

    assert chosen("001") == chosen("001")
    assert len(set(map(chosen, STUDENTS))) > 2


def test_a_course_adds_changes_and_takes_out_questions(tmp_path):
    course = course_with(
        tmp_path,
        all="viva: {safety: {ask: 'Which part is hot?'}}",
        lagged_pipe="viva:\n  thicker: {answer: 'Less than {Q in kW}.'}\n  end_losses: null",
    )
    asked = ever_asked(PIPE, course)
    assert asked["safety"].ask == "Which part is hot?"
    assert asked["thicker"].answer == "Less than 0.04 kW."
    assert "end_losses" not in asked


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ("ask: 'Is {kk} high?'", "kk"),
        ("ask: 'Is {2 * Q} high?'", "Give its unit after `in`"),
        ("ask: 'Is {k high?'", "braces do not pair up"),
        ("ask: Why, slip: units", "kind of slip"),
        ("ask: Why, remark: hot", "remark"),
        ("answer: Yes", "'ask' is missing"),
    ],
)
def test_a_mistake_in_a_question_is_refused_at_its_line(tmp_path, keys, message):
    (tmp_path / "lagged_pipe.yaml").write_text(f"viva:\n  ours: {{{keys}}}\n", "utf-8")
    with pytest.raises(DeclarationError, match=re.escape(message)) as refusal:
        load_course(tmp_path)
    assert refusal.value.line == 2


def test_a_variant_loses_the_inherited_questions_that_no_longer_fit(tmp_path):
    variant = "id: ours\nextends: lagged_pipe\nsteps:\n  Q: {formula: V * I / 2}\n"
    variant += "  TB: null\nremarks: {direction: null}\n"
    ids = {question.id for question in course_with(tmp_path, ours=variant).rubrics["ours"].viva}
    assert "thicker" not in ids
    assert {"halfway", "critical_radius", "any_unit"} <= ids
    variant = "id: ours\nextends: composite_wall\nremarks: {far_from_standard: null}\n"
    assert "far_from_standard" not in course_with(tmp_path, ours=variant).rubrics["ours"].settings.viva


def test_a_students_name_stays_text():
    page = render_viva([render_student(replace(RESULT, student=Student("<b>x</b>", "<i>")), COURSE)])
    assert "&lt;b&gt;x" in page
    assert "<i>" not in page


def test_only_the_examiners_sheet_has_the_answers(tmp_path):
    secret = "viva: {ours: {slip: log_base, step: k, ask: 'Which logarithm?', answer: 'Napier knew.'}}"
    (rubrics := tmp_path / "course").mkdir()
    course = course_with(rubrics, lagged_pipe=secret)
    filled = {"lagged_pipe": Filled(trials=[READINGS | {"Q": 40, "k": 0.0444}])}
    work = tmp_path / "work.xlsx"
    work.write_bytes(blank_workbook(course, student=Student("Student 001", "001"), filled=filled))
    grader.grade([work], out=tmp_path / "out", rubrics=rubrics)
    files = [path for path in (tmp_path / "out").rglob("*") if path.is_file() and "record" not in path.parts]
    assert [path.name for path in files if b"Napier" in path.read_bytes()] == ["viva.html"]
    assert "Napier" not in render_html(graded(filled, course), course)


def test_a_file_packed_for_students_loses_its_questions_and_nothing_else(tmp_path):
    path = tmp_path / "lagged_pipe.yaml"
    path.write_text("rig: {L: 900 mm}\nmanual: {graph: null}\nviva: {ours: {ask: A, answer: B}}", "utf-8")
    assert yaml.safe_load(without_viva(path)) == {"rig": {"L": "900 mm"}, "manual": {"graph": None}}
    path.write_bytes(without_viva(path))
    assert list(load_course(tmp_path).rubrics["lagged_pipe"].settings.manual) == ["comment"]
