format: 1
experiment: metal_rod
given: [Q]

steps:
  m_w: {points: 3, tolerance: 2%}
  Q_w: {tolerance: 2%}
  dTdx: {tolerance: 5%}
  k: {points: 7, tolerance: 5%}

manual:
  graph: {label: graph of temperature along the rod, points: 0}
  comment: {label: comment on the graph and the result, points: 0}
