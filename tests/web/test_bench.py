import re

import pytest

from grader.classroom.workers import Workers
from grader.marking.files import mark_file
from grader.web.selfcheck.app import SelfCheck
from grader.web.selfcheck.bench import MOST_TRIALS, Bench
from rubrics import load_course
from tests.reports.own_course import TRIALS, VENTURI, course_with
from tests.simulation import EXPERIMENTS, measure
from tests.web.pages import text_of
from tests.web.work import K_BY_LOG10, PIPE, READINGS, RESULTS


@pytest.fixture(scope="module")
def post():
    with Workers(1) as workers:

        def post(fields, experiment=PIPE, action="check", course=None):
            client = SelfCheck(course or load_course(), workers, 300).test_client()
            return client.post(f"/bench/{experiment}", data={**fields, "action": action})

        yield post


def trial(number, values):
    """A list is a time series."""
    fields = {}
    for name, value in values.items():
        column = enumerate(value, start=1) if isinstance(value, list | tuple) else [(None, value)]
        fields |= {f"trial-{number}-{name}" + (f"-{row}" if row else ""): str(x) for row, x in column}
    return fields


def verdict_of(box, page):
    found = re.search(rf'id="{box}-note" data-live><span class="verdict (\w+)', page)
    return found and found[1]


@pytest.mark.parametrize(
    ("typed", "others", "amperes"),
    [
        ("0,52", "60", 0.52),
        ("520 mA", "60", 0.52),
        (" 5.2e-1 A", "60", 0.52),
        ("1,250", "60,5", 1.25),
        ("1.250", "60,5", 1.25),
        ("-", "60", None),
    ],
)
def test_a_number_is_taken_as_people_type_it(typed, others, amperes):
    bench = Bench(load_course().rubrics[PIPE], trial(1, {"V": others, "I": typed}))
    assert bench.filled.trials[0]["I"] == amperes and not bench.faults


@pytest.mark.parametrize(
    ("typed", "said"),
    [("half", "not a number"), ("1e999", "not a number"), ("0.5 kg", "in A"), ("1,250", "1250 or 1.25")],
)
def test_what_is_not_clearly_a_number_is_kept_and_queried_and_holds_the_download_back(post, typed, said):
    answer = post(trial(1, READINGS | {"I": typed}), action="download")
    assert answer.status_code == 422
    assert f'name="trial-1-I" value="{typed}"' in answer.text and said in answer.text


def test_readings_alone_are_enough_to_hear_what_is_odd(post):
    page = text_of(post(trial(1, READINGS | {"I": 52, "T5": 79})).text)
    assert "I is 52, but it is usually 0.02 to 30 A" in page
    assert "T5 reads 79 °C" in page
    assert "to fix" not in page and "Missing" not in page


def test_a_thermocouple_far_from_its_neighbours_is_pointed_out_at_its_box(post):
    page = post(trial(1, READINGS | {"T5": 197})).text
    assert 'id="trial-1-T5-note" data-live><span class="doubt">Far from its neighbours' in page
    assert "1 reading to check" in page and "Each reading so far" not in page


def pointed_out(page):
    return set(re.findall(r'id="([\w-]+)-note" data-live><span class="doubt"', page))


@pytest.mark.parametrize(
    ("experiment", "column", "factor"),
    [
        ("stefan_boltzmann", "T5", 10),
        ("heat_pipe", "T1", 0.1),
        *(("stefan_boltzmann", "time", f) for f in (10, 0.1)),
    ],
)
def test_a_slipped_decimal_point_in_a_series_is_pointed_out_at_its_box(post, experiment, column, factor):
    measured = measure(experiment, 1)
    readings = measured.trials[0] | measured.series
    assert pointed_out(post(trial(1, readings), experiment).text) == set()
    slipped = [value * (factor if row == 4 else 1) for row, value in enumerate(readings[column], start=1)]
    page = post(trial(1, readings | {column: slipped}), experiment).text
    assert (pointed_out(page), "in its usual range" in page) == ({f"trial-1-{column}-4"}, False)


