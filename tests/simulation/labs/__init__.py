"""The manual's experiments, written apart from `reference` so that each is a check on the other."""

from tests.simulation.labs import conduction, convection, exchangers, radiation

LABS = {lab.id: lab for topic in (conduction, convection, radiation, exchangers) for lab in topic.LABS}
