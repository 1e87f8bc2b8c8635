format: 1
experiment: condensation_drop

steps:
  m_w: {tolerance: 2%}
  Q: {points: 4, tolerance: 2%}
  flux: {tolerance: 2%}
  h_exp: {points: 6, tolerance: 2%}
  U: {tolerance: 2%}
  h_theory: {tolerance: 3%}

manual:
  graph: {label: graph of h against the temperature difference, points: 0}
  comment: {label: comparison with film-wise condensation, points: 0}
