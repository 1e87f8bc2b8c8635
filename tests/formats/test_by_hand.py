"""criteria.json in format 1, and pointers.json in format 2. The files in `2/` are never to be changed."""

import shutil
from pathlib import Path

from grader.classroom.pointers import load_pointers
from tests.web.test_marking_across import graded, scores

SAMPLES = Path(__file__).parent / "2" / "by-hand"


def test_ticked_criteria_still_give_their_marks(tmp_path):
    shutil.copytree(SAMPLES, tmp_path / "results")
    assert scores(graded(tmp_path, ["no unit"] * 2)) == [11.5, 10.5]


def test_an_answer_still_gives_its_constant():
    ((pointer,),) = load_pointers(SAMPLES).values()
    assert (pointer.quantity, pointer.value) == ("L", "0.75 m")
