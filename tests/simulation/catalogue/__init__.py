"""Slips that second-year students make, by experiment. They and their kinds are model-labelled."""

from tests.simulation.catalogue import conduction

SLIPS = conduction.SLIPS


def find_slip(experiment, name):
    return {slip.name: slip for slip in SLIPS[experiment]}[name]
