format: 1
experiment: lagged_pipe
given: [Q]

steps:
  Q: {points: 1, tolerance: 1%}
  TA: {points: 1, tolerance: 0.3 K}
  TB: {points: 1, tolerance: 0.3 K}
  TC: {points: 1, tolerance: 0.3 K}
  TD: {points: 1, tolerance: 0.3 K}
  k: {points: 4, average_points: 1, tolerance: 1%}

manual:
  graph: {label: graph of temperature against radius, points: 0}
  comment: {label: comparison with the handbook value, points: 0}