def test_hot_water_that_warms_up_is_pointed_out_at_its_boxes(post):
    readings = {"flow": 1.2, "Thi": 50, "Tho": 60, "Tci": 20, "Tco": 25}
    page = post(trial(1, readings), "heat_exchanger_parallel").text
    assert (pointed_out(page), "in its usual range" in page) == ({"trial-1-Thi", "trial-1-Tho"}, False)


def test_a_length_that_the_manual_lacks_is_asked_for_once_a_result_rests_on_it(post):
    assert pointed_out(post(trial(1, READINGS | {"Q": 30})).text) == set()
    page = post(trial(1, READINGS | RESULTS | {"k": 0.0777})).text
    assert (pointed_out(page), verdict_of("trial-1-k", page)) == ({"rig-L-1"}, "not_checkable")


def test_the_first_reading_is_checked_by_itself(post):
    assert "usually 5 to 300 V" in post(trial(1, {"V": 600})).text


def test_readings_that_give_no_result_are_called_impossible(post):
    page = text_of(post(trial(1, READINGS | {"T10": 130, "T11": 130, "T12": 130})).text)
    assert "Trial 1: These readings give no" in page and "1 reading to check" in page


@pytest.mark.parametrize("action", ["check", "report"])
def test_a_wrong_result_gets_a_hint_and_not_the_value(post, action):
    page = post(trial(1, READINGS | RESULTS | {"k": K_BY_LOG10}), action=action).text
    assert "logarithm" in page and "0.085" not in page


def test_a_result_without_its_readings_is_warned_of_before_it_is_handed_in(post):
    page = text_of(post(trial(1, {"V": 60, "I": 0.5, "Q": 30, "k": 0.0852})).text)
    assert "a person would have to look" in page and "cannot be checked" in page


def test_verdicts_stand_by_their_own_boxes_after_an_empty_trial(post):
    fields = trial(2, READINGS | RESULTS) | trial(3, READINGS | RESULTS | {"k": K_BY_LOG10})
    page = post(fields | {"trials": 3}).text
    assert [verdict_of(f"trial-{n}-k", page) for n in (1, 2, 3)] == [None, "correct", "wrong"]


@pytest.mark.parametrize("action", ["check", "report"])
def test_a_trial_keeps_its_number_after_an_empty_one(post, action):
    fields = trial(2, READINGS | RESULTS) | trial(3, READINGS | RESULTS | {"k": K_BY_LOG10})
    assert "Thermal conductivity k, trial 3" in text_of(post(fields | {"trials": 3}, action=action).text)


def test_an_odd_reading_is_pointed_out_in_its_own_trial_after_an_empty_one(post):
    level = {"T10": 130, "T11": 130, "T12": 130}
    page = post(trial(2, READINGS | {"T5": 197}) | trial(3, READINGS | level) | {"trials": 3}).text
    assert 'id="trial-2-T5-note" data-live><span class="doubt">Far from its neighbours' in page
    assert "Trial 3: These readings give no" in page


def test_an_empty_bath_column_is_named_as_the_reason_for_lost_points(post):
    measured = measure("heat_pipe", 1)
    readings = {name: x for name, x in (measured.trials[0] | measured.series).items() if name != "bath_steel"}
    page = text_of(post(trial(1, readings), "heat_pipe").text)
    # The table has 18 columns of 6, and V and I: 6 of its 110 boxes are 0.55 of 10 points.
    assert "(0.55 points): The table has gaps in the mild steel pipe bath temperature." in page
    assert "9.45 / 10 so far" in page and "bath_steel" not in page


def test_points_lost_for_typed_results_come_with_the_reason_and_the_remedy(post, tmp_path):
    course = course_with(tmp_path, all="experiment: all\ntyped_result_deduction: 0.5\n")
    page = text_of(post(trial(1, READINGS | RESULTS), course=course).text)
    assert "5 / 10 so far" in page and "It is typed in, where the rubric asks for a formula" in page
    assert "work each result out there with a formula" in page


def test_a_result_that_is_not_typed_yet_needs_no_reason(post):
    assert "Where points are missing" not in post(trial(1, READINGS | {"Q": 30})).text


