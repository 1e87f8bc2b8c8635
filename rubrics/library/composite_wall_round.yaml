format: 1
experiment: composite_wall_round
given: [Q]

steps:
  Q: {points: 1.5, tolerance: 1%}
  TA: {points: 0.5, tolerance: 0.3 K}
  TB: {points: 0.5, tolerance: 0.3 K}
  TC: {points: 0.5, tolerance: 0.3 K}
  R_exp: {points: 3.5, tolerance: 1%}
  k: {points: 3.5, tolerance: 1%}

manual:
  graph: {label: graph of temperature against depth, points: 0}
