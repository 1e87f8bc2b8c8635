import math
from pathlib import Path

import pytest

import reference
from grader.marking.files import mark_file
from grader.marking.viva import viva
from grader.reports import Filled, blank_workbook, render_html
from reference.catalogue import library
from rubrics import load_course
from rubrics.doubts import doubts
from tests.marking.library import WORK, course_of, filled_in, on_its_sheet
from tests.marking.sheets import mark, rows
from tests.reports.own_course import course_with

LUMPED = Path(__file__).parents[2] / "docs/examples/course/experiments/lumped_cooling.yaml"


def scores(result):
    return {work.id: work.score for work in result.experiments}


@pytest.mark.parametrize("name", library())
def test_its_template_filled_in_rightly_gets_full_marks_a_report_and_a_viva(tmp_path, name):
    course = course_of(tmp_path, name)
    marked, rubric = on_its_sheet(course, name), course.rubrics[name]
    assert (marked.result.problems, scores(marked.result), marked.result.all_right) == ((), {name: 10}, True)
    assert [placed for placed in marked.result.layout if placed.read_as is None] == []
    assert rubric.experiment.plots[0].title in render_html(marked.result, course)
    asked = {one.question.id for n in range(20) for one in viva(marked.experiment, rubric, str(n))}
    assert asked >= {q.id for q in rubric.viva if not (q.is_about_a_mistake or q.remark or q.when)}
    assert doubts(rubric) == []


def test_all_of_them_in_one_workbook_beside_the_manuals_are_told_apart(tmp_path):
    course_of(tmp_path, *library())
    course = course_with(tmp_path, all=f"offered: {[*load_course().offered, *library()]}")
    data = blank_workbook(course, filled={name: filled_in(name) for name in library()})
    result = mark_file(data, "lab.xlsx", course)
    assert (result.problems, scores(result)) == ((), dict.fromkeys(library(), 10))


@pytest.mark.parametrize(
    ("name", "changes"),
    [
        ("condensation_film", {"h_theory": 8453}),  # 1.13 for 0.943
        ("condensation_film", {"p": None, "T_v": 120.1}),
        ("condensation_film", {"condensate": 65, "duration": 60, "Q": 2385, "h_exp": 6298}),
        ("condensation_drop", {"flux": 87298, "h_theory": 11800}),
        ("critical_heat_flux", {"q_theory": 1.261e6}),
        ("critical_heat_flux", {"q_theory": 1.524e6}),
        ("critical_heat_flux", {"T_bath": 90, "q_theory": 1.631e6}),  # 4.7% a kelvin
        ("pin_fin_natural", {"Nu": 4.525, "h": 9.94, "Qf": 4.97, "eta": 0.685, "effectiveness": 61.5}
         | {"T1": 76.7, "T2": 74.7, "T3": 68.1, "T4": 60.2}),  # 0.85 Ra^0.188
        ("shell_and_tube", {"P": 0.585, "R": 0.562}),
        ("shell_and_tube", {"P": 0.329, "R": 1.779, "F": 0.86, "Ui": 133.8, "Uo": 108.7}),  # off the chart
        ("transient_lumped", {"h": 9.55, "Bi": 0.00282}),  # with the ends
        ("transient_one_term", {"Bi_t": [None, 0.393, 0.518, 0.572, 0.568], "h": 700}),
        ("transient_one_term", {"h_t": [None, 536, 707, 781, 775], "h": 700}),
        ("transient_one_term", {"Bi": 0.5525}),
        ("linear_conduction", {"k": 130.4, "Q_sample": 37.56}),
        ("composite_wall_round", {"k_B": 0.876, "k_W": 0.924, "U": 33.4}),
    ],
)  # fmt: skip
def test_another_right_method_gets_full_marks(tmp_path, name, changes):
    marked = on_its_sheet(course_of(tmp_path, name), name, **changes)
    assert (marked.result.problems, marked.score, marked.result.all_right) == ((), 10, True)


