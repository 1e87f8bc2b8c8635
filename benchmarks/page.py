"""How the one-file page feels to a student: `python -m benchmarks.page [FILE.html]`.

It opens the file that `make runtime` wrote in Chromium, offline, and drops simulated students' workbooks.
"""

import os
import platform
import shutil
import statistics
import sys
import time
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

from benchmarks.speed import workbook
from tests.simulation import as_xlsx
from tests.web.pages import drop

WATCH_FOR_STALLS = """
window.longestStall = 0;
new PerformanceObserver((tasks) => {
    longestStall = Math.max(longestStall, ...tasks.getEntries().map((task) => task.duration));
}).observe({ type: "longtask", buffered: true });
"""


def seconds_to_check(tab: Page, content: bytes) -> float:
    began = time.perf_counter()
    drop(tab, content)
    tab.wait_for_function("document.querySelector('.score')")
    return time.perf_counter() - began


def main() -> None:
    page = Path(sys.argv[1] if sys.argv[1:] else "out/check.html").resolve()
    sheets = [workbook(student) for student in range(1, 25)]
    rounds = {
        "one experiment": [as_xlsx(own[number % len(own)]) for number, own in enumerate(sheets)],
        "12 experiments": [as_xlsx(*own) for own in sheets[:8]],
    }
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        print(f"{platform.platform()}, {os.cpu_count()} cores, Chromium {browser.version}")
        tab = browser.new_page(offline=True, bypass_csp=True)  # Playwright waits by means of eval.
        tab.add_init_script(WATCH_FOR_STALLS)
        began = time.perf_counter()
        tab.goto(page.as_uri())
        tab.wait_for_function("readiness.dataset.state === 'ready'", timeout=120_000)
        print(f"{page.stat().st_size / 1e6:.1f} MB, ready in {time.perf_counter() - began:.1f} s")
        for name, files in rounds.items():
            waits = [seconds_to_check(tab, content) for content in files]
            typical = f"median {statistics.median(waits):.2f} s, longest {max(waits):.2f} s"
            print(f"{len(files)} workbooks of {name}: first {waits[0]:.2f} s, {typical}")
        print(f"Longest stall of the page: {tab.evaluate('longestStall') / 1000:.2f} s")


if __name__ == "__main__":
    main()
