"""How time and memory grow with a long series, and with many wrong trials. Each size runs in its own process.

python -m benchmarks.growth
"""

import random
import resource
import subprocess
import sys
import time


def long_series(rows: int) -> str:
    lines = ["Stefan-Boltzmann constant", "T1,T2,T3,T4", "80,80,80,80", "", "Ts (K),353.15", "Td (K),303.15"]
    lines += ["sigma (W/m2K4),3.025e-07", "", "Time (s),T5 (°C)"]
    return "\n".join([*lines, *(f"{n / 10},{30 + 0.003 * n:.3f}" for n in range(rows))])


def wrong_trials(count: int) -> str:
    chance = random.Random(1)
    lines = ["Lagged pipe with saw dust", "Trial,V (V),I (A),T1,T2,T3,T4,T5,Q (W),Ti,To,k (W/mK)"]
    for trial in range(1, count + 1):
        readings = [50 + trial / 4, 0.52, 71.2, 72.5, 72.3, 38.4, 39.6]
        results = [round(right * chance.uniform(1.1, 3), 3) for right in (31.2, 72, 39, 0.1537)]
        lines.append(",".join(map(str, [trial, *readings, *results])))
    return "\n".join(lines)


def measure(sheet: str, size: int) -> None:
    from grader.marking.files import mark_file
    from rubrics import load_course

    course, data = load_course(), globals()[sheet](size).encode()
    started = time.process_time()
    result = mark_file(data, "sheet.csv", course)
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1000
    print(f"{sheet:13} {size:6} {time.process_time() - started:6.2f} s {megabytes:5.0f} MB  {result.status}")


if __name__ == "__main__":
    if sys.argv[1:]:
        measure(sys.argv[1], int(sys.argv[2]))
    else:
        for name, sizes in (("long_series", (2500, 5000, 10000)), ("wrong_trials", (50, 100, 200))):
            for each in sizes:
                subprocess.run([sys.executable, "-m", "benchmarks.growth", name, str(each)], check=True)
