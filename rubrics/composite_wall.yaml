format: 1
experiment: composite_wall
given: [Q]

steps:
  Q: {points: 1, tolerance: 1%}
  TA: {points: 0.5, tolerance: 0.3 K}
  TB: {points: 0.5, tolerance: 0.3 K}
  TC: {points: 0.5, tolerance: 0.3 K}
  TD: {points: 0.5, tolerance: 0.3 K}
  R_exp: {points: 4, average_points: 0.5, tolerance: 1%}
  error: {points: 2, average_points: 0.5, tolerance: 3% or 0.3 points}

manual:
  graph: {label: graph of temperature against depth, points: 0}
