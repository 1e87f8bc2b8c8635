"""Whatever numbers a sheet holds, it gets a result that adds up, and a report."""

import json
import random
from dataclasses import replace

import pytest
from pytest import approx

from grader.marking.files import mark_submission
from grader.reading.fitting.fits import Fit
from grader.reading.submission import Attempt, Trial
from grader.reports import render_html
from grader.results import Result
from rubrics import load_course
from tests.reading.raw_files import read
from tests.simulation import EXPERIMENTS, as_xlsx, simulate

SHEETS = 25
ODD = [0.0, 0.0, 1.0, -1.0, 100.0, -273.15, 1e-300, 1e300, -1e300, 5e-324]


def spoilt(entries, chance, share):
    changed = {}
    for name, entry in entries.items():
        if chance.random() > share:
            changed[name] = entry
        elif chance.random() < 0.1:
            changed[name] = entry._replace(number=None, error="#NUM!")
        elif chance.random() < 0.8:
            number = chance.choice([*ODD, entry.number * chance.uniform(-3, 3), round(entry.number)])
            changed[name] = entry._replace(number=float(number))
    return changed


def spoilt_trial(trial, chance, share):
    series = {}
    for name, entries in trial.series.items():
        kept = spoilt(dict(enumerate(entries)), chance, share * chance.choice([0, 1, 10]))
        series[name] = tuple(kept.get(index) for index in range(len(entries)))
    readings = spoilt(trial.readings, chance, share * chance.choice([0, 1]))
    return Trial(trial.number, readings, spoilt(trial.steps, chance, share), series)


@pytest.mark.parametrize("experiment", EXPERIMENTS)
def test_no_numbers_break_the_marking_or_the_report(experiment):
    course, chance = load_course(), random.Random(experiment)
    sheets = [simulate(experiment, every_step=every_step, live=every_step) for every_step in (True, False)]
    clean = [read(as_xlsx(sheet), "a.xlsx", course) for sheet in sheets]
    for _ in range(SHEETS):
        submission, share = chance.choice(clean), chance.choice([0.05, 0.3, 0.9])
        (attempt,) = submission.attempts
        constant = chance.choice(list(course.experiments[experiment].rig))
        entry = next(iter(attempt.trials[0].readings.values()))._replace(unit=None)
        attempt = Attempt(
            experiment,
            tuple(spoilt_trial(trial, chance, share) for trial in attempt.trials),
            averages=spoilt(attempt.averages, chance, share),
            rig={
                name: (odd,)
                for name, odd in spoilt({constant: entry}, chance, 1).items()
                if chance.random() < 0.2
            },
        )
        (fit,) = submission.fits
        spoilt_fit = Fit(fit.offers, fit.context)
        spoilt_fit.attempt = attempt
        result = mark_submission(replace(submission, fits=(spoilt_fit,)), "a.xlsx", course)
        scored = [item for item in result.items() if not item.manual]
        assert 0 <= result.score <= result.out_of == 10
        assert sum(item.points for item in scored) == approx(result.score, abs=1e-3)
        assert all(item.slip for item in scored if item.verdict == "wrong")
        assert Result.from_json(json.dumps(json.loads(result.to_json()), allow_nan=False)) == result
        assert course.experiments[experiment].title in render_html(result, course)
