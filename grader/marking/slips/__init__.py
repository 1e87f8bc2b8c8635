"""Naming the mistake behind each wrong value. docs/slips.md gives the method and how well it does."""

from grader.marking.slips.naming import name_slips

__all__ = ["name_slips"]
