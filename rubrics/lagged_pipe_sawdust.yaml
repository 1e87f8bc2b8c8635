format: 1
experiment: lagged_pipe_sawdust
given: [Q]

steps:
  Q: {points: 2, tolerance: 1%}
  Ti: {points: 1, tolerance: 0.3 K}
  To: {points: 1, tolerance: 0.3 K}
  k: {points: 6, tolerance: 1%}

manual:
  graph: {label: graph of temperature against radius, points: 0}
