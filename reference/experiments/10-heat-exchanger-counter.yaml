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

viva:
  why_better:
    ask: Why does counter flow pass more heat than parallel flow through the same area?
    answer: The difference stays more even along the tube, so the same inlets give a larger LMTD.
  ends:
    step: LMTD, dT1, dT2
    ask: Sketch both temperatures along the exchanger. Which two face each other at each end?
    answer: The hot inlet faces the cold outlet. The differences are {dT1} and {dT2}, so the LMTD is {LMTD}.
