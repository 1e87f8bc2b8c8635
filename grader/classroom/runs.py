"""Several results folders taken together: what to call each, and which came first."""

import re
from collections.abc import Collection, Sequence
from pathlib import Path


def run_names(paths: Sequence[Path], taken: Collection[str] = ()) -> list[str]:
    """The shortest ends of the paths that tell them apart, and from the names that are `taken`."""
    for depth in range(1, max((len(path.parts) for path in paths), default=0)):
        names = ["/".join(path.parts[-depth:]) for path in paths]
        if len(set(names) - set(taken)) == len(paths):
            return names
    return [str(path) for path in paths]


def in_time_order(paths: Sequence[Path]) -> list[Path]:
    """As they were named. But `week*` gives week10 before week2, so an alphabetical list goes by number."""
    pieces = {path: re.split(r"(\d+)", str(path)) for path in paths}
    is_numbered = len({tuple(each[::2]) for each in pieces.values()}) == 1
    if is_numbered and list(paths) == sorted(paths, key=str):
        return sorted(paths, key=lambda path: list(map(int, pieces[path][1::2])))
    return list(paths)
