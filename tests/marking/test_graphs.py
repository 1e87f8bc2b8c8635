import csv
import io
import random
import shutil
import subprocess
import zipfile
from pathlib import Path

import pytest
from openpyxl.chart.data_source import NumData, NumDataSource, NumRef, NumVal
from openpyxl.chart.trendline import Trendline

import grader
from grader.marking.disclosure import disclose
from grader.marking.files import mark_file
from grader.marking.graphs import with_picture_beside
from grader.reports import render_html
from grader.reports.terminal import Terminal
from reference.errors import DeclarationError
from rubrics import load_course
from tests.classroom.downloads import folder_of
from tests.marking.charted import (
    FIRST,
    RADII,
    SECOND,
    THERMOCOUPLES,
    Photo,
    lagged_pipe,
    plot,
    saved,
    workbook,
)
from tests.marking.sheets import rows, rubric

ROOT = Path(__file__).parents[2]
RIGHT = RADII, FIRST
STALE = RADII, [72.4, 58.1, 41.0, 33.5]

CHARTS = {
    "one trial": ([RIGHT], {}, "right"),
    "both trials": ([RIGHT, (RADII, SECOND)], {}, "right"),
    "both trials in one series": ([(RADII * 2, FIRST + SECOND)], {}, "right"),
    "the mean of the trials": ([(RADII, [83.99, 66.52, 44.24, 34.58])], {}, "right"),
    "every thermocouple": ([([r for r in RADII for _ in range(3)], THERMOCOUPLES[0])], {}, "right"),
    "a series for each layer": ([(RADII[n : n + 2], FIRST[n : n + 2]) for n in range(3)], {}, "right"),
    "an extra line": ([(RADII, [30] * 4), RIGHT], {}, "right"),
    "from the outside in": ([(RADII[::-1], FIRST[::-1])], {}, "right"),
    "whole degrees": ([(RADII, [67, 54, 39, 32])], {}, "right"),
    "metres and kelvin": (
        [([0.028, 0.0375, 0.053, 0.0625], [t + 273 for t in FIRST])],
        {"x": "r / m", "y": "T in K"},
        "right",
    ),
    "inches and Fahrenheit": (
        [([1.10, 1.48, 2.09, 2.46], [152.7, 129.6, 101.8, 89.5])],
        {"x": "Radius (in)", "y": "Temp, deg F"},
        "right",
    ),
    "a factor in the title": ([RIGHT], {"x": "r × 10^-3 (m)", "y": "Temperature oC"}, "right"),
    "an excess temperature": ([(RADII, [t - 30 for t in FIRST])], {"y": "T − T∞ (K)"}, "right"),
    "old numbers": ([STALE], {}, "data"),
    "numbers a few degrees out": ([(RADII, [t * 1.04 for t in FIRST])], {}, "data"),
    "diameters": ([([2 * r for r in RADII], FIRST)], {}, "data"),
    "other quantities": ([([16.1, 28.52], [0.1171, 0.1145])], {"x": "Q (W)", "y": "k (W/mK)"}, "data"),
    "swapped": ([(FIRST, RADII)], {"x": "T (°C)", "y": "r (mm)"}, "swapped"),
    "the last point left out": ([(RADII[:3], FIRST[:3])], {}, "points"),
    "the first two left out": ([(RADII[2:], FIRST[2:])], {}, "points"),
    "a line chart": ([RIGHT], {"kind": "line"}, "spacing"),
    "columns": ([RIGHT], {"kind": "bar"}, "spacing"),
    "no x values": ([(None, FIRST)], {}, "spacing"),
    "words for x": ([(["TA", "TB", "TC", "TD"], FIRST)], {}, "spacing"),
    "1 to 4 for x": ([([1, 2, 3, 4], FIRST)], {}, "spacing"),
    "no titles": ([RIGHT], {"x": None, "y": None}, "titles"),
    "the title as Excel left it": ([RIGHT], {"y": "Axis Title"}, "titles"),
    "no unit": ([RIGHT], {"x": "Radius in the lagging (r)"}, "units"),
    "millimetres called metres": ([RIGHT], {"x": "Radius (m)"}, "units"),
    "Celsius called kelvin": ([RIGHT], {"y": "T (K)"}, "units"),
    "three faults": ([(RADII[:3], FIRST[:3])], {"x": None, "y": "T"}, "points titles units"),
}


