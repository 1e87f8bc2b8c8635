format: 1
experiment: critical_heat_flux
given: [Q]

steps:
  Q: {points: 1.5, tolerance: 1%}
  A: {points: 1.5, tolerance: 1%}
  q_c: {points: 4, tolerance: 1%}
  q_theory: {points: 3, tolerance: 2%}

manual:
  graph: {label: graph of critical flux against bath temperature, points: 0}
  comment: {label: comparison with theory, points: 0}
