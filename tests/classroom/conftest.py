import shutil

import pytest

from grader.classroom.batch import grade
from grader.classroom.folder import ResultsFolder
from tests.classroom.downloads import POWDER, folder_of, right, with_log10, write

ROSTER = "id,name\n" + "".join(f"ME-00{number},Student 00{number}\n" for number in range(1, 7))


@pytest.fixture(scope="session")
def graded_week(tmp_path_factory):
    """Student 001 is all right, 002 and 003 used log₁₀, 004 did another experiment, and 005's is damaged."""
    root = tmp_path_factory.mktemp("week")
    files = {
        "one.xlsx": right(1),
        "two.xlsx": with_log10(2),
        "three.xlsx": with_log10(3),
        "four.xlsx": right(4, POWDER),
        "ME-005.xlsx": right(5)[:500],
    }
    write(root / "rubrics" / "insulating_powder.yaml", "manual:\n  graph: {label: graph, points: 2}\n")
    roster = write(root / "roster.csv", ROSTER)
    return grade(
        folder_of(root / "class", files), root / "results", roster=roster, rubrics=root / "rubrics", jobs=2
    )


@pytest.fixture
def week(graded_week, tmp_path):
    """A copy of that run to change, with its files in tmp_path/class."""
    shutil.copytree(graded_week.folder.parent, tmp_path, dirs_exist_ok=True)
    return ResultsFolder(tmp_path / "results")
