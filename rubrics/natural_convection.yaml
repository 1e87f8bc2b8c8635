format: 1
experiment: natural_convection
given: [Q]

steps:
  Q: {points: 0.5, tolerance: 1%}
  ts: {points: 0.5, tolerance: 0.3 K}
  tf: {points: 0.25, tolerance: 0.3 K}
  Q_rad: {points: 1, tolerance: 1%}
  Q_conv: {points: 0.5, tolerance: 1%}
  h_exp: {points: 2.5, average_points: 0.5, tolerance: 1%}
  Gr: {tolerance: 12%}
  Ra: {tolerance: 12%}
  Nu: {tolerance: 5%}
  h_emp: {points: 2, average_points: 0.5, tolerance: 6%}
  h1: {points: 0.25, tolerance: 1%}
  h2: {points: 0.25, tolerance: 1%}
  h3: {points: 0.25, tolerance: 1%}
  h4: {points: 0.25, tolerance: 1%}
  h5: {points: 0.25, tolerance: 1%}
  h6: {points: 0.25, tolerance: 1%}
  h7: {points: 0.25, tolerance: 1%}

manual:
  graph: {label: graph of the local coefficient against height, points: 0}
