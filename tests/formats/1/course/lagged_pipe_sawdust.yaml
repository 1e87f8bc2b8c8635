format: 1
experiment: lagged_pipe_sawdust
rig: {L: 1000 mm}
trials: 2
carried_credit: 50%
headings:
  Q: [Leistung]
steps:
  Q: {points: 2}
  Ti: {points: 1, tolerance: 0.5 K}
  To: {points: 1}
  k: {points: 4, average_points: 2, tolerance: 2%}
manual:
  viva: {points: 3, label: Questions at the bench}
