"""Checking a student's charts against the plots that each experiment declares. docs/graphs.md has the rules.

wanted     a result -> the points that each plot should show, in the student's own numbers
axes       an axis's title -> the ways to read its numbers, and what is wrong with the title
matching   a chart's series and one wanted line -> how much of the line is there
judging    a plot's matches -> its faults, in words
finding    a file's charts and pictures -> which belongs to which plot
crediting  the graphs -> a suggested mark, or one that stands
"""

from grader.marking.graphs.crediting import with_picture_beside
from grader.marking.graphs.finding import with_graphs

__all__ = ["with_graphs", "with_picture_beside"]
