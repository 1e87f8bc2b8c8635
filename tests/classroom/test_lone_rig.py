"""A constant that one student alone states. The pipe's k goes as 1/L: 0.0852 at 0.5 m, and 0.071 at 0.6 m."""

import pytest

import grader
from tests.classroom.changing import change
from tests.classroom.downloads import folder_of, write
from tests.web.work import PIPE, READINGS, RESULTS


def sheet(student, rig="L (m),0.5", k=0.0852):
    values = READINGS | RESULTS | {"k": k}
    lines = ["Heat transfer through a lagged pipe", f"ID,ME-{student:03}", "", rig, ""]
    lines += [",".join(values), ",".join(map(str, values.values())), "", f"Average k,{k}"]
    return "\n".join(lines)


def longer(student):
    return sheet(student, "L (m),0.6", 0.071)


def graded(tmp_path, odd, usual=4, **options):
    files = {f"odd{n}.csv": text for n, text in enumerate(odd)}
    files |= {f"{n}.csv": sheet(n, "L (mm),500" if n % 2 else "") for n in range(1, usual + 1)}
    return grader.grade(folder_of(tmp_path / "class", files), tmp_path / "out", jobs=1, **options)


def test_it_holds_that_student_with_a_question_until_a_person_has_looked(tmp_path):
    run = graded(tmp_path, [longer(50)])
    [question] = run.waiting["odd0"]
    assert (
        "L = 0.6 m" in question and "4 others in the class use 0.5 m" in question and question.endswith("?")
    )
    assert (list(run.waiting), run.results[-1].status, run.results[-1].score) == (
        ["odd0"],
        "needs_review",
        10,
    )
    assert [student.id for student, _ in grader.export(run.folder).held] == ["ME-050"]
    change(run.folder, "odd0", reviewed=True)
    assert (run.results[-1].status, grader.export(run.folder).held) == ("graded", ())


def test_a_late_classmate_makes_the_class_large_enough_to_tell(tmp_path):
    assert graded(tmp_path, [longer(50)], usual=3).waiting == {}
    assert list(graded(tmp_path, [longer(50)], usual=4).waiting) == ["odd0"]


def test_the_manuals_value_is_not_assumed_to_be_the_classs(tmp_path):
    odd = [sheet(50, "L (m),0.75", 0.0568), *map(longer, range(51, 55))]
    [(key, [question])] = graded(tmp_path, odd, usual=0).waiting.items()
    assert key == "odd0" and "4 others in the class use 0.6 m" in question


@pytest.mark.parametrize(
    "odd",
    [
        [longer(50), longer(51)],
        [sheet(50, "r2 (mm),40")],
        [sheet(50, "L (m),0.502", 0.08486)],
        [sheet(50 + n, f"L (m),{0.6 + n / 20}", round(0.0426 / (0.6 + n / 20), 5)) for n in range(6)],
    ],
    ids=["two state it", "no mark rests on it", "it is within the tolerance", "each measures their own"],
)
def test_nobody_is_held_when(tmp_path, odd):
    run = graded(tmp_path, odd)
    assert run.waiting == {}
    assert all(result.experiments[0].rig_from_sheet for result in run.results if "odd" in result.file)


def test_a_constant_that_the_rubric_sets_is_never_in_doubt(tmp_path):
    rubrics = write(tmp_path / "rubrics" / f"{PIPE}.yaml", "rig: {L: 0.5 m}\n").parent
    assert graded(tmp_path, [longer(50)], rubrics=rubrics).waiting == {}
