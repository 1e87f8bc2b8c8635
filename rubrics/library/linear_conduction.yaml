format: 1
experiment: linear_conduction
given: [Q]

steps:
  Q: {points: 0.5, tolerance: 1%}
  slope_hot: {points: 1, tolerance: 5%}
  slope_sample: {points: 1, tolerance: 5%}
  slope_cold: {points: 1, tolerance: 5%}
  k: {points: 2.5, tolerance: 2%}
  Q_hot: {points: 0.75, tolerance: 2%}
  Q_cold: {points: 0.75, tolerance: 2%}
  R_hot: {points: 1.25, tolerance: 5%}
  R_cold: {points: 1.25, tolerance: 5%}

manual:
  graph: {label: graph of temperature along the bars, points: 0}
