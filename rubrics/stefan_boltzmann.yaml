format: 1
experiment: stefan_boltzmann

steps:
  Ts: {points: 1.5, tolerance: 0.5 K}
  Td: {points: 1.5, tolerance: 0.3 K}
  dTdt: {tolerance: 20%}
  # From the student's own slope. Where none is shown, the slope's 20% passes on to σ.
  sigma: {points: 6, average_points: 1, tolerance: 2%}

manual:
  graph: {label: graph of the disc's temperature against time, points: 0}
