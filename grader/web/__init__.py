"""The lecturer's page, the TA's review page, the student's self-check and the Gradescope autograder.

The student's page is a separate application on its own server, so it has no route to any grade.
"""
