import gc
import re
import weakref
from dataclasses import replace
from html.parser import HTMLParser

import pytest

from grader.marking.disclosure import disclose
from grader.marking.files import mark_file
from grader.reports import environment, render_body, render_html
from grader.reports.outline import sections
from grader.reports.wording import expected, spread
from grader.results import Uncertainty
from tests.reports.marked import CONDUCTIVITY, COURSE, GRAPH, HEAT, RESULT, UNREADABLE, saying, with_pipe
from tests.simulation import EXPERIMENTS, as_xlsx, simulate


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.attributes, self.text = set(), set(), ""
        self.feed(str(html))

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)
        self.attributes.update(attrs)

    def handle_data(self, data):
        self.text += data


def text_of(result):
    return " ".join(Page(render_body(result, COURSE)).text.split())


def test_the_score_and_what_to_fix_come_before_the_values_the_working_and_the_plots():
    text = text_of(RESULT)
    parts = ["1 / 5", "1 thing to fix", "4 points lost", "needs ln", "Pipe!C2", "=Q*LOG(r4/r1)", "Expected"]
    parts += [
        "Pending",
        "handbook's range",
        "0.1022 ± 0.0024 W/(m·K)",
        "Worked solution",
        "Plots",
        "Humidity",
    ]
    places = [text.index(part) for part in parts]
    assert places == sorted(places)


def test_one_mistake_in_two_trials_is_one_finding_with_both_cells():
    text = text_of(with_pipe(items=(CONDUCTIVITY, replace(CONDUCTIVITY, trial=2, cell="Pipe!C3"))))
    assert text.count("needs ln") == 1
    assert "trials 1 and 2" in text
    assert "Pipe!C2, C3" in text
    assert "8 points lost" in text


def test_a_verdict_is_a_word_as_well_as_a_colour():
    assert "40 W 40 W ✓ Correct 1 / 1" in text_of(RESULT)


def test_the_page_needs_no_script_and_nothing_outside_itself():
    html = render_html(RESULT, COURSE)
    page = Page(html)
    assert {"math", "mfrac", "msub", "svg"} <= page.tags
    assert "script" not in page.tags
    assert [value for name, value in page.attributes if name in ("src", "href")] == ["data:,"]
    assert "url(" not in html


def test_a_students_text_stays_text():
    words = '"><script>alert(1)</script>{{ 7*7 }} T_A'
    page = Page(render_html(saying(words + "\x1b\ud800"), COURSE))
    assert "script" not in page.tags
    assert words in page.text
    assert "\x1b" not in page.text
    assert "\ud800" not in page.text


def test_an_override_shows_the_automatic_mark_the_final_one_and_the_comment():
    item = replace(CONDUCTIVITY, points=2, automatic_points=0, comment="Half marks for the method.")
    marked = replace(GRAPH, verdict="correct", points=1.5)
    text = text_of(replace(with_pipe(items=(HEAT, item, marked), score=4.5, automatic_score=1), score=4.5))
    assert "Automatic mark: 1. Your instructor’s final mark: 4.5." in text
    assert "2 / 4 automatic: 0" in text
    assert "Half marks for the method." in text
    assert "Graph of temperature 1.5 / 2" in text


def test_a_constant_taken_from_the_sheet_is_reported():
    assert "L = 0.9 m (Pipe!B1)" in text_of(with_pipe(rig_from_sheet=("L = 0.9 m (Pipe!B1)",)))


def test_an_unreadable_file_gets_its_reason_and_advice_but_no_score():
    text = text_of(UNREADABLE)
    assert "This is a PDF." in text
    assert "What to hand in" in text
    assert "0 / 0" not in text


def test_an_experiment_that_the_course_no_longer_has_still_shows_its_marks():
    assert "needs ln" in text_of(with_pipe(id="withdrawn"))


def test_another_page_can_include_the_report():
    page = environment().from_string('{% extends "base.html" %}{% block content %}{{ body }}{% endblock %}')
    assert Page(page.render(body=render_body(RESULT, COURSE))).text.count("needs ln") == 1


@pytest.mark.parametrize("level", ["hints", "verdicts"])
def test_hints_give_away_neither_the_value_nor_the_working_nor_the_plot(level):
    html = render_body(disclose(RESULT, COURSE, level), COURSE)
    assert "0.102" not in html
    assert Page(html).tags.isdisjoint({"math", "svg"})
    assert ("Check which logarithm" in html) == (level == "hints")


@pytest.mark.parametrize("experiment", EXPERIMENTS)
def test_hints_show_no_expected_value_and_plot_readings_alone(experiment):
    result = mark_file(as_xlsx(simulate(experiment, 3)), "work.xlsx", COURSE)
    (marked,) = result.experiments
    # With the student's own numbers gone, any right value on the page could only be a leak.
    items = tuple(replace(item, submitted=None, note="") for item in marked.items)
    hidden = disclose(replace(result, experiments=(replace(marked, items=items),)), COURSE, "hints")
    text = text_of(replace(hidden, layout=()))
    answers = {expected(item) for item in items if item.unit and item.expected is not None}
    assert [answer for answer in answers if re.search(rf"(?<![\d.]){re.escape(answer)}", text)] == []
    steps = COURSE.experiments[experiment].steps
    charts = {chart.title: chart.svg for chart in sections(hidden, COURSE)[0].charts}
    for plot in COURSE.experiments[experiment].plots:
        for line in plot.lines:
            if line.style == "curve" or steps.keys() & {*line.x.names, *line.y.names}:
                assert f">{line.label.lower()}<" not in charts.get(plot.title, "").lower()


@pytest.mark.parametrize("experiment", EXPERIMENTS)
def test_every_experiment_has_its_working_and_each_declared_plot(experiment):
    html = render_html(mark_file(as_xlsx(simulate(experiment, 3)), "work.xlsx", COURSE), COURSE)
    assert "<math" in html
    assert html.count("<svg") == len(COURSE.experiments[experiment].plots)


@pytest.mark.parametrize(
    ("value", "margin", "written"),
    [
        (0.08062, 0.00171, "0.0806 ± 0.0017 W"),
        (1234.5, 123, "1230 ± 120 W"),
        (-2.5, 0.1, "−2.50 ± 0.10 W"),
        (5.968e-7, 2.13e-8, "(5.97 ± 0.21)×10⁻⁷ W"),
        (40, 0, "40 W"),
        (0, 0.18, "0.00 ± 0.18 W"),
    ],
)
def test_a_value_is_rounded_to_the_place_of_its_uncertainty(value, margin, written):
    found = Uncertainty(step="Q", trial=1, value=value, plus_minus=margin, unit="W", dominant="V")
    assert spread(found) == written


def test_a_student_who_followed_another_method_is_told_which_one_the_working_follows():
    text = text_of(with_pipe(methods={"k": "from_resistance"}))
    assert "You found k by another accepted method" in text
    assert "By going through the thermal resistance." in text


def test_a_result_is_freed_once_its_report_is_written():
    result = replace(RESULT)
    held = weakref.ref(result)
    gc.disable()  # A worker seldom collects, so a cycle would keep a whole class in memory.
    try:
        render_html(result, COURSE)
        del result
        assert held() is None
    finally:
        gc.enable()
