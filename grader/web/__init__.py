"""The student's self-check page, the TA's review page and the Gradescope autograder.

The two pages are separate applications on separate servers, so the student's has no route to any grade.
"""
