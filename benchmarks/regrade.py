"""Grading again after one late arrival, against the first run: `python -m benchmarks.regrade`.

Each side is a whole process, on simulated workbooks of 12 sheets. The second run's files must be the same,
byte for byte, as those of a fresh run on the same work.
"""

import argparse
import compileall
import shutil
import sys
import tempfile
from pathlib import Path

import grader
import reference
import rubrics
from benchmarks.speed import GRADER, Cost, middle, row, run, write_classes

TARGET = 0.2


def files_of(folder: Path) -> dict[str, bytes]:
    """The index is left out, because only a regrade's can list marks that moved."""
    paths = [folder / "results.jsonl", *folder.glob("*.csv"), *folder.glob("reports/*")]
    return {path.name: path.read_bytes() for path in paths}


def one_round(before: Path, after: Path, overrides: str) -> tuple[Cost, Cost]:
    """A first run on the whole class, and a second on a folder that has all but one of them."""
    fresh, again = after.with_name("fresh"), after.with_name("again")
    for out in (fresh, again):
        shutil.rmtree(out, ignore_errors=True)
        out.mkdir()
        (out / "overrides.csv").write_text(overrides, encoding="utf-8")
    run([GRADER, "grade", before, "--out", again])
    first = run([GRADER, "grade", after, "--out", fresh])
    second = run([GRADER, "grade", after, "--out", again])
    if files_of(fresh) != files_of(again):
        sys.exit("The regrade's files are not those of a fresh run.")
    return first, second


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--students", type=int, default=120, help="default: %(default)s")
    parser.add_argument("--repeats", type=int, default=5, help="the median counts; default: %(default)s")
    options = parser.parse_args()
    for package in (grader, reference, rubrics):
        compileall.compile_dir(package.__path__[0], quiet=1)
    count, headings = options.students, "student,experiment,step,points\n"
    marked = "".join(f"ME-{student:03},lagged_pipe,k,2\n" for student in range(1, count))
    print("| | regrade | first run | time | memory |\n|---|---|---|---|---|", flush=True)
    with tempfile.TemporaryDirectory() as root:
        classes = write_classes(Path(root), (count - 1, count))
        for name, rows in (("no overrides", ""), ("an override for each", marked)):
            rounds = [one_round(*classes.values(), headings + rows) for _ in range(options.repeats)]
            first, second = map(middle, zip(*rounds, strict=True))
            print(row(f"{count} students, {name}", second, first, TARGET), flush=True)


if __name__ == "__main__":
    main()
