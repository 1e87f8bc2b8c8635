"""The grader's speed: `python -m benchmarks.speed [--against GRADER]`.

`--against` takes the `grader` command of another installation, such as the last release.

Each side is a whole process, timed in this one run on the same simulated workbooks. Each has 12 sheets,
and about half of the sheets hold a slip. Memory is the peak resident size of a process and its workers.
"""

import argparse
import compileall
import os
import platform
import random
import shutil
import subprocess
import sys
import sysconfig
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import psutil

import grader
import reference
import rubrics
from tests.simulation import EXPERIMENTS, SLIPS, ImpossibleWork, as_xlsx, simulate
from tests.simulation.sheet import Sheet

GRADER = str(Path(sysconfig.get_path("scripts")) / "grader")
CALCULATED = [experiment for experiment in EXPERIMENTS if experiment != "heat_pipe"]


@dataclass(frozen=True)
class Cost:
    seconds: float
    cpu_seconds: float
    megabytes: float


def workbook(student: int) -> list[Sheet]:
    chance = random.Random(student)
    return [_sheet(experiment, student, chance) for experiment in CALCULATED]


def _sheet(experiment: str, student: int, chance: random.Random) -> Sheet:
    if chance.random() < 0.5:
        with suppress(ImpossibleWork):
            return simulate(experiment, student, slip=chance.choice(SLIPS[experiment]))
    return simulate(experiment, student)


def write_classes(root: Path, sizes: Sequence[int]) -> dict[int, Path]:
    """A folder for each size of class. A smaller class is the first students of a larger one."""
    folders = {size: root / f"class-of-{size}" for size in sizes}
    for folder in folders.values():
        folder.mkdir()
    for student in range(1, max(sizes) + 1):
        data = as_xlsx(*workbook(student))
        for size, folder in folders.items():
            if student <= size:
                (folder / f"student-{student:04}.xlsx").write_bytes(data)
    return folders


def run(command: Sequence[str | Path], exit_codes: Sequence[int] = (0,)) -> Cost:
    """A command that fails has measured nothing, so it ends the benchmark."""
    peak, before, started = 0, os.times(), time.perf_counter()
    with tempfile.TemporaryFile() as output, subprocess.Popen(command, stdout=output, stderr=output) as child:
        while child.poll() is None:
            peak = max(peak, _resident_bytes(child.pid))
            # Sample less often as the run goes on, so as not to take a core from it.
            with suppress(subprocess.TimeoutExpired):
                child.wait(min(0.2, 0.01 + (time.perf_counter() - started) / 20))
        seconds, after = time.perf_counter() - started, os.times()
        if child.returncode not in exit_codes:
            output.seek(0)
            sys.exit(f"{command} exited with {child.returncode}:\n{output.read().decode(errors='replace')}")
    # Windows keeps no account of a child's CPU time, so there it reads 0.
    cpu = after.children_user + after.children_system - before.children_user - before.children_system
    return Cost(seconds, cpu, peak / 1e6)


def _resident_bytes(pid: int) -> int:
    try:
        parent = psutil.Process(pid)
        return sum(process.memory_info().rss for process in (parent, *parent.children(recursive=True)))
    except psutil.Error:  # One of them has just ended.
        return 0


def grade(folder: Path, *options: str, command: str = GRADER) -> Cost:
    out = folder.with_name("out")
    cost = run([command, "grade", folder, "--out", out, *options])
    shutil.rmtree(out)
    return cost


def row(name: str, cost: Cost, baseline: Cost, most: float | None, most_memory: float | None = None) -> str:
    def ratio(value: float, limit: float | None) -> str:
        return f"{value:.2f}×" + (
            "" if limit is None else f" ({'within' if value <= limit else 'OVER'} {limit}×)"
        )

    cells = (
        name,
        *(
            f"{side.seconds:.2f} s, {side.cpu_seconds:.2f} s CPU, {side.megabytes:.0f} MB"
            for side in (cost, baseline)
        ),
        ratio(cost.seconds / baseline.seconds, most),
        ratio(cost.megabytes / baseline.megabytes, most_memory),
    )
    return f"| {' | '.join(cells)} |"


def against(other: str, folder: Path, repeats: int) -> Iterator[str]:
    single = folder.with_name("one-experiment.xlsx")
    single.write_bytes(as_xlsx(simulate("lagged_pipe", slip=SLIPS["lagged_pipe"][0])))
    tasks = {
        "`grade --jobs 1 --no-reports`": lambda one: grade(
            folder, "--jobs", "1", "--no-reports", command=one
        ),
        "`grade --jobs 1`": lambda one: grade(folder, "--jobs", "1", command=one),
        "`grade --jobs 2`": lambda one: grade(folder, "--jobs", "2", command=one),
        "`check`": lambda one: run([one, "check", single], exit_codes=(1,)),
    }
    for name, task in tasks.items():
        # The sides take turns, so that a busy spell on the machine does not fall on one of them alone.
        ours, theirs = zip(*((task(GRADER), task(other)) for _ in range(repeats)), strict=True)
        yield row(name, middle(ours), middle(theirs), 1.25)


def middle(costs: Sequence[Cost]) -> Cost:
    """The run with the median time. The fastest would favour a short side, which busy spells can miss."""
    return sorted(costs, key=lambda cost: cost.seconds)[len(costs) // 2]


def at_scale(small: Path, large: Path, size: int) -> Iterator[str]:
    both = grade(large, "--jobs", "2")
    yield row(f"{size:,} students against {size // 10:,}", both, grade(small, "--jobs", "2"), 11, 2)
    yield row(f"{size:,} students, `--jobs 2` against `--jobs 1`", both, grade(large, "--jobs", "1"), None)


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--against", default=GRADER, help="default: this one, which shows the noise")
    parser.add_argument("--students", type=int, default=60, help="default: %(default)s")
    parser.add_argument("--repeats", type=int, default=5, help="the median counts; default: %(default)s")
    parser.add_argument(
        "--scale", type=int, default=100, help="compare so many students with ten times as many; 0 skips that"
    )
    options = parser.parse_args()
    # pip compiles what it installs, pandas included, but an editable install may have no bytecode.
    for package in (grader, reference, rubrics):
        compileall.compile_dir(package.__path__[0], quiet=1)
    small, large = options.scale, 10 * options.scale
    machine = f"{platform.platform()}, {os.cpu_count()} cores, Python {platform.python_version()}"
    print(f"{options.students} simulated students; {machine}\n")
    print("| | measured | baseline | time | memory |\n|---|---|---|---|---|", flush=True)
    with tempfile.TemporaryDirectory() as root:
        classes = write_classes(Path(root), (options.students, small, large))
        print(*against(options.against, classes[options.students], options.repeats), sep="\n", flush=True)
        if options.scale:
            print(*at_scale(classes[small], classes[large], large), sep="\n")


if __name__ == "__main__":
    main()
