"""Changing a results folder as the review page does, and reading its ledger."""

from grader.classroom.folder import ResultsFolder
from grader.classroom.ledger.decisions import Target
from grader.classroom.ledger.rows import Change


def change(folder, key, experiment="", step="", trial=None, **fields):
    folder = folder if isinstance(folder, ResultsFolder) else ResultsFolder(folder)
    folder.change([Change(key, Target(experiment, step, trial), fields)])
    folder.publish()