# The ends differ by 40 and 25 K, so LMTD = 15 / ln 1.6 = 31.91 K, and A_i = π × 0.00625 × 2 = 0.03927 m².
# At 1.2 L/min the hot water loses 837 W. The cold gains 419 W at that flow, and 837 W at twice it.
@pytest.mark.parametrize(("flows", "u"), [({"flow": 1.2}, 501), ({"flow_hot": 1.2, "flow_cold": 2.4}, 668)])
def test_the_exchanger_s_form_takes_one_flow_or_one_for_each_stream(post, flows, u):
    readings = {"Thi": 60, "Tho": 50, "Tci": 20, "Tco": 25}
    page = post(trial(1, readings | flows | {"Ui": u}), "heat_exchanger_parallel").text
    assert verdict_of("trial-1-Ui", page) == "correct" and "a person would have to look" not in page
    assert page.count("Only if using one flow rate for both streams") == 1
    assert page.count("Leave empty if using one flow rate for both streams") == 2


def test_adding_a_trial_keeps_what_was_typed_up_to_a_limit(post):
    page = post({"trials": 1, "trial-1-I": "0,5", "name": '"><b>'}, action="add-trials").text
    assert 'name="trial-2-V"' in page and 'value="0,5"' in page and '"><b>' not in page
    assert post({"trials": "9" * 99}, action="add-trials").text.count("<legend>Trial") == MOST_TRIALS


def test_a_form_that_is_past_its_rate_keeps_what_was_typed():
    with Workers(0) as none_needed:
        client = SelfCheck(load_course(), none_needed, rate=0).test_client()
        answer = client.post(f"/bench/{PIPE}", data={"trial-1-I": "0,5"})
    assert answer.status_code == 429 and 'value="0,5"' in answer.text and "Wait a few" in answer.text


def test_the_download_grades_as_the_form_did(post):
    fields = trial(1, READINGS | RESULTS | {"I": "0,5", "k": K_BY_LOG10})
    fields |= {"average-k": K_BY_LOG10, "name": "=学生 003", "id": "../003"}
    assert "6 / 10 so far" in post(fields).text
    answer = post(fields, action="download")
    result = mark_file(answer.data, "lab.xlsx", load_course())
    assert (result.status, result.score, result.student.id) == ("graded", 6, "../003")
    assert "/" not in answer.headers["Content-Disposition"]


def test_a_constant_measured_at_the_bench_is_used(post):
    page = post(trial(1, READINGS | {"k": RESULTS["k"] / 2}) | {"rig-L-1": "1"}).text
    assert verdict_of("trial-1-k", page) == "correct"


@pytest.mark.parametrize("experiment", EXPERIMENTS)
def test_every_experiment_s_readings_reach_the_workbook(post, experiment):
    course = load_course()
    form = Bench(course.rubrics[experiment], {}).trials[0]
    readings = course.experiments[experiment].readings
    asked = {box.row.id for box in form.boxes} & {name for name in readings if not readings[name].optional}
    measured = [measure(experiment, student) for student in (1, 2)]
    first, second = (each.trials[0] | each.series for each in measured)
    fields = {"trials": 2, **trial(1, first), **trial(2, second)}
    page = post(fields, experiment).text
    assert "Each reading so far is in its usual range" in page
    [work] = mark_file(post(fields, experiment, "download").data, "lab.xlsx", course).experiments
    assert work.id == experiment
    assert [set(each.readings) for each in work.trials] == [asked, asked]


def test_a_time_series_takes_more_rows_and_is_plotted(post):
    readings = {"time": [0, 15, 30], "T5": [30, 31.5, 32.8], "T1": 80}
    page = post(trial(1, readings) | {"times": 34}, "stefan_boltzmann", "add-times").text
    assert 'name="trial-1-time-2" value="15"' in page and 'name="trial-1-T5-39"' in page
    assert "Disc temperature against time" in page and "slope over" not in page.lower()


def test_a_lecturer_s_own_experiment_gets_a_form(post, tmp_path):
    course = course_with(tmp_path, venturi=VENTURI)
    fields = {"trials": 2, **trial(1, TRIALS[0]), **trial(2, TRIALS[1]), "average-Cd": 0.9638}
    assert "10 / 10 so far" in post(fields, "venturi", course=course).text