def charted(*series, book=None, **look):
    book = book or lagged_pipe()
    plot(book, *series, **look)
    return book


def marked(book, course=None):
    data = book if isinstance(book, bytes) else saved(book)
    return mark_file(data, "student-001.xlsx", course or load_course())


def found(book, course=None):
    graphs = [graph for work in marked(book, course).experiments for graph in work.graphs]
    return ", ".join(" ".join(graph.faults) or graph.status for graph in graphs)


@pytest.mark.parametrize("name", CHARTS)
def test_a_chart_is_judged_by_its_numbers_and_titles(name):
    series, look, wanted = CHARTS[name]
    assert found(charted(*series, **look)) == wanted


@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")
@pytest.mark.parametrize("kind", ["ods", "xlsx"])
def test_charts_that_libreoffice_has_saved_are_judged_alike(tmp_path, kind):
    for number, (series, look, _) in enumerate(CHARTS.values()):
        charted(*series, **look).save(tmp_path / f"{number}.xlsx")
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", kind, "--outdir", tmp_path / "out"]
    subprocess.run([*command, *tmp_path.glob("*.xlsx")], check=True, capture_output=True, timeout=300)
    got = {name: found((tmp_path / "out" / f"{n}.{kind}").read_bytes()) for n, name in enumerate(CHARTS)}
    assert got == {name: wanted for name, (_, _, wanted) in CHARTS.items()}


def test_a_trendline_and_a_second_chart_do_no_harm():
    book = charted(STALE)
    plot(book, RIGHT).series[0].trendline = Trendline(trendlineType="log")
    assert found(book) == "right"


def test_hidden_rows_are_not_drawn():
    book = charted(RIGHT)
    book["Chart data"].row_dimensions[2].hidden = True
    assert found(book) == "points"


def test_a_chart_from_another_file_is_judged_by_the_numbers_that_it_keeps():
    book = lagged_pipe()
    series = plot(book, RIGHT).series[0]
    series.yVal = NumDataSource(NumRef("[1]Old!$B$1:$B$4"))
    assert found(book) == "picture"
    for values, wanted in ((FIRST, "right"), (STALE[1], "data")):
        series.yVal.numRef.numCache = NumData(pt=[NumVal(n, v=value) for n, value in enumerate(values)])
        assert found(book) == wanted


def test_a_graph_of_the_students_own_wrong_values_is_carried():
    book = lagged_pipe({"TB (°C)": [58.23, 78.8]})
    result = marked(charted((RADII, [67.07, 58.23, 38.8, 31.93]), book=book))
    (graph,) = result.experiments[0].graphs
    assert not result.all_right
    assert (graph.status, "your own values" in graph.message) == ("right", True)


def test_no_chart_is_absent_and_a_picture_is_left_for_a_person():
    book = lagged_pipe()
    assert found(book) == "absent"
    book.active.add_image(Photo())
    assert found(book) == "picture"


def test_a_damaged_chart_is_not_called_absent():
    whole, damaged = zipfile.ZipFile(io.BytesIO(saved(charted(RIGHT)))), io.BytesIO()
    with zipfile.ZipFile(damaged, "w") as archive:
        for name in whole.namelist():
            archive.writestr(name, whole.read(name)[: 300 if "charts/" in name else None])
    assert found(damaged.getvalue()) == "picture"


def test_a_chart_past_the_limit_is_left_for_a_person():
    assert found(charted((None, [40.0] * 2001))) == "picture"


