"""A rubric asks for nothing that its own rig cannot give."""

from collections.abc import Mapping

from reference.engine import Setup


def within_reach(setup: Setup, points: Mapping[str, float]) -> dict[str, float]:
    """`points`, less those of steps such as h₇ on a rig with five thermocouples."""
    return {name: 0.0 if name in setup.beyond_the_rig else each for name, each in points.items()}
