format: 1
experiment: insulating_powder
given: [Q]

steps:
  Q: {points: 2, tolerance: 1%}
  Ti: {points: 1, tolerance: 0.3 K}
  To: {points: 1, tolerance: 0.3 K}
  k: {points: 5, average_points: 1, tolerance: 1%}