def test_nothing_is_said_of_a_csv():
    text = io.StringIO()
    csv.writer(text).writerows(lagged_pipe().active.values)
    (work,) = marked(text.getvalue().encode()).experiments
    assert (work.score, work.graphs) == (10, ())


ROD = [82.0, 76.1, 70.3, 64.2, 58.4, 52.3]


@pytest.mark.parametrize(
    ("xs", "look", "wanted"),
    [
        ([0, 25, 50, 75, 100, 125], {"kind": "line"}, "right"),
        (["0 mm", "25 mm", "50 mm", "75 mm", "100 mm", "125 mm"], {"kind": "line", "x": "x"}, "right"),
        ([5, 7.5, 10, 12.5, 15, 17.5], {"x": "From the heater (cm)"}, "right"),
        (None, {"x": "Thermocouple no."}, "right"),
        (None, {}, "spacing"),
        ([125, 100, 75, 50, 25, 0], {}, "picture"),
    ],
)
def test_equal_steps_may_be_labels_and_start_anywhere(tmp_path, xs, look, wanted):
    (tmp_path / "experiments").mkdir()
    (tmp_path / "experiments" / "bar.yaml").write_text(BAR, encoding="utf-8")
    columns = {f"T{n} (°C)": [t] for n, t in enumerate(ROD, 1)} | {"drop (K)": [29.7]}
    book = charted((xs, ROD), book=workbook(rows("Warm bar", columns)), **{"x": "Distance (mm)", **look})
    assert found(book, load_course(tmp_path)) == wanted


BAR = """
id: bar
title: Warm bar
names: [warm bar]
rig:
  dx: {value: 25 mm, unit: mm, label: spacing}
readings:
  T1..T6: {unit: °C, label: bar temperature}
groups:
  bar: {members: T1..T6, label: along the bar}
steps:
  drop: {label: fall in temperature, unit: K, difference: true, formula: first(bar) - last(bar), final: true}
plots:
  along:
    title: Temperature along the bar
    x: {label: Distance, unit: mm}
    y: {label: Temperature, unit: °C}
    lines:
      - {label: measured, x: "spaced(dx, bar)", y: bar}
"""


def test_a_courses_own_plot_has_a_point_from_each_trial():
    # Q_th = a1 a2 √(2 g × 12.6 x) / √(a1² − a2²), and C_d is 0.99: the two are within the rubric's tolerance.
    theory, actual = [0.2818, 0.4456, 0.5636], [0.2793, 0.4405, 0.5587]
    columns = {"x (mm)": [20, 50, 80], "Vol (L)": [10] * 3, "t (s)": [35.8, 22.7, 17.9]}
    columns |= {"H (m)": [0.252, 0.63, 1.008], "Q_act (L/s)": actual, "Q_th (L/s)": theory}
    course, look = load_course(ROOT / "docs" / "examples" / "course"), {"x": "Q (L/s)", "y": "Q (L/s)"}
    for series, wanted in (
        ((theory, actual), "right"),
        ((actual, theory), "swapped"),
        ((theory[:2], actual[:2]), "points"),
    ):
        assert found(charted(series, book=workbook(rows("Venturi meter", columns)), **look), course) == wanted
    one_trial = {heading: values[:1] for heading, values in columns.items()}
    assert found(workbook(rows("Venturi meter", one_trial)), course) == ""


def test_no_graph_changes_a_score_unless_the_rubric_says_so(tmp_path):
    course = rubric(tmp_path, "lagged_pipe", "manual: {graph: {points: 2}}")
    for book, suggested in (
        (charted(RIGHT), 2),
        (charted(RIGHT, y="T"), 1.5),
        (charted(STALE), 0),
        (lagged_pipe(), 0),
    ):
        result = marked(book, course)
        (item,) = (item for item in result.items() if item.step == "graph")
        assert (result.score, result.out_of, result.all_right) == (10, 10, True)
        assert (item.verdict, item.points, item.suggested) == ("pending", 0, suggested)