@pytest.mark.parametrize(
    ("name", "step", "changes", "said"),
    [
        ("condensation_film", "T_sat", {"T_sat": 99}, "gauge pressure"),
        ("condensation_film", "h_exp", {"h_exp": 40800}, "gauge pressure"),  # 99.08 °C
        ("condensation_film", "h_theory", {"h_theory": 1254}, "kJ/kg"),
        ("condensation_film", "h_theory", {"h_theory": 14679}, "diameter"),
        ("condensation_film", "h_theory", {"h_theory": 45.3}, "steam's properties"),
        ("critical_heat_flux", "A", {"A": 1.767e-6}, "cross-section"),
        ("critical_heat_flux", "A", {"A": 3.534e-5}, "radius"),
        ("critical_heat_flux", "A", {"A": 70.69}, "mm"),
        ("critical_heat_flux", "Q", {"P_bath": 1000, "Q": 1000}, "bath heater"),
        ("critical_heat_flux", "q_theory", {"q_theory": 1108}, "kJ/kg"),
        ("critical_heat_flux", "q_theory", {"q_theory": 1.264e8}, "fourth root"),
        ("pin_fin_natural", "Gr", {"Gr": 1.167e8}, "length"),
        ("pin_fin_natural", "Gr", {"Gr": 69960}, "kelvin"),
        ("pin_fin_natural", "h", {"h": 63680}, "k_fin"),
        ("pin_fin_natural", "Qf", {"Qf": 11.1}, "heater's power"),
        ("shell_and_tube", "Ui", {"Ui": 115.1}, "out F"),
        ("shell_and_tube", "Ui", {"Ui": 3166}, "one tube"),
        ("shell_and_tube", "Qh", {"Qh": 64530}, "per minute"),
        ("shell_and_tube", "Re", {"Re": 2566}, "one tube"),
        ("transient_lumped", "Bi", {"Bi": 0.0087}, "radius"),
        ("transient_lumped", "h", {"h": 712.2}, "min"),
        ("transient_one_term", "Fo", {"Fo": [0, 0.1436, 0.2873, 0.4309, 0.5746]}, "diameter"),
        ("transient_one_term", "Fo", {"Fo": [0, 0.009576, 0.01915, 0.02873, 0.0383]}, "min"),
        ("transient_one_term", "h", {"Bi": 0.513, "h": 1400}, "V/A"),
        ("transient_one_term", "Bi", {"Bi": 1.996, "h": 2723}, "1/Bi"),
        ("linear_conduction", "slope_sample", {"slope_sample": 763}, "one line"),
        ("linear_conduction", "slope_sample", {"slope_sample": 1329}, "faces"),
        ("linear_conduction", "k", {"k": 141400}, "mm"),
        ("linear_conduction", "k", {"k": 35.35}, "radius"),
        ("composite_wall_round", "Q", {"Q": 39.2}, "left out f"),
        ("composite_wall_round", "TA", {"TA": 36.55}, "T6"),
        ("composite_wall_round", "k", {"k": 902}, "1000 times"),
    ],
)
def test_a_listed_slip_is_named(tmp_path, name, step, changes, said):
    marked = on_its_sheet(course_of(tmp_path, name), name, **changes)
    assert marked.verdicts(step) == ["wrong"], marked.result.problems
    (slip,) = marked.slips(step)
    assert slip.kind != "unexplained" and said in slip.message


def test_the_published_exchanger_is_wrong_in_its_method(tmp_path):
    published = {"LMTD": 11.748, "F": None, "Ui": 164.8, "Uo": 133.9}
    marked = on_its_sheet(course_of(tmp_path, "shell_and_tube"), "shell_and_tube", **published)
    assert "as in parallel flow" in marked.slips("LMTD")[0].message
    assert (marked.verdicts("F"), marked.verdicts("Qh")) == (["missing"], ["correct"])
    assert "out F" in marked.slips("Ui")[0].message


def test_the_published_walls_k_and_u_are_accepted_with_a_remark(tmp_path):
    marked = on_its_sheet(
        course_of(tmp_path, "composite_wall_round"), "composite_wall_round", k=1.73, U=134.6
    )
    assert (marked.score, marked.result.all_right) == (10, True)
    assert "That makes k too high" in marked.remarks
    assert "resistances that add in series" in marked.remarks


