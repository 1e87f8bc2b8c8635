"""A course that has its own variant of an experiment: each sheet is marked as one of the two, whole."""

import pytest

from grader.marking.files import mark_file
from rubrics import load_course
from tests.reports.marked import COURSE
from tests.reports.test_blank import assert_full_marks, graded, right_work
from tests.simulation import EXPERIMENTS, as_xlsx, simulate

TITLES = {
    "untitled": lambda original: "",
    "its own title": lambda original: "title: The bench by the window",
    "the original's title and more": lambda original: f"title: {original.title} (second bench)",
    "the original's names": lambda original: f"names: [{original.title}, {original.names[0]}]",
}


def course_with_a_twin(folder, experiment, titled):
    text = f"id: ours\nextends: {experiment}\n{TITLES[titled](COURSE.experiments[experiment])}\n"
    (folder / "ours.yaml").write_text(text, encoding="utf-8")
    return load_course(folder)


@pytest.mark.parametrize("titled", TITLES)
@pytest.mark.parametrize("experiment", EXPERIMENTS)
def test_a_variants_blank_workbook_is_read_back_whole(tmp_path, experiment, titled):
    course = course_with_a_twin(tmp_path, experiment, titled)
    result = graded({"ours": right_work(experiment, 1)}, course)
    assert_full_marks(result, ["ours"])
    assert [placed for placed in result.layout if placed.read_as is None] == []


@pytest.mark.parametrize("titled", TITLES)
@pytest.mark.parametrize("experiment", EXPERIMENTS)
def test_right_work_under_the_originals_title_keeps_its_marks(tmp_path, experiment, titled):
    course = course_with_a_twin(tmp_path, experiment, titled)
    own_layout = mark_file(as_xlsx(simulate(experiment)), "work.xlsx", course)
    for result in (own_layout, graded({experiment: right_work(experiment, 1)}, course)):
        assert (result.problems, result.score, result.out_of) == ((), 10, 10)


# k = 50 × ln(75/45) / (2π × L × 100): 0.0813 with the manual's 0.5 m, and 0.04065 with 1 m.
def pipe(title, k):
    return f"{title}\nQ (W),T1 (°C),T4 (°C),Ti (°C),To (°C),k (W/mK)\n50,140,40,140,40,{k}\n\n"


def marked(folder, text, offered=None):
    variant = "id: long_pipe\nextends: lagged_pipe_sawdust\nrig:\n  L: {value: 1 m}\n"
    (folder / "long_pipe.yaml").write_text(variant, encoding="utf-8")
    if offered:
        (folder / "all.yaml").write_text(f"offered: [{offered}]\n", encoding="utf-8")
    result = mark_file(text.encode(), "work.csv", load_course(folder))
    verdicts = {
        work.id: [item.verdict for item in work.items if item.step == "k" and item.trial]
        for work in result.experiments
    }
    return verdicts, " ".join(result.problems)


@pytest.mark.parametrize("order", [1, -1])
def test_one_sheet_may_hold_both(tmp_path, order):
    parts = [pipe("Long pipe", 0.04065), pipe("Lagged pipe with saw dust", 0.0813)]
    assert marked(tmp_path, "".join(parts[::order])) == (
        {"long_pipe": ["correct"], "lagged_pipe_sawdust": ["correct"]},
        "",
    )


@pytest.mark.parametrize(("k", "verdict"), [(0.04065, "correct"), (0.0813, "wrong"), (0.31, "wrong")])
def test_the_originals_title_means_the_variant_where_only_that_is_offered(tmp_path, k, verdict):
    sheet = pipe("Lagged pipe with saw dust", k)
    assert marked(tmp_path, sheet, offered="long_pipe") == ({"long_pipe": [verdict]}, "")


def test_a_sheet_with_no_title_is_taken_for_an_experiment_that_is_offered(tmp_path):
    assert marked(tmp_path, pipe("Week 3", 0.04065), offered="long_pipe") == ({"long_pipe": ["correct"]}, "")


def test_work_on_an_experiment_that_is_not_offered_is_marked_and_goes_to_a_person(tmp_path):
    verdicts, problems = marked(tmp_path, pipe("Lagged pipe with saw dust", 0.0813), offered="pin_fin")
    assert verdicts == {"lagged_pipe_sawdust": ["correct"]}
    assert "does not offer" in problems
