"""`grader gradescope`: `building` makes the autograder, and `running` is what it runs on each upload.

The layout and the results follow docs/specs.md in Gradescope's autograder_samples.
"""
