"""One save on the review page, with 100 students and with 1,000: `python -m benchmarks.review`.

A save is what the page's script sends to a running `grader review`, and the page that it gets back. Each
simulated student has one experiment, the case in which the size of the class counts most.
"""

import argparse
import random
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from statistics import median
from urllib.parse import urlencode
from urllib.request import ProxyHandler, build_opener

import grader
from tests.simulation import as_xlsx, find_slip, simulate
from tests.web.servers import running

PIPE = "lagged_pipe"
TARGET = 2.0


def graded_class(root: Path, size: int) -> grader.Result:
    """Half of the class has a slip. Gives the first student's result."""
    (root / "class").mkdir(parents=True)
    for student in range(1, size + 1):
        slip = find_slip(PIPE, "log₁₀ for ln") if student % 2 else None
        (root / "class" / f"{student:04}.xlsx").write_bytes(as_xlsx(simulate(PIPE, student, slip=slip)))
    roster = root / "roster.csv"
    roster.write_text("id,name\n" + "".join(f"ME-{n:03},Student {n:03}\n" for n in range(1, size + 1)))
    return grader.grade(root / "class", root / "results", roster=roster).results[0]


def saver(link: str, result: grader.Result) -> Callable[[], float]:
    """A function that gives the student's k other points each time, and returns the seconds that it took."""
    address, opener, points = link.replace("/?", "/work/0001/mark?"), build_opener(ProxyHandler({})), [""]

    def save() -> float:
        points.append(f"{len(points) / 100:g}")
        form = {"experiment": PIPE, "step": "k", "fingerprint": result.fingerprint}
        form |= {"was-points": points[-2], "points": points[-1]}
        started = time.perf_counter()
        with opener.open(address, urlencode(form).encode()) as answer:
            assert f'name="was-points" value="{points[-1]}"' in answer.read().decode()
        return time.perf_counter() - started

    return save


def measure(root: Path, results: dict[int, grader.Result], share: float, saves: int, pause: float) -> str:
    """`share` of the class has a mark in overrides.csv. A TA waits up to `pause` seconds between saves."""
    chance, times = random.Random(0), {size: [] for size in results}
    for size, result in results.items():
        rows = "".join(f"ME-{n:03},{PIPE},Q,0.5,Show the working.\n" for n in range(1, int(share * size) + 1))
        folder = root / str(size) / "results"
        (folder / "overrides.csv").write_text(f"student,experiment,step,points,comment\n{rows}")
        with running("review", folder) as server:
            save = saver(server.link, result)
            save()
            for _ in range(saves):
                time.sleep(chance.uniform(0, pause))
                times[size].append(1000 * save())
    small, large = times.values()
    ratio = median(large) / median(small)
    cells = (
        f"{share:.0%}",
        f"up to {pause:g} s",
        *(f"{median(each):.0f} ms, at most {max(each):.0f}" for each in (small, large)),
        f"{ratio:.2f}× ({'within' if ratio <= TARGET else 'OVER'} {TARGET}×)",
    )
    return f"| {' | '.join(cells)} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--students", type=int, default=100, help="and ten times that; default: %(default)s")
    parser.add_argument("--saves", type=int, default=31, help="the median counts; default: %(default)s")
    options = parser.parse_args()
    small, large = options.students, 10 * options.students
    print(
        f"| already marked | pause | {small:,} students | {large:,} students | time |\n|---|---|---|---|---|"
    )
    with tempfile.TemporaryDirectory() as root:
        results = {size: graded_class(Path(root, str(size)), size) for size in (small, large)}
        # With the longer pauses, some saves come while the class's files are being written.
        for share, pause in ((0, 0.2), (1, 0.2), (1, 4)):
            print(measure(Path(root), results, share, options.saves, pause), flush=True)


if __name__ == "__main__":
    main()
