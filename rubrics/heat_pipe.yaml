format: 1
experiment: heat_pipe
given: [Q]

table: {points: 10, times: 3}

steps:
  Q_heat_pipe: {tolerance: 2%}
  Q_copper: {tolerance: 2%}
  Q_steel: {tolerance: 2%}

manual:
  graph: {label: graph of temperature along each pipe, points: 0}
  comment: {label: comment on the observations, points: 0}
