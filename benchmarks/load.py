"""A whole class uploading at once: `python -m benchmarks.load`.

It starts `grader serve` on loopback and releases every upload at the same moment, from one address. Each is
a different simulated student's workbook, and counts as answered only if its page has that student's marks.
The clients share the machine with the server. Memory is the peak resident size of the server and its workers.

Last, four files that hang take every worker, 296 more queue behind them, and the front page is asked for.
"""

import argparse
import os
import platform
import statistics
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import ExitStack, suppress

import psutil

from benchmarks.speed import workbook
from tests.simulation import as_xlsx
from tests.web import hanging
from tests.web.servers import Server, front_page, running, sending, upload


def rush(server: Server, files: dict[int, bytes]) -> tuple[list[float], float, float]:
    """The seconds that each answered upload waited, then the server's CPU seconds and peak megabytes."""
    start = threading.Barrier(len(files))

    def send(student: int) -> float | None:
        start.wait()
        began = time.perf_counter()
        with suppress(OSError):
            status, page = upload(server.link, files[student])
            if status == 200 and f"Student {student:03}" in page and 'class="score"' in page:
                return time.perf_counter() - began
        return None

    before, peak = usage(server)
    with ThreadPoolExecutor(len(files)) as threads:
        uploads = [threads.submit(send, student) for student in files]
        while wait(uploads, timeout=0.1).not_done:
            peak = max(peak, usage(server)[1])
    waits = [seconds for each in uploads if (seconds := each.result()) is not None]
    return waits, usage(server)[0] - before, peak


def usage(server: Server) -> tuple[float, float]:
    """CPU seconds so far, and megabytes now."""
    parent = psutil.Process(server.process.pid)
    family = [parent, *parent.children(recursive=True)]
    seconds = sum(sum(process.cpu_times()[:2]) for process in family)
    return seconds, sum(process.memory_info().rss for process in family) / 1e6


def front_page_behind_slow_files(content: bytes) -> float:
    """The seconds that it takes."""
    with running("serve", program=hanging.SERVER) as server, ExitStack() as uploads:
        for name in ["hangs.xlsx"] * 4 + ["lab.xlsx"] * 296:
            uploads.enter_context(sending(server.link, content, name))
        began = time.perf_counter()
        front_page(server.link)
        return time.perf_counter() - began


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--students", type=int, default=60)
    count = parser.parse_args().students
    sheets = {student: workbook(student) for student in range(1, count + 1)}
    one = {student: as_xlsx(own[student % len(own)]) for student, own in sheets.items()}
    rounds = {
        "one experiment, just after starting": one,
        "one experiment": one,
        "12 experiments": {student: as_xlsx(*own) for student, own in sheets.items()},
    }
    machine = f"{platform.platform()}, {os.cpu_count()} cores, Python {platform.python_version()}"
    print(f"{count} simultaneous uploads; {machine}\n")
    print("| workbook | answered | median wait | longest wait | server CPU | memory |\n" + "|---" * 6 + "|")
    unanswered = 0
    with running("serve", "--rate", count * len(rounds)) as server:
        for name, files in rounds.items():
            waits, cpu_seconds, megabytes = rush(server, files)
            unanswered += count - len(waits)
            times = f"{statistics.median(waits):.1f} s | {max(waits):.1f} s" if waits else "- | -"
            print(
                f"| {name} | {len(waits)} of {count} | {times} | {cpu_seconds:.1f} s | {megabytes:.0f} MB |"
            )
    print(f"\nThe front page, behind 4 slow files among 300: {front_page_behind_slow_files(one[1]):.1f} s")
    sys.exit(bool(unanswered))


if __name__ == "__main__":
    main()
