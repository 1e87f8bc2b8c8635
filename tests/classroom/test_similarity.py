import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from grader.classroom.batch import grade
from grader.classroom.similarity.readings import readings_of
from grader.classroom.similarity.search import find_alike
from grader.results import ExperimentResult, Result, Student, TrialData
from tests.classroom.downloads import PIPE, folder_of, rows_of, write
from tests.simulation import EXPERIMENTS, LABS, as_xlsx, measure, simulate


def trials_of(experiment, student):
    readings = measure(experiment, student, trials=3)
    series = {name: tuple(values) for name, values in readings.series.items()}
    unused = set(LABS[experiment].optional) - {"flow"}
    return [
        {name: v for name, v in trial.items() if name not in unused} | series for trial in readings.trials
    ]


def alike(experiment, by_student):
    def stored(trials):
        data = tuple(TrialData(number=n, readings=readings) for n, readings in enumerate(trials, start=1))
        work = ExperimentResult(id=experiment, score=0, out_of=0, trials=data)
        return readings_of(Result(file="", student=Student("", ""), status="graded", experiments=(work,)))

    found = find_alike((key, stored(trials)) for key, trials in by_student.items())
    return {(pair.a, pair.b): pair.evidence for pair in found}


def with_temperatures(trials, change):
    def changed(name, value):
        if name == "time" or not name.lower().startswith(("t", "bath")):
            return value
        return (
            tuple(round(change(v), 1) for v in value) if isinstance(value, tuple) else round(change(value), 1)
        )

    return [{name: changed(name, value) for name, value in trial.items()} for trial in trials]


def shifted(trials):
    return with_temperatures(trials, lambda value: value + 1)


def nudged(trials):
    chance = random.Random(1)
    return with_temperatures(trials, lambda value: value + chance.choice((-0.1, 0, 0.1)))


def one_changed(trials):
    name = next(name for name, value in trials[0].items() if not isinstance(value, tuple))
    return [trials[0] | {name: trials[0][name] + 2}, *trials[1:]]


@pytest.mark.parametrize("experiment", EXPERIMENTS)
def test_in_a_class_of_1000_the_planted_copies_are_found_and_nobody_else(experiment):
    readings = {f"{student:04}": trials_of(experiment, student) for student in range(1000)}
    disguises = {"0001": list, "0002": lambda trials: trials[::-1], "0004": shifted, "0005": one_changed}
    readings |= {f"copy of {key}": disguise(readings[key]) for key, disguise in disguises.items()}
    assert set(alike(experiment, readings)) == {(key, f"copy of {key}") for key in disguises}


@pytest.mark.parametrize(
    ("disguise", "evidence"),
    [
        (list, "all 42 readings are identical"),
        (one_changed, "41 of 42 readings are identical (V is"),
        (shifted, "36 of 42 readings differ by the same +1; 6 of 42 readings are identical"),
        (nudged, "more are within 3 in the last digit"),
        (lambda trials: with_temperatures(trials, lambda value: value * 1.05), "in the same ratio, 1.050"),
        (lambda trials: [dict(list(t.items())[2:]) for t in trials], "all 36 readings are identical"),
        (lambda trials: trials[1:2], "trial 2 and trial 1: all 14 readings are identical"),
    ],
)
def test_the_evidence_says_how_the_readings_are_alike(disguise, evidence):
    readings = {str(student): trials_of(PIPE, student) for student in range(1, 25)}
    found = alike(PIPE, readings | {"copy": disguise(readings["1"])})
    assert list(found) == [("1", "copy")]
    assert evidence in found["1", "copy"]


def test_a_class_on_one_rig_with_a_coarse_meter_is_not_flagged():
    chance = random.Random(2)

    def own_trials():
        return [
            {"V": volts, "I": volts / 200}
            | {f"T{n}": round(chance.gauss(volts * (0.9 if n < 7 else 0.5), 0.7)) for n in range(1, 13)}
            for volts in (80, 100)
        ]

    assert alike(PIPE, {str(student): own_trials() for student in range(300)}) == {}


def test_readings_given_to_the_whole_class_make_one_cluster_and_not_every_pair():
    assert len(alike(PIPE, {f"{student:03}": trials_of(PIPE, 1) for student in range(200)})) == 199


def test_lab_partners_are_left_out_no_mark_changes_and_no_report_names_another_student(tmp_path):
    files = {
        f"{n}.xlsx": as_xlsx(simulate(PIPE, n, readings=measure(PIPE, 1 if n < 4 else 4)))
        for n in range(1, 6)
    }
    groups = "".join(f"ME-00{n},{group}\n" for n, group in enumerate("AABCC", start=1))
    roster = write(tmp_path / "roster.csv", "id,group\n" + groups)
    graded = grade(folder_of(tmp_path / "class", files), tmp_path / "out", roster=roster, jobs=1)
    rows = rows_of(graded.folder / "similar.csv")
    assert list(rows[0])[:4] == ["file_a", "file_b", "experiment", "evidence"]
    assert [(row["file_a"], row["file_b"], row["cluster"]) for row in rows] == [
        ("1.xlsx", "3.xlsx", "1"),
        ("2.xlsx", "3.xlsx", "1"),
    ]
    assert ({result.score for result in graded.results}, graded.waiting) == ({10}, {})
    report = (graded.folder / "reports" / "3.html").read_text(encoding="utf-8")
    assert not any(other in report for other in ("Student 001", "ME-001", "1.xlsx"))


@given(
    st.lists(st.lists(st.floats() | st.sampled_from([0.0, 20.5, 80.0]), min_size=5, max_size=5), max_size=6)
)
def test_no_readings_however_wild_stop_the_search(rows):
    students = {str(n): [dict(zip("ABCDE", row, strict=True))] for n, row in enumerate(rows)}
    assert all(a < b for a, b in alike(PIPE, students))
