"""`grader serve`: the page on which students check their own work. It keeps nothing."""