def test_the_published_fin_with_its_seven_thermocouples(tmp_path):
    rig = "{L: 285 mm, k_fin: 167 W/mK, positions: '43.5, 54.1, 97.2, 171.5, 220.7, 280.7 mm'}"
    course = course_with(tmp_path, pin_fin_natural=f"rig: {rig}\ngroups: {{fin: 't1..t5, t7, t8'}}")
    by_grashof = {"ts": 68.25, "Ra": 6820, "Nu": 4.79, "h": 10.45, "Qf": 5.15, "eta": 0.674}
    for results in (by_grashof, {"h": 10.34, "Qf": 5.13}):
        trial = WORK["pin_fin_natural"][1] | {"t7": 56.99, "t8": 55.05} | results
        data = blank_workbook(course, filled={"pin_fin_natural": Filled(trials=[trial])})
        items = mark_file(data, "lab.xlsx", course).items()
        assert {item.step: item.verdict for item in items if item.cell} == dict.fromkeys(results, "correct")


def test_lumping_a_body_that_is_too_thick_is_named_and_remarked_on(tmp_path):
    # A cylinder with Bi = 2 has ζ = 1.5994 and C = 1.3384, so h = 2728. Lumped, ln θ's slope gives 1603.
    log = {"time": [0, 30, 60, 90, 120], "T": [30, 55.1, 78.5, 89.7, 95.0], "theta": None, "Fo": None}
    course = course_of(tmp_path, "transient_one_term")
    assert on_its_sheet(course, "transient_one_term", **log, h=2728).verdicts("h") == ["correct"]
    lumped = on_its_sheet(course, "transient_one_term", **log, h=1603)
    assert (lumped.verdicts("h"), "treating it as lumped" in lumped.remarks) == (["wrong"], True)
    assert "lumping a cylinder" in lumped.slips("h")[0].message


def test_temperatures_that_no_single_shell_can_give_are_not_held_against_the_student(tmp_path):
    marked = on_its_sheet(course_of(tmp_path, "shell_and_tube"), "shell_and_tube", Tho=35, Tco=52)
    assert marked.verdicts("F") == ["not_checkable"]
    assert "one shell pass" in marked.items("F")[0].note


CONDENSING = {
    "Water flow (L/min)": [2, 2],
    "Water in (°C)": [28, 28],
    "Water out (°C)": [46, 52],
    "Wall temperature (°C)": [95, 112],
    "Steam temperature (°C)": [120.1, 120.1],
    "Q (W)": [2512, 3349],
    "h exp (W/m²K)": [6632, 27420],  # 3349 / (0.01508 × 8.1)
    "h theoretical (W/m²K)": [7054, None],
}


@pytest.mark.parametrize("kinds", [["Film", "Drop"], ["Filmwise", "Dropwise"], ["Film-wise", "Drop-wise"]])
def test_film_and_drop_in_one_table_are_each_marked_as_what_they_are(tmp_path, kinds):
    course = course_with(tmp_path, all="offered: [condensation_film, condensation_drop]")
    sheet = rows("Dropwise and filmwise condensation", {"Mode": kinds} | CONDENSING)
    result = mark(sheet, course).result
    assert (result.problems, scores(result)) == ((), {"condensation_film": 10, "condensation_drop": 10})


def test_a_film_without_its_theory_is_not_passed_as_drops(tmp_path):
    course = course_with(tmp_path, all="offered: [condensation_film, condensation_drop]")
    columns = {heading: values[:1] for heading, values in CONDENSING.items() if "theor" not in heading}
    assert scores(mark(rows("Filmwise condensation", columns), course).result) == {"condensation_film": 6}


FIN = {f"{name} (°C)": [x] for name, x in WORK["pin_fin_natural"][1].items() if name.startswith("t")}
FIN |= {name: [x] for name, x in WORK["pin_fin_natural"][2].items()}
FIN = {"V (V)": [45.3], "I (A)": [0.245]} | FIN


@pytest.mark.parametrize(
    "title",
    [
        "Pin fin in natural convection",
        "Heat transfer from a pin fin (free convection)",
        "ME 305 Heat Transfer Lab: pin fin, natural convection",
    ],
)
def test_a_title_that_names_one_that_is_not_offered_says_so(title):
    with pytest.raises(
        AssertionError, match=r"Pin fin in natural convection.*does not offer.*pin_fin_natural"
    ):
        mark(rows(title, FIN))


