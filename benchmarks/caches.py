"""What each cache of the reader, the marker and the reports saves: `python -m benchmarks.caches`.

A cache's gain is its hits times the mean processor time of a miss, as a share of the time to mark a class and
write its reports. One that gains less than half a percent should be deleted.
"""

import functools
import time
from collections import Counter
from collections.abc import Callable
from typing import Any

STUDENTS = 60
calls: Counter[str] = Counter()
misses: Counter[str] = Counter()
seconds: dict[str, float] = {}
lru_cache = functools.lru_cache


def watched(function: Callable[..., Any], maxsize: int | None) -> Callable[..., Any]:
    name = f"{function.__module__}.{getattr(function, '__qualname__', function)}"
    if not name.startswith(("grader.", "reference.", "rubrics.")):
        return lru_cache(maxsize)(function)

    @lru_cache(maxsize)
    def missed(*args: Any, **keywords: Any) -> Any:
        started = time.process_time()
        value = function(*args, **keywords)
        misses[name] += 1
        seconds[name] = seconds.get(name, 0) + time.process_time() - started
        return value

    @functools.wraps(function)
    def called(*args: Any, **keywords: Any) -> Any:
        calls[name] += 1
        return missed(*args, **keywords)

    return called


def watching(maxsize: Any = 128, typed: bool = False) -> Any:
    if typed:
        return lru_cache(maxsize, typed)
    return watched(maxsize, 128) if callable(maxsize) else functools.partial(watched, maxsize=maxsize)


def main() -> None:
    functools.lru_cache = watching
    from benchmarks.speed import workbook
    from grader.marking.files import mark_file
    from grader.reports import render_html
    from rubrics import load_course
    from tests.simulation import as_xlsx

    files, course = [as_xlsx(*workbook(student)) for student in range(1, STUDENTS + 1)], load_course()
    started = time.process_time()
    for data in files:
        render_html(mark_file(data, "work.xlsx", course), course)
    total = time.process_time() - started
    gains = {name: (calls[name] - count) * seconds[name] / count / total for name, count in misses.items()}
    for name in sorted(gains, key=gains.__getitem__):
        print(f"{gains[name]:8.1%}  {name}")


if __name__ == "__main__":
    main()
