"""Checking the lines of a sample calculation. docs/sample-calculation.md has the rules.

sums      a line -> whether its arithmetic gives its answer
known     a result -> the numbers that are the student's own, and the step that a line works out
checking  a file's lines -> a `Sample` for each, and what they show of a wrong value's slip
"""
