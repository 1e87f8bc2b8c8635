"""Slips that second-year students make, by experiment. The slips and their kinds are model-labelled."""

from tests.simulation.catalogue import conduction, convection, exchangers, radiation

SLIPS = conduction.SLIPS | convection.SLIPS | radiation.SLIPS | exchangers.SLIPS


def find_slip(experiment, name):
    return {slip.name: slip for slip in SLIPS[experiment]}[name]
