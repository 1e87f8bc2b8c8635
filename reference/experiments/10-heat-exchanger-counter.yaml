format: 1
id: heat_exchanger_counter
extends: heat_exchanger_parallel
title: Counter flow heat exchanger
aim: Find the LMTD, effectiveness and overall heat transfer coefficient of a double-pipe exchanger in counter flow.
names: [counter flow, counterflow, counter-current, countercurrent, counter, CF]

steps:
  dT1:
    formula: Thi - Tco
    methods:
      other_arrangement: {label: pairing the ends as in parallel flow, formula: Thi - Tci}
  dT2:
    formula: Tho - Tci
    methods:
      other_arrangement: {label: pairing the ends as in parallel flow, formula: Tho - Tco}
  LMTD:
    requires:
      - that: Thi > Tco and Tho > Tci
        otherwise: >-
          The temperatures cross, so there is no LMTD: in counter flow Thi must be above Tco, and Tho above Tci.

plots:
  streams:
    lines:
      - {label: hot water, style: joined, x: "[0, L]", y: "[Thi, Tho]"}
      - {label: cold water, style: joined, x: "[0, L]", y: "[Tco, Tci]"}
