"""Noting each file that a Python process, or one that it starts, opens to write."""

import os

_HOOK = """
import os, sys
log = open(os.path.join(os.path.dirname(__file__), "writes.log"), "a", buffering=1)
def note(event, args):
    if event == "open" and args[2] & (os.O_WRONLY | os.O_RDWR) and not isinstance(args[0], int):
        print(args[0], file=log)
sys.addaudithook(note)
"""


def watched(folder):
    """The environment to start it in."""
    (folder / "sitecustomize.py").write_text(_HOOK)
    return os.environ | {"PYTHONPATH": str(folder), "PYTHONDONTWRITEBYTECODE": "1"}


def seen(folder):
    return [path for path in (folder / "writes.log").read_text().splitlines() if path != os.devnull]
