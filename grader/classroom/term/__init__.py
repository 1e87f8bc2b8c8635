"""Several runs taken as one term. It only shows their ledgers, and changes none of them.

students   who is who from one run to the next
tables     the marks by week, or by experiment
total      `term_total`, and the page
"""

from grader.classroom.term.total import term_total

__all__ = ["term_total"]
