format: 1
experiment: venturi_meter
trials: 2

steps:
  H: {points: 1}
  Q_act: {points: 2}
  Q_th: {points: 3}
  Cd: {points: 3, average_points: 1}

manual:
  graph: {label: calibration graph, points: 2}
