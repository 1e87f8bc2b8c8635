"""Where the example class is."""

from pathlib import Path

_PACKAGE = Path(__file__).parents[1]


def example_class() -> Path:
    """The folder of example workbooks. A wheel has it inside the package, and a checkout at its top."""
    installed = _PACKAGE / "example_class"
    return installed if installed.is_dir() else _PACKAGE.parent / "submissions_example"