def test_an_automatic_mark_stands_unless_a_person_has_to_look(tmp_path):
    course = rubric(tmp_path, "lagged_pipe", "manual: {graph: {points: 2, automatic: true}}")
    pasted = lagged_pipe()
    pasted.active.add_image(Photo())
    results = [
        marked(book, course) for book in (charted(RIGHT), charted(RIGHT, y="T"), lagged_pipe(), pasted)
    ]
    assert [(result.score, result.out_of) for result in results] == [(12, 12), (11.5, 12), (10, 12), (10, 10)]
    assert Terminal().report(results[1], course).count("has no unit") == 1
    with_photo = with_picture_beside(results[2].experiments[0])
    assert (with_photo.out_of, with_photo.graphs[0].status) == (10, "picture")
    assert [item.verdict for item in with_photo.items if item.plots] == ["pending"]


@pytest.mark.parametrize(
    ("text", "said"),
    [("viva: {automatic: true}", "only a graph can be automatic"), ("graph: {plots: profil}", "profile")],
)
def test_a_rubric_is_told_what_cannot_be_checked(tmp_path, text, said):
    with pytest.raises(DeclarationError, match=said):
        rubric(tmp_path, "lagged_pipe", f"manual: {{{text}}}")


def test_a_hint_gives_no_value_away():
    course, result = load_course(), marked(charted(STALE))
    said = {
        level: disclose(result, course, level).experiments[0].graphs[0]
        for level in ("solution", "hints", "verdicts")
    }
    assert "54.23" in said["solution"].message
    assert "Check which cells" in said["hints"].message and "54.23" not in repr(said["hints"])
    assert (said["verdicts"].message, said["verdicts"].faults) == ("This graph is not right.", ())


def test_the_report_has_the_finding_and_keeps_a_title_as_text():
    page = render_html(marked(charted(RIGHT, y="<b>T</b> (hot)")), load_course())
    assert "1 graph needs work." in page and "&lt;b&gt;T&lt;/b&gt; (hot)" in page


def test_points_lost_for_typed_results_are_not_hidden_by_the_summary(tmp_path):
    course = rubric(tmp_path, "lagged_pipe", "typed_result_deduction: 10%")
    assert "No value is wrong, but 1 point was lost" in Terminal().report(
        marked(charted(RIGHT), course), course
    )


def test_no_chart_stops_a_file_from_being_marked():
    chance = random.Random(13)
    odd = [0, -1, 1e308, 1e-320, "x", "9" * 400, "30 mm", None, "=1/0", *RADII, *FIRST]
    titles = [None, "r (mm)", "T (°C)", "× 10^99 (m)", "θ", "'a'!A:Z", "Sheet!A1:XFD1048576", "Sheet!1:2"]
    for _ in range(40):
        series = [
            [chance.choices(odd, k=chance.randint(1, 6)) for _ in "xy"] for _ in range(chance.randint(1, 3))
        ]
        look = {
            "x": chance.choice(titles),
            "y": chance.choice(titles),
            "kind": chance.choice(["scatter", "line"]),
        }
        (work,) = marked(charted(*series, **look)).experiments
        assert work.graphs[0].status in ("faulty", "picture")


def test_a_photo_handed_in_beside_the_workbook_may_be_the_graph(tmp_path):
    files = {
        "student_1001_5000001_lab.xlsx": saved(lagged_pipe()),
        "student_1001_5000002_graph.png": Photo()._data(),
    }
    (tmp_path / "course").mkdir()
    rubric(tmp_path / "course", "lagged_pipe", "manual: {graph: {points: 2, automatic: true}}")
    folder = folder_of(tmp_path / "class", files)
    (result,) = grader.grade(folder, tmp_path / "out", rubrics=tmp_path / "course", jobs=1).results
    assert (result.score, result.out_of, result.experiments[0].graphs[0].status) == (10, 10, "picture")
