"""Numbered names, written as a run such as T1..T6."""

import re

_RUN = re.compile(r"([A-Za-z_]+)(\d{1,2}) ?\.\. ?\1(\d{1,2})")


def expand(names: str) -> tuple[str, ...]:
    """`T1..T3, T7` as T1, T2, T3 and T7."""
    expanded = []
    for name in map(str.strip, names.split(",")):
        run = _RUN.fullmatch(name)
        expanded += [f"{run[1]}{n}" for n in range(int(run[2]), int(run[3]) + 1)] if run else [name]
    return tuple(expanded)


def ordinal(name: str) -> str:
    """The 7 of T7, which stands for `n` in a run."""
    return name[len(name.rstrip("0123456789")) :]
