"""`grader review`: the page on which a TA looks through a graded class and has the last word."""
