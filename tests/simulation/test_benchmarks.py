"""The benchmarks count and measure what they say they do."""

import sys
from collections import Counter

import pytest

from benchmarks import slips, speed
from grader.results import Item, Slip
from tests.simulation import SLIPS
from tests.simulation.sheet import Answer


@pytest.mark.parametrize(
    ("verdicts", "kinds", "verdict", "kind", "counted"),
    [
        ("correct", "", "correct", None, "cells agreed"),
        ("correct", "", "wrong", "unit", "cells accused"),
        ("carried", "", "wrong", None, "cells accused"),
        ("carried", "", "correct", None, "cells mixed"),
        ("correct", "", "not_checkable", None, "cells unread"),
        ("wrong", "unit", None, None, "cells unread slips"),
        ("wrong", "unit", "carried", None, "cells missed slips"),
        ("wrong", "unit formula", "wrong", "formula", "cells agreed slips named"),
        ("wrong", "unit", "wrong", "sign", "cells agreed slips misnamed"),
        ("wrong", "unit", "wrong", "unexplained", "cells agreed slips unnamed"),
        ("wrong", "unexplained", "wrong", "unexplained", "cells agreed random"),
        ("wrong", "unexplained", "wrong", "unit", "cells agreed random invented"),
        ("", "", "wrong", "unit", ""),
    ],
)
def test_a_cell_is_counted_by_how_its_mark_compares_with_the_truth(verdicts, kinds, verdict, kind, counted):
    answer = Answer(
        cell="B2", step="k", trial=1, value=1, verdicts=(*verdicts.split(),), kinds=(*kinds.split(),)
    )
    item = verdict and Item(step="k", trial=1, verdict=verdict, slip=kind and Slip(kind=kind, message=""))
    assert slips.outcomes(answer, item) == counted.split()


def test_the_summary_gives_each_share_of_its_own_whole():
    counts = Counter(cells=90, accused=1, slips=10, named=9, random=4, invented=1)
    assert slips.summary(counts) == (
        "90 cells: accused 1, missed 0, mixed 0, unread 0; "
        "named 9/10 (90.0%), misnamed 0/10 (0.0%), invented 1/4 (25.0%)"
    )


def test_the_two_halves_share_out_the_catalogue():
    def made(half):
        sheets = slips.sheets(["lagged_pipe"], half, 1, every_step=True)
        return {sheet.work.slip.name for sheet in sheets if sheet.work.slip in SLIPS["lagged_pipe"]}

    development, held_out = made("development"), made("held-out")
    assert development and held_out and development.isdisjoint(held_out)
    assert development | held_out == {slip.name for slip in SLIPS["lagged_pipe"]}


def test_about_half_the_sheets_of_the_timed_workbooks_hold_a_slip():
    sheets = [sheet for student in range(1, 9) for sheet in speed.workbook(student)]
    assert len(sheets) == 8 * 12
    assert 0.35 < sum(sheet.work.slip is not None for sheet in sheets) / len(sheets) < 0.65


def test_peak_memory_takes_in_the_workers():
    worker = "import time; held = b'x' * 100_000_000; time.sleep(1)"
    parent = f"import subprocess, sys; subprocess.run([sys.executable, '-c', {worker!r}])"
    assert speed.run([sys.executable, "-c", parent]).megabytes > 100


def test_a_command_that_fails_ends_the_benchmark_with_its_output():
    with pytest.raises(SystemExit, match="exited with 1:\nout of order"):
        speed.run([sys.executable, "-c", "raise SystemExit('out of order')"])


def test_the_run_with_the_median_time_counts():
    assert speed.middle([speed.Cost(9, 1, 1), speed.Cost(2, 2, 2), speed.Cost(3, 7, 8)]) == speed.Cost(
        3, 7, 8
    )


def test_a_row_says_which_targets_are_met():
    row = speed.row("class", speed.Cost(12, 20, 150), speed.Cost(1, 2, 100), 11, 2)
    assert row.endswith("| 12.00× (OVER 11×) | 1.50× (within 2×) |")
