"""What it is worth: one rubric for each experiment, and a course's changes to them.

Nothing here is public. Programs pass a folder of rubrics to the functions in `grader`.
"""

from rubrics.course import Course, load_course
from rubrics.rubric import Rubric

__all__ = ["Course", "Rubric", "load_course"]