@pytest.mark.parametrize("name", library())
def test_the_default_course_marks_none_of_their_sheets_and_the_rest_of_the_file_as_usual(tmp_path, name):
    course_of(tmp_path, name)
    course = course_with(tmp_path, all=f"offered: [{name}, insulating_powder]")
    powder = {"V": 60, "I": 0.5, "Q": 30} | {f"T{n}": 90 if n < 7 else 40 for n in range(1, 13)}
    data = blank_workbook(
        course, filled={name: filled_in(name), "insulating_powder": Filled(trials=[powder])}
    )
    result = mark_file(data, "lab.xlsx", load_course())
    assert (result.status, list(scores(result))) == ("needs_review", ["insulating_powder"])
    assert [f"add {name} under `offered`" in problem for problem in result.problems] == [True]


def test_the_manuals_title_serves_for_the_librarys_rig_where_only_that_is_offered(tmp_path):
    result = mark(rows("Pin fin", FIN), course_of(tmp_path, "pin_fin_natural")).result
    assert (result.problems, scores(result)) == ((), {"pin_fin_natural": 10})


def test_a_course_that_wrote_the_experiment_itself_keeps_its_own(tmp_path):
    own = "id: our_fin\nextends: pin_fin_natural\ntitle: Our rig\n"
    result = mark(rows("Pin fin in natural convection", FIN), course_with(tmp_path, ours=own)).result
    assert list(scores(result)) == ["our_fin"]
    (tmp_path / "ours.yaml").write_text(LUMPED.read_text("utf-8"), "utf-8")
    log = [
        ["Time (s)", "Sphere temperature (°C)"],
        *([t, 20 + 80 * 0.9 ** (t / 60)] for t in range(0, 301, 60)),
    ]
    sheet = [["Unsteady state heat transfer"], ["Air temperature (°C)", 20], [], *log, [], ["τ (s)", 569.5]]
    sheet += [["Lc (mm)", 4.167], ["h (W/m²K)", 23.63], ["Bi", 0.000895]]
    assert scores(mark(sheet, load_course(tmp_path)).result) == {"lumped_cooling": 10}


def test_a_fin_in_still_and_in_moving_air_in_one_table(tmp_path):
    course_of(tmp_path, "pin_fin_natural")
    course = course_with(tmp_path, all="offered: [pin_fin, pin_fin_natural]")
    columns = {"Mode": ["Natural", "Forced"], "Manometer (mm)": [None, 40]}
    columns |= {name: [x, x if name.endswith("(°C)") else None] for name, (x,) in FIN.items()}
    marked = scores(mark(rows("Pin fin", columns), course).result)
    assert marked == {"pin_fin_natural": 10, "pin_fin": 0}


def test_the_lag_at_the_start_of_a_long_log_does_not_make_any_h_right(tmp_path):
    times = list(range(0, 3001, 20))
    log = {
        "time": times,
        "T": [round(30 + 60 * math.exp(-max(t - 20, 0) / 6000), 1) for t in times],
        "theta": None,
    }
    course = course_of(tmp_path, "transient_lumped")
    verdicts = [on_its_sheet(course, "transient_lumped", **log, h=h).verdicts("h") for h in (11.87, 5)]
    assert verdicts == [["correct"], ["wrong"]]


@pytest.mark.parametrize(
    ("shape", "zeta", "c"),
    [("cylinder", 1.2558, 1.2071), ("sphere", 1.5708, 1.2732), ("slab", 0.8603, 1.1191)],
)
def test_one_term_gives_back_the_textbooks_biot_number_of_one_for_each_shape(shape, zeta, c):
    times = [0, 60, 120]
    log = [20, *(100 - 80 * c * math.exp(-(zeta**2) * 0.009576 * t) for t in times[1:])]
    steps = reference.solve(
        "transient_one_term", {"T_inf": 100, "time": times, "T": log}, rig={"shape": shape}
    )
    assert (steps["Bi"], steps["Bi_fit"]) == pytest.approx((1, 1), rel=1e-3)


def test_a_horizontal_tube_and_equal_flows_have_their_own_formulas():
    readings = WORK["condensation_film"][1]
    lying = reference.solve("condensation_film", readings, rig={"orientation": "horizontal"})
    assert lying["h_theory"] == pytest.approx(7054 * 0.725 / 0.943 * (300 / 16) ** 0.25, rel=2e-3)
    equal = {"Thi": 60, "Tho": 44, "Tci": 20, "Tco": 36}  # R = 1 and P = 0.4
    assert reference.solve("shell_and_tube", equal)["F"] == pytest.approx(0.921, abs=1e-3)
    assert reference.solve("shell_and_tube", equal, rig={"passes": 1})["F"] == 1
