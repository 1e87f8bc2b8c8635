"""Right work that was once marked down or held. A model wrote the files without seeing the grader."""

from pathlib import Path

import pytest

from grader.marking.files import mark_file
from rubrics import load_course

FILES = sorted((Path(__file__).parent / "untidy").iterdir())


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)
def test_right_work_gets_full_marks_or_goes_to_review(path):
    result = mark_file(path.read_bytes(), f"work{path.suffix}", load_course())
    is_full = result.all_right and result.score == result.out_of
    assert is_full or (result.status == "needs_review" and path.name.startswith("review-"))
