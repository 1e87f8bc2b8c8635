"""From a submission and its rubrics to verdicts, slips, points and remarks."""

from grader.marking.files import mark_file, mark_submission

__all__ = ["mark_file", "mark_submission"]
